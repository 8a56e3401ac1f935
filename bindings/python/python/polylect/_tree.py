"""The nodes of a template's syntax tree. They can be read, but not changed."""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar

from . import _native
from ._protocol import Type

_DESCRIPTIONS = {name: (tag, doc) for name, _, tag, doc in _native.classes()}
_CLASSES: dict[str, type[AST]] = {}

# So that one node is one object, and `node.template is template`.
_OBJECTS: weakref.WeakValueDictionary[tuple[int, int], AST] = weakref.WeakValueDictionary()

# The fields that hold a node's children, in the order of the source.
_CHILDREN = (
    *("key", "item", "items", "varname", "container", "condition", "lvalue", "value"),
    *("obj", "obj1", "obj2", "objif", "objcond", "objelse", "index1", "index2", "args", "content"),
)
_OTHER_FIELDS = """
    template pos startpos stoppos startline stopline startcol stopcol
    source startsource stopsource fullsource sourceprefix startsourceprefix stopsourceprefix
    sourcesuffix startsourcesuffix stopsourcesuffix text name attrname indent params
    namespace fullname doc whitespace parenttemplate
"""


class AST:
    """Any node. It has the attributes that it has in a template, such as `source` and `pos`."""

    ul4_type = Type("ul4")
    type: ClassVar[str]
    ul4onname: ClassVar[str]
    _node: _native.Node

    def __init_subclass__(cls) -> None:
        if cls.__name__ in _DESCRIPTIONS and cls.__name__ not in _CLASSES:
            _CLASSES[cls.__name__] = cls
            tag, cls.__doc__ = _DESCRIPTIONS[cls.__name__]
            if "ul4_type" not in vars(cls):
                cls.ul4_type = Type("ul4", cls.__name__, cls.__doc__, cls)
            if tag:
                cls.type = tag
                cls.ul4onname = f"de.livinglogic.ul4.{tag}"

    def __init__(self) -> None:
        raise TypeError("nodes come from compiling a Template")

    def _attach(self, node: _native.Node) -> None:
        self._node = node
        _OBJECTS[node.identity] = self

    if TYPE_CHECKING:
        # The fields are set below. A real `__getattr__` would slow down every other attribute.
        def __getattr__(self, name: str) -> Any: ...

    def __getstate__(self) -> dict[str, Any]:
        return {"dump": self._node.dump()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._attach(_native.Node.load(state["dump"]))

    def __str__(self) -> str:
        return self._node.text()

    def __repr__(self) -> str:
        return f"<ul4c.{type(self).__name__} line={self.startline} col={self.startcol}>"

    def walkpaths(self) -> Iterator[list[AST]]:
        """For this node and each one below it, the nodes from this one down to it."""
        pending = [[self]]
        while pending:
            path = pending.pop()
            yield path
            children = _nodes_in([getattr(path[-1], field, None) for field in _CHILDREN])
            pending.extend([*path, child] for child in reversed(list(children)))


class _Field:
    """An attribute that is read from the runtime's tree, if the node has it."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, node: AST | None, owner: type) -> Any:
        if node is None:
            return self
        if self._name not in node._node.attribute_names():
            raise AttributeError(f"{owner.__name__!r} object has no attribute {self._name!r}")
        return node._node.attribute(self._name)[0]


for _name in (*_CHILDREN, *_OTHER_FIELDS.split()):
    setattr(AST, _name, _Field(_name))


def _nodes_in(field: object) -> Iterator[AST]:
    if isinstance(field, AST):
        yield field
    elif isinstance(field, list):
        for item in field:
            yield from _nodes_in(item)


def wrap_node(node: _native.Node) -> AST:
    """The one object for a node."""
    known = _OBJECTS.get(node.identity)
    if known is None:
        cls = _CLASSES.get(node.class_name, AST)
        known = cls.__new__(cls)
        known._attach(node)
    return known
