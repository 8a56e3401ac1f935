//! The functions that are spelt with one letter.

use super::{Form, Loop, Token, function};
use crate::library;

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "a",
        name: "append or distance",
        form: function(2, &library::APPEND),
        overloads: &[
            ("list/set any", "Adds B to A in place, and gives A."),
            ("num num", "The absolute difference of A and B."),
        ],
        example: ("aY5", "[5]"),
    },
    Token {
        text: "C",
        name: "character, code or transpose",
        form: function(1, &library::CHARACTER),
        overloads: &[
            (
                "num",
                "The character with the code A or, if there is none, the characters of A in \
                 base 256.",
            ),
            ("complex", "The conjugate of A."),
            ("str", "The codes of A as a number in base 256."),
            ("col", "A transposed, cut to its shortest row."),
        ],
        example: ("C97", "a"),
    },
    Token {
        text: "c",
        name: "divide, chop or split",
        form: Form::Function { arity: 2, optional: 1, native: &library::CHOP },
        overloads: &[
            ("num num", "A divided by B, as a float."),
            ("str str/none", "A split at each B, or at whitespace."),
            ("seq int", "A in pieces of length B."),
            ("int seq", "B in A pieces of nearly equal length."),
            ("seq col(int)", "A cut at the indices in B."),
            ("seq any", "A split at each element that equals B."),
        ],
        example: (r#"c"abcde"2"#, "['ab', 'cd', 'e']"),
    },
    Token {
        text: "E",
        name: "evaluate a line of input",
        form: function(0, &library::READ_LITERAL),
        overloads: &[("", "The next line of input, read as a Python literal.")],
        example: (r#".xE"no input""#, "no input"),
    },
    Token {
        text: "e",
        name: "last, or modulo 10",
        form: function(1, &library::LAST),
        overloads: &[
            ("seq", "The last element of A."),
            ("num", "A modulo 10."),
            ("complex", "The imaginary part of A."),
        ],
        example: ("e123", "3"),
    },
    Token {
        text: "f",
        name: "filter",
        form: Form::Lambda {
            arity: 2,
            optional: 1,
            variables: &["T", "Y", "Z"],
            kind: Loop::Filter,
        },
        overloads: &[
            (
                "lambda(T) col",
                "The elements of B for which A is true. Nested filters use Y, then Z.",
            ),
            ("lambda(T) num/none", "The first number from B, or from 1, for which A is true."),
        ],
        example: ("f%T2U5", "[1, 3]"),
    },
    Token {
        text: "g",
        name: "at least, or suffix",
        form: function(2, &library::AT_LEAST),
        overloads: &[
            ("num num", "Whether A is at least B."),
            ("seq seq", "Whether A does not sort before B."),
            ("seq int", "A from its Bth element on, counting from 1."),
            ("set col", "Whether A holds every element of B."),
        ],
        example: ("g3 2", "True"),
    },
    Token {
        text: "h",
        name: "first, or plus 1",
        form: function(1, &library::HEAD),
        overloads: &[("seq", "The first element of A."), ("num", "A plus 1.")],
        example: (r#"h"abc""#, "a"),
    },
    Token {
        text: "i",
        name: "from base, or GCD",
        form: function(2, &library::FROM_BASE),
        overloads: &[
            ("str int", "The number that A spells in base B."),
            ("seq num", "The number with the digits A in base B."),
            ("int int", "The greatest common divisor, with the sign of B."),
        ],
        example: (r#"i"ff"16"#, "255"),
    },
    Token {
        text: "j",
        name: "join, or to base",
        form: Form::Function { arity: 2, optional: 1, native: &library::JOIN },
        overloads: &[
            ("any col", "The texts of the elements of B, joined by that of A."),
            ("col none", "The texts of the elements of A, joined by newlines."),
            ("int int", "The digits of A in base B."),
        ],
        example: (r"j\-U3", "0-1-2"),
    },
    Token {
        text: "l",
        name: "length, or log base 2",
        form: function(1, &library::LENGTH),
        overloads: &[
            ("col", "The number of elements of A."),
            ("num", "The logarithm of A to base 2."),
        ],
        example: ("lG", "26"),
    },
    Token {
        text: "m",
        name: "map",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["d", "k", "b"], kind: Loop::Map },
        overloads: &[("lambda(d) col/num", "A for each element of B. Nested maps use k, then b.")],
        example: ("m*dd4", "[0, 1, 4, 9]"),
    },
    Token {
        text: "n",
        name: "not equal",
        form: function(2, &library::UNEQUAL),
        overloads: &[("any any", "Whether A and B differ.")],
        example: ("n1 2", "True"),
    },
    Token {
        text: "O",
        name: "random",
        form: function(1, &library::RANDOM),
        overloads: &[
            (
                "int",
                "An integer below A. For 0, a float below 1. A negative A seeds the generator.",
            ),
            ("num", "A times a float below 1."),
            ("col", "An element of A."),
        ],
        example: ("O]7", "7"),
    },
    Token {
        text: "o",
        name: "sort by",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["N", "Z"], kind: Loop::Order },
        overloads: &[("lambda(N) col/num", "B sorted by A. A nested sort uses Z.")],
        example: ("o_NU3", "[2, 1, 0]"),
    },
    Token {
        text: "P",
        name: "prime factors, is prime, or all but the last",
        form: function(1, &library::PRIMES),
        overloads: &[
            ("int", "The prime factors of A, ascending. For a negative A, whether -A is prime."),
            ("num", "The phase of A."),
            ("seq", "A without its last element."),
        ],
        example: ("P12", "[2, 2, 3]"),
    },
    Token {
        text: "p",
        name: "print with no newline",
        form: function(1, &library::PRINT),
        overloads: &[("any", "Prints A, and gives it.")],
        example: ("p1p2k", "12"),
    },
    Token {
        text: "q",
        name: "equal",
        form: function(2, &library::EQUAL),
        overloads: &[("any any", "Whether A equals B.")],
        example: ("q1 1.0", "True"),
    },
    Token {
        text: "r",
        name: "range, or string operation",
        form: function(2, &library::RANGE),
        overloads: &[
            ("int int", "The integers from A towards B, without B."),
            ("str str", "The strings from A towards B, as numbers in base 256."),
            (
                "str 0-5",
                "A in lower case, upper case, swapped case, title case, capitalised, or with \
                 each word capitalised.",
            ),
            ("str 6", "A without whitespace at its ends."),
            ("str 7", "The words of A, each read as a Python literal."),
            ("seq 8", "The runs of A, as pairs of a length and an element."),
            ("seq 9", r#"The runs in A, expanded. A string has the form "3a2b"."#),
            ("int seq", "The same as with the operands swapped."),
        ],
        example: (r#"r"Ab"1"#, "AB"),
    },
    Token {
        text: "S",
        name: "sort, or range from 1",
        form: function(1, &library::SORTED),
        overloads: &[("col", "A sorted."), ("num", "The integers from 1 to A.")],
        example: ("S3", "[1, 2, 3]"),
    },
    Token {
        text: "s",
        name: "sum, or integer",
        form: function(1, &library::SUM),
        overloads: &[
            ("lst", "The elements of A, added with +."),
            ("num/str", "A as an integer."),
            ("complex", "The real part of A."),
        ],
        example: ("sS4", "10"),
    },
    Token {
        text: "t",
        name: "all but the first, or minus 1",
        form: function(1, &library::TAIL),
        overloads: &[("seq", "A without its first element."), ("num", "A minus 1.")],
        example: (r#"t"abc""#, "bc"),
    },
    Token {
        text: "U",
        name: "range from 0",
        form: function(1, &library::UNARY_RANGE),
        overloads: &[
            ("num", "The integers from 0 up to A, or from a negative A up to 0."),
            ("col", "The indices of A."),
        ],
        example: ("U3", "[0, 1, 2]"),
    },
    Token {
        text: "u",
        name: "reduce, or fixed point",
        form: Form::Lambda { arity: 3, optional: 1, variables: &["GH", "NT"], kind: Loop::Reduce },
        overloads: &[
            (
                "lambda(G,H) seq/num any",
                "Reduces B with A, from C. G is the value so far and H the element; a nested \
                 use has N and T.",
            ),
            (
                "lambda(G,H) any none",
                "Applies A from B on, until a value comes again. H counts the steps.",
            ),
        ],
        example: ("u*GHS4 1", "24"),
    },
    Token {
        text: "v",
        name: "evaluate",
        form: function(1, &library::EVALUATE),
        overloads: &[("str", "The value of the Python literal or arithmetic in A.")],
        example: (r#"v"2**3+1""#, "9"),
    },
    Token {
        text: "w",
        name: "read a line",
        form: function(0, &library::READ_LINE),
        overloads: &[("", "The next line of input.")],
        example: (r#".xw"no input""#, "no input"),
    },
    Token {
        text: "X",
        name: "assign at, or translate",
        form: Form::Function { arity: 3, optional: 1, native: &library::ASSIGN_AT },
        overloads: &[
            ("seq int any", "A with C at index B, which wraps around. A list changes in place."),
            ("dict any any", "Sets the key B of A to C, and gives A."),
            (
                "seq seq seq/none",
                "A with each element of B replaced by that of C, or of B reversed.",
            ),
            ("int list any", "Adds C to the element of B at index A, and gives B."),
            ("any dict any", "Adds C to the value of B for the key A, and gives B."),
            ("int str any", "B with C inserted at index A."),
        ],
        example: (r"XU3 1\a", "[0, 'a', 2]"),
    },
    Token {
        text: "x",
        name: "find, or xor",
        form: function(2, &library::FIND),
        overloads: &[
            ("seq any", "The first index of B in A, or -1."),
            ("any lst", "All indices of A in B."),
            ("int int", "The bits that are in just one of them."),
        ],
        example: (r"xG\c", "2"),
    },
    Token {
        text: "y",
        name: "subsets, or double",
        form: function(1, &library::SUBSETS),
        overloads: &[("col", "All subsets of A, shortest first."), ("num", "A times 2.")],
        example: (r#"y"ab""#, "['', 'a', 'b', 'ab']"),
    },
];
