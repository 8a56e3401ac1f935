//! The grammar of statements.
//!
//! A body is one statement, or any number between braces. A body of one statement cannot hold
//! braces, so there are two rules: one for either place.

use chumsky::prelude::{choice, custom, recursive};
use chumsky::{IterParser as _, Parser as _};
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::combinators::{
    Cursor, Parser, comma_separated, expect, name, nested, pick, refuse, required, token,
    validated, word,
};
use super::expressions::expression;
use super::token::{Class, Token};
use super::tree::{Block, ExprId, Method, Range, Statement};
use super::type_names::{
    callable, callable_class, intern_signature, required_type, signature, type_name,
};
use crate::edition2014::types::Type;

/// A statement, or the text of a page. The end of a tag yields nothing.
pub(super) fn top_level_item<'t>(at_prompt: bool) -> Parser<'t, Option<usize>> {
    let text = pick(|token, span| match token {
        Token::Text(index) => Some(Statement::Text(index, span)),
        _ => None,
    });
    let one_pair =
        Some("all branches of an `if` share one pair of braces: `if a: { ... else: ... }`");
    let item = choice((
        statement(at_prompt).map(Some),
        validated(text, |state, text| Ok(Some(state.statement(text)))),
        token(Token::CloseTag).to(None),
        refuse(token(Token::Elif), "this `elif` has no `if`", one_pair),
        refuse(token(Token::Else), "this `else` has no `if`", one_pair),
        refuse(token(Token::CloseBrace), "this `}` closes no block", None),
    ));
    required(item.boxed(), "a statement")
}

fn statement<'t>(at_prompt: bool) -> Parser<'t, usize> {
    recursive(|in_braces| {
        let ty = type_name();
        let block = nested(in_braces.boxed()).repeated().collect().boxed();
        let rules = Rules { expr: expression(ty.clone()), ty, block, at_prompt };
        let simple = rules.simple();
        let alone = recursive(|alone| {
            let message = "a block in braces cannot stand inside a body without them";
            let braces =
                refuse(token(Token::OpenBrace), message, Some("give the outer body braces too"));
            let one = required(nested(alone.boxed()), "a statement").map(|only| vec![only]);
            let body = braces.or(one).boxed();
            rules.compound(simple.clone(), body.clone(), rules.branches(body))
        });
        let one = required(nested(alone.boxed()), "a statement").map(|only| vec![only]).boxed();
        let body = braced(rules.block.clone()).map(|(block, _)| block).or(one.clone()).boxed();
        let shared_braces = braced(rules.branches(rules.block.clone())).map(|(rest, _)| rest);
        let message = "this branch cannot have braces, as the first branch has none";
        let one = refuse(token(Token::OpenBrace), message, None).or(one).boxed();
        rules.compound(simple, body, shared_braces.or(rules.branches(one)).boxed())
    })
    .boxed()
}

/// What follows `if condition:`: its body, the `elif`s, and the body of `else`.
type Branches = ((Block, Vec<(ExprId, Block)>), Option<Block>);

struct Rules<'t> {
    ty: Parser<'t, Type>,
    expr: Parser<'t, ExprId>,
    block: Parser<'t, Block>,
    /// At a prompt, any expression is a statement.
    at_prompt: bool,
}

