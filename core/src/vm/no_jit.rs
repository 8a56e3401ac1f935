//! Stands in for `jit/` where there is no native tier. Its hooks do nothing.
#![allow(unsafe_code)]

use std::cell::{Cell, UnsafeCell};

use super::interpreter::{At, Machine};
use super::{Context, FunctionReport, Jit, Linked};
use crate::compile::Compiled;
use crate::value::Shared;
use crate::{Str, Value};

pub(crate) struct Tiers;

impl Tiers {
    pub fn new(_functions: usize) -> Tiers {
        Tiers
    }

    pub fn compile_with_marks(&self) {}

    pub fn report(&self, _program: &Compiled) -> Vec<FunctionReport> {
        Vec::new()
    }
}

pub(super) struct Links;

impl Links {
    pub fn new(
        _: &Tiers,
        _: Jit,
        _constants: &[UnsafeCell<Value>],
        _globals: &[Shared],
        _keys: &[(Str, Cell<u32>)],
    ) -> Links {
        Links
    }
}

#[derive(Default)]
pub(super) struct NativeState(());

impl Machine<'_> {
    /// # Safety
    /// As for [`Machine::run`].
    #[inline(always)]
    pub(super) unsafe fn run_in_tiers(&mut self, at: At) {
        // SAFETY: by the caller's promise.
        unsafe { self.interpret(at) }
    }

    #[inline(always)]
    pub(super) fn sample(&mut self, _at: At) {}

    #[inline(always)]
    pub(super) fn at_loop_head(&mut self, at: At) -> At {
        at
    }

    #[inline(always)]
    pub(super) unsafe fn at_function_start(&mut self, at: At, _function: u32) -> At {
        at
    }
}

impl Context<'_> {
    #[inline(always)]
    pub(super) fn sample_function(&mut self, _linked: &Linked, _function: u32) {}

    #[inline(always)]
    pub(super) fn sample_callee(&mut self, _callee: &Value) {}
}
