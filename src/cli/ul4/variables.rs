//! The values that the command line gives: `--set` and its kin, and the `-D` of `rul4`.

use std::str::FromStr;

use polylect_core::{Context, Diagnostic, Dict, Error, Result, Source, Value};
use polylect_stdlib::{number, text};
use polylect_ul4::{Options, Template};

use super::database;
use crate::error::USAGE;

/// Whether a template can write `word` as a variable.
pub(super) fn is_name(word: &str) -> bool {
    !word.starts_with(|first: char| first.is_ascii_digit())
        && text::all_chars(word, |c| c.is_ascii_alphanumeric() || c == '_')
}

/// One `NAME=TEXT`, where the name may go on into dicts: `db.port=5432`.
#[derive(Clone, Debug)]
pub(super) struct Assignment {
    path: String,
    text: String,
}

impl FromStr for Assignment {
    type Err = String;

    fn from_str(word: &str) -> Result<Assignment, String> {
        let (path, text) = word.split_once('=').ok_or("expected a name, `=` and a value")?;
        let path = path.trim();
        let mut steps = path.split('.');
        if !steps.next().is_some_and(is_name) || steps.any(str::is_empty) {
            return Err(format!("`{path}` is not a name of letters, digits and `_`"));
        }
        Ok(Assignment { path: path.into(), text: text.into() })
    }
}

impl Assignment {
    pub fn variable(&self) -> &str {
        self.path.split('.').next().unwrap_or_default()
    }

    pub fn assign_text(&self, variables: &Dict) -> Result<()> {
        self.assign(variables, self.text.as_str().into())
    }

    /// Evaluates the text, which sees the `variables` so far. A failure is wrong usage of `flag`.
    pub fn assign_expression(
        &self,
        cx: &mut Context,
        flag: &str,
        options: &Options,
        variables: &Dict,
    ) -> Result<()> {
        let source = Source::new(format!("{flag} {}", self.path), &self.text);
        let expression = Template::expression(&source, options)
            .map_err(|errors| self.misuse(flag, errors.into_first()))?;
        if let Some(name) =
            expression.unknown_names().into_iter().find(|name| variables.get_str(name).is_none())
        {
            let message =
                format!("{flag} takes an expression, in which `{name}` is an unknown name");
            return Err(self.misuse(flag, Diagnostic::compile("", message)));
        }
        let template = expression.to_value(cx)?;
        match polylect_ul4::call(cx, &template, variables) {
            Ok(value) => self.assign(variables, value),
            Err(error) if error.is_catchable() => Err(self.misuse(flag, error.diagnostic())),
            Err(error) => Err(error),
        }
    }

    fn misuse(&self, flag: &str, mut problem: Diagnostic) -> Error {
        let Assignment { path, text } = self;
        let is_bare = text.chars().all(|c| c.is_alphanumeric() || "_-./:,@".contains(c));
        let shown = if is_bare { text.as_str() } else { "TEXT" };
        let help = match flag {
            "--set" => format!("for plain text, use `--set-string {path}={shown}`"),
            _ => format!("text needs quotes: {flag} '{path}=\"{shown}\"'"),
        };
        problem.kind = USAGE.into();
        problem.traceback.clear();
        problem.help(help).into()
    }

    /// Dicts on the way are copied, since a data file may share them between keys.
    fn assign(&self, variables: &Dict, value: Value) -> Result<()> {
        let mut steps = self.path.split('.');
        let (last, mut dict) = (steps.next_back().unwrap_or_default(), variables.clone());
        for step in steps {
            let inner = match dict.get_str(step).filter(|old| !old.is_none()) {
                None => Dict::new(),
                Some(old) => {
                    old.as_dict().map_or_else(|| Err(self.blocked(step, &old)), Dict::copy)?
                }
            };
            dict.insert(step.into(), inner.clone().into())?;
            dict = inner;
        }
        dict.insert(last.into(), value).map(drop)
    }

    fn blocked(&self, step: &str, found: &Value) -> Error {
        let message = format!(
            "cannot set `{}`: `{step}` is of type {}, not a dict",
            self.path,
            found.type_name()
        );
        Diagnostic::compile(USAGE, message).into()
    }
}

/// One `-D NAME[:TYPE][=VALUE]`.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub name: String,
    kind: String,
    text: String,
}

impl FromStr for Definition {
    type Err = String;

    fn from_str(word: &str) -> Result<Definition, String> {
        let (head, text) = word.split_once('=').unwrap_or((word, ""));
        let (name, kind) = head.split_once(':').unwrap_or((head, ""));
        if name.starts_with(char::is_numeric)
            || !text::all_chars(name, |c| c.is_alphanumeric() || c == '_')
        {
            return Err(format!("`{name}` is not a name of letters, digits and `_`"));
        }
        let definition = Definition { name: name.into(), kind: kind.into(), text: text.into() };
        definition.plain_value().map_err(|error| error.message().to_owned())?;
        Ok(definition)
    }
}

impl Definition {
    pub fn value(&self, cx: &mut Context) -> Result<Value> {
        self.plain_value()?.map_or_else(|| database::connect(cx, &self.kind, &self.text), Ok)
    }

    /// The value, unless it is a database.
    fn plain_value(&self) -> Result<Option<Value>> {
        let wrong = |message: String| Err(Error::named(USAGE, message));
        let number = if self.text.is_empty() { "0" } else { &self.text };
        Ok(Some(match (self.kind.as_str(), self.text.as_str()) {
            ("" | "str", text) => text.into(),
            ("int", _) => number::parse_int(number, 10)?.into(),
            ("float", _) => number::parse_float(number)?.into(),
            ("bool", "" | "0" | "no" | "false" | "False") => false.into(),
            ("bool", "1" | "yes" | "true" | "True") => true.into(),
            ("bool", _) => return wrong("a bool is yes, no, true, false, 1 or 0".into()),
            ("sqlite" | "oracle" | "mysql" | "redis", _) => return Ok(None),
            (other, _) => {
                return wrong(format!(
                    "`{other}` is not one of the types str, int, float, bool and sqlite"
                ));
            }
        }))
    }
}
