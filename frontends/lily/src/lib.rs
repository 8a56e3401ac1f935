//! The Lily language for Polylect.
//!
//! Two editions share this crate. Today's Lily (release 2.5) goes through `syntax`, `check` and
//! `lower`, and calls the natives of `library`. The 2014 edition has a pipeline of its own.

#[allow(dead_code, unused_imports)]
mod declare;
#[allow(dead_code, unused_imports)]
mod edition2014;
#[allow(dead_code, unused_imports)]
mod library;

pub use library::server::Request;
