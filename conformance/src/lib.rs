//! Runs conformance cases against Polylect commands.
//!
//! Each case gets a process and an empty folder of its own, so it tests what a user runs, and
//! one that panics or hangs fails alone. Any command that takes the common flags will do:
//!
//! ```no_run
//! # fn main() -> std::io::Result<()> {
//! let report = polylect_conformance::Runner::new()
//!     .command("calc", "target/debug/calc")
//!     .cases("cases") // reads cases/calc/*.cases
//!     .run()?;
//! assert!(report.is_success(), "{report}");
//! # Ok(())
//! # }
//! ```

mod case;
mod judge;
mod known;
mod process;
mod report;
mod runner;
mod text;

pub use report::Report;
pub use runner::Runner;

/// An error for a file that does not have the form it should.
fn malformed(path: &std::path::Path, line: usize, cause: impl std::fmt::Display) -> std::io::Error {
    let message = format!("{}:{line}: {cause}", path.display());
    std::io::Error::new(std::io::ErrorKind::InvalidData, message)
}

/// Reads a text file without its byte order mark, and names the file if that fails.
fn read(path: &std::path::Path) -> std::io::Result<String> {
    let text = std::fs::read_to_string(path).map_err(|error| at_path(path, error))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

fn at_path(path: &std::path::Path, error: std::io::Error) -> std::io::Error {
    std::io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
