//! Lambdas, conditional values, patterns and comparators, as other languages write them.

use super::tokens::Tokens;
use super::{Hint, Mistake, shortened};
use crate::syntax::token::{Keyword, Kind};

pub(super) fn hint(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let rules = [bare_lambda, arrow_lambda, if_as_value, nested_pattern, boolean_comparator];
    rules.into_iter().find_map(|rule| rule(tokens, mistake))
}

/// Whether the token before `at` wants a value.
fn is_at_value(tokens: Tokens, at: usize) -> bool {
    use Kind::{Assign, BracketOpen, Comma, Key, Label, ParenOpen, Update};
    matches!(
        tokens.kind(at.wrapping_sub(1)),
        Assign | Update(_) | Comma | Label | ParenOpen | BracketOpen | Key(Keyword::Return)
    )
}

/// The token after the body of a lambda that has no parentheses to end it.
fn end_of_body(tokens: Tokens, body: usize) -> Option<usize> {
    let bracket = tokens.open_brackets(body).next().map(|open| tokens.kind(open));
    let is_in_list = matches!(bracket, Some(Kind::ParenOpen | Kind::BracketOpen));
    let ends = |index| {
        tokens.kind(index) == Kind::Comma
            || !is_in_list && index > body && tokens.starts_line(index)
    };
    tokens.scan(body, ends).filter(|&end| end > body)
}

/// `f(0, |a| a)`
fn bare_lambda(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let at = mistake.at;
    let last_bar = match tokens.text(at) {
        _ if !mistake.expected("a value") || !is_at_value(tokens, at) => return None,
        "||" => at,
        "|" => tokens.scan(at + 1, |index| tokens.text(index) == "|")?,
        _ => return None,
    };
    let end = end_of_body(tokens, last_bar + 1)?;
    let ours = format!("({})", tokens.text_of(at, end));
    let help = format!(
        "unless it is a call's only argument, a lambda has parentheses of its own: `{}`",
        shortened(&ours)
    );
    Some(Hint::help(help).with_fix(tokens.span_of(at, end), ours))
}

/// `f(a -> a)`, or `f(a => a)`
fn arrow_lambda(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    // The error is at the parameter, or at the last sign of the arrow.
    let at = match tokens.text(mistake.at) {
        _ if mistake.is_undeclared() => mistake.at,
        "=>" if mistake.expected("") => mistake.at.checked_sub(1)?,
        ">" if mistake.expected("a value") => mistake.at.checked_sub(2)?,
        _ => return None,
    };
    let is_argument = tokens.kind(tokens.open_brackets(at).next()?) == Kind::ParenOpen;
    let body = match tokens.text(at + 1) {
        _ if !(tokens.kind(at).is_word() && is_argument && is_at_value(tokens, at)) => return None,
        "=>" => at + 2,
        _ if tokens.text_of(at + 1, at + 3) == "->" => at + 3,
        _ => return None,
    };
    let end = end_of_body(tokens, body)?;
    let bare = format!("|{}| {}", tokens.text(at), tokens.text_of(body, end));
    let is_alone = tokens.text_of(at - 1, at + 1) == format!("({}", tokens.text(at))
        && tokens.kind(end) == Kind::ParenClose;
    let ours = if is_alone { bare } else { format!("({bare})") };
    let help = format!("a lambda has its parameters between bars: `{}`", shortened(&ours));
    Some(Hint::help(help).with_fix(tokens.span_of(at, end), ours))
}

/// `var x = if c: { a else: b }`, with braces around each branch or not, and `a if c else b`.
fn if_as_value(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let help = |example: &str| {
        Hint::help(format!("`if` gives no value; to choose one, write `{}`", shortened(example)))
    };
    let general = help("(test ? a : b)");
    let is_if = |at: &usize| tokens.text(*at) == "if" && is_at_value(tokens, *at);
    let marked = [mistake.at, mistake.at.wrapping_sub(1)];
    let candidates = if mistake.is_undeclared() { &marked[..1] } else { &marked[..] };
    let Some(at) = candidates.iter().copied().find(is_if) else {
        let is_infix = match tokens.text(mistake.at) {
            "else" => mistake.expected("`:` and a block"),
            "if" => mistake.expected("`)`") || mistake.expected("`]`"),
            _ => false,
        };
        return is_infix.then_some(general);
    };
    if !mistake.is_undeclared() && !mistake.expected("") {
        return None;
    }
    Some(match as_ternary(tokens, at) {
        Some((ours, end)) => help(&ours).with_fix(tokens.span_of(at, end), ours),
        None => general,
    })
}

