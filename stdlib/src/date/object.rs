//! Dates and spans as values. Each equals and orders only against its own type.

use std::cmp::Ordering;

use polylect_core::{Object, Result, Value};

use super::{Date, DateTime, MonthDelta, TimeDelta};

macro_rules! object {
    ($type:ty, $name:literal, |$this:ident| hash: $hash:expr, is_true: $is_true:expr) => {
        impl Object for $type {
            fn type_name(&self) -> &str {
                $name
            }

            fn write_text(&self, out: &mut String) -> Result<()> {
                out.push_str(&self.to_string());
                Ok(())
            }

            fn is_true(&self) -> bool {
                let $this = self;
                $is_true
            }

            fn equals(&self, other: &Value) -> bool {
                other.downcast() == Some(self)
            }

            fn key_hash(&self) -> Option<u64> {
                let $this = self;
                Some($hash as u64)
            }

            fn compare(&self, other: &Value) -> Option<Ordering> {
                other.downcast().map(|other| self.cmp(other))
            }
        }

        impl From<$type> for Value {
            fn from(object: $type) -> Value {
                Value::object(object)
            }
        }
    };
}

object!(Date, "date", |_it| hash: _it.number(), is_true: true);
object!(DateTime, "datetime", |_it| hash: _it.micros_since_epoch(), is_true: true);
object!(TimeDelta, "timedelta", |it| hash: it.total_microseconds(), is_true: it.total_microseconds() != 0);
object!(MonthDelta, "monthdelta", |it| hash: it.months(), is_true: it.months() != 0);
