//! Python's objects as values.

use std::rc::Rc;

use polylect::runtime::{BigInt, Dict, Error, Fault, SafeText, Str, Value, budget, stack};
use polylect::stdlib::color::Color;
use polylect::stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect::ul4::internal::bindings as ul4;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyString, PyTuple};

use super::Kind;
use crate::direct::{self, exactly};
use crate::errors::{Failure, Outcome};
use crate::gate::Gate;
use crate::handle::Handle;
use crate::node::Node;
use crate::proxy::Proxy;
use crate::{bridge, thread};

#[inline]
pub fn to_value(object: &Bound<PyAny>) -> Outcome<Value> {
    if let Some(scalar) = to_scalar(object) {
        return Ok(scalar);
    }
    thread::with(|thread| other_to_value(&thread.gate, object.clone()))
}

/// [`to_value`], for a caller that has the gate at hand, and no more use for the object.
#[inline(always)]
pub fn take_value(gate: &Rc<Gate>, object: Bound<PyAny>) -> Outcome<Value> {
    to_scalar(&object).map_or_else(|| other_to_value(gate, object), Ok)
}

#[inline(always)]
fn to_scalar(object: &Bound<PyAny>) -> Option<Value> {
    if let Some(text) = exactly::<PyString>(object) {
        // A lone surrogate has no UTF-8. Its string can still be passed on, as a proxy.
        let text = direct::text(text)?;
        if text.len() >= 256 {
            budget::spend(text.len() / 32);
        }
        Some(text.into())
    } else if let Some(number) = exactly::<PyInt>(object) {
        direct::small_int(number).map(Value::from)
    } else if let Some(number) = exactly::<PyFloat>(object) {
        Some(number.value().into())
    } else if let Some(truth) = exactly::<PyBool>(object) {
        Some(truth.is_true().into())
    } else {
        object.is_none().then_some(Value::NONE)
    }
}

#[inline(never)]
fn other_to_value(gate: &Rc<Gate>, object: Bound<PyAny>) -> Outcome<Value> {
    let class = gate.classes.of(&object)?;
    if class.kind.is_converted()
        && let Some(copy) = copy(&object, class.kind)?
    {
        return Ok(copy);
    }
    Ok(Proxy::wrap(object, class, gate.clone()))
}

pub fn to_values(objects: &Bound<PyTuple>) -> Outcome<Vec<Value>> {
    if objects.is_empty() {
        return Ok(Vec::new());
    }
    objects.iter().map(|object| to_value(&object)).collect()
}

pub fn to_keywords(entries: Option<&Bound<PyDict>>) -> Outcome<Vec<(Str, Value)>> {
    let Some(entries) = entries else { return Ok(Vec::new()) };
    let mut keywords = Vec::with_capacity(entries.len());
    for (name, value) in entries {
        keywords.push((Str::new(name.extract()?), to_value(&value)?));
    }
    Ok(keywords)
}

pub fn to_dict(entries: &Bound<PyDict>) -> Outcome<Dict> {
    let dict = Dict::new();
    for (key, value) in entries {
        dict.insert(to_value(&key)?, to_value(&value)?)?;
    }
    Ok(dict)
}

/// The builtin value for an object, if it has one.
#[inline(never)]
fn copy(object: &Bound<PyAny>, kind: Kind) -> Outcome<Option<Value>> {
    let py = object.py();
    let field = |name| object.getattr(name)?.extract::<i64>();
    let date = || -> Outcome<Date> {
        let year = field(intern!(py, "year"))?;
        Ok(Date::new(year, field(intern!(py, "month"))?, field(intern!(py, "day"))?)?)
    };
    let part = |name: &str| -> Outcome<Value> {
        let part = object.getattr(name)?;
        Ok(stack::descend(|| to_value(&part).map_err(Failure::into_error))?)
    };
    Ok(Some(match kind {
        Kind::Int => integer(&object.call_method0(intern!(py, "__index__"))?)?,
        Kind::Float => object.extract::<f64>()?.into(),
        Kind::Str | Kind::Safe => match object.extract::<&str>() {
            Ok(text) if kind == Kind::Safe => SafeText::mark(text),
            Ok(text) => text.into(),
            Err(_) => return Ok(None),
        },
        Kind::Date => date()?.into(),
        Kind::DateTime if object.getattr(intern!(py, "tzinfo"))?.is_none() => {
            let hour = field(intern!(py, "hour"))?;
            let minute = field(intern!(py, "minute"))?;
            let second = field(intern!(py, "second"))?;
            let microsecond = field(intern!(py, "microsecond"))?;
            DateTime::new(date()?, hour, minute, second, microsecond)?.into()
        }
        Kind::TimeDelta => {
            let days = field(intern!(py, "days"))?;
            let seconds = field(intern!(py, "seconds"))?;
            TimeDelta::new(days, seconds, field(intern!(py, "microseconds"))?)?.into()
        }
        Kind::MonthDelta => MonthDelta::new(object.call_method0("months")?.extract()?).into(),
        Kind::Color => {
            let (red, green, blue, alpha) = object.extract()?;
            Color::new(red, green, blue, alpha).into()
        }
        Kind::Slice if object.getattr("step")?.is_none() => {
            ul4::slice(part("start")?, part("stop")?)
        }
        Kind::Undefined => {
            let (owners, key): (Bound<PyTuple>, Bound<PyAny>) =
                bridge::call(py, "undefined_parts", (object,))?.extract()?;
            let owners = stack::descend(|| to_values(&owners).map_err(Failure::into_error))?;
            ul4::undefined(owners.first(), to_value(&key)?)
        }
        Kind::Node => Node::of(object)?.get().node().to_value()?,
        Kind::Handle => {
            let handle = object.getattr(intern!(py, "_handle"))?;
            handle.cast::<Handle>().map_err(PyErr::from)?.get().value()?
        }
        _ => return Ok(None),
    }))
}

#[inline]
fn integer(object: &Bound<PyAny>) -> Outcome<Value> {
    object.extract::<i64>().map_or_else(|_| big_integer(object), |number| Ok(number.into()))
}

/// By way of hexadecimal digits, on which Python sets no limit.
#[cold]
fn big_integer(object: &Bound<PyAny>) -> Outcome<Value> {
    let digits = object.call_method1("__format__", ("x",))?;
    let number = BigInt::from_str_radix(digits.extract()?, 16);
    Ok(number.map_err(|error| Error::new(Fault::Value, error.to_string()))?.into())
}
