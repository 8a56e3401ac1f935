//! Short runs of tokens that do what other languages have one builtin for.

use polylect_core::Builtin;

use super::{also_called, example};

/// The code, the types of its operands, its meaning, other words for it, an example, and what that
/// prints. Operands follow the code, unless it has an `A` and perhaps a `B` in their place.
type Idiom = (&'static str, &'static str, &'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const IDIOMS: &[Idiom] = &[
    ("eS", "seq", "The maximum of A.", "largest, greatest, biggest, highest", "eS[3 9 4", "9"),
    ("hS", "seq", "The minimum of A.", "smallest, least, lowest", "hS[3 9 4", "3"),
    ("eS,", "any any", "The maximum of A and B.", "larger, greater", "eS,3 9", "9"),
    ("hS,", "any any", "The minimum of A and B.", "smaller, lesser", "hS,3 9", "3"),
    ("_S", "col", "A sorted in descending order.", "reverse sort", "_S[3 9 4", "[9, 4, 3]"),
    ("elD", "col", "The longest element of A.", "maximum by length", r#"elDc"a ccc bb"d"#, "ccc"),
    ("hlD", "col", "The shortest element of A.", "minimum by length", r#"hlDc"ccc a bb"d"#, "a"),
    ("eo/QN", "seq", "The most common element of A, which is Q too.", "mode, most frequent", r#"J"banana"eo/JNJ"#, "a"),
    ("_I", "seq", "Whether A is a palindrome.", "symmetric, equals its reverse", r#"_I"level""#, "True"),
    ("_I`", "int", "Whether the digits of A are a palindrome.", "palindromic number", "_I`121", "True"),
    ("s_B", "seq", "A followed by its reverse.", "mirror, palindromise, palindromize", r#"s_B"ab""#, "abba"),
    ("SI", "seq", "Whether A is sorted.", "ascending, non-decreasing", "SI[1 2 2", "True"),
    ("{I", "seq", "Whether all elements of A are unique.", "distinct, different, no duplicates", r#"{I"abca""#, "False"),
    ("!t{", "seq", "Whether all elements of A are equal.", "same, identical, constant", "!t{[7 7 7", "True"),
    ("l{", "seq", "The number of unique elements of A.", "count distinct", r#"l{"banana""#, "3"),
    ("qS A S B", "seq seq", "Whether A and B are anagrams.", "same elements, permutation of", r#"qS"listen"S"silent""#, "True"),
    ("sI", "num", "Whether A is a whole number.", "is integer", "sI2.5", "False"),
    ("@ A 2", "num", "The square root of A.", "sqrt", "@16 2", "4.0"),
    ("sI@ A 2", "int", "Whether A is a perfect square.", "", "sI@49 2", "True"),
    ("^ A 2", "num", "A squared.", "", "^7 2", "49"),
    ("^2", "num", "Two to the power of A.", "", "^2T", "1024"),
    ("c1", "num", "The reciprocal of A.", "inverse", "c1 4", "0.25"),
    ("/ A 2", "num", "Half of A, rounded down.", "halve", "/7 2", "3"),
    ("% A 2", "int", "1 if A is odd, and 0 if it is even.", "parity", "%7 2", "1"),
    ("!%", "int int", "Whether A is divisible by B.", "divides, multiple", "!%12 4", "True"),
    ("P_", "int", "Whether A is prime.", "primality test", "P_13", "True"),
    ("fP_TS", "int", "The primes up to A.", "", "fP_TS12", "[2, 3, 5, 7, 11]"),
    (".fP_Z", "int", "The first A primes.", "", ".fP_Z4", "[2, 3, 5, 7]"),
    ("e.fP_Z", "int", "The Ath prime.", "nth prime", "e.fP_Z5", "11"),
    ("{P", "int", "The distinct prime factors of A.", "unique", "{P12", "[2, 3]"),
    ("f!%QTS", "int", "The divisors of A, which is Q too.", "factors", "J12f!%JTSJ", "[1, 2, 3, 4, 6, 12]"),
    ("/* A B i A B", "int int", "The least common multiple of A and B.", "LCM", "/*4 6i4 6", "12"),
    ("iF", "lst", "The greatest common divisor of all elements of A.", "GCD of a list", "iF[12 18 27", "3"),
    ("*F", "lst", "The product of the elements of A.", "multiply all", "*F[2 3 4", "24"),
    ("sS", "int", "The sum of the integers from 1 to A.", "triangular number", "sS4", "10"),
    ("sM._", "lst", "The cumulative sums of A.", "running total, prefix sums, partial sums", "sM._[1 2 3", "[1, 3, 6]"),
    ("s*V", "lst lst", "The dot product of A and B.", "inner product, scalar product", "s*V[1 2)[3 4", "11"),
    ("hu,eGsG A U2", "int", "The Ath Fibonacci number.", "", "hu,eGsG10U2", "55"),
    ("j A T", "int", "The decimal digits of A.", "", "j123T", "[1, 2, 3]"),
    ("i A T", "lst", "The number with the decimal digits A.", "", "i[1 2 3)T", "123"),
    ("sj A T", "int", "The digit sum of A.", "sum of digits", "sj123T", "6"),
    ("l`", "int", "The number of digits of A.", "", "l`1000", "4"),
    ("s_`", "int", "A with its digits reversed.", "reverse a number", "s_`120", "21"),
    ("j A 2", "int", "The binary digits of A.", "bits", "j6 2", "[1, 1, 0]"),
    ("i A 2", "seq", "The number that A spells in binary.", "from binary", r#"i"110"2"#, "6"),
    ("sj A 2", "int", "The number of bits of A that are set.", "popcount, Hamming weight", "sj7 2", "3"),
    ("snV", "seq seq", "The number of places in which A and B differ.", "Hamming distance", r#"snV"abc""axy""#, "2"),
    ("C,", "seq seq", "A and B zipped into pairs.", "", r#"C,U2"ab""#, "[[0, 'a'], [1, 'b']]"),
    (".: A 2", "seq", "The pairs of neighbours in A.", "adjacent, consecutive, overlapping pairs", r#".:"abc"2"#, "['ab', 'bc']"),
    ("C_", "lst", "The matrix A rotated clockwise.", "turn a grid", r#"C_c"ab cd"d"#, "['ca', 'db']"),
    ("_C", "lst", "The matrix A rotated anticlockwise.", "counterclockwise, turn a grid", r#"_Cc"ab cd"d"#, "['bd', 'ac']"),
    (".e@bk", "lst", "The main diagonal of the matrix A.", "", ".e@bkcS4 2", "[1, 4]"),
    ("r8S", "seq", "Each element of A once, after its count.", "frequencies, histogram, tally", r#"r8S"aba""#, "[[2, 'a'], [1, 'b']]"),
    ("hMr8", "seq", "The lengths of the runs in A.", "", r#"hMr8"aab""#, "[2, 1]"),
    ("eMr8", "seq", "A with one element for each run.", "squeeze, remove consecutive duplicates", r#"eMr8"aab""#, "['a', 'b']"),
    ("fT", "col", "The elements of A that are true.", "truthy, remove zeros, compact", "fT[1 0 2", "[1, 2]"),
    ("tP", "seq", "A without its first and last elements.", "middle, inner", r#"tP"abcd""#, "bc"),
    ("CM", "str", "The character codes of A.", "code points, ord, ASCII values", r#"CM"ab""#, "[97, 98]"),
    ("sCM", "lst", "The string with the character codes A.", "code points, chr", "sCM[97 98", "ab"),
    ("sM", "col", "The elements of A as integers.", "parse numbers", r#"sM"12""#, "[1, 2]"),
    ("c A d", "str", "The words of A.", "split on spaces", r#"c"a b"d"#, "['a', 'b']"),
    ("c A b", "str", "The lines of A.", "split on newlines", r#"c"a\nb"b"#, "['a', 'b']"),
    ("jd", "col", "The elements of A, joined by spaces.", "unwords", "jdS3", "1 2 3"),
    ("jk", "col", "The elements of A, joined into one string.", "concatenate", "jkS3", "123"),
    ("rG1", "", "The alphabet in capitals.", "uppercase letters", "rG1", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    ("jkUT", "", "The string of the ten digits.", "", "jkUT", "0123456789"),
    ("X A G.<G13", "str", "A in ROT13, for lower case letters.", "Caesar cipher", r#"X"hello"G.<G13"#, "uryyb"),
];

pub(super) fn entries() -> impl Iterator<Item = Builtin> {
    IDIOMS.iter().map(|&(code, types, meaning, words, program, output)| {
        let signature = signature(code, types);
        let doc = format!("{meaning}\n\n{}{}", also_called(words), example((program, output)));
        Builtin::new("idioms", code, &signature, &doc)
    })
}

/// The idiom with types in the places of its operands, as in `@ num 2` or `eS seq`.
fn signature(code: &str, types: &str) -> String {
    if !code.contains('A') {
        return format!("{code} {types}").trim_end().to_owned();
    }
    let (first, second) = types.split_once(' ').unwrap_or((types, ""));
    code.replace('A', first).replace('B', second)
}
