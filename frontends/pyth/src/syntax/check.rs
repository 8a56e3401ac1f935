//! Finds tokens that parse, but stand where they have no meaning.
//!
//! The parser takes a statement wherever it takes an expression, because what follows depends on
//! that. After this pass, lowering meets only what it can translate.

use polylect_core::{Diagnostic, Diagnostics, Source, stack};

use super::tree::{Kind, NodeId, Tree};
use super::{literal, parse_error};
use crate::tokens::{Block, Form, Operator};

/// What surrounds a statement.
#[derive(Clone, Copy, Default)]
struct Inside {
    a_loop: bool,
    a_function: bool,
}

struct Checker<'a> {
    source: &'a Source,
    tree: &'a Tree,
    errors: Vec<Diagnostic>,
}

/// Checks the statements of a program.
pub(crate) fn check_program(source: &Source, tree: &Tree) -> Result<(), Diagnostics> {
    let mut checker = Checker { source, tree, errors: Vec::new() };
    checker.statements(&tree.roots, Inside::default());
    checker.finish()
}

/// Checks the expression that `.v` has read.
pub(crate) fn check_expression(source: &Source, tree: &Tree) -> Result<(), Diagnostics> {
    let mut checker = Checker { source, tree, errors: Vec::new() };
    match tree.roots.first() {
        Some(&root) => checker.value(root),
        None => {
            let message = "there is no expression to evaluate".to_owned();
            checker.errors.push(parse_error(source, (0..1).into(), message, "this only ends one"));
        }
    }
    checker.finish()
}

impl Checker<'_> {
    fn finish(self) -> Result<(), Diagnostics> {
        super::in_source_order(self.errors)
    }

    /// Reports that the token of `id` is `what`.
    fn report(&mut self, id: NodeId, what: &str, help: &str) {
        let span = self.tree[id].span;
        let message = format!("`{}` {what}", self.source.slice(span));
        self.errors.push(parse_error(self.source, span, message, "").help(help));
    }

    fn statements(&mut self, statements: &[NodeId], inside: Inside) {
        let mut previous = None;
        for &id in statements {
            let block = self.tree[id].block().map(|(kind, _)| kind);
            if block == Some(Block::Else)
                && matches!(previous, None | Some(Block::Else | Block::Define))
            {
                let help = "it ends one block, which must be that of `I`, `F`, `V`, `W` or `#`";
                self.report(id, "does not follow a condition or a loop", help);
            }
            stack::grow(|| self.statement(id, inside));
            previous = block;
        }
    }

    fn statement(&mut self, id: NodeId, inside: Inside) {
        let node = &self.tree[id];
        match (node.block(), node.operator()) {
            (Some((kind, body)), _) => self.block(kind, &node.operands, body, inside),
            (_, Some(Operator::Break)) if inside.a_loop => {}
            (_, Some(Operator::Break)) => {
                self.report(
                    id,
                    "is outside any loop",
                    "`B` and `R` each end the block that they stand in",
                );
            }
            (_, Some(Operator::Return)) if inside.a_function => self.value(node.operands[0]),
            (_, Some(Operator::Return)) => {
                self.report(
                    id,
                    "is outside any function",
                    "`R` ends its block, so it needs no `)` after it",
                );
            }
            _ => self.value(id),
        }
    }

    fn block(&mut self, kind: Block, header: &[NodeId], body: &[NodeId], inside: Inside) {
        match (kind, header) {
            (Block::Define, &[call]) => self.signature(call),
            (Block::For, &[target, items]) => {
                self.loop_target(target);
                self.operand(items);
            }
            (Block::Count, &[start]) => self.operand(start),
            _ => header.iter().for_each(|&condition| self.value(condition)),
        }
        let inside = match kind {
            Block::Define => Inside { a_loop: false, a_function: true },
            Block::If | Block::Else => inside,
            _ => Inside { a_loop: true, ..inside },
        };
        self.statements(body, inside);
    }

    fn signature(&mut self, call: NodeId) {
        const EXAMPLE: &str = "`DgGH` starts a new definition of `g`, with the parameters G and H";
        let node = &self.tree[call];
        match node.kind {
            Kind::Apply(token) if matches!(token.form, Form::Function { .. } | Form::Gather(_)) => {
            }
            _ => return self.report(call, "is not a function that `D` can define", EXAMPLE),
        }
        let mut seen = Vec::new();
        for &parameter in &node.operands {
            match self.tree[parameter].kind {
                Kind::Variable(name) if !seen.contains(&name) => seen.push(name),
                Kind::Variable(_) => {
                    return self.report(call, "has the same parameter twice", EXAMPLE);
                }
                _ => self.report(
                    parameter,
                    "is not a variable, so it cannot be a parameter",
                    EXAMPLE,
                ),
            }
        }
    }

    fn loop_target(&mut self, target: NodeId) {
        let node = &self.tree[self.tree.past_spaces(target)];
        match (&node.kind, node.operator()) {
            (Kind::Variable(_), _) => {}
            (_, Some(Operator::Pair)) => {
                node.operands.iter().for_each(|&part| stack::grow(|| self.loop_target(part)));
            }
            _ => {
                let help = "write `FN` and then what to loop over, or `V` for the same";
                self.report(target, "is not a variable, so `F` cannot loop with it", help);
            }
        }
    }

    /// A value, or a splat.
    fn operand(&mut self, id: NodeId) {
        let node = &self.tree[id];
        self.value(if node.operator() == Some(Operator::Splat) { node.operands[0] } else { id });
    }

    fn value(&mut self, id: NodeId) {
        let node = &self.tree[id];
        match (&node.kind, node.operator()) {
            (Kind::Block(..), _) | (_, Some(Operator::Break | Operator::Return)) => {
                let help =
                    "the token before it needs another operand: give it one, or end it with `)`";
                self.report(id, "is a statement, so it cannot be an operand", help);
            }
            (_, Some(Operator::Splat)) => {
                let help = "only functions and list makers take operands that are splatted";
                self.report(id, "has no function to give its elements to", help);
            }
            (_, Some(Operator::Pop)) if self.is_integer(node.operands[0]) => {
                self.report(id, "cannot pop from a number", "it takes a list, a set or a dict");
            }
            (Kind::Text | Kind::Packed | Kind::Character, _) => {
                self.errors.extend(literal::text(self.source, node).err());
            }
            _ => stack::grow(|| self.operands(id)),
        }
    }

    fn is_integer(&self, id: NodeId) -> bool {
        let node = &self.tree[id];
        matches!(node.kind, Kind::Number) && !self.source.slice(node.span).contains('.')
    }

    fn operands(&mut self, id: NodeId) {
        let node = &self.tree[id];
        let first_splat = match (&node.kind, node.operator()) {
            (_, Some(Operator::Pair | Operator::Initialise)) => 0,
            (_, Some(Operator::Assign | Operator::Exchange | Operator::Pop)) => 1,
            (_, Some(Operator::While)) => 2,
            (_, Some(_)) | (Kind::Equal, _) => usize::MAX,
            (Kind::Apply(token), _) if matches!(token.form, Form::Identity) => usize::MAX,
            (Kind::Lambda(..) | Kind::Repeat, _) => 1,
            _ => 0,
        };
        for (position, &operand) in node.operands.iter().enumerate() {
            if position >= first_splat { self.operand(operand) } else { self.value(operand) }
        }
    }
}
