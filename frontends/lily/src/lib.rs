//! The Lily language for Polylect.
//!
//! Two editions share this crate. Today's Lily (release 2.5) goes through `syntax`, `check` and
//! `lower`, and calls the natives of `library`. The 2014 edition has a pipeline of its own.

#[allow(dead_code, unused_imports)]
mod declare;
#[allow(dead_code, unused_imports)]
mod edition2014;
#[allow(dead_code, unused_imports)]
mod library;

pub use library::server::Request;

use polylect_core::ir::Module;
use polylect_core::{Builtin, Diagnostics, Frontend, Options, Source};

/// The frontend for Lily.
pub struct Lily;

impl Frontend for Lily {
    fn name(&self) -> &str {
        "lily"
    }

    fn extensions(&self) -> &[&str] {
        &["lily", "ly"]
    }

    fn editions(&self) -> &[&str] {
        &["2014"]
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        edition2014::compile(source, options)
    }

    fn reference(&self) -> Vec<Builtin> {
        [library::reference(), edition2014::reference()].concat()
    }
}
