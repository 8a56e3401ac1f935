//! Values that cross between Lily and the host or another dialect.
//!
//! Core checks and copies plain data by its [`Shape`]. What it cannot know is converted here: an
//! Option is none or its content outside, a Byte is an int, and an instance must be of its class.

use std::sync::Arc;

use polylect_core::interface::{Shape, Signature};
use polylect_core::ir::{self, Binary, Collection, Exported, Expr, Kind, Unary};
use polylect_core::{Span, stack};

use super::intrinsic::SOME;
use super::{Lowerer, support};
use crate::check::symbols::{ClassId, ClassKind, ExternalId, FunctionId, ModuleId, Symbol};
use crate::check::typed::{Node, NodeId};
use crate::check::types::{Head, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    In,
    Out,
}

impl Lowerer<'_> {
    pub(super) fn export_functions(&mut self) {
        for &symbol in &self.symbols.modules[ModuleId::MAIN].declared {
            let Symbol::Function(id) = symbol else { continue };
            if self.symbols.functions[id].enclosing.is_some() {
                let mut signature = self.signature(self.symbols.functions[id].ty);
                for (param, declared) in
                    signature.params.iter_mut().zip(&self.symbols.functions[id].params)
                {
                    param.0 = declared
                        .keyword
                        .or(declared.name)
                        .map(|name| self.symbols.names[name].into())
                        .unwrap_or_default();
                }
                let function = self.exported(id, &signature);
                self.ir.export(self.symbols.title(id), signature, Exported::Function(function));
            }
        }
    }

    fn exported(&mut self, id: FunctionId, signature: &Signature) -> ir::FunctionId {
        let (ty, title) = (self.symbols.functions[id].ty, self.symbols.title(id));
        let function = self.function(id);
        if !self.needs_conversion(ty) {
            return function;
        }
        let wrapper = self.declare(id, title.clone());
        self.ir.begin_function(wrapper);
        let describe = |at: usize| format!("`{}` of `{title}`", signature.params[at].0);
        let body = self.converting_call(ty, Way::Out, &describe, "", |ir, args| {
            ir.call_function(function, args)
        });
        self.ir.end_function(body);
        wrapper
    }

    fn signature(&self, function: Type) -> Signature {
        let types = &self.symbols.types;
        let param = |(at, &param): (usize, &Type)| {
            (format!("argument {}", at + 1), self.shape(types.required(param)))
        };
        let mut signature = Signature::new(
            types.params(function).iter().enumerate().map(param).collect(),
            self.shape(types.result(function)),
        );
        signature.required =
            types.params(function).iter().filter(|&&param| !types.is_optional(param)).count();
        signature
    }

    fn is_option(&self, class: ClassId) -> bool {
        self.symbols.classes[class].module == ModuleId::PRELUDE
            && self.symbols.class_name(class) == "Option"
    }

    fn shape(&self, ty: Type) -> Shape {
        let parts = &self.symbols.types[ty].parts;
        let part = |at: usize| Box::new(self.shape(parts[at]));
        stack::grow(|| match (ty, self.symbols.types[ty].head) {
            (Type::UNIT, _) => Shape::None,
            (Type::BOOLEAN, _) => Shape::Bool,
            (Type::DOUBLE, _) => Shape::Float,
            (Type::STRING, _) => Shape::Str,
            _ if ty == Type::BYTE || self.symbols.is_integer(ty) => Shape::Int,
            (_, Head::Class(ClassId::LIST)) => Shape::List(part(0)),
            (_, Head::Class(ClassId::HASH)) => Shape::Dict(part(0), part(1)),
            (_, Head::Class(ClassId::TUPLE)) => {
                Shape::Tuple(parts.iter().map(|&part| self.shape(part)).collect())
            }
            (_, Head::Class(class)) if self.is_option(class) => Shape::Optional(part(0)),
            (_, Head::Function { .. }) => Shape::Function(Arc::new(self.signature(ty))),
            _ => Shape::Any,
        })
    }

    /// Whether a [`Shape`] alone does not get values of `ty` across.
    fn needs_conversion(&self, ty: Type) -> bool {
        match self.symbols.types[ty].head {
            Head::Class(ClassId::LIST | ClassId::HASH | ClassId::TUPLE)
            | Head::Function { .. }
            | Head::Optional => stack::grow(|| {
                self.symbols.types[ty].parts.iter().any(|&part| self.needs_conversion(part))
            }),
            Head::Class(class) => {
                Some(class) != self.symbols.any
                    && !matches!(
                        ty,
                        Type::UNIT | Type::BOOLEAN | Type::INTEGER | Type::DOUBLE | Type::STRING
                    )
            }
            _ => false,
        }
    }

    /// Converts a value that has been checked against the shape of `ty`. `what` names it.
    fn convert(&mut self, value: Expr, ty: Type, way: Way, what: &str) -> Expr {
        if !self.needs_conversion(ty) {
            return value;
        }
        let mut steps = Vec::new();
        let (value, parts) = (self.keep(value, &mut steps), &self.symbols.types[ty].parts);
        let converted = stack::grow(|| match self.symbols.types[ty].head {
            Head::Optional => {
                let (is_absent, given) =
                    (self.ir.is(Kind::Unset, value), self.convert(value, parts[0], way, what));
                self.ir.branch(is_absent, value, given)
            }
            Head::Function { .. } => self.converting_function(value, ty, way, what),
            Head::Class(ClassId::TUPLE) => {
                let item = |(at, &part): (u32, &Type)| {
                    let item = self.ir.field(value, at);
                    self.convert(item, part, way, what)
                };
                let items: Vec<_> = (0..).zip(parts).map(item).collect();
                self.ir.make(Collection::Tuple, items)
            }
            Head::Class(ClassId::LIST | ClassId::HASH) => {
                self.convert_items(value, parts, way, what)
            }
            Head::Class(class) if self.is_option(class) => {
                self.convert_option(value, class, parts[0], way, what)
            }
            Head::Class(class) if way == Way::In => self.require_class(value, class, ty, what),
            _ if ty == Type::BYTE => self.ir.unary(Unary::Widen, value),
            _ => value,
        });
        self.after(steps, converted)
    }

    fn convert_items(&mut self, source: Expr, parts: &[Type], way: Way, what: &str) -> Expr {
        let (mut steps, label, is_list) = (Vec::new(), self.ir.label(), parts.len() == 1);
        let [key, item] = [(); 2].map(|()| self.ir.local("", ir::Type::Any));
        let copy = self.ir.make(if is_list { Collection::List } else { Collection::Dict }, []);
        let (copy, old) = (self.keep(copy, &mut steps), self.ir.get(item));
        let new = self.convert(old, parts[parts.len() - 1], way, &format!("an item of {what}"));
        steps.push(if is_list {
            let add = self.ir.append(copy, new);
            self.ir.for_each(label, item, source, None, add)
        } else {
            let under = self.ir.get(key);
            let add = self.ir.set_index(&crate::library::ops::SET_ITEM, copy, under, new);
            self.ir.for_each_entry(label, [key, item], source, add)
        });
        self.after(steps, copy)
    }

    fn convert_option(
        &mut self,
        value: Expr,
        option: ClassId,
        content: Type,
        way: Way,
        what: &str,
    ) -> Expr {
        if way == Way::Out {
            let (is_some, inner, none) =
                (self.has_tag(value, Binary::IntEq, SOME), self.ir.field(value, 0), self.ir.none());
            let inner = self.convert(inner, content, way, what);
            return self.ir.branch(is_some, inner, none);
        }
        let variants = &self.symbols.classes[option].variants;
        let (is_none, inner) =
            (self.ir.is(Kind::None, value), self.convert(value, content, way, what));
        let (some, none) = (
            self.variant(variants[SOME], vec![inner], Span::default()),
            self.variant(variants[1 - SOME], Vec::new(), Span::default()),
        );
        self.ir.branch(is_none, none, some)
    }

    fn require_class(&mut self, value: Expr, id: ClassId, ty: Type, what: &str) -> Expr {
        let (symbols, class) = (self.symbols, &self.symbols.classes[id]);
        let message = self.ir.str(&format!("{what} must be {}", symbols.show(ty)));
        let refusal = self.ir.call_native(&support::REFUSE, &[message, value]);
        if ty == Type::BYTE {
            let byte = self.ir.unary(Unary::IntToByte, value);
            let fits = self.ir.binary(Binary::IntEq, byte, value);
            return self.ir.branch(fits, byte, refusal);
        }
        if symbols.is_integer(ty) {
            let numbers = class
                .variants
                .iter()
                .filter_map(|&variant| symbols.variants[variant].number)
                .collect();
            return self.ir.switch(value, vec![(numbers, value)], refusal);
        }
        let fits = match class.kind {
            ClassKind::Opaque => self.is_exactly(value, id),
            _ => {
                let class = self.class(id);
                self.ir.instance_of(value, class)
            }
        };
        self.ir.branch(fits, value, refusal)
    }

    fn converting_function(&mut self, function: Expr, ty: Type, way: Way, what: &str) -> Expr {
        let wrapper = self.ir.declare_function("(callback)", ir::Type::Any);
        self.ir.begin_function(wrapper);
        let describe = |at: usize| format!("argument {} of {what}", at + 1);
        let body = self.converting_call(
            ty,
            way,
            &describe,
            &format!("the result of {what}"),
            |ir, args| ir.call(function, args),
        );
        self.ir.end_function(body);
        self.ir.closure(wrapper)
    }

    /// The body of a function of type `ty` that crosses in `way`. Its arguments cross the other way.
    fn converting_call(
        &mut self,
        ty: Type,
        way: Way,
        describe: &dyn Fn(usize) -> String,
        result: &str,
        call: impl FnOnce(&mut ir::Builder, &[Expr]) -> Expr,
    ) -> Expr {
        let (types, back) = (&self.symbols.types, if way == Way::In { Way::Out } else { Way::In });
        let given = self.forwarded_parameters(ty).into_iter().zip(types.params(ty)).enumerate();
        let args: Vec<_> = given
            .map(|(at, (arg, &param))| self.convert(arg, param, back, &describe(at)))
            .collect();
        let value = call(&mut self.ir, &args);
        self.convert(value, types.result(ty), way, result)
    }

    /// Has core check `value` against the shape of `ty`, and copy it.
    fn admit(&mut self, value: Expr, ty: Type, what: &str) -> Expr {
        self.shapes.push(self.shape(ty));
        let index = self.ir.int(self.shapes.len() as i64 - 1);
        let shape = self.ir.computed(&support::SHAPE, &[index]);
        let args = [self.ir.constant(shape), value, self.ir.str(what)];
        self.ir.call_native(&support::ADMIT, &args)
    }

    fn bring_in(&mut self, value: Expr, ty: Type, what: &str) -> Expr {
        let admitted = self.admit(value, ty, what);
        let converted = self.convert(admitted, ty, Way::In, what);
        self.typed(converted, ty)
    }

    /// What the host offers, unchecked, and its name for messages.
    fn external(&mut self, id: ExternalId, span: Span) -> (Expr, String) {
        let path = &self.symbols.externals[id].path;
        let root = self.ir.external(&path[0]);
        let root = self.ir.at(span).constant(root);
        let value = path[1..].iter().fold(root, |module, name| {
            let name = self.ir.str(name);
            self.ir.dynamic(ir::Dynamic::Index, &support::ENTRY, module, name)
        });
        (value, format!("`{}`", path.join(".")))
    }

    pub(super) fn external_value(&mut self, id: ExternalId, ty: Type, span: Span) -> Expr {
        let (value, name) = self.external(id, span);
        self.bring_in(value, ty, &name)
    }

    pub(super) fn external_call(
        &mut self,
        id: ExternalId,
        args: &[Option<NodeId>],
        node: &Node,
    ) -> Expr {
        let (function, name) = self.external(id, node.span);
        let mut send = |arg: &Option<NodeId>| {
            let Some(arg) = *arg else { return self.ir.unset() };
            let (value, ty) = (self.expr(arg), self.node(arg).ty);
            let what = format!("an argument of {name}");
            self.ir.at(node.span);
            let converted = self.convert(value, ty, Way::Out, &what);
            // The copy keeps the callee from putting anything ill-typed into our containers.
            if self.symbols.types[ty].parts.is_empty() {
                converted
            } else {
                self.admit(converted, ty, &what)
            }
        };
        let args: Vec<_> = args.iter().map(&mut send).collect();
        let result = self.ir.at(node.span).call(function, &args);
        self.bring_in(result, node.ty, &format!("the result of {name}"))
    }
}
