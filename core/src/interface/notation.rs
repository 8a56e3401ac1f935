//! Reads shapes in the notation in which they print. Natives declare theirs in it.
//!
//! ```text
//! signature = "(" list(NAME ":" shape) ")" "->" shape
//! shape     = simple ("or" ("none" | "error"))*
//! simple    = "any" | "none" | "bool" | "int" | "float" | "str" | CAPITAL | TYPE
//!           | "list[" shape "]" | "tuple[" list(shape) "]" | "dict[" shape "," shape "]"
//!           | "function" signature
//! ```

use std::str::FromStr;

use super::{Operator, OperatorShape, Shape, Signature, TypeDef};
use crate::{Native, ParamKind};

type Parsed<T> = Result<T, String>;

/// The signature that a native declares, checked against its parameters in Rust.
pub(super) fn signature_of(
    native: &Native,
    types: &dyn Fn(&str) -> Option<TypeDef>,
) -> Parsed<Signature> {
    let mut reader = Reader { rest: native.signature().ok_or("it has no signature")?, types };
    let mut signature = reader.signature()?;
    reader.end()?;
    let params = native.params();
    if !params.iter().map(|param| param.name).eq(signature.params.iter().map(|(name, _)| name)) {
        return Err("the signature names other parameters than the function".into());
    }
    let kinds = || params.iter().map(|param| param.kind);
    signature.required = kinds().take_while(|&kind| kind == ParamKind::Required).count();
    if kinds().skip(signature.required).any(|kind| kind != ParamKind::Optional) {
        return Err("only required parameters, and then optional ones, have shapes".into());
    }
    Ok(signature)
}

/// Reads one as it prints: `(text: str, count: int) -> list[str]`. It can name no host type.
impl FromStr for Signature {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Signature> {
        read_whole(text, Reader::signature)
    }
}

/// Reads one as it prints: `dict[str, int] or none`. It can name no host type.
impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Shape> {
        read_whole(text, Reader::shape)
    }
}

fn read_whole<'a, T>(text: &'a str, read: fn(&mut Reader<'a>) -> Parsed<T>) -> Parsed<T> {
    // This bounds the recursion, here and wherever the shape goes.
    const MOST_LEVELS: usize = 100;
    if text.matches(['[', '(']).count() + text.matches("or ").count() > MOST_LEVELS {
        return Err(format!("it has more than {MOST_LEVELS} brackets and alternatives"));
    }
    let mut reader = Reader { rest: text, types: &|_| None };
    let whole = read(&mut reader)?;
    reader.end().map(|()| whole)
}

impl OperatorShape {
    /// Reads one such as `Decimal + int -> Decimal`, or `- Decimal -> Decimal`.
    ///
    /// # Errors
    /// What is wrong with the text.
    pub fn parse(text: &str, types: &dyn Fn(&str) -> Option<TypeDef>) -> Parsed<OperatorShape> {
        let mut reader = Reader { rest: text, types };
        let (operator, left, right) = if reader.take("-") {
            (Operator::Negate, reader.shape()?, Shape::None)
        } else {
            let left = reader.shape()?;
            let operator = Operator::BINARY.into_iter().find(|known| reader.take(known.symbol()));
            (operator.ok_or_else(|| reader.expected("an operator"))?, left, reader.shape()?)
        };
        reader.expect("->")?;
        let result = reader.shape()?;
        reader.end()?;
        Ok(OperatorShape::new(operator, left, right, result))
    }
}

struct Reader<'a> {
    rest: &'a str,
    types: &'a dyn Fn(&str) -> Option<TypeDef>,
}

impl<'a> Reader<'a> {
    fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> String {
        format!("expected {what} before `{}`", self.rest)
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn end(&self) -> Parsed<()> {
        if self.rest.trim().is_empty() { Ok(()) } else { Err(self.expected("the end")) }
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        self.rest = &rest[length..];
        &rest[..length]
    }

    fn list<T>(&mut self, end: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(end) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn signature(&mut self) -> Parsed<Signature> {
        self.expect("(")?;
        let params = self.list(")", |reader| {
            let name = reader.word();
            reader.expect(":")?;
            Ok((name.to_owned(), reader.shape()?))
        })?;
        self.expect("->")?;
        Ok(Signature::new(params, self.shape()?))
    }

    fn shape(&mut self) -> Parsed<Shape> {
        let mut shape = self.simple()?;
        while self.take("or ") {
            shape = match self.word() {
                "none" => Shape::Optional(shape.into()),
                "error" => Shape::Fallible(shape.into()),
                _ => return Err(self.expected("`none` or `error`")),
            };
        }
        Ok(shape)
    }

    fn simple(&mut self) -> Parsed<Shape> {
        let name = self.word();
        let parts = if self.take("[") { self.list("]", Reader::shape)? } else { Vec::new() };
        Ok(match (name, parts.as_slice()) {
            ("any", []) => Shape::Any,
            ("none", []) => Shape::None,
            ("bool", []) => Shape::Bool,
            ("int", []) => Shape::Int,
            ("float", []) => Shape::Float,
            ("str", []) => Shape::Str,
            ("list", [item]) => Shape::List(item.clone().into()),
            ("dict", [key, value]) => Shape::Dict(key.clone().into(), value.clone().into()),
            ("tuple", _) => Shape::Tuple(parts),
            ("function", []) => Shape::Function(self.signature()?.into()),
            (_, []) if let [letter @ b'A'..=b'Z'] = name.as_bytes() => {
                Shape::Generic(char::from(*letter))
            }
            (_, []) if let Some(def) = (self.types)(name) => Shape::Host(def),
            _ => return Err(format!("`{name}` with {} parts is no shape", parts.len())),
        })
    }
}
