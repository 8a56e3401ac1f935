//! Finds out which values can be nil, so that all others need no check.
//!
//! Nil starts only in a variable that is read before it is assigned, and from there it is
//! copied. So every copy is an edge of a graph, and what the graph cannot reach is never nil.

use foldhash::{HashMap, HashSet};

use super::checked::{MethodId, VariableId};
use crate::edition2014::types::Type;

/// A place that holds values. Lists and methods are passed around, so they are told apart by
/// type alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::edition2014) enum Holder {
    /// Where nil comes from.
    Nil,
    Variable(VariableId),
    Result(MethodId),
    /// The values of all lists or hashes of a type.
    Items(Type),
    /// An argument of any call through a value of a type.
    Argument(Type, usize),
    /// The result of such a call.
    Returned(Type),
}

#[derive(Default)]
pub(in crate::edition2014) struct NilFlow {
    copies: HashMap<Holder, Vec<Holder>>,
    reached: HashSet<Holder>,
    everywhere: bool,
}

impl NilFlow {
    pub(super) fn copy(&mut self, from: Option<Holder>, to: Holder) {
        if let Some(from) = from {
            self.copies.entry(from).or_default().push(to);
        }
    }

    pub(super) fn reach_everything(&mut self) {
        self.everywhere = true;
    }

    pub(super) fn solve(&mut self) {
        let mut pending = vec![Holder::Nil];
        while let Some(holder) = pending.pop() {
            self.reached.insert(holder);
            pending.extend(self.copies.remove(&holder).unwrap_or_default());
        }
    }

    pub fn reaches(&self, holder: Holder) -> bool {
        self.everywhere || self.reached.contains(&holder)
    }
}

/// The variables that are assigned on every way to the current point.
#[derive(Default)]
pub(super) struct Assigned {
    now: HashSet<VariableId>,
    in_order: Vec<VariableId>,
}

impl Assigned {
    pub fn contains(&self, variable: VariableId) -> bool {
        self.now.contains(&variable)
    }

    pub fn insert(&mut self, variable: VariableId) {
        if self.now.insert(variable) {
            self.in_order.push(variable);
        }
    }

    /// Marks the start of code that may not run.
    pub fn mark(&self) -> usize {
        self.in_order.len()
    }

    /// Forgets what was assigned since `mark`, and returns it.
    pub fn rewind(&mut self, mark: usize) -> HashSet<VariableId> {
        let forgotten: HashSet<_> = self.in_order.drain(mark..).collect();
        for variable in &forgotten {
            self.now.remove(variable);
        }
        forgotten
    }
}
