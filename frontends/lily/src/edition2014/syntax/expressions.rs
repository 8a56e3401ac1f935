//! The grammar of expressions. Chains of operators are loops, so their length costs no stack.

use chumsky::pratt::{infix, left};
use chumsky::prelude::{choice, recursive};
use chumsky::{IterParser as _, Parser as _};
use polylect_core::Span;

use super::combinators::{
    Extra, Parser, State, Tokens, comma_separated, expect, name, nested, pick, refuse, required,
    token, validated,
};
use super::token::Token;
use super::tree::{Expr, ExprId, Operator};
use super::type_names::required_type;
use crate::edition2014::types::Type;

type Made<'t, 'p> = chumsky::input::MapExtra<'t, 'p, Tokens<'t>, Extra>;

pub(super) fn expression<'t>(ty: Parser<'t, Type>) -> Parser<'t, ExprId> {
    recursive(|inner| {
        let inner = nested(inner.boxed());
        let operand = suffixed(atom(inner.clone(), ty.clone()), inner, ty);
        assignment(binary(prefixed(operand)))
    })
    .boxed()
}

fn assignment<'t>(operand: Parser<'t, ExprId>) -> Parser<'t, ExprId> {
    let sign = pick(|token, at| match token {
        Token::Assign(operator) => Some((operator, at)),
        _ => None,
    });
    let chain = operand.clone().then(sign.then(operand).repeated().collect::<Vec<_>>());
    validated(chain.boxed(), |state, (first, rest)| {
        let mut value = rest.last().map_or(first, |link| link.1);
        for (index, &((operator, at), _)) in rest.iter().enumerate().rev() {
            let target = index.checked_sub(1).map_or(first, |before| rest[before].1);
            let span = state.span(target).to(state.span(value));
            value = state.expr(Expr::Assign { operator, at, target, value }, span);
        }
        Ok(value)
    })
}

fn binary<'t>(operand: Parser<'t, ExprId>) -> Parser<'t, ExprId> {
    let level = |precedence| {
        let sign = pick(move |token, at| match token {
            Token::Operator(operator) if operator.precedence() == precedence => {
                Some((operator, at))
            }
            _ => None,
        });
        infix(left(precedence), sign, |left, (operator, at), right, made: &mut Made<'t, '_>| {
            let state = made.state();
            let span = state.span(left).to(state.span(right));
            state.expr(Expr::Binary { operator, at, left, right }, span)
        })
    };
    operand.pratt((0..=Operator::Multiply.precedence()).map(level).collect::<Vec<_>>()).boxed()
}

fn prefixed<'t>(operand: Parser<'t, ExprId>) -> Parser<'t, ExprId> {
    let sign = pick(|token, at| match token {
        Token::Operator(Operator::Subtract) => Some((Expr::Negate as fn(ExprId) -> Expr, at)),
        Token::Not => Some((Expr::Not, at)),
        _ => None,
    });
    let apply = |(make, at): (fn(ExprId) -> Expr, Span), operand, made: &mut Made<'t, '_>| {
        let span = at.to(made.state().span(operand));
        made.state().expr(make(operand), span)
    };
    sign.repeated().foldr_with(operand, apply).boxed()
}

enum Suffix {
    Call(Vec<ExprId>),
    CallMember(Span, Vec<ExprId>),
    Subscript(ExprId),
    Cast(Type),
}

fn suffixed<'t>(
    atom: Parser<'t, ExprId>,
    inner: Parser<'t, ExprId>,
    ty: Parser<'t, Type>,
) -> Parser<'t, ExprId> {
    let none = token(Token::CloseParen).map(|end| (Vec::new(), end));
    let some = comma_separated(inner.clone()).then(expect(Token::CloseParen, "`,` or `)`"));
    let arguments = token(Token::OpenParen).ignore_then(none.or(some)).boxed();
    let member = name()
        .then(required(arguments.clone(), "`(` and the arguments"))
        .map(|(name, (arguments, end))| (Suffix::CallMember(name, arguments), end));
    let cast = token(Token::OpenCast)
        .ignore_then(required_type(ty).map(Suffix::Cast))
        .then(expect(Token::CloseParen, "`)`"));
    let suffix = choice((
        arguments.map(|(arguments, end)| (Suffix::Call(arguments), end)),
        token(Token::OpenBracket)
            .ignore_then(inner.map(Suffix::Subscript))
            .then(expect(Token::CloseBracket, "`]`")),
        token(Token::Dot).ignore_then(required(member.or(cast).boxed(), "a name or `@(type)`")),
    ));
    let apply = |value, (suffix, end), made: &mut Made<'t, '_>| {
        apply_suffix(made.state(), value, suffix, end)
    };
    atom.foldl_with(suffix.boxed().repeated(), apply).boxed()
}

