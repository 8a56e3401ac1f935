//! The grammar of statements, and how parsing finds its feet again after an error.

use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::expression::{Expressions, expressions};
use super::lexer::{Kind, Token};
use super::mistakes;
use super::state::{Reader, Rule, close_paren, expect, name, nested, token};
use super::tree::{Expr, ExprId, Stmt, StmtId};

pub(super) fn statement<'t>() -> Rule<'t, StmtId> {
    let Expressions { any, single } = expressions();
    let statement = recursive(|statement| {
        let (statement, variables) = (statement.boxed(), variables(single));
        let all = choice((
            block(statement.clone()),
            conditional(any.clone(), statement.clone()),
            repetition(any.clone(), variables.clone(), statement),
            simple(any, variables),
        ));
        nested(afresh().ignore_then(all).map_with(|stmt, e| e.state().stmt(stmt)))
    });
    statement.boxed()
}

/// From here on, errors are reported again.
pub(super) fn afresh<'t>() -> Rule<'t, ()> {
    let afresh = custom(|reader: &mut Reader| {
        reader.state().is_lost &= reader.token().kind == Kind::End;
        Ok(())
    });
    afresh.boxed()
}

fn ends_block(kind: Kind) -> bool {
    matches!(kind, Kind::CloseBrace | Kind::Function | Kind::Extern | Kind::End)
}

pub(super) fn block(statement: Rule<'_, StmtId>) -> Rule<'_, Stmt> {
    let goes_on = any().filter(|next: &Token| !ends_block(next.kind)).rewind();
    let statements = goes_on.ignore_then(statement).repeated().collect();
    let close = token(Kind::CloseBrace).map(|_| None).or(any().rewind().map(Some));
    let block = token(Kind::OpenBrace).then(statements).then(close);
    let block = block.map_with(|((open, statements), found), e| {
        if let Some(Token { kind, span }) = found {
            let state = e.state();
            let error = match kind {
                Kind::End => {
                    state.error(span, "the text ends, but a `}` is missing").unfinished(true)
                }
                _ => state.error(span, "a function cannot be declared inside another"),
            };
            let error = error.secondary(state.source.at(open), "this `{` is still open");
            state.fail(error);
        }
        Stmt::Block(statements)
    });
    block.boxed()
}

fn condition(any: Rule<'_, ExprId>) -> Rule<'_, ExprId> {
    let open = expect(Kind::OpenParen, "a condition in parentheses");
    any.delimited_by(open, close_paren("`)` after the condition")).boxed()
}

fn conditional<'t>(any: Rule<'t, ExprId>, statement: Rule<'t, StmtId>) -> Rule<'t, Stmt> {
    let arm = token(Kind::If).ignore_then(condition(any)).then(statement.clone());
    let arms = arm.separated_by(token(Kind::Else)).at_least(1).collect();
    let otherwise = token(Kind::Else).ignore_then(statement).or_not();
    arms.then(otherwise).map(|(arms, otherwise)| Stmt::If(arms, otherwise)).boxed()
}

fn repetition<'t>(
    any: Rule<'t, ExprId>,
    variables: Rule<'t, Stmt>,
    statement: Rule<'t, StmtId>,
) -> Rule<'t, Stmt> {
    let semicolon = expect(Kind::Semicolon, "`;` between the three parts of `for`");
    let start = unless_at(Kind::Semicolon, variables.or(any.clone().map(Stmt::Expr)).boxed());
    let start = start.map_with(|start, e| start.map(|stmt| e.state().stmt(stmt)));
    let parts = group((
        start.then_ignore(semicolon.clone()),
        unless_at(Kind::Semicolon, any.clone()).then_ignore(semicolon),
        unless_at(Kind::CloseParen, any.clone()),
    ));
    let open = expect(Kind::OpenParen, "`(` after `for`");
    let for_head = parts.delimited_by(open, close_paren("`)` after the three parts of `for`"));
    let while_head = condition(any).map(|test| (None, Some(test), None));
    let head = token(Kind::For).then(for_head).or(token(Kind::While).then(while_head)).boxed();
    let build = |((word, (start, test, step)), body)| Stmt::Loop { word, start, test, step, body };
    head.then(statement).map(build).boxed()
}

/// `part`, unless it is left out before a token of the kind `end`.
fn unless_at<'t, T: 't>(end: Kind, part: Rule<'t, T>) -> Rule<'t, Option<T>> {
    token(end).rewind().map(|_| None).or(part.map(Some)).boxed()
}

fn variables(single: Rule<'_, ExprId>) -> Rule<'_, Stmt> {
    let variable =
        name("the name of a variable").map_with(|name, e| e.state().expr(Expr::Variable, name));
    let one = variable.then(token(Kind::Assign(None)).ignore_then(single).or_not());
    token(Kind::Var)
        .ignore_then(one.separated_by(token(Kind::Comma)).collect())
        .map(Stmt::Var)
        .boxed()
}

/// A statement that ends in `;`.
fn simple<'t>(any: Rule<'t, ExprId>, variables: Rule<'t, Stmt>) -> Rule<'t, Stmt> {
    let result =
        token(Kind::CloseBrace).rewind().to(None).or(unless_at(Kind::Semicolon, any.clone()));
    let simple = choice((
        variables,
        token(Kind::Break).map(Stmt::Break).boxed(),
        token(Kind::Continue).map(Stmt::Continue).boxed(),
        token(Kind::Return).then(result).map(|(word, result)| Stmt::Return(word, result)).boxed(),
        unless_at(Kind::Semicolon, any)
            .map(|it| it.map_or(Stmt::Block(Vec::new()), Stmt::Expr))
            .boxed(),
    ));
    simple.then_ignore(semicolon()).boxed()
}

/// The `;` that ends a statement or a pragma. After an error, it skips to where that ends.
pub(super) fn semicolon<'t>() -> Rule<'t, ()> {
    let end = custom(|reader: &mut Reader| {
        if reader.token().kind != Kind::Semicolon {
            report_no_semicolon(reader);
        }
        if reader.state().is_lost {
            skip_statement(reader);
        }
        Ok(())
    });
    end.then_ignore(token(Kind::Semicolon).or_not()).then_ignore(afresh()).boxed()
}

fn report_no_semicolon(reader: &mut Reader) {
    let (last, next) = (reader.nearby(-1), reader.token());
    let state = reader.state();
    let gap = state.source.slice(Span::new(last.span.end(), next.span.start()));
    if state.is_prompt && next.kind == Kind::End {
        return;
    }
    if gap.contains(['\n', '\r']) || ends_block(next.kind) || next.kind == Kind::Else {
        let error = state.error(last.span, "a `;` is missing after this");
        return state.report(error);
    }
    let mut error = mistakes::unexpected(&state.source, next, "`;`");
    error.help.extend(mistakes::foreign_keyword(state.source.slice(last.span)).map(String::from));
    state.fail(error);
}

/// Skips to the next `;`, over a whole block, or to the end of the enclosing one.
fn skip_statement(reader: &mut Reader) {
    let (mut open, mut is_over) = (0usize, false);
    reader.skip_until(|Token { kind, .. }| {
        if is_over
            || (open == 0 && matches!(kind, Kind::Semicolon | Kind::CloseBrace | Kind::Extern))
        {
            return true;
        }
        open = open + usize::from(kind == Kind::OpenBrace) - usize::from(kind == Kind::CloseBrace);
        // A string that is not closed has taken the `;` with it.
        is_over = open == 0 && matches!(kind, Kind::CloseBrace | Kind::UnclosedStr);
        false
    });
}
