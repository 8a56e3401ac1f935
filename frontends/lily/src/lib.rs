//! The Lily language for Polylect.
//!
//! Two editions share this crate. Today's Lily (release 2.5) goes through `syntax`, `check` and
//! `lower`, and calls the natives of `library`. The 2014 edition has a pipeline of its own.

#[expect(dead_code)]
mod declare;
