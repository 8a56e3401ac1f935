//! The operators, for all operands that the VM's fast paths leave. None of them can fail but for
//! the budget: what has no result is `invalid`.

use std::cmp::Ordering;

use polylect_core::{Result, Value, View, budget, native};

use crate::value::{Number, float, in_range, integer, into_text, text};

fn arithmetic(
    left: &Value,
    right: &Value,
    on_integers: fn(i32, i32) -> Option<i32>,
    on_floats: fn(f32, f32) -> f32,
) -> Option<Number> {
    match Number::pair(left, right)? {
        (Number::Int(a), Number::Int(b)) => on_integers(a, b).map(Number::Int),
        (a, b) => in_range(on_floats(a.to_float(), b.to_float())).map(Number::Float),
    }
}

fn has_string(left: &Value, right: &Value) -> bool {
    left.as_str().is_some() || right.as_str().is_some()
}

/// A string on the left grows in place.
#[native(name = "+")]
pub(crate) fn add(left: &mut Value, right: &mut Value) -> Result<Value> {
    if !has_string(left, right) {
        return Ok(arithmetic(left, right, i32::checked_add, |a, b| a + b).into());
    }
    let (Some(_), Some(more)) = (into_text(left), into_text(right)) else { return Ok(Value::NONE) };
    if let Some(start) = left.as_str_mut() {
        start.push_str(more)?;
    }
    Ok(left.take())
}

#[native(name = "-")]
pub(crate) fn subtract(left: &Value, right: &Value) -> Option<Number> {
    arithmetic(left, right, i32::checked_sub, |a, b| a - b)
}

#[native(name = "*")]
pub(crate) fn multiply(left: &Value, right: &Value) -> Option<Number> {
    arithmetic(left, right, i32::checked_mul, |a, b| a * b)
}

#[native(name = "/")]
pub(crate) fn divide(left: &Value, right: &Value) -> Option<f32> {
    in_range(float(left)? / float(right)?)
}

macro_rules! on_integers {
    ($($name:ident $symbol:literal |$a:ident, $b:ident| $result:expr;)*) => {$(
        #[native(name = $symbol)]
        pub(crate) fn $name(left: &Value, right: &Value) -> Option<i32> {
            let ($a, $b) = (integer(left)?, integer(right)?);
            $result
        }
    )*};
}

on_integers! {
    quotient "div" |a, b| a.checked_div(b);
    remainder "%" |a, b| (b != 0).then(|| a.wrapping_rem(b));
    shift_left "<<" |a, b| Some(a.wrapping_shl(b as u32));
    shift_right ">>" |a, b| Some(a.wrapping_shr(b as u32));
    shift_zeros ">>>" |a, b| Some((a as u32).wrapping_shr(b as u32) as i32);
    bit_and "&" |a, b| Some(a & b);
    bit_xor "^" |a, b| Some(a ^ b);
    bit_or "|" |a, b| Some(a | b);
}

/// The order of two values as strings.
pub(crate) fn text_order(left: &Value, right: &Value) -> Option<Ordering> {
    let (left, right) = (text(left)?, text(right)?);
    budget::spend(left.len().min(right.len()) / 64);
    Some(left.as_str().cmp(right.as_str()))
}

fn order(left: &Value, right: &Value) -> Option<Ordering> {
    if has_string(left, right) {
        return text_order(left, right);
    }
    Some(Number::of(left)?.compare(Number::of(right)?))
}

macro_rules! comparisons {
    ($($name:ident $symbol:literal $holds:ident;)*) => {$(
        #[native(name = $symbol)]
        pub(crate) fn $name(left: &Value, right: &Value) -> Option<bool> {
            order(left, right).map(Ordering::$holds)
        }
    )*};
}

comparisons! {
    less "<" is_lt;
    less_equal "<=" is_le;
    greater ">" is_gt;
    greater_equal ">=" is_ge;
    equal "==" is_eq;
    not_equal "!=" is_ne;
}

#[native(name = "typeof")]
pub(crate) fn type_of(value: &Value) -> i32 {
    match value.view() {
        View::Int(_) => 0,
        View::Float(_) => 1,
        View::Str(_) => 2,
        View::Bool(_) => 3,
        _ => 4,
    }
}
