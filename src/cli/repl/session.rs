//! What the inputs in one dialect have defined so far.
//!
//! An input is compiled against the last one that was linked, and shares the globals of all.
//! So one that does not compile leaves no trace, and one that fails later keeps what it did.

use std::io::Cursor;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use polylect_core::{Dict, Frontend, Instance, Purpose, Source};

use super::complete::Completer;
use super::console::Console;
use crate::cli::adapter::Adapter;
use crate::cli::doc::Reference;
use crate::cli::run::Task;
use crate::compile::{Compiled, check_edition};
use crate::editor::Editor;
use crate::{Compiler, Error, Program, Result, Vm};

pub(super) struct Session {
    /// The dialect, and the year of an earlier edition.
    name: String,
    frontend: Arc<dyn Frontend>,
    compiler: Compiler,
    reference: Rc<Reference>,
    vm: Vm,
    inputs: Vec<Instance>,
    /// What the last input wrote, if the next is to read that.
    last_output: Option<Vec<u8>>,
}

impl Session {
    pub fn new(
        task: &Task,
        console: &Console,
        dialect: &str,
        edition: Option<&str>,
        settings: &[(&str, String)],
    ) -> Result<Session> {
        let frontend = task.engine.frontend_named(dialect)?.clone();
        check_edition(frontend.as_ref(), edition)?;
        let adapter = Adapter::of(dialect);
        let given = settings.iter().map(|(name, value)| (*name, value.as_str()));
        let mut compiler = task.engine.compiler().dialect(dialect);
        for (name, value) in adapter.settings.iter().copied().chain(given) {
            compiler = compiler.setting(name, value);
        }
        compiler.options.edition = edition.map(str::to_owned);
        compiler.options.purpose = Purpose::Interactive;
        Ok(Session {
            name: format!("{dialect}{}", edition.unwrap_or_default()),
            reference: Rc::new(
                Reference::of_edition(frontend.as_ref(), edition)
                    .with_library(&task.engine, frontend.as_ref()),
            ),
            vm: new_vm(task, console, dialect),
            last_output: adapter.chains_inputs.then(Vec::new),
            inputs: Vec::new(),
            frontend,
            compiler,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// `begun` are the lines that the next input has so far.
    pub fn completer(&self, begun: String) -> Completer {
        Completer {
            frontend: self.frontend.clone(),
            compiler: compiler_after(&self.compiler, &self.inputs),
            reference: self.reference.clone(),
            inputs: self.inputs.clone(),
            begun,
        }
    }

    /// Forgets all inputs.
    pub fn restart(&mut self, task: &Task, console: &Console) {
        self.inputs.clear();
        self.last_output.iter_mut().for_each(Vec::clear);
        self.vm = new_vm(task, console, self.frontend.name());
    }

    pub fn compile(&self, text: &str) -> Result<Program> {
        compiler_after(&self.compiler, &self.inputs).program(&self.next_source(text))
    }

    /// Runs a file as the next input. Its imports start from its own folder.
    pub fn load(&mut self, path: &Path, console: &Console) -> Result<()> {
        let source = (Adapter::of(self.frontend.name()).read)(path)?;
        let program = compiler_after(&self.compiler, &self.inputs).program(&source)?;
        self.run(&program, console)
    }

    /// The type of the expression `code`.
    pub fn type_of(&mut self, code: &str) -> Result<String> {
        self.compile(code)?;
        let source = self.next_source(code);
        let mut editor = Editor::with_compiler(compiler_after(&self.compiler, &self.inputs));
        editor.open(source.name(), code);
        editor.result_type(source.name()).map_or_else(|| self.type_of_value(&source), Ok)
    }

    /// Computes an expression from the variables of the inputs. What it writes is dropped.
    fn type_of_value(&mut self, source: &Source) -> Result<String> {
        let globals = self.inputs.iter().flat_map(Instance::globals);
        let variables = Dict::from_entries(globals.filter(|(_, value)| !value.is_unset()))?;
        if let Some(value) = variables.get_str(source.text()) {
            return Ok(value.type_name().to_owned());
        }
        let Compiled { code, frontend, engine, .. } =
            self.compiler.compile(source, Purpose::Expression)?;
        Ok(self.vm.machine.run(&mut std::io::sink(), |cx| {
            engine.install(cx)?;
            let instance = cx.link(&code)?;
            Ok(frontend.run(cx, &instance, &variables)?.type_name().to_owned())
        })?)
    }

    /// The IR of `code`, or of the last input if there is none.
    pub fn ir(&self, code: &str) -> Result<String> {
        let (source, before) = match self.inputs.split_last() {
            _ if !code.is_empty() => (self.next_source(code), &self.inputs[..]),
            Some((last, before)) => (last.program().source().clone(), before),
            None => return Err(Error::usage("there is no input yet; try `:ir CODE`")),
        };
        Ok(format!("{}\n", compiler_after(&self.compiler, before).ir(&source)?.trim_end()))
    }

    pub fn run(&mut self, program: &Program, console: &Console) -> Result<()> {
        let Compiled { code, frontend, engine, .. } = &program.0;
        // After an input that wrote nothing, what the one before it wrote is still there to be read.
        if let Some(output) = &mut self.last_output
            && (!output.is_empty() || self.inputs.is_empty())
        {
            self.vm.set_input(Cursor::new(std::mem::take(output)));
        }
        console.interrupt().reset();
        let mut output = console.output(self.last_output.as_mut());
        Ok(self.vm.machine.run(&mut output, |cx| {
            engine.install(cx)?;
            let instance = cx.link_after(code, &self.inputs)?;
            self.inputs.push(instance.clone());
            frontend.run(cx, &instance, &Dict::new()).map(drop)
        })?)
    }

    fn next_source(&self, text: &str) -> Source {
        Source::new(format!("<input {}>", self.inputs.len() + 1), text)
    }
}

fn compiler_after(compiler: &Compiler, inputs: &[Instance]) -> Compiler {
    let mut compiler = compiler.clone();
    compiler.options.previous = inputs.last().map(|last| last.program().clone());
    compiler
}

fn new_vm(task: &Task, console: &Console, dialect: &str) -> Vm {
    let mut vm = task.vm(&Adapter::of(dialect), [dialect]);
    vm.set_interrupt(console.interrupt().clone()).set_input(console.input());
    vm
}
