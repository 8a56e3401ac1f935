"""Asks the runtime, so that Python code need not repeat what a builtin of UL4 does."""

import functools
from typing import Any

from . import _native


@functools.cache
def _compile(expression: str) -> _native.Node:
    return _native.Node.compile(f"<?return {expression}?>", None, None, "keep", None)


def evaluate(expression: str, /, **variables: Any) -> Any:
    """The value of a UL4 expression. It stays compiled, so its text must be a constant."""
    try:
        return _compile(expression).run((), variables, None, None, "")
    except Exception as error:
        # The places in this expression would only confuse.
        raise error from None
