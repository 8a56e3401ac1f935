//! Types as the host and other dialects know them.

use std::sync::Arc;

use polylect_core::interface::{Shape as Foreign, Signature as ForeignSignature};
use polylect_core::stack;

use super::types::{Shape, Signature, Type, Types};

/// The type of the values that have a foreign shape, if they need no conversion.
pub(super) fn import(shape: &Foreign, types: &mut Types) -> Option<Type> {
    let shape = match shape {
        Foreign::None => return Some(Type::NIL),
        Foreign::Int => return Some(Type::INTEGER),
        Foreign::Float => return Some(Type::NUMBER),
        Foreign::Str => return Some(Type::STR),
        Foreign::List(item) => Shape::List(import_value(item, types)?),
        Foreign::Dict(key, value) => Shape::Hash(
            import(key, types).filter(|key| key.is_simple())?,
            import_value(value, types)?,
        ),
        Foreign::Function(foreign) => {
            let parameters = foreign
                .params
                .iter()
                .map(|(_, it)| import_value(it, types))
                .collect::<Option<_>>()?;
            let result = import(&foreign.result, types)?;
            Shape::Callable(Signature { builtin: false, parameters, variadic: false, result })
        }
        _ => return None,
    };
    Some(types.intern(shape))
}

fn import_value(shape: &Foreign, types: &mut Types) -> Option<Type> {
    import(shape, types).filter(|&ty| ty != Type::NIL)
}

/// The foreign shape of `ty`. An object has none, since its box must not leave the program.
pub(super) fn export(ty: Type, types: &Types) -> Option<Foreign> {
    stack::grow(|| match *types.shape(ty) {
        Shape::List(item) => Some(Foreign::List(export(item, types)?.into())),
        Shape::Hash(key, value) => {
            Some(Foreign::Dict(export(key, types)?.into(), export(value, types)?.into()))
        }
        Shape::Callable(ref signature) => {
            let names = (1..).map(|position| format!("argument {position}"));
            Some(Foreign::Function(Arc::new(export_signature(signature, names, types)?)))
        }
        Shape::Named(_) => match ty {
            Type::NIL => Some(Foreign::None),
            Type::INTEGER => Some(Foreign::Int),
            Type::NUMBER => Some(Foreign::Float),
            Type::STR => Some(Foreign::Str),
            _ => None,
        },
    })
}

pub(super) fn export_signature(
    signature: &Signature,
    names: impl Iterator<Item = String>,
    types: &Types,
) -> Option<ForeignSignature> {
    let parameters =
        names.zip(&signature.parameters).map(|(name, &ty)| Some((name, export(ty, types)?)));
    Some(ForeignSignature::new(
        parameters.collect::<Option<_>>()?,
        export(signature.result, types)?,
    ))
}
