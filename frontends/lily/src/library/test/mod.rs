//! The `test` module: assertions for the functions that `polylect test` runs.

mod difference;

use polylect_core::{Context, Error, Fault, Record, Result, Str, Value, native};
use polylect_stdlib::internal::cost;

use super::{classes, exceptions, printing};
use crate::declare::{Class, Module};

/// The most bytes of a value that a failure shows.
const SHOWN: usize = 600;
const FAILED: &str = "AssertionError";

pub(super) static MODULE: Module = Module {
    name: "test",
    doc: "Assertions, for the `test_*` functions that `polylect test` runs. Each raises an \
          AssertionError if it does not hold, which begins with its `message`, if it is given one.\n\n\
          ```lily\nimport test\ntest.equal(1 + 1, 2)\nprint(\"passed\")\n=> passed\n```",
    classes: &[&ASSERTION_ERROR],
    natives: &[&CONTAINS, &EQUAL, &FAIL, &IS_FALSE, &IS_TRUE, &NEAR, &NOT_EQUAL, &RAISES],
};

static ASSERTION_ERROR: Class = Class {
    header: "class AssertionError(message: String) < Exception",
    doc: "Raised by an assertion that does not hold.\n\n\
          ```lily\nimport test\ntry: { test.fail(\"no\") except test.AssertionError as e: print(e.message) }\n=> no\n```",
    natives: &[],
};

/// Fails unless the values are equal. Unlike `==`, it compares instances by their properties.
///
/// ```lily
/// import test
/// class Point(public var @x: Integer) {}
/// test.equal(Point(1), Point(1))
/// try: { test.equal(Point(1), Point(2)) except Exception as e: print(e.message) }
/// => the values differ
///   actual: Point(@x = 1)
/// expected: Point(@x = 2)
/// first at .x: 1, not 2
/// ```
#[native(
    name = "test.equal",
    signature = "define equal[A](actual: A, expected: A, :message message: *String)"
)]
fn equal(actual: &Value, expected: &Value, message: Option<&str>) -> Result<()> {
    let Some(found) = difference::first(actual, expected)? else { return Ok(()) };
    let mut report =
        format!("the values differ\n  actual: {}\nexpected: {}", shown(actual)?, shown(expected)?);
    report.extend(found.describe()?.map(|place| format!("\n{place}")));
    Err(failure(message, &report))
}

/// Fails if the values are equal, as `equal` compares them.
///
/// ```lily
/// import test
/// try: { test.not_equal([1], [1]) except Exception as e: print(e.message) }
/// => both values are [1]
/// ```
#[native(
    name = "test.not_equal",
    signature = "define not_equal[A](actual: A, other: A, :message message: *String)"
)]
fn not_equal(actual: &Value, other: &Value, message: Option<&str>) -> Result<()> {
    match difference::first(actual, other)? {
        Some(_) => Ok(()),
        None => Err(failure(message, &format!("both values are {}", shown(actual)?))),
    }
}

/// Fails unless the Doubles differ by at most `tolerance`.
///
/// ```lily
/// import test
/// test.near(0.1 + 0.2, 0.3)
/// try: { test.near(1.5, 1.0, 0.25) except Exception as e: print(e.message) }
/// => 1.5 is not within 0.25 of 1.0
/// ```
#[native(
    name = "test.near",
    signature = "define near(actual: Double, expected: Double, :tolerance tolerance: *Double=1e-9, :message message: *String)"
)]
fn near(
    actual: f64,
    expected: f64,
    #[default(1e-9)] tolerance: f64,
    message: Option<&str>,
) -> Result<()> {
    // Infinities are equal, but their difference is no number.
    if actual == expected || (actual - expected).abs() <= tolerance {
        return Ok(());
    }
    Err(failure(message, &format!("{actual:?} is not within {tolerance:?} of {expected:?}")))
}

/// Fails unless the condition holds.
///
/// ```lily
/// import test
/// try: { test.is_true(1 > 2, "order") except Exception as e: print(e.message) }
/// => order: this is false
/// ```
#[native(
    name = "test.is_true",
    signature = "define is_true(condition: Boolean, :message message: *String)"
)]
fn is_true(condition: bool, message: Option<&str>) -> Result<()> {
    if condition { Ok(()) } else { Err(failure(message, "this is false")) }
}

