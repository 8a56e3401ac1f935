//! The two words of a value, and its reference counting.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::heap::{self, Header};

/// What the payload is. The order matters: counted kinds follow the immediate ones, and kinds
/// that can hold other values come last. All counted kinds have one bit in common, so that
/// compiled code can test many tags at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u64)]
pub(crate) enum Tag {
    Unset,
    None,
    Bool,
    Int,
    Float,
    Byte,
    Atom,
    Native,
    ShortStr,
    Str = 16,
    BigInt,
    List,
    Tuple,
    Dict,
    Set,
    Record,
    Closure,
    Shared,
    Object,
}

impl Tag {
    #[inline(always)]
    pub fn is_counted(self) -> bool {
        self >= Tag::Str
    }

    #[inline(always)]
    pub fn holds_values(self) -> bool {
        self >= Tag::List
    }
}

/// Any value of any dialect. Look inside with [`Value::view`]; make one with `From`.
#[repr(C)]
pub struct Value {
    tag: Tag,
    bits: u64,
    _thread: PhantomData<*const ()>,
}

impl Value {
    /// No value at all: a variable before its assignment, or an argument that was left out.
    pub const UNSET: Value = Value::scalar(Tag::Unset, 0);
    /// The value that stands for nothing.
    pub const NONE: Value = Value::scalar(Tag::None, 0);

    /// An integer. Unlike `From`, this leaves no doubt about the type of a literal.
    #[inline(always)]
    pub const fn int(number: i64) -> Value {
        Value::scalar(Tag::Int, number as u64)
    }

    /// A float.
    #[inline(always)]
    pub const fn float(number: f64) -> Value {
        Value::scalar(Tag::Float, number.to_bits())
    }

    /// A boolean.
    #[inline(always)]
    pub const fn bool(truth: bool) -> Value {
        Value::scalar(Tag::Bool, truth as u64)
    }

    /// A byte, for dialects in which that is a type of its own.
    #[inline(always)]
    pub const fn byte(byte: u8) -> Value {
        Value::scalar(Tag::Byte, byte as u64)
    }

    #[inline(always)]
    const fn scalar(tag: Tag, bits: u64) -> Value {
        Value { tag, bits, _thread: PhantomData }
    }

    /// # Safety
    /// `bits` must be what `tag` says. For a counted tag, the value takes over one reference.
    #[inline(always)]
    pub(crate) unsafe fn from_parts(tag: Tag, bits: u64) -> Value {
        Value { tag, bits, _thread: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn tag(&self) -> Tag {
        self.tag
    }

    #[inline(always)]
    pub(crate) fn bits(&self) -> u64 {
        self.bits
    }

    #[inline(always)]
    pub(super) fn bits_ref(&self) -> &u64 {
        &self.bits
    }

    /// The payload as an address. Whether it is one depends on the tag.
    #[inline(always)]
    pub(super) fn pointer<T>(&self) -> *mut T {
        self.bits as usize as *mut T
    }

    #[inline(always)]
    pub(super) fn header(&self) -> Option<&Header> {
        // SAFETY: a counted value keeps its allocation alive, and each begins with a header.
        self.tag.is_counted().then(|| unsafe { &*self.pointer::<Header>() })
    }

    /// Moves the value out, and leaves [`Value::UNSET`].
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        // SAFETY: the value is moved out, and overwritten without being dropped. The read is
        // volatile to keep the two words apart: one wide load stalls after two recent stores.
        unsafe {
            let taken = Value::from_parts(self.tag, std::ptr::read_volatile(&self.bits));
            std::ptr::write(self, Value::UNSET);
            taken
        }
    }

    /// Whether both are one and the same: the same allocation, or equal immediates of one type.
    #[inline(always)]
    pub fn is(&self, other: &Value) -> bool {
        self.tag == other.tag && self.bits == other.bits
    }

    /// A number that no other live allocation has, or `None` for an immediate value.
    #[inline]
    pub fn identity(&self) -> Option<usize> {
        self.tag.is_counted().then_some(self.bits as usize)
    }

    /// Whether nothing else refers to this value, so that changing it could not be noticed.
    #[inline]
    pub fn is_unique(&self) -> bool {
        self.header().is_none_or(|header| header.count.get() == 1)
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if self.tag.is_counted() {
            // SAFETY: as in `header`, whose `Option` would cost a test for null here.
            unsafe { (*self.pointer::<Header>()).retain() }
        }
        Value { tag: self.tag, bits: self.bits, _thread: PhantomData }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: as in `header`; it is freed only with its last reference.
        unsafe {
            if self.tag.is_counted() && (*self.pointer::<Header>()).release() {
                heap::free(self.tag, self.bits);
            }
        }
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Value {
        Value::NONE
    }
}

/// Declares a handle: a `Value` that is known to have one of the given tags.
macro_rules! handle {
    ($(#[$doc:meta])* $visibility:vis $name:ident: $tags:pat) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[repr(transparent)]
        $visibility struct $name($crate::Value);

        impl $name {
            #[inline(always)]
            pub(crate) fn of(value: &$crate::Value) -> Option<&$name> {
                // SAFETY: the handle is a transparent wrapper, and the tag is one of its own.
                matches!(value.tag(), $tags)
                    .then(|| unsafe { &*std::ptr::from_ref(value).cast::<$name>() })
            }
        }

        impl AsRef<$crate::Value> for $name {
            #[inline(always)]
            fn as_ref(&self) -> &$crate::Value {
                &self.0
            }
        }

        impl From<$name> for $crate::Value {
            #[inline(always)]
            fn from(handle: $name) -> $crate::Value {
                handle.0
            }
        }

        impl From<&$name> for $crate::Value {
            #[inline(always)]
            fn from(handle: &$name) -> $crate::Value {
                handle.0.clone()
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}
pub(super) use handle;
