//! The hash table under dicts and sets, which keeps insertion order.
//!
//! The entries are one vector, and those with the same low bits of their hash form a chain. Unlike
//! probing, chains do not mind that neighbouring ints have [neighbouring hashes](super::key::mix),
//! so a table of rising keys is read in order, however large it is.
//!
//! A removed entry leaves a gap, so removal takes constant time and keeps the order; gaps are
//! closed when the table would grow. A small table has no chains and is searched in order. Hashes
//! are stored, so changing the table never runs an object's code.

use super::repr::Value;
use crate::budget;
use crate::error::Result;
use crate::platform::pages::prefer_huge_pages;

const MAX_UNINDEXED: usize = 8;
const GAPS_PER_STEP: usize = 8;
/// Ends a chain. No entry has this position.
const END: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Entry {
    /// Unset in a gap.
    pub key: Value,
    pub value: Value,
    hash: u32,
    /// The position of the next entry of its chain.
    next: u32,
}

#[derive(Clone, Default)]
pub(super) struct Table {
    pub entries: Vec<Entry>,
    /// The position of each chain's first entry. Their number is a power of two, or zero.
    chains: Vec<u32>,
    len: usize,
    /// All entries before this one are gaps.
    pub first: usize,
}

/// So many that most keys which are missing meet an empty chain.
fn chains_for(capacity: usize) -> usize {
    if capacity > MAX_UNINDEXED { (capacity + capacity / 2).next_power_of_two() } else { 0 }
}

impl Table {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The memory that the table holds.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>() + self.chains.len() * size_of::<u32>()
    }

    /// Past the end of `chains` if there are none.
    #[inline(always)]
    fn chain_of(&self, hash: u32) -> usize {
        hash as usize & self.chains.len().wrapping_sub(1)
    }

    /// The position of the entry with this hash whose key `matches`.
    #[inline(always)]
    pub fn find(&self, hash: u64, mut matches: impl FnMut(&Value) -> bool) -> Option<usize> {
        let hash = hash as u32;
        let mut is_it = |entry: &Entry| entry.hash == hash && matches(&entry.key);
        let Some(&(mut at)) = self.chains.get(self.chain_of(hash)) else {
            return self.entries.iter().position(is_it);
        };
        loop {
            let entry = self.entries.get(at as usize)?;
            if is_it(entry) {
                return Some(at as usize);
            }
            at = entry.next;
        }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.entries.len() == self.entries.capacity()
    }

    /// The capacity to [`Table::rebuild`] with, if the budget allows.
    pub fn capacity_needed(&self) -> Result<usize> {
        let capacity = (self.len * 2).max(4);
        let fits_chains = capacity < END as usize / 2;
        let growth = capacity.saturating_sub(self.entries.capacity());
        budget::reserve(if fits_chains { growth * (size_of::<Entry>() + 8) } else { usize::MAX })?;
        Ok(capacity)
    }

    /// Closes the gaps, and changes the capacity.
    pub fn rebuild(&mut self, capacity: usize) {
        if self.len < self.entries.len() {
            self.entries.retain(|entry| !entry.key.is_unset());
            self.entries.shrink_to(capacity);
            self.first = 0;
        }
        self.entries.reserve_exact(capacity.saturating_sub(self.len));
        let chains = chains_for(self.entries.capacity());
        self.chains.clear();
        self.chains.shrink_to(chains);
        self.chains.reserve_exact(chains);
        prefer_huge_pages(&self.entries);
        prefer_huge_pages(&self.chains);
        self.chains.resize(chains, END);
        (0..self.len).for_each(|at| self.link(at));
    }

    /// Puts an entry at the start of its chain.
    #[inline(always)]
    fn link(&mut self, at: usize) {
        let chain = self.chain_of(self.entries[at].hash);
        if let Some(start) = self.chains.get_mut(chain) {
            self.entries[at].next = std::mem::replace(start, at as u32);
        }
    }

    #[inline]
    fn unlink(&mut self, at: usize) {
        let Entry { hash, next, .. } = self.entries[at];
        let chain = self.chain_of(hash);
        let Some(mut link) = self.chains.get_mut(chain) else { return };
        while *link as usize != at {
            let previous = *link as usize;
            link = &mut self.entries[previous].next;
        }
        *link = next;
    }

    /// Adds an entry whose key is new. There must be room for it.
    #[inline(always)]
    pub fn push(&mut self, key: Value, value: Value, hash: u64) {
        let hash = hash as u32;
        let at = self.entries.len() as u32;
        let chain = self.chain_of(hash);
        let next = self.chains.get_mut(chain).map_or(END, |start| std::mem::replace(start, at));
        // Filled afterwards, or the entry would be built on the stack and copied from there.
        let entry =
            self.entries.push_mut(Entry { key: Value::UNSET, value: Value::UNSET, hash, next });
        entry.key = key;
        entry.value = value;
        self.len += 1;
    }

    /// Takes out the entry at a position that is not a gap.
    #[inline]
    pub fn remove(&mut self, at: usize) -> (Value, Value) {
        self.unlink(at);
        let entry = &mut self.entries[at];
        let removed = (entry.key.take(), entry.value.take());
        self.len -= 1;
        if at == self.first {
            while self.entries.get(self.first).is_some_and(|entry| entry.key.is_unset()) {
                self.first += 1;
            }
        }
        removed
    }

    /// The first position from `start` on that is no gap. Closing the gaps instead would move
    /// entries under a walk.
    #[cold]
    pub fn skip_gaps(&self, start: usize) -> usize {
        let gaps = self.entries[start..].iter().take_while(|entry| entry.key.is_unset()).count();
        budget::spend(gaps / GAPS_PER_STEP);
        start + gaps
    }

    /// An exact copy, with the same room to grow.
    pub fn duplicate(&self) -> Table {
        let mut entries = Vec::with_capacity(self.entries.capacity());
        entries.extend_from_slice(&self.entries);
        Table { entries, chains: self.chains.clone(), len: self.len, first: self.first }
    }
}
