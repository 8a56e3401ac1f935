//! The tokens of the 2014 edition. A token's text is read from the source through its span.

use super::tree::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    Name,
    Class(Class),
    Integer(i64),
    Number(f64),
    /// A string literal, by its index in the tree's strings.
    Str(usize),
    /// The text of a page between two tags, likewise.
    Text(usize),
    Operator(Operator),
    /// `=`, or a compound assignment such as `+=`.
    Assign(Option<Operator>),
    Not,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    DoubleColon,
    Arrow,
    Dot,
    TwoDots,
    ThreeDots,
    /// `@(`, which opens the type of a cast.
    OpenCast,
    CloseTag,
    If,
    Elif,
    Else,
    While,
    Do,
    For,
    Break,
    Continue,
    Return,
    Show,
    IsNil,
    Line,
    File,
    MethodName,
    /// Text that is no token. The lexer stops there, and has the reason.
    Invalid,
    End,
}

/// A word that starts a type. It is not reserved: a variable may be called `number`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    Integer,
    Number,
    Str,
    Object,
    List,
    Hash,
    Method,
    Function,
}

/// The words that start a type, for suggestions.
pub(crate) const CLASS_NAMES: [&str; 7] =
    ["integer", "number", "str", "object", "list", "hash", "method"];

impl Token {
    pub fn of_word(word: &str) -> Token {
        match word {
            "integer" => Token::Class(Class::Integer),
            "number" => Token::Class(Class::Number),
            "str" => Token::Class(Class::Str),
            "object" => Token::Class(Class::Object),
            "list" => Token::Class(Class::List),
            "hash" => Token::Class(Class::Hash),
            "method" => Token::Class(Class::Method),
            "function" => Token::Class(Class::Function),
            "if" => Token::If,
            "elif" => Token::Elif,
            "else" => Token::Else,
            "while" => Token::While,
            "do" => Token::Do,
            "for" => Token::For,
            "break" => Token::Break,
            "continue" => Token::Continue,
            "return" => Token::Return,
            "show" => Token::Show,
            "isnil" => Token::IsNil,
            "__line__" => Token::Line,
            "__file__" => Token::File,
            "__method__" => Token::MethodName,
            _ => Token::Name,
        }
    }

    /// Whether an expression that does not start with a name can start with this.
    pub fn starts_value(self) -> bool {
        use Token::{
            File, Integer, IsNil, Line, MethodName, Not, Number, OpenBracket, OpenParen, Str,
        };
        let literal = matches!(self, Integer(_) | Number(_) | Str(_) | Line | File | MethodName);
        literal
            || matches!(
                self,
                OpenParen | OpenBracket | Not | IsNil | Token::Operator(Operator::Subtract)
            )
    }

    /// The punctuation that `text` starts with, and its length.
    pub fn of_punctuation(text: &[u8]) -> Option<(Token, usize)> {
        let two = |token| Some((token, 2));
        let one = |token| Some((token, 1));
        match text {
            [b'.', b'.', b'.', ..] => Some((Token::ThreeDots, 3)),
            [b'.', b'.', ..] => two(Token::TwoDots),
            [b':', b':', ..] => two(Token::DoubleColon),
            [b'=', b'>', ..] => two(Token::Arrow),
            [b'@', b'(', ..] => two(Token::OpenCast),
            [b'@', b'>', ..] => two(Token::CloseTag),
            [b'(', ..] => one(Token::OpenParen),
            [b')', ..] => one(Token::CloseParen),
            [b'[', ..] => one(Token::OpenBracket),
            [b']', ..] => one(Token::CloseBracket),
            [b'{', ..] => one(Token::OpenBrace),
            [b'}', ..] => one(Token::CloseBrace),
            [b',', ..] => one(Token::Comma),
            [b':', ..] => one(Token::Colon),
            [b'.', ..] => one(Token::Dot),
            _ => Token::of_operator(text),
        }
    }

    fn of_operator(text: &[u8]) -> Option<(Token, usize)> {
        let mut operators = Operator::LONGEST_FIRST.into_iter();
        let Some(operator) = operators.find(|op| text.starts_with(op.symbol().as_bytes())) else {
            return match text.first()? {
                b'=' => Some((Token::Assign(None), 1)),
                b'!' => Some((Token::Not, 1)),
                _ => None,
            };
        };
        let length = operator.symbol().len();
        Some(match text.get(length) {
            Some(b'=') if operator.compounds() => (Token::Assign(Some(operator)), length + 1),
            _ => (Token::Operator(operator), length),
        })
    }
}
