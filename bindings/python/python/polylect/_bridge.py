"""All that the native module uses of this package. It imports this on first use."""

import os
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from types import ModuleType
from typing import Any

from . import ul4on
from ._attributes import builtin_attribute, names, set_attribute
from ._classes import data_of, describe, undefined_parts
from ._context import Context, make_context
from ._diagnostics import engine_error, warn
from ._handles import wrap_handle
from ._locations import compile_error, template_error
from ._monthdelta import make_monthdelta
from ._operations import OPERATIONS
from ._protocol import Safe, UndefinedKey, UndefinedVariable
from ._templates import TemplateClosure, adopt
from ._text import to_repr, to_str
from ._tree import wrap_node
from .color import Color as make_color

__all__ = [
    "BUILTINS",
    "MEMORY",
    "OPERATIONS",
    "Decimal",
    "Safe",
    "TemplateClosure",
    "UndefinedKey",
    "UndefinedVariable",
    "adopt",
    "builtin_attribute",
    "compile_error",
    "data_of",
    "date",
    "datetime",
    "describe",
    "engine_error",
    "make_color",
    "make_context",
    "make_monthdelta",
    "make_range",
    "make_slice",
    "names",
    "pause",
    "set_attribute",
    "template_error",
    "timedelta",
    "to_repr",
    "to_str",
    "undefined_parts",
    "warn",
    "wrap_handle",
    "wrap_node",
    "zoned",
]

make_slice = slice


def make_range(start: int, step: int, count: int) -> range:
    return range(start, start + step * count, step)


def zoned(time: datetime, offset: int) -> datetime:
    return time.replace(tzinfo=timezone(timedelta(seconds=offset)))


def pause() -> None:
    """On the way in here, Python runs its signal handlers and lets other threads have a turn."""


def _physical_memory() -> int:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):
        return 8 << 30


# What a template of `ul4c` may use. An allocation that the system refused would abort the process.
MEMORY = _physical_memory() // 2


def _loads(dump: str, /) -> Any:
    return ul4on.loads(dump)


def _ul4on_module() -> ModuleType:
    module = ModuleType("ul4on", "Object serialization")
    members = {
        "dumps": ul4on.dumps,
        "loads": _loads,
        "Encoder": ul4on.Encoder.ul4_type,
        "Decoder": ul4on.Decoder.ul4_type,
    }
    vars(module).update(members, ul4_attrs=frozenset({"__name__", "__doc__", *members}))
    return module


# These take the place of the runtime's own, which know nothing of registered classes.
BUILTINS = Context.builtins
BUILTINS.update(asul4on=ul4on.dumps, fromul4on=_loads, ul4on=_ul4on_module())
