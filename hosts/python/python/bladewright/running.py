"""How work reaches the engine: with which models, on which thread or worker, and until when."""

import json
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from . import _native
from .errors import Interrupted, PluginError
from .model import Model, Service
from .result import Result

Progress = Callable[[int, int | None, str], object]
"""Told the steps that are done, how many there are at most, and what is happening."""

_POLL = 0.05
"""The seconds between two looks for Ctrl-C. On Windows it does not end a wait."""


@dataclass(frozen=True)
class Setup:
    """What a runner is made from, here or in a worker."""

    models: tuple[type[Model], ...]
    plugin_path: tuple[Path, ...]
    threads: int | None


class Execution:
    """A runner for one command, whose parts may go to a crew."""

    def __init__(
        self, setup: Setup, progress: Progress | None = None, crew: "Crew | None" = None
    ) -> None:
        self._progress = progress
        self._model_faults: list[BaseException] = []
        self._crew = crew
        services = [Service(model, self._model_faults) for model in setup.models]
        self.runner = _native.Runner(
            setup.plugin_path,
            [(service, service.origin()) for service in services],
            setup.threads or 0,
            progress,
            None if self._crew is None else self._crew.run_errands,
        )

    @contextmanager
    def causes(self) -> Iterator[None]:
        """Restore the Python exception that the engine could pass on only as text."""
        try:
            yield
        except PluginError as error:
            if self._crew is not None and self._crew.fault is not None:
                raise self._crew.fault from None
            cause = self._model_faults[0] if self._model_faults else None
            self._model_faults.clear()
            raise error from cause

    def run_plan(self, plan: str, jobs: int, log: Path | None, resume: bool) -> _native.Run:
        """Several jobs go to the executor whole. One stays here and sends out its populations."""
        if self._crew is None or jobs == 1:
            return self.runner.run_plan(plan, log, resume)
        return _native.Run.merge(self._crew.run_jobs(plan, jobs, self._progress))

    def run(self, work: Callable[[], _native.Run]) -> Result:
        """Do `work` on another thread, since Python sees Ctrl-C only on its main one."""
        outcome: Future[_native.Run] = Future()

        def perform() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        def finish() -> None:
            while not wait([outcome], _POLL).done:
                pass

        try:
            threading.Thread(target=perform, name="bladewright", daemon=True).start()
            finish()
        except KeyboardInterrupt:
            self._stop()
            # A second Ctrl-C does not wait for this.
            finish()
            stopped = Interrupted("the run was stopped")
            stopped.result = None if outcome.exception() else Result(outcome.result())
            raise stopped from None
        except BaseException:
            self._stop()
            raise
        with self.causes():
            return Result(outcome.result())

    def _stop(self) -> None:
        self.runner.stop()
        if self._crew is not None:
            self._crew.stopped = True


class Crew:
    """An executor at work on one command."""

    def __init__(self, executor: Executor, setup: Setup, study: str) -> None:
        self._executor = executor
        self._setup = setup
        self._study = study
        # Dask and our workers reuse what equal arguments gave, but the study's files may change.
        self._token = uuid.uuid4().hex
        self.stopped = False
        self.fault: BaseException | None = None

    def run_jobs(self, plan: str, count: int, progress: Progress | None) -> list[str]:
        task = partial(_run_job, self._setup, plan, self._token)
        return self._gather(task, range(count), progress)

    def run_errands(self, briefing: str, errands: list[str]) -> str:
        task = partial(_run_errand, self._setup, self._study, briefing, self._token)
        try:
            return json.dumps({"result": self._gather(task, errands, None)})
        except Interrupted as error:
            return json.dumps({"error": {"kind": "interrupted", "message": str(error)}})
        except Exception as error:
            self.fault = error
            return json.dumps({"error": {"kind": "plugin", "message": repr(error)}})

    def _gather(
        self, task: Callable[..., str], items: Sequence[object], progress: Progress | None
    ) -> list[str]:
        futures: list[Future[str]] = []
        try:
            futures.extend(self._executor.submit(task, item) for item in items)
            pending = set(futures)
            while pending:
                if self.stopped:
                    raise Interrupted("the run was stopped")
                done, pending = wait(pending, _POLL, FIRST_COMPLETED)
                for future in done:
                    # It raises at the first failure, and so spares the tasks that still wait.
                    future.result()
                if done and progress is not None:
                    progress(len(futures) - len(pending), len(futures), "jobs are done")
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()


def _run_job(setup: Setup, plan: str, _token: str, index: int) -> str:
    return Execution(setup).runner.run_job(plan, index)


def _run_errand(setup: Setup, study: str, briefing: str, token: str, errand: str) -> str:
    return _assignment(setup, study, briefing, token).run(errand)


@lru_cache(maxsize=2)
def _assignment(setup: Setup, study: str, briefing: str, _token: str) -> _native.Assignment:
    return Execution(setup).runner.assignment(study, briefing)
