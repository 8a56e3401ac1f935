//! The grammar of expressions. Chains are parsed as repetitions, so only brackets nest.

use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left};
use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::lexer::{Kind, Token, is_in_word};
use super::literal;
use super::state::{Extra, Reader, Rule, State, close_paren, expect, missing, nested, token};
use super::tree::{Binary, Call, Expr, ExprId, Literal, Owner, Unary};

pub(super) struct Expressions<'t> {
    /// Any expression.
    pub any: Rule<'t, ExprId>,
    /// One without the comma operator.
    pub single: Rule<'t, ExprId>,
}

pub(super) fn expressions<'t>() -> Expressions<'t> {
    let single = recursive(|single| {
        let single = single.boxed();
        let operand = unary(primary(single.clone()));
        nested(assignment(binary(operand), single))
    });
    Expressions { any: commas(single.clone().boxed()), single: single.boxed() }
}

fn commas(single: Rule<'_, ExprId>) -> Rule<'_, ExprId> {
    let more = token(Kind::Comma).ignore_then(single.clone()).repeated();
    single.foldl_with(more, |a, b, e| e.state().between(a, Expr::Comma(a, b), b)).boxed()
}

/// What stands between two operands of a chain that groups to the right.
enum Joint {
    Assign(Option<Binary>),
    /// `? value :`
    Choose(ExprId),
}

fn assignment<'t>(operand: Rule<'t, ExprId>, single: Rule<'t, ExprId>) -> Rule<'t, ExprId> {
    let assign = select! { Token { kind: Kind::Assign(op), .. } => Joint::Assign(op) };
    let colon = expect(Kind::Colon, "the `:` that belongs to the `?`");
    let choose = single.delimited_by(token(Kind::Question), colon).map(Joint::Choose);
    let rest = assign.or(choose).then(operand.clone()).repeated().collect::<Vec<_>>();
    operand.then(rest).map_with(|(first, rest), e| group_right(e.state(), first, rest)).boxed()
}

fn group_right(state: &mut State, first: ExprId, mut rest: Vec<(Joint, ExprId)>) -> ExprId {
    let mut right = rest.last().map_or(first, |last| last.1);
    while let Some((joint, _)) = rest.pop() {
        let left = rest.last().map_or(first, |last| last.1);
        let expr = match joint {
            Joint::Assign(op) => Expr::Assign(target(state, left), op, right),
            Joint::Choose(then) => Expr::Conditional(left, then, right),
        };
        right = state.between(left, expr, right);
    }
    right
}

fn target(state: &mut State, expr: ExprId) -> ExprId {
    if !matches!(state.tree[expr], Expr::Variable) {
        let error = state.error(state.tree.span(expr), "only a variable can be assigned");
        state.report(error);
    }
    expr
}

fn binding_power(kind: Kind) -> Option<u16> {
    use Binary::*;
    Some(match kind {
        Kind::Or => 1,
        Kind::And => 2,
        Kind::Operator(BitOr) => 3,
        Kind::Operator(BitXor) => 4,
        Kind::Operator(BitAnd) => 5,
        Kind::Operator(Equal | NotEqual) => 6,
        Kind::Operator(Less | LessEqual | Greater | GreaterEqual) => 7,
        Kind::Operator(ShiftLeft | ShiftRight | ShiftZeros) => 8,
        Kind::Operator(Add | Subtract) => 9,
        Kind::Operator(Multiply | Divide | Quotient | Remainder) => 10,
        _ => return None,
    })
}

fn binary<'t>(operand: Rule<'t, ExprId>) -> Rule<'t, ExprId> {
    let join = |a, kind, b, e: &mut MapExtra<'t, '_, &'t [Token], Extra>| {
        let expr = match kind {
            Kind::Operator(op) => Expr::Binary(op, a, b),
            Kind::And => Expr::And(a, b),
            _ => Expr::Or(a, b),
        };
        e.state().between(a, expr, b)
    };
    let level = |power| {
        let operator = select! { Token { kind, .. } if binding_power(kind) == Some(power) => kind };
        infix(left(power), operator, join)
    };
    operand.pratt((1..=10).rev().map(level).collect::<Vec<_>>()).boxed()
}

