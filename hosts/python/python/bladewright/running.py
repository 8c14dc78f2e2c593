"""Runs the engine on a background thread or on an executor's workers, and handles Ctrl-C."""

import json
import threading
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar

from . import _native
from .errors import Interrupted, PluginError
from .model import Model, Service
from .result import Result

Progress = Callable[[int, int | None, str], object]
"""A callback that receives the steps done, the total if it is known, and a status message."""

_Made = TypeVar("_Made")

_POLL_INTERVAL = 0.05
"""The seconds between checks for Ctrl-C, which on Windows does not interrupt a wait."""


@dataclass(frozen=True)
class Setup:
    """The settings from which a runner is made, in this process or in a worker."""

    models: tuple[type[Model], ...]
    plugin_path: tuple[Path, ...]
    threads: int | None


class Execution:
    """A runner for one command, which may send parts of its work to a pool of workers."""

    def __init__(
        self, setup: Setup, progress: Progress | None = None, pool: "WorkerPool | None" = None
    ) -> None:
        self._progress = progress
        self._model_errors: list[BaseException] = []
        self._pool = pool
        services = [Service(model, self._model_errors) for model in setup.models]
        self.runner = _native.Runner(
            setup.plugin_path,
            [(service, service.origin()) for service in services],
            setup.threads or 0,
            progress,
            None if self._pool is None else self._pool.run_errands,
        )
        for cause in self.runner.broken():
            warnings.warn(f"passed over {cause}", RuntimeWarning, stacklevel=2)

    @contextmanager
    def causes(self) -> Iterator[None]:
        """Restore the Python exception that the engine could pass on only as text."""
        try:
            yield
        except PluginError as error:
            if self._pool is not None and self._pool.error is not None:
                raise self._pool.error from None
            cause = self._model_errors[0] if self._model_errors else None
            self._model_errors.clear()
            raise error from cause

    def run_plan(self, plan: str, jobs: int, log: Path | None, resume: bool) -> _native.Run:
        """Run each job on a worker. A single job runs here, and workers evaluate its designs."""
        if self._pool is None or jobs == 1:
            return self.runner.run_plan(plan, log, resume)
        return _native.Run.merge(self._pool.run_jobs(plan, jobs, self._progress))

    def run(self, work: Callable[[], _native.Run]) -> Result:
        """Run a command, which Ctrl-C can stop."""
        return Result(self.interruptibly(work))

    def interruptibly(self, work: Callable[[], _Made]) -> _Made:
        """Do `work` on another thread, since Python sees Ctrl-C only on its main one."""
        outcome: Future[_Made] = Future()

        def perform() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        def finish() -> None:
            while not wait([outcome], _POLL_INTERVAL).done:
                pass

        try:
            threading.Thread(target=perform, name="bladewright", daemon=True).start()
            finish()
        except KeyboardInterrupt:
            self._stop()
            # Wait for the engine to stop. A second Ctrl-C ends this wait.
            finish()
            stopped = Interrupted("the run was stopped")
            reached = None if outcome.exception() else outcome.result()
            stopped.result = Result(reached) if isinstance(reached, _native.Run) else None
            raise stopped from None
        except BaseException:
            self._stop()
            raise
        with self.causes():
            return outcome.result()

    def _stop(self) -> None:
        self.runner.stop()
        if self._pool is not None:
            self._pool.stopped = True


class WorkerPool:
    """Submits one command's jobs or tasks to an executor, and collects their results."""

    def __init__(self, executor: Executor, setup: Setup, study: str) -> None:
        self._executor = executor
        self._setup = setup
        self._study = study
        # Dask and our workers cache by argument, but the study's files may have changed since the
        # last command. A unique token makes the arguments differ.
        self._token = uuid.uuid4().hex
        self.stopped = False
        self.error: BaseException | None = None

    def run_jobs(self, plan: str, count: int, progress: Progress | None) -> list[str]:
        work = partial(_run_job, self._setup, plan, self._token)
        return self._gather(work, range(count), progress)

    def run_errands(self, briefing: str, errands: list[str]) -> str:
        work = partial(_run_task, self._setup, self._study, briefing, self._token)
        try:
            return json.dumps({"result": self._gather(work, errands, None)})
        except Interrupted as error:
            return json.dumps({"error": {"kind": "interrupted", "message": str(error)}})
        except Exception as error:
            self.error = error
            return json.dumps({"error": {"kind": "plugin", "message": repr(error)}})

    def _gather(
        self, work: Callable[..., str], items: Sequence[object], progress: Progress | None
    ) -> list[str]:
        futures: list[Future[str]] = []
        try:
            futures.extend(self._executor.submit(work, item) for item in items)
            pending = set(futures)
            while pending:
                if self.stopped:
                    raise Interrupted("the run was stopped")
                done, pending = wait(pending, _POLL_INTERVAL, FIRST_COMPLETED)
                for future in done:
                    # The first failure raises here, so the waiting tasks are cancelled.
                    future.result()
                if done and progress is not None:
                    progress(len(futures) - len(pending), len(futures), "jobs are done")
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()


def _run_job(setup: Setup, plan: str, _token: str, index: int) -> str:
    return Execution(setup).runner.run_job(plan, index)


def _run_task(setup: Setup, study: str, context: str, token: str, task: str) -> str:
    return _assignment(setup, study, context, token).run(task)


@lru_cache(maxsize=2)
def _assignment(setup: Setup, study: str, context: str, _token: str) -> _native.Assignment:
    return Execution(setup).runner.assignment(study, context)


# Its name in the first release.
Crew = WorkerPool
