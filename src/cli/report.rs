//! How a command ends: what it writes about errors and warnings, and its exit status.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use polylect_core::{Diagnostic, Fault, Severity};

use super::Common;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ErrorFormat {
    #[default]
    Human,
    Json,
}

/// The warnings and notes that wait for the command's end, since they follow any errors.
static PENDING: Mutex<Pending> =
    Mutex::new(Pending { shown: Vec::new(), left_out: 0, warnings: 0 });

/// Of more than this many, the rest is only counted.
const MAX_SHOWN: usize = 100;

#[derive(Default)]
struct Pending {
    shown: Vec<Diagnostic>,
    left_out: usize,
    /// How many, shown or not, are more than notes.
    warnings: usize,
}

fn pending() -> MutexGuard<'static, Pending> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Raises a [warning](Diagnostic::warning) or a [note](Diagnostic::note), which the command writes
/// when it [finishes](Common::finish). One that comes again, as in a loop, is written once.
pub(crate) fn warn(warning: Diagnostic) {
    let mut pending = pending();
    if pending.shown.iter().any(|earlier| is_repeat(earlier, &warning)) {
        return;
    }
    pending.warnings += usize::from(warning.severity != Severity::Note);
    if pending.shown.len() < MAX_SHOWN {
        pending.shown.push(warning);
    } else {
        pending.left_out += 1;
    }
}

fn is_repeat(earlier: &Diagnostic, later: &Diagnostic) -> bool {
    let is_same_place = match (earlier.place(), later.place()) {
        (Some(a), Some(b)) => a.span == b.span && a.source.name() == b.source.name(),
        (a, b) => a.is_none() && b.is_none(),
    };
    is_same_place && earlier.message == later.message
}

/// A warning that something would fail says nothing new once it has.
fn forget_warnings_at(error: &Diagnostic) {
    let Some(failed) = error.place() else { return };
    let is_there = |warning: &Diagnostic| {
        warning.place().is_some_and(|place| {
            place.source.is(&failed.source) && place.span.start() == failed.span.start()
        })
    };
    pending().shown.retain(|warning| !(warning.kind == "UnknownMember" && is_there(warning)));
}

impl Common {
    /// Writes one diagnostic to standard error.
    pub fn report(&self, diagnostic: &Diagnostic) {
        let text = match self.error_format {
            ErrorFormat::Json => diagnostic.to_json() + "\n",
            ErrorFormat::Human if wants_color() => diagnostic.draw_in_color(),
            ErrorFormat::Human => diagnostic.draw(),
        };
        // If standard error is gone too, the exit status must tell.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Writes the warnings and notes raised so far, and tells how many were warnings.
    pub fn report_warnings(&self) -> usize {
        let Pending { mut shown, left_out, warnings } = std::mem::take(&mut *pending());
        if left_out > 0 {
            let message = format!("{left_out} more warnings and notes are not shown");
            shown.push(Diagnostic::note("MoreWarnings", message));
        }
        // Programs that read the JSON take each line for an error, unless they ask for more.
        if self.error_format == ErrorFormat::Human || self.warnings || self.deny_warnings {
            shown.iter().for_each(|warning| self.report(warning));
        }
        warnings
    }

    /// The exit status of a command that would end with `status`, but gave so many warnings.
    pub fn status_after(&self, status: u8, warnings: usize) -> ExitCode {
        let is_denied = status == 0 && self.deny_warnings && warnings > 0;
        ExitCode::from(if is_denied { 1 } else { status })
    }

    /// Reports the error, if there is one, then the warnings, and gives the command's exit status.
    pub fn finish(&self, outcome: Result<()>) -> ExitCode {
        let status = outcome.err().map_or(0, |error| self.report_end(&error));
        let warnings = self.report_warnings();
        self.speed.report();
        self.status_after(status, warnings)
    }

    fn report_end(&self, error: &Error) -> u8 {
        match error.fault() {
            // The system keeps the low byte of a status.
            Some(Fault::Exit(status)) => status as u8,
            Some(Fault::Output(ErrorKind::BrokenPipe)) => 0,
            _ => {
                forget_warnings_at(error.diagnostic());
                self.report(error.diagnostic());
                status_of(error)
            }
        }
    }
}

/// 1 for an error in the program, and 2 for wrong usage or an unreadable file.
pub(super) fn status_of(error: &Error) -> u8 {
    if error.is_usage { 2 } else { 1 }
}

/// `1 file`, `2 files`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn wants_color() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_forced = env::var_os("CLICOLOR_FORCE").is_some_and(|value| value == "1");
    let is_dumb = env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    !is_set("NO_COLOR") && (is_forced || io::stderr().is_terminal() && !is_dumb)
}

/// Writes to standard output. Unlike `print!`, it lets a closed pipe end the command quietly.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(|error| {
        let message = format!("the output cannot be written: {error}");
        polylect_core::Error::new(Fault::Output(error.kind()), message).into()
    })
}
