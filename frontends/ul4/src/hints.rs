//! Help for run-time errors that come from the habits of other languages. Such code parses, so
//! only the expression that failed can show what was meant.

use polylect_core::{Error, Fault, Span};
use polylect_stdlib::text::did_you_mean;

use crate::syntax::{BinaryOp, Constant, Kind, NodeId, Tree};

const FOREIGN_CONSTANTS: [(&str, &str); 6] = [
    ("true", "True"),
    ("false", "False"),
    ("none", "None"),
    ("null", "None"),
    ("nil", "None"),
    ("undefined", "None"),
];

/// What to try after `error` arose at `span`.
pub(crate) fn hint(tree: &Tree, span: Span, error: &Error) -> Option<String> {
    // A near name that the library has found is the better lead.
    let failed = tree.node_at(span).filter(|_| error.help().is_none())?;
    match (error.fault(), tree.kind(failed)) {
        (Fault::Type, Kind::Var(name)) => {
            let (_, own) =
                FOREIGN_CONSTANTS.iter().find(|(foreign, _)| *foreign == tree.spelling(*name))?;
            Some(format!("did you mean `{own}`?"))
        }
        (Fault::Type, &Kind::Binary(BinaryOp::BitOr, _, right)) if is_filter(tree, right) => {
            Some("UL4 has no filters: call a function or a method, as in `name.upper()`".into())
        }
        (Fault::Type, &Kind::Binary(BinaryOp::Add, left, right))
            if is_text(tree, left) || is_text(tree, right) =>
        {
            Some("`+` joins only strings: make one with `str(…)`".into())
        }
        (Fault::Arguments, Kind::Call(callee, arguments)) => near_keyword(tree, *callee, arguments),
        (Fault::Arguments, Kind::Render(render)) => {
            near_keyword(tree, render.callee, &render.arguments)
        }
        _ => None,
    }
}

/// Whether an operand is a name that nothing in the template assigns.
fn is_filter(tree: &Tree, id: NodeId) -> bool {
    matches!(tree.kind(id), Kind::Var(name) if !tree.bound_names().any(|bound| bound == *name))
}

fn is_text(tree: &Tree, id: NodeId) -> bool {
    matches!(tree.kind(id), Kind::Const(constant) if matches!(tree.constant(*constant), Constant::Str(_)))
}

/// The parameter that a keyword in a call of a `def` was meant for.
fn near_keyword(tree: &Tree, callee: NodeId, arguments: &[NodeId]) -> Option<String> {
    let Kind::Var(name) = *tree.kind(callee) else { return None };
    let def =
        tree.ids().find(|&id| tree.declaration(id).is_some_and(|def| def.name == Some(name)))?;
    let parameters = tree.parameters(def)?;
    let unknown = arguments.iter().find_map(|&id| match *tree.kind(id) {
        Kind::KeywordArgument(keyword, _)
            if parameters.iter().all(|known| known.name != keyword) =>
        {
            Some(keyword)
        }
        _ => None,
    })?;
    did_you_mean(tree.spelling(unknown), parameters.iter().map(|known| tree.spelling(known.name)))
}
