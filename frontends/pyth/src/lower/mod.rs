//! From the checked tree to the IR.
//!
//! A lambda is never a function here: its body sits inside a loop, and its variables are locals of
//! the code around it. Only `D` makes calls, so deep recursion uses nothing but the VM's stack.

mod application;
mod assignment;
mod lambda;
mod probe;
mod reduction;
mod scope;
mod statement;

use std::sync::Arc;

use polylect_core::interface::Signature;
use polylect_core::ir::{Builder, Collection, Exported, Expr, Module, Type};
use polylect_core::{Native, ParamKind, Purpose, Source, Span, stack};
use polylect_stdlib::number::parse_int;

use crate::describe::PythSemantics;
use crate::library::{self, support};
use crate::settings::Settings;
use crate::syntax::{self, Kind, Node, NodeId, Origin, State, Tree};
use probe::Probes;
pub(crate) use probe::probe_key;
use scope::Scopes;

/// The variables that a program reads from its input, and a lone expression takes by keyword.
pub(crate) const INPUTS: [&str; 2] = ["Q", "z"];

/// A checked program or expression.
pub(crate) struct Unit {
    pub source: Source,
    pub tree: Tree,
    pub end: Continuation,
}

/// What `.v`, or the next line at a prompt, needs to go on where a program has ended.
#[derive(Clone)]
pub(crate) struct Continuation {
    pub settings: Settings,
    pub state: State,
}

struct Lowering<'a> {
    ir: Builder,
    source: &'a Source,
    tree: &'a Tree,
    settings: Settings,
    state: &'a State,
    scopes: Scopes,
    /// Whether a `.q` may be on its way up, which only `.x` is to catch.
    may_quit: bool,
    /// Whether `Q` and `z` have certainly been read.
    has_input: bool,
    /// Only a traced program has them.
    probes: Option<Probes>,
}

pub(crate) fn program(unit: &Unit, purpose: Purpose) -> Module {
    whole_program(Lowering::new(unit), purpose)
}

/// The same program, but it records what each token does.
pub(crate) fn traced_program(unit: &Unit, purpose: Purpose) -> Module {
    let probes = Some(Probes::new(&unit.tree));
    whole_program(Lowering { probes, ..Lowering::new(unit) }, purpose)
}

fn whole_program(mut lowering: Lowering, purpose: Purpose) -> Module {
    lowering.has_input = true;
    // What an earlier line at a prompt has defined may quit.
    lowering.may_quit |= purpose == Purpose::Interactive;
    let body = match purpose {
        Purpose::Library => lowering.export_main(),
        Purpose::Expression => {
            lowering.ir.ignore_unknown_keywords(lowering.ir.current_function());
            lowering.main(purpose, None)
        }
        _ => lowering.main(purpose, None),
    };
    lowering.ir.finish(body)
}

/// What `.v` has read. It shares the globals of the program that calls it.
pub(crate) fn expression(unit: &Unit) -> Module {
    let mut lowering = Lowering::new(unit);
    lowering.declare_all_globals();
    let values = lowering.values(&unit.tree.roots);
    let body = lowering.ir.block(values);
    lowering.ir.finish(body)
}

