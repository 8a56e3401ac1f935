"""UL4 templates, in place of `ll.ul4c`."""

from typing import Any

from ._context import Context as Context
from ._context import NullStream as NullStream
from ._expressions import evaluate as _evaluate
from ._locations import BlockError as BlockError
from ._locations import LocationError as LocationError
from ._locations import Tag as Tag
from ._nodes import *  # noqa: F403
from ._protocol import InstantiableType as InstantiableType
from ._protocol import Type as Type
from ._protocol import Undefined as Undefined
from ._protocol import UndefinedKey as UndefinedKey
from ._protocol import UndefinedVariable as UndefinedVariable
from ._protocol import withcontext as withcontext
from ._templates import BoundTemplate as BoundTemplate
from ._templates import Template as Template
from ._templates import TemplateClosure as TemplateClosure
from ._text import to_repr as _to_repr
from ._text import to_str as _to_str
from ._tree import AST as AST

# Tracebacks and pickles name a class by its public path.
for _member in list(globals().values()):
    if isinstance(_member, type) and _member.__module__.startswith("polylect._"):
        _member.__module__ = __name__
del _member

# ll-xist's other modules and LivingAPI use these private names.
_str = _to_str
_repr = _to_repr


def _ascii(obj: Any, /) -> str:
    return str(_evaluate("ascii(obj)", obj=obj))


def _asjson(obj: Any, /) -> str:
    return str(_evaluate("asjson(obj)", obj=obj))


def _xmlescape(obj: Any, /) -> str:
    return str(_evaluate("xmlescape(obj)", obj=obj))
