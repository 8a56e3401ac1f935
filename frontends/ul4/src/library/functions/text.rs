//! The functions that turn values into text, and text into values.

use std::cell::RefCell;

use md5::{Digest, Md5};
use polylect_core::internal::proxy;
use polylect_core::{
    BigInt, Context, Error, Fault, Native, Result, SafeText, Str, Value, budget, native, stack,
};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect_stdlib::internal::cost;
use polylect_stdlib::python::{self, Range};
use polylect_stdlib::text;
use polylect_stdlib::{json, number};

use crate::library::{access, foreign, is_undefined, output, safe, strict, wrong_type};
use crate::runtime::Mode;

#[rustfmt::skip]
pub(super) static FUNCTIONS: &[&Native] = &[
    &REPR, &ASCII, &XMLESCAPE, &CSV, &ASJSON, &FROMJSON, &URLQUOTE, &URLUNQUOTE, &CHR, &ORD, &HEX,
    &OCT, &BIN, &MD5_HEX, &SCRYPT_HEX,
];

/// `obj` as an expression would write it.
///
/// ```ul4
/// <?print repr(["it's", None, @(2000-02-29)])?>
/// => ["it's", None, @(2000-02-29)]
/// ```
#[native(positional)]
fn repr(cx: &mut Context, obj: &Value) -> Result<String> {
    strict::showing(cx, |style| python::repr(obj, style))
}

/// Like `repr`, with escapes for all characters outside ASCII.
///
/// ```ul4
/// <?print ascii("5 €")?>
/// => '5 \u20ac'
/// ```
#[native(positional)]
fn ascii(cx: &mut Context, obj: &Value) -> Result<String> {
    text::ascii_only(&repr(cx, obj)?)
}

/// The text of `obj`, escaped as `printx` does for XML and HTML. With auto-escaping, the result is
/// marked as safe.
///
/// ```ul4
/// <?print xmlescape("<a & 'b'>")?>
/// => &lt;a &amp; &#39;b&#39;&gt;
/// ```
#[native(positional)]
fn xmlescape(cx: &mut Context, obj: &Value) -> Result<Value> {
    if safe::is_safe(obj) {
        return Ok(obj.clone());
    }
    let escaped = safe::escape(&output::to_str(cx, obj)?)?;
    Ok(if Mode::ask(cx, |mode| mode.escapes) { SafeText::mark(escaped) } else { escaped.into() })
}

/// `obj` as one field of a CSV file, in quotes if it needs them.
///
/// ```ul4
/// <?print csv('say "hi", then')?>
/// => "say ""hi"", then"
/// ```
#[native(positional)]
fn csv(cx: &mut Context, obj: &Value) -> Result<Str> {
    strict::refuse_undefined(cx, obj)?;
    let field = match SafeText::or_plain(obj) {
        Some(text) => text.clone(),
        None if obj.is_none() || is_undefined(obj) => Str::default(),
        None => repr(cx, obj)?.into(),
    };
    cost::try_parse(field.len())?;
    if !field.contains([',', '"', '\n']) {
        return Ok(field);
    }
    Str::concat(&["\"", &text::replace(&field, "\"", "\"\"", None)?, "\""])
}

/// `obj` as a JavaScript expression that is safe in a `<script>`. It is JSON unless there are
/// dates, colors or keys that are not strings: `encode.json` always is.
///
/// ```ul4
/// <?print asjson({"tag": "<b>", "n": [1, None]})?>
/// => {"tag": "\u003cb>", "n": [1, null]}
/// ```
#[native(positional)]
fn asjson(cx: &mut Context, obj: &Value) -> Result<String> {
    let (cx, mut out) = (RefCell::new(cx), String::new());
    let other =
        |out: &mut String, value: &Value| write_javascript(&mut cx.borrow_mut(), out, value);
    json::Writer::default().javascript(&other).write(&mut out, obj)?;
    Ok(out)
}

/// Appends the expression that makes `value` in UL4's JavaScript implementation.
fn write_javascript(cx: &mut Context, out: &mut String, value: &Value) -> Result<()> {
    let list = |values: &[i64]| values.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
    let day = |date: Date, first_month: i64| {
        list(&[date.year().into(), i64::from(date.month()) - 1 + first_month, date.day().into()])
    };
    let expression = if let Some(time) = value.downcast::<DateTime>() {
        let clock = [time.hour(), time.minute(), time.second(), time.microsecond() / 1000];
        format!("new Date({}, {})", day(time.date(), 0), list(&clock.map(i64::from)))
    } else if let Some(&date) = value.downcast::<Date>() {
        format!("new ul4.Date_({})", day(date, 1))
    } else if let Some(span) = value.downcast::<TimeDelta>() {
        format!("new ul4.TimeDelta({}, {}, {})", span.days(), span.seconds(), span.microseconds())
    } else if let Some(span) = value.downcast::<MonthDelta>() {
        format!("new ul4.MonthDelta({})", span.months())
    } else if let Some(color) = value.downcast::<Color>() {
        format!("new ul4.Color({})", list(&color.channels().map(i64::from)))
    } else if is_undefined(value) {
        strict::refuse_undefined(cx, value)?;
        "undefined".to_owned()
    } else if value.downcast::<Range>().is_some() {
        let items = access::collect(cx, value)?;
        asjson(cx, &items.into())?
    } else if crate::objects::is_template(value) {
        let dump = crate::ul4on::dumps(cx, value, None)?;
        format!("ul4.loads({})", asjson(cx, &dump.into())?)
    } else if foreign::collection(value).is_none()
        && let Some(stand_in) = proxy::stand_in(value)
    {
        asjson(cx, &stand_in)?
    } else if let Some(data) = foreign::data(value)? {
        stack::descend(|| asjson(cx, &data))?
    } else {
        return Err(Error::new(
            Fault::Type,
            format!("`asjson` has no form for a value of type {}", value.type_name()),
        ));
    };
    budget::work(16)?;
    cost::append(out, &expression)
}

