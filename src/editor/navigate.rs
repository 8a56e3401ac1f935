//! What a name means, and where it is declared and used.

use std::sync::Arc;

use polylect_core::analysis::{Analysis, Definition, DefinitionId};
use polylect_core::{Place, Span};

use super::Editor;
use super::project::{Analyzed, import_word};
use super::words::{owner_at_end, word_at, words};

/// What to show for the name under the pointer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The name.
    pub span: Span,
    /// What it means.
    pub definition: Definition,
}

/// Each place where a name stands, in a declaration or a use, with what it means.
pub(super) fn occurrences(analysis: &Analysis) -> impl Iterator<Item = (&Place, DefinitionId)> {
    let declared =
        analysis.definitions().filter_map(|(id, found)| Some((found.place.as_ref()?, id)));
    let used = analysis.references().iter().map(|found| (&found.place, found.definition));
    declared.chain(used).filter(|(place, _)| !place.span.range().is_empty())
}

/// The name that holds `offset`, or else one that ends there.
pub(super) fn name_at(
    analysis: &Analysis,
    name: &str,
    offset: usize,
) -> Option<(Span, DefinitionId)> {
    let touches = |place: &Place| (place.span.start()..=place.span.end()).contains(&offset);
    occurrences(analysis)
        .filter(|(place, _)| touches(place) && place.source.name() == name)
        .map(|(place, id)| (place.span, id))
        .min_by_key(|(span, _)| (span.end() == offset, span.range().len()))
}

/// The first of the methods that `id` overrides, or itself.
pub(super) fn original(analysis: &Analysis, id: DefinitionId) -> &Definition {
    let overridden = |found: &&Definition| Some(analysis.definition(found.overrides?));
    let first = analysis.definition(id);
    // A frontend's mistake could make this a circle.
    std::iter::successors(Some(first), overridden).take(10_000).last().unwrap_or(first)
}

/// Whether two definitions, of any analyses, are of one thing.
fn is_same(one: &Definition, other: &Definition) -> bool {
    match (&one.place, &other.place) {
        (Some(one), Some(other)) => {
            one.span == other.span && one.source.name() == other.source.name()
        }
        (None, None) => one.name == other.name && one.signature == other.signature,
        _ => false,
    }
}

/// The places in `programs` that mean `target`, in order.
pub(super) fn places_of<'a>(
    target: &Definition,
    programs: impl Iterator<Item = &'a Analyzed>,
) -> Vec<Place> {
    let mut places = Vec::new();
    for Analyzed { analysis, .. } in programs {
        let meant =
            occurrences(analysis).filter(|&(_, id)| is_same(original(analysis, id), target));
        places.extend(meant.map(|(place, _)| place.clone()));
    }
    fn key(place: &Place) -> (&str, usize) {
        (place.source.name(), place.span.start())
    }
    places.sort_by(|one, other| key(one).cmp(&key(other)));
    places.dedup_by(|one, other| key(one) == key(other));
    places
}

impl Editor {
    /// The type and the documentation of the name at `offset`.
    pub fn hover(&mut self, name: &str, offset: usize) -> Option<Hover> {
        let found = self.analysis(name)?;
        if let Some((span, id)) = name_at(&found.analysis, name, offset) {
            return Some(Hover { span, definition: found.analysis.definition(id).clone() });
        }
        // A frontend that records its builtins has not left this word out by accident: it may be
        // in a comment.
        if found.analysis.definitions().any(|(_, definition)| definition.place.is_none()) {
            return None;
        }
        let source = found.source(name)?;
        let span = word_at(source.text(), offset)?;
        let owner = owner_at_end(&source.text()[..span.start()]);
        let definition = self.reference(name)?.builtin(owner, source.slice(span))?;
        Some(Hover { span, definition })
    }

    /// Where the name at `offset` is declared. A builtin has no such place.
    pub fn definition(&mut self, name: &str, offset: usize) -> Option<Place> {
        self.hover(name, offset)?.definition.place
    }

    /// All places in the project that mean what the name at `offset` means, with its declaration.
    pub fn references(&mut self, name: &str, offset: usize) -> Vec<Place> {
        let Some((target, programs)) = self.programs_that_use(name, offset) else {
            return Vec::new();
        };
        places_of(&target, programs.iter().map(Arc::as_ref))
    }

    /// Those of the [references](Editor::references) that are in this document. It reads no more files.
    pub fn highlights(&mut self, name: &str, offset: usize) -> Vec<Span> {
        let Some(found) = self.analysis(name) else { return Vec::new() };
        let Some((_, id)) = name_at(&found.analysis, name, offset) else { return Vec::new() };
        let places = places_of(original(&found.analysis, id), [&*found].into_iter());
        places.iter().filter(|place| place.source.name() == name).map(|place| place.span).collect()
    }

    /// What the name at `offset` means, and analyses of all files that may use that.
    pub(super) fn programs_that_use(
        &mut self,
        name: &str,
        offset: usize,
    ) -> Option<(Definition, Vec<Arc<Analyzed>>)> {
        // A file that is not open may have changed since it was read.
        self.analyses.clear();
        let own = self.analysis(name)?;
        let (_, id) = name_at(&own.analysis, name, offset)?;
        let target = original(&own.analysis, id).clone();
        let word = match &target.place {
            Some(place) if place.span.range().is_empty() => import_word(place.source.name()),
            _ => &target.name,
        };
        let files = self.files_like(name);
        let others = files.iter().filter(|file| own.source(file.name()).is_none());
        let mentioning = others.filter(|file| words(file.text()).any(|found| found == word));
        let wanted: Vec<&str> = mentioning.map(|file| file.name()).collect();
        let others = self.programs_with(&wanted, &files).into_iter().map(Arc::new);
        Some((target, [own].into_iter().chain(others).collect()))
    }
}
