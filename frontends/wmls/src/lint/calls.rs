//! Finds results that are dropped, and formats that do not fit their one value.

use super::Linter;
use crate::library;
use crate::syntax::tree::{Binary, Call, Expr, ExprId, Literal, Owner};

impl<'u> Linter<'u> {
    /// The library and the function, if `call` names a library's.
    pub(super) fn library_function(&self, call: &Call) -> Option<(&'u str, &'u str)> {
        let Owner::Library(owner) = call.owner else { return None };
        Some((self.unit.text(owner), self.unit.text(call.name)))
    }

    /// An expression that stands as a statement.
    pub(super) fn dropped_result(&mut self, expr: ExprId) {
        let (message, help) = match self.unit.tree[expr] {
            Expr::Binary(Binary::Equal, ..) => (
                "the result of this comparison is never used".into(),
                "to assign a value, write `=`",
            ),
            Expr::Literal(_) | Expr::Variable | Expr::Binary(..) | Expr::Unary(..) => {
                ("this value is never used".into(), "assign it, or remove it")
            }
            Expr::Call(ref call) => match self.library_function(call) {
                Some(("Lang", "exit" | "abort" | "seed" | "random") | ("URL", "loadString")) => {
                    return;
                }
                Some((library @ ("Lang" | "Float" | "String" | "URL"), name)) => (
                    format!("the result of `{library}.{name}` is never used"),
                    "it changes nothing, and only gives a value: assign that",
                ),
                _ => return,
            },
            _ => return,
        };
        self.warn("UnusedResult", self.unit.tree.span(expr), message, help);
    }

    pub(super) fn format(&mut self, call: &Call) {
        let (Some(("String", "format")), Some(&first)) =
            (self.library_function(call), call.arguments.first())
        else {
            return;
        };
        let Expr::Literal(Literal::Str(format)) = &self.unit.tree[first] else { return };
        let (message, help) = match library::count_specifiers(format) {
            Some(1) => return,
            Some(count) => (
                format!("this format takes {count} values, but is given 1"),
                "`String.format` shows one value, at the first `%d`, `%f` or `%s`",
            ),
            None => (
                "this format is malformed, so the call gives `invalid`".into(),
                "a specifier is `%[width][.precision]` and `d`, `f` or `s`; a percent sign is `%%`",
            ),
        };
        self.warn("FormatMismatch", self.unit.tree.span(first), message, help);
    }
}
