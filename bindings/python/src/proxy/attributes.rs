//! Which attributes a script sees: those that `ul4_getattr` gives or `ul4_attrs` lists, and those
//! that UL4 has for the object's type. This is all that keeps a template away from the interpreter.

use polylect::runtime::{Context, Filter, Result, Value};
use polylect::ul4::internal::bindings as ul4;
use pyo3::exceptions::PyAttributeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use super::calls::Renders;
use super::{Proxy, optional};
use crate::bridge;
use crate::convert::{Kind, take_value, to_value};
use crate::direct::{self, exactly};
use crate::errors::Outcome;
use crate::node::Node;

/// They hide a dict's keys.
const DICT_METHODS: [&str; 7] = ["keys", "values", "items", "get", "update", "pop", "clear"];

/// The attributes of a template that Python code can assign.
const TEMPLATE_SETTINGS: [&str; 5] = ["name", "namespace", "fullname", "signature", "whitespace"];

/// How an object offers attributes. That may be the instance's own choice, so each proxy asks.
pub(super) enum Offer {
    /// Its `ul4_getattr`, which wins.
    Getter(Py<PyAny>),
    /// Its `ul4_attrs`.
    Names(Py<PyAny>),
    Nothing,
}

impl Offer {
    #[inline(always)]
    fn of(object: &Bound<PyAny>) -> PyResult<Offer> {
        if let Some(getter) = optional(object, intern!(object.py(), "ul4_getattr"))? {
            return Ok(Offer::Getter(getter.unbind()));
        }
        Ok(listed_names(object)?.map_or(Offer::Nothing, |names| Offer::Names(names.unbind())))
    }
}

impl Proxy {
    /// Reads an attribute, or prints it as [`Proxy::constant_attribute`] may. `key` gives the name
    /// as a Python string, and a page rarely needs `name` besides.
    ///
    /// [`Proxy::constant_attribute`]: polylect::runtime::internal::proxy::Proxy::constant_attribute
    #[inline(always)]
    pub(super) fn read_attribute<'a>(
        &self,
        cx: &mut Context,
        this: &Value,
        name: impl FnOnce() -> &'a str,
        key: impl for<'py> FnOnce(Python<'py>) -> Bound<'py, PyString>,
        print: Option<Filter>,
    ) -> Result<Option<Value>> {
        if self.class.kind.is_template() {
            return self.template_attribute(cx, this, name());
        }
        self.gate.python(|py| {
            let key = key(py);
            // A plain dict lists nothing, so it is not asked.
            let found = if self.class.kind != Kind::Dict && self.lists(&key)? {
                listed(self.object(py), &key)?
            } else {
                self.offered_otherwise(&key, name())?
            };
            let Some(found) = found else { return Ok(None) };
            if let Some(filter) = print
                && let Some(text) = exactly(&found).and_then(direct::text)
            {
                cx.write_filtered(text, filter)?;
                return Ok(Some(Value::UNSET));
            }
            take_value(&self.gate, found).map(Some)
        })
    }

    /// Whether its `ul4_attrs` has the name, and it has no `ul4_getattr`.
    #[inline(always)]
    pub(super) fn lists(&self, name: &Bound<PyString>) -> Outcome<bool> {
        match self.offer(name.py())? {
            Offer::Names(names) => contains(names.bind(name.py()), name),
            _ => Ok(false),
        }
    }

    #[inline(always)]
    fn offer(&self, py: Python) -> Outcome<&Offer> {
        self.offer.get().map_or_else(|| self.ask_for_offer(py), Ok)
    }

    #[inline(never)]
    fn ask_for_offer(&self, py: Python) -> Outcome<&Offer> {
        let offer = Offer::of(self.object(py))?;
        // Python code may have come here meanwhile.
        let _ = self.offer.set(offer);
        Ok(self.offer.get().unwrap_or(&Offer::Nothing))
    }

    #[inline(never)]
    fn offered_otherwise<'py>(
        &self,
        key: &Bound<'py, PyString>,
        name: &str,
    ) -> Outcome<Option<Bound<'py, PyAny>>> {
        let py = key.py();
        let object = self.object(py);
        if let Some(dict) = exactly::<PyDict>(object)
            && !DICT_METHODS.contains(&name)
        {
            return Ok(dict.get_item(key)?);
        }
        match self.offer(py)? {
            // A getter that merely calls `getattr` must not lead to classes and globals.
            Offer::Getter(_) if name.starts_with("__") && !is_listed(object, key)? => Ok(None),
            Offer::Getter(getter) => unless_missing(py, getter.bind(py).call1((key,))),
            // It is asked again, since it may have got other names.
            _ if is_listed(object, key)? => listed(object, key),
            _ if self.class.kind == Kind::Other => Ok(None),
            _ => Ok(bridge::answer(bridge::call(py, "builtin_attribute", (object, key))?)),
        }
    }

    #[inline(never)]
    fn template_attribute(
        &self,
        cx: &mut Context,
        this: &Value,
        name: &str,
    ) -> Result<Option<Value>> {
        if name == "renders" {
            return Ok(self.find_renderer(cx)?.map(|renderer| Value::object(Renders(renderer))));
        }
        if self.class.kind == Kind::BoundTemplate {
            return Ok(None);
        }
        if name == "template" {
            return Ok(Some(this.clone()));
        }
        if TEMPLATE_SETTINGS.contains(&name) {
            return self.gate.python(|py| to_value(&self.object(py).getattr(name)?)).map(Some);
        }
        let template = self
            .gate
            .python(|py| Ok(Node::of(&self.own_template(py)?)?.get().node().to_value()?))?;
        ul4::attribute(cx, &template, name)
    }

    /// The template itself, or ours in place of one of ll-xist's.
    pub(super) fn own_template<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.class.kind {
            Kind::OriginalTemplate => bridge::call(py, "adopt", (self.object(py),)),
            _ => Ok(self.object(py).clone()),
        }
    }
}

/// An attribute that `ul4_attrs` lists.
#[inline(always)]
pub(super) fn listed<'py>(
    object: &Bound<'py, PyAny>,
    name: &Bound<'py, PyString>,
) -> Outcome<Option<Bound<'py, PyAny>>> {
    #[cold]
    fn after_error<T>(py: Python) -> Outcome<Option<T>> {
        unless_missing(py, Err(PyErr::fetch(py)))
    }

    direct::get_attribute(object, name)
        .map_or_else(|| after_error(object.py()), |found| Ok(Some(found)))
}

#[inline]
fn listed_names<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    optional(object, intern!(object.py(), "ul4_attrs"))
}

#[inline(always)]
fn contains<'py>(names: &Bound<'py, PyAny>, name: &Bound<'py, PyString>) -> Outcome<bool> {
    Ok(direct::surely_contains(names, name) || names.contains(name)?)
}

fn is_listed<'py>(object: &Bound<'py, PyAny>, name: &Bound<'py, PyString>) -> PyResult<bool> {
    listed_names(object)?.map_or(Ok(false), |names| names.contains(name))
}

#[inline(always)]
fn unless_missing<T>(py: Python, found: PyResult<T>) -> Outcome<Option<T>> {
    match found {
        Ok(found) => Ok(Some(found)),
        Err(error) if error.is_instance_of::<PyAttributeError>(py) => Ok(None),
        Err(error) => Err(error.into()),
    }
}
