//! From source text to a syntax tree: tags, lines, whitespace, tokens, then code and blocks.

mod blocks;
mod build;
mod code;
mod constant;
mod effects;
mod escapes;
mod explain;
mod fields;
mod fold;
mod grammar;
mod lexer;
mod lines;
mod literal;
mod operator;
mod salvage;
mod scan;
mod tree;
mod whitespace;

use std::ops::Range;

use polylect_core::internal::call_stack;
use polylect_core::{Diagnostic, Diagnostics, Source, Span, stack};

use crate::lint;
use blocks::Nester;
use build::Builder;
pub(crate) use build::misplaced_parameter;
use code::Lexed;
pub(crate) use constant::Constant;
pub(crate) use escapes::unescape;
pub(crate) use fields::Field;
use lexer::Token;
use lines::Piece;
pub(crate) use operator::{BinaryOp, RenderForm, UnaryOp};
pub(crate) use scan::{Chunk, Tag, TagName, scan, tag_names};
pub(crate) use tree::*;
pub use whitespace::Whitespace;

/// The longest source, in bytes. It keeps every offset and index within 32 bits.
const MAX_SOURCE: usize = 1 << 30;

/// What the caller says about a template. Its own `ul4` and `whitespace` tags override this.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub(crate) name: Option<String>,
    pub(crate) namespace: Option<String>,
    pub(crate) whitespace: Whitespace,
    /// Parameters, without the parentheses.
    pub(crate) signature: Option<String>,
}

/// A tree with what could be read of a source, and the errors in the rest.
pub(crate) struct Parsed {
    pub(crate) tree: Tree,
    errors: Result<(), Diagnostics>,
}

impl Parsed {
    fn failed(source: &Source, error: Diagnostic) -> Parsed {
        let tree = empty_template(source.clone(), &Header::default(), Whitespace::Keep);
        Parsed { tree, errors: Err(error.into()) }
    }

    /// The tree, if it is whole.
    pub(crate) fn whole(self) -> Result<Tree, Diagnostics> {
        self.errors.map(|()| self.tree)
    }
}

/// Parses a template.
pub(crate) fn parse(source: &Source, header: &Header) -> Result<Tree, Diagnostics> {
    read_template(source, header).whole()
}

/// Parses a template that may be broken.
pub(crate) fn read_template(source: &Source, header: &Header) -> Parsed {
    let source = with_signature(source, header);
    let pieces = match check_size(&source).and_then(|()| lines::pieces(&source)) {
        Ok(pieces) => pieces,
        Err(error) => return Parsed::failed(&source, error),
    };
    let named = whitespace(&source, &pieces);
    let mode = named.as_ref().ok().copied().flatten().unwrap_or(header.whitespace);
    let Parsed { tree, errors } = build(source.clone(), header, mode, pieces);
    let errors = errors.map_err(|errors| lint::explain(&source, errors));
    Parsed { tree, errors: named.map_err(Diagnostics::from).and(errors) }
}

/// Parses a lone expression, as a template that returns it.
pub(crate) fn parse_expression(source: &Source) -> Result<Tree, Diagnostics> {
    read_code(source, TagName::Return).whole()
}

/// Parses a lone statement, as a template that runs it.
pub(crate) fn parse_statement(source: &Source) -> Result<Tree, Diagnostics> {
    read_code(source, TagName::Code).whole()
}

/// The whole source is the code of one tag, so `?>` ends nothing. It may be broken.
pub(crate) fn read_code(source: &Source, name: TagName) -> Parsed {
    if let Err(error) = check_size(source) {
        return Parsed::failed(source, error);
    }
    let span = Span::new(0, source.text().len());
    if source.text().trim().is_empty() {
        let error = syntax_error("the expression is empty").primary(source.at(span), "");
        return Parsed::failed(source, error);
    }
    let tag = Tag { name, span, code: span };
    build(source.clone(), &Header::default(), Whitespace::Keep, vec![Piece::Tag(tag)])
}

fn check_size(source: &Source) -> Result<(), Diagnostic> {
    if source.text().len() > MAX_SOURCE {
        return Err(syntax_error(format!("{} is larger than 1 GiB", source.name())));
    }
    Ok(())
}

