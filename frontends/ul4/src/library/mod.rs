//! What UL4's operators, attributes and builtins mean.
//!
//! UL4 follows Python, so most of this converts arguments and calls stdlib. Everything is found
//! in static tables, and nothing is built for a builtin that a template does not name.

pub(crate) mod access;
mod arguments;
pub(crate) mod blame;
mod dict_view;
mod functions;
mod lazy;
mod member;
mod methods;
mod modules;
mod object_operators;
pub(crate) mod operators;
pub(crate) mod output;
mod reference;
mod slice;
mod types;
pub(crate) mod undefined;

use polylect_core::{Error, Fault, Native, Value};

pub(crate) use functions::format::format;
pub(crate) use member::{Member, Module, Type};
pub(crate) use reference::{entry, reference};
pub(crate) use slice::Slice;
pub(crate) use undefined::is_undefined;

/// The builtin function, type or module of that name.
pub(crate) fn builtin(name: &str) -> Option<Value> {
    own_builtin(name).map(Value::from).or_else(|| crate::objects::builtin(name))
}

/// What a call of the builtin `name` runs, if that is a native of this library.
pub(crate) fn builtin_native(name: &str) -> Option<&'static Native> {
    own_builtin(name)?.callee()
}

pub(crate) fn is_builtin(name: &str) -> bool {
    builtin_names().any(|own| own == name)
}

pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
    own_builtins().map(Member::name).chain(["asul4on", "fromul4on", "ul4", "ul4on"])
}

fn own_builtin(name: &str) -> Option<Member> {
    own_builtins().find(|member| member.name() == name)
}

fn own_builtins() -> impl Iterator<Item = Member> {
    let functions = functions::SECTIONS.iter().flat_map(|(_, natives)| natives.iter());
    (functions.map(|native| Member::Function(native)))
        .chain(types::CALLABLE.iter().map(|ty| Member::Type(ty)))
        .chain(modules::ALL.iter().map(|module| Member::Module(module)))
}

/// The error for a value that is not what an operation `needs`, as in "`ord` needs a string".
#[cold]
fn wrong_type(needs: &str, found: &Value) -> Error {
    let error = Error::new(Fault::Type, format!("{needs}, not {}", found.type_name()));
    blame::on(error, [found])
}
