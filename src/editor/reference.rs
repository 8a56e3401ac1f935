//! What can be told from a dialect's reference alone, where its analysis says nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use polylect_core::analysis::{Definition, Kind};
use polylect_core::{Builtin, Frontend};

use super::Editor;
use super::words::is_name;

/// By dialect and edition.
pub(super) type Cache = BTreeMap<(String, Option<String>), Arc<Reference>>;

pub(super) struct Reference {
    builtins: Vec<Builtin>,
    keywords: Vec<Builtin>,
}

/// The builtins that code in this edition can use. One without sections of its own has today's.
pub(crate) fn builtins_of_edition(frontend: &dyn Frontend, edition: Option<&str>) -> Vec<Builtin> {
    let mut entries = frontend.reference();
    let year_of = |entry: &Builtin| {
        frontend.editions().iter().copied().find(|year| entry.section.contains(year))
    };
    let has_own = entries.iter().any(|entry| year_of(entry) == edition);
    entries.retain(|entry| year_of(entry) == edition.filter(|_| has_own));
    entries
}

/// The last part of the owner, and the member, in `owner.member` or `owner::member`.
fn split(entry: &Builtin) -> (Option<&str>, &str) {
    let mut parts = entry.name.rsplit(['.', ':']).filter(|part| !part.is_empty());
    let member = parts.next().unwrap_or_default();
    (parts.next(), member)
}

fn describe(entry: &Builtin) -> Definition {
    let kind = if entry.signature.contains('(') { Kind::Function } else { Kind::Constant };
    Definition::of_builtin(kind, entry)
}

impl Reference {
    /// What may follow `owner.`, or may stand alone. After an unknown owner, any member may.
    pub fn candidates(&self, owner: Option<&str>) -> Vec<Definition> {
        let is_known = self.builtins.iter().any(|entry| split(entry).0 == owner);
        let fits = |entry: &&Builtin| match (split(entry).0, owner) {
            (Some(_), Some(_)) if !is_known => true,
            (own, _) => own == owner,
        };
        let mut found: Vec<Definition> = self.builtins.iter().filter(fits).map(describe).collect();
        if owner.is_none() {
            let owners = self.builtins.iter().filter_map(|entry| entry.name.split_once(['.', ':']));
            found.extend(owners.map(|(first, _)| Definition::new(Kind::Module, first)));
            found.extend(
                self.keywords.iter().map(|word| Definition::of_builtin(Kind::Keyword, word)),
            );
        }
        found.retain(|candidate| is_name(&candidate.name));
        found
    }

    /// The builtin that is written `owner.name`, or just `name`.
    pub fn builtin(&self, owner: Option<&str>, name: &str) -> Option<Definition> {
        self.builtins.iter().find(|entry| split(entry) == (owner, name)).map(describe)
    }
}

impl Editor {
    pub(super) fn reference(&mut self, name: &str) -> Option<Arc<Reference>> {
        let document = self.documents.get(name)?;
        let frontend = document.compiler.frontend(&document.source).ok()?;
        let edition = &document.compiler.options.edition;
        let known = self.references.entry((frontend.name().to_owned(), edition.clone()));
        let make = || {
            let builtins = builtins_of_edition(frontend.as_ref(), edition.as_deref());
            Arc::new(Reference { builtins, keywords: frontend.keywords() })
        };
        Some(known.or_insert_with(make).clone())
    }
}
