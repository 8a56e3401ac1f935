"""What a Python class uses to present itself to templates, and the values that only they make."""

from __future__ import annotations

import builtins
import inspect
from collections.abc import Callable
from typing import Any, NoReturn, Protocol, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Stream(Protocol):
    """Where output goes."""

    def write(self, text: str, /) -> object: ...


def flush(stream: Stream) -> None:
    if (method := getattr(stream, "flush", None)) is not None:
        method()


def withcontext(function: _Function) -> _Function:
    """Makes templates pass their `Context` as the first argument."""
    function.ul4_context = True  # type: ignore[attr-defined]
    return function


def is_original(cls: builtins.type, module: str, name: str) -> bool:
    """Whether `cls` is or extends a class of ll-xist's, which need not be installed."""
    return any(base.__name__ == name and base.__module__ == module for base in cls.__mro__)


class Safe(str):
    """Markup that templates write as it is, where they would escape a string."""

    __slots__ = ()


class Type:
    """What `type(obj)` gives in a template, for a class that has this as its `ul4_type`.

    The name and the description default to those of the class.
    """

    ul4_attrs = frozenset({"__module__", "__name__", "__doc__"})

    def __init__(
        self,
        module: str | None = None,
        name: str | None = None,
        doc: str | None = None,
        type: builtins.type | None = None,
    ) -> None:
        self.type: Any = type
        self.__module__ = module  # type: ignore[assignment]
        self.__name__ = name
        self.__doc__ = None if doc is None else inspect.cleandoc(doc)

    def __set_name__(self, owner: builtins.type, name: str) -> None:
        self.type = owner
        self.__name__ = self.__name__ or owner.__name__
        if self.__doc__ is None and owner.__doc__ is not None:
            self.__doc__ = inspect.cleandoc(owner.__doc__).partition("\n\n")[0]

    def __repr__(self) -> str:
        return f"<type {'.'.join(filter(None, [self.__module__, self.__name__]))}>"

    def instancecheck(self, obj: object) -> bool:
        """Answers `isinstance` in a template."""
        return isinstance(obj, self.type)


class InstantiableType(Type):
    """A type that templates can call, to make an instance."""

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self.type(*args, **kwargs)


class Undefined:
    """What a template gets for something missing. It is false, and every other use fails."""

    ul4_type = Type(None, "undefined")

    def __bool__(self) -> bool:
        return False

    def __iter__(self) -> NoReturn:
        raise TypeError(f"{self!r} cannot be looped over")

    def __call__(self, /, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError(f"{self!r} cannot be called")

    def __getitem__(self, key: object) -> NoReturn:
        raise TypeError(f"{self!r} has no item {key!r}")


class UndefinedKey(Undefined):
    """`object` has no key or attribute `key`."""

    ul4_type = Type(None, "undefinedkey")

    def __init__(self, object: Any, key: Any) -> None:
        self.object = object
        self.key = key

    def __repr__(self) -> str:
        return f"UndefinedKey({self.key!r})"


class UndefinedVariable(Undefined):
    """There is no variable `name`."""

    ul4_type = Type(None, "undefinedvariable")

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"UndefinedVariable({self.name!r})"
