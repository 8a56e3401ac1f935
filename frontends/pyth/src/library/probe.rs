//! The natives that a traced program calls around each token, and what they record.
//!
//! Tokens under way form a stack. A token that finishes tells the one below it the types of its
//! value, so each knows its own operands even in a recursion. A caught error leaves entries behind,
//! which the token that caught it takes off with its own.

use std::collections::{HashMap, HashSet};
use std::ops::BitOr;

use polylect_core::{Context, Result, Value, budget, native};
use polylect_stdlib::internal::excerpt;
use polylect_stdlib::python::{self, Range};

use super::operand::*;
use super::stream::Stream;
use crate::explain::Types;

/// How many of a token's values are kept from the start. The last is kept too.
const FIRST_VALUES: usize = 3;
/// A value is cut after this many characters.
const VALUE_WIDTH: usize = 32;
/// This many elements always fill that width.
const ELEMENTS_SHOWN: usize = VALUE_WIDTH / 3 + 1;
/// Ordering a larger set, each time that a token gives it, would take too long.
const LARGEST_SET_SHOWN: usize = 64;

/// No overload depends on more than three operands. Those that are absent are None.
pub(crate) type OperandTypes = [Types; 3];

/// What the tokens of one run have done.
#[derive(Default)]
pub struct Recording {
    tokens: HashMap<usize, Record>,
    under_way: Vec<(usize, OperandTypes)>,
    under_way_charge: budget::Charge,
}

/// What one token has done.
#[derive(Default)]
pub(crate) struct Record {
    /// How often it has started.
    pub starts: u64,
    /// How often it has given a value.
    pub results: u64,
    pub first_values: Vec<String>,
    pub last_value: String,
    /// Whether two of its values have looked different.
    pub has_varied: bool,
    /// The types of its operands.
    pub calls: Combinations,
    /// For a fold, those of the function's operands in each round.
    pub rounds: Combinations,
}

/// Each combination of operand types once, in the order in which they first came.
#[derive(Default)]
pub(crate) struct Combinations {
    in_order: Vec<OperandTypes>,
    known: HashSet<OperandTypes>,
}

impl Combinations {
    pub fn iter(&self) -> impl Iterator<Item = &OperandTypes> {
        self.in_order.iter()
    }

    fn add(&mut self, types: OperandTypes) {
        if self.known.insert(types) {
            self.in_order.push(types);
        }
    }
}

impl Recording {
    pub(crate) fn of(&self, key: usize) -> Option<&Record> {
        self.tokens.get(&key)
    }
}

impl Record {
    fn add_value(&mut self, shown: String) {
        self.has_varied |= self.results > 0 && shown != self.last_value;
        self.results += 1;
        if self.first_values.len() < FIRST_VALUES {
            self.first_values.push(shown.clone());
        }
        self.last_value = shown;
    }
}

/// Starts the token `key`, and gives its place on the stack.
#[native]
pub(crate) fn enter(cx: &mut Context, key: i64) -> Result<i64> {
    let recording = cx.state::<Recording>();
    let place = recording.under_way.len();
    if place == recording.under_way.capacity() {
        // The stack is about to double.
        recording.under_way_charge.resize(2 * size_of_val(&recording.under_way[..]))?;
    }
    recording.under_way.push((key as usize, [Types::named("none"); 3]));
    recording.tokens.entry(key as usize).or_default().starts += 1;
    Ok(place as i64)
}

/// Finishes the token at `place` on the stack, which is the operand at `position` of the one below.
#[native]
pub(crate) fn leave(cx: &mut Context, place: i64, position: i64, value: Value) -> Result<Value> {
    budget::work(4)?;
    let shown = briefly(&value)?;
    // A budget that runs out cuts an excerpt short, which must not be taken for the value.
    budget::check()?;
    let recording = cx.state::<Recording>();
    recording.under_way.truncate(place as usize + 1);
    if let Some((key, operands)) = recording.under_way.pop() {
        let record = recording.tokens.entry(key).or_default();
        record.add_value(shown);
        record.calls.add(operands);
    }
    let parent = recording.under_way.last_mut();
    if let Some(operand) = parent.and_then(|(_, operands)| operands.get_mut(position as usize)) {
        *operand = types_of(&value);
    }
    Ok(value)
}

/// Finishes the statement at `place` on the stack, which has no value.
#[native]
pub(crate) fn leave_statement(cx: &mut Context, place: i64) {
    cx.state::<Recording>().under_way.truncate(place as usize);
}

/// Notes the operands of one round of a fold, which are no tokens of their own.
#[native]
pub(crate) fn fold_round(cx: &mut Context, key: i64, a: &Value, b: &Value) {
    let record = cx.state::<Recording>().tokens.entry(key as usize).or_default();
    record.rounds.add([types_of(a), types_of(b), Types::named("none")]);
}

/// Those of a short list's elements too, which tell what a token has done if it has mapped.
fn types_of(value: &Value) -> Types {
    let short = value.as_list().filter(|list| list.len() <= ELEMENTS_SHOWN);
    let elements = short.and_then(|list| list.items().iter().map(outer_type).reduce(BitOr::bitor));
    outer_type(value).with_elements(elements)
}

fn outer_type(value: &Value) -> Types {
    Types::named(match is(value) {
        Is::Int(..0) => "negative",
        Is::Int(natural) => return Types::of_natural(natural),
        Is::Float(_) => "float",
        Is::Complex(_) => "complex",
        Is::Text(_) => "str",
        Is::Tuple(_) => "tuple",
        Is::Set(_) => "set",
        Is::Dict(_) => "dict",
        Is::None => "none",
        // What else there is stands for a list.
        Is::List(_) | Is::Other => "list",
    })
}

/// The start of a value's representation and, if that is not all, its length.
fn briefly(value: &Value) -> Result<String> {
    let start = match (value.downcast::<Stream>(), value.downcast::<Range>(), value.as_set()) {
        (Some(stream), ..) => stream.peek(ELEMENTS_SHOWN)?.into(),
        (_, Some(range), _) => list((0..ELEMENTS_SHOWN).map_while(|index| range.get(index)))?,
        (.., Some(set)) if set.len() > LARGEST_SET_SHOWN => {
            return Ok(format!("{{…}} (length {})", set.len()));
        }
        _ => value.clone(),
    };
    let mut shown = excerpt(&start, &Shown, VALUE_WIDTH + 1);
    if shown.chars().count() > VALUE_WIDTH {
        shown.pop();
        shown.push('…');
        let length = match is(value) {
            col!() => python::length(value).ok(),
            _ => value.as_object().and_then(|object| object.length()),
        };
        // The largest length stands for all beyond it.
        if let Some(length) = length.filter(|&length| length < usize::MAX) {
            shown += &format!(" (length {length})");
        }
    }
    Ok(shown)
}
