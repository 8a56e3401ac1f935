//! Runs conformance cases against Polylect commands.
