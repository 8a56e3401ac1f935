//! Which attributes a script sees: those that `ul4_getattr` gives or `ul4_attrs` lists, and those
//! that UL4 has for the object's type. This is all that keeps a template away from the interpreter.

use polylect::runtime::{Context, Result, Value};
use polylect::ul4::internal::bindings as ul4;
use pyo3::exceptions::PyAttributeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PySet, PyString};

use super::calls::Renders;
use super::{Proxy, optional};
use crate::bridge;
use crate::convert::{Kind, exactly, to_value};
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
    #[inline(never)]
    fn of(object: &Bound<PyAny>) -> PyResult<Offer> {
        if let Some(getter) = optional(object, intern!(object.py(), "ul4_getattr"))? {
            return Ok(Offer::Getter(getter.unbind()));
        }
        Ok(listed_names(object)?.map_or(Offer::Nothing, |names| Offer::Names(names.unbind())))
    }
}

impl Proxy {
    #[inline]
    pub(super) fn get_attribute(
        &self,
        cx: &mut Context,
        this: &Value,
        name: &str,
    ) -> Result<Option<Value>> {
        if matches!(self.class.kind, Kind::Template | Kind::OriginalTemplate | Kind::BoundTemplate)
        {
            return self.template_attribute(cx, this, name);
        }
        self.gate().python(|py| match self.offered(py, name)? {
            Some(found) => Ok(Some(to_value(&found)?)),
            None => Ok(None),
        })
    }

    #[inline(always)]
    fn offered<'py>(&self, py: Python<'py>, name: &str) -> Outcome<Option<Bound<'py, PyAny>>> {
        let object = self.object(py);
        let key = self.gate().names.get(py, name);
        if self.class.kind == Kind::Dict
            && !DICT_METHODS.contains(&name)
            && let Some(dict) = exactly::<PyDict>(object)
        {
            return Ok(dict.get_item(key)?);
        }
        let offer = match self.offer.get() {
            Some(offer) => offer,
            None => {
                let offer = Offer::of(object)?;
                self.offer.get_or_init(|| offer)
            }
        };
        match offer {
            Offer::Names(names) if contains(names.bind(py), &key)? => {
                unless_missing(py, object.getattr(key))
            }
            // A getter that merely calls `getattr` must not lead to classes and globals.
            Offer::Getter(_) if name.starts_with("__") && !is_listed(object, &key)? => Ok(None),
            Offer::Getter(getter) => unless_missing(py, getter.bind(py).call1((key,))),
            _ => self.unlisted(object, key),
        }
    }

    #[cold]
    fn unlisted<'py>(
        &self,
        object: &Bound<'py, PyAny>,
        name: Bound<'py, PyString>,
    ) -> Outcome<Option<Bound<'py, PyAny>>> {
        let py = object.py();
        // The object may have got other names since the proxy asked.
        if is_listed(object, &name)? {
            return unless_missing(py, object.getattr(name));
        }
        if self.class.kind == Kind::Other {
            return Ok(None);
        }
        Ok(bridge::answer(bridge::call(py, "builtin_attribute", (object, name))?))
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
            return self.gate().python(|py| to_value(&self.object(py).getattr(name)?)).map(Some);
        }
        let template = self
            .gate()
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

#[inline]
fn listed_names<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    optional(object, intern!(object.py(), "ul4_attrs"))
}

#[inline(always)]
fn contains<'py>(names: &Bound<'py, PyAny>, name: &Bound<'py, PyString>) -> PyResult<bool> {
    match exactly::<PySet>(names) {
        Some(set) => set.contains(name),
        None => names.contains(name),
    }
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
