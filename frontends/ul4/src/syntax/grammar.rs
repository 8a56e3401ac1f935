//! The grammar of the code in tags.
//!
//! It decides on one or two tokens and parses no bracket twice, so time is linear. It takes
//! any entries between brackets; [`Builder`] refuses the wrong ones, and can say why.

use chumsky::error::Cheap;
use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse;

use super::build::{Builder, Definition, Entries, Entry, Suffix, WrittenParameter};
use super::lexer::{Bracket, Symbol, Token};
use super::operator::{NOT_PRECEDENCE, SIGN_PRECEDENCE};
use super::{BinaryOp, Clause, Kind, Name, NodeId, ParameterKind, UnaryOp, salvage};

type Tokens<'t> = &'t [Token];
type Extra = parse::Extra<Cheap, Builder>;
type At<'t, 'p> = MapExtra<'t, 'p, Tokens<'t>, Extra>;
pub(super) type Rule<'t, T> = parse::Rule<'t, Token, T, Cheap, Builder>;

const STAR: Symbol = Symbol::Operator(BinaryOp::Mul);
const IN: Symbol = Symbol::Operator(BinaryOp::Contains);

/// A rule for each kind of code that a tag can hold. Each gives a node for broken code too.
pub(super) struct Grammar<'t> {
    pub(super) expression: Rule<'t, NodeId>,
    pub(super) statement: Rule<'t, NodeId>,
    /// The target and the container of a `for`.
    pub(super) iteration: Rule<'t, (NodeId, NodeId)>,
    pub(super) definition: Rule<'t, Definition>,
}

impl<'t> Grammar<'t> {
    pub(super) fn new() -> Grammar<'t> {
        let mut levels = None;
        let conditional = recursive(|conditional| {
            let inner = Levels::new(conditional.boxed());
            let conditional = conditional_expression(inner.disjunction.clone());
            levels = Some(inner);
            conditional
        })
        .boxed();
        let Some(Levels { primary, argument, .. }) = levels else {
            unreachable!("`recursive` runs its definition at once")
        };
        let assignment = select! { Token { symbol: Symbol::Assign(op), .. } => op };
        let statement = argument.clone().foldl_with(
            assignment.then(conditional.clone()).repeated().at_most(1),
            |target, (op, value), at| builder(at).assign(op, target, value),
        );
        let iteration = target(primary).then_ignore(symbol(IN)).then(conditional);
        Grammar {
            expression: or_salvaged(argument.clone(), salvage::expression),
            statement: or_salvaged(statement.boxed(), salvage::statement),
            iteration: or_salvaged(iteration.boxed(), salvage::iteration),
            definition: or_salvaged(definition(argument), salvage::definition),
        }
    }
}

/// `rule` for all tokens of a tag. If it fails, that is an error, and `salvage` gives the result.
fn or_salvaged<'t, T: 't>(
    rule: Rule<'t, T>,
    salvage: fn(&mut Builder, &[Token]) -> T,
) -> Rule<'t, T> {
    let wreck = any().repeated().to_slice().map_with(move |all, at| salvage(builder(at), all));
    rule.then_ignore(end()).recover_with(via_parser(wreck)).boxed()
}

/// The rules that the brackets of an expression lead back to.
struct Levels<'t> {
    /// An operand with its attributes, items and calls.
    primary: Rule<'t, NodeId>,
    /// Everything but `a if c else b`.
    disjunction: Rule<'t, NodeId>,
    /// An expression, or a generator expression without parentheses.
    argument: Rule<'t, NodeId>,
}

impl<'t> Levels<'t> {
    fn new(conditional: Rule<'t, NodeId>) -> Levels<'t> {
        let mut rest = None;
        let primary = recursive(|primary| {
            let disjunction = operators(primary.clone().boxed());
            let clause = clause(primary.boxed(), disjunction.clone(), conditional.clone());
            let argument = conditional
                .clone()
                .then(clause.clone().or_not())
                .map_with(|(item, clause), at| builder(at).argument(item, clause))
                .boxed();
            let suffixes = suffix(conditional.clone(), argument.clone()).repeated();
            rest = Some((disjunction, argument));
            atom(conditional, clause)
                .foldl_with(suffixes, |operand, suffix, at| builder(at).suffix(operand, suffix))
                .boxed()
        });
        let Some((disjunction, argument)) = rest else {
            unreachable!("`recursive` runs its definition at once")
        };
        Levels { primary: primary.boxed(), disjunction, argument }
    }
}

fn builder<'a>(at: &'a mut At<'_, '_>) -> &'a mut Builder {
    at.state()
}

