//! Chores of the Polylect workspace, as `cargo xtask VERB`.

mod cargo;
mod conformance;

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
}

fn main() -> ExitCode {
    let outcome = match Verb::parse() {
        Verb::Conformance(options) => conformance::run(&options),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}
