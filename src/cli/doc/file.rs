//! `polylect doc FILE`: what a file declares, with its own doc comments.

use std::fmt::Write;
use std::path::Path;

use super::{Reference, text};
use crate::cli::adapter::Adapter;
use crate::{Engine, Error, Result};

impl Reference {
    pub(super) fn of_file(engine: &Engine, name: &str) -> Result<Reference> {
        let frontend = engine.frontend_of_file(name)?;
        let source = (Adapter::of(frontend.name()).read)(Path::new(name))?;
        let Some(entries) = frontend.document(&source) else {
            let error = Error::usage(format!("the language of {name} has no doc comments"));
            return Err(error.help(Some("only files in today's Lily have them".into())));
        };
        Ok(Reference { dialect: name.to_owned(), entries: entries?, is_file: true })
    }
}

/// Each declaration with its whole text below it. Members are indented under their owner.
pub(super) fn listing(reference: &Reference) -> String {
    if reference.entries.is_empty() {
        return format!("{} declares nothing.\n", reference.dialect);
    }
    let mut parts = Vec::new();
    for entry in &reference.entries {
        let indent = if super::owner(entry).is_some() { "    " } else { "" };
        let mut part = format!("{indent}{}\n", entry.signature);
        for line in text::body(entry).lines() {
            _ = writeln!(part, "{}", format!("{indent}    {line}").trim_end());
        }
        parts.push(part);
    }
    parts.join("\n")
}
