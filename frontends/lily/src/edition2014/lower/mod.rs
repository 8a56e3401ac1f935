//! Lowers a checked 2014 program to the IR.
//!
//! Nil is the IR's none. An integer or a number that nil cannot reach is a typed scalar, and
//! is never tested.

mod expressions;
mod statements;

use std::sync::Arc;

use polylect_core::interface::Shape;
use polylect_core::ir::{self, Builder, Exported, FunctionId, Label, Module, Variable};
use polylect_core::{Native, ParamKind, Purpose, Source};

use super::boundary;
use super::check::checked::{Checked, Initial, MethodId, VariableId};
use super::check::nil::Holder;
use super::library::{Lily2014, ops};
use super::types::Type;

pub(super) fn lower(source: &Source, program: &Checked, purpose: Purpose) -> Module {
    let ir = Builder::new(source, &Lily2014);
    let (functions, variables, loops) = (Vec::new(), Vec::new(), Vec::new());
    Lowering { source, program, ir, functions, variables, loops }.top_level(purpose)
}

struct Lowering<'a> {
    source: &'a Source,
    program: &'a Checked,
    ir: Builder,
    functions: Vec<FunctionId>,
    variables: Vec<Variable>,
    loops: Vec<Label>,
}

impl Lowering<'_> {
    fn top_level(mut self, purpose: Purpose) -> Module {
        let main = self.ir.current_function();
        self.ir.rename_function(main, "__main__");
        self.declare_methods();
        let mut prologues = vec![Vec::new(); self.functions.len() + 1];
        for id in 0..self.program.variables.len() {
            let owner = self.program.variables[id].owner;
            let variable =
                self.declare_variable(id, owner.map_or(main, |method| self.functions[method]));
            self.variables.push(variable);
            prologues[owner.unwrap_or(self.functions.len())].extend(self.first_value(id));
        }
        let mut steps = prologues.pop().unwrap_or_default();
        for (id, prologue) in prologues.into_iter().enumerate() {
            self.method(id, prologue);
        }
        steps.extend([self.block(&self.program.top_level), self.ir.none()]);
        let body = self.ir.block(steps);
        if purpose == Purpose::Library {
            (0..self.functions.len()).for_each(|id| self.export(id));
        }
        if let Some(session) = &self.program.session {
            self.ir.set_payload(Arc::new(session.clone()));
        }
        self.ir.finish(body)
    }

    fn export(&mut self, id: MethodId) {
        let (method, types) = (&self.program.methods[id], &self.program.types);
        let names = method
            .parameters
            .iter()
            .map(|&it| self.source.slice(self.program.variables[it].name).into());
        let declared = types.signature(method.ty).filter(|_| method.top_level);
        let Some(mut signature) =
            declared.and_then(|it| boundary::export_signature(it, names, types))
        else {
            return;
        };
        if self.may_be_nil(Some(Holder::Result(id))) {
            signature.result = Shape::Optional(signature.result.into());
        }
        self.ir.export(
            self.source.slice(method.name),
            signature,
            Exported::Function(self.functions[id]),
        );
    }

    fn declare_methods(&mut self) {
        for (id, method) in self.program.methods.iter().enumerate() {
            let result = self.representation(self.result_type(id), Some(Holder::Result(id)));
            self.functions.push(self.ir.declare_function(self.source.slice(method.name), result));
        }
    }

    fn declare_variable(&mut self, id: VariableId, function: FunctionId) -> Variable {
        let variable = &self.program.variables[id];
        let name = self.source.slice(variable.name);
        let ty = self.representation(variable.ty, Some(Holder::Variable(id)));
        let parameters =
            variable.owner.map_or(&[][..], |method| &self.program.methods[method].parameters);
        if variable.shared {
            // Inputs at a prompt share globals by name, so one of a block gets a name of its own.
            let private =
                || self.program.session.as_ref().map(|it| format!("{name}#{}.{id}", it.inputs));
            let lasting = variable.lasting_name.clone().or_else(private);
            self.ir.global(lasting.as_deref().unwrap_or(name), ty).into()
        } else if parameters.binary_search(&id).is_ok() {
            self.ir.param_of(function, name, ty, ParamKind::Required).into()
        } else {
            self.ir.local_of(function, name, ty).into()
        }
    }

    /// As in the original, a variable starts as nil once for each call, not in each round of a loop.
    fn first_value(&mut self, id: VariableId) -> Option<ir::Expr> {
        let variable = &self.program.variables[id];
        let value = match variable.initial {
            Some(Initial::Package(native)) => self.ir.at(variable.name).call_native(native, &[]),
            None if variable.starts_nil => self.ir.none(),
            Some(Initial::Inherited) | None => return None,
        };
        Some(self.ir.set(self.variables[id], value))
    }

    fn method(&mut self, id: MethodId, mut steps: Vec<ir::Expr>) {
        let method = &self.program.methods[id];
        self.ir.begin_function(self.functions[id]);
        steps.push(self.block(&method.body));
        self.ir.at(method.closing_brace);
        steps.push(match self.result_type(id) {
            Type::NIL => self.ir.none(),
            ty => {
                let failure = self.call_with_text(&ops::NO_RETURN, self.source.slice(method.name));
                self.ir.assume(failure, self.representation(ty, Some(Holder::Result(id))))
            }
        });
        let body = self.ir.block(steps);
        self.ir.end_function(body);
    }

    fn result_type(&self, id: MethodId) -> Type {
        self.program.types.signature(self.program.methods[id].ty).map_or(Type::NIL, |it| it.result)
    }

    fn may_be_nil(&self, origin: Option<Holder>) -> bool {
        origin.is_some_and(|holder| self.program.nil.reaches(holder))
    }

    fn representation(&self, ty: Type, origin: Option<Holder>) -> ir::Type {
        match ty {
            Type::INTEGER if !self.may_be_nil(origin) => ir::Type::Int,
            Type::NUMBER if !self.may_be_nil(origin) => ir::Type::Float,
            _ => ir::Type::Any,
        }
    }

    fn call_with_text(&mut self, native: &'static Native, text: &str) -> ir::Expr {
        let text = self.ir.str(text);
        self.ir.call_native(native, &[text])
    }
}
