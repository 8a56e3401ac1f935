//! The Pyth golfing language for Polylect.
