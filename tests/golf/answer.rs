//! The post of an answer, and its link.

use polylect::golf::Answer;

use crate::{compiler, source};

fn answer(code: &str) -> Answer {
    Answer::new(&compiler(), &source(code)).unwrap()
}

#[test]
fn a_post_has_the_count_the_code_and_the_explanation() {
    let post = "\
# Pyth, 1 byte

```
l
```

## Explanation

```
l   1 byte
l   implicitly print: length, or log base 2
 Q   implicit: the evaluated input
```
";
    assert_eq!(answer("l").to_string(), post);
}

#[test]
fn the_heading_ends_with_the_count_whatever_the_encoding() {
    let post = answer("\"é\u{1}").to_string();
    assert!(post.starts_with("# Pyth, 3 bytes\n"), "{post}");
    assert!(post.contains("counted in ISO-8859-1") && post.contains("\n00000000: 22e9 01  "));
    assert!(answer("\"é€").to_string().starts_with("# Pyth, 6 bytes\n"));
}

#[test]
fn neither_code_nor_address_can_leave_its_place() {
    let post = answer("\n````1").playground("https://example.org/a b)<i>#old").to_string();
    assert!(post.contains("\n`````\n\n````1\n`````\n"), "{post}");
    assert!(post.contains("(https://example.org/a%20b%29%3Ci%3E#v1="), "{post}");
}

#[test]
fn flags_that_change_the_meaning_are_named() {
    let compiler = compiler().edition("2015").setting("memoise", "false");
    let post = Answer::new(&compiler, &source("1")).unwrap().to_string();
    assert!(post.contains("Run it with `--edition 2015 -M`."), "{post}");
}

/// Links that have been posted must open in every later playground, so this form never changes.
#[test]
fn a_link_has_the_first_version_of_the_playgrounds_form() {
    let answer = Answer::new(&compiler().edition("2015"), &source("+z\"é?\n")).unwrap();
    let link = answer.input("a\n").cases("a -> b").playground("https://example.org/").link();
    assert_eq!(
        link.unwrap(),
        "https://example.org/#v1=eyJkaWFsZWN0IjoicHl0aCIsImZpbGVzIjpbeyJuYW1lIjoibWFpbi5weXRoIiwidGV4dCI6Iit6XCLDqT9cbiJ9XSwiaW5wdXQiOiJhXG4iLCJjYXNlcyI6ImEgLT4gYiIsImVkaXRpb24iOiIyMDE1In0"
    );
}

#[test]
fn a_link_holds_the_settings_that_change_the_meaning() {
    let compiler = compiler().setting("memoise", "false").setting("seed", "7");
    let link = Answer::new(&compiler, &source("O9")).unwrap().playground("/").link();
    assert_eq!(
        link.unwrap(),
        "/#v1=eyJkaWFsZWN0IjoicHl0aCIsImZpbGVzIjpbeyJuYW1lIjoibWFpbi5weXRoIiwidGV4dCI6Ik85In1dLCJpbnB1dCI6IiIsInNldHRpbmdzIjp7Im1lbW9pc2UiOiJmYWxzZSIsInNlZWQiOiI3In19"
    );
}
