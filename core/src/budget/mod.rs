//! One budget for every dialect: fuel, live memory, call depth, output, time.
//!
//! The thread knows which VM is running, so any function can ask before it works, with [`reserve`]
//! and [`work`]. Outside a run they refuse only what no machine could do.

mod account;
mod allowance;
mod charge;
mod limits;
mod meter;
#[cfg(feature = "async")]
mod pausable;
mod recount;

pub(crate) use allowance::{Budget, apart};
pub use charge::Charge;
pub use limits::{Interrupt, Limit, Limits, Usage};
pub(crate) use meter::{Meter, charge, credit, with_meter};

#[cfg(feature = "async")]
pub(crate) use pausable::Pausable;

use crate::error::Result;
use crate::value::Group;

/// What an object costs, or a string made of a `String`. Working one out and allocating it takes
/// many times a plain step, so every native that gives one pays this without asking.
pub(crate) const STEPS_PER_RESULT: usize = 2;

/// Asks whether `bytes` more would fit. Call it before an allocation whose size a script chose:
/// a refused allocation aborts the host, while a spent budget is only an error.
///
/// Nothing stays charged; values are charged when they are made. The time to fill the bytes
/// counts as work.
#[inline]
pub fn reserve(bytes: usize) -> Result<()> {
    with_meter(|meter| meter.reserve(bytes, bytes as u64 / meter::BYTES_PER_STEP))
}

/// Like [`reserve`], but it costs no fuel. That is for the growth of a buffer that is used again,
/// which depends on earlier runs, while fuel must not.
#[inline]
pub fn reserve_without_fuel(bytes: usize) -> Result<()> {
    with_meter(|meter| meter.reserve(bytes, 0))
}

/// Like [`work`], unless this run has lately paid for `key`. That is for loading something into a
/// cache of the thread's: each run pays, whether or not another has filled the cache.
pub fn work_once(key: &str, steps: u64) -> Result<()> {
    const REMEMBERED: usize = 16;
    let Some(account) = with_meter(Meter::account) else { return Ok(()) };
    if account.run.paid_for.borrow().iter().any(|known| known == key) {
        return Ok(());
    }
    work(steps)?;
    let mut paid_for = account.run.paid_for.borrow_mut();
    if paid_for.len() == REMEMBERED {
        paid_for.remove(0);
    }
    paid_for.push(key.to_owned());
    Ok(())
}

/// Asks whether `count` more values would fit in a list.
#[inline]
pub fn reserve_values(count: usize) -> Result<()> {
    reserve(count.saturating_mul(size_of::<crate::Value>()))
}

/// Spends fuel, and notices a deadline or an interrupt. A step is a few nanoseconds of work.
///
/// Call it inside a long loop, or beforehand with an estimate for work that cannot be
/// interrupted. An estimate that cannot end before the deadline is refused at once.
#[inline]
pub fn work(steps: u64) -> Result<()> {
    with_meter(|meter| meter.work(steps))
}

/// Fails if the run is to stop: it is past its deadline, interrupted, or out of fuel.
///
/// It spends nothing. The VM asks after each host function, and one that waits or works for long
/// can ask meanwhile. With neither a deadline nor an interrupt it is two comparisons.
#[inline(always)]
pub fn check() -> Result<()> {
    with_meter(|meter| match meter.is_watched.get() || meter.is_due() {
        true => meter.look_out(),
        false => Ok(()),
    })
}

/// Passes on the result of host code, which may have taken any time, unless the run is to stop.
#[inline(always)]
pub(crate) fn check_after<T>(result: Result<T>) -> Result<T> {
    #[inline(never)]
    fn look_out<T>(result: Result<T>) -> Result<T> {
        match result {
            Err(error) if !error.is_catchable() => Err(error),
            result => with_meter(Meter::look_out).and(result),
        }
    }

    if with_meter(|meter| meter.is_watched.get()) { look_out(result) } else { result }
}

/// Fails if what has been [spent](spend) is more than there was.
#[inline(always)]
pub(crate) fn check_spent() -> Result<()> {
    with_meter(|meter| if meter.is_due() { meter.checkpoint() } else { Ok(()) })
}

/// Notes that code which cannot fail has stopped short, because the budget refused. The run then
/// fails even if it ends before the next check.
#[cold]
pub(crate) fn note_cut_short() {
    if let Some(account) = with_meter(Meter::account) {
        account.run.is_cut_short.set(true);
    }
}

/// How long the run may still take, if it has a deadline. A host function that blocks can use
/// this as its timeout.
pub fn time_left() -> Option<std::time::Duration> {
    let (deadline, _) = with_meter(Meter::account)?.run.deadline.get()?;
    Some(deadline.saturating_duration_since(crate::platform::Instant::now()))
}

/// The bytes that still fit in the run's memory limit. Garbage that is not yet collected counts.
pub fn memory_left() -> usize {
    with_meter(|meter| match meter.account() {
        Some(account) => account.run.memory.get().saturating_sub(account.used(meter)),
        None => account::IMPOSSIBLE_BYTES,
    })
}

/// Like [`work`] for code that cannot fail: an excess is noticed at the next check.
#[inline]
pub fn spend(steps: usize) {
    with_meter(|meter| meter.spend(steps));
}

/// Spends the fuel for one quick pass over `bytes` of text.
#[inline]
pub fn scan(bytes: usize) -> Result<()> {
    work(bytes as u64 / meter::BYTES_PER_STEP)
}

/// A pass over fewer bytes than this costs nothing by itself.
pub(crate) const FREE_SCAN: usize = 256;

/// Like [`scan`] for code that cannot fail. A short pass is part of the step that makes it.
#[inline(always)]
pub(crate) fn note_scan(bytes: usize) {
    #[cold]
    #[inline(never)]
    fn note(bytes: usize) {
        spend(bytes / meter::BYTES_PER_STEP as usize);
    }
    if bytes >= FREE_SCAN {
        note(bytes);
    }
}

/// The bytes that this thread's values hold now.
pub fn live_bytes() -> usize {
    with_meter(Meter::live)
}

pub(crate) fn collect_cycles() {
    with_meter(|meter| {
        let Some(account) = meter.account() else {
            Group::collect_all();
            return;
        };
        account.collect(meter);
        // The rest is others' garbage, which gives this run no room.
        let freed = Group::collect_all().freed;
        account.run.floor.set(account.run.floor.get().saturating_sub(freed));
        account.settle(meter);
    });
}
