//! Combinators that decide by the next token, and then commit.
//!
//! chumsky's own `or_not` and `repeated` rewind when their parser fails. That would retry a
//! broken call as a new statement, once for every level of nesting.

use chumsky::prelude::*;
use polylect_core::internal::call_stack;
use polylect_core::{Span, stack};

use super::{Extra, Failure, Input, MAX_NESTING, Position, State};
use crate::syntax::names::Name;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Ident;

/// A parser of Lily's tokens.
pub(super) trait Grammar<'t, Output>:
    Parser<'t, &'t [Token], Output, Extra<'t>> + Clone + 't
{
}

impl<'t, O, P: Parser<'t, &'t [Token], O, Extra<'t>> + Clone + 't> Grammar<'t, O> for P {}

/// Looks at and takes tokens, inside a `custom` rule.
pub(super) trait Tokens {
    /// The token `offset` places from the next one.
    fn nearby(&mut self, offset: isize) -> Token;

    fn take(&mut self) -> Token;

    /// Whether this is where a broken statement was cut, so that all that is open may end.
    fn is_cut_here(&mut self) -> bool;

    fn token(&mut self) -> Token {
        self.nearby(0)
    }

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

    fn expect(&mut self, kind: Kind, wanted: &'static str) -> Result<Token, Failure> {
        if self.kind() == kind || self.is_cut_here() {
            Ok(self.take())
        } else {
            self.wanted(wanted)
        }
    }

    fn word(&mut self, wanted: &'static str) -> Result<Ident, Failure> {
        if self.kind().is_word() { Ok(self.take().ident()) } else { self.wanted(wanted) }
    }

    fn wanted<T>(&mut self, wanted: &'static str) -> Result<T, Failure> {
        Err(Failure::expected(wanted, self.token()))
    }

    fn refuse<T>(&mut self, message: &'static str) -> Result<T, Failure> {
        Err(Failure::refusal(message, self.token()))
    }
}

impl Tokens for Input<'_, '_> {
    #[inline]
    fn nearby(&mut self, offset: isize) -> Token {
        let at = self.cursor().inner().saturating_add_signed(offset);
        let tokens = self.state().tokens;
        tokens[at.min(tokens.len() - 1)]
    }

    #[inline]
    fn take(&mut self) -> Token {
        let token = self.token();
        self.skip();
        token
    }

    fn is_cut_here(&mut self) -> bool {
        self.state().is_cut && self.kind() == Kind::End
    }
}

/// A rule written as steps over the input.
pub(super) fn rule<'t, O: 't>(
    steps: impl Fn(&mut Input<'t, '_>) -> Result<O, Failure> + Clone + 't,
) -> impl Grammar<'t, O> {
    custom(steps)
}

pub(super) fn token<'t>(kind: Kind, wanted: &'static str) -> impl Grammar<'t, Token> {
    rule(move |input| input.expect(kind, wanted))
}

/// The token that chose this rule.
pub(super) fn opener<'t>() -> impl Grammar<'t, Token> {
    rule(|input| Ok(input.take()))
}

pub(super) fn word<'t>(wanted: &'static str) -> impl Grammar<'t, Ident> {
    rule(move |input| input.word(wanted))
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
        let (mut modules, mut name) = (Vec::new(), input.word(wanted)?);
        while input.accept(Kind::Dot) {
            modules.push(std::mem::replace(&mut name, input.word("a name after `.`")?));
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
            match input.parse(&item) {
                Ok(parsed) => items.push(parsed),
                Err(_) if input.is_cut_here() => break,
                Err(failure) => return Err(failure),
            }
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
        input.expect(close, wanted).map_err(|failure| failure.inside(opening))?;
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
        let (outer, depth, waiting) = (state.position, state.depth, state.waiting.len());
        if depth > MAX_NESTING {
            return input.refuse("this is nested more than 1000 levels deep");
        } else if call_stack::is_full() {
            return input.refuse(call_stack::TOO_DEEP);
        }
        state.depth += 1;
        if outer != Position::Simple {
            state.position = position;
        }
        let parsed = stack::grow(|| input.parse(&inner));
        let state = input.state();
        (state.position, state.depth) = (outer, depth);
        state.waiting.truncate(waiting);
        parsed
    })
}
