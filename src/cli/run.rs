//! Compiles and runs a file of any dialect, beside the files that `--use` names.

use std::io;
use std::path::{Path, PathBuf};

use polylect_core::{Diagnostic, Phase, Source};

use super::adapter::Adapter;
use super::{Common, input, report};
use crate::{Compiler, Engine, Error, Result, Variables, Vm};

#[derive(Default, clap::Args)]
pub(super) struct Uses {
    /// Offer this file's functions to the program, as a module named by the file's stem
    #[arg(id = "use", long = "use", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

pub(super) struct Task<'a> {
    pub common: &'a Common,
    pub engine: Engine,
    /// The program's, if its extension is not to decide.
    pub dialect: Option<String>,
    /// The program's, which win over those of its dialect's adapter.
    pub settings: Vec<(&'static str, String)>,
    /// Those of the used files.
    adapters: Vec<Adapter>,
}

/// A file, and what it takes to compile and run it.
pub(super) struct Unit {
    pub source: Source,
    pub compiler: Compiler,
    pub adapter: Adapter,
}

impl Task<'_> {
    /// Compiles the used files in their order, so that each can use those before it.
    pub fn new<'a>(
        common: &'a Common,
        engine: Engine,
        dialect: Option<String>,
        uses: &Uses,
    ) -> Result<Task<'a>> {
        Task::sharing(common, engine, dialect, uses, &[])
    }

    /// Like [`Task::new`], with `settings` for the used files too.
    pub fn sharing<'a>(
        common: &'a Common,
        engine: Engine,
        dialect: Option<String>,
        uses: &Uses,
        settings: &[(&'static str, String)],
    ) -> Result<Task<'a>> {
        let mut task = Task { common, engine, dialect, settings: Vec::new(), adapters: Vec::new() };
        for path in &uses.files {
            let name = task.module_name(path)?;
            let Unit { source, compiler, adapter } = task.open(path, None)?;
            let compiler = settings
                .iter()
                .fold(compiler, |compiler, (name, value)| compiler.setting(name, value));
            let library = compiler.library(&source)?;
            library.warnings().iter().cloned().for_each(report::warn);
            task.engine.add_library(name, &library);
            task.adapters.push(adapter);
        }
        Ok(task)
    }

    /// Runs the language server, until the editor leaves.
    pub fn serve_editor(&self) -> Result<()> {
        let set =
            |compiler: Compiler, (name, value): &(&str, String)| compiler.setting(name, value);
        let mut compiler = self.settings.iter().fold(self.engine.compiler(), set);
        if let Some(dialect) = &self.dialect {
            compiler = compiler.dialect(self.engine.frontend_named(dialect)?.name());
        }
        compiler.options.edition.clone_from(&self.common.edition);
        crate::lsp::serve_on(compiler, io::BufReader::new(io::stdin()), io::stdout())
            .map_err(|cause| Diagnostic::new(Phase::Run, "ProtocolError", cause.to_string()).into())
    }

    pub fn print_ir(&self, path: &Path) -> Result<()> {
        let Unit { source, compiler, .. } = self.open_program(path)?;
        let ir = self.common.in_edition(&compiler, &source, Compiler::ir)?;
        report::print(format!("{}\n", ir.trim_end()))
    }

    /// Runs a program. `variables` makes those of a program in the dialect that it is told.
    pub fn run(
        &self,
        path: &Path,
        arguments: &[String],
        variables: impl FnOnce(&mut Vm, &str) -> Result<Variables>,
    ) -> Result<()> {
        let _watchdog = self.common.watchdog();
        let Unit { source, compiler, adapter } = self.open_program(path)?;
        let program = self.common.compile(&compiler, &source)?;
        let words = [source.name()].into_iter().chain(arguments.iter().map(String::as_str));
        let mut vm = self.vm(&adapter, words);
        let variables = variables(&mut vm, program.0.frontend.name())?;
        vm.run(&program, &variables, io::stdout())
    }

    /// A VM for the used files, and for a program of `adapter`'s dialect.
    pub fn vm<'w>(&self, adapter: &Adapter, words: impl IntoIterator<Item = &'w str>) -> Vm {
        let mut vm = self.common.vm(&self.engine, words);
        self.adapters.iter().chain([adapter]).for_each(|adapter| (adapter.prepare)(&mut vm));
        vm
    }

    fn module_name<'p>(&self, path: &'p Path) -> Result<&'p str> {
        let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        let problem = if !stem.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            || !stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            "is not a name of letters, digits and `_`"
        } else if self.engine.0.offers.shapes().contains_key(stem) {
            "names another module already"
        } else {
            return Ok(stem);
        };
        Err(Error::usage(format!("cannot use {}: its stem `{stem}` {problem}", path.display())))
    }

    pub fn open_program(&self, path: &Path) -> Result<Unit> {
        if self.dialect.is_none()
            && let Err(unknown) = self.engine.frontend_of_file(&input::name_of(path))
        {
            // A mistyped path is likelier than a strange extension, so that is said first.
            if path != "-" {
                input::read_bytes(path)?;
            }
            return Err(unknown.help(Some("name it with `--dialect`".into())));
        }
        let mut unit = self.open(path, self.dialect.as_deref())?;
        for (name, value) in &self.settings {
            unit.compiler = unit.compiler.setting(name, value);
        }
        Ok(unit)
    }

    fn open(&self, path: &Path, dialect: Option<&str>) -> Result<Unit> {
        let frontend = match dialect {
            Some(name) => self.engine.frontend_named(name)?,
            None => self.engine.frontend_of_file(&input::name_of(path))?,
        };
        let adapter = Adapter::of(frontend.name());
        let set = |compiler: Compiler, (name, value): &(&str, &str)| compiler.setting(name, value);
        let compiler = adapter.settings.iter().fold(self.engine.compiler(), set);
        Ok(Unit {
            source: (adapter.read)(path)?,
            compiler: compiler.dialect(frontend.name()),
            adapter,
        })
    }
}
