//! Prints a module: one node a line with its operands indented below, and small ones inline.

use std::fmt::{self, Display, Formatter, Write};

use super::{
    Callee, Const, Constant, Expr, FunctionId, Local, Module, Node, Passing, Type, Variable,
};
use crate::internal::call_stack;
use crate::{ParamKind, Sink, stack};

/// A long chain is a deep tree, whose indentation would otherwise grow without bound.
const MAX_INDENT: usize = 40;
const MAX_INLINE_NODES: usize = 7;

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Err(problem) = super::verify(self) {
            return writeln!(f, "malformed IR: {}", problem.message);
        }
        for global in &self.globals {
            writeln!(f, "global @{}{}", global.name, annotation(global.ty))?;
        }
        for (index, function) in self.functions.iter().enumerate() {
            let params: Vec<_> = function.params.iter().map(|param| self.param(*param)).collect();
            let name = self.function_name(FunctionId(index as u32));
            writeln!(f, "function {name}({}){}", params.join(", "), annotation(function.result))?;
            function.body.map_or(Ok(()), |body| self.print_tree(f, body, 1))?;
        }
        Ok(())
    }
}

fn annotation(ty: Type) -> String {
    if ty == Type::Any { String::new() } else { format!(": {ty:?}") }
}

impl Module {
    fn print_tree(&self, f: &mut Formatter<'_>, expr: Expr, depth: usize) -> fmt::Result {
        write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if self.fits_inline(expr, &mut MAX_INLINE_NODES.clone()) {
            return writeln!(f, "{}", self.inline(expr, false));
        }
        if call_stack::is_full() {
            return writeln!(f, "...");
        }
        writeln!(f, "{}", self.heading(expr))?;
        let mut result = Ok(());
        self.node(expr).operands(|operand| {
            result = result.and_then(|()| stack::grow(|| self.print_tree(f, operand, depth + 1)));
        });
        result
    }

    fn fits_inline(&self, expr: Expr, nodes_left: &mut usize) -> bool {
        let node = self.node(expr);
        let is_structure =
            matches!(node, Node::Block(_) | Node::Loop(_) | Node::Count(..) | Node::Each(_));
        let mut fits = *nodes_left > 0 && !is_structure;
        *nodes_left = nodes_left.saturating_sub(1);
        node.operands(|operand| fits = fits && self.fits_inline(operand, nodes_left));
        fits
    }

    fn inline(&self, expr: Expr, is_operand: bool) -> String {
        let mut text = self.heading(expr);
        self.node(expr).operands(|operand| {
            let _ = write!(text, " {}", self.inline(operand, true));
        });
        let is_leaf = matches!(self.node(expr), Node::Const(_) | Node::Get(_));
        if is_operand && !is_leaf { format!("({text})") } else { text }
    }

    fn heading(&self, expr: Expr) -> String {
        match self.node(expr) {
            Node::Const(constant) => self.constant(*constant, 4),
            Node::Get(variable) => self.variable(*variable),
            Node::Set(variable, _) => format!("set {}", self.variable(*variable)),
            Node::Bind(local, _) => format!("bind {}", self.local(*local)),
            Node::UnsetOr(..) => "unset-or".into(),
            Node::Block(_) => "block".into(),
            Node::If(..) => "if".into(),
            Node::Switch(switch) => {
                let arms: Vec<_> = switch.arms.iter().map(|(values, _)| values).collect();
                format!("switch {arms:?}")
            }
            Node::Labelled(label, _) => format!("labelled '{}", label.0),
            Node::Loop(it) if it.before.is_some() => format!("while '{}", it.label.0),
            Node::Loop(it) => format!("do-while '{}", it.label.0),
            Node::Count(label, counter, count, _) => {
                let end = if count.includes_end { "through" } else { "until" };
                format!("count-{end} '{} {}", label.0, self.local(*counter))
            }
            Node::Each(each) => {
                let items = self.node(expr).assigned_locals().map(|local| self.local(local));
                format!("for-each '{} {}", each.label.0, items.collect::<Vec<_>>().join(" "))
            }
            Node::Break(label, _) => format!("break '{}", label.0),
            Node::Continue(label) => format!("continue '{}", label.0),
            Node::Return(_) => "return".into(),
            Node::Unary(op, _) => format!("{op:?}"),
            Node::Binary(op, ..) => format!("{op:?}"),
            Node::Dynamic(op, fallback, ..) => format!("dynamic {op:?}/{}", fallback.name()),
            Node::Is(kind, _) => format!("is {kind:?}"),
            Node::InstanceOf { class, exactly, .. } => {
                let test = if *exactly { "has-class" } else { "instance-of" };
                format!("{test} {}", self.constant(*class, 4))
            }
            Node::Call(call) => self.callee(&call.callee) + &self.passing(call.passing.as_deref()),
            Node::Closure(function) => format!("closure {}", self.function_name(*function)),
            Node::Make(collection, _) => format!("make {collection:?}"),
            Node::Record(class, _) => format!("record {}", self.constant(*class, 4)),
            Node::Field(_, field) => format!("field {field}"),
            Node::SetField(_, field, _) => format!("set-field {field}"),
            Node::SetIndex(fallback, _) => format!("set-index/{}", fallback.name()),
            Node::Append(..) => "append".into(),
            Node::Try { error: Some(error), .. } => format!("try {}", self.local(*error)),
            Node::Try { .. } => "try".into(),
            Node::Raise(_) => "raise".into(),
            Node::Yield(_) => "yield".into(),
            Node::EmitText(text) => format!("emit {}", self.constant(*text, 1)),
            Node::Emit(_, _, fallback) => format!("emit/{}", fallback.name()),
            Node::Sink(Sink::Filter(_), _) => "sink Filter".into(),
            Node::Sink(sink, _) => format!("sink {sink:?}"),
        }
    }

