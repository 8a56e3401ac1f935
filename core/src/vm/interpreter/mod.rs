//! The loop that runs bytecode. What each instruction does is in the files beside this one.
//!
//! Registers, jumps and table operands were checked once, by `compile::check`, and are used here
//! without checks. A scalar operation reads a payload whatever its tag, so a frontend's wrong type
//! gives a wrong number; whatever follows a pointer checks the tag first.
//!
//! # Safety
//! The `unsafe` methods of [`Machine`] share one contract, which is the reason for all that they
//! do unchecked: `at` is just after an instruction of the running instance, its frame fits the
//! stack, and the operands are that instruction's. Whatever can move the stack gives a new `at`.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

mod arithmetic;
mod branches;
mod calls;
mod data;
mod dynamic;
mod emit;
mod machine;
mod operations;
mod variables;

pub(super) use machine::{At, Machine, Stop, header};
pub(super) use operations::mistyped;
#[cfg(jit)]
pub(super) use {dynamic::EXACT_IN_FLOAT, operations::tags_of_kind};

use crate::Value;
use crate::compile::Instr::*;
use crate::ir::Dynamic as Op;

impl Machine<'_> {
    /// Runs until something has called [`Machine::stop`].
    #[inline(always)]
    pub(super) unsafe fn interpret(&mut self, at: At) {
        match self.mark {
            None => self.interpret_with::<false>(at),
            Some(_) => self.interpret_with::<true>(at),
        }
    }

    #[inline(never)]
    unsafe fn interpret_with<const MARKS: bool>(&mut self, at: At) {
        self.dispatch::<false, MARKS>(at);
    }

    /// Runs one instruction, and gives the position of the next.
    #[cfg(jit)]
    #[inline(never)]
    pub(super) unsafe fn step(&mut self, at: At) -> At {
        self.dispatch::<true, false>(at)
    }

    #[inline(always)]
    pub(super) unsafe fn dispatch<const ONCE: bool, const MARKS: bool>(
        &mut self,
        mut at: At,
    ) -> At {
        loop {
            if MARKS {
                self.mark(at.pc);
            }
            let (instr, regs) = (&*at.pc, at.regs);
            at.pc = at.pc.add(1);
            // One line for each instruction, in the order of their definitions.
            #[rustfmt::skip]
            let next = match *instr {
                Header { .. } | Reciprocal { .. } => return self.halt(at),

                Move { dst, src } => at.give(dst, regs.get(src).clone()),
                MoveTwo { dst, a, b } => at.give(dst, regs.get(a).clone()).give(dst.after(1), regs.get(b).clone()),
                MoveIfSet { dst, src, to } => at.move_if_set(dst, src, to),
                Clear { first, count } => at.clear(first, count),
                LoadInt { dst, number } => at.give_int(dst, number),
                LoadFloat { dst, number } => at.give_float(dst, number),
                LoadConst { dst, constant } => at.give(dst, self.linked.constant_operand(constant).clone()),
                GetGlobal { dst, global } => at.give(dst, self.linked.global_operand(global).get()),
                SetGlobal { takes, global, src } => at.store(self.linked.global_operand(global), src, takes),
                NewCell { dst, src } => self.new_cell(at, dst, src),
                GetCell { dst, cell } => self.give_found(at, dst, variables::content(Some(regs.get(cell))), "a cell"),
                // Taking from the cell's own register would free the cell first.
                SetCell { takes, cell, src } => self.set_cell(at, Some(regs.get(cell)), src, takes && cell != src),
                GetCapture { dst, capture } => self.give_found(at, dst, at.capture(capture).cloned(), "a capture"),
                GetCapturedCell { dst, capture } => self.give_found(at, dst, variables::content(at.capture(capture)), "a cell"),
                SetCapturedCell { takes, capture, src } => self.set_cell(at, at.capture(capture), src, takes),
                OwnClosure { dst } => at.give(dst, regs.callee().clone()),
                MakeClosure { dst, first, function } => self.make_closure(at, dst, first, function),

                IntAdd { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_add(regs.int(b))),
                IntSub { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_sub(regs.int(b))),
                IntMul { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_mul(regs.int(b))),
                IntDiv { dst, a, b } => self.divide_ints(at, [dst, a, b], i64::wrapping_div),
                IntRem { dst, a, b } => self.divide_ints(at, [dst, a, b], i64::wrapping_rem),
                IntAnd { dst, a, b } => at.give_int(dst, regs.int(a) & regs.int(b)),
                IntOr { dst, a, b } => at.give_int(dst, regs.int(a) | regs.int(b)),
                IntXor { dst, a, b } => at.give_int(dst, regs.int(a) ^ regs.int(b)),
                IntShl { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_shl(regs.int(b) as u32)),
                IntShr { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_shr(regs.int(b) as u32)),
                IntAddImm { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_add(b.into())),
                IntMulImm { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_mul(b.into())),
                IntAndImm { dst, a, b } => at.give_int(dst, regs.int(a) & i64::from(b)),
                IntShrImm { dst, a, b } => at.give_int(dst, regs.int(a).wrapping_shr(b as u32)),
                IntDivConst { dst, a } => at.divide_by_constant(dst, regs.int(a), None),
                IntRemConst { dst, a, b } => at.divide_by_constant(dst, regs.int(a), Some(b)),
                FloatAdd { dst, a, b } => at.give_float(dst, regs.float(a) + regs.float(b)),
                FloatSub { dst, a, b } => at.give_float(dst, regs.float(a) - regs.float(b)),
                FloatMul { dst, a, b } => at.give_float(dst, regs.float(a) * regs.float(b)),
                FloatDiv { checks_zero, dst, a, b } => self.divide_floats(at, [dst, a, b], checks_zero),
                Unary { op, dst, a } => self.give_found(at, dst, operations::unary(op, regs.get(a)), "a record"),
                Size { dst, a } => self.give_found(at, dst, operations::size(regs.get(a)).map(Value::int), "a collection"),

                Add { fallback, dst, a, b } => self.on_registers(at, || Op::Add, fallback, [dst, a, b]),
                Sub { fallback, dst, a, b } => self.on_registers(at, || Op::Sub, fallback, [dst, a, b]),
                Mul { fallback, dst, a, b } => self.on_registers(at, || Op::Mul, fallback, [dst, a, b]),
                AddImm { fallback, dst, a, b } => self.on_immediate(at, || Op::Add, fallback, [dst, a], b),
                SubImm { fallback, dst, a, b } => self.on_immediate(at, || Op::Sub, fallback, [dst, a], b),
                MulImm { fallback, dst, a, b } => self.on_immediate(at, || Op::Mul, fallback, [dst, a], b),
                Add32 { fallback, dst, a, b } => self.on_registers(at, || Op::Add32, fallback, [dst, a, b]),
                Sub32 { fallback, dst, a, b } => self.on_registers(at, || Op::Sub32, fallback, [dst, a, b]),
                Mul32 { fallback, dst, a, b } => self.on_registers(at, || Op::Mul32, fallback, [dst, a, b]),
                Add32Imm { fallback, dst, a, b } => self.on_immediate(at, || Op::Add32, fallback, [dst, a], b),
                Sub32Imm { fallback, dst, a, b } => self.on_immediate(at, || Op::Sub32, fallback, [dst, a], b),
                FloorDivConst { fallback, dst, a, b } => self.floor_by_constant(at, Op::FloorDiv, fallback, [dst, a], b),
                FloorModConst { fallback, dst, a, b } => self.floor_by_constant(at, Op::FloorMod, fallback, [dst, a], b),
                Index { fallback, dst, a, b } => self.index(at, fallback, [dst, a, b]),
                ByteAt { fallback, dst, a, b } => self.byte_at(at, fallback, [dst, a, b]),
                Key { role, fallback, dst, a, site } => self.key::<ONCE>(at, role, fallback, [dst, a], site),
                Dynamic { op, fallback, dst, a, b } => self.on_registers(at, move || op, fallback, [dst, a, b]),
                Join { fallback, head, b } => self.join(at, fallback, head, b),

                Spend { steps } => self.spend(at, steps),
                Jump { to } => at.jump(to),
                Repeat { to } => self.repeat(at, to),
                RepeatIf { test, a, b, to } => self.repeat_if(at, test.jumps_on(regs.int(a).cmp(&regs.int(b))), to),
                JumpIf { when, a, to } => at.jump_if(operations::is_true(regs.get(a)) == when, to),
                JumpIfKind { when, kind, a, to } => at.jump_if(operations::is_kind(kind, regs.get(a)) == when, to),
                JumpIfSame { when, a, b, to } => at.jump_if(regs.get(a).is(regs.get(b)) == when, to),
                JumpIfInstance { when, exactly, a, class, to } => self.jump_if_instance(at, [when, exactly], a, class, to),
                JumpIfLess { a, b, to } => at.jump_if(regs.int(a) < regs.int(b), to),
                JumpIfNotLess { a, b, to } => at.jump_if(regs.int(a) >= regs.int(b), to),
                JumpIfEqual { a, b, to } => at.jump_if(regs.int(a) == regs.int(b), to),
                JumpIfNotEqual { a, b, to } => at.jump_if(regs.int(a) != regs.int(b), to),
                JumpIfLessImm { a, b, to } => at.jump_if(regs.int(a) < b.into(), to),
                JumpIfNotLessImm { a, b, to } => at.jump_if(regs.int(a) >= b.into(), to),
                JumpIfEqualImm { a, b, to } => at.jump_if(regs.int(a) == b.into(), to),
                JumpIfNotEqualImm { a, b, to } => at.jump_if(regs.int(a) != b.into(), to),
                JumpIfFloat { when, op, a, b, to } => at.jump_if(operations::compare_floats(op, regs.float(a), regs.float(b)) == when, to),
                JumpOnCompare { test, fallback, a, b, to } => self.jump_on_compare(at, test, fallback, [a, b], to),
                JumpOnCompareImm { test, fallback, a, b, to } => self.jump_on_compare_immediate(at, test, fallback, a, b, to),
                Switch { by_tag, a, lowest, count } => self.switch(at, by_tag, a, lowest, count),

                CountUp { skip, counter, last, to } => self.count_up(at, [counter, last], skip, to),
                StepsBegin { includes_end, state, to } => self.begin_steps(at, state, includes_end, to),
                StepsNext { state, to } => self.next_step(at, state, to),
                EachBegin { fallback, state } => self.begin_each(at, fallback, state),
                EachNext { dst, state, to } => self.next_of_each(at, dst, state, to),

                Call { dst, window, count } => self.call(at, [window, dst], count),
                CallDirect { dst, frame, entry } => self.enter(at, self.linked, self.linked.code.add(entry as usize), frame, dst),
                CallNative { native, dst, first, count } => self.call_native(at, native, dst, first, count),
                CallNativeOnOne { takes, native, dst, a } => self.call_native_on(at, native, dst, [(a, takes)]),
                CallNativeOnTwo { takes, native, dst, a, b } => self.call_native_on(at, native, dst, [(a, takes.first()), (b, takes.second())]),
                CallWith { dst, window, site } => self.call_with(at, [window, dst], site as usize),
                CallMethod { dst, window, site } => self.call_method(at, [window, dst], site as usize),
                GetVirtual { dst, a, slot } => self.give_found(at, dst, operations::method(regs.get(a), slot), "a virtual method"),
                Return { src, owners } => self.leave(at, owners, move || regs.take(src)),
                ReturnNone { owners } => self.leave(at, owners, || Value::NONE),
                ReturnFromLarge { src, registers } => self.leave_large(at, Some(src), registers),
                ReturnNoneFromLarge { registers } => self.leave_large(at, None, registers),

                Make { collection, dst, first, count } => self.make(at, collection, [dst, first], count),
                MakeRecord { count, dst, first, class } => self.make_record(at, class, [dst, first], count),
                GetField { dst, a, field } => self.give_found(at, dst, operations::field(regs.get(a), field), "a field"),
                SetField { takes, a, field, src } => self.set_field(at, a, field, src, takes),
                SetIndex { takes, fallback, a, key, src } => self.set_index(at, fallback, [a, key, src], takes),
                Append { takes, a, src } => self.append(at, a, src, takes),

                TryBegin { state } => at.give_int(state, self.cx.vm.output.sink_depth() as i64),
                Raise { src } => self.raise(at, src),
                Yield { dst, src } => self.suspend(at, dst, src),
                EmitText { start, len } => self.emit_text(at, start as usize, len as usize),
                Emit { fallback, src } => self.emit(at, fallback, src, |_| None),
                EmitFiltered { fallback, src, sink } => self.emit(at, fallback, src, move |linked| emit::filter(linked, sink)),
                PushSink { sink } => self.push_sink(at, sink),
                PopSink { dst } => self.pop_sink(at, dst),
            };
            if ONCE {
                return next;
            }
            at = next;
        }
    }
}
