"""A user's script on the Python package 0.1."""

from pathlib import Path

import bladewright


def run(source: Path, folder: Path) -> float:
    """Use the package on a rotor without a structure, and give its optimum's AEP over its own."""
    study = bladewright.Study(source, plugin_path=(), threads=1).set({"site.mean_wind": 7})
    assert study.keys["site"] == {"mean_wind": 7}
    assert "example:nrel5mw" in bladewright.examples()
    assert any(model["name"] == "bem" for model in study.models())
    assert study.check(gradients=True).status == "ok"
    assert len(study.rotor(tsr=[6, 7], pitch=[0], wind=8, axisymmetric=True).tables["rotor"]["cp"])
    assert "turbine.yaml" in study.convert("windio").files
    cases = study.compare({"models.aero": ["bem", "bemcor"]}, optimize=False).tables["cases"]
    assert cases["status"] == ["ok", "ok"]
    try:
        study.section(0.5, forces=None)
    except bladewright.InputError as error:
        assert isinstance(error, bladewright.BladewrightError)

    problem = study.problem()
    assert len(problem.gradient(problem.x0)) == len(problem.variables) == len(problem.bounds[0])
    assert problem.objective(problem.x0) < 0 and problem.result(problem.x0).status == "ok"

    optimum = study.optimize(out=folder, resume=True, progress=lambda done, total, message: None)
    assert optimum.units["aep"] == "kWh" and optimum.optimization["variables"] == 5
    assert optimum.write(folder) == folder and "<svg" in optimum.html()
    return float(optimum.responses["aep"] / study.analyze().responses["aep"])
