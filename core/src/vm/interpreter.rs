//! The loop that runs bytecode.
//!
//! Registers, jumps and table operands were checked once, by `compile::check`, and are used here
//! without checks. A scalar operation reads a payload whatever its tag, so a frontend's wrong type
//! gives a wrong number; whatever follows a pointer checks the tag first.
#![allow(unsafe_code)]

use std::hint::unreachable_unchecked;

use super::dynamic::{self, Operation};
use super::frames::{BOUNDARY, Frame, Site};
use super::operations::{self, divided_by_zero, mistyped};
use super::registers::{Registers, Stack, release};
use super::{Caught, Context, Linked};
use crate::budget::{self, Meter};
use crate::compile::{Instr, Jump, Reg, TEXT_PADDING};
use crate::ir::Dynamic;
use crate::value::{Closure, Shared, Tag};
use crate::{Error, Fault, Record, Result, Sink, Value};

/// Where to go on in a stack of registers.
#[derive(Clone, Copy)]
pub(super) struct Position {
    site: Site,
    base: usize,
}

/// A stack that has yielded. It is only valid together with its registers, unchanged.
pub(super) struct Suspended {
    position: Position,
    frames: Vec<Frame>,
    /// The register for the value that resumes it.
    pub awaits: usize,
}

pub(super) enum Finished {
    Returned(Value),
    Yielded(Value, Box<Suspended>),
}

/// Why the loop has stopped.
enum Stop {
    Returned(Value),
    Yielded(Value, Reg),
    /// The error, and whether its traceback already has the running frame.
    Failed(Error, bool),
}

/// The registers and the arity of the function that starts at `entry`.
///
/// # Safety
/// `entry` points to a header.
#[inline(always)]
unsafe fn header(entry: *const Instr) -> (u32, u32) {
    // SAFETY: by the caller's promise.
    unsafe {
        let Instr::Header { registers, arity } = *entry else { unreachable_unchecked() };
        (registers, arity)
    }
}

/// Divides the magnitude `number` by the constant whose reciprocal is at `pc`.
///
/// # Safety
/// `pc` points to a reciprocal.
#[inline(always)]
unsafe fn quotient(pc: *const Instr, number: u64) -> i64 {
    // SAFETY: by the caller's promise.
    let Instr::Reciprocal { shift, factor } = (unsafe { *pc }) else {
        unsafe { unreachable_unchecked() }
    };
    (((u128::from(number) * u128::from(factor)) >> 64) as u64).wrapping_shr(shift.into()) as i64
}

impl Position {
    /// Whether `callee` is a closure that can be entered with `count` arguments as they are.
    #[inline(always)]
    pub fn takes_exactly(callee: &Value, count: usize) -> bool {
        // SAFETY: a closure's entry is a header in its instance's code.
        Closure::of(callee).is_some_and(
            |it| unsafe { header(it.linked().code.add(it.entry())).1 } as usize == count,
        )
    }

    /// The start of the closure at the bottom of `stack`.
    fn start(stack: &mut Stack) -> Result<Position> {
        let callee = &stack.values[0];
        let closure = Closure::of(callee).ok_or_else(|| mistyped("a closure", callee))?;
        let linked: *const Linked = closure.linked();
        // SAFETY: a closure's entry is a header in its instance's code.
        let (pc, registers) = unsafe {
            let entry = closure.linked().code.add(closure.entry());
            (entry.add(1), header(entry).0)
        };
        stack.ensure(1 + registers as usize)?;
        Ok(Position { site: Site { pc, linked }, base: 1 })
    }
}

