//! Members that a module of the host's or of the shared library does not have.
//!
//! A variable may hide the module when the template runs, so this is no error of the language.

use foldhash::HashSet;
use polylect_core::interface::Shape;
use polylect_core::{Diagnostic, Place};
use polylect_stdlib::text::nearest;

use crate::library::{LIBRARY, access};
use crate::runtime::Mode;
use crate::syntax::{BinaryOp, Head, Kind, NodeId, Tree, UnaryOp};

pub(super) fn unknown<'t>(tree: &'t Tree, mode: &'t Mode) -> impl Iterator<Item = Diagnostic> {
    let bound: HashSet<&str> = tree.bound_names().map(|name| tree.spelling(name)).collect();
    let tested: HashSet<Vec<&str>> =
        tree.ids().filter_map(|id| tree.path(tested_by(tree, id)?)).collect();
    let attributes = tree.ids().filter(|&id| matches!(tree.kind(id), Kind::Attribute(..)));
    attributes.filter_map(move |id| {
        let path =
            tree.path(id).filter(|path| !bound.contains(path[0]) && !tested.contains(path))?;
        check(&path, mode, &tree.source.at(tree.span(id)))
    })
}

/// The operand that a node only tests, and that may therefore be missing.
fn tested_by(tree: &Tree, id: NodeId) -> Option<NodeId> {
    match *tree.kind(id) {
        Kind::If { condition, .. } => Some(condition),
        Kind::Unary(UnaryOp::Not, operand) => Some(operand),
        Kind::Binary(BinaryOp::And | BinaryOp::Or, left, _) => Some(left),
        Kind::Call(callee, ref arguments) => match (tree.path(callee)?.as_slice(), &**arguments) {
            (["isdefined" | "isundefined" | "isfunction"], &[only]) => match *tree.kind(only) {
                Kind::Element(_, operand) => Some(operand),
                _ => None,
            },
            _ => None,
        },
        _ => match *tree.head(id)? {
            Head::If(condition) | Head::Elif(condition) | Head::While(condition) => Some(condition),
            _ => None,
        },
    }
}

fn check(path: &[&str], mode: &Mode, at: &Place) -> Option<Diagnostic> {
    match *path {
        [owner, name] if let Some(Shape::Module(members)) = mode.externals.get(owner) => {
            let names = members.iter().map(|(member, _)| member.as_str()).collect();
            missing(owner, name, names, at).filter(|_| !access::is_dict_method(name))
        }
        [LIBRARY, ..] if mode.externals.contains_key(LIBRARY) => None,
        [LIBRARY, name] => {
            let names = mode.modules.iter().map(|module| module.name()).collect();
            // Unless a module is near, this is a variable `std`.
            missing(LIBRARY, name, names, at).filter(|warning| !warning.help.is_empty())
        }
        [LIBRARY, module, name] => missing(
            &format!("{LIBRARY}.{module}"),
            name,
            mode.modules.find(module)?.member_names().collect(),
            at,
        ),
        _ => None,
    }
}

fn missing(owner: &str, name: &str, members: Vec<&str>, at: &Place) -> Option<Diagnostic> {
    if members.contains(&name) {
        return None;
    }
    let message = format!("`{owner}` has no member `{name}`");
    let warning = Diagnostic::warning("UnknownMember", message).primary(at.clone(), "");
    let end = at.span.end();
    Some(match nearest(name, members) {
        Some(near) => warning.did_you_mean(at.source.at(end.saturating_sub(name.len())..end), near),
        None => warning,
    })
}
