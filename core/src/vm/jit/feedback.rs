//! What each instruction has met while the driver ran it.
//!
//! Threads write here without a lock. A lost note only costs a failed guard later.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::effects::Effects;
use super::facts::Tags;
use crate::Value;
use crate::vm::registers::Registers;

const HAS_RUN: u32 = 1;
const WAS_SLOW: u32 = 1 << 1;
const WAS_NEGATIVE: u32 = 1 << 2;
const REPLACED_COUNTED: u32 = 1 << 3;
const FREED: u32 = 1 << 4;

/// One more than are inlined at a call, so that a full list means that there may be others.
const CALLEES: usize = 5;

/// Each word only gains bits.
#[derive(Default)]
pub(super) struct Site {
    flags: AtomicU32,
    operands: [AtomicU32; 2],
    result: AtomicU32,
    /// A bit for each number of fields that the first operand has had, as a record.
    field_counts: AtomicU32,
    /// The first functions that it has called, each plus one.
    callees: [AtomicU32; CALLEES],
}

/// Adds `bits`, and tells whether one is new.
#[inline(always)]
fn add(word: &AtomicU32, bits: u32) -> bool {
    let old = word.load(Relaxed);
    let is_new = old | bits != old;
    if is_new {
        word.store(old | bits, Relaxed);
    }
    is_new
}

/// The methods that note something tell whether it is news.
impl Site {
    pub fn has_run(&self) -> bool {
        self.flags.load(Relaxed) & HAS_RUN != 0
    }

    /// # Safety
    /// `effects` are those of the instruction that is about to run in `regs`.
    #[inline]
    pub unsafe fn note_operands(&self, effects: &Effects, regs: Registers) -> bool {
        let mut is_news = false;
        let mut flags = HAS_RUN;
        for (tags, reg) in self.operands.iter().zip(effects.operands.iter().flatten()) {
            is_news |= add(tags, Tags::of(regs.get(*reg).tag()).0);
        }
        if let Some(first) = effects.operands[0].map(|reg| regs.get(reg)) {
            if let Some(record) = first.as_record() {
                is_news |= add(&self.field_counts, 1 << record.field_count().min(31));
            } else if first.as_int().is_some_and(i64::is_negative) {
                flags |= WAS_NEGATIVE;
            }
        }
        if let Some(old) = effects.dst.map(|dst| regs.get(dst)).filter(|old| old.tag().is_counted())
        {
            flags |= if old.is_unique() { REPLACED_COUNTED | FREED } else { REPLACED_COUNTED };
        }
        is_news | add(&self.flags, flags)
    }

    pub fn note_callee(&self, function: usize) -> bool {
        let noted = function as u32 + 1;
        let place = self.callees.iter().find(|word| [0, noted].contains(&word.load(Relaxed)));
        place.is_some_and(|word| word.swap(noted, Relaxed) != noted)
    }

    #[inline]
    pub fn note_result(&self, result: &Value) -> bool {
        add(&self.result, Tags::of(result.tag()).0)
    }

    /// Notes that it has needed more than the path that its operands' types suggest.
    #[inline]
    pub fn note_slow(&self) -> bool {
        add(&self.flags, WAS_SLOW)
    }

    pub fn seen(&self) -> Seen {
        let flags = self.flags.load(Relaxed);
        Seen {
            has_run: flags & HAS_RUN != 0,
            was_slow: flags & WAS_SLOW != 0,
            was_negative: flags & WAS_NEGATIVE != 0,
            replaced_counted: flags & REPLACED_COUNTED != 0,
            freed: flags & FREED != 0,
            operands: [0, 1].map(|at| Tags(self.operands[at].load(Relaxed))),
            result: Tags(self.result.load(Relaxed)),
            callees: self
                .callees
                .each_ref()
                .map(|word| (word.load(Relaxed) as usize).checked_sub(1)),
            fewest_fields: self.field_counts.load(Relaxed).trailing_zeros() % 32,
        }
    }
}

/// A [`Site`] as it was when compiling began.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub has_run: bool,
    pub was_slow: bool,
    /// Whether the first operand has been a negative int.
    pub was_negative: bool,
    /// Whether the result has replaced a counted value.
    pub replaced_counted: bool,
    /// Whether that was its last reference.
    pub freed: bool,
    pub operands: [Tags; 2],
    pub result: Tags,
    pub fewest_fields: u32,
    pub callees: [Option<usize>; CALLEES],
}

impl Seen {
    /// For code that guesses nothing.
    pub const EVERYTHING: Seen = Seen {
        has_run: true,
        was_slow: true,
        was_negative: true,
        replaced_counted: true,
        freed: false,
        operands: [Tags::ANY; 2],
        result: Tags::ANY,
        fewest_fields: 0,
        callees: [None; CALLEES],
    };
}
