//! Going on after a syntax error.
//!
//! An error cuts the text where it is, so the rules that are open finish with what they have. The
//! innermost statement is kept that far, and the rest of it is skipped, by its brackets and its
//! indentation. chumsky's own recovery would rewind the statement, and so lose its start.

use polylect_core::Span;
use polylect_core::internal::parse::{MAX_ERRORS, Tokens};

use super::combinator::{Grammar, Reading, rule};
use super::{Failure, Input, Rule};
use crate::syntax::token::{Keyword, Kind, Token};
use crate::syntax::tree::{Block, Stmt, StmtId, StmtKind};

/// A failure, and the position of the token at which it was found.
pub(super) struct Stop {
    pub failure: Failure,
    position: usize,
    /// Whether it is likely to be only a result of an earlier one.
    pub is_echo: bool,
}

/// Notes `failure` and cuts the text, unless that is cut already.
#[cold]
pub(super) fn give_up(input: &mut Input, failure: Failure) {
    if input.is_cut() {
        return;
    }
    let (position, found) = (input.position(), input.token());
    let state = input.state();
    let is_on_same_line = state.stops.last().is_some_and(|last| {
        let between = state.tokens[last.position].span.to(found.span);
        !state.text[between.range()].contains('\n')
    });
    // What was skipped may have held a bracket.
    let is_echo = is_on_same_line || state.is_unsettled && found.kind.ends_block();
    state.stops.push(Stop { failure, position, is_echo });
    state.is_unsettled = true;
    input.cut();
}

/// Statements, for as long as the next token passes `starts`.
pub(super) fn statements<'t>(
    starts: impl Fn(Kind) -> bool + Clone + 't,
    statement: Rule<'t, StmtId>,
) -> impl Grammar<'t, Block> {
    rule(move |input| {
        let mut body = Block::new();
        while starts(input.kind()) {
            body.push(next_statement(input, &statement, false));
        }
        Ok(body)
    })
}

/// The statements of a file. It also notes what the errors among them leave in doubt.
pub(super) fn file<'t>(statement: Rule<'t, StmtId>) -> impl Grammar<'t, Block> {
    rule(move |input| {
        let mut body = Block::new();
        while input.kind() != Kind::End {
            let (start, stops) = (input.position(), input.state().stops.len());
            if stops > 0 && is_fresh_start(input.token(), input.state().text) {
                input.state().is_unsettled = false;
            }
            body.push(next_statement(input, &statement, true));
            if !input.state().stops.is_empty() {
                note_doubts(input, start, stops);
            }
        }
        input.skip();
        Ok(body)
    })
}

#[inline]
fn next_statement<'t>(
    input: &mut Input<'t, '_>,
    statement: &Rule<'t, StmtId>,
    is_top_level: bool,
) -> StmtId {
    let start = input.position();
    match input.parse(statement) {
        Ok(whole) if !input.is_cut() => whole,
        outcome => recover(input, start, outcome, is_top_level),
    }
}

#[cold]
fn recover(
    input: &mut Input,
    start: usize,
    outcome: Result<StmtId, Failure>,
    is_top_level: bool,
) -> StmtId {
    let span = input.state().tokens[start].span;
    let statement = outcome.unwrap_or_else(|failure| {
        give_up(input, failure);
        let kind = StmtKind::Missing;
        input.state().tree.stmts.add(Stmt { kind, span, doc: None, extent: span, is_cut: true })
    });
    input.resume();
    if input.state().stops.len() >= MAX_ERRORS {
        input.skip_until(|_| false);
    } else if input.kind() != Kind::End {
        skip_rest(input, start, is_top_level);
    }
    let extent = input.since(span);
    let kept = &mut input.state().tree.stmts[statement];
    (kept.extent, kept.is_cut) = (extent, true);
    statement
}

/// The brackets that a broken statement has left open.
#[derive(Default)]
struct Open {
    braces: usize,
    others: usize,
}

impl Open {
    fn count(&mut self, kind: Kind) {
        use Kind::*;
        match kind {
            BraceOpen => self.braces += 1,
            BraceClose => self.braces = self.braces.saturating_sub(1),
            ParenOpen | LambdaOpen | CastOpen | BracketOpen | TupleOpen => self.others += 1,
            ParenClose | BracketClose | TupleClose => self.others = self.others.saturating_sub(1),
            _ => {}
        }
    }
}

/// Skips to where the statement that began at `start` seems to end.
fn skip_rest(input: &mut Input, start: usize, is_top_level: bool) {
    if input.position() == start {
        input.skip();
    }
    let position = input.position();
    let state = input.state();
    let (text, is_in_lambda) = (state.text, state.open_lambdas > 0);
    let mut open = Open::default();
    state.tokens[start..position].iter().for_each(|token| open.count(token.kind));
    let first = state.tokens[start].span.start();
    let line = &text[text[..first].rfind('\n').map_or(0, |end| end + 1)..];
    let own_indent = line.len() - line.trim_start_matches([' ', '\t']).len();
    let mut has_body = false;
    input.skip_until(|token| {
        let indent = indent_of(token, text);
        let is_level = indent == Some(own_indent);
        let is_outside = indent.is_some_and(|indent| indent < own_indent);
        has_body |= indent.is_some_and(|indent| indent > own_indent);
        let is_over = match token.kind {
            _ if is_outside => true,
            Kind::ParenClose => open.others == 0 && is_in_lambda,
            Kind::BracketClose | Kind::TupleClose => false,
            // The `{` may have been on the line of a token that is none, and gone with that.
            kind if kind.ends_block() => {
                open.braces == 0 && !is_top_level && !(is_level && has_body)
            }
            _ => is_level,
        };
        open.count(token.kind);
        is_over
    });
}

/// How far `token` is indented, if it starts its line.
fn indent_of(token: Token, text: &str) -> Option<usize> {
    let before = &text[..token.span.start()];
    let unindented = before.trim_end_matches([' ', '\t']);
    (unindented.is_empty() || unindented.ends_with('\n')).then(|| before.len() - unindented.len())
}

/// Whether `token` starts a declaration that is not indented.
fn is_fresh_start(token: Token, text: &str) -> bool {
    use Keyword::{Class, Constant, Define, Enum, Forward, Import, Scoped, Var};
    matches!(
        token.kind,
        Kind::Key(Class | Constant | Define | Enum | Forward | Import | Scoped | Var)
    ) && indent_of(token, text) == Some(0)
}

/// `start` is that of the top-level statement just read, before which there were so many `stops`.
#[cold]
fn note_doubts(input: &mut Input, start: usize, stops: usize) {
    let end = input.position();
    let state = &mut **input.state();
    let tokens = &state.tokens[start..end];
    let (Some(&first), Some(last)) = (tokens.first(), tokens.last()) else { return };
    let from = match state.stops.get(stops) {
        // The last token before the error may be only the start of what was meant.
        Some(stop) => state.tokens[stop.position.saturating_sub(1).max(start)],
        // It may belong in a block that an earlier error has closed too soon.
        None if indent_of(first, state.text) != Some(0) => first,
        None => return,
    };
    let doubts = &mut state.tree.doubts;
    doubts.spans.push(Span::new(from.span.start(), last.span.end()));
    for word in tokens.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::Property)) {
        doubts.names.entry(word.name()).or_insert(last.span.end());
    }
}
