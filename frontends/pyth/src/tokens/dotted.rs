//! The functions that are spelt with a dot and a letter.

use super::{Form, Loop, Token, function, on};
use crate::library;

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: ".A",
        name: "all",
        form: function(1, &library::ALL),
        overloads: &[on("col", "Whether every element of A is true.").gives("int")],
        example: (".AS3", "True"),
    },
    Token {
        text: ".a",
        name: "absolute value, or norm",
        form: function(1, &library::ABSOLUTE),
        overloads: &[
            on("num", "The magnitude of A.").gives("num").called("absolute value"),
            on("lst", "The length of the vector A, or the distance between its two vectors.")
                .gives("num")
                .called("norm"),
        ],
        example: (".a,3 4", "5.0"),
    },
    Token {
        text: ".B",
        name: "binary",
        form: function(1, &library::BINARY),
        overloads: &[
            on("int/str", "A in base 2. A string stands for its UTF-8 bytes.").gives("str")
        ],
        example: (".B5", "101"),
    },
    Token {
        text: ".b",
        name: "map two in parallel",
        form: Form::Lambda { arity: 3, optional: 1, variables: &["NY"], kind: Loop::Zip },
        overloads: &[
            on(
                "lambda(N,Y) col/num col/num",
                "A for each pair of corresponding elements of B and C.",
            )
            .gives("list"),
            on("lambda(N,Y) col none", "A for each pair in B.").gives("list"),
        ],
        example: (r#".b*NYS3"abc""#, "['a', 'bb', 'ccc']"),
    },
    Token {
        text: ".C",
        name: "combinations with replacement",
        form: function(2, &library::MULTICOMBINATIONS),
        overloads: &[on("col int", "All choices of B elements of A, each any number of times.")
            .gives("list")],
        example: (r#".C"ab"2"#, "['aa', 'ab', 'bb']"),
    },
    Token {
        text: ".c",
        name: "combinations",
        form: function(2, &library::COMBINATIONS),
        overloads: &[
            on("col int", "All choices of B elements of A.").gives("list").called("combinations"),
            on("int int", "The number of ways to choose B of A.")
                .gives("int")
                .called("binomial coefficient"),
        ],
        example: (".c5 2", "10"),
    },
    Token {
        text: ".D",
        name: "divmod, or delete at",
        form: function(2, &library::DIVMOD),
        overloads: &[
            on("num num", "The quotient and the remainder.").gives("list").called("divmod"),
            on("seq num/col", "A without the elements at the indices B.")
                .gives("seq")
                .called("delete at"),
        ],
        example: (".D7 2", "[3, 1]"),
    },
    Token {
        text: ".d",
        name: "dict, time or sleep",
        form: function(1, &library::DICT_OR_TIME),
        overloads: &[
            on("col", "The dict of the pairs in A.").gives("dict").called("dict"),
            on("0", "The seconds since 1970.").gives("float").called("the Unix time"),
            on("1", "The seconds since the program started.")
                .gives("float")
                .called("the running time"),
            on("2", "The local date and time, as a list.")
                .gives("ints")
                .called("the date and time"),
            on("3", "The current year.").gives("natural").called("the year"),
            on("4", "The current month.").gives("natural").called("the month"),
            on("5", "The current day.").gives("natural").called("the day"),
            on("6", "The current hour.").gives("natural").called("the hour"),
            on("7", "The current minute.").gives("natural").called("the minute"),
            on("8", "The current second.").gives("natural").called("the second"),
            on("9", "The current weekday, from Monday as 0.")
                .gives("natural")
                .called("the weekday"),
            on("num", "Sleeps for A seconds.").called("sleep"),
        ],
        example: (".d],1 2", "{1: 2}"),
    },
    Token {
        text: ".E",
        name: "any, or ceiling",
        form: function(1, &library::ANY),
        overloads: &[
            on("col", "Whether some element of A is true.").gives("int").called("any"),
            on("num", "A rounded up.").gives("int").called("ceiling"),
        ],
        example: (".E2.5", "3"),
    },
    Token {
        text: ".e",
        name: "map with indices",
        form: Form::Lambda {
            arity: 2,
            optional: 0,
            variables: &["kb", "YZ"],
            kind: Loop::Enumerate,
        },
        overloads: &[on(
            "lambda(k,b) col",
            "A for each index k and element b of B. A nested use has Y and Z.",
        )
        .gives("list")],
        example: (r#".e*kb"abc""#, "['', 'b', 'cc']"),
    },
    Token {
        text: ".F",
        name: "format",
        form: function(2, &library::FORMAT),
        overloads: &[
            on("str any", "Python's str.format. A list B gives several values.").gives("str")
        ],
        example: (r#".F"{}:{:.1f}",1 2"#, "1:2.0"),
    },
    Token {
        text: ".f",
        name: "first few that pass",
        form: Form::Lambda { arity: 3, optional: 1, variables: &["Z"], kind: Loop::First },
        overloads: &[
            on(
                "lambda(Z) int num/str/none",
                "The first B values for which A is true, counting up from C, or from 1.",
            )
            .gives("list"),
            on("lambda(Z) int col", "The first B elements of C for which A is true.").gives("list"),
        ],
        example: (".fP_Z3", "[2, 3, 5]"),
    },
    Token {
        text: ".g",
        name: "group by",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["k"], kind: Loop::Group },
        overloads: &[on(
            "lambda(k) col/num",
            "The elements of B in groups with the same A, sorted by it.",
        )
        .gives("list")],
        example: (".g%k2U4", "[[0, 2], [1, 3]]"),
    },
    Token {
        text: ".H",
        name: "hexadecimal",
        form: function(1, &library::HEXADECIMAL),
        overloads: &[
            on("int/str", "A in base 16. A string stands for its UTF-8 bytes.").gives("str")
        ],
        example: (".H255", "ff"),
    },
    Token {
        text: ".h",
        name: "hash",
        form: function(1, &library::HASH),
        overloads: &[
            on("any", "The SHA-256 of the representation of A, as an integer.").gives("int")
        ],
        example: ("q.h1.h!0", "True"),
    },
    Token {
        text: ".I",
        name: "invert",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["G"], kind: Loop::Invert },
        overloads: &[on(
            "lambda(G) num",
            "The positive float at which the increasing function A reaches B.",
        )
        .gives("float")],
        example: (".I*GG9", "3.0"),
    },
    Token {
        text: ".i",
        name: "interleave",
        form: function(2, &library::INTERLEAVE),
        overloads: &[on(
            "col col",
            "The elements of A and B in turn, then the rest of the longer.",
        )
        .gives("seq")],
        example: (r#".i"abc""12""#, "a1b2c"),
    },
    Token {
        text: ".j",
        name: "complex number",
        form: Form::Function { arity: 2, optional: 2, native: &library::COMPLEX },
        overloads: &[on(
            "num/none num/none",
            "A plus B times the imaginary unit. A is 0 and B is 1 if left out.",
        )
        .gives("complex")],
        example: (".j1 2", "(1+2j)"),
    },
    Token {
        text: ".l",
        name: "logarithm",
        form: Form::Function { arity: 2, optional: 1, native: &library::LOGARITHM },
        overloads: &[on("num num/none", "The logarithm of A to base B, or to base e.").gives("num")],
        example: (".l8 2", "3.0"),
    },
    Token {
        text: ".M",
        name: "those with the greatest",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["Z"], kind: Loop::Maxima },
        overloads: &[
            on("lambda(Z) col/num", "The elements of B for which A is greatest.").gives("list")
        ],
        example: (".M%Z3U6", "[2, 5]"),
    },
    Token {
        text: ".m",
        name: "those with the least",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["b"], kind: Loop::Minima },
        overloads: &[
            on("lambda(b) col/num", "The elements of B for which A is least.").gives("list")
        ],
        example: (".m%b3U6", "[0, 3]"),
    },
    Token {
        text: ".n",
        name: "flatten, or constant",
        form: function(1, &library::FLATTEN),
        overloads: &[
            on("lst", "The elements of A at any depth, in one list.")
                .gives("list")
                .called("flatten"),
            on("0", "Pi.").gives("float").called("pi"),
            on("1", "Euler's number, e.").gives("float").called("e"),
            on("2", "The square root of 2.").gives("float").called("the square root of 2"),
            on("3", "The golden ratio.").gives("float").called("the golden ratio"),
            on("4", "Infinity.").gives("float").called("infinity"),
            on("5", "Minus infinity.").gives("float").called("minus infinity"),
            on("6", "NaN, which is not a number.").gives("float").called("NaN"),
        ],
        example: (".n[1[2[3", "[1, 2, 3]"),
    },
    Token {
        text: ".O",
        name: "average, or octal",
        form: function(1, &library::AVERAGE),
        overloads: &[
            on("int/str", "A in base 8. A string stands for its UTF-8 bytes.")
                .gives("str")
                .called("octal"),
            on("col(num)", "The mean of A, or 0.0 if it is empty.").gives("num").called("average"),
        ],
        example: (".OS4", "2.5"),
    },
    Token {
        text: ".P",
        name: "permutations of a length",
        form: function(2, &library::ARRANGEMENTS),
        overloads: &[
            on("col int", "All arrangements of B elements of A.")
                .gives("list")
                .called("permutations of a length"),
            on("int int", "The number of ways to arrange B of A.")
                .gives("int")
                .called("number of arrangements"),
            on("int col", "The permutation of B with the number A, which wraps around.")
                .gives("seq")
                .called("nth permutation"),
        ],
        example: (r#".P"abc"2"#, "['ab', 'ac', 'ba', 'bc', 'ca', 'cb']"),
    },
    Token {
        text: ".p",
        name: "permutations",
        form: function(1, &library::PERMUTATIONS),
        overloads: &[on("col/num", "All orders of the elements of A.").gives("list")],
        example: (".p2", "[[0, 1], [1, 0]]"),
    },
    Token {
        text: ".Q",
        name: "evaluate all input",
        form: function(0, &library::READ_ALL_LITERALS),
        overloads: &[
            on("", "The remaining lines of input, each read as a Python literal.").gives("list")
        ],
        example: (".Q", "[]"),
    },
    Token {
        text: ".q",
        name: "quit",
        form: function(0, &library::QUIT),
        overloads: &[on("", "Ends the program.")],
        example: ("1.q2", "1"),
    },
    Token {
        text: ".R",
        name: "round",
        form: function(2, &library::ROUND),
        overloads: &[
            on("num int", "A rounded to B decimals; for 0, to an integer.").gives("num"),
            on("num float", "A rounded to as many decimals as B has.").gives("num"),
        ],
        example: (".R2.567 2", "2.57"),
    },
    Token {
        text: ".r",
        name: "rotate through",
        form: function(2, &library::ROTATE_THROUGH),
        overloads: &[on("col seq", "A with each element of B replaced by the one after it in B.")
            .gives("col")],
        example: (r#".r"hal"G"#, "ibm"),
    },
    Token {
        text: ".S",
        name: "shuffle",
        form: function(1, &library::SHUFFLE),
        overloads: &[on("col/num", "A in a random order. A list changes in place.").gives("seq")],
        example: ("S.S3", "[0, 1, 2]"),
    },
    Token {
        text: ".s",
        name: "strip",
        form: function(2, &library::STRIP),
        overloads: &[on("seq any", "A without B, or the elements of B, at its ends.").gives("A")],
        example: (r#".s"xxaxx"\x"#, "a"),
    },
    Token {
        text: ".T",
        name: "justified transpose",
        form: function(1, &library::TRANSPOSE),
        overloads: &[on("col", "The columns of A, whatever the lengths of its rows.").gives("col")],
        example: (r#".T["ab"\c)"#, "['ac', 'b']"),
    },
    Token {
        text: ".t",
        name: "trigonometry, or padded transpose",
        form: Form::Function { arity: 2, optional: 1, native: &library::TRIGONOMETRY },
        overloads: &[
            on("num 0", "The sine of A, an angle in radians.").gives("float").called("sine"),
            on("num 1", "The cosine of A, an angle in radians.").gives("float").called("cosine"),
            on("num 2", "The tangent of A, an angle in radians.").gives("float").called("tangent"),
            on("num 3", "The inverse sine of A, in radians.").gives("float").called("arcsine"),
            on("num 4", "The inverse cosine of A, in radians.").gives("float").called("arccosine"),
            on("num 5", "The inverse tangent of A, in radians.")
                .gives("float")
                .called("arctangent"),
            on("num 6", "The angle of A radians, in degrees.").gives("float").called("to degrees"),
            on("num 7", "The angle of A degrees, in radians.").gives("float").called("to radians"),
            on("num 8", "The hyperbolic sine of A.").gives("float").called("hyperbolic sine"),
            on("num 9", "The hyperbolic cosine of A.").gives("float").called("hyperbolic cosine"),
            on("num 10", "The hyperbolic tangent of A.")
                .gives("float")
                .called("hyperbolic tangent"),
            on("num 11", "The inverse hyperbolic sine of A.")
                .gives("float")
                .called("inverse hyperbolic sine"),
            on("num 12", "The inverse hyperbolic cosine of A.")
                .gives("float")
                .called("inverse hyperbolic cosine"),
            on("num 13", "The inverse hyperbolic tangent of A.")
                .gives("float")
                .called("inverse hyperbolic tangent"),
            on("lst any/none", "The columns of A, with short rows padded by B or a space.")
                .gives("list")
                .called("padded transpose"),
        ],
        example: (r#".t["ab"\c)\-"#, "['ac', 'b-']"),
    },
    Token {
        text: ".U",
        name: "reduce from the first",
        form: Form::Lambda { arity: 2, optional: 0, variables: &["bZ", "kY"], kind: Loop::Fold },
        overloads: &[on(
            "lambda(b,Z) seq/int",
            "Reduces B with A, from its first element. A nested use has k and Y.",
        )],
        example: (".U-bZ[9 2 3", "4"),
    },
    Token {
        text: ".u",
        name: "cumulative reduce, or orbit",
        form: Form::Lambda { arity: 3, optional: 1, variables: &["NY"], kind: Loop::Scan },
        overloads: &[
            on("lambda(N,Y) seq/num any", "Like u, but gives every value on the way, from C on.")
                .gives("list")
                .called("cumulative reduce"),
            on(
                "lambda(N,Y) any none",
                "Applies A from B on, and gives the values before the first repeat.",
            )
            .gives("list")
            .called("orbit"),
        ],
        example: (".u+NYS3Z", "[0, 1, 3, 6]"),
    },
    Token {
        text: ".v",
        name: "evaluate Pyth",
        form: function(1, &library::EVALUATE_PYTH),
        overloads: &[on(
            "str",
            "The value of the first Pyth expression in A, which sees the globals.",
        )],
        example: (r#".v"+T1""#, "11"),
    },
    Token {
        text: ".w",
        name: "write a file",
        form: Form::Function { arity: 2, optional: 1, native: &library::WRITE_FILE },
        overloads: &[on(
            "any str/none",
            "Appends A and a newline to the file B, or o.txt. A name with no dot gets .txt. \
                 URLs and images are not supported.",
        )],
        example: (r#".x.w1 2"not a name""#, "not a name"),
    },
    Token {
        text: ".y",
        name: "subsets in all orders",
        form: function(1, &library::ORDERED_SUBSETS),
        overloads: &[
            on("col/num", "All arrangements of any number of elements of A.").gives("list")
        ],
        example: (r#".y"ab""#, "['', 'a', 'b', 'ab', 'ba']"),
    },
    Token {
        text: ".Z",
        name: "compress or decompress",
        form: function(1, &library::ZLIB),
        overloads: &[on(
            "str",
            "The bytes of A decompressed with zlib or, if that fails, compressed.",
        )
        .gives("str")],
        example: (r#".Z.Z"abc""#, "abc"),
    },
    Token {
        text: ".z",
        name: "all input",
        form: function(0, &library::READ_ALL_LINES),
        overloads: &[on("", "The remaining lines of input.").gives("list")],
        example: (".z", "[]"),
    },
];
