//! Integers that do not fit in 64 bits. One that fits is always stored as a plain int.
#![allow(unsafe_code)]

use super::BigInt;
use super::heap::Boxed;
use super::repr::{Tag, Value};
use crate::budget;

pub(super) struct Digits(BigInt);

impl Digits {
    fn bytes(&self) -> usize {
        size_of_val(self.0.as_sign_words().1)
    }
}

impl Drop for Digits {
    fn drop(&mut self) {
        budget::credit(self.bytes());
    }
}

impl From<BigInt> for Value {
    #[inline]
    fn from(number: BigInt) -> Value {
        if let Ok(small) = i64::try_from(&number) {
            return Value::int(small);
        }
        let digits = Digits(number);
        budget::charge(digits.bytes());
        budget::note_scan(digits.bytes());
        // SAFETY: `Digits` is the content of this tag.
        unsafe { Boxed::make(Tag::BigInt, digits) }
    }
}

impl Value {
    /// The number, if this is an integer too large for [`Value::as_int`].
    #[inline]
    pub fn as_big_int(&self) -> Option<&BigInt> {
        // SAFETY: `Digits` is the content of this tag.
        (self.tag() == Tag::BigInt).then(|| unsafe { &Boxed::<Digits>::content(self).0 })
    }
}
