//! Renaming, which is tried out before it is proposed.
//!
//! No dialect's rules for names are known here. The renamed program is analysed again, and must
//! have no new error, and must use the new name at the same places and no others.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use polylect_core::analysis::Definition;
use polylect_core::{Diagnostic, Place, Severity, Source, Span};

use super::Editor;
use super::navigate::{name_at, occurrences, original, places_of};
use super::project::{Analyzed, Drafts};
use super::words::{is_name, word_at};
use crate::{Error, Result};

impl Editor {
    /// The name at `offset`, if it can be renamed.
    ///
    /// # Errors
    /// Why it cannot.
    pub fn renamable(&mut self, name: &str, offset: usize) -> Result<Span> {
        let found = self.analysis(name).ok_or_else(no_name)?;
        let (span, id) = name_at(&found.analysis, name, offset).ok_or_else(no_name)?;
        declaration_of(original(&found.analysis, id))?;
        Ok(span)
    }

    /// The places to put `new_name`, in order, to rename what the name at `offset` means.
    ///
    /// # Errors
    /// If that is not declared in the project, or the new name would change what the program means.
    pub fn rename(&mut self, name: &str, offset: usize, new_name: &str) -> Result<Vec<Place>> {
        let (target, programs) = self.programs_that_use(name, offset).ok_or_else(no_name)?;
        let declaration = declaration_of(&target)?;
        if !is_name(new_name) {
            return Err(Error::usage(format!("`{new_name}` is not a name")));
        }
        let places = places_of(&target, programs.iter().map(Arc::as_ref));
        let (drafts, moved) = renamed(&places, new_name);
        let refuse = |reason: &str| {
            Error::usage(format!("`{}` cannot be renamed to `{new_name}`: {reason}", target.name))
        };
        if let Some(place) = programs.iter().find_map(|program| unresolved(program, &target.name)) {
            return Err(refuse(&format!("an error hides what the word at {place} means")));
        }
        let mut after = Vec::new();
        for before in &programs {
            let Some(trial) = self.analyze(before.entry.name(), &drafts, None) else { continue };
            if errors(&trial).count() > errors(before).count() {
                let is_new =
                    |new: &&Diagnostic| errors(before).all(|old| old.message != new.message);
                let cause = errors(&trial).find(is_new).map(|error| error.message.as_str());
                return Err(refuse(cause.unwrap_or("that would be an error")));
            }
            after.push(trial);
        }
        let is_at = |one: &Place, other: &Place| {
            one.span == other.span && one.source.name() == other.source.name()
        };
        let mut new_target = target.clone();
        new_target.place = (places.iter().zip(&moved))
            .find_map(|(old, new)| is_at(old, declaration).then(|| new.clone()));
        let found = places_of(&new_target, after.iter());
        if found.len() != moved.len()
            || !found.iter().zip(&moved).all(|(one, other)| is_at(one, other))
        {
            return Err(refuse("that name already means something where it is used"));
        }
        Ok(places)
    }
}

fn no_name() -> Error {
    Error::usage("there is no name here that can be renamed")
}

fn declaration_of(target: &Definition) -> Result<&Place> {
    let reason = match &target.place {
        Some(place) if !place.span.range().is_empty() => return Ok(place),
        Some(_) => "it is named by its file",
        None => "it is not declared in this project",
    };
    Err(Error::usage(format!("`{}` cannot be renamed: {reason}", target.name)))
}

fn errors(found: &Analyzed) -> impl Iterator<Item = &Diagnostic> {
    found.analysis.diagnostics.iter().filter(|found| found.severity == Severity::Error)
}

/// A place in a file with errors where the word `name` has no meaning that is known.
fn unresolved(program: &Analyzed, name: &str) -> Option<Place> {
    let broken: BTreeSet<&str> =
        errors(program).filter_map(|error| Some(error.place()?.source.name())).collect();
    let resolved =
        occurrences(&program.analysis).map(|(place, _)| (place.source.name(), place.span));
    let resolved: HashSet<_> = resolved.filter(|(file, _)| broken.contains(file)).collect();
    program.sources().filter(|source| broken.contains(source.name())).find_map(|source| {
        let spans = source.text().match_indices(name).map(|(at, _)| Span::new(at, at + name.len()));
        let mut whole = spans.filter(|&span| word_at(source.text(), span.start()) == Some(span));
        whole.find(|&span| !resolved.contains(&(source.name(), span))).map(|span| source.at(span))
    })
}

/// The texts with `new_name` at each of the ordered `places`, and where those are then.
fn renamed(places: &[Place], new_name: &str) -> (Drafts, Vec<Place>) {
    let mut drafts = Drafts::new();
    let mut moved = Vec::new();
    for in_file in places.chunk_by(|one, other| one.source.name() == other.source.name()) {
        let old = &in_file[0].source;
        let mut text = String::new();
        let mut copied = 0;
        let mut spans = Vec::new();
        for place in in_file {
            text.push_str(old.slice(Span::new(copied, place.span.start())));
            spans.push(text.len()..text.len() + new_name.len());
            text.push_str(new_name);
            copied = place.span.end();
        }
        text.push_str(old.slice(Span::new(copied, old.text().len())));
        let draft = Source::new(old.name(), text);
        moved.extend(spans.into_iter().map(|span| draft.at(span)));
        drafts.insert(old.name().to_owned(), draft);
    }
    (drafts, moved)
}
