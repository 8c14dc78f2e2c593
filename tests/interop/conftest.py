"""Converts each turbine once for each format."""

import sys
from collections.abc import Callable
from functools import cache

import pytest
from program import ROOT, Result, reference, run

# The tests import `evidence` from there.
sys.path.append(str(ROOT / "tests/support/python"))

PREBEND = "turbine.prebend={ span = [0.0, 0.3, 0.7, 1.0], values = [0.0, -0.1, -1.4, -3.5] }"
# The same flow all round a revolution, and a beam without shear as in ElastoDyn.
PLAIN = ["--set=turbine.tilt=0", "--set=site.shear=0", "--set=models.structure=bernoulli"]


@pytest.fixture(scope="session", params=["nrel5mw", "iea15"])
def convert(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Callable[[str], Result]:
    """Converts a twisted, prebent blade to a format, or analyses it for `analyze` and `plain`."""
    if request.param == "nrel5mw":
        turbine = ["example:nrel5mw", "--set", PREBEND]
    else:
        turbine = [str(reference("turbines/windio-v2-official/IEA-15-240-RWT.yaml"))]

    @cache
    def converted(to: str) -> Result:
        command = ["analyze"] if to in ("analyze", "plain") else ["convert", "--to", to]
        settings = PLAIN if to == "plain" else []
        return run(tmp_path_factory.mktemp(to), *command, *turbine, *settings)

    return converted
