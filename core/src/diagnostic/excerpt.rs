//! Cuts a source down to the parts that a diagnostic marks, in a form that is safe to draw.
//!
//! ariadne draws whole lines, ends them at more characters than we do, and passes control
//! characters on to the terminal. So it sees only an excerpt: the marked lines at their own line
//! numbers, long ones shortened around their marks, and every other line empty.

use std::ops::Range;

use crate::source::{Place, Source};

/// A line of up to this many bytes is drawn whole.
const WHOLE_LINE: usize = 160;
/// Of a longer one, this many bytes of each mark are drawn, and half as many on either side.
const MARK: usize = 64;

/// The marked part of one line.
pub(super) struct Mark {
    pub line: usize,
    pub bytes: Range<usize>,
}

impl Mark {
    /// Marks the first line of `place`. At the end of the file, marks the end of its last text.
    pub fn new(place: &Place) -> Mark {
        let (source, text) = (&place.source, place.source.text());
        let start = match place.span.start() {
            start if start >= text.len() => text.trim_end().len(),
            start => text.floor_char_boundary(start),
        };
        let line = source.line(start);
        let line_end = content(source, line).end;
        let end = text.ceil_char_boundary(place.span.end().max(start + 1).min(line_end));
        Mark { line, bytes: start.min(line_end)..end }
    }
}

/// The bytes of a line without its line end.
fn content(source: &Source, line: usize) -> Range<usize> {
    let whole = source.line_range(line);
    whole.start..whole.start + source.text()[whole].trim_end_matches(['\r', '\n']).len()
}

/// The text to draw, and where each mark lies in it, in characters.
#[derive(Default)]
pub(super) struct Excerpt {
    pub text: String,
    pub marks: Vec<Range<usize>>,
    characters: usize,
}

impl Excerpt {
    /// Takes marks that are sorted by their start.
    pub fn new(source: &Source, marks: &[&Mark]) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let mut line = 1;
        for marks in marks.chunk_by(|a, b| a.line == b.line) {
            (line..marks[0].line).for_each(|_| excerpt.push('\n'));
            line = marks[0].line;
            excerpt.push_line(source.text(), content(source, line), marks);
        }
        excerpt.push('\n');
        excerpt
    }

    fn push_line(&mut self, text: &str, line: Range<usize>, marks: &[&Mark]) {
        let (longest, around) =
            if line.len() > WHOLE_LINE { (MARK, MARK / 2) } else { (WHOLE_LINE, WHOLE_LINE) };
        let mut copied = line.start;
        for Mark { bytes, .. } in marks {
            let end = text.ceil_char_boundary(bytes.end.min(bytes.start + longest));
            let from = text.floor_char_boundary(bytes.start.saturating_sub(around));
            if from > copied {
                self.push('…');
                copied = from;
            }
            let until = text.ceil_char_boundary(line.end.min(end + around)).max(copied);
            text[copied..until].chars().for_each(|c| self.push(visible(c)));
            copied = until;
            let start = self.characters - text[bytes.start..copied].chars().count();
            self.marks.push(start..start + text[bytes.start..end].chars().count().max(1));
        }
        // The space is what a mark at the end of the line points at.
        self.push(if copied < line.end { '…' } else { ' ' });
    }

    fn push(&mut self, c: char) {
        self.text.push(c);
        self.characters += 1;
    }
}

/// A stand-in for a character that would move the cursor, end the line or reorder it.
pub(super) fn visible(c: char) -> char {
    match c {
        '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
