//! Lambdas, which take the types that they leave out from where they stand.

use polylect_core::Span;

use super::Checker;
use super::problem::Check;
use super::scope::{Frame, FrameKind, Level};
use super::symbols::{Function, VariableId};
use super::typed::{NodeId, NodeKind};
use super::types::{Head, Type};
use crate::syntax::names::Name;
use crate::syntax::tree::{ExprId, ExprKind, Lambda, StmtKind};

impl Checker<'_> {
    pub(super) fn lambda(&mut self, lambda: &Lambda, expected: Type, span: Span) -> Check<NodeId> {
        if expected != Type::UNKNOWN && !self.symbols.types.is_function(expected) {
            return self.refuse(
                span,
                format!("{} is expected here, not a lambda", self.symbols.show(expected)),
            );
        }
        let enclosing = Some(self.frame().function);
        let function = Function {
            enclosing,
            ..Function::new(Name::LAMBDA, self.module, self.site(span, None))
        };
        let function = self.symbols.functions.add(function);
        let result = (expected != Type::UNKNOWN).then(|| self.symbols.types.result(expected));
        let ty = self.scoped(Level::Inner, |checker| {
            checker.frames.push(Frame { result, ..Frame::new(function, FrameKind::Lambda) });
            let params = checker.lambda_params(lambda, expected)?;
            let (code, result) = checker.lambda_body(lambda)?;
            let symbols = &mut *checker.symbols;
            let parts: Vec<_> = [result]
                .into_iter()
                .chain(params.iter().map(|&(param, _)| symbols.variables[param].ty))
                .collect();
            let hinted = symbols.types.params(expected);
            let variadic = symbols.types.is_variadic(expected)
                && hinted.len() == params.len()
                && hinted.last() == parts.last();
            let ty = symbols.types.make(Head::Function { variadic }, &parts);
            checker.finish_body(params, code);
            Ok(ty)
        })?;
        self.symbols.functions[function].ty = ty;
        Ok(self.node(NodeKind::Closure(function), ty, span))
    }

    fn lambda_params(
        &mut self,
        lambda: &Lambda,
        expected: Type,
    ) -> Check<Vec<(VariableId, Option<NodeId>)>> {
        let mut params = Vec::new();
        for (position, &(name, annotation)) in lambda.params.iter().enumerate() {
            let hint = self
                .symbols
                .types
                .params(expected)
                .get(position)
                .map(|&param| self.symbols.types.required(param));
            let ty = match (annotation, hint) {
                (Some(annotation), _) => self.annotation(annotation)?,
                (None, Some(hint)) if !self.symbols.types[hint].has_unknown => hint,
                (None, None) if expected != Type::UNKNOWN => {
                    return self.refuse(
                        name.span,
                        format!(
                            "this is one parameter more than {} has",
                            self.symbols.show(expected)
                        ),
                    );
                }
                _ => {
                    let text = self.text(name.name);
                    let problem = self.problem(
                        name.span,
                        format!("the type of `{text}` cannot be inferred here"),
                    );
                    return Err(problem.help(format!("give it one, as in `|{text}: Integer|`")));
                }
            };
            params.push((self.declare_variable(name, ty, None)?, None));
        }
        Ok(params)
    }

    /// The code of a lambda, whose value is its result, and the type of that.
    fn lambda_body(&mut self, lambda: &Lambda) -> Check<(NodeId, Type)> {
        let Some((&last, before)) = lambda.body.split_last() else {
            return self
                .refuse(lambda.end, "this lambda is empty; it needs a value or a statement");
        };
        let errors = self.out.errors.len();
        let StmtKind::Expr(expr) = self.tree.stmts[last].kind else {
            let code = self.statements(&lambda.body);
            let result = self.frame().result;
            return match result {
                None | Some(Type::UNKNOWN | Type::UNIT) => Ok((code, Type::UNIT)),
                Some(result) if self.type_of(code) == Type::NEVER => Ok((code, result)),
                Some(result) => self.refuse(
                    lambda.end,
                    format!("this lambda ends without giving {}", self.symbols.show(result)),
                ),
            };
        };
        let steps = self.statements(before);
        if let (Some(&exit), true) = (before.last(), self.out.errors.len() == errors) {
            self.require_reachable(exit, last)?;
        }
        self.reached = self.reached.max(self.tree.stmts[last].span.start());
        let (value, ty) = self.lambda_result(expr).inspect_err(|_| self.salvage_value(expr))?;
        Ok((self.node(NodeKind::Sequence(vec![steps, value]), ty, lambda.end), ty))
    }

    fn lambda_result(&mut self, expr: ExprId) -> Check<(NodeId, Type)> {
        // Whoever expects no result ignores one.
        let expected =
            self.frame().result.filter(|&result| result != Type::UNIT).unwrap_or(Type::UNKNOWN);
        let mut value = self.value_or_assignment(expr, expected)?;
        if let ExprKind::Assign(..) = self.tree.exprs[expr].kind {
            let span = self.out.nodes[value].span;
            let unit = self.nothing(span);
            value = self.node(NodeKind::Sequence(vec![value, unit]), Type::UNIT, span);
        }
        match self.symbols.unify(expected, self.type_of(value)) {
            Some(ty) => Ok((value, ty)),
            None => Err(self.mismatch(expr, value, "this lambda must give", expected)),
        }
    }
}
