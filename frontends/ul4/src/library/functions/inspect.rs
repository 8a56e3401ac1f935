//! The functions that ask what a value is, and what attributes it has.

use polylect_core::interface::TypeDef;
use polylect_core::internal::proxy;
use polylect_core::{Bound, Caught, Context, Dict, Native, Result, Str, Value, native};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::MonthDelta;

use crate::library::foreign::{self, Collection};
use crate::library::member::{ModuleValue, TypeValue};
use crate::library::modules::operator::Getter;
use crate::library::types::{self, has_type};
use crate::library::{access, is_undefined, wrong_type};
use crate::objects;

#[rustfmt::skip]
pub(super) static FUNCTIONS: &[&Native] = &[
    &ISUNDEFINED, &ISDEFINED, &ISNONE, &ISBOOL, &ISINT, &ISFLOAT, &ISSTR, &ISDATE, &ISDATETIME,
    &ISTIMEDELTA, &ISMONTHDELTA, &ISLIST, &ISSET, &ISDICT, &ISCOLOR, &ISTEMPLATE, &ISEXCEPTION,
    &ISFUNCTION, &ISINSTANCE, &TYPE_OF, &DIR, &GETATTR, &HASATTR, &SETATTR,
];

/// Whether `obj` comes from a missing variable, key or attribute.
///
/// ```ul4
/// <?print isundefined({}.a)?>
/// => True
/// ```
#[native(positional)]
fn isundefined(obj: &Value) -> bool {
    is_undefined(obj)
}

/// Whether `obj` is anything but undefined.
///
/// ```ul4
/// <?print isdefined(None)?>
/// => True
/// ```
#[native(positional)]
fn isdefined(obj: &Value) -> bool {
    !is_undefined(obj)
}

/// Whether `obj` is None.
///
/// ```ul4
/// <?print isnone(0)?>
/// => False
/// ```
#[native(positional)]
fn isnone(obj: &Value) -> bool {
    obj.is_none()
}

/// Whether `obj` is True or False.
///
/// ```ul4
/// <?print isbool(1)?>
/// => False
/// ```
#[native(positional)]
fn isbool(obj: &Value) -> bool {
    has_type(obj, &types::BOOL)
}

/// Whether `obj` is an int. A boolean is not.
///
/// ```ul4
/// <?print isint(True)?>
/// => False
/// ```
#[native(positional)]
fn isint(obj: &Value) -> bool {
    has_type(obj, &types::INT)
}

/// Whether `obj` is a float.
///
/// ```ul4
/// <?print isfloat(1.0)?>
/// => True
/// ```
#[native(positional)]
fn isfloat(obj: &Value) -> bool {
    has_type(obj, &types::FLOAT)
}

/// Whether `obj` is a string.
///
/// ```ul4
/// <?print isstr("")?>
/// => True
/// ```
#[native(positional)]
fn isstr(obj: &Value) -> bool {
    has_type(obj, &types::STR)
}

/// Whether `obj` is a date without a time.
///
/// ```ul4
/// <?print isdate(@(2000-02-29))?>
/// => True
/// ```
#[native(positional)]
fn isdate(obj: &Value) -> bool {
    has_type(obj, &types::DATE)
}

/// Whether `obj` is a date with a time.
///
/// ```ul4
/// <?print isdatetime(@(2000-02-29T))?>
/// => True
/// ```
#[native(positional)]
fn isdatetime(obj: &Value) -> bool {
    has_type(obj, &types::DATETIME)
}

/// Whether `obj` is a span of time.
///
/// ```ul4
/// <?print istimedelta(timedelta(1))?>
/// => True
/// ```
#[native(positional)]
fn istimedelta(obj: &Value) -> bool {
    has_type(obj, &types::TIMEDELTA)
}

/// Whether `obj` is a number of months.
///
/// ```ul4
/// <?print ismonthdelta(monthdelta(1))?>
/// => True
/// ```
#[native(positional)]
fn ismonthdelta(obj: &Value) -> bool {
    obj.downcast::<MonthDelta>().is_some()
}

/// Whether `obj` is a list or a range.
///
/// ```ul4
/// <?print islist("abc")?>
/// => False
/// ```
#[native(positional)]
fn islist(obj: &Value) -> bool {
    has_type(obj, &types::LIST)
}

/// Whether `obj` is a set.
///
/// ```ul4
/// <?print isset({/})?>
/// => True
/// ```
#[native(positional)]
fn isset(obj: &Value) -> bool {
    obj.as_set().is_some() || foreign::collection(obj) == Some(Collection::Set)
}

/// Whether `obj` is a dict.
///
/// ```ul4
/// <?print isdict({})?>
/// => True
/// ```
#[native(positional)]
fn isdict(obj: &Value) -> bool {
    obj.as_dict().is_some() || foreign::collection(obj) == Some(Collection::Map)
}

