//! The types of the 2014 edition. They are interned, so equal types have equal handles.

use foldhash::HashMap;
use polylect_core::stack;

/// A handle to a type in [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Type(usize);

impl Type {
    pub const INTEGER: Type = Type(0);
    pub const NUMBER: Type = Type(1);
    pub const STR: Type = Type(2);
    pub const OBJECT: Type = Type(3);
    /// The result of a method that gives no value.
    pub const NIL: Type = Type(4);
    /// The type of an expression whose error is already reported. It fits everywhere.
    pub const UNKNOWN: Type = Type(5);

    pub fn is_numeric(self) -> bool {
        matches!(self, Type::INTEGER | Type::NUMBER)
    }

    /// Whether a value shows its whole type at run time. These are also the valid hash keys.
    pub fn is_simple(self) -> bool {
        self.is_numeric() || self == Type::STR
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Named(&'static str),
    List(Type),
    Hash(Type, Type),
    Callable(Signature),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    /// Builtins are `function`s, and what a program declares is a `method`.
    pub builtin: bool,
    pub parameters: Vec<Type>,
    /// Whether the last parameter is a list that gathers the remaining arguments.
    pub variadic: bool,
    pub result: Type,
}

#[derive(Clone)]
pub(super) struct Types {
    shapes: Vec<Shape>,
    handles: HashMap<Shape, Type>,
}

impl Default for Types {
    fn default() -> Types {
        let names = ["integer", "number", "str", "object", "nil", "?"];
        Types { shapes: names.map(Shape::Named).into(), handles: HashMap::default() }
    }
}

impl Types {
    pub fn intern(&mut self, shape: Shape) -> Type {
        *self.handles.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Type(self.shapes.len() - 1)
        })
    }

    pub fn shape(&self, ty: Type) -> &Shape {
        &self.shapes[ty.0]
    }

    pub fn signature(&self, ty: Type) -> Option<&Signature> {
        match self.shape(ty) {
            Shape::Callable(signature) => Some(signature),
            _ => None,
        }
    }

    /// The type as `show` and messages spell it. Different types have different names.
    pub fn name(&self, ty: Type) -> String {
        let mut name = String::new();
        self.write_name(ty, &mut name);
        name
    }

    fn write_name(&self, ty: Type, out: &mut String) {
        stack::grow(|| match self.shape(ty) {
            Shape::Named(name) => out.push_str(name),
            Shape::List(item) => self.write_names("list[", &[*item], "]", out),
            Shape::Hash(key, value) => self.write_names("hash[", &[*key, *value], "]", out),
            Shape::Callable(signature) => {
                let open = if signature.builtin { "function (" } else { "method (" };
                let close = if signature.variadic { "...):" } else { "):" };
                self.write_names(open, &signature.parameters, close, out);
                self.write_name(signature.result, out);
            }
        });
    }

    fn write_names(&self, open: &str, types: &[Type], close: &str, out: &mut String) {
        out.push_str(open);
        for (index, &ty) in types.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            self.write_name(ty, out);
        }
        out.push_str(close);
    }
}
