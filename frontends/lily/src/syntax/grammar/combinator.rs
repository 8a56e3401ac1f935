//! Combinators that decide by the next token, and then commit.
//!
//! chumsky's own `or_not` and `repeated` rewind when their parser fails. That would retry a
//! broken call as a new statement, once for every level of nesting.

use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::recovery::give_up;
use super::{Extra, Failure, Input, Position, State};
use crate::syntax::names::Name;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Ident;

/// A parser of Lily's tokens.
pub(super) trait Grammar<'t, Output>:
    Parser<'t, &'t [Token], Output, Extra<'t>> + Clone + 't
{
}

impl<'t, O, P: Parser<'t, &'t [Token], O, Extra<'t>> + Clone + 't> Grammar<'t, O> for P {}

/// Takes tokens, inside a `custom` rule.
///
/// A rule that can do without what is missing [gives up](give_up) and goes on: all tokens are
/// then the end, which stands in for anything. Any other returns its failure.
pub(super) trait Reading: Tokens<Token> {
    fn take(&mut self) -> Token;

    fn give_up(&mut self, failure: Failure);

    fn kind(&mut self) -> Kind {
        self.token().kind
    }

    /// From `first` to the last token taken.
    fn since(&mut self, first: Span) -> Span {
        first.to(self.nearby(-1).span)
    }

    fn accept(&mut self, kind: Kind) -> bool {
        let found = self.kind() == kind;
        if found {
            self.take();
        }
        found
    }

    fn expect(&mut self, kind: Kind, wanted: &'static str) -> Token {
        if self.kind() != kind {
            self.miss(wanted);
        }
        self.take()
    }

    fn word(&mut self, wanted: &'static str) -> Ident {
        if !self.kind().is_word() {
            self.miss(wanted);
        }
        self.take().ident()
    }

    /// Gives up, since the next token is not what is `wanted`.
    #[cold]
    fn miss(&mut self, wanted: &'static str) {
        let failure = Failure::expected(wanted, self.token());
        self.give_up(failure);
    }

    /// Gives up at the next token, with a message of its own.
    #[cold]
    fn object(&mut self, message: &'static str) {
        let failure = Failure::refusal(message, self.token());
        self.give_up(failure);
    }

    fn wanted<T>(&mut self, wanted: &'static str) -> Result<T, Failure> {
        Err(Failure::expected(wanted, self.token()))
    }

    fn refuse<T>(&mut self, message: &'static str) -> Result<T, Failure> {
        Err(Failure::refusal(message, self.token()))
    }
}

impl Reading for Input<'_, '_> {
    #[inline]
    fn take(&mut self) -> Token {
        let token = self.token();
        if !self.is_cut() {
            self.skip();
        }
        token
    }

    fn give_up(&mut self, failure: Failure) {
        give_up(self, failure);
    }
}

/// A rule written as steps over the input.
pub(super) fn rule<'t, O: 't>(
    steps: impl Fn(&mut Input<'t, '_>) -> Result<O, Failure> + Clone + 't,
) -> impl Grammar<'t, O> {
    custom(steps)
}

pub(super) fn token<'t>(kind: Kind, wanted: &'static str) -> impl Grammar<'t, Token> {
    rule(move |input| Ok(input.expect(kind, wanted)))
}

/// The token that chose this rule.
pub(super) fn opener<'t>() -> impl Grammar<'t, Token> {
    rule(|input| Ok(input.take()))
}

pub(super) fn word<'t>(wanted: &'static str) -> impl Grammar<'t, Ident> {
    rule(move |input| Ok(input.word(wanted)))
}

/// A word that declares a variable or a function.
pub(super) fn new_name<'t>(wanted: &'static str) -> impl Grammar<'t, Ident> {
    word(wanted).map_with(|ident, extra| {
        let state: &mut State = extra.state();
        state.match_is_name |= ident.name == Name::MATCH;
        ident
    })
}

/// `a.b.Name`, as the modules and the name.
pub(super) fn path<'t>(wanted: &'static str) -> impl Grammar<'t, (Vec<Ident>, Ident)> {
    rule(move |input| {
        let (mut modules, mut name) = (Vec::new(), input.word(wanted));
        while input.accept(Kind::Dot) {
            modules.push(std::mem::replace(&mut name, input.word("a name after `.`")));
        }
        Ok((modules, name))
    })
}

/// `rest`, if the next token is `first`, which it skips.
pub(super) fn after<'t, O: 't>(
    first: Kind,
    rest: impl Grammar<'t, O>,
) -> impl Grammar<'t, Option<O>> {
    rule(move |input| if input.accept(first) { input.parse(&rest).map(Some) } else { Ok(None) })
}

/// `item` for as long as the next token passes `starts`.
pub(super) fn each<'t, O: 't>(
    starts: impl Fn(Kind) -> bool + Clone + 't,
    item: impl Grammar<'t, O>,
) -> impl Grammar<'t, Vec<O>> {
    rule(move |input| {
        let mut items = Vec::new();
        while starts(input.kind()) {
            items.push(input.parse(&item)?);
        }
        Ok(items)
    })
}

/// One or more of `item`, with commas between.
pub(super) fn commas<'t, O: 't>(item: impl Grammar<'t, O>) -> impl Grammar<'t, Vec<O>> {
    rule(move |input| {
        let mut items = vec![input.parse(&item)?];
        while input.accept(Kind::Comma) {
            items.push(input.parse(&item)?);
        }
        Ok(items)
    })
}

/// `inner` up to the `close` that matches the token just taken.
pub(super) fn closed_by<'t, O: 't>(
    inner: impl Grammar<'t, O>,
    close: Kind,
    wanted: &'static str,
) -> impl Grammar<'t, O> {
    rule(move |input| {
        let opening = input.nearby(-1).span;
        let parsed = input.parse(&inner)?;
        if !input.accept(close) {
            let failure = Failure::expected(wanted, input.token()).inside(opening);
            input.give_up(failure);
        }
        Ok(parsed)
    })
}

/// `inner`, one level deeper. Every cycle in the grammar passes through this.
pub(super) fn nested<'t, O: 't>(
    position: Position,
    inner: impl Grammar<'t, O>,
) -> impl Grammar<'t, O> {
    rule(move |input| {
        let state = input.state();
        let (outer, waiting) = (state.position, state.waiting.len());
        if outer != Position::Simple {
            state.position = position;
        }
        let parsed = input.nested(|input| input.parse(&inner));
        let state = input.state();
        state.position = outer;
        state.waiting.truncate(waiting);
        parsed.unwrap_or_else(|too_deep| input.refuse(too_deep))
    })
}
