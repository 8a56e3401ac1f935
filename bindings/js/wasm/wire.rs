//! The format of messages, which `src/wire.ts` reads and writes on the other side.
//!
//! A value is a tag and then its content. Numbers are little-endian, a text is its length in four
//! bytes and then UTF-8, and a container is its items and then [`END`].

pub const NULL: u8 = 0;
pub const FALSE: u8 = 1;
pub const TRUE: u8 = 2;
/// A double that is a safe integer.
pub const INT: u8 = 3;
pub const FLOAT: u8 = 4;
/// A text of hexadecimal digits, with a sign if it is negative.
pub const BIG_INT: u8 = 5;
pub const TEXT: u8 = 6;
/// A text in the form of ISO 8601.
pub const INSTANT: u8 = 7;
/// Four bytes, by which the sender knows the function.
pub const FUNCTION: u8 = 8;
pub const LIST: u8 = 9;
pub const SET: u8 = 10;
/// Keys and values in turn.
pub const DICT: u8 = 11;
pub const END: u8 = 12;

/// How deep containers may nest. JavaScript reads them by recursion too.
pub const MAX_DEPTH: usize = 512;

/// One whole value.
pub struct Encoded(pub Vec<u8>);

/// What a reply can be made of.
pub trait Encode {
    fn encode(&self, out: &mut Vec<u8>);

    fn encoded(&self) -> Encoded {
        let mut out = Vec::new();
        self.encode(&mut out);
        Encoded(out)
    }
}

/// Encodes a JavaScript object.
macro_rules! object {
    ($($key:literal => $value:expr),* $(,)?) => {
        $crate::wire::object(&[$(($key, &$value)),*])
    };
}

pub fn object(fields: &[(&str, &dyn Encode)]) -> Encoded {
    let mut out = vec![DICT];
    for (key, value) in fields {
        key.encode(&mut out);
        value.encode(&mut out);
    }
    out.push(END);
    Encoded(out)
}

pub fn list(items: impl IntoIterator<Item: Encode>) -> Encoded {
    let mut out = vec![LIST];
    items.into_iter().for_each(|item| item.encode(&mut out));
    out.push(END);
    Encoded(out)
}

pub fn put_text(out: &mut Vec<u8>, tag: u8, text: &str) {
    out.push(tag);
    out.extend((text.len() as u32).to_le_bytes());
    out.extend(text.as_bytes());
}

impl Encode for Encoded {
    fn encode(&self, out: &mut Vec<u8>) {
        out.extend(&self.0);
    }
}

impl Encode for str {
    fn encode(&self, out: &mut Vec<u8>) {
        put_text(out, TEXT, self);
    }
}

impl Encode for String {
    fn encode(&self, out: &mut Vec<u8>) {
        put_text(out, TEXT, self);
    }
}

impl Encode for bool {
    fn encode(&self, out: &mut Vec<u8>) {
        out.push(if *self { TRUE } else { FALSE });
    }
}

impl Encode for f64 {
    fn encode(&self, out: &mut Vec<u8>) {
        out.push(FLOAT);
        out.extend(self.to_le_bytes());
    }
}

macro_rules! encode_as_number {
    ($($type:ty)*) => {$(
        impl Encode for $type {
            fn encode(&self, out: &mut Vec<u8>) {
                (*self as f64).encode(out);
            }
        }
    )*};
}

encode_as_number!(i32 u32 u64 usize);

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        match self {
            Some(value) => value.encode(out),
            None => out.push(NULL),
        }
    }
}

impl<T: Encode + ?Sized> Encode for &T {
    fn encode(&self, out: &mut Vec<u8>) {
        (**self).encode(out);
    }
}
