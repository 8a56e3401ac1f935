//! One entry from Python into a VM: where it runs, where its output goes, and how it ends.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use polylect::runtime::internal::embedder;
use polylect::runtime::{Context, Dict, Error, Result, Value, Vm};

use polylect::{bindings, ul4 as templates};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};

use crate::bridge;
use crate::convert::{to_dict, to_python, to_string};
use crate::errors::{self, Api, Failure};
use crate::thread::{self, Thread};

/// The VM of one run of an engine's program, or of one loaded script. It lasts as long as Python
/// has any of its functions.
pub struct Session {
    engine: polylect::Engine,
    machine: RefCell<Vm>,
}

impl Session {
    pub fn new(engine: &polylect::Engine) -> Rc<Session> {
        Rc::new(Session { engine: engine.clone(), machine: machine_of(engine).into() })
    }

    pub fn configure(&self, change: impl FnOnce(&mut Vm)) {
        change(&mut self.machine.borrow_mut());
    }

    pub fn usage(&self) -> polylect::Usage {
        self.machine.borrow().usage()
    }
}

fn machine_of(engine: &polylect::Engine) -> Vm {
    let mut machine = bindings::machine(engine);
    machine.set_warning_handler(|warning| {
        let warn =
            |py: Python| Ok(bridge::call(py, "warn", (errors::report(&warning),)).map(drop)?);
        thread::python(warn).unwrap_or_else(thread::defer);
    });
    machine
}

/// What a run's functions need if Python calls them later.
pub struct Scope {
    /// Templates of `ul4c` have none.
    pub session: Option<Rc<Session>>,
    /// With a session, the Python object that keeps its offers alive. Without, the globals or `None`.
    pub owner: Py<PyAny>,
}

/// The owner of the run under way.
pub fn owner(py: Python) -> Py<PyAny> {
    thread::with(|thread| thread.scope.borrow().as_ref().map(|scope| scope.owner.clone_ref(py)))
        .unwrap_or_else(|| py.None())
}

enum Output<'a, 'py> {
    /// It becomes the result.
    Text(Vec<u8>),
    /// The same for a template of `ul4c`. That has no limit on output, so it can stay in the VM.
    Page,
    Dropped,
    Stream(&'a Bound<'py, PyAny>),
    /// It joins the output of the run that Python is in the middle of.
    Backlog,
}

impl Write for Output<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Output::Text(text) => {
                text.try_reserve(bytes.len())?;
                text.extend_from_slice(bytes);
            }
            Output::Page | Output::Dropped => {}
            Output::Stream(stream) => {
                let py = stream.py();
                let text = to_text(py, bytes);
                if let Err(exception) = stream.call_method1(intern!(py, "write"), (text,)) {
                    thread::defer(Error::fatal(exception));
                    return Err(io::ErrorKind::Other.into());
                }
            }
            Output::Backlog => thread::with(|thread| {
                thread.gate.has_backlog.set(true);
                thread.backlog.borrow_mut().push_str(&String::from_utf8_lossy(bytes));
            }),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Bytes that are not UTF-8, which only Lily writes, become U+FFFD.
fn to_text<'py>(py: Python<'py>, bytes: &[u8]) -> Bound<'py, PyString> {
    PyString::from_bytes(py, bytes)
        .unwrap_or_else(|_| PyString::new(py, &String::from_utf8_lossy(bytes)))
}

/// Makes a run the thread's innermost, until it ends or panics.
struct Entered<'a> {
    thread: &'a Thread,
    outer: Option<Scope>,
    was_streaming: bool,
}

impl<'a> Entered<'a> {
    fn new(py: Python, thread: &'a Thread, scope: Scope, is_streaming: bool) -> Entered<'a> {
        let outer = thread.scope.replace(Some(scope));
        if outer.is_none() {
            thread.gate.is_in_run.set(true);
            thread.gate.note_stack(py);
            thread.slots.release_dropped();
        }
        Entered { thread, outer, was_streaming: thread.gate.is_streaming.replace(is_streaming) }
    }
}

impl Drop for Entered<'_> {
    fn drop(&mut self) {
        let is_outermost = self.outer.is_none();
        self.thread.gate.is_streaming.set(self.was_streaming);
        drop(self.thread.scope.replace(self.outer.take()));
        if is_outermost {
            self.thread.twins.clear();
            self.thread.backlog.borrow_mut().clear();
            self.thread.gate.is_in_run.set(false);
        }
    }
}

