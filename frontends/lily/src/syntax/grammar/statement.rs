//! Statements, and the blocks that hold them.

use chumsky::prelude::*;
use polylect_core::internal::parse::Tokens;

use super::combinator::{
    Grammar, Reading, after, closed_by, commas, each, nested, new_name, opener, path, rule, token,
};
use super::{Failure, Input, Position, Rule, declaration, expression, recovery, types};
use crate::syntax::token::{Keyword, Kind};
use crate::syntax::tree::{
    AnnotationId, Arm, Block, ExprId, For, Handler, Match, Pattern, Stmt, StmtId, StmtKind,
};

/// The rules that statements and declarations are made of.
#[derive(Clone)]
pub(super) struct Parts<'t> {
    pub statement: Rule<'t, StmtId>,
    /// Statements up to a closing bracket or the next branch.
    pub block: Rule<'t, Block>,
    pub value: Rule<'t, ExprId>,
    pub annotation: Rule<'t, AnnotationId>,
}

pub(super) fn statement<'t>() -> Rule<'t, StmtId> {
    recursive(|statement| {
        let statement = statement.boxed();
        let block = recovery::statements(|kind| !kind.ends_block(), statement.clone());
        let block = nested(Position::Statement, block).boxed();
        let annotation = types::annotation();
        let value = expression::expression(block.clone(), annotation.clone());
        let kind = statement_kind(&Parts { statement, block, value, annotation });
        rule(move |input| {
            let doc = docblock(input)?;
            let span = input.token().span;
            let kind = input.parse(&kind)?;
            let extent = input.since(span);
            Ok(input.state().tree.stmts.add(Stmt { kind, span, doc, extent, is_cut: false }))
        })
    })
    .boxed()
}

fn docblock(input: &mut Input) -> Result<Option<polylect_core::Span>, Failure> {
    let first = input.token();
    if !input.accept(Kind::Docblock) {
        return Ok(None);
    }
    match input.kind() {
        Kind::Key(keyword) if declaration::starts_with(keyword) => Ok(Some(first.span)),
        _ => input.refuse("a docblock (`###`) must come right before a declaration"),
    }
}

fn statement_kind<'t>(parts: &Parts<'t>) -> impl Grammar<'t, StmtKind> + use<'t> {
    use Keyword::*;
    let Parts { block, value, .. } = parts.clone();
    let declaration = declaration::declaration(parts);
    let (branching, looping, attempt) = (branching(parts), looping(parts), attempt(parts));
    let (import, with, exit) = (declaration::import(), with(parts), exit(value.clone()));
    let matching =
        opener().ignore_then(arms(value.clone(), block.clone())).map(StmtKind::Match).boxed();
    let scope = opener().ignore_then(braced(block)).map(StmtKind::Scope).boxed();
    let plain = value.map(StmtKind::Expr).boxed();
    rule(move |input| {
        let chosen = match input.kind() {
            Kind::Key(If) => &branching,
            Kind::Key(While | Do | For) => &looping,
            Kind::Key(Return | Raise | Break | Continue) => &exit,
            Kind::Key(Match) => &matching,
            Kind::Key(With) => &with,
            Kind::Key(Try) => &attempt,
            Kind::Key(Import) => &import,
            Kind::Key(keyword) if declaration::starts_with(keyword) => &declaration,
            Kind::BraceOpen => &scope,
            Kind::Text => return Ok(StmtKind::Text(input.take().name())),
            other => match misplaced(other) {
                Some(message) => return input.refuse(message),
                None => &plain,
            },
        };
        input.parse(chosen)
    })
}

