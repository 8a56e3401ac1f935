//! Compiles one function: its registers, jump targets, prologue and returns.
//!
//! Locals take the low registers; temporaries stack above them and are freed in reverse order. A
//! call's arguments therefore end up adjacent and on top, where the callee's frame can begin.

use std::ops::Range;

use super::analysis::{Analysis, binding_order};
use super::control::Exit;
use super::fuel::{FREE_REGISTERS, REGISTERS_PER_STEP};
use super::inline::Inlined;
use super::instr::{Instr, Jump, Reg};
use super::program::{FunctionInfo, Handler, Inlining, MAX_INSTRUCTIONS};
use super::tables::Tables;
use crate::internal::call_stack;
use crate::ir::{Const, FunctionDef, FunctionId, Module, Type};
use crate::{Diagnostic, Fault, ParamKind, Span};

const SEARCHED_PARAMS: usize = 8;
/// How many cells a call may make for its one step.
const FREE_CELLS: usize = 4;

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dest {
    Nowhere,
    /// Only the last instruction on each path may write it, unless it is a temporary.
    Reg(Reg),
    Caller,
}

pub(super) struct FunctionCompiler<'a> {
    pub module: &'a Module,
    pub analysis: &'a Analysis,
    pub tables: &'a mut Tables,
    pub id: FunctionId,
    pub span: Span,
    pub code: Vec<Instr>,
    pub spans: Vec<Span>,
    targets: Vec<usize>,
    /// The weight of the heaviest path to here since a step was spent.
    pub unpaid: u32,
    /// The same by target, of the jumps to it so far.
    pub unpaid_at: Vec<u32>,
    /// Whether this is inside a sum that is being compiled twice.
    pub is_in_sum: bool,
    /// Instructions before this one may be jumped past, so the next cannot merge with them.
    settled: usize,
    pub is_reachable: bool,
    /// Where the call stack ran out, if it has.
    pub too_deep: Option<Span>,
    pub handlers: Vec<Handler>,
    pub inlined: Option<Inlined>,
    pub inlinings: Vec<Inlining>,
    pub hoisted: Vec<(Const, Reg)>,
    pub exits: Vec<Exit>,
    pub open_sinks: usize,
    /// Registers below this one hold something that is used again.
    first_temp: usize,
    pub next_temp: usize,
    registers: usize,
    /// Which of the first 64 registers can hold a counted value.
    owners: u64,
    /// By register: whether the local is assigned on every path to here.
    pub is_assigned: Vec<bool>,
    /// The registers for which that became true, in order.
    pub assigned_trail: Vec<usize>,
    /// By register: whether the local can be used before it is assigned.
    pub needs_start_value: Vec<bool>,
    problem: Option<&'static str>,
}

impl<'a> FunctionCompiler<'a> {
    pub fn new(
        module: &'a Module,
        analysis: &'a Analysis,
        tables: &'a mut Tables,
        id: FunctionId,
    ) -> Self {
        let def = &module.functions[id.index()];
        let locals = analysis.owned[id.index()].len();
        let is_param = || (0..locals).map(|at| at < def.params.len());
        FunctionCompiler {
            module,
            analysis,
            tables,
            id,
            span: def.span,
            code: Vec::new(),
            spans: Vec::new(),
            targets: Vec::new(),
            unpaid: 0,
            unpaid_at: Vec::new(),
            is_in_sum: false,
            settled: 0,
            is_reachable: true,
            too_deep: None,
            handlers: Vec::new(),
            inlined: None,
            inlinings: Vec::new(),
            hoisted: Vec::new(),
            exits: Vec::new(),
            open_sinks: 0,
            first_temp: locals,
            next_temp: locals,
            registers: locals,
            owners: 0,
            is_assigned: is_param().collect(),
            assigned_trail: Vec::new(),
            needs_start_value: is_param().collect(),
            problem: None,
        }
    }

