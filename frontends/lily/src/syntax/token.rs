//! The tokens of Lily: sixteen bytes each, with no heap data.

use polylect_core::Span;

use super::names::Name;
use super::tree::{BinaryOp, Ident};

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    /// A name, a byte, or an index into the lexer's numbers or mistakes, according to `kind`.
    pub data: u32,
    pub span: Span,
}

impl Token {
    pub fn name(self) -> Name {
        Name(self.data)
    }

    pub fn ident(self) -> Ident {
        Ident { name: self.name(), span: self.span }
    }
}

/// Lily reserves no word: a keyword is one only where a statement starts, and a name elsewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    As,
    Break,
    By,
    Case,
    Class,
    Constant,
    Continue,
    Define,
    Do,
    Elif,
    Else,
    Enum,
    Except,
    For,
    Forward,
    If,
    Import,
    In,
    Match,
    Private,
    Protected,
    Public,
    Raise,
    Return,
    Scoped,
    Static,
    Try,
    Var,
    Virtual,
    While,
    With,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Keyword> {
        Some(match word {
            "as" => Keyword::As,
            "break" => Keyword::Break,
            "by" => Keyword::By,
            "case" => Keyword::Case,
            "class" => Keyword::Class,
            "constant" => Keyword::Constant,
            "continue" => Keyword::Continue,
            "define" => Keyword::Define,
            "do" => Keyword::Do,
            "elif" => Keyword::Elif,
            "else" => Keyword::Else,
            "enum" => Keyword::Enum,
            "except" => Keyword::Except,
            "for" => Keyword::For,
            "forward" => Keyword::Forward,
            "if" => Keyword::If,
            "import" => Keyword::Import,
            "in" => Keyword::In,
            "match" => Keyword::Match,
            "private" => Keyword::Private,
            "protected" => Keyword::Protected,
            "public" => Keyword::Public,
            "raise" => Keyword::Raise,
            "return" => Keyword::Return,
            "scoped" => Keyword::Scoped,
            "static" => Keyword::Static,
            "try" => Keyword::Try,
            "var" => Keyword::Var,
            "virtual" => Keyword::Virtual,
            "while" => Keyword::While,
            "with" => Keyword::With,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Key(Keyword),
    /// `@name`
    Property,
    /// `:name`
    Label,
    Integer,
    Double,
    Byte,
    String,
    Bytes,
    Docblock,
    /// What a page has between `?>` and `<?lily`.
    Text,
    Operator(BinaryOp),
    /// `+` or `-` right before a digit. It is part of the number where a value is wanted.
    Sign(BinaryOp),
    /// `=`
    Assign,
    /// `+=` and its kin.
    Update(BinaryOp),
    Not,
    Tilde,
    Question,
    Colon,
    Comma,
    Dot,
    Ellipsis,
    Arrow,
    /// `$1`
    Scoop,
    /// `@(`
    CastOpen,
    /// The `(` of `(|`.
    LambdaOpen,
    ParenOpen,
    ParenClose,
    BracketOpen,
    BracketClose,
    BraceOpen,
    BraceClose,
    TupleOpen,
    TupleClose,
    /// Text that is no token. The parser reports it if it gets that far.
    Invalid,
    End,
}

impl Kind {
    pub fn is_word(self) -> bool {
        matches!(self, Kind::Word | Kind::Key(_))
    }

    pub fn opens(self) -> bool {
        use Kind::{BraceOpen, BracketOpen, CastOpen, LambdaOpen, ParenOpen, TupleOpen};
        matches!(self, BraceOpen | BracketOpen | CastOpen | LambdaOpen | ParenOpen | TupleOpen)
    }

    pub fn closes(self) -> bool {
        matches!(self, Kind::BraceClose | Kind::BracketClose | Kind::ParenClose | Kind::TupleClose)
    }

    /// Whether the token ends a run of statements.
    pub fn ends_block(self) -> bool {
        use Keyword::{Case, Elif, Else, Except};
        matches!(
            self,
            Kind::BraceClose
                | Kind::ParenClose
                | Kind::End
                | Kind::Key(Case | Elif | Else | Except)
        )
    }
}
