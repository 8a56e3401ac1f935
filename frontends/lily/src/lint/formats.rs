//! Compares a literal format with the values that its `format` call is given.

use polylect_core::{Diagnostic, Span};

use super::Linter;
use crate::library::string_format;
use crate::syntax::tree::{Argument, ExprKind, Literal, UnaryOp};

const KIND: &str = "FormatMismatch";

impl Linter<'_> {
    pub(super) fn formats(&mut self) {
        let exprs = &self.tree.exprs;
        let mut found = Vec::new();
        for call in exprs.ids() {
            if let ExprKind::Call(callee, args) = &exprs[call].kind
                && let ExprKind::Member(receiver, method) = exprs[*callee].kind
                && let ExprKind::Literal(Literal::String(template)) = exprs[receiver].kind
                && &self.names[method] == "format"
            {
                found.extend(self.format(&self.names[template], exprs[receiver].span, args));
            }
        }
        self.found.extend(found);
    }

    fn format(&self, template: &str, at: Span, args: &[Argument]) -> Option<Diagnostic> {
        let positions = match string_format::positions(template) {
            Ok(positions) => positions,
            Err(error) => {
                let message = format!("this format will raise a ValueError: {}", error.message());
                let help = "a format knows only `{}` and `{0}`; a brace itself is `{{` or `}}`";
                return Some(self.warning(KIND, at, message).help(help));
            }
        };
        let values: Vec<_> = args.iter().map(|arg| &self.tree.exprs[arg.value]).collect();
        if values.iter().any(|value| matches!(value.kind, ExprKind::Unary(UnaryOp::Spread, _))) {
            return None;
        }
        let wanted = positions.iter().max().map_or(0, |last| last + 1);
        let noun = if wanted == 1 { "value" } else { "values" };
        let message = format!("this format takes {wanted} {noun}, but is given {}", values.len());
        match values.get(wanted) {
            Some(extra) => {
                let warning = self.warning(KIND, at, message);
                Some(warning.secondary(self.source.at(extra.span), "this is never shown"))
            }
            None if wanted > values.len() => {
                Some(self.warning(KIND, at, message).help("the call will raise an IndexError"))
            }
            None => None,
        }
    }
}
