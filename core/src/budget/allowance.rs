//! Puts a VM's limits in force on the thread for the length of a run.
//!
//! A run inside another (a host function that uses a second VM) gets no more than the outer one
//! has left, and spends the outer one's fuel.

use std::rc::Rc;

use super::account::{Account, IMPOSSIBLE_BYTES};
use super::meter::{Meter, with_meter};
use super::{Interrupt, Limits, Usage};
use crate::error::Result;
use crate::platform::Instant;
use crate::value::Group;

/// A VM's hold on its account. Dropping it frees the VM's cycles.
pub(crate) struct Budget(pub(super) Rc<Account>);

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        Budget(Rc::new(Account::new(limits)))
    }

    pub fn set_limits(&mut self, limits: &Limits) {
        self.0.set_limits(limits);
    }

    pub fn copy_limits(&mut self, other: &Budget) {
        self.0.max_fuel.set(other.0.max_fuel.get());
        self.0.max_memory.set(other.0.max_memory.get());
        self.0.max_time.set(other.0.max_time.get());
        self.set_interrupt(other.0.interrupt.borrow().clone());
    }

    pub fn set_interrupt(&mut self, interrupt: Option<Interrupt>) {
        self.0.interrupt.replace(interrupt);
    }

    /// Begins a run, which lasts until the allowance is dropped.
    #[inline(always)]
    pub fn begin(&self) -> Allowance {
        let account = &*self.0;
        let run = &account.run;
        run.fuel.set(account.max_fuel.get());
        run.memory.set(account.max_memory.get());
        run.spent.set(0);
        run.peak.set(0);
        run.is_cut_short.set(false);
        run.paid_for.borrow_mut().clear();
        let from_now = |time| Some((Instant::now().checked_add(time)?, time));
        run.deadline.set(account.max_time.get().and_then(from_now));
        with_meter(|meter| {
            // Collections come first: they can panic, and no run must be left half begun.
            if !meter.is_in_run() {
                meter.collect_for_host_if_due();
                meter.note_what_host_freed();
            }
            account.recount_if_in_doubt(meter, meter.is_in_run());
            meter.enter(&self.0);
        });
        Allowance(())
    }

    /// What the last run used, but for output.
    pub fn usage(&self) -> Usage {
        self.0.usage()
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        self.0.group.dissolve();
    }
}

/// A run under way. Runs end in the reverse order of their beginnings.
pub(crate) struct Allowance(());

impl Allowance {
    /// Fails if the budget has made code that cannot fail give a wrong answer.
    #[inline(always)]
    pub fn verdict(&self, budget: &Budget) -> Result<()> {
        if budget.0.run.is_cut_short.get() { with_meter(Meter::checkpoint) } else { Ok(()) }
    }
}

impl Drop for Allowance {
    #[inline(always)]
    fn drop(&mut self) {
        with_meter(Meter::leave);
    }
}

impl Meter {
    #[inline(always)]
    pub(super) fn is_in_run(&self) -> bool {
        self.group.get() != Group::HOST
    }

    #[inline(always)]
    pub(super) fn note_what_host_freed(&self) {
        let freed = self.host.unfreed.replace(self.live()).wrapping_sub(self.live());
        self.host.freed.set(self.host.freed.get().wrapping_add(freed));
    }

    /// Makes `account` the one that is charged.
    #[inline(always)]
    pub(super) fn enter(&self, account: &Rc<Account>) {
        account.run.floor.set(self.live().saturating_sub(account.held.get()));
        if let Some(outer) = self.replace_account(Some(account.clone())) {
            self.nest(account, outer);
        }
        self.group.set(account.group);
        account.begin_slice(self);
        self.is_watched.set(account.is_watched());
        if self.is_watched.get() && account.check_time(0).is_err() {
            // The first step reports it.
            account.settle(self);
        }
    }

    #[cold]
    fn nest(&self, inner: &Account, outer: Rc<Account>) {
        outer.settle(self);
        let run = &inner.run;
        run.before_outer.set((run.deadline.get(), run.spent.get()));
        let left = run.spent.get().saturating_add(outer.fuel_left());
        run.fuel.set(run.fuel.get().min(left));
        if outer.run.memory.get() != IMPOSSIBLE_BYTES {
            let ceiling = outer.run.floor.get().saturating_add(outer.run.memory.get());
            run.memory.set(run.memory.get().min(ceiling.saturating_sub(run.floor.get())));
        }
        run.deadline.set(run.deadline.get().into_iter().chain(outer.run.deadline.get()).min());
        run.outer.replace(Some(outer));
    }

    /// Undoes [`Meter::enter`].
    #[inline(always)]
    pub(super) fn leave(&self) {
        let Some(account) = self.replace_account(None) else { return };
        account.settle(self);
        let held = account.used(self);
        account.held.set(held);
        account.run.peak.set(account.run.peak.get().max(held));
        self.alarm.set(0);
        match account.run.outer.take() {
            Some(outer) => self.return_to(outer, &account),
            None => {
                self.group.set(Group::HOST);
                self.is_watched.set(false);
                self.host.unfreed.set(self.live());
            }
        }
    }

    #[cold]
    fn return_to(&self, outer: Rc<Account>, inner: &Account) {
        // A task may go on later, under another run or none.
        let (deadline, spent_before) = inner.run.before_outer.get();
        inner.run.deadline.set(deadline);
        inner.run.fuel.set(inner.max_fuel.get());
        inner.run.memory.set(inner.max_memory.get());
        if outer.run.fuel.get() != u64::MAX {
            outer.spend(inner.run.spent.get() - spent_before);
        }
        self.group.set(outer.group);
        self.is_watched.set(outer.is_watched());
        self.replace_account(Some(outer));
    }
}

impl Account {
    pub(super) fn usage(&self) -> Usage {
        Usage { fuel: self.run.spent.get(), peak_memory: self.run.peak.get(), output: 0 }
    }

    #[inline(always)]
    fn is_watched(&self) -> bool {
        self.run.deadline.get().is_some()
            || self.interrupt.borrow().is_some()
            || self.run.outer.borrow().is_some()
    }
}

/// Runs `action` within `limits`, whether or not a run is under way or has anything left.
pub(crate) fn apart<R>(limits: &Limits, action: impl FnOnce() -> R) -> R {
    let budget = Budget::new(limits);
    let _allowance = budget.begin();
    let account = &budget.0;
    with_meter(|meter| {
        account.settle(meter);
        account.run.fuel.set(account.max_fuel.get());
        account.run.memory.set(account.max_memory.get());
        account.run.deadline.set(None);
        account.begin_slice(meter);
    });
    action()
}
