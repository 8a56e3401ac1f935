//! Lists and tuples.
//!
//! The items are only ever borrowed mutably for a moment, with no other code running, so reading
//! never fails. A change while [`List::items`] is held is an error, not a panic.
#![allow(unsafe_code)]

use std::cell::{Ref, RefCell, RefMut};
use std::mem::ManuallyDrop;

use super::buffer::Buffer;
use super::heap::Boxed;
use super::repr::{Tag, Value, handle};
use super::watch;
use crate::budget;
use crate::error::{Error, Fault, Result};

/// How many items are moved for one step of fuel.
const ITEMS_PER_STEP: usize = 8;

/// The buffer is charged for as long as it is in here.
#[repr(transparent)]
pub(super) struct Items(RefCell<Buffer>);

impl Drop for Items {
    #[inline]
    fn drop(&mut self) {
        budget::credit(self.0.get_mut().bytes());
    }
}

#[cold]
pub(super) fn in_use() -> Error {
    Error::new(Fault::State, "the collection cannot change: it is frozen, or is being read")
}

handle! {
    /// A list or a tuple; they differ only in [`List::is_tuple`]. Clones share the items.
    pub List: Tag::List | Tag::Tuple
}

impl List {
    /// An empty list.
    #[inline]
    pub fn new() -> List {
        List::from(Vec::new())
    }

    /// A tuple. Unlike a list it can be a key, so a dialect that uses it as one must not change it.
    #[inline]
    pub fn tuple(items: Vec<Value>) -> List {
        List::make(Tag::Tuple, items.into())
    }

    /// A list of two. Going through an iterator would copy them in ways that stall the processor.
    #[doc(hidden)]
    #[inline(always)]
    pub fn pair(first: Value, second: Value) -> List {
        List::make(Tag::List, Buffer::pair(first, second))
    }

    /// Like [`List::tuple`], with no vector on the way.
    #[inline]
    pub(crate) fn tuple_of(items: impl Iterator<Item = Value>) -> List {
        List::make(Tag::Tuple, items.collect())
    }

    #[inline(always)]
    fn make(tag: Tag, items: Buffer) -> List {
        let items = ManuallyDrop::new(items.moved());
        budget::charge(items.bytes());
        let items = ManuallyDrop::into_inner(items);
        // SAFETY: `Items` is the content of both tags.
        List(unsafe { Boxed::make(tag, Items(RefCell::new(items))) })
    }

    #[inline(always)]
    fn cell(&self) -> &RefCell<Buffer> {
        // SAFETY: `Items` is the content of both tags.
        unsafe { &Boxed::<Items>::content(&self.0).0 }
    }

