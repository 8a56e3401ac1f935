//! The Lily language for Polylect.
