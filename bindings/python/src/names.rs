//! Names as interned Python strings, which Python's dicts and attribute caches find fastest.

use polylect::runtime::internal::proxy;
use polylect::runtime::{Str, Value};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::cache::Cache;

/// Its size is fixed, so scripts can compute any number of names.
#[derive(Default)]
pub struct Names {
    by_text: Cache<Entry, 512>,
    /// The strings of programs, by their bits. Each is kept, so that no other gets its address.
    constants: Cache<(Str, Py<PyString>), 512>,
}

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
    fn bits(self) -> u64 {
        self.0 ^ self.1.rotate_left(29)
    }
}

impl Names {
    pub fn get<'py>(&self, py: Python<'py>, name: &str) -> Bound<'py, PyString> {
        let key = Key::of(name.as_bytes());
        let known = self.by_text.find(key.bits(), |entry| {
            let is_same = entry.key == key && (name.len() <= 16 || *entry.name == *name);
            is_same.then(|| entry.text.bind(py).clone())
        });
        known.unwrap_or_else(|| self.add(py, key, name))
    }

    #[cold]
    fn add<'py>(&self, py: Python<'py>, key: Key, name: &str) -> Bound<'py, PyString> {
        let text = PyString::intern(py, name);
        self.by_text.add(key.bits(), Entry { key, name: name.into(), text: text.clone().unbind() });
        text
    }

    /// The same for a string that will be asked for again. Its text is not looked at.
    #[inline(always)]
    pub fn constant<'py>(&self, py: Python<'py>, name: &Str) -> Bound<'py, PyString> {
        let known = self.constants.find(proxy::bits_of(name), |(known, text)| {
            Value::is(known.as_ref(), name.as_ref()).then(|| text.bind(py).clone())
        });
        known.unwrap_or_else(|| self.add_constant(py, name))
    }

    #[cold]
    fn add_constant<'py>(&self, py: Python<'py>, name: &Str) -> Bound<'py, PyString> {
        let text = self.get(py, name);
        self.constants.add(proxy::bits_of(name), (name.clone(), text.clone().unbind()));
        text
    }
}
