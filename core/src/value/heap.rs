//! The header of every counted value, and freeing.
//!
//! Freeing a container drops its items, which may be containers. Past a fixed depth they go to a
//! work list instead, so data of any depth can be dropped on any stack.
//!
//! A panic in a host's destructor is held back until the outermost value has been freed. So no
//! container is left half freed, and two such panics in one list do not abort the process.
#![allow(unsafe_code)]

use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::repr::{Tag, Value};
use super::{Dict, List, Str, bigint, block, cell, dict, list, object, pool, string, watch};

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
    pub content: T,
}

impl<T> Boxed<T> {
    const BYTES: usize = pool::charged_for(size_of::<Self>());

    /// # Safety
    /// `T` must be the content type of `tag`.
    #[inline(always)]
    pub unsafe fn make(tag: Tag, content: T) -> Value {
        const { assert!(align_of::<T>() <= 8) };
        // With nothing to drop if allocating unwinds, it can stay in machine registers meanwhile.
        let content = ManuallyDrop::new(content);
        let block = pool::allocate(size_of::<Self>()).cast::<Self>();
        let content = ManuallyDrop::into_inner(content);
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
    /// Whether either of the next two holds anything.
    has_work_left: Cell<bool>,
    /// These have no destructors, so that values can be dropped while the thread ends.
    deferred: Cell<ManuallyDrop<Vec<(Tag, u64)>>>,
    panic: Cell<ManuallyDrop<Option<Box<dyn Any + Send>>>>,
}

thread_local! {
    static FREEING: Freeing = const {
        Freeing {
            depth: Cell::new(0),
            has_work_left: Cell::new(false),
            panic: Cell::new(ManuallyDrop::new(None)),
            deferred: Cell::new(ManuallyDrop::new(Vec::new())),
        }
    };
}

/// # Safety
/// The tag is counted, and the last reference to the allocation at `bits` has just gone.
#[inline(never)]
pub(super) unsafe fn free(tag: Tag, bits: u64) {
    // SAFETY: by the caller's promise.
    unsafe { free_in_place(tag, bits) }
}

/// # Safety
/// As for [`free`].
#[inline(always)]
pub(super) unsafe fn free_in_place(tag: Tag, bits: u64) {
    // SAFETY: by the caller's promise, and each branch has the kind that it frees.
    unsafe {
        match tag {
            Tag::Record if block::free_if_alone(bits as usize as *mut u8) => {}
            Tag::Str => free_string(bits),
            _ => free_in_general(tag, bits),
        }
    }
}

/// Apart from the other kinds, it needs no machine registers saved.
///
/// # Safety
/// As for [`free`], of a string.
#[inline(never)]
unsafe fn free_string(bits: u64) {
    // SAFETY: by the caller's promise.
    unsafe { string::free(bits as usize as *mut u8) }
}

/// # Safety
/// As for [`free`], of anything but a string.
#[inline(never)]
unsafe fn free_in_general(tag: Tag, bits: u64) {
    let block = bits as usize as *mut u8;
    // SAFETY: each branch frees the allocation as the kind that its tag names.
    unsafe {
        match tag {
            Tag::BigInt => return Boxed::<bigint::Digits>::free(block),
            _ => watch::forget(&*block.cast::<Header>()),
        }
        FREEING.with(|freeing| {
            let depth = freeing.depth.get();
            if depth >= MAX_FREE_DEPTH {
                return freeing.defer(tag, bits);
            }
            freeing.depth.set(depth + 1);
            free_container(tag, block);
            freeing.return_to(depth);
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

/// The bytes that are charged for a value itself, without its items and any
/// [`Charge`](crate::budget::Charge).
pub(super) fn bytes_of(value: &Value) -> usize {
    let watching = match value.header().map_or(0, |header| header.note.get()) {
        1..watch::REACHED if value.tag().holds_values() => size_of::<Value>(),
        _ => 0,
    };
    let own = if let Some(text) = Str::of(value) {
        text.allocated_bytes()
    } else if let Some(list) = List::of(value) {
        Boxed::<list::Items>::BYTES + list.buffer_bytes()
    } else if let Some(dict) = Dict::of(value) {
        Boxed::<dict::Content>::BYTES + dict.table_bytes()
    } else if let Some(block) = block::Block::of(value) {
        block.allocated_bytes()
    } else if let Some(number) = value.as_big_int() {
        Boxed::<bigint::Digits>::BYTES + size_of_val(number.as_sign_words().1)
    } else if let Some(object) = value.as_object() {
        object::allocated_bytes(object)
    } else {
        Boxed::<cell::Slot>::BYTES
    };
    own + watching
}

/// Runs `action`, and only then passes on the first panic that was [held back](hold_back).
pub(super) fn holding_back_panics<R>(action: impl FnOnce() -> R) -> R {
    FREEING.with(|freeing| {
        let depth = freeing.depth.get();
        freeing.depth.set(depth + 1);
        let result = action();
        freeing.return_to(depth);
        result
    })
}

/// Keeps a host's panic until nothing is being freed or collected. Only the first is kept.
#[cold]
pub(super) fn hold_back(panic: Box<dyn Any + Send>) {
    FREEING.with(|freeing| {
        let first = ManuallyDrop::into_inner(freeing.panic.take()).or(Some(panic));
        freeing.panic.set(ManuallyDrop::new(first));
        freeing.has_work_left.set(true);
    });
}

/// Frees what was nested too deeply to be freed at once.
pub(super) fn free_deferred() {
    FREEING.with(Freeing::free_deferred);
}

impl Freeing {
    #[inline(always)]
    fn return_to(&self, depth: u32) {
        if depth == 0 && self.has_work_left.get() {
            return self.finish();
        }
        self.depth.set(depth);
    }

    #[cold]
    fn finish(&self) {
        self.free_deferred();
        self.has_work_left.set(false);
        self.depth.set(0);
        // A second panic would abort. The hook has reported this one, and the host gets the first.
        if let Some(panic) = ManuallyDrop::into_inner(self.panic.take())
            && !std::thread::panicking()
        {
            std::panic::resume_unwind(panic);
        }
    }

    #[cold]
    fn defer(&self, tag: Tag, bits: u64) {
        let mut deferred = self.deferred.take();
        deferred.push((tag, bits));
        self.deferred.set(deferred);
        self.has_work_left.set(true);
    }

    fn free_deferred(&self) {
        loop {
            let batch = ManuallyDrop::into_inner(self.deferred.take());
            if batch.is_empty() {
                return;
            }
            for (tag, bits) in batch {
                // SAFETY: only `free` defers, and only what it was about to free.
                unsafe { free_container(tag, bits as usize as *mut u8) }
            }
        }
    }
}
