"""What an engine compiles. All but a loaded script can be shared between threads, and pickled."""

from __future__ import annotations

import sys
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._diagnostics import Diagnostic, read_report
from ._protocol import Stream, flush
from ._setup import Setup
from ._shapes import Shape

_Variables = Mapping[str, Any] | None


@dataclass(frozen=True)
class Choices:
    """How to compile, as the native module takes it."""

    dialect: str | None
    edition: str | None
    settings: dict[str, str]
    variables: dict[str, Shape]


@dataclass(frozen=True)
class Usage:
    """What a run has used: steps, the most bytes that were live, and bytes written."""

    fuel: int
    memory: int
    output: int


class Program:
    """A compiled template, script or expression. Each run starts afresh."""

    def __init__(
        self, setup: Setup, name: str, text: str, choices: Choices, is_expression: bool
    ) -> None:
        self._setup = setup
        self._native = setup.native.program(name, text, choices, is_expression)
        self._recipe: tuple[Any, ...] = Program, (setup, name, text, choices, is_expression)
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def __repr__(self) -> str:
        return f"<polylect.Program {self.name!r}>"

    @property
    def warnings(self) -> list[Diagnostic]:
        """What the compiler found doubtful."""
        return [read_report(report) for report in self._native.warnings()]

    def render(self, variables: _Variables = None, /, **more: Any) -> str:
        """Runs it, and gives what it wrote."""
        merged = {**variables, **more} if variables else more
        text: str = self._native.run(self._setup, merged, True, None, ())[0]
        return text

    def eval(self, variables: _Variables = None, /, **more: Any) -> Any:
        """Runs it, and gives the value of an expression, or what a template returns."""
        merged = {**variables, **more} if variables else more
        return self._native.run(self._setup, merged, None, None, ())[0]

    def run(
        self,
        variables: _Variables = None,
        /,
        *,
        output: Stream | None = None,
        input: str | None = None,
        arguments: Sequence[str] = (),
    ) -> Usage:
        """Runs it with an input and a command line. It writes to `sys.stdout` by default."""
        stream = sys.stdout if output is None else output
        words = [self.name, *arguments]
        _, usage = self._native.run(self._setup, dict(variables or {}), stream, input, words)
        flush(stream)
        return Usage(*usage)


@dataclass(frozen=True)
class _Owner:
    """What the functions of a loaded script keep alive, and where they write."""

    setup: Setup
    output: Stream | None


class Library:
    """A compiled script that offers functions."""

    def __init__(self, setup: Setup, name: str, text: str, choices: Choices) -> None:
        self._setup = setup
        self._native: _native.Library = setup.native.library(name, text, choices)
        self._recipe = Library, (setup, name, text, choices)
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def __repr__(self) -> str:
        return f"<polylect.Library {self.name!r}>"

    @property
    def functions(self) -> dict[str, str]:
        """The signature of each function, by name."""
        return dict(self._native.functions())

    @property
    def warnings(self) -> list[Diagnostic]:
        """What the compiler found doubtful."""
        return [read_report(report) for report in self._native.warnings()]

    def load(self, output: Stream | None = None) -> Script:
        """Runs its top level. What the script writes, now and later, goes to `output` if given."""
        return Script(self.name, self._native.load(_Owner(self._setup, output), output))


class Script:
    """A loaded library, whose functions are its attributes. Its globals last from call to call.

    Only the thread that has loaded it can call it.
    """

    def __init__(self, name: str, functions: dict[str, Any]) -> None:
        self._name = name
        self._functions = functions

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name not in self._functions:
            file = vars(self).get("_name")
            raise AttributeError(f"{file} offers no function {name!r}", name=name, obj=self)
        return self._functions[name]

    def __dir__(self) -> list[str]:
        return ["call", *self._functions]

    def __repr__(self) -> str:
        return f"<polylect.Script {self._name!r}>"

    def call(self, name: str, /, *args: Any, **kwargs: Any) -> Any:
        """Calls a function by its name."""
        return self.__getattr__(name)(*args, **kwargs)


class Templates:
    """UL4 templates that see each other by name. `mail/footer.ul4` is `mail.footer`."""

    def __init__(self, setup: Setup, origin: str | dict[str, str], choices: Choices) -> None:
        self._setup = setup
        self._native = setup.native.templates(origin, choices)
        self._recipe = Templates, (setup, origin, choices)
        self._reloading = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    @property
    def names(self) -> list[str]:
        return self._native.names()

    @property
    def warnings(self) -> list[Diagnostic]:
        """The likely mistakes in all of them, if they are strict."""
        return [read_report(report) for report in self._native.warnings()]

    def get(self, name: str) -> Program:
        """One template, which sees the others as they are now."""
        program = object.__new__(Program)
        program._setup = self._setup
        program._native = self._native.get(name)
        program._recipe = self.get, (name,)
        program.name = name
        return program

    def render(self, name: str, variables: _Variables = None, /, **more: Any) -> str:
        return self.get(name).render(variables, **more)

    def reload(self) -> bool:
        """Compiles the files that have changed, and tells whether there were any."""
        # The native lock would wait without giving up the GIL.
        with self._reloading:
            return self._native.reload()
