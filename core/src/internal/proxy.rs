//! Objects that stand for those of a dynamically typed host, such as Python.
//!
//! Such a host has its own meaning for every operator and for many builtins, and its code can fail
//! where the methods of [`Object`] cannot. So a dialect first offers an operation to a
//! proxy among its operands, by name, and does it itself only if the host declines.
//!
//! | names | operands |
//! | --- | --- |
//! | `add sub mul truediv floordiv mod lshift rshift and or xor eq ne lt le gt ge is` | left, right |
//! | `iadd isub imul iand ior ixor` | the target, the value |
//! | `contains`, `setitem`, `hasattr`, `isinstance` | the container or object first |
//! | `neg invert abs int float reversed type isexception isfunction istemplate` | the object |
//! | `round floor ceil`, `format` | the object, then the digits, or the format and the language |
//! | `real` | the object. It gives a float only for what is a number |
//! | `stand_in` | the object. It gives a builtin value of the same type, if there is one |

use crate::{Context, Filter, Handle, Object, Result, Str, Value};

/// The kinds of collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// Like a list.
    Sequence,
    /// Like a dict.
    Map,
    /// Like a set.
    Set,
}

/// How far a proxy has taken the call of a method.
pub enum Method {
    /// It has made the call, with this result.
    Called(Value),
    /// It has found this, which is still to be called.
    Found(Value),
}

/// What a proxy does besides being an [`Object`].
pub trait Proxy {
    /// Its [attribute](Object::attribute), for a name that stands in the program.
    ///
    /// `print` says that the result is only written through that filter. A proxy may then write
    /// a string itself, which saves a copy, and give [`Value::UNSET`].
    fn constant_attribute(
        &self,
        cx: &mut Context,
        this: &Value,
        name: &Str,
        print: Option<Filter>,
    ) -> Result<Option<Value>>;

    /// Reads the attribute `name` in order to call it. `None` leaves that to the dialect.
    fn call_method(
        &self,
        cx: &mut Context,
        name: &str,
        arguments: &[Value],
    ) -> Result<Option<Method>>;

    /// The result of an operation of which this is an operand, unless the host declines it.
    fn operate(&self, name: &'static str, operands: &[&Value]) -> Result<Option<Value>>;

    /// Its kind, if it is a collection. Its [data](Object::to_data) is then a shallow copy.
    fn collection(&self) -> Option<Collection>;

    /// The function that writes its output, if it is like a template.
    fn renderer(&self, cx: &mut Context) -> Result<Option<Value>>;
}

/// A proxy as a value. The collector does not watch it, so it must be part of no cycle of values.
#[inline]
pub fn to_value(proxy: impl Object + Proxy) -> Value {
    Handle::new_immutable(proxy).into()
}

/// The proxy, if `value` is one.
#[inline]
pub fn of(value: &Value) -> Option<&dyn Proxy> {
    value.as_object()?.as_proxy()
}

/// A number that a string shares with its clones, and that takes no look at its text.
#[inline(always)]
pub fn bits_of(text: &Str) -> u64 {
    Value::bits(text.as_ref())
}

/// Offers an operation to the first proxy among its operands.
#[inline]
pub fn operate<const N: usize>(name: &'static str, operands: [&Value; N]) -> Result<Option<Value>> {
    match operands.into_iter().find_map(of) {
        Some(proxy) => proxy.operate(name, &operands),
        None => Ok(None),
    }
}

/// Offers an operation to its first operand alone.
#[inline]
pub fn ask<const N: usize>(name: &'static str, operands: [&Value; N]) -> Result<Option<Value>> {
    of(operands[0]).map_or(Ok(None), |proxy| proxy.operate(name, &operands))
}

/// A builtin value of the same type as a proxy, for tests of type.
pub fn stand_in(value: &Value) -> Option<Value> {
    ask("stand_in", [value]).ok()?
}

/// Puts a copy in the place of a proxy for a sequence.
#[cold]
pub(crate) fn copy_sequence(value: &mut Value) {
    if of(value).and_then(Proxy::collection) == Some(Collection::Sequence)
        && let Some(Ok(Some(copy))) = value.as_object().map(Object::to_data)
    {
        *value = copy;
    }
}

/// The number that a proxy stands for.
#[cold]
pub(crate) fn real(value: &Value) -> Option<f64> {
    ask("real", [value]).ok()??.as_float()
}
