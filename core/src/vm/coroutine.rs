//! A suspended stack of frames: the one mechanism under generators and coroutines.

use std::cell::{Cell, RefCell};

use super::Context;
use super::execute::Suspended;
use super::registers::Stack;
use crate::{Arguments, Error, Fault, Handle, Object, Result, Tracer, Value, budget};

/// For making its registers and frames, and for freeing them.
const STEPS_TO_START: usize = 4;

/// A call that can [yield](crate::ir::Builder::yield_value) and be resumed. As an iterable, it
/// gives what it yields.
pub struct Coroutine {
    /// Empty while it runs, and when it is over.
    state: RefCell<Option<Box<State>>>,
    status: Cell<Status>,
}

/// It is large, and is moved out and back at each switch, so it is in a box.
struct State {
    stack: Stack,
    progress: Progress,
}

enum Progress {
    Unstarted { function: Value, arguments: Vec<Value> },
    Suspended(Suspended),
}

/// How far a [`Coroutine`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It has not started, or has yielded.
    Waiting,
    /// It is running, or waiting for another that it resumed.
    Running,
    /// It has returned.
    Done,
    /// It has ended with an error.
    Failed,
}

/// How a [`Coroutine`] gave control back.
#[derive(Clone, Debug)]
pub enum Resumed {
    /// It can be resumed again.
    Yielded(Value),
    /// It is done.
    Returned(Value),
}

impl Coroutine {
    /// A call of `function` that starts when it is first resumed.
    pub fn new(function: Value, arguments: &[Value]) -> Handle<Coroutine> {
        let progress = Progress::Unstarted { function, arguments: arguments.to_vec() };
        let state = Box::new(State { stack: Stack::default(), progress });
        Handle::new(Coroutine {
            state: RefCell::new(Some(state)),
            status: Cell::new(Status::Waiting),
        })
    }

    /// How far it has come.
    #[inline]
    pub fn status(&self) -> Status {
        self.status.get()
    }

    /// Runs it until it yields or returns. The waiting yield gives `value`; a start ignores it.
    /// Resuming one that is not waiting is a state error.
    pub fn resume(&self, cx: &mut Context, value: Value) -> Result<Resumed> {
        let Some(state) = self.state.try_borrow_mut().ok().and_then(|mut state| state.take())
        else {
            let why =
                if self.status() == Status::Running { "is already running" } else { "has ended" };
            return Err(Error::new(Fault::State, format!("the coroutine {why}")));
        };
        self.status.set(Status::Running);
        let _error_or_panic_is_failure = FailsIfRunning(&self.status);
        // The result stays in one place, since copying it at each return would be slow.
        let mut result = value;
        let has_yielded = cx.nested(|cx| self.run(cx, state, &mut result))?;
        self.status.set(if has_yielded { Status::Waiting } else { Status::Done });
        Ok(if has_yielded { Resumed::Yielded(result) } else { Resumed::Returned(result) })
    }

    /// Replaces `value`, which resumes it, by what it gives. Tells whether it has yielded that.
    #[inline(always)]
    fn run(&self, cx: &mut Context, mut state: Box<State>, value: &mut Value) -> Result<bool> {
        let State { stack, progress } = &mut *state;
        let suspended = match progress {
            Progress::Suspended(suspended) => {
                stack.values[suspended.awaits] = value.take();
                suspended
            }
            Progress::Unstarted { function, arguments } => {
                budget::spend(STEPS_TO_START);
                if let Some(result) = cx.prepare(stack, function, Arguments::new(arguments, &[]))? {
                    *value = result;
                    return Ok(false);
                }
                *progress = Progress::Suspended(Suspended::at_start(stack)?);
                let Progress::Suspended(suspended) = progress else {
                    unreachable!("it was just set")
                };
                suspended
            }
        };
        let has_yielded = cx.execute_until_yield(stack, suspended, value)?;
        if has_yielded {
            self.state.replace(Some(state));
        }
        Ok(has_yielded)
    }
}

struct FailsIfRunning<'a>(&'a Cell<Status>);

impl Drop for FailsIfRunning<'_> {
    fn drop(&mut self) {
        if self.0.get() == Status::Running {
            self.0.set(Status::Failed);
        }
    }
}

impl Object for Coroutine {
    fn type_name(&self) -> &str {
        "generator"
    }

    fn is_iterable(&self) -> bool {
        true
    }

    fn next(&self, cx: &mut Context, _position: &mut usize) -> Result<Option<Value>> {
        if matches!(self.status(), Status::Done | Status::Failed) {
            return Ok(None);
        }
        Ok(match self.resume(cx, Value::NONE)? {
            Resumed::Yielded(item) => Some(item),
            Resumed::Returned(_) => None,
        })
    }

    fn trace(&self, tracer: &mut Tracer) {
        let Ok(state) = self.state.try_borrow() else { return };
        match state.as_deref() {
            Some(State { progress: Progress::Unstarted { function, arguments }, .. }) => {
                tracer.visit_all(arguments.iter().chain([function]))
            }
            Some(State { stack, .. }) => tracer.visit_all(&stack.values),
            None => {}
        }
    }

    fn clear(&self) {
        if self.state.try_borrow_mut().ok().and_then(|mut state| state.take()).is_some() {
            self.status.set(Status::Done);
        }
    }
}
