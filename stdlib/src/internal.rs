//! What the crates of this workspace share. It is outside the promise of compatibility.

pub use crate::library::color::coordinates::METHODS as COLOR_METHODS;
pub use crate::python::format::write_field;
pub use crate::python::print::excerpt;
pub use crate::world::handle::{OpenFile, Opening, create_dir_with, open_file, sleep};

/// Paying the budget for loops, scans and growing texts.
pub mod cost {
    pub use crate::cost::{Metered, append, grow, parse, try_parse};
}

/// What the data formats share, and the forms of the web.
pub mod data {
    pub use crate::data::{BROKEN, broken, form, located, plain};
}

/// The shared library's types that a host's own are converted to.
pub mod types {
    pub use crate::date::zone::{jiff_zone_of, zoned_of_jiff};
    pub use crate::library::date::{DATE, DATE_TIME, TIME_DELTA, ZONED};
    pub use crate::library::decimal::DECIMAL;
}

/// Finding files by a pattern.
pub mod glob {
    pub use crate::world::glob::{files_under, find, is_pattern};
}

/// Markup, for a dialect that escapes its output by itself.
pub mod markup {
    pub use crate::text::escape::push_xml_escaped;
    pub use crate::text::markup::{MarkupRole, escaped_once, markup_role};
}

/// Reading the files that the host names.
pub mod host_files {
    pub use crate::world::host_files::{list, read};
}
