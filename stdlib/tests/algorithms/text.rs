use polylect_core::Fault;
use polylect_stdlib::text::*;

use crate::{fault, written};

#[test]
fn case_mapping_is_full() {
    for (case, text, expected) in [
        (Case::Upper, "straße ŉ", "STRASSE ʼN"),
        (Case::Lower, "ΟΔΟΣ ΣΑΣ. Σ İ", "οδος σας. σ i̇"),
        (Case::Swap, "aÄßǅ1", "AäSSǅ1"),
        (Case::Capitalize, "ǆUNGLA", "ǅungla"),
        (Case::Capitalize, "hello WORLD", "Hello world"),
        (Case::Title, "they're 1st ßa", "They'Re 1St Ssa"),
        (Case::Words, " they're\n  BIG ", "They're Big"),
        (Case::AsciiUpper, "aä", "Aä"),
        (Case::AsciiLower, "AÄ", "aÄ"),
    ] {
        assert_eq!(change_case(text, case).unwrap(), expected);
    }
}

#[test]
fn classes_are_pythons() {
    assert!(all_chars("1²٣", is_digit));
    assert!(!all_chars("½", is_digit) && !all_chars("", is_digit));
    assert!(is_space('\x1c') && !is_ascii_space('\x1c') && is_ascii_space('\x0b'));
    assert!(is_printable('é') && !is_printable('\u{a0}') && !is_printable('\u{200b}'));
    assert_eq!(['٣', '𝟡', '²', 'a'].map(decimal_value), [Some(3), Some(9), None, None]);
}

#[test]
fn trimming() {
    assert_eq!(strip("\u{2003} a b\x1f", Ends::Both, None), "a b");
    assert_eq!(strip("éxaéx", Ends::Start, Some("xé")), "aéx");
    assert_eq!(strip("éxaéx", Ends::End, Some(&"xé".repeat(50))), "éxa");
    assert_eq!(squeeze(" a \t\n b", is_ascii_space), " a b");
}

#[test]
fn searching_counts_code_points() {
    assert_eq!((find("é€é€", "€"), rfind("é€é€", "é"), find("é", "a")), (Some(1), Some(2), None));
    assert_eq!((count("aaaaa", "aa"), count("é€", ""), count("a.b.", ".")), (2, 3, 2));
    assert_eq!((byte_range("aé€b", 1..3), byte_range("aé", 1..9)), (1..6, 1..3));
    assert_eq!(replace("aéaéa", "é", "--", Some(1)).unwrap(), "a--aéa");
    assert_eq!(replace("aé", "", "-", None).unwrap(), "-a-é-");
}

#[test]
fn splitting() {
    assert!(split(",a,,", ",", None).eq(["", "a", "", ""]));
    assert!(rsplit("a::b:::c", "::", Some(1)).eq(["c", "a::b:"]));
    assert!(split_space("  a  b c ", Some(1)).eq(["a", "b c "]));
    assert!(rsplit_space("  a  b c ", Some(1)).eq(["c", "  a  b"]));
    assert_eq!(split_space(" \n", None).count(), 0);
    assert!(split_lines("a\r\n\nb\u{2028}", false).eq(["a", "", "b"]));
    assert!(split_lines("a\r\nb", true).eq(["a\r\n", "b"]));
}

#[test]
fn elements() {
    assert_eq!([0, 1, 2, 9].map(|at| element_at("a€€c", at, '€')), ["a", "", "c", "c"]);
    assert_eq!(
        [0, 1, 9].map(|at| remove_element("a;b;c", at, ';').unwrap()),
        ["b;c", "a;c", "a;b"]
    );
    assert_eq!(remove_element("a", 0, ';').unwrap(), "");
    assert_eq!(replace_element("a;b", "x", 9, ';').unwrap(), "a;x");
    assert_eq!([1, 2].map(|at| insert_element("a;b", "x", at, ';').unwrap()), ["a;x;b", "a;b;x"]);
    assert_eq!(insert_element("", "x", 0, ';').unwrap(), "x");
}

