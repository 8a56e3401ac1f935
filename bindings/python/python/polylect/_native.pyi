from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Self, TypeAlias, final

from ._engine import Limits
from ._programs import Choices
from ._protocol import Stream
from ._shapes import Shape

# A diagnostic as JSON, drawn, and the offsets of its place.
_Report: TypeAlias = tuple[str, str, tuple[int, int] | None]
# `True` to get the output in place of the result, `None` to drop it, or a stream.
_Output: TypeAlias = bool | Stream | None
_Globals: TypeAlias = dict[str, Any] | None
_Parameters: TypeAlias = tuple[tuple[Any, ...], ...] | None

__all__ = [
    "VERSION",
    "Engine",
    "Handle",
    "Library",
    "Node",
    "Panic",
    "Program",
    "TemplateBase",
    "Templates",
    "classes",
    "collect",
    "forget_machines",
]

VERSION: str

class Panic(BaseException):
    """A fault in Polylect itself."""

@final
class Node:
    @staticmethod
    def compile(
        source: str, name: str | None, namespace: str | None, whitespace: str, signature: str | None
    ) -> Node: ...
    @staticmethod
    def load(dump: str) -> Node: ...
    def dump(self) -> str: ...
    def run(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: _Output,
        globals: _Globals,
        indent: str,
    ) -> Any: ...
    def attribute(self, name: str) -> tuple[Any, ...]: ...
    def attribute_names(self) -> list[str]: ...
    def header(self) -> tuple[str | None, str | None, str, bool] | None: ...
    def parameters(self) -> _Parameters: ...
    def text(self) -> str: ...
    @property
    def class_name(self) -> str: ...
    @property
    def identity(self) -> tuple[int, int]: ...

class TemplateBase:
    def __new__(cls, *_args: Any, **_kwargs: Any) -> Self: ...
    def renders(self, /, *args: Any, **kwargs: Any) -> str: ...

@final
class Handle:
    @property
    def owner(self) -> object: ...
    @property
    def type_name(self) -> str: ...
    @property
    def is_iterable(self) -> bool: ...
    def call(self, args: tuple[Any, ...], kwargs: dict[str, Any], output: _Output) -> Any: ...
    def render(
        self,
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
        output: _Output,
        globals: _Globals,
        indent: str,
    ) -> Any: ...
    def attribute(self, name: str) -> tuple[Any, ...]: ...
    def next(self, position: int, output: _Output) -> tuple[Any, int] | None: ...
    def parameters(self) -> _Parameters: ...

@final
class Engine:
    def __new__(
        cls,
        allow: Sequence[str],
        modules: Sequence[str] | None,
        imports: str | PathLike[str] | None,
    ) -> Engine: ...
    def with_limits(self, given: Limits) -> Engine: ...
    def with_function(
        self,
        name: str,
        signature: str,
        required: int,
        by_position: int,
        holder: object,
    ) -> Engine: ...
    def with_value(self, name: str, shape: Shape, holder: object) -> Engine: ...
    def with_library(self, name: str, library: Library) -> Engine: ...
    def program(self, name: str, text: str, choices: Choices, is_expression: bool) -> Program: ...
    def library(self, name: str, text: str, choices: Choices) -> Library: ...
    def templates(
        self, origin: str | PathLike[str] | Mapping[str, str], choices: Choices
    ) -> Templates: ...

@final
class Program:
    def run(
        self,
        owner: object,
        variables: dict[str, Any],
        output: _Output,
        input: str | None,
        arguments: Sequence[str],
    ) -> tuple[Any, tuple[int, int, int]]: ...
    def warnings(self) -> list[_Report]: ...

@final
class Library:
    def load(self, owner: object, output: _Output) -> dict[str, Any]: ...
    def functions(self) -> list[tuple[str, str]]: ...
    def warnings(self) -> list[_Report]: ...

@final
class Templates:
    def get(self, name: str) -> Program: ...
    def names(self) -> list[str]: ...
    def reload(self) -> bool: ...
    def warnings(self) -> list[_Report]: ...

def classes() -> list[list[str]]: ...
def collect() -> None: ...
def forget_machines() -> None: ...
