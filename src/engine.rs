//! What scripts are compiled with and allowed: dialects, the host's offers, limits.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use polylect_core::interface::{LibraryModule, Modules};
use polylect_core::{Capabilities, Frontend, Interrupt, Limits, Loader, Source};
use polylect_stdlib::library;
use polylect_stdlib::text::did_you_mean;

use crate::host::Offers;
use crate::{Compiler, Error, Library, Program, Result, Vm};

/// Compiles scripts, and holds what they may use.
///
/// Clones are cheap and independent. A [`Program`] keeps the engine as it was when the program
/// was compiled, so set an engine up first.
#[derive(Clone)]
pub struct Engine(pub(crate) Arc<Setup>);

#[derive(Clone, Default)]
pub(crate) struct Setup {
    /// The newest first, so that it can replace a built-in one.
    frontends: Vec<Arc<dyn Frontend>>,
    pub offers: Offers,
    pub modules: Modules,
    pub loader: Option<Arc<dyn Loader>>,
    pub limits: Limits,
    pub capabilities: Capabilities,
    pub interrupt: Option<Interrupt>,
    pub jit: crate::Jit,
}

impl Engine {
    /// An engine with the dialects and modules of the enabled features, the default [`Limits`],
    /// no loader, and no capability but the clock.
    pub fn new() -> Engine {
        let frontends = crate::dialects::built_in();
        Engine(Arc::new(Setup { frontends, modules: library::modules(), ..Setup::default() }))
    }

    pub(crate) fn setup(&mut self) -> &mut Setup {
        Arc::make_mut(&mut self.0)
    }

    /// Compiles a template or script. The extension of `name` picks the dialect.
    pub fn compile(&self, name: impl Into<String>, text: impl Into<String>) -> Result<Program> {
        self.compiler().program(&Source::new(name, text))
    }

    /// Compiles the template or script in a file.
    pub fn compile_file(&self, path: impl AsRef<Path>) -> Result<Program> {
        self.compiler().program(&crate::loader::read_source(path.as_ref())?)
    }

    /// Compiles a script whose functions are to be called, by the host or by other scripts.
    pub fn compile_library(
        &self,
        name: impl Into<String>,
        text: impl Into<String>,
    ) -> Result<Library> {
        self.compiler().library(&Source::new(name, text))
    }

    /// A compiler for which the dialect, its edition and its switches can be chosen.
    pub fn compiler(&self) -> Compiler {
        Compiler::new(self.clone())
    }

    /// A VM with this engine's limits, capabilities and interrupt.
    pub fn vm(&self) -> Vm {
        Vm::new(self)
    }

    /// Sets the limits of each run, and of each call into a loaded script.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Engine {
        self.setup().limits = limits;
        self
    }

    /// Sets which parts of the outside world scripts may use.
    pub fn set_capabilities(&mut self, capabilities: Capabilities) -> &mut Engine {
        self.setup().capabilities = capabilities;
        self
    }

    /// Sets a switch with which another thread can stop all runs.
    pub fn set_interrupt(&mut self, interrupt: Interrupt) -> &mut Engine {
        self.setup().interrupt = Some(interrupt);
        self
    }

    /// Sets whether hot functions are compiled to machine code. By default they are not, and
    /// without the feature `jit` they cannot be.
    pub fn set_jit(&mut self, jit: crate::Jit) -> &mut Engine {
        self.setup().jit = jit;
        self
    }

    /// Sets where imports come from, such as a [`FileLoader`](crate::FileLoader).
    pub fn set_loader(&mut self, loader: impl Loader + 'static) -> &mut Engine {
        self.setup().loader = Some(Arc::new(loader));
        self
    }

    /// Narrows the shared library to these modules.
    ///
    /// # Errors
    /// If this build has no module of such a name.
    pub fn set_modules(
        &mut self,
        names: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<&mut Engine> {
        let all = library::modules();
        let find = |name: &str| {
            all.find(name).ok_or_else(|| {
                Error::usage(format!("this build has no module `{name}`"))
                    .help(did_you_mean(name, all.iter().map(LibraryModule::name)))
            })
        };
        let chosen = names.into_iter().map(|name| find(name.as_ref()));
        self.setup().modules = chosen.collect::<Result<_>>()?;
        Ok(self)
    }

    /// The modules of the shared library that scripts may use.
    pub fn modules(&self) -> &Modules {
        &self.0.modules
    }

    /// Adds a dialect. It wins over earlier ones with the same name or extension.
    pub fn add_frontend(&mut self, frontend: impl Frontend) -> &mut Engine {
        self.setup().frontends.insert(0, Arc::new(frontend));
        self
    }

    /// The dialects that this engine knows.
    pub fn frontends(&self) -> impl Iterator<Item = &dyn Frontend> {
        self.0.frontends.iter().map(Arc::as_ref)
    }

    pub(crate) fn frontend_named(&self, dialect: &str) -> Result<&Arc<dyn Frontend>> {
        self.0.frontends.iter().find(|frontend| frontend.name() == dialect).ok_or_else(|| {
            let names: Vec<&str> = self.frontends().map(Frontend::name).collect();
            Error::usage(format!("there is no dialect `{dialect}`, only {}", names.join(", ")))
                .help(did_you_mean(dialect, &names))
        })
    }

    pub(crate) fn frontend_of_file(&self, name: &str) -> Result<&Arc<dyn Frontend>> {
        let extension = Path::new(name).extension().unwrap_or_default();
        let is_its = |frontend: &&Arc<dyn Frontend>| {
            frontend.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
        };
        self.0.frontends.iter().find(is_its).ok_or_else(|| {
            let known: Vec<&str> =
                self.frontends().flat_map(Frontend::extensions).copied().collect();
            let known = known.join(" .");
            Error::usage(format!("the dialect of {name} is unknown: it ends in none of .{known}"))
        })
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine")
            .field("dialects", &self.frontends().map(Frontend::name).collect::<Vec<_>>())
            .field("offers", &self.0.offers.shapes().keys())
            .field("limits", &self.0.limits)
            .finish_non_exhaustive()
    }
}
