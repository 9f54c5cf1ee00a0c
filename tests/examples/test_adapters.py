"""The adapters whose libraries are light. `python -m studies.libraries` checks the others."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from poisson_conformance import check
from poisson_conformance.results import Status, Verdict

ADAPTERS = Path(__file__).parents[2] / "examples" / "adapters"


@pytest.mark.parametrize(
    ("file", "functions"),
    [("python_random.py", 2), ("numpy_random.py", 5), ("scipy_stats.py", 3), ("simpy_arrivals.py", 1)],
)
def test_correct_libraries_pass(project, file, functions):
    ran = project.check(ADAPTERS / file, kind=None)
    assert [result["verdict"] for result in ran.results] == ["pass"] * functions
    assert ran.status == 0


def test_numpy_fails_at_huge_means_and_nowhere_else():
    poisson = runpy.run_path(str(ADAPTERS / "numpy_random.py"))["poisson"]
    result = check(poisson, "poisson-sampler", profile="quick", extreme=True)
    # A release of NumPy may mend this, so the verdict is compared with the variance that it has here.
    spread = (poisson(1e16, 100_000, np.random.default_rng(0)) - 10**16).var() / 1e16
    expected = ["poisson-sampler/extreme-means"] if spread > 1.1 else []
    assert [judged.property for judged in result.having(Status.FAIL)] == expected
    assert result.verdict is (Verdict.FAIL if expected else Verdict.PASS)
