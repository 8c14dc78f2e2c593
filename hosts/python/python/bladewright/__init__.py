"""Analyses and optimises wind turbine blades.

>>> import bladewright
>>> result = bladewright.Study("example:nrel5mw").optimize()
>>> result.status
'converged'
"""

from . import _native
from .errors import BladewrightError, InputError, Interrupted, NotConvergedError, PluginError
from .model import Model, Record
from .problem import Constraint, Evaluation, Problem, Relations, Variable
from .result import Result
from .running import Progress
from .series import fatigue
from .study import Study, examples

__version__ = _native.VERSION
_native.set_host_file(_native.__file__)

__all__ = [
    "BladewrightError",
    "Constraint",
    "Evaluation",
    "InputError",
    "Interrupted",
    "Model",
    "NotConvergedError",
    "PluginError",
    "Problem",
    "Progress",
    "Record",
    "Relations",
    "Result",
    "Study",
    "Variable",
    "examples",
    "fatigue",
]
