//! The functions that are spelt with a symbol, with or without a dot.

use super::{Form, Token, function};
use crate::library;

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "\n",
        name: "print",
        form: function(1, &library::PRINT_LINE),
        overloads: &[("any", "Prints A and a newline, unless A is None, and gives A.")],
        example: ("+\n1 2", "1\n3"),
    },
    Token {
        text: "!",
        name: "not",
        form: function(1, &library::NOT),
        overloads: &[("any", "Whether A is false: zero, empty or None.")],
        example: ("!Y", "True"),
    },
    Token {
        text: "%",
        name: "modulo, every nth or format",
        form: function(2, &library::MODULO),
        overloads: &[
            ("num num", "The remainder of A / B, with the sign of B."),
            ("int seq", "Every Ath element of B."),
            ("str any", "Python's % formatting. A list B gives several values."),
        ],
        example: (r#"%2"abcde""#, "ace"),
    },
    Token {
        text: "'",
        name: "read a file",
        form: function(1, &library::READ_FILE),
        overloads: &[("str", "The lines of the file A. URLs and images are not supported.")],
        example: (r#".x'"no such file"Y"#, "[]"),
    },
    Token {
        text: "*",
        name: "multiply, repeat or product",
        form: function(2, &library::MULTIPLY),
        overloads: &[
            ("num num", "A times B."),
            ("seq int", "A repeated B times, and reversed if B is negative."),
            ("int seq", "B repeated A times."),
            ("col col", "All pairs of an element of A and one of B."),
        ],
        example: (r#"*"ab"2"#, "abab"),
    },
    Token {
        text: "+",
        name: "add or concatenate",
        form: function(2, &library::ADD),
        overloads: &[
            ("num num", "A plus B."),
            ("lst any", "A with B at its end, or the elements of B if that is a list too."),
            ("any lst", "B with A at its start."),
            ("str/num str/num", "The texts of A and B, joined."),
            ("set any", "The union of A with B, or with the elements of B."),
        ],
        example: ("+U2 7", "[0, 1, 7]"),
    },
    Token {
        text: "-",
        name: "subtract or remove",
        form: function(2, &library::SUBTRACT),
        overloads: &[
            ("num num", "A minus B."),
            (
                "col/num col/num",
                "The elements of A that are not in B. A number takes the other operand's type.",
            ),
        ],
        example: (r#"-"banana"\a"#, "bnn"),
    },
    Token {
        text: "/",
        name: "divide or count",
        form: function(2, &library::DIVIDE),
        overloads: &[
            ("num num", "A divided by B, rounded down to an integer."),
            ("seq any", "How often B occurs in A."),
        ],
        example: ("/7 2", "3"),
    },
    Token {
        text: ":",
        name: "slice, range or regex",
        form: Form::Function { arity: 3, optional: 1, native: &library::SLICE },
        overloads: &[
            ("seq int int", "A from index B up to C."),
            ("num num num", "The numbers from A towards B, in steps of C."),
            ("str str str", "A with each match of the regex B replaced by C."),
            ("str str 0/none", "Whether the regex B matches in A."),
            ("str str 1", "All matches of B in A."),
            ("str str 2", "A with each match of B replaced by its first group."),
            ("str str 3", "A split at the matches of B, with their groups."),
            ("str str 4", "For each match of B in A, the match and its groups."),
            (
                "seq/dict col any",
                "Sets A at each index in B to C, or to the elements of C in turn. A list or \
                 dict changes in place.",
            ),
        ],
        example: (":G1 4", "bcd"),
    },
    Token {
        text: "<",
        name: "less than or prefix",
        form: function(2, &library::LESS),
        overloads: &[
            ("num num", "Whether A is less than B. Complex numbers compare by magnitude."),
            ("seq seq", "Whether A sorts before B."),
            ("seq int", "The first B elements of A."),
            ("int seq", "B without its last A elements."),
            ("set col", "Whether A is a proper subset of B."),
        ],
        example: ("<G3", "abc"),
    },
    Token {
        text: ">",
        name: "greater than or suffix",
        form: function(2, &library::GREATER),
        overloads: &[
            ("num num", "Whether A is greater than B. Complex numbers compare by magnitude."),
            ("seq seq", "Whether A sorts after B."),
            ("seq int", "A from index B on."),
            ("int seq", "The last A elements of B."),
            ("set col", "Whether A is a proper superset of B."),
        ],
        example: (">G23", "xyz"),
    },
    Token {
        text: "@",
        name: "index, intersect or root",
        form: function(2, &library::INDEX),
        overloads: &[
            ("seq int", "The element of A at index B, which wraps around."),
            ("dict any", "The value of A for the key B."),
            ("col col", "The elements of B that are in A."),
            ("num num", "The Bth root of A."),
        ],
        example: ("@G27", "b"),
    },
    Token {
        text: "]",
        name: "list of one",
        form: function(1, &library::SINGLETON),
        overloads: &[("any", "The list of A alone.")],
        example: ("]5", "[5]"),
    },
    Token {
        text: "^",
        name: "power",
        form: function(2, &library::POWER),
        overloads: &[
            ("num num", "A to the power of B."),
            ("col int", "All sequences of B elements of A."),
        ],
        example: (r#"^"ab"2"#, "['aa', 'ab', 'ba', 'bb']"),
    },
    Token {
        text: "_",
        name: "negate or reverse",
        form: function(1, &library::NEGATE),
        overloads: &[
            ("num", "Minus A."),
            ("seq", "A reversed."),
            ("dict", "A with keys and values swapped."),
        ],
        example: ("_U3", "[2, 1, 0]"),
    },
    Token {
        text: "`",
        name: "representation",
        form: function(1, &library::REPRESENTATION),
        overloads: &[("any", "A as Python writes it.")],
        example: (r#"`"a""#, "'a'"),
    },
    Token {
        text: "{",
        name: "deduplicate",
        form: function(1, &library::DEDUPLICATE),
        overloads: &[
            (
                "seq",
                "A without its repeated elements. In the 2015 edition, { makes a set, as .{ \
                 does.",
            ),
            ("set/dict", "The elements of A, sorted."),
        ],
        example: (r#"{"banana""#, "ban"),
    },
    Token {
        text: "}",
        name: "is in, or inclusive range",
        form: function(2, &library::WITHIN),
        overloads: &[
            ("any col", "Whether A is an element or a substring of B."),
            ("int int", "The integers from A to B, both included."),
        ],
        example: (r"}\aG", "True"),
    },
    Token {
        text: ".!",
        name: "factorial",
        form: function(1, &library::FACTORIAL),
        overloads: &[("int", "The factorial of A."), ("float", "The gamma function of A + 1.")],
        example: (".!5", "120"),
    },
    Token {
        text: ".&",
        name: "bitwise and",
        form: function(2, &library::BIT_AND),
        overloads: &[("int int", "The bits that are in both.")],
        example: (".&6 3", "2"),
    },
    Token {
        text: ".|",
        name: "bitwise or, or union",
        form: function(2, &library::BIT_OR),
        overloads: &[
            ("int int", "The bits that are in either."),
            ("col col", "The elements that are in either, once each."),
        ],
        example: (".|6 3", "7"),
    },
    Token {
        text: ".+",
        name: "differences",
        form: function(1, &library::DIFFERENCES),
        overloads: &[("seq", "Each element of A minus the one before it.")],
        example: (".+[1 4 9", "[3, 5]"),
    },
    Token {
        text: ".-",
        name: "remove once",
        form: function(2, &library::REMOVE_ONCE),
        overloads: &[("col col", "A without one occurrence of each element of B.")],
        example: (r#".-"banana""an""#, "bana"),
    },
    Token {
        text: "./",
        name: "partitions",
        form: function(1, &library::PARTITIONS),
        overloads: &[
            ("seq", "All ways to cut A into pieces."),
            ("int", "All sorted lists of positive integers that add up to A."),
        ],
        example: ("./3", "[[1, 1, 1], [1, 2], [3]]"),
    },
    Token {
        text: ".:",
        name: "substrings",
        form: Form::Function { arity: 2, optional: 1, native: &library::SUBSTRINGS },
        overloads: &[
            ("seq/num int", "The substrings of A of length B."),
            ("seq/num float", "The substrings whose length is the fraction B of that of A."),
            ("seq/num col", "The substrings whose length is in B."),
            ("seq/num none", "All substrings of A, shortest first."),
        ],
        example: (r#".:"abc"2"#, "['ab', 'bc']"),
    },
    Token {
        text: ".<",
        name: "shift or rotate left",
        form: function(2, &library::SHIFT_LEFT),
        overloads: &[
            ("int int", "A shifted left by B bits."),
            ("seq int", "A rotated left by B places."),
        ],
        example: (".<U3 1", "[1, 2, 0]"),
    },
    Token {
        text: ".>",
        name: "shift or rotate right",
        form: function(2, &library::SHIFT_RIGHT),
        overloads: &[
            ("int int", "A shifted right by B bits."),
            ("seq int", "A rotated right by B places."),
        ],
        example: (".>12 2", "3"),
    },
    Token {
        text: ".[",
        name: "pad",
        form: function(3, &library::PAD),
        overloads: &[
            ("seq any int", "A padded on the right with B, to a multiple of C."),
            ("int seq any", "B padded on both sides with C, to a multiple of A."),
            ("any int seq", "C padded on the left with A, to a multiple of B."),
        ],
        example: (r#".[\0 4"12""#, "0012"),
    },
    Token {
        text: ".^",
        name: "modular power",
        form: function(3, &library::MODULAR_POWER),
        overloads: &[("int int int", "A to the power of B, modulo C.")],
        example: (".^2T1000", "24"),
    },
    Token {
        text: "._",
        name: "sign or prefixes",
        form: function(1, &library::SIGN),
        overloads: &[
            ("num", "-1, 0 or 1, by the sign of A."),
            ("seq", "The prefixes of A that are not empty."),
        ],
        example: (r#"._"abc""#, "['a', 'ab', 'abc']"),
    },
    Token {
        text: ".{",
        name: "set",
        form: Form::Function { arity: 1, optional: 1, native: &library::SET },
        overloads: &[
            ("col", "The set of the elements of A. If one cannot be in a set, all become tuples."),
            ("num", "The set of A alone."),
            ("none", "The empty set."),
        ],
        example: (".{[1 2 1", "{1, 2}"),
    },
];
