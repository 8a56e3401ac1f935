//! The editor's folders and documents, and the names that sources have for their URIs.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, TextDocumentItem, Uri,
};
use polylect_core::{Frontend, Source};
use polylect_stdlib::text::{url_quote, url_unquote};

use super::convert;
use crate::Compiler;
use crate::editor::{Editor, Lines};

/// The search of a folder ends after so many entries, since it may be a whole home folder.
const MAX_ENTRIES: usize = 50_000;
/// Beside hidden folders, these are not searched.
const SKIPPED: [&str; 2] = ["node_modules", "target"];

pub(super) struct Workspace {
    compiler: Compiler,
    folders: BTreeSet<String>,
    /// For each open document: its URI as the editor spells it, and its version.
    open: BTreeMap<String, (Uri, i32)>,
}

/// The path of a file. Any other document, such as one that was never saved, is named by its URI.
pub(super) fn name_of(uri: &Uri) -> String {
    let Some(path) = uri.as_str().strip_prefix("file:") else { return uri.as_str().to_owned() };
    let path =
        url_unquote(path.strip_prefix("//").filter(|rest| rest.starts_with('/')).unwrap_or(path));
    match path.as_bytes() {
        [b'/', _drive, b':', ..] if cfg!(windows) => path[1..].to_owned(),
        _ => path,
    }
}

impl Workspace {
    pub fn new(compiler: Compiler) -> Workspace {
        Workspace { compiler, folders: BTreeSet::new(), open: BTreeMap::new() }
    }

    pub fn uri_of(&self, name: &str) -> Option<Uri> {
        if let Some((uri, _)) = self.open.get(name) {
            return Some(uri.clone());
        }
        let path =
            url_quote(std::path::absolute(name).ok()?.to_str()?, "/:\\").ok()?.replace('\\', "/");
        format!("file:///{}", path.strip_prefix('/').unwrap_or(&path)).parse().ok()
    }

    pub fn version_of(&self, name: &str) -> Option<i32> {
        self.open.get(name).map(|&(_, version)| version)
    }

    /// A glob for the files of all dialects.
    pub fn pattern(&self) -> String {
        let frontends = self.compiler.engine().frontends();
        let extensions: Vec<&str> = frontends.flat_map(Frontend::extensions).copied().collect();
        format!("**/*.{{{}}}", extensions.join(","))
    }

    pub fn add_folder(&mut self, uri: &Uri) {
        self.folders.insert(name_of(uri));
    }

    pub fn change_folders(
        &mut self,
        editor: &mut Editor,
        params: &DidChangeWorkspaceFoldersParams,
    ) {
        params
            .event
            .removed
            .iter()
            .for_each(|folder| _ = self.folders.remove(&name_of(&folder.uri)));
        params.event.added.iter().for_each(|folder| self.add_folder(&folder.uri));
        self.search(editor);
    }

    /// Tells `editor` which files the folders have now.
    pub fn search(&self, editor: &mut Editor) {
        // A document outside of the editor's folders has its own for a project.
        let strays = self.open.keys().filter(|name| !self.holds(name)).map(Path::new);
        let beside = strays.filter(|path| path.is_absolute()).filter_map(Path::parent);
        let folders: BTreeSet<&Path> = self.folders.iter().map(Path::new).chain(beside).collect();
        editor.set_files(folders.into_iter().flat_map(|folder| self.programs_in(folder)));
    }

    fn holds(&self, name: &str) -> bool {
        self.folders.iter().any(|folder| Path::new(name).starts_with(folder))
    }

    /// The nearest come first. Links to folders are left out, since they could lead in a circle.
    fn programs_in(&self, folder: &Path) -> Vec<String> {
        let mut found = Vec::new();
        let mut waiting = VecDeque::from([folder.to_owned()]);
        let mut entries_left = MAX_ENTRIES;
        while let Some(folder) = waiting.pop_front().filter(|_| entries_left > 0) {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(entries_left) {
                entries_left -= 1;
                let (name, path) = (entry.file_name(), entry.path());
                if name.as_encoded_bytes().starts_with(b".")
                    || SKIPPED.iter().any(|skipped| name == *skipped)
                {
                    continue;
                } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    waiting.push_back(path);
                } else if let Some(path) = path.to_str().filter(|path| self.is_program(path)) {
                    found.push(path.replace(std::path::MAIN_SEPARATOR, "/"));
                }
            }
        }
        found
    }

    /// Whether the file has the extension of the dialect that it would be compiled in.
    fn is_program(&self, path: &str) -> bool {
        let Ok(by_extension) = self.compiler.engine().frontend_of_file(path) else { return false };
        self.compiler
            .frontend(&Source::new(path, ""))
            .is_ok_and(|chosen| chosen.name() == by_extension.name())
    }

    /// A file whose extension names no dialect is in the editor's language, as `ul4-html` is in `ul4`.
    pub fn open(&mut self, editor: &mut Editor, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let name = name_of(&uri);
        let mut compiler = self.compiler.clone();
        if compiler.frontend(&Source::new(&name, "")).is_err() {
            compiler = compiler.dialect(language_id.split('-').next().unwrap_or_default());
        }
        editor.open_with(&name, text, compiler);
        let is_stray = !self.holds(&name);
        self.open.insert(name, (uri, version));
        if is_stray {
            self.search(editor);
        }
    }

    pub fn change(&mut self, editor: &mut Editor, params: DidChangeTextDocumentParams) {
        let name = name_of(&params.text_document.uri);
        let Some((_, version)) = self.open.get_mut(&name) else { return };
        *version = params.text_document.version;
        for change in params.content_changes {
            let text = match (change.range, editor.source(&name)) {
                (Some(range), Some(source)) => {
                    let replaced = convert::span(&Lines::new(source), range);
                    let old = source.text();
                    [&old[..replaced.start()], &change.text, &old[replaced.end()..]].concat()
                }
                _ => change.text,
            };
            editor.open(&name, text);
        }
    }

    pub fn close(&mut self, editor: &mut Editor, params: &DidCloseTextDocumentParams) {
        let name = name_of(&params.text_document.uri);
        self.open.remove(&name);
        editor.close(&name);
    }
}
