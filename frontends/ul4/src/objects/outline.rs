//! A node as text: a line for each tag or piece of text, indented by block.

use polylect_core::{Result, budget, stack};
use polylect_stdlib::text::{Quoting, write_repr};

use super::Class;
use crate::syntax::{Head, Kind, NodeId, RenderForm, Tree};

pub(super) fn write(out: &mut String, tree: &Tree, id: NodeId) -> Result<()> {
    Outline { out, tree, charge: budget::Charge::default() }.node(id, 0)
}

struct Outline<'a> {
    out: &'a mut String,
    tree: &'a Tree,
    charge: budget::Charge,
}

impl Outline<'_> {
    fn node(&mut self, id: NodeId, level: usize) -> Result<()> {
        let tree = self.tree;
        let content = match tree.kind(id) {
            Kind::Block(block) if matches!(block.head, Head::Branches) => {
                return block
                    .content
                    .iter()
                    .try_for_each(|&id| stack::descend(|| self.node(id, level)));
            }
            Kind::Render(render) if render.form == RenderForm::Block => {
                render.content.first().map_or(&[][..], |&body| tree.content(body))
            }
            _ => tree.content(id),
        };
        self.indent(level)?;
        self.heading(id)?;
        if tree.stop(id).is_none() {
            self.out.extend((level > 0).then_some('\n'));
            return Ok(());
        }
        self.out.push_str(":\n");
        if content.is_empty() {
            self.indent(level + 1)?;
            self.out.push_str("pass\n");
        }
        content.iter().try_for_each(|&id| stack::descend(|| self.node(id, level + 1)))
    }

    fn indent(&mut self, level: usize) -> Result<()> {
        self.charge.resize(self.out.len() + level)?;
        self.out.extend(std::iter::repeat_n('\t', level));
        Ok(())
    }

    fn heading(&mut self, id: NodeId) -> Result<()> {
        let tree = self.tree;
        match tree.kind(id) {
            Kind::Text(_, chars) => {
                self.out.extend([Class::of(tree.kind(id)).tag, " "]);
                return write_repr(self.out, tree.chars(*chars), Quoting::Printable);
            }
            _ if tree.declaration(id).is_some_and(|template| template.parent.is_none()) => {
                self.out.extend(["def ", tree.full_name(id).as_deref().unwrap_or("unnamed")]);
                return Ok(());
            }
            _ => {}
        }
        let source = tree.source.slice(tree.span(id));
        budget::reserve(source.len())?;
        let code =
            source.strip_prefix("<?").and_then(|tag| tag.strip_suffix("?>")).unwrap_or(source);
        self.out.push_str(&code.trim().lines().collect::<Vec<_>>().join(" "));
        Ok(())
    }
}
