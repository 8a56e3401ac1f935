//! The result of a run, for people to read: failures, a table by suite, and a last line of totals.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use crate::case::{Case, suite_of};
use crate::process::Outcome;

/// How much of one text a failure shows.
const MAX_LINES: usize = 60;
const MAX_WIDTH: usize = 600;

/// What a [`Runner`](crate::Runner) found. `Display` prints it.
#[derive(Debug)]
pub struct Report {
    suites: BTreeMap<String, Tally>,
    failures: Vec<Failure>,
    limit: usize,
}

#[derive(Debug, Default)]
struct Tally {
    passed: usize,
    known: usize,
    failed: usize,
}

#[derive(Debug)]
struct Failure {
    id: String,
    cause: &'static str,
    details: String,
}

impl Report {
    pub(crate) fn new(limit: usize) -> Report {
        Report { suites: BTreeMap::new(), failures: Vec::new(), limit }
    }

    /// Whether every case passed, or differed as listed.
    pub fn is_success(&self) -> bool {
        self.failures.is_empty()
    }

    /// How many cases gave their expected result.
    pub fn passed(&self) -> usize {
        self.suites.values().map(|tally| tally.passed).sum()
    }

    /// The id of each case that failed, with a few words on how.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.failures.iter().map(|failure| (failure.id.as_str(), failure.cause))
    }

    pub(crate) fn pass(&mut self, id: &str) {
        self.tally(id).passed += 1;
    }

    pub(crate) fn excuse(&mut self, id: &str) {
        self.tally(id).known += 1;
    }

    pub(crate) fn fail(&mut self, id: &str, cause: &'static str, details: String) {
        self.tally(id).failed += 1;
        let at = self.failures.partition_point(|failure| failure.id.as_str() < id);
        self.failures.insert(at, Failure { id: id.to_owned(), cause, details });
    }

    fn tally(&mut self, id: &str) -> &mut Tally {
        self.suites.entry(suite_of(id).to_owned()).or_default()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Failure { id, cause, details } in self.failures.iter().take(self.limit) {
            writeln!(f, "FAILED {id}: {cause}\n{details}")?;
        }
        if self.failures.len() > self.limit {
            writeln!(f, "{} more failures are not shown\n", self.failures.len() - self.limit)?;
        }
        writeln!(f, "{:<32} {:>7} {:>7} {:>7}", "suite", "passed", "known", "failed")?;
        for (suite, Tally { passed, known, failed }) in &self.suites {
            writeln!(f, "{suite:<32} {passed:>7} {known:>7} {failed:>7}")?;
        }
        write!(f, "{} passed, {} failed", self.passed(), self.failures.len())
    }
}

/// Shows a case as its command, source, expected and actual result.
pub(crate) fn details(case: &Case, outcome: &Outcome) -> String {
    let mut out = String::new();
    let words: Vec<String> = case.arguments().iter().map(|word| shell_word(word)).collect();
    show(&mut out, "command", &format!("{} {}\n", case.dialect, words.join(" ")));
    if !case.tags.is_empty() {
        let _ = writeln!(out, "  tags: {}", case.tags.join(" "));
    }
    show(&mut out, "source", &format!("{}\n", case.source.trim_end_matches('\n')));
    if !case.stdin.is_empty() {
        show(&mut out, "stdin", &case.stdin);
    }
    if let Some(stdout) = &case.stdout {
        show(&mut out, "expected output", stdout);
    }
    if let Some(error) = &case.error {
        let _ = writeln!(out, "  expected: {error}");
    }
    if case.stdout.is_some() || !outcome.stdout.is_empty() {
        show(&mut out, "actual output", &String::from_utf8_lossy(&outcome.stdout));
    }
    if let Some(status) = outcome.status.filter(|status| !status.success()) {
        show(&mut out, &format!("actual error ({status})"), &outcome.stderr);
    }
    out
}

fn shell_word(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || "-=./_".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// Indents a text, and makes visible what could differ unseen.
fn show(out: &mut String, title: &str, text: &str) {
    let note = match text.chars().last() {
        None => " nothing",
        Some('\n') => "",
        Some(_) => " (no final newline)",
    };
    let _ = writeln!(out, "  {title}:{note}");
    let mut lines = text.split_terminator('\n');
    for line in lines.by_ref().take(MAX_LINES) {
        out.push_str("    | ");
        let mut characters = line.chars();
        for c in characters.by_ref().take(MAX_WIDTH) {
            if c.is_control() { out.extend(c.escape_default()) } else { out.push(c) }
        }
        out.extend(characters.next().map(|_| '…').or(line.ends_with(' ').then_some('¶')));
        out.push('\n');
    }
    if let rest @ 1.. = lines.count() {
        let _ = writeln!(out, "    ({rest} more lines)");
    }
}
