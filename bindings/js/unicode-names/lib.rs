//! Finds a character by its name, for `\N{BULLET}` in a literal or a regex.
//!
//! The real `unicode_names2` has a perfect hash table, which does not compress, and would be a
//! sixth of the download. This has the same names as a text that does, and indexes it on first use.
//!
//! A line of the table is a name of the next character. Its first byte, less 32, counts the bytes
//! that it shares with the name before, and the rest follows. A line `~HEX` says which character is next.

mod key;

use std::collections::HashMap;
use std::sync::LazyLock;

use key::{IDEOGRAPH, key};

const TABLE: &str = include_str!(concat!(env!("OUT_DIR"), "/names.txt"));

fn index() -> HashMap<String, u32> {
    let mut numbers = HashMap::new();
    let mut name = String::new();
    let mut number = 0;
    for line in TABLE.lines() {
        if let Some(digits) = line.strip_prefix('~') {
            number = u32::from_str_radix(digits, 16).expect("the build has written a number");
            continue;
        }
        name.truncate(usize::from(line.as_bytes()[0] - b' '));
        name.push_str(&line[1..]);
        let whole = if name == IDEOGRAPH { format!("{name}{number:X}") } else { name.clone() };
        numbers.insert(whole, number);
        number += 1;
    }
    numbers
}

/// The character with this name or alias.
pub fn character(name: &str) -> Option<char> {
    static NUMBERS: LazyLock<HashMap<String, u32>> = LazyLock::new(index);
    char::from_u32(*NUMBERS.get(&key(name))?)
}
