//! Finds the hot functions, at no cost to the rest: the interpreter reports only its checkpoints.

use std::cell::{Cell, UnsafeCell};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU16, AtomicU32, AtomicUsize};
use std::time::{Duration, Instant};

use super::forecast::Forecast;
use super::hot::Hot;
use super::runtime;
use crate::Value;
use crate::budget::{self, Meter};
use crate::compile::Compiled;
use crate::value::layout::KeySite;
use crate::value::{Closure, Shared};
use crate::vm::interpreter::{At, Machine, Stop};
use crate::vm::{Context, FunctionReport, Jit, Linked};

/// Nothing is compiled unless a program runs this long, so that short runs lose no time.
const WARM_UP: Duration = Duration::from_millis(8);
/// The ticks after which a function is hot. Interpreting them takes about as long as compiling it.
const TICKS_TO_BE_HOT: u32 = 24_000;
const TICKS_FOR_EACH_INSTRUCTION: u32 = 200;
/// Only the paths that run are compiled, so a larger function need not be any hotter.
const MAX_COUNTED_INSTRUCTIONS: usize = 500;
/// A call from hot code into the interpreter is slow, so it counts as many ticks.
pub(super) const TICKS_FOR_A_CALL: u64 = 200;

/// A prime, so that callees which take turns all get theirs.
const CALLS_FOR_A_SAMPLE: u64 = 61;

thread_local! {
    static CALLS_FROM_RUST: Cell<u64> = const { Cell::new(0) };
}

/// The state of a program's functions. All threads share it.
pub(crate) struct Tiers {
    functions: Box<[Tier]>,
    /// Whether any function is hot.
    is_active: AtomicBool,
    /// The function of each instruction, once the driver needs that often.
    owners: OnceLock<Box<[u32]>>,
    first_sample: OnceLock<Instant>,
    forecast: Forecast,
    has_marks: AtomicBool,
}

pub(super) struct Tier {
    /// What compiled code calls: a [`runtime::Entry`].
    pub entry: AtomicUsize,
    /// Whether the driver runs it, rather than the interpreter's loop.
    is_hot: AtomicBool,
    is_refused: AtomicBool,
    /// In milliseconds since the program's first sample.
    not_before: AtomicU16,
    ticks: AtomicU32,
    hot: OnceLock<Box<Hot>>,
}

impl Tiers {
    pub fn new(functions: usize) -> Tiers {
        let cold = |_| Tier {
            entry: AtomicUsize::new(runtime::decline as *const () as usize),
            is_hot: AtomicBool::new(false),
            is_refused: AtomicBool::new(false),
            not_before: AtomicU16::new(WARM_UP.as_millis() as u16),
            ticks: AtomicU32::new(0),
            hot: OnceLock::new(),
        };
        Tiers {
            functions: (0..functions).map(cold).collect(),
            is_active: AtomicBool::new(false),
            owners: OnceLock::new(),
            first_sample: OnceLock::new(),
            forecast: Forecast::default(),
            has_marks: AtomicBool::new(false),
        }
    }

    pub(super) fn functions(&self) -> &[Tier] {
        &self.functions
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.is_active.load(Relaxed)
    }

    #[inline(always)]
    pub(super) fn is_hot(&self, function: usize) -> bool {
        self.functions[function].is_hot.load(Relaxed)
    }

    /// Makes later code tell a profiler where it is.
    pub fn compile_with_marks(&self) {
        self.has_marks.store(true, Relaxed);
    }

    pub(super) fn has_marks(&self) -> bool {
        self.has_marks.load(Relaxed)
    }

    pub fn report(&self, program: &Compiled) -> Vec<FunctionReport> {
        self.functions.iter().filter_map(|tier| tier.hot.get()?.report(program)).collect()
    }

    /// The function that an instruction belongs to.
    #[inline(always)]
    pub(super) fn function_at(&self, program: &Compiled, index: usize) -> usize {
        match self.owners.get() {
            Some(owners) => owners[index] as usize,
            None => self.find_function_at(program, index),
        }
    }

    #[cold]
    fn find_function_at(&self, program: &Compiled, index: usize) -> usize {
        let owner = |index| program.function_at(index).id.index();
        if self.is_active() {
            self.owners
                .get_or_init(|| (0..program.code.len()).map(|index| owner(index) as u32).collect());
        }
        owner(index)
    }

    pub(super) fn make_hot(&self, function: usize) {
        let tier = &self.functions[function];
        if !tier.is_refused.load(Relaxed) {
            tier.is_hot.store(true, Relaxed);
            self.is_active.store(true, Relaxed);
        }
    }

    /// How long the program has been running.
    fn age(&self) -> Duration {
        self.first_sample.get_or_init(Instant::now).elapsed()
    }

    /// How long it is expected to run in all, in milliseconds.
    fn expected_time(&self) -> u128 {
        (self.age() + self.forecast.time_left()).as_millis()
    }

    /// Leaves a function to the interpreter until `wait` after the warm-up, unless that has passed.
    pub(super) fn postpone(&self, function: usize, wait: Duration) -> bool {
        let tier = &self.functions[function];
        let not_before = u16::try_from((WARM_UP + wait).as_millis()).unwrap_or(u16::MAX);
        let is_early = self.expected_time() < not_before.into();
        if is_early {
            tier.not_before.store(not_before, Relaxed);
            tier.is_hot.store(false, Relaxed);
        }
        is_early
    }

