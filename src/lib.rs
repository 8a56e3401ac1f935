//! An embeddable scripting runtime: UL4, Lily, Pyth and WMLScript on one VM.
//!
//! ```
//! # #[cfg(feature = "ul4")] {
//! #[derive(serde::Serialize)]
//! struct User { name: &'static str }
//!
//! let page = polylect::Engine::new().compile("hello.ul4", "Hello, <?printx name?>!")?;
//! assert_eq!(page.render(User { name: "Ada" })?, "Hello, Ada!");
//! # }
//! # Ok::<(), polylect::Error>(())
//! ```
//!
//! | type | is | threads |
//! | --- | --- | --- |
//! | [`Engine`] | the dialects, the host's functions, the limits | shared |
//! | [`Program`] | a template or script, compiled to be run | shared |
//! | [`Library`] | a script, compiled to have its functions called | shared |
//! | [`Vm`] | where they run; cheap to make | one |
//! | [`Script`], [`Function`] | a library loaded into a VM, and a typed handle into it | one |
//!
//! Until told otherwise, scripts have finite [`Limits`] and no way to the outside but the clock.
//!
//! Each dialect is a cargo feature (`ul4`, `lily`, `pyth`, `wmls`), and so are the commands
//! (`cli`), the language server (`lsp`) and tasks that pause (`async`). `chrono`, `jiff` and `rust_decimal` let those crates'
//! dates and decimals cross as such; see also [`with`]. All are on by default.

#[doc(hidden)]
pub mod bindings;
#[cfg(feature = "cli")]
pub mod cli;
mod compile;
mod data;
mod dialects;
pub mod editor;
mod engine;
mod error;
mod eval;
#[cfg(feature = "pyth")]
pub mod golf;
mod host;
mod loader;
#[cfg(feature = "lsp")]
pub mod lsp;
mod reference;
mod script;
#[cfg(feature = "async")]
mod task;
#[cfg(feature = "ul4")]
mod templates;
mod vm;

pub use compile::{Compiler, Library, Program};
pub use data::{FromValue, IntoValue, IntoVariables, Safe, Serde, Variables, with};
pub use engine::Engine;
pub use error::{Error, Result};
#[doc(hidden)]
pub use host::types::derived as __derived;
pub use host::types::{HostType, Lent, Scope, Shared, TypeBuilder, Visible, scope, scope_async};
pub use host::{Callback, HostFunction, HostMethod, LocalFunction, Methods, function};
pub use loader::FileLoader;
pub use script::{Function, IntoArguments, Script};
#[cfg(feature = "ul4")]
pub use templates::Templates;
pub use vm::Vm;
#[cfg(feature = "async")]
pub use {
    host::AsyncHostFunction,
    task::{Request, Step, Task, pause},
};

pub use polylect_core::interface::{Export, Operator, Shape, Signature};
pub use polylect_core::internal::Object;
pub use polylect_core::{
    Capabilities, Capability, Diagnostic, Interrupt, Jit, Limit, Limits, Loader, Profiler,
    Severity, Source, Usage, Value,
};

/// The layer below: what host objects and new frontends are written with.
pub use polylect_core as runtime;
/// The algorithms that the dialects share, for natives and frontends to call.
pub use polylect_stdlib as stdlib;

#[cfg(feature = "lily")]
pub use polylect_lily as lily;
#[cfg(feature = "pyth")]
pub use polylect_pyth as pyth;
#[cfg(feature = "ul4")]
pub use polylect_ul4 as ul4;
#[cfg(feature = "wmls")]
pub use polylect_wmls as wmls;

#[cfg(all(doctest, feature = "ul4", feature = "lily", feature = "pyth"))]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingGuide;

#[cfg(all(doctest, feature = "ul4", feature = "lily"))]
#[doc = include_str!("../docs/host-types.md")]
struct HostTypesGuide;

#[cfg(all(doctest, feature = "ul4", feature = "lily"))]
#[doc = include_str!("../docs/lily-hosting.md")]
struct LilyHostingGuide;

#[cfg(all(doctest, feature = "ul4"))]
#[doc = include_str!("../docs/dates-and-decimals.md")]
struct DatesGuide;

#[cfg(all(doctest, feature = "async", feature = "ul4", feature = "lily"))]
#[doc = include_str!("../docs/async.md")]
struct AsyncGuide;

#[cfg(all(doctest, feature = "lsp", feature = "lily"))]
#[doc = include_str!("../docs/editors.md")]
struct EditorsGuide;

#[cfg(all(doctest, feature = "ul4"))]
#[doc = include_str!("../docs/templates.md")]
struct TemplateGuide;

#[cfg(all(doctest, feature = "ul4", feature = "lily"))]
#[doc = include_str!("../README.md")]
struct Readme;
