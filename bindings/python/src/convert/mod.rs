//! Values in both directions.
//!
//! What cannot change is copied: numbers, strings, dates, colours. Anything else of Python's
//! becomes a [proxy](crate::proxy). A script's containers get [twins], and the rest of its values a
//! [handle](crate::handle).

mod classes;
mod inward;
mod outward;
mod text;
mod twins;

pub use classes::{Class, Classes, Kind};
pub use inward::{take_value, to_dict, to_keywords, to_value, to_values};
pub use outward::{to_arguments, to_python, to_tuple};
pub use text::to_string;
pub use twins::Twins;
