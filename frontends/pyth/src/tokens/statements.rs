//! The tokens that open or leave a block, and the shorthands for them.

use super::{Block, Form, Operator, Token, on};

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "B",
        name: "break",
        form: Form::Operator { arity: 0, kind: Operator::Break },
        overloads: &[on("", "Leaves the innermost loop, and ends the block that it stands in.")],
        example: ("V5NB", "0"),
    },
    Token {
        text: "R",
        name: "return",
        form: Form::Operator { arity: 1, kind: Operator::Return },
        overloads: &[on(
            "any",
            "Returns A from the function, and ends the block that it stands in.",
        )],
        example: ("DhbR*bbh3", "9"),
    },
    Token {
        text: "D",
        name: "define",
        form: Form::Block { arity: 1, kind: Block::Define },
        overloads: &[on(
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
        overloads: &[on("any", "Defines y(b) to give A. The second L defines '.")],
        example: ("L*bby7", "49"),
    },
    Token {
        text: "M",
        name: "define g(G, H), then n(G, H)",
        form: Form::Shorthand(&["DgGHR", "DnGHR"]),
        overloads: &[on("any", "Defines g(G, H) to give A. The second M defines n.")],
        example: ("M-GHg5 3", "2"),
    },
    Token {
        text: ".N",
        name: "define :(N, T, Y), then X(N, T, Y)",
        form: Form::Shorthand(&["D:NTYR", "DXNTYR"]),
        overloads: &[on("any", "Defines :(N, T, Y) to give A. The second .N defines X.")],
        example: (".N+N*TY:1 2 3", "7"),
    },
    Token {
        text: "F",
        name: "for",
        form: Form::Block { arity: 2, kind: Block::For },
        overloads: &[on("var col/num block", "Runs the block with A as each element of B.")],
        example: (r#"Fd"ab"d"#, "a\nb"),
    },
    Token {
        text: "V",
        name: "for",
        form: Form::Shorthand(&["FN", "FH", "Fb"]),
        overloads: &[on(
            "col/num block",
            "Runs the block with N as each element of A. Nested loops use H, then b.",
        )],
        example: ("V2N", "0\n1"),
    },
    Token {
        text: "I",
        name: "if",
        form: Form::Block { arity: 1, kind: Block::If },
        overloads: &[on("any block", "Runs the block if A is true.")],
        example: (r#"I1"yes""#, "yes"),
    },
    Token {
        text: ".?",
        name: "else",
        form: Form::Block { arity: 0, kind: Block::Else },
        overloads: &[on(
            "block",
            "Ends a block, and runs its own if the condition was false or the loop ran out.",
        )],
        example: (r#"I0"a".?"b""#, "b"),
    },
    Token {
        text: "W",
        name: "while",
        form: Form::Block { arity: 1, kind: Block::While },
        overloads: &[on("any block", "Runs the block for as long as A is true.")],
        example: ("W<Z2=hZZ", "1\n2"),
    },
    Token {
        text: "#",
        name: "loop until an error",
        form: Form::Block { arity: 0, kind: Block::UntilError },
        overloads: &[on("block", "Runs the block again and again, until it fails.")],
        example: ("JU2#.)J", "1\n0"),
    },
    Token {
        text: ".V",
        name: "count up for ever, as b",
        form: Form::Block { arity: 1, kind: Block::Count },
        overloads: &[
            on("num block", "Runs the block with b as A, A + 1 and so on."),
            on(
                "str block",
                r#"Runs the block with b as A and each string after it: "az" is followed by "ba"."#,
            ),
        ],
        example: (".V5bB", "5"),
    },
];
