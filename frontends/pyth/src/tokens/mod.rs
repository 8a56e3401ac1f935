//! The token table: every token of Pyth with its arity, overloads, meaning and example.
//!
//! The parser, the lowering, `--explain`, the errors and the reference all read this one table,
//! so a token cannot be described in one way and parsed in another.

mod dotted;
mod letters;
mod statements;
mod structure;
mod sugar;
mod symbols;

use std::sync::OnceLock;

use polylect_core::Native;

/// One entry of the table.
pub(crate) struct Token {
    pub text: &'static str,
    /// A few words, for `--explain`.
    pub name: &'static str,
    pub form: Form,
    pub overloads: &'static [Overload],
    /// A program and its output, without the last newline.
    pub example: (&'static str, &'static str),
}

/// What a token does with operands of certain types.
pub(crate) struct Overload {
    /// A word for each operand, with `/` between its alternatives.
    pub operands: &'static str,
    /// It calls the operands A, B and C.
    pub meaning: &'static str,
    /// The type of the result. It may be that of `A` or `B`, or an `element` of A.
    pub result: &'static str,
    /// What `--explain` says if it can tell that this is the overload, where the token's name says more.
    pub name: Option<&'static str>,
}

const fn on(operands: &'static str, meaning: &'static str) -> Overload {
    Overload { operands, meaning, result: "any", name: None }
}

impl Overload {
    const fn gives(self, result: &'static str) -> Overload {
        Overload { result, ..self }
    }

    const fn called(self, name: &'static str) -> Overload {
        Overload { name: Some(name), ..self }
    }
}

/// How a token is parsed and run.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// The start of a literal, which the lexer reads whole.
    Literal,
    Variable,
    /// `)`
    End,
    /// `;`
    EndAll,
    /// A call of a native. The last `optional` operands may be left out.
    Function {
        arity: usize,
        optional: usize,
        native: &'static Native,
    },
    /// Takes operands until it is ended.
    Gather(Gather),
    /// The space.
    Identity,
    /// Its first operand is a body that sees `variables`; nested uses take the next set in turn.
    Lambda {
        arity: usize,
        optional: usize,
        variables: &'static [&'static str],
        kind: Loop,
    },
    /// Not a function: it decides how and when its operands are evaluated.
    Operator {
        arity: usize,
        kind: Operator,
    },
    /// A statement with a body.
    Block {
        arity: usize,
        kind: Block,
    },
    /// Stands for other tokens; each use takes the next spelling in turn.
    Shorthand(&'static [&'static str]),
    /// Follows a function, and changes how it is applied.
    Sugar(Sugar),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gather {
    List,
    Tuple,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Loop {
    Filter,
    Map,
    Order,
    Reduce,
    Zip,
    Enumerate,
    First,
    Group,
    Invert,
    Minima,
    Maxima,
    Scan,
    Fold,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Assign,
    Exchange,
    /// `J` or `K`, until it has been assigned.
    Initialise,
    And,
    Or,
    Choose,
    Pair,
    Break,
    Return,
    While,
    Try,
    Splat,
    Pop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Block {
    Define,
    For,
    If,
    While,
    UntilError,
    Count,
    Else,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sugar {
    Fold,
    Map,
    LeftMap,
    RightMap,
    Bifurcate,
    Invariant,
    Order,
    Filter,
    Vectorise,
    Conditional,
}

/// The arity of `[` and `(`.
pub(crate) const UNBOUNDED: usize = usize::MAX;
/// How many different values [`Token::slot`] has.
pub(crate) const SLOTS: usize = 256;

const fn function(arity: usize, native: &'static Native) -> Form {
    Form::Function { arity, optional: 0, native }
}

impl Token {
    /// How many operands it takes.
    pub fn arity(&self) -> usize {
        match self.form {
            Form::Function { arity, .. }
            | Form::Lambda { arity, .. }
            | Form::Operator { arity, .. }
            | Form::Block { arity, .. } => arity,
            Form::Gather(_) => UNBOUNDED,
            Form::Identity => 1,
            _ => 0,
        }
    }

    /// How many operands it cannot do without.
    pub fn required(&self) -> usize {
        match self.form {
            Form::Function { arity, optional, .. } | Form::Lambda { arity, optional, .. } => {
                arity - optional
            }
            Form::Gather(_) => 0,
            _ => self.arity(),
        }
    }

    /// Which operator it is, if it is one.
    pub fn operator(&self) -> Option<Operator> {
        match self.form {
            Form::Operator { kind, .. } => Some(kind),
            _ => None,
        }
    }

    /// The character after any dot. For a variable, that is its name.
    pub fn letter(&self) -> char {
        self.text.chars().next_back().unwrap_or_default()
    }

    /// A small number that tells it from other tokens. Sugar shares that of its letter.
    pub fn slot(&self) -> usize {
        slot(self.text).unwrap_or_default()
    }

    /// Whether it reads input itself, as `Q` and `z` do not.
    pub fn reads_input(&self) -> bool {
        matches!(self.text, "E" | "w" | ".Q" | ".z")
    }

    /// The token as a message shows it.
    pub fn shown(&self) -> String {
        match self.text {
            " " => "the space".to_owned(),
            "\n" => "the newline".to_owned(),
            "`" => "`` ` ``".to_owned(),
            text => format!("`{text}`"),
        }
    }
}

fn slot(text: &str) -> Option<usize> {
    match *text.as_bytes() {
        [plain @ 0..128] => Some(usize::from(plain)),
        [b'.', dotted @ 0..128] => Some(128 + usize::from(dotted)),
        _ => None,
    }
}

/// Every entry, sugar last.
pub(crate) fn all() -> impl Iterator<Item = &'static Token> {
    let tables =
        [structure::TOKENS, statements::TOKENS, symbols::TOKENS, letters::TOKENS, dotted::TOKENS];
    tables.into_iter().flatten().chain(sugar::TOKENS)
}

/// The token that is spelt `text`.
pub(crate) fn find(text: &str) -> Option<&'static Token> {
    static INDEX: OnceLock<[Option<&Token>; SLOTS]> = OnceLock::new();
    let index = INDEX.get_or_init(|| {
        let mut index = [None; SLOTS];
        for token in all() {
            index[token.slot()].get_or_insert(token);
        }
        index
    });
    index[slot(text)?]
}

/// What `token` means when it follows a function, if it is a sugar letter.
pub(crate) fn sugar(token: &Token) -> Option<&'static Token> {
    sugar::TOKENS.iter().find(|sugar| sugar.text == token.text)
}