/// What is wrong with a statement that starts with `kind`, if anything.
fn misplaced(kind: Kind) -> Option<&'static str> {
    Some(match kind {
        Kind::Key(Keyword::Elif) => {
            "`elif` belongs inside the braces of an `if`, before any `else`"
        }
        Kind::Key(Keyword::Else) => {
            "`else` belongs inside the braces of an `if`, `match` or `with`, and only once"
        }
        Kind::Key(Keyword::Case) => "`case` belongs inside the braces of a `match`",
        Kind::Key(Keyword::Except) => "`except` belongs inside the braces of a `try`",
        Kind::Key(Keyword::Static) => "`static` must follow `public`, `protected` or `private`",
        Kind::Key(Keyword::Virtual) => "`virtual` must follow `public`, `protected` or `private`",
        Kind::BraceClose => "this `}` has no block to close",
        _ => return None,
    })
}

/// `inner` and the `}` that ends it, after a `{`.
pub(super) fn braced<'t, O: 't>(inner: impl Grammar<'t, O>) -> impl Grammar<'t, O> {
    let no_stray_branch = rule(|input| {
        if let kind @ Kind::Key(_) = input.kind()
            && let Some(why) = misplaced(kind).filter(|_| kind.ends_block())
        {
            input.object(why);
        }
        Ok(())
    });
    closed_by(inner.then_ignore(no_stray_branch), Kind::BraceClose, "`}`")
}

/// `: { inner }`
fn body<'t, O: 't>(inner: impl Grammar<'t, O>) -> impl Grammar<'t, O> {
    token(Kind::Colon, "`:` and a block")
        .ignore_then(token(Kind::BraceOpen, "`{` to open the block"))
        .ignore_then(braced(inner))
}

fn colon<'t>() -> impl Grammar<'t, ()> {
    token(Kind::Colon, "`:`").ignored()
}

fn otherwise<'t>(block: Rule<'t, Block>) -> impl Grammar<'t, Option<Block>> {
    after(Kind::Key(Keyword::Else), token(Kind::Colon, "`:` after `else`").ignore_then(block))
}

fn branching<'t>(parts: &Parts<'t>) -> Rule<'t, StmtKind> {
    let Parts { block, value, .. } = parts.clone();
    let elif = opener().ignore_then(value.clone()).then_ignore(colon()).then(block.clone());
    let elifs = each(|kind| kind == Kind::Key(Keyword::Elif), elif);
    opener()
        .ignore_then(value)
        .then(body(block.clone().then(elifs).then(otherwise(block))))
        .map(|(test, ((then, mut branches), otherwise))| {
            branches.insert(0, (test, then));
            StmtKind::If(branches, otherwise)
        })
        .boxed()
}

fn looping<'t>(parts: &Parts<'t>) -> Rule<'t, StmtKind> {
    let (value, body) = (parts.value.clone(), body(parts.block.clone()).boxed());
    let test_first =
        value.clone().then(body.clone()).map(|(test, body)| StmtKind::While(test, body));
    let test_last = body
        .clone()
        .then_ignore(token(Kind::Key(Keyword::While), "`while` after the block of `do`"))
        .then(value.clone())
        .map(|(body, test)| StmtKind::DoWhile(body, test));
    let name = new_name("the loop variable's name");
    let range = value.clone().then(after(Kind::Key(Keyword::By), value.clone()));
    let over = name
        .clone()
        .then(after(Kind::Comma, name))
        .then_ignore(token(Kind::Key(Keyword::In), "`in`"))
        .then(value.then(after(Kind::Ellipsis, range)))
        .then(body)
        .map(|(((first, second), (source, range)), body)| {
            StmtKind::For(Box::new(For { first, second, source, range, body }))
        });
    rule(move |input| match input.take().kind {
        Kind::Key(Keyword::While) => input.parse(&test_first),
        Kind::Key(Keyword::Do) => input.parse(&test_last),
        _ => input.parse(&over),
    })
    .boxed()
}

