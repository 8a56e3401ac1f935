//! Imports: finding a module, checking it once, and bringing its names in.
//!
//! A path is relative to the root of the current package, not to the file that imports it. The
//! main file's folder is the first root, and each package's `src` folder is another.

use polylect_core::interface::{LibraryModule, Modules};
use polylect_core::{Source, Span};
use polylect_stdlib::library as shared;

use super::problem::{Check, Problem};
use super::scope::Level;
use super::symbols::{Module, Symbol};
use super::typed::{Callee, NodeId, NodeKind};
use super::types::Type;
use super::{Checker, check_module};
use crate::library;
use crate::syntax::names::Name;
use crate::syntax::tree::{Ident, Import};

/// The module whose members are the variables of a run.
const VARIABLES: &str = "variables";

/// `path` up to its last `/`, with that.
pub(crate) fn folder_of(path: &str) -> &str {
    &path[..path.rfind('/').map_or(0, |slash| slash + 1)]
}

impl Checker<'_> {
    pub(super) fn imports(&mut self, imports: &[Import], span: Span) -> Check<NodeId> {
        if self.level != Level::File {
            return self.refuse(span, "`import` belongs at the top level of a file");
        }
        self.require_no_open_forwards(span, "import")?;
        self.report_syntax_errors(span.start());
        let mut runs = Vec::new();
        for import in imports {
            let path = self.text(import.path.name).to_owned();
            let stem = Ident {
                name: self.symbols.names.intern(&path[folder_of(&path).len()..]),
                ..import.path
            };
            let imported = self.import(import, stem, &mut runs);
            if imported.is_err() {
                let module = &mut self.symbols.modules[self.module];
                module.modules.entry(import.alias.unwrap_or(stem).name).or_insert(Symbol::Broken);
                for item in &import.items {
                    module.classes.entry(item.name).or_insert(Symbol::Broken);
                }
            }
            imported?;
        }
        Ok(self.node(NodeKind::Block(runs), Type::UNIT, span))
    }

    /// A page has the `server` module without asking.
    pub(super) fn import_server(&mut self) {
        if let Some(server) = library::extension("server") {
            let (name, module) =
                (self.symbols.names.intern(server.name), self.symbols.builtin_module(server));
            self.symbols.modules[self.module].modules.insert(name, Symbol::Module(module));
        }
    }

    fn import(&mut self, import: &Import, stem: Ident, runs: &mut Vec<NodeId>) -> Check<()> {
        if import.quoted {
            self.require_plain_path(import.path)?;
        }
        let importer = &self.symbols.modules[self.module];
        let name = import.alias.unwrap_or(stem);
        if let (Some(alias), false) = (import.alias, import.items.is_empty()) {
            return self.refuse(
                alias.span,
                "`as` names a whole module, so it cannot go with a list of names",
            );
        }
        if let Some(&earlier) = importer.modules.get(&name.name).filter(|known| {
            import.items.is_empty()
                && importer.imported.contains(known)
                && !self.may_replace(**known)
        }) {
            return Err(self.redeclared(name, earlier));
        }
        let module = match self.find_external(import.path.name) {
            Some(external) => external,
            None => self.find_module(import.path, stem, runs)?,
        };
        [Some(import.path), import.alias]
            .into_iter()
            .flatten()
            .for_each(|name| self.note(name.span, module));
        if import.items.is_empty() {
            self.link(name.name, module);
        }
        for &item in &import.items {
            let is_self = item.name == Name::SELF;
            let name = if is_self { Ident { name: stem.name, ..item } } else { item };
            if let Some(earlier) = self
                .symbols
                .find_in(self.module, name.name)
                .filter(|&earlier| !self.may_replace(earlier))
            {
                return Err(self.redeclared(name, earlier));
            }
            let symbol = match module {
                _ if is_self => module,
                Symbol::Module(module) => self.module_member(module, item)?,
                Symbol::External(external)
                    if let Some(member) = self.external_member(external, item)? =>
                {
                    member
                }
                _ => {
                    return self.refuse(
                        import.path.span,
                        format!("the host's `{}` is not a module", self.text(stem.name)),
                    );
                }
            };
            self.note(item.span, symbol);
            self.link(name.name, symbol);
        }
        Ok(())
    }

    fn link(&mut self, name: Name, symbol: Symbol) {
        let importer = &mut self.symbols.modules[self.module];
        let names = match symbol {
            Symbol::Module(_) => &mut importer.modules,
            Symbol::Class(_) | Symbol::Variant(_) => &mut importer.classes,
            _ => &mut importer.values,
        };
        names.insert(name, symbol);
        importer.imported.push(symbol);
    }

    fn require_plain_path(&self, path: Ident) -> Check<()> {
        let text = self.text(path.name);
        let is_word = !text.starts_with(|first: char| first.is_ascii_digit())
            && text.chars().all(|letter| {
                letter.is_ascii_alphanumeric() || letter == '_' || !letter.is_ascii()
            });
        let reason = if text.is_empty() {
            "the path of an import cannot be empty"
        } else if path.span.range().len() != text.len() + 2 {
            "the path of an import has plain quotes and no escapes"
        } else if text.starts_with('/') || text.ends_with('/') {
            "the path of an import cannot start or end with `/`"
        } else if is_word {
            "a module with a plain name is imported without quotes"
        } else {
            return Ok(());
        };
        self.refuse(path.span, reason)
    }

    /// Finds a module. If this is its first import, checks it and adds its code to `runs`.
    fn find_module(&mut self, path: Ident, stem: Ident, runs: &mut Vec<NodeId>) -> Check<Symbol> {
        let name = self.text(path.name).to_owned();
        if let Some(builtin) = library::bundled(&name) {
            return Ok(Symbol::Module(self.symbols.builtin_module(builtin)));
        }
        let root = self.symbols.modules[self.module].root.clone();
        let mut candidates = vec![format!("{root}{name}")];
        if path.name == stem.name {
            let system =
                self.options.setting("system-folders").into_iter().flat_map(|list| list.split(':'));
            let folders = [format!("{root}packages/")]
                .into_iter()
                .chain(system.map(|folder| format!("{}/", folder.trim_end_matches('/'))));
            candidates.extend(folders.map(|folder| format!("{folder}{name}/src/{name}")));
        }
        for (index, candidate) in candidates.iter().enumerate() {
            let file = format!("{candidate}.lily");
            let modules = &self.symbols.modules;
            if let Some(known) = modules.ids().find(|&known| modules[known].path == file) {
                let is_loading = modules[known].is_loading;
                return match is_loading {
                    // A file that is named after a module of the library can still import that.
                    true if known == self.module
                        && let Some(module) = self.library_module(&name) =>
                    {
                        Ok(module)
                    }
                    true => self.refuse(
                        path.span,
                        format!("`{name}` is still being imported: imports cannot form a circle"),
                    ),
                    false => Ok(Symbol::Module(known)),
                };
            }
            if let Some(source) =
                self.read(&file).map_err(|reason| self.problem(path.span, reason))?
            {
                let is_package = index > 0;
                let root = if is_package { folder_of(&file).into() } else { root };
                let module = Module {
                    name: self.text(stem.name).into(),
                    path: file,
                    root,
                    is_package,
                    ..Module::default()
                };
                let module = self.symbols.modules.add(module);
                let top_level = check_module(self.symbols, self.out, self.options, module, &source);
                runs.push(self.node(
                    NodeKind::Call(Callee::Function(top_level), Box::default()),
                    Type::UNIT,
                    path.span,
                ));
                return Ok(Symbol::Module(module));
            }
        }
        self.library_module(&name).ok_or_else(|| self.not_found(path, &candidates))
    }

    /// A module that the original lacks.
    fn library_module(&mut self, name: &str) -> Option<Symbol> {
        if name == VARIABLES {
            return Some(self.variables_module());
        }
        let module = match self.shared_modules().find(name) {
            Some(shared) => self.symbols.shared_module(shared),
            // The host has left it out.
            None if shared::modules().find(name).is_some() => return None,
            None => self.symbols.builtin_module(library::extension(name)?),
        };
        Some(Symbol::Module(module))
    }

    /// Where no engine has chosen the shared modules, a program has them all.
    fn shared_modules(&self) -> Modules {
        if self.options.modules.is_chosen() {
            self.options.modules.clone()
        } else {
            shared::modules()
        }
    }

    /// What `import` finds without a file.
    pub(super) fn module_names(&self) -> impl Iterator<Item = &'static str> {
        let shared: Vec<_> = self.shared_modules().iter().map(LibraryModule::name).collect();
        library::modules().skip(1).map(|module| module.name).chain(shared).chain([VARIABLES])
    }

    fn read(&self, path: &str) -> Result<Option<Source>, String> {
        self.options.loader.as_ref().map_or(Ok(None), |loader| loader.load(path))
    }

    fn not_found(&self, path: Ident, candidates: &[String]) -> Problem {
        let name = self.text(path.name);
        self.note_wanted(path.span, || self.wanted_import(name));
        if shared::modules().find(name).is_some() {
            return self.problem(path.span, format!("the host does not allow the module `{name}`"));
        }
        if self.options.loader.is_none() {
            let message = format!(
                "there is no builtin module `{name}`, and this program may not import files"
            );
            return self.problem(path.span, message).near(name, self.module_names());
        }
        let mut libraries = candidates.iter().flat_map(|candidate| {
            ["so", "dll", "dylib"].map(|suffix| format!("{candidate}.{suffix}"))
        });
        if let Some(library) = libraries.find(|library| !matches!(self.read(library), Ok(None))) {
            return self.problem(
                path.span,
                format!(
                    "`{library}` is an extension module written in C, which Polylect cannot load"
                ),
            );
        }
        let tried: Vec<_> =
            candidates.iter().map(|candidate| format!("`{candidate}.lily`")).collect();
        let problem = self.problem(path.span, format!("there is no module `{name}`"));
        problem.near(name, self.module_names()).help(format!("looked for {}", tried.join(", ")))
    }
}
