//! Checks that a module is well formed, so that the printer and the compiler can trust its links.
//!
//! Labels and captures depend on where a node is used, and are checked while compiling.

use super::{
    Callee, Collection, Const, Constant, Exported, Expr, FunctionId, Module, Node, Passing, Type,
    Variable,
};
use crate::{Diagnostic, Fault, Native, ParamKind};

type Check = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Check {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub(crate) fn verify(module: &Module) -> Result<(), Diagnostic> {
    let malformed = |problem: &str, place: String| {
        Diagnostic::compile(Fault::Internal.name(), format!("{problem}, in {place}"))
    };
    module.check_tables().map_err(|problem| malformed(problem, "the module".into()))?;
    for (index, node) in module.nodes.iter().enumerate() {
        let place = || format!("the node for bytes {:?}", module.spans[index].range());
        module.check_node(index, node).map_err(|problem| malformed(problem, place()))?;
    }
    Ok(())
}

impl Module {
    fn check_tables(&self) -> Check {
        let sizes = [self.nodes.len(), self.locals.len(), self.constants.len(), self.globals.len()];
        require(sizes.iter().all(|&size| size < u32::MAX as usize), "too many nodes")?;
        for function in &self.functions {
            require(
                function.body.is_none_or(|it| it.index() < self.nodes.len()),
                "a foreign body",
            )?;
            let count = |kind| function.params.iter().filter(|param| param.1 == kind).count();
            require(count(ParamKind::Rest) < 2, "two rest parameters")?;
            require(count(ParamKind::Keywords) < 2, "two keywords parameters")?;
        }
        for local in &self.locals {
            require(local.owner.index() < self.functions.len(), "a local of a foreign function")?;
        }
        for (index, constant) in self.constants.iter().enumerate() {
            self.check_constant(index, constant)?;
        }
        self.exports.iter().try_for_each(|(_, value)| match *value {
            Exported::Function(function) => self.check_function(function),
            Exported::Global(global) => self.check_variable(global.into()),
        })
    }

    fn check_constant(&self, index: usize, constant: &Constant) -> Check {
        let earlier = |other: &Const| require(other.index() < index, "not an earlier constant");
        match constant {
            Constant::Function(function) => self.check_function(*function),
            Constant::Computed(_, arguments) => arguments.iter().try_for_each(earlier),
            Constant::Class(class) => {
                class.parent.iter().chain(&class.data).try_for_each(earlier)?;
                class.methods.iter().try_for_each(|method| self.check_function(*method))
            }
            _ => Ok(()),
        }
    }

    fn check_node(&self, index: usize, node: &Node) -> Check {
        let mut are_earlier = true;
        node.operands(|operand| are_earlier &= operand.index() < index);
        require(are_earlier, "a foreign operand")?;
        node.assigned_locals().try_for_each(|local| self.check_variable(local.into()))?;
        node.function().map_or(Ok(()), |function| self.check_function(function))?;
        match *node {
            Node::Get(variable) | Node::Set(variable, _) => self.check_variable(variable),
            Node::Const(constant)
            | Node::Record(constant, _)
            | Node::InstanceOf { class: constant, .. } => {
                require(constant.index() < self.constants.len(), "a foreign constant")
            }
            Node::Unary(op, operand) => self.check_type(operand, op.types().0),
            Node::Binary(op, left, right) => {
                [left, right].into_iter().try_for_each(|it| self.check_type(it, op.types().0))
            }
            Node::Dynamic(_, fallback, ..)
            | Node::SetIndex(fallback, _)
            | Node::Emit(_, _, fallback) => check_fallback(fallback),
            Node::Each(ref each) => each.fallback.map_or(Ok(()), check_fallback),
            Node::Make(Collection::Dict, ref items) => {
                require(items.len() % 2 == 0, "a key without a value")
            }
            Node::Call(ref call)
                if matches!(call.callee, Callee::Method(_) | Callee::Virtual(_)) =>
            {
                let first = call.passing.as_ref().map_or(Passing::Positional, |all| all[0]);
                let has_receiver = !call.arguments.is_empty() && first == Passing::Positional;
                require(has_receiver, "a method call without a receiver")
            }
            _ => Ok(()),
        }
    }

    fn check_function(&self, function: FunctionId) -> Check {
        let body = self.functions.get(function.index()).and_then(|function| function.body);
        require(body.is_some(), "a function that is used but not defined")
    }

    fn check_variable(&self, variable: Variable) -> Check {
        let exists = match variable {
            Variable::Local(local) => local.index() < self.locals.len(),
            Variable::Global(global) => global.index() < self.globals.len(),
        };
        require(exists, "a foreign variable")
    }

    fn check_type(&self, operand: Expr, wanted: Type) -> Check {
        let clashes = match (self.type_of(operand), wanted) {
            (Type::Any, _) | (_, Type::Any) => false,
            (found, wanted) => (found == Type::Float) != (wanted == Type::Float),
        };
        require(!clashes, "a float where an int is needed, or the reverse")
    }
}

fn check_fallback(native: &Native) -> Check {
    require(native.is_plain(), "a fallback with keyword-only parameters")
}
