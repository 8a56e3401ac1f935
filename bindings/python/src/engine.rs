//! The compiled side of `polylect.Engine`, and of what it compiles.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use polylect::runtime::interface::Signature;
use polylect::runtime::{Diagnostic, Fault, Value};
use polylect::{Capabilities, Capability, Compiler, FileLoader, Limits, Source, bindings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::to_dict;
use crate::errors::{self, Report};
use crate::offers;
use crate::run::{Run, Session};
use crate::thread::python;

/// `polylect.Limits`.
#[derive(FromPyObject)]
struct GivenLimits {
    fuel: Option<u64>,
    memory: Option<usize>,
    output: Option<usize>,
    depth: Option<usize>,
    seconds: Option<f64>,
}

/// How to compile, as the package's `Choices` has it.
#[derive(FromPyObject)]
struct Choices {
    dialect: Option<String>,
    edition: Option<String>,
    settings: BTreeMap<String, String>,
    variables: BTreeMap<String, String>,
}

/// It never changes: each `with_` method gives another, as a program keeps the one it was made by.
#[pyclass(frozen, module = "polylect._native")]
pub struct Engine(polylect::Engine);

#[pymethods]
impl Engine {
    #[new]
    fn new(
        py: Python,
        allow: Vec<String>,
        modules: Option<Vec<String>>,
        imports: Option<PathBuf>,
    ) -> PyResult<Engine> {
        let mut engine = polylect::Engine::new();
        let mut capabilities = Capabilities::NONE;
        for name in allow {
            capabilities = capabilities.with(capability(&name)?);
        }
        engine.set_capabilities(capabilities);
        if let Some(modules) = modules {
            engine.set_modules(modules).map_err(|error| errors::of_engine(py, &error))?;
        }
        if let Some(folder) = imports {
            engine.set_loader(FileLoader::within(folder)?);
        }
        Ok(Engine(engine))
    }

    fn with_limits(&self, given: GivenLimits) -> PyResult<Engine> {
        let mut limits = Limits::NONE;
        limits.fuel = given.fuel;
        limits.memory = given.memory;
        limits.output = given.output;
        limits.depth = given.depth;
        let time = given.seconds.map(Duration::try_from_secs_f64).transpose();
        limits.time = time.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let mut engine = self.0.clone();
        engine.set_limits(limits);
        Ok(Engine(engine))
    }

    fn with_function(
        &self,
        name: &str,
        signature: &str,
        required: usize,
        by_position: usize,

        holder: Py<PyAny>,
    ) -> PyResult<Engine> {
        let mut signature: Signature = signature.parse().map_err(PyValueError::new_err)?;
        signature.required = required;
        let mut engine = self.0.clone();
        engine.add_callable(offers::function(name, signature, by_position, holder));
        Ok(Engine(engine))
    }

    fn with_value(&self, name: &str, shape: &str, holder: Py<PyAny>) -> PyResult<Engine> {
        let shape = offers::shape(shape)?;
        let make = offers::value(name.to_owned(), shape.clone(), holder);
        let mut engine = self.0.clone();
        bindings::add_value(&mut engine, name, shape, make);
        Ok(Engine(engine))
    }

    fn with_library(&self, name: &str, library: &Library) -> Engine {
        let mut engine = self.0.clone();
        engine.add_library(name, &library.library);
        Engine(engine)
    }

    fn program(
        &self,
        py: Python,
        name: String,
        text: String,
        choices: Choices,
        is_expression: bool,
    ) -> PyResult<Program> {
        let compiler = self.compiler(choices)?;
        let source = Source::new(name, text);
        let program =
            if is_expression { compiler.expression(&source) } else { compiler.program(&source) };
        let program = program.map_err(|error| errors::of_engine(py, &error))?;
        Ok(Program { program, engine: self.0.clone() })
    }

    fn library(
        &self,
        py: Python,
        name: String,
        text: String,
        choices: Choices,
    ) -> PyResult<Library> {
        let library = self.compiler(choices)?.library(&Source::new(name, text));
        let library = library.map_err(|error| errors::of_engine(py, &error))?;
        Ok(Library { library, engine: self.0.clone() })
    }

    fn templates(&self, py: Python, origin: Origin, choices: Choices) -> PyResult<Templates> {
        let compiler = self.compiler(choices)?;
        let templates = match origin {
            Origin::Folder(folder) => compiler.templates(folder),
            Origin::Sources(sources) => compiler.templates_from(sources),
        };
        let templates = templates.map_err(|error| errors::of_engine(py, &error))?;
        Ok(Templates { templates, engine: self.0.clone() })
    }
}

impl Engine {
    fn compiler(&self, choices: Choices) -> PyResult<Compiler> {
        let mut compiler = self.0.compiler();
        if let Some(dialect) = choices.dialect {
            compiler = compiler.dialect(&dialect);
        }
        if let Some(edition) = choices.edition {
            compiler = compiler.edition(&edition);
        }
        for (name, value) in choices.settings {
            compiler = compiler.setting(&name, &value);
        }
        for (name, shape) in choices.variables {
            compiler = compiler.variable(&name, offers::shape(&shape)?);
        }
        Ok(compiler)
    }
}

fn capability(name: &str) -> PyResult<Capability> {
    Ok(match name {
        "clock" => Capability::Clock,
        "environment" => Capability::Environment,
        "files" => Capability::Files,
        "processes" => Capability::Processes,
        _ => {
            let known = "'clock', 'environment', 'files' and 'processes'";
            return Err(PyValueError::new_err(format!("cannot allow '{name}': there are {known}")));
        }
    })
}

fn reports(warnings: &[Diagnostic]) -> Vec<Report> {
    warnings.iter().map(errors::report).collect()
}

#[pyclass(frozen, module = "polylect._native")]
pub struct Program {
    program: polylect::Program,
    engine: polylect::Engine,
}

#[pymethods]
impl Program {
    /// Gives the result or the output, as [`Run::output`] says, and the fuel, memory and output used.
    fn run<'py>(
        &self,
        owner: &Bound<'py, PyAny>,
        variables: &Bound<'py, PyDict>,
        output: &Bound<'py, PyAny>,
        input: Option<String>,
        arguments: Vec<String>,
    ) -> PyResult<(Py<PyAny>, (u64, usize, usize))> {
        let session = Session::new(&self.engine);
        session.configure(|machine| {
            machine.set_arguments(arguments);
            if let Some(input) = input {
                machine.set_input(std::io::Cursor::new(input));
            }
        });
        let result =
            Run { session: Some(session.clone()), owner, output }.start(
                |cx| match bindings::run(cx, &self.program, python(|_| to_dict(variables))?) {
                    Err(error) if error.fault() == Fault::Exit(0) => Ok(Value::NONE),
                    result => result,
                },
            )?;
        let usage = session.usage();
        Ok((result, (usage.fuel, usage.peak_memory, usage.output)))
    }

    fn warnings(&self) -> Vec<Report> {
        reports(self.program.warnings())
    }
}

