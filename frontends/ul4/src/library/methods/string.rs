//! The methods of strings. Positions count code points.

use std::borrow::Cow;

use polylect_core::{Context, List, Native, Result, SafeText, Str, Value, budget, native};
use polylect_stdlib::internal::cost::Metered;
use polylect_stdlib::python;
use polylect_stdlib::text::{self, Case, Ends};

use crate::library::arguments::{Index, Text};
use crate::library::{access, blame, safe, wrong_type};

#[rustfmt::skip]
pub(super) static METHODS: &[&Native] = &[
    &UPPER, &LOWER, &CAPITALIZE, &STARTSWITH, &ENDSWITH, &STRIP, &LSTRIP, &RSTRIP, &REMOVEPREFIX,
    &REMOVESUFFIX, &SPLIT, &RSPLIT, &SPLITLINES, &COUNT, &FIND, &RFIND, &REPLACE, &JOIN, &ISDIGIT,
    &ISASCIIDIGIT,
];

/// The string in upper case.
///
/// ```ul4
/// <?print "Straße".upper()?>
/// => STRASSE
/// ```
#[native(positional)]
fn upper(this: &str) -> Result<Str> {
    text::build(|out| text::write_case(out, this, Case::Upper))
}

/// The string in lower case.
///
/// ```ul4
/// <?print "ÄRA".lower()?>
/// => ära
/// ```
#[native(positional)]
fn lower(this: &str) -> Result<Str> {
    text::build(|out| text::write_case(out, this, Case::Lower))
}

/// The string with its first character in upper case, and the rest in lower case.
///
/// ```ul4
/// <?print "nEW yORK".capitalize()?>
/// => New york
/// ```
#[native(positional)]
fn capitalize(this: &str) -> Result<Str> {
    text::build(|out| text::write_case(out, this, Case::Capitalize))
}

/// Whether the string starts with `prefix`, or with any string of a list.
///
/// ```ul4
/// <?print "https://a".startswith(["http:", "https:"])?>
/// => True
/// ```
#[native(positional)]
fn startswith(this: &str, prefix: &Value) -> Result<bool> {
    any_affix(prefix, "startswith", |prefix| this.starts_with(prefix))
}

/// Whether the string ends with `suffix`, or with any string of a list.
///
/// ```ul4
/// <?print "a.png".endswith(".png")?>
/// => True
/// ```
#[native(positional)]
fn endswith(this: &str, suffix: &Value) -> Result<bool> {
    any_affix(suffix, "endswith", |suffix| this.ends_with(suffix))
}

fn any_affix(affixes: &Value, method: &str, fits: impl Fn(&str) -> bool) -> Result<bool> {
    let test = |affix: &Value| match SafeText::or_plain(affix) {
        Some(affix) => budget::scan(affix.len()).map(|()| fits(affix)),
        None => Err(wrong_type(&format!("`{method}` needs a string or a list of strings"), affix)),
    };
    let affixes = &crate::library::foreign::builtin_form(affixes)?;
    let Some(list) = affixes.as_list() else { return test(affixes) };
    list.iter()
        .metered(1)
        .map(|affix| test(&affix?))
        .find(|outcome| !matches!(outcome, Ok(false)))
        .unwrap_or(Ok(false))
}

/// The string without white space, or without any of `chars`, at both ends.
///
/// ```ul4
/// <?print "--a-b-".strip("-")?>
/// => a-b
/// ```
#[native(positional)]
fn strip(this: &Str, chars: Option<&str>) -> Result<Str> {
    part_of(this, text::strip(this, Ends::Both, chars))
}

/// The string without white space, or without any of `chars`, at its start.
///
/// ```ul4
/// <?print "0070".lstrip("0")?>
/// => 70
/// ```
#[native(positional)]
fn lstrip(this: &Str, chars: Option<&str>) -> Result<Str> {
    part_of(this, text::strip(this, Ends::Start, chars))
}

/// The string without white space, or without any of `chars`, at its end.
///
/// ```ul4
/// <?print "2.500".rstrip("0")?>
/// => 2.5
/// ```
#[native(positional)]
fn rstrip(this: &Str, chars: Option<&str>) -> Result<Str> {
    part_of(this, text::strip(this, Ends::End, chars))
}

/// The string without `prefix`, if it starts with that.
///
/// ```ul4
/// <?print "v1.2".removeprefix("v")?>
/// => 1.2
/// ```
#[native(positional)]
fn removeprefix(this: &Str, prefix: &str) -> Result<Str> {
    budget::scan(prefix.len())?;
    part_of(this, this.strip_prefix(prefix).unwrap_or(this))
}

/// The string without `suffix`, if it ends with that.
///
/// ```ul4
/// <?print "page.ul4".removesuffix(".ul4")?>
/// => page
/// ```
#[native(positional)]
fn removesuffix(this: &Str, suffix: &str) -> Result<Str> {
    budget::scan(suffix.len())?;
    part_of(this, this.strip_suffix(suffix).unwrap_or(this))
}

