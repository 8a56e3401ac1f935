//! An editor's questions about a source, answered by the analysis of the language server.

use std::cell::RefCell;

use polylect::editor::{Definition, Editor};
use polylect::runtime::Builtin;
use polylect::{Engine, Result, Source};

use crate::compile::{OnBrokenFile, Unit};
use crate::diagnostics::{offset_of, range};
use crate::request::Request;
use crate::wire::{Encode, Encoded, list};

thread_local! {
    /// It is kept for what it has read of the dialects' references.
    static EDITOR: RefCell<Editor> = RefCell::new(Editor::new(&Engine::new()));
}

impl Encode for Definition {
    fn encode(&self, out: &mut Vec<u8>) {
        let fields = object! {
            "name" => self.name,
            "kind" => format!("{:?}", self.kind).to_lowercase(),
            "signature" => self.signature,
            "doc" => self.doc,
        };
        fields.encode(out);
    }
}

/// Opens the request's source for one question, which gets the byte offset of its `position`.
fn ask<R>(request: &Request, question: impl FnOnce(&mut Editor, &Source, usize) -> R) -> Result<R> {
    let Unit { compiler, source, .. } = Unit::of(request, OnBrokenFile::Skip)?;
    let position: Option<usize> = request.get("position")?;
    let offset = offset_of(source.text(), position.unwrap_or(0));
    Ok(EDITOR.with_borrow_mut(|editor| {
        editor.open_with(source.name(), source.text(), compiler);
        let answer = question(editor, &source, offset);
        editor.close(source.name());
        answer
    }))
}

pub fn check(request: &Request) -> Result<Encoded> {
    ask(request, |editor, source, _| list(editor.diagnostics(source.name())))
}

pub fn complete(request: &Request) -> Result<Encoded> {
    ask(request, |editor, source, offset| {
        let found = editor.complete(source.name(), offset);
        object! { "range" => range(source, found.span), "items" => list(&found.items) }
    })
}

pub fn hover(request: &Request) -> Result<Encoded> {
    ask(request, |editor, source, offset| {
        let hover = editor.hover(source.name(), offset).map(|found| {
            object! { "range" => range(source, found.span), "definition" => found.definition }
        });
        hover.encoded()
    })
}

pub fn format(request: &Request) -> Result<Encoded> {
    Ok(ask(request, |editor, source, _| editor.format(source.name()))??.encoded())
}

impl Encode for Builtin {
    fn encode(&self, out: &mut Vec<u8>) {
        let fields = object! {
            "section" => self.section,
            "name" => self.name,
            "signature" => self.signature,
            "doc" => self.doc,
        };
        fields.encode(out);
    }
}

pub fn reference(request: &Request) -> Result<Encoded> {
    Ok(list(Engine::new().reference(&request.get::<String>("dialect")?)?))
}
