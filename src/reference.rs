//! The reference entries of the shared library, made from its declarations.

use polylect_core::interface::{Callable, LibraryModule, Modules, Operator, TypeDef};
use polylect_core::{Builtin, Frontend};

use crate::{Engine, Result};

impl Engine {
    /// The builtins of a dialect, and then the shared library as that dialect spells it.
    pub fn reference(&self, dialect: &str) -> Result<Vec<Builtin>> {
        let frontend = self.frontend_named(dialect)?.as_ref();
        Ok([frontend.reference(), library_entries(self.modules(), &[frontend])].concat())
    }
}

/// An entry for each module, function, type and member, with the spellings of `frontends`.
pub(crate) fn library_entries(modules: &Modules, frontends: &[&dyn Frontend]) -> Vec<Builtin> {
    let mut entries = Vec::new();
    for module in modules.iter() {
        let section = format!("Module {}", module.name());
        let mut add = |name: &str, signature: &str, doc: &str| {
            entries.push(Builtin::new(&section, name, signature, doc));
        };
        add(module.name(), &format!("module {}", module.name()), module.doc());
        for function in module.functions() {
            add(function.full_name(), &spellings(module, function, frontends), function.doc());
        }
        for def in module.types() {
            let description = def.description();
            let constructor = description.constructor.as_ref().map_or("", Callable::doc);
            add(
                def.name(),
                &type_signature(*def),
                format!("{}\n\n{constructor}", description.doc).trim(),
            );
            for function in description.functions.iter().chain(&description.methods) {
                add(
                    function.full_name(),
                    &signature(function.full_name(), function),
                    function.doc(),
                );
            }
            for value in
                description.fields.iter().map(|field| &field.get).chain(&description.constants)
            {
                let signature = format!("{}: {}", value.full_name(), value.signature().result);
                add(value.full_name(), &signature, value.doc());
            }
        }
    }
    entries
}

/// Such as `text.wrap(text: str, [width: int]) -> str`. A method's receiver is left out.
fn signature(name: &str, function: &Callable) -> String {
    let signature = function.signature();
    let params = signature.params.iter().enumerate().filter(|(_, (name, _))| name != "this");
    let show =
        |(position, (name, shape)): (usize, &(String, _))| match position < signature.required {
            true => format!("{name}: {shape}"),
            false => format!("[{name}: {shape}]"),
        };
    format!("{name}({}) -> {}", params.map(show).collect::<Vec<_>>().join(", "), signature.result)
}

fn spellings(module: &LibraryModule, function: &Callable, frontends: &[&dyn Frontend]) -> String {
    let spell = |frontend: &&dyn Frontend| {
        Some(format!("\n{:5} {}", frontend.name(), frontend.spell(module, function)?))
    };
    signature(function.full_name(), function)
        + &frontends.iter().filter_map(spell).collect::<String>()
}

/// How an object is made, and the operators that take it.
fn type_signature(def: TypeDef) -> String {
    let description = def.description();
    let mut lines = vec![match &description.constructor {
        Some(constructor) => signature(def.name(), constructor),
        None => format!("type {}", def.name()),
    }];
    lines.extend(description.operators.iter().map(|form| match form.operator {
        Operator::Negate => format!("-{} -> {}", form.left, form.result),
        operator => {
            format!("{} {} {} -> {}", form.left, operator.symbol(), form.right, form.result)
        }
    }));
    lines.extend(description.is_ordered.then(|| format!("{0} < {0} -> bool", def.name())));
    lines.join("\n")
}
