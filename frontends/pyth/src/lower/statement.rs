//! Lowers blocks, `B`, `R` and definitions.

use std::mem;

use polylect_core::ir::{self, Collection, Dynamic, Expr, Label, Local, Type};
use polylect_core::stack;

use super::Lowering;
use super::application::Wanted;
use super::lambda::AS_IT_IS;
use super::scope::Binding;
use crate::library::{loops, support};
use crate::syntax::{Kind, Node, NodeId};
use crate::tokens::{Block, Operator};

impl<'a> Lowering<'a> {
    /// Runs them in order, and gives none.
    pub(super) fn statements(&mut self, ids: &[NodeId]) -> Expr {
        let (tree, mut ids, mut steps) = (self.tree, ids.iter().copied().peekable(), Vec::new());
        while let Some(id) = ids.next() {
            let otherwise =
                ids.next_if(|&next| matches!(tree[next].block(), Some((Block::Else, _))));
            let otherwise = otherwise.and_then(|id| tree[id].block()).map(|(_, body)| body);
            steps.push(self.at_node(id, |this, node| {
                if node.is_statement() {
                    this.probed_statement(id, |this| this.statement(node, otherwise))
                } else {
                    this.value(id)
                }
            }));
        }
        steps.push(self.ir.none());
        self.ir.block(steps)
    }

    fn statement(&mut self, node: &'a Node, otherwise: Option<&[NodeId]>) -> Expr {
        let frame = &self.scopes.frame;
        match (node.block(), node.operator(), frame.loops.last().copied(), frame.body) {
            (Some((Block::Define, body)), ..) => {
                self.definition(&self.tree[node.operands[0]], body)
            }
            (Some((Block::If, body)), ..) => {
                let (test, then) = (self.condition(node.operands[0]), self.statements(body));
                let otherwise = self.statements(otherwise.unwrap_or_default());
                self.ir.branch(test, then, otherwise)
            }
            (Some((kind, body)), ..) => {
                // `B` leaves the block after the loop too.
                let whole = self.ir.label();
                self.scopes.frame.loops.push(whole);
                let repeated = self.repetition(kind, &node.operands, body, whole);
                self.scopes.frame.loops.pop();
                let otherwise = self.statements(otherwise.unwrap_or_default());
                let both = self.ir.block([repeated, otherwise]);
                self.ir.labelled(whole, both)
            }
            (_, Some(Operator::Break), Some(innermost), _) => self.ir.break_from(innermost),
            (_, Some(Operator::Return), _, Some(body)) => {
                let result = self.value(node.operands[0]);
                self.ir.break_with(body, result)
            }
            // The check has ruled out `B` and `R` with nothing to leave.
            _ => self.ir.none(),
        }
    }

    fn repetition(
        &mut self,
        kind: Block,
        header: &[NodeId],
        body: &[NodeId],
        whole: Label,
    ) -> Expr {
        let label = self.ir.label();
        match (kind, header) {
            (Block::For, &[target, _]) => self.for_loop(target, &header[1..], body),
            (Block::Count, _) => {
                let item = self.temporary();
                self.with_operands(header, Wanted::exactly(1, ".V"), |this, start| {
                    let (source, b) =
                        (this.ir.call_native(&loops::COUNTING, start), this.target("b"));
                    let round = [this.ir.set(b, item.value), this.statements(body)];
                    this.each(item, source, AS_IT_IS, &round)
                })
            }
            (Block::While, &[test]) => {
                let (test, body) = (self.condition(test), self.statements(body));
                self.ir.while_loop(label, test, body, None)
            }
            _ => {
                let (always, body, leave) =
                    (self.ir.bool(true), self.statements(body), self.ir.break_from(whole));
                let for_ever = self.ir.while_loop(label, always, body, None);
                if self.may_quit {
                    self.catching(for_ever, false, leave)
                } else {
                    self.ir.try_catch(for_ever, None, leave)
                }
            }
        }
    }

    fn for_loop(&mut self, target: NodeId, source: &[NodeId], body: &[NodeId]) -> Expr {
        let item = self.temporary();
        self.with_source(source, Wanted::exactly(1, "F"), |this, source| {
            let round = [this.assign_target(target, item.value), this.statements(body)];
            this.each(item, source, &loops::WALK_LOOPED, &round)
        })
    }

