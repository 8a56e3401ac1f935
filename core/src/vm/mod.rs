//! The register machine.
//!
//! A [`Vm`] holds what lasts between runs. [`Vm::run`] puts the limits in force and lends out a
//! [`Context`], through which hosts and natives link programs and call functions.

mod calls;
mod capability;
mod context;
mod coroutine;
mod cursor;
mod execute;
#[cfg(feature = "async")]
pub(crate) mod fiber;
mod frames;
mod instance;
mod interpreter;
#[cfg(jit)]
mod jit;
#[cfg(not(jit))]
#[path = "no_jit.rs"]
mod jit;
mod methods;
mod output;
#[cfg(feature = "async")]
mod pause;
mod profiler;
mod registers;
mod tier;
mod traceback;

pub use capability::{Capabilities, Capability};
pub use context::Context;
pub use coroutine::{Coroutine, Resumed, Status};
pub use cursor::Cursor;
pub use instance::Instance;
pub use output::{Filter, Sink};
pub use profiler::{LineTime, Profiler};
pub use tier::{ExitReason, FunctionReport, Jit};
pub use traceback::Caught;

pub(crate) use instance::Linked;
pub(crate) use jit::Tiers;

use jit::{Links, NativeState};

use std::any::{Any, TypeId};
use std::io::{BufRead, Write};

use foldhash::HashMap;

use crate::budget::Budget;
use crate::internal::offers::Externals;
use crate::{Interrupt, Limits, Result, Usage, Value};

/// Runs programs on one thread. It is cheap to make, and can be used again after any error.
///
/// A new one has the default [`Limits`] and [`Capabilities`], no input, and discards what scripts
/// write to their error stream.
pub struct Vm {
    frames: frames::Frames,
    #[expect(clippy::vec_box, reason = "each call from Rust moves one out and back")]
    spare_stacks: Vec<Box<registers::Stack>>,
    spare_arguments: calls::Gathered,
    output: output::Output,
    state: Vec<(TypeId, Box<dyn Any>)>,
    /// By the address of their program, which they keep alive.
    linked: HashMap<usize, Instance>,
    externals: Externals,
    capabilities: Capabilities,
    jit: Jit,
    profiler: Option<Profiler>,
    input: Option<Box<dyn BufRead>>,
    error_output: Option<Box<dyn Write>>,
    arguments: Vec<String>,
    /// How many times Rust has entered the VM, in the calls under way.
    nesting: usize,
    /// Set while it runs on a stack of its own.
    #[cfg(feature = "async")]
    link: Option<std::rc::Rc<pause::Link>>,
    /// Last, so that the other fields have let go of their values when it collects their cycles.
    budget: Budget,
}

impl Default for Vm {
    fn default() -> Vm {
        Vm::new()
    }
}

impl Vm {
    /// A VM with nothing linked.
    pub fn new() -> Vm {
        let limits = Limits::default();
        Vm {
            frames: Default::default(),
            spare_stacks: Vec::new(),
            spare_arguments: Default::default(),
            output: output::Output::new(limits.output),
            state: Vec::new(),
            linked: HashMap::default(),
            externals: Externals::default(),
            capabilities: Capabilities::default(),
            jit: Jit::Off,
            profiler: None,
            input: None,
            error_output: None,
            arguments: Vec::new(),
            nesting: 0,
            #[cfg(feature = "async")]
            link: None,
            budget: Budget::new(&limits),
        }
    }

    /// A VM with nothing linked, and the limits, interrupt, capabilities and [`Jit`] of this one.
    pub fn with_same_limits(&self) -> Vm {
        let mut vm = Vm::new();
        vm.budget.copy_limits(&self.budget);
        vm.frames.set_host_limit(Some(self.frames.host_limit()));
        vm.output.set_limit(self.output.limit());
        vm.capabilities = self.capabilities;
        vm.jit = self.jit;
        vm
    }

    /// Runs `action` within the limits, with the scripts' output going to `out`.
    ///
    /// Fuel, time and output are counted afresh for each run. Output written before an error is
    /// kept. [`Error::diagnostic`](crate::Error::diagnostic) says where an error arose.
    ///
    /// A panic in host code passes through, and the VM can be used again afterwards.
    #[inline]
    pub fn run<R>(
        &mut self,
        out: &mut dyn Write,
        action: impl FnOnce(&mut Context) -> Result<R>,
    ) -> Result<R> {
        let allowance = self.budget.begin();
        self.frames.begin_run();
        self.output.begin_run();
        self.nesting = 0;
        let mut cx = Context { vm: self, out };
        let result = action(&mut cx);
        let flushed = if cx.vm.output.is_untouched() { Ok(()) } else { cx.end_output() };
        self.frames.end_run();
        let value = result?;
        flushed?;
        allowance.verdict(&self.budget)?;
        Ok(value)
    }

    /// What the last run used.
    pub fn usage(&self) -> Usage {
        Usage { output: self.output.written(), ..self.budget.usage() }
    }

    /// Sets the limits of later runs.
    pub fn set_limits(&mut self, limits: Limits) {
        self.budget.set_limits(&limits);
        self.frames.set_host_limit(limits.depth);
        self.output.set_limit(limits.output);
    }

    /// Sets the switch that stops later runs.
    pub fn set_interrupt(&mut self, interrupt: Option<Interrupt>) {
        self.budget.set_interrupt(interrupt);
    }

    /// Sets which parts of the outside world scripts may use.
    pub fn set_capabilities(&mut self, capabilities: Capabilities) {
        self.capabilities = capabilities;
    }

    /// Sets whether later runs use machine code. At first they do not.
    pub fn set_jit(&mut self, jit: Jit) {
        self.jit = jit;
    }

    /// Has a profiler watch the programs that are linked from now on.
    pub fn set_profiler(&mut self, profiler: Option<Profiler>) {
        self.profiler = profiler;
    }

    /// Gives scripts a standard input.
    pub fn set_input(&mut self, input: impl BufRead + 'static) {
        self.input = Some(Box::new(input));
    }

    /// Gives scripts an error stream.
    pub fn set_error_output(&mut self, out: impl Write + 'static) {
        self.error_output = Some(Box::new(out));
    }

    /// Sets the command line that scripts see: the program's name, then its arguments.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.arguments = arguments;
    }

    /// Passes output on as soon as it is written, as a terminal needs.
    pub fn set_unbuffered(&mut self, is_unbuffered: bool) {
        self.output.is_unbuffered = is_unbuffered;
    }

    /// Offers `value` by name to programs that are linked from now on. Unset takes it back.
    pub fn set_external(&mut self, name: impl Into<String>, value: Value) {
        self.externals.own.insert(name.into(), value);
    }

    /// This VM's one `T`, made when it is first asked for: the state of a dialect or of a host.
    #[inline]
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        let known = self.state.iter().position(|(id, _)| *id == TypeId::of::<T>());
        let at = known.unwrap_or_else(|| self.add_state::<T>());
        let state: *mut dyn Any = &mut *self.state[at].1;
        // SAFETY: each state is stored under the id of its own type.
        #[allow(unsafe_code)]
        unsafe {
            &mut *state.cast()
        }
    }

    #[cold]
    fn add_state<T: Default + 'static>(&mut self) -> usize {
        self.state.push((TypeId::of::<T>(), Box::<T>::default()));
        self.state.len() - 1
    }
}
