//! How large a regex is once its counted repeats are written out.
//!
//! Compiling and searching cannot be interrupted, and the engine bounds only each plain part of a
//! pattern, not their sum. So the budget is asked beforehand, from this estimate.

use fancy_regex::Expr;

/// A letter or a small class takes about this much of an automaton.
const POSITION_BYTES: usize = 256;
/// `\w` has some 700 ranges, each spelt out in UTF-8.
const WORD_CLASS_BYTES: usize = 48 << 10;
const DIGIT_CLASS_BYTES: usize = 6 << 10;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// The places in the pattern that a search may have to try at each byte of the text.
    pub positions: usize,
    pub bytes: usize,
}

impl Size {
    /// The engine refuses a pattern that does not parse, or nests deeply, so that has no size.
    pub fn of(pattern: &str) -> Size {
        Expr::parse_tree(pattern).map_or(Size::default(), |tree| size(&tree.expr))
    }

    fn plus(self, other: Size) -> Size {
        Size {
            positions: self.positions.saturating_add(other.positions),
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }

    fn times(self, count: usize) -> Size {
        Size {
            positions: self.positions.saturating_mul(count),
            bytes: self.bytes.saturating_mul(count),
        }
    }
}

fn size(part: &Expr) -> Size {
    let position = |bytes| Size { positions: 1, bytes };
    match part {
        Expr::Concat(parts) | Expr::Alt(parts) => {
            parts.iter().map(size).fold(Size::default(), Size::plus)
        }
        Expr::Group(inner) | Expr::LookAround(inner, _) | Expr::AtomicGroup(inner) => size(inner),
        Expr::Repeat { child, lo, hi: usize::MAX, .. } => size(child).times(*lo.max(&1)),
        Expr::Repeat { child, hi, .. } => size(child).times(*hi),
        Expr::Conditional { condition, true_branch, false_branch } => {
            size(condition).plus(size(true_branch)).plus(size(false_branch))
        }
        Expr::Delegate { inner, .. } if inner.contains(r"\w") => position(WORD_CLASS_BYTES),
        Expr::Delegate { inner, .. } if inner.contains(r"\d") => position(DIGIT_CLASS_BYTES),
        _ => position(POSITION_BYTES),
    }
}
