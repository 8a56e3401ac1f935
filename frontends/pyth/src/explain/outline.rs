//! What an explanation needs to know of the whole tree before it visits a node.

use std::collections::HashSet;

use polylect_core::Span;

use crate::syntax::{Kind, Node, Tree};
use crate::tokens::{Block, Operator};

/// The globals that do not keep their first value.
pub(super) fn assigned_variables(tree: &Tree) -> HashSet<char> {
    let assigns = |node: &&Node| {
        matches!(node.operator(), Some(Operator::Assign | Operator::Exchange))
            || matches!(node.block(), Some((Block::For, _)))
    };
    let targets =
        tree.nodes().iter().filter(assigns).flat_map(|node| tree.descendants(node.operands[0]));
    targets.filter_map(Node::variable).collect()
}

/// The indices of the nodes that are whole statements.
pub(super) fn statements(tree: &Tree) -> HashSet<usize> {
    let bodies = tree.nodes().iter().filter_map(Node::block).flat_map(|(_, body)| body);
    tree.roots.iter().chain(bodies).map(|id| id.index()).collect()
}

/// The indices of the nodes that name what is assigned or defined.
pub(super) fn targets(tree: &Tree) -> HashSet<usize> {
    let has_target = |node: &&Node| {
        matches!(node.operator(), Some(Operator::Assign | Operator::Exchange))
            || matches!(node.block(), Some((Block::For | Block::Define, _)))
    };
    let mut pending: Vec<_> =
        tree.nodes().iter().filter(has_target).map(|node| node.operands[0]).collect();
    let mut targets = HashSet::new();
    while let Some(id) = pending.pop() {
        if targets.insert(id.index()) {
            pending.extend(tree[id].children());
        }
    }
    targets
}

/// For each node, where it is with all below it. A node comes after its children.
pub(super) fn extents(tree: &Tree) -> Vec<Span> {
    let mut extents: Vec<Span> = Vec::new();
    for node in tree.nodes() {
        let below = node.children().map(|child| extents[child.index()]);
        // An implied operand is nowhere.
        let written = below.filter(|extent| !extent.range().is_empty());
        let cover = |a: Span, b: Span| Span::new(a.start().min(b.start()), a.end().max(b.end()));
        extents.push(written.fold(node.span, cover));
    }
    extents
}

pub(super) fn reads_input(tree: &Tree) -> bool {
    let reads = |node: &Node| matches!(node.kind, Kind::Apply(token) if token.reads_input());
    tree.reads_q.or(tree.reads_z).is_some() || tree.nodes().iter().any(reads)
}
