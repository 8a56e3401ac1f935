//! Lines and columns as the Language Server Protocol and JavaScript count them.

use polylect_core::Source;

/// A place between two characters. `\n`, `\r\n` and `\r` each end a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, counted from 0.
    pub line: usize,
    /// The UTF-16 code units before it in its line.
    pub character: usize,
}

impl Position {
    /// The position of a byte offset. One inside a character is that of the character.
    pub fn of(source: &Source, offset: usize) -> Position {
        Lines::new(source).position(offset)
    }

    /// Its byte offset. A position past the end of its line, or of the text, is that end.
    pub fn offset(self, source: &Source) -> usize {
        Lines::new(source).offset(self)
    }
}

/// Where the lines of a source start, to convert many positions.
pub(crate) struct Lines {
    source: Source,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(source: &Source) -> Lines {
        let bytes = source.text().as_bytes();
        let ends_line = |at: usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at + 1);
        Lines { source: source.clone(), starts: [0].into_iter().chain(later).collect() }
    }

    /// The text of a line, without its end.
    fn line(&self, line: usize) -> &str {
        let text = self.source.text();
        let end = self.starts.get(line + 1).map_or(text.len(), |&next| next);
        text[self.starts[line]..end].trim_end_matches(['\r', '\n'])
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let text = self.line(line);
        let before = &text[..text.floor_char_boundary(offset - self.starts[line])];
        Position { line, character: before.encode_utf16().count() }
    }

    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return self.source.text().len() };
        let text = self.line(position.line);
        let mut units = 0;
        let reached = text.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character
        });
        start + reached.map_or(text.len(), |(at, _)| at)
    }
}
