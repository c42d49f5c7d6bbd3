import pytest

from scenarios.registry import build_problem


@pytest.fixture(scope="session")
def outcome():
    """What two searches must share to count as the same. It takes a result or its document."""

    def of(result):
        document = getattr(result, "document", result)
        return {name: document[name] for name in ("solutions", "history", "evaluations", "status", "seed")}

    return of


@pytest.fixture(scope="session")
def copies():
    """Makes the problem of one to three copies of a part whose reliability is 0.9."""

    def make(cost=1, **more):
        block = {"name": "S", "max": 3, "components": [{"name": "A", "reliability": 0.9, "cost": cost}]}
        return build_problem({"kind": "redundancy", "subsystems": [block], **more})

    return make
