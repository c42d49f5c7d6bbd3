"""TOML and JSON documents, and their check against a schema."""

import json
import re
import tomllib
import typing
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator
from pydantic_core import ErrorDetails

from environments.errors import InputError, located, unknown
from scenarios.files.text import read_text

SomeSchema = TypeVar("SomeSchema", bound=BaseModel)
EXPECTED = {
    "bool": "true or false",
    "dict": "a table of keys and values",
    "finite": "a finite number",
    "float": "a number",
    "int": "a whole number",
    "list": "a list",
    "model": "a table of keys and values",
    "string": "text in quotes",
    "tuple": "a list",
}
# Word processors put these in, and neither format takes them.
HINTS = {
    "[“”‘’]": 'use straight quotes (")',
    "[\xa0\u200b]": "the line holds an invisible special space; type it again",
    r"=\s*-?\d+,\d+\s*$": "use a decimal point, not a comma",
    r"[=:]\s*[\d.]+ ?(?:%|[a-df-z])": 'put a number with a unit in quotes, as in "93%" or "72 h"',
    r"[=:]\s*(?:True|False|TRUE|FALSE)\b": "write true and false in small letters",
    r"[A-Z]:\\": "write each backslash twice",
    r"^\s*(?://|/\*)": "remove the comment",
}
MAX_DEPTH = 100
TOO_DEEP = f"it is nested more than {MAX_DEPTH} deep"
TOO_LONG = "it holds a number with too many digits"
# tomllib takes time and memory that grow with the square of a key's parts.
ENDLESS_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]{{0,99}}"|'[^'\n]{{0,99}}')[ \t]*+){{{MAX_DEPTH}}}""")
ENDLESS_NUMBER = re.compile(r"0[xob][0-9a-fA-F_]{1000}")


