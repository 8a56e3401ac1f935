//! Test cases, as challenges list them: a line `INPUT -> EXPECTED` each.

use std::fmt;
use std::io::{self, Cursor, Write};

use polylect_core::internal::blocks::text_of_output;
use polylect_core::{Diagnostic, Fault, Source};
use polylect_pyth::internal::printed_literal;

use crate::error::USAGE;
use crate::{Error, Program, Result, Vm};

/// A run is stopped when its output is this many bytes longer than any that could pass.
const SPARE_OUTPUT: usize = 1 << 16;
/// A verdict's line cuts a text after this many characters.
const WIDTH: usize = 200;

/// One input, and what a program should print for it.
///
/// Outside quotes, `\n` stands for a line break on both sides. If what is expected is a Python
/// string, list, tuple, set or dict, it may also be printed as Pyth prints that: `"ab"` as `ab`,
/// and `[1,2]` as `[1, 2]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// Its line among the cases, from 1.
    pub line: usize,
    /// What stands before the arrow.
    pub input: String,
    /// What stands after it.
    pub expected: String,
}

/// How a program has done in a [`Case`]. `Display` gives one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The case.
    pub case: Case,
    /// Whether the program printed what was expected, and ended without an error.
    pub has_passed: bool,
    /// What it printed, without the final newline.
    pub output: String,
    /// What ended the run early, if anything but too much output did.
    pub error: Option<Error>,
}

impl Case {
    /// The cases of a text, of which there must be one at least.
    ///
    /// Blank lines are skipped, and so are those that start with `#` and have no arrow.
    pub fn parse_all(source: &Source) -> Result<Vec<Case>> {
        let mistake = |diagnostic: Diagnostic| {
            let help = "a case is a line such as `[1, 2] -> 3`, with `\\n` for a line break";
            Error::from(diagnostic.help(help)).into_usage()
        };
        let text = source.text().trim_start_matches('\u{feff}');
        let source = Source::new(source.name(), text.replace("\r\n", "\n").replace('\r', "\n"));
        let mut cases = Vec::new();
        for (line, text) in (1..).zip(source.text().lines()) {
            let text = text.trim_ascii();
            match split_at_arrow(text) {
                Some((input, expected)) => {
                    let input = input.trim_ascii().into();
                    cases.push(Case { line, input, expected: expected.trim_ascii().into() });
                }
                None if text.is_empty() || text.starts_with('#') => {}
                None => {
                    let error = Diagnostic::compile(USAGE, "this case has no `->`");
                    return Err(mistake(error.primary(source.at(source.line_range(line)), "")));
                }
            }
        }
        if cases.is_empty() {
            let message = format!("there are no cases in {}", source.name());
            return Err(mistake(Diagnostic::compile(USAGE, message)));
        }
        Ok(cases)
    }

    /// The lines that a program reads in this case.
    pub fn standard_input(&self) -> String {
        with_line_breaks(&self.input) + "\n"
    }

    /// Runs `program` on `vm`, within that VM's limits, with this case's input.
    pub fn check(&self, program: &Program, vm: &mut Vm) -> Verdict {
        let mut accepted = vec![self.expected.clone(), with_line_breaks(&self.expected)];
        // A number is compared as it is written, since `0x10` or `1.50` may be the very task.
        if self.expected.starts_with(['"', '\'', '[', '(', '{']) {
            accepted.extend(vm.enter(|_| printed_literal(&self.expected)).ok());
        }
        let longest = accepted.iter().map(String::len).max().unwrap_or_default();
        let mut out = Capture { bytes: Vec::new(), capacity: longest + SPARE_OUTPUT };
        vm.set_input(Cursor::new(self.standard_input()));
        let error = vm.run(program, (), &mut out).err();

        let mut output = text_of_output(out.bytes);
        if output.ends_with('\n') {
            output.pop();
        }
        let has_passed = error.is_none() && accepted.contains(&output);
        let error = error.filter(|error| !matches!(error.fault(), Some(Fault::Output(_))));
        Verdict { case: self.clone(), has_passed, output, error }
    }
}

/// An arrow outside quotes counts before one that may be inside them, and one between spaces
/// before a bare one.
fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    let arrows: Vec<(usize, bool)> =
        places(line).filter(|&(at, _)| line[at..].starts_with("->")).collect();
    let stands_alone = |at: usize| {
        let neighbours = [line[..at].chars().next_back(), line[at + 2..].chars().next()];
        neighbours.into_iter().flatten().all(char::is_whitespace)
    };
    let (at, _) =
        arrows.into_iter().min_by_key(|&(at, is_quoted)| (is_quoted, !stands_alone(at)))?;
    Some((&line[..at], &line[at + 2..]))
}

fn with_line_breaks(text: &str) -> String {
    let mut lines = Vec::new();
    let mut start = 0;
    for (at, is_quoted) in places(text) {
        if !is_quoted && text[at..].starts_with("\\n") {
            lines.push(&text[start..at]);
            start = at + 2;
        }
    }
    lines.push(&text[start..]);
    lines.join("\n")
}

/// The offset of each character, and whether it lies in a Python string.
fn places(text: &str) -> impl Iterator<Item = (usize, bool)> {
    let mut open_quote = None;
    let mut is_escaped = false;
    text.char_indices().map(move |(at, c)| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        match open_quote {
            Some(_) if was_escaped => {}
            Some(_) if c == '\\' => is_escaped = true,
            Some(quote) if c == quote => open_quote = None,
            None if matches!(c, '"' | '\'') && !is_in_word(&text[..at]) => open_quote = Some(c),
            _ => {}
        }
        (at, open_quote.is_some())
    })
}

/// Whether a quote after `before` is an apostrophe, as in `don't`.
fn is_in_word(before: &str) -> bool {
    before.ends_with(char::is_alphanumeric) && !before.ends_with("\\n")
}

/// Keeps output until it is full, and then fails, which ends a program that prints for ever.
struct Capture {
    bytes: Vec<u8>,
    capacity: usize,
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.capacity - self.bytes.len());
        self.bytes.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Verdict {
    /// The line under all verdicts, such as `2 of 3 cases passed`.
    pub fn summary(verdicts: &[Verdict]) -> String {
        let passed = verdicts.iter().filter(|verdict| verdict.has_passed).count();
        let noun = if verdicts.len() == 1 { "case" } else { "cases" };
        format!("{passed} of {} {noun} passed", verdicts.len())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { line, input, expected } = &self.case;
        let label = if self.has_passed { "pass" } else { "FAIL" };
        write!(f, "{label}  line {line}: {} -> ", one_line(input))?;
        match (&self.error, self.output.as_str()) {
            (None, output) => f.write_str(&one_line(output))?,
            (Some(error), output) => {
                if !output.is_empty() {
                    write!(f, "{}, then ", one_line(output))?;
                }
                write!(f, "{}: {}", error.kind(), one_line(&error.diagnostic().message))?;
            }
        }
        if self.has_passed { Ok(()) } else { write!(f, "  (expected {})", one_line(expected)) }
    }
}

/// `text` with escapes for its control characters, and in quotes if its ends would not show.
fn one_line(text: &str) -> String {
    let mut shown = String::new();
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == WIDTH => return shown + "…",
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    if shown.is_empty() || shown.trim() != shown { format!("\"{shown}\"") } else { shown }
}
