"""WISDEM analyses a turbine that we optimised."""

import json
from pathlib import Path

import pytest
from evidence import Claim
from program import ROOT, reference, run
from wisdem import run_wisdem

CONVERGED, NOT_CONVERGED = 0, 3


def test_wisdem_agrees_on_the_mass_of_our_optimum(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    turbine = reference("turbines/windio-v2/IEA-15-240-RWT.yaml")
    optimum = run(
        tmp_path / "optimum",
        "optimize",
        ROOT / "tests/studies/cases/iea15-100.toml",
        *("--set", f"turbine={json.dumps(str(turbine))}"),
        *("--set", "optimize.optimizer.max_iterations=8"),
        statuses=(CONVERGED, NOT_CONVERGED),
    )
    ours = optimum.response("blade_mass")
    assert abs(ours / optimum.content["initial_responses"]["blade_mass"] - 1) > 0.01

    others = ("DriveSE", "TowerSE", "FixedBottomSE", "FloatingSE", "BOS", "OpEx")
    modules = {"RotorSE": {"flag": True}, "LCOE": {"flag": True}}
    modules |= {name: {"flag": False} for name in others}
    modeling, analysis = tmp_path / "modeling.yaml", tmp_path / "analysis.yaml"
    modeling.write_text(json.dumps({"WISDEM": modules}))
    analysis.write_text(json.dumps({"general": {"folder_output": str(tmp_path / "wisdem")}}))
    monkeypatch.chdir(tmp_path)
    problem, _, _ = run_wisdem(str(optimum.folder / "turbine.yaml"), str(modeling), str(analysis))
    theirs = problem.get_val("rotorse.blade_mass", units="kg")[0]
    case = "IEA 15 MW after 8 iterations with 100 variables: blade mass"
    claim = Claim("Converting", case, "WISDEM 4.2.9 on the written file", 0.03, 0.023)
    claim.hold_relative(theirs / ours - 1)
