//! Text that was meant to be a tag. UL4 writes a `<?...?>` that it does not know as it stands,
//! and passes over whatever follows the name in some tags that it does know.

use polylect_core::{Diagnostic, Diagnostics, Source, Span};
use polylect_stdlib::text::{is_space, nearest};

use crate::syntax::{Chunk, Tag, TagName, scan, tag_names};

/// The tags of other template languages, and what UL4 has for them.
const FOREIGN: [(&[&str], &str); 10] = [
    (&["elseif", "elsif", "else_if"], "write `<?elif condition?>`"),
    (&["set", "let", "var", "assign"], "assign with `<?code name = value?>`"),
    (&["include", "partial", "call"], "write `<?render name()?>`"),
    (&["import", "from"], "a template of the set offers its `def`s as `name.helper(...)`"),
    (&["extends", "block"], "wrap the page in `<?renderblock layout()?>`"),
    (&["macro", "function"], "write `<?def name(parameters)?>`"),
    (&["foreach", "each"], "write `<?for item in items?>`"),
    (&["echo", "write"], "write `<?print value?>`, or `<?printx value?>` to escape it"),
    (&["comment"], "write `<?note text?>`"),
    (&["unless"], "write `<?if not condition?>`"),
];

pub(super) fn near_misses(source: &Source) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    // A block that is never closed is an error of its own.
    let _ = scan(source, |chunk| match chunk {
        _ if found.len() >= super::MOST => {}
        Chunk::Text(span) => {
            let openers = source.slice(span).match_indices("<?");
            let misses = openers.filter_map(|(at, _)| near_miss(source, span.start() + at));
            found.extend(misses.take(super::MOST));
        }
        Chunk::Tag(tag) | Chunk::Note(tag) => found.extend(ignored_code(source, tag)),
    });
    found
}

/// A misspelt opening tag shows only at its `end`, so that error points to it.
pub(crate) fn explain(source: &Source, mut errors: Diagnostics) -> Diagnostics {
    let is_unexplained =
        |error: &&mut Diagnostic| error.kind == "BlockError" && error.secondary.is_empty();
    let Some(error) = errors.iter_mut().find(is_unexplained) else { return errors };
    let start = |diagnostic: &Diagnostic| diagnostic.place().map(|place| place.span.start());
    let before = near_misses(source).into_iter().rfind(|miss| start(miss) < start(error));
    if let Some(miss) = before
        && let Some(mut label) = miss.primary.clone()
    {
        label.text.clone_from(&miss.message);
        error.secondary.push(label);
        error.help.extend(miss.help.iter().cloned());
    }
    errors
}

/// `<?else if b?>` is a plain `else`, and `<?note a> b <?print c?>` one long note.
fn ignored_code(source: &Source, tag: Tag) -> Option<Diagnostic> {
    let name = tag.name.spelling();
    let code = source.slice(tag.code);
    let runs_on =
        code.split_once('>').is_some_and(|(own, rest)| !own.contains('<') && rest.contains("<?"));
    let takes_no_code = matches!(tag.name, TagName::Else | TagName::Break | TagName::Continue);
    let (message, help) =
        if runs_on && (takes_no_code || matches!(tag.name, TagName::Note | TagName::Doc)) {
            (format!("this `<?{name}` goes on to the end of the next tag"), "end it with `?>`")
        } else if takes_no_code && !code.is_empty() {
            let help = match tag.name {
                TagName::Else => "for another condition, write `<?elif condition?>`",
                _ => "for a condition, put `<?if condition?>` around it",
            };
            (format!("what follows `{name}` in its tag is ignored"), help)
        } else {
            return None;
        };
    Some(Diagnostic::warning("UnknownTag", message).primary(source.at(tag.span), "").help(help))
}

fn near_miss(source: &Source, start: usize) -> Option<Diagnostic> {
    let text = source.text();
    let after_opener = text[start + "<?".len()..].trim_start_matches(is_space);
    let rest = after_opener.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let word = &after_opener[..after_opener.len() - rest.len()];
    // Processing instructions of XML have names such as `mso-application` and `oxy:comment`.
    if rest.starts_with(['-', ':']) {
        return None;
    }
    let (message, help): (_, String) = if tag_names().any(|tag| tag == word) {
        (
            format!("this `<?{word}` is never closed, so it is written as text"),
            "end it with `?>`".into(),
        )
    } else {
        let help = advice(&word.to_ascii_lowercase())?;
        (format!("`<?{word}?>` is no tag of UL4, so it is written as text"), help)
    };
    let place = source.at(Span::new(start, text.len() - rest.len()));
    let warning = Diagnostic::warning("UnknownTag", message).primary(place.clone(), "");
    // Only where the help names a whole tag is there a word to put in.
    let near = help.strip_prefix("did you mean `<?").and_then(|rest| rest.strip_suffix("?>`?"));
    let warning = near.into_iter().fold(warning, |warning, near| {
        warning.suggest(format!("Change to `<?{near}`"), place.clone(), format!("<?{near}"))
    });
    Some(warning.help(help))
}

/// What to write in place of `word`, if it looks like an attempt at a tag.
fn advice(word: &str) -> Option<String> {
    if word.starts_with("xml") || word == "php" {
        return None;
    }
    if let Some((_, advice)) = FOREIGN.iter().find(|(words, _)| words.contains(&word)) {
        return Some((*advice).into());
    }
    if let Some(block) =
        word.strip_prefix("end").filter(|block| tag_names().any(|tag| tag == *block))
    {
        return Some(format!("write `<?end {block}?>`"));
    }
    let near = tag_names().find(|tag| *tag == word).or_else(|| nearest(word, tag_names()))?;
    Some(format!("did you mean `<?{near}?>`?"))
}
