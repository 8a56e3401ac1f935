//! How a command ends: what it writes about an error, and its exit status.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use polylect_core::{Diagnostic, Fault};

use super::Common;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ErrorFormat {
    #[default]
    Human,
    Json,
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

    /// Reports the error, if there is one, and gives the command's exit status.
    pub fn finish(&self, outcome: Result<()>) -> ExitCode {
        let Err(error) = outcome else { return ExitCode::SUCCESS };
        match error.fault() {
            // The system keeps the low byte of a status.
            Some(Fault::Exit(status)) => ExitCode::from(status as u8),
            Some(Fault::Output(ErrorKind::BrokenPipe)) => ExitCode::SUCCESS,
            _ => {
                self.report(error.diagnostic());
                ExitCode::from(status_of(&error))
            }
        }
    }
}

/// 1 for an error in the program, and 2 for wrong usage or an unreadable file.
pub(super) fn status_of(error: &Error) -> u8 {
    if error.is_usage { 2 } else { 1 }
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
