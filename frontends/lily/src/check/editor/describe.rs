//! Symbols as an editor shows them: their declarations in Lily's own words, with their docs.

use std::fmt::Write;

use polylect_core::analysis::{Definition, Kind};
use polylect_core::interface::Shape;

use crate::check::symbols::{
    ClassId, ClassKind, ConstantValue, ExternalId, FunctionId, Origin, Parameter, Symbol, Symbols,
};
use crate::check::types::Type;
use crate::declare::signature_of;
use crate::syntax::names::Name;
use crate::syntax::tree::{Dispatch, Literal};

impl Symbols {
    /// Modules and externals have their names as text, and give the empty one.
    pub(super) fn name_of(&self, symbol: Symbol) -> Name {
        match symbol {
            Symbol::Variable(id) => self.variables[id].name,
            Symbol::Constant(id) => self.constants[id].name,
            Symbol::Function(id) => self.functions[id].name,
            Symbol::Class(id) => self.classes[id].name,
            Symbol::Variant(id) => self.variants[id].name,
            Symbol::Property(id) => self.properties[id].name,
            Symbol::Module(_) | Symbol::External(_) | Symbol::Broken => Name::EMPTY,
        }
    }

    /// The text of the docblock of `symbol`, without the `###` of each line.
    pub(crate) fn docblock(&self, symbol: Symbol) -> String {
        let block =
            self.site_of(symbol).and_then(|site| Some(self.sources[site.source].slice(site.doc?)));
        let lines = block
            .unwrap_or_default()
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix("###"));
        lines.flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect()
    }

    /// All but its place.
    pub(super) fn definition(&mut self, symbol: Symbol) -> Definition {
        let name = &self.names[self.name_of(symbol)];
        let (kind, signature, builtin_doc) = match symbol {
            Symbol::Variable(id) => {
                let variable = &self.variables[id];
                let doc = variable.native.map(|native| native.doc());
                (Kind::Variable, format!("var {name}: {}", self.show(variable.ty)), doc)
            }
            Symbol::Constant(id) => {
                let constant = &self.constants[id];
                let typed = format!("constant {name}: {}", self.show(constant.ty));
                match constant.value {
                    ConstantValue::Native(native) => (Kind::Constant, typed, Some(native.doc())),
                    ConstantValue::Literal(value) => {
                        (Kind::Constant, typed + &self.equals(value), None)
                    }
                }
            }
            Symbol::Property(id) => {
                let property = &self.properties[id];
                let owner = self.class_name(property.class);
                (Kind::Field, format!("var {owner}.{name}: {}", self.show(property.ty)), None)
            }
            Symbol::Variant(id) => {
                let variant = &self.variants[id];
                let values = self.show_params(variant.ty, &variant.params, 0);
                (Kind::Variant, format!("{}.{name}{values}", self.class_name(variant.class)), None)
            }
            Symbol::Function(id) => {
                let function = &self.functions[id];
                let kind = if function.class.is_some() { Kind::Method } else { Kind::Function };
                (kind, self.show_function(id), function.native.map(|native| native.doc()))
            }
            Symbol::Class(id) => return self.class_definition(id),
            Symbol::External(id) => return self.external_definition(id),
            Symbol::Module(id) => {
                let module = &self.modules[id];
                let builtin = module.builtin.map(|builtin| builtin.doc);
                return Definition::new(Kind::Module, &module.name)
                    .with_signature(format!("import {}", module.name))
                    .with_doc(
                        module.shared.map(|shared| shared.doc()).or(builtin).unwrap_or_default(),
                    );
            }
            Symbol::Broken => (Kind::Variable, String::new(), None),
        };
        let doc = builtin_doc.map_or_else(|| self.docblock(symbol), String::from);
        Definition::new(kind, name).with_signature(signature).with_doc(doc)
    }

    fn equals(&self, value: Literal) -> String {
        match value {
            Literal::Integer(number) => format!(" = {number}"),
            Literal::Double(number) => format!(" = {number:?}"),
            Literal::Boolean(truth) => format!(" = {truth}"),
            Literal::String(text) if self.names[text].len() <= 60 => {
                format!(" = {:?}", &self.names[text])
            }
            _ => String::new(),
        }
    }

    fn show_function(&self, id: FunctionId) -> String {
        let function = &self.functions[id];
        if let Some(native) = function.native {
            let owner = function.class.map(|class| format!("define {}.", self.class_name(class)));
            return signature_of(native).replacen(
                "define ",
                owner.as_deref().unwrap_or("define "),
                1,
            );
        }
        let is_static = function.dispatch == Dispatch::Static;
        let inherited = function.class.map_or(0, |class| self.classes[class].generics);
        format!(
            "{}define {}{}{}{}",
            if is_static { "static " } else { "" },
            self.title(id),
            show_generics(inherited..function.generics),
            self.show_params(
                function.ty,
                &function.params,
                usize::from(function.class.is_some() && !is_static)
            ),
            self.show_result(function.ty),
        )
    }

    fn show_result(&self, function: Type) -> String {
        match self.types.result(function) {
            Type::UNIT => String::new(),
            result => format!(": {}", self.show(result)),
        }
    }

    /// The parameters after the first `hidden`, in parentheses. Lily writes none around nothing.
    fn show_params(&self, function: Type, params: &[Parameter], hidden: usize) -> String {
        let types = self.types.params(function);
        let mut text = String::new();
        for (position, (param, &ty)) in params.iter().zip(types).enumerate().skip(hidden) {
            text.push_str(if position == hidden { "(" } else { ", " });
            if let Some(keyword) = param.keyword.filter(|&keyword| Some(keyword) != param.name) {
                let _ = write!(text, ":{} ", &self.names[keyword]);
            }
            if let Some(name) = param.name {
                let _ = write!(text, "{}: ", &self.names[name]);
            }
            if self.types.is_variadic(function) && position + 1 == types.len() {
                let item = self.types[self.types.required(ty)].parts[0];
                let _ = write!(text, "{}...", self.show(item));
            } else {
                text.push_str(&self.show(ty));
            }
        }
        if text.is_empty() { text } else { text + ")" }
    }

    fn class_definition(&mut self, id: ClassId) -> Definition {
        let host_constructor =
            self.classes[id].host.and_then(|_| self.own_member(id, Name::CONSTRUCTOR));
        let params = match (host_constructor, self.classes[id].constructor) {
            (Some(Symbol::External(constructor)), _) => {
                let ty = self.external_type(constructor);
                self.show_params(ty, &self.externals[constructor].params, 0)
            }
            (_, Some(constructor)) => {
                let constructor = &self.functions[constructor];
                self.show_params(constructor.ty, &constructor.params, 0)
            }
            _ => String::new(),
        };
        let (class, name) = (&self.classes[id], self.class_name(id));
        let (kind, keyword) = match class.kind {
            ClassKind::Enum { scoped: true } => (Kind::Enum, "scoped enum"),
            ClassKind::Enum { scoped: false } => (Kind::Enum, "enum"),
            _ => (Kind::Class, "class"),
        };
        let parent = class.parent.map(|parent| format!(" < {}", self.class_name(parent)));
        let generics = show_generics(0..class.generics);
        let doc = match (class.builtin, class.host) {
            (Some(builtin), _) => builtin.doc.into(),
            (_, Some(def)) => def.description().doc.clone(),
            _ => self.docblock(Symbol::Class(id)),
        };
        Definition::new(kind, name)
            .with_signature(format!(
                "{keyword} {name}{generics}{params}{}",
                parent.unwrap_or_default()
            ))
            .with_doc(doc)
    }

    fn external_type(&mut self, id: ExternalId) -> Type {
        let external = &self.externals[id];
        let (shape, untyped) = (external.shape.clone(), external.untyped());
        match &shape {
            Shape::Function(signature) => {
                let result = self.shape_type(&signature.result, untyped);
                self.callee_type(signature, result)
            }
            other => self.shape_type(other, untyped),
        }
    }

    fn external_definition(&mut self, id: ExternalId) -> Definition {
        let path = self.externals[id].path.join(".");
        let name = path.rsplit('.').next().unwrap_or_default();
        if matches!(self.externals[id].shape, Shape::Module(_)) {
            return Definition::new(Kind::Module, name).with_signature(format!("import {path}"));
        }
        let ty = self.external_type(id);
        let external = &self.externals[id];
        let kind = match (external.origin, &external.shape) {
            (Origin::Method(_), _) => Kind::Method,
            (Origin::Field(_), _) => Kind::Field,
            (Origin::Constant(_), _) => Kind::Constant,
            (_, Shape::Function(_)) => Kind::Function,
            _ => Kind::Variable,
        };
        let signature = match kind {
            Kind::Method | Kind::Function => {
                let params =
                    self.show_params(ty, &external.params, usize::from(kind == Kind::Method));
                format!("define {path}{params}{}", self.show_result(ty))
            }
            Kind::Constant => format!("constant {path}: {}", self.show(ty)),
            _ => format!("var {path}: {}", self.show(ty)),
        };
        let doc = external.origin.callable().map(|callable| callable.doc());
        Definition::new(kind, name).with_signature(signature).with_doc(doc.unwrap_or_default())
    }
}

/// Such as `[A, B]`, or nothing.
fn show_generics(positions: std::ops::Range<usize>) -> String {
    let letters: Vec<String> =
        ('A'..='Z').take(positions.end).skip(positions.start).map(String::from).collect();
    if letters.is_empty() { String::new() } else { format!("[{}]", letters.join(", ")) }
}
