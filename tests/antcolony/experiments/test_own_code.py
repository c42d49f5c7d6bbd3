import pytest

import antcolony

SOURCE = """import antcolony
class Same(antcolony.Ant):
    pass
class Blind(antcolony.Ant):
    def weigh(self, edges):
        return [1 for _ in edges]
class Faulty(antcolony.Ant):
    def weigh(self, edges):
        return [1 / 0 for _ in edges]
"""
QUICK = {"evaluations": 200, "seeds": 1, "workers": 0}


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "mine.py").write_text(SOURCE)
    return path


def test_own_ants_are_swept_on_a_design_problem_in_a_worker(file):
    ants = ["Ant", *(f"{file}:{name}" for name in ("Same", "Blind", "Faulty"))]
    rows = antcolony.sweep("gearbox", {"ant": ants}, **QUICK | {"workers": 1}).to_frame().set_index("ant")
    blind = antcolony.solve(antcolony.load("gearbox"), ant=ants[2], evaluations=200, seed=1)
    assert rows.hypervolume["Ant"] == rows.hypervolume["Same"] != rows.hypervolume["Blind"]
    assert rows.best_cost["Blind"] == min(solution["values"]["cost"] for solution in blind.solutions)
    assert rows.error["Faulty"] == f"{file}: line 9: ZeroDivisionError: division by zero"


def test_among_several_methods_the_ant_goes_to_those_that_take_one(file):
    def scores(**settings):
        return [each["mean"] for each in antcolony.compare("gearbox", ["ants", "colony"], **QUICK, **settings).methods]

    (standard, colony), (blind, colony_again) = scores(), scores(ant=f"{file}:Blind")
    assert blind != standard
    assert colony_again == colony
    with pytest.raises(antcolony.InputError, match="colony and nsga2 cannot use your own ant"):
        antcolony.compare("gearbox", ["colony", "nsga2"], ant=f"{file}:Blind", **QUICK)


def test_a_design_sweep_does_not_mix_rows_of_an_edited_ant(file, tmp_path):
    settings = {"ant": f"{file}:Blind", "out": tmp_path / "rows.csv", **QUICK}
    antcolony.sweep("gearbox", **settings)
    assert antcolony.sweep("gearbox", **settings).document["counts"]["resumed"] == 1
    file.write_text(SOURCE.replace("[1 for", "[2 for"))
    with pytest.raises(antcolony.InputError, match="a different sweep"):
        antcolony.sweep("gearbox", **settings)
