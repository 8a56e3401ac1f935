"""The signatures of templates, as `inspect` has them and as the runtime and dumps spell them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from inspect import Parameter, Signature
from typing import Any, TypeAlias

Arguments: TypeAlias = tuple[tuple[Any, ...], dict[str, Any]]
Binder: TypeAlias = Callable[[tuple[Any, ...], dict[str, Any] | None], Arguments]

_KINDS = {
    "p": Parameter.POSITIONAL_ONLY,
    "pk": Parameter.POSITIONAL_OR_KEYWORD,
    "*": Parameter.VAR_POSITIONAL,
    "k": Parameter.KEYWORD_ONLY,
    "**": Parameter.VAR_KEYWORD,
}
_CODES = {kind: code for code, kind in _KINDS.items()}


def from_rows(rows: Iterable[Sequence[Any]]) -> Signature:
    """From a row for each parameter: its name, its code, and after a code with `=` its default."""
    return Signature(
        [
            Parameter(name, _KINDS[code.rstrip("=")], default=next(iter(rest), Parameter.empty))
            for name, code, *rest in rows
        ]
    )


def to_rows(signature: Signature) -> Iterator[tuple[Any, ...]]:
    for name, parameter in signature.parameters.items():
        code = _CODES[parameter.kind]
        has_default = parameter.default is not Parameter.empty
        yield (name, f"{code}=", parameter.default) if has_default else (name, code)


def has_plain_defaults(rows: Iterable[Sequence[Any]]) -> bool:
    """Whether nobody could tell the defaults from copies that are made for each render."""
    plain = (type(None), bool, int, float, str)
    return all(type(default) in plain for row in rows for default in row[2:])


def binder(signature: Signature, is_compiled_in: bool) -> Binder:
    """What checks a call's arguments and fills in the defaults.

    A template that was compiled without a signature then gets each parameter as a variable.
    """

    def bind(args: tuple[Any, ...], kwargs: dict[str, Any] | None) -> Arguments:
        bound = signature.bind(*args, **(kwargs or {}))
        bound.apply_defaults()
        return (bound.args, bound.kwargs) if is_compiled_in else ((), dict(bound.arguments))

    return bind
