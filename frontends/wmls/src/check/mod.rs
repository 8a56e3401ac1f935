//! Checks a unit's names and calls, so that lowering it cannot fail.

mod body;
mod call;

use foldhash::HashMap;
use polylect_core::internal::parse;
use polylect_core::{Diagnostic, Diagnostics, Options, Source, Span};

use crate::prompt::Defined;
use crate::syntax;
use crate::syntax::tree::{ExprId, Function, Stmt, Tree};

pub(crate) use call::{no_such_function, wrong_count};

/// A unit. Only one without errors can be lowered.
pub(crate) struct Unit {
    pub source: Source,
    pub tree: Tree,
    /// The position of each of the tree's functions, by name.
    pub functions: HashMap<String, usize>,
    /// The same for its `use url` pragmas.
    pub links: HashMap<String, usize>,
}

impl Unit {
    /// Parses and checks a unit, or an input at a prompt, before which `prompt` was defined.
    pub fn new(
        source: &Source,
        options: &Options,
        prompt: Option<&Defined>,
    ) -> Result<Unit, Diagnostics> {
        let (unit, errors) = Unit::read(source, options, prompt);
        Diagnostics::check(errors).map(|()| unit)
    }

    /// The same for an editor, which has a use for a unit with errors.
    pub fn read(
        source: &Source,
        options: &Options,
        prompt: Option<&Defined>,
    ) -> (Unit, Vec<Diagnostic>) {
        let (tree, mut errors) = syntax::parse(source, prompt.is_some());
        let is_well_formed = errors.is_empty();
        let functions = index(source, tree.functions.iter().map(|it| it.name), &mut errors);
        let links = index(source, tree.links.iter().map(|it| it.name), &mut errors);
        let unit = Unit { source: source.clone(), tree, functions, links };
        let mut checker = body::Checker::new(&unit, options, prompt, &mut errors);
        unit.tree.functions.iter().filter(|it| !it.is_broken).for_each(|it| checker.function(it));
        if is_well_formed {
            checker.top_level();
        }
        if errors.is_empty() && prompt.is_none() && unit.externs().next().is_none() {
            errors.push(unit.nothing_to_call());
        }
        parse::keep_first(&mut errors);
        (unit, errors)
    }

    /// Parses and checks a lone expression. Its variables need no `var`: they come from the host.
    pub fn expression(source: &Source, options: &Options) -> Result<(Unit, ExprId), Diagnostics> {
        let (tree, mut errors) = syntax::parse(source, true);
        Diagnostics::check(std::mem::take(&mut errors))?;
        let only = match tree.top_level[..] {
            [only] if tree.functions.is_empty() => Some(&tree[only]),
            _ => None,
        };
        let Some(&Stmt::Expr(expr)) = only else {
            let error = Diagnostic::compile("SyntaxError", "this must be exactly one expression");
            return Err(error.primary(source.at(0..source.text().len()), "").into());
        };
        let links = index(source, tree.links.iter().map(|link| link.name), &mut errors);
        let unit = Unit { source: source.clone(), tree, functions: HashMap::default(), links };
        body::Checker::new(&unit, options, None, &mut errors).lone_expression(expr);
        Diagnostics::check(errors).map(|()| (unit, expr))
    }

    pub fn text(&self, span: Span) -> &str {
        self.source.slice(span)
    }

    pub fn function(&self, name: &str) -> Option<&Function> {
        self.functions.get(name).map(|&at| &self.tree.functions[at])
    }

    pub fn externs(&self) -> impl Iterator<Item = &Function> {
        self.tree.functions.iter().filter(|function| function.is_extern)
    }

    pub fn params(&self, function: &Function) -> Vec<&str> {
        function.params.iter().map(|&param| self.text(param)).collect()
    }

    fn nothing_to_call(&self) -> Diagnostic {
        let first = self.function("main").or(self.tree.functions.first()).map(|it| it.name);
        let name = first.map_or("main", |name| self.text(name));
        Diagnostic::compile("SyntaxError", "a unit needs at least one extern function")
            .primary(self.source.at(first.unwrap_or_default()), "")
            .help(format!("write `extern function {name}`"))
    }
}

/// The position of each name. A second use of one is an error.
fn index(
    source: &Source,
    names: impl Iterator<Item = Span>,
    errors: &mut Vec<Diagnostic>,
) -> HashMap<String, usize> {
    let (names, mut positions) = (names.collect::<Vec<_>>(), HashMap::default());
    for (at, &name) in names.iter().enumerate() {
        let first = *positions.entry(source.slice(name).to_owned()).or_insert(at);
        // A name that is missing has had its error.
        if first != at && !name.range().is_empty() {
            errors.push(declared_twice(source, name, names[first]));
        }
    }
    positions
}

fn declared_twice(source: &Source, again: Span, first: Span) -> Diagnostic {
    Diagnostic::compile("NameError", format!("`{}` is already declared", source.slice(again)))
        .primary(source.at(again), "")
        .secondary(source.at(first), "first declared here")
}
