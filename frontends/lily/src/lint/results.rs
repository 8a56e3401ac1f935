//! Finds statements that compute a value and drop it, where that value was the whole point.

use polylect_core::Diagnostic;

use super::Linter;
use crate::check::symbols::{ExternalId, FunctionId};
use crate::check::typed::{Callee, Node, NodeId, NodeKind};
use crate::check::types::Type;
use crate::syntax::names::Name;
use crate::syntax::tree::BinaryOp;

/// The builtin classes and modules whose functions change nothing, but for [`HAS_EFFECT`].
const WITHOUT_EFFECTS: &[&str] = &[
    "Boolean",
    "Byte",
    "ByteString",
    "Double",
    "Hash",
    "Integer",
    "List",
    "Option",
    "Result",
    "String",
    "math",
    "utf8",
];

/// Those of their functions that give a value, and may yet be called to change or check something.
const HAS_EFFECT: &[&str] = &[
    "ByteString.replace_bytes",
    "List.accumulate",
    "List.clear",
    "List.delete_at",
    "List.fill",
    "List.insert",
    "List.pop",
    "List.push",
    "List.shift",
    "List.unshift",
    "Hash.clear",
    "Hash.delete",
    "Option.unwrap",
    "Result.unwrap",
];

/// Those whose callback only decides. Any other callback may be there for what it does.
const ONLY_ASKS_CALLBACK: &[&str] =
    &["List.sort", "List.sort_by", "List.select", "List.reject", "Hash.select", "Hash.reject"];

/// The parts of the shared library that reach the outside world.
const SHARED_WITH_EFFECTS: &[&str] = &["files", "sqlite", "Database"];

impl Linter<'_> {
    pub(super) fn dropped_result(&mut self, statement: NodeId) {
        let warning = self.waste(statement);
        self.found.extend(warning);
    }

    fn waste(&self, statement: NodeId) -> Option<Diagnostic> {
        let node = &self.checked.nodes[statement];
        let warn = |message: &str| self.warning("UnusedResult", node.span, message);
        if node.ty == Type::UNIT || node.ty == Type::NEVER {
            return None;
        }
        let unused = || warn("this value is never used");
        Some(match &node.kind {
            NodeKind::Call(callee, args) => return self.wasted_call(statement, *callee, args),
            // Arguments with keywords may be computed before their call.
            NodeKind::Sequence(steps) => return self.waste(*steps.last()?),
            NodeKind::Function(_) | NodeKind::Override(..) => {
                warn("this names a function, but does not call it").help("add `(...)`")
            }
            NodeKind::Binary(BinaryOp::Equal, ..) => {
                warn("the result of this comparison is never used")
                    .help("to assign a value, write `=`")
            }
            // These can be meant to raise, or to run their right side only sometimes.
            NodeKind::Binary(
                BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::And | BinaryOp::Or,
                ..,
            ) => return None,
            NodeKind::Binary(..)
            | NodeKind::Unary(..)
            | NodeKind::Concat(_)
            | NodeKind::Literal(_)
            | NodeKind::Variable(_)
            | NodeKind::Field(..)
            | NodeKind::List(_)
            | NodeKind::Hash(_)
            | NodeKind::Tuple(_) => unused(),
            _ => return None,
        })
    }

    fn wasted_call(
        &self,
        call: NodeId,
        callee: Callee,
        args: &[Option<NodeId>],
    ) -> Option<Diagnostic> {
        let symbols = self.symbols;
        let node = &self.checked.nodes[call];
        let warn = |message: String| self.warning("UnusedResult", node.span, message);
        let is_function = |&arg: &NodeId| symbols.types.is_function(self.checked.nodes[arg].ty);
        let has_callback = args.iter().flatten().any(is_function);
        let (name, is_pure) = match callee {
            Callee::Function(id) if self.makes_exception(id) => {
                let warning = warn("this exception is made, but not raised".into());
                return Some(warning.help("put `raise` before it"));
            }
            Callee::Function(id) | Callee::Virtual(id) => self.function_purity(id),
            Callee::External(id, _) => self.external_purity(id),
            _ => return None,
        };
        if is_pure && (!has_callback || ONLY_ASKS_CALLBACK.contains(&name.as_str())) {
            let warning = warn(format!("the result of `{name}` is never used"));
            return Some(self.with_assignment(warning, call, &name, args));
        }
        let class = symbols.types.class_of(node.ty)?;
        // A coroutine is often resumed only to let it work, and keeps its own failure.
        let may_fail = symbols.is_builtin(class, "Result") && !name.contains("Coroutine.");
        may_fail.then(|| {
            warn(format!("`{name}` may give a `Failure`, which nothing looks at"))
                .help("handle it with `match`, or raise it with `.unwrap()`")
        })
    }

    fn makes_exception(&self, id: FunctionId) -> bool {
        let symbols = self.symbols;
        let function = &symbols.functions[id];
        let mut ancestry = function.class.into_iter().flat_map(|class| symbols.ancestry(class));
        function.name == Name::CONSTRUCTOR
            && ancestry.any(|class| symbols.is_builtin(class, "Exception"))
    }

    /// A function's name, and whether it is known to change nothing.
    fn function_purity(&self, id: FunctionId) -> (String, bool) {
        let Some(native) = self.symbols.functions[id].native else {
            return (self.symbols.title(id), false);
        };
        let name = native.name();
        (name.into(), WITHOUT_EFFECTS.contains(&owner(name)) && !HAS_EFFECT.contains(&name))
    }

    fn external_purity(&self, id: ExternalId) -> (String, bool) {
        let external = &self.symbols.externals[id];
        let name = external.path.join(".");
        let is_pure = external.is_shared() && !SHARED_WITH_EFFECTS.contains(&owner(&name));
        (name, is_pure)
    }

    /// For `items.sort()`, suggests `items = items.sort()`.
    fn with_assignment(
        &self,
        warning: Diagnostic,
        call: NodeId,
        name: &str,
        args: &[Option<NodeId>],
    ) -> Diagnostic {
        let call = &self.checked.nodes[call];
        let receiver = args.first().copied().flatten().map(|first| &self.checked.nodes[first]);
        let is_receiver = |receiver: &&Node| {
            let between = self.source.text().get(receiver.span.end()..call.span.start());
            receiver.ty == call.ty && between.is_some_and(|between| between.trim() == ".")
        };
        let Some(receiver) = receiver.filter(is_receiver) else {
            return warning.help("it changes nothing, and only gives a value");
        };
        let spelling = self.source.slice(receiver.span);
        let start = receiver.span.start();
        let is_whole_name = !self.source.text()[..start].trim_end().ends_with('.')
            && (matches!(receiver.kind, NodeKind::Variable(_)) || spelling.starts_with('@'));
        let copies = format!("it gives a new {}, and leaves the old one as it is", owner(name));
        if !is_whole_name {
            return warning.help(copies);
        }
        let assignment = format!("{spelling} = ");
        warning.help(format!("{copies}: put `{assignment}` before it")).suggest(
            format!("Assign the result to `{spelling}`"),
            self.source.at(start..start),
            assignment,
        )
    }
}

/// The class or module in `Owner.function`.
fn owner(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}
