//! What an editor needs of a unit, which may be broken: its names, and what each use of one means.
//!
//! A variable lasts from its `var` to the end of its function, so places alone resolve it, and the
//! tree's arenas can be read in any order.

use foldhash::HashMap;
use polylect_core::analysis::{Analysis, Definition, DefinitionId, Kind};
use polylect_core::interface::Shape;
use polylect_core::{Builtin, Diagnostic, Frontend, Options, Severity, Source, Span};

use crate::Wmls;
use crate::check::Unit;
use crate::library::{self, Library};
use crate::lower::{link, shared};
use crate::prompt::Defined;
use crate::syntax::tree::{Expr, Function, Owner, Stmt};

const KEYWORDS: [&str; 16] = [
    "break", "continue", "div", "else", "extern", "false", "for", "function", "if", "invalid",
    "isvalid", "return", "true", "typeof", "var", "while",
];

pub(crate) fn analyze(
    source: &Source,
    options: &Options,
    prompt: Option<&Defined>,
    analysis: &mut Analysis,
) {
    let (unit, _) = Unit::read(source, options, prompt);
    if analysis.cursor.is_some() {
        analysis.offer([]);
    } else {
        analysis.report_outcome(Wmls.compile(source, options));
    }
    let mut resolver = Resolver {
        unit: &unit,
        options,
        prompt,
        analysis,
        known: HashMap::default(),
        linked: HashMap::default(),
    };
    resolver.declarations();
    unit.tree.exprs.iter().for_each(|(expr, span)| resolver.expression(expr, *span));
}

/// Where a name is looked up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space<'u> {
    /// The variables of the function at this position, or of the top level of a prompt.
    Variables(Option<usize>),
    Functions,
    Libraries,
    Links,
    InLibrary(&'u str),
    InLink(&'u str),
}

struct Resolver<'u> {
    unit: &'u Unit,
    options: &'u Options,
    prompt: Option<&'u Defined>,
    analysis: &'u mut Analysis,
    known: HashMap<(Space<'u>, &'u str), DefinitionId>,
    /// The unit behind each `use url`, once it has been asked for.
    linked: HashMap<&'u str, Option<Unit>>,
}

impl<'u> Resolver<'u> {
    fn declarations(&mut self) {
        let (unit, source) = (self.unit, &self.unit.source);
        for link in &unit.tree.links {
            let signature = format!("use url {} {:?}", unit.text(link.name), link.url);
            let definition = Definition::declared(Kind::Module, source.at(link.name));
            self.declare(Space::Links, link.name, definition.with_signature(signature));
            let target =
                self.linked_unit(unit.text(link.name)).map(|target| target.source.at(0..0));
            if let Some(file) = target {
                let mut definition = Definition::new(Kind::Module, &link.url);
                definition.place = Some(file);
                let id = self.analysis.define(definition);
                self.analysis.refer(source.at(link.url_span), id);
            }
        }
        for function in &unit.tree.functions {
            self.declare(Space::Functions, function.name, describe_function(unit, function));
            function.params.iter().for_each(|&param| self.variable(param));
        }
        for stmt in &unit.tree.stmts {
            if let Stmt::Var(all) = stmt {
                all.iter().for_each(|&(variable, _)| self.variable(unit.tree.span(variable)));
            }
        }
    }

    fn variable(&mut self, name: Span) {
        let mut definition = Definition::declared(Kind::Variable, self.unit.source.at(name));
        definition.signature = format!("var {}", definition.name);
        definition.extent = None;
        self.declare(self.variables_at(name), name, definition);
    }

    /// A second declaration of a name counts as a use of the first.
    fn declare(&mut self, space: Space<'u>, name: Span, definition: Definition) {
        if !name.range().is_empty() {
            let key = (space, self.unit.text(name));
            self.known.entry(key).or_insert_with(|| self.analysis.define(definition));
        }
    }