    #[inline(always)]
    fn write(&self) -> Result<RefMut<'_, Buffer>> {
        self.cell().try_borrow_mut().map_err(|_| in_use())
    }

    /// Makes every later change an error, and tells whether one was possible until now.
    pub fn freeze(&self) -> bool {
        let was_open = self.write().is_ok();
        // A reader that never ends, so that no write needs a further check.
        std::mem::forget(was_open.then(|| self.cell().borrow()));
        was_open
    }

    /// Whether this is a tuple.
    #[inline]
    pub fn is_tuple(&self) -> bool {
        self.0.tag() == Tag::Tuple
    }

    /// The number of items.
    #[inline(always)]
    pub fn len(&self) -> usize {
        // SAFETY: a mutable borrow never lasts while other code, such as this, runs.
        unsafe { (&*self.cell().as_ptr()).len() }
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        // SAFETY: a mutable borrow never lasts while other code, such as this, runs.
        unsafe { (&*self.cell().as_ptr()).get(index).cloned() }
    }

    /// Borrows the items. Do not hold them across a call into a script, which may change the list.
    #[inline]
    pub fn items(&self) -> Ref<'_, [Value]> {
        Ref::map(self.cell().borrow(), |items| &**items)
    }

    /// The items one by one, with no borrow held in between, so changes are seen.
    pub fn iter(&self) -> impl Iterator<Item = Value> + '_ {
        (0..).map_while(|index| self.get(index))
    }

    /// A copy of the items, if the budget allows.
    pub fn to_vec(&self) -> Result<Vec<Value>> {
        budget::reserve_values(self.len())?;
        Ok(self.items().to_vec())
    }

    /// Stores an item, and returns the one it replaces.
    #[inline(always)]
    pub fn set(&self, index: usize, value: Value) -> Result<Value> {
        watch::storing(&self.0, &value);
        match self.write()?.get_mut(index) {
            Some(item) => Ok(std::mem::replace(item, value)),
            None => Err(Error::new(Fault::Index, "the list index is out of range")),
        }
    }

    /// Does what [`List::set`] would with `value`, unless that would fail. Gives the old item.
    #[inline(always)]
    pub(crate) fn try_set(&self, index: u64, value: impl FnOnce() -> Value) -> Option<Value> {
        let mut items = self.cell().try_borrow_mut().ok()?;
        let item = items.get_mut(usize::try_from(index).ok()?)?;
        let value = value();
        watch::storing(&self.0, &value);
        Some(std::mem::replace(item, value))
    }

    /// Adds an item at the end.
    #[inline]
    pub fn push(&self, value: Value) -> Result<()> {
        watch::storing(&self.0, &value);
        let Err(value) = self.write()?.push(value) else { return Ok(()) };
        self.grow(1)?;
        let pushed = self.write()?.push(value);
        pushed.map_err(|_| in_use())
    }

    /// Does what [`List::push`] would with `value`, if that needs no call.
    #[inline(always)]
    pub(crate) fn push_in_place(&self, holds_values: bool, value: impl FnOnce() -> Value) -> bool {
        let Ok(mut items) = self.cell().try_borrow_mut() else { return false };
        items.spare() > 0
            && (!holds_values || watch::is_watched(&self.0))
            && items.push(value()).is_ok()
    }

    /// Adds items at the end.
    pub fn extend(&self, values: impl IntoIterator<Item = Value>) -> Result<()> {
        let mut values = values.into_iter();
        self.reserve(values.size_hint().0)?;
        budget::work((values.size_hint().0 / ITEMS_PER_STEP) as u64)?;
        values.try_for_each(|value| self.push(value))
    }

    /// Adds an item before the one at `index`, or at the end if there are not that many. At either
    /// end that takes amortised constant time.
    pub fn insert(&self, index: usize, value: Value) -> Result<()> {
        let after = self.len().saturating_sub(index);
        budget::work((index.min(after) / ITEMS_PER_STEP) as u64)?;
        if after <= index {
            self.push(value)?;
            let mut items = self.write()?;
            let start = items.len().saturating_sub(after + 1);
            items[start..].rotate_right(1);
            return Ok(());
        }
        if self.write()?.spare_in_front() == 0 {
            self.grow_in_front()?;
        }
        watch::storing(&self.0, &value);
        let inserted = self.write()?.insert_moving_front(index, value);
        inserted.map_err(|_| in_use())
    }

    #[inline(never)]
    fn grow_in_front(&self) -> Result<()> {
        let more = (self.len() / 2).max(4);
        budget::reserve_values(self.len() + more)?;
        let mut items = self.write()?;
        // Room at the back stays, so that adding at both ends in turn does not move all each time.
        let back = items.spare().min(more);
        budget::credit(items.bytes());
        items.reallocate(more, back);
        budget::charge(items.bytes());
        Ok(())
    }

    /// Removes the last item.
    #[inline]
    pub fn pop(&self) -> Result<Option<Value>> {
        self.remove(self.len().wrapping_sub(1))
    }

    /// Removes the item at `index`, if there is one. At either end that takes constant time.
    #[inline]
    pub fn remove(&self, index: usize) -> Result<Option<Value>> {
        let moved = index.min(self.len().saturating_sub(index));
        if moved >= ITEMS_PER_STEP {
            budget::work((moved / ITEMS_PER_STEP) as u64)?;
        }
        Ok(self.write()?.remove(index))
    }

    /// Removes all items.
    pub fn clear(&self) -> Result<()> {
        let old = std::mem::replace(&mut *self.write()?, Buffer::from(Vec::new()));
        budget::credit(old.bytes());
        Ok(())
    }

    /// Makes room for `more` items, if the budget allows.
    #[inline]
    pub fn reserve(&self, more: usize) -> Result<()> {
        let spare = self.write()?.spare();
        if spare >= more { Ok(()) } else { self.grow(more) }
    }

    #[inline(never)]
    fn grow(&self, more: usize) -> Result<()> {
        let more = more.max(self.len()).max(4);
        budget::reserve_values(more)?;
        let mut items = self.write()?;
        budget::credit(items.bytes());
        items.grow(more);
        budget::charge(items.bytes());
        Ok(())
    }

    /// Changes the items in any way. The list looks empty while `change` runs.
    ///
    /// Growth is charged afterwards, so ask the budget first if it can be large.
    pub fn modify<R>(&self, change: impl FnOnce(&mut Vec<Value>) -> R) -> Result<R> {
        /// Puts the items back after a panic too.
        struct Taken<'a>(&'a List, Vec<Value>);
        impl Drop for Taken<'_> {
            fn drop(&mut self) {
                if !self.1.is_empty() {
                    let _ = self.0.replace(std::mem::take(&mut self.1));
                }
            }
        }

        if self.write()?.spare_in_front() > 0 {
            // A vector starts at the start of its allocation, so all items move.
            budget::work((self.len() / ITEMS_PER_STEP) as u64)?;
        }
        let mut taken = Taken(self, self.replace(Vec::new())?);
        watch::watch(&self.0);
        let result = change(&mut taken.1);
        self.replace(std::mem::take(&mut taken.1))?;
        Ok(result)
    }

    pub(super) fn buffer_bytes(&self) -> usize {
        self.cell().borrow().bytes()
    }

    fn replace(&self, items: Vec<Value>) -> Result<Vec<Value>> {
        let mut current = self.write()?;
        budget::credit(current.bytes());
        let old = current.take();
        *current = Buffer::from(items);
        budget::charge(current.bytes());
        Ok(old)
    }
}

impl Default for List {
    fn default() -> List {
        List::new()
    }
}

impl From<Vec<Value>> for List {
    #[inline]
    fn from(items: Vec<Value>) -> List {
        List::make(Tag::List, items.into())
    }
}

impl<T: Into<Value>> FromIterator<T> for List {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> List {
        List::make(Tag::List, items.into_iter().map(Into::into).collect())
    }
}
