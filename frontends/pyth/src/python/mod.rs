//! The parts of Python that show through Pyth, and that no other dialect needs.

pub(crate) mod literal;
mod pattern;
pub(crate) mod regex;
mod regex_size;
mod scalar;
pub(crate) mod set_order;

pub(crate) use scalar::unescape;
