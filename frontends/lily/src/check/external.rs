//! What the host offers by name, typed from its [`Shape`].
//!
//! An untyped parameter takes anything. An untyped result takes the type that is expected of it,
//! and is checked when it arrives. If nothing is expected, it is an `Any`, which can be printed
//! and handed back.

use polylect_core::interface::{Shape, Signature};
use polylect_core::{Span, stack};

use super::Checker;
use super::callee::Target;
use super::problem::Check;
use super::relate::Solution;
use super::symbols::{
    Class, ClassId, ClassKind, External, ExternalId, ModuleId, Parameter, Symbol,
};
use super::typed::{Callee, NodeId, NodeKind};
use super::types::{Head, Type};
use crate::syntax::names::Name;
use crate::syntax::tree::Ident;

impl Checker<'_> {
    pub(super) fn find_external(&mut self, name: Name) -> Option<ExternalId> {
        let (text, shape) = self.options.externals.get_key_value(self.text(name))?;
        Some(self.add_external(vec![text.clone()], shape.clone()))
    }

    fn add_external(&mut self, path: Vec<String>, shape: Shape) -> ExternalId {
        let mut params = Vec::new();
        if let Shape::Function(signature) = &shape {
            let names =
                signature.params.iter().map(|(name, _)| Some(self.symbols.names.intern(name)));
            params.extend(names.map(|name| Parameter { name, keyword: name, span: None }));
        }
        self.symbols.externals.add(External { path, shape, params })
    }

    /// A member of the external `id`, if that is a module.
    pub(super) fn external_member(
        &mut self,
        id: ExternalId,
        name: Ident,
    ) -> Check<Option<ExternalId>> {
        let External { path, shape: Shape::Module(members), .. } = &self.symbols.externals[id]
        else {
            return Ok(None);
        };
        let text = self.text(name.name);
        let Some((_, shape)) = members.iter().find(|member| member.0 == text) else {
            let problem = self.problem(
                name.span,
                format!("module `{}` has nothing called `{text}`", path.join(".")),
            );
            return Err(problem.near(text, members.iter().map(|member| &*member.0)));
        };
        Ok(Some(self.add_external([&path[..], &[text.into()]].concat(), shape.clone())))
    }

    pub(super) fn external_value(
        &mut self,
        id: ExternalId,
        expected: Type,
        span: Span,
    ) -> Check<NodeId> {
        let shape = self.symbols.externals[id].shape.clone();
        if matches!(shape, Shape::Module(_)) {
            return self.refuse(span, "a module is not a value; name something in it, after a `.`");
        }
        let ty = self.incoming_type(&shape, expected);
        Ok(self.node(NodeKind::External(id), ty, span))
    }

    /// What calling the external `id` needs and gives. An untyped value takes `given` arguments.
    pub(super) fn external_target(
        &mut self,
        id: ExternalId,
        given: usize,
        expected: Type,
    ) -> Option<Target> {
        let signature = match &self.symbols.externals[id].shape {
            Shape::Function(signature) => Signature::clone(signature),
            Shape::Any => Signature::untyped(vec![""; given]),
            _ => return None,
        };
        let result = self.incoming_type(&signature.result, expected);
        let ty = self.external_function(&signature, result, Type::SCOOP);
        Some(Target {
            callee: Callee::External(id),
            ty,
            receiver: None,
            declared: Some(Symbol::External(id)),
        })
    }

    fn incoming_type(&mut self, shape: &Shape, expected: Type) -> Type {
        let (open, mut solution) = (self.symbols.types.generic(0), Solution::open());
        let pattern = self.shape_type(shape, open);
        self.symbols.solve(&mut solution, pattern, expected);
        let mut any = solution.apply(&mut self.symbols.types, open);
        if self.symbols.types[any].has_unknown || self.symbols.types[any].has_generic {
            any = self.any_type();
        }
        self.shape_type(shape, any)
    }

    fn any_type(&mut self) -> Type {
        let class = self.symbols.any.unwrap_or_else(|| {
            let name = self.symbols.names.intern("Any");
            self.symbols.classes.add(Class::new(name, ClassKind::Opaque, ModuleId::PRELUDE, None))
        });
        self.symbols.any = Some(class);
        self.symbols.own_type(class)
    }

    /// The type for `shape`, with `any` where that is untyped.
    fn shape_type(&mut self, shape: &Shape, any: Type) -> Type {
        let (class, parts): (_, Vec<&Shape>) = match shape {
            Shape::None => return Type::UNIT,
            Shape::Bool => return Type::BOOLEAN,
            Shape::Int => return Type::INTEGER,
            Shape::Float => return Type::DOUBLE,
            Shape::Str => return Type::STRING,
            Shape::Function(signature) => {
                let any = if any == Type::SCOOP { self.any_type() } else { any };
                let result = self.shape_type(&signature.result, any);
                return self.external_function(signature, result, any);
            }
            Shape::List(item) => (Some(ClassId::LIST), vec![item]),
            Shape::Tuple(items) if !items.is_empty() => {
                (Some(ClassId::TUPLE), items.iter().collect())
            }
            Shape::Dict(keys, values) => (Some(ClassId::HASH), vec![keys, values]),
            Shape::Optional(content) => (self.symbols.prelude_class("Option"), vec![content]),
            _ => return any,
        };
        let parts: Vec<_> =
            parts.into_iter().map(|part| stack::grow(|| self.shape_type(part, any))).collect();
        class.map_or(any, |class| self.symbols.types.make(Head::Class(class), &parts))
    }

    fn external_function(&mut self, signature: &Signature, result: Type, any: Type) -> Type {
        let mut parts = vec![result];
        for (position, (_, shape)) in signature.params.iter().enumerate() {
            let is_optional = position >= signature.required;
            // A parameter that may be left out is given plainly, not as an Option.
            let shape = if let (Shape::Optional(content), true) = (shape, is_optional) {
                content
            } else {
                shape
            };
            let ty = self.shape_type(shape, any);
            parts.push(if is_optional {
                self.symbols.types.make(Head::Optional, &[ty])
            } else {
                ty
            });
        }
        self.symbols.types.make(Head::Function { variadic: false }, &parts)
    }
}
