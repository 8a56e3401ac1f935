//! Hints for a name that is not found here, but exists: in another module, or further down.

use polylect_core::Span;

use super::Checker;
use super::problem::Problem;
use super::symbols::{ClassId, ModuleId, Symbol};
use crate::syntax::tree::{Define, Ident, StmtKind};

/// What people look for in `fs`, and the function of `files` that does it.
const FILE_FUNCTIONS: &[(&[&str], &str)] = &[
    (&["remove", "remove_file", "delete", "delete_file", "unlink"], "remove"),
    (&["exists", "file_exists", "is_file"], "exists"),
    (&["rename", "rename_file", "move"], "rename"),
    (&["read", "read_file", "read_to_string"], "read"),
    (&["write", "write_file"], "write"),
    (&["glob"], "glob"),
];

impl Checker<'_> {
    /// Says how to reach `name`, if it is a variant or belongs to an imported module.
    pub(super) fn elsewhere(&self, problem: &Problem, name: Ident) -> Option<Problem> {
        let problem = problem.clone();
        let symbols = &*self.symbols;
        let text = self.text(name.name);
        let mut variants = symbols.variants.ids().map(|id| &symbols.variants[id]);
        if let Some(variant) = variants.find(|variant| variant.name == name.name) {
            let owner = symbols.class_name(variant.class);
            return Some(match self.path_to(variant.class) {
                Some(path) => problem.respell(format!("{path}.{text}")),
                None => problem.help(format!(
                    "import its enum, with `import ({owner}) {}`, and write `{owner}.{text}`",
                    self.import_path(symbols.classes[variant.class].module)
                )),
            });
        }
        self.in_imported_module(&problem, name)
    }

    pub(super) fn in_imported_module(&self, problem: &Problem, name: Ident) -> Option<Problem> {
        let text = self.text(name.name);
        let has_it = |module| self.symbols.names_in(module).any(|member| member == text);
        Some(problem.clone().respell(format!("{}.{text}", self.alias_of(has_it)?)))
    }

    /// How this file can name `class`, if it can.
    fn path_to(&self, class: ClassId) -> Option<String> {
        let symbols = &*self.symbols;
        let name = symbols.classes[class].name;
        let has_it = |module: ModuleId| {
            symbols.modules[module].classes.get(&name) == Some(&Symbol::Class(class))
        };
        if has_it(self.module) || has_it(ModuleId::PRELUDE) {
            return Some(self.text(name).into());
        }
        self.alias_of(has_it).map(|alias| format!("{alias}.{}", self.text(name)))
    }

    /// This file's name for an imported module that `is_wanted`: the first in the alphabet.
    fn alias_of(&self, is_wanted: impl Fn(ModuleId) -> bool) -> Option<&str> {
        let imports = self.symbols.modules[self.module].modules.iter();
        let wanted = imports.filter(|(_, it)| matches!(**it, Symbol::Module(id) if is_wanted(id)));
        wanted.map(|(&alias, _)| self.text(alias)).min()
    }

    /// What follows `import` to load `module`.
    fn import_path(&self, module: ModuleId) -> String {
        let root = &self.symbols.modules[self.module].root;
        let module = &self.symbols.modules[module];
        let file = module.path.strip_prefix(root).and_then(|path| path.strip_suffix(".lily"));
        match file.filter(|path| path.contains('/') && !module.is_package) {
            Some(path) => format!("\"{path}\""),
            None => module.name.clone(),
        }
    }

    /// The help for a member that `module` lacks, but another has.
    pub(super) fn other_module(&self, module: ModuleId, member: &str) -> Option<String> {
        let (_, ours) = FILE_FUNCTIONS.iter().find(|(theirs, _)| theirs.contains(&member))?;
        (self.symbols.modules[module].path == "[fs]")
            .then(|| format!("`fs` is for folders; add `import files`, and write `files.{ours}`"))
    }

    /// Points to a declaration of `name` further down, if there is one.
    ///
    /// `is_type` tells whether the name is used as a type, which is all that a `forward class` allows.
    pub(super) fn later(&self, problem: &Problem, name: Ident, is_type: bool) -> Option<Problem> {
        let text = self.text(name.name);
        let statements = self.tree.stmts.ids().map(|id| &self.tree.stmts[id]);
        let mut below = statements.filter(|stmt| stmt.span.start() > name.span.start());
        let (span, forward) = below.find_map(|stmt| match &stmt.kind {
            StmtKind::Define(define) if define.header.name.name == name.name && !is_type => {
                Some((define.header.name.span, Some(self.forward_define(stmt.span, define))))
            }
            StmtKind::Class(class) if class.header.name.name == name.name => {
                let generics = self.spell_generics(&class.header.generics);
                let forward = format!("forward class {text}{generics} {{ ... }}");
                Some((class.header.name.span, is_type.then_some(forward)))
            }
            StmtKind::Enum(later) if later.name.name == name.name => Some((later.name.span, None)),
            _ => None,
        })?;
        let help = match forward {
            Some(forward) => format!("move its declaration up, or announce it above: `{forward}`"),
            None => "move its declaration up: nothing can be used before it is declared".into(),
        };
        Some(problem.clone().note(self.place(span), "declared later").help(help))
    }

    /// The `forward` declaration for a function whose first keyword is `start`.
    fn forward_define(&self, start: Span, define: &Define) -> String {
        let slice = |span| self.place(span).map(|place| place.source.slice(span).to_owned());
        let spell = |id| slice(self.tree.annotations[id].span).unwrap_or_default();
        let head = slice(start.to(define.header.name.span)).unwrap_or_default();
        let generics = self.spell_generics(&define.header.generics);
        let params = define.header.params.iter().map(|param| {
            let star = if param.slot.optional { "*" } else { "" };
            let dots = if param.slot.variadic { "..." } else { "" };
            format!("{star}{}{dots}", spell(param.slot.annotation))
        });
        let params = params.collect::<Vec<_>>().join(", ");
        let params = if params.is_empty() { params } else { format!("({params})") };
        let result = define.result.map(|result| format!(": {}", spell(result))).unwrap_or_default();
        format!("forward {head}{generics}{params}{result} {{ ... }}")
    }

    fn spell_generics(&self, generics: &[Ident]) -> String {
        let letters: Vec<&str> = generics.iter().map(|letter| self.text(letter.name)).collect();
        if letters.is_empty() { String::new() } else { format!("[{}]", letters.join(", ")) }
    }
}
