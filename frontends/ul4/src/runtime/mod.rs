//! The natives that lowered code calls for the language itself, and the state they keep in a VM.
//! None of them has a name that a template could use.

mod checks;
mod escaping;
mod formats;
pub(crate) mod globals;
mod indent;
mod mode;
mod operations;
mod templates;

use std::sync::{Arc, OnceLock};

use polylect_core::{Dict, Program, Str, Value};

use crate::syntax::{NodeId, Tree};
pub(crate) use checks::*;
pub(crate) use escaping::*;
pub(crate) use formats::*;
pub(crate) use globals::*;
pub(crate) use indent::*;
pub(crate) use mode::Mode;
pub(crate) use operations::*;
pub(crate) use templates::*;

/// The variables of a render, by name.
pub type Keywords = std::rc::Rc<Vec<(Str, Value)>>;

/// What a compiled template keeps beside its code.
pub(crate) struct Payload {
    pub(crate) tree: Arc<Tree>,
    /// The template of the tree that was compiled.
    pub(crate) root: NodeId,
    pub(crate) mode: Arc<Mode>,
    /// The same template as a library, once another has asked for one of its `def`s.
    pub(crate) as_library: OnceLock<Program>,
}

impl Payload {
    pub(crate) fn new(tree: Arc<Tree>, root: NodeId, mode: Arc<Mode>) -> Payload {
        Payload { tree, root, mode, as_library: OnceLock::new() }
    }
}

#[derive(Default)]
struct State {
    /// That of the template which the host made a value of last.
    mode: Option<Arc<Mode>>,
    globals: Option<Dict>,
    /// The variables that the host passed to the render under way, for suggestions.
    variables: Option<Dict>,
    /// The same, from a binding that has no dict of them.
    keywords: Option<Keywords>,
    /// Whether a global has the name of a builtin.
    hides_builtins: bool,
    /// The set of the render under way, if it has one.
    set: Option<SetScope>,
    /// The indentation of all `render` tags under way.
    indent: String,
}
