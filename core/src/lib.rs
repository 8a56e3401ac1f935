//! The values, IR, compiler and VM of Polylect.

pub mod diagnostic;
pub mod source;
pub mod stack;

pub use diagnostic::{Diagnostic, Diagnostics, Phase};
pub use source::{Place, Source, Span};
