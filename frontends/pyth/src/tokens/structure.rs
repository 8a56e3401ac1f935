//! The tokens that shape a program: literals, variables, operators, blocks and sugar.

use super::{Block, Form, Gather, Operator, Sugar, Token};

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "0",
        name: "number",
        form: Form::Literal,
        overloads: &[(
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
        overloads: &[(
            "text",
            "A string with Python's escapes, up to the next quote or the end of the program.",
        )],
        example: (r#""a\tb""#, "a\tb"),
    },
    Token {
        text: r"\",
        name: "character",
        form: Form::Literal,
        overloads: &[("character", "The string of the one character that follows.")],
        example: (r"\a", "a"),
    },
    Token {
        text: r#".""#,
        name: "packed string",
        form: Form::Literal,
        overloads: &[(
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
        overloads: &[("text", "Python code in the original. It is not supported.")],
        example: (r#""$""#, "$"),
    },
    Token {
        text: ")",
        name: "end",
        form: Form::End,
        overloads: &[("", "Ends the innermost function or block.")],
        example: ("[1 2)3", "[1, 2]\n3"),
    },
    Token {
        text: ";",
        name: "end everything",
        form: Form::EndAll,
        overloads: &[(
            "",
            "Ends all functions and blocks. In a lambda, it is the global that the first \
                 lambda variable hides.",
        )],
        example: ("[1[2;3", "[1, [2]]\n3"),
    },
    Token {
        text: " ",
        name: "no printing",
        form: Form::Identity,
        overloads: &[("any", "A. A statement that starts with a space is not printed.")],
        example: (" 1)2", "2"),
    },
    Token {
        text: "[",
        name: "list",
        form: Form::Gather(Gather::List),
        overloads: &[("any ...", "The list of all its operands.")],
        example: (r#"[1"a")"#, "[1, 'a']"),
    },
    Token {
        text: "(",
        name: "tuple",
        form: Form::Gather(Gather::Tuple),
        overloads: &[("any ...", "The tuple of all its operands.")],
        example: ("(1 2)", "(1, 2)"),
    },
    Token {
        text: "b",
        name: "variable, at first a newline",
        form: Form::Variable,
        overloads: &[("", "Starts as a newline.")],
        example: ("`b", r"'\n'"),
    },
    Token {
        text: "d",
        name: "variable, at first a space",
        form: Form::Variable,
        overloads: &[("", "Starts as a space.")],
        example: ("`d", "' '"),
    },
    Token {
        text: "G",
        name: "variable, at first the alphabet",
        form: Form::Variable,
        overloads: &[("", "Starts as the lower-case alphabet.")],
        example: ("<G3", "abc"),
    },
    Token {
        text: "H",
        name: "variable, at first {}",
        form: Form::Variable,
        overloads: &[("", "Starts as an empty dict.")],
        example: ("H", "{}"),
    },
    Token {
        text: "k",
        name: r#"variable, at first """#,
        form: Form::Variable,
        overloads: &[("", "Starts as the empty string.")],
        example: ("`k", "''"),
    },
    Token {
        text: "N",
        name: "variable, at first a quote",
        form: Form::Variable,
        overloads: &[("", "Starts as a double quote.")],
        example: ("N", r#"""#),
    },
    Token {
        text: "Q",
        name: "the evaluated input",
        form: Form::Variable,
        overloads: &[(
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
        overloads: &[("", "Starts as 10.")],
        example: ("T", "10"),
    },
    Token {
        text: "Y",
        name: "variable, at first []",
        form: Form::Variable,
        overloads: &[("", "Starts as an empty list.")],
        example: ("Y", "[]"),
    },
    Token {
        text: "z",
        name: "the line of input",
        form: Form::Variable,
        overloads: &[(
            "",
            "A line of input as a string, read before the program starts and after Q. It is \
                 read only if the program uses z.",
        )],
        example: (r#".x.v\z"unread""#, "unread"),
    },
    Token {
        text: "Z",
        name: "variable, at first 0",
        form: Form::Variable,
        overloads: &[("", "Starts as 0.")],
        example: ("Z", "0"),
    },
    Token {
        text: "J",
        name: "assign to J",
        form: Form::Operator { arity: 1, kind: Operator::Initialise },
        overloads: &[(
            "any",
            "At its first use, assigns a deep copy of A to J. After that, J is a variable.",
        )],
        example: ("J3*JJ", "9"),
    },
    Token {
        text: "K",
        name: "assign to K",
        form: Form::Operator { arity: 1, kind: Operator::Initialise },
        overloads: &[(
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
            (
                "var any",
                "Assigns a deep copy of B to the global A, and gives it. A may be a pair of \
                 variables.",
            ),
            (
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
            ("var any", "Assigns like =, but gives the value that A had."),
            ("function ...", "The same, to the first variable that follows."),
        ],
        example: (",~T3T", "[10, 3]"),
    },
    Token {
        text: "A",
        name: "assign to G and H",
        form: Form::Shorthand(&["=,GH"]),
        overloads: &[("seq", "Assigns the two elements of A to G and H.")],
        example: ("A,1 2+GH", "3"),
    },
    Token {
        text: "&",
        name: "and",
        form: Form::Operator { arity: 2, kind: Operator::And },
        overloads: &[("any any", "A if it is false; otherwise B, which is only then evaluated.")],
        example: (r#"&1"b""#, "b"),
    },
    Token {
        text: "|",
        name: "or",
        form: Form::Operator { arity: 2, kind: Operator::Or },
        overloads: &[("any any", "A if it is true; otherwise B, which is only then evaluated.")],
        example: (r#"|0"b""#, "b"),
    },
    Token {
        text: "?",
        name: "if, then, else",
        form: Form::Operator { arity: 3, kind: Operator::Choose },
        overloads: &[(
            "any any any",
            "B if A is true, and otherwise C. Only one of them is evaluated.",
        )],
        example: (r#"?0"a""b""#, "b"),
    },
    Token {
        text: ",",
        name: "pair",
        form: Form::Operator { arity: 2, kind: Operator::Pair },
        overloads: &[("any any", "The list of A and B. In the 2015 edition, the tuple.")],
        example: (",1 2", "[1, 2]"),
    },
    Token {
        text: ".W",
        name: "apply while",
        form: Form::Operator { arity: 3, kind: Operator::While },
        overloads: &[(
            "lambda(H) lambda(Z) any",
            "Starting from C, applies B for as long as A is true of the value.",
        )],
        example: (".W<H100yZ1", "128"),
    },
    Token {
        text: ".x",
        name: "try, or else",
        form: Form::Operator { arity: 2, kind: Operator::Try },
        overloads: &[("any any", "A, or B if evaluating A fails.")],
        example: (r#".x/1Z"failed""#, "failed"),
    },
    Token {
        text: ".*",
        name: "splat",
        form: Form::Operator { arity: 1, kind: Operator::Splat },
        overloads: &[(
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
            ("list", "Removes the last element of A, and gives it."),
            ("set", "Removes an element of A, and gives it."),
        ],
        example: ("JU3.)JJ", "2\n[0, 1]"),
    },
    Token {
        text: ".(",
        name: "pop at",
        form: Form::Operator { arity: 2, kind: Operator::Pop },
        overloads: &[
            ("list int", "Removes the element of A at index B, and gives it."),
            ("dict any", "Removes the key B from A, and gives its value."),
        ],
        example: ("JU3.(J0J", "0\n[1, 2]"),
    },
    Token {
        text: "B",
        name: "break",
        form: Form::Operator { arity: 0, kind: Operator::Break },
        overloads: &[("", "Leaves the innermost loop, and ends the block that it stands in.")],
        example: ("V5NB", "0"),
    },
    Token {
        text: "R",
        name: "return",
        form: Form::Operator { arity: 1, kind: Operator::Return },
        overloads: &[("any", "Returns A from the function, and ends the block that it stands in.")],
        example: ("DhbR*bbh3", "9"),
    },
    Token {
        text: "D",
        name: "define",
        form: Form::Block { arity: 1, kind: Block::Define },
        overloads: &[(
            "call block",
            "Redefines the function of the call A, whose operands name the parameters. \
                 Results are memoised.",
        )],
        example: ("DgGHR-GHg5 3", "2"),
    },
    Token {
        text: "L",
        name: "define y(b), then '(b)",
        form: Form::Shorthand(&["DybR", "D'bR"]),
        overloads: &[("any", "Defines y(b) to give A. The second L defines '.")],
        example: ("L*bby7", "49"),
    },
    Token {
        text: "M",
        name: "define g(G, H), then n(G, H)",
        form: Form::Shorthand(&["DgGHR", "DnGHR"]),
        overloads: &[("any", "Defines g(G, H) to give A. The second M defines n.")],
        example: ("M-GHg5 3", "2"),
    },
    Token {
        text: ".N",
        name: "define :(N, T, Y), then X(N, T, Y)",
        form: Form::Shorthand(&["D:NTYR", "DXNTYR"]),
        overloads: &[("any", "Defines :(N, T, Y) to give A. The second .N defines X.")],
        example: (".N+N*TY:1 2 3", "7"),
    },
    Token {
        text: "F",
        name: "for",
        form: Form::Block { arity: 2, kind: Block::For },
        overloads: &[("var col/num block", "Runs the block with A as each element of B.")],
        example: (r#"Fd"ab"d"#, "a\nb"),
    },
    Token {
        text: "V",
        name: "for",
        form: Form::Shorthand(&["FN", "FH", "Fb"]),
        overloads: &[(
            "col/num block",
            "Runs the block with N as each element of A. Nested loops use H, then b.",
        )],
        example: ("V2N", "0\n1"),
    },
    Token {
        text: "I",
        name: "if",
        form: Form::Block { arity: 1, kind: Block::If },
        overloads: &[("any block", "Runs the block if A is true.")],
        example: (r#"I1"yes""#, "yes"),
    },
    Token {
        text: ".?",
        name: "else",
        form: Form::Block { arity: 0, kind: Block::Else },
        overloads: &[(
            "block",
            "Ends a block, and runs its own if the condition was false or the loop ran out.",
        )],
        example: (r#"I0"a".?"b""#, "b"),
    },
    Token {
        text: "W",
        name: "while",
        form: Form::Block { arity: 1, kind: Block::While },
        overloads: &[("any block", "Runs the block for as long as A is true.")],
        example: ("W<Z2=hZZ", "1\n2"),
    },
    Token {
        text: "#",
        name: "loop until an error",
        form: Form::Block { arity: 0, kind: Block::UntilError },
        overloads: &[("block", "Runs the block again and again, until it fails.")],
        example: ("JU2#.)J", "1\n0"),
    },
    Token {
        text: ".V",
        name: "count up for ever, as b",
        form: Form::Block { arity: 1, kind: Block::Count },
        overloads: &[
            ("num block", "Runs the block with b as A, A + 1 and so on."),
            (
                "str block",
                r#"Runs the block with b as A and each string after it: "az" is followed by "ba"."#,
            ),
        ],
        example: (".V5bB", "5"),
    },
];

pub(super) static SUGAR: &[Token] = &[
    Token {
        text: "F",
        name: "fold, repeat or splat",
        form: Form::Sugar(Sugar::Fold),
        overloads: &[
            ("unary any int", "Applies the function to A, B times over."),
            (
                "binary seq/num",
                "Folds the function over A. If A is empty, * gives 1, + gives [] and the others \
                 0.",
            ),
            ("ternary col", "Calls the function with the elements of A."),
        ],
        example: ("*FS5", "120"),
    },
    Token {
        text: "M",
        name: "map",
        form: Form::Sugar(Sugar::Map),
        overloads: &[
            ("unary col/num", "Applies the function to each element of A."),
            ("function col", "Folds or splats the function over each element of A, like F."),
        ],
        example: ("hMU3", "[1, 2, 3]"),
    },
    Token {
        text: "L",
        name: "map, as the right operand",
        form: Form::Sugar(Sugar::LeftMap),
        overloads: &[(
            "function any ... col/num",
            "Applies the function to the other operands, then each element of the last.",
        )],
        example: ("-L5U3", "[5, 4, 3]"),
    },
    Token {
        text: "R",
        name: "map, as the left operand",
        form: Form::Sugar(Sugar::RightMap),
        overloads: &[(
            "function any ... col/num",
            "Applies the function to each element of the last operand, then the others.",
        )],
        example: ("-R5U3", "[-5, -4, -3]"),
    },
    Token {
        text: "B",
        name: "bifurcate",
        form: Form::Sugar(Sugar::Bifurcate),
        overloads: &[("function any ...", "The list of A and the function's result.")],
        example: (r#"_B"ab""#, "['ab', 'ba']"),
    },
    Token {
        text: "I",
        name: "is invariant",
        form: Form::Sugar(Sugar::Invariant),
        overloads: &[("function any ...", "Whether the function's result equals A.")],
        example: (r#"_I"aba""#, "True"),
    },
    Token {
        text: "D",
        name: "sort by",
        form: Form::Sugar(Sugar::Order),
        overloads: &[(
            "function any ... col/num",
            "Sorts the last operand by the function of each element and the other operands.",
        )],
        example: (r#"lD["bb"\a)"#, "['a', 'bb']"),
    },
    Token {
        text: "#",
        name: "filter by",
        form: Form::Sugar(Sugar::Filter),
        overloads: &[(
            "function any ... col",
            "Keeps the elements of the last operand for which the function, given the other \
                 operands too, is true.",
        )],
        example: ("%#2U5", "[1, 3]"),
    },
    Token {
        text: "V",
        name: "vectorise",
        form: Form::Sugar(Sugar::Vectorise),
        overloads: &[(
            "function col col",
            "Applies the function to the pairs of corresponding elements of A and B.",
        )],
        example: ("+VU3S3", "[1, 3, 5]"),
    },
    Token {
        text: "W",
        name: "apply if",
        form: Form::Sugar(Sugar::Conditional),
        overloads: &[(
            "function any any ...",
            "The function of B and the rest if A is true, and otherwise B.",
        )],
        example: (r#"_W1"ab""#, "ba"),
    },
];
