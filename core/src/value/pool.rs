//! Memory for counted values, charged to the thread's account.
//!
//! Most values are small and short-lived, so freed blocks wait in a list for their size. A debug
//! build keeps none if `POLYLECT_NO_POOL` is set, which lets valgrind see a use after free.
#![allow(unsafe_code)]

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cell::Cell;
use std::ptr::null_mut;

use crate::budget;

pub(super) const WORD: usize = 8;
pub(super) const LARGEST_POOLED: usize = 256;
const MAX_POOLED_BYTES: usize = 4 << 20;
/// What a general allocator spends on each block besides its size.
const OVERHEAD: usize = 8;

pub(super) struct Pool {
    pub first_free: [Cell<*mut u8>; LARGEST_POOLED / WORD + 1],
    pub room: Cell<usize>,
}

/// Gives the pooled blocks back when the thread ends.
struct Drain;

thread_local! {
    pub(super) static POOL: Pool = const {
        Pool { first_free: [const { Cell::new(null_mut()) }; _], room: Cell::new(0) }
    };
    static DRAIN: Drain = {
        let is_off = cfg!(debug_assertions) && std::env::var_os("POLYLECT_NO_POOL").is_some();
        POOL.with(|pool| pool.room.set(if is_off { 0 } else { MAX_POOLED_BYTES }));
        Drain
    };
}

impl Drop for Drain {
    fn drop(&mut self) {
        // A panic here would abort, and nobody is left to be told of one in a host's destructor.
        let _ = std::panic::catch_unwind(super::collect_cycles);
        super::watch::with_watched(|watched| watched.release());
        POOL.with(|pool| {
            pool.room.set(0);
            for (words, first) in pool.first_free.iter().enumerate() {
                let mut block = first.replace(null_mut());
                while !block.is_null() {
                    // SAFETY: a pooled block is ours, of this size, and starts with the next one.
                    unsafe {
                        let next = block.cast::<*mut u8>().read();
                        dealloc(block, layout(words * WORD));
                        block = next;
                    }
                }
            }
        });
    }
}

/// Arranges for this thread's pool and garbage to be freed when it ends.
pub(super) fn clean_up_at_exit() {
    let _ = DRAIN.try_with(|_| ());
}

#[inline]
fn layout(size: usize) -> Layout {
    Layout::from_size_align(size, WORD).expect("a size of data that exists fits in isize")
}

/// What is charged for a block of `size` bytes.
pub(super) const fn charged_for(size: usize) -> usize {
    size.next_multiple_of(WORD) + OVERHEAD
}

/// A block of `size` bytes, at least one word, aligned for a `u64`.
#[inline(always)]
pub(super) fn allocate(size: usize) -> *mut u8 {
    let size = size.next_multiple_of(WORD);
    budget::charge(size + OVERHEAD);
    take(size)
}

/// Like [`allocate`] for a whole number of words, and not charged. The global allocator may free it.
#[inline(always)]
pub(super) fn take(size: usize) -> *mut u8 {
    POOL.with(|pool| match pool.first_free.get(size / WORD) {
        Some(first) if !first.get().is_null() => {
            pool.room.set(pool.room.get() + size);
            // SAFETY: a pooled block starts with the address of the next one.
            first.replace(unsafe { first.get().cast::<*mut u8>().read() })
        }
        _ => allocate_fresh(layout(size)),
    })
}

/// Like [`take`] for a type of any alignment, which is at least a word long.
#[inline(always)]
pub(super) fn take_any(layout: Layout) -> *mut u8 {
    if layout.align() == WORD { take(layout.size()) } else { allocate_fresh(layout) }
}

#[inline(never)]
fn allocate_fresh(layout: Layout) -> *mut u8 {
    clean_up_at_exit();
    // SAFETY: every block is at least a word long.
    let block = unsafe { alloc(layout) };
    if block.is_null() {
        handle_alloc_error(layout);
    }
    block
}

/// # Safety
/// `block` came from [`take_any`] with this `layout`, and is not used again.
#[inline(always)]
pub(super) unsafe fn give_back_any(block: *mut u8, layout: Layout) {
    // SAFETY: by the caller's promise.
    unsafe {
        if layout.align() == WORD {
            give_back(block, layout.size())
        } else {
            dealloc(block, layout)
        }
    }
}

/// # Safety
/// `block` came from [`allocate`] with this `size`, and is not used again.
#[inline(always)]
pub(super) unsafe fn deallocate(block: *mut u8, size: usize) {
    let size = size.next_multiple_of(WORD);
    budget::credit(size + OVERHEAD);
    // SAFETY: by the caller's promise.
    unsafe { give_back(block, size) }
}

/// # Safety
/// `block` came from [`take`] with this `size`, and is not used again.
#[inline(always)]
pub(super) unsafe fn give_back(block: *mut u8, size: usize) {
    POOL.with(|pool| match pool.first_free.get(size / WORD) {
        Some(first) if pool.room.get() >= size => {
            pool.room.set(pool.room.get() - size);
            // SAFETY: the block is ours now, and at least a word long.
            unsafe { block.cast::<*mut u8>().write(first.replace(block)) }
        }
        // SAFETY: it was allocated with this layout.
        _ => unsafe { dealloc(block, layout(size)) },
    });
}
