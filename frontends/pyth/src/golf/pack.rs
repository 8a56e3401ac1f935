//! Finds the shortest literal for a text.
//!
//! A packed string is `."`, two characters that bound the text's, and the text as a number whose
//! digits run from the one to the other, written in base 256. The tightest bounds give the smallest
//! number, but wider ones may spare an escape, so several are tried.

use polylect_stdlib::number::{self, IBig, UBig};

use super::Size;

/// How far each bound is widened.
const SLACK: u32 = 6;
/// A longer text gets only the tightest bounds: wider ones cost more digits than they spare escapes.
const LONGEST_WITH_SLACK: usize = 4096;

/// The shortest literal whose value is `text`: a character, a string, or a packed string.
///
/// It holds no NUL and no carriage return, which a command line or a browser would lose. At the
/// end of a program, a string needs no closing quote.
///
/// ```
/// assert_eq!(polylect_pyth::pack("a"), r"\a");
/// assert_eq!(polylect_pyth::pack("Hello"), r#""Hello""#);
/// assert_eq!(polylect_pyth::pack(&"z".repeat(100)), r#"."zzd""#);
/// ```
pub fn pack(text: &str) -> String {
    let mut literals = Vec::new();
    if text.chars().count() == 1 && !text.contains(['\0', '\n', '\r']) {
        literals.push(format!("\\{text}"));
    }
    literals.extend(spellings(text));
    for content in packed_contents(text) {
        literals.extend(spellings(&content).map(|string| format!(".{string}")));
    }
    // Of equals the first wins, so a text is packed only if that is shorter.
    let cost = |literal: &String| (Size::of(literal).bytes, is_misread(literal));
    literals.into_iter().min_by_key(cost).unwrap_or_default()
}

/// Whether a file with the literal's bytes would be taken for UTF-8, and so for other characters.
fn is_misread(literal: &str) -> bool {
    String::from_utf8(Size::encode(literal)).is_ok_and(|read| read != literal)
}

/// What may stand between the quotes of a packed string for `text`.
fn packed_contents(text: &str) -> Vec<String> {
    let codes: Vec<u32> = text.chars().map(u32::from).collect();
    let (Some(&least), Some(&greatest)) = (codes.iter().min(), codes.iter().max()) else {
        return Vec::new();
    };
    let mut contents = Vec::new();
    if least == greatest {
        // In base 1, the number is the length.
        contents.extend(content(least, least, &codes.len().into()));
    }
    // A number has no leading zero, so the first character cannot be the lower bound.
    let Some(below_first) = codes[0].checked_sub(1) else { return contents };
    let tightest = least.min(below_first);
    let slack = if codes.len() <= LONGEST_WITH_SLACK { SLACK } else { 0 };
    for low in (tightest.saturating_sub(slack)..=tightest).rev() {
        let digits: Vec<u32> = codes.iter().map(|code| code - low).collect();
        for high in greatest..=greatest + slack {
            let number = number::from_digits(&digits, &IBig::from(high - low + 1));
            contents.extend(number.ok().and_then(|it| content(low, high, &it.into_parts().1)));
        }
    }
    contents
}

/// Nothing, if a bound is not the code of a character.
fn content(low: u32, high: u32, number: &UBig) -> Option<String> {
    let bounds = [char::from_u32(low)?, char::from_u32(high)?];
    Some(bounds.into_iter().chain(number.to_be_bytes().iter().copied().map(char::from)).collect())
}

/// One character beyond ISO-8859-1 has the whole program counted in UTF-8, so an escape for it
/// may be cheaper.
fn spellings(content: &str) -> impl Iterator<Item = String> {
    [char::MAX, '\u{ff}'].into_iter().map(|highest| quoted(content, highest))
}

/// `content` in quotes, with escapes for the characters above `highest` and as few others as can be.
fn quoted(content: &str, highest: char) -> String {
    // A backslash before any other character stands for itself.
    const AFTER_AN_ESCAPE: &str = "\\'\"abfnrtvxuUN01234567\n\r\0";
    let mut literal = String::from('"');
    for (at, c) in content.char_indices() {
        let rest = &content[at + c.len_utf8()..];
        let next = rest.chars().next().unwrap_or('"');
        match c {
            '"' => literal += "\\\"",
            '\\' if AFTER_AN_ESCAPE.contains(next) || next > highest => literal += "\\\\",
            '\r' => literal += "\\r",
            '\0' if next.is_digit(8) => literal += "\\000",
            '\0' => literal += "\\0",
            // That line would end the program's file.
            '\n' if rest.starts_with("; end\n") => literal += "\\n",
            '\u{10000}'.. if c > highest => literal += &format!("\\U{:08x}", u32::from(c)),
            _ if c > highest => literal += &format!("\\u{:04x}", u32::from(c)),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
