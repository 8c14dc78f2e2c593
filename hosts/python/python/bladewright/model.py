"""A Python class as a model."""

import inspect
import json
from collections.abc import Generator, Mapping
from typing import Any, ClassVar

from . import _json
from .errors import InputError, NotConvergedError

Record = dict[str, Any]
"""An input or output of a model, as in the protocol's schema for its kind."""

_CALLS = {
    "aero": "solve",
    "polar": "polars",
    "section": "solve",
    "structure": "solve",
    "failure": "solve",
    "metric": "solve",
    "optimizer": "minimize",
}


class Model:
    """The base of a model in Python. Give the class to `Study(..., models=[...])`.

    Its options are the arguments of its constructor. It has the method of its kind: `solve(case)`,
    `polars(request)`, or the generator `minimize(problem)`. Any thread may call that.
    """

    kind: ClassVar[str]
    """`aero`, `polar`, `section`, `structure`, `failure`, `metric` or `optimizer`."""
    name: ClassVar[str]
    """The name that a study uses."""
    version: ClassVar[str] = "0.0.0"

    def interface(self) -> Mapping[str, Any]:
        """What it offers and needs: `provides`, `requires`, `parameters`, `responses`, `uses`."""
        return {}


def check_class(model: type[Model]) -> None:
    """Raise `InputError` unless the class has the name, kind and method of a model."""
    if not (isinstance(model, type) and issubclass(model, Model)):
        raise InputError(f"models: expected a subclass of bladewright.Model, not {model!r}")
    if not isinstance(getattr(model, "name", None), str):
        raise InputError(f"{model.__name__} needs a `name`")
    call = _CALLS.get(getattr(model, "kind", ""))
    if call is None:
        raise InputError(f"{model.__name__} needs a `kind`, one of {', '.join(_CALLS)}")
    if not hasattr(model, call):
        raise InputError(f"{model.__name__} needs a method `{call}`")


class Service:
    """Answers the engine's requests for one class."""

    def __init__(self, model: type[Model], errors: list[BaseException]) -> None:
        self._model = model
        self._errors = errors
        self._made: dict[str, Model] = {}
        arguments = inspect.signature(model).parameters.values()
        named = [a for a in arguments if a.kind not in (a.VAR_POSITIONAL, a.VAR_KEYWORD)]
        self._options = [argument.name for argument in named]
        self._defaults = {a.name: a.default for a in named if a.default is not a.empty}

    def origin(self) -> str:
        """The file that results name as the model's."""
        try:
            return inspect.getfile(self._model)
        except (OSError, TypeError):
            return f"<{self._model.__module__}>"

    def __call__(self, request: str) -> Generator[str, str, None]:
        """Yield an optimiser's calls to the host, if any, and then the result or the error."""
        try:
            asked = json.loads(request)
            result = self._answer(asked)
            if asked["call"] == "minimize":
                result = yield from _relay(result)
            reply = _json.message({"result": result})
        except InputError as error:
            reply = _error("input", str(error))
        except NotConvergedError as error:
            reply = _error("not-converged", str(error))
        except Exception as error:
            self._errors.append(error)
            reply = _error("plugin", f"{type(error).__name__}: {error}")
        yield reply

    def _answer(self, request: Record) -> Any:
        if request["call"] == "describe":
            return [self._describe()]
        options = self._with_defaults(request["options"] or {})
        key = _json.message(options)
        if key not in self._made:
            self._made[key] = self._model(**options)
        if request["call"] == "create":
            return {"options": options, "interface": self._made[key].interface()}
        return getattr(self._made[key], request["call"])(request["input"])

    def _describe(self) -> Record:
        model = self._model
        properties = {
            name: {"default": self._defaults[name]} if name in self._defaults else {}
            for name in self._options
        }
        return {
            "kind": model.kind,
            "name": model.name,
            "version": model.version,
            "summary": (model.__doc__ or "").strip().partition("\n")[0],
            "options_schema": {
                "type": "object",
                "properties": properties,
                "additionalProperties": False,
            },
        }

    def _with_defaults(self, given: Record) -> Record:
        options = self._defaults | given
        for name in given:
            if name not in self._options:
                # The engine finds it in the schema too, and suggests the nearest option.
                raise InputError(f"unknown key `{name}`")
        for name in self._options:
            if name not in options:
                raise InputError(f"missing key `{name}`")
        return options


def _relay(search: Generator[tuple[str, Record], Any, Record]) -> Generator[str, str, Record]:
    answer = None
    while True:
        try:
            call, given = search.send(answer)
        except StopIteration as end:
            optimum: Record = end.value
            return optimum
        answer = json.loads((yield _json.message({"ask": {"call": call, "input": given}})))


def _error(kind: str, message: str) -> str:
    return json.dumps({"error": {"kind": kind, "message": message}})
