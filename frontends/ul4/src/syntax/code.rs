//! Parses the code of one tag at a time. After an error it hands out a stand-in, so that the
//! other tags are still checked.

use std::cell::OnceCell;

use chumsky::Parser;
use polylect_core::Diagnostic;

use super::build::{Builder, Definition};
use super::explain;
use super::grammar::{Grammar, Rule, State};
use super::lexer::{Symbol, Token};
use super::scan::Tag;
use super::{BinaryOp, Constant, Kind, NodeId};

/// A tag with its tokens.
pub(super) struct Lexed<'t> {
    pub(super) tag: Tag,
    pub(super) tokens: Result<&'t [Token], Diagnostic>,
}

pub(super) struct CodeParser<'t> {
    /// Made at the first tag that needs it.
    grammar: OnceCell<Grammar<'t>>,
    state: State,
}

impl<'t> CodeParser<'t> {
    pub(super) fn new(builder: Builder) -> CodeParser<'t> {
        CodeParser { grammar: OnceCell::new(), state: builder.into() }
    }

    pub(super) fn builder(&mut self) -> &mut Builder {
        &mut self.state.0
    }

    pub(super) fn finish(self) -> Builder {
        self.state.0
    }

    pub(super) fn expression(&mut self, code: Lexed<'t>) -> NodeId {
        self.try_expression(code).unwrap_or_else(|| self.stand_in())
    }

    pub(super) fn try_expression(&mut self, code: Lexed<'t>) -> Option<NodeId> {
        let path = code.tokens.as_ref().ok().and_then(|tokens| self.path(tokens));
        path.or_else(|| self.parse(code, |grammar| &grammar.expression))
    }

    pub(super) fn statement(&mut self, code: Lexed<'t>) -> NodeId {
        self.parse(code, |grammar| &grammar.statement).unwrap_or_else(|| self.stand_in())
    }

    pub(super) fn iteration(&mut self, code: Lexed<'t>) -> (NodeId, NodeId) {
        let simple = code.tokens.as_ref().ok().and_then(|tokens| self.simple_iteration(tokens));
        let parsed = simple.or_else(|| self.parse(code, |grammar| &grammar.iteration));
        parsed.unwrap_or_else(|| (self.stand_in(), self.stand_in()))
    }

    pub(super) fn definition(&mut self, code: Lexed<'t>) -> Definition {
        self.parse(code, |grammar| &grammar.definition).unwrap_or_default()
    }

    fn stand_in(&mut self) -> NodeId {
        let span = self.builder().tag;
        self.builder().constant(Constant::None, span)
    }

    /// `name in` and a [path](Self::path).
    fn simple_iteration(&mut self, tokens: &[Token]) -> Option<(NodeId, NodeId)> {
        let ([target, word], container) = tokens.split_first_chunk()?;
        let (Symbol::Name(name), Symbol::Operator(BinaryOp::Contains)) =
            (target.symbol, word.symbol)
        else {
            return None;
        };
        let container = self.path(container)?;
        Some((self.builder().add(Kind::Var(name), target.span), container))
    }

    /// Most tags hold just `name.attribute…`, which needs no grammar.
    fn path(&mut self, tokens: &[Token]) -> Option<NodeId> {
        let (&Token { symbol: Symbol::Name(name), span }, rest) = tokens.split_first()? else {
            return None;
        };
        let attribute = |step: &[Token]| match *step {
            [Token { symbol: Symbol::Dot, .. }, Token { symbol: Symbol::Name(name), span }] => {
                Some((name, span))
            }
            _ => None,
        };
        if !rest.chunks(2).all(|step| attribute(step).is_some()) {
            return None;
        }
        let builder = self.builder();
        let variable = builder.add(Kind::Var(name), span);
        Some(rest.chunks(2).filter_map(attribute).fold(variable, |object, (name, end)| {
            builder.add(Kind::Attribute(object, name), span.to(end))
        }))
    }

    fn parse<T>(
        &mut self,
        Lexed { tag, tokens }: Lexed<'t>,
        rule: impl for<'g> FnOnce(&'g Grammar<'t>) -> &'g Rule<'t, T>,
    ) -> Option<T> {
        let parsed = tokens.and_then(|tokens| {
            if tokens.is_empty() {
                return Err(explain::empty(&self.state.tree.source, &tag));
            }
            let rule = rule(self.grammar.get_or_init(Grammar::new));
            let earlier_errors = self.state.errors.len();
            rule.parse_with_state(tokens, &mut self.state).into_result().map_err(|errors| {
                self.state.errors.truncate(earlier_errors);
                self.state.tuples.clear();
                let index = errors.first().map_or(0, |error| error.span().start);
                explain::explain(&self.state.tree.source, &tag, tokens, index)
            })
        });
        self.builder().refuse_tuples();
        parsed.map_err(|error| self.builder().errors.push(error)).ok()
    }
}
