//! What the frontends' parsers share: their limits, and a harness around chumsky.
//!
//! A lexer makes a slice of tokens whose last one stands for the end. The grammar builds its tree
//! in the state of a [`Session`], and its `custom` rules read the slice through [`Tokens`].

use std::ops::{Deref, DerefMut};

use chumsky::input::{Checkpoint, Cursor, InputRef};
use chumsky::inspector::Inspector;

use super::call_stack;
use crate::{Diagnostic, stack};

/// How deep brackets, blocks and types may nest.
pub const MAX_NESTING: usize = 1000;
/// What to say past [`MAX_NESTING`].
pub const TOO_DEEP: &str = "this is nested more than 1000 levels deep";
/// The most errors that one check reports.
pub const MAX_ERRORS: usize = 100;

/// Puts the errors of one source in the order of their places, and keeps the first [`MAX_ERRORS`].
pub fn keep_first(errors: &mut Vec<Diagnostic>) {
    errors.sort_by_key(|error| error.place().map(|place| place.span.start()));
    errors.truncate(MAX_ERRORS);
}

/// chumsky's parameters, for a grammar with errors of type `E` and a state of type `S`.
pub type Extra<E, S> = chumsky::extra::Full<E, Session<S>, ()>;
/// A rule that reads tokens of type `T`, and gives an `O`.
pub type Rule<'t, T, O, E, S> = chumsky::Boxed<'t, 't, &'t [T], O, Extra<E, S>>;
/// What a `custom` rule reads from.
pub type Input<'t, 'p, T, E, S> = InputRef<'t, 'p, &'t [T], Extra<E, S>>;

/// One run of a grammar. It dereferences to the grammar's own state, which is never rewound.
pub struct Session<S> {
    state: S,
    levels_left: usize,
    /// The tokens from this position on read as the end.
    horizon: usize,
}

impl<S> Session<S> {
    /// A session at the top level of a source.
    pub fn new(state: S) -> Session<S> {
        Session { state, levels_left: MAX_NESTING, horizon: usize::MAX }
    }

    /// For a grammar that also passes through [`Tokens::nested`] where the source does not nest.
    pub fn with_spare_level(mut self) -> Session<S> {
        self.levels_left += 1;
        self
    }

    /// What the grammar has built.
    pub fn into_state(self) -> S {
        self.state
    }
}

impl<S> Deref for Session<S> {
    type Target = S;

    #[inline(always)]
    fn deref(&self) -> &S {
        &self.state
    }
}

impl<S> DerefMut for Session<S> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut S {
        &mut self.state
    }
}

impl<'t, T, S> Inspector<'t, &'t [T]> for Session<S> {
    type Checkpoint = ();

    #[inline(always)]
    fn on_token(&mut self, _: &T) {}

    #[inline(always)]
    fn on_save<'p>(&self, _: &Cursor<'t, 'p, &'t [T]>) {}

    #[inline(always)]
    fn on_rewind<'p>(&mut self, _: &Checkpoint<'t, 'p, &'t [T], ()>) {}
}

/// Looks at tokens, and finds its feet again after an error.
pub trait Tokens<T> {
    /// How many tokens have been taken.
    fn position(&mut self) -> usize;

    /// The token `offset` places from the next one. Past either end, it is the token at that end.
    fn nearby(&mut self, offset: isize) -> T;

    /// The next token.
    #[inline]
    fn token(&mut self) -> T {
        self.nearby(0)
    }

    /// Skips to the first token that `stops`, or to the end.
    fn skip_until(&mut self, stops: impl FnMut(T) -> bool);

    /// Makes the text seem to end here, so that every open rule can finish with what it has.
    /// Only the methods of this trait are fooled.
    fn cut(&mut self);

    /// Whether the text is [cut](Tokens::cut).
    fn is_cut(&mut self) -> bool;

    /// Undoes a [cut](Tokens::cut).
    fn resume(&mut self);

    /// Runs `level` one level of nesting deeper, or says why that is too deep. Every cycle in a
    /// grammar must pass through this.
    fn nested<R>(&mut self, level: impl FnOnce(&mut Self) -> R) -> Result<R, &'static str>;
}

impl<'t, T: Copy, E, S> Tokens<T> for Input<'t, '_, T, E, S>
where
    E: chumsky::error::Error<'t, &'t [T]> + 't,
    S: 't,
{
    #[inline]
    fn position(&mut self) -> usize {
        *self.cursor().inner()
    }

    #[inline]
    fn nearby(&mut self, offset: isize) -> T {
        let at = self.position().saturating_add_signed(offset);
        let all = self.full_slice();
        match all.get(at) {
            Some(&token) if at < self.state().horizon => token,
            _ => all[all.len() - 1],
        }
    }

    fn skip_until(&mut self, mut stops: impl FnMut(T) -> bool) {
        while self.position() + 1 < self.full_slice().len() && !stops(self.token()) {
            self.skip();
        }
    }

    fn cut(&mut self) {
        self.state().horizon = self.position();
    }

    #[inline]
    fn is_cut(&mut self) -> bool {
        self.state().horizon != usize::MAX
    }

    fn resume(&mut self) {
        self.state().horizon = usize::MAX;
    }

    #[inline]
    fn nested<R>(&mut self, level: impl FnOnce(&mut Self) -> R) -> Result<R, &'static str> {
        if call_stack::is_full() {
            return Err(call_stack::TOO_DEEP);
        }
        let session = self.state();
        session.levels_left = session.levels_left.checked_sub(1).ok_or(TOO_DEEP)?;
        let outcome = stack::grow(|| level(self));
        self.state().levels_left += 1;
        Ok(outcome)
    }
}
