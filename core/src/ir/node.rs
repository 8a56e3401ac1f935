//! The nodes of the tree. [`Builder`](super::Builder) says what each one means.

use super::{Binary, Collection, Const, Dynamic, FunctionId, Kind, Label, Local, Unary, Variable};
use crate::{Filter, Native, Sink};

/// An expression of the module being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(pub(crate) u32);

impl Expr {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a call calls.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Callee {
    /// Whatever the expression gives: a function, a native, or an object that can be called.
    Value(Expr),
    /// A function of this module.
    Function(FunctionId),
    /// A native.
    Native(&'static Native),
    /// A method of the first argument, found by [`Semantics`](crate::Semantics).
    Method(Box<str>),
    /// The virtual method in this slot of the first argument's class.
    Virtual(u32),
}

/// One argument of a call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Argument {
    /// By position. An unset value counts as left out.
    Positional(Expr),
    /// By name.
    Keyword(String, Expr),
    /// All items of something that a [`Cursor`](crate::Cursor) can walk, by position.
    Spread(Expr),
    /// All entries of a dict, by name.
    SpreadKeywords(Expr),
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    Positional,
    /// The name is a string constant.
    Keyword(Const),
    Spread,
    SpreadKeywords,
}

/// The ints that a counted loop goes through. Its parts are evaluated once, in this order.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub(crate) start: Expr,
    pub(crate) end: Expr,
    pub(crate) step: Option<Expr>,
    pub(crate) includes_end: bool,
}

impl Count {
    /// From `start` up to, but without, `end`.
    pub fn until(start: Expr, end: Expr) -> Count {
        Count { start, end, step: None, includes_end: false }
    }

    /// From `start` up to and with `end`.
    pub fn through(start: Expr, end: Expr) -> Count {
        Count { includes_end: true, ..Count::until(start, end) }
    }

    /// In steps other than 1. A negative step counts down, and 0 is a value error.
    pub fn by(self, step: Expr) -> Count {
        Count { step: Some(step), ..self }
    }
}

pub(crate) struct Call {
    pub callee: Callee,
    pub arguments: Box<[Expr]>,
    /// `None` if all are positional.
    pub passing: Option<Box<[Passing]>>,
}

pub(crate) struct Switch {
    pub value: Expr,
    pub arms: Vec<(Vec<i64>, Expr)>,
    pub default: Expr,
}

/// Runs `before`-test, body, step, `after`-test, and again. `continue` goes to the step.
pub(crate) struct Loop {
    pub label: Label,
    pub before: Option<Expr>,
    pub body: Expr,
    pub step: Option<Expr>,
    pub after: Option<Expr>,
}

pub(crate) struct Each {
    pub label: Label,
    pub item: Local,
    pub value: Option<Local>,
    pub source: Expr,
    pub fallback: Option<&'static Native>,
    pub body: Expr,
}

pub(crate) enum Node {
    Const(Const),
    Get(Variable),
    Set(Variable, Expr),
    Bind(Local, Expr),
    UnsetOr(Expr, Expr),
    Block(Box<[Expr]>),
    If(Expr, Expr, Expr),
    Switch(Box<Switch>),
    Labelled(Label, Expr),
    Loop(Box<Loop>),
    Count(Label, Local, Box<Count>, Expr),
    Each(Box<Each>),
    Break(Label, Option<Expr>),
    Continue(Label),
    Return(Expr),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    Dynamic(Dynamic, &'static Native, Expr, Expr),
    Is(Kind, Expr),
    InstanceOf { value: Expr, class: Const, exactly: bool },
    Call(Box<Call>),
    Closure(FunctionId),
    Make(Collection, Box<[Expr]>),
    Record(Const, Box<[Expr]>),
    Field(Expr, u32),
    SetField(Expr, u32, Expr),
    SetIndex(&'static Native, [Expr; 3]),
    Append(Expr, Expr),
    Try { body: Expr, error: Option<Local>, handler: Expr },
    Raise(Expr),
    Yield(Expr),
    EmitText(Const),
    Emit(Expr, Option<Filter>, &'static Native),
    Sink(Sink, Expr),
}

impl Node {
    /// Calls `visit` with each operand, in the order of the source.
    pub fn operands(&self, mut visit: impl FnMut(Expr)) {
        let mut some = |all: &[Option<Expr>]| all.iter().flatten().copied().for_each(&mut visit);
        match *self {
            Node::Const(_) | Node::Get(_) | Node::Continue(_) => {}
            Node::Closure(_) | Node::EmitText(_) => {}
            Node::Set(_, only)
            | Node::Bind(_, only)
            | Node::Labelled(_, only)
            | Node::Return(only)
            | Node::Unary(_, only)
            | Node::Is(_, only)
            | Node::InstanceOf { value: only, .. }
            | Node::Field(only, _)
            | Node::Raise(only)
            | Node::Yield(only)
            | Node::Emit(only, ..)
            | Node::Sink(_, only) => visit(only),
            Node::UnsetOr(a, b)
            | Node::Binary(_, a, b)
            | Node::Dynamic(_, _, a, b)
            | Node::SetField(a, _, b)
            | Node::Append(a, b)
            | Node::Try { body: a, handler: b, .. } => [a, b].into_iter().for_each(visit),
            Node::If(a, b, c) | Node::SetIndex(_, [a, b, c]) => {
                [a, b, c].into_iter().for_each(visit)
            }
            Node::Break(_, value) => some(&[value]),
            Node::Loop(ref it) => some(&[it.before, Some(it.body), it.step, it.after]),
            Node::Count(_, _, ref it, body) => {
                some(&[Some(it.start), Some(it.end), it.step, Some(body)]);
            }
            Node::Each(ref it) => [it.source, it.body].into_iter().for_each(visit),
            Node::Block(ref all) | Node::Make(_, ref all) | Node::Record(_, ref all) => {
                all.iter().copied().for_each(visit);
            }
            Node::Switch(ref it) => {
                visit(it.value);
                it.arms.iter().for_each(|&(_, arm)| visit(arm));
                visit(it.default);
            }
            Node::Call(ref call) => {
                if let Callee::Value(callee) = call.callee {
                    visit(callee);
                }
                call.arguments.iter().copied().for_each(visit);
            }
        }
    }

    /// The locals that this node itself assigns.
    pub fn assigned_locals(&self) -> impl Iterator<Item = Local> {
        let (first, second) = match *self {
            Node::Set(Variable::Local(local), _) | Node::Bind(local, _) => (Some(local), None),
            Node::Count(_, local, ..) => (Some(local), None),
            Node::Each(ref each) => (Some(each.item), each.value),
            Node::Try { error, .. } => (error, None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    /// The function that this node calls directly or makes a closure of.
    pub fn function(&self) -> Option<FunctionId> {
        match self {
            Node::Closure(function) => Some(*function),
            Node::Call(call) => match call.callee {
                Callee::Function(function) => Some(function),
                _ => None,
            },
            _ => None,
        }
    }
}