    fn variables_at(&self, span: Span) -> Space<'u> {
        let functions = &self.unit.tree.functions;
        let after = functions.partition_point(|function| function.extent.start() <= span.start());
        let holder = after.checked_sub(1).filter(|&at| span.start() < functions[at].extent.end());
        Space::Variables(holder)
    }

    fn expression(&mut self, expr: &Expr, span: Span) {
        let text = self.unit.text(span);
        match expr {
            Expr::Call(call) => {
                self.callee(call.owner, call.name);
                if let Owner::Link(owner) = call.owner {
                    self.check_link(owner, call.name, call.arguments.len(), span);
                }
            }
            // The parser leaves `Library.name` so, if no arguments follow yet.
            Expr::Variable if let Some(at) = text.find(['.', '#']) => {
                let owner = Span::new(span.start(), span.start() + text[..at].trim_end().len());
                let name = Span::new(span.end() - text[at + 1..].trim_start().len(), span.end());
                let is_link = text[at..].starts_with('#');
                self.callee(if is_link { Owner::Link(owner) } else { Owner::Library(owner) }, name);
            }
            Expr::Variable => self.resolve(self.variables_at(span), span),
            _ => {}
        }
    }

    fn callee(&mut self, owner: Owner, name: Span) {
        let space = match owner {
            Owner::ThisUnit => Space::Functions,
            Owner::Library(owner) => {
                self.resolve(Space::Libraries, owner);
                Space::InLibrary(self.unit.text(owner))
            }
            Owner::Link(owner) => {
                self.resolve(Space::Links, owner);
                Space::InLink(self.unit.text(owner))
            }
        };
        self.resolve(space, name);
    }

    fn resolve(&mut self, space: Space<'u>, span: Span) {
        if self.analysis.is_at_cursor(&self.unit.source, span) {
            return self.complete(space, span);
        }
        let name = self.unit.text(span);
        let id = self.known.get(&(space, name)).copied().or_else(|| {
            let found = self.outside(space, &|known| known == name).pop()?;
            let id = self.analysis.define(found);
            self.known.insert((space, name), id);
            Some(id)
        });
        id.inspect(|&id| self.analysis.refer(self.unit.source.at(span), id));
    }

    fn complete(&mut self, space: Space<'u>, cursor: Span) {
        let spaces = match space {
            Space::InLibrary(_) | Space::InLink(_) => vec![space],
            _ => {
                self.analysis
                    .offer(KEYWORDS.into_iter().map(|word| Definition::new(Kind::Keyword, word)));
                vec![self.variables_at(cursor), Space::Functions, Space::Libraries, Space::Links]
            }
        };
        for space in spaces {
            let own = self.known.iter().filter(|((of, _), _)| *of == space);
            let own = own.map(|(_, &id)| self.analysis.definition(id));
            let is_declared_yet = |found: &&Definition| {
                found.kind != Kind::Variable
                    || found.scope.is_none_or(|scope| scope.start() <= cursor.start())
            };
            let mut found: Vec<Definition> = own.filter(is_declared_yet).cloned().collect();
            found.extend(self.outside(space, &|_| true));
            self.analysis.offer(found);
        }
    }

    /// What `space` has that the unit does not declare itself, of the names that are `wanted`.
    fn outside(&mut self, space: Space<'u>, wanted: &dyn Fn(&str) -> bool) -> Vec<Definition> {
        let options = self.options;
        let offers = |is_kind: fn(&Shape) -> bool| {
            let offers = options
                .externals
                .iter()
                .filter(move |(name, shape)| is_kind(shape) && wanted(name));
            offers.map(|(name, shape)| Definition::of_shape(name, shape))
        };
        let earlier = self.prompt.into_iter();
        let mut found: Vec<Definition> = match space {
            Space::Variables(Some(_)) => Vec::new(),
            Space::Variables(None) => {
                let names = earlier.flat_map(|defined| &defined.variables);
                names.map(|name| Definition::new(Kind::Variable, name)).collect()
            }
            Space::Links => {
                let names = earlier.flat_map(|defined| defined.links.keys());
                names.map(|name| Definition::new(Kind::Module, name)).collect()
            }
            Space::Functions => {
                let describe = |(name, params): (&String, &Vec<String>)| {
                    Definition::new(Kind::Function, name)
                        .with_signature(format!("function {name}({})", params.join(", ")))
                };
                let earlier = earlier.flat_map(|defined| &defined.functions).map(describe);
                earlier.chain(offers(|shape| matches!(shape, Shape::Function(_)))).collect()
            }
            Space::Libraries => {
                let standard = library::ALL.iter().map(|library| {
                    Definition::new(Kind::Module, library.name)
                        .with_signature(format!("library {}", library.name))
                });
                standard.chain(offers(|shape| matches!(shape, Shape::Module(_)))).collect()
            }
            Space::InLibrary(owner) => match Library::named(owner) {
                Some(library) => {
                    let entries = library.functions.iter().map(|native| Builtin::of(owner, native));
                    entries.map(|entry| Definition::of_builtin(Kind::Function, &entry)).collect()
                }
                None => members_of(options.externals.get(owner)),
            },
            Space::InLink(owner) => self.in_link(owner, wanted),
        };
        found.retain(|definition| wanted(&definition.name));
        found
    }

    /// In the order of a run: a module of the host's, a unit, a module of the shared library.
    fn in_link(&mut self, owner: &'u str, wanted: &dyn Fn(&str) -> bool) -> Vec<Definition> {
        let Some(url) = self.url_of(owner) else { return Vec::new() };
        if let Some((_, module @ Shape::Module(_))) = link::offer(self.options, url) {
            return members_of(Some(module));
        }
        if let Some(unit) = self.linked_unit(owner) {
            let functions = unit.externs().filter(|function| wanted(unit.text(function.name)));
            return functions
                .map(|function| describe_function(unit, function))
                .map(|mut found| {
                    found.extent = None;
                    found
                })
                .collect();
        }
        let module = shared::module_name(url).and_then(|name| self.options.modules.find(name));
        let functions = module.into_iter().flat_map(|module| module.functions());
        let usable = functions.filter(|function| shared::lacking(function).is_none());
        usable.map(|function| Definition::of_callable(Kind::Function, function)).collect()
    }

    fn url_of(&self, owner: &str) -> Option<&'u str> {
        let own = self.unit.links.get(owner).map(|&at| &self.unit.tree.links[at].url);
        own.or_else(|| self.prompt?.links.get(owner)).map(String::as_str)
    }

    fn linked_unit(&mut self, owner: &'u str) -> Option<&Unit> {
        let path = link::source_path(self.unit, self.url_of(owner)?);
        let read = || {
            let source = self.options.loader.as_ref()?.load(&path).ok()??;
            path.ends_with(".wmls").then(|| Unit::read(&source, self.options, None).0)
        };
        self.linked.entry(owner).or_insert_with(read).as_ref()
    }

    /// The language makes a bad call of another unit an error only once it is reached.
    fn check_link(&mut self, owner: Span, name: Span, given: usize, call: Span) {
        let (owner, name) = (self.unit.text(owner), self.unit.text(name));
        let place = self.unit.source.at(call);
        let is_at = |known: &Diagnostic| {
            known.place().is_some_and(|known| known.span.start() == call.start())
        };
        let Some(unit) = self.linked_unit(owner) else { return };
        let is_whole = unit.function(name).is_none_or(|function| !function.is_broken);
        if let Err(mut warning) = unit.extern_for(name, given, Some(place))
            && is_whole
            && !self.analysis.diagnostics.iter().take(100).any(is_at)
        {
            warning.severity = Severity::Warning;
            self.analysis.diagnostics.push(warning);
        }
    }
}

