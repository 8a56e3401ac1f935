//! Finding values by `==`, in constant time even if they are lists.
//!
//! Python searches a list from the start each time, which makes removing duplicates, differences
//! and fixed points quadratic.

use hashbrown::HashTable;
use polylect_core::budget::{self, Charge};
use polylect_core::{List, Result, Value};
use polylect_stdlib::python;

use super::operand::{Is, is};

/// Up to this many values are searched one by one.
pub(super) const FEW: usize = 16;
/// Elements nested deeper than this do not count in a hash, so a cycle ends.
const HASHED_LEVELS: usize = 4;

/// A list, with the first position of each of its values. They must not change meanwhile.
pub(super) struct Lookup {
    values: List,
    /// Hashes and positions, of the first `indexed` values.
    table: HashTable<(u64, usize)>,
    indexed: usize,
    searches: usize,
    charge: Charge,
}

impl Lookup {
    pub fn new(values: List) -> Result<Lookup> {
        Ok(Lookup {
            values,
            table: HashTable::new(),
            indexed: 0,
            searches: 0,
            charge: Charge::new(0)?,
        })
    }

    pub fn values(&self) -> &List {
        &self.values
    }

    pub fn position(&mut self, wanted: &Value) -> Result<Option<usize>> {
        Ok(self.search(wanted)?.0)
    }

    /// Unless `value` is there, adds what `keep` makes of it, which must equal it. Says if it did.
    #[inline]
    pub fn add(&mut self, value: &Value, keep: fn(&Value) -> Result<Value>) -> Result<bool> {
        let (None, hash) = self.search(value)? else { return Ok(false) };
        self.values.push(keep(value)?)?;
        if let Some(hash) = hash {
            self.index(hash)?;
            self.indexed += 1;
        }
        Ok(true)
    }

    /// The position of `wanted`, and its hash if all values are indexed.
    #[inline(always)]
    fn search(&mut self, wanted: &Value) -> Result<(Option<usize>, Option<u64>)> {
        budget::work(1)?;
        self.searches += 1;
        if self.values.len() <= FEW || self.searches <= FEW / 2 {
            return Ok((python::position(&self.values.items(), wanted)?, None));
        }
        if self.indexed < self.values.len() {
            self.catch_up()?;
        }
        let hash = hash(wanted, HASHED_LEVELS)?;
        Ok((self.find(hash, wanted)?, Some(hash)))
    }

    fn catch_up(&mut self) -> Result<()> {
        while let Some(value) = self.values.get(self.indexed) {
            let hash = hash(&value, HASHED_LEVELS)?;
            if self.find(hash, &value)?.is_none() {
                self.index(hash)?;
            }
            self.indexed += 1;
        }
        Ok(())
    }

    /// Enters the first value that is not indexed.
    #[inline]
    fn index(&mut self, hash: u64) -> Result<()> {
        if self.table.len() == self.table.capacity() {
            let more = self.table.len().max(4 * FEW);
            self.charge.resize(more * 3 * size_of::<(u64, usize)>())?;
            self.table.reserve(more, |&(hash, _)| hash);
        }
        self.table.insert_unique(hash, (hash, self.indexed), |&(hash, _)| hash);
        Ok(())
    }

    #[inline]
    fn find(&self, hash: u64, wanted: &Value) -> Result<Option<usize>> {
        let values = self.values.items();
        let is_at = |at: usize| {
            budget::work(1)?;
            Ok(python::position(values.get(at..=at).unwrap_or_default(), wanted)?.is_some())
        };
        // An error ends the search as a match does.
        let mut outcome = Ok(());
        let found = self.table.find(hash, |&(other, at)| {
            other == hash
                && is_at(at).unwrap_or_else(|error| {
                    outcome = Err(error);
                    true
                })
        });
        outcome.map(|()| found.map(|&(_, at)| at))
    }
}

/// Equal values have equal hashes.
#[inline(always)]
fn hash(value: &Value, levels: usize) -> Result<u64> {
    budget::work(2)?;
    if value.as_int().is_some() { value.key_hash() } else { hash_any(value, levels) }
}

fn hash_any(value: &Value, levels: usize) -> Result<u64> {
    match is(value) {
        lst!(_) if levels == 0 => Ok(0),
        lst!(items) => items.items().iter().try_fold(0, |so_far: u64, item| {
            Ok((so_far.rotate_left(26) ^ hash(item, levels - 1)?)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15))
        }),
        Is::Set(keys) | Is::Dict(keys) => keys.iter().try_fold(0, |so_far: u64, (key, value)| {
            let value = if levels == 0 { 0 } else { hash(&value, levels - 1)? };
            Ok(so_far.wrapping_add(key.key_hash()?.wrapping_mul(value | 1)))
        }),
        _ => Ok(value.key_hash().unwrap_or_default()),
    }
}

/// A collection that is searched many times.
pub(super) enum Haystack<'a> {
    List(Lookup),
    Other(&'a Value),
}

impl<'a> Haystack<'a> {
    pub fn new(collection: &'a Value) -> Result<Haystack<'a>> {
        Ok(match collection.as_list() {
            Some(list) => Haystack::List(Lookup::new(list.clone())?),
            None => Haystack::Other(collection),
        })
    }

    /// Python's `in`.
    pub fn contains(&mut self, wanted: &Value) -> Result<bool> {
        match self {
            Haystack::List(list) => Ok(list.position(wanted)?.is_some()),
            Haystack::Other(collection) => contains(collection, wanted),
        }
    }

    /// Where `wanted` first is in a sequence. In a string, it is a substring.
    pub fn position(&mut self, wanted: &Value) -> Result<Option<usize>> {
        match self {
            Haystack::List(list) => list.position(wanted),
            Haystack::Other(text) => match (text.as_str(), wanted.as_str()) {
                (Some(text), Some(part)) => Ok(python::find(text, part, None, None)),
                _ => python::contains(text, wanted).map(|_| None),
            },
        }
    }
}

/// A set may be looked for in a set, though it cannot be there.
pub(super) fn contains(collection: &Value, wanted: &Value) -> Result<bool> {
    match (is(collection), is(wanted)) {
        (Is::Set(_), Is::Set(_)) => Ok(false),
        _ => python::contains(collection, wanted),
    }
}
