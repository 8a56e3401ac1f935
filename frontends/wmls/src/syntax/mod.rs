//! From text to a tree.
//!
//! The parser never backtracks or gives up. Where something is missing it notes an error, skips
//! to the end of the statement, and goes on, so one pass finds all independent errors.

mod expression;
mod lexer;
mod literal;
mod mistakes;
mod state;
mod statement;
pub(crate) mod tree;
mod unit;

use chumsky::Parser;
use polylect_core::internal::call_stack;
use polylect_core::internal::parse::Session;
use polylect_core::{Diagnostic, Source};

/// Parses a unit, or with `is_prompt` an input that may also have statements at its top level.
pub(crate) fn parse(source: &Source, is_prompt: bool) -> (tree::Tree, Vec<Diagnostic>) {
    let tokens = lexer::tokens(source.text());
    let mut session = Session::new(state::State::new(source, is_prompt));
    // The tree and the errors are both collected in the state.
    let _ = unit::unit().parse_with_state(&tokens[..], &mut session);
    let state = session.into_state();
    if let Some(span) = call_stack::too_tall(state.tree.exprs.iter().map(|&(_, span)| span)) {
        return (tree::Tree::default(), vec![state.error(span, call_stack::TOO_DEEP)]);
    }
    (state.tree, state.errors)
}
