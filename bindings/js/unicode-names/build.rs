//! Writes the table that `lib.rs` describes.

mod key;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use unic_ucd_name_aliases::{NameAliasType, name_aliases_of};

use key::{IDEOGRAPH, key};

/// The keys of a character's name and of its aliases.
fn keys_of(character: char) -> impl Iterator<Item = String> {
    let name = names::name(character).map(|name| key(&name.to_string()));
    let kinds = NameAliasType::of(character).unwrap_or_default().iter();
    let aliases = kinds.flat_map(move |&kind| name_aliases_of(character, kind).unwrap_or_default());
    name.into_iter().chain(aliases.map(|alias| key(alias)))
}

fn main() {
    let mut table = String::new();
    let mut previous = String::new();
    let mut next_number = 0;
    for character in '\0'..=char::MAX {
        for mut name in keys_of(character) {
            if name.starts_with(IDEOGRAPH) {
                name.truncate(IDEOGRAPH.len());
            }
            let number = u32::from(character);
            if number != next_number {
                writeln!(table, "~{number:x}").unwrap();
            }
            let shared = previous.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
            writeln!(table, "{}{}", char::from(b' ' + shared as u8), &name[shared..]).unwrap();
            previous = name;
            next_number = number + 1;
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("names.txt"), table).unwrap();
}
