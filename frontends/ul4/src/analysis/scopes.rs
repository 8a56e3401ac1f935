//! Variables. A template, a comprehension and a `renderblocks` have their own; `for` and `if` do not.

use foldhash::HashMap;
use polylect_core::Span;
use polylect_core::analysis::{Definition, Kind};

use super::{Known, Meaning, Resolver, Wanted, declarations};
use crate::library::LIBRARY;
use crate::syntax::NodeId;

const WORDS: [&str; 11] =
    ["None", "True", "False", "and", "or", "not", "in", "is", "if", "else", "for"];

#[derive(Default)]
pub(super) struct Scope<'t> {
    parent: Option<usize>,
    names: HashMap<&'t str, Meaning>,
}

impl<'t> Resolver<'t> {
    /// Runs `inside` in a new scope within `parent`.
    pub(super) fn scoped(&mut self, parent: Option<usize>, inside: impl FnOnce(&mut Self)) {
        self.scopes.push(Scope { parent, ..Scope::default() });
        let outer = std::mem::replace(&mut self.current, self.scopes.len() - 1);
        inside(self);
        self.current = outer;
    }

    fn chain(&self, innermost: usize) -> impl Iterator<Item = &Scope<'t>> {
        let indexes = std::iter::successors(Some(innermost), |&at| self.scopes[at].parent);
        indexes.map(|at| &self.scopes[at])
    }

    /// A variable that is read. If its scope assigns it later, that goes on with the same variable:
    /// in `n += 1`, the two cannot be renamed apart.
    pub(super) fn read(&mut self, name: &'t str, span: Span) -> Meaning {
        let found = self.chain(self.current).find_map(|scope| scope.names.get(name)).cloned();
        let meaning = found.or_else(|| self.outside.get(name).cloned()).unwrap_or_else(|| {
            let (definition, known) = self.global(name).unwrap_or_else(|| {
                let doc = "No template assigns it here, so the caller must give it.";
                (Definition::new(Kind::Variable, name).with_doc(doc), Known::Nothing)
            });
            let meaning = Meaning { definition: self.analysis.define(definition), known };
            self.outside.insert(name, meaning.clone());
            meaning
        });
        if self.analysis.definition(meaning.definition).kind == Kind::Variable {
            self.scopes[self.current].names.entry(name).or_insert_with(|| meaning.clone());
        }
        self.analysis.refer(self.tree.source.at(span), meaning.definition);
        meaning
    }

    /// A variable that is assigned. `definition` has its place, and counts if that is the first.
    pub(super) fn bind(&mut self, name: &'t str, definition: Definition, known: Known) {
        match self.scopes[self.current].names.get_mut(name) {
            Some(earlier) => {
                earlier.known = known;
                definition
                    .place
                    .into_iter()
                    .for_each(|place| self.analysis.refer(place, earlier.definition));
            }
            None => {
                let definition = self.analysis.define(definition);
                self.scopes[self.current].names.insert(name, Meaning { definition, known });
            }
        }
    }

    /// What `name` means if no variable of the file has it.
    fn global(&mut self, name: &str) -> Option<(Definition, Known)> {
        if let Some(shape) = self.options.variables.get(name) {
            return Some((Definition::of_shape(name, shape), Known::of_shape(shape)));
        } else if let Some(known) = self.neighbours.visible.get(name).cloned() {
            return self.neighbour(name, known);
        } else if let Some(shape) = self.options.externals.get(name) {
            return Some((Definition::of_shape(name, shape), Known::of_shape(shape)));
        } else if name == LIBRARY {
            let definition = Definition::new(Kind::Module, name).with_doc("The shared library.");
            return Some((definition, Known::Library));
        }
        let definition = match self.builtins.iter().find(|entry| entry.name == name) {
            Some(entry) => Definition::of_builtin(Kind::Function, entry),
            None if crate::library::is_builtin(name) => Definition::new(Kind::Module, name),
            None => return None,
        };
        Some((definition, Known::Global(name.into())))
    }

    /// The definition of another file's template, or of a group.
    pub(super) fn neighbour(&mut self, name: &str, known: Known) -> Option<(Definition, Known)> {
        let definition = match &known {
            Known::Neighbour(file, _) => {
                let tree = self.neighbours.tree(file)?;
                declarations::template(&tree, NodeId::ROOT, name, tree.source.at(0..0))
            }
            _ => Definition::new(Kind::Module, name).with_doc("The templates in a folder."),
        };
        Some((definition, known))
    }

    /// Offers what was found to be wanted at the cursor, now that the whole file is known.
    pub(super) fn complete(&mut self, is_prompt: bool) {
        let mut found = Vec::new();
        match self.wanted.take() {
            _ if self.analysis.cursor.is_none() => return,
            None => {}
            // A prompt can look at the value itself.
            Some(Wanted::Member(Known::Nothing, _)) if is_prompt => return,
            Some(Wanted::Member(known, variable)) => found = self.likely_members(&known, variable),
            Some(Wanted::Name(scope, callee)) => {
                let variables = self.chain(scope).flat_map(|scope| scope.names.values());
                let all = variables.chain(self.outside.values());
                found.extend(
                    all.map(|meaning| self.analysis.definition(meaning.definition).clone()),
                );
                found.extend(self.parameters_of(&callee));
                let offers = self.options.variables.keys().chain(self.options.externals.keys());
                let mut names: Vec<String> =
                    offers.chain(self.neighbours.visible.keys()).cloned().collect();
                names.extend(crate::library::builtin_names().chain([LIBRARY]).map(String::from));
                found.extend(names.iter().filter_map(|name| Some(self.global(name)?.0)));
                found.extend(WORDS.map(|word| Definition::new(Kind::Keyword, word)));
            }
        }
        self.analysis.offer(found);
    }
}
