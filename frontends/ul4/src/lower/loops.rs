//! Loops. Those over `enumerate(…)` and `….items()` make no pair for each round.

use polylect_core::ir::{Argument, Callee, Dynamic, Expr, Kind as Is, Label, Local, Unary};

use super::Lowering;
use crate::library::{access, operators};
use crate::runtime;
use crate::syntax::{Constant, ElementKind, Kind, Name, NodeId};

/// A call `enumerate(items)` or `enumerate(items, 1)`.
struct Enumeration {
    callee: NodeId,
    name: Name,
    items: NodeId,
    start: Option<i64>,
}

impl Lowering<'_> {
    pub(super) fn while_loop(&mut self, id: NodeId, condition: NodeId, content: &[NodeId]) -> Expr {
        let test = self.condition(condition);
        let (label, body) = self.loop_body(|this| this.content(content));
        self.at(id).while_loop(label, test, body, None)
    }

    fn loop_body<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> (Label, R) {
        let label = self.ir.label();
        self.frame.loops.push(label);
        let built = self.maybe(build);
        self.frame.loops.pop();
        (label, built)
    }

    pub(super) fn for_loop(
        &mut self,
        target: NodeId,
        container: NodeId,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.for_loop_in_scope(target, container, |_| Vec::new(), body)
    }

    /// `open_scope` comes between the container, which is outside the scope, and the target.
    pub(super) fn for_loop_in_scope(
        &mut self,
        target: NodeId,
        container: NodeId,
        open_scope: impl FnOnce(&mut Self) -> Vec<Expr>,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let pair = match self.tree.kind(target) {
            Kind::Targets(targets) => <[NodeId; 2]>::try_from(&**targets).ok(),
            _ => None,
        };
        let pair = pair.filter(|&pair| self.are_independent(pair));
        let dict = pair.zip(self.receiver_of_items(container));
        let enumeration = pair.zip(self.enumeration(container));
        let walked = dict.map(|it| it.1).or(enumeration.as_ref().map(|it| it.1.items));
        let source = self.expression(walked.unwrap_or(container));
        let hiding = enumeration.as_ref().map(|(_, call)| self.hiding(call.callee, call.name));
        let mut steps = open_scope(self);
        let walk = match (dict, enumeration.zip(hiding)) {
            (Some((pair, _)), _) => self.entries_loop(container, pair, source, body),
            (_, Some(((pair, call), hiding))) => {
                self.counted_loop(container, pair, [hiding, source], call.start, body)
            }
            _ => self.plain_loop(container, target, source, body),
        };
        if steps.is_empty() {
            return walk;
        }
        steps.push(walk);
        self.ir.block(steps)
    }

    /// Whether it makes no difference which of two targets is assigned first.
    fn are_independent(&self, pair: [NodeId; 2]) -> bool {
        match pair.map(|target| self.tree.kind(target)) {
            [Kind::Var(first), Kind::Var(second)] => first != second,
            [Kind::Var(_), _] => true,
            _ => false,
        }
    }

    fn receiver_of_items(&self, container: NodeId) -> Option<NodeId> {
        let Kind::Call(callee, arguments) = self.tree.kind(container) else { return None };
        let Kind::Attribute(receiver, name) = *self.tree.kind(*callee) else { return None };
        let is_items = arguments.is_empty() && self.tree.spelling(name) == "items";
        (is_items && !self.is_host_module(receiver)).then_some(receiver)
    }

    fn enumeration(&self, container: NodeId) -> Option<Enumeration> {
        let Kind::Call(callee, ref arguments) = *self.tree.kind(container) else { return None };
        let Kind::Var(name) = *self.tree.kind(callee) else { return None };
        let start = match **arguments {
            [_] => None,
            [_, start] => match self.constant_of(self.positional(start)?)? {
                Constant::Int(start) => Some(*start),
                _ => return None,
            },
            _ => return None,
        };
        let items = self.positional(arguments[0])?;
        (self.tree.spelling(name) == "enumerate").then_some(Enumeration {
            callee,
            name,
            items,
            start,
        })
    }

    pub(super) fn positional(&self, argument: NodeId) -> Option<NodeId> {
        match *self.tree.kind(argument) {
            Kind::Element(ElementKind::Argument, value) => Some(value),
            _ => None,
        }
    }

    /// Where a loop puts a value for `target`: its variable, or else `temp` and a step from there.
    fn landing(&mut self, target: NodeId, temp: Local, steps: &mut Vec<Expr>) -> Local {
        if let Kind::Var(name) = *self.tree.kind(target)
            && let Some(local) = self.assigned_slot(name).local()
        {
            return local;
        }
        let value = self.ir.get(temp);
        steps.push(self.store(target, value));
        temp
    }

    /// The label and the steps of a loop's body, and where each round's values go.
    fn round<const N: usize>(
        &mut self,
        targets: [NodeId; N],
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> (Label, ([Local; N], Vec<Expr>)) {
        self.loop_body(|this| {
            let mut steps = Vec::new();
            let locals = this.with_temps(|this, temps: [Local; N]| {
                std::array::from_fn(|index| this.landing(targets[index], temps[index], &mut steps))
            });
            steps.push(body(this));
            (locals, steps)
        })
    }

    fn plain_loop(
        &mut self,
        id: NodeId,
        target: NodeId,
        source: Expr,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let (label, ([item], steps)) = self.round([target], body);
        let body = self.sequence(steps);
        self.at(id).for_each(label, item, source, Some(&access::ITER), body)
    }

    fn entries_loop(
        &mut self,
        id: NodeId,
        pair: [NodeId; 2],
        receiver: Expr,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.with_temps(|this, [kept, flag]| {
            let source = this.ir.get(kept);
            let is_dict = this.ir.get(flag);
            let test = this.at(id).is(Is::Dict, source);
            let prepare = [this.ir.set(kept, receiver), this.ir.set(flag, test)];

            // The pairs of anything else may repeat a key, or begin with what cannot be one.
            let pairs =
                this.ir.call_with(Callee::Method("items".into()), [Argument::Positional(source)]);
            let numbered = this.native(id, &runtime::NUMBERED, &[pairs]);
            let dict = this.ir.branch(is_dict, source, numbered);

            let (label, ([key, value], mut steps)) = this.round(pair, body);
            let is_numbered = this.at(id).unary(Unary::Not, is_dict);
            let splitting = this.split_pair(id, key, value);
            steps.insert(0, this.ir.when(is_numbered, splitting));
            let body = this.ir.block(steps);
            let walk = this.at(id).for_each_entry(label, [key, value], dict, body);
            this.ir.block([prepare[0], prepare[1], walk])
        })
    }

    /// If a variable hides `enumerate`, the counter is unset and the items are whatever it gives.
    fn counted_loop(
        &mut self,
        id: NodeId,
        pair: [NodeId; 2],
        [hiding, items]: [Expr; 2],
        start: Option<i64>,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.with_temps(|this, [counter, walked]| {
            let (count, source, first) =
                (this.ir.get(counter), this.ir.get(walked), this.ir.int(start.unwrap_or(0)));
            let arguments = [source, first];
            let call = this.at(id).call(hiding, &arguments[..1 + usize::from(start.is_some())]);
            let unset = this.ir.unset();
            let generic = [this.ir.set(walked, call), this.ir.set(counter, unset)];
            let (is_builtin, generic) = (this.ir.is(Is::Unset, hiding), this.ir.block(generic));
            let begin = this.ir.set(counter, first);
            let prepare = [this.ir.set(walked, items), this.ir.branch(is_builtin, begin, generic)];

            let (label, ([index, item], mut steps)) = this.round(pair, body);
            let one = this.at(id).int(1);
            let next = this.ir.dynamic(Dynamic::Add, &operators::ADD, count, one);
            let counting = [this.ir.set(index, count), this.ir.set(counter, next)];
            let (counting, splitting) = (this.ir.block(counting), this.split_pair(id, index, item));
            let is_generic = this.ir.is(Is::Unset, count);
            steps.insert(0, this.ir.branch(is_generic, splitting, counting));
            let body = this.ir.block(steps);
            let walk = this.at(id).for_each(label, item, source, Some(&access::ITER), body);
            this.ir.block([prepare[0], prepare[1], walk])
        })
    }

    /// Unpacks the pair in `second` into `first` and `second`.
    fn split_pair(&mut self, id: NodeId, first: Local, second: Local) -> Expr {
        let pair = self.ir.get(second);
        let checked = self.unpacked(id, pair, 2);
        let (left, right) = (self.ir.field(pair, 0), self.ir.field(pair, 1));
        let steps =
            [self.ir.set(second, checked), self.ir.set(first, left), self.ir.set(second, right)];
        self.ir.block(steps)
    }
}
