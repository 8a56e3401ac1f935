//! A syntax tree on one thread. Its nodes and templates share it without atomic counts.

use std::cell::OnceCell;
use std::sync::Arc;

use polylect_core::budget::{self, Charge};
use polylect_core::internal::embedder;
use polylect_core::{Diagnostics, Handle, Object, Program, Result, Source, Value};

use crate::runtime::{Mode, Payload};
use crate::syntax::{self, ConstantId, Header, Tree};

/// About how much memory a node takes, with its share of the code made from it.
const BYTES_PER_NODE: usize = 256;
/// The bytes between two entries of the index of code points.
const STRIDE: usize = 64;

pub(crate) struct Document {
    pub(crate) tree: Arc<Tree>,
    /// How its templates are compiled. Those of a dump that the host has read have no mode of their
    /// own, and take that of the first template to run them.
    pub(crate) mode: Option<Arc<Mode>>,
    /// The program that was compiled from the tree, if the document belongs to one.
    pub(super) program: Option<Program>,
    /// How many code points come before each stride.
    code_points: OnceCell<Vec<usize>>,
    _charge: Charge,
}

impl Document {
    /// For a tree that the host compiled, whose memory is not the script's.
    pub(crate) fn shared(program: &Program, payload: &Payload) -> Handle<Document> {
        Handle::new(Document {
            tree: payload.tree.clone(),
            mode: Some(payload.mode.clone()),
            program: Some(embedder::clone_for_instance(program)),
            code_points: OnceCell::new(),
            _charge: Charge::default(),
        })
    }

    /// For a tree that a script made.
    pub(crate) fn charged(tree: Tree, mode: Option<Arc<Mode>>) -> Result<Handle<Document>> {
        let bytes = tree.next_id().index().saturating_mul(BYTES_PER_NODE);
        let charge = Charge::new(bytes.saturating_add(2 * tree.source.text().len()))?;
        Ok(Handle::new(Document {
            tree: Arc::new(tree),
            mode,
            program: None,
            code_points: OnceCell::new(),
            _charge: charge,
        }))
    }

    /// A byte offset as templates and dumps count it.
    pub(crate) fn code_point_offset(&self, offset: usize) -> usize {
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte >> 6 != 0b10).count();
        let bytes = self.tree.source.text().as_bytes();
        let index = self.code_points.get_or_init(|| {
            let totals = bytes.chunks(STRIDE).scan(0, |total, stride| {
                *total += count(stride);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let offset = offset.min(bytes.len());
        index[offset / STRIDE] + count(&bytes[offset - offset % STRIDE..offset])
    }

    pub(crate) fn constant(&self, id: ConstantId) -> Result<Value> {
        let constant = self.tree.constant(id);
        budget::reserve(constant.size())?;
        constant.value().or_else(|dump| crate::ul4on::loads(dump, self.mode.clone()))
    }
}

impl Object for Document {
    fn type_name(&self) -> &str {
        "syntax tree"
    }
}

/// Parses a source that a script supplied, within its budget.
pub(crate) fn parse_in_run(source: &Source, header: &Header) -> Result<Tree> {
    let signature = header.signature.as_deref().unwrap_or_default();
    // The name becomes part of the source too, in the tag that holds the signature.
    let name = header.signature.as_ref().and(header.name.as_deref()).unwrap_or_default();
    let most_nodes = [source.text(), signature, name].map(most_nodes).iter().sum::<usize>();
    budget::reserve(most_nodes.saturating_mul(BYTES_PER_NODE).saturating_add(source.text().len()))?;
    Ok(syntax::parse(source, header).map_err(Diagnostics::into_first)?)
}

/// Letters and blanks make no nodes of their own, except between other nodes.
fn most_nodes(text: &str) -> usize {
    let marks = text.bytes().filter(|byte| !byte.is_ascii_alphanumeric() && *byte != b' ').count();
    marks * 2 + text.len() / 8
}
