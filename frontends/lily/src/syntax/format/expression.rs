//! Formats expressions.

use polylect_core::stack;

use super::Formatter;
use super::layout::When;
use crate::syntax::grammar::precedence;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Argument, BinaryOp, ExprId, ExprKind, Lambda, UnaryOp};

/// A List whose items are all literals or names of at most this many bytes fills its lines.
const SHORT_ITEM: usize = 10;

impl Formatter<'_> {
    pub(super) fn expression(&mut self, expr: ExprId) {
        self.expression_at_level(expr, 1);
    }

    /// `level` is how far the lines that continue a chain of operators or of calls are indented.
    pub(super) fn expression_at_level(&mut self, expr: ExprId, level: usize) {
        stack::grow(|| match self.infix(expr) {
            Some(_) => self.operators(expr, level),
            None if self.suffix_base(expr).is_some() => self.suffixes(expr, level),
            None => self.operand(expr, level),
        });
    }

    fn operand(&mut self, expr: ExprId, level: usize) {
        let expr = &self.tree.exprs[expr];
        match &expr.kind {
            ExprKind::Unary(op, operand) => {
                self.out.token();
                // A sign that touches a digit would become part of the number.
                let is_number =
                    matches!(self.out.next().kind, Kind::Integer | Kind::Double | Kind::Byte);
                if *op == UnaryOp::Negate && is_number {
                    self.out.space();
                }
                self.expression_at_level(*operand, level);
            }
            ExprKind::Assign(_, target, value) => {
                self.expression(*target);
                self.out.space();
                self.introduced(*value, level);
            }
            ExprKind::Group(inner) => {
                self.out.token();
                self.expression_at_level(*inner, level);
                self.out.token();
            }
            ExprKind::Ternary(test, then, otherwise) => {
                let group = self.out.open();
                self.out.token();
                self.expression_at_level(*test, level + 1);
                for branch in [*then, *otherwise] {
                    self.spaced_break(level);
                    self.introduced(branch, 1);
                }
                self.out.token();
                self.out.close(group);
            }
            ExprKind::List(items) | ExprKind::Tuple(items) => {
                let fills = items.iter().all(|&item| self.is_short(item));
                self.collection(items, expr.span.end(), fills, |this, &item| this.expression(item));
            }
            ExprKind::Hash(entries) => {
                self.collection(entries, expr.span.end(), false, |this, &(key, value)| {
                    this.expression(key);
                    this.out.space();
                    this.introduced(value, 1);
                });
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::Match(matching) => {
                let group = self.out.open();
                self.arms(matching, |this, &value| {
                    this.spaced_break(1);
                    this.expression(value);
                });
                self.out.close(group);
            }
            _ => self.out.words_before(expr.span.end()),
        }
    }

    /// The operator and operands, if `expr` is written with an operator between two values.
    fn infix(&self, expr: ExprId) -> Option<(BinaryOp, ExprId, ExprId)> {
        let start = |expr: ExprId| self.tree.exprs[expr].span.start();
        match self.tree.exprs[expr].kind {
            ExprKind::Binary(op, left, right) => Some((op, left, right)),
            // The tree has `x |> f` as `f(x)`.
            ExprKind::Call(callee, ref args) if start(callee) > start(expr) => {
                Some((BinaryOp::Pipe, args.first()?.value, callee))
            }
            _ => None,
        }
    }

    /// A chain of operators that bind alike. A line ends after an operator, but before `|>`.
    fn operators(&mut self, expr: ExprId, level: usize) {
        let binding = |op| precedence(Kind::Operator(op));
        let mut first = expr;
        let mut rest: Vec<(BinaryOp, ExprId)> = Vec::new();
        while let Some((op, left, right)) = self.infix(first)
            && rest.last().is_none_or(|&(outer, _)| binding(outer) == binding(op))
        {
            rest.push((op, right));
            first = left;
        }
        let group = self.out.open();
        self.expression_at_level(first, level);
        for (op, operand) in rest.into_iter().rev() {
            if op == BinaryOp::Pipe {
                self.spaced_break(level);
                self.out.token();
                self.out.space();
            } else {
                self.out.space();
                self.out.token();
                self.spaced_break(level);
            }
            self.expression(operand);
        }
        self.out.close(group);
    }

    /// What `expr` adds a call, a subscript, a member or a cast to.
    fn suffix_base(&self, expr: ExprId) -> Option<ExprId> {
        use ExprKind::{Call, Cast, Index, Member};
        match self.tree.exprs[expr].kind {
            Call(base, _) | Index(base, _) | Member(base, _) | Cast(base, _) => Some(base),
            _ => None,
        }
    }

    /// A value with its suffixes. In a long chain, each call after the first gets a line.
    fn suffixes(&mut self, expr: ExprId, level: usize) {
        let tree = self.tree;
        let mut chain: Vec<ExprId> =
            std::iter::successors(Some(expr), |&outer| self.suffix_base(outer)).collect();
        chain.reverse();
        let is_call = |expr: &ExprId| matches!(tree.exprs[*expr].kind, ExprKind::Call(..));
        let first_call = chain.iter().position(is_call).unwrap_or(chain.len());

        let group = self.out.open();
        self.expression_at_level(chain[0], level);
        let mut last_suffix = self.out.position();
        for (index, &link) in chain.iter().enumerate().skip(1) {
            last_suffix = self.out.position();
            match &tree.exprs[link].kind {
                ExprKind::Call(_, args) => match args[..] {
                    // In `f(|a| ...)`, the lambda's parentheses are the call's too.
                    [only] if self.out.is_at(Kind::LambdaOpen) => self.expression(only.value),
                    _ => self.arguments(args),
                },
                ExprKind::Index(_, subscript) => {
                    self.out.token();
                    self.expression(*subscript);
                    self.out.token();
                }
                _ => {
                    if index > first_call && chain.get(index + 1).is_some_and(is_call) {
                        self.out.line_break(When::Chained, level);
                    }
                    self.out.words_before(tree.exprs[link].span.end());
                }
            }
        }
        // A last lambda that takes several lines anyway is no reason to break the chain.
        match self.out.has_forced_break_since(last_suffix) {
            true => self.out.close_hugging(group, last_suffix),
            false => self.out.close(group),
        }
    }

    /// A last argument that has brackets of its own may break alone, without the others.
    pub(super) fn arguments(&mut self, args: &[Argument]) {
        let group = self.out.open();
        self.out.token();
        let mut last_start = self.out.position();
        for (index, arg) in args.iter().enumerate() {
            if index > 0 {
                self.out.token();
                self.out.space();
            }
            self.out.line_break(When::Broken, 1);
            if arg.keyword.is_some() {
                self.out.token();
                self.out.space();
            }
            self.out.all_comments();
            last_start = self.out.position();
            self.expression(arg.value);
        }
        if args.is_empty() && !self.out.has_comments() {
            self.out.token();
        } else {
            self.closing_bracket();
        }
        match args.last().map(|last| &self.tree.exprs[last.value].kind) {
            Some(ExprKind::Lambda(_)) => self.out.close_hugging(group, last_start),
            Some(ExprKind::List(_) | ExprKind::Hash(_) | ExprKind::Tuple(_)) if args.len() == 1 => {
                self.out.close_hugging(group, last_start);
            }
            _ => self.out.close(group),
        }
    }

    pub(super) fn closing_bracket(&mut self) {
        self.out.comments_before_close(1);
        self.out.line_break(When::Broken, 0);
        self.out.token();
    }

    fn is_short(&self, item: ExprId) -> bool {
        let item = &self.tree.exprs[item];
        let is_word = matches!(item.kind, ExprKind::Literal(_) | ExprKind::Name(_));
        is_word && item.span.range().len() <= SHORT_ITEM
    }

    /// A List, Hash or Tuple that ends at the offset `end`.
    ///
    /// A comma after the last item keeps it open: with one item on each line, or if it `fills`
    /// its lines, with the rows that the author gave it.
    fn collection<T>(
        &mut self,
        items: &[T],
        end: usize,
        fills: bool,
        write: impl Fn(&mut Self, &T),
    ) {
        let closing = self.out.last_before(end);
        let before_closing = closing.and_then(|token| self.out.last_before(token.span.start()));
        let is_kept_open = before_closing.is_some_and(|token| token.kind == Kind::Comma);
        let group = self.out.open();
        self.out.token();
        for (index, item) in items.iter().enumerate() {
            let when = match index {
                0 if is_kept_open => When::Always,
                0 => When::Broken,
                _ if fills && !(is_kept_open && self.out.starts_line()) => When::Full,
                _ => When::Broken,
            };
            if index > 0 {
                self.out.space();
            }
            self.out.line_break(when, 1);
            write(self, item);
            self.out.accept(Kind::Comma);
        }
        if items.is_empty() && !self.out.has_comments() {
            self.out.token();
        } else {
            self.closing_bracket();
        }
        self.out.close(group);
    }

    fn lambda(&mut self, lambda: &Lambda) {
        const BAR: Kind = Kind::Operator(BinaryOp::BitOr);
        let group = self.out.open();
        self.out.token();
        if self.out.accept(BAR) {
            self.out.words_while(|token| token.kind != BAR);
        }
        self.out.token();
        match lambda.body[..] {
            [only] if self.is_one_liner(&lambda.body) => {
                self.spaced_break(1);
                self.statement(only);
            }
            _ => self.statements(&lambda.body, 1),
        }
        self.closing_bracket();
        self.out.close(group);
    }
}