/// A signature from the caller becomes a tag in front, where trees and dumps show it.
fn with_signature(source: &Source, header: &Header) -> Source {
    let Some(signature) = &header.signature else { return source.clone() };
    let name = header.name.as_deref().unwrap_or_default();
    Source::new(source.name(), format!("<?ul4 {name}({signature})?>{}", source.text()))
}

/// The mode that the last `whitespace` tag names.
fn whitespace(source: &Source, pieces: &[Piece]) -> Result<Option<Whitespace>, Diagnostic> {
    let mut named = tags(pieces).filter(|tag| tag.name == TagName::Whitespace);
    named.try_fold(None, |_, tag| {
        let mode = source.slice(tag.code).parse().map(Some);
        mode.map_err(|error: Diagnostic| error.primary(source.at(tag.span), ""))
    })
}

fn tags(pieces: &[Piece]) -> impl Iterator<Item = &Tag> {
    pieces.iter().filter_map(|piece| match piece {
        Piece::Tag(tag) => Some(tag),
        Piece::Text { .. } => None,
    })
}

fn build(
    source: Source,
    header: &Header,
    whitespace: Whitespace,
    mut pieces: Vec<Piece>,
) -> Parsed {
    let mut tree = empty_template(source, header, whitespace);
    whitespace.apply(&mut pieces, &mut tree);
    // One grammar parses all tags, so their tokens must be there before it is made.
    let (tokens, ranges) = lex_tags(&pieces, &mut tree);
    tree.reserve(pieces.len() + tokens.len());
    let mut ranges = ranges.into_iter();
    let mut nester = Nester::new(Builder::new(tree), whitespace);
    stack::with_stacker(|| {
        for piece in pieces {
            match piece {
                Piece::Text { kind, span, chars } => nester.text(kind, chars, span),
                Piece::Tag(_) if nester.is_hopeless() => break,
                Piece::Tag(tag) => {
                    let (range, flaw) = ranges.next().unwrap_or_default();
                    nester.tag(Lexed { tag, tokens: &tokens[range], flaw });
                }
            }
        }
    });
    let Builder { tree, errors, .. } = nester.finish();
    match too_tall(&tree) {
        Some(error) => Parsed::failed(&tree.source, errors.into_iter().next().unwrap_or(error)),
        None => Parsed { tree, errors: Diagnostics::check(errors) },
    }
}

/// The error for a tree whose passes would not fit the call stack.
fn too_tall(tree: &Tree) -> Option<Diagnostic> {
    // A block's own span is only its first tag.
    let extent = |id| match tree.kind(id) {
        Kind::Block(block) => tree.span(id).to(block.stop),
        _ => tree.span(id),
    };
    let span = call_stack::too_tall(tree.ids().map(extent))?;
    Some(syntax_error(call_stack::TOO_DEEP).primary(tree.source.at(span), ""))
}

fn empty_template(source: Source, header: &Header, whitespace: Whitespace) -> Tree {
    let stop = Span::new(source.text().len(), source.text().len());
    let mut tree = Tree::new(source);
    let name = header.name.as_deref().map(|name| tree.intern(name));
    let namespace = header.namespace.as_deref().map(|namespace| tree.intern(namespace));
    let declaration = Declaration { name, namespace, whitespace, ..Declaration::default() };
    let block = Block { head: Head::Template(Box::new(declaration)), stop, content: Vec::new() };
    tree.add(Kind::Block(Box::new(block)), Span::default(), NodeId::ROOT);
    tree
}

type TokenRanges = Vec<(Range<usize>, Option<Diagnostic>)>;

/// The tokens of all tags, and for each tag its share of them, with what has stopped the lexer.
fn lex_tags(pieces: &[Piece], tree: &mut Tree) -> (Vec<Token>, TokenRanges) {
    use TagName::*;
    let source = tree.source.clone();
    let mut tokens = Vec::new();
    let lex = |tag: &Tag| {
        let start = tokens.len();
        let flaw = match tag.name {
            End | Else | Break | Continue | Doc | Whitespace => None,
            _ => lexer::lex(&source, tag.code, tree, &mut tokens).err(),
        };
        (start..tokens.len(), flaw)
    };
    let ranges = tags(pieces).map(lex).collect();
    (tokens, ranges)
}

fn syntax_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::compile("SyntaxError", message)
}

fn block_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::compile("BlockError", message)
}
