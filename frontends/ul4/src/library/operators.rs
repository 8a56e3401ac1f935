//! The operators, for the operands that the VM has no fast path for.
//!
//! They are Python's, except that a boolean is an int to the bit operators, a negative count
//! shifts the other way, and dates, spans and colors take part.

use polylect_core::interface::TypeDef;
use polylect_core::internal::proxy;
use polylect_core::{Context, Dict, Error, Fault, Result, SafeText, Value, View, native};
use polylect_stdlib::color::Color;
use polylect_stdlib::internal::cost::Metered;
use polylect_stdlib::python;

use super::dict_view::DictView;
use super::foreign::Collection;
use super::member::{ModuleValue, TypeValue};
use super::output::Ul4Style;
use super::{access, blame, foreign, object_operators, safe, strict};

type Operator<T = Value> = fn(&Value, &Value) -> Result<T>;

/// Applies `special` to objects that it knows, and `plain` to anything else.
#[inline]
fn apply(
    name: &'static str,
    a: &Value,
    b: &Value,
    special: Operator<Option<Value>>,
    plain: Operator,
) -> Result<Value> {
    if has_object(a, b) {
        if let Some(result) = proxy::operate(name, [a, b])? {
            return Ok(result);
        }
        if let Some(result) = special(a, b)? {
            return Ok(result);
        }
    }
    plain(a, b).or_else(|error| on_copies(a, b, plain, error))
}

/// Tries again with copies of the host's collections, if an operator has refused one.
#[cold]
fn on_copies(a: &Value, b: &Value, plain: Operator, error: Error) -> Result<Value> {
    if error.fault() == Fault::Type && foreign::collection(a).or(foreign::collection(b)).is_some() {
        return plain(&foreign::builtin_form(a)?, &foreign::builtin_form(b)?);
    }
    Err(blame::on(error, [a, b]))
}

/// Applies a comparison, for which the keys or the items of a dict are a set.
#[inline]
fn compare(name: &'static str, a: &Value, b: &Value, plain: Operator<bool>) -> Result<bool> {
    if !has_object(a, b) {
        return plain(a, b);
    }
    if let Some(result) = proxy::operate(name, [a, b])? {
        return Ok(result.is_true());
    }
    plain(&DictView::as_operand(a)?, &DictView::as_operand(b)?)
        .map_err(|error| blame::on(error, [a, b]))
}

#[inline]
fn has_object(a: &Value, b: &Value) -> bool {
    a.as_object().is_some() || b.as_object().is_some()
}

#[native]
pub(crate) fn add(a: &mut Value, b: &Value) -> Result<Value> {
    if let (Some(text), Some(more)) = (a.as_str_mut(), b.as_str()) {
        // In place, if nothing else refers to it.
        text.push_str(more)?;
        return Ok(a.take());
    }
    plus(a, b)
}

pub(crate) fn plus(a: &Value, b: &Value) -> Result<Value> {
    apply("add", a, b, object_operators::add, python::add)
}

#[native]
pub(crate) fn sub(a: &Value, b: &Value) -> Result<Value> {
    apply("sub", a, b, object_operators::sub, |a, b| combine(a, b, python::sub))
}

#[native]
pub(crate) fn mul(a: &Value, b: &Value) -> Result<Value> {
    apply("mul", a, b, object_operators::mul, python::mul)
}

#[native]
pub(crate) fn truediv(a: &Value, b: &Value) -> Result<Value> {
    apply("truediv", a, b, object_operators::true_div, python::true_div)
}

#[native]
pub(crate) fn floordiv(a: &Value, b: &Value) -> Result<Value> {
    apply("floordiv", a, b, object_operators::floor_div, python::floor_div)
}

/// `%` in a running template, which may be strict and may have safe text.
#[native(name = "modulo")]
pub(crate) fn modulo_or_format(cx: &mut Context, a: &Value, b: &Value) -> Result<Value> {
    let Some(template) = SafeText::or_plain(a) else { return modulo(a, b) };
    if !safe::is_safe(a)
        && let Some(result) = proxy::operate("mod", [a, b])?
    {
        return Ok(result);
    }
    let arguments = if safe::is_safe(b) { b.clone() } else { foreign::builtin_form(b)? };
    match safe::percent(cx, a, &arguments)? {
        Some(markup) => Ok(markup),
        None => {
            Ok(strict::showing(cx, |style| python::percent(template, &arguments, style))?.into())
        }
    }
}

