//! A hot function: its feedback, its machine code, and when it is compiled.
//!
//! Observing is about ten times slower than interpreting, and compiling an instruction takes as
//! long as observing it some hundred times. So a function is compiled once observing it has cost a
//! good part of that, and again only when its exits have cost as much and have brought news.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::backend::{self, Code, Refusal};
use super::facts::Fact;
use super::feedback::{Seen, Site};
use super::translate::Plan;
use crate::Value;
use crate::compile::Compiled;
use crate::vm::{ExitReason, FunctionReport, Jit};

const STEPS_BEFORE_COMPILING: u32 = 1000;
const STEPS_FOR_EACH_INSTRUCTION: u32 = 60;
const BYTES_FOR_EACH_INSTRUCTION: u32 = 16;
/// Each compilation doubles the wait for the next, up to this many times.
const MAX_DOUBLINGS: u32 = 5;
/// Old code may still be running, so it is kept. The last compilation guesses nothing.
const MAX_COMPILATIONS: u32 = 12;
/// With a slow step in every so many, most of the time is in natives, and machine code gains little.
const STEPS_FOR_A_SLOW_ONE: u32 = 12;
/// Such a function waits until the program has run some ten times as long as compiling it takes.
const WAIT_FOR_EACH_INSTRUCTION: Duration = Duration::from_micros(400);
const LEAST_WAIT: Duration = Duration::from_millis(10);
const MAX_SETBACKS: u32 = 8;
const MAX_ENTRIES: usize = 64;

pub(super) struct Hot {
    pub function: usize,
    /// The index of its first instruction.
    pub start: usize,
    /// One for each instruction, and one for the end.
    sites: Box<[Site]>,
    /// How many of those have run.
    observed: AtomicU32,
    /// The instructions that were observed since it was last compiled.
    steps: AtomicU32,
    /// Those of them that took a slow path, or called a native.
    slow_steps: AtomicU32,
    /// Counts the changes of the feedback.
    news: AtomicU32,
    /// That count when it was last compiled.
    compiled_news: AtomicU32,
    compilations: AtomicU32,
    checkpoints: AtomicU64,
    /// Null, or the last of `History::versions`.
    code: AtomicPtr<Code>,
    history: Mutex<History>,
}

#[derive(Default)]
struct History {
    /// For each instruction at which the driver has wanted to enter: what the registers held.
    entries: BTreeMap<usize, Vec<Fact>>,
    #[expect(clippy::vec_box, reason = "running threads point to them")]
    versions: Vec<Box<Code>>,
    exits: BTreeMap<(usize, ExitReason), u64>,
    compile_time: Duration,
    /// How often a run has had too little of its budget left.
    setbacks: u32,
    is_final: bool,
    refusal: Option<&'static str>,
}

impl Hot {
    pub fn new(program: &Compiled, function: usize) -> Hot {
        let body = program.body(function);
        Hot {
            function,
            start: body.start,
            sites: (0..=body.len()).map(|_| Site::default()).collect(),
            observed: AtomicU32::new(0),
            steps: AtomicU32::new(0),
            slow_steps: AtomicU32::new(0),
            news: AtomicU32::new(0),
            compiled_news: AtomicU32::new(0),
            compilations: AtomicU32::new(0),
            checkpoints: AtomicU64::new(0),
            code: AtomicPtr::default(),
            history: Mutex::default(),
        }
    }

    fn history(&self) -> MutexGuard<'_, History> {
        self.history.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    pub fn code(&self) -> Option<&Code> {
        // SAFETY: the versions stay where they are until this is dropped.
        unsafe { self.code.load(Acquire).as_ref() }
    }

    #[inline(always)]
    pub fn site(&self, index: usize) -> &Site {
        &self.sites[index - self.start]
    }

    /// Counts a step of the driver, before anything is noted of it.
    #[inline(always)]
    pub fn count_step(&self, index: usize) {
        self.steps.store(self.steps.load(Relaxed).saturating_add(1), Relaxed);
        if !self.site(index).has_run() {
            self.observed.fetch_add(1, Relaxed);
        }
    }

    #[inline(always)]
    pub fn count_slow_step(&self) {
        self.slow_steps.store(self.slow_steps.load(Relaxed).saturating_add(1), Relaxed);
    }

    pub fn news(&self) -> u32 {
        self.news.load(Relaxed)
    }

    #[inline(always)]
    pub fn note_news(&self, is_news: bool) {
        if is_news {
            self.news.fetch_add(1, Relaxed);
        }
    }

    /// Notes that there was no way into compiled code at `index` with these registers.
    pub fn note_entry(&self, index: usize, registers: &[Value]) {
        // Another thread may be compiling, which is not worth waiting for.
        let Ok(mut history) = self.history.try_lock() else { return };
        let is_full = history.entries.len() >= MAX_ENTRIES;
        if let Some(facts) = history.entries.get_mut(&index) {
            for (fact, value) in facts.iter_mut().zip(registers) {
                if !fact.holds_for(value) {
                    *fact = fact.join(Fact::of(value));
                    self.note_news(true);
                }
            }
        } else if !is_full {
            history.entries.insert(index, registers.iter().map(Fact::of).collect());
            self.note_news(true);
        }
    }

