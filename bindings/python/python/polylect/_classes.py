"""What the instances of a Python class are to a script."""

import datetime
import decimal
import inspect
import numbers
import types
from collections.abc import Mapping, Sequence, Set
from typing import Any

from ._expressions import evaluate
from ._handles import ScriptValue
from ._monthdelta import is_monthdelta
from ._protocol import Safe, Undefined, is_original
from ._templates import BoundTemplate, Template, TemplateClosure
from ._text import is_color
from ._tree import AST

# The names are those of `Kind` in the native module.
_EXACT_KINDS: dict[type, str] = {
    list: "list",
    tuple: "tuple",
    dict: "dict",
    slice: "slice",
    datetime.date: "date",
    datetime.datetime: "datetime",
    datetime.timedelta: "timedelta",
    types.FunctionType: "function",
    types.BuiltinFunctionType: "function",
    types.MethodType: "method",
}
_OWN_KINDS: dict[type, str] = {
    Safe: "safe",
    Template: "template",
    TemplateClosure: "handle",
    ScriptValue: "handle",
    BoundTemplate: "bound template",
    AST: "node",
    Undefined: "undefined",
}
_ORIGINAL_KINDS = {
    "Template": "original template",
    "BoundTemplate": "bound template",
    "Undefined": "undefined",
}
_SCALAR_KINDS: dict[type, str] = {str: "str", numbers.Integral: "int", float: "float"}
_COLLECTION_KINDS: dict[type, str] = {Mapping: "map", Set: "set", Sequence: "sequence"}
_SPECIAL = (BaseException, datetime.date, datetime.timedelta, inspect.Signature)


def _defines(cls: type, name: str) -> bool:
    """Whether instances have this from their class, and not the class from its metaclass."""
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), None) is not None


def _first_kind(cls: type, kinds: dict[type, str]) -> str | None:
    return next((kind for base, kind in kinds.items() if issubclass(cls, base)), None)


def _kind(cls: type) -> str:
    if kind := _EXACT_KINDS.get(cls) or _first_kind(cls, _OWN_KINDS):
        return kind
    for name, kind in _ORIGINAL_KINDS.items():
        if is_original(cls, "ll.ul4c", name):
            return kind
    if is_color(cls):
        return "color"
    if is_monthdelta(cls):
        return "monthdelta"
    if kind := _first_kind(cls, _SCALAR_KINDS):
        # A copy would lose the attributes that the class offers.
        return "special" if _defines(cls, "ul4_attrs") or _defines(cls, "ul4_getattr") else kind
    return _first_kind(cls, _COLLECTION_KINDS) or (
        "special" if issubclass(cls, _SPECIAL) else "other"
    )


def describe(cls: type) -> tuple[str, str, bool, bool, bool]:
    """The kind and the name of a class, and whether it is iterable, an iterator, and sized."""
    is_iterable = _defines(cls, "__iter__") or _defines(cls, "__getitem__")
    return (
        _kind(cls),
        cls.__name__,
        is_iterable,
        _defines(cls, "__next__"),
        _defines(cls, "__len__"),
    )


def is_template(obj: object) -> bool:
    return isinstance(obj, Template) or is_original(type(obj), "ll.ul4c", "Template")


def stand_in(obj: Any) -> Any:
    """An object that crosses as a builtin value of the same type, or `NotImplemented`."""
    if isinstance(obj, datetime.datetime):
        return datetime.datetime.combine(obj, obj.time())
    if isinstance(obj, datetime.date):
        return datetime.date(obj.year, obj.month, obj.day)
    if isinstance(obj, datetime.timedelta):
        return datetime.timedelta(obj.days, obj.seconds, obj.microseconds)
    if isinstance(obj, str):
        # This refuses a lone surrogate, which would cross as a proxy again.
        return obj.encode().decode()
    if isinstance(obj, int | float):
        return int(obj) if isinstance(obj, int) else float(obj)
    return evaluate("len") if inspect.isroutine(obj) else NotImplemented


def data_of(obj: Any) -> tuple[str, Any]:
    """What encoders and typed dialects take in the place of an object that is no collection."""
    if isinstance(obj, decimal.Decimal) and obj.is_finite():
        return "decimal", format(obj, "f")
    if isinstance(obj, datetime.datetime) and obj.utcoffset() is not None:
        return "zoned", obj.isoformat()
    plain = NotImplemented if callable(obj) else stand_in(obj)
    return ("none", None) if plain is NotImplemented else ("value", plain)


def undefined_parts(undefined: Undefined) -> tuple[tuple[Any, ...], Any]:
    """The object that lacks a key, if there is one, and the name of what is missing."""
    parts = vars(undefined)
    return ((parts["object"],), parts["key"]) if "key" in parts else ((), parts.get("name", ""))