/// Whether `obj` is a color.
///
/// ```ul4
/// <?print iscolor(#fff)?>
/// => True
/// ```
#[native(positional)]
fn iscolor(obj: &Value) -> bool {
    obj.downcast::<Color>().is_some()
}

/// Whether `obj` is a template.
///
/// ```ul4
/// <?print istemplate(ul4.Template(""))?>
/// => True
/// ```
#[native(positional)]
fn istemplate(obj: &Value) -> bool {
    objects::is_template(obj) || host_says("istemplate", obj)
}

/// Whether `obj` is an error that the host has passed in.
///
/// ```ul4
/// <?print isexception("error")?>
/// => False
/// ```
#[native(positional)]
fn isexception(obj: &Value) -> bool {
    obj.downcast::<Caught>().is_some() || host_says("isexception", obj)
}

/// Whether `obj` is a proxy that passes the test of this name.
fn host_says(test: &'static str, obj: &Value) -> bool {
    proxy::ask(test, [obj]).is_ok_and(|answer| answer.is_some_and(|answer| answer.is_true()))
}

/// Whether `obj` can be called: a function, a method, a template or a type that makes values.
///
/// ```ul4
/// <?print [isfunction(len), isfunction("".upper), isfunction(42)]?>
/// => [True, True, False]
/// ```
#[native(positional)]
fn isfunction(obj: &Value) -> bool {
    let Some(object) = obj.as_object() else { return obj.as_function().is_some() };
    (object.callee().is_some() && obj.downcast::<ModuleValue>().is_none())
        || object.type_name() == "function"
        || obj.downcast::<Bound>().is_some()
        || obj.downcast::<Getter>().is_some()
        || host_says("isfunction", obj)
        || objects::is_template(obj)
}

/// Whether `obj` has that type.
///
/// ```ul4
/// <?print isinstance(1.5, float)?>
/// => True
/// ```
#[native(positional)]
fn isinstance(obj: &Value, #[named("type")] ty: &Value) -> Result<bool> {
    if let Some(result) = proxy::ask("isinstance", [ty, obj])? {
        return Ok(result.is_true());
    }
    let obj = &proxy::stand_in(obj).unwrap_or_else(|| obj.clone());
    let former_type = ty.downcast::<ModuleValue>().and_then(|module| module.0.former_type);
    match (ty.downcast::<TypeValue>(), former_type) {
        (Some(&TypeValue::Known(ty)), _) | (None, Some(ty)) => {
            Ok(has_type(obj, ty) || objects::is_instance(obj, ty))
        }
        (Some(named), _) => Ok(types::type_of(obj).is(named)),
        (None, None) if let Some(def) = TypeDef::from_value(ty) => Ok(def.has(obj)),
        (None, None) => Err(wrong_type("`isinstance` needs a type as its second argument", ty)),
    }
}

/// The type of `obj`, which has the attributes `__name__`, `__module__` and `__doc__`.
///
/// ```ul4
/// <?print type(42)?>
/// => <type int>
/// ```
#[native(name = "type", positional)]
fn type_of(obj: &Value) -> Result<Value> {
    Ok(proxy::ask("type", [obj])?.unwrap_or_else(|| Value::object(types::type_of(obj))))
}

/// The set of the names of the attributes and methods of `obj`.
///
/// ```ul4
/// <?print sorted(dir({/}))?>
/// => ['add', 'clear']
/// ```
#[native(positional)]
fn dir(obj: &Value) -> Result<Dict> {
    Dict::set_of(access::attribute_names(obj).into_iter().map(Value::from))
}

/// The attribute of that name. A missing one gives `default`, or else is undefined.
///
/// ```ul4
/// <?print getattr("abc", "upper")()?>
/// => ABC
/// ```
#[native]
fn getattr(cx: &mut Context, obj: &Value, attrname: &Str, default: Option<Value>) -> Result<Value> {
    match default {
        Some(default) => Ok(access::attribute(cx, obj, attrname)?.unwrap_or(default)),
        None => access::get_attr(cx, obj, attrname),
    }
}

/// Whether `obj` has an attribute or a method of that name. For the keys of a dict, use `in`.
///
/// ```ul4
/// <?print hasattr("abc", "upper")?>
/// => True
/// ```
#[native]
fn hasattr(cx: &mut Context, obj: &Value, attrname: &str) -> Result<bool> {
    if let Some(result) = proxy::ask("hasattr", [obj, &attrname.into()])? {
        return Ok(result.is_true());
    }
    match obj.as_dict() {
        Some(_) => Ok(access::is_dict_method(attrname)),
        None => Ok(access::attribute(cx, obj, attrname)?.is_some()),
    }
}

/// Sets the attribute of that name, which for a dict is a key.
///
/// ```ul4
/// <?code d = {}?><?code setattr(d, "a", 1)?><?print d?>
/// => {'a': 1}
/// ```
#[native]
fn setattr(cx: &mut Context, obj: &Value, attrname: &Str, value: Value) -> Result<()> {
    access::set_attr(cx, obj, attrname, value)
}
