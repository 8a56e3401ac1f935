//! Values as Python's objects.

use polylect::runtime::{Arguments, SafeText, Value, View, budget, stack};
use polylect::stdlib::color::Color;
use polylect::stdlib::date::{Date, DateTime, MonthDelta, TimeDelta, Zoned};
use polylect::stdlib::decimal::Decimal;
use polylect::stdlib::python::Range;
use polylect::ul4::internal::bindings as ul4;
use polylect::ul4::{self as templates};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString, PyTuple};

use crate::errors::{Failure, Outcome};
use crate::handle::Handle;
use crate::node::Node;
use crate::proxy::Proxy;
use crate::{bridge, thread};

pub fn to_python<'py>(py: Python<'py>, value: &Value) -> Outcome<Bound<'py, PyAny>> {
    Ok(match value.view() {
        View::Str(text) => {
            budget::scan(text.len())?;
            PyString::new(py, text).into_any()
        }
        View::Int(number) => number.into_bound_py_any(py)?,
        View::Byte(number) => number.into_bound_py_any(py)?,
        View::Float(number) => number.into_bound_py_any(py)?,
        View::Bool(truth) => truth.into_bound_py_any(py)?,
        View::None | View::Unset | View::Atom(_) => py.None().into_bound(py),
        View::BigInt(number) => py.get_type::<PyInt>().call1((format!("{number:x}"), 16))?,
        View::Tuple(items) => nested(|| to_tuple(py, &items.to_vec()?))?.into_any(),
        View::List(_) | View::Dict(_) | View::Set(_) => {
            nested(|| thread::with(|thread| thread.twins.of(py, value)))?
        }
        View::Record(record) => nested(|| to_python(py, &record.to_data()?))?,
        _ => match value.downcast::<Proxy>() {
            Some(proxy) => proxy.object(py).clone(),
            None => nested(|| of_object(py, value))?,
        },
    })
}

pub fn to_tuple<'py>(py: Python<'py>, values: &[Value]) -> Outcome<Bound<'py, PyTuple>> {
    Ok(match values {
        [] => PyTuple::empty(py),
        [only] => PyTuple::new(py, [to_python(py, only)?])?,
        _ => {
            let objects = values.iter().map(|value| to_python(py, value));
            PyTuple::new(py, objects.collect::<Outcome<Vec<_>>>()?)?
        }
    })
}

/// `args` and `kwargs` for a call.
pub fn to_arguments<'py>(
    py: Python<'py>,
    arguments: Arguments,
) -> Outcome<(Bound<'py, PyTuple>, Option<Bound<'py, PyDict>>)> {
    let positional = to_tuple(py, arguments.positional)?;
    if arguments.keywords.is_empty() {
        return Ok((positional, None));
    }
    let keywords = PyDict::new(py);
    for (name, value) in arguments.keywords {
        keywords.set_item(thread::interned(py, name), to_python(py, value)?)?;
    }
    Ok((positional, Some(keywords)))
}

/// One level of data that may be nested to any depth.
fn nested<R>(level: impl FnOnce() -> Outcome<R>) -> Outcome<R> {
    Ok(stack::descend(|| level().map_err(Failure::into_error))?)
}

fn of_object<'py>(py: Python<'py>, value: &Value) -> Outcome<Bound<'py, PyAny>> {
    let made = if let Some(markup) = SafeText::of(value) {
        bridge::call(py, "Safe", (markup.as_str(),))
    } else if let Some(date) = value.downcast::<Date>() {
        bridge::call(py, "date", (date.year(), date.month(), date.day()))
    } else if let Some(time) = value.downcast::<DateTime>() {
        datetime(py, *time)
    } else if let Some(zoned) = value.downcast::<Zoned>() {
        bridge::call(py, "zoned", (datetime(py, zoned.time())?, zoned.offset()))
    } else if let Some(span) = value.downcast::<TimeDelta>() {
        bridge::call(py, "timedelta", (span.days(), span.seconds(), span.microseconds()))
    } else if let Some(span) = value.downcast::<MonthDelta>() {
        bridge::call(py, "make_monthdelta", (span.months(),))
    } else if let Some(color) = value.downcast::<Color>() {
        bridge::call(py, "make_color", <(u8, u8, u8, u8)>::from(color.channels()))
    } else if value.downcast::<Decimal>().is_some() {
        bridge::call(py, "Decimal", (templates::repr(value)?,))
    } else if let Some(parts) = value.downcast().and_then(Range::as_ints) {
        bridge::call(py, "make_range", parts)
    } else if let Some([start, stop]) = ul4::slice_bounds(value) {
        bridge::call(py, "make_slice", (to_python(py, start)?, to_python(py, stop)?))
    } else if let Some((owner, key)) = ul4::undefined_parts(value) {
        match owner {
            Some(owner) => {
                bridge::call(py, "UndefinedKey", (to_python(py, owner)?, to_python(py, key)?))
            }
            None => bridge::call(py, "UndefinedVariable", (to_python(py, key)?,)),
        }
    } else {
        let node = ul4::Node::of_value(value).map_err(polylect::runtime::Error::from)?;
        match node.map(Node::new) {
            Some(node) if ul4::is_closure(value) => {
                bridge::call(py, "TemplateClosure", (Handle::new(py, value), node))
            }
            Some(node) => bridge::call(py, "wrap_node", (node,)),
            None => bridge::call(py, "wrap_handle", (Handle::new(py, value),)),
        }
    };
    Ok(made?)
}

fn datetime(py: Python, time: DateTime) -> PyResult<Bound<PyAny>> {
    let date = time.date();
    let fields = (
        date.year(),
        date.month(),
        date.day(),
        time.hour(),
        time.minute(),
        time.second(),
        time.microsecond(),
    );
    bridge::call(py, "datetime", fields)
}
