"""The command that counts the cycles of time series."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from numpy.typing import ArrayLike

from . import _json
from .errors import InputError
from .result import Result
from .running import Execution, Progress
from .study import PathLike, _numbers, _setup


def fatigue(
    files: PathLike | Iterable[PathLike | Iterable[PathLike]],
    *,
    slope: float,
    channels: str | Iterable[str] = (),
    start: float | None = None,
    probabilities: ArrayLike | None = None,
    hours: ArrayLike | None = None,
    wind_speeds: ArrayLike | None = None,
    weibull: Sequence[float] | None = None,
    lifetime: float | None = None,
    cycles: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """The equivalent load range of each channel: at 1 Hz for one file, or over a life for many.

    Each entry of `files` is a load case: a file, a pattern such as `ws12_*.outb`, or a list. The
    files of a case are seeds, which share its weight. That is one of `probabilities`, `hours` in a
    year, or `wind_speeds` (m/s) under `weibull = (scale, shape)`. The `lifetime` is 20 years, and
    has one equivalent cycle each second, unless `cycles` gives their number.
    """
    entries = [files] if isinstance(files, str | os.PathLike) else files
    cases = [
        [Path(case)] if isinstance(case, str | os.PathLike) else [Path(seed) for seed in case]
        for case in entries
    ]
    distribution = _numbers(weibull)
    if distribution is not None and len(distribution) != 2:
        raise InputError("weibull: needs two numbers, the scale and the shape")
    arguments = {
        "slope": slope,
        "channels": [channels] if isinstance(channels, str) else list(channels),
        "start": start,
        "probabilities": _numbers(probabilities) or [],
        "hours": _numbers(hours) or [],
        "wind_speeds": _numbers(wind_speeds) or [],
        "weibull": distribution,
        "lifetime": lifetime,
        "cycles": cycles,
    }
    request = _json.setting(arguments, "fatigue")
    execution = Execution(_setup((), (), threads), progress)
    return execution.run(lambda: execution.runner.fatigue(cases, request))
