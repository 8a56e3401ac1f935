//! Rust's own types as values.

use super::{BigInt, List, Value};

macro_rules! from_scalar {
    ($($source:ty => $make:ident),*) => {$(
        impl From<$source> for Value {
            #[inline(always)]
            fn from(scalar: $source) -> Value {
                Value::$make(scalar.into())
            }
        }
    )*};
}

from_scalar!(bool => bool, f64 => float, f32 => float);
from_scalar!(i64 => int, i32 => int, i16 => int, i8 => int, u32 => int, u16 => int, u8 => int);

macro_rules! from_wide_integer {
    ($($source:ty),*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(number: $source) -> Value {
                i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Value::int)
            }
        }
    )*};
}

from_wide_integer!(u64, usize, isize, i128, u128);

impl From<()> for Value {
    #[inline]
    fn from((): ()) -> Value {
        Value::NONE
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(option: Option<T>) -> Value {
        option.map_or(Value::NONE, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    #[inline]
    fn from(items: Vec<T>) -> Value {
        List::from_iter(items).into()
    }
}
