//! The builtin functions, by subject.

pub(super) mod format;
mod inspect;
mod iteration;
pub(super) mod numbers;
mod text;
mod world;

use polylect_core::Native;

pub(super) static SECTIONS: [(&str, &[&Native]); 7] = [
    ("Iteration", iteration::FUNCTIONS),
    ("Text", text::FUNCTIONS),
    ("Text", &[&format::FORMAT]),
    ("Numbers", numbers::FUNCTIONS),
    ("Colors", super::modules::color::FUNCTIONS),
    ("Types and attributes", inspect::FUNCTIONS),
    ("The clock and chance", world::FUNCTIONS),
];