    /// Notes that `ticks` were spent in a function.
    pub(super) fn warm(&self, program: &Compiled, function: usize, ticks: u64) {
        let tier = &self.functions[function];
        let instructions = program.body(function).len().min(MAX_COUNTED_INSTRUCTIONS);
        let threshold = TICKS_TO_BE_HOT + TICKS_FOR_EACH_INSTRUCTION * instructions as u32;
        // Threads may lose each other's counts, which only delays them.
        let total = tier.ticks.load(Relaxed);
        if total < threshold {
            self.first_sample.get_or_init(Instant::now);
            tier.ticks.store(total.saturating_add(ticks as u32), Relaxed);
        } else if !tier.is_hot.load(Relaxed)
            && self.expected_time() >= tier.not_before.load(Relaxed).into()
        {
            self.make_hot(function);
        }
    }
}

impl Tier {
    /// What is known of the function, if it is hot.
    #[inline(always)]
    pub fn hot(&self, program: &Compiled, function: usize) -> Option<&Hot> {
        let make = || Box::new(Hot::new(program, function));
        self.is_hot.load(Relaxed).then(|| &**self.hot.get_or_init(make))
    }

    /// What is known of the function, if the driver has ever run it.
    pub fn observed(&self) -> Option<&Hot> {
        self.hot.get().map(|hot| &**hot)
    }

    /// The same for a function that has been compiled or inlined.
    pub fn once_hot(&self) -> &Hot {
        self.hot.get().expect("only a hot function is compiled")
    }

    pub fn install(&self, entry: runtime::Entry) {
        self.entry.store(entry as usize, Release);
    }

    /// Leaves the function to the interpreter until it is hot again.
    pub fn cool(&self) {
        self.ticks.store(0, Relaxed);
        self.is_hot.store(false, Relaxed);
    }

    /// Leaves the function to the interpreter for good.
    pub fn refuse(&self) {
        self.is_refused.store(true, Relaxed);
        self.is_hot.store(false, Relaxed);
        self.install(runtime::decline);
    }
}

/// The tables of an instance, as plain addresses that are quick to reach.
pub(in crate::vm) struct Links {
    tiers: *const Tier,
    pub(super) constants: *const UnsafeCell<Value>,
    pub(super) globals: *const Shared,
    pub(super) keys: *const KeySite,
}

impl Links {
    pub fn new(
        tiers: &Tiers,
        jit: Jit,
        constants: &[UnsafeCell<Value>],
        globals: &[Shared],
        keys: &[KeySite],
    ) -> Links {
        if matches!(jit, Jit::Always | Jit::Eager) {
            (0..tiers.functions.len()).for_each(|function| tiers.make_hot(function));
        }
        Links {
            tiers: tiers.functions.as_ptr(),
            constants: constants.as_ptr(),
            globals: globals.as_ptr(),
            keys: keys.as_ptr(),
        }
    }
}

/// The interpreter's hooks.
impl Machine<'_> {
    /// The slice of ticks has run out just before `at`.
    pub(in crate::vm) fn sample(&mut self, at: At) {
        if self.cx.vm.jit == Jit::Off {
            return;
        }
        let tiers = &self.linked.program().tiers;
        if !tiers.is_active() && tiers.age() < WARM_UP {
            // SAFETY: only an instruction reaches a checkpoint, and it passes its own position.
            tiers.forecast.note(unsafe { self.loops_under_way(at) }, Instant::now());
        }
        self.cx.sample_function(self.linked, self.function_at(at) as u32);
    }

    /// Stops the interpreter's loop if the function is hot.
    #[inline(always)]
    pub(in crate::vm) fn at_loop_head(&mut self, at: At) -> At {
        let tiers = &self.linked.program().tiers;
        if tiers.is_active() && tiers.is_hot(self.function_at(at)) {
            return self.switch_tier(at);
        }
        at
    }

    /// The same for a call of `function`, which is one of the running instance's.
    #[inline(always)]
    pub(in crate::vm) unsafe fn at_function_start(&mut self, at: At, function: u32) -> At {
        if (*self.linked.links.tiers.add(function as usize)).is_hot.load(Relaxed) {
            return self.switch_tier(at);
        }
        at
    }

    #[cold]
    #[inline(never)]
    fn switch_tier(&mut self, at: At) -> At {
        if self.may_run_native() { self.stop(at, Stop::Switch) } else { at }
    }
}

impl Context<'_> {
    pub(in crate::vm) fn sample_function(&mut self, linked: &Linked, function: u32) {
        if self.vm.jit != Jit::Off {
            let program = linked.program();
            program.tiers.warm(program, function as usize, budget::with_meter(Meter::slice));
        }
    }

    /// Rust is about to call this. A host's many short runs never reach a checkpoint, so some of
    /// these calls are samples too.
    #[inline(always)]
    pub(in crate::vm) fn sample_callee(&mut self, callee: &Value) {
        if self.vm.jit != Jit::Off {
            CALLS_FROM_RUST.set(CALLS_FROM_RUST.get() + 1);
            if CALLS_FROM_RUST.get() == CALLS_FOR_A_SAMPLE {
                CALLS_FROM_RUST.set(0);
                sample_closure(callee);
            }
        }
    }
}

#[cold]
fn sample_closure(callee: &Value) {
    if let Some(closure) = Closure::of(callee) {
        let program = closure.linked().program();
        let function = program.tiers.function_at(program, closure.entry());
        program.tiers.warm(program, function, CALLS_FOR_A_SAMPLE * TICKS_FOR_A_CALL / 4);
    }
}
