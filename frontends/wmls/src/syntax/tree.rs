//! The syntax tree of one unit, as arenas with index links.

use std::ops::Index;

use polylect_core::Span;

#[derive(Default)]
pub(crate) struct Tree {
    pub links: Vec<Link>,
    pub access: Option<Access>,
    pub functions: Vec<Function>,
    /// The statements of an input at a prompt.
    pub top_level: Vec<StmtId>,
    pub exprs: Vec<(Expr, Span)>,
    pub stmts: Vec<Stmt>,
}

/// `use url name "url";`
pub(crate) struct Link {
    pub name: Span,
    pub url: String,
    pub url_span: Span,
}

/// `use access domain "..." path "...";`
pub(crate) struct Access {
    pub span: Span,
    pub domain: Option<String>,
    pub path: Option<String>,
}

pub(crate) struct Function {
    pub is_extern: bool,
    pub name: Span,
    pub params: Vec<Span>,
    pub body: StmtId,
    /// From its first word to its `}`.
    pub extent: Span,
    /// It has a syntax error, so parts of it are missing.
    pub is_broken: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct StmtId(pub usize);

pub(crate) enum Stmt {
    Block(Vec<StmtId>),
    /// Each variable, and its first value.
    Var(Vec<(ExprId, Option<ExprId>)>),
    Expr(ExprId),
    /// Each test of an `else if` chain with its statement, then the final `else`.
    If(Vec<(ExprId, StmtId)>, Option<StmtId>),
    /// Both `for` and `while`.
    Loop {
        word: Span,
        start: Option<StmtId>,
        test: Option<ExprId>,
        step: Option<ExprId>,
        body: StmtId,
    },
    Break(Span),
    Continue(Span),
    Return(Span, Option<ExprId>),
}

#[derive(Clone, Copy)]
pub(crate) struct ExprId(pub usize);

pub(crate) enum Expr {
    Literal(Literal),
    /// Its name is the text under its span.
    Variable,
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
    And(ExprId, ExprId),
    Or(ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    /// With an operator, it is a compound assignment.
    Assign(ExprId, Option<Binary>, ExprId),
    /// `++` or `--`, by the amount that it adds.
    Step {
        target: ExprId,
        by: i8,
        gives_old: bool,
    },
    Comma(ExprId, ExprId),
    Call(Box<Call>),
}

#[derive(Clone)]
pub(crate) enum Literal {
    Int(i32),
    Float(f32),
    Str(String),
    Bool(bool),
    Invalid,
}

pub(crate) struct Call {
    pub owner: Owner,
    pub name: Span,
    pub arguments: Vec<ExprId>,
}

/// Whose function a call names.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    /// `f()`
    ThisUnit,
    /// `Library.f()`
    Library(Span),
    /// `Unit#f()`
    Link(Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Complement,
    Not,
    TypeOf,
    IsValid,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    ShiftZeros,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Binary {
    pub fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual)
    }
}

impl Tree {
    pub fn span(&self, expr: ExprId) -> Span {
        self.exprs[expr.0].1
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, expr: ExprId) -> &Expr {
        &self.exprs[expr.0].0
    }
}

impl Index<StmtId> for Tree {
    type Output = Stmt;

    fn index(&self, stmt: StmtId) -> &Stmt {
        &self.stmts[stmt.0]
    }
}
