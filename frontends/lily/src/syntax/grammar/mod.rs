//! The grammar, in chumsky.
//!
//! One token of lookahead decides every choice, and a rule that has started never backtracks. So
//! parsing is linear, and an error is reported where it is, by the rule that knows what is missing.

mod combinator;
mod declaration;
mod expression;
mod failure;
mod statement;
mod types;

use std::ops::Range;

use chumsky::prelude::*;
use polylect_core::{Source, Span};

use super::lexer::Lexed;
use super::token::{Keyword, Kind, Token};
use super::tree::{Block, Expr, ExprId, ExprKind, Signature, Tree};
use super::{Parsed, Stump};
use combinator::Tokens;
pub(super) use expression::precedence;
use failure::Failure;

/// How deep brackets, blocks and types may nest.
const MAX_NESTING: u32 = 1000;

type Extra<'t> = extra::Full<Failure, State<'t>, ()>;
type Input<'t, 'p> = chumsky::input::InputRef<'t, 'p, &'t [Token], Extra<'t>>;
type Rule<'t, Output> = Boxed<'t, 't, &'t [Token], Output, Extra<'t>>;

/// Where an expression stands, which decides whether it may hold a lambda or a `match`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Statement,
    /// Inside brackets: no `match`.
    Bracketed,
    /// A default value, or a part of a `match` expression: neither.
    Simple,
}

struct State<'t> {
    tokens: &'t [Token],
    numbers: &'t [u64],
    /// Whether the tokens are the start of a statement, up to a syntax error.
    is_cut: bool,
    tree: Tree,
    /// The operators that wait for their right operand, each with its left one.
    waiting: Vec<(ExprId, Token)>,
    position: Position,
    depth: u32,
    /// Whether the file has declared something called `match`, which then is no keyword in values.
    match_is_name: bool,
}

impl<'t> State<'t> {
    fn new(tokens: &'t [Token], numbers: &'t [u64], mut tree: Tree) -> Self {
        tree.exprs.reserve(tokens.len() * 2 / 3);
        State {
            tokens,
            numbers,
            is_cut: false,
            tree,
            waiting: Vec::new(),
            position: Position::Statement,
            depth: 0,
            match_is_name: false,
        }
    }

    fn add(&mut self, kind: ExprKind, span: Span, anchor: Span) -> ExprId {
        self.tree.exprs.add(Expr { kind, span, anchor })
    }

    fn span_of(&self, expr: ExprId) -> Span {
        self.tree.exprs[expr].span
    }
}

impl<'t> chumsky::inspector::Inspector<'t, &'t [Token]> for State<'t> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'p>(&self, _: &chumsky::input::Cursor<'t, 'p, &'t [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &chumsky::input::Checkpoint<'t, 'p, &'t [Token], ()>) {}
}

/// Parses a file. After an error it goes on at the next declaration, to find more.
pub(super) fn program(lexed: &Lexed, source: &Source) -> Parsed {
    let statement = statement::statement();
    let file = custom(|input| {
        let (mut body, mut failures) = (Block::new(), Vec::new());
        while input.kind() != Kind::End {
            let (start, first) = (*input.cursor().inner(), input.token().span);
            match input.parse(&statement) {
                Ok(parsed) if failures.is_empty() => body.push(parsed),
                Ok(_) => {}
                Err(failure) => {
                    failures.push((start..*input.cursor().inner(), failure));
                    skip_to_declaration(input, source.text(), first);
                }
            }
        }
        input.skip();
        Ok((body, failures))
    });
    let mut state = State::new(&lexed.tokens, &lexed.numbers, Tree::default());
    let (body, failures) =
        file.parse_with_state(&lexed.tokens, &mut state).into_output().unwrap_or_default();
    let errors = failures.iter().map(|(_, failure)| failure.explain(lexed, source)).collect();
    let mut parsed = Parsed { tree: state.tree, body, stump: None, errors };
    if let Some((read, _)) = failures.first() {
        add_stump(&mut parsed, lexed, read.clone());
    }
    parsed
}

/// Parses again the tokens that were `read` of the first broken statement, as if they were whole.
fn add_stump(parsed: &mut Parsed, lexed: &Lexed, read: Range<usize>) {
    let (Some(&last), Some(&next)) =
        (lexed.tokens[read.clone()].last(), lexed.tokens.get(read.end))
    else {
        return;
    };
    let tokens = [&lexed.tokens[read], &[Token { kind: Kind::End, ..next }]].concat();
    let mut state = State {
        is_cut: true,
        ..State::new(&tokens, &lexed.numbers, std::mem::take(&mut parsed.tree))
    };
    let stump = statement::statement().lazy().parse_with_state(&tokens, &mut state).into_output();
    parsed.stump = stump.map(|statement| Stump { statement, sound_until: last.span.start() });
    parsed.tree = state.tree;
}

/// Skips to the next declaration after `failed` that is not indented.
fn skip_to_declaration(input: &mut Input, text: &str, failed: Span) {
    use Keyword::{Class, Constant, Define, Enum, Forward, Import, Scoped, Var};
    loop {
        let Token { kind, span, .. } = input.token();
        let declares = matches!(
            kind,
            Kind::Key(Class | Constant | Define | Enum | Forward | Import | Scoped | Var)
        );
        if kind == Kind::End || declares && span != failed && text[..span.start()].ends_with('\n') {
            return;
        }
        input.skip();
    }
}

pub(super) fn signature(lexed: &Lexed) -> Option<(Tree, Signature)> {
    let mut state = State::new(&lexed.tokens, &lexed.numbers, Tree::default());
    let whole = declaration::signature().then_ignore(combinator::token(Kind::End, "the end"));
    let parsed = whole.parse_with_state(&lexed.tokens, &mut state).into_output()?;
    Some((state.tree, parsed))
}
