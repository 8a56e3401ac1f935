//! The algorithms that Polylect's dialects share.

pub mod color;
pub mod date;
