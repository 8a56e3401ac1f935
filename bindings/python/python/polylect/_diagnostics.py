"""What went wrong in a script, as data and as the engine's exceptions."""

from __future__ import annotations

import json
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

# A diagnostic as JSON, drawn, and the offsets of its place.
Report: TypeAlias = tuple[str, str, tuple[int, int] | None]


@dataclass(frozen=True)
class Label:
    """A marked place in a source. Lines and columns count from 1."""

    text: str
    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Call:
    """A call that was under way, and how far it had come."""

    function: str
    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning. `str()` gives it on one line."""

    severity: str
    phase: str
    kind: str
    message: str
    file: str | None
    line: int | None
    column: int | None
    help: tuple[str, ...]
    labels: tuple[Label, ...]
    traceback: tuple[Call, ...]
    _json: str = field(repr=False)
    _drawn: str = field(repr=False)

    def draw(self) -> str:
        """With the marked source, the help and the traceback."""
        return self._drawn

    def to_json(self) -> str:
        """As the commands write it with `--error-format json`."""
        return self._json

    def __str__(self) -> str:
        place = "" if self.file is None else f"{self.file}:{self.line}:{self.column}: "
        return f"{place}{self.kind}: {self.message}"


def read_report(report: Report) -> Diagnostic:
    text, drawn, _ = report
    data = json.loads(text)

    def place(entry: dict[str, Any]) -> tuple[Any, Any, Any]:
        return entry["file"], entry["line"], entry["column"]

    return Diagnostic(
        data.get("severity", "error"),
        data["phase"],
        data["kind"],
        data["message"],
        *place(data),
        tuple(data["help"]),
        tuple(Label(label["text"], *place(label)) for label in data["labels"]),
        tuple(Call(call["function"], *place(call)) for call in data["traceback"] if "file" in call),
        text,
        drawn.rstrip(),
    )


class Error(Exception):
    """A script did not compile, or did not finish. `str()` gives one line."""

    def __init__(self, diagnostics: Sequence[Diagnostic], limit: str | None = None) -> None:
        super().__init__(diagnostics, limit)
        self.diagnostics = tuple(diagnostics)
        self.diagnostic = self.diagnostics[0]
        #: "fuel", "memory", "output", "time" or "depth", if one of them was reached.
        self.limit = limit

    def draw(self) -> str:
        """Each diagnostic with its marked source, its help and its traceback."""
        return "\n\n".join(diagnostic.draw() for diagnostic in self.diagnostics)

    def __str__(self) -> str:
        return str(self.diagnostic)


class CompileError(Error):
    """The source has mistakes. `diagnostics` has all that were found."""


class RunError(Error):
    """The script failed as it ran."""


class LimitExceeded(RunError):
    """The script needs more than its limits allow. `limit` says of what."""


class UsageError(Error):
    """The engine was asked for what it does not have, such as a dialect or a template."""


class ScriptWarning(UserWarning):
    """A likely mistake that a strict template has shown as it ran."""


def add_note(exception: BaseException, note: str) -> None:
    """Adds a note once, however often one exception is raised."""
    if note not in getattr(exception, "__notes__", ()):
        exception.add_note(note)


def engine_error(
    reports: Sequence[Report], original: BaseException | None, limit: str | None
) -> BaseException:
    """The exception for an engine's error. That of a Python function stays what it is."""
    diagnostics = [read_report(report) for report in reports]
    first = diagnostics[0]
    if original is not None:
        calls = [f"  in {it.function} at {it.file}:{it.line}:{it.column}" for it in first.traceback]
        if calls:
            add_note(original, "\n".join(["Raised for a script:", *calls]))
        return original
    cls: type[Error]
    if limit is not None:
        cls = LimitExceeded
    elif first.kind == "UsageError" and first.file is None:
        cls = UsageError
    else:
        cls = CompileError if first.phase == "compile" else RunError
    error = cls(diagnostics, limit)
    # A traceback shows the notes.
    if first.file is not None or first.help:
        error.add_note(error.draw())
    return error


def warn(report: Report) -> None:
    warning = read_report(report)
    place = (warning.file or "", warning.line or 0)
    warnings.warn_explicit(warning.message, ScriptWarning, *place)
