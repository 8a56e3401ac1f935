//! What may stand at the cursor.

use polylect_core::analysis::Definition;
use polylect_core::{Source, Span};

use super::Editor;
use super::project::{Analyzed, Drafts};
use super::words::{is_name, owner_at_end, word_at};

/// Put at the cursor, so that a word is there, and is no keyword. Without it, `list.` at the end
/// of a line would take the first word of the next.
const FILLER: &str = "_x_";

/// What may stand at a cursor.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Completions {
    /// The part of the word before the cursor, which an item replaces.
    pub span: Span,
    /// By name, each once. They are not narrowed to those that fit what is typed.
    pub items: Vec<Definition>,
    /// Whether the dialect's analysis could not tell, so that they are taken from its reference.
    pub is_guess: bool,
}

impl Editor {
    /// The names that may stand at `offset`: those in scope, or the members of what is before a dot.
    pub fn complete(&mut self, name: &str, offset: usize) -> Completions {
        let word = self.source(name).and_then(|source| word_at(source.text(), offset));
        let Some(word) = word else { return Completions::default() };
        let (mut items, is_guess) = self.candidates(name, word, offset).unwrap_or_default();
        items.retain(|item| {
            is_name(item.name.trim_start_matches('@')) && !item.name.contains(FILLER)
        });
        items.sort_by(|one, other| one.name.cmp(&other.name));
        items.dedup_by(|later, earlier| later.name == earlier.name);
        // Their places are in the text with the filler.
        for item in &mut items {
            (item.place, item.extent, item.scope, item.overrides) = (None, None, None, None);
        }
        Completions { span: Span::new(word.start(), offset), items, is_guess }
    }

    /// The items, and whether they are a guess.
    fn candidates(
        &mut self,
        name: &str,
        word: Span,
        offset: usize,
    ) -> Option<(Vec<Definition>, bool)> {
        let source = self.source(name)?.clone();
        if source.slice(word).starts_with(char::is_numeric) {
            return None;
        }
        let (before, after) = source.text().split_at(offset);
        let draft = Source::new(name, [before, FILLER, after].concat());
        let cursor = draft.at(word.start()..word.end() + FILLER.len());
        let drafts = Drafts::from([(name.to_owned(), draft)]);
        let entry = match self.entries.get(name) {
            Some(entry) => entry.clone(),
            None => self.analysis(name)?.entry.name().to_owned(),
        };
        let attempt = |entry: &str| {
            let found = self.analyze(entry, &drafts, Some(cursor.clone()));
            found.filter(|found| found.source(name).is_some())
        };
        let Analyzed { analysis, .. } = attempt(&entry).or_else(|| attempt(name))?;
        if let Some(offered) = analysis.offered() {
            return Some((offered.to_vec(), false));
        }
        let owner = owner_at_end(&source.text()[..word.start()]);
        let is_visible = |definition: &&Definition| {
            definition.place.as_ref().is_none_or(|place| place.source.name() == name)
                && definition.scope.is_some_and(|scope| scope.to(cursor.span) == scope)
        };
        // The latest first, since it hides an earlier one of its name.
        let definitions = analysis.definitions().rev().map(|(_, definition)| definition);
        let mut found: Vec<Definition> =
            definitions.filter(|_| owner.is_none()).filter(is_visible).cloned().collect();
        found.extend(self.reference(name)?.candidates(owner));
        Some((found, true))
    }
}