fn exit<'t>(value: Rule<'t, ExprId>) -> Rule<'t, StmtKind> {
    rule(move |input| {
        let keyword = input.take().kind;
        let next = input.kind();
        Ok(match keyword {
            Kind::Key(Keyword::Break) => StmtKind::Break,
            Kind::Key(Keyword::Continue) => StmtKind::Continue,
            Kind::Key(Keyword::Raise) => StmtKind::Raise(input.parse(&value)?),
            _ if next.ends_block() || next == Kind::Text => StmtKind::Return(None),
            _ => StmtKind::Return(Some(input.parse(&value)?)),
        })
    })
    .boxed()
}

fn attempt<'t>(parts: &Parts<'t>) -> Rule<'t, StmtKind> {
    const EXCEPT: Kind = Kind::Key(Keyword::Except);
    let handler = opener()
        .ignore_then(parts.annotation.clone())
        .then(after(Kind::Key(Keyword::As), new_name("a name for the exception")))
        .then_ignore(token(Kind::Colon, "`as` or `:`"))
        .then(parts.block.clone())
        .map(|((class, name), body)| Handler { class, name, body });
    let at_least_one = rule(|input| {
        if input.kind() == Kind::BraceClose {
            input.object("a `try` needs an `except`, inside the same braces");
        }
        Ok(())
    });
    let handlers = at_least_one.ignore_then(each(|kind| kind == EXCEPT, handler));
    opener()
        .ignore_then(body(parts.block.clone().then(handlers)))
        .map(|(body, handlers)| StmtKind::Try(body, handlers))
        .boxed()
}

fn pattern<'t>() -> impl Grammar<'t, Pattern> {
    let name = new_name("a name, or `_` to ignore the value");
    path("a variant or a class")
        .then(after(Kind::ParenOpen, closed_by(commas(name), Kind::ParenClose, "`,` or `)`")))
        .map(|((modules, name), bindings)| Pattern {
            modules,
            name,
            bindings: bindings.unwrap_or_default(),
        })
}

/// The rest of a `match`, whose arms are blocks or values.
pub(super) fn arms<'t, Body: 't>(
    subject: Rule<'t, ExprId>,
    arm_body: Rule<'t, Body>,
) -> impl Grammar<'t, Box<Match<Body>>> {
    let patterns = commas(pattern());
    let head = rule(move |input| match input.take() {
        keyword if keyword.kind == Kind::Key(Keyword::Else) => Ok((keyword.span, Vec::new())),
        keyword => Ok((keyword.span, input.parse(&patterns)?)),
    });
    let arm = head.then_ignore(colon()).then(arm_body).map(|((keyword, patterns), body)| Arm {
        keyword,
        patterns,
        body,
    });
    let first_is_case = rule(|input| {
        if input.kind() != Kind::Key(Keyword::Case) {
            input.miss("the first `case` of the `match`");
        }
        Ok(())
    });
    let arms = each(|kind| matches!(kind, Kind::Key(Keyword::Case | Keyword::Else)), arm);
    subject
        .then(body(first_is_case.ignore_then(arms)))
        .then(last_span())
        .map(|((subject, arms), end)| Box::new(Match { subject, arms, end }))
}

/// The span of the token just taken.
pub(super) fn last_span<'t>() -> impl Grammar<'t, polylect_core::Span> {
    rule(|input| Ok(input.nearby(-1).span))
}

fn with<'t>(parts: &Parts<'t>) -> Rule<'t, StmtKind> {
    let rest = last_span().then_ignore(colon()).then(parts.block.clone());
    opener()
        .ignore_then(parts.value.clone())
        .then(token(Kind::Key(Keyword::As), "`as` and a pattern").then(pattern()))
        .then(body(parts.block.clone().then(after(Kind::Key(Keyword::Else), rest))))
        .then(last_span())
        .map(|(((subject, (keyword, pattern)), (body, rest)), end)| {
            let mut arms = vec![Arm { keyword: keyword.span, patterns: vec![pattern], body }];
            arms.extend(rest.map(|(keyword, body)| Arm { keyword, patterns: Vec::new(), body }));
            StmtKind::With(Box::new(Match { subject, arms, end }))
        })
        .boxed()
}