pub struct Run<'a, 'py> {
    pub session: Option<Rc<Session>>,
    pub owner: &'a Bound<'py, PyAny>,
    /// `True` to get the output in place of the result, `None` to drop it, or a stream.
    pub output: &'a Bound<'py, PyAny>,
}

impl Run<'_, '_> {
    /// Runs `action`, and gives its result or its output.
    pub fn start(self, action: impl FnOnce(&mut Context) -> Result<Value>) -> PyResult<Py<PyAny>> {
        let py = self.owner.py();
        let is_reentered = self.session.as_ref().is_some_and(|it| it.machine.try_borrow().is_err());
        let mut output = match self.output {
            text if text.is_exact_instance_of::<PyBool>() => match self.session {
                Some(_) => Output::Text(Vec::new()),
                None => Output::Page,
            },
            _ if is_reentered => Output::Backlog,
            nothing if nothing.is_none() => Output::Dropped,
            stream => Output::Stream(stream),
        };
        thread::with(|thread| {
            let scope = Scope { session: self.session.clone(), owner: self.owner.clone().unbind() };
            let _entered = Entered::new(py, thread, scope, matches!(output, Output::Stream(_)));
            let result = match &self.session {
                Some(session) => in_session(py, thread, session, &mut output, action),
                None => in_spare_machine(thread, self.owner, &mut output, action),
            }?;
            Ok(match output {
                Output::Text(text) => to_text(py, &text).into_any().unbind(),
                _ => result,
            })
        })
    }
}

/// Runs `action`, and converts what comes of it.
#[inline]
fn execute(
    py: Python,
    thread: &Thread,
    machine: &mut Vm,
    api: Api,
    output: &mut Output,
    action: impl FnOnce(&mut Context) -> Result<Value>,
) -> PyResult<Py<PyAny>> {
    let wants_result = !matches!(output, Output::Text(_));
    let is_page = matches!(output, Output::Page);
    let result = machine.run(output, |cx| {
        if is_page {
            let decode = |page: &str| to_string(py, page);
            let page = embedder::capture_in_place(cx, |cx| action(cx).map(drop), decode)?;
            return thread.gate.python(|_| Ok(page?.unbind()));
        }
        let value = action(cx)?;
        thread
            .gate
            .python(|py| Ok(if wants_result { to_python(py, &value)?.unbind() } else { py.None() }))
    });
    match (thread.raise_deferred(), result) {
        (Ok(()), Ok(result)) => Ok(result),
        // A deferred exception came first, and may have caused the other error.
        (Err(error), _) | (_, Err(error)) => {
            // What the script has changed until then stays changed. It has failed already.
            let _ = thread.twins.synchronize(py);
            let exception = errors::of_run(py, &error, api);
            let _ = thread.raise_deferred();
            Err(exception)
        }
    }
}

fn in_session(
    py: Python,
    thread: &Thread,
    session: &Session,
    output: &mut Output,
    action: impl FnOnce(&mut Context) -> Result<Value>,
) -> PyResult<Py<PyAny>> {
    let action = |cx: &mut Context| {
        bindings::install(cx, &session.engine)?;
        action(cx)
    };
    match session.machine.try_borrow_mut() {
        Ok(mut machine) => execute(py, thread, &mut machine, Api::Engine, output, action),
        // The script has called Python, which calls it back. The budget is still the outer run's.
        Err(_) => {
            execute(py, thread, &mut machine_of(&session.engine), Api::Engine, output, action)
        }
    }
}

fn in_spare_machine(
    thread: &Thread,
    globals: &Bound<PyAny>,
    output: &mut Output,
    action: impl FnOnce(&mut Context) -> Result<Value>,
) -> PyResult<Py<PyAny>> {
    let py = globals.py();
    let mut machine = thread.spares.take(py)?;
    let proxies_before = thread.gate.proxies();
    let result = execute(py, thread, &mut machine.vm, Api::Ul4c, output, |cx| {
        let globals = globals.cast::<PyDict>().ok();
        if let Some(globals) = globals {
            let values = to_dict(globals).map_err(Failure::into_error)?;
            templates::set_globals(cx, values);
        }
        let result = action(cx);
        if globals.is_some() {
            templates::set_globals(cx, Dict::new());
        }
        result
    });
    // Proxies that are left may be caught in cycles, which dropping the VM frees.
    // An error leaves the indentation of the `render` tags that it has cut short.
    if thread.gate.proxies() <= proxies_before && result.is_ok() {
        thread.spares.give_back(machine);
    }
    result
}
