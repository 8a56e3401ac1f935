"""What a function that is marked with `withcontext` gets to know about the render that calls it."""

from __future__ import annotations

import contextlib
from collections import ChainMap
from collections.abc import Iterator
from typing import Any, ClassVar

from ._expressions import evaluate
from ._protocol import Stream, Undefined


class NullStream:
    """Drops what is written to it."""

    def write(self, text: str, /) -> None:
        pass

    def flush(self) -> None:
        pass


class _Builtins(dict[str, Any]):
    """The builtins that are written in Python. It finds the others when they are asked for."""

    def __missing__(self, name: str) -> Any:
        from ._templates import Template

        found = Template(f"<?return {name}?>")() if name.isidentifier() else Undefined()
        if evaluate("isundefined(found)", found=found):
            raise KeyError(name)
        return found


class Context:
    """The output, the indentation and the variables of a render.

    `vars` has the variables that the render was started with, then the globals. Those that a
    template has assigned are not among them.
    """

    builtins: ClassVar[dict[str, Any]] = _Builtins()

    def __init__(self, globals: dict[str, Any] | None = None, stream: Stream | None = None) -> None:
        self.globals = {} if globals is None else globals
        self.stream = NullStream() if stream is None else stream
        self.vars: ChainMap[str, Any] = ChainMap({}, self.globals, self.builtins)
        self.indents: list[str] = []

    @classmethod
    def add_builtins(cls) -> None:
        """Does nothing, since `builtins` needs no setting up."""

    def write(self, string: str) -> None:
        self.stream.write(string)

    @contextlib.contextmanager
    def replacestream(self, stream: Stream) -> Iterator[None]:
        """Sends what is written inside the `with` block to another stream."""
        with contextlib.ExitStack() as stack:
            stack.callback(setattr, self, "stream", self.stream)
            self.stream = stream
            yield


def make_context(variables: dict[str, Any], owner: object, stream: Stream, indent: str) -> Context:
    """The context of the render under way. Only in `ul4c` is its owner a dict of globals."""
    context = Context(owner if isinstance(owner, dict) else None, stream)
    context.vars.maps[0] = variables
    context.indents.extend([indent] if indent else [])
    return context
