//! Immutable UTF-8 strings that index by code point in constant time.
//!
//! A string of up to seven bytes is always inline, so two of those are equal exactly when their
//! payloads are. A longer one counts its characters when first asked; if it is not ASCII, it also
//! notes the offset of every 32nd. Appending to a string with one owner keeps both.
#![allow(unsafe_code)]

use std::borrow::{Borrow, Cow};
use std::cell::Cell;
use std::fmt;
use std::ops::{Deref, Range};

use super::heap::Header;
use super::repr::{Tag, Value, handle};
use super::{key, pool};
use crate::budget::{self, Charge};
use crate::error::Result;

const MAX_INLINE: usize = 7;
const MARK_EVERY: usize = 32;
const NOT_COUNTED: usize = usize::MAX;

/// `capacity` bytes follow it, of which the first `len` are UTF-8.
#[repr(C)]
pub(super) struct Head {
    header: Header,
    pub len: usize,
    capacity: usize,
    chars: Cell<usize>,
    marks: Cell<Option<Box<Marks>>>,
}

/// The byte offsets of characters 0, 32, 64..., as far as anyone has asked.
#[derive(Default)]
struct Marks {
    offsets: Vec<usize>,
    charge: Charge,
}

handle! {
    /// A string. It dereferences to `str`, and clones share the text.
    pub Str: Tag::ShortStr | Tag::Str
}

impl Str {
    /// Copies `text`.
    #[inline]
    pub fn new(text: &str) -> Str {
        budget::note_scan(text.len());
        Str::from_parts(&[text], text.len(), text.len())
    }

    /// Joins `parts`, if the budget allows.
    #[inline]
    pub fn concat(parts: &[&str]) -> Result<Str> {
        let len = parts.iter().fold(0usize, |len, part| len.saturating_add(part.len()));
        budget::reserve(len)?;
        Ok(Str::from_parts(parts, len, len))
    }

    /// `len` is the parts' total length, and at most `capacity`.
    #[inline(always)]
    fn from_parts(parts: &[&str], len: usize, capacity: usize) -> Str {
        if len <= MAX_INLINE {
            let mut bits = (len as u64) << 56;
            let mut shift = 0;
            for part in parts {
                bits |= little_endian(part.as_bytes()) << shift;
                shift += 8 * part.len();
            }
            // SAFETY: in memory this is whole strings, then zeros, then their length.
            return Str(unsafe { Value::from_parts(Tag::ShortStr, bits.to_le()) });
        }
        let head = pool::allocate(size_of::<Head>() + capacity).cast::<Head>();
        let (chars, marks) = (Cell::new(NOT_COUNTED), Cell::new(None));
        // SAFETY: the fresh allocation fits the head and all parts.
        unsafe {
            head.write(Head { header: Header::new(), len, capacity, chars, marks });
            let mut end = head.add(1).cast::<u8>();
            for part in parts {
                copy_text(part, end);
                end = end.add(part.len());
            }
            Str(Value::from_parts(Tag::Str, head as usize as u64))
        }
    }

    #[inline(always)]
    fn head(&self) -> Option<&Head> {
        // SAFETY: this tag points to a head, which the value keeps alive.
        (self.0.tag() == Tag::Str).then(|| unsafe { &*self.0.pointer::<Head>() })
    }

