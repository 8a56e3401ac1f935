//! The values, IR, compiler and VM of Polylect.
#![allow(dead_code, unused_imports)]

pub mod budget;
pub mod diagnostic;
mod error;
pub mod source;
pub mod stack;
mod value;

pub use budget::{Interrupt, Limits, Usage};
pub use diagnostic::{Diagnostic, Diagnostics, Phase};
pub use error::{Error, Fault, Result};
pub use source::{Place, Source, Span};
pub use value::{
    Atom, BigInt, Class, Dict, Entries, Function, Handle, List, Object, Record, Str, Tracer, Value,
    View, collect_cycles,
};
