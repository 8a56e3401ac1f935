//! What the crates of Polylect share, and users do not need. It can change in any release.

pub mod blocks;
pub mod call_stack;
pub mod embedder;
pub mod loan;
pub mod offers;
#[cfg(feature = "parse")]
pub mod parse;
pub mod proxy;
pub mod reload;

pub use polylect_macros::Object;

pub use crate::native::{AttributeReader, with_attribute_reader};

/// The clock, entropy, sleep and the time zone, on any target.
pub mod platform {
    pub use crate::platform::pages::prefer_huge_heap;
    pub use crate::platform::{Instant, entropy, now, require_clock, sleep, time_zone};
}

/// Runs that pause.
#[cfg(feature = "async")]
pub mod fiber {
    pub use crate::vm::fiber::{Ended, Fiber, FiberStack, Pause, Progress};
}
