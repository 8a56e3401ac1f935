//! The UL4 template language for Polylect.
//!
//! [`Ul4`] is the frontend that an engine takes. [`Template`] and [`TemplateSet`] compile and render
//! without one, and [`dump`] and [`load`] exchange data and templates with UL4's other
//! implementations.

mod analysis;
mod bindings;
mod folder;
mod frontend;
mod hints;
mod library;
mod lint;
mod lower;
mod objects;
mod options;
mod runtime;
mod set;
mod syntax;
mod template;
mod ul4on;

pub use frontend::Ul4;
pub use library::output::{repr, to_str};
pub use options::Options;
pub use runtime::globals::set_globals;
pub use set::TemplateSet;
pub use syntax::Whitespace;
pub use template::{Template, call, render};
pub use ul4on::{dump, load};

/// What the engine and the commands need. It is outside the promise of compatibility.
#[doc(hidden)]
pub mod internal {
    pub mod bindings {
        pub use crate::bindings::*;
    }
    pub use crate::lint::messages::{Hider, hides_template};
    pub use crate::set::{
        Compile, add_with, from_folder_with, reload_with, run_in_set, set_warnings,
    };
}
