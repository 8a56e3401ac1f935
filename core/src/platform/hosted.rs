//! What the host of a WebAssembly module gives in place of an operating system.

use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};

use crate::{Error, Fault, Result};

/// What stands in for the operating system on `wasm32-unknown-unknown`. See [`set_platform`].
pub trait Platform: Send + Sync {
    /// The time since 1970 began in UTC, as `Date.now()` has it.
    fn unix_time(&self) -> Duration;

    /// The time since any fixed moment, as `performance.now()` has it. It never goes back.
    fn monotonic_time(&self) -> Duration;

    /// Random bits, for seeds.
    fn entropy(&self) -> u64;

    /// Blocks for a few milliseconds. By default it watches the clock.
    fn sleep(&self, time: Duration) {
        let end = self.monotonic_time().saturating_add(time);
        while self.monotonic_time() < end {}
    }

    /// The local time zone, such as `Europe/Berlin` or `+05:30`. By default, UTC.
    fn time_zone(&self) -> Option<String> {
        None
    }

    /// Whether the engine's own call stack has room for this many more bytes.
    ///
    /// Only the host can find out, by making calls and catching the overflow. Without an answer,
    /// nesting ends at a depth that is safe in a small stack.
    fn has_stack(&self, _bytes: usize) -> Option<bool> {
        None
    }
}

static PLATFORM: OnceLock<&'static dyn Platform> = OnceLock::new();

/// Gives all engines their clock and their entropy. Call it before anything else: only the first
/// call counts.
///
/// Without it, reading the clock, sleeping and a time limit are errors, and random numbers are the
/// same in every instance of the module.
pub fn set_platform(platform: &'static dyn Platform) {
    PLATFORM.get_or_init(|| platform);
}

fn platform() -> Result<&'static dyn Platform> {
    PLATFORM.get().copied().ok_or_else(|| {
        Error::new(Fault::Io, "there is no clock here")
            .with_help("in WebAssembly, the host gives one with `runtime::set_platform`")
    })
}

/// As much of the standard library's `Instant` as our crates use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(Duration);

impl Instant {
    /// The present, or the origin if there is [no clock](require_clock).
    pub fn now() -> Instant {
        Instant(PLATFORM.get().map_or(Duration::ZERO, |platform| platform.monotonic_time()))
    }

    /// The instant that much later.
    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }

    /// How much later this is than `earlier`.
    pub fn saturating_duration_since(self, earlier: Instant) -> Duration {
        self.0.saturating_sub(earlier.0)
    }

    /// The time since.
    pub fn elapsed(self) -> Duration {
        Instant::now().saturating_duration_since(self)
    }
}

/// Fails if [`Instant`] stands still.
pub fn require_clock() -> Result<()> {
    platform().map(drop)
}

/// The date and time.
pub fn now() -> Result<SystemTime> {
    Ok(SystemTime::UNIX_EPOCH + platform()?.unix_time())
}

/// A number that differs from call to call and, given a platform, from instance to instance.
pub fn entropy() -> u64 {
    PLATFORM.get().map_or_else(|| RandomState::new().hash_one(0u8), |platform| platform.entropy())
}

/// Blocks the thread.
pub fn sleep(time: Duration) -> Result<()> {
    platform().map(|platform| platform.sleep(time))
}

/// The name of the local time zone.
pub fn time_zone() -> Option<String> {
    PLATFORM.get()?.time_zone()
}

/// Whether the engine's call stack has this much room, if that can be asked.
pub fn has_stack(bytes: usize) -> Option<bool> {
    PLATFORM.get()?.has_stack(bytes)
}
