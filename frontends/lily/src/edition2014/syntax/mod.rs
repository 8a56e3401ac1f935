//! From the text of a 2014 program or page to its syntax tree.

mod combinators;
mod expressions;
mod lexer;
mod statements;
mod token;
pub(super) mod tree;
mod type_names;

use chumsky::Parser as _;
use chumsky::extra::SimpleState;
use chumsky::prelude::custom;
use polylect_core::internal::call_stack;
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
    let mut state = SimpleState(State::new(source, std::mem::take(types), lexed.error));
    state.tree.strings = lexed.strings;
    let item = statements::top_level_item(at_prompt);
    let (mut rest, mut errors) = (&lexed.tokens[..], Vec::new());
    while !matches!(rest, [] | [(Token::End, _)]) {
        let end = parse_items(&item, rest, &mut state, errors.is_empty());
        let Some(error) = state.error.take() else { break };
        rest = next_method(source, rest, end.max(error.place().map_or(0, |at| at.span.start())));
        errors.push(error);
    }
    *types = state.0.types;
    let spans = state.0.tree.expressions.iter().map(|&(_, span)| span);
    if let Some(span) = call_stack::too_tall(spans) {
        let error = super::syntax_error(call_stack::TOO_DEEP, source.at(span));
        return (Tree::default(), vec![error]);
    }
    (state.0.tree, errors)
}

/// Parses items up to the end or to an error, and returns the offset of the last one tried.
fn parse_items<'t>(
    item: &Parser<'t, Option<usize>>,
    rest: &'t [(Token, Span)],
    state: &mut SimpleState<State>,
    keep: bool,
) -> usize {
    let items = custom(|input: &mut combinators::Cursor<'t, '_>| {
        loop {
            let (next, span) = combinators::peek(input);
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
