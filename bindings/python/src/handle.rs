//! A script's value that Python holds: a function, a closure, an iterator.
//!
//! A value must stay on its thread, so it lives in a slot of that thread's, and the handle has only
//! the slot's number. A handle that is dropped elsewhere leaves the number for the thread to find.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use polylect::runtime::{Arguments, Context, Error, Fault, List, Result, Value, collect_cycles};
use polylect::ul4::internal::bindings as ul4;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::convert::{to_keywords, to_values};
use crate::node::{self, Call};
use crate::run::{self, Run, Session};
use crate::thread::{self, python};

type Slot = (Value, Option<Rc<Session>>);

#[derive(Default)]
pub struct Slots {
    values: RefCell<HashMap<u64, Slot>>,
    next_number: Cell<u64>,
    /// The numbers of handles that other threads have dropped. Its address names this thread.
    dropped: Arc<Mutex<Vec<u64>>>,
    /// Whether a slot has been emptied since cycles were last collected.
    has_released: Cell<bool>,
}

impl Slots {
    fn release(&self, number: u64) {
        // Dropped after the borrow, since that can run any code.
        let _slot = self.values.borrow_mut().remove(&number);
        self.has_released.set(true);
    }

    pub fn release_dropped(&self) {
        if self.values.borrow().is_empty() {
            return;
        }
        let numbers =
            std::mem::take(&mut *self.dropped.lock().unwrap_or_else(PoisonError::into_inner));
        numbers.into_iter().for_each(|number| self.release(number));
    }
}

/// Frees the cycles that only handles kept alive, and so the Python objects in them.
#[pyfunction]
pub fn collect() {
    thread::if_alive(|thread| {
        if thread.scope.try_borrow().is_ok_and(|scope| scope.is_none()) {
            thread.slots.release_dropped();
            if thread.slots.has_released.take() {
                collect_cycles();
            }
        }
    });
}

#[pyclass(frozen, module = "polylect._native")]
pub struct Handle {
    number: u64,
    home: Arc<Mutex<Vec<u64>>>,
    /// See [`run::Scope::owner`]. It is here, and not in the slot, for Python's collector to see.
    #[pyo3(get)]
    owner: Py<PyAny>,
    #[pyo3(get)]
    type_name: String,
    #[pyo3(get)]
    is_iterable: bool,
}

impl Handle {
    /// A handle for a value of the run under way.
    pub fn new(py: Python, value: &Value) -> Handle {
        thread::with(|thread| {
            let session = thread.scope.borrow().as_ref().and_then(|scope| scope.session.clone());
            let slots = &thread.slots;
            let number = slots.next_number.replace(slots.next_number.get() + 1);
            slots.values.borrow_mut().insert(number, (value.clone(), session));
            Handle {
                number,
                home: slots.dropped.clone(),
                owner: run::owner(py),
                type_name: value.type_name().to_owned(),
                is_iterable: value.as_object().is_some_and(|object| object.is_iterable()),
            }
        })
    }

    fn slot(&self) -> PyResult<Slot> {
        let slot = thread::with(|thread| {
            let is_home = Arc::ptr_eq(&self.home, &thread.slots.dropped);
            is_home.then(|| thread.slots.values.borrow().get(&self.number).cloned())?
        });
        slot.ok_or_else(|| {
            PyRuntimeError::new_err(format!(
                "this {} belongs to the thread whose script made it, and no other can use it",
                self.type_name
            ))
        })
    }

    pub fn value(&self) -> PyResult<Value> {
        Ok(self.slot()?.0)
    }

    fn run(
        &self,
        output: &Bound<PyAny>,
        action: impl FnOnce(&mut Context, &Value) -> Result<Value>,
    ) -> PyResult<Py<PyAny>> {
        let (value, session) = self.slot()?;
        let owner = self.owner.bind(output.py());
        Run { session, owner, output }.start(move |cx| action(cx, &value))
    }
}

#[pymethods]
impl Handle {
    fn call(
        &self,
        args: &Bound<PyTuple>,
        kwargs: &Bound<PyDict>,
        output: &Bound<PyAny>,
    ) -> PyResult<Py<PyAny>> {
        self.run(output, |cx, callee| {
            let (positional, keywords) =
                python(|_| Ok((to_values(args)?, to_keywords(Some(kwargs))?)))?;

            cx.call_with(callee, Arguments::new(&positional, &keywords))
        })
    }

    /// As [`node::Node::run`], for a closure.
    fn render<'py>(
        &self,
        args: &Bound<'py, PyTuple>,
        kwargs: &Bound<'py, PyDict>,
        output: &Bound<'py, PyAny>,
        globals: &Bound<'py, PyAny>,
        indent: &str,
    ) -> PyResult<Py<PyAny>> {
        let (template, session) = self.slot()?;
        let is_replaced = session.is_none() && !globals.is_none();
        let owner = if is_replaced { globals } else { self.owner.bind(output.py()) };
        Run { session, owner, output }.start(move |cx| {
            let renderer = ul4::renderer(cx, &template)?;
            Call { args, kwargs: Some(kwargs), indent }.run(cx, &renderer)
        })
    }

    /// The attribute in a tuple, which is empty if there is none.
    fn attribute(&self, py: Python, name: &str) -> PyResult<Py<PyAny>> {
        self.run(py.None().bind(py), |cx, owner| {
            Ok(List::tuple(Vec::from_iter(ul4::attribute(cx, owner, name)?)).into())
        })
    }

    /// The item of a walk at `position` and the next position, or `None` at the end.
    fn next(&self, mut position: usize, output: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.run(output, |cx, iterable| {
            let object = iterable.as_object();
            let object = object.ok_or_else(|| Error::new(Fault::Type, "this has no items"))?;
            let item = object.next(cx, &mut position)?;
            Ok(item.map(|item| List::tuple(vec![item, position.into()])).into())
        })
    }

    fn parameters(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.run(py.None().bind(py), node::parameters)
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.owner)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let is_released = thread::if_alive(|thread| {
            let is_home = Arc::ptr_eq(&self.home, &thread.slots.dropped);
            is_home.then(|| thread.slots.release(self.number))
        });
        if is_released.flatten().is_none() {
            self.home.lock().unwrap_or_else(PoisonError::into_inner).push(self.number);
        }
    }
}