    fn assign_target(&mut self, target: NodeId, value: Expr) -> Expr {
        self.at_node(self.tree.past_spaces(target), |this, node| match node.variable() {
            Some(name) => {
                let variable = this.target(&name.to_string());
                this.ir.set(variable, value)
            }
            None => {
                let (pair, parts) =
                    (this.temporary(), this.ir.call_native(&support::UNPACK_PAIR, &[value]));
                let mut steps = vec![this.ir.set(pair.local, parts)];
                for (position, &part) in (0..).zip(&node.operands) {
                    let value = this.ir.field(pair.value, position);
                    steps.push(this.assign_target(part, value));
                }
                this.ir.block(steps)
            }
        })
    }

    fn definition(&mut self, call: &Node, body: &[NodeId]) -> Expr {
        let Kind::Apply(token) = call.kind else { return self.ir.none() };
        let calls = (!self.settings.without_memoisation).then(|| self.ir.local("calls", Type::Any));
        let function = self.ir.declare_function(token.text, Type::Any);
        self.ir.begin_function(function);
        let (label, outer_bindings) = (self.ir.label(), self.scopes.bindings.len());
        let outer_frame = mem::take(&mut self.scopes.frame);
        self.scopes.frame.body = Some(label);

        let arguments = self.bind_names(call, body);
        let body = self.statements(body);
        let mut result = self.ir.labelled(label, body);
        if let Some(calls) = calls {
            result = self.memoised(calls, &arguments, result);
        }

        self.scopes.frame = outer_frame;
        self.scopes.bindings.truncate(outer_bindings);
        self.ir.end_function(result);
        let empty = self.ir.make(Collection::Dict, []);
        let mut steps = Vec::from_iter(calls.map(|calls| self.ir.bind(calls, empty)));
        let (target, closure) = (self.target(token.text), self.ir.closure(function));
        steps.push(self.ir.set(target, closure));
        self.ir.block(steps)
    }

    /// Makes the locals of a function, and gives its arguments.
    fn bind_names(&mut self, call: &Node, body: &[NodeId]) -> Vec<Expr> {
        let mut names: Vec<String> =
            call.children().filter_map(|id| self.tree[id].variable()).map(String::from).collect();
        let parameters = names.len();
        body.iter().for_each(|&statement| self.collect_locals(statement, &mut names));
        let mut arguments = Vec::new();
        for (position, name) in names.into_iter().enumerate() {
            let starts_unset = position >= parameters;
            let local = if starts_unset {
                self.ir.local(&name, Type::Any)
            } else {
                self.ir.param(&name, Type::Any)
            };
            arguments.extend((!starts_unset).then(|| self.ir.get(local)));
            self.scopes.bindings.push(Binding { name, local, starts_unset });
        }
        arguments
    }

    /// As in Python, what a function loops with or defines anywhere is local to all of it.
    fn collect_locals(&self, statement: NodeId, names: &mut Vec<String>) {
        let node = &self.tree[statement];
        let Some((kind, body)) = node.block() else { return };
        let mut found = Vec::new();
        match (kind, node.operands.first().map(|&first| &self.tree[first])) {
            (Block::Define, Some(Node { kind: Kind::Apply(token), .. })) => {
                found.push(token.text.to_owned())
            }
            (Block::Count, _) => found.push("b".to_owned()),
            (Block::For, _) => found.extend(
                self.tree
                    .descendants(node.operands[0])
                    .filter_map(Node::variable)
                    .map(String::from),
            ),
            _ => {}
        }
        for name in found {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if kind != Block::Define {
            body.iter().for_each(|&inner| stack::grow(|| self.collect_locals(inner, names)));
        }
    }

    fn memoised(&mut self, calls: Local, arguments: &[Expr], body: Expr) -> Expr {
        let (key, result) = (self.ir.local("key", Type::Any), self.ir.local("result", Type::Any));
        let ir = &mut self.ir;
        let mut new_key = ir.call_native(&support::MEMO_KEY, arguments);
        if let [only] = *arguments {
            let is_int = ir.is(ir::Kind::Int, only);
            new_key = ir.branch(is_int, only, new_key);
        }
        let (calls, known_key, new_result) = (ir.get(calls), ir.get(key), ir.get(result));
        let remembered = ir.dynamic(Dynamic::Index, &support::NOT_REMEMBERED, calls, known_key);
        let first_call =
            [ir.set(result, body), ir.set_index(&support::REMEMBER, calls, known_key, new_result)];
        let first_call = ir.block(first_call);
        let steps = [ir.set(key, new_key), ir.unset_or(remembered, first_call)];
        ir.block(steps)
    }
}
