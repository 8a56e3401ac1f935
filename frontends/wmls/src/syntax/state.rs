//! What the parsers share: the growing tree, the errors, and the ways to demand a token.

use chumsky::prelude::*;
use polylect_core::internal::parse::{self, MAX_ERRORS, Tokens};
use polylect_core::{Diagnostic, Source, Span};

use super::lexer::{Kind, Token};
use super::literal::{self, Flaw};
use super::mistakes;
use super::tree::{Expr, ExprId, Stmt, StmtId, Tree};

pub(super) type Extra = parse::Extra<EmptyErr, State>;
pub(super) type Rule<'t, T> = parse::Rule<'t, Token, T, EmptyErr, State>;
pub(super) type Reader<'t, 'p> = parse::Input<'t, 'p, Token, EmptyErr, State>;

pub(super) struct State {
    pub source: Source,
    pub is_prompt: bool,
    pub tree: Tree,
    pub errors: Vec<Diagnostic>,
    /// The statement has an error, and any further one in it would only be its echo.
    pub is_lost: bool,
    is_too_deep: bool,
}

impl State {
    pub fn new(source: &Source, is_prompt: bool) -> State {
        let (source, tree, errors) = (source.clone(), Tree::default(), Vec::new());
        State { source, is_prompt, tree, errors, is_lost: false, is_too_deep: false }
    }

    pub fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        self.tree.exprs.push((expr, span));
        ExprId(self.tree.exprs.len() - 1)
    }

    /// Adds an expression that reaches from `first` to `last`.
    pub fn between(&mut self, first: ExprId, expr: Expr, last: ExprId) -> ExprId {
        self.expr(expr, self.tree.span(first).to(self.tree.span(last)))
    }

    pub fn stmt(&mut self, stmt: Stmt) -> StmtId {
        self.tree.stmts.push(stmt);
        StmtId(self.tree.stmts.len() - 1)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        mistakes::error(&self.source, span, message)
    }

    /// Notes an error after which parsing can simply go on.
    pub fn report(&mut self, error: Diagnostic) {
        let start = |error: &Diagnostic| error.place().map(|place| place.span.start());
        let is_echo = self.errors.last().is_some_and(|last| start(last) == start(&error));
        if !(self.is_lost || self.is_too_deep || is_echo) && self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
    }

    /// Notes an error that leaves the rest of the statement in doubt.
    pub fn fail(&mut self, error: Diagnostic) {
        self.report(error);
        self.is_lost = true;
    }

    pub fn unexpected(&mut self, found: Token, wanted: &str) {
        self.fail(mistakes::unexpected(&self.source, found, wanted));
    }

    pub fn refuse(&mut self, token: Span, Flaw { at, message, help }: Flaw) {
        let span = Span::new(token.start() + at.start, token.start() + at.end);
        self.report(self.error(span, message).help(help));
    }

    /// The value of a string token.
    pub fn string(&mut self, token: Span) -> String {
        let text = literal::string(self.source.slice(token));
        text.map_err(|flaw| self.refuse(token, flaw)).unwrap_or_default()
    }
}

/// A token of this kind, or no match.
pub(super) fn token<'t>(kind: Kind) -> impl Parser<'t, &'t [Token], Span, Extra> + Copy {
    select! { Token { kind: found, span } if found == kind => span }
}

/// Takes nothing, and notes that `wanted` is missing. It gives an empty span in its place.
pub(super) fn missing<'t>(
    wanted: &'static str,
) -> impl Parser<'t, &'t [Token], Span, Extra> + Copy {
    custom(move |reader: &mut Reader| {
        let found = reader.token();
        reader.state().unexpected(found, wanted);
        Ok(Span::new(found.span.start(), found.span.start()))
    })
}

/// A token that must come.
pub(super) fn expect<'t>(kind: Kind, wanted: &'static str) -> Rule<'t, Span> {
    token(kind).or(missing(wanted)).boxed()
}

/// A name that must come. A reserved word in its place is an error, but is taken.
pub(super) fn name<'t>(wanted: &'static str) -> Rule<'t, Span> {
    let reserved = custom(move |reader: &mut Reader| {
        let found =
            reader.next().filter(|it| it.kind == Kind::Reserved).ok_or(EmptyErr::default())?;
        let state = reader.state();
        let error = mistakes::unexpected(&state.source, found, wanted);
        state.report(error);
        Ok(found.span)
    });
    choice((token(Kind::Name), reserved, missing(wanted))).boxed()
}

/// The `)` that must come. If something else does, all up to the `)` is skipped.
pub(super) fn close_paren<'t>(wanted: &'static str) -> Rule<'t, Span> {
    let skip = custom(|reader: &mut Reader| {
        let mut open = 0usize;
        reader.skip_until(|Token { kind, .. }| match kind {
            Kind::OpenParen | Kind::CloseParen if open > 0 || kind == Kind::OpenParen => {
                open = if kind == Kind::OpenParen { open + 1 } else { open - 1 };
                false
            }
            _ => matches!(
                kind,
                Kind::CloseParen | Kind::OpenBrace | Kind::CloseBrace | Kind::Semicolon
            ),
        });
        Ok(())
    });
    let close = token(Kind::CloseParen);
    close.or(missing(wanted).then_ignore(skip).then_ignore(close.or_not())).boxed()
}

/// Counts `inner` as one level of nesting. Past the limit, the rest of the text is given up.
pub(super) fn nested<'t, T: 't>(inner: impl Parser<'t, &'t [Token], T, Extra> + 't) -> Rule<'t, T> {
    let level = custom(move |reader: &mut Reader<'t, '_>| {
        reader.nested(|reader| reader.parse(&inner)).unwrap_or_else(|too_deep| {
            let (next, state) = (reader.token(), reader.state());
            let error = state.error(next.span, too_deep);
            state.fail(error);
            state.is_too_deep = true;
            reader.skip_until(|_| false);
            reader.parse(&inner)
        })
    });
    level.boxed()
}
