//! The named values that a program starts with.

use polylect_core::{Dict, Error, Fault};
use serde::Serialize;

use super::IntoValue;
use crate::Result;

/// Variables that are converted once and used for many runs, or that hold objects or functions.
///
/// They are shared, not copied: if a script changes a list in them, the next run sees that.
#[derive(Debug, Default)]
pub struct Variables(pub(crate) Dict);

impl Variables {
    /// The fields of a struct or the entries of a map; none for `()`.
    pub fn new(data: impl Serialize) -> Result<Variables> {
        Ok(data.into_variables()?)
    }

    /// Adds or replaces one.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<&mut Variables> {
        self.0.insert(name.into(), value.into_value()?)?;
        Ok(self)
    }
}

/// What a program's variables can be given as: a struct or map with `Serialize`, `()` for none,
/// or [`&Variables`](Variables). Dialects without variables from outside ignore them.
pub trait IntoVariables {
    /// Converts them.
    fn into_variables(self) -> polylect_core::Result<Variables>;
}

impl IntoVariables for &Variables {
    fn into_variables(self) -> polylect_core::Result<Variables> {
        Ok(Variables(self.0.clone()))
    }
}

impl<T: Serialize> IntoVariables for T {
    fn into_variables(self) -> polylect_core::Result<Variables> {
        let value = super::serialize(&self)?;
        match value.as_dict() {
            Some(dict) => Ok(Variables(dict.clone())),
            None if value.is_none() => Ok(Variables::default()),
            None => {
                let message = format!("variables are a struct or a map, not {}", value.type_name());
                Err(Error::new(Fault::Type, message))
            }
        }
    }
}