#[inline]
fn part_of(whole: &Str, part: &str) -> Result<Str> {
    if part.len() == whole.len() { Ok(whole.clone()) } else { Str::concat(&[part]) }
}

/// The pieces between occurrences of `sep`, or the words between white space, after at most
/// `maxsplit` splits.
///
/// ```ul4
/// <?print "k=v=w".split("=", 1)?>
/// => ['k', 'v=w']
/// ```
#[native]
fn split(#[positional] this: &str, sep: Option<&str>, maxsplit: Option<Index>) -> Result<List> {
    python::split(this, sep, Index::limit(maxsplit))
}

/// Like `split`, but the splits are counted from the end.
///
/// ```ul4
/// <?print "a/b/c".rsplit("/", 1)?>
/// => ['a/b', 'c']
/// ```
#[native]
fn rsplit(#[positional] this: &str, sep: Option<&str>, maxsplit: Option<Index>) -> Result<List> {
    python::rsplit(this, sep, Index::limit(maxsplit))
}

/// The lines of the string, which any of Unicode's line ends may close.
///
/// ```ul4
/// <?print "a\r\nb\n".splitlines()?>
/// => ['a', 'b']
/// ```
#[native]
fn splitlines(#[positional] this: &str, #[default(false)] keepends: bool) -> Result<List> {
    budget::reserve(this.len())?;
    let lines = List::new();
    for line in text::split_lines(this, keepends) {
        budget::work(1)?;
        lines.push(line.into())?;
    }
    Ok(lines)
}

/// How often `sub` occurs between `start` and `end`, without overlapping.
///
/// ```ul4
/// <?print "aaaaa".count("aa")?>
/// => 2
/// ```
#[native(positional)]
fn count(this: &Str, sub: &str, start: Option<Index>, end: Option<Index>) -> usize {
    python::count(this, sub, Index::bound(start), Index::bound(end))
}

/// Where `sub` first occurs between `start` and `end`, or -1.
///
/// ```ul4
/// <?print "größer".find("er")?>
/// => 4
/// ```
#[native(positional)]
fn find(this: &Str, sub: &str, start: Option<Index>, end: Option<Index>) -> Value {
    python::find(this, sub, Index::bound(start), Index::bound(end))
        .map_or(Value::int(-1), Value::from)
}

/// Where `sub` last occurs between `start` and `end`, or -1.
///
/// ```ul4
/// <?print "a.b.c".rfind(".")?>
/// => 3
/// ```
#[native(positional)]
fn rfind(this: &Str, sub: &str, start: Option<Index>, end: Option<Index>) -> Value {
    python::rfind(this, sub, Index::bound(start), Index::bound(end))
        .map_or(Value::int(-1), Value::from)
}

/// The string with `new` in place of `old`, at most `count` times.
///
/// ```ul4
/// <?print "a-b-c".replace("-", "+", 1)?>
/// => a+b-c
/// ```
#[native(positional)]
fn replace(this: Text<'_>, old: Text<'_>, new: Text<'_>, count: Option<Index>) -> Result<Value> {
    let limit = Index::limit(count);
    if this.is_safe() || new.is_safe() {
        return safe::replace(this.value, old.value, new.value, limit);
    }
    Ok(match text::replace(this.text, old.text, new.text, limit)? {
        Cow::Borrowed(_) => this.value.clone(),
        Cow::Owned(changed) => changed.into(),
    })
}

/// The strings of `iterable`, with this one between them.
///
/// ```ul4
/// <?print ", ".join(["a", "b"])?>
/// => a, b
/// ```
#[native(positional)]
fn join(cx: &mut Context, this: Text<'_>, iterable: &Value) -> Result<Value> {
    let join = |items: &[Value]| match safe::join(this.value, items)? {
        Some(markup) => Ok(markup),
        None => {
            python::join(this.text, items).map(Value::from).map_err(|error| blame::on(error, items))
        }
    };
    match iterable.as_list() {
        Some(list) => join(&list.items()),
        None => join(&access::collect(cx, iterable)?),
    }
}

/// Whether the string has characters, and all are digits of some script.
///
/// ```ul4
/// <?print ["4²".isdigit(), "-4".isdigit()]?>
/// => [True, False]
/// ```
#[native(positional)]
fn isdigit(this: &str) -> bool {
    text::all_chars(this, text::is_digit)
}

/// Whether the string has characters, and all are among `0` to `9`.
///
/// ```ul4
/// <?print ["42".isasciidigit(), "4²".isasciidigit()]?>
/// => [True, False]
/// ```
#[native(positional)]
fn isasciidigit(this: &str) -> bool {
    text::all_chars(this, |c| c.is_ascii_digit())
}
