//! What an operating system gives, by way of the standard library.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, SystemTime};

pub use std::time::Instant;

use crate::Result;

/// Fails if [`Instant`] stands still.
#[inline]
pub fn require_clock() -> Result<()> {
    Ok(())
}

/// The date and time.
pub fn now() -> Result<SystemTime> {
    Ok(SystemTime::now())
}

/// A number that differs from call to call and from process to process.
pub fn entropy() -> u64 {
    // The keys are inherited by a fork, and its siblings would all get the same numbers.
    let process = if cfg!(unix) { std::process::id() } else { 0 };
    RandomState::new().hash_one(process)
}

/// Blocks the thread.
pub fn sleep(time: Duration) -> Result<()> {
    std::thread::sleep(time);
    Ok(())
}

/// The name of the local time zone, where the system has no settings to read it from.
pub fn time_zone() -> Option<String> {
    None
}

/// Whether a WebAssembly engine's call stack has this much room, if that can be asked.
pub fn has_stack(_bytes: usize) -> Option<bool> {
    None
}
