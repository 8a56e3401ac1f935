//! Functions written in Rust, declared once with [`native`](macro@crate::native).

mod argument;
mod bind;
pub mod support;

pub use argument::{FromArgument, Keywords};
pub use bind::Arguments;
pub(crate) use bind::{Binder, Params};

use std::fmt;

use crate::{Context, Result, Str, Value};

/// How a parameter gets its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParamKind {
    /// By position or by name, and it must be given.
    Required,
    /// By position or by name, or left out.
    Optional,
    /// Only by name, or left out.
    Keyword,
    /// All further positional arguments. A script's function gets them as a list.
    Rest,
    /// All further keyword arguments, as a dict.
    Keywords,
}

/// A parameter of a native.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Param {
    /// Its name, as a keyword and in messages.
    pub name: &'static str,
    /// How it gets its argument.
    pub kind: ParamKind,
    /// Whether it refuses to be given by name.
    pub is_positional_only: bool,
    /// Its default as written in Rust, if it has one.
    pub default: Option<&'static str>,
}

/// Takes the arguments in the order of the parameters, the rest last. Missing ones are unset, or
/// cut off at the end.
type Function = fn(&mut Context, &mut [Value]) -> Result<Value>;

/// The parts of a native that reads an attribute. They borrow, so nothing is cloned to call them.
pub struct AttributeReader {
    /// The attribute of anything but a [proxy](crate::internal::proxy), which the VM asks itself.
    pub read: fn(&mut Context, &Value, &str) -> Result<Option<Value>>,
    /// What stands for an attribute that the value lacks.
    pub absent: fn(&Value, &Str) -> Value,
}

/// A Rust function that scripts can call, with all that is needed to check calls and document it.
pub struct Native {
    name: &'static str,
    doc: &'static str,
    signature: Option<&'static str>,
    params: &'static [Param],
    is_plain: bool,
    function: Function,
    /// Does the same as `function`, where that is the fallback of an index by a constant string.
    pub(crate) attribute_reader: Option<&'static AttributeReader>,
}

impl Native {
    /// The name that scripts know it by.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its doc comment, in Markdown.
    pub const fn doc(&self) -> &'static str {
        self.doc
    }

    /// The signature that it declares in its dialect's own notation.
    pub const fn signature(&self) -> Option<&'static str> {
        self.signature
    }

    /// Its parameters. One that takes the rest comes last.
    pub const fn params(&self) -> &'static [Param] {
        self.params
    }

    /// Whether positional arguments can be handed over as they are.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Calls it with arguments that are already in the order of its parameters.
    #[inline(always)]
    pub(crate) fn invoke(&self, cx: &mut Context, arguments: &mut [Value]) -> Result<Value> {
        (self.function)(cx, arguments)
    }
}

/// The same native, with a quicker way in for the VM. `reader` must do what it does.
pub const fn with_attribute_reader(native: &Native, reader: &'static AttributeReader) -> Native {
    Native { attribute_reader: Some(reader), ..*native }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Native").field(&self.name).finish()
    }
}

/// Shows how it is called, as in `repeat(text, count=1)`.
impl fmt::Display for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |param: &Param| match (param.kind, param.default) {
            (_, Some(default)) => format!("{}={default}", param.name),
            (ParamKind::Required, _) => param.name.into(),
            (ParamKind::Optional | ParamKind::Keyword, _) => format!("[{}]", param.name),
            (ParamKind::Rest, _) => format!("*{}", param.name),
            (ParamKind::Keywords, _) => format!("**{}", param.name),
        };
        let mut params = self.params.to_vec();
        params.sort_by_key(|param| match param.kind {
            ParamKind::Required | ParamKind::Optional => 0,
            ParamKind::Rest => 1,
            ParamKind::Keyword | ParamKind::Keywords => 2,
        });
        write!(f, "{}({})", self.name, params.iter().map(show).collect::<Vec<_>>().join(", "))
    }
}
