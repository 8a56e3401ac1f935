//! The thread's counters.
//!
//! Hot code only counts `ticks` down and `live` up. Everything else (fuel, the deadline, the
//! interrupt, the memory limit, cycle collection) is looked at in a checkpoint, when a slice of
//! ticks runs out, and belongs to the running VM's [`Account`]. Memory that passes the `alarm`
//! mark ends the slice early.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::account::{Account, IMPOSSIBLE_BYTES, MIN_GROWTH_BETWEEN_COLLECTIONS, out_of_memory};
use crate::error::Result;
use crate::value::Group;

pub(super) const BYTES_PER_STEP: u64 = 32;
pub(super) const SLICE: u64 = 16_384;

pub(crate) struct Meter {
    ticks: Cell<i64>,
    /// The bytes of all the thread's values.
    live: Cell<usize>,
    pub(super) alarm: Cell<usize>,
    /// What `ticks` was when it was last settled.
    slice: Cell<i64>,
    /// Whether the run has a deadline or an interrupt, which can end it at any moment.
    pub(super) is_watched: Cell<bool>,
    /// The collector's group for the containers that are stored into now.
    pub(super) group: Cell<Group>,
    /// The running VM's. It has no destructor, so that values can be dropped while the thread ends.
    account: Cell<ManuallyDrop<Option<Rc<Account>>>>,
    pub(super) host: Host,
}

/// What happens on the thread between runs.
pub(super) struct Host {
    /// The live bytes when the last run ended, and all that the host has allocated since.
    pub unfreed: Cell<usize>,
    /// All that the host had freed when the last run began. It wraps.
    pub freed: Cell<usize>,
    /// The live bytes at which to collect the cycles that belong to no VM.
    pub next_collection: Cell<usize>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            ticks: Cell::new(0),
            live: Cell::new(0),
            alarm: Cell::new(0),
            slice: Cell::new(0),
            is_watched: Cell::new(false),
            group: Cell::new(Group::HOST),
            account: Cell::new(ManuallyDrop::new(None)),
            host: Host {
                unfreed: Cell::new(0),
                freed: Cell::new(0),
                next_collection: Cell::new(MIN_GROWTH_BETWEEN_COLLECTIONS),
            },
        }
    };
}

#[inline(always)]
pub(crate) fn with_meter<R>(action: impl FnOnce(&Meter) -> R) -> R {
    METER.with(action)
}

/// Records memory that was taken. It cannot fail; an excess is an error at the next tick.
#[inline(always)]
pub(crate) fn charge(bytes: usize) {
    with_meter(|meter| {
        let live = meter.live.get().wrapping_add(bytes);
        meter.live.set(live);
        if live > meter.alarm.get() {
            meter.sound_alarm(bytes);
        }
    });
}

#[inline(always)]
pub(crate) fn credit(bytes: usize) {
    with_meter(|meter| meter.live.set(meter.live.get().wrapping_sub(bytes)));
}

/// For compiled code, which counts by itself.
#[cfg(jit)]
impl Meter {
    pub const TICKS: usize = std::mem::offset_of!(Meter, ticks);
    pub const LIVE: usize = std::mem::offset_of!(Meter, live);
    pub const ALARM: usize = std::mem::offset_of!(Meter, alarm);

    /// The ticks that are left of the slice.
    #[inline(always)]
    pub fn ticks(&self) -> i64 {
        self.ticks.get()
    }

    /// Takes back a [`Meter::tick`].
    #[inline(always)]
    pub fn refund_tick(&self) {
        self.ticks.set(self.ticks.get() + 1);
    }

    /// How many ticks the slice began with.
    pub fn slice(&self) -> u64 {
        self.slice.get() as u64
    }

    /// Makes the next tick reach a checkpoint, and spends nothing.
    pub fn cut_slice_short(&self) {
        let left = self.ticks.get().max(0);
        self.slice.set(self.slice.get() - left);
        self.ticks.set(self.ticks.get() - left);
    }
}

