//! The builtins of the 2014 edition, and their types.
//!
//! A member's signature leaves out its receiver. In it, `T` and `V` stand for the receiver's
//! items and `K` for its keys.

pub(super) mod containers;
pub(super) mod objects;
pub(super) mod ops;
mod output;
mod packages;
pub(super) mod show;
pub(super) mod strings;

use polylect_core::{Builtin, Diagnostic, Error, Fault, Native, Program, Semantics};

pub(super) use self::output::FUNCTIONS;
use super::types::{Shape, Signature, Type, Types};

/// How the 2014 edition names errors.
pub(super) struct Lily2014;

impl Semantics for Lily2014 {
    fn error_name(&self, fault: Fault) -> &'static str {
        match fault {
            Fault::DivideByZero => "ErrDivideByZero",
            Fault::Index => "ErrOutOfRange",
            Fault::Key => "ErrNoSuchKey",
            Fault::Recursion => "ErrRecursion",
            Fault::Type | Fault::Value => "ErrBadValue",
            _ => fault.name(),
        }
    }

    fn describe(&self, _: &Program, error: &Error, diagnostic: &mut Diagnostic) {
        for call in &mut diagnostic.traceback {
            // Members are the only natives that a program names and that can be under way.
            call.native = call.native.filter(|name| name.contains("::"));
        }
        // Types are checked, so the one value that a builtin can refuse is nil.
        if let (Fault::Type, Some(start)) =
            (error.fault(), error.message().strip_suffix(", not None"))
        {
            diagnostic.message = format!("{start}, not nil");
        }
    }
}

/// The name of `native` in its class or package.
pub(super) fn name(native: &Native) -> &'static str {
    native.name().rsplit("::").next().unwrap_or_default()
}

pub(super) fn members(class: &Shape) -> &'static [&'static Native] {
    match class {
        Shape::Named("str") => strings::MEMBERS,
        Shape::List(_) => containers::LIST_MEMBERS,
        Shape::Hash(..) => containers::HASH_MEMBERS,
        _ => &[],
    }
}

pub(super) fn package(name: &str) -> Option<&'static [&'static Native]> {
    match name {
        "sys" => Some(packages::SYS),
        "server" => Some(packages::SERVER),
        _ => None,
    }
}

pub(crate) fn reference() -> Vec<Builtin> {
    let tables = [
        FUNCTIONS,
        strings::MEMBERS,
        containers::LIST_MEMBERS,
        containers::HASH_MEMBERS,
        packages::SYS,
        packages::SERVER,
    ];
    tables.concat().into_iter().map(|native| Builtin::of("The 2014 edition", native)).collect()
}

pub(super) fn function_type(native: &Native, types: &mut Types) -> Type {
    let signature = member_signature(native, Type::NIL, types);
    types.intern(Shape::Callable(signature))
}

pub(super) fn variable_type(native: &Native, types: &mut Types) -> Type {
    declared_type(native.signature().unwrap_or_default(), Type::NIL, types)
}

pub(super) fn member_signature(native: &Native, receiver: Type, types: &mut Types) -> Signature {
    signature(native.signature().unwrap_or_default(), true, receiver, types)
}

/// Whether a member's result is one of its receiver's items.
pub(super) fn gives_item(native: &Native) -> bool {
    native.signature().is_some_and(|signature| signature.ends_with(":V"))
}

fn signature(text: &str, builtin: bool, receiver: Type, types: &mut Types) -> Signature {
    let (parameters, result) =
        text.split_once('(').and_then(|(_, rest)| rest.rsplit_once("):")).unwrap_or_default();
    let variadic = parameters.ends_with("...");
    let parameters =
        parameters.split_terminator(", ").map(|it| declared_type(it, receiver, types)).collect();
    Signature { builtin, parameters, variadic, result: declared_type(result, receiver, types) }
}

/// The type that a parameter's or a variable's declaration starts with.
fn declared_type(declaration: &str, receiver: Type, types: &mut Types) -> Type {
    let shape = match (declaration.split(' ').next().unwrap_or_default(), types.shape(receiver)) {
        ("integer", _) => return Type::INTEGER,
        ("str", _) => return Type::STR,
        ("nil", _) => return Type::NIL,
        ("T", &Shape::List(ty)) | ("K", &Shape::Hash(ty, _)) | ("V", &Shape::Hash(_, ty)) => {
            return ty;
        }
        ("list[str]", _) => Shape::List(Type::STR),
        ("list[object]", _) => Shape::List(Type::OBJECT),
        ("hash[str,", _) => Shape::Hash(Type::STR, Type::STR),
        ("method", _) => Shape::Callable(signature(declaration, false, receiver, types)),
        _ => return Type::UNKNOWN,
    };
    types.intern(shape)
}
