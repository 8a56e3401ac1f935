//! Publishes errors and warnings, and offers their suggestions as quick fixes.

use std::collections::BTreeMap;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams,
};
use polylect_core::diagnostic::Label;
use polylect_core::{Diagnostic, Severity};

use super::convert::Places;
use super::workspace::name_of;
use super::{Outcome, Server};

/// What the editor was last told of each file, and for which version of it.
pub(super) type Published = BTreeMap<String, (Option<i32>, Vec<lsp_types::Diagnostic>)>;

impl Server {
    /// Publishes what has changed, for the open documents and the other files of their programs.
    pub(super) fn publish(&mut self) {
        let open: Vec<String> = self.editor.documents().map(String::from).collect();
        let mut places = Places::new(&self.workspace);
        let mut now = Published::new();
        for document in &open {
            now.entry(document.clone()).or_default().0 = self.workspace.version_of(document);
            for found in self.editor.diagnostics(document) {
                let file = found.place().map_or(document.as_str(), |place| place.source.name());
                // An open document has a program of its own to speak for it.
                if file == document || !open.iter().any(|other| other == file) {
                    let (_, listed) = now.entry(file.to_owned()).or_default();
                    let converted = convert(&found, &mut places);
                    listed.extend((!listed.contains(&converted)).then_some(converted));
                }
            }
        }
        let before = std::mem::replace(&mut self.published, now.clone());
        now.retain(|file, latest| before.get(file) != Some(latest));
        let gone = before.into_keys().filter(|file| !self.published.contains_key(file));
        now.extend(gone.map(|file| (file, Default::default())));
        for (file, (version, diagnostics)) in now {
            if let Some(uri) = self.workspace.uri_of(&file) {
                self.notify::<PublishDiagnostics>(PublishDiagnosticsParams {
                    uri,
                    diagnostics,
                    version,
                });
            }
        }
    }

    pub(super) fn quick_fixes(
        &mut self,
        params: CodeActionParams,
    ) -> Outcome<Option<Vec<CodeActionOrCommand>>> {
        let name = name_of(&params.text_document.uri);
        let mut places = Places::new(&self.workspace);
        let mut actions = Vec::new();
        for found in self.editor.diagnostics(&name) {
            let Some(place) = found.place().filter(|place| place.source.name() == name) else {
                continue;
            };
            let range = places.range(place);
            if range.end < params.range.start || params.range.end < range.start {
                continue;
            }
            for (rank, suggestion) in found.suggestions.iter().enumerate() {
                actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                    title: suggestion.title.clone(),
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![convert(&found, &mut places)]),
                    edit: Some(places.edit([&suggestion.place], &suggestion.replacement)),
                    is_preferred: Some(rank == 0),
                    ..CodeAction::default()
                }));
            }
        }
        Ok(Some(actions))
    }
}

fn convert(found: &Diagnostic, places: &mut Places) -> lsp_types::Diagnostic {
    let mut message = found.message.clone();
    message.extend(found.help.iter().map(|help| format!("\nhelp: {help}")));
    let related = |label: &Label| {
        let location = places.location(&label.place)?;
        Some(DiagnosticRelatedInformation { location, message: label.text.clone() })
    };
    let related: Vec<_> = found.secondary.iter().filter_map(related).collect();
    // Editors fade such code.
    let is_idle = ["UnusedVariable", "UnusedGlobal", "UnusedImport"].contains(&&*found.kind);
    lsp_types::Diagnostic {
        range: found.place().map(|place| places.range(place)).unwrap_or_default(),
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(found.kind.to_string())),
        source: Some("polylect".into()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        tags: is_idle.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp_types::Diagnostic::default()
    }
}
