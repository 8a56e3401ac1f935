//! Where the parts of values are in memory, for compiled code, which reads and writes them itself.
//!
//! All offsets are in bytes from the address in a value's payload. Rust does not promise the layout
//! of a `RefCell`, a `Vec` or a `String`, so those are [probed](Probed).
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::mem::{ManuallyDrop, offset_of};
use std::ptr::null;

use super::buffer::Buffer;
use super::heap::{self, Boxed, Header};
use super::object::ObjectBox;
use super::pool::{self, Pool};
use super::table::{Entry, Table};
use super::{Class, Dict, Str, Tag, Value, block, cell, dict, list, string, watch};
use crate::vm::Linked;

/// Inside a value, which starts with its tag.
pub const PAYLOAD: usize = size_of::<Tag>();
pub const VALUE: usize = size_of::<Value>();

pub const COUNT: usize = offset_of!(Header, count);
pub const NOTE: usize = offset_of!(Header, note);

/// A record's class, or a closure's instance.
pub const BLOCK_OWNER: usize = offset_of!(block::Head, owner);
/// A record's tag, or a closure's entry.
pub const BLOCK_NUMBER: usize = offset_of!(block::Head, number);
pub const BLOCK_LEN: usize = offset_of!(block::Head, len);
pub const BLOCK_ITEMS: usize = size_of::<block::Head>();

pub const CELL_CONTENT: usize = offset_of!(Boxed<cell::Slot>, content);
pub const STRING_LEN: usize = offset_of!(string::Head, len);
pub const STRING_TEXT: usize = size_of::<string::Head>();
pub const INSTANCE_CONTENT: usize = offset_of!(ObjectBox<Linked>, content);

const CLASS_CONTENT: usize = offset_of!(ObjectBox<Class>, content);
pub const CLASS_TAG: usize = CLASS_CONTENT + offset_of!(Class, tag);

pub const POOL_ROOM: usize = offset_of!(Pool, room);

/// Where in the pool the free list for blocks of `size` bytes starts, if there is one.
pub fn free_list(size: usize) -> Option<usize> {
    (size <= pool::LARGEST_POOLED).then_some(offset_of!(Pool, first_free) + size)
}

pub fn charged_for(size: usize) -> usize {
    pool::charged_for(size)
}

/// The address of this thread's pool.
#[inline(always)]
pub fn pool_address() -> *const u8 {
    pool::POOL.with(|pool| std::ptr::from_ref(pool).cast())
}

pub extern "C" fn allocate(size: usize) -> *mut u8 {
    pool::allocate(size)
}

/// # Safety
/// The two words are those of a live container.
pub unsafe extern "C" fn watch(tag: Tag, bits: u64) {
    // SAFETY: by the caller's promise.
    let container = unsafe { borrowed(tag, bits) };
    watch::watch(&container);
}

/// # Safety
/// The tag is counted, and the last reference to the allocation at `bits` has just gone.
#[inline(always)]
pub unsafe fn free(tag: Tag, bits: u64) {
    // SAFETY: by the caller's promise.
    unsafe { heap::free_in_place(tag, bits) }
}

/// The key of a site, and the position at which it was found last.
pub type KeySite = (Str, Cell<u32>);
pub const SITE_KEY: usize = offset_of!(KeySite, 0);
pub const SITE_HINT: usize = offset_of!(KeySite, 1);

pub const ENTRY: usize = size_of::<Entry>();
pub const ENTRY_KEY: usize = offset_of!(Entry, key);
pub const ENTRY_VALUE: usize = offset_of!(Entry, value);

/// # Safety
/// The two words are those of a live value.
#[inline(always)]
unsafe fn borrowed(tag: Tag, bits: u64) -> ManuallyDrop<Value> {
    // SAFETY: by the caller's promise; the copy is never dropped.
    ManuallyDrop::new(unsafe { Value::from_parts(tag, bits) })
}

/// # Safety
/// For this and the next two: `dict` is the payload of a live dict, and the key is live too.
pub unsafe extern "C" fn find(dict: u64, tag: Tag, bits: u64) -> *const Value {
    // SAFETY: by the caller's promise.
    let (dict, key) = unsafe { (borrowed(Tag::Dict, dict), borrowed(tag, bits)) };
    Dict::of(&dict).map_or(null(), |dict| dict.find_quietly(&key, false))
}

