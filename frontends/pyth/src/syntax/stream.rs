//! The words that are still to be parsed.
//!
//! The parser puts words back in front, and sugar reads the same words twice. A list whose
//! cells are shared makes both take constant time.

use super::lexer::Word;
use crate::tokens::{Form, Operator, Token};

/// A place in a list of words. The default is the end.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    cell: usize,
    remaining: usize,
    /// The next variable from here on, which `=` assigns to if it names none.
    pub variable: Option<&'static Token>,
}

impl Cursor {
    pub fn is_end(self) -> bool {
        self.remaining == 0
    }
}

#[derive(Default)]
pub(super) struct Stream {
    cells: Vec<(Word, Cursor)>,
}

pub(super) fn is_variable(token: &Token) -> bool {
    matches!(token.form, Form::Variable | Form::Operator { kind: Operator::Initialise, .. })
}

impl Stream {
    /// The list of `words` followed by `rest`.
    pub fn prepend(&mut self, words: &[Word], rest: Cursor) -> Cursor {
        words.iter().rfold(rest, |rest, &word| {
            self.cells.push((word, rest));
            Cursor {
                cell: self.cells.len() - 1,
                remaining: rest.remaining + 1,
                variable: word.token().filter(|token| is_variable(token)).or(rest.variable),
            }
        })
    }

    /// The first word, and the rest.
    pub fn split(&self, at: Cursor) -> Option<(Word, Cursor)> {
        (!at.is_end()).then(|| self.cells[at.cell])
    }

    /// As many words from `start` as `end` has fewer.
    pub fn between(&self, start: Cursor, end: Cursor) -> Vec<Word> {
        std::iter::successors(self.split(start), |&(_, rest)| self.split(rest))
            .take(start.remaining.saturating_sub(end.remaining))
            .map(|(word, _)| word)
            .collect()
    }

    /// How many cells have been made.
    pub fn size(&self) -> usize {
        self.cells.len()
    }
}
