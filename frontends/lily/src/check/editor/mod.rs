//! What the checker notes for an editor, and how that becomes an [`Analysis`].
//!
//! With a [`Trace`] in its output, the checker notes each name that it resolves. The word under
//! the editor's cursor means nothing, so its lookup fails, and that failure notes what was
//! [`Wanted`] there. A normal compile has no trace, and pays one test for each name.

mod candidates;
mod describe;
mod salvage;

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use polylect_core::analysis::{Analysis, DefinitionId};
use polylect_core::{Options, Place, Source, Span};

pub(super) use candidates::Wanted;

use super::Checker;
use super::callee::Target;
use super::symbols::{ModuleId, Site, SourceId, Symbol, Symbols};
use super::typed::{Checked, NodeKind};
use crate::syntax::names::Name;
use crate::syntax::tree::StmtKind;

#[derive(Clone, Default)]
pub(crate) struct Trace {
    cursor: Option<Place>,
    wanted: OnceLock<Wanted>,
    uses: Vec<(SourceId, Span, Use)>,
    /// The whole of each function, class and enum, by its name in its declaration.
    extents: HashMap<(SourceId, Span), Span>,
    /// The modules that are files.
    files: Vec<(ModuleId, SourceId)>,
    /// How many expressions have been [salvaged](salvage).
    attempts: usize,
}

#[derive(Clone, Copy)]
enum Use {
    Symbol(Symbol),
    /// A keyword argument for the parameter whose name starts at this offset.
    Parameter(SourceId, usize),
}

impl Trace {
    pub fn new(cursor: Option<Place>) -> Box<Trace> {
        Box::new(Trace { cursor, ..Trace::default() })
    }

    /// Lily hoists nothing, so the rest of the program is then of no use for completion.
    pub fn has_reached_cursor(&self) -> bool {
        self.wanted.get().is_some()
    }

    /// The modules that are files, with their sources.
    pub fn files<'s>(&self, symbols: &'s Symbols) -> Vec<(ModuleId, &'s Source)> {
        self.files.iter().map(|&(module, source)| (module, &symbols.sources[source])).collect()
    }
}

impl Checker<'_> {
    /// Notes that the name at `span` means `symbol`.
    #[inline]
    pub(super) fn note(&mut self, span: Span, symbol: Symbol) {
        if self.out.trace.is_some() {
            self.note_use(span, Use::Symbol(symbol));
        }
    }

    #[cold]
    fn note_use(&mut self, span: Span, used: Use) {
        if let (Some(trace), Some(source)) = (&mut self.out.trace, self.source) {
            trace.uses.push((source, span, used));
        }
    }

    /// Notes a keyword argument, if its parameter is declared `:_ name` and so has one name for both.
    pub(super) fn note_keyword(&mut self, span: Span, target: &Target, position: usize) {
        let site = target.declared.and_then(|declared| self.symbols.site_of(declared));
        let (Some(site), Some(param), Some(_)) =
            (site, self.parameters(target)[position].span, &self.out.trace)
        else {
            return;
        };
        let before = self.symbols.sources[site.source].slice(Span::new(0, param.start()));
        let words = before.rsplit(['(', ',']).next().unwrap_or_default();
        if words.split_whitespace().any(|word| word == ":_") {
            self.note_use(span, Use::Parameter(site.source, param.start()));
        }
    }

    /// Notes what may stand at `span`, if the cursor is there.
    #[inline]
    pub(super) fn note_wanted(&self, span: Span, wanted: impl FnOnce() -> Wanted) {
        if let Some(trace) =
            self.out.trace.as_ref().filter(|_| self.holds_cursor(span) == Some(true))
        {
            trace.wanted.get_or_init(wanted);
        }
    }

    /// `None` if there is no cursor anywhere.
    fn holds_cursor(&self, span: Span) -> Option<bool> {
        let cursor = self.out.trace.as_ref()?.cursor.as_ref()?;
        let is_here = |source| self.symbols.sources[source].name() == cursor.source.name();
        Some(span.to(cursor.span) == span && self.source.is_some_and(is_here))
    }

    /// Notes the file that is being checked, and where its declarations end.
    pub(super) fn note_file(&mut self) {
        let (Some(trace), Some(source)) = (&mut self.out.trace, self.source) else { return };
        trace.files.push((self.module, source));
        for stmt in self.tree.stmts.ids().map(|id| &self.tree.stmts[id]) {
            let name = match &stmt.kind {
                StmtKind::Define(define) => define.header.name,
                StmtKind::Class(class) => class.header.name,
                StmtKind::Enum(enumeration) => enumeration.name,
                _ => continue,
            };
            trace.extents.insert((source, name.span), stmt.extent);
        }
    }
}

