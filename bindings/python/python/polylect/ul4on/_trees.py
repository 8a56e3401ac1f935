"""Templates inside dumps.

A template's nodes share their numbers with everything around them, while the runtime reads and
writes dumps that hold one template alone. `RawNode` is the form in between: the codec can read it
from either kind of dump, and write it to the other.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .. import _native, _signatures
from .._templates import Template, TemplateClosure
from .._tree import AST, wrap_node

if TYPE_CHECKING:
    from ._decoder import Decoder
    from ._encoder import Encoder

NODE_NAMES = frozenset(f"de.livinglogic.ul4.{tag}" for _, _, tag, _ in _native.classes() if tag)

_TEMPLATE_DUMP = re.compile(r"\s*O\s+S'de\.livinglogic\.ul4\.template'")

# Where a template has these among its fields.
_VERSION, _NAME, _NAMESPACE, _WHITESPACE, _SIGNATURE = 0, 1, 2, 4, 8


class RawNode:
    """A node as a dump spells it: the name of its class, and a row of values."""

    def __init__(self, ul4onname: str) -> None:
        self.ul4onname = sys.intern(ul4onname)
        self.fields: list[Any] = []
        self.finished: AST | None = None

    def ul4ondump(self, encoder: Encoder) -> None:
        for field in self.fields:
            encoder.dump(field)

    def ul4onload(self, decoder: Decoder) -> None:
        self.fields.extend(decoder.loadcontent())
        if self.ul4onname == Template.ul4onname and len(self.fields) > _SIGNATURE:
            # As in the original, the templates of one dump refer back to these words.
            for at in (_VERSION, _WHITESPACE):
                if isinstance(self.fields[at], str):
                    self.fields[at] = sys.intern(self.fields[at])

    def finish(self) -> AST:
        """The node or the template that this stands for."""
        if self.finished is None:
            self.finished = self._build()
        return self.finished

    def _build(self) -> AST:
        from ._encoder import Encoder

        # Defaults may be any objects, and those stay in Python.
        rows = self._parameters()
        is_plain = _signatures.has_plain_defaults(rows)
        if not is_plain:
            without_defaults = ((name, code, *(None for _ in rest)) for name, code, *rest in rows)
            self.fields[_SIGNATURE] = [part for row in without_defaults for part in row]
        node = wrap_node(_native.Node.load(Encoder().dumps(self)))
        if not is_plain and isinstance(node, Template):
            node.signature = _signatures.from_rows([[_finished(it) for it in row] for row in rows])
        return node

    def _parameters(self) -> list[list[Any]]:
        is_template = self.ul4onname == Template.ul4onname and len(self.fields) > _SIGNATURE
        parts = self.fields[_SIGNATURE] if is_template else None
        return list(_rows(parts)) if isinstance(parts, list) else []


def _finished(value: Any) -> Any:
    return value.finish() if isinstance(value, RawNode) else value


def _rows(parts: list[Any]) -> Iterator[list[Any]]:
    start = 0
    while start + 1 < len(parts):
        end = start + (3 if str(parts[start + 1]).endswith("=") else 2)
        yield parts[start:end]
        start = end


def raw_node_of(node: AST) -> RawNode:
    """The form in which an encoder can write a node, with what Python has changed in it."""
    from ._decoder import RawDecoder

    if isinstance(node, TemplateClosure):
        node = node.template
    raw: RawNode = RawDecoder().loads(node._node.dump())
    if isinstance(node, Template) and not node._is_as_compiled():
        raw.fields[_NAME] = node.name
        raw.fields[_NAMESPACE] = node.namespace
        raw.fields[_WHITESPACE] = sys.intern(node.whitespace)
        if node._signature is not None:
            rows = _signatures.to_rows(node._signature)
            raw.fields[_SIGNATURE] = [part for row in rows for part in row]
    return raw


def load_template(dump: str) -> AST | None:
    """The template in a dump, if the runtime can read that by itself, which is far quicker."""
    if not _TEMPLATE_DUMP.match(dump):
        return None
    try:
        return wrap_node(_native.Node.load(dump))
    except (TypeError, ValueError):
        # It may hold registered classes. If it is broken, the decoder will say so.
        return None
