//! The standard libraries.
//!
//! Every function converts its arguments as the operators do. If one does not convert, the
//! function does nothing and gives `invalid`, which a native writes as `None`.

mod browser;
mod console;
mod dialogs;
mod float;
mod format;
mod lang;
mod string;
mod url;

use polylect_core::Native;

pub(crate) use format::count_specifiers;
pub(crate) use lang::forget_seed;

pub(crate) struct Library {
    pub name: &'static str,
    pub functions: &'static [&'static Native],
}

pub(crate) static ALL: [Library; 7] = [
    Library { name: "Lang", functions: lang::FUNCTIONS },
    Library { name: "Float", functions: float::FUNCTIONS },
    Library { name: "String", functions: string::FUNCTIONS },
    Library { name: "URL", functions: url::FUNCTIONS },
    Library { name: "WMLBrowser", functions: browser::FUNCTIONS },
    Library { name: "Dialogs", functions: dialogs::FUNCTIONS },
    Library { name: "Console", functions: console::FUNCTIONS },
];

impl Library {
    pub fn named(name: &str) -> Option<&'static Library> {
        ALL.iter().find(|library| library.name == name)
    }

    /// The names of its functions, without its own in front.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.functions.iter().map(|native| &native.name()[self.name.len() + 1..])
    }

    pub fn function(&self, name: &str) -> Option<&'static Native> {
        self.names().position(|known| known == name).map(|at| self.functions[at])
    }
}

/// Like `?` on an `Option`, in a native that can also fail: `None` returns `invalid`.
macro_rules! valid {
    ($option:expr) => {
        match $option {
            Some(valid) => valid,
            None => return Ok(polylect_core::Value::NONE),
        }
    };
}
use valid;