    /// The text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: both forms hold `len` bytes of UTF-8 there, which change only through `&mut`.
        unsafe {
            let (start, len) = match self.head() {
                Some(head) => (self.0.pointer::<Head>().add(1).cast_const().cast(), head.len),
                None => {
                    let len = u64::from_le(self.0.bits()) >> 56;
                    (std::ptr::from_ref(self.0.bits_ref()).cast::<u8>(), len as usize)
                }
            };
            std::str::from_utf8_unchecked(std::slice::from_raw_parts(start, len))
        }
    }

    /// Appends `text`, in amortised constant time per byte if nothing else refers to the string.
    pub fn push_str(&mut self, text: &str) -> Result<()> {
        let len = self.len() + text.len();
        let is_unique = self.0.is_unique();
        if is_unique && self.head().is_some_and(|head| len <= head.capacity) {
            // SAFETY: the string is on the heap and only ours, so `text` is no part of it, and fits.
            unsafe {
                let head = self.0.pointer::<Head>();
                let end = head.add(1).cast::<u8>().add((*head).len);
                copy_text(text, end);
                (*head).len = len;
                (*head).header.note.set(0);
                if (*head).chars.get() != NOT_COUNTED {
                    (*head).chars.set((*head).chars.get() + text.chars().count());
                }
            }
            return Ok(());
        }
        let capacity = if is_unique { len + len / 2 } else { len };
        budget::reserve(capacity)?;
        *self = Str::from_parts(&[self, text], len, capacity);
        Ok(())
    }

    /// The number of code points.
    #[inline]
    pub fn char_count(&self) -> usize {
        match self.head() {
            None if self.0.bits() & 0x8080_8080_8080_8080 == 0 => self.len(),
            None => self.chars().count(),
            Some(head) => {
                if head.chars.get() == NOT_COUNTED {
                    head.chars.set(self.count_chars());
                }
                head.chars.get()
            }
        }
    }

    #[inline(never)]
    fn count_chars(&self) -> usize {
        budget::note_scan(self.len());
        if self.as_str().is_ascii() { self.len() } else { self.chars().count() }
    }

    /// Whether code points and bytes are the same here. Unlike `str`'s, this is remembered.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.char_count() == self.len()
    }

    /// The byte offset of a code point, or the length in bytes if there are not that many.
    #[inline]
    pub fn byte_offset(&self, index: usize) -> usize {
        let count = self.char_count();
        if index >= count {
            self.len()
        } else if count == self.len() {
            index
        } else {
            self.offset_by_marks(index)
        }
    }

    fn offset_by_marks(&self, index: usize) -> usize {
        let skip = |from: usize, chars: usize| {
            self[from..].char_indices().nth(chars).map_or(self.len(), |(at, _)| from + at)
        };
        let Some(head) = self.head().filter(|_| index >= MARK_EVERY) else {
            return skip(0, index);
        };
        let mut marks = head.marks.take().unwrap_or_default();
        while marks.offsets.len() <= index / MARK_EVERY {
            marks.offsets.push(marks.offsets.last().map_or(0, |&last| skip(last, MARK_EVERY)));
            marks.charge.record(marks.offsets.capacity() * size_of::<usize>());
            budget::spend(1);
        }
        let mark = marks.offsets[index / MARK_EVERY];
        head.marks.set(Some(marks));
        skip(mark, index % MARK_EVERY)
    }

    /// The code point at `index`.
    #[inline]
    pub fn char_at(&self, index: usize) -> Option<char> {
        self[self.byte_offset(index)..].chars().next()
    }

    /// The text of a range of code points, cut to what there is.
    #[inline(always)]
    pub fn char_slice(&self, range: Range<usize>) -> &str {
        let end = range.end.max(range.start);
        if !self.is_ascii() {
            return self.wide_char_slice(range.start, end);
        }
        let text = self.as_str();
        // SAFETY: both are within the text and in order, and in ASCII each byte is a character.
        unsafe { text.get_unchecked(range.start.min(text.len())..end.min(text.len())) }
    }

    fn wide_char_slice(&self, start: usize, end: usize) -> &str {
        &self[self.byte_offset(start)..self.byte_offset(end)]
    }

    pub(super) fn allocated_bytes(&self) -> usize {
        self.head().map_or(0, |head| pool::charged_for(size_of::<Head>() + head.capacity))
    }

    #[inline]
    pub(super) fn key_hash(&self) -> u64 {
        let Some(head) = self.head() else { return key::mix(self.0.bits()) };
        if head.header.note.get() == 0 {
            head.header.note.set(key::hash_text(self).max(1));
        }
        key::mix(head.header.note.get().into())
    }
}

