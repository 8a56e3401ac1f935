//! Lowers the probes of a trace. A program that is not traced has none.

use polylect_core::ir::Expr;

use super::Lowering;
use crate::library::probe;
use crate::syntax::{NodeId, Origin, Tree};

/// What the probes need to know of the tree.
pub(super) struct Probes {
    /// For each node, which operand of its parent it is.
    positions: Vec<usize>,
}

impl Probes {
    pub fn new(tree: &Tree) -> Probes {
        let mut positions = vec![usize::MAX; tree.nodes().len()];
        for node in tree.nodes() {
            for (position, operand) in node.operands.iter().enumerate() {
                positions[operand.index()] = position;
            }
        }
        Probes { positions }
    }
}

/// The number under which a node is recorded. Sugar reads some words twice, and the two nodes of
/// such a word share their number.
pub(crate) fn probe_key(tree: &Tree, id: NodeId) -> usize {
    match tree[id].origin {
        Origin::Written => 2 * tree[id].span.start(),
        _ => 2 * id.index() + 1,
    }
}

impl Lowering<'_> {
    /// In a trace no token may be merged into another, since each is to show its value.
    pub(super) fn is_traced(&self) -> bool {
        self.probes.is_some()
    }

    /// Records `value` as that of `id`, which stands in the place of the operand `operand`.
    pub(super) fn probed(&mut self, id: NodeId, operand: NodeId, value: Expr) -> Expr {
        let Some(probes) = &self.probes else { return value };
        let position = self.ir.int(probes.positions[operand.index()] as i64);
        let place = self.enter(id);
        self.ir.call_native(&probe::LEAVE, &[place, position, value])
    }

    /// Records that the statement `id` is run.
    pub(super) fn probed_statement(
        &mut self,
        id: NodeId,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        if !self.is_traced() {
            return lower(self);
        }
        let place = self.temporary();
        let enter = self.enter(id);
        let steps = [
            self.ir.set(place.local, enter),
            lower(self),
            self.ir.call_native(&probe::LEAVE_STATEMENT, &[place.value]),
        ];
        self.ir.block(steps)
    }

    /// Records the operands of the `round` of the fold `id`.
    pub(super) fn probed_round(&mut self, id: NodeId, [a, b]: [Expr; 2], round: Expr) -> Expr {
        if !self.is_traced() {
            return round;
        }
        let key = self.ir.int(probe_key(self.tree, id) as i64);
        let note = self.ir.call_native(&probe::FOLD_ROUND, &[key, a, b]);
        self.ir.block([note, round])
    }

    fn enter(&mut self, id: NodeId) -> Expr {
        let key = self.ir.int(probe_key(self.tree, id) as i64);
        self.ir.call_native(&probe::ENTER, &[key])
    }
}