fn members_of(module: Option<&Shape>) -> Vec<Definition> {
    let Some(Shape::Module(members)) = module else { return Vec::new() };
    members.iter().map(|(name, shape)| Definition::of_shape(name, shape)).collect()
}

fn describe_function(unit: &Unit, function: &Function) -> Definition {
    let mut definition = Definition::declared(Kind::Function, unit.source.at(function.name));
    let word = if function.is_extern { "extern function" } else { "function" };
    definition.signature =
        format!("{word} {}({})", definition.name, unit.params(function).join(", "));
    definition.doc = comment_above(unit.text(Span::new(0, function.extent.start())));
    definition.extent = Some(function.extent);
    definition
}

/// The text of the comment that `before` ends in, unless a blank line follows that.
fn comment_above(before: &str) -> String {
    let before = before.trim_end_matches([' ', '\t']);
    let mut lines: Vec<&str> = Vec::new();
    let mut is_in_block = false;
    for line in before.lines().rev().map(str::trim) {
        is_in_block |= lines.is_empty() && line.ends_with("*/");
        let is_code = line.contains("/*") && !line.starts_with("/*");
        if is_in_block && is_code || !is_in_block && !line.starts_with("//") {
            break;
        }
        lines.push(line.trim_start_matches(['/', '*']).trim_end_matches("*/").trim());
        if line.starts_with("/*") {
            break;
        }
    }
    lines.reverse();
    lines.join("\n").trim().to_owned()
}
