//! Finds out where scripts spend their time.
//!
//! In either tier, profiled code stores the address of each instruction that it starts, and a thread
//! looks at that many times a second. So a native's time goes to the line that called it.

use std::collections::BTreeMap;
use std::fmt;
use std::io;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use crate::compile::Instr;
use crate::{Place, Program};

const INTERVAL: Duration = Duration::from_micros(250);

/// Watches the programs that [one VM](crate::Vm::set_profiler) at a time links and runs.
///
/// It keeps them alive. Clones share all that it has seen.
#[derive(Clone, Default)]
pub struct Profiler(Arc<Shared>);

#[derive(Default)]
struct Shared {
    is_sampling: bool,
    /// The address of the running instruction, or 0.
    mark: AtomicUsize,
    /// By the address of their code.
    programs: Mutex<BTreeMap<usize, Program>>,
    /// By the address of an instruction.
    times: Mutex<BTreeMap<usize, Duration>>,
}

/// The time that was spent in one line, without that of the script functions that it called.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LineTime {
    /// The name of the function that the line belongs to.
    pub function: String,
    /// Where that is defined.
    pub definition: Place,
    /// Somewhere in the line.
    pub place: Place,
    /// The wall time, as sampled.
    pub time: Duration,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn sample_while_wanted(shared: &Weak<Shared>) {
    loop {
        let before = Instant::now();
        std::thread::sleep(INTERVAL);
        let Some(shared) = shared.upgrade() else { return };
        *lock(&shared.times).entry(shared.mark.load(Relaxed)).or_default() += before.elapsed();
    }
}

impl Profiler {
    /// One that only collects the [programs](Profiler::programs), and slows nothing.
    pub fn new() -> Profiler {
        Profiler::default()
    }

    /// One that also measures [time](Profiler::lines), with a thread that ends when it is dropped.
    pub fn sampling() -> io::Result<Profiler> {
        let shared = Arc::new(Shared { is_sampling: true, ..Shared::default() });
        let weak = Arc::downgrade(&shared);
        std::thread::Builder::new().spawn(move || sample_while_wanted(&weak))?;
        Ok(Profiler(shared))
    }

    /// The programs that have been linked.
    pub fn programs(&self) -> Vec<Program> {
        lock(&self.0.programs).values().cloned().collect()
    }

    /// The lines in which time was spent, the slowest first.
    pub fn lines(&self) -> Vec<LineTime> {
        let programs = lock(&self.0.programs);
        let mut lines: BTreeMap<(usize, usize, usize), LineTime> = BTreeMap::new();
        for (&address, &time) in lock(&self.0.times).iter() {
            let Some((&start, program)) = programs.range(..=address).next_back() else {
                continue;
            };
            let program = &program.0;
            let instruction = (address - start) / size_of::<Instr>();
            if instruction >= program.code.len() {
                continue;
            }
            let function = program.origin_of(instruction);
            let place = program.place_of(instruction);
            let line = lines.entry((start, function.entry, place.line())).or_insert(LineTime {
                function: function.name.clone(),
                definition: program.place_of(function.entry),
                place,
                time: Duration::ZERO,
            });
            line.time += time;
        }
        let mut lines = Vec::from_iter(lines.into_values());
        lines.sort_by_key(|line| std::cmp::Reverse(line.time));
        lines
    }

    pub(super) fn note_linked(&self, program: &Program) {
        lock(&self.0.programs).insert(program.0.code.as_ptr().addr(), program.clone());
        if self.0.is_sampling {
            program.0.tiers.compile_with_marks();
        }
    }

    /// Where to store the address of the running instruction, if anyone looks.
    #[inline(always)]
    pub(super) fn mark(&self) -> Option<&AtomicUsize> {
        self.0.is_sampling.then_some(&self.0.mark)
    }
}

impl fmt::Debug for Profiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profiler").finish_non_exhaustive()
    }
}
