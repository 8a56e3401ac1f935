//! Instructions that write output.

use super::machine::{At, Machine};
use crate::compile::{Instr, NativeId, Reg, TEXT_PADDING};
use crate::vm::Linked;
use crate::{Filter, Sink};

#[inline(always)]
pub(super) fn filter(linked: &Linked, sink: u32) -> Option<Filter> {
    if let Sink::Filter(filter) = linked.program().sinks[sink as usize] {
        Some(filter)
    } else {
        None
    }
}

/// What `instr` does with a string, if it writes a value.
#[inline(always)]
pub(super) fn filter_of(linked: &Linked, instr: &Instr) -> Option<Filter> {
    match *instr {
        Instr::EmitFiltered { sink, .. } => filter(linked, sink),
        Instr::Emit { .. } => Some(|text, out| out.push_str(text)),
        _ => None,
    }
}

impl Machine<'_> {
    /// A short text is appended with one copy of a fixed size, if nothing is due.
    #[inline(always)]
    pub(super) unsafe fn emit_text(&mut self, at: At, start: usize, len: usize) -> At {
        let output = &mut self.cx.vm.output;
        let end = output.buffer.len();
        let fits = len <= TEXT_PADDING && end + TEXT_PADDING <= output.buffer.capacity();
        if !fits || end + len > output.threshold {
            return self.apart(at, move |this, at| {
                this.cx.write(&this.linked.program().text[start..][..len]).map(|()| at)
            });
        }
        // The text was checked to be whole characters with padding after them, and only those
        // characters become part of the string.
        let (text, buffer) = (self.linked.text, output.buffer.as_mut_vec());
        buffer.as_mut_ptr().add(end).copy_from_nonoverlapping(text.add(start), TEXT_PADDING);
        buffer.set_len(end + len);
        at
    }

    #[inline(always)]
    pub(super) unsafe fn emit(
        &mut self,
        at: At,
        fallback: NativeId,
        src: Reg,
        filter: impl FnOnce(&Linked) -> Option<Filter>,
    ) -> At {
        self.apart(at, move |this, at| {
            this.go_outside(at)?;
            let value = at.regs.get(src);
            match (value.as_str(), value.as_int(), filter(this.linked)) {
                (Some(text), _, Some(filter)) => this.cx.write_filtered(text, filter)?,
                (Some(text), _, None) => this.cx.write(text)?,
                (_, Some(number), _) => this.cx.write(itoa::Buffer::new().format(number))?,
                _ => drop(this.linked.native(fallback).invoke(&mut this.cx, &mut [value.clone()])?),
            }
            Ok(at)
        })
    }

    #[inline(never)]
    pub(super) fn push_sink(&mut self, at: At, sink: u32) -> At {
        self.cx.vm.output.push_sink(self.linked.program().sinks[sink as usize]);
        at
    }

    #[inline(always)]
    pub(super) unsafe fn pop_sink(&mut self, at: At, dst: Reg) -> At {
        self.apart(at, move |this, at| {
            // A yield has already ended the sinks that it was inside.
            let is_open = this.cx.vm.output.sink_depth() > this.sinks;
            Ok(at.give(dst, if is_open { this.cx.pop_sink()? } else { Default::default() }.into()))
        })
    }
}
