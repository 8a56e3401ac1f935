//! Names as interned Python strings, which Python's dicts and attribute caches find fastest.

use std::cell::RefCell;

use pyo3::prelude::*;
use pyo3::types::PyString;

const SLOT_BITS: u32 = 10;

/// A slot for each hash, whose name the next one with that hash replaces. So scripts can compute
/// any number of names.
pub struct Names(RefCell<Box<[Option<Entry>]>>);

struct Entry {
    key: Key,
    name: Box<str>,
    text: Py<PyString>,
}

/// The first and the last bytes of a name, and its length. For up to 16 bytes, that is all of it.
#[derive(Clone, Copy, PartialEq)]
struct Key(u64, u64, usize);

impl Key {
    #[inline(always)]
    fn of(name: &[u8]) -> Key {
        let length = name.len();
        if let Some((first, last)) = name.first_chunk().zip(name.last_chunk()) {
            Key(u64::from_le_bytes(*first), u64::from_le_bytes(*last), length)
        } else if let Some((first, last)) = name.first_chunk().zip(name.last_chunk()) {
            Key(u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into(), length)
        } else {
            Key(name.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte)), 0, length)
        }
    }

    #[inline(always)]
    fn slot(self) -> usize {
        let mixed = (self.0 ^ self.1.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> (64 - SLOT_BITS)) as usize
    }
}

impl Default for Names {
    fn default() -> Names {
        Names(RefCell::new((0..1 << SLOT_BITS).map(|_| None).collect()))
    }
}

impl Names {
    #[inline(always)]
    pub fn get<'py>(&self, py: Python<'py>, name: &str) -> Bound<'py, PyString> {
        let key = Key::of(name.as_bytes());
        if let Some(entry) = &self.0.borrow()[key.slot()]
            && entry.key == key
            && (name.len() <= 16 || *entry.name == *name)
        {
            return entry.text.bind(py).clone();
        }
        self.add(py, key, name)
    }

    #[cold]
    fn add<'py>(&self, py: Python<'py>, key: Key, name: &str) -> Bound<'py, PyString> {
        let text = PyString::intern(py, name);
        let entry = Entry { key, name: name.into(), text: text.clone().unbind() };
        self.0.borrow_mut()[key.slot()] = Some(entry);
        text
    }
}
