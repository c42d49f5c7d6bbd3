"""Checking that a stored result holds what its tables and figures need."""

from collections.abc import Mapping
from typing import Any

from antcolony.version import FORMAT
from environments.errors import InputError, located
from environments.graph.documents import ColonyAccount, RunDocument, WorldPicture
from environments.optimisation.documents import SolveDocument
from scenarios.files.typed import conforming


def checked_result(document: Any) -> Any:
    """The document of a run or of a search, whichever it says that it is."""
    if not isinstance(document, dict) or document.get("command") not in ("run", "solve"):
        raise InputError("this is not a result of run or solve; make one with --out FILE.json")
    check_format(document)
    if document["command"] == "run":
        _check_run(conforming(RunDocument, document))
    else:
        _check_search(conforming(SolveDocument, document))
    return document


def check_format(document: Mapping[str, object]) -> None:
    if document.get("format") != FORMAT:
        raise InputError(
            f"it has format {document.get('format')!r}, and this antcolony reads {FORMAT}; upgrade antcolony"
        )


def _check_search(document: SolveDocument) -> None:
    if not document["objectives"]:
        raise InputError("objectives: it must not be empty")
    measures, solutions = document["measures"], document["solutions"]
    names = {measure["name"] for measure in measures}
    complements = [measure["complement"] for measure in measures if measure["complement"]]
    if missing := sorted({*document["objectives"], *document["limits"], *complements} - names):
        raise InputError(f"{missing[0]!r} is not among its measures")
    for number, solution in enumerate((*solutions, document.get("nearest"), document.get("baseline")), start=1):
        if solution and (missing := sorted(names - solution["values"].keys())):
            raise InputError(f"solution {number} has no value for {missing[0]!r}")
    if document["knee"] is not None and not 0 <= document["knee"] < len(solutions):
        raise InputError("its knee is not one of its solutions")


def _check_run(run: RunDocument) -> None:
    world = run["world"]
    with located("world"):
        _check_world(world)
    if "model" in run:
        with located("model"):
            _check_colonies(run["model"]["colonies"], world)


def _check_colonies(colonies: list[ColonyAccount], world: WorldPicture) -> None:
    edges = {edge["index"] for edge in world["edges"]}
    if not all(0 <= each["nest"] < len(world["nodes"]) and edges.issuperset(each["route_edges"]) for each in colonies):
        raise InputError("a colony refers to a node or an edge that is not in the world")


def _check_world(world: WorldPicture) -> None:
    ends = [end for edge in world["edges"] for end in (edge["source"], edge["target"])]
    piles = [pile["node"] for pile in world["food"]]
    if not all(0 <= node < len(world["nodes"]) for node in (world["nest"], *ends, *piles)):
        raise InputError("it refers to a node that is not in its list")
    edges = {edge["index"] for edge in world["edges"]}
    for name, listed in (("best_edges", world["best_edges"]), ("route_edges", world.get("route_edges", []))):
        if not edges.issuperset(listed):
            raise InputError(f"{name} refers to an edge that is not in its list")
    for pheromone in world.get("pheromones", []):
        expected = len(world["edges"]) * (1 if pheromone["on"] == "edges" else 2)
        if len(pheromone["levels"]) != expected:
            raise InputError(f"the pheromone {pheromone['name'][:80]!r} must have {expected:,} levels")