pub unsafe extern "C" fn find_to_store(dict: u64, tag: Tag, bits: u64) -> *const Value {
    // SAFETY: by the caller's promise.
    let (dict, key) = unsafe { (borrowed(Tag::Dict, dict), borrowed(tag, bits)) };
    Dict::of(&dict).map_or(null(), |dict| dict.find_quietly(&key, true))
}

pub unsafe extern "C" fn find_hinted(dict: u64, (key, hint): &KeySite) -> *const Value {
    // SAFETY: by the caller's promise.
    let dict = unsafe { borrowed(Tag::Dict, dict) };
    Dict::of(&dict).map_or(null(), |dict| dict.find_at_hint(key, hint.get()))
}

/// The offsets that depend on the layout of the standard library's types.
pub struct Probed {
    /// A word that is zero unless the list is frozen or being read.
    pub list_borrows: usize,
    pub list_items: usize,
    pub list_len: usize,
    pub list_room: usize,
    pub dict_entries: usize,
    /// Gaps count too.
    pub dict_entry_count: usize,
    pub class_methods: usize,
    pub class_method_count: usize,
    /// These three are inside a `String`.
    pub text_bytes: usize,
    pub text_len: usize,
    pub text_capacity: usize,
}

impl Probed {
    /// `None` if one of those types is not made of the words that are expected.
    pub fn find() -> Option<Probed> {
        let cell = RefCell::new(Buffer::from(Vec::new()));
        let buffer = cell.as_ptr().addr() - std::ptr::from_ref(&cell).addr();
        let borrows = if buffer == 0 { size_of::<Buffer>() } else { 0 };
        if size_of_val(&cell) != size_of::<Buffer>() + size_of::<usize>() {
            return None;
        }
        // SAFETY: the cell is the buffer and one more word, which is this one.
        let flag = || unsafe { word_at(&cell, borrows) };
        let is_flag = flag() == 0 && (cell.borrow(), flag()).1 != 0;

        let mut methods = Vec::with_capacity(3);
        methods.push(Value::NONE);
        let mut text = String::with_capacity(3);
        text.push('a');

        let table = RefCell::new(Table::default());
        table.borrow_mut().rebuild(3);
        table.borrow_mut().push(Value::NONE, Value::NONE, 0);
        let entries = &table.borrow().entries;
        let in_cell = std::ptr::from_ref(entries).addr() - std::ptr::from_ref(&table).addr();

        let dict = offset_of!(Boxed<dict::Content>, content) + in_cell;
        let list = offset_of!(Boxed<list::Items>, content);
        let class = CLASS_CONTENT + offset_of!(Class, methods);
        is_flag.then_some(Probed {
            list_borrows: list + borrows,
            list_items: list + buffer + offset_of!(Buffer, first),
            list_len: list + buffer + offset_of!(Buffer, len),
            list_room: list + buffer + offset_of!(Buffer, room),
            dict_entries: dict + find_word(entries, entries.as_ptr().addr())?,
            dict_entry_count: dict + find_word(entries, entries.len())?,
            class_methods: class + find_word(&methods, methods.as_ptr().addr())?,
            class_method_count: class + find_word(&methods, methods.len())?,
            text_bytes: find_word(&text, text.as_ptr().addr())?,
            text_len: find_word(&text, text.len())?,
            text_capacity: find_word(&text, text.capacity())?,
        })
    }
}

/// The offset of `word` in a vector or a string, which is a pointer and two numbers in some order.
fn find_word<T>(vector: &T, word: usize) -> Option<usize> {
    let mut offsets = (0..3).map(|index| index * size_of::<usize>());
    // SAFETY: three words have no padding between them.
    let is_it = |&offset: &usize| unsafe { word_at(vector, offset) } == word;
    offsets.find(is_it).filter(|_| size_of::<T>() == 3 * size_of::<usize>())
}

/// # Safety
/// An initialised word is at `offset` in `whole`.
unsafe fn word_at<T>(whole: &T, offset: usize) -> usize {
    // SAFETY: by the caller's promise.
    unsafe { std::ptr::from_ref(whole).byte_add(offset).cast::<usize>().read() }
}
