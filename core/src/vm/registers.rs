//! The registers of running code.
//!
//! Every register always holds a valid value, and every write releases the one it replaces. Each
//! entry from Rust has a stack of its own, so a native's arguments stay put while it calls back.
#![allow(unsafe_code)]

use crate::budget::Charge;
use crate::compile::Reg;
use crate::value::Tag;
use crate::{Result, Value};

const SMALLEST: usize = 16;

#[derive(Default)]
pub(super) struct Stack {
    pub values: Vec<Value>,
    charge: Charge,
}

impl Stack {
    /// Makes sure that there are `len` registers. They may move.
    #[inline]
    pub fn ensure(&mut self, len: usize) -> Result<()> {
        if len > self.values.len() { self.grow(len) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, len: usize) -> Result<()> {
        let len = len.max(self.values.len() * 2).max(SMALLEST);
        // Calls pay for their frames.
        self.charge.resize_without_fuel(len.saturating_mul(size_of::<Value>()))?;
        self.values.reserve_exact(len - self.values.len());
        self.values.resize(len, Value::UNSET);
        Ok(())
    }

    /// The frame that starts at register `base`.
    #[inline(always)]
    pub fn frame(&mut self, base: usize) -> Registers {
        Registers(self.values.as_mut_ptr().wrapping_add(base))
    }

    /// Where a frame of this stack starts.
    #[inline(always)]
    pub fn base_of(&self, frame: Registers) -> usize {
        (frame.0 as usize - self.values.as_ptr() as usize) / size_of::<Value>()
    }

    /// Just past the last register.
    #[inline(always)]
    pub fn end(&mut self) -> Registers {
        self.frame(self.values.len())
    }
}

/// The start of a frame, unchecked.
///
/// # Safety
/// For all methods: the registers named are inside the stack, which has not moved since, and a
/// reference that one returns is dropped before that register is written.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[repr(transparent)]
pub(super) struct Registers(*mut Value);

impl Registers {
    #[inline(always)]
    pub fn above(self, bytes: usize) -> Registers {
        Registers(self.0.wrapping_byte_add(bytes))
    }

    #[inline(always)]
    pub fn below(self, bytes: usize) -> Registers {
        Registers(self.0.wrapping_byte_sub(bytes))
    }

    #[inline(always)]
    fn slot(self, reg: Reg) -> *mut Value {
        self.above(reg.offset()).0
    }

    #[inline(always)]
    pub unsafe fn get<'a>(self, reg: Reg) -> &'a Value {
        unsafe { &*self.slot(reg) }
    }

    /// The value just below the frame: the running closure, unless the call was direct.
    #[inline(always)]
    pub unsafe fn callee<'a>(self) -> &'a Value {
        unsafe { &*self.0.sub(1) }
    }

    #[inline(always)]
    pub unsafe fn range<'a>(self, first: Reg, count: usize) -> &'a mut [Value] {
        unsafe { std::slice::from_raw_parts_mut(self.slot(first), count) }
    }

    /// Reads any payload as an integer.
    #[inline(always)]
    pub unsafe fn int(self, reg: Reg) -> i64 {
        unsafe { self.get(reg).bits() as i64 }
    }

    /// Reads any payload as a float.
    #[inline(always)]
    pub unsafe fn float(self, reg: Reg) -> f64 {
        unsafe { f64::from_bits(self.get(reg).bits()) }
    }

    #[inline(always)]
    pub unsafe fn are_ints(self, a: Reg, b: Reg) -> bool {
        unsafe { self.get(a).tag() == Tag::Int && self.get(b).tag() == Tag::Int }
    }

    #[inline(always)]
    pub unsafe fn take(self, reg: Reg) -> Value {
        unsafe { (*self.slot(reg)).take() }
    }

    /// Moves or copies a value out.
    #[inline(always)]
    pub unsafe fn fetch(self, reg: Reg, takes: bool) -> Value {
        unsafe { if takes { self.take(reg) } else { self.get(reg).clone() } }
    }

    #[inline(always)]
    pub unsafe fn set(self, reg: Reg, value: Value) {
        drop(unsafe { self.slot(reg).replace(value) });
    }

    /// Like `set`, for a register that seldom holds a counted value.
    #[inline(always)]
    pub unsafe fn set_scalar(self, reg: Reg, value: Value) {
        unsafe {
            if self.get(reg).tag().is_counted() {
                std::hint::cold_path();
                return self.set(reg, value);
            }
            self.slot(reg).write(value);
        }
    }

    /// Releases the registers whose bits are set.
    #[inline(always)]
    pub unsafe fn release_each(self, mut owners: u64) {
        while owners != 0 {
            release(unsafe { &mut *self.0.add(owners.trailing_zeros() as usize) });
            owners &= owners - 1;
        }
    }
}

/// Lets go of a counted value. A scalar may stay.
#[inline(always)]
pub(super) fn release(slot: &mut Value) {
    if slot.tag().is_counted() {
        *slot = Value::UNSET;
    }
}
