//! A script's lists, dicts and sets in Python.
//!
//! Python needs a real `list`, so a container that crosses gets a twin. Both sides may go on to
//! change theirs, as in `row = {}; rows.append(row); row.x = 1`. So the two are compared with
//! snapshots whenever control passes from one side to the other, and a change is copied over. That
//! ends when one side lets go, which most do at once, or with the outermost run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use polylect::runtime::{Value, View, budget};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PySet};

use super::{to_python, to_value};
use crate::errors::Outcome;

/// By the identity of the script's container.
#[derive(Default)]
pub struct Twins(RefCell<HashMap<usize, Rc<Twin>>>);

struct Twin {
    container: Value,
    object: Py<PyAny>,
    /// The parts of both, in pairs, as they were when they last agreed.
    snapshot: RefCell<Vec<(Value, Py<PyAny>)>>,
    /// Copying runs Python code, which may come back here.
    is_copying: Cell<bool>,
}

/// Has the gate come back here.
fn remind() {
    crate::thread::with(|thread| thread.gate.has_chores.set(true));
}

impl Twins {
    /// The twin of a list, dict or set.
    pub fn of<'py>(&self, py: Python<'py>, container: &Value) -> Outcome<Bound<'py, PyAny>> {
        let identity = container.identity().unwrap_or_default();
        if let Some(known) = self.0.borrow().get(&identity) {
            return Ok(known.object.bind(py).clone());
        }
        let object = match container.view() {
            View::Dict(_) => PyDict::new(py).into_any(),
            View::Set(_) => PySet::empty(py)?.into_any(),
            _ => PyList::empty(py).into_any(),
        };
        let twin = Rc::new(Twin {
            container: container.clone(),
            object: object.clone().unbind(),
            snapshot: RefCell::default(),
            is_copying: Cell::new(false),
        });
        // It is known before it is filled, since it may contain itself.
        self.0.borrow_mut().insert(identity, twin.clone());
        remind();
        twin.copying(|| twin.copy_to_python(py)).inspect_err(|_| self.remove(identity))?;
        Ok(object)
    }

    pub fn synchronize(&self, py: Python) -> Outcome<()> {
        if self.0.borrow().is_empty() {
            return Ok(());
        }
        remind();
        let all: Vec<Rc<Twin>> = self.0.borrow().values().cloned().collect();
        for twin in all.into_iter().filter(|twin| !twin.is_copying.get()) {
            let synchronized = twin.copying(|| twin.synchronize(py));
            if synchronized.is_err() || !twin.is_shared(py) {
                self.remove(twin.container.identity().unwrap_or_default());
            }
            synchronized?;
        }
        // Or walking the table would go on costing as much as at its largest.
        let mut table = self.0.borrow_mut();
        let room = 2 * table.len() + 8;
        table.shrink_to(room);
        Ok(())
    }

    fn remove(&self, identity: usize) {
        // Dropped after the borrow, since that can run any code.
        let _twin = self.0.borrow_mut().remove(&identity);
    }

    /// Lets each side keep what it has.
    pub fn clear(&self) {
        if !self.0.borrow().is_empty() {
            drop(self.0.take());
        }
    }
}

impl Twin {
    #[expect(unsafe_code, reason = "PyO3 has no safe way to read a reference count")]
    fn is_shared(&self, _attached: Python) -> bool {
        // SAFETY: the object is alive, and the thread is attached.
        let references = unsafe { pyo3::ffi::Py_REFCNT(self.object.as_ptr()) };
        references > 1 && !self.container.is_unique()
    }

    fn copying(&self, copy: impl FnOnce() -> Outcome<()>) -> Outcome<()> {
        self.is_copying.set(true);
        let copied = copy();
        self.is_copying.set(false);
        copied
    }

    fn synchronize(&self, py: Python) -> Outcome<()> {
        let (script_has_changed, python_has_changed) = {
            let snapshot = self.snapshot.borrow();
            budget::spend(1 + snapshot.len() / 4);
            let values = self.values();
            let objects = self.objects(py);
            let same_values = values.len() == snapshot.len()
                && values.iter().zip(&*snapshot).all(|(now, (before, _))| now.is(before));
            let same_objects = objects.len() == snapshot.len()
                && objects.iter().zip(&*snapshot).all(|(now, (_, before))| now.is(before));
            (!same_values, !same_objects)
        };
        match (script_has_changed, python_has_changed) {
            (true, _) => self.copy_to_python(py),
            (_, true) => self.copy_to_script(py),
            _ => Ok(()),
        }
    }

    /// The parts of the script's container. Those of a dict are its keys and values in turn.
    fn values(&self) -> Vec<Value> {
        match self.container.view() {
            View::List(list) => list.iter().collect(),
            View::Dict(dict) => dict.iter().flat_map(<[Value; 2]>::from).collect(),
            View::Set(set) => set.keys().collect(),
            _ => Vec::new(),
        }
    }

    /// The parts of Python's. Those of a set are in the order of the snapshot, if that has them.
    fn objects<'py>(&self, py: Python<'py>) -> Vec<Bound<'py, PyAny>> {
        let object = self.object.bind(py);
        if let Ok(dict) = object.cast::<PyDict>() {
            dict.iter().flat_map(<[_; 2]>::from).collect()
        } else if let Ok(set) = object.cast::<PySet>() {
            let snapshot = self.snapshot.borrow();
            let before: Vec<_> = snapshot.iter().map(|(_, item)| item.bind(py).clone()).collect();
            let is_same = set.len() == before.len()
                && before.iter().all(|item| set.contains(item).unwrap_or(false));
            if is_same { before } else { set.iter().collect() }
        } else {
            object.cast::<PyList>().map_or(Vec::new(), |list| list.iter().collect())
        }
    }

    fn copy_to_python(&self, py: Python) -> Outcome<()> {
        let before = self.snapshot.take();
        let mut pairs = Vec::new();
        for (at, value) in self.values().into_iter().enumerate() {
            let object = match before.get(at) {
                Some((known, object)) if known.is(&value) => object.clone_ref(py),
                _ => to_python(py, &value)?.unbind(),
            };
            pairs.push((value, object));
        }
        let object = self.object.bind(py);
        let mut parts = pairs.iter().map(|(_, part)| part);
        if let Ok(dict) = object.cast::<PyDict>() {
            dict.clear();
            while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                dict.set_item(key, value)?;
            }
        } else if let Ok(set) = object.cast::<PySet>() {
            set.clear();
            parts.try_for_each(|item| set.add(item))?;
        } else if let Ok(list) = object.cast::<PyList>() {
            list.set_slice(0, list.len(), PyList::new(py, parts)?.as_any())?;
        }
        self.snapshot.replace(pairs);
        Ok(())
    }

    fn copy_to_script(&self, py: Python) -> Outcome<()> {
        let objects = self.objects(py);
        let before = self.snapshot.take();
        let mut pairs = Vec::new();
        for (at, object) in objects.into_iter().enumerate() {
            let value = match before.get(at) {
                Some((value, known)) if known.is(&object) => value.clone(),
                _ => to_value(&object)?,
            };
            pairs.push((value, object.unbind()));
        }
        let mut parts = pairs.iter().map(|(part, _)| part.clone());
        match self.container.view() {
            View::List(list) => list.clear().and_then(|()| list.extend(parts))?,
            View::Dict(dict) => {
                dict.clear()?;
                while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                    dict.insert(key, value)?;
                }
            }
            View::Set(set) => {
                set.clear()?;
                parts.try_for_each(|item| set.add(item).map(drop))?;
            }
            _ => {}
        }
        self.snapshot.replace(pairs);
        Ok(())
    }
}
