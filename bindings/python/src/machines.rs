//! The VMs of `ul4c`. A thread keeps them between renders, with their templates linked.

use std::cell::RefCell;

use foldhash::HashMap;
use polylect::runtime::{Context, Limits, Result, Value, Vm};
use polylect::ul4::internal::bindings as ul4;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::to_value;
use crate::errors::{self, Api};
use crate::{bridge, node, thread};

/// A VM keeps the templates that it has linked alive. So it is given up when Python has dropped
/// this many nodes since it was made.
const MOST_DROPPED_NODES: usize = 256;
/// One is needed for each render that starts inside another.
const MOST_SPARES: usize = 8;

pub struct Machine {
    pub vm: Vm,
    dropped_before: usize,
}

#[derive(Default)]
#[expect(clippy::vec_box, reason = "each render moves one out and back")]
pub struct Spares(RefCell<Vec<Box<Machine>>>);

impl Spares {
    #[inline]
    pub fn take(&self, py: Python) -> PyResult<Box<Machine>> {
        let spare = self.0.borrow_mut().pop();
        spare.map_or_else(|| Machine::new(py), Ok)
    }

    #[inline]
    pub fn give_back(&self, machine: Box<Machine>) {
        let dropped = node::dropped_count().wrapping_sub(machine.dropped_before);
        if dropped < MOST_DROPPED_NODES && self.0.borrow().len() < MOST_SPARES {
            self.0.borrow_mut().push(machine);
        }
    }
}

impl Machine {
    /// Like the original it has no limits, but for one that keeps it from aborting.
    #[cold]
    fn new(py: Python) -> PyResult<Box<Machine>> {
        let mut vm = Vm::new();
        vm.set_limits(Limits::NONE.with_memory(bridge::get(py, "MEMORY")?.extract()?));
        for (name, builtin) in bridge::get(py, "BUILTINS")?.cast::<PyDict>()? {
            let builtin = to_value(&builtin)
                .map_err(|failure| errors::of_run(py, &failure.into_error(), Api::Ul4c))?;
            vm.set_external(name.extract::<String>()?, builtin);
        }
        Ok(Box::new(Machine { vm, dropped_before: node::dropped_count() }))
    }
}

/// Drops this thread's spare VMs, and with them the state of their random numbers.
#[pyfunction]
pub fn forget_machines() {
    thread::with(|thread| drop(thread.spares.0.take()));
}

/// By the identity of the template, which the function keeps alive.
#[derive(Default)]
struct Renderers(HashMap<(usize, usize), Value>);

/// The function that renders a template in this VM.
#[inline]
pub fn renderer(cx: &mut Context, template: &ul4::Node) -> Result<Value> {
    if let Some(known) = cx.state::<Renderers>().0.get(&template.identity()) {
        return Ok(known.clone());
    }
    let renderer = ul4::renderer(cx, &template.to_value()?)?;
    cx.state::<Renderers>().0.insert(template.identity(), renderer.clone());
    Ok(renderer)
}
