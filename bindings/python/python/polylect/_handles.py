"""A script's values that have no counterpart in Python: functions, iterators, types, modules."""

from __future__ import annotations

import gc
from typing import Any

from . import _native
from ._expressions import evaluate


def _on_collection(phase: str, info: dict[str, int]) -> None:
    if phase == "start" and info["generation"] == 2:
        _native.collect()


def watch_collections() -> None:
    """Has Python's full collections free the cycles in the runtime's heap first."""
    if _on_collection not in gc.callbacks:
        gc.callbacks.append(_on_collection)


class _Description:
    """The `__doc__` of a value, such as that of a type, in place of that of its class."""

    def __init__(self, of_class: str) -> None:
        self._of_class = of_class

    def __get__(self, value: ScriptValue | None, owner: type) -> Any:
        return (
            self._of_class
            if value is None
            else next(iter(value._handle.attribute("__doc__")), None)
        )


class ScriptValue:
    __doc__ = _Description(
        "A value that stays in the runtime. Only the thread whose script made it can use it."
    )

    def __init__(self, handle: _native.Handle) -> None:
        watch_collections()
        self._handle = handle

    def _output(self) -> Any:
        """Where the script that made it writes, if that was loaded with a stream."""
        return getattr(self._handle.owner, "output", None)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._handle.call(args, kwargs, self._output())

    def __getattr__(self, name: str) -> Any:
        is_possible = name == "__name__" or not name.startswith(("_", "ul4_"))
        for found in self._handle.attribute(name) if is_possible else ():
            return found
        raise AttributeError(name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ScriptValue) and bool(evaluate("a == b", a=self, b=other))

    def __hash__(self) -> int:
        return hash(self._handle.type_name)

    def __str__(self) -> str:
        return str(evaluate("str(value)", value=self))

    def __repr__(self) -> str:
        try:
            return str(evaluate("repr(value)", value=self))
        except RuntimeError:
            return f"<{self._handle.type_name} of another thread>"


class _ScriptIterator(ScriptValue):
    """Each item is computed when it is asked for."""

    _position = 0

    def __iter__(self) -> _ScriptIterator:
        return self

    def __next__(self) -> Any:
        step = self._handle.next(self._position, self._output())
        if step is None:
            raise StopIteration
        item, self._position = step
        return item


def wrap_handle(handle: _native.Handle) -> Any:
    if not handle.is_iterable:
        return ScriptValue(handle)
    items = _ScriptIterator(handle)
    # The views of a dict can be walked again and again.
    match handle.type_name:
        case "dict_keys":
            return dict.fromkeys(items).keys()
        case "dict_items":
            return dict(items).items()
        case "dict_values":
            return dict(enumerate(items)).values()
    return items
