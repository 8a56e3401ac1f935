//! Calling and rendering Python's objects.
//!
//! A template that Python hands over runs in the VM of its caller, and so shares the output, the
//! indentation and the globals without a step through Python.

use polylect::runtime::internal::proxy::Method;
use polylect::runtime::{self, Arguments, Context, Object, Result, Sink, Tracer, Value};
use polylect::ul4::internal::bindings as ul4;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::attributes::listed;
use super::{Proxy, optional};
use crate::bridge;
use crate::convert::{Kind, take_value, to_arguments, to_keywords, to_python, to_value, to_values};
use crate::errors::Outcome;
use crate::gate::Gate;
use crate::node::Node;
use crate::{machines, thread};

/// Passes pending output on to the run's stream, if it has one.
#[inline]
pub(super) fn flush(cx: &mut Context, gate: &Gate) -> Result<()> {
    if gate.is_streaming.get() { cx.flush() } else { Ok(()) }
}

/// Runs a call of Python's, and keeps what it writes in order with the script's own output.
#[inline]
pub fn call_python<R>(
    cx: &mut Context,
    gate: &Gate,
    call: impl for<'py> FnOnce(Python<'py>, &mut Context) -> Outcome<R>,
) -> Result<R> {
    flush(cx, gate)?;
    let result = gate.python(|py| call(py, cx));
    if gate.has_backlog.take() {
        cx.write(&thread::with(|thread| thread.backlog.take()))?;
    }
    result
}

impl Proxy {
    pub(super) fn call_object(&self, cx: &mut Context, arguments: Arguments) -> Result<Value> {
        if self.class.kind.is_template()
            && let Some(renderer) = self.find_renderer(cx)?
        {
            return cx.with_sink(Sink::Discard, |cx| cx.call_with(&renderer, arguments));
        }
        call_python(cx, &self.gate, |py, cx| {
            let object = self.object(py);
            match self.class.kind {
                Kind::Function => call_function(cx, object, object, arguments),
                Kind::Method => call_bound_method(cx, object, arguments),
                _ => {
                    let own = optional(object, intern!(py, "ul4_call"))?;
                    let callee = own.filter(|own| own.is_callable()).unwrap_or(object.clone());
                    call_function(cx, &callee, &callee, arguments)
                }
            }
        })
    }

    /// Calls a method of a plain object, and makes no proxy for the method.
    pub(super) fn call_listed_method(
        &self,
        cx: &mut Context,
        name: &str,
        arguments: &[Value],
    ) -> Result<Option<Method>> {
        if self.class.kind != Kind::Other {
            return Ok(None);
        }
        let gate = &self.gate;
        call_python(cx, gate, |py, cx| {
            let key = gate.names.get(py, name);
            if !self.lists(&key)? {
                return Ok(None);
            }
            // If it is missing, the dialect looks again, only to fail with its own error.
            let Some(found) = listed(self.object(py), &key)? else { return Ok(None) };
            Ok(Some(match gate.classes.of(&found)?.kind {
                Kind::Method => {
                    Method::Called(call_bound_method(cx, &found, Arguments::new(arguments, &[]))?)
                }
                _ => Method::Found(take_value(gate, found)?),
            }))
        })
    }

    pub(super) fn find_renderer(&self, cx: &mut Context) -> Result<Option<Value>> {
        match self.class.kind {
            Kind::Template | Kind::OriginalTemplate => {
                self.gate.python(|py| template_renderer(cx, &self.own_template(py)?)).map(Some)
            }
            Kind::BoundTemplate => {
                let (receiver, template) = self.gate.python(|py| {
                    let part = |name| to_value(&self.object(py).getattr(name)?);
                    Ok((part(intern!(py, "object"))?, part(intern!(py, "template"))?))
                })?;
                let renderer = runtime::stack::descend(|| ul4::renderer(cx, &template))?;
                Ok(Some(Value::object(runtime::Bound::new(renderer, receiver))))
            }
            _ => self.gate.python(|py| {
                let own = optional(self.object(py), intern!(py, "ul4_render"))?;
                own.filter(|own| own.is_callable()).map(|own| to_value(&own)).transpose()
            }),
        }
    }
}

