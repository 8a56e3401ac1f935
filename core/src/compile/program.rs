//! A compiled program: plain data that any number of threads can link and run.

use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use foldhash::HashMap;

use super::analysis::Analysis;
use super::function::FunctionCompiler;
use super::instr::{Instr, Reg};
use super::tables::Tables;
use crate::interface::Export;
use crate::ir::{self, Const, Constant, Exported, FunctionId, Module, Passing};
use crate::native::Params;
use crate::vm::Tiers;
use crate::{Diagnostic, Fault, Native, ParamKind, Place, Semantics, Sink, Source, Span};

/// Bytes after the last text, so that a short one can be copied with a fixed size.
pub(crate) const TEXT_PADDING: usize = 32;
/// Jumps are 32 bits wide, and an expression that is used many times is compiled as often.
pub(super) const MAX_INSTRUCTIONS: usize = 1 << 25;

/// A compiled program. It is immutable, `Send` and `Sync`, and clones share it.
pub struct Program(pub(crate) Arc<Compiled>, Holder);

/// A VM keeps its instance of a program for as long as a host could ask for it again. The clones
/// inside instances must not count for that, or they would keep each other for ever.
#[derive(PartialEq)]
enum Holder {
    Host,
    Instance,
}

pub(crate) struct Compiled {
    pub code: Vec<Instr>,
    pub spans: Vec<Span>,
    /// In the order of their ids, and of their code.
    pub functions: Vec<FunctionInfo>,
    pub constants: Vec<Constant>,
    /// Which constants the code uses as classes. Linking checks that they are.
    pub is_class: Vec<bool>,
    pub natives: Vec<&'static Native>,
    pub keys: Vec<Const>,
    pub call_sites: Vec<CallSite>,
    pub sinks: Vec<Sink>,
    /// All that `EmitText` writes.
    pub text: String,
    pub globals: Vec<Box<str>>,
    pub exports: Vec<Export>,
    pub exported: Vec<Exported>,
    pub semantics: &'static dyn Semantics,
    payload: Option<Arc<dyn Any + Send + Sync>>,
    pub warnings: Vec<Diagnostic>,
    /// The one part of its code that changes: how hot its functions are, and their machine code.
    pub tiers: Tiers,
    /// How many of its [`Program`]s a [`Holder::Host`] has.
    held_by_hosts: AtomicUsize,
}

pub(crate) struct CallSite {
    /// The arguments after the callee or receiver.
    pub count: usize,
    /// `None` if all are positional.
    pub passing: Option<Box<[Passing]>>,
    pub method: Box<str>,
}

pub(crate) struct FunctionInfo {
    pub id: FunctionId,
    pub name: String,
    pub source: Source,
    /// Where its header is.
    pub entry: usize,
    pub registers: usize,
    pub captures: usize,
    /// In the order of their registers.
    pub params: Vec<(Box<str>, ParamKind)>,
    /// Empty if there are so few parameters that a search is quicker.
    pub params_by_name: HashMap<Box<str>, usize>,
    pub ignores_unknown_keywords: bool,
    /// Inner ones first.
    pub handlers: Vec<Handler>,
    /// In the order of the code.
    pub inlinings: Vec<Inlining>,
}

/// Instructions that stand for a call of another function.
pub(crate) struct Inlining {
    pub covers: Range<usize>,
    pub function: FunctionId,
    pub call: Span,
}

pub(crate) struct Handler {
    pub covers: Range<usize>,
    pub target: usize,
    pub state: Reg,
    pub error: Option<Reg>,
}

