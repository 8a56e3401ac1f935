//! What hosts and natives can do with a running VM. Calls, linking, output and tracebacks are
//! further methods of [`Context`], each in the file of its subject.

use std::io::{BufRead, Write};

use super::{Capability, Vm};
use crate::{Error, Fault, Result, Value};

/// A VM in the middle of [`Vm::run`].
pub struct Context<'run> {
    pub(super) vm: &'run mut Vm,
    pub(super) out: &'run mut dyn Write,
}

impl Context<'_> {
    /// This VM's one `T`: see [`Vm::state`].
    #[inline]
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        self.vm.state()
    }

    /// Whether the host has granted a capability.
    pub fn allows(&self, capability: Capability) -> bool {
        self.vm.capabilities.allows(capability)
    }

    /// Fails unless the host has granted a capability. A native asks before it uses one.
    pub fn require(&self, capability: Capability) -> Result<()> {
        if self.allows(capability) {
            return Ok(());
        }
        Err(Error::new(Fault::Denied, format!("this script may not {}", capability.describe())))
    }

    /// The scripts' standard input, if the host gave them one. Pending output is written first,
    /// since it may be a prompt.
    pub fn input(&mut self) -> Result<Option<&mut (dyn BufRead + 'static)>> {
        self.flush()?;
        Ok(self.vm.input.as_deref_mut())
    }

    /// Writes to the scripts' error stream, after any pending output. It counts as output.
    pub fn write_error(&mut self, bytes: &[u8]) -> Result<()> {
        self.flush()?;
        let Some(out) = &mut self.vm.error_output else { return Ok(()) };
        self.vm.output.send(out, bytes)
    }

    /// The command line: the program's name, then its arguments.
    pub fn arguments(&self) -> &[String] {
        &self.vm.arguments
    }

    /// What the host offers under `name`.
    pub fn external(&self, name: &str) -> Option<&Value> {
        self.vm.externals.get(name).filter(|value| !value.is_unset())
    }

    /// Offers `value` by name to programs that are linked from now on.
    pub fn set_external(&mut self, name: impl Into<String>, value: Value) {
        self.vm.set_external(name, value);
    }

    /// How many calls are under way.
    pub fn depth(&self) -> usize {
        self.vm.frames.depth()
    }

    /// The language's limit on [`Context::depth`].
    pub fn depth_limit(&self) -> usize {
        self.vm.frames.language_limit()
    }

    /// Changes the language's limit for the rest of this run. The host's still holds if it is lower.
    pub fn set_depth_limit(&mut self, calls: usize) {
        self.vm.frames.set_language_limit(calls);
    }
}
