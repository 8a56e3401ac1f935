//! Lowers a unit, with all that it calls in other units, to one module.
//!
//! A call between units is then as fast as any other. One that cannot succeed is lowered to the
//! error that it raises if it is ever reached.

mod call;
mod expression;
pub(crate) mod link;
mod logic;
pub(crate) mod shared;
mod statement;

use std::sync::Arc;

use foldhash::HashMap;
use polylect_core::interface::Signature;
use polylect_core::ir::{Builder, Const, Exported, Expr, FunctionId, Global, Module, Type};
use polylect_core::{Diagnostic, Options};

use crate::check::Unit;
use crate::entry::{Call, Payload};
use crate::prompt::Defined;
use crate::syntax::tree::ExprId;
use statement::Body;

struct Lowering<'o> {
    ir: Builder,
    options: &'o Options,
    /// The first is the one being compiled.
    units: Vec<Arc<Unit>>,
    /// By its name, the position of each unit that was asked for, or why there is none.
    loaded: HashMap<String, Result<usize, link::Unloadable>>,
    /// By the positions of the unit and of the function in it.
    declared: HashMap<(usize, usize), FunctionId>,
    undefined: Vec<(usize, usize)>,
    externals: HashMap<String, Const>,
    failures: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    prompt: Option<Defined>,
    /// The variables and functions of a prompt.
    globals: HashMap<String, Global>,
}

/// With `prompt`, the unit is an input at a prompt, before which that was defined. With
/// `expression`, it is nothing but that.
pub(crate) fn lower(
    unit: Unit,
    options: &Options,
    prompt: Option<Defined>,
    call: Option<Call>,
    expression: Option<ExprId>,
) -> Module {
    let unit = Arc::new(unit);
    let mut lowering = Lowering {
        ir: Builder::new(&unit.source, &crate::Errors),
        options,
        units: vec![unit.clone()],
        loaded: HashMap::from_iter([(crate::url::join("", unit.source.name()), Ok(0))]),
        declared: HashMap::default(),
        undefined: Vec::new(),
        externals: HashMap::default(),
        failures: Vec::new(),
        warnings: Vec::new(),
        prompt,
        globals: HashMap::default(),
    };
    lowering.ir.rename_function(lowering.ir.current_function(), "<top level>");
    let functions: Vec<_> =
        (0..unit.tree.functions.len()).map(|at| lowering.function(0, at)).collect();
    for (function, &id) in unit.tree.functions.iter().zip(&functions).filter(|it| it.0.is_extern) {
        let signature = Signature::untyped(unit.params(function));
        lowering.ir.export(unit.text(function.name), signature, Exported::Function(id));
    }
    let top_level = match expression {
        Some(expr) => Body::new(&mut lowering, &unit, 0).lone_expression(expr),
        None => lowering.top_level(&unit, &functions),
    };
    while let Some((unit, at)) = lowering.undefined.pop() {
        lowering.define(unit, at);
    }
    let Lowering { mut ir, failures, warnings, prompt, .. } = lowering;
    let is_expression = expression.is_some();
    ir.set_payload(Arc::new(Payload { unit, functions, failures, prompt, call, is_expression }));
    let mut module = ir.finish(top_level);
    warnings.into_iter().for_each(|warning| module.warn(warning));
    module
}

impl Lowering<'_> {
    /// Declares a function when it is first asked for.
    fn function(&mut self, unit: usize, at: usize) -> FunctionId {
        *self.declared.entry((unit, at)).or_insert_with(|| {
            self.undefined.push((unit, at));
            let unit = &self.units[unit];
            let name = unit.tree.functions[at].name;
            self.ir.set_source(&unit.source);
            self.ir.at(name).declare_function(unit.text(name), Type::Any)
        })
    }

    fn define(&mut self, position: usize, at: usize) {
        let (unit, id) = (self.units[position].clone(), self.function(position, at));
        let function = &unit.tree.functions[at];
        self.ir.at(function.name).begin_function(id);
        let body = Body::new(self, &unit, position).function(function);
        self.ir.end_function(body);
    }

    /// Only an input at a prompt has anything at its top level.
    fn top_level(&mut self, unit: &Unit, functions: &[FunctionId]) -> Expr {
        let Some(defined) = &mut self.prompt else { return self.ir.none() };
        for link in &unit.tree.links {
            defined.links.insert(unit.text(link.name).into(), link.url.clone());
        }
        for function in &unit.tree.functions {
            let params = unit.params(function).into_iter().map(String::from).collect();
            defined.functions.insert(unit.text(function.name).into(), params);
        }
        let mut steps = Vec::new();
        for (function, &id) in unit.tree.functions.iter().zip(functions) {
            let (global, value) =
                (self.function_global(unit.text(function.name)), self.ir.closure(id));
            steps.push(self.ir.set(global, value));
        }
        steps.push(Body::new(self, unit, 0).input());
        self.ir.block(steps)
    }

    fn global(&mut self, name: &str) -> Global {
        *self.globals.entry(name.to_owned()).or_insert_with(|| self.ir.global(name, Type::Any))
    }

    /// A function may have the name of a variable.
    fn function_global(&mut self, name: &str) -> Global {
        self.global(&format!("{name}()"))
    }
}
