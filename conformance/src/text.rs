//! Reads the `.cases` format, which `README.md` describes.
//!
//! It is strict: a misspelt field would otherwise be a check that silently never runs.

use crate::case::{Case, Template};

/// What is wrong, and on which line.
type Fault = (usize, String);

/// A marker line, and the lines up to the next one.
struct Section<'a> {
    line: usize,
    marker: &'a str,
    body: Vec<&'a str>,
}

pub(crate) fn parse(dialect: &str, suite: &str, text: &str) -> Result<Vec<Case>, Fault> {
    let mut defaults = Case { dialect: dialect.to_owned(), ..Case::default() };
    let mut cases: Vec<(usize, Case)> = Vec::new();
    for Section { line, marker, body } in sections(text) {
        let body = without_final_blanks(&body);
        if let Some(name) = marker.strip_prefix("=== ") {
            let name = name.split_whitespace().collect::<Vec<_>>().join("-");
            let id = format!("{dialect}/{suite}/{name}");
            cases.push((line, Case { id, source: body.join("\n"), ..defaults.clone() }));
        } else {
            let case = cases.last_mut().map_or(&mut defaults, |(_, case)| case);
            read_field(case, marker, body).map_err(|cause| (line, cause))?;
        }
    }
    let checked = |(line, case): (usize, Case)| match case.validate() {
        Ok(()) => Ok(case),
        Err(cause) => Err((line, cause)),
    };
    cases.into_iter().map(checked).collect()
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    let mut current = Section { line: 1, marker: "--- #", body: Vec::new() };
    for (index, line) in text.lines().enumerate() {
        if line.starts_with("=== ") || line.starts_with("--- ") {
            let next = Section { line: index + 1, marker: line, body: Vec::new() };
            sections.push(std::mem::replace(&mut current, next));
        } else {
            current.body.push(line);
        }
    }
    sections.push(current);
    sections
}

fn without_final_blanks<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    &lines[..lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1)]
}

fn read_field(case: &mut Case, marker: &str, body: &[&str]) -> Result<(), String> {
    let head = &marker["--- ".len()..];
    if head.starts_with('#') {
        return only_comments(body);
    }
    let (key, text) = match head.find([':', '=']).map(|at| head.split_at(at)) {
        Some((key, rest)) => {
            only_comments(body)?;
            (key, inline_text(rest)?)
        }
        None => match head.trim_end().strip_suffix('-') {
            Some(key) => (key, body.join("\n")),
            None => (head, body.iter().flat_map(|line| [line, "\n"]).collect()),
        },
    };
    match key.trim().split_once(' ') {
        Some((field, name)) => set_named(case, field, name.trim(), text),
        None => set(case, key.trim(), text),
    }
}

fn only_comments(lines: &[&str]) -> Result<(), String> {
    match lines.iter().find(|line| !line.trim().is_empty() && !line.starts_with('#')) {
        Some(line) => Err(format!("the line {line:?}, below this one, belongs to no field")),
        None => Ok(()),
    }
}

/// Reads `: plain text` or `= "a JSON string"`.
fn inline_text(rest: &str) -> Result<String, String> {
    match rest.split_at(1) {
        (":", plain) => Ok(plain.strip_prefix(' ').unwrap_or(plain).to_owned()),
        (_, json) => {
            serde_json::from_str(json).map_err(|e| format!("`=` takes a JSON string: {e}"))
        }
    }
}

fn set(case: &mut Case, field: &str, text: String) -> Result<(), String> {
    match field {
        "source" => case.source = text,
        "stdin" => case.stdin = text,
        "stdout" if case.stdout.is_some() => return Err("a second `stdout` in one case".into()),
        "stdout" => case.stdout = Some(text),
        "status" => case.status = Some(text.trim().parse().map_err(|_| "`status` is a number")?),
        "error" => set_error(case, &text)?,
        "message" => case.error.get_or_insert_default().message = Some(text),
        "mentions" => case.error.get_or_insert_default().mentions.push(text),
        "edition" => case.edition = Some(text).filter(|text| !text.is_empty()),
        "path" => case.path = Some(text),
        "flags" => case.flags.extend(words(&text)?),
        "args" => case.args.extend(words(&text)?),
        "tags" => case.tags.extend(words(&text)?),
        "whitespace" => case.whitespace = Some(text),
        "name" => case.name = Some(text),
        "signature" => case.signature = Some(text),
        "call" => case.call = true,
        "entry" => case.entry = Some(text),
        _ => return Err(format!("there is no field `{field}`")),
    }
    Ok(())
}

