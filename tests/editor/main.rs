//! What an editor is told about scripts, whole and broken.

mod damage;
mod hosts;
mod lily;
mod others;
mod projects;
mod protocol;
mod ul4;

use std::collections::BTreeMap;

use polylect::editor::{Editor, Place};
use polylect::{Engine, Loader, Source};

/// Marks the cursor in a test's text.
const CURSOR: char = '§';

struct Saved(BTreeMap<String, String>);

impl Loader for Saved {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        Ok(self.0.get(path).map(|text| Source::new(path, text)))
    }
}

/// An editor on a project, in which only the file with the cursor is open.
struct Desk {
    editor: Editor,
    name: String,
    offset: usize,
}

fn file(name: &str, text: &str) -> Desk {
    project(&[(name, text)])
}

fn project(files: &[(&str, &str)]) -> Desk {
    project_of(Engine::new(), files)
}

fn project_of(mut engine: Engine, files: &[(&str, &str)]) -> Desk {
    let saved = files.iter().map(|(name, text)| (name.to_string(), text.replace(CURSOR, "")));
    engine.set_loader(Saved(saved.collect()));
    let mut editor = Editor::new(&engine);
    editor.set_files(files.iter().map(|&(name, _)| name));
    let &(name, text) = files.iter().find(|(_, text)| text.contains(CURSOR)).unwrap_or(&files[0]);
    editor.open(name, text.replace(CURSOR, ""));
    Desk { editor, name: name.into(), offset: text.find(CURSOR).unwrap_or(0) }
}

fn shown(places: &[Place]) -> String {
    places.iter().map(Place::to_string).collect::<Vec<_>>().join(" ")
}

impl Desk {
    fn diagnostics(&mut self) -> Vec<String> {
        self.editor.diagnostics(&self.name).iter().map(ToString::to_string).collect()
    }

    fn names(&mut self) -> Vec<String> {
        self.editor
            .complete(&self.name, self.offset)
            .items
            .into_iter()
            .map(|item| item.name)
            .collect()
    }

    /// Each word must be offered, or with a `-` before it, must not.
    #[track_caller]
    fn offers(&mut self, words: &str) {
        let names = self.names();
        for word in words.split(' ') {
            let is_offered = names.iter().any(|name| name == word.trim_start_matches('-'));
            let text = self.editor.source(&self.name).unwrap().text();
            assert_eq!(is_offered, !word.starts_with('-'), "{word} in {names:?} for\n{text}");
        }
    }

    /// The signature, and the first line of the documentation.
    fn hover(&mut self) -> String {
        let Some(hover) = self.editor.hover(&self.name, self.offset) else { return String::new() };
        let lines = [hover.definition.signature.as_str()]
            .into_iter()
            .chain(hover.definition.doc.lines().next());
        lines.collect::<Vec<_>>().join(" | ")
    }

    /// The callee's name, and the parameter at the cursor.
    fn parameter(&mut self) -> String {
        let Some(help) = self.editor.signature(&self.name, self.offset) else {
            return String::new();
        };
        let active =
            help.active.map_or("", |at| &help.definition.signature[help.parameters[at].range()]);
        format!("{} | {active}", help.definition.name)
    }

    fn definition(&mut self) -> String {
        shown(self.editor.definition(&self.name, self.offset).as_slice())
    }

    fn references(&mut self) -> String {
        shown(&self.editor.references(&self.name, self.offset))
    }

    /// The places, or the refusal.
    fn rename(&mut self, to: &str) -> String {
        match self.editor.rename(&self.name, self.offset, to) {
            Ok(places) => shown(&places),
            Err(error) => error.diagnostic().message.clone(),
        }
    }

    fn outline(&mut self) -> String {
        fn show(symbols: &[polylect::editor::Symbol]) -> String {
            let one = |symbol: &polylect::editor::Symbol| match &symbol.children[..] {
                [] => symbol.name.clone(),
                children => format!("{}({})", symbol.name, show(children)),
            };
            symbols.iter().map(one).collect::<Vec<_>>().join(" ")
        }
        show(&self.editor.symbols(&self.name))
    }
}