impl Program {
    /// Verifies and compiles a module.
    pub fn compile(module: Module) -> Result<Program, Diagnostic> {
        ir::verify(&module)?;
        let analysis = Analysis::of(&module)?;
        let mut tables = Tables::new(&module);
        let (mut code, mut spans, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        for id in (0..module.functions.len() as u32).map(FunctionId) {
            let compiler = FunctionCompiler::new(&module, &analysis, &mut tables, id);
            functions.push(compiler.compile(&mut code, &mut spans)?);
        }
        for instr in &mut code {
            if let Instr::CallDirect { entry, .. } = instr {
                *entry = functions[*entry as usize].entry as u32;
            }
        }
        code.push(Instr::END);
        spans.push(Span::default());
        tables.text.extend([' '; TEXT_PADDING]);
        let constants = tables.used_constants(module.constants);
        let (exports, exported) = module.exports.into_iter().unzip();
        let compiled = Compiled {
            tiers: Tiers::new(functions.len()),
            held_by_hosts: AtomicUsize::new(1),
            code,
            spans,
            functions,
            constants,
            is_class: tables.is_class,
            natives: tables.natives,
            keys: tables.keys,
            call_sites: tables.call_sites,
            sinks: tables.sinks,
            text: tables.text,
            globals: module.globals.into_iter().map(|global| global.name).collect(),
            exports,
            exported,
            semantics: module.semantics,
            payload: module.payload,
            warnings: module.warnings,
        };
        if !super::check::is_sound(&compiled) {
            return Err(Diagnostic::compile(Fault::Internal.name(), "the bytecode is unsound"));
        }
        Ok(Program(Arc::new(compiled), Holder::Host))
    }

    /// The source of its top level.
    pub fn source(&self) -> &Source {
        &self.0.functions[0].source
    }

    /// What its frontend [kept with it](crate::ir::Builder::set_payload), if that is a `T`.
    pub fn payload<T: Any>(&self) -> Option<&T> {
        self.0.payload.as_deref()?.downcast_ref()
    }

    /// The functions that it offers.
    pub fn exports(&self) -> &[Export] {
        &self.0.exports
    }

    /// Whether both are clones of one program.
    pub fn is(&self, other: &Program) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn clone_for_instance(&self) -> Program {
        Program(self.0.clone(), Holder::Instance)
    }

    pub(crate) fn is_held_by_a_host(&self) -> bool {
        self.0.held_by_hosts.load(Relaxed) > 0
    }
}

impl Clone for Program {
    fn clone(&self) -> Program {
        self.0.held_by_hosts.fetch_add(1, Relaxed);
        Program(self.0.clone(), Holder::Host)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if self.1 == Holder::Host {
            self.0.held_by_hosts.fetch_sub(1, Relaxed);
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.source().name()).finish()
    }
}

impl Compiled {
    /// The function to which an instruction belongs.
    pub fn function_at(&self, instruction: usize) -> &FunctionInfo {
        let after = self.functions.partition_point(|function| function.entry <= instruction);
        &self.functions[after.saturating_sub(1)]
    }

    /// A function's instructions, without its header.
    #[cfg(jit)]
    pub fn body(&self, function: usize) -> Range<usize> {
        let end = self.functions.get(function + 1).map_or(self.code.len() - 1, |next| next.entry);
        self.functions[function].entry + 1..end
    }

    /// The function whose text an instruction comes from. That may have been inlined.
    pub fn origin_of(&self, instruction: usize) -> &FunctionInfo {
        let outer = self.function_at(instruction);
        outer
            .inlining_at(instruction)
            .map_or(outer, |inlining| &self.functions[inlining.function.index()])
    }

    pub fn place_of(&self, instruction: usize) -> Place {
        self.origin_of(instruction).source.at(self.spans[instruction])
    }
}

impl FunctionInfo {
    pub fn inlining_at(&self, instruction: usize) -> Option<&Inlining> {
        let next = self.inlinings.partition_point(|inlining| inlining.covers.end <= instruction);
        self.inlinings.get(next).filter(|inlining| inlining.covers.contains(&instruction))
    }
}

impl Params for FunctionInfo {
    fn function_name(&self) -> &str {
        &self.name
    }

    fn count(&self) -> usize {
        self.params.len()
    }

    fn param(&self, index: usize) -> (&str, ParamKind) {
        (&self.params[index].0, self.params[index].1)
    }

    fn find(&self, keyword: &str) -> Option<usize> {
        let index = match self.params_by_name.is_empty() {
            true => self.params.iter().position(|(name, _)| **name == *keyword),
            false => self.params_by_name.get(keyword).copied(),
        };
        index.filter(|&at| !matches!(self.params[at].1, ParamKind::Rest | ParamKind::Keywords))
    }

    fn ignores_unknown_keywords(&self) -> bool {
        self.ignores_unknown_keywords
    }
}
