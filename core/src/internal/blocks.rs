//! Tests and copies text in blocks of a fixed size, for output. The compiler does not reliably
//! find these instructions by itself, and the crates above this one have no `unsafe`.
#![allow(unsafe_code)]

use std::ops::Range;

/// The bytes that a test takes. It gives a bit for each, the lowest for the first.
pub type Chunk = [u8; 16];

/// Which bytes are `wanted` once the bits of `ignored` are set in them.
#[inline(always)]
pub fn equal(chunk: &Chunk, wanted: u8, ignored: u8) -> u32 {
    cfg_select! {
        // SAFETY: the target has these instructions, and a vector is any sixteen bytes.
        all(target_arch = "x86_64", target_feature = "sse2") => unsafe {
            use std::arch::x86_64::*;
            let bytes = std::mem::transmute::<Chunk, __m128i>(*chunk);
            let bytes = _mm_or_si128(bytes, _mm_set1_epi8(ignored as i8));
            _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(wanted as i8))) as u32
        }
        _ => chunk.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(byte | ignored == wanted)),
    }
}

/// Up to seven bytes of ASCII. The eighth is their number.
#[derive(Clone, Copy)]
pub struct Word([u8; 8]);

impl Word {
    /// # Panics
    /// If the bytes are too many, or not ASCII.
    pub const fn new(ascii: &[u8]) -> Word {
        assert!(ascii.len() < size_of::<Word>() && ascii.is_ascii());
        let mut bytes = [0; 8];
        bytes.split_at_mut(ascii.len()).0.copy_from_slice(ascii);
        bytes[7] = ascii.len() as u8;
        Word(bytes)
    }

    /// Its text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: `new` has checked the length and the bytes.
        unsafe { std::str::from_utf8_unchecked(self.0.get_unchecked(..self.0[7].into())) }
    }
}

/// Appends `text[part]` and then `word`. A short part takes no call of `memcpy`.
#[inline(always)]
pub fn push_both(out: &mut String, text: &str, part: Range<usize>, word: &Word) {
    const BLOCK: usize = 32;
    let len = part.end.wrapping_sub(part.start);
    let block = text.as_bytes().get(part.start..).and_then(<[u8]>::first_chunk::<BLOCK>);
    let starts_character = |byte: u8| byte as i8 >= -0x40;
    match block {
        Some(block)
            if len < BLOCK
                && starts_character(block[0])
                && starts_character(block[len])
                && out.capacity() - out.len() >= BLOCK + size_of::<Word>() =>
        // SAFETY: there is room for both, and only whole characters become part of the string.
        unsafe {
            let bytes = out.as_mut_vec();
            let old_len = bytes.len();
            let end = bytes.as_mut_ptr().add(old_len);
            end.cast::<[u8; BLOCK]>().write(*block);
            end.add(len).cast::<Word>().write(*word);
            bytes.set_len(old_len + len + word.as_str().len());
        },
        _ => push_slowly(out, &text[part], word),
    }
}

#[inline(never)]
fn push_slowly(out: &mut String, text: &str, word: &Word) {
    out.reserve(text.len() + size_of::<Word>());
    out.push_str(text);
    let end = out.len() + word.as_str().len();
    // SAFETY: all of a word is ASCII, its length too.
    out.push_str(unsafe { std::str::from_utf8_unchecked(&word.0) });
    out.truncate(end);
}

/// A run's output as a string. Bytes that are not UTF-8 become U+FFFD.
pub fn text_of_output(bytes: Vec<u8>) -> String {
    match simdutf8::basic::from_utf8(&bytes) {
        // SAFETY: they have just been checked.
        Ok(_) => unsafe { String::from_utf8_unchecked(bytes) },
        Err(_) => String::from_utf8_lossy(&bytes).into(),
    }
}
