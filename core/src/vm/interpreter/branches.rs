//! Branches, loops, and the instructions that stop the machine.

use std::hint::{cold_path, unreachable_unchecked};

use super::machine::{At, Machine, Stop};
use super::{dynamic, operations};
use crate::compile::{Comparison, ConstId, Instr, Jump, NativeId, Reg};
use crate::vm::cursor;
use crate::{Object, Record, Result, Value};

impl Machine<'_> {
    /// Jumps backward, and spends a step.
    #[inline(always)]
    pub(super) fn repeat(&mut self, at: At, to: Jump) -> At {
        if self.meter.tick() {
            cold_path();
            return self.apart(at, move |this, at| {
                this.checkpoint(at).map(|()| this.at_loop_head(at.jump(to)))
            });
        }
        at.jump(to)
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, at: At, steps: u32) -> At {
        self.meter.spend(steps as usize);
        if self.meter.is_due() {
            cold_path();
            return self.apart(at, |this, at| this.checkpoint(at).map(|()| at));
        }
        at
    }

    #[inline(always)]
    pub(super) fn repeat_if(&mut self, at: At, goes_on: bool, to: Jump) -> At {
        if goes_on { self.repeat(at, to) } else { at }
    }

    #[inline(always)]
    pub(super) unsafe fn jump_if_instance(
        &mut self,
        at: At,
        [when, exactly]: [bool; 2],
        a: Reg,
        class: ConstId,
        to: Jump,
    ) -> At {
        let Some(wanted) = self.linked.class_operand(class) else {
            return self.miss(at, "a class");
        };
        let is_instance = at.regs.get(a).as_record().map(Record::class).is_some_and(|found| {
            if exactly { std::ptr::eq(found, &**wanted) } else { found.is_within(wanted) }
        });
        at.jump_if(is_instance == when, to)
    }

    #[inline(always)]
    pub(super) unsafe fn jump_on_compare(
        &mut self,
        at: At,
        test: Comparison,
        fallback: NativeId,
        [a, b]: [Reg; 2],
        to: Jump,
    ) -> At {
        if at.regs.are_ints(a, b) {
            return at.jump_if(test.jumps_on(at.regs.int(a).cmp(&at.regs.int(b))), to);
        }
        self.apart(at, move |this, at| {
            this.compare_slowly(at, test, fallback, [at.regs.get(a), at.regs.get(b)], to)
        })
    }

    #[inline(always)]
    pub(super) unsafe fn jump_on_compare_immediate(
        &mut self,
        at: At,
        test: Comparison,
        fallback: NativeId,
        a: Reg,
        b: i32,
        to: Jump,
    ) -> At {
        match at.regs.get(a).as_int() {
            Some(number) => at.jump_if(test.jumps_on(number.cmp(&b.into())), to),
            None => self.apart(at, move |this, at| {
                this.compare_slowly(at, test, fallback, [at.regs.get(a), &b.into()], to)
            }),
        }
    }

    #[inline(always)]
    fn compare_slowly(
        &mut self,
        at: At,
        test: Comparison,
        fallback: NativeId,
        [left, right]: [&Value; 2],
        to: Jump,
    ) -> Result<At> {
        if let Some(order) = dynamic::quick_order(test, left, right) {
            return Ok(at.jump_if(test.jumps_on(order), to));
        }
        self.go_outside(at)?;
        Ok(at.jump_if(self.cx.jumps(self.linked, test, fallback, left, right)?, to))
    }

    #[inline(always)]
    pub(super) unsafe fn switch(
        &mut self,
        at: At,
        by_tag: bool,
        a: Reg,
        lowest: i32,
        count: u32,
    ) -> At {
        let number = match (by_tag, at.regs.get(a).as_record()) {
            (true, Some(record)) => record.tag().into(),
            (true, None) => return self.miss(at, "a record"),
            (false, _) => at.regs.int(a),
        };
        let entry =
            at.pc.add((number.wrapping_sub(lowest.into()) as u64).min(count.into()) as usize);
        // The bytecode check saw to it that `count + 1` jumps follow.
        let Instr::Jump { to } = *entry else { unreachable_unchecked() };
        At { pc: entry.add(1), ..at }.jump(to)
    }

    #[inline(always)]
    pub(super) unsafe fn count_up(
        &mut self,
        at: At,
        [counter, last]: [Reg; 2],
        skip: u16,
        to: Jump,
    ) -> At {
        let number = at.regs.int(counter);
        if number < at.regs.int(last) {
            self.repeat(at.give_int(counter, number + 1), to)
        } else {
            at.jump(Jump(skip.into()))
        }
    }

    #[inline(always)]
    pub(super) unsafe fn begin_steps(
        &mut self,
        at: At,
        state: Reg,
        includes_end: bool,
        to: Jump,
    ) -> At {
        self.apart(at, move |_, at| {
            let [start, end, step] = [0, 1, 2].map(|it| at.regs.int(state.after(it)));
            Ok(match operations::further_rounds(start, end, step, includes_end)? {
                Some(rounds) => at.give_int(state, start).give_int(state.after(1), rounds as i64),
                None => at.jump(to),
            })
        })
    }

    #[inline(always)]
    pub(super) unsafe fn next_step(&mut self, at: At, state: Reg, to: Jump) -> At {
        let [current, rounds, step] =
            [at.regs.int(state), at.regs.int(state.after(1)), at.regs.int(state.after(2))];
        if rounds == 0 {
            return at;
        }
        self.repeat(
            at.give_int(state, current.wrapping_add(step))
                .give_int(state.after(1), rounds.wrapping_sub(1)),
            to,
        )
    }

    /// `state` is the source, the position, the size to keep, and the value of a dict's entry.
    #[inline(always)]
    pub(super) unsafe fn begin_each(
        &mut self,
        at: At,
        fallback: Option<NativeId>,
        state: Reg,
    ) -> At {
        if at.give_int(state.after(1), 0).regs.get(state).as_list().is_some() {
            return at;
        }
        self.apart(at, move |this, at| {
            this.go_outside(at)?;
            if let Some(fallback) = fallback {
                at.regs.set(
                    state,
                    this.linked.native(fallback).invoke(&mut this.cx, at.regs.range(state, 1))?,
                );
            }
            let source = at.regs.get(state);
            if let Some(ints) = source.as_object().and_then(Object::consecutive_ints) {
                return Ok(at.give_int(state, ints.end).give_int(state.after(1), ints.start));
            }
            let counts = fallback.is_some() && source.as_int().is_some();
            Ok(at.give_int(
                state.after(2),
                if counts { 0 } else { cursor::size_to_keep(source)? as i64 },
            ))
        })
    }

    #[inline(always)]
    pub(super) unsafe fn next_of_each(&mut self, at: At, dst: Reg, state: Reg, to: Jump) -> At {
        let (source, position) = (at.regs.get(state), at.regs.int(state.after(1)));
        let item = if let Some(list) = source.as_list() {
            list.get(position as usize)
        } else if let Some(count) = source.as_int() {
            (position < count).then_some(Value::int(position))
        } else {
            return self.apart(at, move |this, at| this.next_of_cursor(at, dst, state, to));
        };
        match item {
            Some(item) => {
                self.repeat(at.give(dst, item).give_int(state.after(1), position + 1), to)
            }
            None => at,
        }
    }

    #[inline(always)]
    unsafe fn next_of_cursor(&mut self, at: At, dst: Reg, state: Reg, to: Jump) -> Result<At> {
        self.go_outside(at)?;
        let (mut position, size) =
            (at.regs.int(state.after(1)) as usize, at.regs.int(state.after(2)) as usize);
        let source = at.regs.get(state);
        let next = match source.as_object().filter(|object| object.as_proxy().is_some()) {
            // A host comes back into the VM only by a call, which makes its own room on the stack.
            Some(proxy) => {
                proxy.next(&mut self.cx, &mut position)?.map(|item| (item, Value::UNSET))
            }
            None => cursor::advance(&mut self.cx, source, &mut position, size)?,
        };
        Ok(match next {
            Some((item, value)) => at
                .give_int(state.after(1), position as i64)
                .give(state.after(3), value)
                .give(dst, item)
                .jump(to),
            None => at,
        })
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn raise(&mut self, at: At, src: Reg) -> At {
        let (error, is_traced) = operations::raised(at.regs.get(src));
        self.stop(at, Stop::Failed(error, is_traced))
    }

    #[inline(never)]
    pub(super) unsafe fn suspend(&mut self, at: At, dst: Reg, src: Reg) -> At {
        self.stop(at, Stop::Yielded(at.regs.get(src).clone(), dst))
    }
}
