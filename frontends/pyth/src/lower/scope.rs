//! Finds what a name means, and hands out temporaries.
//!
//! A name is a variable or a function that `D` defines. It is global unless a lambda or a function
//! around it binds it; an assignment writes the global even then.

use std::collections::BTreeMap;

use polylect_core::Span;
use polylect_core::ir::{Collection, Expr, Global, Label, Local, Type, Variable};

use super::Lowering;
use crate::library::support;
use crate::tokens;

const VARIABLES: &str = "bdGHJKkNQTYZz";

pub(super) struct Binding {
    pub name: String,
    pub local: Local,
    /// It may be read before it has a value.
    pub starts_unset: bool,
}

/// What belongs to the function that is being lowered.
#[derive(Default)]
pub(super) struct Frame {
    /// The first `in_use` are taken. A node gives back what it and its operands took.
    temporaries: Vec<Local>,
    in_use: usize,
    pub loops: Vec<Label>,
    /// What `R` leaves.
    pub body: Option<Label>,
}

#[derive(Default)]
pub(super) struct Scopes {
    globals: BTreeMap<String, Global>,
    pub bindings: Vec<Binding>,
    pub frame: Frame,
    span: Span,
}

impl Scopes {
    /// Gives the span of the node around this one.
    pub fn enter_node(&mut self, span: Span) -> Span {
        std::mem::replace(&mut self.span, span)
    }

    pub fn leave_node(&mut self, outer: Span, temporaries: usize) {
        (self.span, self.frame.in_use) = (outer, temporaries);
    }

    pub fn temporaries_in_use(&self) -> usize {
        self.frame.in_use
    }

    pub fn binding(&self, name: &str) -> Option<&Binding> {
        self.bindings.iter().rfind(|binding| binding.name == name)
    }
}

/// A local that is free until the node that took it is lowered, and an expression that reads it.
#[derive(Clone, Copy)]
pub(super) struct Temporary {
    pub local: Local,
    pub value: Expr,
}

impl Lowering<'_> {
    /// Operands that are lowered before this call, and evaluated after the temporary is set,
    /// would share it. So a node takes its temporaries first.
    pub(super) fn temporary(&mut self) -> Temporary {
        let frame = &mut self.scopes.frame;
        if frame.in_use == frame.temporaries.len() {
            frame.temporaries.push(self.ir.local("", Type::Any));
        }
        let local = frame.temporaries[frame.in_use];
        frame.in_use += 1;
        Temporary { local, value: self.ir.get(local) }
    }

    pub(super) fn temporaries<const N: usize>(&mut self) -> [Temporary; N] {
        std::array::from_fn(|_| self.temporary())
    }

    /// Lowers with the variables `names` standing for `locals`.
    pub(super) fn with_variables<T>(
        &mut self,
        names: &str,
        locals: &[Temporary],
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.scopes.bindings.len();
        let bind = |(name, it): (char, &Temporary)| Binding {
            name: name.into(),
            local: it.local,
            starts_unset: false,
        };
        self.scopes.bindings.extend(names.chars().zip(locals).map(bind));
        let lowered = lower(self);
        self.scopes.bindings.truncate(outer);
        lowered
    }

    pub(super) fn global(&mut self, name: &str) -> Global {
        *self
            .scopes
            .globals
            .entry(name.to_owned())
            .or_insert_with(|| self.ir.global(name, Type::Any))
    }

    /// What a loop or a `D` assigns.
    pub(super) fn target(&mut self, name: &str) -> Variable {
        match self.scopes.binding(name) {
            Some(binding) => binding.local.into(),
            None => self.global(name).into(),
        }
    }

    pub(super) fn variable(&mut self, name: char) -> Expr {
        self.named(name.encode_utf8(&mut [0; 4]))
    }

    pub(super) fn named(&mut self, name: &str) -> Expr {
        match self.scopes.binding(name) {
            Some(&Binding { local, starts_unset, .. }) => {
                self.read(local.into(), name, starts_unset)
            }
            None => self.read_global(name),
        }
    }

    pub(super) fn global_variable(&mut self, name: char) -> Expr {
        self.read_global(name.encode_utf8(&mut [0; 4]))
    }

    fn read_global(&mut self, name: &str) -> Expr {
        let may_be_unset = match name {
            "J" | "K" => true,
            "Q" => !self.has_input || self.tree.reads_q.is_none(),
            "z" => !self.has_input,
            _ => false,
        };
        let global = self.global(name);
        self.read(global.into(), name, may_be_unset)
    }

    fn read(&mut self, variable: Variable, name: &str, may_be_unset: bool) -> Expr {
        let value = self.ir.get(variable);
        if !may_be_unset {
            return value;
        }
        let name = self.ir.str(name);
        let error = self.ir.call_native(&support::UNASSIGNED, &[name]);
        self.ir.unset_or(value, error)
    }

    /// Code that is compiled later may use any of them.
    pub(super) fn declare_all_globals(&mut self) {
        let functions = self.state.defined.iter().map(|token| token.text);
        for name in VARIABLES.split_inclusive(|_| true).chain(functions) {
            self.global(name);
        }
    }

    /// Gives each global its first value. At a prompt, one that has a value `keeps` it.
    pub(super) fn start_globals(&mut self, keeps: bool) -> Vec<Expr> {
        let names: Vec<String> = self.scopes.globals.keys().cloned().collect();
        let start = |name: &String| {
            let value = self.first_value(name);
            self.start_global(name, value, keeps)
        };
        names.iter().map(start).collect()
    }

    pub(super) fn start_global(&mut self, name: &str, value: Expr, keeps: bool) -> Expr {
        let global = self.global(name);
        let old = self.ir.get(global);
        let value = if keeps { self.ir.unset_or(old, value) } else { value };
        self.ir.set(global, value)
    }

    fn first_value(&mut self, name: &str) -> Expr {
        match name {
            "b" => self.ir.str("\n"),
            "d" => self.ir.str(" "),
            "G" => self.ir.str("abcdefghijklmnopqrstuvwxyz"),
            "H" => self.ir.make(Collection::Dict, []),
            "k" => self.ir.str(""),
            "N" => self.ir.str("\""),
            "T" => self.ir.int(10),
            "Y" => self.ir.make(Collection::List, []),
            "Z" => self.ir.int(0),
            _ => match tokens::find(name).and_then(|token| self.native_of(token)) {
                Some(built_in) => self.ir.native(built_in),
                None => self.ir.unset(),
            },
        }
    }
}
