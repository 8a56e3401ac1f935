//! The value of a constant node. Trees are shared between threads, so it is no `Value`.

use polylect_core::{BigInt, Value, View};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, TimeDelta};

#[derive(Clone, Debug)]
pub(crate) enum Constant {
    None,
    Bool(bool),
    Int(i64),
    BigInt(Box<BigInt>),
    Float(f64),
    Str(Box<str>),
    Date(Date),
    DateTime(DateTime),
    TimeDelta(Box<TimeDelta>),
    Color(Color),
    /// Any other value, which only a dump can hold, as UL4ON.
    Dump(Box<str>),
}

impl Constant {
    /// The constant for a value that source text or folding can give.
    pub(crate) fn of(value: &Value) -> Option<Constant> {
        Some(match value.view() {
            View::None => Constant::None,
            View::Bool(truth) => Constant::Bool(truth),
            View::Int(number) => Constant::Int(number),
            View::BigInt(number) => Constant::BigInt(Box::new(number.clone())),
            View::Float(number) => Constant::Float(number),
            View::Str(text) => Constant::Str(text.as_str().into()),
            _ => {
                let date = value.downcast().copied().map(Constant::Date);
                date.or_else(|| value.downcast().copied().map(Constant::DateTime))
                    .or_else(|| value.downcast().copied().map(Box::new).map(Constant::TimeDelta))
                    .or_else(|| value.downcast().copied().map(Constant::Color))?
            }
        })
    }

    /// About how many bytes it holds.
    pub(crate) fn size(&self) -> usize {
        match self {
            Constant::BigInt(number) => size_of_val(number.as_sign_words().1),
            Constant::Str(text) | Constant::Dump(text) => text.len(),
            _ => size_of::<i64>(),
        }
    }

    /// The value, or the dump that has to be loaded for it.
    pub(crate) fn value(&self) -> Result<Value, &str> {
        Ok(match self {
            Constant::None => Value::NONE,
            Constant::Bool(truth) => (*truth).into(),
            Constant::Int(number) => (*number).into(),
            Constant::BigInt(number) => BigInt::clone(number).into(),
            Constant::Float(number) => (*number).into(),
            Constant::Str(text) => Value::from(&**text),
            Constant::Date(date) => Value::object(*date),
            Constant::DateTime(time) => Value::object(*time),
            Constant::TimeDelta(delta) => Value::object(**delta),
            Constant::Color(color) => Value::object(*color),
            Constant::Dump(dump) => return Err(dump),
        })
    }
}