impl<'a> Lowering<'a> {
    fn new(Unit { source, tree, end }: &'a Unit) -> Lowering<'a> {
        let mut ir = Builder::new(source, &PythSemantics);
        ir.set_payload(Arc::new(end.clone()));
        let may_quit = tree.uses(".q") || tree.uses(".v");
        let (settings, state, scopes) = (end.settings, &end.state, Scopes::default());
        Lowering {
            ir,
            source,
            tree,
            settings,
            state,
            scopes,
            may_quit,
            has_input: false,
            probes: None,
        }
    }

    fn export_main(&mut self) -> Expr {
        let main = self.ir.declare_function("main", Type::Any);
        self.ir.begin_function(main);
        let q = self.ir.param("q", Type::Any);
        let q = self.ir.get(q);
        let body = self.main(Purpose::Library, Some(q));
        self.ir.end_function(body);
        self.ir.export("main", Signature::untyped(["q"]), Exported::Function(main));
        self.ir.none()
    }

    /// With a `q` from its caller, or as a lone expression, it gives the value of the last statement
    /// and does not print it.
    fn main(&mut self, purpose: Purpose, q: Option<Expr>) -> Expr {
        if self.tree.uses(".v") || purpose == Purpose::Interactive {
            self.declare_all_globals();
        }
        let mut steps = self.preamble(purpose, q);
        let has_result = q.is_some() || purpose == Purpose::Expression;
        match self.tree.roots.split_last() {
            Some((&last, others)) if has_result && self.tree[last].block().is_none() => {
                let is_printed = self.tree[last].origin == Origin::Implied;
                steps.push(self.statements(others));
                steps.push(self.value(if is_printed { self.tree[last].operands[0] } else { last }));
            }
            _ => steps.push(self.statements(&self.tree.roots)),
        }
        // Only now is it known which globals there are.
        let start = self.start_globals(purpose == Purpose::Interactive);
        let body = self.ir.block([&start[..], &steps].concat());
        let end = self.ir.none();
        if self.may_quit { self.catching(body, true, end) } else { body }
    }

    fn preamble(&mut self, purpose: Purpose, q: Option<Expr>) -> Vec<Expr> {
        let mut steps = Vec::new();
        if let Some(seed) = self.settings.seed {
            let seed = self.ir.big_int(seed.into());
            steps.push(self.ir.call_native(&library::SEED, &[seed]));
        }
        let z = self.tree.reads_z.map(|at| self.read_input("z", &library::READ_LINE, at, purpose));
        let is_prompt = purpose == Purpose::Interactive;
        let reader = if is_prompt { &library::READ_LAST_RESULT } else { &library::READ_Q };
        let read_q = self.tree.reads_q.map(|at| self.read_input("Q", reader, at, purpose));
        for (name, value) in [("Q", q.map(|q| self.copied(q)).or(read_q)), ("z", z)] {
            steps.extend(value.map(|value| self.start_global(name, value, false)));
        }
        steps
    }

    /// Reads the input for `name`. At a prompt, it keeps its value if there is no new one.
    fn read_input(
        &mut self,
        name: &str,
        native: &'static Native,
        at: Span,
        purpose: Purpose,
    ) -> Expr {
        let read = self.ir.at(at).call_native(native, &[]);
        if purpose == Purpose::Expression {
            let main = self.ir.current_function();
            let given = self.ir.param_of(main, name, Type::Any, ParamKind::Keyword);
            let given = self.ir.get(given);
            let value = self.ir.unset_or(given, read);
            return self.copied(value);
        }
        if purpose != Purpose::Interactive {
            return read;
        }
        let (global, caught) = (self.global(name), self.ir.local("", Type::Any));
        let (old, error) = (self.ir.get(global), self.ir.get(caught));
        let again = self.ir.raise(error);
        let kept = self.ir.unset_or(old, again);
        self.ir.try_catch(read, Some(caught), kept)
    }

    /// Runs `handler` if `body` quits or, unless `quits`, if it fails in any other way.
    fn catching(&mut self, body: Expr, quits: bool, handler: Expr) -> Expr {
        let caught = self.ir.local("", Type::Any);
        let error = self.ir.get(caught);
        let (is_quit, again) =
            (self.ir.call_native(&support::IS_QUIT, &[error]), self.ir.raise(error));
        let (on_quit, on_others) = if quits { (handler, again) } else { (again, handler) };
        let handler = self.ir.branch(is_quit, on_quit, on_others);
        self.ir.try_catch(body, Some(caught), handler)
    }

    fn values(&mut self, ids: &[NodeId]) -> Vec<Expr> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    /// Lowers an expression. Afterwards, new nodes have the span that they had before.
    fn value(&mut self, id: NodeId) -> Expr {
        self.at_node(id, |this, _| {
            let value = this.expression(id);
            this.probed(id, id, value)
        })
    }

    fn at_node<T>(&mut self, id: NodeId, lower: impl FnOnce(&mut Self, &'a Node) -> T) -> T {
        let node = &self.tree[id];
        let (outer, temporaries) =
            (self.scopes.enter_node(node.span), self.scopes.temporaries_in_use());
        self.ir.at(node.span);
        let lowered = stack::grow(|| lower(self, node));
        self.scopes.leave_node(outer, temporaries);
        self.ir.at(outer);
        lowered
    }

    fn expression(&mut self, id: NodeId) -> Expr {
        let node = &self.tree[id];
        match node.kind {
            Kind::Number => self.number(self.source.slice(node.span)),
            Kind::Text | Kind::Character => self.text(node),
            Kind::Packed => {
                let packed = self.text(node);
                self.ir.call_native(&library::UNPACK, &[packed])
            }
            Kind::Variable(name) => self.variable(name),
            Kind::Global(name) => self.global_variable(name),
            Kind::Apply(token) => self.application(token, &node.operands),
            Kind::Lambda(token, variables) => self.lambda(token, variables, &node.operands),
            Kind::Repeat => self.repeat(&node.operands),
            Kind::Fold(token) => self.fold_function(id, token, &node.operands),
            Kind::Both => self.collection(Collection::List, &node.operands),
            Kind::Equal => self.chain(&node.operands),
            // The check has ruled these out.
            Kind::Block(..) | Kind::Invalid => self.ir.none(),
        }
    }

    fn number(&mut self, digits: &str) -> Expr {
        match (digits.parse(), digits.contains('.')) {
            (Ok(small), _) => self.ir.int(small),
            (_, true) => self.ir.float(digits.parse().unwrap_or_default()),
            (_, false) => match parse_int(digits, 10) {
                Ok(big) => self.ir.big_int(big),
                // Only a spent budget refuses digits, and reading them in the run says so.
                Err(_) => {
                    let text = self.ir.str(digits);
                    self.ir.call_native(&library::SUM, &[text])
                }
            },
        }
    }

    fn text(&mut self, node: &Node) -> Expr {
        self.ir.str(&syntax::literal::text(self.source, node).unwrap_or_default())
    }
}
