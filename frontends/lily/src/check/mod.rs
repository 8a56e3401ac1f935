//! The type checker: from syntax trees to symbols and a checked tree.
//!
//! Lily hoists nothing and infers from left to right, so one walk in source order does it all.
//! The expected type flows down as a hint, in which `?` marks what is not known; whoever set the
//! expectation compares it with what comes back. An error abandons one statement, and the walk
//! goes on with the next.

mod ability;
mod annotation;
mod assign;
mod builtin;
mod call;
mod callee;
mod class;
mod collection;
mod complete;
mod define;
pub(crate) mod editor;
mod enumeration;
mod expression;
mod external;
mod hints;
pub(crate) mod host;
mod import;
mod lambda;
mod looping;
mod matching;
mod operator;
mod problem;
mod recover;
mod reference;
mod relate;
mod scope;
mod shape;
mod show;
mod statement;
pub(crate) mod symbols;
pub(crate) mod typed;
pub(crate) mod types;

use foldhash::HashMap;
use polylect_core::internal::parse::MAX_ERRORS;
use polylect_core::{Diagnostic, Options, Purpose, Source, Span};

use crate::syntax::names::Name;
use crate::syntax::tree::{ExprKind, StmtId, StmtKind, Tree};
use crate::syntax::{self, Parsed};
use scope::{Frame, FrameKind, Level};
use symbols::{ClassId, Function, FunctionId, ModuleId, Site, SourceId, Symbol, Symbols};
use typed::{Checked, Node, NodeId, NodeKind};
use types::{Head, Type};

/// Checks `source` as the main module, with all that it imports. Gives its top level.
pub(crate) fn check(
    symbols: &mut Symbols,
    out: &mut Checked,
    source: &Source,
    options: &Options,
) -> FunctionId {
    let main = &mut symbols.modules[ModuleId::MAIN];
    main.path = source.name().trim_start_matches("./").into();
    main.root = match options.setting("root").map(|root| root.trim_start_matches("./")) {
        None => import::folder_of(&main.path).into(),
        Some("" | ".") => String::new(),
        Some(root) => format!("{}/", root.trim_end_matches('/')),
    };
    let top_level = check_module(symbols, out, options, ModuleId::MAIN, source);
    out.errors.truncate(MAX_ERRORS);
    syntax::add_hints(&mut out.errors);
    if symbols.modules.ids().any(|id| symbols.modules[id].path == "[introspect]") {
        symbols.modules.ids().for_each(|module| symbols.load_whole(module));
    }
    top_level
}

fn check_module(
    symbols: &mut Symbols,
    out: &mut Checked,
    options: &Options,
    module: ModuleId,
    source: &Source,
) -> FunctionId {
    let Parsed { tree, body, errors } = syntax::parse(source, &mut symbols.names);
    out.nodes.reserve(tree.exprs.len() + tree.stmts.len());
    let errors_before = out.errors.len();
    symbols.modules[module].is_loading = true;
    let source_id = symbols.sources.add(source.clone());
    let mut checker = Checker::new(symbols, out, options, &tree, module);
    checker.source = Some(source_id);
    let is_whole = errors.is_empty();
    checker.syntax_errors = errors;
    checker.note_file();
    let top_level = checker.top_level(&body, source, is_whole);
    checker.report_syntax_errors(usize::MAX);
    symbols.modules[module].is_loading = false;
    symbols.modules[module].is_broken = out.errors.len() > errors_before;
    top_level
}

