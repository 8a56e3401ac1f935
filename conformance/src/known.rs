//! The list of cases that differ on purpose.
//!
//! An entry is a claim that is checked like any other: it fails once it is no longer true.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use crate::judge::Difference;

/// For each listed id, whether only the line may differ.
#[derive(Default)]
pub(crate) struct KnownDifferences(BTreeMap<String, bool>);

pub(crate) enum Verdict {
    Passed,
    Known,
    Failed(&'static str),
}

impl KnownDifferences {
    pub fn read(path: &Path) -> io::Result<KnownDifferences> {
        let mut entries = BTreeMap::new();
        for (index, line) in crate::read(path)?.lines().map(str::trim).enumerate() {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let Some((id, reason)) = line.split_once(char::is_whitespace) else {
                return Err(crate::malformed(path, index + 1, "a known difference needs a reason"));
            };
            entries.insert(id.to_owned(), reason.trim_start().starts_with("(line)"));
        }
        Ok(KnownDifferences(entries))
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn verdict(&self, id: &str, difference: Option<Difference>) -> Verdict {
        match (difference, self.0.get(id)) {
            (None, None) => Verdict::Passed,
            (None, Some(_)) => Verdict::Failed("passes, but is listed as a known difference"),
            (Some(fault @ (Difference::Crash | Difference::Hang)), _) => {
                Verdict::Failed(fault.describe())
            }
            (Some(Difference::Line), Some(_)) | (Some(_), Some(false)) => Verdict::Known,
            (Some(difference), _) => Verdict::Failed(difference.describe()),
        }
    }
}
