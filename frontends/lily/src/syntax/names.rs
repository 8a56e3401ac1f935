//! Names and string literals, each stored once and passed around as a number.

use std::hash::Hasher;
use std::sync::Arc;

use foldhash::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name(pub(super) u32);

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names are numbered without gaps, so a trie is shallowest with each number as its own hash.
#[derive(Default)]
pub(crate) struct NameHasher(u32);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u32::from(byte));
    }

    fn write_u32(&mut self, number: u32) {
        self.0 = number;
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

macro_rules! known_names {
    ($($constant:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant),* }

        impl Name {
            $(pub const $constant: Name = Name(Known::$constant as u32);)*
        }

        const KNOWN: &[&str] = &[$($text),*];
    };
}

known_names! {
    EMPTY "" UNDERSCORE "_" SELF "self" TRUE "true" FALSE "false" UNIT "unit"
    FILE "__file__" LINE "__line__" FUNCTION "__function__" DIR "__dir__"
    MAIN "__main__" MODULE "__module__" LAMBDA "(lambda)" CONSTRUCTOR "<new>"
    MATCH "match" INTEGER "Integer"
}

#[derive(Clone)]
pub(crate) struct Names {
    texts: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, Name>,
}

impl Names {
    pub fn new() -> Names {
        let mut names = Names { texts: Vec::new(), numbers: HashMap::default() };
        names.numbers.reserve(100);
        for text in KNOWN {
            names.intern(text);
        }
        names
    }

    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(name) = self.find(text) {
            return name;
        }
        let (name, text) = (Name(self.texts.len() as u32), Arc::<str>::from(text));
        self.texts.push(text.clone());
        self.numbers.insert(text, name);
        name
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.numbers.get(text).copied()
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.texts[name.index()]
    }
}
