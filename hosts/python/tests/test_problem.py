"""The problem as arrays, under SciPy and under OpenMDAO."""

import numpy as np
import openmdao.api as om
import pytest
from evidence import Claim, finite, worst
from openmdao.utils.assert_utils import assert_check_partials
from scipy.optimize import Bounds, NonlinearConstraint, minimize

from bladewright import InputError, NotConvergedError
from bladewright.openmdao import BladeComponent


@pytest.fixture(scope="module")
def problem(study):
    return study.problem()


def test_slsqp_reaches_our_optimum(problem, optimum):
    found = minimize(
        problem.objective,
        problem.x0,
        jac=problem.gradient,
        bounds=Bounds(*problem.bounds),
        constraints=NonlinearConstraint(
            problem.constraints, *problem.constraint_bounds, jac=problem.jacobian
        ),
        method="SLSQP",
        options={"ftol": 1e-7, "maxiter": 200},
    )
    assert found.success
    result = problem.result(found.x)
    assert result.status == "ok"
    assert "turbine.yaml" in result.files
    assert result.optimization["objective_final"] == pytest.approx(found.fun, rel=1e-9)
    for name, ours, theirs, pin in [
        ("objective", found.fun, optimum.optimization["objective_final"], 1e-6),
        ("AEP", result.responses["aep"], optimum.responses["aep"], 3e-5),
        ("mass", result.responses["blade_mass"], optimum.responses["blade_mass"], 2e-4),
    ]:
        case = f"SciPy's SLSQP on the Jacobian of `example:nrel5mw`: {name}"
        claim = Claim("Optimization", case, "The optimum of `sqp`", 1e-3, pin, scatter=10)
        claim.hold_relative(ours / theirs - 1)


def test_named_responses_are_those_of_an_analysis(problem, study):
    analysed, responses = study.analyze(), problem.responses(problem.x0)
    for name in ("aep", "blade_mass", "flap_frequencies"):
        assert responses[name] == pytest.approx(analysed.responses[name], rel=1e-6)
    slopes = problem.response_jacobians(problem.x0, ["flap_frequencies", "flap_frequencies[1]"])
    assert slopes["flap_frequencies[1]"].shape == problem.x0.shape
    assert np.array_equal(slopes["flap_frequencies"][1], slopes["flap_frequencies[1]"])
    assert problem.units("aep") == {"aep": "kWh"}
    assert problem.variables[0].name == "chord scale"
    assert len(problem.constraint_labels) == len(problem.constraints(problem.x0))


def test_relations_are_rows_of_a_matrix(study):
    tapered = {"kind": "monotonic", "target": "chord", "span": [0.3, 1.0]}
    problem = study.set({"optimize.relations": [tapered]}).problem()
    matrix, lower, upper = problem.relations

    def holds(x):
        values = finite(matrix @ x)
        return np.all((lower - 1e-12 <= values) & (values <= upper + 1e-12))

    assert holds(problem.x0)
    assert not holds(problem.x0 + 3 * np.eye(len(problem.x0))[4])


def test_a_bad_point_or_name_is_refused(problem):
    with pytest.raises(InputError, match="finite numbers"):
        problem.objective([1.0])
    with pytest.raises(InputError, match="`blade_mass`"):
        problem.responses(problem.x0, "blade_mas")
    with pytest.raises(NotConvergedError, match="cannot be evaluated"):
        problem.objective(-problem.x0)
    thinnest = np.concatenate([problem.x0[:-6], problem.bounds[0][-6:]])
    assert problem.result(thinnest).status == "infeasible"


def test_check_partials_passes(study, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    responses = ["aep", "blade_mass", "tip_deflection", "root_flap_moment", "flap_frequencies"]
    blade = BladeComponent(study=study, responses=responses, scaled=True)
    model = om.Problem(reports=False)
    model.model.add_subsystem("blade", blade, promotes=["*"])
    model.setup()
    model.set_val("twist_offset", 0.01, units="rad")
    model.run_model()
    assert model.get_val("aep", units="GW*h") == pytest.approx(
        blade.result().responses["aep"] / 1e6
    )

    checked = model.check_partials(form="central", step=1e-5, out_stream=None)
    assert_check_partials(checked, atol=1e-6, rtol=1e-5)
    pairs = [(pair["J_fwd"], np.array(pair["J_fd"])) for pair in checked["blade"].values()]
    case = "OpenMDAO's `check_partials`: five responses, the objective and every constraint"
    claim = Claim("Optimization", case, "Central differences", tolerance=1e-5, pin=3e-7)
    claim.hold_relative(worst([worst(a - b) / worst(a) for a, b in pairs if a.any()]))
