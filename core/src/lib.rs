//! The values, IR, compiler and VM of Polylect.
//!
//! A language implements [`Frontend`], and lowers its programs to the [`ir`]. [`Program::compile`]
//! makes bytecode of that, and a [`Vm`] runs it within a [`budget`]. Builtins are declared with
//! [`native`], and types of the language's own implement [`Object`].

extern crate self as polylect_core;

pub mod analysis;
pub mod budget;
mod compile;
pub mod diagnostic;
mod error;
mod frontend;
pub mod interface;
#[doc(hidden)]
pub mod internal;
pub mod ir;
mod native;
mod platform;
mod safe;
mod setting;
mod source;
pub mod stack;
mod value;
mod vm;

pub use budget::{Interrupt, Limit, Limits, Usage};
pub use compile::Program;
pub use diagnostic::{Diagnostic, Diagnostics, Phase, Severity};
pub use error::{Error, Fault, Result};
pub use frontend::{Builtin, DefaultSemantics, Frontend, Loader, Options, Purpose, Semantics};
#[doc(hidden)]
pub use native::support as __native;
pub use native::{Arguments, FromArgument, Keywords, Native, Param, ParamKind};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use platform::{Platform, set_platform};
pub use polylect_macros::native;
pub use safe::SafeText;
pub use setting::{Setting, SettingType};
pub use source::{Place, Source, Span};
pub use value::{
    Atom, BigInt, Bound, Class, Dict, Entries, Function, Handle, List, Object, Record, Str, Tracer,
    Value, View, collect_cycles,
};
pub use vm::{
    Capabilities, Capability, Caught, Context, Coroutine, Cursor, ExitReason, Filter,
    FunctionReport, Instance, Jit, LineTime, Profiler, Resumed, Sink, Status, Vm,
};
