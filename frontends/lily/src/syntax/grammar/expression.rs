//! Expressions.
//!
//! Chains of operators are read in loops and folded on a stack of their own, so their length
//! costs no recursion, whichever way they associate.

use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::combinator::{
    Grammar, Reading, after, closed_by, commas, nested, new_name, rule, token,
};
use super::statement::arms;
use super::{Failure, Input, Position, Rule, State};
use crate::syntax::token::{Keyword, Kind, Token};
use crate::syntax::tree::{
    AnnotationId, Argument, BinaryOp, Block, ExprId, ExprKind, Lambda, Literal, UnaryOp,
};

pub(super) fn expression<'t>(
    block: Rule<'t, Block>,
    annotation: Rule<'t, AnnotationId>,
) -> Rule<'t, ExprId> {
    recursive(|whole| {
        let inner = nested(Position::Bracketed, whole.clone()).boxed();
        let lambda = lambda(block, annotation.clone());
        let atom = atom(inner.clone(), lambda.clone(), nested(Position::Simple, whole).boxed());
        chain(prefixed(suffixed(atom, inner, lambda, annotation)))
    })
    .boxed()
}

/// How tightly an infix token binds, or 0 if it is none.
pub(in crate::syntax) fn precedence(kind: Kind) -> u8 {
    use BinaryOp::*;
    match kind {
        Kind::Assign | Kind::Update(_) => 1,
        Kind::Operator(op) | Kind::Sign(op) => match op {
            Or => 2,
            And => 3,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => 4,
            Concat => 5,
            Pipe => 6,
            BitAnd | BitOr | BitXor => 7,
            ShiftLeft | ShiftRight => 8,
            Add | Subtract => 9,
            Multiply | Divide | Remainder => 10,
        },
        _ => 0,
    }
}

/// The kind of the next token, if it may continue the expression. Nothing continues a `match`.
fn continuation(input: &mut Input) -> Kind {
    if input.nearby(-1).kind == Kind::BraceClose { Kind::End } else { input.kind() }
}

fn chain<'t>(operand: impl Grammar<'t, ExprId>) -> impl Grammar<'t, ExprId> {
    rule(move |input| {
        let mut open = 0;
        loop {
            let mut right = input.parse(&operand)?;
            let kind = continuation(input);
            if matches!(kind, Kind::Not | Kind::Tilde) {
                input.object("this operator goes before a value, not after one");
            }
            let (next, state) = (precedence(kind), input.state());
            // Assignment alone groups to the right.
            let binds_first = |op: Token| precedence(op.kind) >= next + u8::from(next == 1);
            while open > 0
                && let Some((left, op)) = state.waiting.pop_if(|(_, op)| binds_first(*op))
            {
                (right, open) = (join(state, left, op, right), open - 1);
            }
            if next == 0 {
                return Ok(right);
            }
            let op = input.take();
            input.state().waiting.push((right, op));
            open += 1;
        }
    })
}

fn join(state: &mut State, left: ExprId, op: Token, right: ExprId) -> ExprId {
    let kind = match op.kind {
        Kind::Operator(BinaryOp::Pipe) => {
            ExprKind::Call(right, Box::new([Argument { keyword: None, value: left }]))
        }
        Kind::Operator(op) | Kind::Sign(op) => ExprKind::Binary(op, left, right),
        Kind::Update(op) => ExprKind::Assign(Some(op), left, right),
        _ => ExprKind::Assign(None, left, right),
    };
    state.add(kind, state.span_of(left).to(state.span_of(right)), op.span)
}

fn prefixed<'t>(operand: impl Grammar<'t, ExprId>) -> impl Grammar<'t, ExprId> {
    rule(move |input| {
        let mut prefixes = Vec::new();
        loop {
            let op = match input.kind() {
                Kind::Operator(BinaryOp::Subtract) => UnaryOp::Negate,
                Kind::Operator(BinaryOp::Multiply) => UnaryOp::Spread,
                Kind::Not => UnaryOp::Not,
                Kind::Tilde => UnaryOp::BitNot,
                _ => break,
            };
            prefixes.push((op, input.take().span));
        }
        let operand = input.parse(&operand)?;
        let state: &mut State = input.state();
        Ok(prefixes.into_iter().rfold(operand, |operand, (op, at)| {
            state.add(ExprKind::Unary(op, operand), at.to(state.span_of(operand)), at)
        }))
    })
}

