import networkx as nx

import antcolony


def test_a_pile_that_was_refilled_is_gone_when_it_last_ran_out():
    # One ant takes a portion in every odd tick.
    edits = [antcolony.Edit(50, "set_food", (1, 2))]
    colony = antcolony.Colony(nx.path_graph(2), 0, {1: 0.5}, ants=1, edits=edits, rng=1)
    colony.advance(100)
    assert "gone by tick 53" in repr(colony.result())


def test_a_part_that_is_named_as_a_value_keeps_its_column(tmp_path):
    grade = antcolony.Choice("cost", ["low", "high"])
    problem = antcolony.Problem.from_function([grade], lambda design: {"cost": len(design["cost"])}, minimise=["cost"])
    antcolony.solve(problem, method="exact").save(tmp_path / "design.csv", design=1)
    assert (tmp_path / "design.csv").read_text("utf-8-sig") == "cost (design),cost,feasible\nlow,3.0,True\n"
