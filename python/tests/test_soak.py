"""A short run of the soak."""

from collections import Counter

import pytest
from soak import trial


@pytest.mark.filterwarnings("ignore::expsmt.SolverWarning")
def test_random_terms_get_the_answers_of_z3_and_good_models() -> None:
    tally: Counter[str] = Counter()
    faults = [fault for seed in range(50) if (fault := trial(seed, tally))]
    assert not faults, "\n".join(faults)
    assert min(tally["sat"], tally["unsat"]) > tally["unknown"]
