//! Instructions on registers, constants and cells.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::asm::Ssa;
use super::state::{Operand, Ownership};
use crate::compile::{ConstId, GlobalId, Reg};
use crate::ir::Constant;
use crate::value::Tag;
use crate::value::layout::{BLOCK_ITEMS, BLOCK_LEN, CELL_CONTENT, PAYLOAD, VALUE};
use crate::vm::Linked;
use crate::vm::interpreter::Machine;
use crate::vm::jit::facts::Tags;
use crate::{Str, Value};

/// A longer `Clear` is left to the interpreter.
const MAX_CLEARED: u32 = 16;

impl Translator<'_> {
    pub(super) fn copy(&mut self, dst: Reg, src: Reg) {
        if dst == src {
            return self.go_on();
        }
        let value = self.read(src);
        self.give(dst, value);
    }

    pub(super) fn copy_two(&mut self, dst: Reg, a: Reg, b: Reg) {
        for (dst, src) in [(dst, a), (dst.after(1), b)] {
            let value = self.read(src);
            self.write(dst, value, Ownership::Borrowed);
        }
        self.go_on();
    }

    pub(super) fn copy_if_set(&mut self, dst: Reg, src: Reg) {
        let set = Tags::ANY - Tag::Unset;
        let copy = |this: &mut Self| {
            let guess = this.seen.result.as_guess() & set;
            this.narrow(src, set);
            this.guard_tags(src, guess);
            if dst != src {
                this.guard_nothing_to_release(dst);
                let value = this.read(src);
                this.write(dst, value, Ownership::Borrowed);
            }
            this.go_to(this.target(), false);
        };
        if self.tags(src).is_within(set) {
            return copy(self);
        } else if self.tags(src).overlaps(set) {
            let value = self.read_tag(src);
            let is_set = self.has_tag(value, set);
            self.fork(is_set, copy);
            self.narrow(src, Tag::Unset.into());
        }
        self.go_on();
    }

    pub(super) fn clear(&mut self, first: Reg, count: u32) {
        if count > MAX_CLEARED {
            return self.step(false);
        }
        for at in 0..count {
            self.write(first.after(at), Operand::constant(&Value::UNSET), Ownership::Owned);
        }
        self.go_on();
    }

    pub(super) fn linked(&mut self) -> Ssa {
        self.asm.load(self.machine, offset_of!(Machine, linked))
    }

    /// The running instance's constants.
    fn constants(&mut self) -> Ssa {
        let linked = self.linked();
        self.asm.load(linked, offset_of!(Linked, links.constants))
    }

    /// The address of a class. It is missing only while the instance is made or collected.
    pub(super) fn class(&mut self, class: ConstId) -> Operand {
        let constants = self.constants();
        self.load_of_tag(constants, class.0 as usize * VALUE, Tag::Object)
    }

    /// Loads a value that only a frontend's mistake gives another tag.
    fn load_of_tag(&mut self, base: Ssa, offset: usize, tag: Tag) -> Operand {
        let found = self.asm.load(base, offset);
        self.guard_int(IntCC::Equal, found, tag as i64);
        Operand::new(tag, self.asm.load(base, offset + PAYLOAD))
    }

    pub(super) fn load_constant(&mut self, dst: Reg, constant: ConstId) {
        let immediate = match self.plan.program.constants[constant.0 as usize] {
            Constant::Unset => Value::UNSET,
            Constant::None => Value::NONE,
            Constant::Bool(truth) => Value::bool(truth),
            Constant::Byte(byte) => Value::byte(byte),
            Constant::Atom(atom) => atom.into(),
            Constant::Native(native) => native.into(),
            Constant::Str(ref text) if text.len() < size_of::<u64>() => Str::new(text).into(),
            _ => {
                let constants = self.constants();
                let value = self.load_result(constants, constant.0 as usize * VALUE);
                return self.give(dst, value);
            }
        };
        self.give(dst, Operand::constant(&immediate));
    }

    /// The cell of a global.
    pub(super) fn global(&mut self, global: GlobalId) -> Ssa {
        let linked = self.linked();
        let globals = self.asm.load(linked, offset_of!(Linked, links.globals));
        self.asm.load(globals, global.0 as usize * VALUE + PAYLOAD)
    }

    pub(super) fn cell_in(&mut self, reg: Reg) -> Ssa {
        self.guard_tags(reg, Tag::Shared);
        self.int(reg)
    }

    /// The running closure, which sits just below the frame, and the offset of a capture in it.
    fn capture(&mut self, capture: u32) -> (Ssa, usize) {
        let closure = if let Some(below) = self.base.checked_sub(1).map(Reg::new) {
            self.guard_tags(below, Tag::Closure);
            self.int(below)
        } else {
            let below = self.asm.add(self.frame, -(VALUE as i64));
            let closure = self.load_of_tag(below, 0, Tag::Closure);
            self.pointer(closure)
        };
        let len = self.asm.load_u32(closure, BLOCK_LEN);
        self.guard_int(IntCC::UnsignedGreaterThan, len, capture.into());
        (closure, BLOCK_ITEMS + capture as usize * VALUE)
    }

    pub(super) fn get_capture(&mut self, dst: Reg, capture: u32) {
        let (closure, offset) = self.capture(capture);
        let value = self.load_result(closure, offset);
        self.give(dst, value);
    }

    pub(super) fn captured_cell(&mut self, capture: u32) -> Ssa {
        let (closure, offset) = self.capture(capture);
        let cell = self.load_of_tag(closure, offset, Tag::Shared);
        self.pointer(cell)
    }

    pub(super) fn get_cell(&mut self, dst: Reg, cell: impl FnOnce(&mut Self) -> Ssa) {
        let cell = cell(self);
        let value = self.load_result(cell, CELL_CONTENT);
        self.give(dst, value);
    }

    pub(super) fn set_cell(&mut self, src: Reg, takes: bool, cell: impl FnOnce(&mut Self) -> Ssa) {
        let cell = cell(self);
        self.replace_item(Operand::new(Tag::Shared, cell), (cell, CELL_CONTENT), src, takes);
    }
}
