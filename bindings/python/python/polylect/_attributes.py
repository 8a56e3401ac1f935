"""The attributes that UL4 gives to Python's collections, dates and exceptions.

What a class offers by itself, with `ul4_attrs` or `ul4_getattr`, is found by the native module.
"""

import datetime
import operator
from collections.abc import Callable, Mapping, Sequence, Set
from types import MethodType
from typing import Any

from ._classes import is_template, stand_in
from ._expressions import evaluate
from ._protocol import Undefined
from ._templates import adopt

_Methods = dict[str, Callable[..., Any]]


def _append(sequence: Any, /, *items: Any) -> None:
    sequence.extend(items)


def _insert(sequence: Any, /, pos: int, *items: Any) -> None:
    sequence[pos:pos] = items


def _pop(sequence: Any, /, pos: int = -1) -> Any:
    return sequence.pop(pos)


def _update(mapping: Any, /, *others: Any, **kwargs: Any) -> None:
    for other in (*others, kwargs):
        mapping.update(other)


def _search(method: str) -> Callable[..., Any]:
    def search(sequence: Any, /, *args: Any) -> Any:
        return evaluate("getattr(list(s), method)(*args)", s=sequence, method=method, args=args)

    return search


_SEQUENCE_METHODS: _Methods = {
    "append": _append,
    "insert": _insert,
    "pop": _pop,
    **{name: _search(name) for name in ("count", "find", "rfind")},
}
_MAPPING_METHODS: _Methods = {
    "get": lambda mapping, key, default=None, /: mapping.get(key, default),
    "pop": lambda mapping, /, *args: mapping.pop(*args),
    "update": _update,
    **{name: operator.methodcaller(name) for name in ("keys", "values", "items", "clear")},
}
_SET_METHODS: _Methods = {
    "add": lambda items, /, *more: items.update(more),
    "clear": operator.methodcaller("clear"),
}
# The first two depend on the offset. The others are here because they are used most.
_DATETIME_METHODS: _Methods = {
    **{name: operator.methodcaller(name) for name in ("isoformat", "timestamp", "date")},
    **{name: operator.attrgetter(name) for name in ("year", "month", "day", "hour", "minute")},
}


def _methods(obj: object) -> _Methods:
    if isinstance(obj, Mapping):
        return _MAPPING_METHODS
    if isinstance(obj, Sequence) and not isinstance(obj, str):
        return _SEQUENCE_METHODS
    if isinstance(obj, Set):
        return _SET_METHODS
    return _DATETIME_METHODS if isinstance(obj, datetime.datetime) else {}


def context_of(exception: BaseException) -> BaseException | None:
    """The exception that a traceback shows before this one."""
    return exception.__cause__ or (
        None if exception.__suppress_context__ else exception.__context__
    )


def builtin_attribute(obj: Any, name: str) -> Any:
    """The attribute that UL4 has for the type of `obj`, or `NotImplemented`."""
    if method := _methods(obj).get(name):
        return MethodType(method, obj)
    if isinstance(obj, Mapping):
        return obj[name] if name in obj else NotImplemented  # noqa: SIM401 (`get` may be its own)
    if isinstance(obj, BaseException):
        return context_of(obj) if name == "context" else NotImplemented
    if isinstance(obj, datetime.date | datetime.timedelta | str):
        found = evaluate("getattr(plain, name)", plain=stand_in(obj), name=name)
        return NotImplemented if isinstance(found, Undefined) else found
    return NotImplemented


def names(obj: Any) -> list[str]:
    """What `dir(obj)` lists."""
    if is_template(obj):
        template: Any = adopt(obj)
        return list(template._node.attribute_names())
    if (own := getattr(obj, "ul4_dir", None)) is not None:
        return list(own())
    if (listed := getattr(obj, "ul4_attrs", None)) is not None:
        return list(listed)
    if isinstance(obj, datetime.date | datetime.timedelta):
        return list(evaluate("dir(plain)", plain=stand_in(obj)))
    return ["context"] if isinstance(obj, BaseException) else list(_methods(obj))


def has_attribute(obj: Any, name: str) -> bool:
    if not is_template(obj):
        if (own := getattr(obj, "ul4_hasattr", None)) is not None:
            return bool(own(name))
        if (listed := getattr(obj, "ul4_attrs", None)) is not None:
            return name in listed
    return name in names(obj)


def set_attribute(obj: Any, name: str, value: Any) -> None:
    if (own := getattr(obj, "ul4_setattr", None)) is not None:
        if name.startswith("__"):
            raise TypeError(f"a template cannot set the attribute {name!r}")
        own(name, value)
    elif getattr(obj, "ul4_attrs", None) is None and hasattr(obj, "__setitem__"):
        obj[name] = value
    else:
        raise TypeError(f"the attribute {name!r} of {type(obj).__name__} is readonly")
