"""UL4ON, the text format in which UL4's implementations exchange data. In place of `ll.ul4on`.

A dump is a row of tokens, each a type code and its content. A value with an upper-case code takes
the next number as it opens, and `^n` stands for it later, so sharing and cycles survive.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from .._protocol import Stream
from .._templates import Template
from ._decoder import Decoder, Registry
from ._decoder import _registry as _registry
from ._encoder import Encoder
from ._readers import Source
from ._trees import load_template

__all__ = ["Decoder", "Encoder", "dump", "dumps", "load", "loadclob", "loads", "register"]

Decoder.__module__ = Encoder.__module__ = __name__

_Class = TypeVar("_Class", bound=type)


def register(name: str) -> Callable[[_Class], _Class]:
    """A decorator that lets dumps hold a class, which has the methods `ul4ondump` and `ul4onload`.

    An instance with an `ul4onid` is persistent: a decoder keeps one object for each id, and its
    class is called with that id.
    """

    def decorate(cls: _Class) -> _Class:
        cls.ul4onname = name  # type: ignore[attr-defined]
        _registry[name] = cls
        return cls

    return decorate


def dumps(obj: Any, /, indent: str | None = None) -> str:
    """The dump of `obj`: on one line, or with `indent` for each level."""
    if isinstance(obj, Template) and not indent and obj._is_as_compiled():
        return obj._node.dump()
    return Encoder(indent).dumps(obj)


def dump(obj: Any, /, stream: Stream, indent: str | None = None) -> None:
    stream.write(dumps(obj, indent))


def loads(dump: str, /, registry: Registry | None = None) -> Any:
    """The object in a dump. `registry` has classes by name, before those that are registered."""
    return load_template(dump) or Decoder(registry).loads(dump)


def load(stream: Source, /, registry: Registry | None = None) -> Any:
    """The next object in a stream, of which no more is read."""
    return Decoder(registry).load(stream)


def loadclob(clob: Any, /, bufsize: int = 1 << 20, registry: Registry | None = None) -> Any:
    """The object in a database's large text, which is read in pieces of `bufsize` characters."""
    return loads("".join(iter(lambda: clob.read(bufsize), "")), registry)
