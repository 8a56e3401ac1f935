//! Algorithms on floats, integers of any size and complex numbers.
//!
//! Results are Python's, to the last bit. One operation on huge integers cannot be interrupted,
//! so each asks the budget for its estimated time and memory first.

mod big;
mod complex;
mod counting;
mod digits;
mod exact;
mod float;
mod float_text;
mod gamma;
mod parse;
mod prime;
mod round;

pub(crate) use big::big_mul;
pub use big::{big_div_mod, big_pow, big_shift_left, floor_div_mod, gcd, isqrt, mod_pow};
pub use complex::Complex;
pub use counting::{binomial, factorial, falling_factorial};
pub use dashu_int::{IBig, UBig};
pub use digits::{from_digits, to_digits, write_radix};
pub(crate) use exact::float_to_big;
pub use exact::{big_ln, big_to_float, big_true_div, compare_big_float, compare_int_float};
pub(crate) use float::float_pow;
pub use float::{CompensatedSum, float_div_mod};
pub(crate) use float_text::write_significant;
pub use float_text::{FloatText, write_exponent, write_fixed, write_general};
pub use gamma::gamma;
pub use parse::{parse_float, parse_int};
pub use prime::{is_prime, prime_factors};
pub use round::{round_big, round_float};

use polylect_core::{Error, Fault};

pub(crate) fn division_by_zero() -> Error {
    Error::new(Fault::DivideByZero, "division by zero")
}
