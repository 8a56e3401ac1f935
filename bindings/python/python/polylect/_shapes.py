"""Python's annotations as the types that every dialect understands."""

import inspect
import types
import typing
from collections import abc
from dataclasses import dataclass
from typing import Any, TypeAlias

# A type in the runtime's notation, such as "list[int]".
Shape: TypeAlias = str

ANY: Shape = "any"

_SCALARS: dict[type, Shape] = {
    type(None): "none",
    bool: "bool",
    int: "int",
    float: "float",
    str: "str",
}


def shape_of(annotation: Any) -> Shape:
    """The shape for an annotation. What has none is not checked, and is not copied."""
    annotation = type(None) if annotation is None else annotation
    origin = typing.get_origin(annotation) or annotation
    parts = typing.get_args(annotation)
    if origin is typing.Annotated:
        return shape_of(parts[0])
    if origin is typing.Literal:
        kinds = {type(value) for value in parts}
        return shape_of(kinds.pop()) if len(kinds) == 1 else ANY
    if origin is typing.Union or origin is types.UnionType:
        others = [part for part in parts if part is not type(None)]
        inner = shape_of(others[0]) if len(others) == 1 else ANY
        # After a function, "or none" would belong to its result.
        return ANY if inner == ANY or inner.startswith("function") else f"{inner} or none"
    if origin in (list, abc.Sequence) or (origin is tuple and parts[1:] == (...,)):
        return f"list[{shape_of(parts[0]) if parts else ANY}]"
    if origin in (dict, abc.Mapping):
        return f"dict[{', '.join(map(shape_of, parts or (Any, Any)))}]"
    if origin is tuple and parts:
        return f"tuple[{', '.join(map(shape_of, parts))}]"
    if origin is abc.Callable and parts and isinstance(parts[0], list):
        return "function" + _notation({f"arg{at}": it for at, it in enumerate(parts[0])}, parts[1])
    return _SCALARS.get(origin, ANY) if isinstance(origin, type) else ANY


def _notation(params: dict[str, Any], result: Any) -> str:
    shown = ", ".join(f"{name}: {shape_of(annotation)}" for name, annotation in params.items())
    return f"({shown}) -> {shape_of(result)}"


def shape_of_value(value: object) -> Shape:
    return ANY if value is None else _SCALARS.get(type(value), ANY)


@dataclass(frozen=True)
class FunctionShape:
    signature: str
    required: int
    # How many of the parameters can be given by position.
    by_position: int


def _resolved(annotation: Any, function: Any) -> Any:
    """An annotation that is a string as what it names, if that can be found."""
    holder = types.SimpleNamespace(__annotations__={"it": annotation})
    module = inspect.getmodule(function)
    names = getattr(inspect.unwrap(function), "__globals__", vars(module) if module else {})
    try:
        return typing.get_type_hints(holder, names)["it"]
    except (NameError, SyntaxError, TypeError):
        return Any


def shape_of_function(function: abc.Callable[..., Any]) -> FunctionShape | None:
    """The parameters and the result of a function, unless it takes any number of arguments."""
    try:
        signature = inspect.signature(function)
    except (NameError, ValueError):
        return None
    params = list(signature.parameters.values())
    if any(param.kind in (param.VAR_POSITIONAL, param.VAR_KEYWORD) for param in params):
        return None
    required = [at + 1 for at, param in enumerate(params) if param.default is param.empty]
    annotations = {param.name: _resolved(param.annotation, function) for param in params}
    return FunctionShape(
        _notation(annotations, _resolved(signature.return_annotation, function)),
        max(required, default=0),
        sum(param.kind is not param.KEYWORD_ONLY for param in params),
    )
