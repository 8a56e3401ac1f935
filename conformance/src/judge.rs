//! Compares what a command did with what its case expects.

use serde::Deserialize;

use crate::case::{Case, ExpectedError};
use crate::process::Outcome;

/// The status of a Rust program that panicked.
const PANIC: i32 = 101;

/// The first way in which an outcome departs from its case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Difference {
    Hang,
    Crash,
    Status,
    Output,
    Error,
    /// All else agrees.
    Line,
}

impl Difference {
    pub fn describe(self) -> &'static str {
        match self {
            Difference::Hang => "ran out of time",
            Difference::Crash => "crashed",
            Difference::Status => "wrong exit status",
            Difference::Output => "wrong output",
            Difference::Error => "wrong error",
            Difference::Line => "wrong line",
        }
    }
}

/// One line of `--error-format json`.
#[derive(Deserialize)]
struct ReportedError {
    phase: String,
    kind: String,
    message: String,
    line: Option<u64>,
    #[serde(default)]
    help: Vec<String>,
}

pub(crate) fn compare(case: &Case, outcome: &Outcome) -> Option<Difference> {
    let Some(status) = outcome.status else { return Some(Difference::Hang) };
    let expected_status = case.status.unwrap_or(i32::from(case.error.is_some()));
    match status.code() {
        Some(code) if code == expected_status => {}
        None | Some(PANIC) => return Some(Difference::Crash),
        Some(_) => return Some(Difference::Status),
    }
    if case.stdout.as_ref().is_some_and(|expected| expected.as_bytes() != outcome.stdout) {
        return Some(Difference::Output);
    }
    compare_error(case.error.as_ref()?, &outcome.stderr)
}

fn compare_error(expected: &ExpectedError, stderr: &str) -> Option<Difference> {
    // The program may have written to stderr itself, and left its last line open.
    let parse = |line: &str| serde_json::from_str(&line[line.find("{\"phase\"")?..]).ok();
    let Some::<ReportedError>(actual) = stderr.lines().find_map(parse) else {
        return Some(Difference::Error);
    };
    let mentions = |text| actual.help.iter().chain([&actual.message]).any(|s| s.contains(text));
    let agrees = actual.phase == expected.phase
        && (expected.kind.is_empty() || expected.kind.contains(&actual.kind))
        && expected.mentions.iter().all(mentions);
    if !agrees {
        return Some(Difference::Error);
    }
    (expected.line.is_some() && expected.line != actual.line).then_some(Difference::Line)
}
