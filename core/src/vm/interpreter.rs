//! The loop that runs bytecode. It has only fast paths inline, and leaves the rest to [`Machine`].
//!
//! Registers, jumps and table operands were checked once, by `compile::check`, and are used here
//! without checks. A scalar operation reads a payload whatever its tag, so a frontend's wrong type
//! gives a wrong number; whatever follows a pointer checks the tag first.
#![allow(unsafe_code)]

use std::hint::{cold_path, unreachable_unchecked};

use super::dynamic;
use super::machine::{At, Machine, Stop, header};
use super::operations::{self, divided_by_zero, mistyped};

use crate::compile::{Instr, Jump};
use crate::ir::Dynamic;
use crate::value::{Closure, Shared, Tag};
use crate::{Record, Sink, Value};

/// Divides the magnitude `number` by the constant whose reciprocal is at `pc`.
///
/// # Safety
/// `pc` points to a reciprocal.
#[inline(always)]
unsafe fn quotient(pc: *const Instr, number: u64) -> i64 {
    // SAFETY: by the caller's promise.
    unsafe {
        let Instr::Reciprocal { shift, factor } = *pc else { unreachable_unchecked() };
        (((u128::from(number) * u128::from(factor)) >> 64) as u64).wrapping_shr(shift.into()) as i64
    }
}

/// Like [`quotient`] for any sign, rounding toward zero.
#[inline(always)]
unsafe fn truncated(pc: *const Instr, number: i64) -> i64 {
    // SAFETY: by the caller's promise.
    unsafe {
        if number >= 0 {
            return quotient(pc, number as u64);
        }
        cold_path();
        quotient(pc, number.unsigned_abs()).wrapping_neg()
    }
}

