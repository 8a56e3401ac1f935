//! The definitions of templates and their parameters, in this file or another.
//!
//! The tree has the positions that a dump has, and those lack some names. They are found in the text.

use polylect_core::analysis::{Definition, Kind};
use polylect_core::{Place, Span};

use crate::syntax::{NodeId, Tree};

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The first place within `span` where `name` is a whole word.
pub(super) fn find_word(tree: &Tree, span: Span, name: &str) -> Option<Span> {
    let text = tree.source.slice(span);
    let is_whole = |&at: &usize| {
        !text[..at].ends_with(is_in_word) && !text[at + name.len()..].starts_with(is_in_word)
    };
    let start = span.start() + text.match_indices(name).map(|(at, _)| at).find(is_whole)?;
    Some(Span::new(start, start + name.len()))
}

/// Where the `def` that is `template` has its name.
pub(super) fn def_name(tree: &Tree, template: NodeId) -> Option<Span> {
    let tag = tree.span(template);
    let keyword = find_word(tree, tag, "def")?;
    find_word(tree, Span::new(keyword.end(), tag.end()), tree.template_name(template)?)
}

/// A template that is called `name`, and declared at `place`.
pub(super) fn template(tree: &Tree, template: NodeId, name: &str, place: Place) -> Definition {
    let declaration = tree.declaration(template);
    let signature = declaration.and_then(|declaration| declaration.signature);
    let parameters = signature.map_or("", |signature| tree.source.slice(tree.span(signature)));
    let word = if template == NodeId::ROOT { "template" } else { "def" };
    let doc = declaration.and_then(|declaration| declaration.doc).map(|doc| tree.source.slice(doc));
    let lines: Vec<&str> = doc.unwrap_or_default().trim().lines().map(str::trim_start).collect();
    let mut definition = Definition::new(Kind::Function, name)
        .with_signature(format!("{word} {name}{parameters}"))
        .with_doc(lines.join("\n"));
    definition.place = Some(place);
    definition
}

/// The parameters of a template, each with its default.
pub(super) fn parameters(tree: &Tree, template: NodeId) -> Vec<(Definition, Option<NodeId>)> {
    let Some(signature) = tree.declaration(template).and_then(|found| found.signature) else {
        return Vec::new();
    };
    let mut rest = tree.span(signature);
    let mut found = Vec::new();
    for parameter in tree.parameters(template).unwrap_or_default() {
        let Some(name) = find_word(tree, rest, tree.spelling(parameter.name)) else { break };
        let whole = parameter.default.map_or(name, |default| name.to(tree.span(default)));
        rest = Span::new(whole.end(), rest.end());
        let mut definition = Definition::new(Kind::Variable, tree.source.slice(name))
            .with_signature(format!("parameter {}", tree.source.slice(whole)));
        definition.place = Some(tree.source.at(name));
        found.push((definition, parameter.default));
    }
    found
}
