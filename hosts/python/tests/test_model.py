"""Python classes as models."""

from dataclasses import dataclass

import numpy as np
import pytest

from bladewright import InputError, Model, PluginError, Study


@dataclass
class Freight(Model):
    """The cost of shipping a blade."""

    kind = "metric"
    name = "freight"
    rate: float = 2.0

    def interface(self):
        return {"uses": ["blade_mass"], "responses": [{"name": "freight", "unit": "EUR"}]}

    def solve(self, case):
        mass = np.array(case["responses"][0]["values"])
        return {"responses": [{"name": "freight", "values": self.rate * mass}]}


class Broken(Freight):
    def solve(self, case):
        return 1 / 0


class NotFinite(Freight):
    def solve(self, case):
        return {"responses": [{"name": "freight", "values": [np.nan]}]}


class OneStep(Model):
    kind = "optimizer"
    name = "one-step"

    def minimize(self, problem):
        start = np.array([variable["initial"] for variable in problem["variables"]])
        [at_start] = yield "evaluate", {"points": [start], "with_gradients": True}
        point = start - 1e-2 * np.array(at_start["gradient"])
        return {"status": "converged", "point": point, "reason": "one step is enough"}


def shipped(model, **options):
    study = Study("example:nrel5mw", models=[model], threads=2)
    return study.set({"models.metrics": [{"name": "freight", **options}]})


def test_a_class_gives_a_response_and_its_derivatives():
    study = shipped(Freight, rate=3.0)
    result = study.analyze()
    assert result.responses["freight"] == 3.0 * result.responses["blade_mass"]
    assert study.models()[0]["summary"] == "The cost of shipping a blade."
    problem = study.problem()
    slopes = problem.response_jacobians(problem.x0, ["freight", "blade_mass"])
    assert slopes["blade_mass"].any()
    assert slopes["freight"] == pytest.approx(3.0 * slopes["blade_mass"], rel=1e-5, abs=1e-3)


def test_a_generator_is_an_optimiser():
    study = Study("example:nrel5mw", models=[OneStep], threads=1)
    result = study.set({"optimize.optimizer": "one-step", "optimize.constraints": []}).optimize()
    assert result.optimization["jacobians"] == 1
    assert result.optimization["objective_final"] < result.optimization["objective_initial"]


def test_a_fault_names_the_model_and_keeps_its_exception():
    with pytest.raises(PluginError, match="freight") as raised:
        shipped(Broken).analyze()
    assert isinstance(raised.value.__cause__, ZeroDivisionError)
    with pytest.raises(PluginError, match="finite"):
        shipped(NotFinite).analyze()


def test_slips_in_options_and_classes_are_input_errors():
    with pytest.raises(InputError, match=r"unknown key `rat`.*`rate`"):
        shipped(Freight, rat=3.0).analyze()
    with pytest.raises(InputError, match="subclass"):
        shipped(Freight())
