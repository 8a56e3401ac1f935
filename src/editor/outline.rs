//! What a document declares, and the search for declarations in a project.

use std::collections::BTreeSet;

use polylect_core::analysis::{Analysis, Kind};
use polylect_core::{Source, Span};

use super::Editor;
use super::project::Drafts;

/// The most levels of an outline. What is deeper is listed at the last.
const MAX_OUTLINE_DEPTH: usize = 32;
/// A search ends with the file in which it has found so many.
const MAX_FOUND: usize = 500;

/// One entry of a document's outline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// What is declared.
    pub name: String,
    /// What sort of thing it is.
    pub kind: Kind,
    /// Its declaration in short.
    pub signature: String,
    /// Its name in the declaration.
    pub span: Span,
    /// The whole declaration, which holds `span`.
    pub extent: Span,
    /// What is declared inside it.
    pub children: Vec<Symbol>,
}

impl Editor {
    /// The outline of a document, in the order of its text.
    pub fn symbols(&mut self, name: &str) -> Vec<Symbol> {
        let Some(found) = self.analysis(name) else { return Vec::new() };
        let mut outline = Vec::new();
        for symbol in declared_in(&found.analysis, name) {
            nest(&mut outline, symbol, MAX_OUTLINE_DEPTH);
        }
        outline
    }

    /// The entries of all the project's outlines whose names hold `part`, in any case. They have no children.
    pub fn find_symbols(&self, part: &str) -> Vec<(Source, Symbol)> {
        let part = part.to_lowercase();
        let holds = |text: &str| text.to_lowercase().contains(&part);
        let mut seen = BTreeSet::new();
        let mut found = Vec::new();
        for name in self.all_files().iter() {
            if found.len() >= MAX_FOUND {
                break;
            } else if seen.contains(name)
                || !self.read(name).is_some_and(|file| holds(file.source.text()))
            {
                continue;
            }
            let Some(program) = self.analyze(name, &Drafts::new(), None) else { continue };
            for source in program.sources().filter(|source| seen.insert(source.name().to_owned())) {
                let declared = declared_in(&program.analysis, source.name()).into_iter();
                found.extend(
                    declared
                        .filter(|symbol| holds(&symbol.name))
                        .map(|symbol| (source.clone(), symbol)),
                );
            }
        }
        found
    }
}

fn declared_in(analysis: &Analysis, name: &str) -> Vec<Symbol> {
    let listed = analysis.definitions().filter_map(|(_, definition)| {
        let place = definition.place.as_ref().filter(|place| place.source.name() == name)?;
        Some(Symbol {
            extent: definition.extent?.to(place.span),
            name: definition.name.clone(),
            kind: definition.kind,
            signature: definition.signature.clone(),
            span: place.span,
            children: Vec::new(),
        })
    });
    let mut listed: Vec<Symbol> = listed.collect();
    listed.sort_by_key(|symbol| symbol.span.start());
    listed
}

/// Adds `symbol` to the last of `siblings` if that holds it, and else after that.
fn nest(siblings: &mut Vec<Symbol>, symbol: Symbol, levels: usize) {
    match siblings.last_mut() {
        Some(last) if levels > 1 && last.extent.to(symbol.extent) == last.extent => {
            nest(&mut last.children, symbol, levels - 1)
        }
        _ => siblings.push(symbol),
    }
}
