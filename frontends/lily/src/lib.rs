//! The Lily language for Polylect.
//!
//! Two editions share this crate. Today's Lily (release 2.5) goes through `syntax`, `check` and
//! `lower`, and calls the natives of `library`. Values from and for the outside go through
//! `crossing`. The 2014 edition has a pipeline of its own.

mod arena;
mod check;
mod crossing;
mod declare;
mod edition2014;
mod frontend;
mod introspect;
mod keywords;
mod library;
mod lint;
mod lower;
mod syntax;

pub use frontend::Lily;
pub use library::server::Request;
