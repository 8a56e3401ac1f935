//! Declares names, and resolves their uses.

use polylect_core::interface::Shape;
use polylect_core::{Diagnostic, Native, Span};
use polylect_stdlib::text::nearest;

use super::checked::{ExprId, Initial, Kind, MethodId, Variable, VariableId};
use super::nil::Holder;
use super::{Checker, MAX_ERRORS};
use crate::edition2014::library;
use crate::edition2014::syntax::CLASS_NAMES;
use crate::edition2014::types::Type;

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Variable(VariableId),
    Method(MethodId),
    Builtin(&'static Native),
}

impl<'s> Checker<'s> {
    pub(super) fn declare_builtins(&mut self) {
        for &native in library::FUNCTIONS {
            self.visible.insert(library::name(native), Binding::Builtin(native));
        }
    }

    pub(super) fn declare(&mut self, name: Span, binding: Binding) {
        let text = self.text(name);
        let at_top_level = self.frame.open_blocks == 0;
        let earlier = match self.visible.get(text) {
            Some(&Binding::Variable(id))
                if at_top_level
                    && matches!(self.out.variables[id].initial, Some(Initial::Inherited)) =>
            {
                self.visible.insert(text, binding);
                return;
            }
            Some(Binding::Variable(id)) => {
                Some(self.out.variables[*id].name).filter(|it| *it != Span::default())
            }
            Some(Binding::Method(id)) => Some(self.out.methods[*id].name),
            Some(Binding::Builtin(_)) => None,
            None => {
                self.visible.insert(text, binding);
                return self.declared.push(text);
            }
        };
        let error = self.error_at(name, format!("`{text}` is already declared"));
        self.report(match earlier {
            Some(earlier) => error.secondary(self.source.at(earlier), "first declared here"),
            None => error,
        });
    }

    pub(super) fn declare_variable(&mut self, name: Span, ty: Type) -> VariableId {
        let id = self.new_variable(name, ty);
        self.out.variables[id].register = self.frame.registers.variable();
        self.declare(name, Binding::Variable(id));
        id
    }

    pub(super) fn new_variable(&mut self, name: Span, ty: Type) -> VariableId {
        self.out.variables.push(Variable {
            name,
            ty,
            owner: self.frame.method,
            shared: false,
            starts_nil: false,
            initial: None,
            lasting_name: None,
            register: 0,
        });
        self.out.variables.len() - 1
    }

    /// Runs `inside`, and then forgets the names that it declared.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.declared.len();
        self.frame.open_blocks += 1;
        let result = inside(self);
        self.frame.open_blocks -= 1;
        for name in self.declared.drain(outer..) {
            self.visible.remove(name);
        }
        result
    }

    /// What `name` stands for. An error is reported if that is nothing that can be used here.
    pub(super) fn resolve(&mut self, name: Span) -> Option<Binding> {
        let text = self.text(name);
        let Some(&binding) = self.visible.get(text) else {
            let error = self.error_at(name, format!("`{text}` has not been declared"));
            let offered =
                self.externals.keys().map(String::as_str).filter(|&offered| offered != text);
            let known = self.visible.keys().copied().chain(CLASS_NAMES).chain(offered);
            self.report(match text {
                "nil" => {
                    error.help("a variable is nil until it is assigned; test it with `isnil(x)`")
                }
                "string" => error.help("the type of strings is spelled `str`"),
                _ => self.with_suggestion(error, text, known),
            });
            return None;
        };
        if let Binding::Variable(id) = binding {
            let variable = &mut self.out.variables[id];
            variable.shared |= variable.owner != self.frame.method;
            if variable.shared && variable.owner.is_some() {
                variable.shared = false;
                let error = self.error_at(name, format!("`{text}` belongs to an enclosing method"));
                self.report(error.help(
                    "a method sees only its own variables and the globals; pass it as an argument",
                ));
                return None;
            }
        }
        Some(binding)
    }

    pub(super) fn with_suggestion<'n>(
        &self,
        error: Diagnostic,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        if self.errors.len() == MAX_ERRORS {
            return error;
        }
        let mut known: Vec<&str> = known.into_iter().collect();
        known.sort_unstable();
        match (nearest(name, known), error.place().cloned()) {
            (Some(near), Some(place)) if place.source.slice(place.span) == name => {
                error.did_you_mean(place, near)
            }
            (Some(near), _) => error.help(format!("did you mean `{near}`?")),
            (None, _) => error,
        }
    }

    pub(super) fn name(&mut self, span: Span) -> ExprId {
        match self.resolve(span) {
            Some(Binding::Variable(id)) => self.read(id, span),
            Some(Binding::Method(id)) => self.method_value(id, span),
            Some(Binding::Builtin(native)) => {
                let ty = library::function_type(native, &mut self.out.types);
                self.add(Kind::Builtin(native), ty, span)
            }
            None => self.invalid(),
        }
    }

    /// A method that is used as a value can be reached by any call through its type.
    fn method_value(&mut self, id: MethodId, span: Span) -> ExprId {
        let method = &self.out.methods[id];
        let ty = method.ty;
        for (index, &parameter) in method.parameters.iter().enumerate() {
            self.out.nil.copy(Some(Holder::Argument(ty, index)), Holder::Variable(parameter));
        }
        self.out.nil.copy(Some(Holder::Result(id)), Holder::Returned(ty));
        self.add(Kind::Method(id), ty, span)
    }

    pub(super) fn read(&mut self, id: VariableId, span: Span) -> ExprId {
        let variable = &mut self.out.variables[id];
        // A method runs only after its declaration, so what is assigned there holds inside it.
        variable.starts_nil |= variable.initial.is_none() && !self.assigned.contains(id);
        let ty = variable.ty;
        self.add_from(Some(Holder::Variable(id)), Kind::Variable(id), ty, span)
    }

    pub(super) fn package_member(&mut self, package: Span, member: Span) -> Option<VariableId> {
        let key @ (package_name, member_name) = (self.text(package), self.text(member));
        if let Some(&id) = self.package_members.get(&key) {
            return Some(id);
        }
        if let Some(Shape::Module(offered)) = self.externals.get(package_name) {
            let error = self.error_at(
                member,
                format!("`{package_name}` has no function `{member_name}` to call here"),
            );
            self.report(self.with_suggestion(
                error,
                member_name,
                offered.iter().map(|it| it.0.as_str()),
            ));
            return None;
        }
        let Some(members) = library::package(package_name) else {
            let error = self.error_at(package, format!("there is no package `{package_name}`"));
            self.report(error.help("the packages are `sys` and `server`"));
            return None;
        };
        let Some(&native) = members.iter().find(|native| library::name(native) == member_name)
        else {
            let error =
                self.error_at(member, format!("`{package_name}` has no member `{member_name}`"));
            self.report(self.with_suggestion(
                error,
                member_name,
                members.iter().map(|it| library::name(it)),
            ));
            return None;
        };
        let ty = library::variable_type(native, &mut self.out.types);
        let id = self.new_variable(package.to(member), ty);
        let variable = &mut self.out.variables[id];
        (variable.owner, variable.shared, variable.initial) =
            (None, true, Some(Initial::Package(native)));
        self.package_members.insert(key, id);
        Some(id)
    }
}
