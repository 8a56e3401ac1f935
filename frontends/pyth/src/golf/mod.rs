//! What golfers need that takes no run of a program: the byte count, and short literals.

mod pack;
mod size;

pub use pack::pack;
pub use size::Size;
