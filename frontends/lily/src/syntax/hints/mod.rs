//! Adds Lily's own spelling to errors that come from the habits of other languages.
//!
//! Such a habit may stop the parser or the checker, often with words that miss the point: `let x`
//! is two undeclared names. So the tokens around each finished error are looked at here.

mod constructs;
mod tokens;
mod words;

use polylect_core::{Diagnostic, Source, Span};

use super::lexer;
use super::names::Names;
use super::token::Token;
use tokens::Tokens;

/// Gives `errors` their hints. After a habit, the other errors of its line are only its echoes.
pub(crate) fn add_hints(errors: &mut Vec<Diagnostic>) {
    let mut lexed: Option<(Source, Vec<Token>)> = None;
    let mut explained_line = None;
    errors.retain_mut(|error| {
        let Some(place) = error.place().cloned() else { return true };
        if !lexed.as_ref().is_some_and(|(source, _)| source.is(&place.source)) {
            let tokens = lexer::lex(place.source.text(), &mut Names::new()).tokens;
            lexed = Some((place.source.clone(), tokens));
            explained_line = None;
        }
        if explained_line == Some(place.line()) && !error.is_unfinished {
            return false;
        }
        let Some((source, all)) = &lexed else { return true };
        let tokens = Tokens { source, all };
        let mistake = Mistake { at: tokens.index_at(place.span.start()), span: place.span, error };
        if let Some(hint) = constructs::hint(tokens, &mistake).or(words::hint(tokens, &mistake)) {
            explained_line = Some(place.line());
            hint.add_to(error, source);
        }
        true
    });
}

struct Mistake<'a> {
    error: &'a Diagnostic,
    span: Span,
    /// The index of the first marked token.
    at: usize,
}

impl Mistake<'_> {
    fn is_undeclared(&self) -> bool {
        self.error.message.ends_with("is not declared")
    }

    /// Whether the parser stopped here, wanting something that includes `wanted`.
    fn expected(&self, wanted: &str) -> bool {
        let sentence = self.error.message.strip_prefix("expected ");
        let wish = sentence.and_then(|sentence| sentence.rsplit_once(", found "));
        wish.is_some_and(|(wish, _)| wish.contains(wanted))
    }
}

struct Hint {
    /// It replaces any other. Without it, the error has said enough.
    help: Option<String>,
    /// The text to put in a place.
    fix: Option<(Span, String)>,
}

impl Hint {
    fn help(help: impl Into<String>) -> Hint {
        Hint { help: Some(help.into()), fix: None }
    }

    fn fix(span: Span, replacement: impl Into<String>) -> Hint {
        Hint { help: None, fix: Some((span, replacement.into())) }
    }

    fn with_fix(self, span: Span, replacement: impl Into<String>) -> Hint {
        Hint { fix: Some((span, replacement.into())), ..self }
    }

    fn add_to(self, error: &mut Diagnostic, source: &Source) {
        if let Some(help) = self.help {
            error.help = vec![help];
        }
        error.suggestions.clear();
        if let Some((span, replacement)) = self.fix {
            let title = match replacement.trim() {
                "" if span.range().is_empty() => "Add a space".into(),
                "" => format!("Remove `{}`", source.slice(span)),
                text => format!("Write `{}`", shortened(text)),
            };
            *error = error.clone().suggest(title, source.at(span), replacement);
        }
    }
}

/// Code as it is quoted: its first line, and not too much of that.
pub(super) fn shortened(code: &str) -> String {
    const LONGEST: usize = 80;
    let line = code.lines().next().unwrap_or_default();
    let kept = &line[..line.floor_char_boundary(LONGEST)];
    if kept.len() < code.len() { format!("{kept}...") } else { kept.to_owned() }
}
