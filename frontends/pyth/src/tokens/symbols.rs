//! The functions that are spelt with a symbol, with or without a dot.

use super::{Form, Token, function, on};
use crate::library;

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "\n",
        name: "print",
        form: function(1, &library::PRINT_LINE),
        overloads: &[on("any", "Prints A and a newline, unless A is None, and gives A.")],
        example: ("+\n1 2", "1\n3"),
    },
    Token {
        text: "!",
        name: "not",
        form: function(1, &library::NOT),
        overloads: &[on("any", "Whether A is false: zero, empty or None.").gives("int")],
        example: ("!Y", "True"),
    },
    Token {
        text: "%",
        name: "modulo, every nth or format",
        form: function(2, &library::MODULO),
        overloads: &[
            on("num num", "The remainder of A / B, with the sign of B.")
                .gives("num")
                .called("modulo"),
            on("int seq", "Every Ath element of B.").gives("B").called("every nth element"),
            on("str any", "Python's % formatting. A list B gives several values.")
                .gives("str")
                .called("format"),
        ],
        example: (r#"%2"abcde""#, "ace"),
    },
    Token {
        text: "'",
        name: "read a file",
        form: function(1, &library::READ_FILE),
        overloads: &[
            on("str", "The lines of the file A. URLs and images are not supported.").gives("list")
        ],
        example: (r#".x'"no such file"Y"#, "[]"),
    },
    Token {
        text: "*",
        name: "multiply, repeat or product",
        form: function(2, &library::MULTIPLY),
        overloads: &[
            on("num num", "A times B.").gives("num").called("multiply"),
            on("seq int", "A repeated B times, and reversed if B is negative.")
                .gives("A")
                .called("repeat"),
            on("int seq", "B repeated A times.").gives("B").called("repeat"),
            on("col col", "All pairs of an element of A and one of B.")
                .gives("list")
                .called("Cartesian product"),
        ],
        example: (r#"*"ab"2"#, "abab"),
    },
    Token {
        text: "+",
        name: "add or concatenate",
        form: function(2, &library::ADD),
        overloads: &[
            on("num num", "A plus B.").gives("num").called("add"),
            on("lst any", "A with B at its end, or the elements of B if that is a list too.")
                .gives("list")
                .called("append or concatenate"),
            on("set any", "The union of A with B, or with the elements of B.")
                .gives("set")
                .called("union"),
            on("any lst", "B with A at its start.").gives("list").called("prepend"),
            on("str/num str/num", "The texts of A and B, joined.")
                .gives("str")
                .called("concatenate"),
        ],
        example: ("+U2 7", "[0, 1, 7]"),
    },
    Token {
        text: "-",
        name: "subtract or remove",
        form: function(2, &library::SUBTRACT),
        overloads: &[
            on("num num", "A minus B.").gives("num").called("subtract"),
            on(
                "col/num col/num",
                "The elements of A that are not in B. A number takes the other operand's type.",
            )
            .gives("col")
            .called("remove"),
        ],
        example: (r#"-"banana"\a"#, "bnn"),
    },
    Token {
        text: "/",
        name: "divide or count",
        form: function(2, &library::DIVIDE),
        overloads: &[
            on("num num", "A divided by B, rounded down to an integer.")
                .gives("int")
                .called("floor divide"),
            on("seq any", "How often B occurs in A.").gives("int").called("count"),
        ],
        example: ("/7 2", "3"),
    },
    Token {
        text: ":",
        name: "slice, range or regex",
        form: Form::Function { arity: 3, optional: 1, native: &library::SLICE },
        overloads: &[
            on("seq int int", "A from index B up to C.").gives("A").called("slice"),
            on("num num num", "The numbers from A towards B, in steps of C.")
                .gives("list")
                .called("stepped range"),
            on("str str str", "A with each match of the regex B replaced by C.")
                .gives("str")
                .called("regex replace"),
            on("str str 0/none", "Whether the regex B matches in A.")
                .gives("int")
                .called("regex test"),
            on("str str 1", "All matches of B in A.").gives("list").called("regex matches"),
            on("str str 2", "A with each match of B replaced by its first group.")
                .gives("str")
                .called("regex first groups"),
            on("str str 3", "A split at the matches of B, with their groups.")
                .gives("list")
                .called("regex split"),
            on("str str 4", "For each match of B in A, the match and its groups.")
                .gives("list")
                .called("regex groups"),
            on(
                "seq/dict col any",
                "Sets A at each index in B to C, or to the elements of C in turn. A list or \
                 dict changes in place.",
            )
            .gives("col")
            .called("assign at indices"),
        ],
        example: (":G1 4", "bcd"),
    },
    Token {
        text: "<",
        name: "less than or prefix",
        form: function(2, &library::LESS),
        overloads: &[
            on("num num", "Whether A is less than B. Complex numbers compare by magnitude.")
                .gives("int")
                .called("less than"),
            on("seq seq", "Whether A sorts before B.").gives("int").called("less than"),
            on("seq int", "The first B elements of A.").gives("A").called("prefix"),
            on("int seq", "B without its last A elements.").gives("B").called("drop the last few"),
            on("set col", "Whether A is a proper subset of B.")
                .gives("int")
                .called("is a proper subset"),
        ],
        example: ("<G3", "abc"),
    },
    Token {
        text: ">",
        name: "greater than or suffix",
        form: function(2, &library::GREATER),
        overloads: &[
            on("num num", "Whether A is greater than B. Complex numbers compare by magnitude.")
                .gives("int")
                .called("greater than"),
            on("seq seq", "Whether A sorts after B.").gives("int").called("greater than"),
            on("seq int", "A from index B on.").gives("A").called("suffix"),
            on("int seq", "The last A elements of B.").gives("B").called("the last few"),
            on("set col", "Whether A is a proper superset of B.")
                .gives("int")
                .called("is a proper superset"),
        ],
        example: (">G23", "xyz"),
    },
    Token {
        text: "@",
        name: "index, intersect or root",
        form: function(2, &library::INDEX),
        overloads: &[
            on("seq int", "The element of A at index B, which wraps around.")
                .gives("element")
                .called("index"),
            on("dict any", "The value of A for the key B.").called("look up"),
            on("col col", "The elements of B that are in A.").gives("col").called("intersect"),
            on("num num", "The Bth root of A.").gives("num").called("root"),
        ],
        example: ("@G27", "b"),
    },
    Token {
        text: "]",
        name: "list of one",
        form: function(1, &library::SINGLETON),
        overloads: &[on("any", "The list of A alone.").gives("list")],
        example: ("]5", "[5]"),
    },
    Token {
        text: "^",
        name: "power",
        form: function(2, &library::POWER),
        overloads: &[
            on("num num", "A to the power of B.").gives("num").called("power"),
            on("col int", "All sequences of B elements of A.")
                .gives("list")
                .called("Cartesian power"),
        ],
        example: (r#"^"ab"2"#, "['aa', 'ab', 'ba', 'bb']"),
    },
    Token {
        text: "_",
        name: "negate or reverse",
        form: function(1, &library::NEGATE),
        overloads: &[
            on("num", "Minus A.").gives("negative/float").called("negate"),
            on("seq", "A reversed.").gives("A").called("reverse"),
            on("dict", "A with keys and values swapped.").gives("dict").called("invert"),
        ],
        example: ("_U3", "[2, 1, 0]"),
    },
    Token {
        text: "`",
        name: "representation",
        form: function(1, &library::REPRESENTATION),
        overloads: &[on("any", "A as Python writes it.").gives("str")],
        example: (r#"`"a""#, "'a'"),
    },
    Token {
        text: "{",
        name: "deduplicate",
        form: function(1, &library::DEDUPLICATE),
        overloads: &[
            on(
                "seq",
                "A without its repeated elements. In the 2015 edition, { makes a set, as .{ \
                 does.",
            )
            .gives("A")
            .called("deduplicate"),
            on("set/dict", "The elements of A, sorted.").gives("list").called("sort"),
        ],
        example: (r#"{"banana""#, "ban"),
    },
    Token {
        text: "}",
        name: "is in, or inclusive range",
        form: function(2, &library::WITHIN),
        overloads: &[
            on("any col", "Whether A is an element or a substring of B.")
                .gives("int")
                .called("is in"),
            on("int int", "The integers from A to B, both included.")
                .gives("ints")
                .called("inclusive range"),
        ],
        example: (r"}\aG", "True"),
    },
    Token {
        text: ".!",
        name: "factorial",
        form: function(1, &library::FACTORIAL),
        overloads: &[
            on("int", "The factorial of A.").gives("int").called("factorial"),
            on("float", "The gamma function of A + 1.").gives("float").called("factorial"),
        ],
        example: (".!5", "120"),
    },
    Token {
        text: ".&",
        name: "bitwise and",
        form: function(2, &library::BIT_AND),
        overloads: &[on("int int", "The bits that are in both.").gives("int")],
        example: (".&6 3", "2"),
    },
    Token {
        text: ".|",
        name: "bitwise or, or union",
        form: function(2, &library::BIT_OR),
        overloads: &[
            on("int int", "The bits that are in either.").gives("int").called("bitwise or"),
            on("col col", "The elements that are in either, once each.")
                .gives("col")
                .called("union"),
        ],
        example: (".|6 3", "7"),
    },
    Token {
        text: ".+",
        name: "differences",
        form: function(1, &library::DIFFERENCES),
        overloads: &[on("seq", "Each element of A minus the one before it.").gives("list")],
        example: (".+[1 4 9", "[3, 5]"),
    },
    Token {
        text: ".-",
        name: "remove once",
        form: function(2, &library::REMOVE_ONCE),
        overloads: &[on("col col", "A without one occurrence of each element of B.").gives("seq")],
        example: (r#".-"banana""an""#, "bana"),
    },
    Token {
        text: "./",
        name: "partitions",
        form: function(1, &library::PARTITIONS),
        overloads: &[
            on("seq", "All ways to cut A into pieces.").gives("list").called("partitions"),
            on("int", "All sorted lists of positive integers that add up to A.")
                .gives("list")
                .called("integer partitions"),
        ],
        example: ("./3", "[[1, 1, 1], [1, 2], [3]]"),
    },
    Token {
        text: ".:",
        name: "substrings",
        form: Form::Function { arity: 2, optional: 1, native: &library::SUBSTRINGS },
        overloads: &[
            on("seq/num int", "The substrings of A of length B.")
                .gives("list")
                .called("substrings of a length"),
            on("seq/num float", "The substrings whose length is the fraction B of that of A.")
                .gives("list")
                .called("substrings of a length"),
            on("seq/num col", "The substrings whose length is in B.")
                .gives("list")
                .called("substrings of some lengths"),
            on("seq/num none", "All substrings of A, shortest first.")
                .gives("list")
                .called("all substrings"),
        ],
        example: (r#".:"abc"2"#, "['ab', 'bc']"),
    },
    Token {
        text: ".<",
        name: "shift or rotate left",
        form: function(2, &library::SHIFT_LEFT),
        overloads: &[
            on("int int", "A shifted left by B bits.").gives("int").called("shift left"),
            on("seq int", "A rotated left by B places.").gives("A").called("rotate left"),
        ],
        example: (".<U3 1", "[1, 2, 0]"),
    },
    Token {
        text: ".>",
        name: "shift or rotate right",
        form: function(2, &library::SHIFT_RIGHT),
        overloads: &[
            on("int int", "A shifted right by B bits.").gives("int").called("shift right"),
            on("seq int", "A rotated right by B places.").gives("A").called("rotate right"),
        ],
        example: (".>12 2", "3"),
    },
    Token {
        text: ".[",
        name: "pad",
        form: function(3, &library::PAD),
        overloads: &[
            on("seq any int", "A padded on the right with B, to a multiple of C.")
                .gives("seq")
                .called("pad on the right"),
            on("int seq any", "B padded on both sides with C, to a multiple of A.")
                .gives("seq")
                .called("pad on both sides"),
            on("any int seq", "C padded on the left with A, to a multiple of B.")
                .gives("seq")
                .called("pad on the left"),
        ],
        example: (r#".[\0 4"12""#, "0012"),
    },
    Token {
        text: ".^",
        name: "modular power",
        form: function(3, &library::MODULAR_POWER),
        overloads: &[on("int int int", "A to the power of B, modulo C.").gives("int")],
        example: (".^2T1000", "24"),
    },
    Token {
        text: "._",
        name: "sign or prefixes",
        form: function(1, &library::SIGN),
        overloads: &[
            on("num", "-1, 0 or 1, by the sign of A.").gives("int").called("sign"),
            on("seq", "The prefixes of A that are not empty.").gives("list").called("prefixes"),
        ],
        example: (r#"._"abc""#, "['a', 'ab', 'abc']"),
    },
    Token {
        text: ".{",
        name: "set",
        form: Form::Function { arity: 1, optional: 1, native: &library::SET },
        overloads: &[
            on(
                "col",
                "The set of the elements of A. If one cannot be in a set, all become tuples.",
            )
            .gives("set"),
            on("num", "The set of A alone.").gives("set"),
            on("none", "The empty set.").gives("set"),
        ],
        example: (".{[1 2 1", "{1, 2}"),
    },
];
