//! Chores of the Polylect workspace.

fn main() {}
