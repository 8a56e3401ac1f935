//! Checks an expression against a hint, and turns references into values.

use polylect_core::internal::call_stack::{self, PASS_LEVEL};
use polylect_core::{Span, stack};

use super::Checker;
use super::problem::{Check, Problem, count};
use super::reference::Reference;
use super::symbols::{ClassId, ConstantValue, Function, FunctionId, Symbol, VariantId};
use super::typed::{Callee, NodeId, NodeKind};
use super::types::{Head, Type};
use crate::syntax::tree::{AnnotationId, Dispatch, ExprId, ExprKind, Literal};

/// The most names that a type may take to write. Each `<[a, a]>` doubles them.
const MAX_TYPE_SIZE: u32 = 1 << 17;

pub(super) fn literal_type(literal: Literal) -> Type {
    match literal {
        Literal::Integer(_) => Type::INTEGER,
        Literal::Double(_) => Type::DOUBLE,
        Literal::Byte(_) => Type::BYTE,
        Literal::Boolean(_) => Type::BOOLEAN,
        Literal::String(_) => Type::STRING,
        Literal::Bytes(_) => Type::BYTES,
    }
}

impl Checker<'_> {
    /// Checks an expression that must have a value. Whether that fits `expected` is the caller's
    /// business.
    pub(super) fn value(&mut self, expr: ExprId, expected: Type) -> Check<NodeId> {
        let node = match self.tree.exprs[expr].kind {
            ExprKind::Literal(literal) => {
                self.literal(literal, expected, self.tree.exprs[expr].span)?
            }
            ExprKind::Name(name)
                if let Some(Symbol::Variable(variable)) = self.find_value(name) =>
            {
                self.use_variable(variable, self.tree.exprs[expr].span)?
            }
            _ => stack::grow(|| self.unconverted(expr, expected))?,
        };
        let ty = self.type_of(node);
        let data = &self.symbols.types[ty];
        if data.size > MAX_TYPE_SIZE || call_stack::cannot_hold(data.height as usize, PASS_LEVEL) {
            return self.refuse(self.focus(expr), "the type of this value is too large");
        }
        Ok(self.promoted(node, expected))
    }

    /// A Byte serves where an Integer is expected, and a sequence of the host's where a List is.
    pub(super) fn promoted(&mut self, node: NodeId, expected: Type) -> NodeId {
        if expected == Type::INTEGER && self.type_of(node) == Type::BYTE {
            self.widen(node, expected)
        } else if self.symbols.types.class_of(expected) == Some(ClassId::LIST) {
            self.as_list(node).unwrap_or(node)
        } else {
            node
        }
    }

    pub(super) fn widen(&mut self, node: NodeId, ty: Type) -> NodeId {
        let kind = match (&self.out.nodes[node].kind, ty) {
            _ if self.type_of(node) == ty => return node,
            (&NodeKind::Literal(Literal::Byte(byte)), Type::INTEGER) => {
                NodeKind::Literal(Literal::Integer(byte.into()))
            }
            (&NodeKind::Literal(Literal::Integer(number)), Type::DOUBLE) => {
                NodeKind::Literal(Literal::Double(number as f64))
            }
            _ => NodeKind::Widen(node),
        };
        self.node(kind, ty, self.out.nodes[node].span)
    }

    fn unconverted(&mut self, id: ExprId, expected: Type) -> Check<NodeId> {
        let expr = &self.tree.exprs[id];
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(*literal, expected, expr.span),
            ExprKind::Name(_)
            | ExprKind::Property(_)
            | ExprKind::Shorthand(_)
            | ExprKind::Member(..) => {
                let reference = self.reference(id, expected)?;
                self.value_of(reference, id, expected)
            }
            ExprKind::Index(container, index) => self.subscript(id, *container, *index),
            ExprKind::Call(callee, args) => self.call(id, *callee, args, expected),
            ExprKind::Cast(value, annotation) => self.cast(*value, *annotation),
            ExprKind::Unary(op, operand) => self.unary(id, *op, *operand),
            ExprKind::Binary(op, left, right) => self.binary(id, *op, *left, *right),
            ExprKind::Assign(..) => Err(self
                .problem(self.focus(id), "an assignment has no value")
                .help("to compare, write `==`")),
            ExprKind::Ternary(test, then, otherwise) => {
                self.ternary(*test, *then, *otherwise, expected)
            }
            ExprKind::Missing => Err(Problem::REPORTED),
            ExprKind::Group(inner) => self.value(*inner, expected),
            ExprKind::List(items) => self.list(items, expected, expr.span),
            ExprKind::Hash(pairs) => self.hash(pairs, expected, expr.span),
            ExprKind::Tuple(items) => self.tuple(items, expected, expr.span),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expected, expr.anchor),
            ExprKind::Match(matching) => self.match_value(matching, expected, expr.anchor),
        }
    }

    pub(super) fn literal(
        &mut self,
        literal: Literal,
        expected: Type,
        span: Span,
    ) -> Check<NodeId> {
        let literal = match literal {
            // The original takes only literals of 16 bits for possible Bytes.
            Literal::Integer(number) if expected == Type::BYTE && i16::try_from(number).is_ok() => {
                let too_large = |_| {
                    self.problem(
                        span,
                        format!("a Byte is expected here, and {number} is not between 0 and 255"),
                    )
                };
                Literal::Byte(u8::try_from(number).map_err(too_large)?)
            }
            other => other,
        };
        Ok(self.node(NodeKind::Literal(literal), literal_type(literal), span))
    }

    pub(super) fn value_of(
        &mut self,
        reference: Reference,
        expr: ExprId,
        expected: Type,
    ) -> Check<NodeId> {
        let span = self.tree.exprs[expr].anchor;
        let function = match self.host_constructor(reference) {
            Reference::Value(node) => return Ok(node),
            Reference::Constant(constant) => {
                let constant = &self.symbols.constants[constant];
                return match constant.value {
                    ConstantValue::Literal(literal) => self.literal(literal, expected, span),
                    ConstantValue::Native(native) => {
                        Ok(self.node(NodeKind::Constant(native), constant.ty, span))
                    }
                };
            }
            Reference::Module(_) => {
                return self
                    .refuse(span, "a module is not a value; name something in it, after a `.`");
            }
            Reference::External(external) => return self.external_value(external, expected, span),
            Reference::HostMethod { receiver, method } => {
                let method = self.external_value(method, expected, span)?;
                return Ok(self.node(
                    NodeKind::Sequence(vec![receiver, method]),
                    self.type_of(method),
                    span,
                ));
            }
            Reference::Variant(variant) => return self.empty_variant(variant, expected, span),
            Reference::Method { receiver, function } => {
                return self.method_value(receiver, function, span);
            }
            Reference::Class(class) => self.constructor(class, span)?,
            Reference::Function(function) => function,
        };
        if self.symbols.types[self.symbols.functions[function].ty].has_generic {
            let title = self.symbols.title(function);
            return self.refuse(
                span,
                format!("`{title}` is generic, so it can only be called or passed as an argument"),
            );
        }
        self.function_value(function, span)
    }

    /// As [`Checker::value`], but where a generic function may stand. Tells whether it is one.
    pub(super) fn value_or_generic(
        &mut self,
        expr: ExprId,
        expected: Type,
    ) -> Check<(NodeId, bool)> {
        let span = self.tree.exprs[expr].anchor;
        let reference = self.reference(expr, expected)?;
        let function = match self.host_constructor(reference) {
            Reference::Function(function) => function,
            Reference::Class(class) => self.constructor(class, span)?,
            other => {
                let node = self.value_of(other, expr, expected)?;
                return Ok((self.promoted(node, expected), false));
            }
        };
        let node = self.function_value(function, span)?;
        Ok((node, self.symbols.types[self.type_of(node)].has_generic))
    }

    pub(super) fn function_value(&mut self, id: FunctionId, span: Span) -> Check<NodeId> {
        let function = &self.symbols.functions[id];
        if self.symbols.types[function.ty].has_scoop {
            return self.refuse(
                span,
                format!(
                    "`{}` takes any types (`$1`), so it can only be called",
                    self.symbols.title(id)
                ),
            );
        }
        Ok(match function.holder {
            Some(holder) => self.variable_node(holder, span),
            None => self.node(NodeKind::Function(id), function.ty, span),
        })
    }

    /// A method that is not called is not bound either: its first parameter is the instance.
    fn method_value(
        &mut self,
        receiver: NodeId,
        function: FunctionId,
        span: Span,
    ) -> Check<NodeId> {
        let Function { ty, class, dispatch, .. } = self.symbols.functions[function];
        let count = class.map_or(0, |class| self.symbols.classes[class].generics);
        let known: Vec<_> =
            self.symbols.types[self.type_of(receiver)].parts.iter().take(count).copied().collect();
        let ty = self.symbols.types.substitute(ty, &known, None);
        if dispatch == Dispatch::Virtual {
            return Ok(self.node(NodeKind::Override(receiver, function), ty, span));
        }
        let method = self.function_value(function, span)?;
        Ok(self.node(NodeKind::Sequence(vec![receiver, method]), ty, span))
    }

    fn empty_variant(&mut self, id: VariantId, expected: Type, span: Span) -> Check<NodeId> {
        let variant = &self.symbols.variants[id];
        let values = self.symbols.types.params(variant.ty).len();
        if values > 0 {
            let message = format!(
                "`{}` needs {} in parentheses",
                self.text(variant.name),
                count(values, "value")
            );
            return Err(self
                .problem(span, message)
                .note(self.symbols.place_of(Symbol::Variant(id)), "declared here"));
        }
        let (head, number) = (Head::Class(variant.class), variant.number);
        let ty = if self.symbols.types[expected].head == head
            || number.is_some() && expected == Type::INTEGER
        {
            expected
        } else {
            let unknowns = vec![Type::UNKNOWN; self.symbols.classes[variant.class].generics];
            self.symbols.types.make(head, &unknowns)
        };
        let kind = match number {
            Some(number) => NodeKind::Literal(Literal::Integer(number)),
            None => NodeKind::Call(Callee::Variant(id), Box::default()),
        };
        Ok(self.node(kind, ty, span))
    }

    /// A cast guides inference and is checked. The value keeps its own type, unless that is
    /// `Any` or `Json`: such data is converted.
    fn cast(&mut self, value: ExprId, annotation: AnnotationId) -> Check<NodeId> {
        let ty = self.annotation(annotation)?;
        let node = self.value(value, ty)?;
        if self.symbols.fits(ty, self.type_of(node)) {
            return Ok(node);
        }
        if self.may_convert(self.type_of(node), ty) {
            return Ok(self.node(
                NodeKind::Convert(node),
                ty,
                self.tree.annotations[annotation].span,
            ));
        }
        let narrows = self.symbols.fits(self.type_of(node), ty);
        let problem = self.mismatch(value, node, "this cast needs", ty);
        Err(problem.help_if(narrows.then_some("to get at a subclass, use `match` or `with`")))
    }

    fn ternary(
        &mut self,
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
        expected: Type,
    ) -> Check<NodeId> {
        let test = self.condition(test)?;
        let first = self.value(then, expected)?;
        let second = self.value(otherwise, self.type_of(first))?;
        let Some(ty) = self.symbols.common(self.type_of(first), self.type_of(second)) else {
            let problem =
                self.mismatch(otherwise, second, "both branches must be", self.type_of(first));
            return Err(problem.note(
                self.place(self.focus(then)),
                format!("this is {}", self.show_type_of(first)),
            ));
        };
        Ok(self.node(
            NodeKind::If(vec![(test, first)], Some(second)),
            ty,
            self.out.nodes[test].span,
        ))
    }
}
