//! The letters that change how the function before them is applied.

use super::{Form, Sugar, Token, on};

pub(super) static TOKENS: &[Token] = &[
    Token {
        text: "F",
        name: "fold, repeat or splat",
        form: Form::Sugar(Sugar::Fold),
        overloads: &[
            on("unary any int", "Applies the function to A, B times over."),
            on(
                "binary seq/num",
                "Folds the function over A. If A is empty, * gives 1, + gives [] and the others \
                 0.",
            ),
            on("ternary col", "Calls the function with the elements of A."),
        ],
        example: ("*FS5", "120"),
    },
    Token {
        text: "M",
        name: "map",
        form: Form::Sugar(Sugar::Map),
        overloads: &[
            on("unary col/num", "Applies the function to each element of A."),
            on("function col", "Folds or splats the function over each element of A, like F."),
        ],
        example: ("hMU3", "[1, 2, 3]"),
    },
    Token {
        text: "L",
        name: "map, as the right operand",
        form: Form::Sugar(Sugar::LeftMap),
        overloads: &[on(
            "function any ... col/num",
            "Applies the function to the other operands, then each element of the last.",
        )],
        example: ("-L5U3", "[5, 4, 3]"),
    },
    Token {
        text: "R",
        name: "map, as the left operand",
        form: Form::Sugar(Sugar::RightMap),
        overloads: &[on(
            "function any ... col/num",
            "Applies the function to each element of the last operand, then the others.",
        )],
        example: ("-R5U3", "[-5, -4, -3]"),
    },
    Token {
        text: "B",
        name: "bifurcate",
        form: Form::Sugar(Sugar::Bifurcate),
        overloads: &[on("function any ...", "The list of A and the function's result.")],
        example: (r#"_B"ab""#, "['ab', 'ba']"),
    },
    Token {
        text: "I",
        name: "is invariant",
        form: Form::Sugar(Sugar::Invariant),
        overloads: &[on("function any ...", "Whether the function's result equals A.")],
        example: (r#"_I"aba""#, "True"),
    },
    Token {
        text: "D",
        name: "sort by",
        form: Form::Sugar(Sugar::Order),
        overloads: &[on(
            "function any ... col/num",
            "Sorts the last operand by the function of each element and the other operands.",
        )],
        example: (r#"lD["bb"\a)"#, "['a', 'bb']"),
    },
    Token {
        text: "#",
        name: "filter by",
        form: Form::Sugar(Sugar::Filter),
        overloads: &[on(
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
        overloads: &[on(
            "function col col",
            "Applies the function to the pairs of corresponding elements of A and B.",
        )],
        example: ("+VU3S3", "[1, 3, 5]"),
    },
    Token {
        text: "W",
        name: "apply if",
        form: Form::Sugar(Sugar::Conditional),
        overloads: &[on(
            "function any any ...",
            "The function of B and the rest if A is true, and otherwise B.",
        )],
        example: (r#"_W1"ab""#, "ba"),
    },
];
