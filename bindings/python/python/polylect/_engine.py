"""What scripts are compiled with, and what they are allowed."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack

from ._programs import Choices, Library, Program, Templates
from ._setup import Offer, Setup
from ._shapes import shape_of, shape_of_value

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Path: TypeAlias = str | os.PathLike[str]
_Settings: TypeAlias = Mapping[str, str | bool]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The bounds of one run, or of one call into a script. `None` is no bound."""

    fuel: int | None = 1_000_000_000
    memory: int | None = 256 << 20
    output: int | None = 256 << 20
    depth: int | None = None
    seconds: float | None = None

    def __post_init__(self) -> None:
        for name, bound in vars(self).items():
            if bound is not None and bound < 0:
                raise ValueError(f"the limit {name!r} cannot be negative")


class Options(TypedDict, total=False):
    """How to compile one source."""

    #: "ul4", "lily", "pyth" or "wmls". By default, the name's extension tells.
    dialect: str
    #: An earlier edition of the language, by its year.
    edition: str
    #: A dialect's own switches, such as UL4's "whitespace".
    settings: _Settings
    #: The types of the variables that each run will get, for Lily.
    variables: Mapping[str, Any]


class Engine:
    """Compiles scripts in any dialect, and holds what they may use.

    A program keeps the engine as it was when the program was compiled, so add functions first.

    `strict` and `autoescape` are UL4's settings of those names. `allow` has the parts of the
    outside world that scripts may use. `modules` narrows the shared library, and `imports` is a
    folder whose files scripts may import.
    """

    def __init__(
        self,
        *,
        limits: Limits | None = None,
        strict: bool = False,
        autoescape: bool = False,
        allow: Iterable[Literal["clock", "environment", "files", "processes"]] = ("clock",),
        modules: Iterable[str] | None = None,
        imports: _Path | None = None,
    ) -> None:
        self.strict = strict
        self.autoescape = autoescape
        access = list(allow), None if modules is None else list(modules), imports
        self._setup = Setup(access, limits or Limits())

    @property
    def limits(self) -> Limits:
        return self._setup.limits

    @limits.setter
    def limits(self, limits: Limits) -> None:
        self._setup = self._setup.with_limits(limits)

    def add_function(self, function: _Function, /, name: str | None = None) -> _Function:
        """Offers a function, under its own name by default. It works as a decorator too.

        Its annotations are its types: Lily checks a call while compiling, the others as it runs.
        """
        if not callable(function):
            raise TypeError("add_function() takes the function first, and then any name for it")
        if inspect.iscoroutinefunction(function):
            raise TypeError("a script cannot await, so it cannot call an async function")
        self._offer(Offer("function", name or getattr(function, "__name__", ""), function))
        return function

    def add_value(self, name: str, value: object, type: Any = None) -> None:
        """Offers a value. Lily needs the `type` of any but a bool, an int, a float or a str."""
        shape = shape_of_value(value) if type is None else shape_of(type)
        self._offer(Offer("value", name, value, shape))

    def add_library(self, name: str, library: Library) -> None:
        """Offers a script's functions, as a module, to scripts of any dialect."""
        self._offer(Offer("library", name, library))

    def _offer(self, offer: Offer) -> None:
        if not offer.name.isidentifier():
            raise ValueError(f"scripts cannot spell {offer.name!r}: give it another name")
        self._setup = self._setup.with_offer(offer)

    def compile(self, name: str, text: str, /, **options: Unpack[Options]) -> Program:
        """Compiles a template or a script."""
        return Program(self._setup, name, text, self._choices(options), False)

    def compile_file(self, path: _Path, /, **options: Unpack[Options]) -> Program:
        """Compiles a file in UTF-8. Its line ends stay as they are."""
        try:
            text = Path(path).read_bytes().decode("utf-8-sig")
        except UnicodeDecodeError as error:
            error.add_note(f"{os.fspath(path)} is not UTF-8 text: save it as UTF-8")
            raise
        return self.compile(os.fspath(path), text, **options)

    def compile_expression(self, name: str, text: str, /, **options: Unpack[Options]) -> Program:
        """Compiles one expression, for `Program.eval`."""
        return Program(self._setup, name, text, self._choices(options), True)

    def compile_library(self, name: str, text: str, /, **options: Unpack[Options]) -> Library:
        """Compiles a script whose functions are to be called."""
        return Library(self._setup, name, text, self._choices(options))

    def templates(
        self, origin: _Path | Mapping[str, str], /, **options: Unpack[Options]
    ) -> Templates:
        """Compiles UL4 templates that see each other: those in a folder, or sources by name."""
        origin = dict(origin) if isinstance(origin, Mapping) else os.fspath(origin)
        return Templates(self._setup, origin, self._choices(options))

    def _choices(self, options: Options) -> Choices:
        if unknown := options.keys() - Options.__annotations__.keys():
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"there is no option {min(unknown)!r}, only {known}")
        switches = {"strict": self.strict, "autoescape": self.autoescape}
        settings = {name: is_on for name, is_on in switches.items() if is_on}
        return Choices(
            options.get("dialect"),
            options.get("edition"),
            {
                name: str(value).lower() if isinstance(value, bool) else value
                for name, value in {**settings, **options.get("settings", {})}.items()
            },
            {name: shape_of(kind) for name, kind in options.get("variables", {}).items()},
        )
