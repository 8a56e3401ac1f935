//! Lists, sets and dicts, written out or as comprehensions, and generator expressions.

use polylect_core::ir::{Collection, Expr};

use super::Lowering;
use super::scopes::Assigned;
use crate::library::access;
use crate::runtime;
use crate::syntax::{Clause, CollectionKind, Comprehension, ElementKind, Kind, NodeId};

fn collection(kind: CollectionKind) -> Collection {
    match kind {
        CollectionKind::List => Collection::List,
        CollectionKind::Set => Collection::Set,
        CollectionKind::Dict => Collection::Dict,
    }
}

impl Lowering<'_> {
    /// The items up to the first spread are made at once, and the others added one by one.
    pub(super) fn collection(
        &mut self,
        id: NodeId,
        kind: CollectionKind,
        items: &[NodeId],
    ) -> Expr {
        let mut parts = Vec::with_capacity(items.len());
        let plain =
            items.iter().take_while(|&&item| self.plain_item(kind, item, &mut parts)).count();
        let made = self.at(id).make(collection(kind), parts);
        if plain == items.len() {
            return made;
        }
        self.with_value(made, |this, made| {
            let mut steps: Vec<_> =
                items[plain..].iter().map(|&item| this.add_item(kind, made, item)).collect();
            steps.push(made);
            this.ir.block(steps)
        })
    }

    fn plain_item(&mut self, kind: CollectionKind, item: NodeId, parts: &mut Vec<Expr>) -> bool {
        match (kind == CollectionKind::Dict, self.tree.kind(item)) {
            (false, &Kind::Element(ElementKind::Item, value)) => parts.push(self.expression(value)),
            (true, &Kind::DictItem(key, value)) => {
                parts.extend([self.expression(key), self.expression(value)]);
            }
            _ => return false,
        }
        true
    }

    fn add_item(&mut self, kind: CollectionKind, made: Expr, item: NodeId) -> Expr {
        match (kind == CollectionKind::Dict, self.tree.kind(item)) {
            (false, &Kind::Element(ElementKind::Item, value)) => self.add(made, None, value),
            (true, &Kind::DictItem(key, value)) => self.add(made, Some(key), value),
            (false, &Kind::Element(ElementKind::SpreadItems, items)) => {
                let (items, label) = (self.expression(items), self.ir.label());
                self.with_temps(|this, [each]| {
                    let value = this.ir.get(each);
                    let add = this.at(item).append(made, value);
                    this.ir.for_each(label, each, items, Some(&access::ITER), add)
                })
            }
            (true, &Kind::Element(ElementKind::SpreadPairs, pairs)) => {
                let pairs = self.expression(pairs);
                self.native(item, &access::DICT_UPDATE, &[made, pairs])
            }
            _ => self.misplaced(item),
        }
    }

    fn add(&mut self, made: Expr, key: Option<NodeId>, item: NodeId) -> Expr {
        let (lowered_key, value) = (key.map(|key| self.expression(key)), self.expression(item));
        match key.zip(lowered_key) {
            Some((id, key)) => self.at(id).set_index(&access::SET_ITEM, made, key, value),
            None => self.at(item).append(made, value),
        }
    }

    pub(super) fn comprehension(&mut self, id: NodeId, comprehension: &Comprehension) -> Expr {
        let Comprehension { makes, key, item, clause } = *comprehension;
        let Some(kind) = makes else { return self.generator(id, item, clause) };
        let empty = self.at(id).make(collection(kind), []);
        self.with_value(empty, |this, made| {
            let fill = this.clause(clause, |this| this.add(made, key, item));
            this.ir.block([fill, made])
        })
    }

    /// Even the container waits for the first item to be asked for.
    fn generator(&mut self, id: NodeId, item: NodeId, clause: Clause) -> Expr {
        self.at(id);
        let (function, _) = self.in_function("generator", |this| {
            vec![this.clause(clause, |this| {
                let value = this.expression(item);
                this.at(item).yield_value(value)
            })]
        });
        let closure = self.ir.closure(function);
        self.native(id, &runtime::GENERATOR, &[closure])
    }

    fn clause(&mut self, clause: Clause, take: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let assigned = Assigned::in_target(self.tree, clause.target);
        let open_scope = |this: &mut Self| this.open_inner_scope(&assigned);
        let walk = self.for_loop_in_scope(clause.target, clause.container, open_scope, |this| {
            let test = clause.condition.map(|condition| this.condition(condition));
            let take = take(this);
            test.map_or(take, |test| this.ir.when(test, take))
        });
        self.close_scope();
        walk
    }
}
