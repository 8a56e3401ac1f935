//! The header of every counted value, and freeing.
//!
//! Freeing a container drops its items, which may be containers. Past a fixed depth they go to a
//! work list instead, so data of any depth can be dropped on any stack.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::repr::{Tag, Value};
use super::{bigint, block, cell, collector, dict, list, object, pool, string};

const MAX_FREE_DEPTH: u32 = 48;

#[repr(C)]
pub(super) struct Header {
    pub count: Cell<u32>,
    /// A string's hash, or a container's position in the collector's list. Zero is neither.
    pub note: Cell<u32>,
}

impl Header {
    #[inline(always)]
    pub fn new() -> Header {
        Header { count: Cell::new(1), note: Cell::new(0) }
    }

    #[inline(always)]
    pub fn retain(&self) {
        let count = self.count.get().wrapping_add(1);
        self.count.set(count);
        if count == 0 {
            // It takes 64 GiB of references to one value, or a host that forgets them.
            std::process::abort();
        }
    }

    /// Drops one reference, and tells whether it was the last.
    #[inline(always)]
    pub fn release(&self) -> bool {
        let count = self.count.get() - 1;
        self.count.set(count);
        count == 0
    }
}

/// The allocation of a kind whose size is fixed.
#[repr(C)]
pub(super) struct Boxed<T> {
    header: Header,
    content: T,
}

impl<T> Boxed<T> {
    /// # Safety
    /// `T` must be the content type of `tag`.
    #[inline(always)]
    pub unsafe fn make(tag: Tag, content: T) -> Value {
        const { assert!(align_of::<T>() <= 8) };
        let block = pool::allocate(size_of::<Self>()).cast::<Self>();
        // SAFETY: the block is fresh and fits; the caller vouches for the tag.
        unsafe {
            block.write(Boxed { header: Header::new(), content });
            Value::from_parts(tag, block as usize as u64)
        }
    }

    /// # Safety
    /// `T` must be the content type of the value's tag.
    #[inline(always)]
    pub unsafe fn content(value: &Value) -> &T {
        // SAFETY: the value keeps the allocation alive.
        unsafe { &(*value.pointer::<Self>()).content }
    }

    /// # Safety
    /// `block` is a `Boxed<T>` to which nothing refers.
    #[inline(always)]
    unsafe fn free(block: *mut u8) {
        // SAFETY: by the caller's promise, we own it.
        unsafe {
            let content = (&raw const (*block.cast::<Self>()).content).read();
            pool::deallocate(block, size_of::<Self>());
            drop(content);
        }
    }
}

struct Freeing {
    depth: Cell<u32>,
    has_deferred: Cell<bool>,
    /// Has no destructor, so that values can be dropped while the thread ends.
    deferred: Cell<ManuallyDrop<Vec<(Tag, u64)>>>,
}

thread_local! {
    static FREEING: Freeing = const {
        Freeing {
            depth: Cell::new(0),
            has_deferred: Cell::new(false),
            deferred: Cell::new(ManuallyDrop::new(Vec::new())),
        }
    };
}

/// # Safety
/// The tag is counted, and the last reference to the allocation at `bits` has just gone.
#[inline(never)]
pub(super) unsafe fn free(tag: Tag, bits: u64) {
    let block = bits as usize as *mut u8;
    // SAFETY: each branch frees the allocation as the kind that its tag names.
    unsafe {
        match tag {
            Tag::Str => return string::free(block),
            Tag::BigInt => return Boxed::<bigint::Digits>::free(block),
            _ => collector::forget(&*block.cast::<Header>()),
        }
        FREEING.with(|freeing| {
            let depth = freeing.depth.get();
            if depth >= MAX_FREE_DEPTH {
                return freeing.defer(tag, bits);
            }
            freeing.depth.set(depth + 1);
            free_container(tag, block);
            if depth == 0 && freeing.has_deferred.get() {
                freeing.free_deferred();
            }
            freeing.depth.set(depth);
        });
    }
}

/// # Safety
/// As for [`free`], and the collector does not know the allocation.
#[inline(always)]
unsafe fn free_container(tag: Tag, block: *mut u8) {
    // SAFETY: each branch frees the allocation as the kind that its tag names.
    unsafe {
        match tag {
            Tag::Record | Tag::Closure => block::free(block),
            Tag::List | Tag::Tuple => Boxed::<list::Items>::free(block),
            Tag::Dict | Tag::Set => Boxed::<dict::Content>::free(block),
            Tag::Shared => Boxed::<cell::Slot>::free(block),
            _ => object::free(block),
        }
    }
}

impl Freeing {
    #[cold]
    fn defer(&self, tag: Tag, bits: u64) {
        let mut deferred = self.deferred.take();
        deferred.push((tag, bits));
        self.deferred.set(deferred);
        self.has_deferred.set(true);
    }

    #[cold]
    fn free_deferred(&self) {
        while self.has_deferred.replace(false) {
            for (tag, bits) in ManuallyDrop::into_inner(self.deferred.take()) {
                // SAFETY: only `free` defers, and only what it was about to free.
                unsafe { free_container(tag, bits as usize as *mut u8) }
            }
        }
    }
}