impl Context<'_> {
    /// Runs the closure at the bottom of `stack`, or goes on where that stack was `suspended`.
    #[inline]
    pub(super) fn execute(
        &mut self,
        stack: &mut Stack,
        suspended: Option<Box<Suspended>>,
        may_yield: bool,
    ) -> Result<Finished> {
        let site = self.vm.frames.site;
        // SAFETY: the site stays as it is.
        unsafe { self.at_site(site, |cx| cx.execute_from(site, stack, suspended, may_yield)) }
    }

    #[inline(always)]
    fn execute_from(
        &mut self,
        site: Site,
        stack: &mut Stack,
        mut suspended: Option<Box<Suspended>>,
        may_yield: bool,
    ) -> Result<Finished> {
        self.vm
            .frames
            .allow_depth(Closure::of(&stack.values[0]).map_or(0, |it| it.linked().max_depth));
        self.vm.frames.push(Frame { site, window: BOUNDARY, dst: Reg::new(0) })?;
        let (depth, sinks) = (self.depth(), self.vm.output.sink_depth());
        let mut position = match &mut suspended {
            Some(suspended) => {
                suspended.frames.drain(..).try_for_each(|frame| self.vm.frames.push(frame))?;
                suspended.position
            }
            None => Position::start(stack)?,
        };
        loop {
            // SAFETY: the position is in checked code whose frame fits the stack, and the frames
            // above the boundary are those of its callers.
            let stop = budget::with_meter(|meter| unsafe {
                self.interpret(meter, stack, &mut position, sinks)
            });
            let (error, is_traced) = match stop {
                Stop::Returned(result) => return Ok(Finished::Returned(result)),
                Stop::Yielded(value, dst) if may_yield => {
                    let awaits = position.base + dst.index();
                    let mut suspended = suspended.unwrap_or_else(|| {
                        Box::new(Suspended { position, frames: Vec::new(), awaits })
                    });
                    (suspended.position, suspended.awaits) = (position, awaits);
                    self.vm.frames.suspend(depth, &mut suspended.frames);
                    self.unwind_sinks(sinks);
                    return Ok(Finished::Yielded(value, suspended));
                }
                Stop::Yielded(..) => {
                    (Error::new(Fault::State, "cannot yield across a native call"), false)
                }
                Stop::Failed(error, is_traced) => (error, is_traced),
            };
            // SAFETY: as above.
            position = unsafe { self.unwind(stack, position, sinks, error, is_traced)? };
        }
    }

    /// Leaves frames until one handles `error`, and gives the position of that handler.
    ///
    /// # Safety
    /// As for [`Context::interpret`].
    #[cold]
    unsafe fn unwind(
        &mut self,
        stack: &mut Stack,
        mut at: Position,
        sinks: usize,
        mut error: Error,
        mut is_traced: bool,
    ) -> Result<Position> {
        loop {
            // SAFETY: the frame's closure, or a caller's, keeps the instance alive.
            let (linked, unwound) = unsafe { (&*at.site.linked, at.site.unwound()) };
            let instruction = unwound.as_ref().map_or(0, |frame| frame.instruction);
            if let (Some(frame), false) = (unwound, std::mem::take(&mut is_traced)) {
                error.pass_through(frame);
            }
            let function = linked.program().function_at(instruction);
            let registers = &mut stack.values[at.base..][..function.registers];
            let mut handlers = function.handlers.iter().filter(|_| error.is_catchable());
            if let Some(handler) = handlers.find(|handler| handler.covers.contains(&instruction)) {
                self.unwind_sinks(sinks.max(registers[handler.state.index()].bits() as usize));
                if let Some(reg) = handler.error {
                    registers[reg.index()] = Value::object(Caught::new(error));
                }
                at.site.pc = linked.code.wrapping_add(handler.target);
                return Ok(at);
            }
            registers.iter_mut().for_each(release);
            // SAFETY: the boundary is still there.
            let frame = unsafe { self.vm.frames.pop() };
            if frame.window == BOUNDARY {
                self.unwind_sinks(sinks);
                return Err(error);
            }
            at = Position {
                site: frame.site,
                base: at.base - frame.window as usize / size_of::<Value>(),
            };
        }
    }

    /// Appends `len` bytes of a program's text. A short text is copied with a fixed size.
    ///
    /// # Safety
    /// They are whole characters, and `TEXT_PADDING` more bytes can be read after them.
    #[inline(always)]
    unsafe fn emit_text(&mut self, text: *const u8, len: usize) -> Result<()> {
        // SAFETY: only the whole characters become part of the string.
        unsafe {
            let buffer = self.vm.output.buffer.as_mut_vec();
            if len <= TEXT_PADDING && buffer.capacity() - buffer.len() >= TEXT_PADDING {
                buffer.as_mut_ptr().add(buffer.len()).copy_from_nonoverlapping(text, TEXT_PADDING);
                buffer.set_len(buffer.len() + len);
            } else {
                buffer.extend_from_slice(std::slice::from_raw_parts(text, len));
            }
        }
        self.settle_if_due()
    }

    /// Runs until the boundary is reached, or something needs `position`, which is then set.
    /// Sinks below `sinks` are not this code's.
    ///
    /// It is one long function so that its few variables stay in machine registers.
    ///
    /// # Safety
    /// `position` is in checked code whose frame fits `stack`, above its closure or a caller's
    /// register. The frames down to a boundary are those of its callers on this stack.
    #[inline(never)]
    unsafe fn interpret(
        &mut self,
        meter: &Meter,
        stack: &mut Stack,
        position: &mut Position,
        sinks: usize,
    ) -> Stop {
        let mut pc = position.site.pc;
        let mut regs: Registers = stack.frame(position.base);
        // SAFETY: see the module's header. A call makes sure that the callee's frame fits, and
        // `regs` is found anew after anything that can move the stack.
        unsafe {
            let mut linked: &Linked = &*position.site.linked;
            let stop = 'run: loop {
                macro_rules! fail {
                    ($error:expr) => {
                        break 'run Stop::Failed($error, false)
                    };
                }
                macro_rules! attempt {
                    ($result:expr) => {
                        match $result {
                            Ok(value) => value,
                            Err(error) => fail!(error),
                        }
                    };
                }
                macro_rules! tick {
                    () => {
                        if meter.tick() {
                            attempt!(meter.checkpoint());
                        }
                    };
                }
                // Evaluates something that can reach a native, which may ask who called it.
                macro_rules! outside {
                    ($result:expr) => {{
                        tick!();
                        self.vm.frames.site = Site { pc, linked };
                        attempt!($result)
                    }};
                }
                macro_rules! jump_if {
                    ($test:expr, $to:expr) => {
                        if $test {
                            let Jump(offset) = $to;
                            pc = pc.offset(offset as isize);
                            // Keeps this a branch: a conditional move would stall the next fetch.
                            std::hint::black_box(());
                        }
                    };
                }
                macro_rules! operate {
                    ($op:expr, $fallback:expr, $dst:expr, $left:expr, $right:expr) => {{
                        let (right, base) = ($right, stack.base_of(regs));
                        let operation = Operation {
                            op: $op,
                            fallback: $fallback,
                            dst: $dst,
                            left: $left,
                            next: &*pc,
                        };
                        outside!(self.operate(
                            linked,
                            &mut stack.values[base - 1..],
                            operation,
                            right
                        ));
                        regs = stack.frame(base);
                    }};
                }
                macro_rules! arithmetic {
                    ($op:ident, $checked:ident, $fallback:expr, $dst:expr, $a:expr, $are_ints:expr, $int:expr, $right:expr) => {
                        match regs.int($a).$checked($int) {
                            Some(result) if $are_ints && Dynamic::$op.may_give(result) => {
                                regs.set_int($dst, result)
                            }
                            _ => operate!(Dynamic::$op, $fallback, $dst, $a, $right),
                        }
                    };
                }
                macro_rules! on_registers {
                    ($op:ident, $checked:ident, $fallback:expr, $dst:expr, $a:expr, $b:expr) => {
                        arithmetic!(
                            $op,
                            $checked,
                            $fallback,
                            $dst,
                            $a,
                            regs.are_ints($a, $b),
                            regs.int($b),
                            regs.get($b).clone()
                        )
                    };
                }
                macro_rules! on_immediate {
                    ($op:ident, $checked:ident, $fallback:expr, $dst:expr, $a:expr, $b:expr) => {
                        arithmetic!(
                            $op,
                            $checked,
                            $fallback,
                            $dst,
                            $a,
                            regs.are_ints($a, $a),
                            $b.into(),
                            Value::from($b)
                        )
                    };
                }
                // Starts the function at `$entry` of `$callee`, with its frame at register `$frame`.
                macro_rules! enter {
                    ($callee:expr, $entry:expr, $frame:expr, $dst:expr) => {{
                        let (callee, entry, window): (&Linked, *const Instr, usize) =
                            ($callee, $entry, $frame.offset());
                        let registers = header(entry).0;
                        tick!();
                        if !stack.has_room(regs.above(window), registers) {
                            let base = stack.base_of(regs);
                            attempt!(stack.ensure(base + $frame.index() + registers as usize));
                            regs = stack.frame(base);
                        }
                        attempt!(self.vm.frames.push(Frame {
                            site: Site { pc, linked },
                            window: window as u32,
                            dst: $dst
                        }));
                        (pc, linked, regs) = (entry.add(1), callee, regs.above(window));
                    }};
                }
                macro_rules! enter_closure {
                    ($window:expr, $dst:expr) => {{
                        let closure = attempt!(
                            Closure::of(regs.get($window))
                                .ok_or_else(|| mistyped("a closure", regs.get($window)))
                        );
                        let callee: &Linked = &*std::ptr::from_ref(closure.linked());
                        enter!(callee, callee.code.add(closure.entry()), $window.after(1), $dst);
                    }};
                }
                // Makes a call that gives a result, or has made a closure ready at `$window`.
                macro_rules! call_slowly {
                    ($window:expr, $dst:expr, |$at:ident| $call:expr) => {{
                        let base = stack.base_of(regs);
                        let $at = base + $window.index();
                        let result = outside!({
                            let result = $call;
                            regs = stack.frame(base);
                            result
                        });
                        match result {
                            Some(result) => regs.set($dst, result),
                            None => enter_closure!($window, $dst),
                        }
                    }};
                }
                macro_rules! leave {
                    ($result:expr) => {{
                        let frame = self.vm.frames.pop();
                        if frame.window == BOUNDARY {
                            return Stop::Returned($result);
                        }
                        (pc, linked, regs) =
                            (frame.site.pc, &*frame.site.linked, regs.below(frame.window as usize));
                        regs.set(frame.dst, $result);
                    }};
                }
                macro_rules! capture {
                    ($index:expr) => {
                        attempt!(
                            Closure::of(regs.callee())
                                .and_then(|closure| closure.capture($index as usize))
                                .ok_or_else(|| mistyped("a closure", regs.callee()))
                        )
                    };
                }
                macro_rules! cell {
                    ($value:expr) => {{
                        let value = $value;
                        attempt!(Shared::of(value).ok_or_else(|| mistyped("a cell", value)))
                    }};
                }
                macro_rules! class {
                    ($class:expr) => {
                        attempt!(
                            linked
                                .class_operand($class)
                                .ok_or_else(|| mistyped("a class", &Value::UNSET))
                        )
                    };
                }

                let instr = &*pc;
                pc = pc.add(1);
                match *instr {
                    Instr::Header { .. } | Instr::Reciprocal { .. } => {
                        fail!(Error::new(Fault::Internal, "data was run as an instruction"))
                    }

                    Instr::Move { dst, src } => regs.set(dst, regs.get(src).clone()),
                    Instr::MoveIfSet { dst, src, to } => {
                        if !regs.get(src).is_unset() {
                            regs.set(dst, regs.get(src).clone());
                            jump_if!(true, to);
                        }
                    }
                    Instr::Clear { first, count } => {
                        regs.range(first, count as usize)
                            .iter_mut()
                            .for_each(|slot| *slot = Value::UNSET);
                    }
                    Instr::LoadInt { dst, number } => regs.set_int(dst, number),
                    Instr::LoadConst { dst, constant } => {
                        regs.set(dst, linked.constant_operand(constant).clone())
                    }
                    Instr::GetGlobal { dst, global } => {
                        regs.set(dst, linked.global_operand(global).get())
                    }
                    Instr::SetGlobal { takes, global, src } => {
                        linked.global_operand(global).set(regs.fetch(src, takes))
                    }
                    Instr::NewCell { dst, src } => {
                        regs.set(dst, Shared::new(regs.get(src).clone()).into())
                    }
                    Instr::GetCell { dst, cell } => regs.set(dst, cell!(regs.get(cell)).get()),
                    Instr::SetCell { takes, cell, src } => {
                        let value = regs.fetch(src, takes);
                        cell!(regs.get(cell)).set(value);
                    }
                    Instr::GetCapture { dst, capture } => regs.set(dst, capture!(capture).clone()),
                    Instr::GetCapturedCell { dst, capture } => {
                        regs.set(dst, cell!(capture!(capture)).get())
                    }
                    Instr::SetCapturedCell { takes, capture, src } => {
                        cell!(capture!(capture)).set(regs.fetch(src, takes))
                    }
                    Instr::OwnClosure { dst } => regs.set(dst, regs.callee().clone()),
                    Instr::MakeClosure { dst, first, function } => {
                        regs.set(
                            dst,
                            linked
                                .closure(function as usize, |at| regs.take(first.after(at as u32))),
                        );
                    }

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
                        regs.set_int(dst, truncated(pc, regs.int(a)));
                        pc = pc.add(1);
                    }
                    Instr::IntRemConst { dst, a, b } => {
                        let number = regs.int(a);
                        regs.set_int(
                            dst,
                            number.wrapping_sub(truncated(pc, number).wrapping_mul(b.into())),
                        );
                        pc = pc.add(1);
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
                        regs.set_scalar(dst, attempt!(operations::unary(op, regs.get(a))))
                    }
                    Instr::Size { dst, a } => {
                        regs.set_int(dst, attempt!(operations::size(regs.get(a))))
                    }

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
                    Instr::FloorDivConst { fallback, dst, a, b } => {
                        match regs.get(a).as_int() {
                            Some(number @ 0..) => regs.set_int(dst, quotient(pc, number as u64)),
                            _ => operate!(Dynamic::FloorDiv, fallback, dst, a, Value::from(b)),
                        }
                        pc = pc.add(1);
                    }
                    Instr::FloorModConst { fallback, dst, a, b } => {
                        match regs.get(a).as_int() {
                            Some(number @ 0..) => {
                                regs.set_int(
                                    dst,
                                    number.wrapping_sub(
                                        quotient(pc, number as u64).wrapping_mul(b.into()),
                                    ),
                                );
                            }
                            _ => operate!(Dynamic::FloorMod, fallback, dst, a, Value::from(b)),
                        }
                        pc = pc.add(1);
                    }
                    Instr::Index { fallback, dst, a, b } => {
                        let list = regs.get(a).as_list().filter(|_| regs.are_ints(b, b));
                        match list.and_then(|list| list.get(usize::try_from(regs.int(b)).ok()?)) {
                            Some(item) => regs.set(dst, item),
                            None => operate!(Dynamic::Index, fallback, dst, a, regs.get(b).clone()),
                        }
                    }
                    Instr::Key { fallback, dst, a, site } => {
                        let (key, hint) = linked.keys.get_unchecked(site as usize);
                        match regs.get(a).as_dict().and_then(|dict| dict.get_hinted(key, hint)) {
                            Some(item) => regs.set(dst, item),
                            None => operate!(Dynamic::Fallback, fallback, dst, a, Value::from(key)),
                        }
                    }
                    Instr::Dynamic { op, fallback, dst, a, b } => {
                        match regs
                            .are_ints(a, b)
                            .then(|| dynamic::on_ints(op, regs.int(a), regs.int(b)))
                            .flatten()
                        {
                            Some(result) => regs.set_scalar(dst, result),
                            None => operate!(op, fallback, dst, a, regs.get(b).clone()),
                        }
                    }

                    Instr::Jump { to } => jump_if!(true, to),
                    Instr::Repeat { to } => {
                        tick!();
                        jump_if!(true, to);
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
                        if regs.are_ints(a, b) {
                            jump_if!(test.jumps_on(regs.int(a).cmp(&regs.int(b))), to);
                        } else {
                            jump_if!(
                                outside!(self.jumps(
                                    linked,
                                    test,
                                    fallback,
                                    regs.get(a),
                                    regs.get(b)
                                )),
                                to
                            );
                        }
                    }
                    Instr::JumpOnCompareImm { test, fallback, a, b, to } => match regs
                        .get(a)
                        .as_int()
                    {
                        Some(number) => jump_if!(test.jumps_on(number.cmp(&b.into())), to),
                        None => jump_if!(
                            outside!(self.jumps(linked, test, fallback, regs.get(a), &b.into())),
                            to
                        ),
                    },
                    Instr::Switch { by_tag, a, lowest, count } => {
                        let number = if by_tag {
                            attempt!(operations::record_tag(regs.get(a)))
                        } else {
                            regs.int(a)
                        };
                        pc = pc
                            .add((number.wrapping_sub(lowest.into()) as u64).min(count.into())
                                as usize);
                    }

                    Instr::CountUp { counter, last, to } => {
                        let number = regs.int(counter);
                        if number < regs.int(last) {
                            regs.set_int(counter, number + 1);
                            tick!();
                            jump_if!(true, to);
                        }
                    }
                    Instr::StepsBegin { includes_end, state, to } => {
                        let [start, end, step] = [0, 1, 2].map(|at| regs.int(state.after(at)));
                        let rounds =
                            attempt!(operations::further_rounds(start, end, step, includes_end));
                        regs.set_int(state, start);
                        regs.set_int(state.after(1), rounds.unwrap_or(0) as i64);
                        jump_if!(rounds.is_none(), to);
                    }
                    Instr::StepsNext { state, to } => {
                        let rounds = regs.int(state.after(1));
                        if rounds != 0 {
                            regs.set_int(state.after(1), rounds.wrapping_sub(1));
                            regs.set_int(
                                state,
                                regs.int(state).wrapping_add(regs.int(state.after(2))),
                            );
                            tick!();
                            jump_if!(true, to);
                        }
                    }
                    Instr::EachBegin { fallback, state } => {
                        outside!(self.begin_each(
                            fallback.map(|it| linked.native(it)),
                            regs.range(state, 4)
                        ));
                    }
                    Instr::EachNext { dst, state, to } => {
                        let (source, at) = (regs.get(state), regs.int(state.after(1)));
                        let item = if let Some(list) = source.as_list() {
                            list.get(at as usize)
                        } else if let Some(count) = source.as_int() {
                            (at < count).then_some(Value::int(at))
                        } else {
                            if let Some(item) = outside!(self.next_of_each(regs.range(state, 4))) {
                                regs.set(dst, item);
                                jump_if!(true, to);
                            }
                            continue;
                        };
                        if let Some(item) = item {
                            regs.set(dst, item);
                            regs.set_int(state.after(1), at + 1);
                            tick!();
                            jump_if!(true, to);
                        }
                    }

                    Instr::Call { dst, window, count } => {
                        if Position::takes_exactly(regs.get(window), count as usize) {
                            enter_closure!(window, dst);
                        } else {
                            call_slowly!(window, dst, |at| self.call_window(
                                linked,
                                stack,
                                at,
                                count as usize,
                                None
                            ));
                        }
                    }
                    Instr::CallDirect { dst, frame, entry } => {
                        enter!(linked, linked.code.add(entry as usize), frame, dst)
                    }
                    Instr::CallNative { native, dst, first, count } => {
                        let result = outside!(
                            self.invoke(linked.native(native), regs.range(first, count as usize))
                        );
                        regs.set(dst, result);
                    }
                    Instr::CallWith { dst, window, site } => {
                        let site = &linked.program().call_sites[site as usize];
                        call_slowly!(window, dst, |at| self.call_window(
                            linked,
                            stack,
                            at,
                            site.count,
                            site.passing.as_deref()
                        ));
                    }
                    Instr::CallMethod { dst, window, site } => {
                        call_slowly!(window, dst, |at| self.call_method(
                            linked,
                            stack,
                            at,
                            site as usize
                        ));
                    }
                    Instr::GetVirtual { dst, a, slot } => {
                        match regs
                            .get(a)
                            .as_record()
                            .and_then(|it| it.class().methods.get(slot as usize))
                        {
                            Some(method) => regs.set(dst, method.clone()),
                            None => fail!(mistyped("a record with that method", regs.get(a))),
                        }
                    }
                    Instr::Return { src, owners } => {
                        let result = regs.take(src);
                        regs.release_each(owners);
                        leave!(result);
                    }
                    Instr::ReturnFromLarge { src, registers } => {
                        let result = regs.take(src);
                        regs.range(Reg::new(0), registers as usize).iter_mut().for_each(release);
                        meter.spend(registers as usize / 8);
                        leave!(result);
                    }

                    Instr::Make { collection, dst, first, count } => {
                        regs.set(
                            dst,
                            attempt!(operations::make(
                                collection,
                                regs.range(first, count as usize)
                            )),
                        );
                    }
                    Instr::MakeRecord { count, dst, first, class } => {
                        let record = Record::from_fn(class!(class), count.into(), |at| {
                            regs.take(first.after(at as u32))
                        });
                        regs.set(dst, record.into());
                    }
                    Instr::GetField { dst, a, field } => {
                        match regs.get(a).as_record().and_then(|record| record.get(field as usize))
                        {
                            Some(value) => regs.set(dst, value),
                            None => regs
                                .set(dst, attempt!(operations::item_as_field(regs.get(a), field))),
                        }
                    }
                    Instr::SetField { takes, a, field, src } => {
                        let value = regs.fetch(src, takes);
                        match regs
                            .get(a)
                            .as_record()
                            .filter(|record| record.field_count() > field as usize)
                        {
                            Some(record) => drop(record.set(field as usize, value)),
                            None => {
                                attempt!(operations::set_item_as_field(regs.get(a), field, value))
                            }
                        }
                    }
                    Instr::SetIndex { takes, fallback, a, key, src } => {
                        let (value, target, index) =
                            (regs.fetch(src, takes), regs.get(a), regs.int(key) as u64);
                        let is_plain = target.tag() == Tag::List && regs.are_ints(key, key);
                        match target.as_list().filter(|list| is_plain && index < list.len() as u64)
                        {
                            Some(list) => drop(attempt!(list.set(index as usize, value))),
                            None => outside!(self.set_index(
                                linked.native(fallback),
                                target,
                                regs.get(key),
                                value
                            )),
                        }
                    }
                    Instr::Append { takes, a, src } => {
                        let item = regs.fetch(src, takes);
                        attempt!(operations::append(regs.get(a), item));
                    }

                    Instr::TryBegin { state } => {
                        regs.set_int(state, self.vm.output.sink_depth() as i64)
                    }
                    Instr::Raise { src } => {
                        let (error, is_traced) = operations::raised(regs.get(src));
                        break Stop::Failed(error, is_traced);
                    }
                    Instr::Yield { dst, src } => break Stop::Yielded(regs.get(src).clone(), dst),
                    Instr::EmitText { start, len } => {
                        attempt!(self.emit_text(
                            linked.program().text.as_ptr().add(start as usize),
                            len as usize
                        ));
                    }
                    Instr::Emit { fallback, src } => {
                        outside!(self.emit(regs.get(src), None, linked.native(fallback)))
                    }
                    Instr::EmitFiltered { fallback, src, sink } => {
                        let filter = if let Sink::Filter(it) = linked.program().sinks[sink as usize]
                        {
                            Some(it)
                        } else {
                            None
                        };
                        outside!(self.emit(regs.get(src), filter, linked.native(fallback)));
                    }
                    Instr::PushSink { sink } => {
                        self.vm.output.push_sink(linked.program().sinks[sink as usize])
                    }
                    Instr::PopSink { dst } => {
                        // A yield has already ended the sinks that it was inside.
                        let is_open = self.vm.output.sink_depth() > sinks;
                        regs.set(
                            dst,
                            if is_open { attempt!(self.pop_sink()) } else { Default::default() }
                                .into(),
                        );
                    }
                }
            };
            *position = Position { site: Site { pc, linked }, base: stack.base_of(regs) };
            stop
        }
    }
}

/// Divides `number` by the constant whose reciprocal is at `pc`, rounding toward zero.
///
/// # Safety
/// `pc` points to a reciprocal.
#[inline(always)]
unsafe fn truncated(pc: *const Instr, number: i64) -> i64 {
    // SAFETY: by the caller's promise.
    unsafe {
        if number >= 0 {
            return quotient(pc, number as u64);
        }
        std::hint::cold_path();
        quotient(pc, number.unsigned_abs()).wrapping_neg()
    }
}
