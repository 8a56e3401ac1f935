//! The natives: one for each function token, and those that lowered code leans on.
//!
//! A token's meaning is in the [table](crate::tokens). Its native matches on the types of the
//! operands, and the order of the arms decides between overloads that overlap.
// An arm says `col!()` even if those before it have taken some of the collections.
#![allow(unreachable_patterns)]

#[macro_use]
mod operand;

mod arithmetic;
mod bases;
mod chance;
mod combinatorics;
mod comparison;
pub(crate) mod edition2015;
mod elements;
mod encoding;
mod functions;
mod lookup;
pub(crate) mod loops;
mod mutation;
mod outside;
pub(crate) mod probe;
mod ranges;
mod reshaping;
mod slicing;
mod stream;
mod strings;
pub(crate) mod support;

pub(crate) use operand::BAD_TYPES;
pub(crate) use support::{EVALUATE_PYTH, QUIT};
pub(crate) use {
    arithmetic::*, bases::*, chance::*, combinatorics::*, comparison::*, elements::*, encoding::*,
    functions::*, mutation::*, outside::*, ranges::*, reshaping::*, slicing::*,
};