fn suffixed<'t>(
    atom: impl Grammar<'t, ExprId>,
    inner: Rule<'t, ExprId>,
    lambda: Rule<'t, ExprId>,
    annotation: Rule<'t, AnnotationId>,
) -> impl Grammar<'t, ExprId> {
    let arguments = arguments(inner.clone());
    let index = closed_by(inner, Kind::BracketClose, "`]`");
    let cast = closed_by(annotation, Kind::ParenClose, "`)`");
    rule(move |input| {
        let mut value = input.parse(&atom)?;
        loop {
            let mut anchor = input.token().span;
            let kind = match continuation(input) {
                Kind::LambdaOpen => {
                    let only = Argument { keyword: None, value: input.parse(&lambda)? };
                    ExprKind::Call(value, Box::new([only]))
                }
                Kind::ParenOpen => {
                    input.skip();
                    ExprKind::Call(value, input.parse(&arguments)?.into())
                }
                Kind::BracketOpen => {
                    input.skip();
                    ExprKind::Index(value, input.parse(&index)?)
                }
                Kind::Dot => {
                    input.skip();
                    anchor = input.token().span;
                    match input.accept(Kind::CastOpen) {
                        true => ExprKind::Cast(value, input.parse(&cast)?),
                        false => {
                            ExprKind::Member(value, input.word("a name or `@(` after `.`").name)
                        }
                    }
                }
                _ => return Ok(value),
            };
            let first = input.state().span_of(value);
            let span = input.since(first);
            value = input.state().add(kind, span, anchor);
        }
    })
}

/// The arguments of a call, after its `(`.
pub(super) fn arguments<'t>(value: Rule<'t, ExprId>) -> impl Grammar<'t, Vec<Argument>> {
    let keyword = rule(|input| Ok((input.kind() == Kind::Label).then(|| input.take().ident())));
    let some = commas(keyword.then(value).map(|(keyword, value)| Argument { keyword, value }));
    let any = rule(move |input| match input.kind() {
        Kind::ParenClose => Ok(Vec::new()),
        _ => input.parse(&some),
    });
    closed_by(any, Kind::ParenClose, "`,` or `)`")
}

fn atom<'t>(
    inner: Rule<'t, ExprId>,
    lambda: Rule<'t, ExprId>,
    simple: Rule<'t, ExprId>,
) -> impl Grammar<'t, ExprId> {
    let group = closed_by(group(inner.clone()), Kind::ParenClose, "`)`").boxed();
    let list = closed_by(list_or_hash(inner.clone()), Kind::BracketClose, "`,` or `]`").boxed();
    let items = rule(move |input| items(input, Kind::TupleClose, Vec::new(), &inner));
    let tuple = closed_by(items, Kind::TupleClose, "`,` or `]>`").map(ExprKind::Tuple).boxed();
    let matching = arms(simple.clone(), simple).map(ExprKind::Match).boxed();
    rule(move |input| {
        let first = input.token();
        let bracketed = match first.kind {
            Kind::LambdaOpen => return input.parse(&lambda),
            Kind::ParenOpen => &group,
            Kind::BracketOpen => &list,
            Kind::TupleOpen => &tuple,
            Kind::Key(Keyword::Match) if !input.state().match_is_name => {
                if input.state().position != Position::Statement {
                    input.object("a `match` gives a value only to `=` or `return`");
                    return leaf(input);
                }
                &matching
            }
            _ => return leaf(input),
        };
        input.skip();
        let kind = input.parse(bracketed)?;
        let span = input.since(first.span);
        Ok(input.state().add(kind, span, first.span))
    })
}

