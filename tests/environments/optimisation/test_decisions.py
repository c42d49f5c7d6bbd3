import numpy as np
import pytest

import antcolony
from environments.errors import InputError
from environments.optimisation.decisions import Choice, Value
from environments.optimisation.problem import Problem


@pytest.mark.parametrize("options", [5, {1, 2}, {"a": 1}, iter([1])])
def test_options_without_places_are_refused(options):
    with pytest.raises(InputError, match="must be a list"):
        Choice("n", options)


def test_decisions_are_choices_or_ranges():
    with pytest.raises(InputError, match="list of Choice, Real and Permutation"):
        Problem.from_function({"n": [1, 2]}, dict, minimise=["cost"])


class Own(Problem):
    def evaluate(self, designs):
        return designs[:, :1]


def test_a_subclass_is_warned_of_decisions_that_share_a_name(caplog):
    Own([Choice("n", [1, 2]), Choice("n", [3, 4])], [Value("cost")], objectives=["cost"])
    assert "two decisions share the name 'n'" in caplog.text


def test_a_complement_must_be_among_the_values():
    with pytest.raises(InputError, match="unknown complement of reliability: 'risk'"):
        Own([Choice("n", [1, 2])], [Value("reliability", complement="risk")], objectives=["reliability"])


def test_numpys_false_stays_false_in_a_result():
    spare = Choice("spare", np.array([True, False]))
    problem = Problem.from_function([spare], lambda design: {"cost": int(design["spare"])}, minimise=["cost"])
    assert antcolony.solve(problem, method="exact").solutions[0]["design"]["spare"] is False
