//! An entry for each number that chooses what `r` or `.t` does. Its meaning is the token table's.

use polylect_core::Builtin;

use super::{also_called, capitalised, example};
use crate::tokens;

/// Other words for a code, an example, and what that prints.
type Code = (&'static str, &'static str, &'static str);

/// For each token, its codes from 0 on.
const CODES: [(&str, &[Code]); 2] = [
    (
        "r",
        &[
            ("lowercase, downcase", r#"r"Ab Cd"0"#, "ab cd"),
            ("uppercase, upcase", r#"r"Ab Cd"1"#, "AB CD"),
            ("swapcase, toggle case, invert case", r#"r"Ab Cd"2"#, "aB cD"),
            ("titlecase", r#"r"ab-cd"3"#, "Ab-Cd"),
            ("capitalize, sentence case", r#"r"ab CD"4"#, "Ab cd"),
            ("capwords, capitalize", r#"r"ab-cd ef"5"#, "Ab-cd Ef"),
            ("trim", r#"`r" ab "6"#, "'ab'"),
            ("split and parse numbers", r#"r"1 2.5"7"#, "[1, 2.5]"),
            ("RLE, run length encoding", r#"r"aab"8"#, "[[2, 'a'], [1, 'b']]"),
            ("RLE, run length decoding", r#"r"3a2b"9"#, "aaabb"),
        ],
    ),
    (
        ".t",
        &[
            ("sin", ".R.t1 0 3", "0.841"),
            ("cos", ".R.t1 1 3", "0.54"),
            ("tan", ".R.t1 2 3", "1.557"),
            ("asin", ".R.t1 3 3", "1.571"),
            ("acos", ".R.t0 4 3", "1.571"),
            ("atan", ".R.t1 5 3", "0.785"),
            ("", ".t.n0 6", "180.0"),
            ("", ".R.t180 7 3", "3.142"),
            ("sinh", ".R.t1 8 3", "1.175"),
            ("cosh", ".R.t1 9 3", "1.543"),
            ("tanh", ".R.t1T3", "0.762"),
            ("asinh", ".R.t1 11 3", "0.881"),
            ("acosh", ".R.t2 12 3", "1.317"),
            ("atanh", ".R.t.5 13 3", "0.549"),
        ],
    ),
];

pub(super) fn entries() -> impl Iterator<Item = Builtin> {
    CODES.into_iter().flat_map(|(text, codes)| {
        codes.iter().enumerate().filter_map(move |(number, code)| entry(text, number, *code))
    })
}

fn entry(text: &str, number: usize, (words, program, output): Code) -> Option<Builtin> {
    let ending = format!(" {number}");
    let overload =
        tokens::find(text)?.overloads.iter().find(|it| it.operands.ends_with(&ending))?;
    let doc = format!(
        "{}.\n\n{}\n\n{}{}",
        capitalised(overload.name?),
        overload.meaning,
        also_called(words),
        example((program, output))
    );
    let signature = format!("{text} {}", overload.operands);
    Some(Builtin::new("codes", &format!("{text} A {number}"), &signature, &doc))
}