/// Copies a short text with two overlapping moves, which is quicker than a call of `memcpy`.
///
/// # Safety
/// `to` has room for the text, and is no part of it.
#[inline(always)]
unsafe fn copy_text(text: &str, to: *mut u8) {
    let (from, len) = (text.as_ptr(), text.len());
    // SAFETY: by the caller's promise; each piece is within `len` bytes.
    unsafe {
        let both_ends = |size: usize| {
            to.copy_from_nonoverlapping(from, size);
            to.add(len - size).copy_from_nonoverlapping(from.add(len - size), size);
        };
        match len {
            17.. => to.copy_from_nonoverlapping(from, len),
            8.. => both_ends(8),
            4.. => both_ends(4),
            1.. => {
                both_ends(1);
                to.add(len / 2).write(from.add(len / 2).read());
            }
            0 => {}
        }
    }
}

/// Reads up to seven bytes as a number, with two overlapping loads rather than a loop.
#[inline(always)]
pub(crate) fn little_endian(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*low))
            | u64::from(u32::from_le_bytes(*high)) << (8 * (len - 4))
    } else if len > 0 {
        let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
        byte(0) | byte(len / 2) | byte(len - 1)
    } else {
        0
    }
}

/// # Safety
/// `block` is a string to which nothing refers.
#[inline(always)]
pub(super) unsafe fn free(block: *mut u8) {
    // SAFETY: we own the block, which was allocated with this size.
    unsafe {
        let head = &*block.cast::<Head>();
        if let Some(marks) = head.marks.take() {
            drop_marks(marks);
        }
        pool::deallocate(block, size_of::<Head>() + head.capacity);
    }
}

#[cold]
#[inline(never)]
fn drop_marks(marks: Box<Marks>) {
    drop(marks);
}

impl Deref for Str {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        self
    }
}

impl Default for Str {
    fn default() -> Str {
        Str::new("")
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Str) -> bool {
        let has_same_text = || {
            budget::note_scan(self.len().min(other.len()));
            self.as_str() == other.as_str()
        };
        self.0.is(&other.0) || (self.head().is_some() && other.head().is_some() && has_same_text())
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Str) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Str) -> std::cmp::Ordering {
        match (self.head(), other.head()) {
            // Read from the first byte on, the zero padding and then the length break ties.
            (None, None) => u64::from_be(self.0.bits()).cmp(&u64::from_be(other.0.bits())),
            _ => {
                budget::note_scan(self.len().min(other.len()));
                self.as_str().cmp(other)
            }
        }
    }
}

impl std::hash::Hash for Str {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        budget::note_scan(self.len());
        self.as_str().hash(state);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

macro_rules! from_text {
    ($($source:ty => |$text:ident| $as_str:expr;)*) => {$(
        impl From<$source> for Str {
            #[inline]
            fn from($text: $source) -> Str {
                Str::new($as_str)
            }
        }

        impl From<$source> for Value {
            #[inline]
            fn from(text: $source) -> Value {
                Str::from(text).into()
            }
        }
    )*};
}

from_text! {
    &str => |text| text;
    String => |text| {
        budget::spend(budget::STEPS_PER_RESULT);
        &text
    };
    &String => |text| text;
    Cow<'_, str> => |text| &text;
}

impl From<char> for Str {
    #[inline]
    fn from(letter: char) -> Str {
        if letter.is_ascii() {
            // SAFETY: in memory this is one character, then zeros, then its length.
            return Str(unsafe {
                Value::from_parts(Tag::ShortStr, (1 << 56 | letter as u64).to_le())
            });
        }
        Str::new(letter.encode_utf8(&mut [0; 4]))
    }
}

impl From<char> for Value {
    #[inline]
    fn from(letter: char) -> Value {
        Str::from(letter).into()
    }
}