pub(crate) fn modulo(a: &Value, b: &Value) -> Result<Value> {
    match a.as_str() {
        Some(template) => Ok(python::percent(template, b, &Ul4Style)?.into()),
        None => apply("mod", a, b, object_operators::modulo, python::modulo),
    }
}

#[native]
pub(crate) fn shift_left(a: &Value, b: &Value) -> Result<Value> {
    shift("lshift", a, b, python::shift_left, python::shift_right)
}

#[native]
pub(crate) fn shift_right(a: &Value, b: &Value) -> Result<Value> {
    shift("rshift", a, b, python::shift_right, python::shift_left)
}

fn shift(
    name: &'static str,
    a: &Value,
    count: &Value,
    forward: Operator,
    backward: Operator,
) -> Result<Value> {
    if let Some(result) = proxy::operate(name, [a, count])? {
        return Ok(result);
    }
    match python::as_index(count) {
        Some(..0) => backward(a, &python::neg(count)?),
        _ => forward(a, count),
    }
    .map_err(|error| blame::on(error, [a, count]))
}

#[native]
pub(crate) fn bit_and(a: &Value, b: &Value) -> Result<Value> {
    bitwise("and", a, b, python::bit_and)
}

#[native]
pub(crate) fn bit_or(a: &Value, b: &Value) -> Result<Value> {
    bitwise("or", a, b, python::bit_or)
}

#[native]
pub(crate) fn bit_xor(a: &Value, b: &Value) -> Result<Value> {
    bitwise("xor", a, b, python::bit_xor)
}

fn bitwise(name: &'static str, a: &Value, b: &Value, plain: Operator) -> Result<Value> {
    if let Some(result) = proxy::operate(name, [a, b])? {
        return Ok(result);
    }
    let result = combine(a, b, plain).map_err(|error| blame::on(error, [a, b]))?;
    Ok(result.as_bool().map_or(result, |truth| Value::int(truth.into())))
}

/// Applies an operator of sets. Beside the keys or the items of a dict, any collection is a set.
fn combine(a: &Value, b: &Value, plain: Operator) -> Result<Value> {
    if ![a, b].into_iter().any(|operand| operand.downcast().is_some_and(DictView::is_set_like)) {
        return plain(a, b);
    }
    let as_set = |operand: &Value| {
        let items = operand.downcast().map_or_else(|| python::to_vec(operand), DictView::to_vec)?;
        Dict::set_of(items).map(Value::from)
    };
    plain(&as_set(a)?, &as_set(b)?)
}

#[native]
pub(crate) fn neg(value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("neg", [value])? {
        return Ok(result);
    }
    match object_operators::neg(value)? {
        Some(negated) => Ok(negated),
        None => python::neg(value).map_err(|error| blame::on(error, [value])),
    }
}

#[native]
pub(crate) fn bit_not(value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("invert", [value])? {
        return Ok(result);
    }
    python::invert(value).map_err(|error| blame::on(error, [value]))
}

/// `+=`, which extends a list in place, and a string too if nothing else refers to it.
#[native]
pub(crate) fn iadd(cx: &mut Context, target: &mut Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("iadd", [target, value])? {
        return Ok(result);
    }
    match target.view() {
        View::List(list) => list.extend(access::collect(cx, value)?)?,
        View::Str(_) if value.as_str().is_some() => python::add_assign(target, value)?,
        View::Object(_) if safe::is_safe(target) && SafeText::or_plain(value).is_some() => {
            return safe::append(target, value);
        }
        _ => return add(target, value),
    }
    Ok(if target.is_unique() { target.take() } else { target.clone() })
}

#[native]
pub(crate) fn isub(target: &Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("isub", [target, value])? {
        return Ok(result);
    }
    let (Some(set), Some(other)) = (target.as_set(), value.as_set()) else {
        return overwrite(target, sub(target, value)?);
    };
    other.copy()?.keys().metered_for_each(2, |item| set.remove(&item))?;
    Ok(target.clone())
}

#[native]
pub(crate) fn imul(target: &Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("imul", [target, value])? {
        return Ok(result);
    }
    overwrite(target, mul(target, value)?)
}

#[native]
pub(crate) fn ibit_and(target: &Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("iand", [target, value])? {
        return Ok(result);
    }
    overwrite(target, bit_and(target, value)?)
}

#[native]
pub(crate) fn ibit_or(cx: &mut Context, target: &Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("ior", [target, value])? {
        return Ok(result);
    }
    match (target.view(), value.as_set()) {
        (View::Dict(own), _) => access::dict_update(cx, own, value)?,
        (View::Set(own), Some(other)) => other.keys().metered_for_each(2, |item| own.add(item))?,
        _ => return overwrite(target, bit_or(target, value)?),
    }
    Ok(target.clone())
}

