//! Enters the VM from Rust, suspends it at a yield, and finds the handler of an error.
#![allow(unsafe_code)]

use super::frames::{BOUNDARY, Frame, Site};
use super::interpreter::{Machine, Stop, header, mistyped};
use super::registers::{Stack, release};
use super::{Caught, Context, Linked};
use crate::compile::Reg;
use crate::value::Closure;
use crate::{Error, Fault, Handle, Result, Value, budget};

const HANDLERS_PER_STEP: usize = 16;

/// Where to go on in a stack of registers.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub site: Site,
    pub base: usize,
}

/// A stack that has yielded. It is only valid together with its registers, unchanged.
pub(super) struct Suspended {
    position: Position,
    frames: Vec<Frame>,
    /// The register for the value that resumes it.
    pub awaits: usize,
}

impl Suspended {
    /// Before the first instruction of the closure at the bottom of `stack`.
    pub fn at_start(stack: &mut Stack) -> Result<Suspended> {
        Ok(Suspended { position: Position::start(stack)?, frames: Vec::new(), awaits: 0 })
    }
}

impl Position {
    /// Whether `callee` is a closure that can be entered with `count` arguments as they are.
    #[inline(always)]
    pub fn takes_exactly(callee: &Value, count: usize) -> bool {
        // SAFETY: a closure's entry is a header in its instance's code.
        Closure::of(callee).is_some_and(
            |it| unsafe { header(it.linked().code.add(it.entry())).arity } as usize == count,
        )
    }

    /// The start of the closure at the bottom of `stack`.
    #[inline(always)]
    fn start(stack: &mut Stack) -> Result<Position> {
        let closure = Closure::of(&stack.values[0]).ok_or_else(|| mistyped("a closure"))?;
        let linked: *const Linked = closure.linked();
        // SAFETY: a closure's entry is a header in its instance's code.
        let (pc, registers) = unsafe {
            let entry = closure.linked().code.add(closure.entry());
            (entry.add(1), header(entry).registers)
        };
        stack.ensure(1 + registers as usize)?;
        Ok(Position { site: Site { pc, linked }, base: 1 })
    }
}

impl Context<'_> {
    /// Runs the closure at the bottom of `stack` to its end.
    #[inline(always)]
    pub(super) fn execute(&mut self, stack: &mut Stack) -> Result<Value> {
        self.above_boundary(
            stack,
            #[inline(always)]
            |cx, stack, sinks| {
                let mut position = Position::start(stack)?;
                loop {
                    // SAFETY: the position is in checked code whose frame fits the stack, and the
                    // frames above the boundary are those of its callers.
                    match unsafe { Machine::run(cx, stack, &mut position, sinks) } {
                        Stop::Returned(result) => return Ok(result),
                        // SAFETY: as above.
                        stop => position = unsafe { cx.unwind(stack, position, sinks, stop)? },
                    }
                }
            },
        )
    }

    /// Goes on where `stack` was `suspended`, until it returns or yields a `result`. Tells whether
    /// it has yielded.
    #[inline(always)]
    pub(super) fn execute_until_yield(
        &mut self,
        stack: &mut Stack,
        suspended: &mut Suspended,
        result: &mut Value,
    ) -> Result<bool> {
        self.above_boundary(
            stack,
            #[inline(always)]
            |cx, stack, sinks| {
                let depth = cx.depth();
                let Suspended { position, frames, awaits } = suspended;
                frames.iter().try_for_each(|&frame| cx.vm.frames.push(frame))?;
                frames.clear();
                loop {
                    // SAFETY: as in `execute`.
                    match unsafe { Machine::run(cx, stack, position, sinks) } {
                        Stop::Returned(value) => {
                            *result = value;
                            return Ok(false);
                        }
                        Stop::Yielded(value, dst) => {
                            *result = value;
                            *awaits = position.base + dst.index();
                            cx.vm.frames.suspend(depth, frames);
                            if cx.vm.output.sink_depth() > sinks {
                                cx.unwind_sinks(sinks);
                            }
                            return Ok(true);
                        }
                        // SAFETY: as above.
                        stop => *position = unsafe { cx.unwind(stack, *position, sinks, stop)? },
                    }
                }
            },
        )
    }

    /// Runs `action` above a frame that returns to Rust, and tells it the depth of the sinks.
    #[inline(always)]
    fn above_boundary<R>(
        &mut self,
        stack: &mut Stack,
        action: impl FnOnce(&mut Self, &mut Stack, usize) -> Result<R>,
    ) -> Result<R> {
        let (site, sinks) = (self.vm.frames.site, self.vm.output.sink_depth());
        let max_depth = Closure::of(&stack.values[0]).map_or(0, |it| it.linked().max_depth);
        self.vm.frames.allow_depth(max_depth);
        // SAFETY: the site stays as it is.
        unsafe {
            self.at_site(
                site,
                #[inline(always)]
                |cx| {
                    cx.vm.frames.push(Frame { site, window: BOUNDARY, dst: Reg::new(0) })?;
                    action(cx, stack, sinks)
                },
            )
        }
    }

    /// Leaves frames until one handles the failure, and gives the position of that handler.
    ///
    /// # Safety
    /// As for [`Machine::run`].
    #[cold]
    unsafe fn unwind(
        &mut self,
        stack: &mut Stack,
        mut at: Position,
        sinks: usize,
        failure: Stop,
    ) -> Result<Position> {
        let (mut error, mut is_traced) = match failure {
            Stop::Failed(error, is_traced) => (error, is_traced),
            _ => (Error::new(Fault::State, "cannot yield across a native call"), false),
        };
        loop {
            // SAFETY: the frame's closure, or a caller's, keeps the instance alive.
            let (linked, unwound) = unsafe { (&*at.site.linked, at.site.unwound()) };
            let instruction = unwound.as_ref().map_or(0, |frame| frame.instruction);
            if let (Some(frame), false) = (unwound, std::mem::take(&mut is_traced)) {
                error.pass_through(frame);
            }
            let function = linked.program().function_at(instruction);
            budget::spend(1 + function.handlers.len() / HANDLERS_PER_STEP);
            let registers = &mut stack.values[at.base..][..function.registers];
            let mut handlers = function.handlers.iter().filter(|_| error.is_catchable());
            if let Some(handler) = handlers.find(|handler| handler.covers.contains(&instruction)) {
                self.unwind_sinks(sinks.max(registers[handler.state.index()].bits() as usize));
                if let Some(reg) = handler.error {
                    budget::spend(budget::STEPS_PER_RESULT);
                    registers[reg.index()] = Handle::new_immutable(Caught::new(error)).into();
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
}