fn symbol<'t>(wanted: Symbol) -> impl Parser<'t, Tokens<'t>, Span, Extra> + Copy {
    select! { Token { symbol, span } if symbol == wanted => span }
}

fn name<'t>() -> impl Parser<'t, Tokens<'t>, (Name, Span), Extra> + Copy {
    select! { Token { symbol: Symbol::Name(name), span } => (name, span) }
}

fn target(primary: Rule<'_, NodeId>) -> Rule<'_, NodeId> {
    primary.map_with(|target, at| builder(at).target(target)).boxed()
}

fn atom<'t>(conditional: Rule<'t, NodeId>, clause: Rule<'t, Clause>) -> Rule<'t, NodeId> {
    let leaf = select! {
        Token { symbol: Symbol::Name(name), span } => (Kind::Var(name), span),
        Token { symbol: Symbol::Literal(constant), span } => (Kind::Const(constant), span),
    };
    let pair =
        conditional.clone().then(symbol(Symbol::Colon).ignore_then(conditional.clone()).or_not());
    let entry = choice((
        pair.map(|(key, value)| value.map_or(Entry::Plain(key), |value| Entry::Pair(key, value))),
        spread(conditional),
    ));
    let entries = entry
        .separated_by(symbol(Symbol::Comma))
        .collect()
        .then(symbol(Symbol::Comma).or_not())
        .then(clause.or_not())
        .map(|((list, comma), clause)| Entries { list, comma, clause })
        .boxed();
    let bracketed = |bracket| {
        symbol(Symbol::Open(bracket))
            .then(entries.clone())
            .then(symbol(Symbol::Close(bracket)))
            .map_with(move |((open, entries), close), at| {
                builder(at).brackets(bracket, open.to(close), entries)
            })
    };
    let empty_set = symbol(Symbol::Open(Bracket::Curly))
        .then_ignore(symbol(Symbol::Operator(BinaryOp::TrueDiv)))
        .then(symbol(Symbol::Close(Bracket::Curly)))
        .map_with(|(open, close), at| builder(at).empty_set(open.to(close)));
    let group = choice((
        bracketed(Bracket::Round),
        bracketed(Bracket::Square),
        empty_set,
        bracketed(Bracket::Curly),
    ));
    // Each level of precedence tries a failed operand again, which nesting would multiply.
    leaf.map_with(|(kind, span), at| builder(at).add(kind, span)).or(group.memoized()).boxed()
}

fn spread(operand: Rule<'_, NodeId>) -> Rule<'_, Entry> {
    let star = symbol(STAR).then(operand.clone()).map(|(star, items)| Entry::Star(star, items));
    let stars = symbol(Symbol::StarStar).then(operand);
    star.or(stars.map(|(stars, pairs)| Entry::StarStar(stars, pairs))).boxed()
}

fn suffix<'t>(conditional: Rule<'t, NodeId>, argument: Rule<'t, NodeId>) -> Rule<'t, Suffix> {
    let keyword = name().then_ignore(symbol(Symbol::Assign(None))).then(argument.clone());
    let entry = choice((
        keyword.map(|((name, span), value)| Entry::Keyword(name, span, value)),
        argument.clone().map(Entry::Plain),
        spread(argument),
    ));
    // The original takes arguments without a comma between them, so templates have some. What
    // has failed to continue one argument must not be tried as the next: that is exponential.
    let continuation = select! {
        Token { symbol: Symbol::Open(Bracket::Round | Bracket::Square) | Symbol::Operator(_), .. } => (),
    };
    let separator = symbol(Symbol::Comma).ignored().or(continuation.not());
    let call = symbol(Symbol::Open(Bracket::Round))
        .ignore_then(entry.then_ignore(separator).repeated().collect())
        .then(symbol(Symbol::Close(Bracket::Round)))
        .map(|(entries, close)| Suffix::Call(entries, close));
    let stop = symbol(Symbol::Colon).then(conditional.clone().or_not());
    let slice = |start, (colon, stop), close| Suffix::Slice { start, colon, stop, close };
    let close = symbol(Symbol::Close(Bracket::Square));
    let index = symbol(Symbol::Open(Bracket::Square)).ignore_then(choice((
        stop.clone().then(close).map(move |(stop, close)| slice(None, stop, close)),
        conditional.then(stop.or_not()).then(close).map(move |((start, stop), close)| match stop {
            Some(stop) => slice(Some(start), stop, close),
            None => Suffix::Item(start, close),
        }),
    )));
    let attribute = symbol(Symbol::Dot).ignore_then(name());
    choice((attribute.map(|(name, span)| Suffix::Attribute(name, span)), call, index)).boxed()
}

fn operators(primary: Rule<'_, NodeId>) -> Rule<'_, NodeId> {
    let level = |precedence| {
        let operator = select! {
            Token { symbol: Symbol::Operator(op), .. } if op.precedence() == precedence => op,
        };
        infix(left(precedence), operator, |a, op, b, at: &mut At| builder(at).binary(op, a, b))
    };
    let unary = |precedence, sign, op| {
        prefix(precedence, symbol(sign), move |sign, operand, at: &mut At| {
            builder(at).unary(op, sign, operand)
        })
    };
    let operators = (
        unary(SIGN_PRECEDENCE, Symbol::Operator(BinaryOp::Sub), UnaryOp::Neg),
        unary(SIGN_PRECEDENCE, Symbol::Tilde, UnaryOp::BitNot),
        unary(NOT_PRECEDENCE, Symbol::Not, UnaryOp::Not),
        [1, 2, 4, 5, 6, 7, 8, 9, 10].map(level).to_vec(),
    );
    primary.pratt(operators).boxed()
}

fn conditional_expression(disjunction: Rule<'_, NodeId>) -> Rule<'_, NodeId> {
    let choice = symbol(Symbol::If)
        .ignore_then(disjunction.clone())
        .then_ignore(symbol(Symbol::Else))
        .then(disjunction.clone());
    disjunction
        .then(choice.or_not())
        .map_with(|(then, choice), at| match choice {
            Some((condition, otherwise)) => builder(at).conditional(then, condition, otherwise),
            None => then,
        })
        .boxed()
}

/// An `if` after the container is a filter, unless an `else` makes it part of the container.
fn clause<'t>(
    primary: Rule<'t, NodeId>,
    disjunction: Rule<'t, NodeId>,
    conditional: Rule<'t, NodeId>,
) -> Rule<'t, Clause> {
    let filter = symbol(Symbol::If).ignore_then(conditional);
    let otherwise = symbol(Symbol::Else).ignore_then(disjunction.clone());
    let tail = filter.clone().then(otherwise.then(filter.or_not()).or_not());
    symbol(Symbol::For)
        .ignore_then(target(primary))
        .then_ignore(symbol(IN))
        .then(disjunction)
        .then(tail.or_not())
        .map_with(|((target, container), tail), at| match tail {
            None => Clause { target, container, condition: None },
            Some((condition, None)) => Clause { target, container, condition: Some(condition) },
            Some((test, Some((otherwise, condition)))) => {
                let container = builder(at).conditional(container, test, otherwise);
                Clause { target, container, condition }
            }
        })
        .boxed()
}

fn definition(argument: Rule<'_, NodeId>) -> Rule<'_, Definition> {
    let kind = choice((
        symbol(STAR).to(ParameterKind::Rest),
        symbol(Symbol::StarStar).to(ParameterKind::KeywordRest),
        empty().to(ParameterKind::Either),
    ));
    let parameter = kind
        .then(name())
        .then(symbol(Symbol::Assign(None)).ignore_then(argument).or_not())
        .map(|((kind, (name, span)), default)| WrittenParameter { kind, name, span, default });
    let signature = symbol(Symbol::Open(Bracket::Round))
        .then(parameter.separated_by(symbol(Symbol::Comma)).allow_trailing().collect::<Vec<_>>())
        .then(symbol(Symbol::Close(Bracket::Round)))
        .map_with(|((open, written), close), at| builder(at).signature(&written, open.to(close)));
    name()
        .or_not()
        .then(signature.or_not())
        .map(|(name, signature)| Definition { name: name.map(|(name, _)| name), signature })
        .boxed()
}