/// The `if` at the token `at` as a ternary, and the token after it.
fn as_ternary(tokens: Tokens, at: usize) -> Option<(String, usize)> {
    let skip = |index: usize, sign: &str| index + usize::from(tokens.text(index) == sign);
    let test_end = tokens.scan(at + 1, |index| matches!(tokens.text(index), ":" | "{"))?;
    let open = Some(skip(test_end, ":")).filter(|&open| tokens.text(open) == "{")?;
    let then_end = tokens.scan(open + 1, |index| matches!(tokens.text(index), "else" | "elif"))?;
    let otherwise = Some(skip(then_end, "}")).filter(|&word| tokens.text(word) == "else")?;
    let first = skip(skip(otherwise + 1, ":"), "{");
    let close = tokens.scan(first, |index| tokens.text(index) == "if")?;
    let parts = [(at + 1, test_end), (open + 1, then_end), (first, close)];
    if tokens.text(close) != "}" || parts.iter().any(|(first, end)| first >= end) {
        return None;
    }
    let [test, then, otherwise] = parts.map(|(first, end)| tokens.text_of(first, end));
    Some((format!("({test} ? {then} : {otherwise})"), close + 1))
}

/// `case Some(Some(x))`, or `case Some(1)`
fn nested_pattern(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let at = mistake.at;
    let open = tokens.open_brackets(at).next()?;
    let outer = tokens.text(open.wrapping_sub(1));
    if !matches!(tokens.text(open.wrapping_sub(2)), "case" | "as") {
        return None;
    }
    if mistake.expected("`_` to ignore the value") {
        let value = shortened(tokens.text_of(at, tokens.scan(at, |it| tokens.text(it) == ",")?));
        return Some(Hint::help(format!(
            "a pattern holds only names; compare in the case: `case {outer}(value): if value == {value}: {{ ... }}`"
        )));
    }
    let is_nested = mistake.expected("`,` or `)`") && matches!(tokens.text(at), "(" | ".");
    let end = tokens.scan(at, |index| tokens.text(index) == ",").filter(|_| is_nested)?;
    let variant = if tokens.text(at) == "." { at + 1 } else { at - 1 };
    let inner = shortened(tokens.text_of(variant, end));
    Some(Hint::help(format!(
        "patterns do not nest; name the value, and match it in the case: \
         `case {outer}(inner): with inner as {inner}: {{ ... }}`"
    )))
}

/// `sort(|a, b| a < b)`. Converting the Boolean would compile, and leave the List unsorted.
fn boolean_comparator(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let message = &mistake.error.message;
    let is_result = message.starts_with("this lambda") && message.ends_with("Integer, not Boolean");
    let is_function = message.contains("`List.sort`") && message.ends_with("=> Boolean)");
    let is_in_sort = || {
        let lambda =
            tokens.open_brackets(mistake.at).find(|&it| tokens.kind(it) == Kind::LambdaOpen);
        let call =
            |lambda: usize| lambda - usize::from(lambda > 0 && tokens.text(lambda - 1) == "(");
        lambda.is_some_and(|lambda| tokens.text(call(lambda).wrapping_sub(1)) == "sort")
    };
    if !(is_function || is_result && is_in_sort()) {
        return None;
    }
    let help = |example: &str| {
        Hint::help(format!(
            "a comparator is negative if its first value comes first, 0 for a tie, and otherwise \
             positive: `{example}`"
        ))
    };
    let first = mistake.at;
    let end = tokens.index_at(mistake.span.end());
    let splits = |index| matches!(tokens.text(index), "<" | "<=" | ">" | ">=" | "&&" | "||" | "==");
    let sign = tokens.scan(first, splits)?;
    let is_comparison = sign < end
        && tokens.text(sign).starts_with(['<', '>'])
        && tokens.scan(sign + 1, splits).is_none_or(|other| other >= end);
    if !is_comparison {
        return Some(help("(a < b ? -1 : (b < a ? 1 : 0))"));
    }
    let left = tokens.text_of(first, sign);
    let right = tokens.text_of(sign + 1, end);
    let sign = &tokens.text(sign)[..1];
    let ours = format!("({left} {sign} {right} ? -1 : ({right} {sign} {left} ? 1 : 0))");
    Some(help(&shortened(&ours)).with_fix(mistake.span, ours))
}
