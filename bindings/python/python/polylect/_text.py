"""Python's objects as text in UL4's notation."""

import datetime
import inspect
from collections.abc import Mapping, Sequence, Set
from typing import Any

from . import _signatures
from ._expressions import evaluate
from ._protocol import Undefined, is_original
from .color import Color


def is_color(cls: type) -> bool:
    return issubclass(cls, Color) or is_original(cls, "ll.color", "Color")


def to_str(obj: Any = "", /) -> str:
    """What `<?print obj?>` writes."""
    if isinstance(obj, str):
        return obj
    if obj is None or isinstance(obj, Undefined):
        return ""
    if isinstance(obj, datetime.datetime):
        return str(obj) if obj.second or obj.microsecond else str(obj).removesuffix(":00")
    if isinstance(obj, inspect.Signature):
        return _signature(obj, ())
    return to_repr(obj) if isinstance(obj, Sequence | Set | Mapping) else str(obj)


def to_repr(obj: Any, /) -> str:
    """What `<?print repr(obj)?>` writes."""
    return _show(obj, ())


def _show(obj: Any, around: tuple[int, ...]) -> str:
    """`around` has the ids of the containers that are being shown."""
    if isinstance(obj, str | int | float | None):
        return repr(obj)
    if isinstance(obj, datetime.datetime):
        text = obj.isoformat()
        return f"@({text.removesuffix('00:00:00' if text.endswith('T00:00:00') else ':00')})"
    if isinstance(obj, datetime.date):
        return f"@({obj.isoformat()})"
    if isinstance(obj, datetime.timedelta):
        span = datetime.timedelta(obj.days, obj.seconds, obj.microseconds)
        return str(evaluate("repr(span)", span=span))
    if is_color(type(obj)):
        return str(evaluate("repr(c)", c=obj))
    if id(obj) in around:
        return "..."
    inside = (*around, id(obj))
    if isinstance(obj, Mapping):
        entries = (f"{_show(key, inside)}: {_show(item, inside)}" for key, item in obj.items())
        return f"{{{', '.join(entries)}}}"
    if isinstance(obj, Sequence | Set):
        items = ", ".join([_show(item, inside) for item in obj])
        return f"[{items}]" if isinstance(obj, Sequence) else f"{{{items or '/'}}}"
    if isinstance(obj, inspect.Signature):
        return f"<Signature {_signature(obj, inside)}>"
    return repr(obj)


def _signature(signature: inspect.Signature, around: tuple[int, ...]) -> str:
    parameters = []
    for name, code, *default in _signatures.to_rows(signature):
        stars = code if code.startswith("*") else ""
        parameters.append("=".join([stars + name, *(_show(value, around) for value in default)]))
    return f"({', '.join(parameters)})"