impl<'t> Rules<'t> {
    fn compound(
        &self,
        simple: Parser<'t, Statement>,
        body: Parser<'t, Block>,
        branches: Parser<'t, Branches>,
    ) -> Parser<'t, usize> {
        let conditional = token(Token::If).ignore_then(self.condition()).then(branches).map(
            |(condition, ((body, mut branches), otherwise))| {
                branches.insert(0, (condition, body));
                Statement::If { branches, otherwise: otherwise.unwrap_or_default() }
            },
        );
        let while_loop = token(Token::While)
            .ignore_then(self.condition())
            .then(body.clone())
            .map(|(condition, body)| Statement::While { condition, body });
        let do_loop = token(Token::Do)
            .ignore_then(expect(Token::Colon, "`:`"))
            .ignore_then(body.clone())
            .then_ignore(expect(Token::While, "`while` and a condition"))
            .then(self.expr.clone())
            .map(|(body, condition)| Statement::Do { body, condition });
        let any = choice((
            simple,
            conditional.boxed(),
            while_loop.boxed(),
            do_loop.boxed(),
            self.for_loop(body),
        ));
        validated(any.boxed(), |state, statement| Ok(state.statement(statement)))
    }

    fn condition(&self) -> Parser<'t, ExprId> {
        self.expr.clone().then_ignore(expect(Token::Colon, "`:` after the condition")).boxed()
    }

    fn branches(&self, body: Parser<'t, Block>) -> Parser<'t, Branches> {
        let elif = token(Token::Elif).ignore_then(self.condition()).then(body.clone());
        let otherwise =
            token(Token::Else).ignore_then(expect(Token::Colon, "`:`")).ignore_then(body.clone());
        body.then(elif.repeated().collect()).then(otherwise.or_not()).boxed()
    }

    fn for_loop(&self, body: Parser<'t, Block>) -> Parser<'t, Statement> {
        let range = (self.expr.clone())
            .then_ignore(expect(Token::TwoDots, "`..` and the last value"))
            .then(self.expr.clone())
            .then(word("by").ignore_then(self.expr.clone()).or_not())
            .map(|((first, last), step)| Range { first, last, step });
        token(Token::For)
            .ignore_then(required(name(), "the name of the loop's variable"))
            .then_ignore(required(word("in"), "`in`"))
            .then(range.boxed())
            .then_ignore(expect(Token::Colon, "`by` or `:`"))
            .then(body)
            .map(|((variable, range), body)| Statement::For { variable, range, body })
            .boxed()
    }

    /// The statements that are the same with and without braces around them.
    fn simple(&self) -> Parser<'t, Statement> {
        let value_only = pick(|token, span| {
            matches!(token, Token::IsNil | Token::Line | Token::File | Token::MethodName)
                .then_some(span)
        });
        let at_prompt = self.at_prompt;
        let starts_expression = pick(move |token, _| {
            (token == Token::Name || at_prompt && token.starts_value()).then_some(())
        });
        let function = token(Token::Class(Class::Function));
        choice((
            starts_expression.rewind().ignore_then(self.expr.clone()).map(Statement::Expression),
            self.method(),
            refuse(function, "only builtins are functions", Some("declare it with `method`")),
            self.declaration(),
            self.return_statement(),
            token(Token::Break).map(Statement::Break),
            token(Token::Continue).map(Statement::Continue),
            token(Token::Show).ignore_then(self.expr.clone()).map(Statement::Show),
            refuse(value_only, "this only gives a value, so it cannot start a statement", None),
        ))
        .boxed()
    }

    fn declaration(&self) -> Parser<'t, Statement> {
        let value = token(Token::Assign(None)).ignore_then(self.expr.clone());
        let variable = required(name(), "the name of a variable").then(value.or_not());
        let declared = self.ty.clone().then(comma_separated(variable.boxed()));
        declared.map(|(ty, variables)| Statement::Declare(ty, variables)).boxed()
    }

    fn return_statement(&self) -> Parser<'t, Statement> {
        let (keyword, expr) = (token(Token::Return), self.expr.clone());
        custom(move |input: &mut Cursor<'t, '_>| {
            let span = input.parse(&keyword)?;
            let value = if input.state().returns_value { Some(input.parse(&expr)?) } else { None };
            if let (None, (next, at)) = (value, input.token())
                && next.starts_value()
            {
                return Err(input.state().fail(
                    at,
                    "`return` takes a value only in a method whose result is not `nil`",
                    None,
                ));
            }
            Ok(Statement::Return(value, span))
        })
        .boxed()
    }

    fn method(&self) -> Parser<'t, Statement> {
        let ty = required_type(self.ty.clone());
        let named = required(name(), "the name of the method");
        let parameters = signature(self.parameter(), ty).map(|written| (false, written));
        let header = token(Token::Class(Class::Method))
            .ignore_then(named)
            .then(callable(parameters.boxed()));
        let body = required(braced(self.block.clone()), "`{` and the method's body");
        custom(move |input: &mut Cursor<'t, '_>| {
            let (name, (ty, parameters)) = input.parse(&header)?;
            let state = input.state();
            let returns_value = state.types.signature(ty).is_some_and(|it| it.result != Type::NIL);
            let outside = std::mem::replace(&mut state.returns_value, returns_value);
            let parsed = input.parse(&body);
            input.state().returns_value = outside;
            let (body, closing_brace) = parsed?;
            Ok(Statement::Method(Method { name, ty, parameters, body, closing_brace }))
        })
        .boxed()
    }

    /// `integer n`, or `method f(integer):str`, which has its name inside its type.
    fn parameter(&self) -> Parser<'t, (Type, Span)> {
        let ty = required_type(self.ty.clone());
        let named = required(name(), "the name of the parameter");
        let unnamed = signature(ty.clone().map(|ty| (ty, ())).boxed(), ty.clone());
        let parts = callable_class().then(named.clone()).then(unnamed).boxed();
        let callable = validated(parts, |state, ((builtin, name), written)| {
            Ok((intern_signature(state, builtin, written)?.0, name))
        });
        callable.or(ty.then(named)).boxed()
    }
}

/// `{ inside }`, and the place of the closing brace.
fn braced<'t, T: 't>(inside: Parser<'t, T>) -> Parser<'t, (T, Span)> {
    let stray = token(Token::Elif).or(token(Token::Else)).boxed();
    let close = choice((
        token(Token::CloseBrace),
        refuse(stray, "this branch has no `if`, or comes after its `else`", None),
        refuse(
            token(Token::CloseTag),
            "a block is still open at the end of this tag",
            Some("a block cannot span tags"),
        ),
    ));
    token(Token::OpenBrace)
        .ignore_then(inside)
        .then(required(close.boxed(), "a statement or `}`"))
        .boxed()
}
