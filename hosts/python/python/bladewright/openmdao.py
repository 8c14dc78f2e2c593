"""A study as an OpenMDAO component. This module alone needs OpenMDAO."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import openmdao.api as om  # type: ignore[import-untyped, unused-ignore]

from ._units import openmdao_unit
from .errors import InputError, NotConvergedError
from .result import Array, Result
from .study import Study


class BladeComponent(om.ExplicitComponent):  # type: ignore[misc, unused-ignore]
    """The study's variables in, its responses out, with exact partials.

    Each group of variables is an input, such as `chord_scale`. Each of `responses` is an output in
    its unit. With `scaled`, so are the study's `objective`, `constraints` and linear `relations`.
    """

    def initialize(self) -> None:
        self.options.declare("study", types=Study, recordable=False)
        self.options.declare("responses", default=(), types=(list, tuple))
        self.options.declare("scaled", default=False, types=bool)

    def setup(self) -> None:
        problem = self.problem = self.options["study"].problem()
        if any(variable.kind != "continuous" for variable in problem.variables):
            raise InputError("variables with `step` or `choices` have no partials")
        if not (self.options["responses"] or self.options["scaled"]):
            raise InputError("the component has no output: give `responses` or `scaled=True`")

        self.groups: dict[str, list[int]] = {}
        """The entries of the problem's point that each input holds."""
        for i, variable in enumerate(problem.variables):
            self.groups.setdefault(_identifier(variable.name), []).append(i)
        for name, entries in self.groups.items():
            unit = problem.variables[entries[0]].unit
            self.add_input(name, problem.x0[entries], units=openmdao_unit(unit), desc=unit)

        units = problem.units(self.options["responses"])
        units = {_identifier(name): unit for name, unit in units.items()}
        for name, value in self._values(problem.x0).items():
            unit = units.get(name, "")
            self.add_output(name, value, units=openmdao_unit(unit), desc=unit)
        self.declare_partials("*", "*")

    def compute(self, inputs: Any, outputs: Any) -> None:
        with _as_analysis_error():
            for name, value in self._values(self._point(inputs)).items():
                outputs[name] = value

    def compute_partials(self, inputs: Any, partials: Any) -> None:
        with _as_analysis_error():
            for output, slopes in self._slopes(self._point(inputs)).items():
                for name, entries in self.groups.items():
                    partials[output, name] = np.atleast_2d(slopes)[:, entries]

    def result(self) -> Result:
        """The report, tables and turbine file of the design that the inputs now hold."""
        result: Result = self.problem.result(self._point(self._inputs))
        return result

    def _point(self, inputs: Any) -> Array:
        x = np.empty(len(self.problem.variables))
        for name, entries in self.groups.items():
            x[entries] = inputs[name]
        return x

    def _values(self, x: Array) -> dict[str, Any]:
        problem, names = self.problem, self.options["responses"]
        values = problem.responses(x, names) if names else {}
        if self.options["scaled"]:
            values["objective"] = problem.objective(x)
            values["constraints"] = problem.constraints(x)
            values["relations"] = problem.relations.matrix @ x
        return _outputs(values)

    def _slopes(self, x: Array) -> dict[str, Any]:
        problem, names = self.problem, self.options["responses"]
        slopes = problem.response_jacobians(x, names) if names else {}
        if self.options["scaled"]:
            slopes["objective"] = problem.gradient(x)
            slopes["constraints"] = problem.jacobian(x)
            slopes["relations"] = problem.relations.matrix
        return _outputs(slopes)


@contextmanager
def _as_analysis_error() -> Iterator[None]:
    """An impossible design is an `AnalysisError`, from which drivers and solvers can step back."""
    try:
        yield
    except (InputError, NotConvergedError) as error:
        raise om.AnalysisError(str(error)) from error


def _outputs(values: dict[str, Any]) -> dict[str, Any]:
    return {_identifier(name): value for name, value in values.items() if np.size(value)}


def _identifier(name: str) -> str:
    return re.sub(r"\W+", "_", name).strip("_")
