//! A cache of a fixed size, which is quicker than a map and never grows.

use std::cell::RefCell;

/// For each of `SLOTS` hashes, the two entries that were added last. `SLOTS` is a power of two.
pub struct Cache<T, const SLOTS: usize>(RefCell<Box<[[Option<T>; 2]; SLOTS]>>);

impl<T, const SLOTS: usize> Default for Cache<T, SLOTS> {
    fn default() -> Self {
        // An array would be made on the stack first, and a thread's may be small.
        let slots: Box<[_]> = (0..SLOTS).map(|_| [None, None]).collect();
        Cache(RefCell::new(slots.try_into().ok().expect("there are as many as asked for")))
    }
}

impl<T, const SLOTS: usize> Cache<T, SLOTS> {
    /// Fibonacci hashing.
    #[inline(always)]
    fn slot(bits: u64) -> usize {
        (bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SLOTS.ilog2())) as usize
    }

    /// What `read` gives for the first entry that it accepts, of those that may have these bits.
    #[inline(always)]
    pub fn find<R>(&self, bits: u64, read: impl Fn(&T) -> Option<R>) -> Option<R> {
        let [newer, older] = &self.0.borrow()[Self::slot(bits)];
        read(newer.as_ref()?).or_else(|| read(older.as_ref()?))
    }

    pub fn add(&self, bits: u64, entry: T) {
        let mut slots = self.0.borrow_mut();
        let [newer, older] = &mut slots[Self::slot(bits)];
        let replaced = std::mem::replace(older, newer.replace(entry));
        // Outside the borrow, since freeing a Python object can run any code.
        drop(slots);
        drop(replaced);
    }

    pub fn clear(&self) {
        for slot in 0..SLOTS {
            let entries = std::mem::take(&mut self.0.borrow_mut()[slot]);
            drop(entries);
        }
    }
}
