//! Lily as it was in 2014: declared types, nil, `object`, and pages with `<@lily ... @>`.
//!
//! It shares almost no syntax with today's Lily and needs no inference, so it has a small
//! pipeline of its own: `syntax`, `check`, `lower`, and the builtins in `library`.

mod check;
mod library;
mod lower;
mod syntax;
mod types;

use polylect_core::ir::Module;
use polylect_core::{Diagnostic, Diagnostics, Options, Place, Source};

use self::check::checked::Checked;
pub(crate) use self::library::reference;
use self::types::Types;

const OPENING_TAG: &str = "<@lily";

pub(crate) fn compile(source: &Source, _options: &Options) -> Result<Module, Diagnostics> {
    Ok(lower::lower(source, &checked(source)?))
}

/// Whether `text` is a page of this edition.
pub(crate) fn is_page(text: &str) -> bool {
    text.contains(OPENING_TAG)
}

/// Whether `source` is a valid program of this edition.
pub(crate) fn accepts(source: &Source) -> bool {
    checked(source).is_ok()
}

fn checked(source: &Source) -> Result<Checked, Diagnostics> {
    let mut types = Types::default();
    let (tree, syntax_errors) = syntax::parse(source, &mut types);
    let (program, mut errors) = check::check(source, &tree, types);
    errors.extend(syntax_errors);
    Diagnostics::check(errors).map(|()| program)
}

/// The original has one name for every mistake that it finds before running, but for a bad cast.
fn syntax_error(message: impl Into<String>, place: Place) -> Diagnostic {
    Diagnostic::compile("ErrSyntax", message).primary(place, "")
}
