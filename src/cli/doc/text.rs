//! Lays the reference out for a terminal.

use std::fmt::Write;

use polylect_core::Builtin;

use super::Reference;

const WIDTH: usize = 100;

/// One entry in full.
pub(super) fn entry(entry: &Builtin) -> String {
    let mut text = format!("{}  ({})\n", entry.name, entry.section);
    entry.signature.lines().for_each(|line| _ = writeln!(text, "    {line}"));
    format!("{text}\n{}", body(entry))
}

/// An entry's text. Its example is indented in place of the fence.
pub(super) fn body(entry: &Builtin) -> String {
    let mut text = String::new();
    let mut in_example = false;
    for line in entry.doc.lines() {
        if line.starts_with("```") {
            in_example = !in_example;
        } else if in_example {
            _ = writeln!(text, "    {line}");
        } else {
            _ = writeln!(text, "{}", line.replace("`` ", "`").replace(" ``", "`"));
        }
    }
    text
}

/// A line for each entry, with the first sentence of its text.
pub(super) fn summaries(entries: &[&Builtin]) -> String {
    let width = entries.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    entries.iter().map(|entry| format!("{:width$}  {}\n", entry.name, summary(entry))).collect()
}

/// The names in each section.
pub(super) fn overview(reference: &Reference) -> String {
    let mut text = String::new();
    for (title, entries) in reference.sections() {
        text.push_str(title);
        let mut column = WIDTH;
        for Builtin { name, .. } in entries {
            if column + name.len() + 2 > WIDTH {
                text.push_str("\n  ");
                column = 2;
            }
            _ = write!(text, "  {name}");
            column += name.len() + 2;
        }
        text.push_str("\n\n");
    }
    format!("{text}`polylect doc {} NAME` explains one, with an example.\n", reference.dialect)
}

/// An entry's text up to its example.
pub(super) fn prose(entry: &Builtin) -> &str {
    entry.doc.split("\n```").next().unwrap_or_default()
}

/// The words of an entry's line `Also: unique, distinct.`
pub(super) fn other_names(entry: &Builtin) -> impl Iterator<Item = &str> {
    let lists = prose(entry).lines().filter_map(|line| line.strip_prefix("Also: "));
    lists.flat_map(|list| list.trim_end_matches('.').split(", "))
}

pub(super) fn summary(entry: &Builtin) -> String {
    let paragraph = prose(entry).split("\n\n").next().unwrap_or_default().trim().replace('\n', " ");
    let end = paragraph.find(". ").map_or(paragraph.len(), |period| period + 1);
    paragraph[..end].to_owned()
}
