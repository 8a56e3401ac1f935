//! Reads the command line, and reports a mistake in it in the error format that it asks for.

use std::env;
use std::ffi::OsString;
use std::process;

use super::Common;
use super::report::{ErrorFormat, status_of};
use crate::Error;

/// The flags in `words`. A mistake ends the process.
pub(super) fn parse<Flags: clap::Parser>(words: impl IntoIterator<Item = OsString>) -> Flags {
    Flags::try_parse_from(words).unwrap_or_else(|mistake| refuse(&mistake))
}

/// Ends the process over a mistake, or with the help or version that was asked for.
pub(super) fn refuse(mistake: &clap::Error) -> ! {
    if !mistake.use_stderr() || !asks_for_json() {
        mistake.exit();
    }
    let text = mistake.to_string();
    let what: Vec<_> = text.lines().map(str::trim).take_while(|line| !line.is_empty()).collect();
    let tip = text.lines().find_map(|line| line.trim().strip_prefix("tip: "));
    let error =
        Error::usage(what.join(" ").trim_start_matches("error: ")).help(tip.map(Into::into));
    Common { error_format: ErrorFormat::Json, ..Common::default() }.report(error.diagnostic());
    process::exit(status_of(&error).into())
}

/// The parser has stopped, perhaps before this flag, so the words are searched for it.
fn asks_for_json() -> bool {
    let words: Vec<_> = env::args_os().take_while(|word| word != "--").collect();
    words.iter().any(|word| word == "--error-format=json")
        || words.windows(2).any(|pair| pair == ["--error-format", "json"])
}
