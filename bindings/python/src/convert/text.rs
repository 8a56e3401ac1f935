//! A page as a Python string.
//!
//! Python's decoder checks the bytes, and after the first character that is not ASCII it takes them
//! one at a time. A page is known to be UTF-8, and is mostly markup, so this copies it in blocks.

use std::mem::MaybeUninit;

use polylect::runtime::internal::blocks::{self, CHUNK};
use pyo3::ffi;
use pyo3::prelude::*;

const BLOCK: usize = 2 * CHUNK;

#[expect(unsafe_code, reason = "PyO3 cannot fill a string in place")]
pub fn to_string<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let bytes = text.as_bytes();
    let (count, highest_byte) = survey(bytes);
    // Python needs the narrowest form that fits, and the first byte of a character tells which.
    let highest = match highest_byte {
        ..0x80 => 0x7f,
        0x80..0xc4 => 0xff,
        0xc4..0xf0 => 0xffff,
        0xf0.. => 0x10_ffff,
    };
    // SAFETY: the string is new, and has `count` units of the width for `highest`. All are filled.
    unsafe {
        let string = Bound::from_owned_ptr_or_err(py, ffi::PyUnicode_New(count as isize, highest))?;
        let data = ffi::PyUnicode_DATA(string.as_ptr());
        match highest {
            0x7f => data.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), count),
            0xff => {
                decode(bytes, std::slice::from_raw_parts_mut(data.cast(), count), |it| it as u8)
            }
            0xffff => {
                decode(bytes, std::slice::from_raw_parts_mut(data.cast(), count), |it| it as u16)
            }
            _ => decode(bytes, std::slice::from_raw_parts_mut(data.cast(), count), |it| it),
        }
        Ok(string)
    }
}

/// The number of characters, and the highest byte.
fn survey(bytes: &[u8]) -> (usize, u8) {
    let is_continuation = |byte: u8| (byte as i8) < -0x40;
    let (rows, tail) = bytes.as_chunks::<BLOCK>();
    let mut continuations = tail.iter().filter(|&&byte| is_continuation(byte)).count();
    let mut highest = [0; BLOCK];
    // Each column has a counter of one byte, which the compiler keeps in a vector.
    for rows in rows.chunks(u8::MAX.into()) {
        let mut counts = [0_u8; BLOCK];
        for row in rows {
            for lane in 0..BLOCK {
                counts[lane] += u8::from(is_continuation(row[lane]));
                highest[lane] = highest[lane].max(row[lane]);
            }
        }
        continuations += counts.into_iter().map(usize::from).sum::<usize>();
    }
    (bytes.len() - continuations, highest.iter().chain(tail).copied().fold(0, u8::max))
}

/// Fills `units`, of which there is one for each character.
fn decode<T: From<u8>>(
    mut bytes: &[u8],
    mut units: &mut [MaybeUninit<T>],
    narrow: impl Fn(u32) -> T,
) {
    while !units.is_empty() {
        while let Some(room) = units.first_chunk_mut::<BLOCK>()
            && let Some(block) = bytes.first_chunk::<BLOCK>()
        {
            // Whatever follows the ASCII is overwritten later.
            let others = copy_block(block, room);
            if others != 0 {
                let ascii = others.trailing_zeros() as usize;
                (bytes, units) = (&bytes[ascii..], &mut units[ascii..]);
                break;
            }
            (bytes, units) = (&bytes[BLOCK..], &mut units[BLOCK..]);
        }
        // These go one at a time: the next character, and those that follow it up to one in ASCII.
        while let Some(unit) = units.split_off_first_mut() {
            unit.write(narrow(take_character(&mut bytes)));
            if bytes.first().is_none_or(u8::is_ascii) {
                break;
            }
        }
    }
}

/// Copies each byte to a unit, and gives a bit for each that is not ASCII.
#[inline(always)]
fn copy_block<T: From<u8>>(block: &[u8; BLOCK], room: &mut [MaybeUninit<T>; BLOCK]) -> u32 {
    let halves = block.as_chunks().0.iter().zip(room.as_chunks_mut::<CHUNK>().0);
    let mut others = 0;
    for (half, (chunk, room)) in halves.enumerate() {
        *room = chunk.map(|byte| MaybeUninit::new(byte.into()));
        others |= blocks::equal(chunk, 0xff, 0x7f) << (half * CHUNK);
    }
    others
}

/// Takes the first character off UTF-8, and gives its code.
#[inline(always)]
fn take_character(bytes: &mut &[u8]) -> u32 {
    let join = |lead: u8, others: &[u8]| {
        others.iter().fold(lead.into(), |code: u32, byte| code << 6 | u32::from(byte & 0x3f))
    };
    let code;
    (code, *bytes) = match **bytes {
        [lead @ 0xc0..0xe0, second, ref rest @ ..] => (join(lead & 0x1f, &[second]), rest),
        [lead @ 0xe0..0xf0, second, third, ref rest @ ..] => {
            (join(lead & 0xf, &[second, third]), rest)
        }
        [lead @ 0xf0..=0xff, second, third, fourth, ref rest @ ..] => {
            (join(lead & 7, &[second, third, fourth]), rest)
        }
        [ascii, ref rest @ ..] => (ascii.into(), rest),
        [] => (0, *bytes),
    };
    code
}
