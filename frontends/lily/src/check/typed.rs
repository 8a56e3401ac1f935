//! The checked tree: every name is resolved, every node has a type, every conversion is written.

use polylect_core::interface::Operator;
use polylect_core::{Diagnostic, Native, Span};

use super::editor::Trace;
use super::symbols::{ClassId, ExternalId, FunctionId, VariableId, VariantId};
use super::types::Type;
use crate::arena::{Arena, numbered};
use crate::syntax::names::Name;
use crate::syntax::tree::{BinaryOp, Literal, UnaryOp};

numbered!(Node => NodeId);

/// What checking a program produces, beside its symbols.
#[derive(Clone, Default)]
pub(crate) struct Checked {
    pub nodes: Arena<Node>,
    /// Inner functions come before those that hold them.
    pub bodies: Vec<Body>,
    pub errors: Vec<Diagnostic>,
    /// How many errors were made, whether or not they were reported.
    pub problems: usize,
    /// Whether the program reads `traceback`, and so can tell which calls were made.
    pub reads_tracebacks: bool,
    /// Present if an editor has asked.
    pub trace: Option<Box<Trace>>,
}

#[derive(Clone)]
pub(crate) struct Body {
    pub function: FunctionId,
    /// With their defaults. The first is `self` in a method or a constructor.
    pub params: Vec<(VariableId, Option<NodeId>)>,
    pub code: NodeId,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub kind: NodeKind,
    /// Of a statement: `Unit`, or `Never`.
    pub ty: Type,
    /// What a run-time error marks.
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum NodeKind {
    Unit,
    Literal(Literal),
    /// A builtin constant.
    Constant(&'static Native),
    Variable(VariableId),
    /// What the host offers, checked against the type of the node.
    External(ExternalId),
    /// A function or a constructor, as a value.
    Function(FunctionId),
    /// The method that this receiver has in a virtual method's slot, as a value.
    Override(NodeId, FunctionId),
    /// A lambda, or a function inside another, with the variables that it captures.
    Closure(FunctionId),
    /// From a Byte or an Integer to the type of the node.
    Widen(NodeId),
    Unary(UnaryOp, NodeId),
    /// Both sides have the same type at run time, but for `&&` and `||`.
    Binary(BinaryOp, NodeId, NodeId),
    Concat(Vec<NodeId>),
    List(Vec<NodeId>),
    /// The variable arguments of a call, as one List.
    Extras(Vec<NodeId>),
    /// In a call, a long run of arguments that are left out.
    Gap(usize),
    Hash(Vec<(NodeId, NodeId)>),
    Tuple(Vec<NodeId>),
    /// A property, or a value in a variant.
    Field(NodeId, usize),
    Index(NodeId, NodeId),
    /// A field of an object of a described type.
    HostField(NodeId, ExternalId),
    /// A subscript of such an object.
    HostItem(NodeId, NodeId),
    /// An operator that such an object defines. `-a` has `unit` as its second operand.
    HostOperator(Operator, NodeId, NodeId),
    /// Untyped data, or a sequence of the host's, checked and copied into the type of the node.
    Convert(NodeId),
    /// An argument that is left out is `None`, or part of a `Gap`.
    Call(Callee, Box<[Option<NodeId>]>),
    Declare(VariableId, NodeId),
    /// The target is a `Variable`, a `Field`, a `HostField` or an `Index`.
    Assign(Option<BinaryOp>, NodeId, NodeId),
    /// Its value is that of its last node.
    Sequence(Vec<NodeId>),
    /// Statements. Its value is `unit`.
    Block(Vec<NodeId>),
    If(Vec<(NodeId, NodeId)>, Option<NodeId>),
    While(NodeId, NodeId),
    DoWhile(NodeId, NodeId),
    Count(Box<Count>),
    Each(Box<Each>),
    Match(Box<Match>),
    Try(NodeId, Vec<Handler>),
    Raise(NodeId),
    Return(Option<NodeId>),
    Break,
    Continue,
    /// The text of a page.
    Text(Name),
}

#[derive(Clone, Copy)]
pub(crate) enum Callee {
    /// Also a constructor, and the top level of a module.
    Function(FunctionId),
    Virtual(FunctionId),
    /// The parent's constructor, run on the instance in this variable.
    Inherited(FunctionId, VariableId),
    Variant(VariantId),
    /// With its type at this call, in which the generics are not solved.
    External(ExternalId, Type),
    Value(NodeId),
}

#[derive(Clone)]
pub(crate) struct Count {
    pub variable: VariableId,
    pub start: NodeId,
    pub end: NodeId,
    pub step: Option<NodeId>,
    pub body: NodeId,
}

#[derive(Clone)]
pub(crate) struct Each {
    pub index: Option<VariableId>,
    pub item: VariableId,
    pub sequence: NodeId,
    pub body: NodeId,
}

#[derive(Clone)]
pub(crate) struct Match {
    /// Holds the subject, for the arms to take apart.
    pub holder: VariableId,
    pub subject: NodeId,
    pub arms: Vec<(Vec<Case>, NodeId)>,
    pub otherwise: Option<NodeId>,
    /// Whether the arms name every variant.
    pub is_complete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Case {
    Variant(VariantId),
    /// Exactly this class, and no subclass.
    Class(ClassId),
}

#[derive(Clone)]
pub(crate) struct Handler {
    pub class: ClassId,
    pub variable: Option<VariableId>,
    pub body: NodeId,
}
