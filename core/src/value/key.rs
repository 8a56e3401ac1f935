//! The one equality and hash of keys, in which `1`, `1.0` and `true` agree.
//!
//! The seed differs from process to process, so that no script can prepare colliding keys.

use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;

use foldhash::fast::FixedState;
use ordered_float::OrderedFloat;

use super::repr::{Tag, Value};
use super::{BigInt, List, Str, View};
use crate::error::{Error, Fault, Result};
use crate::{budget, stack};

static SEED: LazyLock<u64> = LazyLock::new(crate::platform::entropy);

/// So many neighbouring ints have neighbouring hashes. A script can thus put a dozen keys in one
/// chain of a small table, and no more.
const NEIGHBOURS: u64 = 256;

/// Scatters the high bits, and adds the low ones as they are.
#[inline(always)]
pub(super) fn mix(bits: u64) -> u64 {
    scatter(scatter((bits / NEIGHBOURS) ^ *SEED)).wrapping_add(bits % NEIGHBOURS)
}

#[inline(always)]
fn scatter(bits: u64) -> u64 {
    let product = u128::from(bits) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

pub(super) fn hash_text(text: &str) -> u32 {
    budget::note_scan(text.len());
    let mut hasher = FixedState::with_seed(*SEED).build_hasher();
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

/// The hash that `text` has as a [`Str`], without making a long one.
pub(super) fn hash_of_str(text: &str) -> u64 {
    if text.len() < size_of::<u64>() {
        Str::new(text).key_hash()
    } else {
        mix(hash_text(text).max(1).into())
    }
}

/// The integer that equals `number`, if there is one.
fn as_integer(number: f64) -> Option<Value> {
    if number.fract() != 0.0 {
        None
    } else if number.abs() < 2f64.powi(63) {
        Some(Value::int(number as i64))
    } else {
        budget::spend(2);
        BigInt::try_from(number).ok().map(Value::from)
    }
}

/// Like [`Value::key_eq`] for keys that could be hashed, and so are not nested too deeply.
#[inline(always)]
pub(super) fn same_key(a: &Value, b: &Value) -> bool {
    (a.is(b) && a.tag() != Tag::Float) || a.key_eq(b)
}

impl Value {
    /// The hash of this value as a key. Lists, dicts and sets have none.
    #[inline(always)]
    pub fn key_hash(&self) -> Result<u64> {
        // A table that probes needs neighbours to differ in all bits.
        self.chain_hash().map(scatter)
    }

    /// The hash for a table with chains, in which neighbouring ints stay [together](mix).
    #[inline(always)]
    pub(super) fn chain_hash(&self) -> Result<u64> {
        match Str::of(self) {
            Some(text) => Ok(text.key_hash()),
            None if self.tag() == Tag::Int => Ok(mix(self.bits())),
            None => self.hash_of_other_kinds(),
        }
    }

    fn hash_of_other_kinds(&self) -> Result<u64> {
        let seeded = FixedState::with_seed(*SEED);
        match self.view() {
            View::Float(number) => match as_integer(number) {
                Some(integer) => integer.chain_hash(),
                None => Ok(seeded.hash_one(OrderedFloat(number))),
            },
            View::BigInt(number) => {
                budget::work(number.as_sign_words().1.len() as u64)?;
                Ok(seeded.hash_one(number))
            }
            View::Tuple(items) => hash_of_items(items),
            View::Object(_) if let Some(text) = crate::SafeText::of(self) => Ok(text.key_hash()),
            View::Object(object) => Ok(mix(object.key_hash().unwrap_or(self.bits()))),
            View::List(_) | View::Dict(_) | View::Set(_) | View::Unset => Err(Error::new(
                Fault::Type,
                format!("a {} cannot be a key or an item of a set", self.type_name()),
            )),
            _ => Ok(mix(self.bits())),
        }
    }

    /// Whether both are one key: equal numbers of any type, equal strings, tuples of equal keys,
    /// objects that say so, or the very same value. NaN equals nothing.
    pub fn key_eq(&self, other: &Value) -> bool {
        let is_integer = |value: &Value| matches!(value.tag(), Tag::Int | Tag::Bool | Tag::Byte);
        match (self.view(), other.view()) {
            (View::Str(a), View::Str(b)) => a == b,
            (View::Float(a), View::Float(b)) => a == b,
            (View::BigInt(a), View::BigInt(b)) => {
                budget::note_scan(size_of_val(a.as_sign_words().1));
                a == b
            }
            _ if self.is(other) => true,
            (View::Object(object), _) => object.equals(other),
            (_, View::Object(object)) => object.equals(self),
            (View::Float(a), _) => as_integer(a).is_some_and(|a| a.key_eq(other)),
            (_, View::Float(_)) => other.key_eq(self),
            (View::Tuple(a), View::Tuple(b)) => a.len() == b.len() && same_items(a, b),
            _ => is_integer(self) && is_integer(other) && self.bits() == other.bits(),
        }
    }
}

/// A spent budget ends the comparison, and the next check reports it.
fn same_items(a: &List, b: &List) -> bool {
    let compare = || {
        for (a, b) in a.iter().zip(b.iter()) {
            budget::work(1)?;
            if !same_key(&a, &b) {
                return Ok(false);
            }
        }
        Ok(true)
    };
    stack::descend(compare).unwrap_or_else(|_| {
        budget::note_cut_short();
        false
    })
}

/// NaN equals nothing, so all NaNs in a table are different keys. With one hash they would collide.
#[inline(always)]
pub(super) fn is_nan(key: &Value) -> bool {
    key.as_float().is_some_and(f64::is_nan)
}

fn hash_of_items(items: &List) -> Result<u64> {
    budget::work(items.len() as u64)?;
    stack::descend(|| {
        // A tuple with a NaN equals only itself, so its address may stand for the NaN.
        let hash_of = |item: &Value| match is_nan(item) {
            true => Ok(items.as_ref().bits()),
            false => item.key_hash().and_then(|hash| budget::check_spent().map(|()| hash)),
        };
        let combine = |hash: u64, item: &Value| Ok(mix(hash.rotate_left(23) ^ hash_of(item)?));
        items.items().iter().try_fold(items.len() as u64, combine)
    })
}
