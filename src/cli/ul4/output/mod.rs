//! Where a render goes: the file of `-o`, and those of `globals.emit` below `--out-dir`.
//!
//! While the template runs, no output has a name in the file system, so an error, a signal or the
//! watchdog leaves nothing behind. Once it has succeeded, all files are put in place together.

mod emitted;
mod primary;

use std::path::{Path, PathBuf};

use polylect_core::{Diagnostic, Phase};

use crate::Result;
use crate::cli::install::Planned;
pub(super) use emitted::Emitted;
pub(super) use primary::Primary;

const HEADING: &str = "Output";
/// So many stale files are named.
const MOST_LISTED: usize = 20;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// Write to this file, which is replaced only if the render succeeds
    #[arg(short, long, value_name = "FILE", help_heading = HEADING)]
    pub output: Option<PathBuf>,
    /// Let globals.emit(path, text) write files below this folder
    #[arg(long, value_name = "DIR", help_heading = HEADING)]
    pub out_dir: Option<PathBuf>,
    /// Write no file, and end with status 1 if one is missing or would change
    #[arg(long, help_heading = HEADING)]
    pub verify: bool,
    /// Render again whenever a template or the data changes
    #[arg(long, help_heading = HEADING)]
    pub watch: bool,
}

impl Flags {
    /// The file of `-o`, unless that is standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != "-")
    }

    pub fn is_empty(&self) -> bool {
        self.output.is_none() && self.out_dir.is_none() && !self.verify && !self.watch
    }
}

/// Fails if any of the `files` is not there as planned.
pub(super) fn verify(files: &[Planned]) -> Result<()> {
    let stale: Vec<&Planned> = files.iter().filter(|file| !file.is_in_place()).collect();
    let describe = |file: &Planned| {
        let state = if file.target.exists() { "would change" } else { "is missing" };
        format!("{} {state}", file.name.display())
    };
    let message = match stale[..] {
        [] => return Ok(()),
        [only] => format!("an output is stale: {}", describe(only)),
        _ => {
            let listed: Vec<String> =
                stale.iter().copied().take(MOST_LISTED).map(describe).collect();
            let more = if stale.len() > MOST_LISTED { ", and more" } else { "" };
            format!("{} outputs are stale: {}{more}", stale.len(), listed.join(", "))
        }
    };
    let problem = Diagnostic::new(Phase::Run, "StaleOutput", message);
    Err(problem.help("run the command without `--verify` to write them").into())
}
