//! Checks bytecode once, so that the interpreter need not check registers and jumps as it runs.
//!
//! This is what memory safety rests on, so it trusts nothing that the compiler did.

use super::instr::{Comparison, ConstId, GlobalId, Instr, Jump, KeyRole, NativeId, Reg, Takes};
use super::{Compiled, FunctionInfo, TEXT_PADDING};
use crate::ir::{Binary, Collection, Dynamic, Kind, Unary};

pub(super) struct Bounds<'a> {
    program: &'a Compiled,
    registers: usize,
    /// The offsets to which the instruction being checked may jump.
    jumps: std::ops::Range<isize>,
}

pub(super) trait Operand {
    fn fits(&self, _bounds: &Bounds) -> bool {
        true
    }

    fn as_jump(&mut self) -> Option<&mut Jump> {
        None
    }

    #[cfg(jit)]
    fn shift(&mut self, _registers: u32) {}
}

macro_rules! always_fit {
    ($($ty:ty),*) => { $(impl Operand for $ty {})* };
}

always_fit!(bool, u8, u16, u32, u64, i32, i64, f64);
always_fit!(Binary, Collection, Comparison, Dynamic, Kind, KeyRole, Takes, Unary);

impl Operand for Reg {
    fn fits(&self, bounds: &Bounds) -> bool {
        self.index() < bounds.registers
    }

    #[cfg(jit)]
    fn shift(&mut self, registers: u32) {
        *self = self.after(registers);
    }
}

impl Operand for Jump {
    fn fits(&self, bounds: &Bounds) -> bool {
        bounds.jumps.contains(&(self.0 as isize))
    }

    fn as_jump(&mut self) -> Option<&mut Jump> {
        Some(self)
    }
}

impl Operand for NativeId {
    fn fits(&self, bounds: &Bounds) -> bool {
        usize::from(self.0) < bounds.program.natives.len()
    }
}

impl Operand for Option<NativeId> {
    fn fits(&self, bounds: &Bounds) -> bool {
        self.is_none_or(|native| native.fits(bounds))
    }
}

impl Operand for ConstId {
    fn fits(&self, bounds: &Bounds) -> bool {
        (self.0 as usize) < bounds.program.constants.len()
    }
}

impl Operand for GlobalId {
    fn fits(&self, bounds: &Bounds) -> bool {
        (self.0 as usize) < bounds.program.globals.len()
    }
}

/// Whether the whole program is safe to run. Running off a function's end is, since a header
/// follows each, and running one is an error.
pub(super) fn is_sound(program: &Compiled) -> bool {
    let entries = program.functions.iter().map(|function| function.entry);
    let ends = entries.skip(1).chain([program.code.len().saturating_sub(1)]);
    matches!(program.code.last(), Some(Instr::Header { .. }))
        && program.functions.iter().zip(ends).all(|(it, end)| function_is_sound(program, it, end))
}

fn function_is_sound(program: &Compiled, function: &FunctionInfo, end: usize) -> bool {
    let Some([Instr::Header { registers, arity, function: id }, body @ ..]) =
        program.code.get(function.entry..end)
    else {
        return false;
    };
    let mut bounds = Bounds { program, registers: *registers as usize, jumps: 0..0 };
    let handlers_fit = function.handlers.iter().all(|handler| {
        (function.entry + 1..end).contains(&handler.target)
            && handler.error.iter().chain([&handler.state]).all(|reg| reg.fits(&bounds))
    });
    let params_fit = function.params.len() <= bounds.registers
        && function.registers == bounds.registers
        && program.functions.get(*id as usize).is_some_and(|known| known.entry == function.entry)
        && (*arity == u32::MAX || *arity as usize == function.params.len());
    let instr_fits = |(at, instr): (usize, &Instr)| {
        let spends = matches!(
            instr,
            Instr::Repeat { .. }
                | Instr::RepeatIf { .. }
                | Instr::CountUp { .. }
                | Instr::StepsNext { .. }
                | Instr::EachNext { .. }
        );
        let next = at as isize + 1;
        bounds.jumps = if spends { -next } else { 0 }..body.len() as isize - next + 1;
        instr.operands_fit(&bounds) && ranges_fit(instr, &body[at + 1..], &bounds)
    };
    handlers_fit && params_fit && body.iter().enumerate().all(instr_fits)
}

/// Checks the operands that only mean something together, or with the instructions `after`.
fn ranges_fit(instr: &Instr, after: &[Instr], bounds: &Bounds) -> bool {
    let program = bounds.program;
    let span = |first: Reg, count: usize| first.index() + count <= bounds.registers;
    match *instr {
        Instr::Header { .. } => false,
        Instr::Clear { first, count }
        | Instr::CallNative { first, count, .. }
        | Instr::Make { first, count, .. } => span(first, count as usize),
        Instr::MakeRecord { first, count, class, .. } => {
            span(first, count.into()) && program.is_class[class.0 as usize]
        }
        Instr::JumpIfInstance { class, .. } => program.is_class[class.0 as usize],
        Instr::MakeClosure { first, function, .. } => {
            program.functions.get(function as usize).is_some_and(|it| span(first, it.captures))
        }
        Instr::Call { window, count, .. } => span(window, count as usize + 1),
        Instr::CallWith { window, site, .. } | Instr::CallMethod { window, site, .. } => {
            program.call_sites.get(site as usize).is_some_and(|it| span(window, it.count + 1))
        }
        Instr::CallDirect { entry, .. } => {
            entry as usize + 1 < program.code.len()
                && matches!(program.code[entry as usize], Instr::Header { .. })
        }
        Instr::MoveTwo { dst: first, .. } | Instr::Join { head: first, .. } => span(first, 2),
        Instr::CountUp { skip, .. } => usize::from(skip) <= after.len(),
        Instr::Return { owners, .. } | Instr::ReturnNone { owners } => {
            (64 - owners.leading_zeros()) as usize <= bounds.registers
        }
        Instr::ReturnFromLarge { registers, .. } | Instr::ReturnNoneFromLarge { registers } => {
            registers as usize <= bounds.registers
        }
        Instr::StepsBegin { state, .. } | Instr::StepsNext { state, .. } => span(state, 3),
        Instr::EachBegin { state, .. } | Instr::EachNext { state, .. } => span(state, 4),
        Instr::IntDivConst { .. }
        | Instr::IntRemConst { .. }
        | Instr::FloorDivConst { .. }
        | Instr::FloorModConst { .. } => matches!(after.first(), Some(Instr::Reciprocal { .. })),
        Instr::Switch { count, .. } => {
            let jumps = after.get(..=count as usize);
            jumps.is_some_and(|all| all.iter().all(|jump| matches!(jump, Instr::Jump { .. })))
        }
        Instr::Key { site, .. } => (site as usize) < program.keys.len(),
        Instr::EmitText { start, len } => {
            let end = start as usize + len as usize;
            program.text.get(start as usize..end).is_some()
                && end + TEXT_PADDING <= program.text.len()
        }
        _ => true,
    }
}
