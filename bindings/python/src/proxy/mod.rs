//! A Python object in a script. Nothing of it is copied, and each use of it asks Python.

mod attributes;
mod calls;
mod items;
#[cfg(not(Py_3_13))]
mod lookup;
mod operations;

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use polylect::runtime::internal::proxy;
use polylect::runtime::{Arguments, Context, Object, Result, Value, budget};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::bridge;
use crate::convert::{Class, Kind, to_python};
use crate::gate::Gate;
use attributes::Offer;
pub use calls::call_python;

pub struct Proxy {
    object: ManuallyDrop<Py<PyAny>>,
    class: Rc<Class>,
    gate: Rc<Gate>,
    offer: OnceCell<Offer>,
    walks: OnceCell<Box<items::Walks>>,
}

impl Proxy {
    #[inline]
    pub fn wrap(object: Bound<PyAny>, class: Rc<Class>, gate: Rc<Gate>) -> Value {
        proxy::to_value(Proxy {
            object: ManuallyDrop::new(object.unbind()),
            class,
            gate,
            offer: OnceCell::new(),
            walks: OnceCell::new(),
        })
    }

    #[inline]
    pub fn object<'py>(&self, py: Python<'py>) -> &Bound<'py, PyAny> {
        self.object.bind(py)
    }

    fn append_text(&self, out: &mut String, function: &str) -> Result<()> {
        self.gate.python(|py| {
            let text = bridge::call(py, function, (self.object(py),))?;
            let text: &str = text.extract()?;
            budget::reserve(text.len())?;
            out.push_str(text);
            Ok(())
        })
    }
}

/// The attribute, unless it is missing or `None`. A miss makes no exception.
#[inline(always)]
fn optional<'py>(
    object: &Bound<'py, PyAny>,
    name: &Bound<'py, PyString>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let found = cfg_select! {
        Py_3_13 => object.getattr_opt(name)?,
        _ => Some(lookup::or_none(object, name)?),
    };
    Ok(found.filter(|found| !found.is_none()))
}

impl Drop for Proxy {
    #[inline]
    #[expect(unsafe_code, reason = "the gate drops the object")]
    fn drop(&mut self) {
        let gate = &self.gate;
        if let Some(Offer::Names(offered) | Offer::Getter(offered)) = self.offer.take() {
            gate.release(offered);
        }
        // SAFETY: it is not used again.
        gate.release(unsafe { ManuallyDrop::take(&mut self.object) });
    }
}

impl Object for Proxy {
    fn type_name(&self) -> &str {
        &self.class.name
    }

    fn as_proxy(&self) -> Option<&dyn proxy::Proxy> {
        Some(self)
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        if self.class.kind != Kind::Other {
            return self.append_text(out, "to_str");
        }
        self.gate.python(|py| {
            let text = self.object(py).str()?;
            let text = text.to_str()?;
            budget::reserve(text.len())?;
            out.push_str(text);
            Ok(())
        })
    }

    fn write_repr(&self, out: &mut String) -> Result<()> {
        self.append_text(out, "to_repr")
    }

    fn is_true(&self) -> bool {
        self.gate.python_deferring(|py| Ok(self.object(py).is_truthy()?)).unwrap_or(false)
    }

    fn equals(&self, other: &Value) -> bool {
        self.gate
            .python_deferring(|py| {
                let (own, other) = (self.object(py), to_python(py, other)?);
                Ok(own.is(&other) || own.eq(other)?)
            })
            .unwrap_or(false)
    }

    fn key_hash(&self) -> Option<u64> {
        self.gate.python_deferring(|py| Ok(self.object(py).hash()? as u64))
    }

    fn compare(&self, other: &Value) -> Option<Ordering> {
        // Python sorts with `<` alone.
        self.gate.python_deferring(|py| {
            let (own, other) = (self.object(py), to_python(py, other)?);
            Ok(match own.lt(&other) {
                Ok(true) => Some(Ordering::Less),
                Ok(false) if other.lt(own)? => Some(Ordering::Greater),
                Ok(false) => Some(Ordering::Equal),
                Err(error) if error.is_instance_of::<PyTypeError>(py) => None,
                Err(error) => return Err(error.into()),
            })
        })?
    }

    fn length(&self) -> Option<usize> {
        self.class
            .is_sized
            .then(|| self.gate.python_deferring(|py| Ok(self.object(py).len()?)))?
    }

    fn attribute(&self, cx: &mut Context, this: &Value, name: &str) -> Result<Option<Value>> {
        self.read_attribute(cx, this, || name, |py| self.gate.names.get(py, name), None)
    }

    fn attribute_names(&self) -> Vec<String> {
        self.gate
            .python_deferring(|py| Ok(bridge::call(py, "names", (self.object(py),))?.extract()?))
            .unwrap_or_default()
    }

    fn set_attribute(&self, name: &str, value: Value) -> Result<()> {
        self.gate.python(|py| {
            bridge::call(py, "set_attribute", (self.object(py), name, to_python(py, &value)?))?;
            Ok(())
        })
    }

    fn to_data(&self) -> Result<Option<Value>> {
        self.gate.python(|py| self.shallow_copy(py))
    }

    fn item(&self, key: &Value) -> Result<Option<Value>> {
        self.gate.python(|py| self.get_item(py, key))
    }

    fn is_iterable(&self) -> bool {
        self.class.is_iterable
    }

    fn next(&self, cx: &mut Context, position: &mut usize) -> Result<Option<Value>> {
        self.next_item(cx, position)
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        self.call_object(cx, arguments)
    }

    fn call_with_output(&self, cx: &mut Context, arguments: Arguments) -> Result<Option<Value>> {
        let renderer = self.find_renderer(cx)?;
        renderer.map(|renderer| cx.call_with(&renderer, arguments)).transpose()
    }
}
