//! The syntax tree of the 2014 edition: an arena, so that dropping it never recurses.
//!
//! A name is the span that spells it. Types need no scope, so the parser has resolved them.

use polylect_core::Span;

use crate::edition2014::types::Type;

#[derive(Default)]
pub(in crate::edition2014) struct Tree {
    pub expressions: Vec<(Expr, Span)>,
    pub statements: Vec<Statement>,
    /// String literals with their escapes resolved, and the texts of a page.
    pub strings: Vec<String>,
    pub top_level: Block,
}

/// An index into [`Tree::expressions`].
pub(in crate::edition2014) type ExprId = usize;
/// Indexes into [`Tree::statements`].
pub(in crate::edition2014) type Block = Vec<usize>;

pub(in crate::edition2014) enum Expr {
    Integer(i64),
    Number(f64),
    Str(usize),
    Name,
    PackageMember { package: Span, member: Span },
    Line,
    File,
    MethodName,
    IsNil(ExprId),
    EmptyList(Type),
    List(Vec<ExprId>),
    Hash(Vec<(ExprId, ExprId)>),
    Negate(ExprId),
    Not(ExprId),
    Binary { operator: Operator, at: Span, left: ExprId, right: ExprId },
    Assign { operator: Option<Operator>, at: Span, target: ExprId, value: ExprId },
    Call { callee: ExprId, arguments: Vec<ExprId> },
    CallMember { receiver: ExprId, name: Span, arguments: Vec<ExprId> },
    Subscript { container: ExprId, index: ExprId },
    Cast { value: ExprId, to: Type },
}

pub(in crate::edition2014) enum Statement {
    Text(usize, Span),
    Expression(ExprId),
    Declare(Type, Vec<(Span, Option<ExprId>)>),
    Method(Method),
    If { branches: Vec<(ExprId, Block)>, otherwise: Block },
    While { condition: ExprId, body: Block },
    Do { body: Block, condition: ExprId },
    For { variable: Span, range: Range, body: Block },
    Break(Span),
    Continue(Span),
    Return(Option<ExprId>, Span),
    Show(ExprId),
}

pub(in crate::edition2014) struct Method {
    pub name: Span,
    pub ty: Type,
    pub parameters: Vec<Span>,
    pub body: Block,
    pub closing_brace: Span,
}

#[derive(Clone, Copy)]
pub(in crate::edition2014) struct Range {
    pub first: ExprId,
    pub last: ExprId,
    pub step: Option<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::edition2014) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

use Operator::*;

impl Operator {
    /// Every operator, each before any whose symbol starts its own.
    #[rustfmt::skip]
    pub const LONGEST_FIRST: [Operator; 18] = [
        Or, And, Equal, NotEqual, LessOrEqual, GreaterOrEqual, ShiftLeft, ShiftRight,
        Less, Greater, BitOr, BitXor, BitAnd, Add, Subtract, Multiply, Divide, Remainder,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Or => "||",
            And => "&&",
            Equal => "==",
            NotEqual => "!=",
            Less => "<",
            LessOrEqual => "<=",
            Greater => ">",
            GreaterOrEqual => ">=",
            BitOr => "|",
            BitXor => "^",
            BitAnd => "&",
            ShiftLeft => "<<",
            ShiftRight => ">>",
            Add => "+",
            Subtract => "-",
            Multiply => "*",
            Divide => "/",
            Remainder => "%",
        }
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u16 {
        match self {
            Or => 0,
            And => 1,
            Equal | NotEqual => 2,
            Less | LessOrEqual | Greater | GreaterOrEqual => 3,
            BitOr => 4,
            BitXor => 5,
            BitAnd => 6,
            ShiftLeft | ShiftRight => 7,
            Add | Subtract => 8,
            Multiply | Divide | Remainder => 9,
        }
    }

    /// Whether the operator has an assigning form, as `+` has `+=`.
    pub fn compounds(self) -> bool {
        self.precedence() >= ShiftLeft.precedence()
    }

    /// Whether the result is 0 or 1.
    pub fn tests(self) -> bool {
        self.compares() || matches!(self, And | Or)
    }

    pub fn compares(self) -> bool {
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}
