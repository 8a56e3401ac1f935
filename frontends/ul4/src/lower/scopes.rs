//! Resolves names to slots.
//!
//! UL4 looks a name up when it is read: in the template, in those around it, in the globals, then
//! among the builtins. Here each scope has a slot for every name that it could hold, and a read
//! falls through the slots that are unset. It stops at one that is certainly assigned.

use foldhash::HashMap;
use polylect_core::ir::{Expr, FunctionId, Local, Type, Variable};
use polylect_core::{ParamKind, stack};

use super::Lowering;
use crate::syntax::{Head, Kind, Name, NodeId, Tree};
use crate::{library, runtime};

/// Which names a scope holds besides those that it assigns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Openness {
    Closed,
    /// Any: a template without a signature takes every keyword as a variable.
    Keywords,
    /// Any that an earlier input at the prompt assigned.
    Prompt,
}

struct Scope {
    function: FunctionId,
    openness: Openness,
    slots: HashMap<Name, usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) variable: Variable,
    /// If only `def` assigns the name, the function of its template.
    pub(super) function: Option<Local>,
    is_certain: bool,
}

/// What a name gives when no scope has it.
#[derive(Clone, Copy)]
struct Outside {
    value: Expr,
    is_builtin: bool,
}

pub(super) struct Scopes {
    open: Vec<Scope>,
    slots: Vec<Slot>,
    /// The slots that became certain, in order, so that leaving a branch can take that back.
    trail: Vec<usize>,
    /// By name, once it has been read.
    outside: Vec<Option<Outside>>,
    /// The uncertain slots of the read being built. It is here only to keep its allocation.
    tried: Vec<Expr>,
    /// The names of the builtins that were read.
    used_builtins: Vec<Name>,
    /// Bounds reads times nesting, which could otherwise grow with the square of the source.
    steps_left: usize,
}

impl Scopes {
    pub(super) fn new(tree: &Tree) -> Scopes {
        let (open, slots, trail, tried, used_builtins) = Default::default();
        let outside = vec![None; tree.name_count()];
        let steps_left = tree.next_id().index().saturating_mul(8).saturating_add(1 << 16);
        Scopes { open, slots, trail, outside, tried, used_builtins, steps_left }
    }

    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }
}

/// The names that a scope assigns, in the order of the source, and whether only `def` does.
#[derive(Default)]
pub(super) struct Assigned {
    pub(super) names: Vec<Name>,
    only_by_def: HashMap<Name, bool>,
}

impl Assigned {
    pub(super) fn in_content(tree: &Tree, content: &[NodeId]) -> Assigned {
        let mut assigned = Assigned::default();
        content.iter().for_each(|&id| assigned.statement(tree, id));
        assigned
    }

    pub(super) fn in_target(tree: &Tree, target: NodeId) -> Assigned {
        let mut assigned = Assigned::default();
        assigned.target(tree, target);
        assigned
    }

    fn add(&mut self, name: Name, is_def: bool) {
        *self.only_by_def.entry(name).or_insert_with(|| {
            self.names.push(name);
            true
        }) &= is_def;
    }

    fn statement(&mut self, tree: &Tree, id: NodeId) {
        match tree.kind(id) {
            Kind::Assign { target, .. } => self.target(tree, *target),
            Kind::Block(block) => {
                match &block.head {
                    Head::Template(def) => {
                        return def.name.into_iter().for_each(|it| self.add(it, true));
                    }
                    Head::For { target, .. } => self.target(tree, *target),
                    _ => {}
                }
                stack::grow(|| block.content.iter().for_each(|&id| self.statement(tree, id)));
            }
            _ => {}
        }
    }

    fn target(&mut self, tree: &Tree, id: NodeId) {
        match tree.kind(id) {
            Kind::Var(name) => self.add(*name, false),
            Kind::Targets(all) => stack::grow(|| all.iter().for_each(|&id| self.target(tree, id))),
            _ => {}
        }
    }
}

