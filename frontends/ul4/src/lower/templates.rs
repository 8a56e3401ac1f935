//! Templates as functions: signatures, defaults, and the value that stands for a template.

use polylect_core::interface::Signature;
use polylect_core::ir::{Exported, Expr, FunctionId, Local, Type};
use polylect_core::{ParamKind, Purpose};

use super::scopes::{Assigned, Openness};
use super::{Frame, Lowering};
use crate::runtime;
use crate::syntax::{Kind, Name, NodeId, Parameter, ParameterKind};

impl Lowering<'_> {
    /// Lowers a `def`, which assigns its template to its name.
    pub(super) fn def(&mut self, id: NodeId, name: Option<Name>) -> Expr {
        let template = self.template_value(id, name);
        let Some(name) = name else { return template };
        let variable = self.own_slot(name).variable;
        let assignment = self.ir.set(variable, template);
        if self.exported.get(&name) == Some(&id) {
            return self.export(id, name, assignment);
        }
        assignment
    }

    fn export(&mut self, id: NodeId, name: Name, template: Expr) -> Expr {
        let tree = self.tree;
        let all = tree.parameters(id).unwrap_or_default().iter();
        let by_position = all.filter(|parameter| parameter.kind < ParameterKind::Rest);
        let mut signature =
            Signature::untyped(by_position.clone().map(|it| tree.spelling(it.name)));
        signature.required = by_position.filter(|parameter| parameter.default.is_none()).count();
        let global = self.ir.global(tree.spelling(name), Type::Any);
        self.ir.export(tree.spelling(name), signature, Exported::Global(global));
        self.ir.set(global, template)
    }

    /// Evaluates the defaults of the template `id`, and makes its value. Its body may rely on
    /// `name`, since the caller assigns that before the template can run.
    pub(super) fn template_value(&mut self, id: NodeId, name: Option<Name>) -> Expr {
        let Some(declaration) = self.tree.declaration(id) else { return self.misplaced(id) };
        let parameters = self.tree.parameters(id);
        if declaration.signature.is_some() && parameters.is_none() {
            return self.misplaced(id);
        }
        let mut steps = Vec::new();
        let defaults: Vec<Option<Expr>> = (parameters.unwrap_or_default().iter())
            .map(|parameter| parameter.default.map(|value| self.default_value(value, &mut steps)))
            .collect();
        let direct = name.and_then(|name| self.assigned_slot(name).function);
        let (function, has_output) = self.function(id, parameters, &defaults);
        let closure = self.at(id).closure(function);
        let mut arguments = vec![
            self.ir.constant(self.document),
            self.ir.int(id.index() as i64),
            self.ir.bool(self.scopes.depth() > 0),
            self.ir.bool(has_output),
            direct.map_or(closure, |direct| self.ir.set(direct, closure)),
        ];
        arguments.extend(defaults.into_iter().flatten());
        steps.push(self.ir.call_native(&runtime::TEMPLATE, &arguments));
        self.ir.block(steps)
    }

    /// A default is evaluated once, when its template is made, into a variable of that template.
    fn default_value(&mut self, value: NodeId, steps: &mut Vec<Expr>) -> Expr {
        let lowered = self.expression(value);
        if let Kind::Const(_) = self.tree.kind(value) {
            return lowered;
        }
        let kept = self.ir.local("default", Type::Any);
        steps.push(self.ir.bind(kept, lowered));
        self.ir.get(kept)
    }

    /// Builds a function inside the open one. Tells whether it writes any output.
    pub(super) fn in_function(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> (FunctionId, bool) {
        let function = self.ir.declare_function(name, Type::Any);
        self.ir.begin_function(function);
        let outer = std::mem::take(&mut self.frame);
        let mut steps = body(self);
        let Frame { is_indented, has_output, .. } = std::mem::replace(&mut self.frame, outer);
        if let Some(is_indented) = is_indented {
            let answer = self.ir.call_native(&runtime::IS_INDENTED, &[]);
            steps.insert(0, self.ir.set(is_indented, answer));
        }
        steps.push(self.ir.none());
        let body = self.ir.block(steps);
        self.ir.end_function(body);
        (function, has_output)
    }

    fn function(
        &mut self,
        id: NodeId,
        parameters: Option<&[Parameter]>,
        defaults: &[Option<Expr>],
    ) -> (FunctionId, bool) {
        let tree = self.tree;
        let is_outermost = self.scopes.depth() == 0;
        let openness = match parameters {
            Some(_) => Openness::Closed,
            None if is_outermost && self.purpose == Purpose::Interactive => Openness::Prompt,
            None => Openness::Keywords,
        };
        self.at(id);
        self.in_function(tree.template_name(id).unwrap_or("template"), |this| {
            this.open_scope(openness);
            if parameters.is_none() {
                this.ir.ignore_unknown_keywords(this.ir.current_function());
            }
            let mut steps = this.parameters(id, parameters.unwrap_or_default(), defaults);
            this.declare(&Assigned::in_content(tree, tree.content(id)));
            let body = this.content(tree.content(id));
            if is_outermost {
                steps.extend(this.hide_builtins());
            }
            this.close_scope();
            steps.push(body);
            steps
        })
    }

    /// Declares the parameters, and gives the steps that fill in those left out.
    fn parameters(
        &mut self,
        id: NodeId,
        all: &[Parameter],
        defaults: &[Option<Expr>],
    ) -> Vec<Expr> {
        let mut in_order: Vec<_> = all.iter().zip(defaults).collect();
        in_order.sort_by_key(|(parameter, _)| parameter.kind == ParameterKind::Rest);
        let fill = |(parameter, &default): (&Parameter, &Option<Expr>)| {
            let local = self.parameter(parameter);
            let default = default.or_else(|| {
                let spelling = self.tree.spelling(parameter.name);
                let spelling =
                    (parameter.kind == ParameterKind::Keyword).then(|| self.ir.str(spelling));
                Some(self.native(id, &runtime::MISSING_KEYWORD, &[spelling?]))
            })?;
            let given = self.ir.get(local);
            let value = self.ir.unset_or(given, default);
            Some(self.ir.set(local, value))
        };
        in_order.into_iter().filter_map(fill).collect()
    }

    fn parameter(&mut self, parameter: &Parameter) -> Local {
        let kind = match parameter.kind {
            ParameterKind::Rest => ParamKind::Rest,
            ParameterKind::KeywordRest => ParamKind::Keywords,
            ParameterKind::Keyword => ParamKind::Keyword,
            _ if parameter.default.is_some() => ParamKind::Optional,
            _ => ParamKind::Required,
        };
        let spelling = self.tree.spelling(parameter.name);
        let local = self.ir.param_of(self.ir.current_function(), spelling, Type::Any, kind);
        self.declare_parameter(parameter.name, local);
        local
    }
}
