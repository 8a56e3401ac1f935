//! Replaces a jump by what it leads to, where that saves a dispatch.

use super::instr::{Instr, Jump};
use crate::Span;

/// `code` is one function's, with its jumps resolved.
pub(super) fn take_shortcuts(code: &mut [Instr], spans: &mut [Span]) {
    let mut in_table = vec![false; code.len()];
    for (at, instr) in code.iter().enumerate() {
        if let Instr::Switch { count, .. } = *instr {
            in_table[at + 1..][..=count as usize].fill(true);
        }
    }
    // Plain jumps go forward, so from the end each finds its target already shortened.
    for at in (0..code.len()).rev() {
        let Instr::Jump { to: Jump(offset) } = code[at] else { continue };
        let (target, distance) = (at + 1 + offset as usize, offset + 1);
        let from_here = |Jump(offset)| Jump(offset + distance);
        code[at] = match code.get(target) {
            Some(&Instr::Jump { to }) => Instr::Jump { to: from_here(to) },
            _ if in_table[at] => continue,
            Some(&Instr::Repeat { to }) => Instr::Repeat { to: from_here(to) },
            Some(&Instr::CountUp { skip, counter, last, to }) => {
                let Ok(skip) = u16::try_from(i32::from(skip) + distance) else { continue };
                Instr::CountUp { skip, counter, last, to: from_here(to) }
            }
            Some(&leave @ (Instr::Return { .. } | Instr::ReturnNone { .. })) => leave,
            _ => continue,
        };
        spans[at] = spans[target];
    }
}