fn apply_suffix(state: &mut State, value: ExprId, suffix: Suffix, end: Span) -> ExprId {
    let expr = match suffix {
        Suffix::Call(arguments) => Expr::Call { callee: value, arguments },
        Suffix::CallMember(name, arguments) => {
            Expr::CallMember { receiver: value, name, arguments }
        }
        Suffix::Subscript(index) => Expr::Subscript { container: value, index },
        Suffix::Cast(to) => Expr::Cast { value, to },
    };
    state.expr(expr, state.span(value).to(end))
}

fn atom<'t>(inner: Parser<'t, ExprId>, ty: Parser<'t, Type>) -> Parser<'t, ExprId> {
    let literal = pick(|token, span| match token {
        Token::Integer(value) => Some((Expr::Integer(value), span)),
        Token::Number(value) => Some((Expr::Number(value), span)),
        Token::Str(index) => Some((Expr::Str(index), span)),
        Token::Line => Some((Expr::Line, span)),
        Token::File => Some((Expr::File, span)),
        Token::MethodName => Some((Expr::MethodName, span)),
        _ => None,
    });
    let member = token(Token::DoubleColon).ignore_then(required(name(), "the name of a member"));
    let named = name().then(member.or_not()).map(|(name, member)| match member {
        Some(member) => (Expr::PackageMember { package: name, member }, name.to(member)),
        None => (Expr::Name, name),
    });
    let closed = inner.clone().then(expect(Token::CloseParen, "`)`")).boxed();
    let is_nil = token(Token::IsNil)
        .then_ignore(expect(Token::OpenParen, "`(`"))
        .then(closed.clone())
        .map(|(start, (value, end))| (Expr::IsNil(value), start.to(end)));
    let node = choice((named, literal, bracketed(inner, ty), is_nil)).boxed();
    let group =
        validated(token(Token::OpenParen).then(closed).boxed(), |state, (start, (value, end))| {
            // A name is read from its span, so that one must stay as it is.
            if let (expr, span) = &mut state.tree.expressions[value]
                && !matches!(expr, Expr::Name | Expr::Line)
            {
                *span = start.to(end);
            }
            Ok(value)
        });
    let node = validated(node, |state, (expr, span)| Ok(state.expr(expr, span)));
    required(node.or(group).boxed(), "a value")
}

/// `[a, b]`, `[k => v]`, or `[type]` for an empty list.
fn bracketed<'t>(inner: Parser<'t, ExprId>, ty: Parser<'t, Type>) -> Parser<'t, (Expr, Span)> {
    let help = Some("write the type between the brackets, as in `[str]`");
    let untyped =
        refuse(token(Token::CloseBracket), "an empty list must name the type of its items", help);
    let entry = inner.clone().then(token(Token::Arrow).ignore_then(inner).or_not());
    let entries = validated(comma_separated(entry.boxed()), |state, entries| {
        let is_hash = entries[0].1.is_some();
        if let Some(&(odd, _)) = entries.iter().find(|entry| entry.1.is_some() != is_hash) {
            let message = "this literal mixes plain items with `key => value` pairs";
            return Err(state.fail(state.span(odd), message, None));
        }
        Ok(match is_hash {
            true => {
                Expr::Hash(entries.iter().filter_map(|&(key, value)| Some((key, value?))).collect())
            }
            false => Expr::List(entries.iter().map(|entry| entry.0).collect()),
        })
    });
    token(Token::OpenBracket)
        .then(choice((untyped, ty.map(Expr::EmptyList), entries)))
        .then(expect(Token::CloseBracket, "`,` or `]`"))
        .map(|((start, expr), end)| (expr, start.to(end)))
        .boxed()
}