/// Checks one file, or the signature of one builtin.
struct Checker<'a> {
    symbols: &'a mut Symbols,
    out: &'a mut Checked,
    options: &'a Options,
    tree: &'a Tree,
    module: ModuleId,
    /// A builtin has none.
    source: Option<SourceId>,
    /// The functions around the current statement, outermost first.
    frames: Vec<Frame>,
    level: Level,
    /// The names that the open blocks have declared, in order.
    locals: Vec<Name>,
    /// How many generics are in scope.
    generics: usize,
    /// The class or enum that is being declared.
    class: Option<ClassId>,
    /// Where that class last constructed itself, which it may not if it turns out to be abstract.
    self_construction: Option<Span>,
    /// The functions that are declared `forward` and have no body yet.
    forwards: Vec<FunctionId>,
    /// Where the keywords are among the parameters, of all that has been called with one.
    keywords: HashMap<Symbol, HashMap<Name, usize>>,
    /// Those that are not reported yet, in order.
    syntax_errors: Vec<Diagnostic>,
    /// The furthest offset at which a statement has been entered.
    reached: usize,
    /// Whether names are being resolved only for an editor, in a statement that has failed.
    is_salvaging: bool,
}

impl<'a> Checker<'a> {
    fn new(
        symbols: &'a mut Symbols,
        out: &'a mut Checked,
        options: &'a Options,
        tree: &'a Tree,
        module: ModuleId,
    ) -> Self {
        Checker {
            symbols,
            out,
            options,
            tree,
            module,
            source: None,
            frames: Vec::new(),
            level: Level::File,
            locals: Vec::new(),
            generics: 0,
            class: None,
            self_construction: None,
            forwards: Vec::new(),
            keywords: HashMap::default(),
            syntax_errors: Vec::new(),
            reached: 0,
            is_salvaging: false,
        }
    }

    fn top_level(&mut self, body: &[StmtId], source: &Source, is_whole: bool) -> FunctionId {
        let name = if self.module == ModuleId::MAIN { Name::MAIN } else { Name::MODULE };
        let mut function = Function::new(name, self.module, self.site(Span::default(), None));
        function.ty = self.symbols.types.make(Head::Function { variadic: false }, &[Type::UNIT]);
        let function = self.symbols.functions.add(function);
        self.bind(name, Symbol::Function(function));
        self.frames.push(Frame::new(function, FrameKind::File));
        if syntax::is_page(source.text()) {
            self.import_server();
        }
        if self.module == ModuleId::MAIN
            && self.options.purpose == Purpose::Expression
            && is_whole
            && let Err(problem) = self.require_one_expression(body, source)
        {
            self.report(problem);
        }
        let code = self.statements(body);
        if is_whole && let Err(problem) = self.require_forwards_resolved(source.text()) {
            self.report(problem);
        }
        self.finish_body(Vec::new(), code);
        function
    }

    /// Only imports may come before it.
    fn require_one_expression(&self, body: &[StmtId], source: &Source) -> problem::Check<()> {
        let statements = body.iter().map(|&statement| &self.tree.stmts[statement]);
        let mut rest =
            statements.skip_while(|statement| matches!(statement.kind, StmtKind::Import(_)));
        let end = source.text().len();
        match (rest.next(), rest.next()) {
            (None, _) => self.refuse(Span::new(end, end), "expected an expression"),
            (_, Some(second)) => {
                self.refuse(second.span, "expected one expression, and this is more")
            }
            (Some(only), None) => match only.kind {
                StmtKind::Expr(expr)
                    if !matches!(self.tree.exprs[expr].kind, ExprKind::Assign(..)) =>
                {
                    Ok(())
                }
                _ => self.refuse(only.span, "expected an expression, not a statement"),
            },
        }
    }

    fn site(&self, span: Span, doc: Option<Span>) -> Option<Site> {
        self.source.map(|source| Site { source, span, doc })
    }

    fn text(&self, name: Name) -> &str {
        &self.symbols.names[name]
    }

    fn node(&mut self, kind: NodeKind, ty: Type, span: Span) -> NodeId {
        self.out.nodes.add(Node { kind, ty, span })
    }

    /// A statement that does nothing when the program runs.
    fn nothing(&mut self, span: Span) -> NodeId {
        self.node(NodeKind::Unit, Type::UNIT, span)
    }

    fn type_of(&self, node: NodeId) -> Type {
        self.out.nodes[node].ty
    }
}
