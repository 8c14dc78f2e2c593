"""Claims for tests in Python. They write the same records as `tests/support/src/evidence.rs`."""

import inspect
import json
import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

ROOT = Path(__file__).resolve().parents[3]


def finite(values: ArrayLike) -> NDArray[np.float64]:
    """The values, of which there must be at least one, and none NaN or infinite."""
    array = np.asarray(values, dtype=np.float64)
    assert array.size > 0, "there is nothing to check"
    assert np.isfinite(array).all(), f"a value is not finite: {array}"
    return array


def worst(errors: ArrayLike) -> float:
    """The largest magnitude of some errors."""
    return float(np.abs(finite(errors)).max())


def paired(
    values: ArrayLike, expected: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Two finite arrays of one shape."""
    ours, theirs = finite(values), finite(expected)
    assert ours.shape == theirs.shape, f"the shapes are {ours.shape} and {theirs.shape}"
    return ours, theirs


def assert_close(
    values: ArrayLike, expected: ArrayLike, rtol: float = 1e-7, atol: float = 0.0
) -> None:
    """NumPy's `assert_allclose`, which by itself passes two NaNs and two empty arrays."""
    np.testing.assert_allclose(*paired(values, expected), rtol=rtol, atol=atol)


@dataclass(frozen=True)
class Claim:
    """A row of `docs/validation.md`.

    A tolerance does not depend on our result, and a regression pin is fitted to it. Each bounds
    the magnitude of the measured value. That value may differ from the table's by the factor
    `scatter`.
    """

    subject: str
    case: str
    reference: str
    tolerance: float | None = None
    pin: float | None = None
    scatter: float = 1.0

    def hold_relative(self, error: float, value: float | None = None) -> None:
        """Asserts that a relative error is within the bounds."""
        given = {"tolerance": self.tolerance, "regression pin": self.pin}
        bounds = {kind: [-most, most] for kind, most in given.items() if most is not None}
        assert bounds, f"{self.case}: a claim needs a tolerance or a regression pin"
        print(f"{self.case}: {error:.3e}")
        for kind, (_, most) in bounds.items():
            assert math.isfinite(most), f"{self.case}: the {kind} must be finite"
            assert abs(error) <= most, f"{self.case}: {error:e} is outside the {kind} of {most:e}"
        self._record(bounds, float(error), "relative", value)

    def hold_close(self, values: ArrayLike, expected: ArrayLike) -> None:
        """Asserts that the relative error of a number, or of each in an array, is within bounds."""
        ours, theirs = paired(values, expected)
        errors = (ours - theirs) / np.abs(theirs)
        if errors.ndim == 0:
            self.hold_relative(float(errors), float(ours))
        else:
            self.hold_relative(worst(errors))

    def hold_equal(self, found: object, expected: object) -> None:
        """Asserts that two results are equal. The claim needs no bound."""
        assert found == expected, self.case
        self._record({"exact": [1, 1]}, 1, "equal", None)

    def hold_each(self, passed: list[bool]) -> None:
        """Asserts that there are checks, and that each has passed. The claim needs no bound."""
        assert passed, "there is nothing to check"
        assert all(passed), f"{self.case}: {passed.count(False)} checks failed"
        self._record({"exact": [len(passed)] * 2}, len(passed), "passed", None)

    def _record(
        self, bounds: dict[str, list[float]], measured: float, unit: str, value: float | None
    ) -> None:
        folder = os.environ.get("BLADEWRIGHT_RECORDS")
        if not folder:
            return
        test = next(frame for frame in inspect.stack(0) if frame.function.startswith("test_"))
        record = {
            "subject": self.subject,
            "case": self.case,
            "reference": self.reference,
            "bounds": bounds,
            "measured": measured,
            "unit": unit,
            "value": value,
            "scatter": self.scatter,
            "test": test.function,
            "file": Path(test.filename).resolve().relative_to(ROOT).as_posix(),
            "line": test.lineno,
        }
        Path(folder).mkdir(parents=True, exist_ok=True)
        with (Path(folder) / f"{os.getpid()}.jsonl").open("a", encoding="utf-8") as file:
            file.write(json.dumps(record) + "\n")