impl Machine<'_> {
    /// Runs until something has called [`Machine::stop`]. It is one long function so that its
    /// position stays in machine registers.
    ///
    /// # Safety
    /// As for [`Machine::run`].
    #[inline(never)]
    pub(super) unsafe fn interpret(&mut self, mut at: At) {
        loop {
            // SAFETY: see the module's header. Whatever can move the stack gives a new `at`.
            unsafe {
                let (instr, regs) = (&*at.pc, at.regs);
                at.pc = at.pc.add(1);

                macro_rules! fail {
                    ($error:expr) => {{
                        at = self.fail(at, move || $error);
                        continue;
                    }};
                }
                macro_rules! expect {
                    ($option:expr, $wanted:literal, $found:expr) => {
                        match $option {
                            Some(it) => it,
                            None => fail!(mistyped($wanted, $found)),
                        }
                    };
                }
                // Runs fallible statements out of line. They see the machine as `$m`.
                macro_rules! apart {
                    (|$m:pat_param, $at:ident| $body:expr) => {
                        at = self.apart(at, move |$m, #[allow(unused_mut)] mut $at| {
                            $body;
                            Ok($at)
                        })
                    };
                }
                macro_rules! jump_if {
                    ($test:expr, $to:expr) => {
                        if $test {
                            at = at.jump($to);
                            // Keeps this a branch: a conditional move would stall the next fetch.
                            std::hint::black_box(());
                        }
                    };
                }
                macro_rules! operate {
                    ($op:expr, $fallback:ident, $dst:ident, $a:ident, |$at:ident| $right:expr) => {
                        apart!(|m, $at| m.operate($at, $op, $fallback, [$dst, $a], $right)?)
                    };
                }
                macro_rules! on_registers {
                    ($op:ident, $checked:ident, $fallback:ident, $dst:ident, $a:ident, $b:ident) => {
                        match regs.int($a).$checked(regs.int($b)) {
                            Some(it) if regs.are_ints($a, $b) && Dynamic::$op.may_give(it) => {
                                regs.set_int($dst, it)
                            }
                            _ => operate!(Dynamic::$op, $fallback, $dst, $a, |at| at.regs.get($b)),
                        }
                    };
                }
                macro_rules! on_immediate {
                    ($op:ident, $checked:ident, $fallback:ident, $dst:ident, $a:ident, $b:ident) => {
                        match regs.get($a).as_int().and_then(|it| it.$checked($b.into())) {
                            Some(it) if Dynamic::$op.may_give(it) => regs.set_int($dst, it),
                            _ => operate!(Dynamic::$op, $fallback, $dst, $a, |at| &$b.into()),
                        }
                    };
                }
                macro_rules! capture {
                    ($index:ident) => {
                        expect!(
                            Closure::of(regs.callee()).and_then(|it| it.capture($index as usize)),
                            "a closure",
                            regs.callee()
                        )
                    };
                }
                macro_rules! cell {
                    ($value:expr) => {{
                        let value = $value;
                        expect!(Shared::of(value), "a cell", value)
                    }};
                }
                macro_rules! class {
                    ($class:ident) => {
                        expect!(self.linked.class_operand($class), "a class", &Value::UNSET)
                    };
                }

                match *instr {
                    Instr::Header { .. } | Instr::Reciprocal { .. } => return self.halt(at),

                    Instr::Move { dst, src } => regs.set(dst, regs.get(src).clone()),
                    Instr::MoveTwo { dst, a, b } => {
                        regs.set(dst, regs.get(a).clone());
                        regs.set(dst.after(1), regs.get(b).clone());
                    }
                    Instr::MoveIfSet { dst, src, to } => {
                        if !regs.get(src).is_unset() {
                            regs.set(dst, regs.get(src).clone());
                            at = at.jump(to);
                        }
                    }
                    Instr::Clear { first, count } => {
                        (0..count).for_each(|it| regs.set_scalar(first.after(it), Value::UNSET))
                    }
                    Instr::LoadInt { dst, number } => regs.set_int(dst, number),
                    Instr::LoadFloat { dst, number } => regs.set_float(dst, number),
                    Instr::LoadConst { dst, constant } => {
                        regs.set(dst, self.linked.constant_operand(constant).clone())
                    }
                    Instr::GetGlobal { dst, global } => {
                        regs.set(dst, self.linked.global_operand(global).get())
                    }
                    Instr::SetGlobal { takes, global, src } => {
                        self.linked.global_operand(global).set(regs.fetch(src, takes))
                    }
                    Instr::NewCell { dst, src } => {
                        apart!(|_, at| at
                            .regs
                            .set(dst, Shared::new(at.regs.get(src).clone()).into()));
                    }
                    Instr::GetCell { dst, cell } => regs.set(dst, cell!(regs.get(cell)).get()),
                    Instr::SetCell { takes, cell, src } => {
                        // Taking from the cell's own register would free the cell first.
                        cell!(regs.get(cell)).set(regs.fetch(src, takes && cell != src));
                    }
                    Instr::GetCapture { dst, capture } => regs.set(dst, capture!(capture).clone()),
                    Instr::GetCapturedCell { dst, capture } => {
                        regs.set(dst, cell!(capture!(capture)).get())
                    }
                    Instr::SetCapturedCell { takes, capture, src } => {
                        cell!(capture!(capture)).set(regs.fetch(src, takes))
                    }
                    Instr::OwnClosure { dst } => regs.set(dst, regs.callee().clone()),
                    Instr::MakeClosure { dst, first, function } => apart!(|m, at| {
                        at.regs.set(
                            dst,
                            m.linked.closure(function as usize, |it| {
                                at.regs.take(first.after(it as u32))
                            }),
                        );
                    }),

                    Instr::IntAdd { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_add(regs.int(b)))
                    }
                    Instr::IntSub { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_sub(regs.int(b)))
                    }
                    Instr::IntMul { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_mul(regs.int(b)))
                    }
                    Instr::IntDiv { dst, a, b } => match regs.int(b) {
                        0 => fail!(divided_by_zero()),
                        divisor => regs.set_int(dst, regs.int(a).wrapping_div(divisor)),
                    },
                    Instr::IntRem { dst, a, b } => match regs.int(b) {
                        0 => fail!(divided_by_zero()),
                        divisor => regs.set_int(dst, regs.int(a).wrapping_rem(divisor)),
                    },
                    Instr::IntAnd { dst, a, b } => regs.set_int(dst, regs.int(a) & regs.int(b)),
                    Instr::IntOr { dst, a, b } => regs.set_int(dst, regs.int(a) | regs.int(b)),
                    Instr::IntXor { dst, a, b } => regs.set_int(dst, regs.int(a) ^ regs.int(b)),
                    Instr::IntShl { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_shl(regs.int(b) as u32))
                    }
                    Instr::IntShr { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_shr(regs.int(b) as u32))
                    }
                    Instr::IntAddImm { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_add(b.into()))
                    }
                    Instr::IntMulImm { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_mul(b.into()))
                    }
                    Instr::IntAndImm { dst, a, b } => regs.set_int(dst, regs.int(a) & i64::from(b)),
                    Instr::IntShrImm { dst, a, b } => {
                        regs.set_int(dst, regs.int(a).wrapping_shr(b as u32))
                    }
                    Instr::IntDivConst { dst, a } => {
                        regs.set_int(dst, truncated(at.pc, regs.int(a)));
                        at = at.jump(Jump(1));
                    }
                    Instr::IntRemConst { dst, a, b } => {
                        let number = regs.int(a);
                        regs.set_int(
                            dst,
                            number.wrapping_sub(truncated(at.pc, number).wrapping_mul(b.into())),
                        );
                        at = at.jump(Jump(1));
                    }
                    Instr::FloatAdd { dst, a, b } => {
                        regs.set_float(dst, regs.float(a) + regs.float(b))
                    }
                    Instr::FloatSub { dst, a, b } => {
                        regs.set_float(dst, regs.float(a) - regs.float(b))
                    }
                    Instr::FloatMul { dst, a, b } => {
                        regs.set_float(dst, regs.float(a) * regs.float(b))
                    }
                    Instr::FloatDiv { checks_zero, dst, a, b } => match regs.float(b) {
                        0.0 if checks_zero => fail!(divided_by_zero()),
                        divisor => regs.set_float(dst, regs.float(a) / divisor),
                    },
                    Instr::Unary { op, dst, a } => {
                        let result = expect!(
                            operations::unary(op, regs.get(a)),
                            "another type",
                            regs.get(a)
                        );
                        regs.set_scalar(dst, result);
                    }
                    Instr::Size { dst, a } => regs.set_int(
                        dst,
                        expect!(operations::size(regs.get(a)), "a collection", regs.get(a)),
                    ),

                    Instr::Add { fallback, dst, a, b } => {
                        on_registers!(Add, checked_add, fallback, dst, a, b)
                    }
                    Instr::Sub { fallback, dst, a, b } => {
                        on_registers!(Sub, checked_sub, fallback, dst, a, b)
                    }
                    Instr::Mul { fallback, dst, a, b } => {
                        on_registers!(Mul, checked_mul, fallback, dst, a, b)
                    }
                    Instr::AddImm { fallback, dst, a, b } => {
                        on_immediate!(Add, checked_add, fallback, dst, a, b)
                    }
                    Instr::SubImm { fallback, dst, a, b } => {
                        on_immediate!(Sub, checked_sub, fallback, dst, a, b)
                    }
                    Instr::MulImm { fallback, dst, a, b } => {
                        on_immediate!(Mul, checked_mul, fallback, dst, a, b)
                    }
                    Instr::Add32 { fallback, dst, a, b } => {
                        on_registers!(Add32, checked_add, fallback, dst, a, b)
                    }
                    Instr::Sub32 { fallback, dst, a, b } => {
                        on_registers!(Sub32, checked_sub, fallback, dst, a, b)
                    }
                    Instr::Mul32 { fallback, dst, a, b } => {
                        on_registers!(Mul32, checked_mul, fallback, dst, a, b)
                    }
                    Instr::Add32Imm { fallback, dst, a, b } => {
                        on_immediate!(Add32, checked_add, fallback, dst, a, b)
                    }
                    Instr::Sub32Imm { fallback, dst, a, b } => {
                        on_immediate!(Sub32, checked_sub, fallback, dst, a, b)
                    }
                    Instr::FloorDivConst { fallback, dst, a, b } => match regs.get(a).as_int() {
                        Some(number @ 0..) => {
                            regs.set_int(dst, quotient(at.pc, number as u64));
                            at = at.jump(Jump(1));
                        }
                        _ => {
                            at = at.jump(Jump(1));
                            operate!(Dynamic::FloorDiv, fallback, dst, a, |at| &b.into());
                        }
                    },
                    Instr::FloorModConst { fallback, dst, a, b } => match regs.get(a).as_int() {
                        Some(number @ 0..) => {
                            regs.set_int(
                                dst,
                                number.wrapping_sub(
                                    quotient(at.pc, number as u64).wrapping_mul(b.into()),
                                ),
                            );
                            at = at.jump(Jump(1));
                        }
                        _ => {
                            at = at.jump(Jump(1));
                            operate!(Dynamic::FloorMod, fallback, dst, a, |at| &b.into());
                        }
                    },
                    Instr::Index { fallback, dst, a, b } => {
                        let list = regs.get(a).as_list().filter(|_| regs.are_ints(b, b));
                        match list
                            .and_then(|list| list.get(usize::try_from(regs.int(b) as u64).ok()?))
                        {
                            Some(item) => regs.set(dst, item),
                            None => operate!(Dynamic::Index, fallback, dst, a, |at| at.regs.get(b)),
                        }
                    }
                    Instr::Key { fallback, dst, a, site } => {
                        let (key, hint) = self.linked.keys.get_unchecked(site as usize);
                        match regs.get(a).as_dict().and_then(|dict| dict.get_hinted(key, hint)) {
                            Some(item) => regs.set(dst, item),
                            None => {
                                operate!(Dynamic::Fallback, fallback, dst, a, |at| key.as_ref())
                            }
                        }
                    }
                    Instr::Dynamic { op, fallback, dst, a, b } => {
                        match regs
                            .are_ints(a, b)
                            .then(|| dynamic::on_ints(op, regs.int(a), regs.int(b)))
                            .flatten()
                        {
                            Some(result) => regs.set_scalar(dst, result),
                            None => operate!(op, fallback, dst, a, |at| at.regs.get(b)),
                        }
                    }

                    Instr::Jump { to } => at = at.jump(to),
                    Instr::Repeat { to } => at = self.repeat(at, to),
                    Instr::RepeatIf { test, a, b, to } => {
                        if test.jumps_on(regs.int(a).cmp(&regs.int(b))) {
                            at = self.repeat(at, to);
                        }
                    }
                    Instr::JumpIf { when, a, to } => {
                        jump_if!(operations::is_true(regs.get(a)) == when, to)
                    }
                    Instr::JumpIfKind { when, kind, a, to } => {
                        jump_if!(operations::is_kind(kind, regs.get(a)) == when, to)
                    }
                    Instr::JumpIfSame { when, a, b, to } => {
                        jump_if!(regs.get(a).is(regs.get(b)) == when, to)
                    }
                    Instr::JumpIfInstance { when, exactly, a, class, to } => {
                        let wanted = &**class!(class);
                        let is_instance =
                            regs.get(a).as_record().map(Record::class).is_some_and(|found| {
                                if exactly {
                                    std::ptr::eq(found, wanted)
                                } else {
                                    found.is_within(wanted)
                                }
                            });
                        jump_if!(is_instance == when, to);
                    }
                    Instr::JumpIfLess { a, b, to } => jump_if!(regs.int(a) < regs.int(b), to),
                    Instr::JumpIfNotLess { a, b, to } => jump_if!(regs.int(a) >= regs.int(b), to),
                    Instr::JumpIfEqual { a, b, to } => jump_if!(regs.int(a) == regs.int(b), to),
                    Instr::JumpIfNotEqual { a, b, to } => jump_if!(regs.int(a) != regs.int(b), to),
                    Instr::JumpIfLessImm { a, b, to } => jump_if!(regs.int(a) < b.into(), to),
                    Instr::JumpIfNotLessImm { a, b, to } => jump_if!(regs.int(a) >= b.into(), to),
                    Instr::JumpIfEqualImm { a, b, to } => jump_if!(regs.int(a) == b.into(), to),
                    Instr::JumpIfNotEqualImm { a, b, to } => jump_if!(regs.int(a) != b.into(), to),
                    Instr::JumpIfFloat { when, op, a, b, to } => {
                        jump_if!(
                            operations::compare_floats(op, regs.float(a), regs.float(b)) == when,
                            to
                        );
                    }
                    Instr::JumpOnCompare { test, fallback, a, b, to } => {
                        match regs.are_ints(a, b) {
                            true => jump_if!(test.jumps_on(regs.int(a).cmp(&regs.int(b))), to),
                            false => apart!(|m, at| {
                                m.go_outside(at)?;
                                if m.cx.jumps(
                                    m.linked,
                                    test,
                                    fallback,
                                    at.regs.get(a),
                                    at.regs.get(b),
                                )? {
                                    at = at.jump(to);
                                }
                            }),
                        }
                    }
                    Instr::JumpOnCompareImm { test, fallback, a, b, to } => match regs
                        .get(a)
                        .as_int()
                    {
                        Some(number) => jump_if!(test.jumps_on(number.cmp(&b.into())), to),
                        None => apart!(|m, at| {
                            m.go_outside(at)?;
                            if m.cx.jumps(m.linked, test, fallback, at.regs.get(a), &b.into())? {
                                at = at.jump(to);
                            }
                        }),
                    },
                    Instr::Switch { by_tag, a, lowest, count } => {
                        let number = match by_tag {
                            true => expect!(regs.get(a).as_record(), "a record", regs.get(a))
                                .tag()
                                .into(),
                            false => regs.int(a),
                        };
                        let entry = at
                            .pc
                            .add((number.wrapping_sub(lowest.into()) as u64).min(count.into())
                                as usize);
                        let Instr::Jump { to } = *entry else { unreachable_unchecked() };
                        at = At { pc: entry.add(1), regs }.jump(to);
                    }

                    Instr::CountUp { skip, counter, last, to } => {
                        let number = regs.int(counter);
                        if number < regs.int(last) {
                            regs.set_int(counter, number + 1);
                            at = self.repeat(at, to);
                        } else {
                            at = at.jump(Jump(skip.into()));
                        }
                    }
                    Instr::StepsBegin { includes_end, state, to } => apart!(|_, at| {
                        let [start, end, step] = [0, 1, 2].map(|it| at.regs.int(state.after(it)));
                        at.regs.set_int(state, start);
                        match operations::further_rounds(start, end, step, includes_end)? {
                            Some(rounds) => at.regs.set_int(state.after(1), rounds as i64),
                            None => at = at.jump(to),
                        }
                    }),
                    Instr::StepsNext { state, to } => {
                        let rounds = regs.int(state.after(1));
                        if rounds != 0 {
                            regs.set_int(state.after(1), rounds.wrapping_sub(1));
                            regs.set_int(
                                state,
                                regs.int(state).wrapping_add(regs.int(state.after(2))),
                            );
                            at = self.repeat(at, to);
                        }
                    }
                    Instr::EachBegin { fallback, state } => match regs.get(state).as_list() {
                        Some(_) => regs.set_int(state.after(1), 0),
                        None => apart!(|m, at| {
                            m.go_outside(at)?;
                            m.cx.begin_each(
                                fallback.map(|it| m.linked.native(it)),
                                at.regs.range(state, 4),
                            )?;
                        }),
                    },
                    Instr::EachNext { dst, state, to } => {
                        let (source, position) = (regs.get(state), regs.int(state.after(1)));
                        let item = if let Some(list) = source.as_list() {
                            list.get(position as usize)
                        } else if let Some(count) = source.as_int() {
                            (position < count).then_some(Value::int(position))
                        } else {
                            apart!(|m, at| {
                                m.go_outside(at)?;
                                if let Some(item) = m.cx.next_of_each(at.regs.range(state, 4))? {
                                    at.regs.set(dst, item);
                                    at = at.jump(to);
                                }
                            });
                            continue;
                        };
                        if let Some(item) = item {
                            regs.set(dst, item);
                            regs.set_int(state.after(1), position + 1);
                            at = self.repeat(at, to);
                        }
                    }

                    Instr::Call { dst, window, count } => {
                        at = match Machine::closure_in(at, window)
                            .filter(|it| header(it.1).1 == count)
                        {
                            Some((callee, entry)) => {
                                self.enter(at, callee, entry, window.after(1), dst)
                            }
                            None => self.call_slowly(
                                at,
                                [window, dst],
                                move |cx, linked, stack, window| {
                                    cx.call_window(linked, stack, window, count as usize, None)
                                },
                            ),
                        };
                    }
                    Instr::CallDirect { dst, frame, entry } => {
                        at = self.enter(
                            at,
                            self.linked,
                            self.linked.code.add(entry as usize),
                            frame,
                            dst,
                        );
                    }
                    Instr::CallNative { native, dst, first, count } => apart!(|m, at| {
                        m.go_outside(at)?;
                        at.regs.set(
                            dst,
                            m.cx.invoke(
                                m.linked.native(native),
                                at.regs.range(first, count as usize),
                            )?,
                        );
                    }),
                    Instr::CallNativeOnOne { takes, native, dst, a } => {
                        apart!(|m, at| m.call_native(
                            at,
                            native,
                            dst,
                            [at.regs.fetch(a, takes)]
                        )?);
                    }
                    Instr::CallNativeOnTwo { takes, native, dst, a, b } => apart!(|m, at| {
                        let [takes_a, takes_b] = takes.each();
                        m.call_native(
                            at,
                            native,
                            dst,
                            [at.regs.fetch(a, takes_a), at.regs.fetch(b, takes_b)],
                        )?;
                    }),
                    Instr::CallWith { dst, window, site } => {
                        at = self.call_slowly(
                            at,
                            [window, dst],
                            move |cx, linked, stack, window| {
                                let site = &linked.program().call_sites[site as usize];
                                cx.call_window(
                                    linked,
                                    stack,
                                    window,
                                    site.count,
                                    site.passing.as_deref(),
                                )
                            },
                        );
                    }
                    Instr::CallMethod { dst, window, site } => {
                        at = self.call_method(at, [window, dst], site as usize)
                    }
                    Instr::GetVirtual { dst, a, slot } => {
                        let method = regs
                            .get(a)
                            .as_record()
                            .and_then(|it| it.class().methods.get(slot as usize));
                        regs.set(
                            dst,
                            expect!(method, "a record with that method", regs.get(a)).clone(),
                        );
                    }
                    Instr::Return { src, owners } => {
                        regs.release_each(owners);
                        at = self.leave(at, move || regs.take(src));
                    }
                    Instr::ReturnNone { owners } => {
                        regs.release_each(owners);
                        at = self.leave(at, || Value::NONE);
                    }
                    Instr::ReturnFromLarge { src, registers } => {
                        at = self.leave_large(at, Some(src), registers)
                    }
                    Instr::ReturnNoneFromLarge { registers } => {
                        at = self.leave_large(at, None, registers)
                    }

                    Instr::Make { collection, dst, first, count } => apart!(|_, at| {
                        at.regs.set(
                            dst,
                            operations::make(collection, at.regs.range(first, count as usize))?,
                        );
                    }),
                    Instr::MakeRecord { count, dst, first, class } => {
                        let class = class!(class);
                        apart!(|_, at| {
                            let record = Record::from_fn(class, count.into(), |it| {
                                at.regs.take(first.after(it as u32))
                            });
                            at.regs.set(dst, record.into());
                        });
                    }
                    Instr::GetField { dst, a, field } => {
                        let value = match regs.get(a).as_record() {
                            Some(record) => record.get(field as usize),
                            None => regs.get(a).as_list().and_then(|list| list.get(field as usize)),
                        };
                        regs.set(dst, expect!(value, "a record with that field", regs.get(a)));
                    }
                    Instr::SetField { takes, a, field, src } => {
                        match regs
                            .get(a)
                            .as_record()
                            .filter(|it| it.field_count() > field as usize && a != src)
                        {
                            Some(record) => {
                                drop(record.set(field as usize, regs.fetch(src, takes)))
                            }
                            None => apart!(|_, at| operations::set_field(
                                at.regs.get(a),
                                field,
                                at.regs.get(src).clone()
                            )?),
                        }
                    }
                    Instr::SetIndex { takes, fallback, a, key, src } => {
                        let is_plain = regs.get(a).tag() == Tag::List && regs.are_ints(key, key);
                        let list = regs.get(a).as_list().filter(|_| is_plain);
                        if !list
                            .is_some_and(|it| it.set_scalar(regs.int(key) as u64, regs.get(src)))
                        {
                            apart!(|m, at| {
                                m.go_outside(at)?;
                                let value = at.regs.fetch(src, takes);
                                m.cx.set_index(
                                    m.linked.native(fallback),
                                    at.regs.get(a),
                                    at.regs.get(key),
                                    value,
                                )?;
                            });
                        }
                    }
                    Instr::Append { takes, a, src } => apart!(|_, at| {
                        let item = at.regs.fetch(src, takes);
                        operations::append(at.regs.get(a), item)?;
                    }),

                    Instr::TryBegin { state } => {
                        regs.set_int(state, self.cx.vm.output.sink_depth() as i64)
                    }
                    Instr::Raise { src } => apart!(|m, at| {
                        let (error, is_traced) = operations::raised(at.regs.get(src));
                        at = m.stop(at, Stop::Failed(error, is_traced));
                    }),
                    Instr::Yield { dst, src } => {
                        apart!(|m, at| at = m.stop(at, Stop::Yielded(at.regs.get(src).clone(), dst)))
                    }
                    Instr::EmitText { start, len } => {
                        if !self.emit_short_text(start, len) {
                            apart!(|m, at| m.cx.write(
                                &m.linked.program().text[start as usize..][..len as usize]
                            )?);
                        }
                    }
                    Instr::Emit { fallback, src } => apart!(|m, at| {
                        m.go_outside(at)?;
                        m.cx.emit(at.regs.get(src), None, m.linked, fallback)?;
                    }),
                    Instr::EmitFiltered { fallback, src, sink } => apart!(|m, at| {
                        m.go_outside(at)?;
                        let filter =
                            if let Sink::Filter(it) = m.linked.program().sinks[sink as usize] {
                                Some(it)
                            } else {
                                None
                            };
                        m.cx.emit(at.regs.get(src), filter, m.linked, fallback)?;
                    }),
                    Instr::PushSink { sink } => apart!(|m, at| m
                        .cx
                        .vm
                        .output
                        .push_sink(m.linked.program().sinks[sink as usize])),
                    Instr::PopSink { dst } => apart!(|m, at| {
                        // A yield has already ended the sinks that it was inside.
                        let is_open = m.cx.vm.output.sink_depth() > m.sinks;
                        at.regs.set(
                            dst,
                            if is_open { m.cx.pop_sink()? } else { Default::default() }.into(),
                        );
                    }),
                }
            }
        }
    }
}
