//! The commands, and the way to make one for another frontend.
//!
//! All of them share their flags for limits, editions and errors (`common`), the way they read
//! files (`input`), and the way they end (`report`). A dialect's module adds what is its own.

mod adapter;
mod check;
mod common;
mod diff;
mod doc;
mod fmt;
mod input;
mod install;
#[cfg(feature = "lily")]
mod lily;
mod polylect;
mod profile;
mod project;
#[cfg(feature = "pyth")]
mod pyth;
mod repl;
mod report;
mod run;
mod search;
mod test;
#[cfg(feature = "ul4")]
mod ul4;
mod usage;
mod watchdog;
#[cfg(feature = "wmls")]
mod wmls;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use polylect_core::Frontend;

use crate::Variables;
use common::Common;
use run::Uses;

#[cfg(feature = "lily")]
#[doc(hidden)]
pub use self::lily::main as lily;
#[doc(hidden)]
pub use self::polylect::main as polylect;
#[cfg(feature = "pyth")]
#[doc(hidden)]
pub use self::pyth::main as pyth;
#[cfg(feature = "ul4")]
#[doc(hidden)]
pub use self::ul4::main as ul4;
#[cfg(feature = "wmls")]
#[doc(hidden)]
pub use self::wmls::main as wmls;

#[derive(Parser)]
#[command(version)]
struct Generic {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    uses: Uses,
    /// Report every error in the program, and do not run it
    #[arg(long)]
    check: bool,
    /// Print the program's IR, and do not run it
    #[arg(long, conflicts_with = "check")]
    ir: bool,
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[arg(long, conflicts_with_all = ["check", "ir", "words"])]
    lsp: bool,
    /// The program (`-` is standard input), then its own arguments
    #[arg(value_name = "FILE", required_unless_present = "lsp", trailing_var_arg = true)]
    words: Vec<OsString>,
}

/// The whole `main` of a command for `frontend`: `NAME [flags] FILE [args]`.
///
/// The command has the flags, error formats and exit statuses of the built-in ones, as well as
/// `--use`, `--check`, `--ir` and `--lsp`, and the conformance runner can drive it.
pub fn main(frontend: impl Frontend) -> ExitCode {
    let name = frontend.name().to_owned();
    let command = Generic::command().name(&name).about(format!("Runs a {name} program"));
    let parsed = command.try_get_matches().and_then(|found| Generic::from_arg_matches(&found));
    let Generic { common, uses, check, ir, lsp, words } =
        parsed.unwrap_or_else(|mistake| usage::refuse(&mistake));
    let mut engine = common.engine();
    engine.add_frontend(frontend);
    let task = run::Task::new(&common, engine, Some(name), &uses);
    if lsp {
        return common.finish(task.and_then(|task| task.serve_editor()));
    }
    let (file, arguments) = (words[0].as_ref(), &input::as_text(&words[1..]));
    match task {
        Ok(task) if check => check::files(&task, &[words[0].clone().into()]),
        Ok(task) if ir => common.finish(task.print_ir(file)),
        task => common
            .finish(task.and_then(|task| task.run(file, arguments, |_, _| Variables::new(())))),
    }
}
