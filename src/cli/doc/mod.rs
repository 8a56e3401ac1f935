//! `polylect doc`: a dialect's builtins or a file's declarations, looked up by name or by a word.

mod file;
mod markdown;
mod text;

use polylect_core::{Builtin, Frontend};
use polylect_stdlib::text::did_you_mean;

use super::report;
use crate::reference::library_entries;
use crate::{Engine, Error, Result};

/// What `polylect doc` takes in place of a dialect, for the library alone.
const LIBRARY: &str = "library";

#[derive(clap::Args)]
pub(super) struct Question {
    /// The language: ul4, lily, pyth or wmls. Or `library`, for the modules that they share. Or a file
    #[arg(value_name = "DIALECT|FILE")]
    dialect: String,
    /// A function, method, type, module, keyword or token [default: list them all]
    #[arg(allow_hyphen_values = true)]
    name: Option<String>,
    /// List the entries that mention this word
    #[arg(long, value_name = "WORD", conflicts_with = "name", allow_hyphen_values = true)]
    search: Option<String>,
    /// Print the whole reference as Markdown
    #[arg(long, conflicts_with_all = ["name", "search"])]
    markdown: bool,
}

impl Question {
    pub fn answer(&self) -> Result<()> {
        let engine = Engine::new();
        let reference = match self.dialect.as_str() {
            LIBRARY => Reference::of_library(&engine),
            file if file.contains('.') => Reference::of_file(&engine, file)?,
            // The library has a page of its own.
            dialect if self.markdown => Reference::of(engine.frontend_named(dialect)?.as_ref()),
            dialect => {
                let frontend = engine.frontend_named(dialect)?.as_ref();
                let mut reference = Reference::of(frontend).with_library(&engine, frontend);
                reference.entries.extend(frontend.keywords());
                reference
            }
        };
        report::print(match (&self.name, &self.search) {
            (Some(name), _) => reference.describe(name)?,
            (_, Some(word)) => reference.search(word)?,
            _ if self.markdown => markdown::page(&reference),
            _ if reference.is_file => file::listing(&reference),
            _ => text::overview(&reference),
        })
    }
}

pub(super) struct Reference {
    /// Or the name of a file, if the entries are its declarations.
    dialect: String,
    is_file: bool,
    entries: Vec<Builtin>,
}

impl Reference {
    fn of(frontend: &dyn Frontend) -> Reference {
        Reference {
            dialect: frontend.name().to_owned(),
            is_file: false,
            entries: frontend.reference(),
        }
    }

    fn of_library(engine: &Engine) -> Reference {
        let frontends: Vec<_> = engine.frontends().collect();
        let entries = library_entries(engine.modules(), &frontends);
        Reference { dialect: LIBRARY.to_owned(), is_file: false, entries }
    }

    /// Adds the entries of the shared library, as `frontend` spells them.
    pub fn with_library(mut self, engine: &Engine, frontend: &dyn Frontend) -> Reference {
        self.entries.extend(library_entries(engine.modules(), &[frontend]));
        self
    }

    /// Only what code in this edition can use. An edition without sections of its own has today's.
    pub fn of_edition(frontend: &dyn Frontend, edition: Option<&str>) -> Reference {
        let mut entries = crate::editor::reference::builtins_of_edition(frontend, edition);
        entries.extend(frontend.keywords().into_iter().filter(|_| edition.is_none()));
        Reference { entries, ..Reference::of(frontend) }
    }

    /// What `name` stands for in full, and a list of what it holds.
    pub fn describe(&self, name: &str) -> Result<String> {
        // A dialect may put a word of its own before a module.
        let name = name.strip_prefix("std.").unwrap_or(name);
        let mut named = self.those(|entry| entry.name == name);
        let mut members = self.those(|entry| owner(entry).is_some_and(|it| has_name(it, name)));
        if named.is_empty() {
            named = self.those(|entry| has_name(&entry.name, name));
        }
        if named.is_empty() && members.is_empty() {
            members = self.those(|entry| entry.section.eq_ignore_ascii_case(name));
        }
        let mut parts: Vec<String> = named.into_iter().map(text::entry).collect();
        parts.extend((!members.is_empty()).then(|| text::summaries(&members)));
        if parts.is_empty() { Err(self.unknown(name)) } else { Ok(parts.join("\n")) }
    }

    /// Lists the entries that hold all of `words`, first those that are also called so, then those
    /// that have them in their names, then in their summaries.
    fn search(&self, words: &str) -> Result<String> {
        let wanted = words.to_lowercase();
        let holds = |text: &str| {
            let text = text.to_lowercase();
            wanted.split_whitespace().all(|word| text.contains(word))
        };
        let mut found = self
            .those(|entry| holds(&[&entry.name, &entry.signature, text::prose(entry)].join(" ")));
        found.sort_by_key(|entry| {
            let is_called_so = text::other_names(entry).any(|it| it.eq_ignore_ascii_case(words));
            (!is_called_so, !holds(&entry.name), !holds(&text::summary(entry)))
        });
        if found.is_empty() {
            return Err(Error::usage(format!("no builtin of {} mentions `{words}`", self.dialect)));
        }
        Ok(text::summaries(&found))
    }

    /// The names that can start an expression.
    pub fn first_words(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter_map(|entry| entry.name.split(['.', ':']).next())
    }

    /// The members of the type or module `name`. If there is no such thing, those of all.
    pub fn members(&self, name: &str) -> impl Iterator<Item = &str> {
        let is_its = move |entry: &Builtin| owner(entry).is_some_and(|it| has_name(it, name));
        let is_known = self.entries.iter().any(is_its);
        let entries = self.entries.iter().filter(move |entry| !is_known || is_its(entry));
        entries.filter_map(|entry| Some(split_member(&entry.name)?.1))
    }

    /// The sections with their entries, in the order in which they first come.
    fn sections(&self) -> Vec<(&str, Vec<&Builtin>)> {
        let mut sections: Vec<(&str, Vec<&Builtin>)> = Vec::new();
        for entry in &self.entries {
            match sections.iter_mut().find(|(title, _)| *title == entry.section) {
                Some((_, entries)) => entries.push(entry),
                None => sections.push((&entry.section, vec![entry])),
            }
        }
        sections
    }

    fn those(&self, is_wanted: impl Fn(&Builtin) -> bool) -> Vec<&Builtin> {
        self.entries.iter().filter(|entry| is_wanted(entry)).collect()
    }

    fn unknown(&self, name: &str) -> Error {
        let full_names = self.entries.iter().map(|entry| entry.name.as_str());
        let names = full_names.chain(self.first_words()).chain(self.members(""));
        let search =
            format!("`polylect doc {} --search WORD` looks in the texts too", self.dialect);
        let kind = if self.is_file { "declaration" } else { "builtin" };
        Error::usage(format!("{} has no {kind} `{name}`", self.dialect))
            .help(did_you_mean(name, names).or(Some(search)))
    }
}

/// The owner and the member in `owner.member` or `owner::member`.
fn split_member(name: &str) -> Option<(&str, &str)> {
    name.rsplit_once("::").or_else(|| name.rsplit_once('.')).filter(|(owner, _)| !owner.is_empty())
}

fn owner(entry: &Builtin) -> Option<&str> {
    Some(split_member(&entry.name)?.0)
}

/// Whether `name` is `full_name`, or is that without its first parts.
fn has_name(full_name: &str, name: &str) -> bool {
    full_name == name
        || full_name
            .strip_suffix(name)
            .is_some_and(|rest| rest.len() > 1 && rest.ends_with(['.', ':']))
}