fn unary(primary: Rule<'_, ExprId>) -> Rule<'_, ExprId> {
    use Kind::{IsValid, Not, Operator, Step, Tilde, TypeOf};
    let prefix = any().filter(|it: &Token| {
        matches!(
            it.kind,
            Operator(Binary::Add | Binary::Subtract) | Tilde | Not | TypeOf | IsValid | Step(_)
        )
    });
    let is_signed_number = token(Operator(Binary::Subtract)).then(token(Kind::Number));
    let prefixes = prefix.and_is(is_signed_number.not()).repeated();
    let unary = prefixes.foldr_with(primary, |prefix: Token, operand, e| {
        let state: &mut State = e.state();
        let expr = match prefix.kind {
            Step(by) => Expr::Step { target: target(state, operand), by, gives_old: false },
            Operator(Binary::Add) => Expr::Unary(Unary::Plus, operand),
            Tilde => Expr::Unary(Unary::Complement, operand),
            Not => Expr::Unary(Unary::Not, operand),
            TypeOf => Expr::Unary(Unary::TypeOf, operand),
            IsValid => Expr::Unary(Unary::IsValid, operand),
            _ => Expr::Unary(Unary::Minus, operand),
        };
        state.expr(expr, prefix.span.to(state.tree.span(operand)))
    });
    unary.boxed()
}

fn primary(single: Rule<'_, ExprId>) -> Rule<'_, ExprId> {
    let group = commas(single.clone()).delimited_by(token(Kind::OpenParen), close_paren("`)`"));
    let hole = missing("a value")
        .map_with(|span, e| e.state().expr(Expr::Literal(Literal::Invalid), span));
    choice((named(single), literal(), group.boxed(), hole.boxed())).boxed()
}

fn literal<'t>() -> Rule<'t, ExprId> {
    let literal = custom(|reader: &mut Reader| {
        let first = reader.token();
        let is_negative = first.kind == Kind::Operator(Binary::Subtract);
        if is_negative {
            reader.skip();
        }
        let (Token { kind, span }, state) = (reader.token(), reader.state());
        let literal = match kind {
            Kind::Number => literal::number(state.source.slice(span), is_negative)
                .map_err(|flaw| state.refuse(span, flaw))
                .unwrap_or(Literal::Invalid),
            Kind::Str => Literal::Str(state.string(span)),
            Kind::Bool(truth) => Literal::Bool(truth),
            Kind::Invalid => Literal::Invalid,
            _ => return Err(EmptyErr::default()),
        };
        reader.skip();
        Ok(reader.state().expr(Expr::Literal(literal), first.span.to(span)))
    });
    literal.boxed()
}

/// What follows a name.
enum Suffix {
    Step(i8, Span),
    /// The `.` or `#` and the name after it, the arguments, and the `)`.
    Call(Option<(Kind, Span)>, (Vec<ExprId>, Span)),
    /// A `.` and a name, but no call.
    Property(Span),
}

fn named(single: Rule<'_, ExprId>) -> Rule<'_, ExprId> {
    let list = single.separated_by(token(Kind::Comma)).collect::<Vec<_>>();
    let arguments = token(Kind::OpenParen).ignore_then(
        token(Kind::CloseParen)
            .map(|end| (Vec::new(), end))
            .or(list.then(close_paren("`,` or `)`"))),
    );
    let arguments = arguments.boxed();
    let separator = select! { Token { kind: kind @ (Kind::Dot | Kind::Hash), .. } => kind };
    let member = separator.then(member_name()).then(arguments.clone().or_not());
    let suffix = choice((
        select! { Token { kind: Kind::Step(by), span } => Suffix::Step(by, span) },
        arguments.map(|arguments| Suffix::Call(None, arguments)),
        member.map(|(member, arguments)| match arguments {
            Some(arguments) => Suffix::Call(Some(member), arguments),
            None => Suffix::Property(member.1),
        }),
    ));
    let named = token(Kind::Name).then(suffix.or_not());
    named.map_with(|(name, suffix), e| with_suffix(e.state(), name, suffix)).boxed()
}

/// Any word will do, since another dialect's function may be called by one that is reserved here.
fn member_name<'t>() -> Rule<'t, Span> {
    let word = custom(|reader: &mut Reader| {
        let next = reader.next().filter(|next| next.kind != Kind::Number);
        let source = &reader.state().source;
        let is_word = |span: &Span| source.slice(*span).bytes().next().is_some_and(is_in_word);
        next.map(|next| next.span).filter(is_word).ok_or(EmptyErr::default())
    });
    word.or(missing("the name of a function")).boxed()
}

fn with_suffix(state: &mut State, first: Span, suffix: Option<Suffix>) -> ExprId {
    match suffix {
        None => state.expr(Expr::Variable, first),
        Some(Suffix::Step(by, end)) => {
            let target = state.expr(Expr::Variable, first);
            state.expr(Expr::Step { target, by, gives_old: true }, first.to(end))
        }
        Some(Suffix::Call(member, (arguments, end))) => {
            let (owner, name) = match member {
                None => (Owner::ThisUnit, first),
                Some((Kind::Dot, name)) => (Owner::Library(first), name),
                Some((_, name)) => (Owner::Link(first), name),
            };
            state.expr(Expr::Call(Box::new(Call { owner, name, arguments })), first.to(end))
        }
        Some(Suffix::Property(name)) => {
            let (whole, source) = (first.to(name), &state.source);
            let help = match source.slice(name) {
                "length" => format!("write `String.length({})`", source.slice(first)),
                _ => format!("a function is called with parentheses: `{}()`", source.slice(whole)),
            };
            state.fail(state.error(whole, "WMLScript has no properties").help(help));
            state.expr(Expr::Variable, whole)
        }
    }
}
