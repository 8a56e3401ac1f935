//! Compiles one function: its registers, jump targets, prologue and returns.
//!
//! Locals take the low registers; temporaries stack above them and are freed in reverse order. A
//! call's arguments therefore end up adjacent and on top, where the callee's frame can begin.

use std::ops::Range;

use super::analysis::{Analysis, binding_order};
use super::control::Exit;
use super::instr::{Instr, Jump, Reg};
use super::program::{FunctionInfo, Handler, MAX_INSTRUCTIONS};
use super::tables::Tables;
use crate::ir::{FunctionDef, FunctionId, Module, Type};
use crate::{Diagnostic, Fault, ParamKind, Span};

const SEARCHED_PARAMS: usize = 8;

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
    code: Vec<Instr>,
    spans: Vec<Span>,
    targets: Vec<usize>,
    pub handlers: Vec<Handler>,
    pub exits: Vec<Exit>,
    pub open_sinks: usize,
    locals: usize,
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
            handlers: Vec::new(),
            exits: Vec::new(),
            open_sinks: 0,
            locals,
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
        code.push(Instr::Header { registers: self.registers as u32, arity });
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
        code.append(&mut cells);
    }

    /// Fills in what was not known while the body, which will start at `start`, was written.
    fn resolve(&mut self, start: usize) {
        for (at, instr) in self.code.iter_mut().enumerate() {
            if let Some(jump) = instr.jump_mut() {
                jump.0 = self.targets[jump.0 as usize] as i32 - at as i32 - 1;
            } else if let Instr::Return { src, .. } = *instr {
                // The result is moved out afterwards, so its register must not be released.
                let result = 1u64.checked_shl(src.index() as u32).unwrap_or(0);
                *instr = match self.registers {
                    ..=64 => Instr::Return { src, owners: self.owners & !result },
                    registers => Instr::ReturnFromLarge { src, registers: registers as u32 },
                };
            }
        }
        for Handler { covers, target, .. } in &mut self.handlers {
            *covers = Range { start: covers.start + start, end: covers.end + start };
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
        }
    }

    /// Notes a mistake of the frontend's, and lets compiling go on.
    pub fn refuse(&mut self, problem: &'static str) {
        self.problem.get_or_insert(problem);
    }

    pub fn is_full(&self) -> bool {
        self.code.len() > MAX_INSTRUCTIONS
    }

    #[inline]
    pub fn emit(&mut self, instr: Instr) {
        self.code.push(instr);
        self.spans.push(self.span);
    }

    /// The position of the next instruction.
    pub fn here(&self) -> usize {
        self.code.len()
    }

    /// A jump target to [place](FunctionCompiler::place) later.
    pub fn target(&mut self) -> Jump {
        self.targets.push(0);
        Jump(self.targets.len() as i32 - 1)
    }

    pub fn place(&mut self, target: Jump) {
        self.targets[target.0 as usize] = self.here();
    }

    /// The first of `count` new temporaries. It exists even if `count` is 0.
    pub fn temps(&mut self, count: usize) -> Reg {
        let first = self.next_temp;
        self.next_temp += count;
        self.registers = self.registers.max(self.next_temp).max(first + 1);
        Reg::new(first)
    }

    pub fn is_temp(&self, reg: Reg) -> bool {
        reg.index() >= self.locals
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
        if dest != Dest::Nowhere {
            let dst = self.register_for(dest);
            self.load_singleton(None, dst);
            self.deliver(dst, dest);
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
