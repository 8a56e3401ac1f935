//! Chores of the Polylect workspace, as `cargo xtask VERB`.

mod bench;
mod cargo;
mod conformance;
mod docs;
mod package;
mod playground;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each has a cargo feature, a command and a file extension of the same name.
const DIALECTS: [&str; 4] = ["ul4", "lily", "pyth", "wmls"];

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Verb {
    /// Runs the conformance cases through the real commands
    Conformance(conformance::Options),
    /// Times the workloads in bench/ against other implementations
    Bench(bench::Options),
    /// Writes docs/reference/ and the README's picture, and runs the examples of all pages
    Docs(docs::Options),
    /// Packages, installs and embeds the last commit, as users would
    Package,
    /// Builds the playground into target/playground
    Playground(playground::Options),
    /// Runs a program and reports its cost, for `bench`
    #[command(hide = true)]
    Usage { words: Vec<OsString> },
}

fn main() -> ExitCode {
    let outcome = match Verb::parse() {
        Verb::Conformance(options) => conformance::run(&options),
        Verb::Bench(options) => bench::run(&options),
        Verb::Docs(options) => docs::run(&options),
        Verb::Package => package::run(),
        Verb::Playground(options) => playground::run(&options),
        Verb::Usage { words } => bench::usage::report(&words),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

/// The dialects that `--dialect` names, or all if it names none.
fn chosen_dialects(names: &[String]) -> Vec<&'static str> {
    let is_chosen = |dialect: &&str| names.is_empty() || names.iter().any(|name| name == dialect);
    DIALECTS.into_iter().filter(is_chosen).collect()
}
