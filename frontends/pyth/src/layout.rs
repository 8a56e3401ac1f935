//! Finds the program in a file.
//!
//! Spaces and newlines are tokens, so comments, indentation and even the newline that an editor
//! adds have to be taken out before the lexer sees them.

use polylect_core::{Diagnostic, Source};

use crate::syntax::PARSE_ERROR;

/// How a program is laid out in its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    /// All up to a line `; end`, less one final newline.
    #[default]
    File,
    /// The same, but the final newline stays a token, as it does in the original.
    KeepNewline,
    /// Every character is part of the program.
    Verbatim,
    /// Lines are joined, without their indentation, comment lines and all after two spaces.
    Multiline,
    /// Only this line, counted from 0 among those that are not empty and start with neither `;` nor `)`.
    Line(usize),
}

impl Layout {
    /// The program alone, under the name of `source`.
    pub(crate) fn program(self, source: &Source) -> Result<Source, Diagnostic> {
        let text = source.text().strip_prefix('\u{feff}').unwrap_or(source.text());
        let program = match self {
            Layout::Verbatim => return Ok(source.clone()),
            Layout::File => without_line_end(before_end_marker(text)).to_owned(),
            Layout::KeepNewline => before_end_marker(text).to_owned(),
            Layout::Multiline => joined_lines(source, text)?,
            Layout::Line(wanted) => runnable_line(text, wanted)?.to_owned(),
        };
        Ok(Source::new(source.name(), program))
    }
}

fn without_line_end(line: &str) -> &str {
    line.strip_suffix('\n').map_or(line, |line| line.strip_suffix('\r').unwrap_or(line))
}

fn before_end_marker(text: &str) -> &str {
    let lines = text.split_inclusive('\n').take_while(|line| without_line_end(line) != "; end");
    &text[..lines.map(str::len).sum()]
}

fn runnable_line(text: &str, wanted: usize) -> Result<&str, Diagnostic> {
    let runnable = || text.lines().filter(|line| !line.is_empty() && !line.starts_with([';', ')']));
    runnable().nth(wanted).ok_or_else(|| {
        let count = runnable().count();
        Diagnostic::compile(PARSE_ERROR, format!("there is no runnable line {wanted}"))
            .help(format!("the file has {count}, counted from 0"))
    })
}

fn joined_lines(source: &Source, text: &str) -> Result<String, Diagnostic> {
    let (mut lines, mut indent) = (Vec::new(), 2);
    for (number, line) in text.lines().enumerate() {
        match line.trim_start().strip_prefix(';').map(str::trim) {
            Some(comment) if comment.starts_with("end") => break,
            Some(comment) if comment.starts_with("indent") => {
                let width = comment.split_whitespace().nth(1).and_then(|width| width.parse().ok());
                indent = width.ok_or_else(|| {
                    Diagnostic::compile(PARSE_ERROR, "`; indent` needs a number of spaces")
                        .primary(source.at(source.line_range(number + 1)), "as in `; indent 4`")
                })?;
            }
            Some(_) => {}
            None => lines.push(line),
        }
    }
    let (mut program, mut level) = (String::new(), 0);
    for line in lines {
        let (line, found) = unindented(line, indent, level + 1);
        let code = before_comment(line);
        if !code.trim().is_empty() {
            level = found;
        }
        program.push_str(trimmed(code));
    }
    Ok(program)
}

/// Takes off up to `most` levels, and says how many. Deeper than that, a line is a comment.
fn unindented(mut line: &str, width: usize, most: usize) -> (&str, usize) {
    for level in 0..most {
        line = match (line.strip_prefix('\t'), line.split_at_checked(width)) {
            (Some(rest), _) => rest,
            (_, Some((spaces, rest))) if width > 0 && spaces.bytes().all(|c| c == b' ') => rest,
            _ => return (line, level),
        };
    }
    (line, most)
}

fn before_comment(line: &str) -> &str {
    let (mut chars, mut in_string) = (line.char_indices(), false);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '"' => in_string = !in_string,
            ' ' if !in_string && line[at..].starts_with("  ") => return &line[..at],
            _ => {}
        }
    }
    line
}

/// Drops white space at the end, except for one character that a backslash quotes.
fn trimmed(code: &str) -> &str {
    let bare = code.trim_end();
    let backslashes = bare.len() - bare.trim_end_matches('\\').len();
    let quoted = code[bare.len()..].chars().next().filter(|_| backslashes % 2 == 1);
    &code[..bare.len() + quoted.map_or(0, char::len_utf8)]
}
