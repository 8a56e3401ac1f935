//! What is kept of a tag whose code does not parse: the names that it reads and assigns.
//!
//! Such a tree is never run. It is for an editor, which must find its way in a half-typed tag.

use super::build::{Builder, Definition};
use super::lexer::{Bracket, Symbol, Token};
use super::{BinaryOp, CollectionKind, Kind, NodeId, Parameter, ParameterKind};

/// A list of the names among `tokens`, each with the attributes that follow it.
pub(super) fn expression(builder: &mut Builder, tokens: &[Token]) -> NodeId {
    let mut paths: Vec<NodeId> = Vec::new();
    for (at, &Token { symbol, span }) in tokens.iter().enumerate() {
        let before = |back: usize| at.checked_sub(back).map(|at| tokens[at].symbol);
        let is_keyword = tokens.get(at + 1).is_some_and(|next| next.symbol == Symbol::Assign(None));
        match (symbol, before(1), before(2)) {
            (Symbol::Name(name), Some(Symbol::Dot), owner) => {
                let has_owner = matches!(owner, Some(Symbol::Name(_) | Symbol::Literal(_)));
                let owner = paths.pop_if(|_| has_owner);
                let owner = owner.unwrap_or_else(|| builder.constant(super::Constant::None, span));
                let whole = builder.tree.span(owner).to(span);
                paths.push(builder.add(Kind::Attribute(owner, name), whole));
            }
            (Symbol::Name(name), ..) if !is_keyword => {
                paths.push(builder.add(Kind::Var(name), span))
            }
            (Symbol::Literal(constant), ..) => paths.push(builder.add(Kind::Const(constant), span)),
            _ => {}
        }
    }
    builder.add(Kind::Collection(CollectionKind::List, paths.into()), builder.tag)
}

pub(super) fn statement(builder: &mut Builder, tokens: &[Token]) -> NodeId {
    match *tokens {
        [
            Token { symbol: Symbol::Name(name), span },
            Token { symbol: Symbol::Assign(op), .. },
            ..,
        ] => {
            let target = builder.add(Kind::Var(name), span);
            let value = expression(builder, &tokens[2..]);
            builder.add(Kind::Assign { op, target, value }, builder.tag)
        }
        _ => expression(builder, tokens),
    }
}

pub(super) fn iteration(builder: &mut Builder, tokens: &[Token]) -> (NodeId, NodeId) {
    let is_in = |token: &Token| token.symbol == Symbol::Operator(BinaryOp::Contains);
    let (names, container) = tokens.split_at(tokens.iter().position(is_in).unwrap_or(tokens.len()));
    let targets = names.iter().filter_map(|token| match token.symbol {
        Symbol::Name(name) => Some(builder.add(Kind::Var(name), token.span)),
        _ => None,
    });
    let targets = Kind::Targets(targets.collect());
    (builder.add(targets, builder.tag), expression(builder, container))
}

/// Takes each name after a `(` or a `,` for a parameter.
pub(super) fn definition(builder: &mut Builder, tokens: &[Token]) -> Definition {
    let name = match tokens.first() {
        Some(&Token { symbol: Symbol::Name(name), .. }) => Some(name),
        _ => None,
    };
    let parameters = tokens.windows(2).filter_map(|pair| match (pair[0].symbol, pair[1].symbol) {
        (Symbol::Open(Bracket::Round) | Symbol::Comma, Symbol::Name(name)) => {
            Some(Parameter { name, kind: ParameterKind::Either, default: None })
        }
        _ => None,
    });
    let list = tokens.iter().find(|token| token.symbol == Symbol::Open(Bracket::Round));
    let span = list.zip(tokens.last()).map(|(first, last)| first.span.to(last.span));
    let signature = span.map(|span| builder.add(Kind::Signature(parameters.collect()), span));
    Definition { name, signature }
}