    fn callee(&self, callee: &Callee) -> String {
        match callee {
            Callee::Value(_) => "call".into(),
            Callee::Function(function) => format!("call {}", self.function_name(*function)),
            Callee::Native(native) => format!("native {}", native.name()),
            Callee::Method(name) => format!("method {name}"),
            Callee::Virtual(slot) => format!("virtual {slot}"),
        }
    }

    fn passing(&self, passing: Option<&[Passing]>) -> String {
        let describe = |passing: &Passing| match *passing {
            Passing::Positional => "_".into(),
            Passing::Keyword(name) => self.constant(name, 1),
            Passing::Spread => "*".into(),
            Passing::SpreadKeywords => "**".into(),
        };
        let list = |all: &[Passing]| all.iter().map(describe).collect::<Vec<String>>().join(" ");
        passing.map(|all| format!(" [{}]", list(all))).unwrap_or_default()
    }

    fn constant(&self, constant: Const, levels: usize) -> String {
        match &self.constants[constant.index()] {
            Constant::Unset => "unset".into(),
            Constant::None => "none".into(),
            Constant::Bool(truth) => truth.to_string(),
            Constant::Int(number) => number.to_string(),
            Constant::Float(number) => format!("{:?}", number.0),
            Constant::Byte(byte) => format!("{byte}u8"),
            Constant::Str(text) => format!("{text:?}"),
            Constant::BigInt(number) => number.to_string(),
            Constant::Atom(atom) => format!("<{}>", atom.name()),
            Constant::Native(native) => format!("<native {}>", native.name()),
            Constant::Function(function) => self.function_name(*function),
            Constant::Class(class) => format!("<class {}>", class.name),
            Constant::External(name) => format!("<external {name}>"),
            Constant::Callable(callable) => format!("<host {}>", callable.full_name()),
            Constant::Type(def) => format!("<type {}>", def.name()),
            Constant::Library(module) => format!("<module {}>", module.name()),
            Constant::Computed(native, _) if levels == 0 => format!("<{} ...>", native.name()),
            Constant::Computed(native, arguments) => {
                let mut text = format!("<{}", native.name());
                for argument in arguments {
                    let _ = write!(text, " {}", self.constant(*argument, levels - 1));
                }
                text + ">"
            }
        }
    }

    fn function_name(&self, function: FunctionId) -> String {
        format!("{}#{}", self.functions[function.index()].name, function.0)
    }

    fn variable(&self, variable: Variable) -> String {
        match variable {
            Variable::Local(local) => self.local(local),
            Variable::Global(global) => format!("@{}", self.globals[global.index()].name),
        }
    }

    fn local(&self, local: Local) -> String {
        format!("{}%{}", self.locals[local.index()].name, local.0)
    }

    fn param(&self, (local, kind): (Local, ParamKind)) -> String {
        let mark = match kind {
            ParamKind::Required => "",
            ParamKind::Optional => "?",
            ParamKind::Keyword => "=",
            ParamKind::Rest => "*",
            ParamKind::Keywords => "**",
        };
        format!("{mark}{}{}", self.local(local), annotation(self.locals[local.index()].ty))
    }
}
