//! Where the value of each register is, as far as the code has been translated.
//!
//! A register's slot in the frame always holds a valid value. A write is *pending* while the new
//! value is only in machine registers; the slot then holds something that is not counted. Most
//! temporaries die before they are stored. A pending value may also be *borrowed*: its count has not
//! been raised yet, which is safe until anything is released.

use cranelift_codegen::ir::Type;
use cranelift_codegen::ir::types::{F64, I64};

use super::Translator;
use super::asm::Ssa;
use crate::compile::Reg;
use crate::value::Tag;
use crate::value::layout::{PAYLOAD, VALUE};
use crate::vm::jit::facts::{Fact, Tags};

/// Each side exit stores all that is pending. After so many, a value is stored once for all.
const MAX_SIDE_EXITS_WHILE_PENDING: u8 = 2;

/// A script's value. A part that is missing follows from the fact, or is in the register's slot.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub fact: Fact,
    pub tag: Option<Ssa>,
    /// An `I64` or an `F64`.
    pub bits: Option<Ssa>,
}

impl Operand {
    pub fn new(tag: Tag, bits: Ssa) -> Operand {
        Operand { fact: Fact::of_tags(tag.into()), tag: None, bits: Some(bits) }
    }

    pub fn constant(value: &crate::Value) -> Operand {
        Operand::in_slot(Fact::of(value))
    }

    pub fn in_slot(fact: Fact) -> Operand {
        Operand { fact, tag: None, bits: None }
    }

