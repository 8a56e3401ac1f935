/// A name as Unicode compares it: without case, spaces, `_`, and hyphens within a word.
pub fn key(name: &str) -> String {
    let name = name.to_ascii_uppercase();
    let is_word = |character: char| character.is_ascii_alphanumeric();
    let is_medial =
        |at: usize| name[..at].ends_with(is_word) && name[at + 1..].starts_with(is_word);
    // Only its hyphen tells this name from another.
    let keeps_hyphen = name.contains("JUNGSEONG") && name.ends_with(" O-E");
    let counts = |&(at, character): &(usize, char)| match character {
        '-' => keeps_hyphen || !is_medial(at),
        _ => character != '_' && !character.is_ascii_whitespace(),
    };
    name.char_indices().filter(counts).map(|(_, character)| character).collect()
}

/// These names end in the number of their character, which the table leaves out.
pub const IDEOGRAPH: &str = "CJKUNIFIEDIDEOGRAPH";
