//! What `r` and `:` do to strings, and the strings that `.V` and `.f` count through.

use polylect_core::{Context, List, Result, Str, Value, budget};
use polylect_stdlib::python;
use polylect_stdlib::regex::{Cache, Captures, Template};
use polylect_stdlib::text::{self, Case, Ends};

use super::bases::from_code;
use super::encoding::evaluate_literal;
use super::operand::*;
use super::stream::Stream;

pub(super) fn string_operation(text: &str, option: i64) -> Result<Value> {
    let case = match option {
        0 => Case::Lower,
        1 => Case::Upper,
        2 => Case::Swap,
        3 => Case::Title,
        4 => Case::Capitalize,
        5 => Case::Words,
        6 => return Ok(text::strip(text, Ends::Both, None).into()),
        7 => {
            return try_list(
                text::split_space(text, None).map(|word| evaluate_literal(&word.into())),
            );
        }
        _ => return counts_expanded(text),
    };
    text::build(|out| text::write_case(out, text, case)).map(Value::from)
}

/// `3a2b` is `aaabb`. Digits at the end count nothing, and stay.
fn counts_expanded(mut rest: &str) -> Result<Value> {
    let mut out = Str::default();
    while let Some((at, c)) = rest.char_indices().find(|&(_, c)| text::decimal_value(c).is_none()) {
        budget::work(1)?;
        let (digits, letter) = (&rest[..at], &rest[at..at + c.len_utf8()]);
        if digits.is_empty() {
            out.push_str(letter)?;
        } else {
            out.push_str(&text(&python::mul(&python::to_int(&digits.into())?, &letter.into())?)?)?;
        }
        rest = &rest[at + letter.len()..];
    }
    out.push_str(rest)?;
    Ok(out.into())
}

/// A string cannot change, so its runs may be found as a loop asks for them.
pub(super) fn runs_of_text(text: Str) -> Value {
    let mut done = 0;
    let next = move || {
        let rest = &text[done..];
        let Some(first) = rest.chars().next() else { return Ok(None) };
        let length = match first.is_ascii() {
            true => rest.bytes().take_while(|&byte| byte == first as u8).count(),
            false => rest.chars().take_while(|&c| c == first).count(),
        };
        done += length * first.len_utf8();
        budget::scan(length).map(|()| Some(pair(length, first)))
    };
    Stream::new(next).into()
}

pub(super) fn run_lengths(sequence: &Value) -> Result<Value> {
    let (runs, mut items) = (List::new(), python::Items::of(sequence)?.peekable());
    while let Some(first) = items.next() {
        let mut length = 1;
        while let Some(next) = items.peek()
            && (next.is(&first) || python::equal(next, &first)?)
        {
            length += 1;
            items.next();
        }
        budget::work(length)?;
        runs.push(pair(length, first))?;
    }
    Ok(runs.into())
}

pub(super) fn runs_expanded(runs: &Value) -> Result<Value> {
    let runs: Vec<[Value; 2]> = elements(runs)?.iter().map(two_elements).collect::<Result<_>>()?;
    let as_text = runs.iter().all(|[_, item]| is_text(item));
    let mut whole = text_or_list(as_text, Vec::new())?;
    for [length, item] in runs {
        let once = if as_text { item } else { vec![python::deep_copy(&item)?].into() };
        python::add_assign(&mut whole, &python::mul(&once, &length)?)?;
    }
    Ok(whole)
}

fn groups(found: Captures) -> impl Iterator<Item = Value> {
    found.groups().map(Value::from)
}

/// `None` if `how` is neither a replacement nor an option.
pub(super) fn regex_operation(
    cx: &mut Context,
    text: &str,
    pattern: &Str,
    how: &Value,
) -> Result<Option<Value>> {
    const ALL: usize = usize::MAX;
    let regex = cx.state::<Cache>().get(pattern)?;
    let replace = |with| regex.replace(text, ALL, &Template::new(&regex, with)?).map(Value::from);
    let has_match = || Result::<_>::Ok(regex.search(text)?.next_match()?.is_some());
    let option = (0..5).find(|&option| how.key_eq(&Value::int(option)));
    let all = List::new();
    match (how.as_str(), option) {
        (Some(template), _) => return replace(template).map(Some),
        (_, None) => return Ok(None),
        (_, Some(0)) => return Ok(Some(has_match()?.into())),
        (_, Some(1)) => {
            _ = regex.each_match(text, ALL, |_, found| all.push(found.get(0).into()))?
        }
        // The original asks each match for its group, so without a match none is missed.
        (_, Some(2)) if regex.group_count() == 1 && !has_match()? => return Ok(Some(text.into())),
        (_, Some(2)) => return replace(r"\1").map(Some),
        (_, Some(3)) => {
            let rest = regex.each_match(text, ALL, |before, found| {
                all.extend([before.into()].into_iter().chain(groups(found).skip(1)))
            })?;
            all.push(rest.into())?;
        }
        _ => _ = regex.each_match(text, ALL, |_, found| all.push(list(groups(found))?))?,
    }
    Ok(Some(all.into()))
}

/// The string after `text`. Its letters and digits count like an odometer or, if it has none,
/// its last character does.
pub(super) fn successor(text: &str) -> Result<Value> {
    budget::reserve(text.len() * 5)?;
    let mut chars: Vec<char> = text.chars().collect();
    let counts_all = !chars.iter().any(char::is_ascii_alphanumeric);
    let mut carried = Some('a');
    for c in chars.iter_mut().rev().filter(|c| counts_all || c.is_ascii_alphanumeric()) {
        carried = [('z', 'a'), ('Z', 'A'), ('9', '0')]
            .iter()
            .find(|wrap| wrap.0 == *c)
            .map(|wrap| wrap.1);
        *c = carried.map_or_else(|| from_code(i64::from(u32::from(*c)) + 1), Ok)?;
        if carried.is_none() {
            break;
        }
    }
    Ok(carried.into_iter().chain(chars).collect::<String>().into())
}
