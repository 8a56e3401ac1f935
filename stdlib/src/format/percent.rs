//! The directives of `%` formatting: `%[(key)][flags][width][.precision][length]type`.

use polylect_core::Result;

use super::{Spec, invalid, take_char, take_number};

/// Takes the `(key)` from a directive whose `%` is already taken. Brackets nest in it.
pub(crate) fn take_key<'t>(rest: &mut &'t str) -> Result<Option<&'t str>> {
    if !rest.starts_with('(') {
        return Ok(None);
    }
    let end = super::braces::closing(rest, b'(', b')');
    let end = end.ok_or_else(|| invalid("incomplete format key"))?;
    let key = &rest[1..end];
    *rest = &rest[end + 1..];
    Ok(Some(key))
}

/// Takes the rest of a directive, and gives its type and options. `star` supplies each `*`.
pub(crate) fn take_directive(
    rest: &mut &str,
    mut star: impl FnMut() -> Result<i64>,
) -> Result<(char, Spec)> {
    let mut spec = Spec::default();
    let mut left = false;
    while let Some(flag) = take_char(rest, "-+ #0") {
        match flag {
            '-' => left = true,
            '#' => spec.alternate = true,
            '0' => spec.zero = true,
            _ => spec.sign = spec.sign.max(Some(flag)),
        }
    }
    let mut take_count = |rest: &mut &str| match take_char(rest, "*") {
        Some(_) => star(),
        None => Ok(take_number(rest)?.unwrap_or(0) as i64),
    };
    let width = take_count(rest)?;
    spec.width = usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX);
    if left || width < 0 {
        (spec.align, spec.zero) = (Some('<'), false);
    }
    if take_char(rest, ".").is_some() {
        spec.precision = Some(usize::try_from(take_count(rest)?).unwrap_or(0));
    }
    take_char(rest, "hlL");
    let mut chars = rest.chars();
    let kind = chars.next().ok_or_else(|| invalid("incomplete format"))?;
    *rest = chars.as_str();
    Ok((kind, spec))
}

impl Spec {
    /// What remains of a directive's options for a text, which ignores the numeric ones.
    pub(crate) fn percent_text(&self) -> Spec {
        let Spec { width, precision, .. } = *self;
        Spec { width, precision, align: self.align.or(Some('>')), ..Spec::default() }
    }

    /// A directive's options for an integer, whose precision is its least number of digits.
    pub(crate) fn percent_int(&self, kind: char) -> Spec {
        Spec {
            kind: Some(kind),
            least_digits: self.precision.unwrap_or(0),
            precision: None,
            ..*self
        }
    }
}
