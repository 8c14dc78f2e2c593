"""A study's optimisation as functions of a vector, for an outside optimiser."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError
from .result import Array, Result
from .running import Execution


@dataclass(frozen=True)
class Variable:
    """Describes one design variable, which is one entry of a point."""

    name: str
    """The target, and how the variable acts on it, such as `chord scale`."""
    span: float | None
    """The span fraction at which it acts most."""
    unit: str
    """The unit of the variable times `step`."""
    step: float
    kind: str
    """`continuous`, `integer` or `categorical`."""


@dataclass(frozen=True)
class Constraint:
    """Describes one scaled constraint. A limit on a maximum gives one for each of its parts."""

    response: str
    scale: float
    """What the response, in its unit, is divided by."""


class Relations(NamedTuple):
    """Linear constraints, `lower <= matrix @ x <= upper`."""

    matrix: Array
    lower: Array
    upper: Array


class Evaluation(NamedTuple):
    """The objective and the scaled constraints at a point, with their derivatives."""

    objective: float
    constraints: Array
    gradient: Array
    jacobian: Array
    """A row for each constraint and a column for each variable."""


class Problem:
    """Minimise `objective(x)` within `bounds`, `constraint_bounds` and `relations`.

    It is what Bladewright's own optimisers see: the objective and the constraints are of the order
    of one, and the variables are in their own units. Get it from `Study.problem`.
    """

    def __init__(self, execution: Execution, study: str) -> None:
        self._execution = execution
        self._native = execution.interruptibly(lambda: execution.runner.problem(study))
        self._last: tuple[list[float], Array, Array] | None = None
        described = json.loads(self._native.describe())
        stated = described["problem"]
        variables = stated["variables"]

        self.variables = [
            Variable(**label, kind=variable["kind"])
            for label, variable in zip(described["variables"], variables, strict=True)
        ]
        self.bounds = _ends([variable["bounds"] for variable in variables])
        """The lower and the upper bounds of the variables."""
        self.x0: Array = np.clip([variable["initial"] for variable in variables], *self.bounds)
        """The starting point, within the bounds."""
        self.constraint_labels = [Constraint(*row) for row in described["constraints"]]
        self.constraint_bounds = _ends(stated["constraints"])
        """The lower and the upper limits of `constraints(x)`; an absent one is infinite."""
        self.relations = _relations(stated["linear_constraints"], len(variables))
        self.response_names: list[str] = described["responses"]
        """The responses that the study has."""

    def objective(self, x: ArrayLike) -> float:
        """The objective. A design that cannot be evaluated raises `NotConvergedError`."""
        return float(self._solve(x, False)[0][0])

    def constraints(self, x: ArrayLike) -> Array:
        """The scaled constraints."""
        return self._solve(x, False)[0][1:].copy()

    def gradient(self, x: ArrayLike) -> Array:
        """The derivatives of the objective."""
        return self.evaluate(x).gradient

    def jacobian(self, x: ArrayLike) -> Array:
        """The derivatives of the scaled constraints, a row for each."""
        return self.evaluate(x).jacobian

    def evaluate(self, x: ArrayLike) -> Evaluation:
        """All four at once. The last point is kept, so asking one by one costs no more."""
        values, slopes = self._solve(x, True)
        return Evaluation(float(values[0]), values[1:].copy(), slopes[0].copy(), slopes[1:].copy())

    def responses(
        self, x: ArrayLike, names: str | Iterable[str] | None = None
    ) -> dict[str, float | Array]:
        """Some responses, or all, in their units. Only what they need is solved.

        One entry of a list is picked as in `flap_frequencies[0]`.
        """
        return {
            name: _array(values) if is_list else float(_array(values)[0])
            for name, (_, is_list, values, _) in self._respond(x, names, False).items()
        }

    def response_jacobians(
        self, x: ArrayLike, names: str | Iterable[str] | None = None
    ) -> dict[str, Array]:
        """The derivatives of `responses`: a vector for a number, and a matrix for a list."""
        return {
            name: _array(slopes).reshape(-1, len(self.variables)) if is_list else _array(slopes)
            for name, (_, is_list, _, slopes) in self._respond(x, names, True).items()
        }

    def units(self, names: str | Iterable[str] | None = None) -> dict[str, str]:
        """The unit of each response; empty for a pure number."""
        return {name: own[0] for name, own in self._respond(self.x0, names, False).items()}

    def result(self, x: ArrayLike) -> Result:
        """The report, tables and turbine file of a point. Its status is `ok` or `infeasible`."""
        with self._execution.causes():
            return Result(self._native.result(_point(x)))

    def _solve(self, x: ArrayLike, with_gradients: bool) -> tuple[Array, Array]:
        point, last = _point(x), self._last
        if last is None or last[0] != point or (with_gradients and not last[2].size):
            with self._execution.causes():
                values, slopes = self._native.evaluate(point, with_gradients)
            last = self._last = (point, _array(values), _array(slopes).reshape(-1, len(point)))
        return last[1:]

    def _respond(
        self, x: ArrayLike, names: str | Iterable[str] | None, with_gradients: bool
    ) -> dict[str, tuple[str, bool, bytes, bytes]]:
        names = self.response_names if names is None else names
        wanted = [names] if isinstance(names, str) else list(names)
        with self._execution.causes():
            answers = self._native.responses(_point(x), wanted, with_gradients)
        return dict(zip(wanted, answers, strict=True))


def _point(x: ArrayLike) -> list[float]:
    point = np.asarray(x, dtype=np.float64)
    if point.ndim != 1:
        raise InputError(f"a point is a vector, and this one has the shape {point.shape}")
    return [float(entry) for entry in point]


def _array(doubles: bytes) -> Array:
    return np.frombuffer(doubles, dtype=np.float64).copy()


def _ends(limits: Sequence[dict[str, Any]]) -> tuple[Array, Array]:
    def end(key: str, absent: float) -> Array:
        return np.array([absent if own.get(key) is None else own[key] for own in limits])

    return end("lower", -np.inf), end("upper", np.inf)


def _relations(rows: Sequence[dict[str, Any]], variables: int) -> Relations:
    matrix = np.zeros((len(rows), variables))
    for weights, row in zip(matrix, rows, strict=True):
        np.add.at(weights, row["variables"], row["weights"])
    return Relations(matrix, *_ends([row["limits"] for row in rows]))