    /// The kind of machine register that suits its payload.
    pub fn payload_type(self) -> Type {
        if self.fact.tags == Tag::Float.into() { F64 } else { I64 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pending {
    /// What the slot holds meanwhile.
    slot: Tags,
    pub is_borrowed: bool,
    pub side_exits: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Register {
    pub value: Operand,
    pub pending: Option<Pending>,
}

impl Register {
    pub fn in_slot(fact: Fact) -> Register {
        Register { value: Operand::in_slot(fact), pending: None }
    }

    /// Whether a new value would have to release this one.
    pub fn may_own(&self) -> bool {
        self.value.fact.tags.may_be_counted() && !self.pending.is_some_and(|it| it.is_borrowed)
    }
}

#[derive(Clone, Default)]
pub(super) struct State {
    pub registers: Vec<Register>,
    /// The meter's ticks, if they are at hand. The meter itself is always up to date.
    pub ticks: Option<Ssa>,
    /// How many frames have been pushed: the call's own, and then those of inlined calls. A path
    /// that calls nothing pushes none.
    pub pushed: usize,
}

impl State {
    pub fn of_facts(facts: &[Fact], pushed: usize) -> State {
        let registers = facts.iter().copied().map(Register::in_slot).collect();
        State { registers, ticks: None, pushed }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ownership {
    Owned,
    Borrowed,
}

impl Translator<'_> {
    pub(super) fn register(&mut self, reg: Reg) -> &mut Register {
        &mut self.state.registers[reg.index()]
    }

    pub(super) fn tags(&self, reg: Reg) -> Tags {
        self.state.registers[reg.index()].value.fact.tags
    }

    /// The tag of a value that has been [read](Translator::read).
    pub(super) fn tag_of(&mut self, value: Operand) -> Ssa {
        match value.fact.tags.only() {
            Some(tag) => self.asm.int(tag.into()),
            None => value.tag.expect("an unknown tag has been loaded"),
        }
    }

    /// The payload of a value that has been [read](Translator::read).
    pub(super) fn bits_of(&mut self, value: Operand, ty: Type) -> Ssa {
        match value.fact.constant {
            Some(bits) => self.asm.constant(ty, bits),
            None => self.asm.cast(ty, value.bits.expect("an unknown payload has been loaded")),
        }
    }

    /// A register's value, with only its tag loaded for certain.
    pub(super) fn read_tag(&mut self, reg: Reg) -> Operand {
        let value = self.register(reg).value;
        if value.tag.is_none() && value.fact.tags.only().is_none() {
            self.register(reg).value.tag = Some(self.asm.load(self.frame, reg.offset()));
        }
        self.register(reg).value
    }

    fn read_payload(&mut self, reg: Reg, ty: Type) -> Operand {
        let value = self.register(reg).value;
        if value.bits.is_none() && value.fact.constant.is_none() {
            let bits = self.asm.load_as(ty, self.frame, reg.offset() + PAYLOAD);
            self.register(reg).value.bits = Some(bits);
        }
        self.register(reg).value
    }

    pub(super) fn read(&mut self, reg: Reg) -> Operand {
        let ty = self.read_tag(reg).payload_type();
        self.read_payload(reg, ty)
    }

    /// A register's payload, whatever its tag.
    pub(super) fn payload(&mut self, reg: Reg, ty: Type) -> Ssa {
        let value = self.read_payload(reg, ty);
        self.bits_of(value, ty)
    }

    pub(super) fn int(&mut self, reg: Reg) -> Ssa {
        self.payload(reg, I64)
    }

    pub(super) fn float(&mut self, reg: Reg) -> Ssa {
        self.payload(reg, F64)
    }

    /// Loads a value from the heap, for any tag.
    pub(super) fn load_value(&mut self, base: Ssa, offset: usize) -> Operand {
        let tag = self.asm.load(base, offset);
        let bits = self.asm.load(base, offset + PAYLOAD);
        Operand { fact: Fact::UNKNOWN, tag: Some(tag), bits: Some(bits) }
    }

    pub(super) fn store_value(&mut self, base: Ssa, offset: usize, value: Operand) {
        let tag = self.tag_of(value);
        self.asm.store(base, offset, tag);
        self.store_payload(base, offset, value);
    }

    fn store_payload(&mut self, base: Ssa, offset: usize, value: Operand) {
        let ty = value.bits.map_or(I64, |bits| self.asm.type_of(bits));
        let bits = self.bits_of(value, ty);
        self.asm.store(base, offset + PAYLOAD, bits);
    }

    /// Replaces a register's value, and releases the old one.
    pub(super) fn write(&mut self, reg: Reg, value: Operand, ownership: Ownership) {
        self.side_exits.clear();
        let is_borrowed = ownership == Ownership::Borrowed && value.fact.tags.may_be_counted();
        let old = *self.register(reg);
        let released = old.may_own().then(|| self.read(reg));
        let slot = match old.pending {
            Some(pending) => pending.slot,
            None if released.is_none() => old.value.fact.tags,
            None => self.unset_slot(reg),
        };
        let pending = Some(Pending { slot, is_borrowed, side_exits: 0 });
        *self.register(reg) = Register { value, pending };
        if let Some(old) = released {
            self.release(old);
        }
    }

    /// Makes a slot harmless whose value has been taken over.
    fn unset_slot(&mut self, reg: Reg) -> Tags {
        let unset = self.asm.int(Tag::Unset as i64);
        self.asm.store(self.frame, reg.offset(), unset);
        Tag::Unset.into()
    }

    /// Moves a register's value out, with its reference, and leaves it unset.
    pub(super) fn take(&mut self, reg: Reg) -> Operand {
        self.side_exits.clear();
        let value = self.read(reg);
        let slot = match self.register(reg).pending {
            Some(pending) => {
                if pending.is_borrowed {
                    self.retain(value);
                }
                pending.slot
            }
            None if value.fact.tags.may_be_counted() => self.unset_slot(reg),
            None => value.fact.tags,
        };
        let pending = Some(Pending { slot, is_borrowed: false, side_exits: 0 });
        *self.register(reg) = Register { value: Operand::constant(&crate::Value::UNSET), pending };
        value
    }

    /// Moves or copies a value out. Either way it has a reference of its own.
    pub(super) fn fetch(&mut self, reg: Reg, takes: bool) -> Operand {
        if takes {
            return self.take(reg);
        }
        let value = self.read(reg);
        self.retain(value);
        value
    }

    /// Stores a pending value, and leaves the state as it is.
    pub(super) fn store_pending(&mut self, index: usize) {
        let Register { value, pending: Some(pending) } = self.state.registers[index] else {
            return;
        };
        if pending.is_borrowed {
            self.retain(value);
        }
        if value.fact.tags.only().is_some() && value.fact.tags == pending.slot {
            self.store_payload(self.frame, index * VALUE, value);
        } else {
            self.store_value(self.frame, index * VALUE, value);
        }
    }

    fn flush_where(&mut self, first: usize, is_due: impl Fn(Operand, Pending) -> bool) {
        for index in first..self.state.registers.len() {
            let register = self.state.registers[index];
            if register.pending.is_some_and(|pending| is_due(register.value, pending)) {
                self.store_pending(index);
                self.state.registers[index].pending = None;
                self.side_exits.clear();
            }
        }
    }

    pub(super) fn flush(&mut self) {
        self.flush_from(0);
    }

    pub(super) fn flush_from(&mut self, first: usize) {
        self.flush_where(first, |_, _| true);
    }

    pub(super) fn flush_counted(&mut self) {
        self.flush_where(0, |value, _| value.fact.tags.may_be_counted());
    }

    pub(super) fn flush_long_pending(&mut self) {
        self.flush_where(0, |_, pending| {
            // Storing a borrowed value costs its count too, and most are gone soon.
            let patience = if pending.is_borrowed { 4 } else { 1 };
            pending.side_exits >= patience * MAX_SIDE_EXITS_WHILE_PENDING
        });
    }

    /// Drops the pending scalars that are dead at an instruction.
    pub(super) fn drop_dead_writes(&mut self, at: usize) {
        for index in 0..self.state.registers.len() {
            if self.state.registers[index].pending.is_some() && !self.is_live(at, index) {
                self.drop_write(index);
            }
        }
    }

    /// Forgets a pending scalar. A dead reference is still stored, as in the interpreter, because a
    /// count decides whether a string is copied, and so the fuel.
    pub(super) fn drop_write(&mut self, index: usize) {
        let register = &mut self.state.registers[index];
        if let Some(pending) =
            register.pending.filter(|_| !register.value.fact.tags.may_be_counted())
        {
            *register = Register::in_slot(Fact::of_tags(pending.slot));
        }
    }

    /// After a call with nothing pending: loading again is no slower than saving across the call.
    pub(super) fn forget_loads(&mut self) {
        for register in &mut self.state.registers {
            *register = Register::in_slot(register.value.fact);
        }
        self.state.ticks = None;
        self.side_exits.clear();
    }

    /// Notes that other code may have changed a register that is not pending.
    pub(super) fn forget(&mut self, index: usize) {
        self.state.registers[index] = Register::in_slot(Fact::UNKNOWN);
    }
}
