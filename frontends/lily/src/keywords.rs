//! Reads the explanations of Lily's keywords from `keywords.md`, whose examples are run.

use polylect_core::Builtin;

const PAGE: &str = include_str!("keywords.md");

/// An entry for each word of each heading. The first line below a heading is the signature.
pub(crate) fn entries() -> Vec<Builtin> {
    let page = PAGE.replace('\r', "");
    let mut entries = Vec::new();
    for section in page.split("\n## ").skip(1) {
        let mut paragraphs = section.splitn(3, "\n\n");
        let [words, signature, doc] = [(); 3].map(|()| paragraphs.next().unwrap_or_default());
        let entry = |word| Builtin::new("Keywords", word, signature.trim_matches('`'), doc.trim());
        entries.extend(words.split(", ").map(entry));
    }
    entries
}
