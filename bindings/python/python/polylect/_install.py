"""Puts our modules in the place of ll-xist's."""

import importlib
import sys
import types
import warnings

from . import color, ul4c, ul4on


def install() -> None:
    """Makes `ll.ul4c`, `ll.ul4on` and `ll.color` ours, for libraries that import them.

    Call it before those libraries are imported. It works without ll-xist too.
    """
    modules = {"ul4c": ul4c, "ul4on": ul4on, "color": color}
    replaced = [
        name for name, own in modules.items() if sys.modules.get(f"ll.{name}", own) is not own
    ]
    sys.modules.update({f"ll.{name}": own for name, own in modules.items()})
    try:
        package = importlib.import_module("ll")
    except ModuleNotFoundError as error:
        if error.name != "ll":
            raise
        package = sys.modules["ll"] = types.ModuleType("ll")
        package.__path__ = []
    vars(package).update(modules)
    if replaced:
        warnings.warn(
            f"ll.{replaced[0]} was imported before polylect.install(), "
            "and whatever has imported it goes on using the original",
            RuntimeWarning,
            stacklevel=2,
        )
