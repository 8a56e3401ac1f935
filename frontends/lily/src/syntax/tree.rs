//! The syntax tree: what was written, before any name is looked up.

use foldhash::HashMap;
use polylect_core::Span;

use super::names::Name;
use crate::arena::{Arena, numbered};

numbered!(Expr => ExprId, Stmt => StmtId, Annotation => AnnotationId);
pub(crate) type Block = Vec<StmtId>;

#[derive(Default)]
pub(crate) struct Tree {
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub annotations: Arena<Annotation>,
    pub doubts: Doubts,
}

/// Where a complaint about types may be only a result of a syntax error.
#[derive(Default)]
pub(crate) struct Doubts {
    /// In order: the rest of each top-level statement from its first error on.
    pub spans: Vec<Span>,
    /// The names that those statements may have declared, each with the offset where it ends.
    pub names: HashMap<Name, usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Ident {
    pub name: Name,
    pub span: Span,
}

/// A type as written: `a.b.Name`, with `[...]` or `(...)` after it.
pub(crate) struct Annotation {
    pub modules: Vec<Ident>,
    pub name: Ident,
    pub form: Form,
    pub span: Span,
}

pub(crate) enum Form {
    Plain,
    Generic(Vec<AnnotationId>),
    Function(Vec<Slot>, Option<AnnotationId>),
    /// `$1`
    Scoop,
}

/// The type of a parameter: `T`, `*T` or `T...`.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub annotation: AnnotationId,
    pub optional: bool,
    pub variadic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Concat,
    Pipe,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate,
    Not,
    BitNot,
    /// `*list`, among the arguments of a call.
    Spread,
}

#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Integer(i64),
    Double(f64),
    Byte(u8),
    Boolean(bool),
    String(Name),
    /// One character for each byte.
    Bytes(Name),
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The token that stands for the whole: an operator, a member's name, an opening bracket.
    pub anchor: Span,
}

pub(crate) enum ExprKind {
    Literal(Literal),
    Name(Name),
    /// `@name`
    Property(Name),
    /// `.Variant`
    Shorthand(Name),
    Member(ExprId, Name),
    Index(ExprId, ExprId),
    /// `f(x)`, and also `x |> f`.
    Call(ExprId, Box<[Argument]>),
    Cast(ExprId, AnnotationId),
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Assign(Option<BinaryOp>, ExprId, ExprId),
    Ternary(ExprId, ExprId, ExprId),
    Group(ExprId),
    List(Box<[ExprId]>),
    Hash(Box<[(ExprId, ExprId)]>),
    Tuple(Box<[ExprId]>),
    Lambda(Box<Lambda>),
    Match(Box<Match<ExprId>>),
    /// Where a syntax error has cut the statement short.
    Missing,
}

#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub keyword: Option<Ident>,
    pub value: ExprId,
}

pub(crate) struct Lambda {
    pub params: Vec<(Ident, Option<AnnotationId>)>,
    pub body: Block,
    pub end: Span,
}

pub(crate) struct Match<Body> {
    pub subject: ExprId,
    pub arms: Vec<Arm<Body>>,
    pub end: Span,
}

pub(crate) struct Arm<Body> {
    /// `case`, `as` or `else`.
    pub keyword: Span,
    /// None for `else`.
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

pub(crate) struct Pattern {
    pub modules: Vec<Ident>,
    pub name: Ident,
    pub bindings: Vec<Ident>,
}

pub(crate) struct Stmt {
    pub kind: StmtKind,
    /// The statement's first token, after any docblock.
    pub span: Span,
    pub doc: Option<Span>,
    /// From that token to its last.
    pub extent: Span,
    /// Whether a syntax error has cut it short.
    pub is_cut: bool,
}

pub(crate) enum StmtKind {
    Expr(ExprId),
    Text(Name),
    Scope(Block),
    /// With an access level, it declares properties.
    Var(Option<Access>, Vec<Binding>),
    Constant(Vec<Binding>),
    If(Vec<(ExprId, Block)>, Option<Block>),
    While(ExprId, Block),
    DoWhile(Block, ExprId),
    For(Box<For>),
    Match(Box<Match<Block>>),
    With(Box<Match<Block>>),
    Try(Block, Vec<Handler>),
    Raise(ExprId),
    Return(Option<ExprId>),
    Break,
    Continue,
    Define(Box<Define>),
    Class(Box<Class>),
    ForwardClass(Box<ForwardClass>),
    Enum(Box<Enum>),
    Import(Vec<Import>),
    /// Nothing of it could be read.
    Missing,
}

pub(crate) struct Binding {
    pub name: Ident,
    pub annotation: Option<AnnotationId>,
    pub value: ExprId,
}

pub(crate) struct For {
    pub first: Ident,
    pub second: Option<Ident>,
    /// The sequence, or the start of the range.
    pub source: ExprId,
    /// The end and the step.
    pub range: Option<(ExprId, Option<ExprId>)>,
    pub body: Block,
}

pub(crate) struct Handler {
    pub class: AnnotationId,
    pub name: Option<Ident>,
    pub body: Block,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Public,
    Protected,
    Private,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Dispatch {
    #[default]
    Plain,
    Static,
    Virtual,
}

#[derive(Clone, Copy)]
pub(crate) struct Param {
    pub keyword: Option<Ident>,
    /// Variants and forward declarations have types alone.
    pub name: Option<Ident>,
    /// `public var @name`, among a class's parameters.
    pub property: Option<Access>,
    pub slot: Slot,
    pub default: Option<ExprId>,
}

/// What a function or a class has in common up to its result or parent.
pub(crate) struct Header {
    pub name: Ident,
    pub generics: Vec<Ident>,
    pub params: Vec<Param>,
}

pub(crate) struct Define {
    pub access: Option<Access>,
    pub dispatch: Dispatch,
    pub header: Header,
    pub result: Option<AnnotationId>,
    /// A forward declaration has none.
    pub body: Option<Block>,
    pub end: Span,
}

pub(crate) struct Parent {
    pub modules: Vec<Ident>,
    pub name: Ident,
    pub args: Vec<Argument>,
}

pub(crate) struct Class {
    pub header: Header,
    pub parent: Option<Parent>,
    pub body: Block,
    pub end: Span,
}

pub(crate) struct ForwardClass {
    pub name: Ident,
    pub generics: Vec<Ident>,
    pub methods: Vec<Define>,
}

pub(crate) struct Enum {
    pub scoped: bool,
    pub name: Ident,
    pub generics: Vec<Ident>,
    pub parent: Option<Ident>,
    pub variants: Vec<Variant>,
    pub methods: Block,
    /// The token after the last variant.
    pub variants_end: Span,
}

pub(crate) struct Variant {
    pub name: Ident,
    pub params: Vec<Param>,
    pub value: Option<ExprId>,
    pub doc: Option<Span>,
}

pub(crate) struct Import {
    /// `(a, b)` before the path.
    pub items: Vec<Ident>,
    pub path: Ident,
    pub quoted: bool,
    pub alias: Option<Ident>,
}

/// The description of a builtin.
pub(crate) enum Signature {
    Function(Define),
    /// A `var` or a `constant`.
    Value(AnnotationId),
    Class {
        header: Header,
        parent: Option<Ident>,
        fields: Vec<(Ident, AnnotationId)>,
    },
    Enum(Enum),
}
