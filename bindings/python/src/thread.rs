//! What each thread keeps.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use polylect::runtime::{Error, Result};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::bridge;
use crate::convert::Twins;
use crate::errors::Outcome;
use crate::gate::Gate;
use crate::handle::Slots;
use crate::machines::Spares;
use crate::run::Scope;

#[derive(Default)]
pub struct Thread {
    pub gate: Rc<Gate>,
    /// The innermost run under way.
    pub scope: RefCell<Option<Scope>>,
    /// What a script's function has written while Python called it in the middle of a run.
    pub backlog: RefCell<String>,
    pub spares: Spares,
    pub twins: Twins,
    pub slots: Slots,
    /// An exception from where the VM expects no failure. It is raised at the next chance.
    deferred: Cell<Option<Error>>,
}

thread_local! {
    static THREAD: Thread = Thread::default();
}

#[inline(always)]
pub fn with<R>(action: impl FnOnce(&Thread) -> R) -> R {
    THREAD.with(action)
}

/// Like [`with`], but does nothing while the thread ends.
pub fn if_alive<R>(action: impl FnOnce(&Thread) -> R) -> Option<R> {
    THREAD.try_with(action).ok()
}

/// [`Gate::python`], for a caller that has no gate at hand.
#[inline]
pub fn python<R>(action: impl for<'py> FnOnce(Python<'py>) -> Outcome<R>) -> Result<R> {
    with(|thread| thread.gate.python(action))
}

#[cold]
pub fn defer(error: Error) {
    with(|thread| {
        thread.gate.has_chores.set(true);
        thread.deferred.set(Some(error));
    });
}

/// Lets Python see to signals and to its other threads, which it does as it enters a function.
pub fn poll() -> Result<()> {
    let is_due = if_alive(|thread| {
        thread.raise_deferred()?;
        Ok(thread.scope.borrow().is_some() && thread.gate.is_on_own_stack())
    });
    match is_due {
        Some(Ok(true)) => Python::attach(|py| {
            // A script must not catch what a signal's handler raises.
            bridge::call(py, "pause", ()).map(drop).map_err(Error::fatal)
        }),
        Some(Err(error)) => Err(error),
        _ => Ok(()),
    }
}

pub fn interned<'py>(py: Python<'py>, name: &str) -> Bound<'py, PyString> {
    with(|thread| thread.gate.names.get(py, name))
}

impl Thread {
    #[inline]
    pub fn raise_deferred(&self) -> Result<()> {
        self.deferred.take().map_or(Ok(()), Err)
    }
}
