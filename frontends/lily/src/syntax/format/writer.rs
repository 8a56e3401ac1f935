//! Copies the tokens of a source into a [`Layout`], one by one, each with the comments before it.
//!
//! A comment that follows code on its line stays there, and one that starts a line gets a line of
//! its own. Both are written as late as they can be, but before a group opens, so that they
//! break only the groups that they stand inside.

use super::comments::{self, Gap};
use super::layout::{Item, Layout, When};
use super::{OPEN_TAG, code_start};
use crate::syntax::lexer::is_page;
use crate::syntax::token::{Keyword, Kind, Token};
use crate::syntax::tree::BinaryOp;

/// Whether an empty line goes with a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blank {
    Never,
    AsWritten,
    Always,
}

/// A group that is open, as the position of its first item.
#[derive(Clone, Copy)]
pub(super) struct Group(usize);

/// What was written last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    Token(Kind),
    Comment {
        is_on_own_line: bool,
        ends_line: bool,
    },
    /// A comment, and the space that must follow it.
    Separator,
}

pub(super) struct Writer<'a> {
    text: &'a str,
    /// Those not written yet. `End` always stays.
    tokens: &'a [Token],
    /// What is not written yet of the gap before the next token.
    gap: Gap<'a>,
    last: Last,
    layout: Layout<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Writer<'a> {
        let gap = Gap::before(tokens[0], code_start(text), text);
        let mut writer =
            Writer { text, tokens, gap, last: Last::Nothing, layout: Layout::default() };
        if is_page(text) {
            writer.layout.push(Item::Text(OPEN_TAG));
            writer.last = Last::Token(Kind::Text);
        }
        writer
    }

    /// Writes the last comments. The text at the end of a page gets no line break added.
    pub fn finish(mut self) -> Layout<'a> {
        let ends_in_text = self.last == Last::Token(Kind::Text) && self.gap.comments.is_empty();
        if !ends_in_text {
            self.comments_at_level(0, |_| true);
            self.layout.push(Item::EndLine { level: Some(0) });
        }
        self.layout
    }

    pub fn next(&self) -> Token {
        self.tokens[0]
    }

    pub fn is_at(&self, kind: Kind) -> bool {
        self.next().kind == kind
    }

    /// The last token that starts before `offset`.
    pub fn last_before(&self, offset: usize) -> Option<Token> {
        let count = self.tokens.partition_point(|token| token.span.start() < offset);
        self.tokens[..count].last().copied()
    }

    pub fn has_comments(&self) -> bool {
        !self.gap.comments.is_empty()
    }

    /// Whether the source has a line break before the next token.
    pub fn starts_line(&self) -> bool {
        self.gap.line_breaks > 0
    }

    /// Writes the next token.
    pub fn token(&mut self) {
        self.all_comments();
        let [token, next, ..] = *self.tokens else { return };
        let spelling = &self.text[token.span.range()];
        if token.kind == Kind::Docblock {
            for line in comments::docblock_lines(spelling) {
                self.layout.push(Item::Comment(line));
                self.layout.push(Item::EndLine { level: None });
            }
        } else {
            self.layout.push(Item::Text(spelling));
        }
        self.tokens = &self.tokens[1..];
        self.gap = Gap::before(next, token.span.end(), self.text);
        self.last = Last::Token(token.kind);
    }

    /// Writes the next token if it is of this kind, and tells whether it was.
    pub fn accept(&mut self, kind: Kind) -> bool {
        let is_there = self.is_at(kind);
        if is_there {
            self.token();
        }
        is_there
    }

    /// Writes tokens for as long as they are wanted, spaced as in types and declarations.
    pub fn words_while(&mut self, is_wanted: impl Fn(Token) -> bool) {
        let mut previous = None;
        while !self.is_at(Kind::End) && is_wanted(self.next()) {
            let kind = self.next().kind;
            if previous.is_some_and(|previous| has_space_between(previous, kind)) {
                self.space();
            }
            self.token();
            previous = Some(kind);
        }
    }

    /// Writes the [words](Self::words_while) that start before `offset`.
    pub fn words_before(&mut self, offset: usize) {
        self.words_while(|token| token.span.start() < offset);
    }

    pub fn space(&mut self) {
        self.layout.push(Item::Space);
    }

    pub fn open(&mut self) -> Group {
        self.all_comments();
        let group = Group(self.layout.position());
        self.layout.push(Item::Open { measured_until: 0 });
        group
    }

    pub fn close(&mut self, group: Group) {
        self.close_hugging(group, self.position());
    }

    /// Closes a group that stays on its line if the items up to the first break from `tail` fit.
    pub fn close_hugging(&mut self, group: Group, tail: usize) {
        self.layout.close(group.0, tail);
    }

    pub fn position(&self) -> usize {
        self.layout.position()
    }

    pub fn has_forced_break_since(&self, position: usize) -> bool {
        self.layout.has_forced_break_since(position)
    }

    /// A place where the line may end.
    pub fn line_break(&mut self, when: When, level: usize) {
        self.trailing_comments();
        self.layout.push(Item::Break { when, level });
    }

    /// Ends the line before a statement or a branch. Tags of a page stay on the line they share.
    pub fn new_line(&mut self, level: usize, blank: Blank) {
        let touches_tag = self.last == Last::Token(Kind::Text) || self.is_at(Kind::Text);
        self.trailing_comments();
        if touches_tag && self.gap.next_line_breaks() == 0 {
            return self.space();
        }
        self.layout.push(Item::Break { when: When::Always, level });
        if blank == Blank::Always || blank == Blank::AsWritten && self.gap.next_line_breaks() > 1 {
            self.layout.push(Item::Blank);
        }
    }

    /// Writes the comments before a closing bracket, as part of what it closes.
    pub fn comments_before_close(&mut self, level: usize) {
        self.comments_at_level(level, |_| true);
    }

    /// Before `else` and its kin, writes the comments that the author indented as the body above.
    pub fn comments_before_branch(&mut self, level: usize) {
        if self.has_comments() {
            let text = self.text;
            let keyword = comments::column(text, self.next().span.start());
            self.comments_at_level(level, |offset| comments::column(text, offset) > keyword);
        }
    }

    fn comments_at_level(&mut self, level: usize, is_wanted: impl Fn(usize) -> bool) {
        self.trailing_comments();
        while self.gap.comments.front().is_some_and(|comment| is_wanted(comment.offset)) {
            self.layout.push(Item::Break { when: When::Always, level });
            self.own_line_comments();
        }
    }

    /// Writes the comments that continue the current line.
    fn trailing_comments(&mut self) {
        while self.last != Last::Nothing
            && let Some(comment) = self.gap.comments.pop_front_if(|next| next.line_breaks == 0)
        {
            let is_on_own_line = matches!(self.last, Last::Comment { is_on_own_line: true, .. });
            self.layout.push(Item::CommentSpace);
            self.layout.push(Item::Comment(comment.text));
            self.last = Last::Comment { is_on_own_line, ends_line: comment.ends_line() };
        }
    }

    /// Writes one line of comments.
    fn own_line_comments(&mut self) {
        let Some(comment) = self.gap.comments.pop_front() else { return };
        let is_after_opening =
            matches!(self.last, Last::Token(kind) if kind.opens() || kind == Kind::Colon);
        if comment.line_breaks > 1 && !is_after_opening {
            self.layout.push(Item::Blank);
        }
        self.layout.push(Item::Comment(comment.text));
        self.last = Last::Comment { is_on_own_line: true, ends_line: comment.ends_line() };
        self.trailing_comments();
    }

    /// Writes what is left of the gap, so that the next token can follow.
    pub fn all_comments(&mut self) {
        self.trailing_comments();
        while self.has_comments() {
            let is_next_in_row = matches!(self.last, Last::Comment { is_on_own_line: true, .. });
            self.layout.push(Item::EndLine { level: (!is_next_in_row).then_some(1) });
            self.own_line_comments();
        }
        let Last::Comment { is_on_own_line, ends_line } = self.last else { return };
        let kind = self.next().kind;
        if is_on_own_line && self.starts_line() {
            self.layout.push(Item::EndLine { level: None });
            if self.gap.line_breaks > 1 && !kind.closes() {
                self.layout.push(Item::Blank);
            }
        } else if ends_line {
            let is_outer = kind.closes() || kind == Kind::BraceOpen;
            self.layout.push(Item::EndLine { level: Some(usize::from(!is_outer)) });
        } else if !kind.closes() && kind != Kind::Comma {
            self.space();
        }
        self.last = Last::Separator;
    }
}

/// The spacing of all that is no expression: `define f[A](:key a: *Function(A => B), b: C...)`.
fn has_space_between(left: Kind, right: Kind) -> bool {
    use Kind::*;
    match (left, right) {
        (Key(Keyword::Import) | Comma, _) => true,
        (Dot | ParenOpen | BracketOpen | CastOpen | Sign(_) | Operator(BinaryOp::Multiply), _) => {
            false
        }
        (_, Comma | Colon | Dot | Ellipsis | ParenOpen | BracketOpen) => false,
        _ => !right.closes(),
    }
}
