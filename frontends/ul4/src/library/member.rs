//! Types and modules: static descriptions, and the values that stand for them in a template.

use std::ptr;

use polylect_core::{Context, Native, Object, Result, Str, Value};

pub(crate) struct Type {
    pub(crate) module: Option<&'static str>,
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) constructor: Option<&'static Native>,
}

impl Type {
    pub(crate) const fn new(
        module: Option<&'static str>,
        name: &'static str,
        doc: &'static str,
    ) -> Type {
        Type { module, name, doc, constructor: None }
    }

    pub(crate) const fn with_constructor(self, constructor: &'static Native) -> Type {
        Type { constructor: Some(constructor), ..self }
    }
}

pub(crate) struct Module {
    pub(super) name: &'static str,
    doc: &'static str,
    /// The members one by one, from 0 until there are no more.
    member: fn(usize) -> Option<Member>,
    /// The type that this name stood for before it became a module, and still can.
    pub(super) former_type: Option<&'static Type>,
}

impl Module {
    pub(crate) const fn new(
        name: &'static str,
        doc: &'static str,
        member: fn(usize) -> Option<Member>,
    ) -> Module {
        Module { name, doc, member, former_type: None }
    }

    pub(super) const fn formerly(self, ty: &'static Type) -> Module {
        Module { former_type: Some(ty), ..self }
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Member> + use<> {
        (0..).map_while(self.member)
    }
}

/// Something that the builtins or a module offer by name.
#[derive(Clone, Copy)]
pub(crate) enum Member {
    Function(&'static Native),
    Type(&'static Type),
    Module(&'static Module),
    Constant(&'static str, f64),
}

impl Member {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Member::Function(native) => native.name(),
            Member::Type(ty) => ty.name,
            Member::Module(module) => module.name,
            Member::Constant(name, _) => name,
        }
    }

    pub(super) fn callee(self) -> Option<&'static Native> {
        match self {
            Member::Function(native) => Some(native),
            Member::Type(ty) => ty.constructor,
            Member::Module(module) => module.former_type?.constructor,
            Member::Constant(..) => None,
        }
    }
}

impl From<Member> for Value {
    fn from(member: Member) -> Value {
        match member {
            Member::Function(native) => native.into(),
            Member::Type(ty) => ty.into(),
            Member::Module(module) => module.into(),
            Member::Constant(_, number) => number.into(),
        }
    }
}

/// A type as a value. Two for the same type are equal, and `is` takes them as one.
pub(super) enum TypeValue {
    Known(&'static Type),
    /// The type of an iterator, or of an object from the host or another dialect.
    Named(Str),
}

impl TypeValue {
    pub(super) fn is(&self, other: &TypeValue) -> bool {
        match (self, other) {
            (TypeValue::Known(own), TypeValue::Known(other)) => ptr::eq(*own, *other),
            (TypeValue::Named(own), TypeValue::Named(other)) => own == other,
            _ => false,
        }
    }

    fn known(&self) -> Option<&'static Type> {
        if let TypeValue::Known(ty) = self { Some(ty) } else { None }
    }

    fn name(&self) -> &str {
        match self {
            TypeValue::Known(ty) => ty.name,
            TypeValue::Named(name) => name,
        }
    }
}

impl From<&'static Type> for Value {
    fn from(ty: &'static Type) -> Value {
        Value::object(TypeValue::Known(ty))
    }
}

impl Object for TypeValue {
    fn type_name(&self) -> &str {
        "type"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        let module = self.known().and_then(|ty| ty.module);
        let prefix = module.map_or(["", ""], |module| [module, "."]);
        out.extend(["<type ", prefix[0], prefix[1], self.name(), ">"]);
        Ok(())
    }

    fn equals(&self, other: &Value) -> bool {
        other.downcast().is_some_and(|other| self.is(other))
    }

    fn key_hash(&self) -> Option<u64> {
        Value::from(self.name()).key_hash().ok()
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        Ok(match name {
            "__name__" => Some(self.name().into()),
            "__module__" => Some(self.known().and_then(|ty| ty.module).into()),
            "__doc__" => Some(self.known().map(|ty| ty.doc).into()),
            _ => None,
        })
    }

    fn attribute_names(&self) -> Vec<String> {
        ["__module__", "__name__", "__doc__"].map(String::from).into()
    }

    fn callee(&self) -> Option<Value> {
        self.known()?.constructor.map(Value::from)
    }
}

pub(super) struct ModuleValue(pub &'static Module);

impl From<&'static Module> for Value {
    fn from(module: &'static Module) -> Value {
        Value::object(ModuleValue(module))
    }
}

impl Object for ModuleValue {
    fn type_name(&self) -> &str {
        "module"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        out.extend(["<module '", self.0.name, "'>"]);
        Ok(())
    }

    fn equals(&self, other: &Value) -> bool {
        other.downcast::<ModuleValue>().is_some_and(|other| ptr::eq(self.0, other.0))
    }

    fn key_hash(&self) -> Option<u64> {
        Value::from(self.0.name).key_hash().ok()
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        Ok(match name {
            "__name__" => Some(self.0.name.into()),
            "__doc__" => Some(self.0.doc.into()),
            _ => self.0.members().find(|member| member.name() == name).map(Value::from),
        })
    }

    fn attribute_names(&self) -> Vec<String> {
        self.0
            .members()
            .map(Member::name)
            .chain(["__name__", "__doc__"])
            .map(String::from)
            .collect()
    }

    fn callee(&self) -> Option<Value> {
        Member::Module(self.0).callee().map(Value::from)
    }
}
