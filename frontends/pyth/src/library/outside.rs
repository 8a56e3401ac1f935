//! Input, output, files and the clock.

use std::time::Duration;

use polylect_core::stack::descend;
use polylect_core::{Capability, Context, Dict, Error, List, Result, Value, native};
use polylect_stdlib::date::DateTime;
use polylect_stdlib::internal::cost::{self, Metered};
use polylect_stdlib::text::{self, Encoding};
use polylect_stdlib::{internal, python, world};

use super::operand::*;
use crate::python::literal::{self, Grammar};

/// `.z` and `.Q` read once, and then give the same list each time.
#[derive(Default)]
struct Input {
    lines: Option<Value>,
    literals: Option<Value>,
}

/// A new run reads its input anew.
pub(crate) fn forget_input(cx: &mut Context) {
    *cx.state() = Input::default();
}

/// The newline, which every printed statement calls too.
#[native]
pub(crate) fn print_line(cx: &mut Context, a: Value) -> Result<Value> {
    if !a.is_none() {
        cx.write_with(|out| python::write_str(out, &a, &Shown).map(|()| out.push('\n')))?;
    }
    Ok(a)
}

/// What printing `value` writes.
pub(crate) fn printed(value: &Value) -> Result<String> {
    python::to_str(value, &Shown)
}

/// `p`
#[native]
pub(crate) fn print(cx: &mut Context, a: Value) -> Result<Value> {
    cx.write_with(|out| python::write_str(out, &a, &Shown)).map(|()| a)
}

/// `w`
#[native]
pub(crate) fn read_line(cx: &mut Context) -> Result<String> {
    world::input_line(cx)?
        .ok_or_else(|| Error::named("EOFError", "there is no line of input left to read"))
}

/// `E`
#[native]
pub(crate) fn read_literal(cx: &mut Context) -> Result<Value> {
    literal::read(&read_line(cx)?, Grammar::Literals)
}

/// Reads `Q`, before the program starts.
#[native]
pub(crate) fn read_q(cx: &mut Context) -> Result<Value> {
    read_literal(cx).map_err(|error| match error.kind() {
        Some("EOFError") => error.with_help(
            "Q is read first if the program names it, or ends while operands are missing; \
             a space or an empty line at its end needs an operand too",
        ),
        _ => error,
    })
}

/// Reads `Q` at a prompt: what the line before has written. A string is written without its quotes.
#[native]
pub(crate) fn read_last_result(cx: &mut Context) -> Result<Value> {
    let line = read_line(cx)?;
    match literal::read(&line, Grammar::Literals) {
        Err(error) if error.is_catchable() => Ok(line.into()),
        outcome => outcome,
    }
}

/// `.z`
#[native]
pub(crate) fn read_all_lines(cx: &mut Context) -> Result<Value> {
    if let Some(known) = &cx.state::<Input>().lines {
        return Ok(known.clone());
    }
    let lines = try_list(
        std::iter::from_fn(|| world::input_line(cx).transpose()).map(|line| line.map(Value::from)),
    )?;
    Ok(cx.state::<Input>().lines.insert(lines).clone())
}

/// `.Q`
#[native]
pub(crate) fn read_all_literals(cx: &mut Context) -> Result<Value> {
    if let Some(known) = &cx.state::<Input>().literals {
        return Ok(known.clone());
    }
    let literals =
        map(&read_all_lines(cx)?, |line| literal::read(&text(&line)?, Grammar::Literals))?;
    Ok(cx.state::<Input>().literals.insert(literals).clone())
}

fn unsupported(what: &str) -> Error {
    Error::named("NotSupportedError", format!("{what} not supported"))
}

/// `'`
#[native]
pub(crate) fn read_file(cx: &mut Context, a: &Value) -> Result<Value> {
    const IMAGES: [&str; 8] = ["png", "jpg", "jpeg", "gif", "svg", "ppm", "pgm", "pbm"];
    let is_image = |path: &str| {
        cost::parse(path.len());
        path.rsplit_once('.').is_some_and(|(_, end)| IMAGES.contains(&&*end.to_lowercase()))
    };
    match is(a) {
        Is::Text(path) if is_image(path) => Err(unsupported("reading an image is")),
        Is::Text(path) if path.starts_with("http") => Err(unsupported("opening a URL is")),
        Is::Text(path) => {
            let content = world::read_text(cx, path, None)?;
            list(
                content
                    .lines()
                    .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r')),
            )
        }
        lst!(_) => descend(|| map(a, |path| read_file(cx, &path))),
        _ => Err(mismatch("'", &[a])),
    }
}

/// `.w`
#[native]
pub(crate) fn write_file(cx: &mut Context, a: &Value, b: Option<&Value>) -> Result<Value> {
    let unnamed = Value::from("");
    let b = b.unwrap_or(&unnamed);
    let name = match (is(a), is(b)) {
        (_, Is::Text(name)) if name.starts_with("http") => {
            return Err(unsupported("opening a URL is"));
        }
        (lst!(_), _) => return Err(unsupported("`.w` writes a list as an image, which is")),
        (_, Is::Text(name)) => name,
        (_, lst!(_)) => return descend(|| map(b, |name| write_file(cx, a, Some(&name)))),
        _ => return Err(mismatch(".w", &[a, b])),
    };
    cost::try_parse(name.len())?;
    let mut parts = if name.is_empty() { "o" } else { name }.split('.');
    let (stem, extension) =
        (parts.next().unwrap_or_default(), parts.next().filter(|end| !end.is_empty()));
    let line = text::encode(&format!("{}\n", text(a)?), Encoding::Latin1)?;
    world::append_file(cx, &format!("{stem}.{}", extension.unwrap_or("txt")), &line)
        .map(Value::from)
}

/// `.d`
#[native]
pub(crate) fn dict_or_time(cx: &mut Context, a: &Value) -> Result<Value> {
    match is(a) {
        Is::Int(0) => Ok(world::since_epoch(cx)?.as_secs_f64().into()),
        Is::Int(1) => Ok(world::stopwatch(cx)?.as_secs_f64().into()),
        Is::Int(option @ 2..=9) => local_time(cx, option as usize),
        num!() => sleep(cx, python::to_float(&python::abs(a)?)?).map(Value::from),
        Is::Dict(dict) => dict.copy().map(Value::from),
        col!() => {
            let dict = Dict::new();
            for entry in elements(a)?.into_iter().metered(2) {
                let [key, value] = two_elements(&entry?)?;
                dict.insert(key, value)?;
            }
            Ok(dict.into())
        }
        _ => Err(mismatch(".d", &[a])),
    }
}

fn local_time(cx: &Context, option: usize) -> Result<Value> {
    cx.require(Capability::Clock)?;
    let now = DateTime::now_local()?;
    let date = now.date();
    let rest =
        [date.month(), date.day(), now.hour(), now.minute(), now.second(), now.microsecond()];
    let parts: List = [i64::from(date.year())].into_iter().chain(rest.map(i64::from)).collect();
    Ok(match option {
        2 => parts.into(),
        9 => date.weekday().into(),
        _ => parts.get(option - 3).into(),
    })
}

fn sleep(cx: &mut Context, seconds: f64) -> Result<()> {
    let duration = Duration::try_from_secs_f64(seconds);
    internal::sleep(cx, duration.map_err(|_| invalid("that is no time to sleep for"))?)
}
