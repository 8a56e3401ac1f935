//! The fields of a request.

use std::time::Duration;

use polylect::runtime::Dict;
use polylect::{Diagnostic, Error, FromValue, Limits, Result, Source, Value};

use crate::values;

/// An object from JavaScript. What is missing, `undefined` or `null` is none.
pub struct Request(Dict);

pub fn usage_error(message: impl Into<String>) -> Error {
    Diagnostic::compile("UsageError", message).into()
}

fn convert<T: FromValue>(key: &str, value: &Value) -> Result<T> {
    T::from_value(value).map_err(|error| usage_error(format!("`{key}`: {}", error.message())))
}

impl Request {
    pub fn decode(message: &[u8]) -> Result<Request> {
        Request::of("request", &values::decode(message)?)
    }

    pub fn of(key: &str, value: &Value) -> Result<Request> {
        match value.as_dict() {
            Some(dict) => Ok(Request(dict.clone())),
            None if value.is_none() => Ok(Request(Dict::new())),
            None => Err(usage_error(format!("`{key}` is an object, not {}", value.type_name()))),
        }
    }

    pub fn value(&self, key: &str) -> Value {
        self.0.get_str(key).into()
    }

    pub fn get<T: FromValue>(&self, key: &str) -> Result<T> {
        convert(key, &self.value(key))
    }

    pub fn text(&self, key: &str) -> Result<Option<String>> {
        self.get(key)
    }

    pub fn flag(&self, key: &str) -> bool {
        self.value(key).is_true()
    }

    /// The entries of an object within this one, in their order.
    pub fn entries<T: FromValue>(&self, key: &str) -> Result<Vec<(String, T)>> {
        let entry = |(name, value): (Value, Value)| {
            let name: String = convert(key, &name)?;
            let value = convert(&format!("{key}.{name}"), &value)?;
            Ok((name, value))
        };
        Request::of(key, &self.value(key))?.0.iter().map(entry).collect()
    }

    pub fn source(&self) -> Result<Source> {
        Ok(Source::new(self.get::<String>("name")?, self.get::<String>("text")?))
    }

    /// The default limits, but for those that the request names. `Infinity` is no limit.
    pub fn limits(&self) -> Result<Limits> {
        let mut limits = Limits::default();
        for (name, amount) in self.entries::<Option<Value>>("limits")? {
            let Some(amount) = amount else { continue };
            let amount = amount.as_float().or(amount.as_int().map(|whole| whole as f64));
            let Some(amount @ 0.0..) = amount else {
                return Err(usage_error(format!("`limits.{name}` must be a number from 0")));
            };
            let bound = amount.is_finite().then_some(amount);
            match name.as_str() {
                "fuel" => limits.fuel = bound.map(|steps| steps as u64),
                "memory" => limits.memory = bound.map(|bytes| bytes as usize),
                "output" => limits.output = bound.map(|bytes| bytes as usize),
                "depth" => limits.depth = bound.map(|calls| calls as usize),
                "time" => limits.time = Duration::try_from_secs_f64(amount / 1000.0).ok(),
                _ => {
                    let known = "fuel, memory, output, depth and time";
                    return Err(usage_error(format!("there is no limit `{name}`, only {known}")));
                }
            }
        }
        Ok(limits)
    }
}
