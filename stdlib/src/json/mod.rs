//! JSON, read straight into values and written straight from them.
//!
//! Objects keep the order of their keys, and integers all their digits. Both directions stop at
//! [`MAX_DATA_DEPTH`](polylect_core::stack::MAX_DATA_DEPTH) levels.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{ReadError, read};
pub use write::Writer;
