//! Formats statements, and the blocks that hold them.

use polylect_core::stack;

use super::Formatter;
use super::layout::When;
use super::writer::Blank;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Block, ExprId, For, Match, StmtId, StmtKind};

/// How far the later lines of a condition are indented, so that they stand out from the block.
const CONDITION_LEVEL: usize = 2;

impl Formatter<'_> {
    /// Each statement on a line of its own. Empty lines set off functions, classes and enums.
    pub(super) fn statements(&mut self, body: &[StmtId], level: usize) {
        let mut previous = None;
        for &stmt in body {
            let blank = match previous {
                None => Blank::Never,
                Some(previous) if self.stands_apart(previous) || self.stands_apart(stmt) => {
                    Blank::Always
                }
                Some(_) => Blank::AsWritten,
            };
            self.out.new_line(level, blank);
            self.statement(stmt);
            previous = Some(stmt);
        }
    }

    /// A declaration with nothing in its braces may stand in a row with others.
    fn stands_apart(&self, stmt: StmtId) -> bool {
        match &self.tree.stmts[stmt].kind {
            StmtKind::Define(define) => define.body.as_ref().is_some_and(|body| !body.is_empty()),
            StmtKind::Class(class) => !class.body.is_empty(),
            StmtKind::ForwardClass(class) => !class.methods.is_empty(),
            StmtKind::Enum(_) => true,
            _ => false,
        }
    }

    /// Whether `body` is one statement without a block, which may share the line of what holds it.
    pub(super) fn is_one_liner(&self, body: &[StmtId]) -> bool {
        use StmtKind::{Break, Continue, Expr, Raise, Return};
        let [only] = *body else { return false };
        matches!(self.tree.stmts[only].kind, Expr(_) | Raise(_) | Return(_) | Break | Continue)
    }

    pub(super) fn statement(&mut self, stmt: StmtId) {
        self.out.accept(Kind::Docblock);
        let group = self.out.open();
        let kind = &self.tree.stmts[stmt].kind;
        stack::grow(|| self.statement_of_kind(kind));
        self.out.close(group);
    }

    fn statement_of_kind(&mut self, kind: &StmtKind) {
        match kind {
            StmtKind::Expr(expr) => self.expression(*expr),
            StmtKind::Text(_) | StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) => {
                self.out.token();
            }
            StmtKind::Raise(value) | StmtKind::Return(Some(value)) => self.introduced(*value, 1),
            StmtKind::Scope(body) => self.block(body),
            StmtKind::If(branches, otherwise) => self.branching(branches, otherwise.as_ref()),
            StmtKind::While(test, body) => {
                self.introduced(*test, CONDITION_LEVEL);
                self.colon();
                self.block(body);
            }
            StmtKind::DoWhile(body, test) => {
                self.out.token();
                self.colon();
                self.block(body);
                self.out.space();
                self.introduced(*test, 1);
            }
            StmtKind::For(header) => self.for_loop(header),
            StmtKind::Match(matching) => self.match_statement(matching),
            StmtKind::With(matching) => self.with(matching),
            StmtKind::Try(body, handlers) => {
                self.out.token();
                self.colon();
                self.out.token();
                self.statements(body, 1);
                handlers.iter().for_each(|handler| self.plain_branch(&handler.body));
                self.closing_brace(1);
            }
            StmtKind::Var(_, bindings) | StmtKind::Constant(bindings) => self.bindings(bindings),
            StmtKind::Define(define) => self.define(define),
            StmtKind::Class(class) => self.class(class),
            StmtKind::ForwardClass(class) => self.forward_class(class),
            StmtKind::Enum(enumeration) => self.enumeration(enumeration),
            StmtKind::Import(imports) => self.imports(imports),
            StmtKind::Missing => unreachable!("only a source without errors is formatted"),
        }
    }

    /// The words before an expression, such as `return` or `var a: T =`, and then the expression.
    pub(super) fn introduced(&mut self, expr: ExprId, level: usize) {
        self.out.words_before(self.tree.exprs[expr].span.start());
        self.out.space();
        self.expression_at_level(expr, level);
    }

    fn colon(&mut self) {
        self.out.token();
        self.out.space();
    }

    /// Statements in braces, which are indented from the start of the innermost group.
    pub(super) fn block(&mut self, body: &[StmtId]) {
        self.out.token();
        if body.is_empty() && !self.out.has_comments() {
            return self.out.token();
        }
        self.statements(body, 1);
        self.closing_brace(1);
    }

    /// `level` is that of the lines above it.
    pub(super) fn closing_brace(&mut self, level: usize) {
        self.out.comments_before_close(level);
        self.out.new_line(0, Blank::Never);
        self.out.token();
    }

    fn branching(&mut self, branches: &[(ExprId, Block)], otherwise: Option<&Block>) {
        let Some(((test, body), elifs)) = branches.split_first() else { return };
        self.introduced(*test, CONDITION_LEVEL);
        self.colon();
        if elifs.is_empty() && otherwise.is_none() {
            return self.block(body);
        }
        self.out.token();
        self.statements(body, 1);
        for (test, body) in elifs {
            self.start_branch(0);
            self.introduced(*test, CONDITION_LEVEL);
            self.out.token();
            self.statements(body, 1);
        }
        otherwise.into_iter().for_each(|body| self.plain_branch(body));
        self.closing_brace(1);
    }

    fn start_branch(&mut self, level: usize) {
        self.out.comments_before_branch(level + 1);
        self.out.new_line(level, Blank::AsWritten);
    }

    /// A branch whose head has no expression: `else:`, or `except Kind as name:`.
    fn plain_branch(&mut self, body: &[StmtId]) {
        self.start_branch(0);
        self.words_and_colon();
        self.statements(body, 1);
    }

    fn words_and_colon(&mut self) {
        self.out.words_while(|token| token.kind != Kind::Colon);
        self.out.token();
    }

    fn for_loop(&mut self, header: &For) {
        self.introduced(header.source, CONDITION_LEVEL);
        if let Some((end, step)) = header.range {
            self.out.token();
            self.expression_at_level(end, CONDITION_LEVEL);
            if let Some(step) = step {
                self.out.space();
                self.introduced(step, CONDITION_LEVEL);
            }
        }
        self.colon();
        self.block(&header.body);
    }

    fn with(&mut self, matching: &Match<Block>) {
        self.introduced(matching.subject, CONDITION_LEVEL);
        self.out.space();
        self.words_and_colon();
        self.out.space();
        match &matching.arms[..] {
            [first, otherwise] => {
                self.out.token();
                self.statements(&first.body, 1);
                self.plain_branch(&otherwise.body);
                self.closing_brace(1);
            }
            only => only.iter().for_each(|arm| self.block(&arm.body)),
        }
    }

    /// Statements share the lines of their cases only if each case has at most one.
    fn match_statement(&mut self, matching: &Match<Block>) {
        let is_short = |body: &Block| body.is_empty() || self.is_one_liner(body);
        let is_table = matching.arms.iter().all(|arm| is_short(&arm.body));
        self.arms(matching, |formatter, body| match body[..] {
            [only] if is_table => {
                formatter.spaced_break(1);
                formatter.statement(only);
            }
            _ => formatter.statements(body, 1),
        });
    }

    /// A whole `match`, in the innermost group.
    pub(super) fn arms<Body>(&mut self, matching: &Match<Body>, body: impl Fn(&mut Self, &Body)) {
        self.introduced(matching.subject, CONDITION_LEVEL);
        self.colon();
        self.out.token();
        for (index, arm) in matching.arms.iter().enumerate() {
            match index {
                0 => self.out.new_line(1, Blank::Never),
                _ => self.start_branch(1),
            }
            let group = self.out.open();
            self.patterns();
            body(self, &arm.body);
            self.out.close(group);
        }
        self.closing_brace(2);
    }

    /// `case A, B(c, d):`, which fills its lines.
    fn patterns(&mut self) {
        loop {
            self.out.words_while(|token| {
                !matches!(token.kind, Kind::Colon | Kind::Comma | Kind::ParenOpen)
            });
            if self.out.is_at(Kind::ParenOpen) {
                self.out.words_while(|token| token.kind != Kind::ParenClose);
                self.out.token();
            }
            if !self.out.accept(Kind::Comma) {
                return self.out.token();
            }
            self.out.space();
            self.out.line_break(When::Full, CONDITION_LEVEL);
        }
    }

    /// A space, or a line break if the innermost group does not fit.
    pub(super) fn spaced_break(&mut self, level: usize) {
        self.out.space();
        self.out.line_break(When::Broken, level);
    }
}
