"""The headings that a parts table and a table of tested components share, and the units that they give."""

from functools import lru_cache

from scenarios.files.layouts import Column
from scenarios.files.names import folded

_TIME_UNITS = ("h", "hrs", "hours", "days", "weeks", "months", "years")
_RATE_UNITS = (
    *("FIT", "FPMH", "per h", "per hour", "per day", "per year", "per million hours", "per 1e6 h"),
    *("per million h", "per 10^6 h", "per 10^6 hours", "per 10^9 h"),
)
# By how a folded heading ends, the longest first: the unit that it gives without brackets.
_UNIT_BY_ENDING = {folded(unit): unit for unit in sorted((*_TIME_UNITS, *_RATE_UNITS, "FITs"), key=len, reverse=True)}
_UNIT_BY_ENDING["afr"] = "per year"


def timed(*names: str) -> tuple[str, ...]:
    """The headings of a duration, also as "MTTR hours" and "mttr_h"."""
    return (*names, *(f"{name} {unit}" for name in names for unit in _TIME_UNITS))


def rated(*names: str) -> tuple[str, ...]:
    """The headings of a rate, also as "failures per million hours"."""
    return (*names, *(f"{name} {unit}" for name in names for unit in _RATE_UNITS))


HEADINGS = {
    "subsystem": ("subsystem name", "subsystems", "subsistema"),
    "component": ("component name", "component type", "components", "componente"),
    # Looser headings, which count only where the two above are missing.
    "stage": ("block", "group", "estágio", "etapa", "bloco", "grupo"),
    "part": ("part name", "option", "choice", "alternative", "peça", "opção", "alternativa"),
    "type": ("tipo",),
    "name": ("nome",),
    "failure_rate": (
        *rated("failure rate", "failures", "lambda", "λ", "lambda D", "λD", "dangerous failure rate"),
        *("taxa de falha", "taxa de falhas", "FIT", "FITs", "FPMH", "AFR"),
    ),
    "mttf": (*timed("MTTF", "MTBF", "mean time to failure", "mean time between failures"), "tmpf", "tmaf", "tmef"),
    "shape": ("weibull shape", "weibull beta", "weibull β", "forma"),
    "scale": ("weibull scale", "weibull eta", "weibull η", "eta", "η", "escala"),
    "beta": ("β",),
    "common_cause": ("beta factor", "β factor", "ccf", "ccf beta", "common cause factor", "causa comum"),
    "on_demand": ("failure on demand", "fails on demand", "failure to start"),
    "quantity": ("qty", "quantidade", "qtd", "qtde"),
    "error_factor": ("ef",),
    "vote": ("voting", "moon", "koon", "k out of n", "m out of n", "k of n", "m of n", "votação"),
    "structure": ("estrutura",),
    "mission": (*timed("mission", "mission time"), "missão", "tempo de missão"),
}
GROUP_KEYS, NAME_KEYS = ("subsystem", "stage"), ("component", "part", "type", "name")


@lru_cache(maxsize=64)
def unit_of(column: Column) -> str:
    """What the heading of a duration or a rate gives, in brackets or not."""
    name = folded(column.name)
    in_name = next((unit for ending, unit in _UNIT_BY_ENDING.items() if name.endswith(ending)), "")
    return f"% {in_name}".strip() if column.unit == "%" else column.unit or in_name
