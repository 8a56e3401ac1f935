//! What hosts and natives can do with a running VM. Calls, linking, output and tracebacks are
//! further methods of [`Context`], each in the file of its subject.

use std::io::{BufRead, Write};

use super::{Capability, Vm};
use crate::budget::{self, Meter};
use crate::internal::offers::Externals;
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

    /// Runs `action`, and then `cleanup`, even if host code panics. Both get `saved`.
    ///
    /// A native that changes its [state](Context::state) for the time of a call puts it back so.
    #[inline]
    pub fn finally<T, R>(
        &mut self,
        saved: T,
        action: impl FnOnce(&mut Context, &mut T) -> R,
        cleanup: impl FnOnce(&mut Context, T),
    ) -> R {
        struct Guard<'a, 'run, T, F: FnOnce(&mut Context, T)> {
            cx: &'a mut Context<'run>,
            pending: Option<(T, F)>,
        }
        impl<T, F: FnOnce(&mut Context, T)> Drop for Guard<'_, '_, T, F> {
            fn drop(&mut self) {
                if let Some((saved, cleanup)) = self.pending.take() {
                    cleanup(self.cx, saved);
                }
            }
        }

        let mut guard = Guard { cx: self, pending: None };
        let (saved, _) = guard.pending.insert((saved, cleanup));
        action(guard.cx, saved)
    }

    /// What is due when a tick has run out. Only here does a task pause after its slice: no native
    /// is then in the middle of a change, unless it has called the script itself.
    #[cold]
    #[inline(never)]
    pub(super) fn checkpoint(&mut self) -> Result<()> {
        budget::with_meter(Meter::checkpoint)?;
        #[cfg(feature = "async")]
        self.pause_if_due()?;
        Ok(())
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

    #[inline]
    pub(crate) fn externals(&self) -> &Externals {
        &self.vm.externals
    }

    pub(crate) fn externals_mut(&mut self) -> &mut Externals {
        &mut self.vm.externals
    }

    /// Offers `value` by name to programs that are linked from now on.
    pub fn set_external(&mut self, name: impl Into<String>, value: Value) {
        self.vm.set_external(name, value);
    }

    /// How many calls are under way.
    #[inline]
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
