//! What the host and other dialects know about a function, and the check of values that cross.
//!
//! Typed code trusts its types, so whatever enters it from outside is checked. A container is
//! copied as well, since its sender could change it afterwards; a function is wrapped, so that
//! its arguments and result are checked when it is called.

use std::fmt;
use std::sync::Arc;

use crate::{
    Arguments, Context, Dict, Error, Fault, List, Object, Result, Tracer, Value, View, budget,
    stack,
};

/// The type of a value that crosses between the host and a dialect, or between two dialects.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Anything, unchecked.
    Any,
    /// None, as the result of a function that gives nothing.
    None,
    /// A boolean.
    Bool,
    /// An integer of 64 bits.
    Int,
    /// A float. An integer is converted.
    Float,
    /// A string.
    Str,
    /// A list of one shape.
    List(Box<Shape>),
    /// A tuple. A list of the same length is converted.
    Tuple(Vec<Shape>),
    /// A dict, with the shapes of its keys and values.
    Dict(Box<Shape>, Box<Shape>),
    /// None, or a value of this shape.
    Optional(Box<Shape>),
    /// Something to call.
    Function(Arc<Signature>),
    /// Named members, such as the exports of a file. At run time it is a dict.
    Module(Vec<(String, Shape)>),
}

/// A function's parameters and result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Signature {
    /// The name and shape of each parameter.
    pub params: Vec<(String, Shape)>,
    /// How many of them a call must give.
    pub required: usize,
    /// The shape of the result.
    pub result: Shape,
}

impl Signature {
    /// A signature whose parameters are all required.
    pub fn new(params: Vec<(String, Shape)>, result: Shape) -> Signature {
        Signature { required: params.len(), params, result }
    }

    /// The signature of a function of an untyped dialect.
    pub fn untyped<S: Into<String>>(params: impl IntoIterator<Item = S>) -> Signature {
        Signature::new(
            params.into_iter().map(|name| (name.into(), Shape::Any)).collect(),
            Shape::Any,
        )
    }
}

/// A function that a program offers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// Its name.
    pub name: String,
    /// Its parameters and result.
    pub signature: Signature,
}

impl Shape {
    /// Checks `value`, and gives what may cross in its place. `what` names it in an error, as in
    /// "`rate` of `total`".
    pub fn admit(&self, value: &Value, what: &dyn fmt::Display) -> Result<Value> {
        let items = |list: &List, shapes: &mut dyn Iterator<Item = &Shape>| {
            budget::reserve_values(list.len())?;
            let admit = |(at, (item, shape)): (usize, (Value, &Shape))| {
                shape.admit(&item, &format_args!("item {at} of {what}"))
            };
            list.iter().zip(shapes).enumerate().map(admit).collect::<Result<Vec<_>>>()
        };
        Ok(match (self, value.view()) {
            (Shape::Any, _) | (Shape::Optional(_), View::None) => value.clone(),
            (Shape::None, _) => Value::NONE,
            (Shape::Bool, View::Bool(_)) | (Shape::Str, View::Str(_)) => value.clone(),
            (Shape::Int, View::Int(_)) | (Shape::Float, View::Float(_)) => value.clone(),
            (Shape::Int, View::Byte(byte)) => byte.into(),
            (Shape::Float, View::Int(number)) => Value::float(number as f64),
            (Shape::Optional(inner), _) => inner.admit(value, what)?,
            (Shape::List(item), View::List(list) | View::Tuple(list)) => {
                List::from(stack::descend(|| items(list, &mut std::iter::repeat(&**item)))?).into()
            }
            (Shape::Tuple(all), View::List(list) | View::Tuple(list))
                if all.len() == list.len() =>
            {
                List::tuple(stack::descend(|| items(list, &mut all.iter()))?).into()
            }
            (Shape::Dict(keys, values), View::Dict(dict)) => {
                stack::descend(|| admit_dict(dict, keys, values, what))?.into()
            }
            (Shape::Module(members), View::Dict(dict)) => admit_module(dict, members, what)?.into(),
            (Shape::Function(signature), View::Function(_) | View::Object(_)) => {
                let (function, signature) = (value.clone(), signature.clone());
                Value::object(Checked { function, signature, name: what.to_string() })
            }
            (Shape::Int, View::BigInt(_)) => {
                return Err(Error::new(Fault::Overflow, format!("{what} does not fit in 64 bits")));
            }
            _ => {
                let found = value.type_name();
                return Err(Error::new(Fault::Type, format!("{what} must be {self}, not {found}")));
            }
        })
    }
}

