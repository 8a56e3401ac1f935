//! The functions that are spelt with one letter.

use super::{Form, Loop, Token, function, on};
use crate::library;

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "a",
        name: "append or distance",
        form: function(2, &library::APPEND),
        overloads: &[
            on("list/set any", "Adds B to A in place, and gives A.").gives("A").called("append"),
            on("num num", "The absolute difference of A and B.")
                .gives("num")
                .called("absolute difference"),
        ],
        example: ("aY5", "[5]"),
    },
    Token {
        text: "C",
        name: "character, code or transpose",
        form: function(1, &library::CHARACTER),
        overloads: &[
            on(
                "num",
                "The character with the code A or, if there is none, the characters of A in \
                 base 256.",
            )
            .gives("str")
            .called("character of a code"),
            on("complex", "The conjugate of A.").gives("complex").called("conjugate"),
            on("str", "The codes of A as a number in base 256.")
                .gives("int")
                .called("code of a character"),
            on("col", "A transposed, cut to its shortest row.").gives("list").called("transpose"),
        ],
        example: ("C97", "a"),
    },
    Token {
        text: "c",
        name: "divide, chop or split",
        form: Form::Function { arity: 2, optional: 1, native: &library::CHOP },
        overloads: &[
            on("num num", "A divided by B, as a float.").gives("num").called("divide"),
            on("str str/none", "A split at each B, or at whitespace.")
                .gives("list")
                .called("split"),
            on("seq int", "A in pieces of length B.").gives("list").called("chop by length"),
            on("int seq", "B in A pieces of nearly equal length.")
                .gives("list")
                .called("chop into pieces"),
            on("seq col(int)", "A cut at the indices in B.").gives("list").called("cut at indices"),
            on("seq any/none", "A split at each element that equals B.")
                .gives("list")
                .called("split"),
        ],
        example: (r#"c"abcde"2"#, "['ab', 'cd', 'e']"),
    },
    Token {
        text: "E",
        name: "evaluate a line of input",
        form: function(0, &library::READ_LITERAL),
        overloads: &[on("", "The next line of input, read as a Python literal.")],
        example: (r#".xE"no input""#, "no input"),
    },
    Token {
        text: "e",
        name: "last, or modulo 10",
        form: function(1, &library::LAST),
        overloads: &[
            on("seq", "The last element of A.").gives("element").called("last"),
            on("num", "A modulo 10.").gives("num").called("modulo 10"),
            on("complex", "The imaginary part of A.").gives("float").called("imaginary part"),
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
            on(
                "lambda(T) col",
                "The elements of B for which A is true. Nested filters use Y, then Z.",
            )
            .gives("list")
            .called("filter"),
            on("lambda(T) num/none", "The first number from B, or from 1, for which A is true.")
                .gives("num")
                .called("first number that passes"),
        ],
        example: ("f%T2U5", "[1, 3]"),
    },
    Token {
        text: "g",
        name: "at least, or suffix",
        form: function(2, &library::AT_LEAST),
        overloads: &[
            on("num num", "Whether A is at least B.").gives("int").called("at least"),
            on("seq seq", "Whether A does not sort before B.").gives("int").called("at least"),
            on("seq int", "A from its Bth element on, counting from 1.")
                .gives("A")
                .called("suffix"),
            on("set col", "Whether A holds every element of B.")
                .gives("int")
                .called("is a superset"),
        ],
        example: ("g3 2", "True"),
    },
    Token {
        text: "h",
        name: "first, or plus 1",
        form: function(1, &library::HEAD),
        overloads: &[
            on("seq", "The first element of A.").gives("element").called("first"),
            on("num", "A plus 1.").gives("A").called("plus 1"),
        ],
        example: (r#"h"abc""#, "a"),
    },
    Token {
        text: "i",
        name: "from base, or GCD",
        form: function(2, &library::FROM_BASE),
        overloads: &[
            on("str int", "The number that A spells in base B.").gives("int").called("from base"),
            on("seq num", "The number with the digits A in base B.")
                .gives("num")
                .called("from base"),
            on("int int", "The greatest common divisor, with the sign of B.")
                .gives("int")
                .called("GCD"),
        ],
        example: (r#"i"ff"16"#, "255"),
    },
    Token {
        text: "j",
        name: "join, or to base",
        form: Form::Function { arity: 2, optional: 1, native: &library::JOIN },
        overloads: &[
            on("any col", "The texts of the elements of B, joined by that of A.")
                .gives("str")
                .called("join"),
            on("col none", "The texts of the elements of A, joined by newlines.")
                .gives("str")
                .called("join by newlines"),
            on("int int", "The digits of A in base B.").gives("ints").called("to base"),
        ],
        example: (r"j\-U3", "0-1-2"),
    },
    Token {
        text: "l",
        name: "length, or log base 2",
        form: function(1, &library::LENGTH),
        overloads: &[
            on("col", "The number of elements of A.").gives("int").called("length"),
            on("num", "The logarithm of A to base 2.").gives("num").called("log base 2"),
        ],
        example: ("lG", "26"),
    },
    Token {
        text: "m",
        name: "map",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["d", "k", "b"], kind: Loop::Map },
        overloads: &[on(
            "lambda(d) col/num",
            "A for each element of B. Nested maps use k, then b.",
        )
        .gives("list")],
        example: ("m*dd4", "[0, 1, 4, 9]"),
    },
    Token {
        text: "n",
        name: "not equal",
        form: function(2, &library::UNEQUAL),
        overloads: &[on("any any", "Whether A and B differ.").gives("int")],
        example: ("n1 2", "True"),
    },
    Token {
        text: "O",
        name: "random",
        form: function(1, &library::RANDOM),
        overloads: &[
            on(
                "int",
                "An integer below A. For 0, a float below 1. A negative A seeds the generator.",
            )
            .gives("num")
            .called("random number"),
            on("num", "A times a float below 1.").gives("num").called("random number"),
            on("col", "An element of A.").gives("element").called("random element"),
        ],
        example: ("O]7", "7"),
    },
    Token {
        text: "o",
        name: "sort by",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["N", "Z"], kind: Loop::Order },
        overloads: &[on("lambda(N) col/num", "B sorted by A. A nested sort uses Z.").gives("seq")],
        example: ("o_NU3", "[2, 1, 0]"),
    },
    Token {
        text: "P",
        name: "prime factors, is prime, or all but the last",
        form: function(1, &library::PRIMES),
        overloads: &[
            on("natural", "The prime factors of A, ascending.")
                .gives("ints")
                .called("prime factors"),
            on("negative", "Whether -A is prime.").gives("int").called("is prime"),
            on("float/complex", "The phase of A.").gives("float").called("phase"),
            on("seq", "A without its last element.").gives("A").called("all but the last"),
        ],
        example: ("P12", "[2, 2, 3]"),
    },
    Token {
        text: "p",
        name: "print with no newline",
        form: function(1, &library::PRINT),
        overloads: &[on("any", "Prints A, and gives it.").gives("A")],
        example: ("p1p2k", "12"),
    },
    Token {
        text: "q",
        name: "equal",
        form: function(2, &library::EQUAL),
        overloads: &[on("any any", "Whether A equals B.").gives("int")],
        example: ("q1 1.0", "True"),
    },
    Token {
        text: "r",
        name: "range, or string operation",
        form: function(2, &library::RANGE),
        overloads: &[
            on("int int", "The integers from A towards B, without B.")
                .gives("ints")
                .called("range"),
            on("str str", "The strings from A towards B, as numbers in base 256.")
                .gives("list")
                .called("range of strings"),
            on("str 0", "A in lower case.").gives("str").called("lower case"),
            on("str 1", "A in upper case.").gives("str").called("upper case"),
            on("str 2", "A with the case of each letter swapped.").gives("str").called("swap case"),
            on("str 3", "A in title case: a letter is a capital unless it follows a letter.")
                .gives("str")
                .called("title case"),
            on("str 4", "A with its first character in upper case, and the rest in lower case.")
                .gives("str")
                .called("capitalise"),
            on("str 5", "The words of A, each capitalised, joined by single spaces.")
                .gives("str")
                .called("capitalise each word"),
            on("str 6", "A without whitespace at its ends.").gives("str").called("strip"),
            on("str 7", "The words of A, each read as a Python literal.")
                .gives("list")
                .called("evaluate the words"),
            on("seq 8", "The runs of A, as pairs of a length and an element.")
                .gives("list")
                .called("run-length encode"),
            on("seq 9", r#"The runs in A, expanded. A string has the form "3a2b"."#)
                .gives("seq")
                .called("run-length decode"),
            on("int seq", "The same as with the operands swapped.").called("string operation"),
        ],
        example: (r#"r"Ab"1"#, "AB"),
    },
    Token {
        text: "S",
        name: "sort, or range from 1",
        form: function(1, &library::SORTED),
        overloads: &[
            on("col", "A sorted.").gives("seq").called("sort"),
            on("num", "The integers from 1 to A.").gives("ints").called("range from 1"),
        ],
        example: ("S3", "[1, 2, 3]"),
    },
    Token {
        text: "s",
        name: "sum, or integer",
        form: function(1, &library::SUM),
        overloads: &[
            on("lst", "The elements of A, added with +.").called("sum"),
            on("num/str", "A as an integer.").gives("int").called("as an integer"),
            on("complex", "The real part of A.").gives("float").called("real part"),
        ],
        example: ("sS4", "10"),
    },
    Token {
        text: "t",
        name: "all but the first, or minus 1",
        form: function(1, &library::TAIL),
        overloads: &[
            on("seq", "A without its first element.").gives("A").called("all but the first"),
            on("num", "A minus 1.").gives("A").called("minus 1"),
        ],
        example: (r#"t"abc""#, "bc"),
    },
    Token {
        text: "U",
        name: "range from 0",
        form: function(1, &library::UNARY_RANGE),
        overloads: &[
            on("num", "The integers from 0 up to A, or from a negative A up to 0.")
                .gives("ints")
                .called("range from 0"),
            on("col", "The indices of A.").gives("ints").called("indices"),
        ],
        example: ("U3", "[0, 1, 2]"),
    },
    Token {
        text: "u",
        name: "reduce, or fixed point",
        form: Form::Lambda { arity: 3, optional: 1, variables: &["GH", "NT"], kind: Loop::Reduce },
        overloads: &[
            on(
                "lambda(G,H) seq/num any",
                "Reduces B with A, from C. G is the value so far and H the element; a nested \
                 use has N and T.",
            )
            .called("reduce"),
            on(
                "lambda(G,H) any none",
                "Applies A from B on, until a value comes again. H counts the steps.",
            )
            .called("fixed point"),
        ],
        example: ("u*GHS4 1", "24"),
    },
    Token {
        text: "v",
        name: "evaluate",
        form: function(1, &library::EVALUATE),
        overloads: &[on("str", "The value of the Python literal or arithmetic in A.")],
        example: (r#"v"2**3+1""#, "9"),
    },
    Token {
        text: "w",
        name: "read a line",
        form: function(0, &library::READ_LINE),
        overloads: &[on("", "The next line of input.").gives("str")],
        example: (r#".xw"no input""#, "no input"),
    },
    Token {
        text: "X",
        name: "assign at, or translate",
        form: Form::Function { arity: 3, optional: 1, native: &library::ASSIGN_AT },
        overloads: &[
            on("seq int any", "A with C at index B, which wraps around. A list changes in place.")
                .gives("A")
                .called("assign at"),
            on("dict any any", "Sets the key B of A to C, and gives A.")
                .gives("dict")
                .called("assign at"),
            on(
                "seq seq seq/none",
                "A with each element of B replaced by that of C, or of B reversed.",
            )
            .gives("seq")
            .called("translate"),
            on("int list any", "Adds C to the element of B at index A, and gives B.")
                .gives("list")
                .called("add at"),
            on("any dict any", "Adds C to the value of B for the key A, and gives B.")
                .gives("dict")
                .called("add at"),
            on("int str any", "B with C inserted at index A.").gives("str").called("insert"),
        ],
        example: (r"XU3 1\a", "[0, 'a', 2]"),
    },
    Token {
        text: "x",
        name: "find, or xor",
        form: function(2, &library::FIND),
        overloads: &[
            on("lst any", "The first index of B in A, or -1.").gives("int").called("find"),
            on("any lst", "All indices of A in B.").gives("ints").called("find all"),
            on("str any", "The first index of the text of B in A, or -1.")
                .gives("int")
                .called("find"),
            on("int int", "The bits that are in just one of them.").gives("int").called("xor"),
        ],
        example: (r"xG\c", "2"),
    },
    Token {
        text: "y",
        name: "subsets, or double",
        form: function(1, &library::SUBSETS),
        overloads: &[
            on("col", "All subsets of A, shortest first.").gives("list").called("subsets"),
            on("num", "A times 2.").gives("A").called("double"),
        ],
        example: (r#"y"ab""#, "['', 'a', 'b', 'ab']"),
    },
];
