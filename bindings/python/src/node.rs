//! The compiled side of `ul4c.Template`, and of the nodes of its tree.

use std::sync::atomic::{AtomicUsize, Ordering};

use polylect::runtime::{Context, List, Result, Source, Value};
use polylect::ul4::internal::bindings as ul4;
use polylect::ul4::{self as templates, Options, Template, Whitespace};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyTuple};

use crate::convert::{to_keywords, to_values};
use crate::run::Run;
use crate::thread::python;
use crate::{errors, machines};

static DROPPED: AtomicUsize = AtomicUsize::new(0);

/// How many nodes Python has dropped so far.
pub fn dropped_count() -> usize {
    DROPPED.load(Ordering::Relaxed)
}

#[pyclass(frozen, module = "polylect._native")]
pub struct Node(ul4::Node);

impl Drop for Node {
    fn drop(&mut self) {
        DROPPED.fetch_add(1, Ordering::Relaxed);
    }
}

impl Node {
    pub fn new(node: ul4::Node) -> Node {
        Node(node)
    }

    /// The node behind an instance of `ul4c.AST`.
    pub fn of<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, Node>> {
        Ok(object.getattr(intern!(object.py(), "_node"))?.cast_into()?)
    }

    pub fn node(&self) -> &ul4::Node {
        &self.0
    }

    #[inline]
    fn start<'py>(
        &self,
        call: Call,
        output: &Bound<'py, PyAny>,
        globals: &Bound<'py, PyAny>,
    ) -> PyResult<Py<PyAny>> {
        Run { session: None, owner: globals, output }.start(|cx| {
            let renderer = machines::renderer(cx, &self.0)?;
            call.run(cx, &renderer)
        })
    }

    fn inspect(
        &self,
        py: Python,
        action: impl FnOnce(&mut Context, &Value) -> Result<Value>,
    ) -> PyResult<Py<PyAny>> {
        let none = py.None().into_bound(py);
        Run { session: None, owner: &none, output: &none }
            .start(|cx| action(cx, &self.0.to_value()?))
    }
}

#[pymethods]
impl Node {
    #[staticmethod]
    fn compile(
        py: Python,
        source: String,
        name: Option<&str>,
        namespace: Option<String>,
        whitespace: &str,
        signature: Option<&str>,
    ) -> PyResult<Node> {
        let mode = whitespace.parse::<Whitespace>();
        let mode = mode.map_err(|error| PyValueError::new_err(error.message.clone()))?;
        let mut options = ul4::with_namespace(Options::new().whitespace(mode), namespace);
        if let Some(name) = name {
            options = options.name(name);
        }
        if let Some(signature) = signature {
            options = options.signature(signature);
        }
        let source = Source::new(name.unwrap_or("template"), source);
        match Template::compile(&source, &options) {
            Ok(template) => Ok(Node(ul4::Node::of_template(template))),
            Err(diagnostics) => Err(errors::of_template(py, &diagnostics[0], name)),
        }
    }

    /// The node in a dump that holds nothing else.
    #[staticmethod]
    fn load(py: Python, dump: String) -> PyResult<Node> {
        let value = templates::load(&Source::new("template", dump));
        match value.and_then(|value| ul4::Node::of_value(&value)) {
            Ok(Some(node)) => Ok(Node(node)),
            Ok(None) => Err(PyValueError::new_err("the dump holds no template")),
            Err(diagnostic) => Err(errors::of_template(py, &diagnostic, None)),
        }
    }

    fn dump(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.inspect(py, |cx, node| templates::dump(cx, node).map(Value::from))
    }

    /// Runs the template. [`Run::output`] explains `output`.
    fn run<'py>(
        &self,
        args: &Bound<'py, PyTuple>,
        kwargs: &Bound<'py, PyDict>,
        output: &Bound<'py, PyAny>,
        globals: &Bound<'py, PyAny>,
        indent: &str,
    ) -> PyResult<Py<PyAny>> {
        self.start(Call { args, kwargs: Some(kwargs), indent }, output, globals)
    }

    /// The attribute in a tuple, which is empty if there is none.
    fn attribute(&self, py: Python, name: &str) -> PyResult<Py<PyAny>> {
        self.inspect(py, |cx, node| {
            Ok(List::tuple(Vec::from_iter(ul4::attribute(cx, node, name)?)).into())
        })
    }

    fn attribute_names(&self) -> Vec<String> {
        self.0.to_value().map_or(Vec::new(), |node| ul4::attribute_names(&node))
    }

    /// The name, the namespace and the whitespace mode of a template, and whether it has a signature.
    fn header(&self) -> Option<(Option<&str>, Option<&str>, &'static str, bool)> {
        self.0.header()
    }

    fn parameters(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.inspect(py, parameters)
    }

    fn text(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.inspect(py, |cx, node| templates::to_str(cx, node).map(Value::from))
    }

    #[getter]
    fn class_name(&self) -> &'static str {
        self.0.class_name()
    }

    #[getter]
    fn identity(&self) -> (usize, usize) {
        self.0.identity()
    }
}

/// The base of `ul4c.Template`, for the one method where a frame of Python's would be felt.
#[pyclass(frozen, subclass, module = "polylect._native")]
pub struct TemplateBase;

#[pymethods]
impl TemplateBase {
    #[new]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> TemplateBase {
        TemplateBase
    }

    /// The template's output.
    #[pyo3(signature = (*args, **kwargs))]
    fn renders<'py>(
        this: &Bound<'py, Self>,
        args: &Bound<'py, PyTuple>,
        kwargs: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Py<PyAny>> {
        let py = this.py();
        let as_text = PyBool::new(py, true);
        match this.getattr(intern!(py, "_direct"))?.cast_exact::<Node>() {
            Ok(node) => {
                node.get().start(Call { args, kwargs, indent: "" }, &as_text, py.None().bind(py))
            }
            Err(_) => Ok(this.call_method1(intern!(py, "_run"), (args, kwargs, as_text))?.unbind()),
        }
    }
}

/// The arguments with which Python runs a template.
pub struct Call<'a, 'py> {
    pub args: &'a Bound<'py, PyTuple>,
    pub kwargs: Option<&'a Bound<'py, PyDict>>,
    /// That of the `render` tags of an outer run.
    pub indent: &'a str,
}

impl Call<'_, '_> {
    #[inline]
    pub fn run(self, cx: &mut Context, renderer: &Value) -> Result<Value> {
        let (positional, variables) =
            python(|_| Ok((to_values(self.args)?, to_keywords(self.kwargs)?)))?;
        ul4::run(cx, renderer, &positional, variables.into(), self.indent)
    }
}

/// A tuple for each parameter of a template: its name, its kind, and its default if it has one.
pub fn parameters(cx: &mut Context, template: &Value) -> Result<Value> {
    let Some(all) = ul4::parameters(template) else { return Ok(Value::NONE) };
    let mut defaults = ul4::defaults(cx, template)?.into_iter();
    let describe = |(name, kind): (&str, &str)| {
        let default = kind.ends_with('=').then(|| defaults.next()).flatten();
        Value::from(List::tuple([name.into(), kind.into()].into_iter().chain(default).collect()))
    };
    Ok(List::tuple(all.into_iter().map(describe).collect()).into())
}

/// The name, base, `type` attribute and description of each class of node.
#[pyfunction]
pub fn classes() -> Vec<[&'static str; 4]> {
    ul4::classes().collect()
}
