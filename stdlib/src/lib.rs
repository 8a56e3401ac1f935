//! The algorithms that Polylect's dialects share.
