//! The parts of instructions that need nothing but values, and so no `unsafe`.

use crate::ir::{Binary, Collection, Kind, Unary};
use crate::value::Tag;
use crate::{Caught, Dict, Error, Fault, List, Result, Value, View, budget};

/// A frontend's claim about a type was wrong.
#[cold]
pub(in crate::vm) fn mistyped(wanted: &str) -> Error {
    Error::new(Fault::Internal, format!("the code expected {wanted} here, and there is none"))
}

#[inline(always)]
pub(super) fn unary(op: Unary, operand: &Value) -> Option<Value> {
    let (int, float) = (operand.bits() as i64, f64::from_bits(operand.bits()));
    Some(match op {
        Unary::IntNeg => Value::int(int.wrapping_neg()),
        Unary::IntNot => Value::int(!int),
        Unary::Widen => Value::int(int),
        Unary::IntToByte => Value::byte(int as u8),
        Unary::IntToFloat => Value::float(int as f64),
        Unary::FloatToInt => Value::int(float as i64),
        Unary::FloatNeg => Value::float(-float),
        Unary::FloatSqrt => Value::float(float.sqrt()),
        Unary::Truth => Value::bool(is_true(operand)),
        Unary::Not => Value::bool(!is_true(operand)),
        Unary::Size => Value::int(size(operand)?),
        Unary::RecordTag => operand.as_record()?.tag().into(),
    })
}

#[inline(always)]
pub(super) fn size(value: &Value) -> Option<i64> {
    let size = value.as_list().map(List::len).or_else(|| value.as_str().map(|text| text.len()));
    size.or_else(|| Dict::of(value).map(Dict::len)).map(|size| size as i64)
}

#[inline(always)]
pub(super) fn is_true(value: &Value) -> bool {
    #[inline(never)]
    fn in_general(value: &Value) -> bool {
        value.is_true()
    }

    // Unset and none have a payload of zero.
    if value.tag() <= Tag::Int { value.bits() != 0 } else { in_general(value) }
}

#[inline(always)]
pub(super) fn is_kind(kind: Kind, value: &Value) -> bool {
    tags_of_kind(kind) >> value.tag() as u32 & 1 != 0
}

/// A bit for each tag that is of this kind.
#[inline(always)]
pub(in crate::vm) fn tags_of_kind(kind: Kind) -> u32 {
    const fn bit(tag: Tag) -> u32 {
        1 << tag as u32
    }
    match kind {
        Kind::Unset => bit(Tag::Unset),
        Kind::None => bit(Tag::None),
        Kind::Bool => bit(Tag::Bool),
        Kind::Int => bit(Tag::Int),
        Kind::Float => bit(Tag::Float),
        Kind::Str => bit(Tag::ShortStr) | bit(Tag::Str),
        Kind::List => bit(Tag::List),
        Kind::Tuple => bit(Tag::Tuple),
        Kind::Dict => bit(Tag::Dict),
        Kind::Set => bit(Tag::Set),
        Kind::Record => bit(Tag::Record),
        Kind::Native => bit(Tag::Native),
        Kind::Closure => bit(Tag::Closure),
        Kind::Object => bit(Tag::Object),
        Kind::Immediate => bit(Tag::Str) - 1,
    }
}

#[inline(always)]
pub(super) fn compare_floats(op: Binary, a: f64, b: f64) -> bool {
    match op {
        Binary::FloatLt => a < b,
        Binary::FloatLe => a <= b,
        Binary::FloatGt => a > b,
        Binary::FloatGe => a >= b,
        _ => (a == b) == (op == Binary::FloatEq),
    }
}

/// How many rounds follow the first in a counted loop, or `None` if there is not even that.
#[inline]
pub(super) fn further_rounds(
    start: i64,
    end: i64,
    step: i64,
    includes_end: bool,
) -> Result<Option<u64>> {
    if step == 0 {
        return Err(Error::new(Fault::Value, "the step of a loop cannot be 0"));
    }
    let distance = (i128::from(end) - i128::from(start)) * i128::from(step.signum());
    let distance = u64::try_from(distance - i128::from(!includes_end)).ok();
    Ok(distance.map(|distance| distance / step.unsigned_abs()))
}

#[inline]
pub(super) fn make(collection: Collection, items: &mut [Value]) -> Result<Value> {
    budget::spend(items.len() / 2);
    let mut items = items.iter_mut().map(Value::take);
    Ok(match collection {
        Collection::List => List::from_iter(items).into(),
        Collection::Tuple => List::tuple_of(items).into(),
        Collection::Set => Dict::set_of(items)?.into(),
        Collection::Dict => {
            Dict::from_entries(std::iter::from_fn(|| items.next().zip(items.next())))?.into()
        }
    })
}

#[inline(always)]
pub(super) fn method(receiver: &Value, slot: u32) -> Option<Value> {
    receiver.as_record()?.class().methods.get(slot as usize).cloned()
}

#[inline(always)]
pub(super) fn field(source: &Value, field: u32) -> Option<Value> {
    match source.as_record() {
        Some(record) => record.get(field as usize),
        None => source.as_list()?.get(field as usize),
    }
}

#[inline(always)]
pub(super) fn byte_at(source: &Value, index: &Value) -> Option<Value> {
    match source.as_str() {
        Some(text) => {
            let byte = text.as_bytes().get(usize::try_from(index.as_int()?).ok()?)?;
            Some(Value::byte(*byte))
        }
        None => source.as_object()?.item(index).ok()?.filter(|item| item.tag() == Tag::Byte),
    }
}

pub(super) fn set_field(target: &Value, field: u32, value: Value) -> Result<()> {
    let missing = || mistyped("a field");
    match (target.as_record(), target.as_list()) {
        (Some(record), _) => record.set(field as usize, value).map(drop).ok_or_else(missing),
        (_, Some(list)) if list.len() > field as usize => list.set(field as usize, value).map(drop),
        _ => Err(missing()),
    }
}

#[inline(always)]
pub(super) fn append(target: &Value, item: Value) -> Result<()> {
    match target.view() {
        View::List(list) => list.push(item),
        View::Set(set) => set.add(item).map(drop),
        _ => Err(mistyped("a list or a set")),
    }
}

/// The error that `raise` makes of a value, and whether it has been raised in this frame before.
#[cold]
pub(super) fn raised(value: &Value) -> (Error, bool) {
    match value.as_handle::<Caught>() {
        Some(caught) => (Error::rethrown(caught), caught.error().is_traced()),
        None => {
            // What a container holds is not shown: the script chose how much that is.
            let message = match value.as_str() {
                Some(text) => text.to_string(),
                None if value.identity().is_some() => value.type_name().to_owned(),
                None => format!("{value:?}"),
            };
            (Error::new(Fault::Raised, message).with_value(value), false)
        }
    }
}