/// Tells `analysis` what the trace in `checked` holds.
pub(crate) fn record(
    symbols: &mut Symbols,
    checked: &mut Checked,
    options: &Options,
    analysis: &mut Analysis,
) {
    let Some(mut trace) = checked.trace.take() else { return };
    let imports = trace.files(symbols).into_iter().filter(|(module, _)| *module != ModuleId::MAIN);
    analysis.imports.extend(imports.map(|(_, source)| source.clone()));
    if trace.cursor.is_some() {
        let wanted = trace.wanted.take();
        let found = wanted.map(|wanted| symbols.candidates(wanted, options, &analysis.files));
        return analysis.offer(found.unwrap_or_default());
    }
    if let Some(NodeKind::Block(steps)) =
        checked.bodies.last().map(|top_level| &checked.nodes[top_level.code].kind)
    {
        analysis.result_type = steps.last().map(|&last| symbols.show(checked.nodes[last].ty));
    }
    let mut index = Index {
        symbols,
        trace: &trace,
        analysis,
        known: HashMap::default(),
        by_name: HashMap::default(),
        by_offset: HashMap::default(),
    };
    index.add_declarations();
    trace.uses.iter().for_each(|&(source, span, used)| index.add_use(source, span, used));
}

struct Index<'a> {
    symbols: &'a mut Symbols,
    trace: &'a Trace,
    analysis: &'a mut Analysis,
    known: HashMap<Symbol, DefinitionId>,
    by_name: HashMap<(SourceId, Name), Vec<(usize, DefinitionId)>>,
    by_offset: HashMap<(SourceId, usize), DefinitionId>,
}

impl Index<'_> {
    fn add_declarations(&mut self) {
        let symbols = &*self.symbols;
        let declared = self.trace.files.iter().flat_map(|&(id, _)| &symbols.modules[id].declared);
        let top_level: HashSet<Symbol> = declared.copied().collect();
        let all = (symbols.classes.ids().map(Symbol::Class))
            .chain(symbols.variants.ids().map(Symbol::Variant))
            .chain(symbols.properties.ids().map(Symbol::Property))
            .chain(symbols.functions.ids().map(Symbol::Function))
            .chain(symbols.constants.ids().map(Symbol::Constant))
            .chain(symbols.variables.ids().map(Symbol::Variable));
        for symbol in all {
            let name = self.symbols.name_of(symbol);
            let is_written = !matches!(
                name,
                Name::EMPTY | Name::MAIN | Name::MODULE | Name::LAMBDA | Name::CONSTRUCTOR
            );
            if let Some(site) = self.symbols.site_of(symbol).filter(|_| is_written) {
                let is_listed =
                    !matches!(symbol, Symbol::Variable(_)) || top_level.contains(&symbol);
                self.add_declaration(symbol, name, site, is_listed);
            }
        }
    }

    fn add_declaration(&mut self, symbol: Symbol, name: Name, site: Site, is_listed: bool) {
        let mut definition = self.symbols.definition(symbol);
        definition.place = Some(self.bare_name(site.source, site.span, &definition.name));
        let extent = self.trace.extents.get(&(site.source, site.span)).unwrap_or(&site.span);
        definition.extent = is_listed.then_some(*extent);
        if let Symbol::Function(id) = symbol {
            let overridden = self.symbols.functions[id].overrides.map(Symbol::Function);
            definition.overrides = overridden.and_then(|method| self.known.get(&method).copied());
        }
        let id = self.analysis.define(definition);
        self.known.insert(symbol, id);
        self.by_name.entry((site.source, name)).or_default().push((site.span.start(), id));
        self.by_offset.insert((site.source, site.span.start()), id);
    }

    /// `span` without the `@`, `:` or `.` before `name`.
    fn bare_name(&self, source: SourceId, span: Span, name: &str) -> Place {
        let source = &self.symbols.sources[source];
        match source.slice(span).strip_suffix(name) {
            Some(sign) => source.at(span.start() + sign.len()..span.end()),
            None => source.at(span),
        }
    }

    fn add_use(&mut self, source: SourceId, span: Span, used: Use) {
        let id = match used {
            Use::Symbol(Symbol::Broken) => self.last_declared(source, span),
            Use::Symbol(symbol) => Some(self.definition_of(symbol)),
            Use::Parameter(source, offset) => self.by_offset.get(&(source, offset)).copied(),
        };
        if let Some(id) = id {
            let place = self.bare_name(source, span, &self.analysis.definition(id).name);
            self.analysis.refer(place, id);
        }
    }

    /// A declaration that had an error is known only by its name.
    fn last_declared(&self, source: SourceId, span: Span) -> Option<DefinitionId> {
        let text = self.symbols.sources[source].slice(span).trim_start_matches('@');
        let declared = self.by_name.get(&(source, self.symbols.names.find(text)?))?;
        let earlier = declared.iter().filter(|&&(offset, _)| offset <= span.start());
        earlier.max_by_key(|&&(offset, _)| offset).map(|&(_, id)| id)
    }

    fn definition_of(&mut self, symbol: Symbol) -> DefinitionId {
        *self.known.entry(symbol).or_insert_with(|| {
            let mut definition = self.symbols.definition(symbol);
            let file = self.trace.files.iter().find(|file| Symbol::Module(file.0) == symbol);
            definition.place = file.map(|&(_, source)| self.symbols.sources[source].at(0..0));
            self.analysis.define(definition)
        })
    }
}
