//! Where programs run: core's VM, set up from an engine.

use std::fmt;
use std::io::{self, BufRead, Write};

use polylect_core::interface::{Export, Shape};
use polylect_core::internal::blocks::text_of_output;
use polylect_core::{Context, Dict, Fault, Instance, Interrupt, Limits, Usage, Value};

use crate::compile::Compiled;
use crate::{Engine, IntoVariables, Library, Program, Result, Script};

/// Runs programs on one thread. [`Engine::vm`](crate::Engine::vm) makes one, cheaply.
///
/// It links a program the first time it runs it, and only then. Fuel, time and output
/// are counted afresh for each run or call, while memory that scripts keep goes on counting.
/// After any error, a spent budget too, it can be used again.
pub struct Vm {
    pub(crate) machine: polylect_core::Vm,
    pub(crate) engine: Engine,
    pub(crate) output: Box<dyn Write>,
}

impl Vm {
    pub(crate) fn new(engine: &Engine) -> Vm {
        let setup = &engine.0;
        let mut machine = polylect_core::Vm::new();
        machine.set_limits(setup.limits.clone());
        machine.set_capabilities(setup.capabilities);
        machine.set_interrupt(setup.interrupt.clone());
        machine.set_jit(setup.jit);
        Vm { machine, engine: engine.clone(), output: Box::new(io::sink()) }
    }

    /// Runs a program, and gives what it wrote. `variables` is a struct, a map, or `()`.
    pub fn render(&mut self, program: &Program, variables: impl IntoVariables) -> Result<String> {
        let mut bytes = Vec::new();
        self.run(program, variables, &mut bytes)?;
        Ok(text_of_output(bytes))
    }

    /// Runs a program, with its output going to `out`. What it wrote before an error is kept.
    ///
    /// A program that exits with status 0 has succeeded.
    pub fn run(
        &mut self,
        program: &Program,
        variables: impl IntoVariables,
        mut out: impl Write,
    ) -> Result<()> {
        Ok(self.machine.run(&mut out, |cx| program.0.run_for_output(cx, variables))?)
    }

    /// Runs a library's top level, with globals of its own that last as long as the [`Script`].
    pub fn load(&mut self, library: &Library) -> Result<Script> {
        let loaded = self.enter(|cx| library.0.load(cx))?;
        Ok(Script::new(library.clone(), loaded))
    }

    /// Runs `action` as one run within the limits, for work with the [`runtime`](crate::runtime).
    pub fn enter<R>(
        &mut self,
        action: impl FnOnce(&mut Context) -> polylect_core::Result<R>,
    ) -> Result<R> {
        Ok(self.machine.run(&mut self.output, action)?)
    }

    /// What the last run or call used, whether or not it succeeded.
    pub fn usage(&self) -> Usage {
        self.machine.usage()
    }

    /// Sets the limits of later runs and calls, in place of the engine's.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Vm {
        self.machine.set_limits(limits);
        self
    }

    /// Sets a switch with which another thread can stop this VM, in place of the engine's.
    pub fn set_interrupt(&mut self, interrupt: Interrupt) -> &mut Vm {
        self.machine.set_interrupt(Some(interrupt));
        self
    }

    /// Sets whether later runs use machine code, in place of the engine's choice.
    pub fn set_jit(&mut self, jit: crate::Jit) -> &mut Vm {
        self.machine.set_jit(jit);
        self
    }

    /// Has a profiler watch the programs that this VM has not run yet.
    pub fn set_profiler(&mut self, profiler: crate::Profiler) -> &mut Vm {
        self.machine.set_profiler(Some(profiler));
        self
    }

    /// Gives scripts a standard input. By default they have none.
    pub fn set_input(&mut self, input: impl BufRead + 'static) -> &mut Vm {
        self.machine.set_input(input);
        self
    }

    /// Sets where the output of loaded scripts goes. By default it is dropped.
    pub fn set_output(&mut self, out: impl Write + 'static) -> &mut Vm {
        self.output = Box::new(out);
        self
    }

    /// Passes output on as soon as it is written, and not in blocks: for someone who watches it.
    pub fn set_unbuffered(&mut self, is_unbuffered: bool) -> &mut Vm {
        self.machine.set_unbuffered(is_unbuffered);
        self
    }

    /// Gives scripts an error stream. By default what they write there is dropped.
    pub fn set_error_output(&mut self, out: impl Write + 'static) -> &mut Vm {
        self.machine.set_error_output(out);
        self
    }

    /// Sets the command line that scripts see: the program's name, then its arguments.
    pub fn set_arguments(&mut self, words: impl IntoIterator<Item: Into<String>>) -> &mut Vm {
        self.machine.set_arguments(words.into_iter().map(Into::into).collect());
        self
    }

    /// This VM's one `T`: the state of a dialect, or of the host. A host function reaches it
    /// through its [`Context`].
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        self.machine.state()
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm").field("usage", &self.usage()).finish_non_exhaustive()
    }
}

/// A library whose top level has run.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub instance: Instance,
    /// Its exports by name. Typed functions trust what they are given.
    pub unchecked: Dict,
    /// The same, but typed functions check what they are given. The others stay what they are,
    /// such as templates to render.
    pub checked: Dict,
}

impl Compiled {
    /// Runs a program, and gives its value.
    pub(crate) fn run(
        &self,
        cx: &mut Context,
        variables: impl IntoVariables,
    ) -> polylect_core::Result<Value> {
        self.engine.install(cx)?;
        let instance = cx.link_once(&self.code)?;
        let variables = variables.into_variables_for(self.code.source())?;
        self.frontend.run(cx, &instance, &variables.0)
    }

    /// Runs a program. One that exits with status 0 has succeeded.
    pub(crate) fn run_for_output(
        &self,
        cx: &mut Context,
        variables: impl IntoVariables,
    ) -> polylect_core::Result<()> {
        match self.run(cx, variables) {
            Err(error) if error.fault() != Fault::Exit(0) => Err(error),
            _ => Ok(()),
        }
    }

    /// Runs a library's top level.
    pub(crate) fn load(&self, cx: &mut Context) -> polylect_core::Result<Loaded> {
        self.engine.install(cx)?;
        let instance = cx.link(&self.code)?;
        let exports = self.frontend.load(cx, &instance)?;
        self.loaded(instance, exports)
    }

    /// Adds the checks to what a library's top level has given.
    pub(crate) fn loaded(
        &self,
        instance: Instance,
        unchecked: Dict,
    ) -> polylect_core::Result<Loaded> {
        let checked = Dict::from_entries(unchecked.iter())?;
        for Export { name, signature, .. } in self.code.exports() {
            let mut shapes =
                signature.params.iter().map(|(_, shape)| shape).chain([&signature.result]);
            if let Some(function) = unchecked.get_str(name)
                && shapes.any(|shape| *shape != Shape::Any)
            {
                let shape = Shape::Function(signature.clone().into());
                checked.insert(name.into(), shape.admit(&function, &format_args!("`{name}`"))?)?;
            }
        }
        Ok(Loaded { instance, unchecked, checked })
    }
}
