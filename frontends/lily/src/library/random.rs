//! The `random` module. A seed gives the same numbers as in the original.

use std::cell::RefCell;

use polylect_core::{Object, Result, Value, native};
use polylect_stdlib::random::{Xoshiro256, fresh_seed};

use super::exceptions::value_error;
use crate::declare::{Class, Module};

pub(super) static MODULE: Module = Module {
    name: "random",
    doc: "Pseudo-random numbers, not fit for secrets.\n\n\
          ```lily\nimport random\nprint(random.Random().between(3, 3))\n=> 3\n```",
    classes: &[&RANDOM],
    natives: &[],
};

static RANDOM: Class = Class {
    header: "class Random",
    doc: "A generator of numbers (xoshiro256**).\n\n\
          ```lily\nimport (Random) random\nprint(Random().double() < 1.0)\n=> true\n```",
    natives: &[&NEW, &BETWEEN, &DOUBLE, &DOUBLE_BETWEEN],
};

const REVERSED: &str = "Interval range is reversed.";

struct Random(RefCell<Xoshiro256>);

impl Object for Random {
    fn type_name(&self) -> &str {
        "Random"
    }
}

/// A generator. With a seed, it always gives the same numbers.
///
/// ```lily
/// import (Random) random
/// print(Random(7).double() == Random(7).double())
/// => true
/// ```
#[native(name = "random.Random.<new>", signature = "class Random(seed: *Integer)")]
fn new(seed: Option<i64>) -> Value {
    Value::object(Random(Xoshiro256::new(seed.map_or_else(fresh_seed, i64::cast_unsigned)).into()))
}

/// An Integer from `lower` to `upper`, both included.
///
/// ```lily
/// import (Random) random
/// print(Random(7).between(1, 6))
/// => 1
/// ```
#[native(
    name = "random.Random.between",
    signature = "define between(lower: Integer, upper: Integer): Integer"
)]
fn between(random: &Random, lower: i64, upper: i64) -> Result<i64> {
    let bits = random.0.borrow_mut().next_u64();
    if lower > upper {
        return Err(value_error(REVERSED));
    }
    let choices = upper.abs_diff(lower).checked_add(1);
    Ok(lower.wrapping_add_unsigned(choices.map_or(bits, |choices| bits % choices)))
}

/// A Double from 0 up to, but not including, 1.
///
/// ```lily
/// import (Random) random
/// print(Random().double() >= 0.0)
/// => true
/// ```
#[native(name = "random.Random.double", signature = "define double: Double")]
fn double(random: &Random) -> f64 {
    (random.0.borrow_mut().next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

/// A Double from `lower` up to, but not including, `upper`.
///
/// ```lily
/// import (Random) random
/// print(Random().double_between(5.0, 6.0).to_i())
/// => 5
/// ```
#[native(
    name = "random.Random.double_between",
    signature = "define double_between(lower: Double, upper: Double): Double"
)]
fn double_between(random: &Random, lower: f64, upper: f64) -> Result<f64> {
    let part = double(random);
    if lower > upper {
        return Err(value_error(REVERSED));
    }
    Ok(if lower == upper { lower } else { lower + part * (upper - lower) })
}