#[test]
fn padding_and_repeating_ask_first() {
    assert_eq!(written(|out| write_padded(out, "é", 4, Align::Center, '·')), "·é··");
    assert_eq!(repeat("", usize::MAX).unwrap(), "");
    assert_eq!(fault(repeat("ab", usize::MAX)), Fault::Limit);
    assert_eq!(fault(write_repeated(&mut String::new(), '€', usize::MAX)), Fault::Limit);
}

#[test]
fn markup_and_urls() {
    let text = "<a&'\">\0\t\u{84}\u{85}£";
    let xml = "&lt;a&amp;&#39;&quot;&gt;&#0;\t&#132;\u{85}£";
    assert_eq!(escape_markup(text, Markup::Xml).unwrap(), xml);
    assert_eq!(escape_markup("<'&'>", Markup::Content).unwrap(), "&lt;'&amp;'&gt;");
    assert_eq!(url_quote("/a b~ÿ", "/").unwrap(), "/a%20b~%C3%BF");
    assert_eq!(url_unquote("%2f%C3%BC%zz%FF+%4"), "/ü%zz\u{fffd}+%4");
}

#[test]
fn literals() {
    assert_eq!(["it's", "'\"", "\\\n\0"].map(repr), [r#""it's""#, r#"'\'"'"#, r"'\\\n\x00'"]);
    assert_eq!(repr("é\u{a0}\u{200b}\u{e0001}"), r"'é\xa0\u200b\U000e0001'");
    assert_eq!(written(|out| write_repr(out, "é€", Quoting::Ascii)), r"'\xe9\u20ac'");
    let read = |literal| unescape(literal, |name| (name == "DASH").then_some('-'));
    assert_eq!(read("\\x41\\1011\\u00e9\\N{DASH}\\q\\\n\\").unwrap(), "AA1é-\\q\\");
    for broken in [r"\x4", r"\x+1", r"\xé", r"\ud800", r"\N{other}", r"\N"] {
        assert_eq!(fault(read(broken)), Fault::Value, "{broken}");
    }
}

#[test]
fn suggestions() {
    let names = ["length", "lower", "upper", "x", "starts_with"];
    let wanted = ["lenght", "UPPER", "len", "startswith", "y", "colour", "lower"];
    let near =
        [Some("length"), Some("upper"), Some("length"), Some("starts_with"), None, None, None];
    assert_eq!(wanted.map(|name| nearest(name, names)), near);
    assert_eq!(did_you_mean("cat", ["cut", "car"]).unwrap(), "did you mean `car`?");
    // Another word is no slip, however long the rest of the name is.
    let wanted = ["remove_file", "remove_dri", "remove_dirs", "removedir"];
    assert_eq!(
        wanted.map(|name| nearest(name, ["remove_dir"]).is_some()),
        [false, true, true, true]
    );
}

#[test]
fn files_as_people_save_them() {
    for encoding in [Encoding::Utf8, Encoding::Utf8Marked, Encoding::Utf16] {
        assert_eq!(decode(encode("é\r\n😀", encoding).unwrap()).unwrap(), "é\r\n😀");
    }
    assert_eq!(decode(b"\xfe\xff\0a".to_vec()).unwrap(), "a");
    let windows = Encoding::named("CP1252").unwrap();
    assert_eq!(decode_as(b"\x80\xe9\x9f".to_vec(), windows).unwrap(), "€éŸ");
    assert_eq!(encode("€éŸ", windows).unwrap(), b"\x80\xe9\x9f");
    assert_eq!(fault(encode("€", Encoding::Latin1)), Fault::Value);
}

#[test]
fn what_is_not_text_gets_a_cause_and_a_place() {
    let refusal = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
    assert_eq!(
        refusal(b"a\nbc\xe9"),
        "not UTF-8 text: byte 0xE9 is not valid there (line 2, column 3)"
    );
    assert!(refusal(b"\x7fELF\0\0").contains("NUL byte"));
    assert!(refusal(b"a\0b\0").contains("UTF-16 without a byte-order mark"));
    assert!(refusal(b"\xff\xfea\0b").contains("half of a character (line 1, column 2)"));
    assert!(refusal(b"\xff\xfe\0\0").contains("UTF-32"));
}
