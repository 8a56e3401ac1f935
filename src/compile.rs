//! From source text to programs and libraries, which any thread can run.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use polylect_core::interface::Export;
use polylect_core::ir::Module;
use polylect_core::{Diagnostic, Frontend, Limits, Options, Purpose, Source, stack};
use polylect_stdlib::text::did_you_mean;

use crate::{Engine, Error, IntoVariables, Result};

/// Compiles with a chosen dialect, edition or switches. [`Engine::compiler`] makes one.
///
/// ```
/// # #[cfg(feature = "ul4")] {
/// use polylect::{Engine, Source};
///
/// let compiler = Engine::new().compiler().dialect("ul4").setting("whitespace", "strip");
/// let page = compiler.program(&Source::new("page.html", "<p>\n  Hello\n</p>"))?;
/// assert_eq!(page.render(())?, "<p>Hello</p>");
/// # }
/// # Ok::<(), polylect::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Compiler {
    engine: Engine,
    dialect: Option<String>,
    pub(crate) options: Options,
}

impl Compiler {
    pub(crate) fn new(engine: Engine) -> Compiler {
        let mut options = Options::default();
        options.loader = engine.0.loader.clone();
        options.modules = engine.0.modules.clone();
        options.externals = engine.0.offers.shapes().clone();
        Compiler { engine, dialect: None, options }
    }

    #[cfg(any(feature = "ul4", feature = "lsp"))]
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    /// Chooses the dialect, whatever a source's name ends in.
    pub fn dialect(mut self, name: &str) -> Compiler {
        self.dialect = Some(name.to_owned());
        self
    }

    /// Chooses an earlier edition of the language, by its year.
    pub fn edition(mut self, year: &str) -> Compiler {
        self.options.edition = Some(year.to_owned());
        self
    }

    /// Sets one of a dialect's own switches. The other dialects ignore it.
    ///
    /// Compiling fails if the value is not one that the switch takes. A name that no dialect
    /// knows gives a [warning](Program::warnings).
    pub fn setting(mut self, name: &str, value: &str) -> Compiler {
        self.options.settings.insert(name.to_owned(), value.to_owned());
        self
    }

    /// Also looks for likely mistakes, as `polylect check` does. They become [warnings](Program::warnings).
    pub fn lint(mut self) -> Compiler {
        self.options.lint = true;
        self
    }

    /// Compiles a template or script to be run.
    pub fn program(&self, source: &Source) -> Result<Program> {
        self.compile(source, self.options.purpose).map(Program)
    }

    /// Compiles a script whose functions are to be called.
    pub fn library(&self, source: &Source) -> Result<Library> {
        self.compile(source, Purpose::Library).map(Library)
    }

    /// The IR of a program, as text for people. Its form may change.
    pub fn ir(&self, source: &Source) -> Result<String> {
        Ok(self.lower(self.frontend(source)?.as_ref(), source, self.options.purpose)?.to_string())
    }

    pub(crate) fn frontend(&self, source: &Source) -> Result<&Arc<dyn Frontend>> {
        match &self.dialect {
            Some(name) => self.engine.frontend_named(name),
            None => self.engine.frontend_of_file(source.name()),
        }
    }

    pub(crate) fn compile(&self, source: &Source, purpose: Purpose) -> Result<Compiled> {
        self.compile_by(self.frontend(source)?.clone(), source, purpose)
    }

    pub(crate) fn compile_by(
        &self,
        frontend: Arc<dyn Frontend>,
        source: &Source,
        purpose: Purpose,
    ) -> Result<Compiled> {
        let module = self.lower(frontend.as_ref(), source, purpose)?;
        let loads_silently = purpose == Purpose::Library && frontend.loads_silently(&module);
        let code = polylect_core::Program::compile(module)?;
        Ok(Compiled { code, frontend, engine: self.engine.clone(), loads_silently })
    }

    fn lower(&self, frontend: &dyn Frontend, source: &Source, purpose: Purpose) -> Result<Module> {
        let mut options = self.options.clone();
        options.purpose = purpose;
        let mut module = self.run_frontend(frontend, || frontend.compile(source, &options))??;
        for warning in self.unknown_settings(frontend) {
            module.warn(warning);
        }
        Ok(module)
    }

