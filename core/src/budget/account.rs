//! One VM's limits, and what it has used of them.
//!
//! A value does not know its VM. A run is charged with the change in the thread's live bytes while
//! it is under way, on top of what the VM's earlier runs left behind. `recount.rs` corrects that
//! for what the host has freed in between.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::meter::{BYTES_PER_STEP, Meter, SLICE};
use super::recount::Recount;
use super::{Interrupt, Limit, Limits};
use crate::error::{Error, Result};
use crate::platform::{self, Instant};
use crate::value::Group;

/// Even of the dearest steps, so many take under a millisecond. Compiled code leaves for each checkpoint.
const SLICE_WITH_DEADLINE: u64 = 2048;
/// No allocator grants this much, so it is refused even without a limit.
pub(super) const IMPOSSIBLE_BYTES: usize =
    if usize::BITS >= 64 { 1 << 38 } else { isize::MAX as usize };
pub(super) const MIN_GROWTH_BETWEEN_COLLECTIONS: usize = 4 << 20;
const MIN_GROWTH_BETWEEN_PEAKS: usize = 32 << 10;

pub(super) struct Account {
    pub max_fuel: Cell<u64>,
    pub max_memory: Cell<usize>,
    pub max_time: Cell<Option<Duration>>,
    pub interrupt: RefCell<Option<Interrupt>>,
    /// The containers that its runs have stored into.
    pub group: Group,
    /// The memory that earlier runs left behind, which counts against the next.
    pub held: Cell<usize>,
    /// The part of its memory that is in [`Charge`](super::Charge)s.
    pub charged: Cell<usize>,
    /// The memory in use at which to collect its cycles.
    next_collection: Cell<usize>,
    /// The fuel after which a task is to pause.
    pub pause_at: Cell<u64>,
    pub recount: Recount,
    pub run: Run,
}

/// The part of an account that begins afresh with each run.
#[derive(Default)]
pub(super) struct Run {
    /// The account's own limits, or what an outer run has left if that is less.
    pub fuel: Cell<u64>,
    pub memory: Cell<usize>,
    pub deadline: Cell<Option<(Instant, Duration)>>,
    pub spent: Cell<u64>,
    /// The thread's live bytes that are not this run's.
    pub floor: Cell<usize>,
    pub peak: Cell<usize>,
    /// Whether code that cannot fail has stopped short, so that the run must not succeed.
    pub is_cut_short: Cell<bool>,
    /// The latest keys of [`work_once`](super::work_once).
    pub paid_for: RefCell<Vec<String>>,
    /// The run in which a host function has started this one.
    pub outer: RefCell<Option<Rc<Account>>>,
    /// Its own deadline, and what it had spent, when it came under that one.
    pub before_outer: Cell<(Option<(Instant, Duration)>, u64)>,
}

impl Account {
    pub fn new(limits: &Limits) -> Account {
        let account = Account {
            max_fuel: Cell::default(),
            max_memory: Cell::default(),
            max_time: Cell::default(),
            interrupt: RefCell::default(),
            group: Group::new(),
            held: Cell::new(0),
            charged: Cell::new(0),
            next_collection: Cell::new(MIN_GROWTH_BETWEEN_COLLECTIONS),
            pause_at: Cell::new(u64::MAX),
            recount: Recount::new(),
            run: Run::default(),
        };
        account.set_limits(limits);
        account
    }

    pub fn set_limits(&self, limits: &Limits) {
        self.max_fuel.set(limits.fuel.unwrap_or(u64::MAX));
        self.max_memory.set(limits.memory.unwrap_or(usize::MAX).min(IMPOSSIBLE_BYTES));
        self.max_time.set(limits.time);
    }

    #[inline(always)]
    pub fn used(&self, meter: &Meter) -> usize {
        meter.live().saturating_sub(self.run.floor.get())
    }

    pub fn fuel_left(&self) -> u64 {
        self.run.fuel.get().saturating_sub(self.run.spent.get())
    }

    #[inline(always)]
    pub fn spend(&self, steps: u64) {
        self.run.spent.set(self.run.spent.get().saturating_add(steps));
    }

    /// Books the ticks that have been counted so far.
    #[inline(always)]
    pub fn settle(&self, meter: &Meter) {
        self.spend(meter.end_slice());
    }

    pub fn outer(&self) -> Option<Rc<Account>> {
        self.run.outer.borrow().clone()
    }

