//! Has Cranelift make machine code, within the budget, and puts that in executable memory.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;
use std::time::Duration;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use memmap2::{Mmap, MmapMut};

use super::effects::jump_target;
use super::facts::{Fact, Tags};
use super::runtime::Entry;
use super::translate::{self, Plan};
use crate::compile::{Compiled, Reg};
use crate::value::layout::Probed;
use crate::vm::registers::Registers;
use crate::{budget, stack};

/// These bound the analyses that come before Cranelift.
const MAX_INSTRUCTIONS: usize = 20_000;
pub(super) const MAX_REGISTERS: usize = 512;
const MAX_HANDLERS: usize = 64;
const MAX_LOOPS: usize = 200;
/// The translator looks at each register for each instruction, and copies them all at a branch.
const REGISTERS_FOR_EACH_OPERATION: usize = 16;
/// Cranelift cannot be interrupted, so it gets no function of more operations than this.
pub(super) const MAX_OPERATIONS: usize = 30_000;
/// Several times what an operation has been seen to take.
const TIME_FOR_EACH_OPERATION: Duration = Duration::from_micros(5);
const BYTES_FOR_EACH_OPERATION: usize = 1024;

/// Why a function stays with the interpreter.
pub(super) enum Refusal {
    ForGood(&'static str),
    /// Another run may have more of its budget left.
    ForNow(&'static str),
}

const TOO_LARGE: Refusal = Refusal::ForGood("it is too large");

pub(super) struct Code {
    memory: Mmap,
    /// By their instruction. The number of each, counted from 1, selects it in a call.
    pub ways_in: Vec<WayIn>,
}

/// A place other than the function's start where compiled code can be entered.
pub(super) struct WayIn {
    pub index: usize,
    /// What the code takes for granted there. Of most registers, that is only their tags.
    tags: Vec<(Reg, Tags)>,
    facts: Vec<(Reg, Fact)>,
}

impl WayIn {
    pub fn new(index: usize, facts: &[Fact]) -> WayIn {
        let mut way_in = WayIn { index, tags: Vec::new(), facts: Vec::new() };
        for (at, &fact) in facts.iter().enumerate().filter(|(_, fact)| **fact != Fact::UNKNOWN) {
            match fact == Fact::of_tags(fact.tags) {
                true => way_in.tags.push((Reg::new(at), fact.tags)),
                false => way_in.facts.push((Reg::new(at), fact)),
            }
        }
        way_in
    }

    /// # Safety
    /// `regs` is a frame of its function.
    #[inline(always)]
    pub unsafe fn admits(&self, regs: Registers) -> bool {
        self.tags.iter().all(|&(reg, tags)| tags.overlaps(regs.get(reg).tag()))
            && self.facts.iter().all(|&(reg, fact)| fact.holds_for(regs.get(reg)))
    }
}

impl Code {
    #[inline(always)]
    pub fn entry(&self) -> Entry {
        // SAFETY: the memory starts with a function of that signature.
        unsafe { std::mem::transmute(self.memory.as_ptr()) }
    }

    pub fn size(&self) -> usize {
        self.memory.len()
    }
}

static TARGET: LazyLock<Option<(OwnedTargetIsa, Probed)>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    // The translator already keeps values in registers and drops what is redundant. Cranelift's
    // own optimiser would gain little more, and its time is not linear.
    flags.set("opt_level", "none").ok()?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
    flags.set("unwind_info", "false").ok()?;
    flags.set("enable_probestack", "true").ok()?;
    flags.set("probestack_strategy", "inline").ok()?;
    let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
    Some((isa, Probed::find()?))
});

/// `translated` is how many of the function's instructions are to be compiled.
pub(super) fn check_size(
    program: &Compiled,
    function: usize,
    translated: usize,
) -> Result<(), Refusal> {
    let info = &program.functions[function];
    let body = program.body(function);
    let is_loop =
        |&index: &usize| jump_target(program.code[index], index).is_some_and(|to| to <= index);
    if body.len() > MAX_INSTRUCTIONS
        || info.registers > MAX_REGISTERS
        || info.handlers.len() > MAX_HANDLERS
        || body.clone().filter(is_loop).count() > MAX_LOOPS
    {
        return Err(TOO_LARGE);
    }
    check_budget(body.len().max(translated * info.registers / REGISTERS_FOR_EACH_OPERATION))
}

/// Compiling costs no fuel, but must fit the time and the memory that the run has left.
pub(super) fn check_budget(operations: usize) -> Result<(), Refusal> {
    if operations > MAX_OPERATIONS {
        Err(TOO_LARGE)
    } else if budget::time_left()
        .is_some_and(|left| left < TIME_FOR_EACH_OPERATION * operations as u32)
    {
        Err(Refusal::ForNow("compiling it might pass the deadline"))
    } else if budget::memory_left() < BYTES_FOR_EACH_OPERATION * operations {
        Err(Refusal::ForNow("compiling it might pass the memory limit"))
    } else {
        Ok(())
    }
}

pub(super) fn compile(plan: &Plan, callees: &BTreeMap<usize, Plan>) -> Result<Code, Refusal> {
    let compile = || stack::grow(|| compile_here(plan, callees));
    if cfg!(debug_assertions) {
        // A test must not pass because the interpreter has stepped in.
        return compile();
    }
    catch_unwind(AssertUnwindSafe(compile)).unwrap_or(Err(Refusal::ForGood("the compiler failed")))
}

fn compile_here(plan: &Plan, callees: &BTreeMap<usize, Plan>) -> Result<Code, Refusal> {
    let (isa, probed) = TARGET.as_ref().ok_or(Refusal::ForGood("this machine is not supported"))?;
    let (function, ways_in) = translate::translate(plan, callees, probed)?;
    let mut context = cranelift_codegen::Context::for_function(function);
    let compiled = context.compile(&**isa, &mut ControlPlane::default());
    debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
    // All addresses are constants, so the code can be put anywhere as it is.
    let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty());
    let bytes = compiled.ok_or(Refusal::ForGood("the compiler failed"))?.code_buffer();
    let memory =
        executable(bytes).map_err(|_| Refusal::ForGood("the system refuses executable memory"))?;
    Ok(Code { memory, ways_in })
}

/// The pages are never writable and executable at once.
fn executable(bytes: &[u8]) -> std::io::Result<Mmap> {
    let mut memory = MmapMut::map_anon(bytes.len())?;
    memory.copy_from_slice(bytes);
    memory.make_exec()
}
