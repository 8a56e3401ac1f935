//! Tests and copies text in blocks of a fixed size, for output. The compiler does not reliably
//! find these instructions by itself, and the crates above this one have no `unsafe`.
#![allow(unsafe_code)]

use crate::value::little_endian;

/// The bytes that a test takes. It gives a bit for each, the lowest for the first.
pub type Chunk = [u8; CHUNK];

/// The length of a [`Chunk`].
pub const CHUNK: usize = 16;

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
pub struct Word(u64);

impl Word {
    /// # Panics
    /// If the bytes are too many, or not ASCII.
    pub const fn new(ascii: &[u8]) -> Word {
        assert!(ascii.len() < size_of::<Word>() && ascii.is_ascii());
        let mut bytes = [0; 8];
        bytes.split_at_mut(ascii.len()).0.copy_from_slice(ascii);
        bytes[7] = ascii.len() as u8;
        Word(u64::from_ne_bytes(bytes))
    }

    #[inline(always)]
    fn len(&self) -> usize {
        (u64::from_le(self.0) >> 56) as usize
    }

    /// Its text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: `new` has checked the length and the bytes.
        unsafe {
            let bytes = std::slice::from_raw_parts((&raw const self.0).cast(), self.len());
            std::str::from_utf8_unchecked(bytes)
        }
    }
}

/// Appends the start of `text`, with its word in place of each character that `find` marks. Gives
/// the text that is left: it stops at a marked character that is not ASCII, and after 1,024 bytes.
///
/// # Panics
/// If `find` marks a byte in the middle of a character.
#[inline(always)]
pub fn push_replacing<'a>(
    out: &mut String,
    text: &'a str,
    find: impl Fn(&Chunk) -> u32,
    words: &[Word; 0x80],
) -> &'a str {
    /// Room for the worst case is made first, so that must stay small.
    const MOST_AT_ONCE: usize = 1024;
    let piece = &text.as_bytes()[..text.floor_char_boundary(MOST_AT_ONCE)];
    out.reserve(piece.len() * size_of::<Word>() + CHUNK);
    // SAFETY: there is room for a word for each byte, and for a chunk after the last. The string
    // grows only at the end, by ASCII and by whole characters of `text`.
    unsafe {
        let bytes = out.as_mut_vec();
        let mut writer = Writer { end: bytes.as_mut_ptr().add(bytes.len()), words };
        let left = writer.push(piece, find);
        let rest = &text[piece.len() - left..];
        bytes.set_len(writer.end.offset_from_unsigned(bytes.as_ptr()));
        rest
    }
}

/// Writes whole chunks and words, and then moves on by as much of each as is meant.
struct Writer<'a> {
    end: *mut u8,
    words: &'a [Word; 0x80],
}

impl Writer<'_> {
    /// Gives the number of bytes that are left.
    ///
    /// # Safety
    /// There is room for a word for each byte, and then a chunk.
    #[inline(always)]
    unsafe fn push(&mut self, bytes: &[u8], find: impl Fn(&Chunk) -> u32) -> usize {
        let mut left = bytes;
        // Near the end, no whole chunk can be read from each place, so one is shifted instead.
        // Reading from a padded copy would have to wait until that is written.
        let shifting =
            |chunk: u128| move |at: usize| chunk.wrapping_shr(8 * at as u32).to_le_bytes();
        // SAFETY: each gets the bytes of `left`, as far as its count.
        unsafe {
            while let Some(window) = left.first_chunk::<{ 2 * CHUNK }>() {
                let from = |at: usize| *window[at..].first_chunk().expect("a chunk follows");
                if !self.replace(&mut left, CHUNK, from, &find) {
                    return left.len();
                }
            }
            if let Some(chunk) = left.first_chunk()
                && !self.replace(&mut left, CHUNK, shifting(u128::from_le_bytes(*chunk)), &find)
            {
                return left.len();
            }
            if let count @ 1.. = left.len() {
                self.replace(&mut left, count, shifting(last_bytes(bytes, count)), &find);
            }
        }
        left.len()
    }

    /// Takes `count` bytes off `left`, and appends them with words for those that `find` marks.
    /// Gives `false` if it has stopped at one of those that is not ASCII.
    ///
    /// # Safety
    /// As for [`Writer::push`]. `count` is at most a chunk, and `from(at)` starts with
    /// `left[at..count]`.
    #[inline(always)]
    unsafe fn replace(
        &mut self,
        left: &mut &[u8],
        count: usize,
        from: impl Fn(usize) -> Chunk,
        find: impl Fn(&Chunk) -> u32,
    ) -> bool {
        let mut marks = find(&from(0)) as u16 & ((1_u32 << count) - 1) as u16;
        // Where these bytes would start in the output, if all of them moved like the next one.
        let mut start = self.end;
        // SAFETY: by the caller's promise, since each mark is below `count`.
        unsafe {
            start.cast::<Chunk>().write(from(0));
            while marks != 0 {
                let at = marks.trailing_zeros() as usize;
                marks &= marks - 1;
                let Some(word) = self.words.get(usize::from(*left.get_unchecked(at))) else {
                    (self.end, *left) = (start.wrapping_add(at), &left[at..]);
                    return false;
                };
                start.wrapping_add(at).cast::<Word>().write_unaligned(*word);
                start = start.wrapping_add(word.len()).wrapping_sub(1);
                start.wrapping_add(at + 1).cast::<Chunk>().write(from(at + 1));
            }
        }
        (self.end, *left) = (start.wrapping_add(count), &left[count..]);
        true
    }
}

/// The last `count` bytes, which are 1 to 15, as a number. Fewer than a chunk's are all the bytes.
#[inline(always)]
fn last_bytes(bytes: &[u8], count: usize) -> u128 {
    if let Some(last) = bytes.last_chunk() {
        u128::from_le_bytes(*last) >> (8 * (CHUNK - count))
    } else if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        let upper = u64::from_le_bytes(*last) >> 8 >> (8 * (CHUNK - 1 - count));
        u128::from(u64::from_le_bytes(*first)) | u128::from(upper) << 64
    } else {
        little_endian(bytes).into()
    }
}

/// A run's output as a string. Bytes that are not UTF-8 become U+FFFD.
pub fn text_of_output(bytes: Vec<u8>) -> String {
    match simdutf8::basic::from_utf8(&bytes) {
        // SAFETY: they have just been checked.
        Ok(_) => unsafe { String::from_utf8_unchecked(bytes) },
        Err(_) => String::from_utf8_lossy(&bytes).into(),
    }
}
