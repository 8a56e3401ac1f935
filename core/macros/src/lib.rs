//! The attribute that declares a Polylect native.