fn admit_dict(dict: &Dict, keys: &Shape, values: &Shape, what: &dyn fmt::Display) -> Result<Dict> {
    let copy = Dict::new();
    for (key, value) in dict.iter() {
        let value = values.admit(&value, &format_args!("the value under {key:?} in {what}"))?;
        copy.insert(keys.admit(&key, &format_args!("a key of {what}"))?, value)?;
    }
    Ok(copy)
}

fn admit_module(dict: &Dict, members: &[(String, Shape)], what: &dyn fmt::Display) -> Result<Dict> {
    let copy = Dict::new();
    for (name, shape) in members {
        let member = dict.get_str(name).unwrap_or(Value::UNSET);
        copy.insert(name.into(), shape.admit(&member, &format_args!("`{name}` of {what}"))?)?;
    }
    Ok(copy)
}

/// A function whose arguments and result are checked.
struct Checked {
    function: Value,
    signature: Arc<Signature>,
    name: String,
}

impl Checked {
    /// The arguments in the order of the parameters, up to the last one given.
    fn in_order(&self, arguments: Arguments) -> Result<Vec<Value>> {
        let Signature { params, required, .. } = &*self.signature;
        let misfit =
            |problem: String| Error::new(Fault::Arguments, format!("{} {problem}", self.name));
        let mut ordered = arguments.positional.to_vec();
        if ordered.len() > params.len() {
            let (most, plural) = (params.len(), if params.len() == 1 { "" } else { "s" });
            return Err(misfit(format!("takes {most} argument{plural}, not {}", ordered.len())));
        }
        for (keyword, value) in arguments.keywords {
            let at = params.iter().position(|(name, _)| name == keyword.as_str());
            let at = at.ok_or_else(|| misfit(format!("takes no keyword `{keyword}`")))?;
            ordered.resize(ordered.len().max(at + 1), Value::UNSET);
            if !std::mem::replace(&mut ordered[at], value.clone()).is_unset() {
                return Err(misfit(format!("got two values for `{keyword}`")));
            }
        }
        let is_missing = |&(at, _): &(usize, _)| ordered.get(at).is_none_or(Value::is_unset);
        match params.iter().enumerate().take(*required).find(is_missing) {
            Some((_, (param, _))) => Err(misfit(format!("needs an argument for `{param}`"))),
            None => Ok(ordered),
        }
    }
}

impl Object for Checked {
    fn type_name(&self) -> &str {
        "function"
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        let mut arguments = self.in_order(arguments)?;
        for (argument, (param, shape)) in arguments.iter_mut().zip(&self.signature.params) {
            if !argument.is_unset() {
                *argument = shape.admit(argument, &format_args!("`{param}` of {}", self.name))?;
            }
        }
        let result = cx.call(&self.function, &arguments)?;
        self.signature.result.admit(&result, &format_args!("the result of {}", self.name))
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.function);
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Any => f.write_str("any"),
            Shape::None => f.write_str("none"),
            Shape::Bool => f.write_str("bool"),
            Shape::Int => f.write_str("int"),
            Shape::Float => f.write_str("float"),
            Shape::Str => f.write_str("str"),
            Shape::List(item) => write!(f, "list[{item}]"),
            Shape::Tuple(all) => {
                write!(
                    f,
                    "tuple[{}]",
                    all.iter().map(Shape::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Shape::Dict(keys, values) => write!(f, "dict[{keys}, {values}]"),
            Shape::Optional(inner) => write!(f, "{inner} or none"),
            Shape::Function(signature) => write!(f, "function{signature}"),
            Shape::Module(_) => f.write_str("module"),
        }
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params = self.params.iter().map(|(name, shape)| format!("{name}: {shape}"));
        write!(f, "({}) -> {}", params.collect::<Vec<_>>().join(", "), self.result)
    }
}
