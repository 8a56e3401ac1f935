//! An explanation as data, and laid out under the program.

use std::fmt;

use polylect_core::Span;

use crate::golf::Size;

/// A longer program gets no column for each token, which would make the text grow with its square.
const WIDEST: usize = 240;
/// Nor is a meaning indented further than this many levels.
const DEEPEST: usize = 40;
/// The values of a trace line up after the meanings, but for those longer than this.
const LONGEST_ALIGNED_MEANING: usize = 56;

/// A program, token by token. `Display` lays it out as golfers do under their answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The program alone, without what its layout drops. Spans are places in this text.
    pub program: String,
    /// A line for every written token, then for every operand that is implied at the end.
    pub lines: Vec<Line>,
    /// Whether any token reads input.
    pub reads_input: bool,
}

/// One token of an [`Explanation`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Line {
    /// Where the token is. An implied one has an empty span at the program's end.
    pub span: Span,
    /// The token on one line: a newline is `¶`, and another control character `·`.
    pub token: String,
    /// How many tokens it is an operand of, directly or not.
    pub depth: usize,
    /// What it does, in a few words.
    pub meaning: String,
    /// Where each operand is, with all of its own operands.
    pub operands: Vec<Span>,
    /// In a trace, its values in brief, or that it failed or was not run.
    pub trace: Option<String>,
}

/// Keeps `text` on one line, and one column wide for each character.
pub(super) fn visible(text: &str) -> String {
    let shown = |c| match c {
        '\n' => '¶',
        c if c.is_control() => '·',
        c => c,
    };
    text.chars().map(shown).collect()
}

fn width(text: &str) -> usize {
    text.chars().count()
}

impl Line {
    fn indented_meaning(&self) -> String {
        " ".repeat(self.depth.min(DEEPEST)) + &self.meaning
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total: usize = self.lines.iter().map(|line| width(&line.token)).sum();
        let has_columns = total <= WIDEST;
        let margin = if has_columns { total } else { 2 } + 2;
        let meaning_widths = self.lines.iter().map(|line| width(&line.indented_meaning()));
        let meaning_width =
            meaning_widths.filter(|&width| width <= LONGEST_ALIGNED_MEANING).max().unwrap_or(0);

        writeln!(f, "{:margin$}{}", visible(&self.program) + "  ", Size::of(&self.program))?;
        let mut column = 0;
        for line in &self.lines {
            let token_cell = format!("{:column$}{}  ", "", line.token);
            let meaning = line.indented_meaning();
            match &line.trace {
                Some(trace) => {
                    writeln!(f, "{token_cell:margin$}{meaning:meaning_width$}  {trace}")?
                }
                None => writeln!(f, "{token_cell:margin$}{meaning}")?,
            }
            column += if has_columns { width(&line.token) } else { 0 };
        }
        Ok(())
    }
}
