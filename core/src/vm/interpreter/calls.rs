//! Calls and returns.

use super::machine::{At, Machine, header};
use crate::compile::{Instr, NativeId, Reg};
use crate::interface::Callable;
use crate::value::{Closure, Tag};
use crate::vm::frames::{BOUNDARY, Frame, Site};
use crate::vm::registers::{Stack, release};
use crate::vm::{Context, Linked};
use crate::{Native, Result, Value};

/// The instance and entry of the closure in `window`, which stays there while it runs.
#[inline(always)]
unsafe fn closure_in<'a>(at: At, window: Reg) -> Option<(&'a Linked, *const Instr)> {
    let closure = Closure::of(at.regs.get::<'a>(window))?;
    Some((closure.linked(), closure.linked().code.add(closure.entry())))
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn frame(&self, at: At, first: Reg, dst: Reg) -> Frame {
        Frame { site: Site { pc: at.pc, linked: self.linked }, window: first.offset() as u32, dst }
    }

    /// Starts the function whose header is at `entry` of `callee`, with registers from `first` on.
    #[inline(always)]
    pub(super) unsafe fn enter(
        &mut self,
        at: At,
        callee: &'a Linked,
        entry: *const Instr,
        first: Reg,
        dst: Reg,
    ) -> At {
        let (frame, regs) = (self.frame(at, first, dst), at.regs.above(first.offset()));
        let top = regs.above(header(entry).registers as usize * size_of::<Value>());
        if self.meter.tick() || top > self.end || !self.cx.vm.frames.push_if_room(frame) {
            return self.enter_after_checks(at, callee, entry, [first, dst]);
        }
        self.linked = callee;
        self.at_function_start(At { pc: entry.add(1), regs }, header(entry).function)
    }

    #[cold]
    #[inline(never)]
    unsafe fn enter_after_checks(
        &mut self,
        at: At,
        callee: &'a Linked,
        entry: *const Instr,
        [first, dst]: [Reg; 2],
    ) -> At {
        let (frame, base) = (self.frame(at, first, dst), self.stack.base_of(at.regs));
        let needed = base + first.index() + header(entry).registers as usize;
        if self.meter.is_due() {
            self.sample(at);
            self.cx.sample_function(callee, header(entry).function);
        }
        let checked = self.cx.checkpoint().and_then(|()| self.stack.ensure(needed));
        let at = self.moved(at, base);
        if let Err(error) = checked.and_then(|()| self.cx.vm.frames.push(frame)) {
            return self.fail(at, || error);
        }
        self.linked = callee;
        let start = At { pc: entry.add(1), regs: at.regs.above(first.offset()) };
        self.at_function_start(start, header(entry).function)
    }

    /// Finds the frame at `base` again, after the stack may have moved.
    #[inline(always)]
    fn moved(&mut self, at: At, base: usize) -> At {
        self.end = self.stack.end();
        At { regs: self.stack.frame(base), ..at }
    }

    #[inline(always)]
    pub(super) unsafe fn call(&mut self, at: At, [window, dst]: [Reg; 2], count: u32) -> At {
        match closure_in(at, window).filter(|it| header(it.1).arity == count) {
            Some((callee, entry)) => self.enter(at, callee, entry, window.after(1), dst),
            None if at.regs.get(window).tag() == Tag::Object => {
                self.call_object(at, [window, dst], count as usize)
            }
            None => self.call_by_binding(at, [window, dst], count as usize),
        }
    }

    #[inline(always)]
    unsafe fn call_by_binding(&mut self, at: At, registers: [Reg; 2], count: usize) -> At {
        self.call_slowly(at, registers, move |cx, linked, stack, window| {
            cx.call_window(linked, stack, window, count, None)
        })
    }

    /// Calls an object. A host's function reads its arguments in place.
    #[inline(never)]
    unsafe fn call_object(&mut self, at: At, [window, dst]: [Reg; 2], count: usize) -> At {
        // The registers stay put, since a call back into the VM gets a stack of its own.
        let (callee, arguments) = at.regs.range(window, count + 1).split_at_mut(1);
        let Some(callable) = callee[0].downcast::<Callable>() else {
            return self.call_by_binding(at, [window, dst], count);
        };
        let result = self.go_outside(at).and_then(|()| callable.invoke(&mut self.cx, arguments));
        arguments.iter_mut().for_each(release);
        match result {
            Ok(result) => at.give(dst, result),
            Err(error) => self.fail(at, || error),
        }
    }

    #[inline(always)]
    pub(super) unsafe fn call_with(&mut self, at: At, registers: [Reg; 2], site: usize) -> At {
        self.call_slowly(at, registers, move |cx, linked, stack, window| {
            let site = &linked.program().call_sites[site];
            cx.call_window(linked, stack, window, site.count, site.passing.as_deref())
        })
    }

    #[inline(never)]
    pub(super) unsafe fn call_method(
        &mut self,
        at: At,
        [window, dst]: [Reg; 2],
        site: usize,
    ) -> At {
        match self.linked.methods[site].plain_for(at.regs.get(window)) {
            Some((native, count)) => self
                .invoke_in_place(at, native, [window, dst], count)
                .unwrap_or_else(|error| self.fail(at, || error)),
            None => self.call_slowly(at, [window, dst], |cx, linked, stack, window| {
                cx.call_method(linked, stack, window, site)
            }),
        }
    }

    /// Calls a native on the `count` registers from `first` on.
    #[inline(always)]
    pub(in crate::vm) unsafe fn invoke_in_place(
        &mut self,
        at: At,
        native: &Native,
        [first, dst]: [Reg; 2],
        count: usize,
    ) -> Result<At> {
        self.go_outside(at)?;
        Ok(at.give(dst, self.cx.invoke(native, at.regs.range(first, count))?))
    }

    /// Makes a call that gives a result, or has made a closure ready in `window`. It is told
    /// where in the stack that is.
    #[inline(never)]
    unsafe fn call_slowly(
        &mut self,
        at: At,
        [window, dst]: [Reg; 2],
        call: impl FnOnce(&mut Context, &Linked, &mut Stack, usize) -> Result<Option<Value>>,
    ) -> At {
        let base = self.stack.base_of(at.regs);
        let result = self
            .go_outside(at)
            .and_then(|()| call(&mut self.cx, self.linked, self.stack, base + window.index()));
        let at = self.moved(at, base);
        match result {
            Ok(Some(result)) => at.give(dst, result),
            Ok(None) => match closure_in(at, window) {
                Some((callee, entry)) => self.enter(at, callee, entry, window.after(1), dst),
                None => self.miss(at, "a closure"),
            },
            Err(error) => self.fail(at, || error),
        }
    }

    #[inline(always)]
    pub(super) unsafe fn call_native(
        &mut self,
        at: At,
        native: NativeId,
        dst: Reg,
        first: Reg,
        count: u32,
    ) -> At {
        self.apart(at, move |this, at| {
            this.invoke_in_place(at, this.linked.native(native), [first, dst], count as usize)
        })
    }

    /// Each argument is a register, and whether to take its value.
    #[inline(always)]
    pub(super) unsafe fn call_native_on<const N: usize>(
        &mut self,
        at: At,
        native: NativeId,
        dst: Reg,
        arguments: [(Reg, bool); N],
    ) -> At {
        self.apart(at, move |this, at| this.invoke_on(at, native, dst, arguments))
    }

    #[inline(always)]
    pub(in crate::vm) unsafe fn invoke_on<const N: usize>(
        &mut self,
        at: At,
        native: NativeId,
        dst: Reg,
        arguments: [(Reg, bool); N],
    ) -> Result<At> {
        self.go_outside(at)?;
        // Written in place: `map` would copy them with wide loads, which stall after narrow stores.
        let mut values = [Value::UNSET; N];
        for (value, (reg, takes)) in values.iter_mut().zip(arguments) {
            std::ptr::write(value, at.regs.fetch(reg, takes));
        }
        Ok(at.give(dst, self.linked.native(native).invoke(&mut self.cx, &mut values)?))
    }

    /// Releases the registers in `owners`, and returns to the caller.
    #[inline(always)]
    pub(super) unsafe fn leave(
        &mut self,
        at: At,
        owners: u64,
        result: impl FnOnce() -> Value,
    ) -> At {
        at.regs.release_each(owners);
        // There is always a frame: each entry from Rust pushes a boundary first.
        let frame = self.cx.vm.frames.pop();
        self.return_to(frame, at, result)
    }

    /// Goes on in the caller, whose `frame` has just been popped.
    #[inline(always)]
    pub(in crate::vm) unsafe fn return_to(
        &mut self,
        frame: Frame,
        at: At,
        result: impl FnOnce() -> Value,
    ) -> At {
        if frame.window == BOUNDARY {
            return self.finish(at, result());
        }
        // The caller's closure is still in its register, and keeps that instance alive.
        self.linked = &*frame.site.linked;
        At { pc: frame.site.pc, regs: at.regs.below(frame.window as usize) }
            .give(frame.dst, result())
    }

    #[inline(never)]
    pub(super) unsafe fn leave_large(&mut self, at: At, src: Option<Reg>, registers: u32) -> At {
        let result = src.map_or(Value::NONE, |src| at.regs.take(src));
        at.regs.range(Reg::new(0), registers as usize).iter_mut().for_each(release);
        self.leave(at, 0, || result)
    }
}
