//! What went wrong, as data. Drawing it is a separate step.

mod draw;
mod excerpt;
mod json;
mod suggestion;
#[cfg(test)]
mod tests;
mod traceback;
mod warning;

use std::borrow::Cow;
use std::fmt;
use std::ops::{Deref, DerefMut};

use crate::budget::Limit;
use crate::error::Origin;
use crate::source::Place;

pub use suggestion::Suggestion;

/// When an error was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Before the program started.
    Compile,
    /// While it ran.
    Run,
}

/// How much a diagnostic matters. Only an error stops anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program cannot be compiled, or cannot go on.
    #[default]
    Error,
    /// The program works, but probably not as its author meant.
    Warning,
    /// Nothing is wrong, but something was decided for the user.
    Note,
}

impl Severity {
    /// `error`, `warning` or `note`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

/// A marked place, with a few words about it (which may be empty).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// Where to point.
    pub place: Place,
    /// What to say there.
    pub text: String,
}

/// One call that was under way when an error arose.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The name of the running function.
    pub function: String,
    /// How far it had come.
    pub place: Place,
    /// The native that it was calling there, if it named one directly.
    pub native: Option<&'static str>,
}

/// The parts of a [`Diagnostic`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Details {
    /// Whether it is an error, or only a warning or note.
    pub severity: Severity,
    /// When the error was found.
    pub phase: Phase,
    /// The language's own name for the error, such as `TypeError`.
    pub kind: Cow<'static, str>,
    /// What is wrong, in one sentence.
    pub message: String,
    /// Where it is wrong.
    pub primary: Option<Label>,
    /// Other places that explain it.
    pub secondary: Vec<Label>,
    /// What to try.
    pub help: Vec<String>,
    /// What a tool can try for the user.
    pub suggestions: Vec<Suggestion>,
    /// The calls under way, innermost first.
    pub traceback: Vec<Call>,
    /// Whether the source ended too early, so that a prompt should ask for another line.
    pub is_unfinished: bool,
    pub(crate) origin: Origin,
}

/// An error in a program, or a warning. It is one pointer wide, and dereferences to its [`Details`].
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

impl Diagnostic {
    /// An error with no place yet.
    pub fn new(
        phase: Phase,
        kind: impl Into<Cow<'static, str>>,
        message: impl Into<String>,
    ) -> Self {
        Diagnostic(Box::new(Details {
            severity: Severity::Error,
            phase,
            kind: kind.into(),
            message: message.into(),
            primary: None,
            secondary: Vec::new(),
            help: Vec::new(),
            suggestions: Vec::new(),
            traceback: Vec::new(),
            is_unfinished: false,
            origin: Origin::default(),
        }))
    }

    /// An error found while compiling.
    pub fn compile(kind: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        Diagnostic::new(Phase::Compile, kind, message)
    }

    /// A warning. `kind` names it for programs, as in `UnknownTag`; people see only the message.
    pub fn warning(kind: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        let mut warning = Diagnostic::compile(kind, message);
        warning.severity = Severity::Warning;
        warning
    }

    /// A note, which is reported like a [warning](Diagnostic::warning).
    pub fn note(kind: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        let mut note = Diagnostic::compile(kind, message);
        note.severity = Severity::Note;
        note
    }

    /// Sets where the error is. Its start gives the reported line and column.
    pub fn primary(mut self, place: Place, text: impl Into<String>) -> Self {
        self.0.primary = Some(Label { place, text: text.into() });
        self
    }

    /// Marks another place that explains the error.
    pub fn secondary(mut self, place: Place, text: impl Into<String>) -> Self {
        self.0.secondary.push(Label { place, text: text.into() });
        self
    }

    /// Adds something to try.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Says whether more text at the end of the source could mend the error.
    pub fn unfinished(mut self, is_unfinished: bool) -> Self {
        self.0.is_unfinished = is_unfinished;
        self
    }

    /// The bound that the run has reached, if that is what went wrong.
    pub fn limit(&self) -> Option<Limit> {
        self.origin.limit
    }

    /// Where the error is, if that is known.
    pub fn place(&self) -> Option<&Place> {
        self.0.primary.as_ref().map(|label| &label.place)
    }

    /// The word before the message, for a person.
    fn title(&self) -> &str {
        match self.severity {
            Severity::Error => &self.kind,
            lesser => lesser.name(),
        }
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}: {}", self.title(), self.message)
    }
}

impl std::error::Error for Diagnostic {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.origin.source()
    }
}

/// One or more errors, in source order. It dereferences to a slice that is never empty.
#[derive(Clone, Debug)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// `Ok` if `found` is empty, and otherwise all of it.
    pub fn check(found: Vec<Diagnostic>) -> Result<(), Diagnostics> {
        if found.is_empty() { Ok(()) } else { Err(Diagnostics(found)) }
    }

    /// The error that stops a run.
    pub fn into_first(mut self) -> Diagnostic {
        self.0.swap_remove(0)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(only: Diagnostic) -> Diagnostics {
        Diagnostics(vec![only])
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl DerefMut for Diagnostics {
    fn deref_mut(&mut self) -> &mut [Diagnostic] {
        &mut self.0
    }
}

/// One error on each line.
impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Diagnostics {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self[0].origin.source()
    }
}
