//! Reads values into whatever implements `Deserialize`.
//!
//! The value is a script's, so it may be cyclic, or share one list a billion times. Each part
//! that is copied is therefore held against the budget, and depth has a bound.

use polylect_core::internal::call_stack;
use polylect_core::{Error, Fault, Record, Value, View, stack};
use polylect_stdlib::date::DateTime;
use polylect_stdlib::decimal::Decimal;
use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::{Failure, copied};

type Result<T> = std::result::Result<T, Failure>;

/// What is built here is dropped by Rust's own recursion, on the host's stack.
const MAX_DEPTH: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'a> {
    value: &'a Value,
    depth: usize,
}

impl<'a> Deserializer<'a> {
    pub fn new(value: &'a Value) -> Deserializer<'a> {
        Deserializer { value, depth: 0 }
    }

    /// Reads a part of this value.
    fn part<T>(self, value: &Value, read: impl FnOnce(Deserializer) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("the result is nested over {MAX_DEPTH} deep, or is cyclic");
            return Err(Error::new(Fault::Recursion, message).into());
        }
        call_stack::check()?;
        copied::add(size_of::<Value>() + value.as_str().map_or(0, |text| text.len()))?;
        stack::grow(|| read(Deserializer { value, depth: self.depth + 1 }))
    }

    fn parts<I>(self, rest: I) -> Parts<'a, I> {
        Parts { whole: self, rest, key: Value::NONE, item: Value::NONE }
    }

    fn sequence<'de, V: Visitor<'de>>(
        self,
        items: impl Iterator<Item = Value>,
        visitor: V,
    ) -> Result<V::Value> {
        let mut parts = self.parts(items);
        let read = visitor.visit_seq(&mut parts)?;
        match parts.rest.count() {
            0 => Ok(read),
            extra => Err(de::Error::custom(format!("the list has {extra} items too many"))),
        }
    }

    fn map<'de, V: Visitor<'de>>(
        self,
        entries: impl Iterator<Item = (Value, Value)>,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_map(self.parts(entries))
    }

    fn record<'de, V: Visitor<'de>>(self, record: &Record, visitor: V) -> Result<V::Value> {
        if is_variant(record) {
            let (name, data) = variant(record);
            match record.field_count() {
                0 => self.part(&name, |name| de::Deserializer::deserialize_any(name, visitor)),
                _ => self.map([(name, data)].into_iter(), visitor),
            }
        } else {
            self.map(record.field_names().map(Value::from).zip(record.fields()), visitor)
        }
    }
}

/// Variants have an enum as their parent, and no names for their fields.
fn is_variant(record: &Record) -> bool {
    record.class().parent.is_some() && record.field_names().next().is_none()
}

/// A variant's name without its enum's, and its fields as one value.
fn variant(record: &Record) -> (Value, Value) {
    let name = record.class().name.rsplit('.').next().unwrap_or_default().into();
    let mut fields: Vec<Value> = record.fields().collect();
    (name, if fields.len() > 1 { fields.into() } else { fields.pop().into() })
}

impl<'de> de::Deserializer<'de> for Deserializer<'_> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.view() {
            View::Unset | View::None | View::Atom(_) => visitor.visit_unit(),
            View::Bool(truth) => visitor.visit_bool(truth),
            View::Int(number) => visitor.visit_i64(number),
            View::Byte(byte) => visitor.visit_u8(byte),
            View::Float(number) => visitor.visit_f64(number),
            View::BigInt(number) => match (number.try_into(), number.try_into(), number.try_into())
            {
                (Ok(number), ..) => visitor.visit_u64(number),
                (_, Ok(number), _) => visitor.visit_i128(number),
                (.., Ok(number)) => visitor.visit_u128(number),
                _ => Err(de::Error::custom("the integer has more than 128 bits")),
            },
            View::Str(text) => visitor.visit_str(text),
            View::List(list) | View::Tuple(list) => self.sequence(list.iter(), visitor),
            View::Set(set) => self.sequence(set.keys(), visitor),
            View::Dict(dict) => self.map(dict.iter(), visitor),
            View::Record(record) => self.record(record, visitor),
            View::Object(object) if let Some(data) = object.to_data()? => {
                self.part(&data, |data| de::Deserializer::deserialize_any(data, visitor))
            }
            View::Object(object) => {
                let mut text = String::new();
                object.write_text(&mut text)?;
                copied::add(text.len())?;
                visitor.visit_string(text)
            }
            _ => {
                let found = de::Unexpected::Other(self.value.type_name());
                Err(de::Error::invalid_type(found, &visitor))
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.view() {
            View::Unset | View::None | View::Atom(_) => visitor.visit_none(),
            View::Record(record) if is_variant(record) => match record.class().name.as_str() {
                "None" => visitor.visit_none(),
                "Some" => self.part(&variant(record).1, |data| visitor.visit_some(data)),
                _ => visitor.visit_some(self),
            },
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.part(self.value, |data| visitor.visit_newtype_struct(data))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let entry = match self.value.view() {
            View::Str(name) => return visitor.visit_enum(name.as_str().into_deserializer()),
            View::Record(record) if is_variant(record) => variant(record),
            View::Dict(dict) if dict.len() == 1 => dict.iter().next().unwrap_or_default(),
            View::Object(object) if let Some(data) = object.to_data()? => {
                return self.part(&data, |data| {
                    de::Deserializer::deserialize_enum(data, "", &[], visitor)
                });
            }
            _ => return self.deserialize_any(visitor),
        };
        visitor.visit_enum(de::value::MapAccessDeserializer::new(self.parts([entry].into_iter())))
    }

    /// A `String` asks in another way, and gets a time as it prints. Whoever asks in this way
    /// means to parse the text, and chrono insists on the `T` of ISO 8601.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.downcast::<DateTime>() {
            Some(time) => visitor.visit_string(time.iso()),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.downcast::<Decimal>() {
            Some(decimal) => visitor.visit_f64(decimal.to_float()?),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 char string bytes byte_buf
        unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

/// The items or entries that are still to be read.
struct Parts<'a, I> {
    whole: Deserializer<'a>,
    rest: I,
    /// The entry whose key has been read.
    key: Value,
    item: Value,
}

impl<'de, I: Iterator<Item = Value>> de::SeqAccess<'de> for Parts<'_, I> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let read = |item| self.whole.part(&item, |item| seed.deserialize(item));
        self.rest.next().map(read).transpose()
    }
}

impl<'de, I: Iterator<Item = (Value, Value)>> de::MapAccess<'de> for Parts<'_, I> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(entry) = self.rest.next() else { return Ok(None) };
        (self.key, self.item) = entry;
        self.whole.part(&self.key, |key| seed.deserialize(key)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.whole.part(&self.item, |item| seed.deserialize(item)).map_err(|Failure(error)| {
            match self.key.as_str().filter(|_| error.fault() == Fault::Type) {
                Some(key) => de::Error::custom(format!("`{key}`: {}", error.message())),
                None => Failure(error),
            }
        })
    }
}
