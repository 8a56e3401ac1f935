"""Writes dumps."""

import datetime
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from .._monthdelta import is_monthdelta
from .._protocol import InstantiableType, Stream
from .._text import is_color
from .._tree import AST
from ._trees import RawNode, raw_node_of


def _record(obj: Any) -> tuple[Any, ...] | None:
    """The code and the fields of a value that is written on one line."""
    if isinstance(obj, datetime.datetime):
        return "Z", *obj.timetuple()[:6], obj.microsecond
    if isinstance(obj, datetime.date):
        return "X", obj.year, obj.month, obj.day
    if isinstance(obj, datetime.timedelta):
        return "T", obj.days, obj.seconds, obj.microseconds
    if isinstance(obj, slice):
        return "R", obj.start, obj.stop
    if isinstance(obj, tuple) and is_color(type(obj)):
        return "C", *obj
    return ("M", obj.months()) if is_monthdelta(type(obj)) else None


class Encoder:
    """Writes dumps that refer back to what it has written before."""

    ul4_type = InstantiableType("ul4on", "Encoder")
    ul4_attrs = frozenset({"dumps"})

    def __init__(self, indent: str | None = None) -> None:
        self.indent = indent
        # By id, each with its object so that no other gets that id.
        self._numbers: dict[int, tuple[int, object]] = {}
        self._trees: dict[int, tuple[RawNode, AST]] = {}
        self._pieces: list[str] | None = None
        self._depth = 0
        self._is_inline = False
        # For a template's use: the one object that stands for each text.
        self._texts: dict[str, str] | None = None

    def ul4_getattr(self, name: str) -> Any:
        if name != "dumps":
            raise AttributeError(name)
        # A template's strings are new objects each time they cross, so equal ones count as one.
        self._texts = self._texts or {}
        return self.dumps

    def dumps(self, obj: Any) -> str:
        outer = self._pieces, self._depth, self._is_inline
        self._pieces, self._depth, self._is_inline = [], 0, False
        try:
            self._value(obj)
            # Each token has a separator before it.
            return "".join(self._pieces)[1:] + ("\n" if self.indent else "")
        finally:
            self._pieces, self._depth, self._is_inline = outer

    def dump(self, obj: Any, stream: Stream | None = None) -> None:
        """Writes a dump to `stream`. Inside `ul4ondump`, leave that out to write a field."""
        if stream is not None:
            stream.write(self.dumps(obj))
        elif self._pieces is None:
            raise TypeError("dump() needs a stream, except inside ul4ondump()")
        else:
            self._value(obj)

    def _token(self, token: str, *fields: Any) -> None:
        assert self._pieces is not None
        if self.indent and not self._is_inline:
            self._pieces.append(f"\n{self.indent * self._depth}{token}")
        else:
            self._pieces.append(f" {token}")
        if fields:
            was_inline, self._is_inline = self._is_inline, True
            for field in fields:
                self._value(field)
            self._is_inline = was_inline

    def _value(self, obj: Any) -> None:
        if self._texts is not None and isinstance(obj, str):
            obj = self._texts.setdefault(obj, obj)
        if obj is None:
            self._token("n")
        elif obj is True or obj is False:
            self._token("bT" if obj else "bF")
        elif isinstance(obj, int):
            self._token(f"i{int(obj)}")
        elif isinstance(obj, float):
            self._token(f"f{float(obj)!r}")
        elif isinstance(obj, AST):
            if id(obj) not in self._trees:
                self._trees[id(obj)] = raw_node_of(obj), obj
            self._value(self._trees[id(obj)][0])
        elif known := self._numbers.get(id(obj)):
            self._token(f"^{known[0]}")
        else:
            self._numbers[id(obj)] = len(self._numbers), obj
            self._numbered(obj)

    def _numbered(self, obj: Any) -> None:
        if isinstance(obj, str):
            # Without `<`, a dump can stand in an HTML `script`.
            self._token("S" + str.__repr__(obj).replace("<", "\\x3c"))
        elif isinstance(obj, RawNode):
            self._object(obj)
        elif type(obj) is not list and (record := _record(obj)):
            self._token(*record)
        elif isinstance(obj, Sequence):
            self._container("L", obj, "]")
        elif isinstance(obj, Mapping):
            parts = (part for entry in obj.items() for part in entry)
            self._container("E" if isinstance(obj, dict) else "D", parts, "}")
        elif isinstance(obj, Set):
            self._container("Y", obj, "}")
        elif hasattr(obj, "ul4ondump") and hasattr(obj, "ul4onname"):
            self._object(obj)
        else:
            del self._numbers[id(obj)]
            raise TypeError(f"UL4ON cannot hold a {type(obj).__name__}: see ul4on.register()")

    def _container(self, opener: str, items: Iterable[Any], closer: str) -> None:
        self._token(opener)
        self._depth += 1
        for item in items:
            self._value(item)
        self._depth -= 1
        self._token(closer)

    def _object(self, obj: Any) -> None:
        if (ul4onid := getattr(obj, "ul4onid", None)) is None:
            self._token("O", obj.ul4onname)
        else:
            self._token("P", obj.ul4onname, ul4onid)
        self._depth += 1
        obj.ul4ondump(self)
        self._depth -= 1
        self._token(")")
