"""A study, and the commands that run it."""

from __future__ import annotations

import copy
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _json, _native
from .errors import InputError, Interrupted, NotConvergedError, PluginError
from .model import Model, check_class
from .problem import Problem
from .result import Result
from .running import Execution, Progress, Setup, WorkerPool

PathLike = str | os.PathLike[str]


def examples() -> dict[str, str]:
    """A summary of each embedded study, keyed by the name that `Study` takes."""
    return {f"example:{name}": summary for name, summary in _native.examples()}


class Study:
    """A study file, a turbine or mesh in any format that Bladewright reads, or `example:NAME`.

    `models` are Python classes that the study can name, and `plugin_path` lists folders of
    plugins. The default for `threads` is one per core. A study never changes; `set` gives a copy.

    A command whose status is neither `ok` nor `converged` raises `NotConvergedError`, which holds
    the result.
    """

    def __init__(
        self,
        source: PathLike,
        *,
        models: Iterable[type[Model]] = (),
        plugin_path: PathLike | Iterable[PathLike] = (),
        threads: int | None = None,
    ) -> None:
        self._setup = _setup(models, plugin_path, threads)
        self._input = _native.open_study(os.fspath(source))

    @classmethod
    def from_toml(
        cls,
        text: str,
        *,
        folder: PathLike = ".",
        models: Iterable[type[Model]] = (),
        plugin_path: PathLike | Iterable[PathLike] = (),
        threads: int | None = None,
    ) -> Study:
        """A study from its text. Relative paths in it start from `folder`."""
        study = cls.__new__(cls)
        study._setup = _setup(models, plugin_path, threads)
        study._input = _native.read_study(text, Path(folder) / "<text>")
        return study

    @property
    def keys(self) -> dict[str, Any]:
        """A copy of the keys that are set, without defaults."""
        return dict(json.loads(self._input)["keys"])

    def set(self, changes: Mapping[str, object]) -> Study:
        """A copy with some dotted keys changed, as by `--set`. `None` removes a key.

        An entry of a list is picked by its index or its name, and `+` adds one.
        """
        changed = copy.copy(self)
        for key, value in changes.items():
            whole = json.loads(_native.set_key(changed._input, key, _json.setting(value, key)))
            changed._input = json.dumps(whole | {"keys": _without_none(whole["keys"])})
        return changed

    def models(self) -> list[dict[str, str]]:
        """The kind, name, version, summary and origin of each model that the study can name."""
        return list(json.loads(Execution(self._setup).runner.models()))

    def check(self, *, gradients: bool = False) -> Result:
        """Check the study; with `gradients`, also its derivatives against differences."""
        return self._command("check", {"gradients": gradients})

    def analyze(self) -> Result:
        """Solve every response of the input blade."""
        return self._command("analyze", {})

    def rotor(
        self,
        *,
        tsr: ArrayLike | None = None,
        pitch: ArrayLike | None = None,
        wind: float | None = None,
        axisymmetric: bool = False,
    ) -> Result:
        """Solve the rotor at each tip speed ratio and pitch (deg), in one wind (m/s)."""
        return self._command("rotor", _sweep(tsr, pitch, wind) | {"axisymmetric": axisymmetric})

    def section(self, span: float = 0.5, *, forces: ArrayLike | None = None) -> Result:
        """Solve one section, under the load cases or under six `forces` in N and N m."""
        given = _numbers(forces)
        if given is not None and len(given) != 6:
            raise InputError("forces: needs six numbers")
        return self._command("section", {"span": span, "forces": given})

    def convert(
        self,
        to: str,
        *,
        tsr: ArrayLike | None = None,
        pitch: ArrayLike | None = None,
        wind: float | None = None,
    ) -> Result:
        """Make another tool's input files, as the result's `files`. The sweep is for `rosco`."""
        sweep = _sweep(tsr, pitch, wind)
        return self._command("convert", {"to": to, "sweep": sweep or None})

    def simulate(
        self, *, executor: Executor | None = None, progress: Progress | None = None
    ) -> Result:
        """Run the time-domain load cases, each case and seed as a task of the `executor`."""
        return self._command("simulate", {}, executor, progress)

    def optimize(
        self,
        *,
        executor: Executor | None = None,
        progress: Progress | None = None,
        out: PathLike | None = None,
        resume: bool = False,
    ) -> Result:
        """Optimise the blade. The `executor` runs Pareto points and starts, or else populations.

        The folder `out` gets the result and a log of evaluations, from which `resume` goes on.
        """
        return self._plan(_native.plan_optimization(self._input), executor, progress, out, resume)

    def compare(
        self,
        vary: Mapping[str, Iterable[object]],
        *,
        optimize: bool = False,
        reference: int | str | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
        out: PathLike | None = None,
        resume: bool = False,
    ) -> Result:
        """Analyse or optimise every combination of some keys' values. `None` leaves a key out.

        Differences are from the `reference` case: its number from 1, or some of its values.
        """
        for key, values in vary.items():
            if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
                raise InputError(f"{key}: expected a list of values to compare")
        varied = _json.setting([(key, list(values)) for key, values in vary.items()], "vary")
        case = None if reference is None else str(reference)
        plan = _native.plan_comparison(self._input, varied, optimize, case)
        return self._plan(plan, executor, progress, out, resume)

    def problem(self) -> Problem:
        """The `[optimize]` table as functions of a vector, without its stages, starts or front."""
        return Problem(Execution(self._setup), self._input)

    def __repr__(self) -> str:
        whole = json.loads(self._input)
        return f"<Study {whole['path'] or whole['keys'].get('turbine')}>"

    def _execution(self, executor: Executor | None, progress: Progress | None) -> Execution:
        if executor is None:
            return Execution(self._setup, progress)
        if not isinstance(executor, Executor):
            raise InputError(
                "executor: expected a concurrent.futures.Executor; "
                "a Dask client gives one with get_executor()"
            )
        return Execution(self._setup, progress, WorkerPool(executor, self._setup, self._input))

    def _command(
        self,
        name: str,
        arguments: Mapping[str, object],
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Result:
        command = _json.setting({name: arguments}, name)
        execution = self._execution(executor, progress)
        return _require_success(
            execution.run(lambda: execution.runner.command(self._input, command))
        )

    def _plan(
        self,
        planned: tuple[str, Sequence[str]],
        executor: Executor | None,
        progress: Progress | None,
        out: PathLike | None,
        resume: bool,
    ) -> Result:
        plan, jobs = planned
        folder = None if out is None else Path(out)
        if resume and folder is None:
            raise InputError("resume: needs `out`, the folder of the run")
        if resume and executor is not None and len(jobs) > 1:
            raise InputError("resume: jobs on an executor keep no log to go on from")
        execution = self._execution(executor, progress)
        try:
            result = execution.run(lambda: execution.run_plan(plan, len(jobs), folder, resume))
        except Interrupted as stopped:
            if folder is not None and stopped.result is not None:
                stopped.result.write(folder)
            raise
        if folder is not None:
            result.write(folder)
        return _require_success(result)


def _setup(
    models: Iterable[type[Model]], plugin_path: PathLike | Iterable[PathLike], threads: int | None
) -> Setup:
    classes = tuple(models)
    for model in classes:
        check_class(model)
    if threads is not None and not 1 <= threads <= 1024:
        raise InputError("threads: must be from 1 to 1024")
    folders = [plugin_path] if isinstance(plugin_path, str | os.PathLike) else plugin_path
    return Setup(classes, tuple(Path(folder).absolute() for folder in folders), threads)


def _require_success(result: Result) -> Result:
    if result.status in ("ok", "converged"):
        return result
    reasons = [f"the status is `{result.status}`", result.optimization.get("reason")]
    message = "\n".join(filter(None, reasons + result.warnings))
    error = PluginError(message) if result._run.plugin_failed() else NotConvergedError(message)
    error.result = result
    raise error


def _numbers(values: ArrayLike | None) -> list[float] | None:
    return None if values is None else list(np.asarray(values, dtype=np.float64).ravel())


def _sweep(tsr: ArrayLike | None, pitch: ArrayLike | None, wind: float | None) -> dict[str, object]:
    sweep = {"tsr": _numbers(tsr), "pitch": _numbers(pitch), "wind": wind}
    return {name: value for name, value in sweep.items() if value is not None}


def _without_none(keys: object) -> object:
    if isinstance(keys, dict):
        return {key: _without_none(item) for key, item in keys.items() if item is not None}
    if isinstance(keys, list):
        return [_without_none(item) for item in keys if item is not None]
    return keys
