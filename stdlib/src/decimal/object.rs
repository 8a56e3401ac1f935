//! A decimal as a value. It computes with integers, and compares with floats too.

use std::cmp::Ordering;

use polylect_core::interface::{Operator, TypeDef};
use polylect_core::{Error, Fault, Handle, Object, Result, Value};

use super::{Decimal, Rounding};
use crate::python::{self, Number};
use crate::{cost, library};

impl Decimal {
    /// A decimal or an integer as a decimal.
    pub(crate) fn of_exact(value: &Value) -> Result<Option<Handle<Decimal>>> {
        match python::as_integer(value) {
            Some(integer) => Ok(Some(Handle::new(Decimal::new(integer.into_owned(), 0)?))),
            // A host's own kind of decimal has ours as its data.
            None if polylect_core::internal::proxy::of(value).is_some() => {
                let data = value.as_object().map(Object::to_data).transpose()?.flatten();
                Ok(data.and_then(|data| data.as_handle().cloned()))
            }
            None => Ok(value.as_handle().cloned()),
        }
    }
}

impl Object for Decimal {
    fn type_name(&self) -> &str {
        "Decimal"
    }

    fn host_type(&self) -> Option<TypeDef> {
        Some(library::DECIMAL)
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        cost::append(out, &self.to_string())
    }

    fn is_true(&self) -> bool {
        !self.is_zero()
    }

    fn equals(&self, other: &Value) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    fn key_hash(&self) -> Option<u64> {
        let whole = self.rounded(0, Rounding::Down).ok().filter(|whole| whole.order(self).is_eq());
        match whole.and_then(|whole| i64::try_from(&whole.units).ok()) {
            Some(integer) => Some(integer as u64),
            None => Some(self.to_float().map_or(0, f64::to_bits)),
        }
    }

    fn compare(&self, other: &Value) -> Option<Ordering> {
        match Number::of(other) {
            Some(Number::Float(float)) if float.is_finite() => {
                Some(self.order(&Decimal::of_float(float).ok()?))
            }
            Some(Number::Float(float)) => 0.0.partial_cmp(&float),
            _ => Some(self.order(&*Decimal::of_exact(other).ok()??)),
        }
    }

    fn operate(&self, operator: Operator, left: &Value, right: &Value) -> Result<Option<Value>> {
        if operator == Operator::Negate {
            return Ok(Some(self.negated()?.into()));
        }
        if left.as_float().or(right.as_float()).is_some() {
            let message =
                format!("`{}` of a decimal and a float would not be exact", operator.symbol());
            return Err(Error::new(Fault::Type, message).with_help(
                "make the float a decimal first, with `decimal.parse` or `decimal.Decimal`",
            ));
        }
        let (Some(a), Some(b)) = (Decimal::of_exact(left)?, Decimal::of_exact(right)?) else {
            return Ok(None);
        };
        let result = match operator {
            Operator::Add => a.plus(&b),
            Operator::Subtract => a.minus(&b),
            Operator::Multiply => a.times(&b),
            Operator::Divide => a.over(&b),
            Operator::Remainder => a.remainder(&b),
            _ => return Ok(None),
        };
        Ok(Some(result?.into()))
    }

    /// Its digits as a string, since a float would lose some. JSON writes them as a number.
    fn to_data(&self) -> Result<Option<Value>> {
        Ok(Some(self.to_string().into()))
    }
}

impl From<Decimal> for Value {
    fn from(decimal: Decimal) -> Value {
        Value::object(decimal)
    }
}
