//! Finds what is valid but probably a mistake, in a unit without errors. It runs only if a tool asks.

mod calls;
mod flow;

use foldhash::{HashMap, HashSet};
use polylect_core::{Diagnostic, Span, stack};

use crate::check::Unit;
use crate::syntax::tree::{Expr, ExprId, Owner};

/// The warnings for the functions of `unit`, in the order of its text.
pub(crate) fn warnings(unit: &Unit) -> Vec<Diagnostic> {
    let mut linter = Linter {
        unit,
        unread: HashMap::default(),
        called_links: HashSet::default(),
        found: Vec::new(),
    };
    for function in &unit.tree.functions {
        linter.statement(function.body);
        linter.unused_variables();
    }
    for link in &unit.tree.links {
        let name = unit.text(link.name);
        if !linter.called_links.contains(name) {
            let message = format!("the unit `{name}` is never called");
            linter.warn("UnusedImport", link.name, message, "remove its `use url`");
        }
    }
    linter.found.sort_by_key(|warning| warning.place().map(|place| place.span.start()));
    linter.found
}

struct Linter<'u> {
    unit: &'u Unit,
    /// The current function's variables that nothing has read so far, with their declarations.
    unread: HashMap<&'u str, Span>,
    called_links: HashSet<&'u str>,
    found: Vec<Diagnostic>,
}

impl Linter<'_> {
    fn warn(&mut self, kind: &'static str, span: Span, message: impl Into<String>, help: &str) {
        let warning = Diagnostic::warning(kind, message).primary(self.unit.source.at(span), "");
        self.found.push(warning.help(help));
    }

    fn declare(&mut self, variable: ExprId) {
        let span = self.unit.tree.span(variable);
        self.unread.insert(self.unit.text(span), span);
    }

    fn unused_variables(&mut self) {
        for (name, span) in std::mem::take(&mut self.unread) {
            if !name.starts_with('_') {
                let help = format!("remove it, or call it `_{name}` if that is meant");
                self.warn(
                    "UnusedVariable",
                    span,
                    format!("the variable `{name}` is never read"),
                    &help,
                );
            }
        }
    }

    /// Expressions whose values are used.
    fn values(&mut self, all: impl IntoIterator<Item = ExprId>) {
        all.into_iter().for_each(|expr| stack::grow(|| self.value(expr)));
    }

    fn value(&mut self, expr: ExprId) {
        let unit = self.unit;
        match unit.tree[expr] {
            Expr::Literal(_) => {}
            Expr::Variable => drop(self.unread.remove(unit.text(unit.tree.span(expr)))),
            Expr::Unary(_, only) | Expr::Step { target: only, .. } => self.values([only]),
            Expr::Assign(_, None, value) => self.values([value]),
            Expr::Binary(_, a, b)
            | Expr::And(a, b)
            | Expr::Or(a, b)
            | Expr::Assign(a, _, b)
            | Expr::Comma(a, b) => self.values([a, b]),
            Expr::Conditional(a, b, c) => self.values([a, b, c]),
            Expr::Call(ref call) => {
                if let Owner::Link(owner) = call.owner {
                    self.called_links.insert(unit.text(owner));
                }
                self.format(call);
                self.values(call.arguments.iter().copied());
            }
        }
    }
}