#[native]
pub(crate) fn ibit_xor(target: &Value, value: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("ixor", [target, value])? {
        return Ok(result);
    }
    overwrite(target, bit_xor(target, value)?)
}

/// Moves a result into the list or set that it was computed from, so that every owner sees it.
fn overwrite(target: &Value, result: Value) -> Result<Value> {
    let is_copied = target.as_object().is_none() && proxy::of(&result).is_some();
    let content = if is_copied { foreign::builtin_form(&result)? } else { result.clone() };
    match (target.view(), content.view()) {
        (View::List(own), View::List(new)) => {
            let items = new.to_vec()?;
            own.clear()?;
            own.extend(items)?;
        }
        (View::Set(own), View::Set(new)) => {
            own.clear()?;
            new.keys().metered_for_each(2, |item| own.add(item))?;
        }
        _ => return Ok(result),
    }
    Ok(target.clone())
}

#[native]
pub(crate) fn eq(a: &Value, b: &Value) -> Result<Value> {
    compare("eq", a, b, python::equal).map(Value::from)
}

#[native]
pub(crate) fn ne(a: &Value, b: &Value) -> Result<Value> {
    compare("ne", a, b, |a, b| Ok(!python::equal(a, b)?)).map(Value::from)
}

#[native]
pub(crate) fn lt(a: &Value, b: &Value) -> Result<Value> {
    compare("lt", a, b, python::less).map(Value::from)
}

#[native]
pub(crate) fn le(a: &Value, b: &Value) -> Result<Value> {
    compare("le", a, b, python::less_equal).map(Value::from)
}

#[native]
pub(crate) fn gt(a: &Value, b: &Value) -> Result<Value> {
    compare("gt", a, b, python::greater).map(Value::from)
}

#[native]
pub(crate) fn ge(a: &Value, b: &Value) -> Result<Value> {
    compare("ge", a, b, python::greater_equal).map(Value::from)
}

/// `item in container` for a container that need not be walked, which is all that folding meets.
pub(crate) fn contains(item: &Value, container: &Value) -> Result<Value> {
    let found = if let Some(view) = container.downcast::<DictView>() {
        view.contains(item)
    } else if let Some(color) = container.downcast::<Color>() {
        Ok(python::position(&color.channels().map(Value::from), item)?.is_some())
    } else if safe::is_safe(container) || safe::is_safe(item) {
        python::contains(&foreign::builtin_form(container)?, &foreign::builtin_form(item)?)
    } else if let Some(host_type) = container.as_object().filter(|_| is_keyed(container)) {
        host_type.item(item).map(|found| found.is_some())
    } else {
        python::contains(container, item)
    };
    found.map(Value::from).map_err(|error| blame::on(error, [container, item]))
}

/// Whether `in` asks an object of the host's for a key, as it does a dict.
fn is_keyed(container: &Value) -> bool {
    let is_walked = container.as_object().is_some_and(|object| object.is_iterable());
    foreign::collection(container) == Some(Collection::Map)
        || (!is_walked
            && TypeDef::of(container).is_some_and(|def| {
                let description = def.description();
                description.index.is_some() || !description.fields.is_empty()
            }))
}

/// `item in container`. An iterator is used up as far as the item.
#[native]
pub(crate) fn is_in(cx: &mut Context, item: &Value, container: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("contains", [container, item])? {
        return Ok(result);
    }
    let is_sized = container.downcast::<python::Range>().is_some()
        || container.downcast::<DictView>().is_some()
        || is_keyed(container);
    if is_sized || !container.as_object().is_some_and(|object| object.is_iterable()) {
        return contains(item, container);
    }
    let mut items = access::cursor(container)?;
    while let Some(next) = items.next(cx)? {
        if python::equal(&next, item)? {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}

#[native]
pub(crate) fn is(a: &Value, b: &Value) -> Result<Value> {
    if let Some(result) = proxy::operate("is", [a, b])? {
        return Ok(result);
    }
    // Several objects may stand for one type, module or node.
    let stands_in = || {
        a.downcast::<TypeValue>().is_some()
            || a.downcast::<ModuleValue>().is_some()
            || crate::objects::is_node(a)
    };
    Ok((a.is(b) || (b.as_object().is_some() && stands_in() && a.key_eq(b))).into())
}
