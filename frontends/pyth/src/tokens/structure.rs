//! The tokens that shape a program: literals, variables and operators.

use super::{Form, Gather, Operator, Token, on};

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "0",
        name: "number",
        form: Form::Literal,
        overloads: &[on(
            "digits",
            "An integer of any size or, with a point, a float. A leading 0 is a number of \
                 its own.",
        )],
        example: ("[12 2.5 05)", "[12, 2.5, 0, 5]"),
    },
    Token {
        text: r#"""#,
        name: "string",
        form: Form::Literal,
        overloads: &[on(
            "text",
            "A string with Python's escapes, up to the next quote or the end of the program.",
        )],
        example: (r#""a\tb""#, "a\tb"),
    },
    Token {
        text: r"\",
        name: "character",
        form: Form::Literal,
        overloads: &[on("character", "The string of the one character that follows.")],
        example: (r"\a", "a"),
    },
    Token {
        text: r#".""#,
        name: "packed string",
        form: Form::Literal,
        overloads: &[on(
            "text",
            "The first two characters are the lowest and highest of the result; the rest is \
                 its digits in that range, as a number in base 256.",
        )],
        example: (r#"."az+""#, "br"),
    },
    Token {
        text: "$",
        name: "Python literal",
        form: Form::Literal,
        overloads: &[on("text", "Python code in the original. It is not supported.")],
        example: (r#""$""#, "$"),
    },
    Token {
        text: ")",
        name: "end",
        form: Form::End,
        overloads: &[on("", "Ends the innermost function or block.")],
        example: ("[1 2)3", "[1, 2]\n3"),
    },
    Token {
        text: ";",
        name: "end everything",
        form: Form::EndAll,
        overloads: &[on(
            "",
            "Ends all functions and blocks. In a lambda, it is the global that the first \
                 lambda variable hides.",
        )],
        example: ("[1[2;3", "[1, [2]]\n3"),
    },
    Token {
        text: " ",
        name: "separator, or no printing",
        form: Form::Identity,
        overloads: &[on(
            "any",
            "A. It separates two numbers, or a function from a letter that would be sugar. A statement \
             that starts with a space is not printed.",
        )],
        example: (" 1)2", "2"),
    },
    Token {
        text: "[",
        name: "list",
        form: Form::Gather(Gather::List),
        overloads: &[on("any ...", "The list of all its operands.")],
        example: (r#"[1"a")"#, "[1, 'a']"),
    },
    Token {
        text: "(",
        name: "tuple",
        form: Form::Gather(Gather::Tuple),
        overloads: &[on("any ...", "The tuple of all its operands.")],
        example: ("(1 2)", "(1, 2)"),
    },
    Token {
        text: "b",
        name: "variable, at first a newline",
        form: Form::Variable,
        overloads: &[on("", "Starts as a newline.").gives("str")],
        example: ("`b", r"'\n'"),
    },
    Token {
        text: "d",
        name: "variable, at first a space",
        form: Form::Variable,
        overloads: &[on("", "Starts as a space.").gives("str")],
        example: ("`d", "' '"),
    },
    Token {
        text: "G",
        name: "variable, at first the alphabet",
        form: Form::Variable,
        overloads: &[on("", "Starts as the lower-case alphabet.").gives("str")],
        example: ("<G3", "abc"),
    },
    Token {
        text: "H",
        name: "variable, at first {}",
        form: Form::Variable,
        overloads: &[on("", "Starts as an empty dict.").gives("dict")],
        example: ("H", "{}"),
    },
    Token {
        text: "k",
        name: r#"variable, at first """#,
        form: Form::Variable,
        overloads: &[on("", "Starts as the empty string.").gives("str")],
        example: ("`k", "''"),
    },
    Token {
        text: "N",
        name: "variable, at first a quote",
        form: Form::Variable,
        overloads: &[on("", "Starts as a double quote.").gives("str")],
        example: ("N", r#"""#),
    },
    Token {
        text: "Q",
        name: "the evaluated input",
        form: Form::Variable,
        overloads: &[on(
            "",
            "A line of input, read as a Python literal before the program starts. It is \
                 read only if the program uses Q, and it fills in for operands missing at the \
                 end.",
        )],
        example: (r#".x.v\Q"unread""#, "unread"),
    },
    Token {
        text: "T",
        name: "variable, at first 10",
        form: Form::Variable,
        overloads: &[on("", "Starts as 10.").gives("natural")],
        example: ("T", "10"),
    },
    Token {
        text: "Y",
        name: "variable, at first []",
        form: Form::Variable,
        overloads: &[on("", "Starts as an empty list.").gives("list")],
        example: ("Y", "[]"),
    },
    Token {
        text: "z",
        name: "the line of input",
        form: Form::Variable,
        overloads: &[on(
            "",
            "A line of input as a string, read before the program starts and after Q. It is \
                 read only if the program uses z.",
        )
        .gives("str")],
        example: (r#".x.v\z"unread""#, "unread"),
    },
    Token {
        text: "Z",
        name: "variable, at first 0",
        form: Form::Variable,
        overloads: &[on("", "Starts as 0.").gives("natural")],
        example: ("Z", "0"),
    },
    Token {
        text: "J",
        name: "assign to J",
        form: Form::Operator { arity: 1, kind: Operator::Initialise },
        overloads: &[on(
            "any",
            "At its first use, assigns a deep copy of A to J. After that, J is a variable.",
        )],
        example: ("J3*JJ", "9"),
    },
    Token {
        text: "K",
        name: "assign to K",
        form: Form::Operator { arity: 1, kind: Operator::Initialise },
        overloads: &[on(
            "any",
            "At its first use, assigns a deep copy of A to K. After that, K is a variable.",
        )],
        example: (r#"K"ab"_K"#, "ba"),
    },
    Token {
        text: "=",
        name: "assign",
        form: Form::Operator { arity: 2, kind: Operator::Assign },
        overloads: &[
            on(
                "var any",
                "Assigns a deep copy of B to the global A, and gives it. A may be a pair of \
                 variables.",
            ),
            on(
                "function ...",
                "Assigns the function's result to the first variable that follows, or else to Q.",
            ),
        ],
        example: ("=Z5=+Z1Z", "6"),
    },
    Token {
        text: "~",
        name: "assign, giving the old value",
        form: Form::Operator { arity: 2, kind: Operator::Exchange },
        overloads: &[
            on("var any", "Assigns like =, but gives the value that A had."),
            on("function ...", "The same, to the first variable that follows."),
        ],
        example: (",~T3T", "[10, 3]"),
    },
    Token {
        text: "A",
        name: "assign to G and H",
        form: Form::Shorthand(&["=,GH"]),
        overloads: &[on("seq", "Assigns the two elements of A to G and H.")],
        example: ("A,1 2+GH", "3"),
    },
    Token {
        text: "&",
        name: "and",
        form: Form::Operator { arity: 2, kind: Operator::And },
        overloads: &[on("any any", "A if it is false; otherwise B, which is only then evaluated.")],
        example: (r#"&1"b""#, "b"),
    },
    Token {
        text: "|",
        name: "or",
        form: Form::Operator { arity: 2, kind: Operator::Or },
        overloads: &[on("any any", "A if it is true; otherwise B, which is only then evaluated.")],
        example: (r#"|0"b""#, "b"),
    },
    Token {
        text: "?",
        name: "if, then, else",
        form: Form::Operator { arity: 3, kind: Operator::Choose },
        overloads: &[on(
            "any any any",
            "B if A is true, and otherwise C. Only one of them is evaluated.",
        )],
        example: (r#"?0"a""b""#, "b"),
    },
    Token {
        text: ",",
        name: "pair",
        form: Form::Operator { arity: 2, kind: Operator::Pair },
        overloads: &[on("any any", "The list of A and B. In the 2015 edition, the tuple.")],
        example: (",1 2", "[1, 2]"),
    },
    Token {
        text: ".W",
        name: "apply while",
        form: Form::Operator { arity: 3, kind: Operator::While },
        overloads: &[on(
            "lambda(H) lambda(Z) any",
            "Starting from C, applies B for as long as A is true of the value.",
        )],
        example: (".W<H100yZ1", "128"),
    },
    Token {
        text: ".x",
        name: "try, or else",
        form: Form::Operator { arity: 2, kind: Operator::Try },
        overloads: &[on("any any", "A, or B if evaluating A fails.")],
        example: (r#".x/1Z"failed""#, "failed"),
    },
    Token {
        text: ".*",
        name: "splat",
        form: Form::Operator { arity: 1, kind: Operator::Splat },
        overloads: &[on(
            "col",
            "Gives the elements of A to the surrounding function as operands, and ends it.",
        )],
        example: ("+.*[1 2)", "3"),
    },
    Token {
        text: ".)",
        name: "pop the last",
        form: Form::Operator { arity: 1, kind: Operator::Pop },
        overloads: &[
            on("list", "Removes the last element of A, and gives it."),
            on("set", "Removes an element of A, and gives it."),
        ],
        example: ("JU3.)JJ", "2\n[0, 1]"),
    },
    Token {
        text: ".(",
        name: "pop at",
        form: Form::Operator { arity: 2, kind: Operator::Pop },
        overloads: &[
            on("list int", "Removes the element of A at index B, and gives it."),
            on("dict any", "Removes the key B from A, and gives its value."),
        ],
        example: ("JU3.(J0J", "0\n[1, 2]"),
    },
];
