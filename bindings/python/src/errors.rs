//! Exceptions on their way through a script, and scripts' errors on their way out.

use std::error::Error as _;

use polylect::runtime::{Diagnostic, Error, Fault};
use polylect::ul4::internal::bindings as ul4;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::bridge;
use crate::node::Node;

/// The most places that an exception of `ul4c` lists.
const MOST_LOCATIONS: usize = 100;

/// What code that works with both heaps fails with: a script's error, which an exception can become.
pub struct Failure(Error);

pub type Outcome<T> = Result<T, Failure>;

/// An exception travels through the script as the source of an error.
impl From<PyErr> for Failure {
    #[cold]
    fn from(exception: PyErr) -> Failure {
        // `KeyboardInterrupt` and its like are not a script's to catch.
        let is_catchable = Python::attach(|py| exception.is_instance_of::<PyException>(py));
        Failure(if is_catchable { Error::host(exception) } else { Error::fatal(exception) })
    }
}

impl From<Error> for Failure {
    #[inline]
    fn from(error: Error) -> Failure {
        Failure(error)
    }
}

impl Failure {
    #[inline]
    pub fn into_error(self) -> Error {
        self.0
    }
}

/// Which family of exceptions the caller expects.
#[derive(Clone, Copy)]
pub enum Api {
    /// Python's own, with `LocationError`s as their causes.
    Ul4c,
    /// `polylect.Error`.
    Engine,
}

/// A diagnostic as the bridge takes it: as JSON, drawn, and with the offsets of its place.
pub type Report = (String, String, Option<(usize, usize)>);

pub fn report(diagnostic: &Diagnostic) -> Report {
    let offsets = diagnostic.place().map(|place| {
        let count = |end| place.source.text().get(..end).map_or(0, |text| text.chars().count());
        (count(place.span.start()), count(place.span.end()))
    });
    (diagnostic.to_json(), diagnostic.draw(), offsets)
}

/// The exception for a run that has failed.
pub fn of_run(py: Python, error: &Error, api: Api) -> PyErr {
    let original = error.source().and_then(|source| source.downcast_ref::<PyErr>());
    if let (Some(exception), Fault::Fatal) = (original, error.fault()) {
        return exception.clone_ref(py);
    }
    let original = original.map(|exception| exception.clone_ref(py).into_value(py));
    let diagnostic = error.diagnostic();
    raise(match api {
        Api::Ul4c => {
            let nodes = ul4::Node::of_error(error, MOST_LOCATIONS).into_iter().map(Node::new);
            let nodes: Vec<Node> = nodes.collect();
            bridge::call(py, "template_error", (report(&diagnostic), original, nodes))
        }
        Api::Engine => {
            bridge::call(py, "engine_error", ([report(&diagnostic)], original, limit(&diagnostic)))
        }
    })
}

/// The exception for a template of `ul4c` that does not compile.
pub fn of_template(py: Python, diagnostic: &Diagnostic, name: Option<&str>) -> PyErr {
    let source = diagnostic.place().map(|place| place.source.text());
    raise(bridge::call(py, "compile_error", (report(diagnostic), source, name)))
}

/// The exception for what an engine has refused.
pub fn of_engine(py: Python, error: &polylect::Error) -> PyErr {
    if let Some(exception) = error.downcast_ref::<PyErr>() {
        return exception.clone_ref(py);
    }
    let reports: Vec<Report> = error.diagnostics().iter().map(report).collect();
    raise(bridge::call(py, "engine_error", (reports, py.None(), limit(error.diagnostic()))))
}

fn limit(diagnostic: &Diagnostic) -> Option<String> {
    diagnostic.limit().map(|limit| format!("{limit:?}").to_lowercase())
}

fn raise(made: PyResult<Bound<PyAny>>) -> PyErr {
    made.map_or_else(|failure| failure, PyErr::from_value)
}
