//! Python's semantics over [`Value`], for the dialects that follow it.
//!
//! Booleans and bytes count as integers, integers grow without bound, and a complex number or a
//! range is an object. Operands that Python would refuse give a
//! [`Fault::Type`]. Data that is nested too deeply is an error, never a
//! stack overflow.

mod arithmetic;
mod bits;
mod compare;
mod copy;
pub(crate) mod format;
mod index;
mod items;
mod number;
pub(crate) mod print;
mod range;
mod reduce;
mod sequence;
mod string;

pub use arithmetic::{abs, add, add_assign, floor_div, modulo, mul, neg, pow, sub, true_div};
pub use bits::{bit_and, bit_or, bit_xor, invert, shift_left, shift_right};
pub use compare::{contains, equal, greater, greater_equal, less, less_equal, position};
pub use copy::{deep_copy, into_deep_copy};
pub use format::{format, percent, str_format, write_formatted};
pub use index::{get_item, get_slice, int_length, length, set_item, set_slice};
pub use items::{Items, to_vec};
pub use number::{Number, as_index, as_integer, ceil, floor, round, to_float, to_int};
pub use print::{Form, Plain, Style, repr, to_str, write_repr, write_str};
pub use range::Range;
pub use reduce::{Sum, max, min, sort, sort_by_keys};
pub use string::{count, find, join, rfind, rsplit, split};

use polylect_core::{Error, Fault, Value};

/// The error for a binary operator that does not take these operands.
#[cold]
pub fn unsupported(operator: &str, a: &Value, b: &Value) -> Error {
    let (a, b) = (a.type_name(), b.type_name());
    Error::new(Fault::Type, format!("unsupported operand types for {operator}: '{a}' and '{b}'"))
}

/// The error for an operation that does not take this value.
#[cold]
pub(crate) fn wrong_type(expected: &str, found: &Value) -> Error {
    Error::new(Fault::Type, format!("{expected}, not '{}'", found.type_name()))
}
