//! Elements that are made as a loop asks for them.
//!
//! A stream only ever sits between the token that makes it and the loop that takes it. No program
//! can store one, or tell it from the list that it stands for.

use std::cell::RefCell;

use polylect_core::{Context, Object, Result, Value, budget};
use polylect_stdlib::python::{self, Range};

use super::operand::try_list;

type Next = dyn FnMut() -> Result<Option<Value>>;

pub(super) struct Stream {
    next: RefCell<Box<Next>>,
    length: Option<u64>,
    _held: budget::Charge,
}

impl Stream {
    pub fn new(next: impl FnMut() -> Result<Option<Value>> + 'static) -> Stream {
        budget::spend(2);
        Stream {
            next: RefCell::new(Box::new(next)),
            length: None,
            _held: budget::Charge::default(),
        }
    }

    /// Says how many elements there will be, if that is known.
    pub fn with_length(self, length: Option<u64>) -> Stream {
        Stream { length, ..self }
    }

    /// How many elements there will be, if that is known. It may be more than any list can have.
    pub fn known_length(&self) -> Option<u64> {
        self.length
    }

    /// Charges for the `count` values that `next` has copied, since the loop's body may recurse.
    pub fn holding(self, count: usize) -> Result<Value> {
        Ok(Stream { _held: budget::Charge::of_values(count)?, ..self }.into())
    }

    /// Up to `count` elements from the start, which a loop will still get.
    pub fn peek(&self, count: usize) -> Result<Vec<Value>> {
        let mut rest = self.next.replace(Box::new(|| Ok(None)));
        let first: Vec<Value> =
            std::iter::from_fn(|| rest().transpose()).take(count).collect::<Result<_>>()?;
        let has_ended = first.len() < count;
        let mut again = first.clone().into_iter();
        *self.next.borrow_mut() = Box::new(move || match again.next() {
            None if !has_ended => rest(),
            element => Ok(element),
        });
        Ok(first)
    }

    pub fn to_list(&self) -> Result<Value> {
        let mut next = self.next.borrow_mut();
        budget::reserve_values(self.length().unwrap_or_default())?;
        try_list(std::iter::from_fn(|| next().transpose()))
    }
}

impl Object for Stream {
    fn type_name(&self) -> &str {
        "list"
    }

    fn length(&self) -> Option<usize> {
        self.length.map(|length| usize::try_from(length).unwrap_or(usize::MAX))
    }

    fn is_iterable(&self) -> bool {
        true
    }

    fn next(&self, _: &mut Context, _: &mut usize) -> Result<Option<Value>> {
        self.next.borrow_mut()()
    }
}

impl From<Stream> for Value {
    fn from(stream: Stream) -> Value {
        Value::object(stream)
    }
}

/// The list that `value` stands for, if it is a stream or a range; otherwise `value`.
pub(super) fn settled(value: Value) -> Result<Value> {
    if let Some(stream) = value.downcast::<Stream>() {
        return stream.to_list();
    }
    match value.downcast::<Range>().map(Range::as_ints) {
        Some(Some((start, step, count))) => {
            budget::reserve_values(count)?;
            let nth = |n: usize| Value::int(start.wrapping_add(step.wrapping_mul(n as i64)));
            Ok((0..count).map(nth).collect::<Vec<_>>().into())
        }
        Some(None) => python::to_vec(&value).map(Value::from),
        None => Ok(value),
    }
}