/// A name or a literal.
pub(super) fn leaf(input: &mut Input) -> Result<ExprId, Failure> {
    let first = input.token();
    let kind = match first.kind {
        Kind::Word | Kind::Key(_) => ExprKind::Name(first.name()),
        Kind::Property => ExprKind::Property(first.name()),
        Kind::String => ExprKind::Literal(Literal::String(first.name())),
        Kind::Bytes => ExprKind::Literal(Literal::Bytes(first.name())),
        Kind::Byte => ExprKind::Literal(Literal::Byte(first.data as u8)),
        Kind::Integer | Kind::Double => number(input, false),
        Kind::Sign(op) => {
            input.skip();
            number(input, op == BinaryOp::Subtract)
        }
        Kind::Dot if input.nearby(1).kind.is_word() => {
            input.skip();
            ExprKind::Shorthand(input.token().name())
        }
        _ => {
            input.miss("a value");
            ExprKind::Missing
        }
    };
    let span: Span = first.span.to(input.take().span);
    Ok(input.state().add(kind, span, span))
}

fn number(input: &mut Input, negative: bool) -> ExprKind {
    let Token { kind, data, .. } = input.token();
    if !matches!(kind, Kind::Integer | Kind::Double) {
        input.object("a Byte cannot have a sign");
        return ExprKind::Missing;
    }
    let bits = input.state().numbers[data as usize];
    if kind == Kind::Double {
        let magnitude = f64::from_bits(bits);
        return ExprKind::Literal(Literal::Double(if negative { -magnitude } else { magnitude }));
    }
    match i64::try_from(if negative { -i128::from(bits) } else { bits.into() }) {
        Ok(value) => ExprKind::Literal(Literal::Integer(value)),
        Err(_) => {
            input.object("this number does not fit in an Integer, which has 64 bits");
            ExprKind::Missing
        }
    }
}

/// `value` or `test ? a : b`, inside parentheses.
fn group<'t>(value: Rule<'t, ExprId>) -> impl Grammar<'t, ExprKind> {
    let branches = value.clone().then_ignore(token(Kind::Colon, "`:`")).then(value.clone());
    value.then(after(Kind::Question, branches)).map(|(first, branches)| match branches {
        Some((then, otherwise)) => ExprKind::Ternary(first, then, otherwise),
        None => ExprKind::Group(first),
    })
}

fn list_or_hash<'t>(value: Rule<'t, ExprId>) -> impl Grammar<'t, ExprKind> {
    let arrow = token(Kind::Arrow, "`=>` and a value for this key");
    let pair = value.clone().then_ignore(arrow).then(value.clone());
    rule(move |input| {
        if input.kind() == Kind::BracketClose {
            return Ok(ExprKind::List(Box::default()));
        }
        let first = input.parse(&value)?;
        if !input.accept(Kind::Arrow) {
            return items(input, Kind::BracketClose, vec![first], &value).map(ExprKind::List);
        }
        let first = (first, input.parse(&value)?);
        items(input, Kind::BracketClose, vec![first], &pair).map(ExprKind::Hash)
    })
}

/// The items that follow those already `read`. A comma may trail.
fn items<'t, O>(
    input: &mut Input<'t, '_>,
    close: Kind,
    mut read: Vec<O>,
    item: &impl Grammar<'t, O>,
) -> Result<Box<[O]>, Failure> {
    while (read.is_empty() || input.accept(Kind::Comma)) && input.kind() != close {
        read.push(input.parse(item)?);
    }
    Ok(read.into())
}

fn lambda<'t>(block: Rule<'t, Block>, annotation: Rule<'t, AnnotationId>) -> Rule<'t, ExprId> {
    const BAR: Kind = Kind::Operator(BinaryOp::BitOr);
    let param = new_name("a parameter's name").then(after(Kind::Colon, annotation));
    let some = token(BAR, "`|`").ignore_then(commas(param)).then_ignore(token(BAR, "`,` or `|`"));
    let params = rule(move |input| match input.accept(Kind::Operator(BinaryOp::Or)) {
        true => Ok(Vec::new()),
        false => input.parse(&some),
    });
    let inside = closed_by(params.then(block), Kind::ParenClose, "`)` to end the lambda");
    rule(move |input| {
        if input.state().position == Position::Simple {
            input.object("a lambda cannot stand in a default value or a `match` expression");
            return leaf(input);
        }
        let first = input.take().span;
        input.state().open_lambdas += 1;
        let parsed = input.parse(&inside);
        input.state().open_lambdas -= 1;
        let (params, body) = parsed?;
        let end = input.nearby(-1).span;
        let kind = ExprKind::Lambda(Box::new(Lambda { params, body, end }));
        Ok(input.state().add(kind, first.to(end), first))
    })
    .boxed()
}