    /// Checks the edition and the settings, and then lets `frontend` do its `work`.
    pub(crate) fn run_frontend<T>(
        &self,
        frontend: &dyn Frontend,
        work: impl FnOnce() -> T,
    ) -> Result<T> {
        check_edition(frontend, self.options.edition.as_deref())?;
        let settings = self.options.check_settings(frontend.settings());
        settings.map_err(|mistake| Error::from(mistake).into_usage())?;
        // Folding constants does a script's work, so it runs under a budget too. The fuel is not
        // the host's, which may be less than a long source needs.
        let mut limits = self.engine.0.limits.clone();
        limits.fuel = limits.fuel.and(Limits::default().fuel);
        let mut budget = polylect_core::Vm::new();
        budget.set_limits(limits);
        budget.set_interrupt(self.engine.0.interrupt.clone());
        Ok(budget.run(&mut io::sink(), |_| Ok(stack::with_stacker(work)))?)
    }

    /// One compiler may serve several dialects, so a setting that any of them declares is known.
    fn unknown_settings(&self, frontend: &dyn Frontend) -> Vec<Diagnostic> {
        if frontend.settings().is_empty() {
            return Vec::new();
        }
        let known = || self.engine.frontends().flat_map(Frontend::settings).map(|known| known.name);
        let warn = |name: &String| {
            let message = format!("{} has no setting `{name}`, so it is ignored", frontend.name());
            let own: Vec<&str> = frontend.settings().iter().map(|own| own.name).collect();
            let near = did_you_mean(name, &own).or_else(|| did_you_mean(name, known()));
            let help = near.unwrap_or_else(|| format!("it has `{}`", own.join("`, `")));
            Diagnostic::warning("UnknownSetting", message).help(help)
        };
        let given = self.options.settings.keys();
        given.filter(|name| known().all(|known| known != *name)).map(warn).collect()
    }
}

pub(crate) fn check_edition(frontend: &dyn Frontend, edition: Option<&str>) -> Result<()> {
    let (name, known) = (frontend.name(), frontend.editions());
    match edition {
        Some(year) if !known.contains(&year) => {
            let choice = (!known.is_empty()).then(|| format!("it has {}", known.join(" and ")));
            Err(Error::usage(format!("{name} has no edition `{year}`")).help(choice))
        }
        _ => Ok(()),
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler")
            .field("dialect", &self.dialect)
            .field("edition", &self.options.edition)
            .field("settings", &self.options.settings)
            .finish_non_exhaustive()
    }
}

/// Bytecode, with the frontend that knows how to start it and the offers it was checked against.
#[derive(Clone)]
pub(crate) struct Compiled {
    pub code: polylect_core::Program,
    pub frontend: Arc<dyn Frontend>,
    pub engine: Engine,
    /// See [`Frontend::loads_silently`].
    pub loads_silently: bool,
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.code.source().name().fmt(f)
    }
}

/// A compiled template or script. Clones share it, and any number of threads may run it at once.
///
/// Its own methods use a fresh VM each time. To run it very often, keep a [`Vm`](crate::Vm).
#[derive(Clone, Debug)]
pub struct Program(pub(crate) Compiled);

impl Program {
    /// Runs the program, and gives what it wrote. `variables` is a struct, a map, or `()`.
    pub fn render(&self, variables: impl IntoVariables) -> Result<String> {
        self.0.engine.vm().render(self, variables)
    }

    /// Runs the program, with its output going to `out`.
    pub fn run(&self, variables: impl IntoVariables, out: impl Write) -> Result<()> {
        self.0.engine.vm().run(self, variables, out)
    }

    /// What it was compiled from.
    pub fn source(&self) -> &Source {
        self.0.code.source()
    }

    /// What the compiler found doubtful, but no reason to refuse it.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.code.warnings()
    }

    /// The functions that have been compiled to machine code, and how often they left it.
    pub fn jit_report(&self) -> Vec<polylect_core::FunctionReport> {
        self.0.code.jit_report()
    }
}

/// A compiled script that offers functions. Clones share it, across threads too.
///
/// [`Vm::load`](crate::Vm::load) opens it to the host, and [`Engine::add_library`] to other scripts.
#[derive(Clone, Debug)]
pub struct Library(pub(crate) Compiled);

impl Library {
    /// The name and signature of each function that it offers.
    pub fn functions(&self) -> &[Export] {
        self.0.code.exports()
    }

    /// What it was compiled from.
    pub fn source(&self) -> &Source {
        self.0.code.source()
    }

    /// What the compiler found doubtful, but no reason to refuse it.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.code.warnings()
    }

    /// The functions that have been compiled to machine code, and how often they left it.
    pub fn jit_report(&self) -> Vec<polylect_core::FunctionReport> {
        self.0.code.jit_report()
    }
}

impl crate::Vm {
    /// Sets what is called with each warning of a running program. By default they are dropped.
    ///
    /// Code in a loop warns in each round. The compiler's warnings are [`Program::warnings`].
    pub fn set_warning_handler(&mut self, handler: impl FnMut(Diagnostic) + 'static) -> &mut Self {
        self.machine.set_warning_handler(handler);
        self
    }
}
