//! Builtins that are a few IR nodes, and so are not called.
//!
//! Each behaves as its native does, which still serves where the builtin is used as a value.

use polylect_core::ir::{Binary, Dynamic, Expr, Unary};
use polylect_core::{Native, Span};

use super::callback::Callback;
use super::{Lowerer, support};
use crate::check::symbols::FunctionId;
use crate::check::typed::{Callee, NodeId, NodeKind};
use crate::check::types::Type;
use crate::library::ops;
use crate::syntax::tree::Literal;

/// The tag of `Some`, which the prelude lists after `None`. `Success` has the same.
pub(super) const SOME: usize = 1;

/// `String.format` refuses more.
const MAX_FORMAT_VALUES: usize = 100;

fn primitive(native: &Native) -> Option<Unary> {
    Some(match native.name() {
        "List.size" | "String.size" | "Hash.size" => Unary::Size,
        "Integer.to_d" => Unary::IntToFloat,
        "Integer.to_byte" => Unary::IntToByte,
        "Integer.to_bool" => Unary::Truth,
        "Byte.to_i" | "Boolean.to_i" => Unary::Widen,
        "Double.to_i" => Unary::FloatToInt,
        "math.sqrt" => Unary::FloatSqrt,
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn is_pure_intrinsic(&self, function: FunctionId) -> bool {
        self.symbols.functions[function].native.and_then(primitive).is_some()
    }

    pub(super) fn intrinsic(
        &mut self,
        function: FunctionId,
        args: &[Option<NodeId>],
        span: Span,
    ) -> Option<Expr> {
        let native = self.symbols.functions[function].native?;
        if let Some(callback) = Callback::of(native).filter(|_| !self.plan.sees_calls) {
            return self.callback_loop(
                callback,
                &args.iter().copied().collect::<Option<Vec<_>>>()?,
                span,
            );
        }
        Some(match (native.name(), args) {
            (_, &[Some(only)]) if let Some(op) = primitive(native) => {
                let operand = self.expr(only);
                self.ir.at(span).unary(op, operand)
            }
            ("List.push", &[Some(list), Some(item)]) => {
                let mut steps = Vec::new();
                let (list, item) =
                    (self.reusable(list, self.is_quiet(item), &mut steps), self.expr(item));
                steps.push(self.ir.at(span).append(list, item));
                self.after(steps, list)
            }
            (
                name @ ("Option.is_some" | "Option.is_none" | "Result.is_success"
                | "Result.is_failure"),
                &[Some(option)],
            ) => {
                let option = self.expr(option);
                self.has_tag(
                    option,
                    if matches!(name, "Option.is_some" | "Result.is_success") {
                        Binary::IntEq
                    } else {
                        Binary::IntNe
                    },
                    SOME,
                )
            }
            ("Option.unwrap" | "Result.unwrap", &[Some(option)]) => {
                let mut steps = Vec::new();
                let option = self.reusable(option, true, &mut steps);
                let failure = self.ir.at(span).call_native(native, &[option]);
                self.content_or(steps, option, failure)
            }
            ("List.sum", &[Some(list)]) => self.sum(native, list, span)?,
            ("String.format", &[Some(template), Some(values)]) => {
                self.format(template, values, span)?
            }
            ("Option.unwrap_or", &[Some(option), Some(other)]) => {
                self.unwrap_or(option, other, span)
            }
            _ => return None,
        })
    }

    /// An empty List does not know the type of its items, so their zero is made here.
    fn sum(&mut self, native: &'static Native, list: NodeId, span: Span) -> Option<Expr> {
        let item = *self.symbols.types[self.node(list).ty].parts.first()?;
        self.ir.at(span);
        let zero = match item {
            Type::DOUBLE => self.ir.float(0.0),
            _ => {
                let make = self.symbols.host_zero(item)?;
                let zero = self.ir.int(0);
                self.ir.call_callable(make, &[zero])
            }
        };
        let mut steps = Vec::new();
        let list = self.reusable(list, true, &mut steps);
        let sum = self.ir.at(span).call_native(native, &[list]);
        let sum = self.ir.branch(list, sum, zero);
        Some(self.after(steps, sum))
    }

    /// A literal template with nothing but one `{}` for each value is a concatenation.
    fn format(&mut self, template: NodeId, values: NodeId, span: Span) -> Option<Expr> {
        let (&NodeKind::Literal(Literal::String(template)), NodeKind::Extras(values)) =
            (&self.node(template).kind, &self.node(values).kind)
        else {
            return None;
        };
        let texts: Vec<_> = self.symbols.names[template].split("{}").collect();
        if texts.len() != values.len() + 1
            || values.len() > MAX_FORMAT_VALUES
            || texts.iter().any(|text| text.contains(['{', '}']))
        {
            return None;
        }
        let mut parts = Vec::new();
        for (at, text) in texts.into_iter().enumerate() {
            parts.extend((!text.is_empty()).then(|| self.ir.str(text)));
            parts.extend(values.get(at).map(|&value| self.expr(value)));
        }
        Some(self.ir.at(span).call_native(&ops::CONCAT, &parts))
    }

    fn unwrap_or(&mut self, option: NodeId, other: NodeId, span: Span) -> Expr {
        if let Some(found) = self.lookup(option, other, span) {
            let other = self.expr(other);
            return self.ir.unset_or(found, other);
        }
        let mut steps = Vec::new();
        let option = self.reusable(option, self.is_quiet(other), &mut steps);
        let other = self.reusable(other, true, &mut steps);
        self.content_or(steps, option, other)
    }

    /// `hash.get(key)` with no Option made: a missing key gives no value. The alternative is
    /// then evaluated only if needed, so it must be one that nobody can see being evaluated.
    fn lookup(&mut self, option: NodeId, other: NodeId, span: Span) -> Option<Expr> {
        let NodeKind::Call(Callee::Function(function), args) = &self.node(option).kind else {
            return None;
        };
        let (
            Some("Hash.get"),
            &[Some(hash), Some(key)],
            NodeKind::Literal(_) | NodeKind::Variable(_),
        ) = (
            self.symbols.functions[*function].native.map(Native::name),
            &args[..],
            &self.node(other).kind,
        )
        else {
            return None;
        };
        let (hash, key) = (self.expr(hash), self.expr(key));
        Some(self.ir.at(span).dynamic(Dynamic::Index, &support::ENTRY, hash, key))
    }

    fn content_or(&mut self, steps: Vec<Expr>, option: Expr, otherwise: Expr) -> Expr {
        let (is_some, content) =
            (self.has_tag(option, Binary::IntEq, SOME), self.ir.field(option, 0));
        let value = self.ir.branch(is_some, content, otherwise);
        self.after(steps, value)
    }
}
