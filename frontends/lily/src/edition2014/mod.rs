//! Lily as it was in 2014: declared types, nil, `object`, and pages with `<@lily ... @>`.
//!
//! It shares almost no syntax with today's Lily and needs no inference, so it has a small
//! pipeline of its own: `syntax`, `check`, `lower`, and the builtins in `library`.

mod boundary;
mod check;
mod library;
mod lower;
mod syntax;
mod types;

use polylect_core::ir::Module;
use polylect_core::{Diagnostic, Diagnostics, Options, Place, Program, Purpose, Source};

use self::check::Session;
use self::check::checked::Checked;
pub(crate) use self::library::reference;

const OPENING_TAG: &str = "<@lily";

pub(crate) fn compile(source: &Source, options: &Options) -> Result<Module, Diagnostics> {
    Ok(lower::lower(source, &checked(source, options)?, options.purpose))
}

/// Whether `text` is a page of this edition.
pub(crate) fn is_page(text: &str) -> bool {
    text.contains(OPENING_TAG)
}

/// The variables and methods that the inputs at a prompt have declared, up to `last`.
pub(crate) fn defined_names(last: &Program) -> Vec<String> {
    let globals = last.payload::<Session>().into_iter().flat_map(|session| &session.globals);
    globals.map(|(name, ..)| name.clone()).collect()
}

fn checked(source: &Source, options: &Options) -> Result<Checked, Diagnostics> {
    let first_input = Session::default();
    let earlier = options.previous.as_ref().and_then(|program| program.payload::<Session>());
    let session =
        (options.purpose == Purpose::Interactive).then(|| earlier.unwrap_or(&first_input));
    let mut types = session.map(|session| session.types.clone()).unwrap_or_default();
    let (tree, syntax_errors) = syntax::parse(source, &mut types, session.is_some());
    let (program, mut errors) = check::check(source, &tree, types, &options.externals, session);
    errors.extend(syntax_errors);
    Diagnostics::check(errors).map(|()| program)
}

/// The original has one name for every mistake that it finds before running, but for a bad cast.
fn syntax_error(message: impl Into<String>, place: Place) -> Diagnostic {
    Diagnostic::compile("ErrSyntax", message).primary(place, "")
}
