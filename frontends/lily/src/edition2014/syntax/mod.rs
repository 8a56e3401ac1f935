//! From the text of a 2014 program or page to its syntax tree.

mod combinators;
mod expressions;
mod lexer;
mod statements;
mod token;
pub(super) mod tree;
mod type_names;

use chumsky::Parser as _;
use chumsky::prelude::custom;
use polylect_core::internal::call_stack;
use polylect_core::internal::parse::{MAX_ERRORS, Session, Tokens};
use polylect_core::{Diagnostic, Source, Span};

use self::combinators::{Parser, State};
pub(super) use self::token::CLASS_NAMES;
use self::token::{Class, Token};
use self::tree::Tree;
use super::types::Types;

/// Parses `source`. The tree holds the top-level statements that come before the first error.
pub(super) fn parse(
    source: &Source,
    types: &mut Types,
    at_prompt: bool,
) -> (Tree, Vec<Diagnostic>) {
    let lexed = lexer::lex(source);
    let mut state = Session::new(State::new(source, std::mem::take(types), lexed.error));
    state.tree.strings = lexed.strings;
    let item = statements::top_level_item(at_prompt);
    let (mut rest, mut errors) = (&lexed.tokens[..], Vec::new());
    while !matches!(rest, [] | [(Token::End, _)]) && errors.len() < MAX_ERRORS {
        let end = parse_items(&item, rest, &mut state, errors.is_empty());
        let Some(error) = state.error.take() else { break };
        rest = next_method(source, rest, end.max(error.place().map_or(0, |at| at.span.start())));
        errors.push(error);
    }
    let state = state.into_state();
    *types = state.types;
    if let Some(span) = call_stack::too_tall(state.tree.expressions.iter().map(|&(_, span)| span)) {
        let error = super::syntax_error(call_stack::TOO_DEEP, source.at(span));
        return (Tree::default(), vec![error]);
    }
    (state.tree, errors)
}

/// Parses items up to the end or to an error, and returns the offset of the last one tried.
fn parse_items<'t>(
    item: &Parser<'t, Option<usize>>,
    rest: &'t [(Token, Span)],
    state: &mut Session<State>,
    keep: bool,
) -> usize {
    let items = custom(|input: &mut combinators::Cursor<'t, '_>| {
        loop {
            let (next, span) = input.token();
            let parsed = if next == Token::End { None } else { input.parse(item).ok() };
            match parsed {
                Some(statement) if input.state().error.is_none() => {
                    input.state().tree.top_level.extend(statement.filter(|_| keep));
                }
                _ => {
                    while input.next().is_some() {}
                    return Ok(span.start());
                }
            }
        }
    });
    items.parse_with_state(rest, state).into_output().unwrap_or(usize::MAX)
}

/// Where to go on after an error at `offset`: at the next method that is declared in column 1.
fn next_method<'t>(
    source: &Source,
    rest: &'t [(Token, Span)],
    offset: usize,
) -> &'t [(Token, Span)] {
    let starts_line = |span: Span| source.text()[..span.start()].ends_with('\n');
    let found = rest.iter().position(|&(token, span)| {
        span.start() > offset && token == Token::Class(Class::Method) && starts_line(span)
    });
    &rest[found.unwrap_or(rest.len())..]
}