    pub fn note_exit(&self, index: usize, reason: ExitReason) {
        if reason == ExitReason::Checkpoint {
            // These are frequent, so they take no lock, and have no place.
            self.checkpoints.fetch_add(1, Relaxed);
        } else if let Ok(mut history) = self.history.try_lock() {
            *history.exits.entry((index, reason)).or_default() += 1;
        }
    }

    #[inline]
    pub fn is_due(&self, jit: Jit) -> bool {
        let compilations = self.compilations.load(Relaxed);
        let observed = self.observed.load(Relaxed);
        let wait = match jit {
            Jit::Always => return compilations == 0,
            Jit::Eager => observed + 1,
            _ => {
                // With what it inlines, a function may have far more code than its own.
                let size = observed.max(
                    self.code().map_or(0, |code| code.size() as u32 / BYTES_FOR_EACH_INSTRUCTION),
                );
                STEPS_BEFORE_COMPILING + STEPS_FOR_EACH_INSTRUCTION.saturating_mul(size)
            }
        };
        let wait = u64::from(wait) << compilations.min(MAX_DOUBLINGS);
        u64::from(self.steps.load(Relaxed)) >= wait
            && self.news() != self.compiled_news.load(Relaxed)
    }

    /// Compiles the function, unless another thread is doing so. Tells whether there is new code.
    #[cold]
    pub fn compile(&self, program: &Compiled, jit: Jit) -> bool {
        let Ok(mut history) = self.history.try_lock() else { return false };
        let is_mostly_native =
            self.slow_steps.swap(0, Relaxed) > self.steps.swap(0, Relaxed) / STEPS_FOR_A_SLOW_ONE;
        let wait = LEAST_WAIT + WAIT_FOR_EACH_INSTRUCTION * self.observed.load(Relaxed);
        let is_first = jit == Jit::Auto && history.versions.is_empty();
        if history.is_final
            || (is_first && is_mostly_native && program.tiers.postpone(self.function, wait))
        {
            return false;
        }
        let tier = &program.tiers.functions()[self.function];
        let is_generic =
            jit == Jit::Always || self.compilations.load(Relaxed) + 1 == MAX_COMPILATIONS;
        let began = Instant::now();
        let news = self.news();
        let translated =
            if is_generic { self.sites.len() } else { self.observed.load(Relaxed) as usize };
        let compiled = backend::check_size(program, self.function, translated).and_then(|()| {
            if is_generic {
                let seen = vec![Seen::EVERYTHING; self.sites.len()];
                return backend::compile(
                    &Plan::new(program, self.function, seen, None),
                    &BTreeMap::new(),
                );
            }
            let plan = self.plan(program, &history);
            let callees = plan.callees(|function| {
                let hot = program.tiers.functions()[function]
                    .observed()
                    .filter(|_| program.can_inline(function))?;
                match function == self.function {
                    true => Some(self.plan(program, &history)),
                    false => Some(hot.plan(program, &*hot.history.try_lock().ok()?)),
                }
            });
            backend::compile(&plan, &callees)
        });
        history.compile_time += began.elapsed();
        match compiled {
            Ok(code) => {
                history.versions.push(Box::new(code));
                let code = &*history.versions[history.versions.len() - 1];
                self.code.store(std::ptr::from_ref(code).cast_mut(), Release);
                tier.install(code.entry());
                history.is_final = is_generic;
                history.refusal = None;
                self.compilations.fetch_add(1, Relaxed);
                self.compiled_news.store(news, Relaxed);
                true
            }
            Err(Refusal::ForNow(reason)) if history.setbacks < MAX_SETBACKS => {
                history.refusal = Some(reason);
                history.setbacks += 1;
                tier.cool();
                false
            }
            Err(Refusal::ForNow(reason) | Refusal::ForGood(reason)) => {
                history.refusal = Some(reason);
                history.is_final = true;
                tier.refuse();
                false
            }
        }
    }

    fn plan<'a>(&self, program: &'a Compiled, history: &History) -> Plan<'a> {
        let seen = self.sites.iter().map(Site::seen).collect();
        Plan::new(program, self.function, seen, Some(&history.entries))
    }

    pub fn report(&self, program: &Compiled) -> Option<FunctionReport> {
        let history = self.history();
        let function = &program.functions[self.function];
        let place = |index: usize| program.place_of(index);
        let exits = history.exits.iter().map(|(&(at, reason), &count)| (place(at), reason, count));
        let checkpoints =
            (place(function.entry), ExitReason::Checkpoint, self.checkpoints.load(Relaxed));
        (!history.versions.is_empty() || history.refusal.is_some()).then(|| FunctionReport {
            name: function.name.clone(),
            place: place(function.entry),
            compilations: history.versions.len() as u32,
            compile_time: history.compile_time,
            code_bytes: history.versions.last().map_or(0, |code| code.size()),
            refusal: history.refusal,
            exits: exits.chain([checkpoints]).filter(|exit| exit.2 > 0).collect(),
        })
    }
}
