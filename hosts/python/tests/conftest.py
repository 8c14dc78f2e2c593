import sys
from pathlib import Path

import pytest

from bladewright import Result, Study

# The tests import `evidence` from there.
sys.path.append(str(Path(__file__).resolve().parents[3] / "tests/support/python"))


@pytest.fixture(scope="session")
def study() -> Study:
    return Study("example:nrel5mw", threads=1)


@pytest.fixture(scope="session")
def optimum(study: Study) -> Result:
    return study.optimize()
