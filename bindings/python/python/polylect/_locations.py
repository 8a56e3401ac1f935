"""The exceptions of `ul4c`: Python's own, with the places in the templates as their causes."""

from __future__ import annotations

import builtins
import json
from collections.abc import Sequence
from typing import Any

from . import _native
from ._attributes import context_of
from ._diagnostics import Diagnostic, Report, add_note, read_report
from ._templates import Template
from ._tree import wrap_node

# An exception that is raised again and again gets no more causes than this.
_LONGEST_CHAIN = 200


class BlockError(Exception):
    """Tags are not nested properly."""

    @property
    def message(self) -> str:
        return str(self)


class Tag:
    """The place of a mistake in a template that did not compile. It reads like a node."""

    ul4_attrs = frozenset(
        {"template", "fullsource", "pos", "startpos", "source", "startsource"}
        | {"startline", "startcol", "sourceprefix", "startsourceprefix"}
        | {"sourcesuffix", "startsourcesuffix"}
    )

    def __init__(self, name: str | None, fullsource: str, start: int, stop: int) -> None:
        self.template = Template(None, name)
        self.fullsource = fullsource
        self.pos = self.startpos = slice(start, stop)
        self.source = self.startsource = fullsource[start:stop]
        self.sourceprefix = self.startsourceprefix = fullsource[:start].rpartition("\n")[2]
        self.sourcesuffix = self.startsourcesuffix = fullsource[stop:].partition("\n")[0]
        self.startline = 1 + fullsource.count("\n", 0, start)
        self.startcol = 1 + len(self.sourceprefix)


class LocationError(Exception):
    """Where in a template the exception arose of which this is a cause. `location` is the node."""

    ul4_attrs = frozenset({"context", "location"})

    def __init__(self, location: Any) -> None:
        super().__init__(location)
        self.location = location

    @property
    def context(self) -> BaseException | None:
        return context_of(self)

    def __str__(self) -> str:
        node = self.location
        name = node.template.fullname
        template = "an unnamed template" if name is None else f"template {name!r}"
        parts = (node.startsourceprefix, node.startsource, node.startsourcesuffix)
        before, code, after = ("".join(" " if c.isspace() else c for c in part) for part in parts)
        return (
            f"in {template}, line {node.startline}, column {node.startcol}\n"
            f"{before}{code}{after}\n{' ' * len(before)}{'~' * max(len(code), 1)}"
        )


def _exception_for(diagnostic: Diagnostic) -> Exception:
    exception: Exception
    if diagnostic.kind == "JSONDecodeError":
        exception = json.JSONDecodeError(diagnostic.message, "", 0)
        exception.args = (diagnostic.message,)
    else:
        # Memory is the only limit that these templates have.
        own = {"BlockError": BlockError, "LimitExceeded": MemoryError}
        cls = own.get(diagnostic.kind) or getattr(builtins, diagnostic.kind, RuntimeError)
        exception = cls(diagnostic.message)
    vars(exception)["diagnostic"] = diagnostic
    for advice in diagnostic.help:
        add_note(exception, f"help: {advice}")
    return exception


def _add_locations(exception: BaseException, locations: Sequence[Any]) -> BaseException:
    last = exception
    for _ in range(_LONGEST_CHAIN):
        if last.__cause__ is None:
            break
        last = last.__cause__
    else:
        return exception
    for location in locations:
        last.__cause__ = LocationError(location)
        last = last.__cause__
    return exception


def template_error(
    report: Report, original: BaseException | None, nodes: Sequence[_native.Node]
) -> BaseException:
    """The exception for a render that has failed at these nodes, innermost first."""
    exception = _exception_for(read_report(report)) if original is None else original
    return _add_locations(exception, [wrap_node(node) for node in nodes])


def compile_error(report: Report, source: str | None, name: str | None) -> BaseException:
    offsets = report[2]
    tags = [] if source is None or offsets is None else [Tag(name, source, *offsets)]
    return _add_locations(_exception_for(read_report(report)), tags)
