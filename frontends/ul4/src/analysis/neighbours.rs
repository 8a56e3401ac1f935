//! The other templates of a project, by the names that they have in a set.
//!
//! Nothing says which folder is the set's. So a name is looked for beside the template first, and
//! then in each folder above that, as far as the project goes.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use polylect_core::Options;

use super::Known;
use crate::folder::identifier;
use crate::syntax::{self, Header, Kind, NodeId, Tree};

pub(super) struct Neighbours<'t> {
    files: Arc<[String]>,
    options: &'t Options,
    /// What a bare name may mean.
    pub visible: BTreeMap<String, Known>,
    trees: HashMap<String, Option<Rc<Tree>>>,
}

impl<'t> Neighbours<'t> {
    pub fn new(own: &Tree, files: Arc<[String]>, options: &'t Options) -> Neighbours<'t> {
        let mut neighbours =
            Neighbours { files, options, visible: BTreeMap::new(), trees: HashMap::default() };
        let own_name = own.source.name();
        let folders = own_name.rmatch_indices('/').map(|(at, _)| &own_name[..=at]).chain([""]);
        for folder in folders {
            for (name, known) in neighbours.in_folder(folder) {
                neighbours.visible.entry(name).or_insert(known);
            }
            if neighbours.templates().all(|file| file.starts_with(folder)) {
                break;
            }
        }
        // In `order.ul4`, `order` is most likely a variable, unless the template calls itself.
        neighbours.visible.retain(|name, known| {
            !matches!(known, Known::Neighbour(file, _) if file == own_name) || is_called(own, name)
        });
        neighbours
    }

    fn templates(&self) -> impl Iterator<Item = &String> {
        self.files.iter().filter(|file| file.ends_with(".ul4"))
    }

    /// The templates and the groups directly in `folder`, which is empty or ends in `/`.
    pub fn in_folder(&self, folder: &str) -> BTreeMap<String, Known> {
        let entry = |file: &String| {
            let rest = file.strip_prefix(folder)?;
            Some(match rest.split_once('/') {
                Some((inner, _)) => (identifier(inner), Known::Group(format!("{folder}{inner}/"))),
                None => (
                    identifier(rest.strip_suffix(".ul4")?),
                    Known::Neighbour(file.clone(), NodeId::ROOT),
                ),
            })
        };
        self.templates().filter_map(entry).collect()
    }

    pub fn tree(&mut self, file: &str) -> Option<Rc<Tree>> {
        let read = || {
            let source = self.options.loader.as_ref()?.load(file).ok()??;
            Some(Rc::new(syntax::read_template(&source, &Header::default()).tree))
        };
        self.trees.entry(file.to_owned()).or_insert_with(read).clone()
    }
}

fn is_called(tree: &Tree, name: &str) -> bool {
    let mut callees = tree.ids().filter_map(|id| match tree.kind(id) {
        Kind::Call(callee, _) => Some(*callee),
        Kind::Render(render) => Some(render.callee),
        _ => None,
    });
    callees.any(|callee| tree.path(callee).is_some_and(|path| path == [name]))
}
