//! `std.MODULE`, the way to the shared library.
//!
//! `std` is no builtin, since templates test for variables by their bare names. It means the
//! library only before a dot, and only if no variable has that name when the expression runs.

use polylect_core::ir::{Expr, Kind as Is};
use polylect_stdlib::internal::markup::markup_role;

use super::Lowering;
use crate::library::{LIBRARY, access};
use crate::runtime;
use crate::syntax::{Kind, Name, NodeId};

impl Lowering<'_> {
    /// Lowers `id` if it is `std.name`, or `std.module.function` for a function that exists.
    pub(super) fn library_path(&mut self, id: NodeId) -> Option<Expr> {
        let Kind::Attribute(owner, last) = *self.tree.kind(id) else { return None };
        if let Some(std) = self.library_name(owner) {
            let module = match self.mode.modules.find(self.tree.spelling(last)) {
                Some(module) if self.mode.escapes => {
                    let name = self.ir.str(module.name());
                    self.computed(&runtime::MARKING_MODULE, &[name])
                }
                Some(module) => self.ir.library_module(module),
                None => {
                    let name = self.ir.str(self.tree.spelling(last));
                    self.native(id, &runtime::MISSING_MODULE, &[name])
                }
            };
            return Some(self.unless_hidden(std, &[(id, last)], module));
        }
        let Kind::Attribute(first, module) = *self.tree.kind(owner) else { return None };
        let std = self.library_name(first)?;
        let members = self.mode.modules.find(self.tree.spelling(module))?;
        let function = members.function(self.tree.spelling(last))?;
        if self.mode.escapes && markup_role(function).is_some() {
            // The module gives this one in a form that marks its result.
            return None;
        }
        let function = self.ir.callable(function);
        Some(self.unless_hidden(std, &[(owner, module), (id, last)], function))
    }

    fn library_name(&self, id: NodeId) -> Option<(NodeId, Name)> {
        match *self.tree.kind(id) {
            Kind::Var(name) if self.tree.spelling(name) == LIBRARY => Some((id, name)),
            _ => None,
        }
    }

    /// `member`, or if there is a variable `std`, what the `attributes` lead to from that.
    fn unless_hidden(
        &mut self,
        (id, std): (NodeId, Name),
        attributes: &[(NodeId, Name)],
        member: Expr,
    ) -> Expr {
        let variable = self.read_or(id, std, |this| this.outside_or_unset(std));
        self.with_value(variable, |this, variable| {
            let is_unset = this.ir.is(Is::Unset, variable);
            let own = attributes.iter().fold(variable, |object, &(id, name)| {
                this.attribute(id, object, name, &access::READ_ATTR)
            });
            this.ir.branch(is_unset, member, own)
        })
    }
}
