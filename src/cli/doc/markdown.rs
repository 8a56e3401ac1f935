//! Writes the reference as one page of Markdown.

use std::fmt::Write;

use polylect_core::Builtin;

use super::Reference;

pub(super) fn page(reference: &Reference) -> String {
    let (dialect, sections) = (&reference.dialect, reference.sections());
    let links: Vec<String> = sections.iter().map(|(title, _)| link(title)).collect();
    let title = match dialect.as_str() {
        super::LIBRARY => "The shared library".to_owned(),
        file if reference.is_file => format!("`{file}`"),
        _ => format!("The builtins of `{dialect}`"),
    };
    let mut page = format!(
        "# {title}\n\n\
         `polylect doc {dialect} NAME` prints any one entry. In an example, `=>` starts the \
         output, and `<=` a line of input.\n\n{}\n",
        links.join(" |\n")
    );
    for (title, entries) in sections {
        _ = write!(page, "\n<a id=\"{}\"></a>\n\n## {title}\n", anchor(title));
        for Builtin { name, signature, doc, .. } in entries {
            let (name, doc) = (code_span(name), doc.trim());
            _ = write!(page, "\n### {name}\n\n```text\n{signature}\n```\n\n{doc}\n");
        }
    }
    page
}

fn link(title: &str) -> String {
    format!("[{title}](#{})", anchor(title))
}

/// A heading's own anchor would not do, since an entry can have the name of its section.
fn anchor(title: &str) -> String {
    format!("section-{}", title.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-"))
}

fn code_span(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}
