//! A program whose names are resolved and whose conversions are spelled out, ready to lower.

use polylect_core::{Native, Span};

use super::Session;
use super::nil::{Holder, NilFlow};
use crate::edition2014::syntax::tree::Operator;
use crate::edition2014::types::{Type, Types};

#[derive(Default)]
pub(in crate::edition2014) struct Checked {
    pub types: Types,
    pub expressions: Vec<Expr>,
    pub statements: Vec<Statement>,
    pub variables: Vec<Variable>,
    pub methods: Vec<Method>,
    pub top_level: Block,
    pub nil: NilFlow,
    /// At a prompt, what the next input continues.
    pub session: Option<Session>,
}

pub(in crate::edition2014) type ExprId = usize;
pub(in crate::edition2014) type VariableId = usize;
pub(in crate::edition2014) type MethodId = usize;
/// Indexes into [`Checked::statements`].
pub(in crate::edition2014) type Block = Vec<usize>;

pub(in crate::edition2014) struct Variable {
    /// Empty for a temporary.
    pub name: Span,
    pub ty: Type,
    /// The method that declares it, if any does.
    pub owner: Option<MethodId>,
    /// Whether a method uses this top-level variable. If not, it can live in a register.
    pub shared: bool,
    /// Whether it may be read before it is assigned.
    pub starts_nil: bool,
    pub initial: Option<Initial>,
    /// At a prompt, the name under which later inputs find it.
    pub lasting_name: Option<String>,
    /// The number that `show` reports.
    pub register: usize,
}

/// Where a variable that the program does not declare gets its first value.
#[derive(Clone, Copy)]
pub(in crate::edition2014) enum Initial {
    Package(&'static Native),
    /// From an earlier input at a prompt.
    Inherited,
}

pub(in crate::edition2014) struct Method {
    pub name: Span,
    pub ty: Type,
    pub parameters: Vec<VariableId>,
    pub body: Block,
    pub closing_brace: Span,
    pub top_level: bool,
}

pub(in crate::edition2014) struct Expr {
    pub kind: Kind,
    pub ty: Type,
    pub span: Span,
    /// Where the value comes from, unless it is new and so cannot be nil.
    pub origin: Option<Holder>,
}

pub(in crate::edition2014) enum Kind {
    /// Stands in after an error, so it is never lowered.
    Invalid,
    Integer(i64),
    Number(f64),
    Str(String),
    Variable(VariableId),
    Method(MethodId),
    Builtin(&'static Native),
    List(Vec<ExprId>),
    Hash(Vec<(ExprId, ExprId)>),
    IsNil(ExprId),
    Negate(ExprId),
    Not(ExprId),
    /// Both operands have one type, unless the operator is `&&` or `||`.
    Binary(Operator, ExprId, ExprId),
    ToNumber(ExprId),
    ToInteger(ExprId),
    ToObject(ExprId),
    FromObject(ExprId),
    Assign(VariableId, ExprId),
    Subscript {
        container: ExprId,
        index: ExprId,
    },
    /// Evaluates `value` first, and yields it.
    Store {
        container: ExprId,
        index: ExprId,
        value: ExprId,
    },
    /// Variable arguments are already gathered in a list.
    Call(ExprId, Vec<ExprId>),
    CallBuiltin(&'static Native, Vec<ExprId>),
    CallHost {
        name: Span,
        member: Option<Span>,
        arguments: Vec<ExprId>,
    },
    /// Yields the last.
    Sequence(Vec<ExprId>),
}

pub(in crate::edition2014) enum Statement {
    Text(String, Span),
    Expression(ExprId),
    If { branches: Vec<(ExprId, Block)>, otherwise: Block },
    While { condition: ExprId, body: Block },
    Do { body: Block, condition: ExprId },
    For { variable: VariableId, first: ExprId, last: ExprId, step: Option<ExprId>, body: Block },
    Break(Span),
    Continue(Span),
    Return(Option<ExprId>, Span),
    Show { heading: String, value: ExprId },
}
