//! Calls: direct wherever the callee is known.

use polylect_core::ir::{self, Argument, Expr};
use polylect_core::{Native, Purpose, Span};

use super::Lowerer;
use crate::check::symbols::FunctionId;
use crate::check::typed::{Callee, Node, NodeId, NodeKind};
use crate::library::coroutine;
use crate::syntax::names::Name;

pub(super) fn is_yield(native: &Native) -> bool {
    std::ptr::eq(native, &coroutine::YIELD)
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: Callee, args: &[Option<NodeId>], node: &Node) -> Expr {
        let span = node.span;
        let call = match callee {
            Callee::Function(function) => self.direct_call(function, args, span),
            Callee::Virtual(method) => self.virtual_call(method, args, span),
            Callee::Inherited(constructor, instance) => {
                let (instance, args) = (self.variable(instance), self.arguments(args));
                let instance = self.ir.get(instance);
                self.initialize(constructor, instance, args, span)
            }
            Callee::Variant(variant) => {
                let values = self.arguments(args);
                self.variant(variant, values, span)
            }
            Callee::External(external) => self.external_call(external, args, node),
            Callee::Value(value) => self.value_call(value, args, span),
        };
        self.typed(call, node.ty)
    }

    fn direct_call(&mut self, function: FunctionId, args: &[Option<NodeId>], span: Span) -> Expr {
        let inlined =
            self.intrinsic(function, args, span).or_else(|| self.inline_leaf(function, args));
        inlined.unwrap_or_else(|| {
            let args = self.arguments(args);
            self.call_with_values(function, args, span)
        })
    }

    fn arguments(&mut self, args: &[Option<NodeId>]) -> Vec<Expr> {
        let argument = |arg: &Option<NodeId>| match *arg {
            Some(given) => self.expr(given),
            None => self.ir.unset(),
        };
        args.iter().map(argument).collect()
    }

    pub(super) fn call_with_values(&mut self, id: FunctionId, args: Vec<Expr>, span: Span) -> Expr {
        let function = &self.symbols.functions[id];
        match (function.native, function.class) {
            (Some(native), _) if is_yield(native) => self.suspend(&args, span),
            (Some(native), _) => self.ir.at(span).call_native(native, &args),
            (None, Some(class)) if function.name == Name::CONSTRUCTOR => {
                self.construct(class, id, args, span)
            }
            _ => {
                let function = self.function(id);
                self.ir.at(span).call_function(function, &args)
            }
        }
    }

    /// A method that nothing overrides is called directly. At a prompt, something still may.
    fn virtual_call(&mut self, method: FunctionId, args: &[Option<NodeId>], span: Span) -> Expr {
        if !self.plan.is_overridden(method)
            && self.body(method).is_some()
            && self.purpose != Purpose::Interactive
        {
            return self.direct_call(method, args, span);
        }
        let args = self.arguments(args);
        let slot = ir::Callee::Virtual(self.symbols.functions[method].slot as u32);
        self.ir.at(span).call_with(slot, args.into_iter().map(Argument::Positional))
    }

    fn value_call(&mut self, value: NodeId, args: &[Option<NodeId>], span: Span) -> Expr {
        if let NodeKind::Variable(holder) = self.node(value).kind
            && let Some(function) = self.known_function(holder)
        {
            return self.direct_call(function, args, span);
        }
        let (value, args) = (self.expr(value), self.arguments(args));
        self.ir.at(span).call(value, &args)
    }

    /// A native cannot suspend its caller. It checks the coroutine, and the IR does the rest.
    fn suspend(&mut self, args: &[Expr], span: Span) -> Expr {
        let value = self.ir.at(span).call_native(&coroutine::YIELD, args);
        let steps = [self.ir.yield_value(value), self.ir.none()];
        self.ir.block(steps)
    }
}
