//! The formatter. It changes only the space between tokens.
//!
//! The syntax tree says what the next tokens are for, a [`Writer`] copies them and their comments
//! from the source, and [`layout`] chooses the line breaks. The result is lexed again, and is
//! refused unless it has the same tokens and comments.

mod comments;
mod declaration;
mod expression;
mod layout;
mod statement;
mod writer;

use polylect_core::{Diagnostic, Diagnostics, Source};

use super::lexer;
use super::names::Names;
use super::token::{Kind, Token};
use super::tree::Tree;
use writer::Writer;

const BYTE_ORDER_MARK: &str = "\u{feff}";
const OPEN_TAG: &str = "<?lily";

/// The formatted text. It keeps a byte order mark, and ends its lines as the first line ends.
pub(crate) fn format(source: &Source) -> Result<String, Diagnostics> {
    let text = source.text();
    let mut names = Names::new();
    let mut parsed = super::parse(source, &mut names);
    super::add_hints(&mut parsed.errors);
    Diagnostics::check(parsed.errors)?;

    let tokens = lexer::lex(text, &mut names).tokens;
    let mut formatter = Formatter { tree: &parsed.tree, out: Writer::new(text, &tokens) };
    formatter.statements(&parsed.body, 0);
    let uses_crlf = text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
    let mark = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
    let line_end = if uses_crlf { "\r\n" } else { "\n" };
    let formatted = mark.to_owned() + &formatter.out.finish().render(line_end);

    let new_tokens = lexer::lex(&formatted, &mut names).tokens;
    if !content(text, &tokens).eq(content(&formatted, &new_tokens)) {
        let message = "formatting would change this program, so it is left as it is";
        let fault = Diagnostic::compile("InternalError", message).primary(source.at(0..0), "");
        return Err(fault.help("this is a fault of the formatter; please report it").into());
    }
    Ok(formatted)
}

struct Formatter<'a> {
    tree: &'a Tree,
    out: Writer<'a>,
}

/// The offset after a byte order mark, and after the tag that opens a page.
fn code_start(text: &str) -> usize {
    let code = text.trim_start_matches(BYTE_ORDER_MARK);
    text.len() - code.strip_prefix(OPEN_TAG).unwrap_or(code).len()
}

/// All that formatting must keep, in order: comments, tokens, and the lines of docblocks.
fn content<'a>(text: &'a str, tokens: &'a [Token]) -> impl Iterator<Item = &'a str> {
    let mut end_of_previous = code_start(text);
    tokens.iter().flat_map(move |&token| {
        let gap = comments::Gap::before(token, end_of_previous, text);
        end_of_previous = token.span.end();
        let mut pieces: Vec<&str> = gap.comments.iter().map(|comment| comment.text).collect();
        let spelling = &text[token.span.range()];
        match token.kind {
            Kind::Docblock => pieces.extend(comments::docblock_lines(spelling)),
            _ => pieces.push(spelling),
        }
        pieces
    })
}
