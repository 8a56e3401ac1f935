//! UL4 as the VM and the engine see it.

use std::sync::Arc;

use polylect_core::analysis::Analysis;
use polylect_core::interface::{Callable, LibraryModule};
use polylect_core::ir::Module;
use polylect_core::{
    Builtin, Context, Diagnostic, Diagnostics, Dict, Error, Fault, Frontend, Instance, Native,
    Program, Purpose, Result, Semantics, Setting, Sink, Source, Str, Value,
};

use crate::hints::hint;
use crate::library::access;
use crate::lower::lower;
use crate::objects::{self, NodeRef};
use crate::runtime::Payload;
use crate::syntax::{self, NodeId, Tree};
use crate::{Options, library, lint, ul4on};

/// The UL4 frontend.
///
/// It takes these [settings](polylect_core::Options::settings), which [`Options`] explains:
/// `whitespace`, `name`, `signature`, and the switches `strict` and `autoescape` (`true` or `false`).
/// The switch `lint` gives the warnings of `strict` without its errors. A source whose name ends in
/// `.ul4on` is read as the dump of a template.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ul4;

impl Frontend for Ul4 {
    fn name(&self) -> &str {
        "ul4"
    }

    fn extensions(&self) -> &[&str] {
        &["ul4", "ul4on"]
    }

    fn editions(&self) -> &[&str] {
        &["2024"]
    }

    fn settings(&self) -> &[Setting] {
        crate::options::SETTINGS
    }

    fn compile(
        &self,
        source: &Source,
        options: &polylect_core::Options,
    ) -> Result<Module, Diagnostics> {
        let own = Options::from_settings(options)?;
        let is_code = options.purpose == Purpose::Interactive && !source.text().contains("<?");
        let (tree, root) = match source.name() {
            _ if options.purpose == Purpose::Expression => {
                (syntax::parse_expression(source)?.into(), NodeId::ROOT)
            }
            name if name.to_ascii_lowercase().ends_with(".ul4on") => load_tree(source)?,
            _ if is_code => (syntax::parse_statement(source)?.into(), NodeId::ROOT),
            _ => (syntax::parse(source, &own.header)?.into(), NodeId::ROOT),
        };
        Ok(lower_with_warnings(tree, root, &own, options.purpose)?)
    }

    fn analyze(&self, source: &Source, options: &polylect_core::Options, analysis: &mut Analysis) {
        if source.name().to_ascii_lowercase().ends_with(".ul4on") {
            return analysis.report_outcome(self.compile(source, options));
        }
        crate::analysis::analyze(source, options, analysis);
    }

    fn run(&self, cx: &mut Context, instance: &Instance, variables: &Dict) -> Result<Value> {
        let template = template_of(cx, instance)?;
        crate::template::run(cx, &template, variables)
    }

    fn load(&self, cx: &mut Context, instance: &Instance) -> Result<Dict> {
        cx.with_sink(Sink::Discard, |cx| self.run(cx, instance, &Dict::new()))?;
        instance.exports()
    }

    fn loads_silently(&self, library: &Module) -> bool {
        library.payload().is_some_and(|Payload { tree, .. }| {
            !tree.source.name().ends_with(".ul4on") && tree.only_defines(NodeId::ROOT)
        })
    }

    fn reference(&self) -> Vec<Builtin> {
        library::reference().into_iter().chain(objects::reference()).collect()
    }

    fn spell(&self, _module: &LibraryModule, function: &Callable) -> Option<String> {
        Some(format!("std.{}({})", function.full_name(), function.signature().required_names()))
    }

    fn member_names(&self, inputs: &[Instance], name: &str) -> Option<Vec<String>> {
        let (_, value) = inputs.iter().flat_map(Instance::globals).find(|(own, _)| *own == name)?;
        let entries = value.as_dict().into_iter().flat_map(|dict| dict.iter());
        let keys = entries.filter_map(|(key, _)| key.as_str().map(|key| key.to_string()));
        Some(keys.chain(access::attribute_names(&value)).collect())
    }
}

impl Semantics for Ul4 {
    fn describe(&self, program: &Program, error: &Error, diagnostic: &mut Diagnostic) {
        if let (Some(suspect), Some(Payload { tree, .. })) = (error.value(), program.payload()) {
            let variables = tree.bound_names().map(|name| tree.spelling(name));
            library::blame::describe(suspect, variables, diagnostic);
        }
        let Some((Payload { tree, .. }, place)) =
            program.payload::<Payload>().zip(diagnostic.place())
        else {
            return;
        };
        if let Some(hint) =
            place.source.is(&tree.source).then(|| hint(tree, place.span, error)).flatten()
        {
            diagnostic.help.push(hint);
        }
    }

    fn appends_to_strings(&self, fallback: &'static Native) -> bool {
        std::ptr::eq(fallback, &library::operators::ADD)
    }

    fn method(&self, receiver: &Value, name: &str) -> Option<&'static Native> {
        access::method(receiver, name)
    }

    fn attribute(&self, cx: &mut Context, receiver: &Value, name: &Str) -> Result<Value> {
        access::callable_attribute(cx, receiver, name)
    }
}

/// Lowers a template for the host. One that a script makes in mid-run gets no warnings.
pub(crate) fn lower_with_warnings(
    tree: Arc<Tree>,
    root: NodeId,
    options: &Options,
    purpose: Purpose,
) -> Result<Module, Diagnostic> {
    let warnings = if options.lints { lint::warnings(&tree, &options.mode) } else { Vec::new() };
    let mut module = lower(Payload::new(tree, root, options.mode.clone().into()), purpose)?;
    warnings.into_iter().for_each(|warning| module.warn(warning));
    Ok(module)
}

/// The template that a linked program stands for, with its options put in force.
pub(crate) fn template_of(cx: &mut Context, instance: &Instance) -> Result<Value> {
    let foreign = || Error::new(Fault::Type, "this program is not a UL4 template");
    instance.program().payload::<Payload>().ok_or_else(foreign)?.mode.enter(cx);
    cx.call(&instance.main(), &[])
}

/// The tree in a dump, and the template in it that was dumped.
pub(crate) fn load_tree(source: &Source) -> Result<(Arc<Tree>, NodeId), Diagnostic> {
    let value = ul4on::load(source)?;
    match NodeRef::of(&value).filter(|_| objects::is_template(&value)) {
        Some(node) => Ok((node.document.tree.clone(), node.id)),
        None => {
            let message =
                format!("the dump holds a value of type {}, not a template", value.type_name());
            Err(Diagnostic::compile("TypeError", message).primary(source.at(0..0), ""))
        }
    }
}
