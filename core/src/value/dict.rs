//! Dicts and sets, in insertion order.
//!
//! As with a list, the table is only borrowed mutably for a moment, so reading never fails.
#![allow(unsafe_code)]

use std::cell::{Cell, Ref, RefCell, RefMut};

use super::collector::Tracer;
use super::heap::Boxed;
use super::list::in_use;
use super::repr::{Tag, Value, handle};
use super::table::Table;
use super::watch;
use super::{Str, key};
use crate::budget;
use crate::error::Result;

/// The table's memory is charged for as long as it is in here.
#[repr(transparent)]
pub(super) struct Content(RefCell<Table>);

impl Drop for Content {
    fn drop(&mut self) {
        budget::credit(self.0.get_mut().bytes());
    }
}

handle! {
    /// A dict or a set; a set is a dict whose values are all none. Clones share the entries.
    ///
    /// Keys agree as [`Value::key_eq`] says. Using a list, dict or set as a key is an error.
    pub Dict: Tag::Dict | Tag::Set
}

impl Dict {
    /// An empty dict.
    #[inline]
    pub fn new() -> Dict {
        Dict::make(Tag::Dict, Table::default())
    }

    /// An empty set.
    #[inline]
    pub fn new_set() -> Dict {
        Dict::make(Tag::Set, Table::default())
    }

    /// A dict of these entries. Of equal keys, the first gives the position and the last the value.
    pub fn from_entries<K: Into<Value>, V: Into<Value>>(
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dict> {
        let dict = Dict::new();
        for (key, value) in entries {
            budget::spend(1);
            dict.insert(key.into(), value.into())?;
        }
        Ok(dict)
    }

    /// A set of these items.
    pub fn set_of(items: impl IntoIterator<Item = Value>) -> Result<Dict> {
        let set = Dict::new_set();
        for item in items {
            budget::spend(1);
            set.add(item)?;
        }
        Ok(set)
    }

    fn make(tag: Tag, table: Table) -> Dict {
        budget::charge(table.bytes());
        // SAFETY: `Content` is the content of both tags.
        Dict(unsafe { Boxed::make(tag, Content(RefCell::new(table))) })
    }

    #[inline(always)]
    fn cell(&self) -> &RefCell<Table> {
        // SAFETY: `Content` is the content of both tags.
        unsafe { &Boxed::<Content>::content(&self.0).0 }
    }

    #[inline(always)]
    fn read(&self) -> Ref<'_, Table> {
        self.cell().borrow()
    }