impl Lowering<'_> {
    pub(super) fn open_scope(&mut self, openness: Openness) {
        let function = self.ir.current_function();
        self.scopes.open.push(Scope { function, openness, slots: HashMap::default() });
    }

    pub(super) fn close_scope(&mut self) {
        self.scopes.open.pop();
    }

    /// Gives the innermost scope a slot for each name that has none yet.
    pub(super) fn declare(&mut self, assigned: &Assigned) {
        let depth = self.scopes.open.len() - 1;
        let at_prompt = self.scopes.open[depth].openness == Openness::Prompt;
        for name in &assigned.names {
            if !self.scopes.open[depth].slots.contains_key(name) {
                let slot = self.add_slot(depth, *name);
                if assigned.only_by_def[name] && !at_prompt {
                    let function = self.ir.local(self.tree.spelling(*name), Type::Any);
                    self.scopes.slots[slot].function = Some(function);
                }
            }
        }
    }

    /// Opens a scope inside the running function. The steps give it fresh variables.
    pub(super) fn open_inner_scope(&mut self, assigned: &Assigned) -> Vec<Expr> {
        self.open_scope(Openness::Closed);
        self.declare(assigned);
        let unset = self.ir.unset();
        let mut steps = Vec::new();
        for &name in &assigned.names {
            let slot = self.own_slot(name);
            let locals = slot.local().into_iter().chain(slot.function);
            steps.extend(locals.map(|local| self.ir.bind(local, unset)));
        }
        steps
    }

    pub(super) fn declare_parameter(&mut self, name: Name, local: Local) {
        let depth = self.scopes.open.len() - 1;
        self.insert_slot(
            depth,
            name,
            Slot { variable: local.into(), function: None, is_certain: true },
        );
    }

    fn add_slot(&mut self, depth: usize, name: Name) -> usize {
        let Scope { function, openness, .. } = self.scopes.open[depth];
        let spelling = self.tree.spelling(name);
        let variable = match openness {
            Openness::Closed => self.ir.local_of(function, spelling, Type::Any).into(),
            Openness::Keywords => {
                self.ir.param_of(function, spelling, Type::Any, ParamKind::Keyword).into()
            }
            Openness::Prompt => self.ir.global(spelling, Type::Any).into(),
        };
        self.insert_slot(depth, name, Slot { variable, function: None, is_certain: false })
    }

    fn insert_slot(&mut self, depth: usize, name: Name, slot: Slot) -> usize {
        let index = self.scopes.slots.len();
        self.scopes.slots.push(slot);
        self.scopes.open[depth].slots.insert(name, index);
        index
    }

    fn slot_index(&mut self, depth: usize, name: Name) -> usize {
        let known = self.scopes.open[depth].slots.get(&name).copied();
        known.unwrap_or_else(|| self.add_slot(depth, name))
    }

    /// The innermost scope's slot for `name`.
    pub(super) fn own_slot(&mut self, name: Name) -> Slot {
        let index = self.slot_index(self.scopes.open.len() - 1, name);
        self.scopes.slots[index]
    }

    /// The slot that an assignment sets. From here to the end of the branch it is certain.
    pub(super) fn assigned_slot(&mut self, name: Name) -> Slot {
        let index = self.slot_index(self.scopes.open.len() - 1, name);
        let before = self.scopes.slots[index];
        if !before.is_certain {
            self.scopes.slots[index].is_certain = true;
            self.scopes.trail.push(index);
        }
        before
    }

    /// Builds code that may not run, so that what it assigns is not certain afterwards.
    pub(super) fn maybe<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.scopes.trail.len();
        let built = build(self);
        for index in self.scopes.trail.drain(mark..) {
            self.scopes.slots[index].is_certain = false;
        }
        built
    }

    /// The slot that a read of `name` tries in the scope at `depth`, if it has one there.
    fn slot_at(&mut self, depth: usize, name: Name) -> Option<Slot> {
        let scope = &self.scopes.open[depth];
        let index = match (scope.slots.get(&name).copied(), scope.openness) {
            (Some(index), _) => index,
            (None, Openness::Closed) if depth > 0 || !self.outside(name).is_builtin => return None,
            (None, _) => self.add_slot(depth, name),
        };
        Some(self.scopes.slots[index])
    }

    fn outside(&mut self, name: Name) -> Outside {
        if let Some(known) = self.scopes.outside[name.index()] {
            return known;
        }
        let is_builtin = library::is_builtin(self.tree.spelling(name));
        let spelling = self.ir.str(self.tree.spelling(name));
        let value = if is_builtin {
            self.scopes.used_builtins.push(name);
            self.computed(&runtime::BUILTIN, &[spelling])
        } else {
            self.ir.call_native(&runtime::GLOBAL, &[spelling])
        };
        *self.scopes.outside[name.index()].insert(Outside { value, is_builtin })
    }

    /// Reads a variable, or gives what `otherwise` makes of the case that no scope has it.
    pub(super) fn read_or(
        &mut self,
        id: NodeId,
        name: Name,
        otherwise: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let mut tried = std::mem::take(&mut self.scopes.tried);
        let certain = (0..self.scopes.depth()).rev().find_map(|depth| {
            let slot = self.slot_at(depth, name)?;
            let value = self.ir.get(slot.variable);
            if slot.is_certain || !self.take_step(id) {
                return Some(value);
            }
            tried.push(value);
            None
        });
        let last = certain.unwrap_or_else(|| otherwise(self));
        let read = tried.drain(..).rfold(last, |fallback, first| self.ir.unset_or(first, fallback));
        self.scopes.tried = tried;
        read
    }

    fn take_step(&mut self, id: NodeId) -> bool {
        self.scopes.steps_left = self.scopes.steps_left.saturating_sub(1);
        if self.scopes.steps_left == 0 {
            self.fail(
                id,
                "SyntaxError",
                "too many variables are read in templates nested this deep",
            );
        }
        self.scopes.steps_left > 0
    }

    pub(super) fn read(&mut self, id: NodeId, name: Name) -> Expr {
        self.read_or(id, name, |this| this.outside(name).value)
    }

    /// What a name gives when no scope has it, but unset in place of undefined.
    pub(super) fn outside_or_unset(&mut self, name: Name) -> Expr {
        if library::is_builtin(self.tree.spelling(name)) {
            return self.outside(name).value;
        }
        let spelling = self.ir.str(self.tree.spelling(name));
        self.ir.call_native(&runtime::GLOBAL_OR_UNSET, &[spelling])
    }

    /// Reads a variable named like a builtin. It is unset unless something hides the builtin.
    pub(super) fn read_hiding(&mut self, id: NodeId, name: Name, builtin: Expr) -> Expr {
        self.read_or(id, name, |this| {
            this.outside(name);
            builtin
        })
    }

    /// The innermost slot for `name`, if only `def` assigns it, and whether it is certain.
    pub(super) fn defined_function(&self, name: Name) -> Option<(Local, bool)> {
        let mut scopes = self.scopes.open.iter().rev();
        let scope =
            scopes.find(|it| it.openness != Openness::Closed || it.slots.contains_key(&name))?;
        let slot = self.scopes.slots[*scope.slots.get(&name)?];
        Some((slot.function?, slot.is_certain))
    }

    /// Puts globals that hide builtins into the outermost scope, where every read passes by.
    pub(super) fn hide_builtins(&mut self) -> Option<Expr> {
        let used = std::mem::take(&mut self.scopes.used_builtins);
        let (mut spellings, mut steps) = (Vec::new(), Vec::new());
        for name in used {
            let Some(&index) = self.scopes.open[0].slots.get(&name) else { continue };
            let variable = self.scopes.slots[index].variable;
            let (spelling, given) = (self.ir.str(self.tree.spelling(name)), self.ir.get(variable));
            let global = self.ir.call_native(&runtime::GLOBAL_OR_UNSET, &[spelling]);
            let value = self.ir.unset_or(given, global);
            steps.push(self.ir.set(variable, value));
            spellings.push(spelling);
        }
        if steps.is_empty() {
            return None;
        }
        let by_host = self.computed(&runtime::HAS_EXTERNAL, &spellings);
        let is_hidden = self.ir.call_native(&runtime::HIDES_BUILTINS, &[by_host]);
        let steps = self.ir.block(steps);
        Some(self.ir.when(is_hidden, steps))
    }
}

impl Slot {
    pub(super) fn local(self) -> Option<Local> {
        match self.variable {
            Variable::Local(local) => Some(local),
            _ => None,
        }
    }

    pub(super) fn is_certain(self) -> bool {
        self.is_certain
    }
}
