//! Guesses how long a run will go on, from how fast its counted loops near their ends.
//!
//! Compiling waits for a warm-up, so that a short run loses no time to it. A run that is plainly
//! long need not wait. A wrong guess costs one early compilation, and changes no result.

use std::sync::Mutex;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::effects::jump_target;
use crate::compile::{Instr, Reg};
use crate::vm::Linked;
use crate::vm::frames::BOUNDARY;
use crate::vm::interpreter::{At, Machine};

/// These two bound the cost of a sample.
const MAX_FRAMES: usize = 12;
const MAX_INSTRUCTIONS: usize = 500;
/// A test has two operands to load.
const MAX_LOADS: usize = 2;
/// An inner loop starts over all the time, and seldom falls so many times in a row.
const FALLS_FOR_A_TREND: u32 = 3;
/// A loop with more rounds than this is a search, which something else will end.
const MAX_ROUNDS: u64 = 1 << 32;

#[derive(Default)]
pub(super) struct Forecast {
    trends: Mutex<Vec<Trend>>,
    /// The longest that a loop has been expected to go on.
    microseconds: AtomicU32,
}

/// A loop under way.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The address of its jump back.
    place: usize,
    rounds_left: u64,
}

/// A loop whose rounds have not risen since it was first seen.
#[derive(Clone, Copy)]
struct Trend {
    since: Instant,
    first_rounds_left: u64,
    last: Progress,
    falls: u32,
}

impl Forecast {
    pub fn time_left(&self) -> Duration {
        Duration::from_micros(self.microseconds.load(Relaxed).into())
    }

    /// Takes a sample of the loops that are under way.
    pub fn note(&self, loops: Vec<Progress>, now: Instant) {
        // The samples of several threads only break each other's trends.
        let Ok(mut trends) = self.trends.try_lock() else { return };
        let follow = |last: Progress| {
            let earlier = trends.iter().find(|trend| trend.last.place == last.place);
            match earlier.filter(|trend| last.rounds_left <= trend.last.rounds_left) {
                Some(&trend) => {
                    let has_fallen = last.rounds_left < trend.last.rounds_left;
                    Trend { last, falls: trend.falls + u32::from(has_fallen), ..trend }
                }
                None => Trend { since: now, first_rounds_left: last.rounds_left, last, falls: 0 },
            }
        };
        *trends = loops.into_iter().map(follow).collect();
        for trend in trends.iter().filter(|trend| trend.falls >= FALLS_FOR_A_TREND) {
            let done = trend.first_rounds_left - trend.last.rounds_left;
            let taken = (now - trend.since).as_micros();
            let left = taken * u128::from(trend.last.rounds_left) / u128::from(done);
            self.microseconds.fetch_max(left.try_into().unwrap_or(u32::MAX), Relaxed);
        }
    }
}

impl Machine<'_> {
    /// The counted loops around `at`, and around the calls that have led to it.
    ///
    /// # Safety
    /// As for the interpreter's methods.
    pub(super) unsafe fn loops_under_way(&mut self, mut at: At) -> Vec<Progress> {
        let mut loops = Vec::from_iter(loops_around(self.linked, at));
        let frames = self.cx.vm.frames.all().iter().rev().take(MAX_FRAMES);
        // Beyond a boundary, the registers are in another stack.
        for frame in frames.take_while(|frame| frame.window != BOUNDARY) {
            at = At { pc: frame.site.pc, regs: at.regs.below(frame.window as usize) };
            loops.extend(loops_around(&*frame.site.linked, at));
        }
        loops
    }
}

unsafe fn loops_around(linked: &Linked, at: At) -> impl Iterator<Item = Progress> {
    let program = linked.program();
    let running = at.pc.offset_from_unsigned(linked.code) - 1;
    let end = program.body(program.function_at(running).id.index()).end;
    (running..end).take(MAX_INSTRUCTIONS).filter_map(move |index| {
        let head = jump_target(program.code[index], index).filter(|&head| head <= running)?;
        // Its test is that jump, or one that leaves it, at either end.
        let leaves = |&test: &usize| jump_target(program.code[test], test) > Some(index);
        let exits = (head..index).take(1 + MAX_LOADS).chain([index - 1]).filter(leaves);
        let rounds_left = std::iter::once(index)
            .chain(exits)
            .find_map(|test| rounds_left(linked, test, at))
            .filter(|&rounds| rounds <= MAX_ROUNDS)?;
        Some(Progress { place: linked.code.add(index).addr(), rounds_left })
    })
}

/// How far the test of a loop is from ending it, in any unit.
unsafe fn rounds_left(linked: &Linked, test: usize, at: At) -> Option<u64> {
    use Instr::*;
    let code = &linked.program().code;
    // The register that a global is loaded into has been used for other things since.
    let loads = code[..test].iter().rev().take(MAX_LOADS).map_while(|instr| match *instr {
        GetGlobal { dst, global } => Some((dst, linked.global(global).get().as_int())),
        _ => None,
    });
    let int = |reg: Reg| match loads.clone().find(|&(dst, _)| dst == reg) {
        Some((_, loaded)) => loaded,
        None => at.regs.get(reg).as_int(),
    };
    let (current, end) = match code[test] {
        CountUp { counter: a, last: b, .. }
        | RepeatIf { a, b, .. }
        | JumpIfLess { a, b, .. }
        | JumpIfNotLess { a, b, .. }
        | JumpOnCompare { a, b, .. } => (int(a)?, int(b)?),
        JumpIfLessImm { a, b, .. }
        | JumpIfNotLessImm { a, b, .. }
        | JumpOnCompareImm { a, b, .. } => (int(a)?, b.into()),
        StepsNext { state, .. } => (0, int(state.after(1))?),
        EachNext { state, .. } => {
            let length = at.regs.get(state).as_list().map(|list| list.len() as i64);
            (int(state.after(1))?, length.or(int(state))?)
        }
        _ => return None,
    };
    Some(current.abs_diff(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The forecast after samples of one loop, a millisecond apart.
    fn after(samples: &[u64]) -> u128 {
        let forecast = Forecast::default();
        let start = Instant::now();
        for (elapsed, &rounds_left) in (0..).map(Duration::from_millis).zip(samples) {
            forecast.note(vec![Progress { place: 1, rounds_left }], start + elapsed);
        }
        forecast.time_left().as_millis()
    }

    #[test]
    fn a_steady_loop_goes_on_at_its_pace() {
        assert_eq!(after(&[1030, 1020, 1010, 1000]), 100);
        assert_eq!(after(&[13, 13, 12, 12, 11, 11, 10]), 20);
    }

    #[test]
    fn a_loop_that_starts_over_tells_nothing() {
        assert_eq!(after(&[1030, 1020, 1010, 1040, 1030, 1020]), 0);
        assert_eq!(after(&[1000; 9]), 0);
    }
}
