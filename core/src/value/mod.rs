//! The one value model.
//!
//! A [`Value`] is two words: a tag, and a payload that is always initialised. Scalars and strings
//! of up to seven bytes sit in the payload. The rest is reference-counted without atomics, so
//! values stay on their thread. [`Str`], [`List`] and the other handles are a `Value` whose tag
//! is known, and convert to one for free.

mod bigint;
mod block;
mod buffer;
mod cell;
mod collector;
mod convert;
mod debug;
mod dict;
mod function;
mod heap;
mod key;
#[cfg(jit)]
pub(crate) mod layout;
mod list;
mod object;
mod pool;
mod record;
mod repr;
mod string;
mod table;
mod view;
mod watch;

pub use collector::{Tracer, collect_cycles};
pub use dashu_int::IBig as BigInt;
pub use dict::{Dict, Entries};
pub use function::{Bound, Function};
pub use list::List;
pub use object::{Handle, Object};
pub use record::{Class, Record};
pub use repr::Value;
pub use string::Str;
pub use view::{Atom, View};

pub(crate) use cell::Shared;
pub(crate) use function::{Closure, not_callable};
pub(crate) use repr::Tag;
pub(crate) use string::little_endian;
pub(crate) use watch::Group;