fn call_bound_method(
    cx: &mut Context,
    method: &Bound<PyAny>,
    arguments: Arguments,
) -> Outcome<Value> {
    // A miss on a method makes an exception, but a miss on its function does not.
    let function = method.getattr(intern!(method.py(), "__func__"))?;
    call_function(cx, method, &function, arguments)
}

/// `marked` is what may have the mark of `withcontext`.
fn call_function(
    cx: &mut Context,
    callee: &Bound<PyAny>,
    marked: &Bound<PyAny>,
    arguments: Arguments,
) -> Outcome<Value> {
    let py = callee.py();
    if let Some(mark) = optional(marked, intern!(py, "ul4_context"))?
        && mark.is_truthy()?
    {
        let (positional, keywords) = to_arguments(py, arguments)?;
        return call_with_context(cx, callee, positional, keywords);
    }
    // The first three need no tuple.
    to_value(&match (arguments.positional, arguments.keywords) {
        ([], []) => callee.call0()?,
        ([only], []) => callee.call1((to_python(py, only)?,))?,
        ([first, second], []) => callee.call1((to_python(py, first)?, to_python(py, second)?))?,
        _ => {
            let (positional, keywords) = to_arguments(py, arguments)?;
            callee.call(positional, keywords.as_ref())?
        }
    })
}

/// Calls a function that is marked with `withcontext`.
#[cold]
fn call_with_context<'py>(
    cx: &mut Context,
    callee: &Bound<'py, PyAny>,
    positional: Bound<'py, PyTuple>,
    keywords: Option<Bound<'py, PyDict>>,
) -> Outcome<Value> {
    let py = callee.py();
    let variables = PyDict::new(py);
    for (name, value) in ul4::variables(cx).iter().flat_map(|all| all.iter()) {
        variables.set_item(name.as_str(), to_python(py, value)?)?;
    }
    let owner = crate::run::owner(py);
    let output = py.import("io")?.getattr("StringIO")?.call0()?;
    let indent = ul4::indentation(cx).clone();
    let context = bridge::call(py, "make_context", (variables, owner, &output, indent))?;

    let positional: Vec<_> = std::iter::once(context).chain(positional).collect();
    let result = callee.call(PyTuple::new(py, positional)?, keywords.as_ref());
    cx.write(output.call_method0("getvalue")?.extract()?)?;
    to_value(&result?)
}

fn template_renderer(cx: &mut Context, template: &Bound<PyAny>) -> Outcome<Value> {
    let function = machines::renderer(cx, Node::of(template)?.get().node())?;
    Ok(match optional(template, intern!(template.py(), "_binder"))? {
        Some(binder) => Value::object(Rebinding { binder: to_value(&binder)?, function }),
        None => function,
    })
}

/// Renders a template whose signature is Python's, with defaults that may be any objects.
struct Rebinding {
    /// Takes the arguments of a call, and gives those for `function`.
    binder: Value,
    function: Value,
}

impl Object for Rebinding {
    fn type_name(&self) -> &str {
        "function"
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        let (positional, keywords) = thread::python(|py| {
            let bound = to_python(py, &self.binder)?.call1(to_arguments(py, arguments)?)?;
            let (positional, keywords) = bound.extract()?;
            Ok((to_values(&positional)?, to_keywords(Some(&keywords))?))
        })?;

        cx.call_with(&self.function, Arguments::new(&positional, &keywords))
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.binder, &self.function]);
    }
}

/// The method `renders`, for the template that this function renders.
pub(super) struct Renders(pub Value);

impl Object for Renders {
    fn type_name(&self) -> &str {
        "function"
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        cx.capture(|cx| cx.call_with(&self.0, arguments).map(drop)).map(Value::from)
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.0);
    }
}
