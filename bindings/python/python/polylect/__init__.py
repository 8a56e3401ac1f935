"""UL4, Lily, Pyth and WMLScript on one runtime.

`ul4c`, `ul4on` and `color` take the place of ll-xist's modules. `Engine` runs every dialect,
within limits.
"""

import os

from . import _native, color, ul4c, ul4on
from ._diagnostics import (
    Call,
    CompileError,
    Diagnostic,
    Error,
    Label,
    LimitExceeded,
    RunError,
    ScriptWarning,
    UsageError,
)
from ._engine import Engine, Limits
from ._handles import ScriptValue
from ._install import install
from ._monthdelta import monthdelta
from ._native import Panic
from ._programs import Library, Program, Script, Templates, Usage
from ._protocol import Safe

__version__ = _native.VERSION

__all__ = [
    "Call",
    "CompileError",
    "Diagnostic",
    "Engine",
    "Error",
    "Label",
    "Library",
    "LimitExceeded",
    "Limits",
    "Panic",
    "Program",
    "RunError",
    "Safe",
    "Script",
    "ScriptValue",
    "ScriptWarning",
    "Templates",
    "Usage",
    "UsageError",
    "color",
    "install",
    "monthdelta",
    "ul4c",
    "ul4on",
]

# Tracebacks and pickles name a class by its public path.
for _name in __all__:
    if isinstance(_member := globals()[_name], type):
        _member.__module__ = __name__

if hasattr(os, "register_at_fork"):
    # Or all children would draw the same random numbers.
    os.register_at_fork(after_in_child=_native.forget_machines)
