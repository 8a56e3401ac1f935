//! `format`: Python's format specifications, `strftime` for dates, and languages.

use polylect_core::internal::proxy;
use polylect_core::{Capability, Context, Error, Fault, Result, SafeText, Str, Value, native};
use polylect_stdlib::date::{Language, Zoned, strftime, strftime_utc};
use polylect_stdlib::decimal::Decimal;
use polylect_stdlib::internal::write_field;
use polylect_stdlib::{python, text};

use crate::library::arguments::Moment;
use crate::library::output::{self, Ul4Style};
use crate::library::{blame, foreign, safe, strict};

/// Formats a number or a string by a specification as in Python, or a date by the `%` codes of
/// `strftime`. `lang`, such as `"de"` or `"pt_BR"`, chooses the names in dates and the decimal point.
///
/// ```ul4
/// <?print format(1234.5, "*>9,.1f")?> <?print format(@(2000-03-05), "%A, %-d. %B", "de")?>
/// => **1,234.5 Sonntag, 5. März
/// ```
#[native]
pub(crate) fn format(
    cx: &mut Context,
    obj: &Value,
    fmt: &str,
    lang: Option<&str>,
) -> Result<Value> {
    if obj.as_object().is_some() {
        return format_object(cx, obj, fmt, lang);
    }
    let text = strict::showing(cx, |style| text::build(|out| write_field(out, obj, fmt, style)))
        .map_err(|error| unparsed(obj, fmt, error))?;
    Ok(match lang.and_then(Language::find) {
        Some(language) if obj.as_float().is_some() => {
            text.replace('.', language.decimal_point()).into()
        }
        _ => text.into(),
    })
}

/// Data from a file is often still text where a template expects a date or a number.
#[cold]
fn unparsed(obj: &Value, fmt: &str, error: Error) -> Error {
    let Some(string) = obj.as_str().filter(|_| error.fault() == Fault::Value) else { return error };
    let is_date_code = |code: &str| code.starts_with(|c: char| c.is_ascii_alphabetic() || c == '-');
    let (wanted, parser) = if fmt.split('%').skip(1).any(is_date_code) {
        let parser = match (Zoned::parse(string), string.contains(':')) {
            (Ok(_), _) => "std.date.parse_zoned",
            (_, true) => "std.date.parse_datetime",
            (_, false) => "std.date.parse_date",
        };
        ("a date", parser)
    } else if fmt.ends_with(['d', 'e', 'f', 'g', '%']) {
        ("a number", "std.decimal.parse")
    } else {
        return error;
    };
    let (string, fmt) = (text::repr(string), text::repr(fmt));
    error
        .with_message(format!("the format {fmt} is for {wanted}, but {string} is a string"))
        .with_help(format!("parse it first: `format({parser}({string}), {fmt})`"))
}

fn format_object(cx: &mut Context, obj: &Value, fmt: &str, lang: Option<&str>) -> Result<Value> {
    if let Some(result) = proxy::ask("format", [obj, &fmt.into(), &lang.into()])? {
        return Ok(result);
    }
    if let Some(markup) = SafeText::of(obj) {
        return format_markup(markup, fmt);
    }
    let language = lang.and_then(Language::find).unwrap_or_else(Language::english);
    if obj.downcast::<Decimal>().is_some() {
        let plain = python::format(obj, fmt, &Ul4Style)?;
        let sides = plain.split('.').map(|side| side.replace(',', language.group_separator()));
        return Ok(sides.collect::<Vec<_>>().join(language.decimal_point()).into());
    }
    let text = match (Moment::of(obj), output::color_text(cx, obj), fmt.is_empty()) {
        // As in `timestamp`, the local zone is withheld with the clock.
        (Some(moment), _, false) if !cx.allows(Capability::Clock) => {
            strftime_utc(moment.time, fmt, language)?
        }
        (Some(moment), _, false) => strftime(moment.time, fmt, language)?,
        (_, Some(color), true) => color,
        (_, _, false) if foreign::is_foreign(obj) => return format_foreign(cx, obj, fmt, lang),
        _ => strict::showing(cx, |style| python::format(obj, fmt, style))
            .map_err(|error| blame::on(error, [obj]))?,
    };
    Ok(text.into())
}

/// By the type's own method `format`, or else as a number, or else as its text.
fn format_foreign(cx: &mut Context, obj: &Value, fmt: &str, lang: Option<&str>) -> Result<Value> {
    let arguments = std::iter::once(fmt).chain(lang).map(Value::from);
    if let Some(text) = foreign::call_method(cx, obj, "format", arguments)? {
        return Ok(text);
    }
    let text = match python::format(obj, fmt, &Ul4Style) {
        Err(error) if error.fault() == Fault::Type => {
            python::format(&output::to_str(cx, obj)?.into(), fmt, &Ul4Style)?
        }
        outcome => outcome?,
    };
    Ok(text.into())
}

/// Padded markup is still safe, unless the character that fills it would have to be escaped.
fn format_markup(markup: &Str, fmt: &str) -> Result<Value> {
    let text = python::format(&markup.clone().into(), fmt, &Ul4Style)?;
    let fill =
        fmt.chars().next().filter(|_| fmt.chars().nth(1).is_some_and(|c| "<>^=".contains(c)));
    let fill = Str::from(String::from_iter(fill));
    Ok(if safe::escape(&fill)? == fill { SafeText::mark(text) } else { text.into() })
}
