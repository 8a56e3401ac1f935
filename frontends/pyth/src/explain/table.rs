//! Lays out the lines of an explanation under the program.

use std::fmt::Write;

/// A longer program gets no column for each token, which would make the text grow with its square.
const WIDEST: usize = 240;
/// Nor is a meaning indented further than this many levels.
const DEEPEST: usize = 40;

pub(super) struct Line {
    pub token: String,
    pub depth: usize,
    pub meaning: String,
}

/// Keeps `text` on one line, and one column wide for each character.
pub(super) fn visible(text: &str) -> String {
    let shown = |c| match c {
        '\n' => '¶',
        c if c.is_control() => '·',
        c => c,
    };
    text.chars().map(shown).collect()
}

pub(super) fn render(program: &str, lines: &[Line]) -> String {
    let width = |text: &str| text.chars().count();
    let total: usize = lines.iter().map(|line| width(&line.token)).sum();
    let has_columns = total <= WIDEST;
    let margin = if has_columns { total } else { 2 } + 2;
    let mut text = format!("{:margin$}", visible(program) + "  ") + &size(program) + "\n";
    let mut column = 0;
    for Line { token, depth, meaning } in lines {
        let (token_cell, indent) = (format!("{:column$}{token}  ", ""), (*depth).min(DEEPEST));
        _ = writeln!(text, "{token_cell:margin$}{:indent$}{meaning}", "");
        column += if has_columns { width(token) } else { 0 };
    }
    text
}

/// Golfers count in ISO-8859-1 where that can hold the program.
fn size(program: &str) -> String {
    let fits = program.chars().all(|c| u8::try_from(c).is_ok());
    let (count, encoding) = match (program.is_ascii(), fits) {
        (true, _) => (program.len(), ""),
        (_, true) => (program.chars().count(), " in ISO-8859-1"),
        _ => (program.len(), " in UTF-8"),
    };
    format!("{count} byte{}{encoding}", if count == 1 { "" } else { "s" })
}
