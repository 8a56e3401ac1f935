//! Instructions on records, lists and strings.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I32, I64};

use super::Translator;
use super::asm::Ssa;
use super::state::{Operand, Ownership};
use crate::compile::{ConstId, Instr, Reg, TEXT_PADDING};
use crate::value::Tag;
use crate::value::layout::{
    BLOCK_ITEMS, BLOCK_LEN, BLOCK_NUMBER, BLOCK_OWNER, CLASS_TAG, COUNT, STRING_LEN, STRING_TEXT,
    VALUE,
};
use crate::vm::Vm;
use crate::vm::jit::facts::Tags;

/// How far to look for other fields of the same record, so that one guard covers them.
const LOOKAHEAD: usize = 64;
const MAX_INLINE_FIELDS: u16 = 32;
/// An item further in has an offset that no instruction can hold.
const MAX_ITEM: u32 = 1 << 20;

impl Translator<'_> {
    pub(super) fn pointer(&mut self, value: Operand) -> Ssa {
        self.bits_of(value, I64)
    }

    pub(super) fn record_tag(&mut self, a: Reg) -> Ssa {
        self.guard_tags(a, Tag::Record);
        let record = self.int(a);
        self.asm.load_u32(record, BLOCK_NUMBER)
    }

    /// The address of a list's item, which must exist.
    pub(super) fn item_address(&mut self, list: Ssa, index: Ssa) -> Ssa {
        let items = self.asm.load(list, self.probed.list_items);
        let offset = self.asm.ins().ishl_imm_u(index, i64::from(VALUE.ilog2()));
        self.asm.ins().iadd(items, offset)
    }

    fn checked_item_address(&mut self, list: Ssa, index: Ssa) -> Ssa {
        let len = self.asm.load(list, self.probed.list_len);
        self.guard_below(index, len);
        self.item_address(list, index)
    }

    fn guard_is_writable(&mut self, list: Ssa) {
        let borrows = self.asm.load(list, self.probed.list_borrows);
        self.guard_not(borrows);
    }

    /// Where a field of a record is, or an item of a tuple. `None` if the operand is neither.
    fn field(&mut self, a: Reg, field: u32, is_stored: bool) -> Option<(Ssa, usize)> {
        let expected = self.expected(0, a);
        if field > MAX_ITEM {
            return None;
        } else if !expected.overlaps(Tag::Record) {
            expected
                .overlaps(Tags::SEQUENCES)
                .then(|| self.guard_operand(0, a, Tags::SEQUENCES))?;
            let list = self.int(a);
            is_stored.then(|| self.guard_is_writable(list));
            let len = self.asm.load(list, self.probed.list_len);
            self.guard_int(IntCC::UnsignedGreaterThan, len, field.into());
            return Some((self.asm.load(list, self.probed.list_items), field as usize * VALUE));
        }
        self.guard_operand(0, a, Tag::Record);
        let record = self.int(a);
        if self.register(a).value.fact.fields <= field {
            let fields =
                self.fields_used_soon(self.own(a)).min(self.seen.fewest_fields).max(field + 1);
            let len = self.asm.load_as(I32, record, BLOCK_LEN);
            self.guard_int(IntCC::UnsignedGreaterThanOrEqual, len, fields.into());
            self.register(a).value.fact.fields = fields;
        }
        Some((record, BLOCK_ITEMS + field as usize * VALUE))
    }

    fn fields_used_soon(&self, record: Reg) -> u32 {
        let soon = self.plan.program.code[self.index..].iter().take(LOOKAHEAD);
        let used = soon.filter_map(|instr| match *instr {
            Instr::GetField { a, field, .. } | Instr::SetField { a, field, .. } if a == record => {
                Some(field)
            }
            _ => None,
        });
        used.max().map_or(0, |field| field.saturating_add(1))
    }

    pub(super) fn get_field(&mut self, dst: Reg, a: Reg, field: u32) {
        let Some((base, offset)) = self.field(a, field, false) else { return self.step(false) };
        let value = self.load_result(base, offset);
        self.give(dst, value);
    }

    pub(super) fn set_field(&mut self, a: Reg, field: u32, src: Reg, takes: bool) {
        // The interpreter's path for a tuple copies the value, and that must show in its count.
        let takes = takes && self.expected(0, a).overlaps(Tag::Record);
        let Some(place) = self.field(a, field, true) else { return self.step(false) };
        let container = self.read(a);
        self.replace_item(container, place, src, takes);
    }

    /// Ends an instruction that stores `src` at a place inside `container`.
    pub(super) fn replace_item(
        &mut self,
        container: Operand,
        (base, offset): (Ssa, usize),
        src: Reg,
        takes: bool,
    ) {
        // A scalar usually replaces a scalar.
        let old = if self.tags(src).overlaps(Tags::COUNTED | Tag::ShortStr) || self.seen.was_slow {
            Some(self.load_value(base, offset))
        } else {
            let old_tag = self.asm.load(base, offset);
            self.guard_int(IntCC::UnsignedLessThan, old_tag, Tag::Str as i64);
            None
        };
        self.store_item(container, (base, offset), old, src, takes);
    }

    /// The same after its guards. `old` is what it replaces, unless that needs no release.
    pub(super) fn store_item(
        &mut self,
        container: Operand,
        (base, offset): (Ssa, usize),
        old: Option<Operand>,
        src: Reg,
        takes: bool,
    ) {
        let value = self.fetch(src, takes);
        self.store_value(base, offset, value);
        self.note_store(container, value);
        if let Some(old) = old {
            self.seen.replaced_counted = true;
            self.release(old);
        }
        self.go_on();
    }

    /// Guards that the operands are a list and an int, if they have been.
    fn list_and_index(&mut self, list_tags: Tags, a: Reg, index: Reg) -> Option<(Ssa, Ssa)> {
        if !self.expected(0, a).overlaps(list_tags) || !self.expected(1, index).overlaps(Tag::Int) {
            return None;
        }
        self.guard_operand(0, a, list_tags);
        self.guard_operand(1, index, Tag::Int);
        Some((self.int(a), self.int(index)))
    }

    pub(super) fn get_item(&mut self, dst: Reg, a: Reg, b: Reg) {
        if self.is_dict_and_key(a, b) {
            return self.get_from_dict(dst, a, b);
        }
        let Some((list, index)) = self.list_and_index(Tags::SEQUENCES, a, b) else {
            return self.step(false);
        };
        let address = self.checked_item_address(list, index);
        let value = self.load_result(address, 0);
        self.give(dst, value);
    }

    pub(super) fn set_item(&mut self, a: Reg, key: Reg, src: Reg, takes: bool) {
        // The interpreter takes the value before it reads the key.
        if self.is_dict_and_key(a, key) && key != src {
            return self.set_in_dict(a, key, src, takes);
        }
        let Some((list, index)) = self.list_and_index(Tag::List.into(), a, key) else {
            return self.step(false);
        };
        self.guard_is_writable(list);
        let address = self.checked_item_address(list, index);
        self.replace_item(Operand::new(Tag::List, list), (address, 0), src, takes);
    }

    pub(super) fn append(&mut self, a: Reg, src: Reg, takes: bool) {
        if !self.expected(0, a).overlaps(Tag::List) {
            return self.step(false);
        }
        // Every list grows now and then.
        self.allow_fallback();
        self.guard_operand(0, a, Tag::List);
        let list = self.int(a);
        self.guard_is_writable(list);
        let len = self.asm.load(list, self.probed.list_len);
        let room = self.asm.load(list, self.probed.list_room);
        self.guard_below(len, room);
        let address = self.item_address(list, len);
        let item = self.fetch(src, takes);
        self.store_value(address, 0, item);
        let longer = self.asm.add(len, 1);
        self.asm.store(list, self.probed.list_len, longer);
        self.note_store(Operand::new(Tag::List, list), item);
        self.go_on();
    }

    pub(super) fn make_record(&mut self, dst: Reg, class: ConstId, first: Reg, count: u16) {
        if count > MAX_INLINE_FIELDS {
            return self.step(false);
        }
        let class = self.class(class);
        self.guard_nothing_to_release(dst);
        self.retain(class);
        let class = self.pointer(class);
        let record = self.allocate(BLOCK_ITEMS + usize::from(count) * VALUE);
        // A count of 1, and no note.
        let header = self.asm.int(1);
        self.asm.store(record, COUNT, header);
        self.asm.store(record, BLOCK_OWNER, class);
        let tag = self.asm.load_as(I32, class, CLASS_TAG);
        self.asm.store(record, BLOCK_NUMBER, tag);
        let len = self.asm.ins().iconst(I32, i64::from(count));
        self.asm.store(record, BLOCK_LEN, len);
        for at in 0..count {
            let field = self.take(first.after(at.into()));
            self.store_value(record, BLOCK_ITEMS + usize::from(at) * VALUE, field);
        }
        let mut record = Operand::new(Tag::Record, record);
        record.fact.fields = count.into();
        self.write(dst, record, Ownership::Owned);
        self.go_on();
    }

    pub(super) fn get_virtual(&mut self, dst: Reg, a: Reg, slot: u32) {
        if slot > MAX_ITEM {
            return self.step(false);
        }
        self.guard_tags(a, Tag::Record);
        let record = self.int(a);
        let class = self.asm.load(record, BLOCK_OWNER);
        let count = self.asm.load(class, self.probed.class_method_count);
        self.guard_int(IntCC::UnsignedGreaterThan, count, slot.into());
        let methods = self.asm.load(class, self.probed.class_methods);
        let method = self.load_result(methods, slot as usize * VALUE);
        self.give(dst, method);
    }

    /// Gives one word, by a path for each form that a string can have. The paths get its payload.
    fn by_string_form(
        &mut self,
        text: Reg,
        short: impl FnOnce(&mut Self, Ssa) -> Ssa,
        long: impl FnOnce(&mut Self, Ssa) -> Ssa,
    ) -> Ssa {
        let value = self.read(text);
        let payload = self.int(text);
        let [is_short, is_long, end] = [(); 3].map(|()| self.asm.block());
        let test = self.has_tag(value, Tag::ShortStr.into());
        self.asm.branch(test, is_short, is_long);
        self.asm.switch_to(is_short);
        let result = short(self, payload);
        self.asm.jump(end, &[result]);
        self.asm.switch_to(is_long);
        let result = long(self, payload);
        self.asm.jump(end, &[result]);
        self.asm.switch_to(end);
        self.asm.param(end, I64)
    }

    /// A short string has its length in the top byte of its payload.
    fn short_len(&mut self, payload: Ssa) -> Ssa {
        self.asm.ins().ushr_imm_u(payload, 56)
    }

    pub(super) fn size(&mut self, dst: Reg, a: Reg) {
        let size = if self.expected(0, a).overlaps(Tags::SEQUENCES) {
            self.guard_operand(0, a, Tags::SEQUENCES);
            let list = self.int(a);
            self.asm.load(list, self.probed.list_len)
        } else if self.expected(0, a).overlaps(Tags::STRINGS) {
            self.guard_operand(0, a, Tags::STRINGS);
            self.by_string_form(a, Self::short_len, |this, text| this.asm.load(text, STRING_LEN))
        } else {
            return self.step(false);
        };
        self.give_scalar(dst, Tag::Int, size);
    }

    pub(super) fn byte_at(&mut self, dst: Reg, a: Reg, b: Reg) {
        let Some((_, index)) = self.list_and_index(Tags::STRINGS, a, b) else {
            return self.step(false);
        };
        let of_short = |this: &mut Self, payload| {
            let len = this.short_len(payload);
            this.guard_below(index, len);
            let shift = this.asm.ins().ishl_imm_u(index, 3);
            let shifted = this.asm.ins().ushr(payload, shift);
            this.asm.ins().band_imm_u(shifted, 0xff)
        };
        let of_long = |this: &mut Self, text| {
            let len = this.asm.load(text, STRING_LEN);
            this.guard_below(index, len);
            let address = this.asm.ins().iadd(text, index);
            this.asm.load_u8(address, STRING_TEXT)
        };
        let byte = self.by_string_form(a, of_short, of_long);
        self.give_scalar(dst, Tag::Byte, byte);
    }

    /// A short text is appended in pieces of a fixed size, if nothing is due.
    pub(super) fn emit_text(&mut self, start: usize, len: usize) {
        if len > TEXT_PADDING {
            return self.step(false);
        }
        self.allow_fallback();
        let buffer = offset_of!(Vm, output.buffer);
        let vm = self.vm();
        let end = self.asm.load(vm, buffer + self.probed.text_len);
        let capacity = self.asm.load(vm, buffer + self.probed.text_capacity);
        let last_written = self.asm.add(end, TEXT_PADDING as i64 - 1);
        self.guard_below(last_written, capacity);
        let new_end = self.asm.add(end, len as i64);
        let threshold = self.asm.load(vm, offset_of!(Vm, output.threshold));
        let is_within = self.asm.ins().icmp(IntCC::UnsignedLessThanOrEqual, new_end, threshold);
        self.guard(is_within);
        let bytes = self.asm.load(vm, buffer + self.probed.text_bytes);
        let destination = self.asm.ins().iadd(bytes, end);
        // The bytecode check saw to it that the text has padding after it.
        let text = self.asm.address(self.plan.program.text[start..].as_ptr());
        for offset in (0..len).step_by(I8X16.bytes() as usize) {
            let piece = self.asm.load_as(I8X16, text, offset);
            self.asm.store(destination, offset, piece);
        }
        self.asm.store(vm, buffer + self.probed.text_len, new_end);
        self.go_on();
    }
}
