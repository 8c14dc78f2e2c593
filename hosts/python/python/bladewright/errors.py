"""The exceptions: one for each exit status of the command line, and one for Ctrl-C."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class BladewrightError(Exception):
    """The base of Bladewright's errors."""


class InputError(BladewrightError, ValueError):
    """The input is invalid or physically impossible (exit status 2)."""


class NotConvergedError(BladewrightError):
    """A run is infeasible or did not converge (exit status 3)."""

    result: Result | None = None
    """What the run reached, if it got as far as a result."""


class PluginError(BladewrightError):
    """A model failed (exit status 4). A Python model's own exception is the `__cause__`."""

    result: Result | None = None
    """For a comparison, the result with the cases that did not fail."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. Like any `KeyboardInterrupt`, it passes an `except Exception`."""

    result: Result | None = None
    """The result so far. For an optimisation, that is its last iterate."""
