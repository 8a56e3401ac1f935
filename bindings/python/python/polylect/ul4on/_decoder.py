"""Reads dumps."""

import datetime
from collections.abc import Callable, Iterator, Mapping, ValuesView
from typing import Any, TypeAlias

from .._monthdelta import make_monthdelta
from .._protocol import InstantiableType
from ..color import Color
from ._readers import Source, StreamReader, TextReader
from ._trees import NODE_NAMES, RawNode

Registry: TypeAlias = Mapping[str, Callable[..., Any]]

# What makes an empty object of each registered name. LivingAPI adds to it directly.
_registry: dict[str, Callable[..., Any]] = {}

# For the values with a fixed number of fields: what makes one, and of how many.
_RECORDS: dict[str, tuple[Callable[..., Any], int]] = {
    "c": (Color, 4),
    "m": (make_monthdelta, 1),
    "r": (slice, 2),
    "t": (datetime.timedelta, 3),
    "x": (datetime.date, 3),
    "z": (datetime.datetime, 7),
}


class Decoder:
    """Reads dumps that may refer back to those it has read before."""

    ul4_type = InstantiableType("ul4on", "Decoder")
    ul4_attrs = frozenset({"loads", "reset"})

    def __init__(self, registry: Registry | None = None) -> None:
        self.registry = registry
        # By number. LivingAPI reads this, to tell its database what a back reference means.
        self._objects: list[Any] = []
        self._persistent: dict[tuple[str, str], Any] = {}
        self._reader: TextReader | StreamReader = TextReader("")
        # A code that has been looked at, but not used yet.
        self._peeked = ""
        # Inside a node, other nodes stay raw.
        self._open_nodes = 0

    def loads(self, dump: str) -> Any:
        return self._load_from(TextReader(dump))

    def load(self, stream: Source | None = None) -> Any:
        """Reads a dump from `stream`. Inside `ul4onload`, leave that out to read a field."""
        return self._value() if stream is None else self._load_from(StreamReader(stream))

    def loadcontent(self) -> Iterator[Any]:
        """Inside `ul4onload`, the fields that the object has left."""
        while self._peek() != ")":
            yield self._value()

    def loadcontentitems(self) -> Iterator[tuple[Any, Any]]:
        """Like `loadcontent`, in pairs."""
        for key in self.loadcontent():
            yield key, self._value()

    def reset(self) -> None:
        """Makes back references count from 0 again. Persistent objects are kept."""
        self._objects.clear()

    def persistent_object(self, name: str, id: str) -> Any:
        """The object with this `ul4onname` and `ul4onid`, or `None`."""
        return self._persistent.get((name, id))

    def persistent_objects(self) -> ValuesView[Any]:
        return self._persistent.values()

    def store_persistent_object(self, object: Any) -> None:
        """Makes later dumps of this object's id load into it."""
        self._persistent[object.ul4onname, object.ul4onid] = object

    def forget_persistent_object(self, object: Any) -> None:
        self._persistent.pop((object.ul4onname, object.ul4onid), None)

    def _load_from(self, reader: TextReader | StreamReader) -> Any:
        # An object may load another dump while it is being loaded.
        outer = self._reader, self._peeked, self._open_nodes
        self._reader, self._peeked, self._open_nodes = reader, "", 0
        try:
            return self._value()
        finally:
            self._reader, self._peeked, self._open_nodes = outer

    def _problem(self, problem: str) -> str:
        return f"broken UL4ON at character {self._reader.position}: {problem}"

    def _peek(self) -> str:
        self._peeked = self._peeked or self._reader.code()
        return self._peeked

    def _closes(self, closer: str) -> bool:
        if self._peek() != closer:
            return False
        self._peeked = ""
        return True

    def _value(self) -> Any:
        code = self._peeked or self._reader.code()
        self._peeked = ""
        if code == "^":
            return self._back_reference()
        number = None
        if code.isupper():
            number = len(self._objects)
            self._objects.append(None)
        return self._set(number, self._content(code.lower(), number))

    def _set(self, number: int | None, value: Any) -> Any:
        if number is not None:
            self._objects[number] = value
        return value

    def _back_reference(self) -> Any:
        number = self._number(int)
        if not 0 <= number < len(self._objects):
            raise IndexError(self._problem(f"there is no value {number} to refer to"))
        value = self._objects[number]
        return self._finish(value) if isinstance(value, RawNode) else value

    def _number(self, kind: Callable[[str], Any]) -> Any:
        word = self._reader.word()
        try:
            return kind(word)
        except ValueError:
            raise ValueError(self._problem(f"{word[:40]!r} is not a number")) from None

    def _content(self, code: str, number: int | None) -> Any:
        """A container has its number before its items are read, since they may refer to it."""
        match code:
            case "s" if (text := self._reader.string()) is not None:
                return text
            case "i" | "f":
                return self._number(int if code == "i" else float)
            case "n":
                return None
            case "b" if (letter := self._reader.code()) in "TF":
                return letter == "T"
            case "o" | "p":
                return self._object(number, is_persistent=code == "p")
            case "l" | "y":
                items = self._set(number, [] if code == "l" else set())
                add, closer = (items.append, "]") if code == "l" else (items.add, "}")
                while not self._closes(closer):
                    add(self._value())
                return items
            case "d" | "e":
                entries = self._set(number, {})
                while not self._closes("}"):
                    key = self._value()
                    entries[key] = self._value()
                return entries
            case _ if code in _RECORDS:
                make, count = _RECORDS[code]
                return make(*[self._value() for _ in range(count)])
        problem = "this value is malformed" if code in "sb" else f"{code!r} is no type code"
        raise ValueError(self._problem(problem))

    def _object(self, number: int | None, is_persistent: bool) -> Any:
        name = self._value()
        if is_persistent:
            key = name, self._value()
            if key not in self._persistent:
                self._persistent[key] = self._class(name)(key[1])
            obj = self._persistent[key]
        else:
            obj = RawNode(name) if name in NODE_NAMES else self._class(name)()
        self._set(number, obj)

        outer_nodes = self._open_nodes
        self._open_nodes = outer_nodes + 1 if isinstance(obj, RawNode) else 0
        obj.ul4onload(self)
        self._open_nodes = outer_nodes
        if not self._closes(")"):
            raise ValueError(self._problem(f"the object {name!r} has more fields than it loads"))
        return self._finish(obj) if isinstance(obj, RawNode) else obj

    def _class(self, name: str) -> Callable[..., Any]:
        cls = (self.registry or {}).get(name) or _registry.get(name)
        if cls is None:
            raise TypeError(self._problem(f"no class is registered as {name!r}"))
        return cls

    def _finish(self, node: RawNode) -> Any:
        return node if self._open_nodes else node.finish()


class RawDecoder(Decoder):
    """Leaves templates as `RawNode`s."""

    def _finish(self, node: RawNode) -> Any:
        return node
