//! Operators and builtins with a Python object among their operands. The bridge has a table of them.

use polylect::runtime::internal::proxy::{self, Collection, Method};
use polylect::runtime::{Context, Dict, Filter, List, Result, Str, Value, budget};
use polylect::stdlib::python as builtin;
use pyo3::prelude::*;

use super::Proxy;
use crate::bridge;
use crate::convert::{Kind, to_python, to_value};
use crate::node::Node;

impl proxy::Proxy for Proxy {
    fn constant_attribute(
        &self,
        cx: &mut Context,
        this: &Value,
        name: &Str,
        print: Option<Filter>,
    ) -> Result<Option<Value>> {
        self.read_attribute(cx, this, || name, |py| self.gate.names.constant(py, name), print)
    }

    fn call_method(
        &self,
        cx: &mut Context,
        name: &str,
        arguments: &[Value],
    ) -> Result<Option<Method>> {
        self.call_listed_method(cx, name, arguments)
    }

    fn operate(&self, name: &'static str, operands: &[&Value]) -> Result<Option<Value>> {
        match (name, operands) {
            ("stand_in", _) if let Some(stand_in) = self.plain_stand_in()? => {
                return Ok(Some(stand_in));
            }
            ("is", [left, right]) if left.identity().and(right.identity()).is_none() => {
                return Ok(Some(false.into()));
            }
            ("add" | "iadd" | "mul" | "imul", [left, right])
                if self.collection() == Some(Collection::Sequence) =>
            {
                reserve_for_sequence(name, left, right)?;
            }
            _ => {}
        }
        self.gate.python(|py| {
            let operation =
                bridge::get(py, "OPERATIONS")?.get_item(self.gate.names.get(py, name))?;
            let result = match operands {
                [only] => operation.call1((to_python(py, only)?,)),
                [left, right] => operation.call1((to_python(py, left)?, to_python(py, right)?)),
                _ => {
                    let all: Vec<Value> = operands.iter().copied().cloned().collect();
                    operation.call1(crate::convert::to_tuple(py, &all)?)
                }
            };
            bridge::answer(result?).map(|result| to_value(&result)).transpose()
        })
    }

    fn collection(&self) -> Option<Collection> {
        match self.class.kind {
            Kind::List | Kind::Tuple | Kind::Sequence => Some(Collection::Sequence),
            Kind::Dict | Kind::Map => Some(Collection::Map),
            Kind::Set => Some(Collection::Set),
            _ => None,
        }
    }

    fn renderer(&self, cx: &mut Context) -> Result<Option<Value>> {
        self.find_renderer(cx)
    }
}

impl Proxy {
    /// A builtin value of the same type, where the class alone tells which.
    fn plain_stand_in(&self) -> Result<Option<Value>> {
        Ok(Some(match proxy::Proxy::collection(self) {
            Some(Collection::Sequence) => List::new().into(),
            Some(Collection::Map) => Dict::new().into(),
            Some(Collection::Set) => Dict::new_set().into(),
            None if matches!(self.class.kind, Kind::Template | Kind::OriginalTemplate) => self
                .gate
                .python(|py| Ok(Node::of(&self.own_template(py)?)?.get().node().to_value()?))?,
            None => return Ok(None),
        }))
    }
}

/// The budget cannot see into Python, where one `+` or `*` could make a sequence of any length.
fn reserve_for_sequence(name: &str, left: &Value, right: &Value) -> Result<()> {
    let lengths = [left, right].map(|operand| builtin::length(operand).unwrap_or(0));
    let length = lengths[0].saturating_add(lengths[1]);
    if name.ends_with("mul") {
        let times = builtin::as_index(left).or(builtin::as_index(right)).unwrap_or(1);
        return budget::reserve_values(length.saturating_mul(times.try_into().unwrap_or(0)));
    }
    // `+=` works only for what it adds, however long the list is.
    budget::reserve_without_fuel(length.saturating_mul(size_of::<Value>()))
}