class Schema(BaseModel):
    """Base of the schemas of problem files."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_not_one(cls, given: Any, field: ValidationInfo) -> Any:
        items = given.values() if isinstance(given, dict) else given if isinstance(given, list) else [given]
        if (truth := next((item for item in items if isinstance(item, bool)), None)) is not None:
            wanted = set(_types_in(cls.model_fields[field.field_name or ""].annotation))
            if wanted & {int, float} and bool not in wanted:
                raise ValueError(f"must be a number, not {str(truth).lower()}")
        return given


def parse_toml(text: str) -> dict[str, Any]:
    if ENDLESS_KEY.search(text):
        raise InputError(TOO_DEEP)
    if ENDLESS_NUMBER.search(text):
        raise InputError(TOO_LONG)
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except ValueError as error:
        raise _toml_error(text, str(error)) from None
    _check_depth(data)
    return data


def read_json(path: Path) -> Any:
    text = read_text(path)
    with located(path):
        return parse_json(text)


def parse_json(text: str) -> Any:
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        raise _json_error(text, error) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(TOO_LONG) from None
    _check_depth(data)
    if re.search(r"\\u[dD][89a-fA-F]", text) and re.search("[\ud800-\udfff]", json.dumps(data, ensure_ascii=False)):
        raise InputError("it holds half of a \\u pair, which is no character; type that name again")
    return data


def validate(schema: type[SomeSchema], data: Mapping[str, Any], values: Collection[str] = ()) -> SomeSchema:
    """`data` as an instance of `schema`, or an `InputError` that names the first fault and its place.

    A key of the top that stands under `[limits]` is misplaced, unless it is also the name of one of the `values`.
    """
    limits = data.get("limits") if isinstance(data, Mapping) else None
    absent = [key for key in schema.model_fields if limits and key not in data and key not in values]
    if isinstance(limits, Mapping) and (strays := [key for key in absent if key in limits]):
        raise InputError(f"limits: {_belongs_at_top(strays[0])}")
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        # A misspelt key is also a missing one, and naming the misspelling helps more.
        fault = min(error.errors(include_url=False), key=lambda fault: fault["type"] != "extra_forbidden")
    if fault["type"] != "extra_forbidden":
        raise schema_error(data, fault["loc"], fault)
    *steps, key = fault["loc"]
    cause = _belongs_at_top(key) if key in schema.model_fields else unknown("key", key, _keys_at(schema, steps))
    raise InputError(": ".join([*_place_of(data, steps), str(cause)]))


def schema_error(data: object, steps: Sequence[str | int], fault: ErrorDetails) -> InputError:
    """The error for what pydantic found at the end of `steps` through `data`."""
    if fault["type"] == "missing" and isinstance(steps[-1], str):
        steps, cause = steps[:-1], f"the key {steps[-1]!r} is missing"
    else:
        cause = _cause_of(fault)
    return InputError(": ".join([*_place_of(data, steps), cause]))


def _belongs_at_top(key: object) -> str:
    """In TOML a key belongs to the last heading above it, however it is spaced."""
    return f"the key {key!r} belongs at the top of the file; move it above the first [heading]"


def _check_depth(data: Any) -> None:
    """What the parser could still follow may be too deep for whatever prints or copies it later."""
    level = [data]
    for _ in range(MAX_DEPTH):
        groups = (each.values() if type(each) is dict else each for each in level if type(each) in (dict, list))
        level = [item for group in groups for item in group if type(item) in (dict, list)]
    if level:
        raise InputError(TOO_DEEP)


def _toml_error(text: str, message: str) -> InputError:
    place = re.fullmatch(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", message, re.S)
    if place is None:
        return InputError(TOO_LONG)
    cause = place[1].replace("Cannot overwrite a value", "this key is given twice; keep one")[:200]
    end = text.rstrip()
    line, column = (int(place[2]), int(place[3])) if place[2] else (end.count("\n") + 1, len(end) - end.rfind("\n"))
    return _syntax_error("TOML", text, cause, line, column)


def _json_error(text: str, error: json.JSONDecodeError) -> InputError:
    cause, found = error.msg.removesuffix(" at"), text[error.pos : error.pos + 1]
    if found == "'":
        cause += '; use double quotes (")'
    elif "trailing comma" in cause or (found in ("]", "}") and text[: error.pos].rstrip().endswith(",")):
        cause = "remove the comma before the closing bracket"
    return _syntax_error("JSON", text, cause, error.lineno, error.colno)


def _syntax_error(language: str, text: str, cause: str, line: int, column: int) -> InputError:
    content = "".join(text.split("\n")[line - 1 : line])[max(column - 40, 0) : column + 20]
    hint = next((f"; {hint}" for pattern, hint in HINTS.items() if re.search(pattern, content)), "")
    return InputError(f"line {line}, column {column}: this is not valid {language}: {cause}{hint}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"the key {key[:80]!r} stands twice in one object; keep one")
    return table


def _refuse_constant(constant: str) -> None:
    raise InputError(f"it holds {constant}, which is not a number that JSON allows")


def _cause_of(fault: ErrorDetails) -> str:
    """pydantic's finding, in the words of our messages."""
    if fault["type"] == "value_error":
        return fault["msg"].removeprefix("Value error, ")
    if fault["type"] in ("missing", "too_short", "string_too_short"):
        return "it has too few items" if fault["input"] else "it must not be empty"
    expected = None if "too_long" in fault["type"] else EXPECTED.get(fault["type"].split("_")[0])
    wanted = f"must be {expected}" if expected else re.sub(r"^\w+ should", "must", fault["msg"])
    return f"{wanted}, not {fault['input']!r:.60}"


def _place_of(data: Any, steps: Sequence[str | int]) -> list[str]:
    """The way to a fault, with the items of lists called by their names: subsystem 'S2', max."""
    place: list[str] = []
    for step in steps:
        if isinstance(data, Mapping) and step in data:
            data = data[step]
            place.append(str(step))
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            data = data[step]
            name = data.get("name") if isinstance(data, Mapping) else None
            noun = re.sub(r"(?<!ie)s$", "", re.sub(r"ies$", "y", place.pop())) if place else "item"
            place.append(f"{noun} {repr(name[:80]) if name and isinstance(name, str) else step + 1}")
    return place


def _keys_at(schema: type[BaseModel], steps: Sequence[str | int]) -> list[str]:
    fields = _fields_of(schema)
    for step in steps:
        if isinstance(step, str) and step in fields:
            fields = next(filter(None, map(_fields_of, _types_in(fields[step]))), fields)
    return list(fields)


def _fields_of(annotation: Any) -> dict[str, Any]:
    """The keys and types of a schema or a `TypedDict`; none for any other type."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {key: field.annotation for key, field in annotation.model_fields.items()}
    return typing.get_type_hints(annotation) if isinstance(annotation, type) and issubclass(annotation, dict) else {}


def _types_in(annotation: Any) -> Iterator[Any]:
    if not typing.get_args(annotation):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _types_in(argument)
