//! Which parameter of which function the cursor is at.
//!
//! A call that is being typed seldom parses, so its brackets and commas are counted in the text.
//! Only the callee comes from the analysis.

use polylect_core::Span;
use polylect_core::analysis::Definition;

use super::Editor;
use super::words::{is_in_word, words};

/// A call that opens further back than this many bytes is not looked for.
const MAX_REACH: usize = 4000;

/// The call that a cursor is in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SignatureHelp {
    /// What is called.
    pub definition: Definition,
    /// Where each parameter is in the definition's signature.
    pub parameters: Vec<Span>,
    /// Which of them the cursor is at, unless there are too many arguments.
    pub active: Option<usize>,
}

impl Editor {
    /// The innermost call whose parentheses are open at `offset`.
    pub fn signature(&mut self, name: &str, offset: usize) -> Option<SignatureHelp> {
        let source = self.source(name)?.clone();
        let before = source.text().get(..offset)?;
        let openings = before.rmatch_indices('(').map(|(at, _)| at);
        for opening in openings.take_while(|opening| offset - opening < MAX_REACH) {
            let (arguments, is_closed) = split_list(before, opening);
            if is_closed || !before[..opening].ends_with(is_in_word) {
                continue;
            }
            let Some(callee) = self.hover(name, opening) else { continue };
            let signature = &callee.definition.signature;
            let Some(list) = signature.find('(') else { continue };
            let (mut parameters, _) = split_list(signature, list);
            parameters.retain(|parameter| !matches!(&signature[parameter.range()], "" | "/" | "*"));
            let texts: Vec<&str> = parameters.iter().map(|span| &signature[span.range()]).collect();
            let current = arguments.last().map_or("", |&last| source.slice(last));
            let active = parameter_for(&texts, arguments.len() - 1, current);
            return Some(SignatureHelp { definition: callee.definition, parameters, active });
        }
        None
    }
}

/// The parameter that takes the argument `text` at `position`.
fn parameter_for(parameters: &[&str], position: usize, text: &str) -> Option<usize> {
    let labelled = text.strip_prefix(':').and_then(|rest| words(rest).next());
    let assigned = text.split_once('=').filter(|(_, rest)| !rest.starts_with('='));
    let keyword = labelled.or(assigned.map(|(name, _)| name.trim()));
    let by_name =
        parameters.iter().position(|text| keyword.is_some() && words(text).next() == keyword);
    let takes_many = |text: &&str| text.contains("...") || text.starts_with('*');
    let many = parameters.iter().position(takes_many).filter(|&many| many <= position);
    by_name.or(many).or((position < parameters.len()).then_some(position))
}

/// The items after the bracket at `opening`, of which there is at least one, and whether the
/// bracket is closed.
fn split_list(text: &str, opening: usize) -> (Vec<Span>, bool) {
    let trimmed = |start: usize, end: usize| {
        let item = &text[start..end];
        let start = end - item.trim_start().len();
        Span::new(start, start + item.trim().len())
    };
    let mut items = Vec::new();
    let mut start = opening + 1;
    let mut depth = 0;
    let mut bytes = text.bytes().enumerate().skip(start);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => {
                items.push(trimmed(start, at));
                return (items, true);
            }
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 0 => {
                items.push(trimmed(start, at));
                start = at + 1;
            }
            // The end of a tag ends all that is open in it.
            b'?' if text[at..].starts_with("?>") => return (vec![trimmed(start, at)], true),
            b'"' | b'\'' => skip_to(&mut bytes, byte),
            // Bars at the start of an argument hold the parameters of a lambda.
            b'|' if text[start..at].trim().is_empty() => skip_to(&mut bytes, byte),
            _ => {}
        }
    }
    items.push(trimmed(start, text.len()));
    (items, false)
}

/// Skips past `end`, unless it is escaped, or to the end of the line.
fn skip_to(bytes: &mut impl Iterator<Item = (usize, u8)>, end: u8) {
    while let Some((_, byte)) = bytes.next().filter(|&(_, byte)| byte != end && byte != b'\n') {
        if byte == b'\\' {
            bytes.next();
        }
    }
}