impl Meter {
    #[inline(always)]
    pub fn live(&self) -> usize {
        self.live.get()
    }

    #[inline(always)]
    pub fn group(&self) -> Group {
        self.group.get()
    }

    /// Spends one step, and tells whether a [`Meter::checkpoint`] is due.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let left = self.ticks.get().wrapping_sub(1);
        self.ticks.set(left);
        left < 0
    }

    /// Whether a [`Meter::checkpoint`] is due.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.ticks.get() < 0
    }

    #[inline(always)]
    pub fn spend(&self, steps: usize) {
        self.ticks.set(self.ticks.get().wrapping_sub(steps.min(u32::MAX as usize) as i64));
    }

    #[inline(always)]
    pub fn work(&self, steps: u64) -> Result<()> {
        let left = self.ticks.get();
        if left > 0 && steps <= left as u64 {
            self.ticks.set(left - steps as i64);
            return Ok(());
        }
        self.check(steps, 0)
    }

    #[inline(always)]
    pub fn reserve(&self, bytes: usize, steps: u64) -> Result<()> {
        if self.live.get().saturating_add(bytes) <= self.alarm.get() {
            return self.work(steps);
        }
        self.check(steps, bytes)
    }

    #[cold]
    pub fn checkpoint(&self) -> Result<()> {
        self.check(0, 0)
    }

    /// Looks at the deadline and the interrupt alone, unless more is due.
    #[inline(never)]
    pub(super) fn look_out(&self) -> Result<()> {
        match self.account() {
            Some(account) if !self.is_due() => account.check_time(0),
            _ => self.checkpoint(),
        }
    }

    #[cold]
    #[inline(never)]
    fn check(&self, steps: u64, bytes: usize) -> Result<()> {
        match self.account() {
            Some(account) => {
                crate::internal::embedder::poll().and_then(|()| account.check(self, steps, bytes))
            }
            None if bytes > IMPOSSIBLE_BYTES => Err(out_of_memory(IMPOSSIBLE_BYTES)),
            None => {
                self.begin_slice(SLICE);
                self.collect_for_host_if_due();
                Ok(())
            }
        }
    }

    /// Between runs the alarm is 0, so all that the host allocates comes through here.
    #[cold]
    #[inline(never)]
    fn sound_alarm(&self, bytes: usize) {
        match self.account() {
            Some(account) => account.settle(self),
            None => self.host.unfreed.set(self.host.unfreed.get().wrapping_add(bytes)),
        }
    }

    #[inline(always)]
    pub(super) fn collect_for_host_if_due(&self) {
        if self.live() > self.host.next_collection.get() {
            self.collect_for_host();
        }
    }

    /// Plans the next collection for when the survivors have doubled, which keeps the cost linear.
    #[cold]
    fn collect_for_host(&self) {
        let plan = || {
            let growth = self.live().max(MIN_GROWTH_BETWEEN_COLLECTIONS);
            self.host.next_collection.set(self.live().saturating_add(growth));
        };
        // Beforehand too, since a host's destructor may ask the budget, or panic.
        plan();
        Group::HOST.collect();
        plan();
    }

    #[inline(always)]
    pub(super) fn account(&self) -> Option<Rc<Account>> {
        let current = self.replace_account(None);
        self.account.set(ManuallyDrop::new(current.clone()));
        current
    }

    #[inline(always)]
    pub(super) fn replace_account(&self, account: Option<Rc<Account>>) -> Option<Rc<Account>> {
        ManuallyDrop::into_inner(self.account.replace(ManuallyDrop::new(account)))
    }

    /// Gives the steps that were spent in the slice. The next tick reaches a checkpoint.
    #[inline(always)]
    pub(super) fn end_slice(&self) -> u64 {
        self.slice.replace(0).wrapping_sub(self.ticks.replace(0)) as u64
    }

    #[inline(always)]
    pub(super) fn begin_slice(&self, steps: u64) {
        self.slice.set(steps as i64);
        self.ticks.set(steps as i64);
    }
}
