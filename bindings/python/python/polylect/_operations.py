"""UL4's operators and builtins, where an operand is a Python object.

Each gives `NotImplemented` to leave the operation to the runtime.
"""

import datetime
import decimal
import functools
import inspect
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

from ._attributes import has_attribute
from ._classes import is_template, stand_in
from ._expressions import evaluate
from ._protocol import Type

_DATE_CODE = re.compile(r"%:?.", re.DOTALL)
_BUILTIN_TYPES = (Mapping, Sequence, Set, datetime.date, datetime.timedelta, int, float)


@functools.lru_cache(maxsize=256)
def _type_for(cls: type) -> Type:
    module = None if cls.__module__ == "builtins" else cls.__module__
    return Type(module, cls.__name__, cls.__doc__, cls)


def _type_of(obj: Any) -> Any:
    if is_template(obj):
        return NotImplemented
    if (own := getattr(obj, "ul4_type", None)) is not None:
        return own
    if isinstance(obj, _BUILTIN_TYPES) or inspect.isroutine(obj):
        return NotImplemented
    cls: type = type(obj)
    return _type_for(cls)


def _is_instance(ul4_type: Any, obj: object) -> Any:
    check = getattr(ul4_type, "instancecheck", None)
    return NotImplemented if check is None else check(obj)


def _round(number: Any, digits: int) -> Any:
    rounded = round(number, digits)
    return rounded if digits > 0 else int(rounded)


def _round_by(direction: Callable[[Any], int], number: Any, digits: int) -> Any:
    scale = 10 ** abs(digits)
    if digits > 0:
        return direction(number * scale) / scale
    return direction(number / scale) * scale if digits else direction(number)


@functools.lru_cache(maxsize=64)
def _decimal_point(lang: str) -> str:
    return str(evaluate("format(0.5, '.1f', lang)", lang=lang))[1:-1]


def _format(obj: Any, fmt: str, lang: str | None) -> Any:
    if isinstance(obj, datetime.date) and fmt:
        # The runtime has the names in each language, and Python has the zone.
        def with_zone(code: re.Match[str]) -> str:
            return obj.strftime(code[0]).replace("%", "%%") if code[0][-1] in "zZ" else code[0]

        pattern = _DATE_CODE.sub(with_zone, fmt)
        if not pattern:
            return ""
        return evaluate("format(d, pattern, lang)", d=stand_in(obj), pattern=pattern, lang=lang)
    text = format(obj, fmt)
    if lang is not None and isinstance(obj, decimal.Decimal | float):
        return text.replace(".", _decimal_point(lang))
    return text


_OPERATORS = (
    *("add", "sub", "mul", "truediv", "floordiv", "mod", "lshift", "rshift", "xor"),
    *("iadd", "isub", "imul", "iand", "ior", "ixor", "eq", "ne", "lt", "le", "gt", "ge"),
    *("contains", "setitem", "neg", "invert", "abs"),
)

OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in _OPERATORS},
    "and": operator.and_,
    "or": operator.or_,
    "is": operator.is_,
    "int": int,
    "float": float,
    "real": lambda obj: float(obj) if hasattr(type(obj), "__float__") else NotImplemented,
    "reversed": reversed,
    "round": _round,
    "floor": functools.partial(_round_by, math.floor),
    "ceil": functools.partial(_round_by, math.ceil),
    "format": _format,
    "hasattr": has_attribute,
    "type": _type_of,
    "stand_in": stand_in,
    "isinstance": _is_instance,
    "isexception": lambda obj: isinstance(obj, BaseException),
    "isfunction": lambda obj: callable(obj) or callable(getattr(obj, "ul4_call", None)),
    "istemplate": is_template,
}
