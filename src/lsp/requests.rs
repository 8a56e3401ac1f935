//! Answers each request with one question to the [`Editor`](crate::editor::Editor).

use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::*;
use polylect_core::{Source, Span};
use serde_json::Value;

use super::convert::{self, Places};
use super::workspace::name_of;
use super::{Outcome, Server, failure, parameters};
use crate::editor::{Lines, Symbol};

/// A position in an open document.
struct Cursor {
    name: String,
    offset: usize,
    lines: Lines,
}

fn refused(error: crate::Error) -> lsp_server::ResponseError {
    failure(ErrorCode::RequestFailed, &error.diagnostic().message)
}

impl Server {
    pub(super) fn answer(&mut self, method: &str, params: Value) -> Outcome<Value> {
        macro_rules! dispatch {
            ($($request:ident => $handler:ident),*) => {
                match method {
                    $(request::$request::METHOD => self.call::<request::$request>(params, Server::$handler),)*
                    _ => Err(failure(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
                }
            };
        }
        dispatch! {
            Completion => complete,
            HoverRequest => hover,
            SignatureHelpRequest => signature,
            GotoDefinition => definition,
            References => references,
            DocumentHighlightRequest => highlights,
            PrepareRenameRequest => prepare_rename,
            Rename => rename,
            DocumentSymbolRequest => outline,
            WorkspaceSymbolRequest => find_symbols,
            Formatting => format,
            CodeActionRequest => quick_fixes
        }
    }

    fn call<R: Request>(
        &mut self,
        params: Value,
        handler: fn(&mut Server, R::Params) -> Outcome<R::Result>,
    ) -> Outcome<Value> {
        let result = serde_json::to_value(handler(self, parameters(params)?)?);
        result.map_err(|error| failure(ErrorCode::InternalError, error.to_string()))
    }

    fn document(&self, document: &TextDocumentIdentifier) -> Outcome<Source> {
        let closed =
            || failure(ErrorCode::InvalidParams, format!("{} is not open", document.uri.as_str()));
        self.editor.source(&name_of(&document.uri)).cloned().ok_or_else(closed)
    }

    fn cursor(&self, at: &TextDocumentPositionParams) -> Outcome<Cursor> {
        let source = self.document(&at.text_document)?;
        let lines = Lines::new(&source);
        Ok(Cursor {
            name: source.name().into(),
            offset: convert::offset(&lines, at.position),
            lines,
        })
    }

    fn documentation(&self, doc: String) -> Option<Documentation> {
        Some(match self.client.shows_markdown {
            _ if doc.is_empty() => return None,
            true => Documentation::MarkupContent(MarkupContent {
                kind: MarkupKind::Markdown,
                value: doc,
            }),
            false => Documentation::String(doc),
        })
    }

    fn complete(&mut self, params: CompletionParams) -> Outcome<Option<CompletionResponse>> {
        let Cursor { name, offset, lines } = self.cursor(&params.text_document_position)?;
        let found = self.editor.complete(&name, offset);
        let range = convert::range(&lines, found.span);
        let items = found.items.into_iter().map(|item| CompletionItem {
            kind: Some(convert::kinds(item.kind).0),
            detail: (item.signature != item.name).then_some(item.signature),
            documentation: self.documentation(item.doc),
            // A name with a sign before it is found by typing its letters.
            filter_text: item.name.strip_prefix('@').map(String::from),
            text_edit: Some(TextEdit::new(range, item.name.clone()).into()),
            label: item.name,
            ..CompletionItem::default()
        });
        Ok(Some(CompletionResponse::Array(items.collect())))
    }

    fn hover(&mut self, params: HoverParams) -> Outcome<Option<Hover>> {
        let Cursor { name, offset, lines } = self.cursor(&params.text_document_position_params)?;
        let Some(found) = self.editor.hover(&name, offset) else { return Ok(None) };
        let (signature, doc) = (&found.definition.signature, found.definition.doc.trim_end());
        let (kind, value) = if self.client.shows_markdown {
            // No run of backticks in the signature may close its fence.
            let fence = "`".repeat(3.max(signature.matches('`').count() + 1));
            let dialect = self.editor.dialect(&name).unwrap_or_default();
            (MarkupKind::Markdown, format!("{fence}{dialect}\n{signature}\n{fence}\n\n{doc}"))
        } else {
            (MarkupKind::PlainText, format!("{signature}\n\n{doc}"))
        };
        let contents =
            HoverContents::Markup(MarkupContent { kind, value: value.trim_end().into() });
        Ok(Some(Hover { contents, range: Some(convert::range(&lines, found.span)) }))
    }

    fn signature(&mut self, params: SignatureHelpParams) -> Outcome<Option<SignatureHelp>> {
        let Cursor { name, offset, .. } = self.cursor(&params.text_document_position_params)?;
        let Some(found) = self.editor.signature(&name, offset) else { return Ok(None) };
        let label = found.definition.signature;
        let units = |offset: usize| label[..offset].encode_utf16().count() as u32;
        let parameter = |span: &Span| ParameterInformation {
            label: match self.client.takes_label_offsets {
                true => ParameterLabel::LabelOffsets([units(span.start()), units(span.end())]),
                false => ParameterLabel::Simple(label[span.range()].into()),
            },
            documentation: None,
        };
        let active_parameter = found.active.map(|active| active as u32);
        let signature = SignatureInformation {
            parameters: Some(found.parameters.iter().map(parameter).collect()),
            documentation: self.documentation(found.definition.doc),
            label,
            active_parameter,
        };
        Ok(Some(SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter,
        }))
    }

    fn definition(
        &mut self,
        params: GotoDefinitionParams,
    ) -> Outcome<Option<GotoDefinitionResponse>> {
        let Cursor { name, offset, .. } = self.cursor(&params.text_document_position_params)?;
        let place = self.editor.definition(&name, offset);
        Ok(place.and_then(|place| Places::new(&self.workspace).location(&place)).map(Into::into))
    }

    fn references(&mut self, params: ReferenceParams) -> Outcome<Option<Vec<Location>>> {
        let Cursor { name, offset, .. } = self.cursor(&params.text_document_position)?;
        let mut found = self.editor.references(&name, offset);
        if !params.context.include_declaration
            && let Some(own) = self.editor.definition(&name, offset)
        {
            found
                .retain(|place| place.span != own.span || place.source.name() != own.source.name());
        }
        let mut places = Places::new(&self.workspace);
        Ok(Some(found.iter().filter_map(|place| places.location(place)).collect()))
    }

    fn highlights(
        &mut self,
        params: DocumentHighlightParams,
    ) -> Outcome<Option<Vec<DocumentHighlight>>> {
        let Cursor { name, offset, lines } = self.cursor(&params.text_document_position_params)?;
        let highlight =
            |span| DocumentHighlight { range: convert::range(&lines, span), kind: None };
        Ok(Some(self.editor.highlights(&name, offset).into_iter().map(highlight).collect()))
    }

    fn prepare_rename(
        &mut self,
        params: TextDocumentPositionParams,
    ) -> Outcome<Option<PrepareRenameResponse>> {
        let Cursor { name, offset, lines } = self.cursor(&params)?;
        let span = self.editor.renamable(&name, offset).map_err(refused)?;
        Ok(Some(PrepareRenameResponse::Range(convert::range(&lines, span))))
    }

    fn rename(&mut self, params: RenameParams) -> Outcome<Option<WorkspaceEdit>> {
        let Cursor { name, offset, .. } = self.cursor(&params.text_document_position)?;
        let places = self.editor.rename(&name, offset, &params.new_name).map_err(refused)?;
        Ok(Some(Places::new(&self.workspace).edit(&places, &params.new_name)))
    }

    fn outline(&mut self, params: DocumentSymbolParams) -> Outcome<Option<DocumentSymbolResponse>> {
        let source = self.document(&params.text_document)?;
        let symbols = self.editor.symbols(source.name());
        Ok(Some(if self.client.nests_symbols {
            nested(symbols, &Lines::new(&source)).into()
        } else {
            let mut listed = Vec::new();
            flatten(symbols, None, &source, &mut Places::new(&self.workspace), &mut listed);
            listed.into()
        }))
    }

    fn find_symbols(
        &mut self,
        params: WorkspaceSymbolParams,
    ) -> Outcome<Option<WorkspaceSymbolResponse>> {
        let mut places = Places::new(&self.workspace);
        let mut listed = Vec::new();
        for (source, symbol) in self.editor.find_symbols(&params.query) {
            flatten(vec![symbol], None, &source, &mut places, &mut listed);
        }
        Ok(Some(WorkspaceSymbolResponse::Flat(listed)))
    }

    /// A document that does not parse stays as it is, and its diagnostics say why.
    fn format(&mut self, params: DocumentFormattingParams) -> Outcome<Option<Vec<TextEdit>>> {
        let source = self.document(&params.text_document)?;
        let Ok(Some(text)) = self.editor.format(source.name()) else { return Ok(None) };
        let whole = convert::range(&Lines::new(&source), Span::new(0, source.text().len()));
        Ok(Some(Vec::from_iter((text != source.text()).then(|| TextEdit::new(whole, text)))))
    }
}

#[expect(deprecated, reason = "the protocol's type has the field `deprecated`")]
fn nested(symbols: Vec<Symbol>, lines: &Lines) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.signature),
        kind: convert::kinds(symbol.kind).1,
        range: convert::range(lines, symbol.extent),
        selection_range: convert::range(lines, symbol.span),
        children: Some(nested(symbol.children, lines)),
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "the protocol's type has the field `deprecated`")]
fn flatten(
    symbols: Vec<Symbol>,
    container: Option<&str>,
    source: &Source,
    places: &mut Places,
    listed: &mut Vec<SymbolInformation>,
) {
    for Symbol { name, kind, span, children, .. } in symbols {
        listed.extend(places.location(&source.at(span)).map(|location| SymbolInformation {
            name: name.clone(),
            kind: convert::kinds(kind).1,
            location,
            container_name: container.map(String::from),
            tags: None,
            deprecated: None,
        }));
        flatten(children, Some(&name), source, places, listed);
    }
}
