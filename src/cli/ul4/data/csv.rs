//! Reads a table with a header as a list of dicts of strings.
//!
//! Spreadsheets leave empty rows and columns, which are skipped. Whatever could put a cell under
//! the wrong name is refused: a row of another length, a repeated name, a quote left open.

use std::ops::Range;

use csv::{ReaderBuilder, StringRecord};
use polylect_core::{Diagnostic, Dict, List, Result, Source, Value, budget};
use polylect_stdlib::text;

use super::broken;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// So many rows are read to find the separator.
const SAMPLE_ROWS: usize = 100;

struct Row {
    cells: StringRecord,
    bytes: Range<usize>,
}

impl Row {
    fn has_text(&self) -> bool {
        self.cells.iter().any(|cell| !cell.trim().is_empty())
    }
}

/// `usual` is the separator that the file's format promises, though programs write others too.
pub(super) fn read(source: &Source, usual: u8) -> Result<Value> {
    let (start, declared) = separator_line(source.text());
    let separator = declared.unwrap_or_else(|| find_separator(source.text(), usual));
    let (mut rows, table) = (rows(source.text(), start, separator), List::new());
    let Some(header) = rows.next() else { return Ok(table.into()) };
    let names = column_names(source, &header, separator)?;
    // `a, b` is often typed for `a,b`. The header shows whether this file does that.
    let is_spaced =
        header.cells.len() > 1 && header.cells.iter().skip(1).all(|name| name.starts_with(' '));
    for row in rows.filter(|row| names.len() == 1 || row.has_text()) {
        budget::work(8 * row.cells.len() as u64)?;
        check_quotes(source, &row, separator)?;
        let surplus = row.cells.iter().skip(names.len()).any(|cell| !cell.is_empty());
        let named = names.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if surplus || row.cells.len() < named {
            return Err(misfit(source, &header, &row, separator).into());
        }
        let dict = Dict::new();
        for (column, (name, cell)) in names.iter().zip(&row.cells).enumerate() {
            match name {
                Some(name) => drop(
                    dict.insert(name.clone(), if is_spaced { cell.trim() } else { cell }.into())?,
                ),
                None if cell.trim().is_empty() => {}
                None => return Err(unnamed(source, &header, column).into()),
            }
        }
        table.push(dict.into())?;
    }
    Ok(table.into())
}

/// Where the table starts, and the separator, if a first line such as `sep=;` declares it.
fn separator_line(text: &str) -> (usize, Option<u8>) {
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] => (5, Some(*separator)),
        _ => (0, None),
    }
}

/// The rows from byte `start` that have some text, or are `""`: an empty cell of a single column.
fn rows(text: &str, start: usize, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = ReaderBuilder::new();
    let mut reader = builder
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(&text.as_bytes()[start..]);
    let next = move || {
        let (mut cells, before) = (StringRecord::new(), start + reader.position().byte() as usize);
        // It reads valid text from memory, and takes rows of any length, so it cannot fail.
        reader.read_record(&mut cells).ok().filter(|&found| found)?;
        let end = start + reader.position().byte() as usize;
        let own = text.get(before..end)?.trim_start_matches(['\r', '\n']);
        Some(Row { cells, bytes: end - own.len()..end })
    };
    let is_empty_cell = |row: &Row| text[row.bytes.clone()].trim_end() == "\"\"";
    std::iter::from_fn(next).filter(move |row| row.has_text() || is_empty_cell(row))
}

/// The separator that gives the most rows the header's length, and then the most columns. If none
/// splits the header, it may be a title, and the last row that was sampled stands in for it.
fn find_separator(text: &str, usual: u8) -> u8 {
    let score = |&separator: &u8| {
        let lengths: Vec<usize> =
            rows(text, 0, separator).take(SAMPLE_ROWS).map(|row| row.cells.len()).collect();
        let agreeing = |length: usize| lengths.iter().filter(|&&other| other == length).count();
        match lengths[..] {
            [header @ (2..), ..] => (true, agreeing(header), header),
            [.., last @ (2..)] if agreeing(last) > 1 && 2 * agreeing(last) > lengths.len() => {
                (false, agreeing(last), last)
            }
            _ => (false, 0, 0),
        }
    };
    if usual == b'\t' && score(&usual) > (false, 0, 0) {
        return usual;
    }
    // Of equal scores the last wins.
    SEPARATORS.into_iter().rev().chain([usual]).max_by_key(score).unwrap_or(usual)
}

fn column_names(source: &Source, header: &Row, separator: u8) -> Result<Vec<Option<Value>>> {
    check_quotes(source, header, separator)?;
    let seen = Dict::new_set();
    let name = |cell: &str| match cell.trim() {
        "" => Ok(None),
        name if seen.add(name.into())? => Ok(Some(name.into())),
        name => Err(broken(
            source,
            header.bytes.clone(),
            format!("two columns are named {}", text::repr(name)),
        )
        .into()),
    };
    header.cells.iter().map(name).collect()
}

/// The reader forgives a quote that is left open, and swallows the following rows into the cell.
fn check_quotes(source: &Source, row: &Row, separator: u8) -> Result<()> {
    let bytes = source.text().as_bytes();
    let ends_cell =
        |at: usize| bytes.get(at).is_none_or(|&byte| [separator, b'\r', b'\n'].contains(&byte));
    let (mut at, mut opening) = (row.bytes.start, None);
    while at < row.bytes.end {
        match (bytes[at], opening) {
            (b'"', None) if at == row.bytes.start || ends_cell(at - 1) => opening = Some(at),
            (b'"', None) if at >= 2 && bytes[at - 2..at] == [separator, b' '] => {
                return Err(broken(
                    source,
                    at - 1..at,
                    "a quoted cell cannot have a space before it",
                )
                .into());
            }
            (b'"', Some(_)) if bytes.get(at + 1) == Some(&b'"') => at += 1,
            (b'"', Some(_)) if ends_cell(at + 1) => opening = None,
            (b'"', Some(_)) => break,
            _ => {}
        }
        at += 1;
    }
    let Some(at) = opening else { return Ok(()) };
    let problem = broken(source, at..at + 1, "this quote is not closed at the end of its cell");
    Err(problem.help("inside quotes, a quote is written twice: \"5\"\" disk\"").into())
}

fn misfit(source: &Source, header: &Row, row: &Row, separator: u8) -> Diagnostic {
    let (wanted, found) = (header.cells.len(), row.cells.len());
    let separator = text::repr(&char::from(separator).to_string());
    let help = match wanted {
        1 => "the first line must name the columns: remove any title or comment above them".into(),
        _ if found > wanted => {
            format!("a cell that holds {separator} needs double quotes around it")
        }
        _ => format!("every row needs a {separator} between each two columns, even empty ones"),
    };
    broken(
        source,
        row.bytes.clone(),
        format!("the header and this row differ in their number of cells: {wanted} and {found}"),
    )
    .secondary(source.at(header.bytes.clone()), "the header")
    .help(help)
}

fn unnamed(source: &Source, header: &Row, column: usize) -> Diagnostic {
    broken(
        source,
        header.bytes.clone(),
        format!("column {} has values, but no name in the header", column + 1),
    )
    .help("the first line must name all columns: remove any title above them")
}
