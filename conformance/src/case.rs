//! One case: a program, how to start it, and what it must give.

use std::fmt::{self, Write};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

/// Texts by name, in the order written: a template may show the order of its variables.
pub(crate) type Named<T> = Vec<(String, T)>;

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Case {
    pub id: String,
    pub dialect: String,
    pub edition: Option<String>,
    pub source: String,
    pub path: Option<String>,
    #[serde(deserialize_with = "named", serialize_with = "as_object")]
    pub files: Named<String>,
    pub flags: Vec<String>,
    pub args: Vec<String>,
    pub stdin: String,
    pub stdout: Option<String>,
    pub status: Option<i32>,
    pub error: Option<ExpectedError>,
    pub tags: Vec<String>,
    #[serde(deserialize_with = "named", serialize_with = "as_object")]
    pub vars: Named<String>,
    #[serde(deserialize_with = "named", serialize_with = "as_object")]
    pub globals: Named<String>,
    #[serde(deserialize_with = "named", serialize_with = "as_object")]
    pub templates: Named<Template>,
    pub whitespace: Option<String>,
    pub name: Option<String>,
    pub signature: Option<String>,
    pub call: bool,
    pub entry: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ExpectedError {
    pub phase: String,
    /// The acceptable names; any, if there are none.
    #[serde(deserialize_with = "one_or_many")]
    pub kind: Vec<String>,
    pub line: Option<u64>,
    pub message: Option<String>,
    pub mentions: Vec<String>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Template {
    pub source: String,
    pub name: Option<String>,
    pub whitespace: Option<String>,
    pub signature: Option<String>,
}

impl Case {
    /// `<dialect>/<suite>`, the start of the id.
    pub fn suite(&self) -> &str {
        suite_of(&self.id)
    }

    /// Refuses a case that could not fail.
    pub fn validate(&self) -> Result<(), String> {
        match &self.error {
            None if self.stdout.is_none() => Err(format!("{} needs `stdout` or `error`", self.id)),
            Some(error) if !matches!(error.phase.as_str(), "compile" | "run") => {
                Err(format!("the `error` of {} needs a phase, `compile` or `run`", self.id))
            }
            _ => Ok(()),
        }
    }

    pub fn file_name(&self) -> String {
        self.path.clone().unwrap_or_else(|| format!("main.{}", self.dialect))
    }

    /// The command line that runs this case, after the command's name.
    pub fn arguments(&self) -> Vec<String> {
        let mut words = Vec::new();
        let whitespace = self.whitespace.as_deref().or((self.dialect == "ul4").then_some("keep"));
        let options = [
            ("edition", self.edition.as_deref()),
            ("whitespace", whitespace),
            ("name", self.name.as_deref()),
            ("signature", self.signature.as_deref()),
        ];
        for (flag, value) in options {
            words.extend(value.map(|value| format!("--{flag}={value}")));
        }
        words.extend(self.vars.iter().map(|(name, code)| format!("--set={name}={code}")));
        words.extend(self.templates.iter().map(|(name, code)| format!("--set={name}={code}")));
        words.extend(self.globals.iter().map(|(name, code)| format!("--global={name}={code}")));
        words.extend(self.call.then(|| "--call".to_owned()));
        words.extend(self.flags.iter().cloned());
        words.push(match &self.entry {
            Some(entry) => format!("{}#{entry}", self.file_name()),
            None => self.file_name(),
        });
        words.extend(self.args.iter().cloned());
        words
    }
}

pub(crate) fn suite_of(id: &str) -> &str {
    id.match_indices('/').nth(1).map_or(id, |(end, _)| &id[..end])
}

impl fmt::Display for ExpectedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} error", self.phase)?;
        if !self.kind.is_empty() {
            write!(f, " {}", self.kind.join("|"))?;
        }
        if let Some(line) = self.line {
            write!(f, " on line {line}")?;
        }
        for text in &self.mentions {
            write!(f, ", mentioning {text:?}")?;
        }
        match &self.message {
            Some(message) => write!(f, " (the original says: {message})"),
            None => Ok(()),
        }
    }
}

/// The UL4 expression that compiles the template.
impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ul4.Template({}", Literal(&self.source))?;
        let options = [
            ("", self.name.as_deref()),
            ("whitespace=", self.whitespace.as_deref()),
            ("signature=", self.signature.as_deref()),
        ];
        for (keyword, value) in options {
            if let Some(value) = value {
                write!(f, ", {keyword}{}", Literal(value))?;
            }
        }
        f.write_char(')')
    }
}

/// A UL4 string literal in printable ASCII, with no `?>` that could end a tag around it.
struct Literal<'a>(&'a str);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut previous = ' ';
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '\n' => f.write_str("\\n")?,
                '>' if previous == '?' => f.write_str("\\x3e")?,
                ' '..='~' => f.write_char(c)?,
                _ => write!(f, "\\U{:08x}", u32::from(c))?,
            }
            previous = c;
        }
        f.write_char('"')
    }
}

fn named<'de, D: Deserializer<'de>, T: Deserialize<'de>>(input: D) -> Result<Named<T>, D::Error> {
    let entry = |(name, value): (String, Value)| Ok((name, T::deserialize(value)?));
    let entries: serde_json::Result<_> = Map::deserialize(input)?.into_iter().map(entry).collect();
    entries.map_err(serde::de::Error::custom)
}

fn as_object<S: Serializer, T: Serialize>(named: &Named<T>, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(named.iter().map(|(name, value)| (name, value)))
}

fn one_or_many<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    match Value::deserialize(input)? {
        Value::String(only) => Ok(vec![only]),
        many => Vec::deserialize(many).map_err(serde::de::Error::custom),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn template_fields_become_flags_in_their_order() {
        let json = r#"{"dialect": "ul4", "vars": {"z": "1", "a": "2"}, "call": true,
            "templates": {"t": {"source": "<?print \"é\"?>", "signature": "x"}}}"#;
        let case: Case = serde_json::from_str(json).unwrap();
        let template = r#"--set=t=ul4.Template("<?print \"\U000000e9\"?\x3e", signature="x")"#;
        assert_eq!(
            case.arguments(),
            ["--whitespace=keep", "--set=z=1", "--set=a=2", template, "--call", "main.ul4"]
        );
    }
}
