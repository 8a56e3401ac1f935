//! Python's functions and values as an engine's offers.
//!
//! An engine is shared between threads, and Python's collector cannot see into it. So it has only
//! weak references, to holders that the Python objects for engines and programs keep alive.

use polylect::runtime::interface::{Callable, Shape, Signature};
use polylect::runtime::{Result, Value};
use pyo3::exceptions::{PyReferenceError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::convert::{to_python, to_value};
use crate::proxy::call_python;
use crate::thread::{self, interned, python};

/// A shape from its notation, such as `list[int]`.
pub fn shape(notation: &str) -> PyResult<Shape> {
    notation.parse().map_err(PyValueError::new_err)
}

fn offered<'py>(py: Python<'py>, holder: &Py<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let holder = holder.bind(py).call0()?;
    if holder.is_none() {
        return Err(PyReferenceError::new_err("the engine that offered this no longer exists"));
    }
    holder.getattr(intern!(py, "value"))
}

/// Makes an offered value for one VM.
pub fn value(name: String, shape: Shape, holder: Py<PyAny>) -> impl Fn() -> Result<Value> {
    move || {
        let value = python(|py| to_value(&offered(py, &holder)?))?;
        shape.admit(&value, &format_args!("`{name}`"))
    }
}

/// A function whose arguments and result are checked. Its first `by_position` parameters can be
/// given by position.
pub fn function(
    name: &str,
    signature: Signature,
    by_position: usize,
    holder: Py<PyAny>,
) -> Callable {
    Callable::new(name, signature, move |cx, callable, arguments| {
        let name = callable.name();
        let Signature { params, result, .. } = &**callable.signature();
        let mut admitted = Vec::with_capacity(arguments.len());
        for (at, (argument, (param, shape))) in arguments.iter().zip(params).enumerate() {
            if !argument.is_unset() {
                let value = shape.admit(argument, &format_args!("`{param}` of `{name}`"))?;
                admitted.push((at, param, value));
            }
        }
        let gate = thread::with(|thread| thread.gate.clone());
        let returned = call_python(cx, &gate, |py, _| {
            let mut positional = Vec::with_capacity(admitted.len());
            let keywords = PyDict::new(py);
            for (at, param, value) in &admitted {
                // After one that was left out, the others go by name.
                if *at == positional.len() && *at < by_position {
                    positional.push(to_python(py, value)?);
                } else {
                    keywords.set_item(interned(py, param), to_python(py, value)?)?;
                }
            }
            to_value(&offered(py, &holder)?.call(PyTuple::new(py, positional)?, Some(&keywords))?)
        })?;
        result.admit(&returned, &format_args!("the result of `{name}`"))
    })
}