    /// The checkpoint: spends `steps` more, and fails unless `bytes` more would fit.
    pub fn check(&self, meter: &Meter, steps: u64, bytes: usize) -> Result<()> {
        self.settle(meter);
        self.check_memory(meter, bytes)?;
        // A host's destructor may have worked during a collection.
        self.settle(meter);
        self.spend(steps);
        let fuel = self.run.fuel.get();
        if self.run.spent.get() > fuel {
            let message = format!("the program ran out of fuel ({fuel} steps)");
            return Err(Error::spent(Limit::Fuel, message));
        }
        self.check_time(steps)?;
        self.begin_slice(meter);
        Ok(())
    }

    /// Fails if the run is interrupted, or cannot do `steps` more before its deadline.
    #[inline]
    pub fn check_time(&self, steps: u64) -> Result<()> {
        // A step is taken as one nanosecond here, so that only hopeless work is refused.
        if let Some((deadline, time)) = self.run.deadline.get() {
            if platform::require_clock().is_err() {
                return Err(Error::spent(Limit::Time, "a time limit needs a clock: there is none"));
            }
            if deadline.saturating_duration_since(Instant::now()) <= Duration::from_nanos(steps) {
                let message = format!("the program needs more than its time limit of {time:?}");
                return Err(Error::spent(Limit::Time, message));
            }
        }
        if self.is_interrupted() {
            return Err(Error::spent(Limit::Interrupt, "the program was interrupted"));
        }
        Ok(())
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.borrow().as_ref().is_some_and(Interrupt::is_tripped)
            || self.run.outer.borrow().as_ref().is_some_and(|outer| outer.is_interrupted())
    }

    fn check_memory(&self, meter: &Meter, bytes: usize) -> Result<()> {
        let run = &self.run;
        let limit = run.memory.get();
        let fits = || self.used(meter).saturating_add(bytes) <= limit;
        // Freeing what is another's earns no credit.
        run.floor.set(run.floor.get().min(meter.live()));
        run.peak.set(run.peak.get().max(self.used(meter)));
        if self.used(meter) > self.next_collection.get() {
            // The allocations since the last one have paid for it.
            self.collect(meter);
        } else if !fits() && bytes <= limit {
            // Near the limit this can happen at every step, so it costs fuel.
            self.spend(self.collect(meter) as u64 / BYTES_PER_STEP);
        }
        if !fits() && bytes <= limit && limit < self.max_memory.get() {
            // It is an outer run's room that is short.
            for outer in std::iter::successors(self.outer(), |account| account.outer()) {
                self.spend(outer.group.collect().reached as u64 / BYTES_PER_STEP);
            }
        }
        if fits() {
            return Ok(());
        }
        self.recount.distrust();
        Err(out_of_memory(limit))
    }

    /// Frees the account's cycles, and gives the bytes that it had to look at.
    pub fn collect(&self, meter: &Meter) -> usize {
        // A host's destructor may ask the budget, and so come back here.
        self.next_collection.set(self.used(meter).saturating_add(MIN_GROWTH_BETWEEN_COLLECTIONS));
        let collection = self.group.collect();
        self.plan_collection(self.used(meter), collection.kept());
        collection.reached
    }

    /// Plans the next collection for when the survivors have doubled, which keeps the cost linear.
    pub fn plan_collection(&self, used: usize, kept: usize) {
        let growth = used.max(kept).max(MIN_GROWTH_BETWEEN_COLLECTIONS);
        self.next_collection.set(used.saturating_add(growth));
    }

    /// Hands out the ticks until the next checkpoint. The last slice must have been settled.
    #[inline(always)]
    pub fn begin_slice(&self, meter: &Meter) {
        let run = &self.run;
        // The peak is noted at checkpoints, so one falls due when memory is well past it.
        let peak = run.peak.get().max(self.used(meter));
        let new_peak = peak.saturating_add(peak / 8 + MIN_GROWTH_BETWEEN_PEAKS);
        let room = self.next_collection.get().min(run.memory.get()).min(new_peak);
        let alarm = run.floor.get().saturating_add(room);
        let longest = match run.deadline.get() {
            _ if meter.live() > alarm => 0,
            Some(_) => SLICE_WITH_DEADLINE,
            None => SLICE,
        };
        meter.alarm.set(alarm);
        let end = run.fuel.get().min(self.pause_at.get());
        meter.begin_slice(end.saturating_sub(run.spent.get()).min(longest));
    }
}

pub(super) fn out_of_memory(limit: usize) -> Error {
    let message = match limit {
        IMPOSSIBLE_BYTES => "the program asks for more memory than a machine has".to_owned(),
        _ => format!("the program needs more than its memory limit of {limit} bytes"),
    };
    Error::spent(Limit::Memory, message)
}
