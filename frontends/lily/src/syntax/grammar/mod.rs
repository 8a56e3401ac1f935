//! The grammar, in chumsky.
//!
//! One token of lookahead decides every choice, and a rule that has started never backtracks. So
//! parsing is linear, and an error is reported where it is, by the rule that knows what is missing.

mod combinator;
mod declaration;
mod expression;
mod failure;
mod recovery;
mod statement;
mod types;

use chumsky::prelude::*;
use polylect_core::internal::parse::{self, Session};
use polylect_core::{Source, Span};

use super::Parsed;
use super::lexer::Lexed;
use super::token::{Kind, Token};
use super::tree::{Expr, ExprId, ExprKind, Signature, Tree};
pub(super) use expression::precedence;
use failure::Failure;

type Extra<'t> = parse::Extra<Failure, State<'t>>;
type Input<'t, 'p> = parse::Input<'t, 'p, Token, Failure, State<'t>>;
type Rule<'t, Output> = parse::Rule<'t, Token, Output, Failure, State<'t>>;

/// Where an expression stands, which decides whether it may hold a lambda or a `match`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Statement,
    /// Inside brackets: no `match`.
    Bracketed,
    /// A default value, or a part of a `match` expression: neither.
    Simple,
}

struct State<'t> {
    text: &'t str,
    tokens: &'t [Token],
    numbers: &'t [u64],
    tree: Tree,
    /// The operators that wait for their right operand, each with its left one.
    waiting: Vec<(ExprId, Token)>,
    position: Position,
    open_lambdas: usize,
    /// Whether the file has declared something called `match`, which then is no keyword in values.
    match_is_name: bool,
    stops: Vec<recovery::Stop>,
    /// Whether there has been an error since the last declaration that is not indented.
    is_unsettled: bool,
}

impl<'t> State<'t> {
    fn start(lexed: &'t Lexed, text: &'t str) -> Session<Self> {
        let mut tree = Tree::default();
        tree.exprs.reserve(lexed.tokens.len() * 2 / 3);
        let state = State {
            text,
            tokens: &lexed.tokens,
            numbers: &lexed.numbers,
            tree,
            waiting: Vec::new(),
            position: Position::Statement,
            open_lambdas: 0,
            match_is_name: false,
            stops: Vec::new(),
            is_unsettled: false,
        };
        // It is for the call in `print((1))`, or the default value in `a: *Integer = (1)`.
        Session::new(state).with_spare_level()
    }

    fn add(&mut self, kind: ExprKind, span: Span, anchor: Span) -> ExprId {
        self.tree.exprs.add(Expr { kind, span, anchor })
    }

    fn span_of(&self, expr: ExprId) -> Span {
        self.tree.exprs[expr].span
    }
}

/// Parses a file, and goes on after each error.
pub(super) fn program(lexed: &Lexed, source: &Source) -> Parsed {
    let mut session = State::start(lexed, source.text());
    let file = recovery::file(statement::statement());
    let body = file.parse_with_state(&lexed.tokens, &mut session).into_output().unwrap_or_default();
    let State { tree, stops, .. } = session.into_state();
    let causes = stops.iter().filter(|stop| !stop.is_echo);
    Parsed { tree, body, errors: causes.map(|stop| stop.failure.explain(lexed, source)).collect() }
}

pub(super) fn signature(lexed: &Lexed, text: &str) -> Option<(Tree, Signature)> {
    let mut session = State::start(lexed, text);
    let whole = declaration::signature().then_ignore(combinator::token(Kind::End, "the end"));
    let parsed = whole.parse_with_state(&lexed.tokens, &mut session).into_output()?;
    let State { tree, stops, .. } = session.into_state();
    stops.is_empty().then_some((tree, parsed))
}
