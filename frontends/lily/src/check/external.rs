//! What comes from outside the program: the host's offers, a run's variables, and the functions of
//! the shared library and of described types. Each is an [`External`], typed from its [`Shape`].

use polylect_core::Span;
use polylect_core::interface::{Callable, Shape, Signature};

use super::Checker;
use super::callee::Target;
use super::editor::Wanted;
use super::problem::Check;
use super::shape::Untyped;
use super::symbols::{External, ExternalId, Origin, Parameter, Symbol, Symbols};
use super::typed::{Callee, NodeId, NodeKind};
use super::types::{Head, Type};
use crate::syntax::names::Name;
use crate::syntax::tree::Ident;

impl External {
    /// Whether it is the shared library's, whose untyped values are plain data.
    pub fn is_shared(&self) -> bool {
        self.origin.callable().is_some_and(|callable| callable.as_native().is_some())
    }

    pub(super) fn untyped(&self) -> Untyped {
        if self.is_shared() { Untyped::Json } else { Untyped::Any }
    }
}

impl Symbols {
    pub(super) fn add_external(
        &mut self,
        path: Vec<String>,
        shape: Shape,
        origin: Origin,
    ) -> Symbol {
        let mut params = Vec::new();
        match &shape {
            Shape::Type(def) => return Symbol::Class(self.host_class(*def)),
            Shape::Function(signature) => {
                let names = signature.params.iter().map(|(name, _)| Some(self.names.intern(name)));
                params.extend(names.map(|name| Parameter { name, keyword: name, span: None }));
            }
            _ => {}
        }
        Symbol::External(self.externals.add(External { path, shape, params, origin }))
    }

    pub(super) fn add_callable(&mut self, callable: &'static Callable, origin: Origin) -> Symbol {
        let signature = callable.signature();
        let shape = match origin {
            Origin::Constant(_) | Origin::Field(_) => signature.result.clone(),
            _ => Shape::Function(signature.clone()),
        };
        self.add_external(vec![callable.full_name().into()], shape, origin)
    }
}

impl Checker<'_> {
    /// A declared variable of the run, or what the host offers under `name`.
    pub(super) fn find_external(&mut self, name: Name) -> Option<Symbol> {
        let text = self.text(name);
        let variable =
            self.options.variables.get_key_value(text).map(|found| (found, Origin::Variable));
        let offer =
            || self.options.externals.get_key_value(text).map(|found| (found, Origin::Offer));
        let ((text, shape), origin) = variable.or_else(offer)?;
        Some(self.symbols.add_external(vec![text.clone()], shape.clone(), origin))
    }

    /// The module `variables`, which has a member for every name.
    pub(super) fn variables_module(&mut self) -> Symbol {
        self.symbols.add_external(Vec::new(), Shape::Module(Vec::new()), Origin::Variable)
    }

    /// A member of the external `id`, if that is a module.
    pub(super) fn external_member(&mut self, id: ExternalId, name: Ident) -> Check<Option<Symbol>> {
        let External { path, shape: Shape::Module(members), origin, .. } =
            &self.symbols.externals[id]
        else {
            return Ok(None);
        };
        let text = self.text(name.name);
        let shape = match members.iter().find(|member| member.0 == text) {
            Some((_, shape)) => shape,
            None if path.is_empty() => self.options.variables.get(text).unwrap_or(&Shape::Any),
            None => {
                self.note_wanted(name.span, || Wanted::InExternal(id));
                let message = format!("module `{}` has nothing called `{text}`", path.join("."));
                return Err(self
                    .problem(name.span, message)
                    .near(text, members.iter().map(|member| &*member.0)));
            }
        };
        let path = [&path[..], &[text.into()]].concat();
        Ok(Some(self.symbols.add_external(path, shape.clone(), *origin)))
    }

    pub(super) fn external_value(
        &mut self,
        id: ExternalId,
        expected: Type,
        span: Span,
    ) -> Check<NodeId> {
        let external = &self.symbols.externals[id];
        let (shape, untyped) = (external.shape.clone(), external.untyped());
        if matches!(shape, Shape::Module(_)) {
            return self.refuse(span, "a module is not a value; name something in it, after a `.`");
        } else if matches!(external.origin, Origin::Field(_)) {
            return self.refuse(span, "a property belongs to an instance, not to its class");
        }
        let ty = self.symbols.incoming_type(&shape, expected, untyped);
        if self.symbols.types[ty].has_generic {
            let name = self.symbols.externals[id].path.join(".");
            return self.refuse(span, format!("`{name}` is generic, so it can only be called"));
        }
        Ok(self.node(NodeKind::External(id), ty, span))
    }

    /// What calling the external `id` needs and gives. An untyped value takes `given` arguments.
    pub(super) fn external_target(
        &mut self,
        id: ExternalId,
        given: usize,
        expected: Type,
    ) -> Option<Target> {
        let external = &self.symbols.externals[id];
        let signature = match (&external.shape, external.origin) {
            (_, Origin::Field(_) | Origin::Constant(_)) => return None,
            (Shape::Function(signature), _) => signature.clone(),
            (Shape::Any, _) => Signature::untyped(vec![""; given]).into(),
            _ => return None,
        };
        let result = self.symbols.incoming_type(&signature.result, expected, external.untyped());
        let ty = self.symbols.callee_type(&signature, result);
        let declared = Some(Symbol::External(id));
        Some(Target { callee: Callee::External(id, ty), ty, receiver: None, declared })
    }

    /// In `var port: Integer = json.parse(text).unwrap()`, tells the first call what is expected
    /// of the second. Hints do not otherwise reach a receiver.
    pub(super) fn expect_through_unwrap(&mut self, target: &Target, expected: Type) {
        let (Some(receiver), Callee::Function(method)) = (target.receiver, target.callee) else {
            return;
        };
        let unwraps = self.symbols.functions[method].native.is_some_and(|native| {
            ["Option.unwrap", "Result.unwrap"].iter().any(|name| native.name().starts_with(name))
        });
        let call = match &self.out.nodes[receiver].kind {
            // Keywords are out of order.
            NodeKind::Sequence(steps) => steps.last().copied().unwrap_or(receiver),
            _ => receiver,
        };
        let NodeKind::Call(Callee::External(id, declared), _) = self.out.nodes[call].kind else {
            return;
        };
        let types = &mut self.symbols.types;
        if !unwraps || expected == Type::UNIT || types[types.result(declared)].has_generic {
            return;
        }
        let wrapper = &types[self.out.nodes[call].ty];
        let (head, mut parts): (Head, _) = (wrapper.head, wrapper.parts.to_vec());
        parts.pop();
        parts.push(expected);
        let hint = types.make(head, &parts);
        if self.symbols.is_settled(hint)
            && let Some(better) = self.external_target(id, 0, hint)
            && let NodeKind::Call(callee, _) = &mut self.out.nodes[call].kind
            && matches!(self.symbols.externals[id].shape, Shape::Function(_))
        {
            *callee = better.callee;
            let result = self.symbols.types.result(better.ty);
            self.out.nodes[call].ty = result;
            self.out.nodes[receiver].ty = result;
        }
    }
}
