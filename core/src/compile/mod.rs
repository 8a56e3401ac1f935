//! Turns the IR into bytecode for the register machine. The bytecode is private, so it can change.

mod analysis;
mod branches;
mod calls;
mod check;
mod control;
mod expressions;
mod fuel;
mod function;
mod hoist;
mod inline;
mod instr;
mod loops;
mod operators;
mod program;
mod shortcuts;
mod sums;
mod tables;
mod variables;

pub(crate) use instr::{Comparison, ConstId, GlobalId, Instr, Jump, KeyRole, NativeId, Reg};
pub use program::Program;
pub(crate) use program::{CallSite, Compiled, FunctionInfo, TEXT_PADDING};
