//! Algorithms on UTF-8 text.
//!
//! Positions and widths count code points unless a name says bytes. A `write_` function appends
//! to the caller's buffer. Where languages differ, the behaviour here is Python's.

mod build;
mod case;
mod class;
mod decode;
mod element;
pub(crate) mod escape;
pub(crate) mod layout;
pub(crate) mod markup;
pub(crate) mod names;
mod pad;
mod repr;
mod search;
mod split;
mod suggest;
mod trim;
mod unescape;
mod url;

pub use build::build;
pub use case::{Case, change_case, write_case};
pub use class::{all_chars, decimal_value, is_ascii_space, is_digit, is_printable, is_space};
pub use decode::{DecodeError, Encoding, decode, decode_as, encode};
pub use element::{element_at, insert_element, remove_element, replace_element};
pub use escape::{Markup, escape_markup, escaped_pieces, write_escaped};
pub use pad::{Align, repeat, write_padded, write_repeated};
pub use repr::{Quoting, ascii_only, repr, write_quoted, write_repr};
pub(crate) use search::rfind_bytes;
pub use search::{
    byte_offset, byte_range, char_count, contains, count, find, find_bytes, replace, rfind,
};
pub use split::{rsplit, rsplit_space, split, split_lines, split_space};
pub use suggest::{did_you_mean, nearest};
pub use trim::{Ends, squeeze, strip, trim};
pub use unescape::unescape;
pub use url::{percent_decode, url_quote, url_unquote, write_percent_encoded};
