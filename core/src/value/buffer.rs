//! A vector of values that grows and shrinks at its front in constant time too, so that a list can
//! serve as a queue. Unlike a ring, its items stay one slice.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::read_volatile;

use super::pool;
use super::repr::Value;
use crate::platform::pages::prefer_huge_pages;

/// The allocation of a `Vec`: `skipped` empty slots, `len` items, and then `room - len` more slots.
pub(super) struct Buffer {
    pub first: *mut Value,
    pub len: usize,
    pub room: usize,
    skipped: usize,
    /// Whether the allocation goes back to the pool. One that did not come from there would
    /// only fill it up.
    is_pooled: bool,
}

impl Buffer {
    /// The most items that a block of the pool holds.
    pub const SHORT: usize = pool::LARGEST_POOLED / size_of::<Value>();

    /// An empty buffer for exactly `room` items.
    #[inline(always)]
    pub fn with_room(room: usize) -> Buffer {
        // A `Vec` may take a block over, which needs the same layout.
        if !(1..=Buffer::SHORT).contains(&room) || align_of::<Value>() != pool::WORD {
            return Buffer::from(Vec::with_capacity(room));
        }
        let first = pool::take(room * size_of::<Value>()).cast();
        Buffer { first, len: 0, room, skipped: 0, is_pooled: true }
    }

    /// Two items, and no room for more.
    #[inline(always)]
    pub fn pair(first: Value, second: Value) -> Buffer {
        let (first, second) = (ManuallyDrop::new(first), ManuallyDrop::new(second));
        let mut pair = Buffer::with_room(2);
        // SAFETY: there are two empty slots.
        unsafe {
            pair.first.write(ManuallyDrop::into_inner(first));
            pair.first.add(1).write(ManuallyDrop::into_inner(second));
        }
        pair.len = 2;
        pair
    }

    /// Moves it a word at a time, for the same reason as [`Value::take`].
    #[inline(always)]
    pub fn moved(self) -> Buffer {
        let old = ManuallyDrop::new(self);
        // SAFETY: these are reads through references.
        let (len, skipped) = unsafe { (read_volatile(&old.len), read_volatile(&old.skipped)) };
        Buffer { first: old.first, len, room: old.room, skipped, is_pooled: old.is_pooled }
    }

    /// Makes room for exactly `more` items after the last.
    #[inline]
    pub fn grow(&mut self, more: usize) {
        if self.len.saturating_add(more) > Buffer::SHORT {
            let mut items = self.take();
            items.reserve_exact(more);
            prefer_huge_pages(&items);
            *self = Buffer::from(items);
            return;
        }
        let mut larger = Buffer::with_room(self.len + more);
        // SAFETY: the items fit, and the old buffer forgets them.
        unsafe { larger.first.copy_from_nonoverlapping(self.first, self.len) };
        larger.len = std::mem::take(&mut self.len);
        *self = larger.moved();
    }

    /// The memory that it holds.
    #[inline]
    pub fn bytes(&self) -> usize {
        (self.skipped + self.room) * size_of::<Value>()
    }

    /// How many items fit after the last.
    #[inline]
    pub fn spare(&self) -> usize {
        self.room - self.len
    }

    /// Adds an item, or hands it back if there is no room.
    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Result<(), Value> {
        if self.len == self.room {
            return Err(value);
        }
        // SAFETY: that slot is inside the allocation, and empty.
        unsafe { self.first.add(self.len).write(value) };
        self.len += 1;
        Ok(())
    }

    /// Removes an item, and closes the gap from the nearer end.
    #[inline]
    pub fn remove(&mut self, index: usize) -> Option<Value> {
        let after = self.len.checked_sub(index)?.checked_sub(1)?;
        self.len -= 1;
        // SAFETY: the item is moved out, and its slot is then overwritten or left outside.
        unsafe {
            let gap = self.first.add(index);
            let removed = gap.read();
            if index < after {
                self.first.copy_to(self.first.add(1), index);
                (self.first, self.room, self.skipped) =
                    (self.first.add(1), self.room - 1, self.skipped + 1);
            } else if after > 0 {
                gap.copy_from(gap.add(1), after);
            }
            Some(removed)
        }
    }

    /// How many items fit before the first.
    #[inline]
    pub fn spare_in_front(&self) -> usize {
        self.skipped
    }

    /// Moves the items to a new allocation, with room for `front` more before and `back` after them.
    pub fn reallocate(&mut self, front: usize, back: usize) {
        let mut larger = Buffer::with_room(front + self.len + back);
        // SAFETY: `with_room` gave at least that many slots, so the items fit after `front` of
        // them. The old buffer forgets its items, and so frees only its allocation.
        unsafe {
            larger.first = larger.first.add(front);
            larger.first.copy_from_nonoverlapping(self.first, self.len);
        }
        larger.room -= front;
        larger.skipped = front;
        larger.len = std::mem::take(&mut self.len);
        *self = larger;
    }

    /// Adds an item at `index` by moving those before it, or hands it back if there is no room.
    pub fn insert_moving_front(&mut self, index: usize, value: Value) -> Result<(), Value> {
        if self.skipped == 0 || index > self.len {
            return Err(value);
        }
        // SAFETY: the slot before the first is inside the allocation, and empty. After `index`
        // items have moved down by one, the slot after them is.
        unsafe {
            self.first = self.first.sub(1);
            self.first.copy_from(self.first.add(1), index);
            self.first.add(index).write(value);
        }
        self.skipped -= 1;
        self.room += 1;
        self.len += 1;
        Ok(())
    }

    /// Leaves it empty, and gives its items with all its room.
    #[inline]
    pub fn take(&mut self) -> Vec<Value> {
        let old = ManuallyDrop::new(std::mem::replace(self, Buffer::from(Vec::new())));
        // SAFETY: this undoes `from`, once the items are back at the start of the allocation.
        unsafe {
            let start = old.first.sub(old.skipped);
            if old.skipped > 0 {
                start.copy_from(old.first, old.len);
            }
            Vec::from_raw_parts(start, old.len, old.skipped + old.room)
        }
    }
}

impl From<Vec<Value>> for Buffer {
    #[inline]
    fn from(items: Vec<Value>) -> Buffer {
        let mut items = ManuallyDrop::new(items);
        let (first, len, room) = (items.as_mut_ptr(), items.len(), items.capacity());
        Buffer { first, len, room, skipped: 0, is_pooled: false }
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: we own the items and the allocation, which is freed the way it was made.
        unsafe {
            std::ptr::slice_from_raw_parts_mut(self.first, self.len).drop_in_place();
            let start = self.first.sub(self.skipped);
            if self.is_pooled {
                pool::give_back(start.cast(), self.bytes());
            } else {
                drop(Vec::from_raw_parts(start, 0, self.skipped + self.room));
            }
        }
    }
}

impl FromIterator<Value> for Buffer {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Buffer {
        let items = items.into_iter();
        let (_, Some(room @ ..=Buffer::SHORT)) = items.size_hint() else {
            return Buffer::from(Vec::from_iter(items));
        };
        let mut buffer = Buffer::with_room(room);
        for mut item in items {
            // An iterator may give more than it said.
            while let Err(refused) = buffer.push(item) {
                buffer.grow(Buffer::SHORT.max(buffer.len));
                item = refused;
            }
        }
        buffer
    }
}

impl Deref for Buffer {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        // SAFETY: `len` items start at `first`.
        unsafe { std::slice::from_raw_parts(self.first, self.len) }
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Value] {
        // SAFETY: `len` items start at `first`.
        unsafe { std::slice::from_raw_parts_mut(self.first, self.len) }
    }
}
