//! WMLScript's five types, and the conversions between them.
//!
//! An integer is an int that fits in 32 bits, and a float a double that a single can hold.
//! `invalid` is none, so a conversion or a native that gives `None` gives `invalid`.

use std::borrow::Cow;

use polylect_core::{Object, Str, Tracer, Value, View, budget, native};
use polylect_stdlib::number::FloatText;
use polylect_stdlib::text::{Ends, is_ascii_space, trim};

#[derive(Clone, Copy)]
pub(crate) enum Number {
    Int(i32),
    Float(f32),
}

impl Number {
    #[inline]
    pub fn of(value: &Value) -> Option<Number> {
        match value.view() {
            View::Int(int) => int.try_into().ok().map(Number::Int),
            View::Float(float) => Some(Number::Float(float as f32)),
            View::Bool(truth) => Some(Number::Int(truth.into())),
            View::Str(text) => Numeral::whole(text)?.number(),
            _ => None,
        }
    }

    /// Both as integers if they can be, and otherwise at least one as a float.
    pub fn pair(left: &Value, right: &Value) -> Option<(Number, Number)> {
        if left.as_float().is_some() || right.as_float().is_some() {
            return Some((Number::Float(float(left)?), Number::Float(float(right)?)));
        }
        Some((Number::of(left)?, Number::of(right)?))
    }

    pub fn to_float(self) -> f32 {
        match self {
            Number::Int(int) => int as f32,
            Number::Float(float) => float,
        }
    }

    pub fn compare(self, other: Number) -> std::cmp::Ordering {
        match (self, other) {
            (Number::Int(a), Number::Int(b)) => a.cmp(&b),
            _ => self.to_float().total_cmp(&other.to_float()),
        }
    }

    /// An integer as it is, and a float made one by `round`, if it then fits.
    #[inline]
    pub fn rounded(self, round: impl Fn(f64) -> f64) -> Option<i32> {
        match self {
            Number::Int(int) => Some(int),
            Number::Float(float) => (round(float.into()) as i64).try_into().ok(),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        match number {
            Number::Int(int) => int.into(),
            Number::Float(float) => float.into(),
        }
    }
}

/// Overflow and NaN are invalid, and underflow is 0.0. So is -0.0.
pub(crate) fn in_range(float: f32) -> Option<f32> {
    float.is_finite().then_some(if float.is_normal() { float } else { 0.0 })
}

/// A float never converts to an integer.
pub(crate) fn integer(value: &Value) -> Option<i32> {
    match Number::of(value)? {
        Number::Int(int) => Some(int),
        Number::Float(_) => None,
    }
}

/// An integer as the libraries take one: a float is truncated.
#[inline(always)]
pub(crate) fn truncated(value: &Value) -> Option<i32> {
    match value.as_int() {
        Some(int) => int.try_into().ok(),
        None => Number::of(value)?.rounded(f64::trunc),
    }
}

pub(crate) fn float(value: &Value) -> Option<f32> {
    match value.as_str() {
        Some(text) => Numeral::whole(text)?.float(),
        None => Number::of(value).map(Number::to_float),
    }
}

#[inline]
pub(crate) fn text(value: &Value) -> Option<Cow<'_, Str>> {
    value.as_str().map(Cow::Borrowed).or_else(|| scalar_text(value).map(Cow::Owned))
}

/// Like [`text`] for an argument, which it converts in place. That saves moving a `Cow` about.
#[inline(always)]
pub(crate) fn into_text(argument: &mut Value) -> Option<&Str> {
    if argument.as_str().is_none() {
        *argument = scalar_text(argument)?.into();
    }
    argument.as_str()
}

fn scalar_text(value: &Value) -> Option<Str> {
    if value.as_float().is_some() {
        budget::spend(4);
    }
    Some(match value.view() {
        View::Int(int) => itoa::Buffer::new().format(int).into(),
        View::Bool(truth) => if truth { "true" } else { "false" }.into(),
        // Without an exponent, it would be read back as an integer that is too large.
        View::Float(float) if float.abs() > i32::MAX.into() => {
            format!("{:e}", float as f32).replace('e', "e+").into()
        }
        View::Float(float) => FloatText::single(float as f32).trimmed().into(),
        _ => return None,
    })
}

/// The text of any value, with "invalid" for one that has none.
pub(crate) fn shown(value: &Value) -> Str {
    text(value).map_or_else(|| "invalid".into(), Cow::into_owned)
}

/// A decimal number in a string.
pub(crate) struct Numeral<'t> {
    text: &'t str,
    /// The bytes before any point or exponent.
    integer_length: usize,
}

impl<'t> Numeral<'t> {
    /// The number at the start of `text`, after any white space. It may turn out malformed.
    pub fn leading(text: &'t str) -> Numeral<'t> {
        let text = trim(text, Ends::Start, is_ascii_space);
        let bytes = text.as_bytes();
        let has = |at: usize, any: &[u8]| bytes.get(at).is_some_and(|byte| any.contains(byte));
        let digits =
            |at: usize| at + bytes[at..].iter().take_while(|it| it.is_ascii_digit()).count();
        let signed = |at: usize| digits(at + usize::from(has(at, b"+-")));
        let integer_length = signed(0);
        let end =
            if has(integer_length, b".") { digits(integer_length + 1) } else { integer_length };
        let end = if has(end, b"eE") { signed(end + 1) } else { end };
        budget::spend(end / 8);
        Numeral { text: &text[..end], integer_length }
    }

    fn whole(text: &'t str) -> Option<Numeral<'t>> {
        let text = trim(text, Ends::Both, is_ascii_space);
        Some(Numeral::leading(text)).filter(|numeral| numeral.text.len() == text.len())
    }

    pub fn integer_part(&self) -> Option<i32> {
        self.text[..self.integer_length].parse().ok()
    }

    pub fn float(&self) -> Option<f32> {
        in_range(self.text.parse().ok()?)
    }

    fn number(&self) -> Option<Number> {
        if self.integer_length == self.text.len() {
            self.integer_part().map(Number::Int)
        } else {
            self.float().map(Number::Float)
        }
    }
}

/// A value from outside that is of none of the five types. A script sees `invalid`, but can hand
/// it on.
struct Foreign(Value);

impl Object for Foreign {
    fn type_name(&self) -> &str {
        "invalid"
    }

    fn is_true(&self) -> bool {
        false
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.0);
    }
}

/// A value from the host or another dialect, as a script may hold it.
#[native]
pub(crate) fn inward(value: Value) -> Value {
    let own = match value.view() {
        View::Unset | View::None => Some(Value::NONE),
        View::Bool(_) | View::Str(_) => Some(value.clone()),
        View::Byte(byte) => Some(byte.into()),
        View::Int(int) => i32::try_from(int).ok().map(Value::from),
        View::Float(float) => in_range(float as f32).map(Value::from),
        _ => None,
    };
    own.unwrap_or_else(|| Value::object(Foreign(value)))
}

/// A script's value, for the host or another dialect.
#[native]
pub(crate) fn outward(value: Value) -> Value {
    if let Some(Foreign(original)) = value.downcast() {
        return original.clone();
    }
    // The double that its text stands for: 0.1 stays 0.1, and comes back as the same single.
    let widened = value.as_float().and_then(|it| FloatText::single(it as f32).parse::<f64>().ok());
    widened.map_or(value, Value::from)
}