#[pyclass(frozen, module = "polylect._native")]
pub struct Library {
    library: polylect::Library,
    engine: polylect::Engine,
}

#[pymethods]
impl Library {
    /// Runs the top level, and gives a dict of what the library offers.
    fn load<'py>(
        &self,
        owner: &Bound<'py, PyAny>,
        output: &Bound<'py, PyAny>,
    ) -> PyResult<Py<PyAny>> {
        Run { session: Some(Session::new(&self.engine)), owner, output }
            .start(|cx| bindings::load(cx, &self.library).map(Value::from))
    }

    fn functions(&self) -> Vec<(&str, String)> {
        let exports = self.library.functions().iter();
        exports.map(|export| (export.name.as_str(), export.signature.to_string())).collect()
    }

    fn warnings(&self) -> Vec<Report> {
        reports(self.library.warnings())
    }
}

#[derive(FromPyObject)]
enum Origin {
    Folder(PathBuf),
    Sources(BTreeMap<String, String>),
}

#[pyclass(frozen, module = "polylect._native")]
pub struct Templates {
    templates: polylect::Templates,
    engine: polylect::Engine,
}

#[pymethods]
impl Templates {
    fn get(&self, py: Python, name: &str) -> PyResult<Program> {
        let program = self.templates.get(name).map_err(|error| errors::of_engine(py, &error))?;
        Ok(Program { program, engine: self.engine.clone() })
    }

    fn names(&self) -> Vec<String> {
        self.templates.names()
    }

    fn reload(&self, py: Python) -> PyResult<bool> {
        self.templates.reload().map_err(|error| errors::of_engine(py, &error))
    }

    fn warnings(&self) -> Vec<Report> {
        reports(&self.templates.warnings())
    }
}