    #[inline(always)]
    fn write(&self) -> Result<RefMut<'_, Table>> {
        self.cell().try_borrow_mut().map_err(|_| in_use())
    }

    /// Makes every later change an error, and tells whether one was possible until now.
    pub fn freeze(&self) -> bool {
        let was_open = self.write().is_ok();
        // A reader that never ends, so that no write needs a further check.
        std::mem::forget(was_open.then(|| self.cell().borrow()));
        was_open
    }

    /// Whether this is a set.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.0.tag() == Tag::Set
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.read().len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The key's hash, and its position if it is there.
    #[inline(always)]
    fn locate(&self, key: &Value) -> Result<(u64, Option<usize>)> {
        let (hash, position) = match Str::of(key) {
            Some(text) => {
                let hash = text.key_hash();
                (hash, self.read().find(hash, |other| Str::of(other) == Some(text)))
            }
            None if key.tag() == Tag::Int => {
                let hash = key::mix(key.bits());
                (hash, self.read().find(hash, |other| key::same_key(key, other)))
            }
            None => self.locate_other_kind(key)?,
        };
        // Hashing and comparing a long key have noted their cost.
        budget::check_spent()?;
        Ok((hash, position))
    }

    #[inline(never)]
    fn locate_other_kind(&self, key: &Value) -> Result<(u64, Option<usize>)> {
        if key::is_nan(key) {
            // It is never found, so any hash will do that its neighbours do not have.
            return Ok((key::mix(!(self.read().entries.len() as u64)), None));
        }
        let hash = key.chain_hash()?;
        // Objects choose their own hashes, so many keys may share one.
        let mut misses = 0;
        let position = self.read().find(hash, |other| {
            let is_same = key::same_key(key, other);
            misses += usize::from(!is_same && !other.is_unset());
            is_same
        });
        budget::spend(misses);
        Ok((hash, position))
    }

    /// The value under `key`.
    #[inline]
    pub fn get(&self, key: &Value) -> Result<Option<Value>> {
        Ok(self.locate(key)?.1.map(|at| self.read().entries[at].value.clone()))
    }

    /// The value under a string key.
    pub fn get_str(&self, key: &str) -> Option<Value> {
        let table = self.read();
        let is_key = |other: &Value| other.as_str().is_some_and(|other| other.as_str() == key);
        table.find(key::hash_of_str(key), is_key).map(|at| table.entries[at].value.clone())
    }

    /// Like [`Dict::get`], but looks first where the key was last time: dicts made alike agree.
    #[inline(always)]
    pub(crate) fn get_hinted(&self, key: &Str, hint: &Cell<u32>) -> Option<Value> {
        // SAFETY: a mutable borrow never lasts while other code, such as this, runs.
        let entries = unsafe { &(*self.cell().as_ptr()).entries };
        match entries.get(hint.get() as usize) {
            Some(entry) if Str::of(&entry.key) == Some(key) => Some(entry.value.clone()),
            _ => self.get_and_hint(key.as_ref(), hint),
        }
    }

    #[inline(never)]
    fn get_and_hint(&self, key: &Value, hint: &Cell<u32>) -> Option<Value> {
        let at = self.locate(key).ok()?.1?;
        hint.set(at as u32);
        Some(self.read().entries[at].value.clone())
    }

    /// Whether `key` is there.
    #[inline]
    pub fn contains(&self, key: &Value) -> Result<bool> {
        Ok(self.locate(key)?.1.is_some())
    }

    /// Stores `value` under `key`, and returns the value it replaces.
    #[inline]
    pub fn insert(&self, mut key: Value, mut value: Value) -> Result<Option<Value>> {
        let (hash, position) = self.locate(&key)?;
        watch::storing(&self.0, &value);
        if let Some(at) = position {
            return Ok(Some(std::mem::replace(&mut self.write()?.entries[at].value, value)));
        }
        watch::storing(&self.0, &key);
        if self.read().is_full() {
            self.grow()?;
        }
        self.write()?.push(key.take(), value.take(), hash);
        Ok(None)
    }

    #[inline(never)]
    fn grow(&self) -> Result<()> {
        let capacity = self.read().capacity_needed()?;
        let mut table = self.write()?;
        budget::credit(table.bytes());
        table.rebuild(capacity);
        budget::charge(table.bytes());
        Ok(())
    }

    /// Adds an item to a set, and tells whether it is new.
    #[inline]
    pub fn add(&self, item: Value) -> Result<bool> {
        Ok(self.insert(item, Value::NONE)?.is_none())
    }

    /// Removes `key`, and returns its value. The other entries keep their order.
    #[inline]
    pub fn remove(&self, key: &Value) -> Result<Option<Value>> {
        let Some(at) = self.locate(key)?.1 else { return Ok(None) };
        let (_key, value) = self.write()?.remove(at);
        Ok(Some(value))
    }

    /// Removes all entries.
    pub fn clear(&self) -> Result<()> {
        let old = std::mem::take(&mut *self.write()?);
        budget::credit(old.bytes());
        Ok(())
    }

    /// A new dict or set with the same entries, if the budget allows.
    pub fn copy(&self) -> Result<Dict> {
        budget::reserve(self.read().bytes())?;
        Ok(Dict::make(self.0.tag(), self.read().duplicate()))
    }

    /// The entries in order. No borrow is held in between, so the dict may change meanwhile.
    pub fn iter(&self) -> Entries {
        Entries { dict: self.clone(), position: 0 }
    }

    /// The keys of a dict, or the items of a set, in order.
    pub fn keys(&self) -> impl Iterator<Item = Value> + use<> {
        self.iter().map(|(key, _)| key)
    }

    /// The values in order.
    pub fn values(&self) -> impl Iterator<Item = Value> + use<> {
        self.iter().map(|(_, value)| value)
    }

    /// The next entry of a walk. `position` starts at 0, and is moved past the entry.
    #[inline]
    pub fn next_entry(&self, position: &mut usize) -> Option<(Value, Value)> {
        let table = self.read();
        *position = table.first.max(*position);
        let mut entry = table.entries.get(*position)?;
        if entry.key.is_unset() {
            *position = table.skip_gaps(*position);
            entry = table.entries.get(*position)?;
        }
        *position += 1;
        Some((entry.key.clone(), entry.value.clone()))
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.read().bytes()
    }

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        for entry in &self.read().entries {
            tracer.visit_all([&entry.key, &entry.value]);
        }
    }
}

/// For compiled code: searches that have no effect and cost no fuel. Each gives the address of a
/// value, or null if it finds none or cannot tell.
#[cfg(jit)]
impl Dict {
    #[inline(always)]
    pub(super) fn find_quietly(&self, key: &Value, is_stored: bool) -> *const Value {
        let text = Str::of(key).filter(|text| text.len() < budget::FREE_SCAN);
        let hash = match text {
            _ if is_stored && self.cell().try_borrow_mut().is_err() => return std::ptr::null(),
            Some(text) => text.key_hash(),
            None if key.tag() == Tag::Int => key::mix(key.bits()),
            None => return std::ptr::null(),
        };
        // SAFETY: a mutable borrow never lasts while other code, such as this, runs.
        let table = unsafe { &*self.cell().as_ptr() };
        // Another key with this hash is for the full search to judge.
        let entry = table.find(hash, |other| !other.is_unset()).map(|at| &table.entries[at]);
        let is_key = |other: &Value| other.is(key) || (text.is_some() && Str::of(other) == text);
        entry.filter(|entry| is_key(&entry.key)).map_or(std::ptr::null(), |entry| &entry.value)
    }

    #[inline(always)]
    pub(super) fn find_at_hint(&self, key: &Str, hint: u32) -> *const Value {
        // SAFETY: as above.
        let entries = unsafe { &(*self.cell().as_ptr()).entries };
        let is_key = |other: &Value| {
            other.is(key.as_ref()) || (key.len() < budget::FREE_SCAN && Str::of(other) == Some(key))
        };
        let entry = entries.get(hint as usize).filter(|entry| is_key(&entry.key));
        entry.map_or(std::ptr::null(), |entry| &entry.value)
    }
}

impl Default for Dict {
    fn default() -> Dict {
        Dict::new()
    }
}

/// The entries of a [`Dict`], as pairs of key and value.
#[derive(Clone)]
pub struct Entries {
    dict: Dict,
    position: usize,
}

impl Iterator for Entries {
    type Item = (Value, Value);

    #[inline]
    fn next(&mut self) -> Option<(Value, Value)> {
        self.dict.next_entry(&mut self.position)
    }
}