fn set_named(case: &mut Case, field: &str, name: &str, text: String) -> Result<(), String> {
    match field {
        "file" => case.files.push((name.to_owned(), text)),
        "var" => case.vars.push((name.to_owned(), text)),
        "global" => case.globals.push((name.to_owned(), text)),
        "template" => set_template(case, name, text)?,
        _ => return Err(format!("there is no field `{field} NAME`")),
    }
    Ok(())
}

fn set_template(case: &mut Case, name: &str, text: String) -> Result<(), String> {
    let Some((name, option)) = name.split_once('.') else {
        case.templates.push((name.to_owned(), Template { source: text, ..Template::default() }));
        return Ok(());
    };
    let found = case.templates.iter_mut().find(|(other, _)| other == name);
    let (_, template) = found.ok_or_else(|| format!("`template {name}` must come first"))?;
    match option {
        "name" => template.name = Some(text),
        "whitespace" => template.whitespace = Some(text),
        "signature" => template.signature = Some(text),
        _ => return Err(format!("a template has no option `{option}`")),
    }
    Ok(())
}

fn set_error(case: &mut Case, text: &str) -> Result<(), String> {
    let error = case.error.get_or_insert_default();
    let mut words: Vec<&str> = text.split_whitespace().collect();
    if let [.., "line", number] = words[..] {
        error.line = Some(number.parse().map_err(|_| "`line` takes a number")?);
        words.truncate(words.len() - 2);
    }
    match words[..] {
        [phase] => error.phase = phase.to_owned(),
        [phase, kinds] => {
            error.phase = phase.to_owned();
            error.kind = kinds.split('|').map(str::to_owned).collect();
        }
        _ => return Err("`error` takes `compile|run [KIND] [line N]`".into()),
    }
    Ok(())
}

fn words(text: &str) -> Result<Vec<String>, String> {
    if text.starts_with('[') {
        serde_json::from_str(text).map_err(|error| format!("not a JSON array of strings: {error}"))
    } else {
        Ok(text.split_whitespace().map(str::to_owned).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn only(text: &str) -> Case {
        parse("d", "s", text).unwrap().remove(0)
    }

    #[test]
    fn the_four_forms_give_exact_text() {
        let stdout = |field: &str| only(&format!("=== a\nx\n{field}")).stdout.unwrap();
        assert_eq!(stdout("--- stdout: a = b"), "a = b");
        assert_eq!(stdout("--- stdout\na\n\nb\n\n"), "a\n\nb\n");
        assert_eq!(stdout("--- stdout-\na\nb\n"), "a\nb");
        assert_eq!(stdout("--- stdout\n"), "");
        assert_eq!(stdout(r#"--- stdout = "a: \r\n\n""#), "a: \r\n\n");
    }

    #[test]
    fn says_what_a_corpus_line_says() {
        let text = "# Defaults.\r\n--- edition: 2014\r\n\r\n=== a name\r\none\r\ntwo\r\n\
            --- error: run A|B line 2\n--- args: [\"x y\"]\n--- file d/f.txt\ntext\n\
            --- template t: <?print x?>\n--- template t.signature: x\n--- var v: 1\n--- call\n";
        let json = r#"{"id": "d/s/a-name", "dialect": "d", "edition": "2014", "source": "one\ntwo",
            "error": {"phase": "run", "kind": ["A", "B"], "line": 2}, "args": ["x y"],
            "files": {"d/f.txt": "text\n"}, "vars": {"v": "1"}, "call": true,
            "templates": {"t": {"source": "<?print x?>", "signature": "x"}}}"#;
        assert_eq!(only(text), serde_json::from_str(json).unwrap());
    }

    #[test]
    fn mistakes_are_refused_with_their_line() {
        let line = |text| parse("d", "s", text).unwrap_err().0;
        assert_eq!(line("\n=== checks nothing\nx"), 2);
        assert_eq!(line("=== a\nx\n--- stdot: 1"), 3);
        assert_eq!(line("=== a\nx\n--- stdout: 1\n2"), 3);
        assert_eq!(line("=== a\nx\n--- error: TypeError"), 1);
    }
}
