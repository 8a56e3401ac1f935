//! Parses the code of one tag at a time. After an error it hands out what can be
//! [salvaged](super::salvage), so that the other tags are still checked.

use std::cell::OnceCell;

use chumsky::Parser;
use polylect_core::Diagnostic;
use polylect_core::internal::parse::Session;

use super::build::{Builder, Definition};
use super::explain;
use super::grammar::{Grammar, Rule};
use super::lexer::{Symbol, Token};
use super::scan::Tag;
use super::{BinaryOp, Constant, Kind, NodeId};

/// A tag with its tokens.
pub(super) struct Lexed<'t> {
    pub(super) tag: Tag,
    pub(super) tokens: &'t [Token],
    /// Why the lexer has stopped after these tokens, if it has not come to the end.
    pub(super) flaw: Option<Diagnostic>,
}

pub(super) struct CodeParser<'t> {
    /// Made at the first tag that needs it.
    grammar: OnceCell<Grammar<'t>>,
    state: Session<Builder>,
    is_salvaged: bool,
}

impl<'t> CodeParser<'t> {
    pub(super) fn new(builder: Builder) -> CodeParser<'t> {
        CodeParser { grammar: OnceCell::new(), state: Session::new(builder), is_salvaged: false }
    }

    pub(super) fn builder(&mut self) -> &mut Builder {
        &mut self.state
    }

    pub(super) fn finish(self) -> Builder {
        self.state.into_state()
    }

    pub(super) fn expression(&mut self, code: Lexed<'t>) -> NodeId {
        self.is_salvaged = false;
        let path = code.flaw.is_none().then(|| self.path(code.tokens)).flatten();
        let parsed = path.or_else(|| self.parse(code, |grammar| &grammar.expression));
        parsed.unwrap_or_else(|| self.stand_in())
    }

    pub(super) fn statement(&mut self, code: Lexed<'t>) -> NodeId {
        self.parse(code, |grammar| &grammar.statement).unwrap_or_else(|| self.stand_in())
    }

    pub(super) fn iteration(&mut self, code: Lexed<'t>) -> (NodeId, NodeId) {
        let simple = code.flaw.is_none().then(|| self.simple_iteration(code.tokens)).flatten();
        let parsed = simple.or_else(|| self.parse(code, |grammar| &grammar.iteration));
        parsed.unwrap_or_else(|| (self.stand_in(), self.stand_in()))
    }

    pub(super) fn definition(&mut self, code: Lexed<'t>) -> Definition {
        self.parse(code, |grammar| &grammar.definition).unwrap_or_default()
    }

    /// Whether the code of the last tag was not of the grammar.
    pub(super) fn is_salvaged(&self) -> bool {
        self.is_salvaged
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
        Lexed { tag, tokens, flaw }: Lexed<'t>,
        rule: impl for<'g> FnOnce(&'g Grammar<'t>) -> &'g Rule<'t, T>,
    ) -> Option<T> {
        let earlier_errors = self.state.errors.len();
        let rule = rule(self.grammar.get_or_init(Grammar::new));
        let (parsed, errors) = rule.parse_with_state(tokens, &mut self.state).into_output_errors();
        let source = &self.state.tree.source;
        let error = flaw.or_else(|| match errors.first() {
            _ if tokens.is_empty() => Some(explain::empty(source, &tag)),
            Some(error) => Some(explain::explain(source, &tag, tokens, error.span().start)),
            None => None,
        });
        self.is_salvaged = error.is_some();
        if let Some(error) = error {
            self.state.errors.truncate(earlier_errors);
            self.state.tuples.clear();
            self.state.errors.push(error);
        }
        self.builder().refuse_tuples();
        parsed
    }
}
