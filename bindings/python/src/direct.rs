//! The steps that a page takes most often, without the layers that PyO3 and Python put around them.
//! They use only what Python's headers declare.
#![expect(unsafe_code, reason = "PyO3 has no shorter way")]

use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyInt, PyList, PySet, PyString};
use pyo3::{PyTypeInfo, ffi};

/// Like `cast_exact`, whose error takes a reference to the class.
#[inline(always)]
pub fn exactly<'a, 'py, T: PyTypeInfo>(object: &'a Bound<'py, PyAny>) -> Option<&'a Bound<'py, T>> {
    // SAFETY: its class has just been checked.
    if object.is_exact_instance_of::<T>() { Some(unsafe { object.cast_unchecked() }) } else { None }
}

/// The text of a string, unless it has a lone surrogate.
#[inline(always)]
pub fn text<'a>(string: &'a Bound<PyString>) -> Option<&'a str> {
    let mut length = 0;
    // SAFETY: the string keeps its UTF-8 for as long as it lives.
    unsafe {
        let start = ffi::PyUnicode_AsUTF8AndSize(string.as_ptr(), &raw mut length);
        if start.is_null() {
            ffi::PyErr_Clear();
            return None;
        }
        let bytes = std::slice::from_raw_parts(start.cast(), length as usize);
        Some(std::str::from_utf8_unchecked(bytes))
    }
}

/// The number, if it fits.
#[inline(always)]
pub fn small_int(number: &Bound<PyInt>) -> Option<i64> {
    let mut overflow = 0;
    // SAFETY: for an `int`, this cannot fail in any other way.
    let small = unsafe { ffi::PyLong_AsLongLongAndOverflow(number.as_ptr(), &raw mut overflow) };
    (overflow == 0).then_some(small)
}

#[inline(always)]
pub fn list_item<'py>(list: &Bound<'py, PyList>, index: usize) -> Option<Bound<'py, PyAny>> {
    if cfg!(Py_GIL_DISABLED) {
        return list.get_item(index).ok();
    }
    // SAFETY: the index has just been checked, and the GIL keeps the list as it is.
    (index < list.len()).then(|| unsafe { list.get_item_unchecked(index) })
}

/// `getattr`, for a name that is known to be a string. After `None`, Python has an error set.
#[inline(always)]
pub fn get_attribute<'py>(
    object: &Bound<'py, PyAny>,
    name: &Bound<'py, PyString>,
) -> Option<Bound<'py, PyAny>> {
    // SAFETY: both are alive for the call, which gives a new reference or sets an error.
    unsafe {
        let get = (*object.get_type_ptr()).tp_getattro.unwrap_or(ffi::PyObject_GetAttr);
        Bound::from_owned_ptr_or_opt(object.py(), get(object.as_ptr(), name.as_ptr()))
    }
}

/// Whether `names` is a set that has this very string near its first place. If not, it may still
/// have the name.
#[inline(always)]
pub fn surely_contains(names: &Bound<PyAny>, name: &Bound<PyString>) -> bool {
    let is_set =
        names.is_exact_instance_of::<PySet>() || names.is_exact_instance_of::<PyFrozenSet>();
    if !is_set || cfg!(Py_GIL_DISABLED) {
        return false;
    }
    // SAFETY: the table has `mask + 1` entries, and the GIL keeps it as it is. A hash that is not
    // known yet is -1, which only gives another place.
    unsafe {
        let set = &*names.as_ptr().cast::<ffi::PySetObject>();
        let hash = (*name.as_ptr().cast::<ffi::PyASCIIObject>()).hash as usize;
        let key_at =
            |step: usize| (*set.table.add(hash.wrapping_add(step) & set.mask as usize)).key;
        (0..8).any(|step| key_at(step) == name.as_ptr())
    }
}
