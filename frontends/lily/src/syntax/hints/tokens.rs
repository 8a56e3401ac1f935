//! Looks around in the tokens of a file that may not parse.

use polylect_core::{Source, Span};

use crate::syntax::token::{Kind, Token};

/// No search goes further than this many tokens.
const REACH: usize = 2000;

/// An index past either end stands for the token `End`, so `at.wrapping_sub(1)` is always safe.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub source: &'a Source,
    pub all: &'a [Token],
}

impl<'a> Tokens<'a> {
    fn get(self, index: usize) -> Token {
        self.all[index.min(self.all.len() - 1)]
    }

    /// The first token that starts at `offset` or after it.
    pub fn index_at(self, offset: usize) -> usize {
        self.all.partition_point(|token| token.span.start() < offset)
    }

    pub fn kind(self, index: usize) -> Kind {
        self.get(index).kind
    }

    pub fn span(self, index: usize) -> Span {
        self.get(index).span
    }

    pub fn text(self, index: usize) -> &'a str {
        self.source.slice(self.span(index))
    }

    /// From the token `first` up to the one before `end`.
    pub fn span_of(self, first: usize, end: usize) -> Span {
        self.span(first).to(self.span(end.saturating_sub(1).max(first)))
    }

    pub fn text_of(self, first: usize, end: usize) -> &'a str {
        self.source.slice(self.span_of(first, end))
    }

    pub fn starts_line(self, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1) else { return true };
        let gap = Span::new(self.span(previous).end(), self.span(index).start());
        self.source.slice(gap).contains('\n')
    }

    /// The first token from `start` on that `stops`, outside of any brackets that open on the way.
    /// A bracket that closes an earlier one stops too.
    pub fn scan(self, start: usize, stops: impl Fn(usize) -> bool) -> Option<usize> {
        let mut depth = 0;
        (start..self.all.len()).take(REACH).find(|&index| {
            let kind = self.kind(index);
            let is_found = kind == Kind::End || depth == 0 && (kind.closes() || stops(index));
            depth += i32::from(kind.opens()) - i32::from(kind.closes());
            is_found
        })
    }

    /// The brackets that are open at the token `at`, innermost first.
    pub fn open_brackets(self, at: usize) -> impl Iterator<Item = usize> + 'a {
        let mut closed = 0;
        (0..at).rev().take(REACH).filter(move |&index| {
            let kind = self.kind(index);
            let is_open = kind.opens() && closed == 0;
            closed += i32::from(kind.closes()) - i32::from(kind.opens() && !is_open);
            is_open
        })
    }

    /// Whether the tokens from `first` up to `end` have an operator outside of brackets.
    pub fn has_operator(self, first: usize, end: usize) -> bool {
        let is_operator = |index| matches!(self.kind(index), Kind::Operator(_) | Kind::Sign(_));
        self.scan(first, is_operator).is_some_and(|found| found < end)
    }

    /// That code, in parentheses if something before or after it would take only a part.
    pub fn operand(self, first: usize, end: usize) -> String {
        let code = self.text_of(first, end);
        if self.has_operator(first, end) { format!("({code})") } else { code.to_owned() }
    }
}
