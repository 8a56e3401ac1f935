//! Branches, loops, errors and output.

use super::Builder;
use crate::ir::{Count, Each, Expr, Label, Local, Loop, Node, Switch, Type, Unary};
use crate::{Filter, Native, Sink};

impl Builder {
    /// Evaluates all in order, and gives the last, or none.
    pub fn block(&mut self, steps: impl Into<Box<[Expr]>>) -> Expr {
        let steps = steps.into();
        let ty = steps.last().map_or(Type::Any, |&last| self.type_of(last));
        self.push(Node::Block(steps), ty)
    }

    /// Gives `then` if `test` [is true](crate::Value::is_true), and otherwise `otherwise`.
    pub fn branch(&mut self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        let ty = Some(self.type_of(then)).filter(|&ty| ty == self.type_of(otherwise));
        self.push(Node::If(test, then, otherwise), ty.unwrap_or(Type::Any))
    }

    /// A [`Builder::branch`] that otherwise gives none.
    pub fn when(&mut self, test: Expr, then: Expr) -> Expr {
        let otherwise = self.none();
        self.branch(test, then, otherwise)
    }

    /// Whether both are true. `right` is evaluated only if `left` is.
    pub fn and(&mut self, left: Expr, right: Expr) -> Expr {
        let (right, no) = (self.unary(Unary::Truth, right), self.bool(false));
        self.branch(left, right, no)
    }

    /// Whether either is true. `right` is evaluated only if `left` is not.
    pub fn or(&mut self, left: Expr, right: Expr) -> Expr {
        let (yes, right) = (self.bool(true), self.unary(Unary::Truth, right));
        self.branch(left, yes, right)
    }

    /// Gives the first arm that lists the int `value`, or `default`.
    pub fn switch(&mut self, value: Expr, arms: Vec<(Vec<i64>, Expr)>, default: Expr) -> Expr {
        self.push(Node::Switch(Box::new(Switch { value, arms, default })), Type::Any)
    }

    /// Gives `body`, unless a [`Builder::break_with`] inside leaves it earlier.
    pub fn labelled(&mut self, label: Label, body: Expr) -> Expr {
        self.push(Node::Labelled(label, body), Type::Any)
    }

    /// Repeats `body` while `test` is true. After each round, and on `continue`, `step` runs.
    pub fn while_loop(&mut self, label: Label, test: Expr, body: Expr, step: Option<Expr>) -> Expr {
        let parts = Loop { label, before: Some(test), body, step, after: None };
        self.push(Node::Loop(Box::new(parts)), Type::Any)
    }

    /// Runs `body`, and again while `test` is true. `continue` goes to the test.
    pub fn do_while(&mut self, label: Label, body: Expr, test: Expr) -> Expr {
        let parts = Loop { label, before: None, body, step: None, after: Some(test) };
        self.push(Node::Loop(Box::new(parts)), Type::Any)
    }

    /// Runs `body` for each int of `count`, which it assigns to `counter` first. Assigning the
    /// counter does not steer the loop, and afterwards it keeps its last value.
    pub fn count(&mut self, label: Label, counter: Local, count: Count, body: Expr) -> Expr {
        self.push(Node::Count(label, counter, Box::new(count), body), Type::Any)
    }

    /// Runs `body` for each item of `source`, as a [`Cursor`](crate::Cursor) walks it.
    ///
    /// A source that is no list or tuple first goes through `fallback`, if there is one, which
    /// gives what to walk instead. If it gives an int `n`, the items are 0 to `n - 1`.
    pub fn for_each(
        &mut self,
        label: Label,
        item: Local,
        source: Expr,
        fallback: Option<&'static Native>,
        body: Expr,
    ) -> Expr {
        let parts = Each { label, item, value: None, source, fallback, body };
        self.push(Node::Each(Box::new(parts)), Type::Any)
    }

    /// Runs `body` for each key and value of `dict`.
    pub fn for_each_entry(
        &mut self,
        label: Label,
        entry: [Local; 2],
        dict: Expr,
        body: Expr,
    ) -> Expr {
        let [item, value] = entry;
        let parts = Each { label, item, value: Some(value), source: dict, fallback: None, body };
        self.push(Node::Each(Box::new(parts)), Type::Any)
    }

    /// Leaves an enclosing loop or block of this function, which then gives none.
    pub fn break_from(&mut self, label: Label) -> Expr {
        self.push(Node::Break(label, None), Type::Any)
    }

    /// Leaves an enclosing loop or block of this function, which then gives `value`.
    pub fn break_with(&mut self, label: Label, value: Expr) -> Expr {
        self.push(Node::Break(label, Some(value)), Type::Any)
    }

    /// Goes on with the next round of an enclosing loop of this function.
    pub fn continue_at(&mut self, label: Label) -> Expr {
        self.push(Node::Continue(label), Type::Any)
    }

    /// Returns from the open function.
    pub fn return_value(&mut self, value: Expr) -> Expr {
        self.push(Node::Return(value), Type::Any)
    }

    /// Gives `body`. If that fails with an error that [can be caught](crate::Error::is_catchable),
    /// assigns it to `error` as a [`Caught`](crate::Caught), and gives `handler`.
    pub fn try_catch(&mut self, body: Expr, error: Option<Local>, handler: Expr) -> Expr {
        self.push(Node::Try { body, error, handler }, Type::Any)
    }

    /// Raises a [`Caught`](crate::Caught) error again, with the traceback it had. Any other value
    /// becomes the [value](crate::Error::value) of a new error.
    pub fn raise(&mut self, value: Expr) -> Expr {
        self.push(Node::Raise(value), Type::Any)
    }

    /// Suspends the running [`Coroutine`](crate::Coroutine), with all its calls, and gives the
    /// value that resumes it. Outside one, or across a native, this is a state error.
    pub fn yield_value(&mut self, value: Expr) -> Expr {
        self.push(Node::Yield(value), Type::Any)
    }

    /// Writes text to the output.
    pub fn emit_text(&mut self, text: &str) -> Expr {
        let text = self.intern(text);
        self.push(Node::EmitText(text), Type::Any)
    }

    /// Writes a string, or an int in decimal. Any other value goes to `fallback`, which writes it.
    pub fn emit(&mut self, value: Expr, fallback: &'static Native) -> Expr {
        self.push(Node::Emit(value, None, fallback), Type::Any)
    }

    /// Like [`Builder::emit`], but a string goes through `filter`.
    pub fn emit_filtered(
        &mut self,
        value: Expr,
        filter: Filter,
        fallback: &'static Native,
    ) -> Expr {
        self.push(Node::Emit(value, Some(filter), fallback), Type::Any)
    }

    /// Runs `body` with its output going to `sink`, however it is left. A capture gives the text,
    /// and the other sinks the value of `body`.
    pub fn with_sink(&mut self, sink: Sink, body: Expr) -> Expr {
        self.push(Node::Sink(sink, body), Type::Any)
    }
}
