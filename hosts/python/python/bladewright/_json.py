"""Encodes Python values, including NumPy arrays and paths, as JSON for the engine."""

import json
import os
from collections.abc import Mapping

import numpy as np

from .errors import InputError


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"a {type(value).__name__} is not a number, text, list or table")


def setting(value: object, place: str) -> str:
    """Encode a value that the user gave. `place` names it in an error."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except TypeError as error:
        raise InputError(f"{place}: {error}") from None
    except ValueError:
        raise InputError(f"{place}: numbers must be finite") from None


def message(value: object) -> str:
    """Encode a model's reply. NaN and infinity become null, which the engine then reports."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except ValueError:
        return json.dumps(json.loads(json.dumps(value, default=_plain), parse_constant=_null))


def _null(_: str) -> None:
    return None
