//! What the code that `#[native]` writes calls. Not part of the API.
#![allow(missing_docs)]

use super::{FromArgument, Function, Keywords, Native, Param, ParamKind, bind};
pub use crate::{Context, Result, Value};
use crate::{Error, Fault};

pub const fn native(
    name: &'static str,
    doc: &'static str,
    signature: Option<&'static str>,
    params: &'static [Param],
    is_plain: bool,
    function: Function,
) -> Native {
    Native { name, doc, signature, params, is_plain, function, attribute_reader: None }
}

pub const fn param(
    name: &'static str,
    kind: ParamKind,
    is_positional_only: bool,
    default: Option<&'static str>,
) -> Param {
    Param { name, kind, is_positional_only, default }
}

/// Hands out a call's arguments in the order of the parameters.
pub struct Reader<'a> {
    native: &'static Native,
    arguments: std::slice::IterMut<'a, Value>,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn new(native: &'static Native, arguments: &'a mut [Value], most: usize) -> Result<Self> {
        if arguments.len() > most {
            return Err(bind::too_many(native, most, arguments.len()));
        }
        Ok(Reader { native, arguments: arguments.iter_mut() })
    }

    #[inline(always)]
    pub fn required<T: FromArgument<'a>>(&mut self, param: usize) -> Result<T> {
        match self.arguments.next() {
            Some(argument) if !argument.is_unset() => convert(self.native, param, argument),
            _ => Err(bind::missing(self.native.name, self.native.params[param].name)),
        }
    }

    #[inline(always)]
    pub fn optional<T: FromArgument<'a>>(&mut self, param: usize) -> Result<Option<T>> {
        let argument = self.arguments.next().filter(|it| T::TAKES_NONE || !it.is_none());
        self.convert_if_given(param, argument)
    }

    #[inline(always)]
    pub fn defaulted<T: FromArgument<'a>>(&mut self, param: usize) -> Result<Option<T>> {
        let argument = self.arguments.next();
        self.convert_if_given(param, argument)
    }

    #[inline(always)]
    fn convert_if_given<T: FromArgument<'a>>(
        &self,
        param: usize,
        argument: Option<&'a mut Value>,
    ) -> Result<Option<T>> {
        argument.filter(|it| !it.is_unset()).map(|it| convert(self.native, param, it)).transpose()
    }

    pub fn keywords(&mut self) -> Keywords {
        Keywords(self.arguments.next().and_then(|it| it.as_dict().cloned()).unwrap_or_default())
    }

    #[inline(always)]
    pub fn rest(self) -> &'a mut [Value] {
        self.arguments.into_slice()
    }
}

#[inline(always)]
fn convert<'a, T: FromArgument<'a>>(
    native: &Native,
    param: usize,
    argument: &'a mut Value,
) -> Result<T> {
    T::from_argument(argument).map_err(|found| wrong_type(native, param, T::expected(), found))
}

#[cold]
fn wrong_type(native: &Native, param: usize, expected: &str, found: &Value) -> Error {
    let (function, param) = (native.name, native.params[param].name);
    if found.as_big_int().is_some() && [i64::expected(), f64::expected()].contains(&expected) {
        return Error::new(Fault::Overflow, format!("`{param}` of `{function}` is too large"));
    }
    let message = format!("`{function}` takes {expected} as `{param}`, not {}", found.type_name());
    // The dialect may know more about an object of its own, and say so in `Semantics::describe`.
    found
        .as_object()
        .iter()
        .fold(Error::new(Fault::Type, message), |error, _| error.with_value(found))
}

/// What a native may return: anything that is a value, or a `Result` of that.
pub trait Returned {
    fn into_result(self) -> Result<Value>;
}

impl<T: Into<Value>> Returned for T {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> Returned for Result<T> {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        self.map(Into::into)
    }
}
