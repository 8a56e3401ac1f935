//! The post of an answer in Markdown, and its link to a playground.

use std::fmt::{self, Write};

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use polylect_core::Source;
use polylect_stdlib::json;

use super::{Explanation, Size};
use crate::{Compiler, Result};

const BYTES_PER_DUMP_LINE: usize = 16;

/// An answer to a challenge. `Display` gives its post: the byte count, the code, the explanation,
/// and a link if there is a [playground](Answer::playground).
#[derive(Clone, Debug)]
#[must_use]
pub struct Answer {
    explanation: Explanation,
    edition: Option<String>,
    memoises: bool,
    seed: Option<u64>,
    playground: Option<String>,
    input: String,
    cases: String,
}

impl Answer {
    /// The answer whose code is the Pyth program `source`.
    pub fn new(compiler: &Compiler, source: &Source) -> Result<Answer> {
        Ok(Answer {
            explanation: super::explain(compiler, source)?,
            edition: compiler.options.edition.clone(),
            memoises: compiler.options.setting_as("memoise") != Some(false),
            seed: compiler.options.setting_as("seed"),
            playground: None,
            input: String::new(),
            cases: String::new(),
        })
    }

    /// Links to the playground at `address`. A fragment that the address has is dropped.
    pub fn playground(self, address: &str) -> Answer {
        let page = address.split('#').next().unwrap_or_default();
        Answer { playground: Some(page.to_owned()), ..self }
    }

    /// Puts this input into the link.
    pub fn input(self, input: &str) -> Answer {
        Answer { input: input.to_owned(), ..self }
    }

    /// Puts the text of these [cases](super::Case) into the link.
    pub fn cases(self, cases: &str) -> Answer {
        Answer { cases: cases.to_owned(), ..self }
    }

    /// The explanation that the post holds.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    /// The address at which the playground opens with this program.
    pub fn link(&self) -> Option<String> {
        let page = self.playground.as_deref()?;
        let mut state = format!(
            r#"{{"dialect":"pyth","files":[{{"name":"main.pyth","text":{}}}],"input":{}"#,
            json_string(&self.explanation.program),
            json_string(&self.input),
        );
        let edition = self.edition.as_deref().unwrap_or_default();
        for (key, text) in [("cases", self.cases.as_str()), ("edition", edition)] {
            if !text.is_empty() {
                _ = write!(state, r#","{key}":{}"#, json_string(text));
            }
        }
        let memoise = (!self.memoises).then(|| r#""memoise":"false""#.to_owned());
        let seed = self.seed.map(|seed| format!(r#""seed":"{seed}""#));
        let settings: Vec<String> = memoise.into_iter().chain(seed).collect();
        if !settings.is_empty() {
            _ = write!(state, r#","settings":{{{}}}"#, settings.join(","));
        }
        Some(format!("{}#v1={}", escaped_address(page), URL_SAFE_NO_PAD.encode(state + "}")))
    }

    /// The flags of `pyth` without which the program would do something else.
    fn flags(&self) -> Vec<String> {
        let edition = self.edition.as_ref().map(|year| format!("--edition {year}"));
        let memoise = (!self.memoises).then(|| "-M".to_owned());
        let seed = self.seed.map(|seed| format!("--seed {seed}"));
        [edition, memoise, seed].into_iter().flatten().collect()
    }
}

fn json_string(text: &str) -> String {
    let mut quoted = String::new();
    // Only a spent budget refuses a string, and none is in force here.
    _ = json::Writer::default().write(&mut quoted, &text.into());
    quoted
}

/// Percent-encodes what would end a link in Markdown, or start markup.
fn escaped_address(address: &str) -> String {
    let escaped = |byte: u8| match byte {
        b'!'..=b'~' if !br#""'()<>\`"#.contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    address.bytes().map(escaped).collect()
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = &self.explanation.program;
        let Size { bytes, encoding, .. } = Size::of(code);
        // Leaderboards take the heading's last number for the score, so it holds no other.
        writeln!(f, "# Pyth, {bytes} byte{}\n", if bytes == 1 { "" } else { "s" })?;
        writeln!(f, "{}", fenced(&format!("{code}\n")))?;
        if let Some(encoding) = encoding {
            writeln!(f, "The bytes are counted in {encoding}.\n")?;
        }
        if code.contains(|c: char| c != '\n' && (c.is_control() || c == '\u{a0}' || c == '\u{ad}'))
        {
            writeln!(f, "Not all characters can be printed, so here is a dump for `xxd -r`:\n")?;
            writeln!(f, "{}", fenced(&hex_dump(&Size::encode(code))))?;
        }
        let flags = self.flags();
        if !flags.is_empty() {
            writeln!(f, "Run it with `{}`.\n", flags.join(" "))?;
        }
        if let Some(link) = self.link() {
            writeln!(f, "[Try it online!]({link})\n")?;
        }
        write!(f, "## Explanation\n\n{}", fenced(&self.explanation.to_string()))
    }
}

/// A code block. `` ` `` is a token, so the fence is longer than any run of them.
fn fenced(lines: &str) -> String {
    let longest_run = lines.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}\n{lines}{fence}\n")
}

/// As `xxd` writes it.
fn hex_dump(bytes: &[u8]) -> String {
    let hex = |pair: &[u8]| pair.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let printable = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
    let mut dump = String::new();
    for (number, line) in bytes.chunks(BYTES_PER_DUMP_LINE).enumerate() {
        let pairs: Vec<String> = line.chunks(2).map(hex).collect();
        let text: String = line.iter().map(printable).collect();
        _ = writeln!(dump, "{:08x}: {:39}  {text}", number * BYTES_PER_DUMP_LINE, pairs.join(" "));
    }
    dump
}
