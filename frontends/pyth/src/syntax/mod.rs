//! From source text to a tree.
//!
//! Pyth's grammar changes as it is read, so chumsky only makes the words, and a parser that
//! counts operands makes the tree.

mod check;

mod lexer;
pub(crate) mod literal;
mod mistakes;
mod parser;
mod state;
mod stream;
mod sugar;
mod tree;

pub(crate) use check::{check_expression, check_program};
pub(crate) use lexer::{Word, WordKind, words};
pub(crate) use mistakes::operand_count;
pub(crate) use parser::{parse_expression, parse_program};
pub(crate) use state::State;
pub(crate) use tree::{Kind, Node, NodeId, Origin, Tree};

use std::collections::HashSet;

use polylect_core::internal::parse;
use polylect_core::{Diagnostic, Diagnostics, Source, Span};

/// The original's name for an error in the text of a program.
pub(crate) const PARSE_ERROR: &str = "PythParseError";

fn parse_error(source: &Source, span: Span, message: String, label: &str) -> Diagnostic {
    Diagnostic::compile(PARSE_ERROR, message).primary(source.at(span), label)
}

/// One error for each place, since sugar has some words read twice.
fn in_source_order(mut errors: Vec<Diagnostic>) -> Result<(), Diagnostics> {
    let mut seen = HashSet::new();
    errors.retain(|error| seen.insert(error.place().map(|place| place.span.start())));
    parse::keep_first(&mut errors);
    Diagnostics::check(errors)
}
