//! Formats a time by a pattern of `%` codes: those of C, with GNU's flags and Python's `%f`.
//!
//! As in C, a code that is not known stays in the output as it was written.

use polylect_core::{Result, budget};

use super::DateTime;
use super::language::{Column, Language};

/// Formats `time`, which has no zone: `%z` and `%Z` give nothing.
pub fn strftime(time: DateTime, pattern: &str, language: Language) -> Result<String> {
    let mut out = String::with_capacity(pattern.len() + 16);
    let mut rest = pattern;
    while let Some((text, after)) = rest.split_once('%') {
        out.push_str(text);
        rest = after;
        let expansion = Directive::parse(after).and_then(|(directive, after)| {
            Some((expand(time, directive.code, language)?, directive, after))
        });
        match expansion {
            Some((expansion, directive, after)) => {
                budget::work(1)?;
                budget::reserve(out.len().saturating_add(directive.width.unwrap_or(0)))?;
                directive.write(expansion, time, language, &mut out)?;
                rest = after;
            }
            None => out.push('%'),
        }
    }
    out.push_str(rest);
    Ok(out)
}

/// What a code stands for, before padding.
enum Expansion {
    Number { value: i64, width: usize, fill: char },
    Text(&'static str),
    Pattern(&'static str),
}

fn expand(time: DateTime, code: char, language: Language) -> Option<Expansion> {
    use Expansion::{Number, Pattern, Text};
    fn zeros(value: impl Into<i64>, width: usize) -> Expansion {
        Number { value: value.into(), width, fill: '0' }
    }
    let spaces = |value: u32| Number { value: value.into(), width: 2, fill: ' ' };
    let date = time.date();
    let hour_of_twelve = (time.hour() + 11) % 12 + 1;
    let days_since_sunday = (date.weekday() + 1) % 7;
    let weeks_begun = |into_week| (date.year_day() + 6 - into_week) / 7;
    Some(match code {
        'a' => Text(language.name(Column::ShortWeekdays, date.weekday())),
        'A' => Text(language.name(Column::Weekdays, date.weekday())),
        'b' | 'h' => Text(language.name(Column::ShortMonths, date.month() - 1)),
        'B' => Text(language.name(Column::Months, date.month() - 1)),
        'p' | 'P' => Text(language.name(Column::HalfDays, time.hour() / 12)),
        'c' => Pattern(language.column(Column::DateTimeFormat)),
        'x' => Pattern(language.column(Column::DateFormat)),
        'X' => Pattern(language.column(Column::TimeFormat)),
        'D' => Pattern("%m/%d/%y"),
        'F' => Pattern("%Y-%m-%d"),
        'r' => Pattern("%I:%M:%S %p"),
        'R' => Pattern("%H:%M"),
        'T' => Pattern("%H:%M:%S"),
        'Y' => zeros(date.year(), 4),
        'C' => zeros(date.year() / 100, 2),
        'y' => zeros(date.year() % 100, 2),
        'G' => zeros(date.calendar_week(0, 4).year, 4),
        'g' => zeros(date.calendar_week(0, 4).year % 100, 2),
        'm' => zeros(date.month(), 2),
        'V' => zeros(date.calendar_week(0, 4).week, 2),
        'U' => zeros(weeks_begun(days_since_sunday), 2),
        'W' => zeros(weeks_begun(date.weekday()), 2),
        'j' => zeros(date.year_day(), 3),
        'd' => zeros(date.day(), 2),
        'e' => spaces(date.day()),
        'u' => zeros(date.weekday() + 1, 1),
        'w' => zeros(days_since_sunday, 1),
        'H' => zeros(time.hour(), 2),
        'k' => spaces(time.hour()),
        'I' => zeros(hour_of_twelve, 2),
        'l' => spaces(hour_of_twelve),
        'M' => zeros(time.minute(), 2),
        'S' => zeros(time.second(), 2),
        'f' => zeros(time.microsecond(), 6),
        's' => zeros(time.utc_timestamp().floor() as i64, 1),
        'z' | 'Z' => Text(""),
        'n' => Text("\n"),
        't' => Text("\t"),
        '%' => Text("%"),
        _ => return None,
    })
}

/// What follows a `%`: flags, a width and the code.
struct Directive {
    /// The last of the flags `-`, `_` and `0`.
    padding: Option<char>,
    upper: bool,
    width: Option<usize>,
    code: char,
}

impl Directive {
    fn parse(text: &str) -> Option<(Directive, &str)> {
        let after_flags = text.trim_start_matches(['-', '_', '0', '^']);
        let flags = &text[..text.len() - after_flags.len()];
        let after_width = after_flags.trim_start_matches(|c: char| c.is_ascii_digit());
        let width = after_flags[..after_flags.len() - after_width.len()].parse().ok();
        // `E` and `O` ask for other eras and digits, which none of the languages has.
        let mut rest = after_width.strip_prefix(['E', 'O']).unwrap_or(after_width).chars();
        let (padding, upper) = (flags.chars().rfind(|&flag| flag != '^'), flags.contains('^'));
        Some((Directive { padding, upper, width, code: rest.next()? }, rest.as_str()))
    }

    fn write(
        &self,
        expansion: Expansion,
        time: DateTime,
        language: Language,
        out: &mut String,
    ) -> Result<()> {
        let (text, usual_width, usual_fill) = match expansion {
            Expansion::Number { value, width, fill } => (value.to_string(), width, fill),
            Expansion::Text(text) if self.code == 'P' => (text.to_lowercase(), 0, ' '),
            Expansion::Text(text) => (text.to_owned(), 0, ' '),
            Expansion::Pattern(pattern) => (strftime(time, pattern, language)?, 0, ' '),
        };
        let (usual_width, fill) = match self.padding {
            Some('-') => (0, ' '),
            Some('_') => (usual_width, ' '),
            Some(zero) => (usual_width, zero),
            None => (usual_width, usual_fill),
        };
        let width = self.width.unwrap_or(0).max(usual_width);
        out.extend(std::iter::repeat_n(fill, width.saturating_sub(text.chars().count())));
        out.push_str(&if self.upper { text.to_uppercase() } else { text });
        Ok(())
    }
}
