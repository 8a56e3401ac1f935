//! Values as text, and the tags that print them.
//!
//! The VM writes strings and ints itself, and comes here for the rest.

use std::fmt::Write;

use polylect_core::internal::proxy;
use polylect_core::{Context, Error, Fault, Result, SafeText, Str, Value, View, native, stack};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect_stdlib::python::{self, Form, Style};
use polylect_stdlib::text;

use super::{blame, foreign, strict, undefined};
use crate::lint::messages;
use crate::objects::TemplateObject;

/// How UL4 differs from Python in showing values.
pub(super) struct Ul4Style;

impl Style for Ul4Style {
    fn write_special(&self, out: &mut String, value: &Value, form: Form) -> Result<bool> {
        // The host shows its own objects.
        if proxy::of(value).is_some() {
            return Ok(false);
        }
        if (form == Form::Repr && SafeText::of(value).is_some())
            || foreign::collection(value).is_some()
        {
            let data = foreign::builtin_form(value)?;
            if data.as_object().is_none() {
                return stack::descend(|| python::write_repr(out, &data, self)).map(|()| true);
            }
        }
        let special = match (value.view(), form) {
            (View::Function(function), _) => Some(format!("<function {}>", function.name())),
            (View::Object(_), Form::Repr) => literal(value),
            _ => None,
        };
        Ok(special.inspect(|text| out.push_str(text)).is_some())
    }

    fn empty_set(&self) -> &str {
        "{/}"
    }

    fn cycle(&self) -> Option<&str> {
        Some("...")
    }

    fn tuples_as_lists(&self) -> bool {
        true
    }
}

/// The expression that gives a date or a span.
fn literal(value: &Value) -> Option<String> {
    if let Some(date) = value.downcast::<Date>() {
        return Some(format!("@({date})"));
    }
    if let Some(&time) = value.downcast::<DateTime>() {
        let is_midnight = time == time.date().midnight();
        let text =
            if is_midnight { format!("{}T", time.date()) } else { brief(time).replace(' ', "T") };
        return Some(format!("@({text})"));
    }
    if let Some(span) = value.downcast::<MonthDelta>() {
        let months = if span.months() == 0 { String::new() } else { span.months().to_string() };
        return Some(format!("monthdelta({months})"));
    }
    let span = value.downcast::<TimeDelta>()?;
    let parts = [
        ("days", span.days()),
        ("seconds", span.seconds().into()),
        ("microseconds", span.microseconds().into()),
    ];
    let mut arguments = String::new();
    for (unit, count) in parts.into_iter().filter(|&(_, count)| count != 0) {
        let comma = if arguments.is_empty() { "" } else { ", " };
        write!(arguments, "{comma}{unit}={count}").ok()?;
    }
    Some(format!("timedelta({})", if arguments.is_empty() { "0" } else { &arguments }))
}

/// A datetime without its seconds, if they are zero.
fn brief(time: DateTime) -> String {
    let mut text = time.to_string();
    if time.second() == 0 && time.microsecond() == 0 {
        text.truncate(text.len() - ":00".len());
    }
    text
}

/// The text of a value, where that is not what [`Ul4Style`] gives for `format` and `%`.
pub(super) fn own_text(cx: &mut Context, value: &Value) -> Option<String> {
    match value.view() {
        View::None => Some(String::new()),
        View::Object(_) => value.downcast().copied().map(brief).or_else(|| color_text(cx, value)),
        _ => None,
    }
}

/// The 2024 edition shows a translucent color as `rgba(..)`.
pub(super) fn color_text(cx: &mut Context, value: &Value) -> Option<String> {
    let color = value.downcast::<Color>().filter(|color| color.channels()[3] != u8::MAX)?;
    crate::objects::is_edition_2024(cx).then(|| color.css_function())
}

/// A value as `print` writes it. If the running template is strict, that fails for an undefined one.
pub fn to_str(cx: &mut Context, value: &Value) -> Result<Str> {
    if let Some(text) = SafeText::or_plain(value) {
        return Ok(text.clone());
    }
    match own_text(cx, value) {
        Some(text) => Ok(text.into()),
        None => {
            strict::showing(cx, |style| text::build(|out| python::write_str(out, value, style)))
        }
    }
}

/// A value as the builtin `repr` shows it.
pub fn repr(value: &Value) -> Result<String> {
    python::repr(value, &Ul4Style)
}

pub(crate) fn write_repr(out: &mut String, value: &Value) -> Result<()> {
    python::write_repr(out, value, &Ul4Style)
}

/// The start of a value's `repr`, for a message.
pub(super) fn excerpt(value: &Value) -> String {
    polylect_stdlib::internal::excerpt(value, &Ul4Style, 100)
}

/// The output filter of `printx` and `renderx`.
pub(crate) use polylect_stdlib::internal::markup::push_xml_escaped as xmlescape;

#[native]
pub(crate) fn print(cx: &mut Context, value: &Value) -> Result<()> {
    if let View::Bool(_) | View::Int(_) | View::Float(_) = value.view() {
        return cx.write_with(|out| python::write_str(out, value, &Ul4Style));
    }
    let text = to_str(cx, value)?;
    cx.write(&text)
}

#[native]
pub(crate) fn printx(cx: &mut Context, value: &Value) -> Result<()> {
    if let View::Bool(_) | View::Int(_) | View::Float(_) = value.view() {
        return print(cx, value);
    }
    if let Some(markup) = SafeText::of(value) {
        return cx.write(markup);
    }
    let text = to_str(cx, value)?;
    cx.write_filtered(&text, xmlescape)
}

#[native(name = "print")]
pub(crate) fn print_strict(cx: &mut Context, value: &Value) -> Result<()> {
    refuse_mistakes(cx, value)?;
    print(cx, value)
}

#[native(name = "printx")]
pub(crate) fn printx_strict(cx: &mut Context, value: &Value) -> Result<()> {
    refuse_mistakes(cx, value)?;
    printx(cx, value)
}

/// Fails on what no one means to print: an undefined value, or a method that was not called.
/// A template gets a warning.
fn refuse_mistakes(cx: &mut Context, value: &Value) -> Result<()> {
    if let Some(template) = value.downcast::<TemplateObject>() {
        cx.warn(messages::printed_template(template.name()));
    }
    if let Some(error) = undefined::misuse_in(cx, value, "printed") {
        return Err(error);
    }
    let Some((name, help)) = blame::uncalled(value) else { return Ok(()) };
    Err(Error::new(Fault::Type, format!("`{name}` is printed, but not called")).with_help(help))
}
