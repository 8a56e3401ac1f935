//! Functions as values.
#![allow(unsafe_code)]

use super::repr::{Tag, handle};

handle! {
    /// A script's function with what it captured, or a native.
    pub Function: Tag::Closure | Tag::Native
}
