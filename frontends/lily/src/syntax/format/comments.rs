//! Finds the comments between two tokens, which the lexer skips.

use std::collections::VecDeque;

use crate::syntax::token::{Kind, Token};

/// What stands between two tokens.
pub(super) struct Gap<'a> {
    pub comments: VecDeque<Comment<'a>>,
    /// The line breaks after the last comment.
    pub line_breaks: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Comment<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// The line breaks before it.
    pub line_breaks: usize,
}

impl Comment<'_> {
    /// Whether it runs to the end of its line, unlike `#[ ... ]#`.
    pub fn ends_line(&self) -> bool {
        !self.text.starts_with("#[")
    }
}

impl<'a> Gap<'a> {
    /// The gap from the offset `start` up to `token`.
    pub fn before(token: Token, start: usize, text: &'a str) -> Gap<'a> {
        let end = if token.kind == Kind::End { text.len() } else { token.span.start() };
        let mut rest = text.get(start..end).unwrap_or_default();
        let mut comments = VecDeque::new();
        while let Some(hash) = rest.find('#') {
            let line_breaks = count_line_breaks(&rest[..hash]);
            rest = &rest[hash..];
            let length = match rest.starts_with("#[") {
                true => rest.find("]#").map(|close| close + 2),
                false => rest.find(['\n', '\r']),
            };
            let (comment, after) = rest.split_at(length.unwrap_or(rest.len()));
            let offset = end - rest.len();
            comments.push_back(Comment { text: comment.trim_end(), offset, line_breaks });
            rest = after;
        }
        Gap { comments, line_breaks: count_line_breaks(rest) }
    }

    /// The line breaks before whatever comes next, be it a comment or the token.
    pub fn next_line_breaks(&self) -> usize {
        self.comments.front().map_or(self.line_breaks, |comment| comment.line_breaks)
    }
}

fn count_line_breaks(space: &str) -> usize {
    space.matches(['\n', '\r']).count() - space.matches("\r\n").count()
}

/// The lines of a docblock, without their indentation.
pub(super) fn docblock_lines(docblock: &str) -> impl Iterator<Item = &str> {
    docblock.split(['\n', '\r']).map(str::trim_start).filter(|line| !line.is_empty())
}

/// How many bytes of its line come before `offset`.
pub(super) fn column(text: &str, offset: usize) -> usize {
    offset - text[..offset].rfind(['\n', '\r']).map_or(0, |line_break| line_break + 1)
}
