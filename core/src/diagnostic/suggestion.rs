//! Changes to a source that a tool can make without asking more, such as an editor's quick fixes.

use super::Diagnostic;
use crate::source::Place;

/// One way to mend what a diagnostic reports: put `replacement` where `place` is.
///
/// The suggestions of one diagnostic are alternatives, the likeliest first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it does, as a menu would say it: ``Change to `size` ``.
    pub title: String,
    /// The text to replace. An empty span inserts.
    pub place: Place,
    /// The new text. An empty one deletes.
    pub replacement: String,
}

impl Suggestion {
    /// The text of the whole source with this change made. It is unchanged if the span does not fit.
    pub fn applied(&self) -> String {
        let mut text = self.place.source.text().to_owned();
        let range = self.place.span.range();
        if text.get(range.clone()).is_some() {
            text.replace_range(range, &self.replacement);
        }
        text
    }
}

impl Diagnostic {
    /// Adds a [`Suggestion`]. It is neither drawn nor in the JSON, so say it in [help](Self::help) too.
    pub fn suggest(
        mut self,
        title: impl Into<String>,
        place: Place,
        replacement: impl Into<String>,
    ) -> Self {
        let suggestion = Suggestion { title: title.into(), place, replacement: replacement.into() };
        self.suggestions.push(suggestion);
        self
    }

    /// Asks "did you mean `name`?" in the help, and suggests `name` for the text at `place`.
    pub fn did_you_mean(self, place: Place, name: &str) -> Self {
        let title = format!("Change to `{name}`");
        self.help(format!("did you mean `{name}`?")).suggest(title, place, name)
    }
}
