//! The pieces that the grammar is made of.
//!
//! One token always decides between alternatives, so the first place where something required
//! is missing is the error. It is recorded in the state, in the language's words, and chumsky's
//! own errors carry nothing.

use chumsky::prelude::{EmptyErr, any, custom};
use chumsky::{IterParser as _, Parser as _};
use polylect_core::internal::parse::{self, Tokens as _};
use polylect_core::{Diagnostic, Source, Span};

use super::token::Token;
use super::tree::{Expr, ExprId, Statement, Tree};
use crate::edition2014::syntax_error;
use crate::edition2014::types::Types;

pub(super) type Tokens<'t> = &'t [(Token, Span)];
pub(super) type Extra = parse::Extra<EmptyErr, State>;
pub(super) type Parser<'t, T> = parse::Rule<'t, (Token, Span), T, EmptyErr, State>;
pub(super) type Cursor<'t, 'p> = parse::Input<'t, 'p, (Token, Span), EmptyErr, State>;

pub(super) struct State {
    pub source: Source,
    pub tree: Tree,
    pub types: Types,
    pub error: Option<Diagnostic>,
    /// Whether `return` takes a value here. Nothing else says where that statement ends.
    pub returns_value: bool,
    lexical_error: Option<Diagnostic>,
}

impl State {
    pub fn new(source: &Source, types: Types, lexical_error: Option<Diagnostic>) -> State {
        let (source, tree) = (source.clone(), Tree::default());
        State { source, tree, types, error: None, returns_value: false, lexical_error }
    }

    pub fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        self.tree.expressions.push((expr, span));
        self.tree.expressions.len() - 1
    }

    pub fn span(&self, expr: ExprId) -> Span {
        self.tree.expressions[expr].1
    }

    pub fn statement(&mut self, statement: Statement) -> usize {
        self.tree.statements.push(statement);
        self.tree.statements.len() - 1
    }

    /// Records an error, unless there is an earlier one.
    pub fn fail(&mut self, span: Span, message: impl Into<String>, help: Option<&str>) -> EmptyErr {
        if self.error.is_none() {
            let mut error = syntax_error(message, self.source.at(span));
            error.help.extend(help.map(String::from));
            // Only the end has no width.
            self.error = Some(error.unfinished(span.range().is_empty()));
        }
        EmptyErr::default()
    }

    fn expected(&mut self, what: &str, found: Token, span: Span) -> EmptyErr {
        let text = self.source.slice(span);
        let signed =
            matches!(found, Token::Integer(_) | Token::Number(_)) && text.starts_with(['+', '-']);
        let help = "a sign that touches a digit belongs to the number; put a space after it";
        let found = match found {
            Token::Invalid if self.error.is_none() => {
                self.error = self.lexical_error.take();
                return EmptyErr::default();
            }
            Token::End => "the end of the file".into(),
            Token::Str(_) => "a string".into(),
            _ => format!("`{text}`"),
        };
        self.fail(span, format!("expected {what}, found {found}"), signed.then_some(help))
    }
}

/// The next token, if `pick` makes something of it.
pub(super) fn pick<'t, T: 't>(pick: impl Fn(Token, Span) -> Option<T> + 't) -> Parser<'t, T> {
    any().try_map(move |(token, span), _| pick(token, span).ok_or_else(EmptyErr::default)).boxed()
}

pub(super) fn token<'t>(wanted: Token) -> Parser<'t, Span> {
    pick(move |token, span| (token == wanted).then_some(span))
}

pub(super) fn name<'t>() -> Parser<'t, Span> {
    pick(|token, span| matches!(token, Token::Name | Token::Class(_)).then_some(span))
}

/// A name that is a keyword in one place only, such as `by`.
pub(super) fn word<'t>(word: &'static str) -> Parser<'t, Span> {
    custom(move |input: &mut Cursor| match input.next() {
        Some((Token::Name, span)) if input.state().source.slice(span) == word => Ok(span),
        _ => Err(EmptyErr::default()),
    })
    .boxed()
}

/// `parser`, or else the error that `what` was expected.
pub(super) fn required<'t, T: 't>(parser: Parser<'t, T>, what: &'static str) -> Parser<'t, T> {
    let missing = custom(move |input: &mut Cursor| {
        let (found, span) = input.token();
        Err(input.state().expected(what, found, span))
    });
    parser.or(missing).boxed()
}

pub(super) fn expect<'t>(wanted: Token, what: &'static str) -> Parser<'t, Span> {
    required(token(wanted), what)
}

/// An error with its own words, if `mistake` comes next.
pub(super) fn refuse<'t, T: 't>(
    mistake: Parser<'t, Span>,
    message: &'static str,
    help: Option<&'static str>,
) -> Parser<'t, T> {
    validated(mistake, move |state, span| Err(state.fail(span, message, help)))
}

/// Turns what `parser` found into something else, with the state at hand.
pub(super) fn validated<'t, T: 't, U: 't>(
    parser: Parser<'t, T>,
    make: impl Fn(&mut State, T) -> Result<U, EmptyErr> + 't,
) -> Parser<'t, U> {
    custom(move |input: &mut Cursor| {
        let found = input.parse(&parser)?;
        make(input.state(), found)
    })
    .boxed()
}

/// One or more of `item`, with commas between them.
pub(super) fn comma_separated<'t, T: 't>(item: Parser<'t, T>) -> Parser<'t, Vec<T>> {
    item.separated_by(token(Token::Comma)).at_least(1).collect().boxed()
}

/// The recursive step of a rule: it counts as a level of nesting, and gives up after an error.
pub(super) fn nested<'t, T: 't>(parser: Parser<'t, T>) -> Parser<'t, T> {
    custom(move |input: &mut Cursor| {
        if input.state().error.is_some() {
            return Err(EmptyErr::default());
        }
        input.nested(|input| input.parse(&parser)).unwrap_or_else(|too_deep| {
            let (_, span) = input.token();
            Err(input.state().fail(span, too_deep, None))
        })
    })
    .boxed()
}
