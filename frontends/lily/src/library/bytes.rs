//! ByteString: a fixed number of bytes, which can be changed.

use std::cell::{Ref, RefCell};
use std::cmp::Ordering;

use polylect_core::budget::{self, Charge};
use polylect_core::{Context, Handle, Object, Result, Value, native};
use polylect_stdlib::sequence::resolve_index;

use super::exceptions::{index_error, value_error};
use super::{classes, count, printing, slice_range};
use crate::declare::Class;

pub(super) static BYTE_STRING: Class = Class {
    header: "class ByteString",
    doc: "A fixed number of bytes, which can be changed.\n\n\
          ```lily\nvar word = B\"cat\"\nword[0] = 'b'\nprint(word)\n=> bat\n```",
    natives: &[&CREATE, &EACH_BYTE, &ENCODE, &REPLACE_BYTES, &SIZE, &SLICE],
};

pub(crate) struct Bytes {
    /// Never borrowed while a script runs.
    bytes: RefCell<Box<[u8]>>,
    _charge: Charge,
}

impl Bytes {
    pub(super) fn value(bytes: Vec<u8>) -> Result<Value> {
        let _charge = Charge::new(bytes.len())?;
        Ok(Value::object(Bytes { bytes: RefCell::new(bytes.into()), _charge }))
    }

    pub(super) fn copy_of(bytes: &[u8]) -> Result<Value> {
        budget::reserve(bytes.len())?;
        Bytes::value(bytes.to_vec())
    }

    pub(super) fn get(&self) -> Ref<'_, [u8]> {
        Ref::map(self.bytes.borrow(), |bytes| &**bytes)
    }

    /// Writes `section` at `start`, and says whether it fits there.
    pub(super) fn overwrite(&self, start: usize, section: &[u8]) -> bool {
        let mut bytes = self.bytes.borrow_mut();
        bytes
            .get_mut(start..start + section.len())
            .map(|place| place.copy_from_slice(section))
            .is_some()
    }
}

impl Object for Bytes {
    fn type_name(&self) -> &str {
        "ByteString"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        printing::write_escaped(out, &self.get())
    }

    fn equals(&self, other: &Value) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    fn compare(&self, other: &Value) -> Option<Ordering> {
        budget::spend(self.get().len() / 64);
        Some(self.get().cmp(&other.downcast::<Bytes>()?.get()))
    }

    fn length(&self) -> Option<usize> {
        Some(self.get().len())
    }

    fn item(&self, index: &Value) -> Result<Option<Value>> {
        let at = index.as_int().and_then(|index| usize::try_from(index).ok());
        Ok(at.and_then(|at| self.get().get(at).copied()).map(Value::byte))
    }
}

/// `size` copies of `byte`. The size must be positive.
///
/// ```lily
/// print(ByteString.create(3, '.'))
/// => ...
/// ```
#[native(
    name = "ByteString.create",
    signature = "static define create(size: Integer, byte: *Byte='\\0'): ByteString"
)]
fn create(size: i64, #[default(0)] byte: u8) -> Result<Value> {
    if size <= 0 {
        return Err(value_error(format!("Size must be > 0 ({size} given).")));
    }
    budget::reserve(count(size))?;
    Bytes::value(vec![byte; count(size)])
}

/// Calls `fn` with each byte.
///
/// ```lily
/// B"a".each_byte(|b| print(b.to_i()))
/// => 97
/// ```
#[native(name = "ByteString.each_byte", signature = "define each_byte(fn: Function(Byte))")]
fn each_byte(cx: &mut Context, bytes: &Bytes, function: &Value) -> Result<()> {
    for at in 0..size(bytes) {
        let byte = Value::byte(bytes.get()[at]);
        cx.call(function, &[byte])?;
    }
    Ok(())
}

/// The bytes as a String, if they are UTF-8 and none is zero. `"error"` is the only method.
///
/// ```lily
/// print([B"ok".encode(), B"\255".encode()])
/// => [Some("ok"), None]
/// ```
#[native(
    name = "ByteString.encode",
    signature = "define encode(encode: *String=\"error\"): Option[String]"
)]
fn encode(bytes: &Bytes, #[default("error")] method: &str) -> Result<Value> {
    let bytes = bytes.get();
    budget::reserve(bytes.len())?;
    Ok(classes::option(as_text(&bytes).filter(|_| method == "error")))
}

/// The text of `bytes`, if a String can hold it.
pub(super) fn as_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok().filter(|_| !bytes.contains(&0))
}

/// Overwrites the bytes from `index` on with `source.slice(start, stop)`.
///
/// ```lily
/// print(B"a---e".replace_bytes(1, B"bcd"))
/// => abcde
/// ```
#[native(
    name = "ByteString.replace_bytes",
    signature = "define replace_bytes(index: Integer, source: ByteString, start: *Integer=0, stop: *Integer=-1): self"
)]
fn replace_bytes(
    bytes: &Handle<Bytes>,
    index: i64,
    source: &Bytes,
    start: Option<i64>,
    stop: Option<i64>,
) -> Result<Value> {
    let len = size(bytes);
    let at = resolve_index(index, len).ok_or_else(|| match index < 0 {
        true => index_error(format!("Index {index} is too small (minimum: -{len}).")),
        false => index_error(format!("Index {index} is too large (maximum: {}).", len as i64 - 1)),
    })?;
    if size(source) == 0 {
        return Err(value_error("No replacement bytes provided."));
    }
    let range = slice_range(size(source), start, stop)
        .ok_or_else(|| index_error("Replacement section is invalid."))?;
    budget::reserve(range.len())?;
    // The source may be the target, so it is copied first.
    let section = source.get()[range].to_vec();
    match bytes.overwrite(at, &section) {
        true => Ok(bytes.into()),
        false => Err(index_error("Section to replace extends out of range.")),
    }
}

/// The number of bytes.
///
/// ```lily
/// print(B"abc".size())
/// => 3
/// ```
#[native(name = "ByteString.size", signature = "define size: Integer")]
fn size(bytes: &Bytes) -> usize {
    bytes.get().len()
}

/// A copy of the bytes from `start` up to `stop`, or to the end. It is empty if either is outside.
///
/// ```lily
/// print(B"hello".slice(1, -1))
/// => ell
/// ```
#[native(
    name = "ByteString.slice",
    signature = "define slice(start: *Integer=0, stop: *Integer=-1): ByteString"
)]
fn slice(bytes: &Bytes, start: Option<i64>, stop: Option<i64>) -> Result<Value> {
    Bytes::copy_of(&bytes.get()[slice_range(size(bytes), start, stop).unwrap_or_default()])
}
