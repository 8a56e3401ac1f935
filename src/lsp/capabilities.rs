//! What the server and the editor can do.

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification as _};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{ClientCapabilities, MarkupKind};
use serde_json::{Value, json};

/// What an editor may lack.
#[derive(Default)]
pub(super) struct Client {
    pub can_watch: bool,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub takes_label_offsets: bool,
}

impl Client {
    pub fn of(capabilities: &ClientCapabilities) -> Client {
        let text = capabilities.text_document.as_ref();
        let watching =
            || capabilities.workspace.as_ref()?.did_change_watched_files?.dynamic_registration;
        let markdown =
            || Some(text?.hover.as_ref()?.content_format.as_ref()?.contains(&MarkupKind::Markdown));
        let nesting = || text?.document_symbol.as_ref()?.hierarchical_document_symbol_support;
        let offsets = || {
            let signatures = text?.signature_help.as_ref()?.signature_information.as_ref()?;
            signatures.parameter_information.as_ref()?.label_offset_support
        };
        Client {
            can_watch: watching() == Some(true),
            shows_markdown: markdown() == Some(true),
            nests_symbols: nesting() == Some(true),
            takes_label_offsets: offsets() == Some(true),
        }
    }
}

/// The result of `initialize`.
pub(super) fn of_server() -> Value {
    json!({
        "serverInfo": { "name": "polylect", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                "save": true,
            },
            "completionProvider": { "triggerCharacters": [".", "@", "#"] },
            "hoverProvider": true,
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

/// Asks the editor to tell of changes to the files that match `pattern`.
pub(super) fn watch(pattern: &str) -> Request {
    let registration = json!({
        "id": "files",
        "method": DidChangeWatchedFiles::METHOD,
        "registerOptions": { "watchers": [{ "globPattern": pattern }] },
    });
    let params = json!({ "registrations": [registration] });
    Request::new("watch".to_owned().into(), RegisterCapability::METHOD.into(), params)
}
