//! The data files of `--data`: which format each has, and how several become one set of variables.

mod csv;
mod toml;
mod yaml;

use std::path::{Path, PathBuf};

use polylect_core::{Diagnostic, Dict, Error, Fault, Result, Source, Span, Value, budget, stack};
use polylect_stdlib::json;
use polylect_stdlib::text::Encoding;

use super::files::read_source;

/// The kind of an error in a data file. The command ends with the status of an unreadable file.
pub(super) const BROKEN: &str = "DataError";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Json,
    #[value(alias = "yml")]
    Yaml,
    Toml,
    Csv,
    #[value(alias = "tab")]
    Tsv,
    Ul4on,
}

/// One `[NAME=]FILE`.
#[derive(Clone, Debug)]
pub(super) struct Argument {
    name: Option<String>,
    pub path: PathBuf,
}

impl From<&str> for Argument {
    fn from(word: &str) -> Argument {
        let named = word.split_once('=').filter(|(name, _)| super::variables::is_name(name));
        match named.filter(|_| !Path::new(word).is_file()) {
            Some((name, path)) => Argument { name: Some(name.into()), path: path.into() },
            None => Argument { name: None, path: word.into() },
        }
    }
}

/// A data file that has been read, but not parsed.
pub(super) struct File {
    name: Option<String>,
    source: Source,
    format: Format,
}

impl File {
    /// Reads the file. Its format is the `chosen` one, or else what its extension says.
    pub fn open(
        argument: &Argument,
        chosen: Option<Format>,
        encoding: Option<Encoding>,
    ) -> crate::Result<File> {
        let source = read_source(&argument.path, encoding, "--data-encoding")?;
        let extension = argument.path.extension().and_then(|extension| extension.to_str());
        let implied =
            extension.and_then(|extension| clap::ValueEnum::from_str(extension, true).ok());
        let looks_like_json =
            source.text().trim_start().starts_with(['{', '[']) && argument.path == Path::new("-");
        let Some(format) = chosen.or(implied).or(looks_like_json.then_some(Format::Json)) else {
            let help = "choose one with `--data-format json|yaml|toml|csv|tsv|ul4on`".to_owned();
            return Err(crate::Error::usage(format!("the name {} tells no format", source.name()))
                .help(Some(help)));
        };
        Ok(File { name: argument.name.clone(), source, format })
    }

    /// Lays this file's variables over those of the earlier ones.
    pub fn merge_into(&self, variables: &Dict) -> Result<()> {
        let data = self.parse()?;
        let own = match (&self.name, data.as_dict()) {
            (Some(name), _) => Dict::from_entries([(name.as_str(), data)])?,
            // No template could name a variable whose key is not a string.
            (None, Some(dict)) => {
                Dict::from_entries(dict.iter().filter(|(key, _)| key.as_str().is_some()))?
            }
            (None, None) if data.is_none() => return Ok(()),
            (None, None) => {
                let (file, kind) = (self.source.name(), data.type_name());
                let problem = Diagnostic::compile(
                    BROKEN,
                    format!("{file} holds a {kind}, which has no keys to make variables of"),
                );
                let path = if file == "<stdin>" { "-" } else { file };
                return Err(problem.help(format!("give it a name: `--data rows={path}`")).into());
            }
        };
        merge(variables, &own)
    }

    fn parse(&self) -> Result<Value> {
        let source = &self.source;
        match self.format {
            Format::Json => json::read(source.text())
                .map_err(|fault| located(source, fault.offset..fault.offset, fault.error)),
            Format::Yaml => yaml::read(source),
            Format::Toml => toml::read(source),
            Format::Csv => csv::read(source, b','),
            Format::Tsv => csv::read(source, b'\t'),
            Format::Ul4on => polylect_ul4::load(source).map_err(|mut problem| {
                if problem.kind != Fault::Limit.name() {
                    problem.kind = BROKEN.into();
                }
                problem.into()
            }),
        }
    }
}

/// Dicts merge key by key; any other value replaces the earlier one.
pub(super) fn merge(target: &Dict, later: &Dict) -> Result<()> {
    for (key, mut value) in later.iter() {
        budget::work(4)?;
        let earlier = target.get(&key)?;
        if let (Some(earlier), Some(later)) =
            (earlier.as_ref().and_then(Value::as_dict), value.as_dict())
        {
            // A YAML alias or a back reference may share the earlier dict with other keys.
            let merged = earlier.copy()?;
            stack::descend(|| merge(&merged, later))?;
            value = merged.into();
        }
        target.insert(key, value)?;
    }
    Ok(())
}

/// What is wrong with a data file, and where.
fn broken(source: &Source, at: impl Into<Span>, cause: impl Into<String>) -> Diagnostic {
    let at = at.into();
    let problem = Diagnostic::compile(BROKEN, cause).primary(source.at(at), "");
    hidden_cause(source, at).into_iter().fold(problem, Diagnostic::help)
}

/// What copying or saving may have done to a file, which no parser's message would name.
fn hidden_cause(source: &Source, at: Span) -> Option<String> {
    let (text, line) = (source.text(), source.line(at.start()));
    let has_odd_space =
        |&line: &usize| text[source.line_range(line)].contains(['\u{a0}', '\u{200b}', '\u{202f}']);
    if text.trim().is_empty() {
        Some("the file is empty".into())
    } else if text.trim_start().starts_with("```") {
        Some("remove the Markdown fence (```) around the data".into())
    } else {
        // A parser may notice only on the next line.
        let line = [line, line.saturating_sub(1)].into_iter().find(has_odd_space)?;
        Some(format!(
            "line {line} has a no-break or zero-width space, which is not white space here"
        ))
    }
}

/// Gives an error its place in a data file, unless it is the budget's.
fn located(source: &Source, at: impl Into<Span>, error: Error) -> Error {
    if error.is_catchable() { broken(source, at, error.message()).into() } else { error }
}
