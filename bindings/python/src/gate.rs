//! The way from a run into Python.
//!
//! A page takes it for each attribute that it reads, and in a shared library even a thread-local
//! variable costs a call. So each proxy has its thread's gate at hand, and one flag there tells
//! whether anything is to be done on the way.

use std::cell::Cell;
use std::rc::Rc;

use polylect::runtime::{Error, Fault, Result};
use pyo3::prelude::*;

use crate::convert::Classes;
use crate::errors::{Failure, Outcome};
use crate::names::Names;
use crate::thread;

pub struct Gate {
    /// Whether there may be twins to synchronize, or a deferred error to raise.
    pub has_chores: Cell<bool>,
    /// Whether the innermost run writes to a stream, which Python code may write to as well.
    pub is_streaming: Cell<bool>,
    /// Whether the thread's backlog of output may have any text.
    pub has_backlog: Cell<bool>,
    /// Whether a run is under way, and so the thread is attached to Python.
    pub is_in_run: Cell<bool>,
    pub names: Names,
    pub classes: Classes,
    /// The lowest address and the size of the stack on which Python may run.
    stack: Cell<(usize, usize)>,
}

impl Default for Gate {
    fn default() -> Gate {
        Gate {
            has_chores: Cell::new(false),
            is_streaming: Cell::new(false),
            has_backlog: Cell::new(false),
            is_in_run: Cell::new(false),
            names: Names::default(),
            classes: Classes::default(),
            stack: Cell::new((0, usize::MAX)),
        }
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}

impl Gate {
    /// How many proxies the thread has, and calls of offered functions under way. Each owns it.
    pub fn proxies(self: &Rc<Gate>) -> usize {
        Rc::strong_count(self) - 1
    }

    /// Runs Python code for a script. Both sides see what the other has done to shared containers.
    #[inline(always)]
    #[expect(unsafe_code, reason = "attaching again would cost two thread-local look-ups")]
    pub fn python<R>(&self, action: impl for<'py> FnOnce(Python<'py>) -> Outcome<R>) -> Result<R> {
        // SAFETY: only a run comes here. Python has started it, and this crate never detaches.
        let py = unsafe { Python::assume_attached() };
        if self.has_chores.get() || !self.is_on_own_stack() {
            self.do_chores(py)?;
        }
        let result = action(py).map_err(Failure::into_error)?;
        if self.has_chores.get() {
            self.do_chores(py)?;
        }
        Ok(result)
    }

    /// The same for a caller that cannot fail. An exception ends the run soon after.
    #[inline]
    pub fn python_deferring<R>(
        &self,
        action: impl for<'py> FnOnce(Python<'py>) -> Outcome<R>,
    ) -> Option<R> {
        self.python(action).map_err(thread::defer).ok()
    }

    /// Drops a reference. PyO3 would first ask a thread-local variable whether it may.
    #[inline(always)]
    #[expect(unsafe_code, reason = "the gate knows that the thread is attached")]
    pub fn release(&self, object: Py<PyAny>) {
        if self.is_in_run.get() {
            // SAFETY: as in `python`.
            object.drop_ref(unsafe { Python::assume_attached() });
        }
    }

    #[cold]
    fn do_chores(&self, py: Python) -> Result<()> {
        if !self.is_on_own_stack() {
            return Err(Error::new(
                Fault::Recursion,
                "the calls are nested too deeply to enter Python",
            ));
        }
        thread::with(|thread| {
            thread.raise_deferred()?;
            self.has_chores.set(false);
            thread.twins.synchronize(py).map_err(Failure::into_error)
        })
    }

    /// The VM moves to a stack of its own when the thread's runs low. Since 3.14, Python checks
    /// its stack by address, and early releases abort on any other. So the outermost run notes
    /// where the thread's stack is.
    pub fn note_stack(&self, py: Python) {
        /// A caller may be this far above the frame that has noted the bounds.
        const SLACK: usize = 16 * 1024;
        static IS_CHECKED: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
        let (lowest, size) = self.stack.get();
        let is_known = lowest != 0 && stack_address().wrapping_sub(lowest) < size - SLACK / 2;
        if !is_known
            && *IS_CHECKED.get_or_init(|| py.version_info() >= (3, 14))
            && let Some(left) = stacker::remaining_stack()
        {
            self.stack.set((stack_address().saturating_sub(left), left + SLACK));
        }
    }

    #[inline(always)]
    pub fn is_on_own_stack(&self) -> bool {
        let (lowest, size) = self.stack.get();
        stack_address().wrapping_sub(lowest) <= size
    }
}