/// Fails if the condition holds.
///
/// ```lily
/// import test
/// try: { test.is_false(1 < 2) except Exception as e: print(e.message) }
/// => this is true
/// ```
#[native(
    name = "test.is_false",
    signature = "define is_false(condition: Boolean, :message message: *String)"
)]
fn is_false(condition: bool, message: Option<&str>) -> Result<()> {
    if condition { Err(failure(message, "this is true")) } else { Ok(()) }
}

/// Fails unless `part` is somewhere in `text`.
///
/// ```lily
/// import test
/// try: { test.contains("tea", "milk") except Exception as e: print(e.message) }
/// => "tea" does not contain "milk"
/// ```
#[native(
    name = "test.contains",
    signature = "define contains(text: String, part: String, :message message: *String)"
)]
fn contains(text: &Str, part: &Str, message: Option<&str>) -> Result<()> {
    if has_part(text, part)? {
        return Ok(());
    }
    let text = shown(&text.clone().into())?;
    let part = shown(&part.clone().into())?;
    Err(failure(message, &format!("{text} does not contain {part}")))
}

/// Fails with this message.
///
/// ```lily
/// import test
/// try: { test.fail("not written yet") except Exception as e: print(e.message) }
/// => not written yet
/// ```
#[native(name = "test.fail", signature = "define fail(message: String)")]
fn fail(message: &str) -> Result<()> {
    Err(failure(None, &clipped(message)))
}

/// Fails unless `fn` raises an exception, which it gives.
///
/// With `kind`, that must be the name of its class or of an ancestor. With `text`, its message must
/// contain that. A failed assertion inside `fn` counts only if `kind` is "AssertionError".
///
/// ```lily
/// import test
/// print(test.raises((|| 1 / 0), "DivisionByZeroError").message)
/// try: { test.raises(|| 1 / 1) except Exception as e: print(e.message) }
/// => Attempt to divide by zero.
/// nothing was raised
/// ```
#[native(
    name = "test.raises",
    signature = "define raises(fn: Function(), :kind kind: *String, :text text: *String): Exception"
)]
fn raises(
    cx: &mut Context,
    function: &Value,
    kind: Option<&str>,
    text: Option<&str>,
) -> Result<Record> {
    let wanted = kind.map(|kind| format!("expected {}", clipped(kind)));
    let Err(error) = cx.call(function, &[]) else {
        let report = wanted.map(|wanted| format!("{wanted}, but nothing was raised"));
        return Err(failure(None, report.as_deref().unwrap_or("nothing was raised")));
    };
    let exception = exceptions::of(&error);
    let is_assertion = exception.class().is_within(&classes::named(FAILED));
    if !error.is_catchable() || is_assertion && kind != Some(FAILED) {
        return Err(error);
    }
    let message = exceptions::message(&error);
    let mut ancestry =
        std::iter::successors(Some(exception.class()), |class| class.parent.as_deref());
    let unmet = match (kind, text) {
        (Some(kind), _) if !ancestry.any(|class| &*class.name == kind) => wanted,
        (_, Some(text)) if !has_part(&message, text)? => {
            Some(format!("expected a message with {}", shown(&text.into())?))
        }
        _ => None,
    };
    if let Some(unmet) = unmet {
        let raised = format!("{}: {}", exception.class().name, clipped(&message));
        return Err(failure(None, &format!("{unmet}, but got {raised}")));
    }
    exceptions::set_traceback(&exception, &error.traceback())?;
    Ok(exception)
}

fn has_part(whole: &str, part: &str) -> Result<bool> {
    cost::try_parse(whole.len() + part.len())?;
    Ok(whole.contains(part))
}

fn shown(value: &Value) -> Result<String> {
    let mut text = String::new();
    printing::write_in_full(&mut text, value, SHOWN)?;
    Ok(text)
}

fn clipped(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(SHOWN)];
    if kept.len() < text.len() { format!("{kept}...") } else { kept.to_owned() }
}

fn failure(message: Option<&str>, report: &str) -> Error {
    let text = match message {
        Some(message) => format!("{}: {report}", clipped(message)),
        None => report.to_owned(),
    };
    let exception = exceptions::new(FAILED, &text);
    Error::new(Fault::Raised, text).with_value(exception)
}
