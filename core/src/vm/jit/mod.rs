//! The native tier: hot functions become machine code, by way of Cranelift.
//!
//! A function starts cold, in the interpreter, whose checkpoints sample it (`heat`). When it is
//! hot, the `driver` has the `observer` run it one instruction at a time, and note which paths it takes
//! and which types it meets (`feedback`). From that, `translate` makes code for those alone.
//!
//! Compiled code uses the interpreter's own registers and frames. It may put off a store or a
//! change of a reference count, but all is in place whenever Rust can look. So there is one way
//! out: a guard fails before its instruction has done anything, the code writes back what it owes,
//! and the driver goes on from that instruction. Loop heads are the way back in. Whatever is rare
//! or complex is not translated at all, but handed to the interpreter for one step (`runtime`).
//!
//! # Safety
//! Feedback is only a guess, and the frontend's types are not used. All that the code relies on
//! follows from checked bytecode, or from a guard.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

mod backend;
mod driver;
mod effects;
mod facts;
mod feedback;
mod flow;
mod forecast;
mod heat;
mod hot;
mod observer;
mod runtime;
mod translate;

pub(super) use driver::NativeState;
pub(super) use heat::Links;
pub(crate) use heat::Tiers;
