//! Algorithms on sequences of anything: indexing, sorting and combinatorics.

mod arrange;
mod index;
mod partition;
mod sort;

pub use arrange::Arrangements;
pub use index::{Stride, clamp_index, clamp_range, resolve_index, search_range, wrap_index};
pub use partition::Partitions;
pub use sort::{sort_by, sorted_order};
