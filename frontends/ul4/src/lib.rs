//! The UL4 template language for Polylect.