    fn def(&self) -> &'a FunctionDef {
        &self.module.functions[self.id.index()]
    }

    /// Appends the function to the program's code.
    pub fn compile(
        mut self,
        code: &mut Vec<Instr>,
        spans: &mut Vec<Span>,
    ) -> Result<FunctionInfo, Diagnostic> {
        let def = self.def();
        match def.body {
            Some(body) => self.expr(body, Dest::Caller),
            None => self.deliver_none(Dest::Caller),
        }
        if let Some(span) = self.too_deep {
            let error = Diagnostic::compile(Fault::Recursion.name(), call_stack::TOO_DEEP);
            return Err(error.primary(def.source.at(span), ""));
        }
        let is_too_large = code.len() + self.code.len() > MAX_INSTRUCTIONS
            || self.registers >= Reg::LIMIT
            || self.tables.has_overflowed();
        if is_too_large {
            let error = Diagnostic::compile(Fault::Limit.name(), "the program is too large");
            return Err(error.primary(def.source.at(def.span), ""));
        }
        if let Some(problem) = self.problem {
            return Err(Diagnostic::compile(Fault::Internal.name(), problem));
        }
        let entry = code.len();
        self.write_prologue(code);
        spans.resize(code.len(), def.span);
        self.resolve(code.len());
        code.append(&mut self.code);
        spans.append(&mut self.spans);
        Ok(self.into_info(entry))
    }

    fn write_prologue(&mut self, code: &mut Vec<Instr>) {
        let params = &self.def().params;
        let is_plain =
            params.iter().all(|it| matches!(it.1, ParamKind::Required | ParamKind::Optional));
        let arity = if is_plain { params.len() as u32 } else { u32::MAX };
        code.push(Instr::Header { registers: self.registers as u32, arity, function: self.id.0 });
        let mut cells = Vec::new();
        for (at, local) in self.analysis.owned[self.id.index()].iter().enumerate() {
            let (reg, is_cell) = (Reg::new(at), self.analysis.locals[local.index()].needs_cell());
            if is_cell || self.module.locals[local.index()].ty == Type::Any {
                self.may_own(reg);
            }
            if !self.needs_start_value[at] {
                continue;
            }
            cells.extend(is_cell.then_some(Instr::NewCell { dst: reg, src: reg }));
            match code.last_mut() {
                _ if at < params.len() => {}
                Some(Instr::Clear { first, count }) => *count = (at - first.index() + 1) as u32,
                _ => code.push(Instr::Clear { first: reg, count: 1 }),
            }
        }
        if self.registers > FREE_REGISTERS || cells.len() > FREE_CELLS {
            let steps = self.registers / REGISTERS_PER_STEP + cells.len() / FREE_CELLS;
            code.push(Instr::Spend { steps: steps as u32 });
        }
        code.append(&mut cells);
    }

    /// Fills in what was not known while the body, which will start at `start`, was written.
    fn resolve(&mut self, start: usize) {
        for (at, instr) in self.code.iter_mut().enumerate() {
            if let Some(jump) = instr.jump_mut() {
                jump.0 = self.targets[jump.0 as usize] as i32 - at as i32 - 1;
            }
            let (owners, is_large) = (self.owners, self.registers > 64);
            *instr = match *instr {
                Instr::Return { src, .. } if is_large => {
                    Instr::ReturnFromLarge { src, registers: self.registers as u32 }
                }
                // The result is moved out afterwards, so its register must not be released.
                Instr::Return { src, .. } => {
                    Instr::Return { src, owners: owners & !(1 << src.index()) }
                }
                Instr::ReturnNone { .. } if is_large => {
                    Instr::ReturnNoneFromLarge { registers: self.registers as u32 }
                }
                Instr::ReturnNone { .. } => Instr::ReturnNone { owners },
                other => other,
            };
        }
        super::shortcuts::take_shortcuts(&mut self.code, &mut self.spans);
        let shift = |covers: &mut Range<usize>| *covers = covers.start + start..covers.end + start;
        self.inlinings.iter_mut().for_each(|inlining| shift(&mut inlining.covers));
        for Handler { covers, target, .. } in &mut self.handlers {
            shift(covers);
            *target += start;
        }
    }

    fn into_info(self, entry: usize) -> FunctionInfo {
        let def = self.def();
        let named = |(local, kind): (crate::ir::Local, _)| {
            (self.module.locals[local.index()].name.clone(), kind)
        };
        let params: Vec<_> = binding_order(&def.params).into_iter().map(named).collect();
        let indexed = params.iter().enumerate().rev().filter(|_| params.len() > SEARCHED_PARAMS);
        FunctionInfo {
            id: self.id,
            name: def.name.clone(),
            source: def.source.clone(),
            entry,
            registers: self.registers,
            captures: self.analysis.captures[self.id.index()].len(),
            params_by_name: indexed.map(|(at, (name, _))| (name.clone(), at)).collect(),
            params,
            ignores_unknown_keywords: def.ignores_unknown_keywords,
            handlers: self.handlers,
            inlinings: self.inlinings,
        }
    }

    /// Notes a mistake of the frontend's, and lets compiling go on.
    pub fn refuse(&mut self, problem: &'static str) {
        self.problem.get_or_insert(problem);
    }

    pub fn is_full(&self) -> bool {
        self.code.len() > MAX_INSTRUCTIONS || self.too_deep.is_some()
    }

    /// Adds an instruction, unless nothing can reach it.
    #[inline]
    pub fn emit(&mut self, instr: Instr) {
        if !self.is_reachable {
            return;
        }
        self.pay_for(instr);
        if let (Some(&Instr::Move { dst, src: a }), Instr::Move { dst: next, src: b }) =
            (self.mergeable(), instr)
            && next == dst.after(1)
        {
            let last = self.code.len() - 1;
            self.code[last] = Instr::MoveTwo { dst, a, b };
            return;
        }
        self.is_reachable = !matches!(
            instr,
            Instr::Jump { .. }
                | Instr::Repeat { .. }
                | Instr::Return { .. }
                | Instr::ReturnNone { .. }
        );
        self.code.push(instr);
        self.spans.push(self.span);
    }

    /// Adds a `Switch` and its jumps.
    pub fn emit_table(&mut self, switch: Instr, jumps: impl Iterator<Item = Jump>) {
        if std::mem::take(&mut self.is_reachable) {
            self.pay_for(switch);
            self.code.push(switch);
            for to in jumps {
                self.note_jump_to(to);
                self.code.push(Instr::Jump { to });
            }
            self.spans.resize(self.code.len(), self.span);
            self.here();
        }
    }

    /// The last instruction, if nothing refers to the position after it.
    fn mergeable(&self) -> Option<&Instr> {
        self.code[self.settled..].last()
    }

    /// The position of the next instruction, which stays valid.
    pub fn here(&mut self) -> usize {
        self.settled = self.code.len();
        self.settled
    }

    /// A jump target to [place](FunctionCompiler::place) later.
    pub fn target(&mut self) -> Jump {
        self.targets.push(0);
        self.unpaid_at.push(0);
        Jump(self.targets.len() as i32 - 1)
    }

    pub fn place(&mut self, target: Jump) {
        if matches!(self.mergeable(), Some(Instr::Jump { to }) if to.0 == target.0) {
            self.code.pop();
            self.spans.pop();
        }
        self.targets[target.0 as usize] = self.here();
        let from_above = if self.is_reachable { self.unpaid } else { 0 };
        self.unpaid = from_above.max(self.unpaid_at[target.0 as usize]);
        self.is_reachable = true;
    }

    /// The first of `count` new temporaries. It exists even if `count` is 0.
    pub fn temps(&mut self, count: usize) -> Reg {
        let first = self.next_temp;
        self.next_temp += count;
        self.registers = self.registers.max(self.next_temp).max(first + 1);
        Reg::new(first)
    }

    /// Whether `reg` is dead once its value has been used.
    pub fn is_temp(&self, reg: Reg) -> bool {
        reg.index() >= self.first_temp
    }

    /// Compiles code for which the temporaries so far are as lasting as locals.
    pub fn pinning(&mut self, compile: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.first_temp, self.next_temp);
        compile(self);
        self.first_temp = outer;
    }

    /// Notes that a return has to release `reg`.
    pub fn may_own(&mut self, reg: Reg) {
        self.owners |= 1u64.checked_shl(reg.index() as u32).unwrap_or(0);
    }

    /// Sends on a value that is in `src`.
    pub fn deliver(&mut self, src: Reg, dest: Dest) {
        match dest {
            Dest::Reg(dst) if dst != src => self.emit(Instr::Move { dst, src }),
            Dest::Caller => self.emit(Instr::Return { src, owners: 0 }),
            _ => {}
        }
    }

    pub fn deliver_none(&mut self, dest: Dest) {
        match dest {
            Dest::Nowhere => {}
            Dest::Reg(dst) => self.load_singleton(None, dst),
            Dest::Caller => self.emit(Instr::ReturnNone { owners: 0 }),
        }
    }

    pub fn load_singleton(&mut self, truth: Option<bool>, dst: Reg) {
        let constant = self.tables.singleton(truth);
        self.emit(Instr::LoadConst { dst, constant });
    }

    /// The register in which to compute a value for `dest`.
    pub fn register_for(&mut self, dest: Dest) -> Reg {
        match dest {
            Dest::Reg(dst) => dst,
            _ => self.temps(1),
        }
    }
}