/// The value that a JSON text holds.
///
/// ```ul4
/// <?print fromjson('{"a": [1, null]}')?>
/// => {'a': [1, None]}
/// ```
#[native(positional)]
fn fromjson(string: &str) -> Result<Value> {
    json::read(string).map_err(Error::from).map_err(|error| match error.fault() {
        Fault::Value => error.with_kind("JSONDecodeError"),
        _ => error,
    })
}

/// `string` with `%xx` for every byte but letters, digits and `_.-~/`.
///
/// ```ul4
/// <?print urlquote("a b/ü")?>
/// => a%20b/%C3%BC
/// ```
#[native]
fn urlquote(string: &str) -> Result<String> {
    text::url_quote(string, "/")
}

/// `string` with each `%xx` decoded, as UTF-8.
///
/// ```ul4
/// <?print urlunquote("a%20%C3%BC")?>
/// => a ü
/// ```
#[native]
fn urlunquote(string: &str) -> Result<String> {
    budget::reserve(string.len())?;
    Ok(text::url_unquote(string))
}

/// The character with this code point.
///
/// ```ul4
/// <?print chr(0x20ac)?>
/// => €
/// ```
#[native(positional)]
fn chr(i: i64) -> Result<char> {
    let character = u32::try_from(i).ok().and_then(char::from_u32);
    character.ok_or_else(|| Error::new(Fault::Value, format!("no character has the code {i}")))
}

/// The code point of a character.
///
/// ```ul4
/// <?print ord("A")?>
/// => 65
/// ```
#[native(positional)]
fn ord(c: &str) -> Result<u32> {
    let only = c.parse::<char>().map(u32::from);
    only.map_err(|_| {
        Error::new(Fault::Type, format!("`ord` needs one character, not {}", text::repr(c)))
    })
}

/// An int in hexadecimal.
///
/// ```ul4
/// <?print hex(-255)?>
/// => -0xff
/// ```
#[native(positional)]
fn hex(number: &Value) -> Result<String> {
    with_prefix(number, "0x", 16)
}

/// An int in octal.
///
/// ```ul4
/// <?print oct(8)?>
/// => 0o10
/// ```
#[native(positional)]
fn oct(number: &Value) -> Result<String> {
    with_prefix(number, "0o", 8)
}

/// An int in binary.
///
/// ```ul4
/// <?print bin(5)?>
/// => 0b101
/// ```
#[native(positional)]
fn bin(number: &Value) -> Result<String> {
    with_prefix(number, "0b", 2)
}

fn with_prefix(number: &Value, prefix: &str, radix: u32) -> Result<String> {
    let int = python::as_integer(number)
        .ok_or_else(|| wrong_type("another base needs an int", number))?;
    let mut out = String::new();
    number::write_radix(&mut out, &int, radix)?;
    out.insert_str(usize::from(*int < BigInt::ZERO), prefix);
    Ok(out)
}

/// The MD5 digest of a string's UTF-8, in hexadecimal.
///
/// ```ul4
/// <?print md5("abc")?>
/// => 900150983cd24fb0d6963f7d28e17f72
/// ```
#[native(name = "md5", positional)]
fn md5_hex(string: &str) -> Result<String> {
    budget::work(string.len() as u64)?;
    Ok(hexadecimal(&Md5::digest(string)))
}

/// The scrypt hash of a password (N = 16384, r = 8, p = 1), as 128 bytes in hexadecimal.
///
/// ```ul4
/// <?print scrypt("pleaseletmein", "SodiumChloride")[:16]?>
/// => 7023bdcb3afd7348
/// ```
#[native(name = "scrypt")]
fn scrypt_hex(#[positional] string: &str, salt: &str) -> Result<String> {
    const LOG_N: u8 = 14;
    const BLOCK_FACTOR: u32 = 8;
    let memory = (128 * BLOCK_FACTOR as usize) << LOG_N;
    budget::reserve(memory)?;
    budget::work((memory + string.len() + 32 * salt.len()) as u64)?;
    let mut hash = [0; 128];
    let params = scrypt::Params::new(LOG_N, BLOCK_FACTOR, 1).ok();
    let done = params.and_then(|params| {
        scrypt::scrypt(string.as_bytes(), salt.as_bytes(), &params, &mut hash).ok()
    });
    done.map(|()| hexadecimal(&hash))
        .ok_or_else(|| Error::new(Fault::Internal, "scrypt refused its parameters"))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 0xf])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}
