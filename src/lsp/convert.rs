//! From an editor's places and kinds to the protocol's, and back.

use std::collections::HashMap;

use lsp_types::{CompletionItemKind, Location, Range, SymbolKind, TextEdit, Uri, WorkspaceEdit};
use polylect_core::{Place, Span};

use super::workspace::Workspace;
use crate::editor::{Kind, Lines, Position};

pub(super) fn offset(lines: &Lines, position: lsp_types::Position) -> usize {
    lines.offset(Position { line: position.line as usize, character: position.character as usize })
}

pub(super) fn span(lines: &Lines, range: Range) -> Span {
    Span::new(offset(lines, range.start), offset(lines, range.end))
}

pub(super) fn range(lines: &Lines, span: Span) -> Range {
    // A span has 32 bits, and so do the numbers of its lines and columns.
    let position = |offset| {
        let Position { line, character } = lines.position(offset);
        lsp_types::Position::new(line as u32, character as u32)
    };
    Range::new(position(span.start()), position(span.end()))
}

/// Converts many places, and finds the lines of each source once.
pub(super) struct Places<'w> {
    workspace: &'w Workspace,
    lines: HashMap<String, Lines>,
}

impl<'w> Places<'w> {
    pub fn new(workspace: &'w Workspace) -> Places<'w> {
        Places { workspace, lines: HashMap::new() }
    }

    pub fn range(&mut self, place: &Place) -> Range {
        let known = self.lines.entry(place.source.name().to_owned());
        range(known.or_insert_with(|| Lines::new(&place.source)), place.span)
    }

    pub fn location(&mut self, place: &Place) -> Option<Location> {
        Some(Location::new(self.workspace.uri_of(place.source.name())?, self.range(place)))
    }

    /// The edit that puts `text` at each of `places`.
    #[expect(clippy::mutable_key_type, reason = "the protocol's type is a map by `Uri`")]
    pub fn edit<'p>(
        &mut self,
        places: impl IntoIterator<Item = &'p Place>,
        text: &str,
    ) -> WorkspaceEdit {
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Location { uri, range } in places.into_iter().filter_map(|place| self.location(place)) {
            changes.entry(uri).or_default().push(TextEdit::new(range, text.to_owned()));
        }
        WorkspaceEdit::new(changes)
    }
}

pub(super) fn kinds(kind: Kind) -> (CompletionItemKind, SymbolKind) {
    match kind {
        Kind::Constant => (CompletionItemKind::CONSTANT, SymbolKind::CONSTANT),
        Kind::Function => (CompletionItemKind::FUNCTION, SymbolKind::FUNCTION),
        Kind::Method => (CompletionItemKind::METHOD, SymbolKind::METHOD),
        Kind::Field => (CompletionItemKind::FIELD, SymbolKind::FIELD),
        Kind::Class => (CompletionItemKind::CLASS, SymbolKind::CLASS),
        Kind::Enum => (CompletionItemKind::ENUM, SymbolKind::ENUM),
        Kind::Variant => (CompletionItemKind::ENUM_MEMBER, SymbolKind::ENUM_MEMBER),
        Kind::Module => (CompletionItemKind::MODULE, SymbolKind::MODULE),
        Kind::Keyword => (CompletionItemKind::KEYWORD, SymbolKind::OPERATOR),
        _ => (CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
    }
}
