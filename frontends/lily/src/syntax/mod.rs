//! From text to a syntax tree.

mod format;
mod grammar;
mod hints;
mod lexer;
mod literal;
pub(crate) mod names;
mod outline;
mod token;
pub(crate) mod tree;

use polylect_core::internal::call_stack;
use polylect_core::{Diagnostic, Source, Span};

use names::Names;
use tree::{Block, Signature, Tree};

pub(crate) use format::format;
pub(crate) use hints::add_hints;
pub(crate) use lexer::is_page;
pub(crate) use outline::outline;

/// The name that Lily gives to every error found while compiling.
pub(crate) const SYNTAX_ERROR: &str = "SyntaxError";

/// A file as far as it could be read.
pub(crate) struct Parsed {
    pub tree: Tree,
    /// The top-level statements, of which some are cut short if there are errors.
    pub body: Block,
    pub errors: Vec<Diagnostic>,
}

/// Parses a program or a page.
pub(crate) fn parse(source: &Source, names: &mut Names) -> Parsed {
    if let Some(at) = source.text().find('\0') {
        let error = Diagnostic::compile("Error", "a source file cannot hold a NUL character")
            .primary(source.at(Span::new(at, at + 1)), "");
        return refused(error);
    }
    let parsed = grammar::program(&lexer::lex(source.text(), names), source);
    let exprs = &parsed.tree.exprs;
    // Passes take twice the stack for a call, so it counts as two levels.
    let calls = exprs.ids().filter(|&id| matches!(exprs[id].kind, tree::ExprKind::Call(..)));
    if let Some(span) = call_stack::too_tall(exprs.ids().chain(calls).map(|id| exprs[id].span)) {
        let error = Diagnostic::compile(SYNTAX_ERROR, call_stack::TOO_DEEP);
        return refused(error.primary(source.at(span), ""));
    }
    parsed
}

/// A file of which nothing is checked.
fn refused(error: Diagnostic) -> Parsed {
    Parsed { tree: Tree::default(), body: Block::default(), errors: vec![error] }
}

/// Parses the description of a builtin (see [`crate::declare`]).
pub(crate) fn parse_signature(text: &str, names: &mut Names) -> Option<(Tree, Signature)> {
    grammar::signature(&lexer::lex(text, names), text)
}
