//! A fixed number of values in one allocation, behind the object that describes them.
//!
//! A record is its class, the class's tag and its fields. A closure is its instance, the number
//! of its function and what it captured. No reference to an item is ever handed out, so reads
//! and writes cannot overlap.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;

use super::collector::Tracer;
use super::heap::Header;
use super::object::{Handle, Object};
use super::pool;
use super::repr::{Tag, Value, handle};
use super::watch;

#[repr(C)]
pub(super) struct Head {
    header: Header,
    /// The payload of a counted reference to an object.
    pub owner: u64,
    pub number: u32,
    pub len: u32,
}

handle!(pub(super) Block: Tag::Record | Tag::Closure);

/// The sum cannot wrap in 64 bits. Where addresses are shorter, a length that no allocation can
/// have is refused as a `Vec` refuses it.
#[inline(always)]
fn size(len: u32) -> usize {
    let bytes = size_of::<Head>() as u64 + u64::from(len) * size_of::<Value>() as u64;
    isize::try_from(bytes).expect("capacity overflow") as usize
}

impl Block {
    /// Makes a block of `len` items. `tag` is `Record` or `Closure`.
    #[inline(always)]
    pub fn make<T: Object>(
        tag: Tag,
        owner: &Handle<T>,
        number: u32,
        len: u32,
        mut item: impl FnMut(usize) -> Value,
    ) -> Value {
        assert!(matches!(tag, Tag::Record | Tag::Closure));
        let owner = ManuallyDrop::new(Value::from(owner)).bits();
        let head = pool::allocate(size(len)).cast::<Head>();
        // SAFETY: the allocation fits the head and the items, and all are written before it
        // becomes a value. If `item` panics, it is only leaked.
        unsafe {
            head.write(Head { header: Header::new(), owner, number, len });
            let items = head.add(1).cast::<Value>();
            (0..len as usize).for_each(|at| items.add(at).write(item(at)));
            Value::from_parts(tag, head as usize as u64)
        }
    }

    /// Views a value whose tag the caller's own handle guarantees.
    ///
    /// # Safety
    /// The tag is `Record` or `Closure`.
    #[inline(always)]
    pub unsafe fn of_unchecked(value: &Value) -> &Block {
        // SAFETY: the handle is a transparent wrapper.
        unsafe { &*std::ptr::from_ref(value).cast::<Block>() }
    }

    #[inline(always)]
    fn head(&self) -> &Head {
        // SAFETY: both tags point to a head, which the value keeps alive.
        unsafe { &*self.0.pointer::<Head>() }
    }

    #[inline(always)]
    fn item(&self, at: usize) -> Option<*mut Value> {
        // SAFETY: `len` items follow the head.
        (at < self.len())
            .then(|| unsafe { self.0.pointer::<Head>().add(1).cast::<Value>().add(at) })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.head().len as usize
    }

    #[inline(always)]
    pub fn number(&self) -> u32 {
        self.head().number
    }

    /// The owner, without a reference of its own: it must not outlive `self`.
    #[inline(always)]
    fn borrowed_owner(&self) -> ManuallyDrop<Value> {
        // SAFETY: `owner` is an object's payload, and the copy is never dropped.
        ManuallyDrop::new(unsafe { Value::from_parts(Tag::Object, self.head().owner) })
    }

    pub fn owner_value(&self) -> Value {
        Value::clone(&self.borrowed_owner())
    }

    /// # Safety
    /// The block was made with a `Handle<T>`.
    #[inline(always)]
    pub unsafe fn owner<T: Object>(&self) -> &T {
        // SAFETY: the block keeps its owner alive, and the caller vouches for the type.
        unsafe { super::object::content_at(self.head().owner) }
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Option<Value> {
        // SAFETY: the item is initialised, and cloning runs no other code.
        self.item(at).map(|item| unsafe { (*item).clone() })
    }

    /// Stores an item, and returns the one it replaces.
    #[inline(always)]
    pub fn set(&self, at: usize, value: Value) -> Option<Value> {
        watch::storing(&self.0, &value);
        // SAFETY: nothing else refers into the item.
        self.item(at).map(|item| unsafe { item.replace(value) })
    }

    /// Borrows an item.
    ///
    /// # Safety
    /// The block is never stored into.
    #[inline(always)]
    pub unsafe fn peek(&self, at: usize) -> Option<&Value> {
        // SAFETY: by the caller's promise, the item stays as it is.
        self.item(at).map(|item| unsafe { &*item })
    }

    pub fn allocated_bytes(&self) -> usize {
        pool::charged_for(size(self.head().len))
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&*self.borrowed_owner());
        (0..self.len()).filter_map(|at| self.get(at)).for_each(|item| tracer.visit(&item));
    }
}

/// # Safety
/// `block` is a block to which nothing refers.
#[inline(always)]
pub(super) unsafe fn free(block: *mut u8) {
    // SAFETY: we own the block, its items, and one reference to its owner.
    unsafe {
        let Head { owner, len, .. } = block.cast::<Head>().read();
        let items = block.cast::<Head>().add(1).cast::<Value>();
        (0..len as usize).for_each(|at| items.add(at).drop_in_place());
        pool::deallocate(block, size(len));
        drop(Value::from_parts(Tag::Object, owner));
    }
}

/// Frees a block if nothing else goes with it, as is usual for a short-lived record. Otherwise it
/// tells so, and may have emptied some items.
///
/// # Safety
/// As for [`free`].
#[inline(always)]
pub(super) unsafe fn free_if_alone(block: *mut u8) -> bool {
    // SAFETY: we own the block, its items, and one reference to its owner.
    unsafe {
        let head = &*block.cast::<Head>();
        let len = head.len;
        let owner = &*(head.owner as usize as *const Header);
        if head.header.note.get() != 0 {
            return false;
        }
        let items = block.cast::<Head>().add(1).cast::<Value>();
        for item in (0..len as usize).map(|at| items.add(at)) {
            if (*item).tag().is_counted() {
                let header = &*(*item).pointer::<Header>();
                if header.count.get() == 1 {
                    return false;
                }
                header.release();
                item.write(Value::UNSET);
            }
        }
        if owner.count.get() == 1 {
            return false;
        }
        owner.release();
        pool::deallocate(block, size(len));
    }
    true
}
