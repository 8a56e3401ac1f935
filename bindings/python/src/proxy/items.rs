//! Indexing, walking and copying Python's collections.

use std::cell::RefCell;

use polylect::runtime::budget::{self, Charge};
use polylect::runtime::{Context, Dict, List, Result, Value};
use polylect::stdlib::date::Zoned;
use polylect::stdlib::decimal::Decimal;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyList, PyTuple};

use super::Proxy;
use super::calls::flush;
use crate::bridge;
use crate::convert::{Kind, take_value, to_python, to_value};
use crate::direct::{self, exactly};
use crate::errors::Outcome;

/// About what an iterator takes of Python's memory.
const BYTES_PER_ITERATOR: usize = 128;

/// The iterators of the walks over one object. A walk's position is its index here, plus one.
///
/// Nobody says when a walk is abandoned, so its iterator stays as long as the proxy.
#[derive(Default)]
pub(super) struct Walks {
    iterators: RefCell<Vec<Option<Py<PyIterator>>>>,
    charge: RefCell<Charge>,
}

impl Proxy {
    pub(super) fn get_item(&self, py: Python, key: &Value) -> Outcome<Option<Value>> {
        let object = self.object(py);
        let key = to_python(py, key)?;
        let found = match object.cast_exact::<PyDict>() {
            Ok(dict) => dict.get_item(key)?,
            Err(_) => match object.get_item(key) {
                Err(error) if error.is_instance_of::<PyKeyError>(py) => None,
                found => Some(found?),
            },
        };
        found.map(|found| to_value(&found)).transpose()
    }

    #[inline]
    pub(super) fn next_item(
        &self,
        cx: &mut Context,
        position: &mut usize,
    ) -> Result<Option<Value>> {
        if self.class.is_iterator {
            // It may wait for its next item, and the reader of the stream should not wait too.
            flush(cx, &self.gate)?;
        }
        self.gate.python(|py| {
            let object = self.object(py);
            let item = if let Some(list) = exactly::<PyList>(object) {
                *position += 1;
                direct::list_item(list, *position - 1)
            } else if let Some(tuple) = exactly::<PyTuple>(object) {
                *position += 1;
                (*position <= tuple.len()).then(|| tuple.get_item(*position - 1)).transpose()?
            } else {
                self.walks.get_or_init(Box::default).next(object, position)?
            };
            item.map(|item| take_value(&self.gate, item)).transpose()
        })
    }

    /// What encoders and typed dialects take in the object's place.
    pub(super) fn shallow_copy(&self, py: Python) -> Outcome<Option<Value>> {
        let object = self.object(py);
        let items = || -> Outcome<Vec<Value>> {
            budget::reserve_values(object.len()?)?;
            object.try_iter()?.map(|item| to_value(&item?)).collect()
        };
        Ok(Some(match self.class.kind {
            Kind::Tuple => List::tuple(items()?).into(),
            Kind::List | Kind::Sequence => List::from(items()?).into(),
            Kind::Set => Dict::set_of(items()?)?.into(),
            Kind::Dict | Kind::Map => {
                budget::reserve_values(2 * object.len()?)?;
                let dict = Dict::new();
                for key in object.try_iter()? {
                    let key = key?;
                    dict.insert(to_value(&key)?, to_value(&object.get_item(key)?)?)?;
                }
                dict.into()
            }
            _ => {
                let (kind, data): (String, Bound<PyAny>) =
                    bridge::call(py, "data_of", (object,))?.extract()?;
                match kind.as_str() {
                    "decimal" => Decimal::parse(data.extract()?, None)?.into(),
                    "zoned" => Zoned::parse(data.extract()?)?.into(),
                    "value" => to_value(&data)?,
                    _ => return Ok(None),
                }
            }
        }))
    }
}

impl Walks {
    fn next<'py>(
        &self,
        iterable: &Bound<'py, PyAny>,
        position: &mut usize,
    ) -> Outcome<Option<Bound<'py, PyAny>>> {
        const ENDED: usize = usize::MAX;
        let py = iterable.py();
        if *position == 0 {
            let mut iterator = iterable.try_iter()?;
            if iterator.is(iterable) {
                return Ok(iterator.next().transpose()?);
            }
            let count = self.iterators.borrow().len() + 1;
            let mut charge = self.charge.take();
            charge.resize(count * BYTES_PER_ITERATOR)?;
            self.charge.replace(charge);
            let mut iterators = self.iterators.borrow_mut();
            iterators.push(Some(iterator.unbind()));
            *position = iterators.len();
        }
        let index = *position - 1;
        let iterator = self
            .iterators
            .borrow()
            .get(index)
            .and_then(|slot| slot.as_ref().map(|iterator| iterator.bind(py).clone()));
        let Some(mut iterator) = iterator else { return Ok(None) };
        let item = iterator.next().transpose()?;
        if item.is_none() {
            *position = ENDED;
            let mut iterators = self.iterators.borrow_mut();
            iterators.get_mut(index).map(Option::take);
            while iterators.pop_if(|slot| slot.is_none()).is_some() {}
        }
        Ok(item)
    }
}
