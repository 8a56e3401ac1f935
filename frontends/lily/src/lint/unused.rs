//! Finds variables that nothing reads, and imports that nothing names.

use foldhash::{HashMap, HashSet};
use polylect_core::{Diagnostic, Span};

use super::Linter;
use crate::check::symbols::{ModuleId, Symbol, VariableId};
use crate::check::typed::{Checked, NodeId, NodeKind};
use crate::syntax::names::Name;
use crate::syntax::tree::{ExprKind, Ident, Import, Pattern, StmtKind};

impl Linter<'_> {
    /// Only those of `var`. A parameter, a loop or a pattern may need a name that it has no use for.
    ///
    /// Unless it `is_closed`, the host or the program itself may read any global by its name.
    pub(super) fn unused_variables(&mut self, is_closed: bool, read: &HashSet<VariableId>) {
        let is_script = is_closed && self.module == ModuleId::MAIN && self.has_top_level_code();
        let mut declared = HashSet::default();
        for stmt in self.tree.stmts.ids().map(|id| &self.tree.stmts[id]) {
            if let (StmtKind::Var(None, bindings), None) = (&stmt.kind, stmt.doc) {
                declared.extend(bindings.iter().map(|binding| binding.name.span));
            }
        }
        let exported: HashSet<_> = self.symbols.modules[self.module].declared.iter().collect();
        for id in self.symbols.variables.ids().filter(|id| !read.contains(id)) {
            let variable = &self.symbols.variables[id];
            let name = &self.symbols.names[variable.name];
            let is_global = exported.contains(&Symbol::Variable(id));
            let Some(site) = variable.site else { continue };
            let is_ours =
                self.symbols.sources[site.source].is(self.source) && declared.contains(&site.span);
            if !is_ours || name.starts_with('_') || is_global && !is_script {
                continue;
            }
            let kind = if is_global { "UnusedGlobal" } else { "UnusedVariable" };
            let how =
                if variable.is_reassigned { "assigned, but never read" } else { "never used" };
            let mut warning = self
                .warning(kind, site.span, format!("the variable `{name}` is {how}"))
                .help(format!("remove it, or call it `_{name}` if that is meant"));
            if !variable.is_reassigned {
                let title = format!("Rename to `_{name}`");
                warning = warning.suggest(title, self.source.at(site.span), format!("_{name}"));
            }
            self.found.push(warning);
        }
    }

    /// Whether the file does more than declare things, as one that is meant to be imported would.
    fn has_top_level_code(&self) -> bool {
        use StmtKind::{Class, Constant, Define, Enum, ForwardClass, Import, Var};
        self.top_level.iter().any(|&stmt| {
            let kind = &self.tree.stmts[stmt].kind;
            !matches!(
                kind,
                Class(_)
                    | Constant(_)
                    | Define(_)
                    | Enum(_)
                    | ForwardClass(_)
                    | Import(_)
                    | Var(..)
            )
        })
    }

    pub(super) fn unused_imports(&mut self) {
        let statements = self.top_level.iter().map(|&stmt| &self.tree.stmts[stmt]);
        // A file of nothing but imports is there to pass them on.
        if statements.clone().all(|stmt| matches!(stmt.kind, StmtKind::Import(_))) {
            return;
        }
        let named = self.first_words();
        let with_effects = self.modules_with_effects();
        let mut found = Vec::new();
        for stmt in statements {
            let StmtKind::Import(imports) = &stmt.kind else { continue };
            for (index, import) in imports.iter().enumerate() {
                let stem = self.names[import.path.name].rsplit('/').next().unwrap_or_default();
                let whole = import.alias.unwrap_or(import.path);
                let is_whole = import.items.is_empty();
                if is_whole && with_effects.contains(stem) {
                    continue;
                }
                let items = if is_whole { std::slice::from_ref(&whole) } else { &import.items };
                for (position, item) in items.iter().enumerate() {
                    let is_stem = item.name == Name::SELF || is_whole && import.alias.is_none();
                    let name = if is_stem { stem } else { &self.names[item.name] };
                    if !named.contains(name) {
                        let spans: Vec<Span> = items.iter().map(|item| item.span).collect();
                        let removal = with_comma(&spans, position)
                            .unwrap_or_else(|| self.removal(stmt.span, imports, index));
                        found.push(self.unused_import(name, item.span, removal));
                    }
                }
            }
        }
        self.found.extend(found);
    }

    fn unused_import(&self, name: &str, at: Span, removal: Span) -> Diagnostic {
        let warning =
            self.warning("UnusedImport", at, format!("`{name}` is imported, but never used"));
        warning.help("remove it").suggest(format!("Remove `{name}`"), self.source.at(removal), "")
    }

    /// What to delete to be rid of one import of the statement that starts with `keyword`.
    fn removal(&self, keyword: Span, imports: &[Import], index: usize) -> Span {
        let text = self.source.text();
        let extent = |import: &Import| {
            let opening =
                import.items.first().and_then(|item| text[..item.span.start()].rfind('('));
            let end = import.alias.unwrap_or(import.path).span.end();
            Span::new(opening.unwrap_or(import.path.span.start()), end)
        };
        let spans: Vec<Span> = imports.iter().map(extent).collect();
        with_comma(&spans, index).unwrap_or_else(|| {
            let end = spans[index].end();
            let line_end =
                ["\n", "\r\n"].into_iter().find(|ending| text[end..].starts_with(ending));
            let starts_line = self.source.column(keyword.start()) == 1;
            Span::new(keyword.start(), end + line_end.filter(|_| starts_line).map_or(0, str::len))
        })
    }

    /// Every name that starts a value, a type or a pattern. One that is shadowed counts too.
    fn first_words(&self) -> HashSet<&str> {
        let tree = &self.tree;
        let first = |modules: &[Ident], name: Ident| modules.first().unwrap_or(&name).name;
        let in_pattern = |pattern: &Pattern| first(&pattern.modules, pattern.name);
        let mut words: Vec<Name> = Vec::new();
        for annotation in tree.annotations.ids().map(|id| &tree.annotations[id]) {
            words.push(first(&annotation.modules, annotation.name));
        }
        for expr in tree.exprs.ids() {
            if let ExprKind::Name(name) = tree.exprs[expr].kind {
                words.push(name);
            }
        }
        for stmt in tree.stmts.ids() {
            match &tree.stmts[stmt].kind {
                StmtKind::Match(matching) | StmtKind::With(matching) => {
                    words
                        .extend(matching.arms.iter().flat_map(|arm| &arm.patterns).map(in_pattern));
                }
                StmtKind::Class(class) => {
                    words.extend(class.parent.iter().map(|it| first(&it.modules, it.name)));
                }
                _ => {}
            }
        }
        words.into_iter().map(|name| &self.names[name]).collect()
    }

    /// The names of the imported files that may be imported for what their top level does.
    fn modules_with_effects(&self) -> HashSet<&str> {
        let symbols = self.symbols;
        let nodes = &self.checked.nodes;
        let is_declaration = |&step: &NodeId| match &nodes[step].kind {
            NodeKind::Unit => true,
            NodeKind::Block(parts) => parts.iter().all(|&part| match nodes[part].kind {
                NodeKind::Declare(_, value) => !matches!(nodes[value].kind, NodeKind::Call(..)),
                _ => false,
            }),
            _ => false,
        };
        let mut top_levels = HashMap::default();
        for body in &self.checked.bodies {
            let function = &symbols.functions[body.function];
            if let (Name::MODULE, NodeKind::Block(steps)) = (function.name, &nodes[body.code].kind)
            {
                top_levels.insert(function.module, steps);
            }
        }
        top_levels.retain(|_, steps| !steps.iter().all(is_declaration));
        top_levels.into_keys().map(|module| symbols.modules[module].name.as_str()).collect()
    }
}

/// The variables that stand anywhere but on the left of an assignment that is a statement.
pub(super) fn read_variables(checked: &Checked) -> HashSet<VariableId> {
    let nodes = &checked.nodes;
    let mut targets: HashSet<NodeId> = HashSet::default();
    for node in nodes.ids() {
        if let NodeKind::Block(steps) = &nodes[node].kind {
            targets.extend(steps.iter().filter_map(|&step| match nodes[step].kind {
                NodeKind::Assign(_, target, _) => Some(target),
                _ => None,
            }));
        }
    }
    let variable = |node| match nodes[node].kind {
        NodeKind::Variable(id) if !targets.contains(&node) => Some(id),
        _ => None,
    };
    nodes.ids().filter_map(variable).collect()
}

/// One item of a list together with a comma beside it, unless it is the only one.
fn with_comma(items: &[Span], index: usize) -> Option<Span> {
    match items.get(index + 1) {
        Some(next) => Some(Span::new(items[index].start(), next.start())),
        None => Some(Span::new(items[index.checked_sub(1)?].end(), items[index].end())),
    }
}
