//! The Rust types that a native's parameters can have.

use crate::{Dict, Handle, List, Object, Record, SafeText, Str, Value, View};

/// A type of parameter for a native. An argument that does not convert is a type error.
pub trait FromArgument<'a>: Sized {
    /// Whether none is a value of this type. If not, an `Option` of it takes none as left out.
    const TAKES_NONE: bool = false;

    /// What the error asks for, such as "an int".
    fn expected() -> &'static str;

    /// Converts the argument, which is the call's own and may be taken, or hands it back.
    fn from_argument(argument: &'a mut Value) -> Result<Self, &'a Value>;
}

/// The keyword arguments for which a native has no other parameter.
pub struct Keywords(pub Dict);

macro_rules! from_argument {
    ($($ty:ty, $expected:literal, $takes_none:literal, |$value:ident| $convert:expr;)*) => {$(
        impl<'a> FromArgument<'a> for $ty {
            const TAKES_NONE: bool = $takes_none;

            fn expected() -> &'static str {
                $expected
            }

            #[inline(always)]
            fn from_argument($value: &'a mut Value) -> Result<Self, &'a Value> {
                $convert
            }
        }
    )*};
}

from_argument! {
    Value, "a value", true, |value| Ok(value.take());
    &'a Value, "a value", true, |value| Ok(value);
    &'a mut Value, "a value", true, |value| Ok(value);
    bool, "a boolean", false, |value| Ok(value.is_true());
    i64, "an int", false, |value| integer(value).ok_or(value);
    u8, "a byte", false, |value| integer(value).and_then(|it| it.try_into().ok()).ok_or(value);
    f64, "a number", false, |value| number(value).ok_or(value);
    &'a str, "a string", false, |value| SafeText::or_plain(value).map(Str::as_str).ok_or(value);
    &'a Str, "a string", false, |value| SafeText::or_plain(value).ok_or(value);
    &'a List, "a list", false, |value| list(value);
    &'a Dict, "a dict or a set", false, |value| Dict::of(value).ok_or(value);
    &'a Record, "a record", false, |value| value.as_record().ok_or(value);
}

#[inline(always)]
fn list(value: &mut Value) -> Result<&List, &Value> {
    if value.as_list().is_none() {
        crate::internal::proxy::copy_sequence(value);
    }
    value.as_list().ok_or(value)
}

#[inline(always)]
fn number(value: &Value) -> Option<f64> {
    match value.view() {
        View::Float(number) => Some(number),
        View::BigInt(number) => Some(number.to_f64().value()).filter(|it| it.is_finite()),
        View::Object(_) => crate::internal::proxy::real(value),
        _ => integer(value).map(|number| number as f64),
    }
}

#[inline(always)]
fn integer(value: &Value) -> Option<i64> {
    match value.view() {
        View::Int(number) => Some(number),
        View::Bool(truth) => Some(truth.into()),
        View::Byte(byte) => Some(byte.into()),
        _ => None,
    }
}

/// The type's name in Rust, without its path.
fn short_name<T>() -> &'static str {
    let name = std::any::type_name::<T>();
    let path_end = name.split('<').next().and_then(|path| path.rfind("::"));
    &name[path_end.map_or(0, |at| at + 2)..]
}

impl<'a, T: Object> FromArgument<'a> for &'a T {
    fn expected() -> &'static str {
        short_name::<T>()
    }

    #[inline]
    fn from_argument(argument: &'a mut Value) -> Result<Self, &'a Value> {
        argument.downcast().ok_or(argument)
    }
}

impl<'a, T: Object> FromArgument<'a> for &'a Handle<T> {
    fn expected() -> &'static str {
        short_name::<T>()
    }

    #[inline]
    fn from_argument(argument: &'a mut Value) -> Result<Self, &'a Value> {
        argument.as_handle().ok_or(argument)
    }
}
