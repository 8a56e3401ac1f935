//! The shortest literal for a text.

use polylect::golf::{Size, pack};
use proptest::prelude::*;

use crate::{compiler, source};

fn printed(literal: &str) -> String {
    compiler().program(&source(&format!("p{literal}"))).unwrap().render(()).unwrap()
}

/// The original gives these texts for these literals too.
#[test]
fn each_form_is_chosen_where_it_is_shortest() {
    for (text, literal) in [
        ("", r#""""#),
        ("\"", r#"\""#),
        ("\n", "\"\n\""),
        ("Hello, World!", r#""Hello, World!""#),
        (r"~ \b\c\", r#""~ \\b\c\\""#),
        ("\u{0}1\u{0}\r", r#""\0001\0\r""#),
        ("a\n; end\n", "\"a\\n; end\n\""),
        ("aaaa", r#""aaaa""#),
        ("aaaaa", ".\"aa\u{5}\""),
        ("10000000000000000000000000000001", ".\"01\u{80}\\0\\0\u{1}\""),
    ] {
        assert_eq!(pack(text), literal, "{text:?}");
    }
}

#[test]
fn lower_case_letters_take_five_bits_each() {
    let text = "thequickbrownfoxjumpsoverthelazydog".repeat(4);
    assert!(Size::of(&pack(&text)).bytes <= 5 + text.len() * 5 / 8);
}

#[test]
fn one_wide_character_does_not_double_the_cost_of_the_rest() {
    let literal = pack("é\u{1}ÿàéèüö\u{2}äßçñø€");
    assert_eq!(Size::of(&literal).encoding, Some("ISO-8859-1"), "{literal}");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn a_literal_gives_its_text(
        text in r#"[a-z ]{0,60}|[01]{0,90}|[\\"nx0-9\x00\r\né€😀]{0,12}|[а-я]{0,40}|[\x00-\x03]{0,40}|.{0,8}"#
    ) {
        let literal = pack(&text);
        prop_assert!(!literal.contains(['\0', '\r']));
        prop_assert_eq!(printed(&literal), text);
    }
}
