//! The switches that change how a program is read and run.

use polylect_core::{Diagnostic, Options};

use crate::layout::Layout;

#[derive(Clone, Copy, Default)]
pub(crate) struct Settings {
    pub edition_2015: bool,
    /// `$` and `.w` are errors, and `v` takes only literals.
    pub safe: bool,
    pub without_memoisation: bool,
    pub seed: Option<u64>,
    pub layout: Layout,
}

impl Settings {
    pub fn of(options: &Options) -> Result<Settings, Diagnostic> {
        let layout = |text: &str| match text {
            "file" => Some(Layout::File),
            "keep-newline" => Some(Layout::KeepNewline),
            "verbatim" => Some(Layout::Verbatim),
            "multiline" => Some(Layout::Multiline),
            line => line.parse().ok().map(Layout::Line),
        };
        Ok(Settings {
            edition_2015: options.edition.as_deref() == Some("2015"),
            safe: read(options, "safe", |text| text.parse().ok())? == Some(true),
            without_memoisation: read(options, "memoise", |text| text.parse().ok())? == Some(false),
            seed: read(options, "seed", |text| text.parse().ok())?,
            layout: read(options, "layout", layout)?.unwrap_or_default(),
        })
    }
}

fn read<T>(
    options: &Options,
    name: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, Diagnostic> {
    let refusal = |text| {
        Diagnostic::compile("UsageError", format!("Pyth's setting `{name}` cannot be `{text}`"))
    };
    options.setting(name).map(|text| parse(text).ok_or_else(|| refusal(text))).transpose()
}
