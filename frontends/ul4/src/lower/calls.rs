//! Calls and their arguments.

use foldhash::HashSet;
use polylect_core::Sink;
use polylect_core::interface::Shape;
use polylect_core::ir::{Argument, Callee, Collection, Dynamic, Expr, Kind as Is};

use super::Lowering;
use crate::library::access;
use crate::syntax::{
    CollectionKind, Comprehension, Constant, ElementKind, Kind, Name, NodeId, UnaryOp,
};
use crate::{library, runtime};

impl Lowering<'_> {
    pub(super) fn call(&mut self, id: NodeId, callee: NodeId, arguments: &[NodeId]) -> Expr {
        if let Some(formatted) = self.constant_format(id, false) {
            return formatted;
        }
        let target = match *self.tree.kind(callee) {
            Kind::Attribute(..) if let Some(function) = self.library_path(callee) => function,
            Kind::Attribute(module, name) if self.is_host_module(module) => {
                let (module, name) =
                    (self.expression(module), self.ir.str(self.tree.spelling(name)));
                self.at(callee).dynamic(Dynamic::Index, &access::READ_ATTR, module, name)
            }
            Kind::Attribute(receiver, name) => {
                return self.method_call(id, receiver, name, arguments);
            }
            Kind::Var(name) => match self.defined_function(name) {
                Some(_) => return self.template_call(id, callee, arguments),
                None => self.named_callee(callee, name),
            },
            _ => self.expression(callee),
        };
        let arguments = self.arguments(arguments);
        self.at(id).call_with(Callee::Value(target), arguments)
    }

    /// The host's modules are dicts, but their members hide the methods of dicts.
    pub(super) fn is_host_module(&self, id: NodeId) -> bool {
        let Kind::Var(name) = *self.tree.kind(id) else { return false };
        matches!(self.mode.externals.get(self.tree.spelling(name)), Some(Shape::Module(_)))
    }

    /// A builtin that nothing hides is called as the native it is, be it a function or a type.
    fn named_callee(&mut self, id: NodeId, name: Name) -> Expr {
        match library::builtin_native(self.tree.spelling(name)) {
            Some(native) => {
                let native = self.ir.native(native);
                self.read_hiding(id, name, native)
            }
            None => self.read(id, name),
        }
    }

    /// Lowers `id` if it is `format(value, "constant")`. If it `writes`, it is printed as well.
    pub(super) fn constant_format(&mut self, id: NodeId, writes: bool) -> Option<Expr> {
        let Kind::Call(callee, ref arguments) = *self.tree.kind(id) else { return None };
        let (&Kind::Var(name), &[value, spec]) = (self.tree.kind(callee), &**arguments) else {
            return None;
        };
        let (value, spec) = (self.positional(value)?, self.constant_of(self.positional(spec)?)?);
        let ("format", Constant::Str(spec)) = (self.tree.spelling(name), spec) else { return None };
        let (hiding, value, spec) =
            (self.hiding(callee, name), self.expression(value), self.ir.str(spec));
        Some(self.with_value(value, |this, value| {
            let parsed = this.computed(&runtime::PARSE_FORMAT, &[spec]);
            let builtin = this.native(id, runtime::formatter(writes), &[value, parsed]);
            let (is_builtin, other) =
                (this.ir.is(Is::Unset, hiding), this.ir.call(hiding, &[value, spec]));
            let other = if writes { this.print(id, UnaryOp::Print, other) } else { other };
            this.ir.branch(is_builtin, builtin, other)
        }))
    }

    /// What hides the builtin `name`, or unset.
    pub(super) fn hiding(&mut self, id: NodeId, name: Name) -> Expr {
        let unset = self.ir.unset();
        self.read_hiding(id, name, unset)
    }

    fn method_call(&mut self, id: NodeId, receiver: NodeId, name: Name, rest: &[NodeId]) -> Expr {
        let joined = self.joined_generator(receiver, name, rest);
        let receiver = Argument::Positional(self.expression(receiver));
        let rest =
            joined.map_or_else(|| self.arguments(rest), |items| vec![Argument::Positional(items)]);
        let arguments = std::iter::once(receiver).chain(rest);
        let method = Callee::Method(self.tree.spelling(name).into());
        self.at(id).call_with(method, arguments)
    }

    /// `", ".join(generator)` takes all items at once anyway, and a list is quicker to fill.
    fn joined_generator(&mut self, receiver: NodeId, name: Name, rest: &[NodeId]) -> Option<Expr> {
        let ("join", Constant::Str(_), &[only]) =
            (self.tree.spelling(name), self.constant_of(receiver)?, rest)
        else {
            return None;
        };
        let id = self.positional(only)?;
        let Kind::Comprehension(generator) = self.tree.kind(id) else { return None };
        let makes = generator.makes.or(Some(CollectionKind::List));
        Some(self.comprehension(id, &Comprehension { makes, ..**generator }))
    }

    /// Calling a `def` by its name skips the template's value, which would drop the output itself.
    fn template_call(&mut self, id: NodeId, callee: NodeId, arguments: &[NodeId]) -> Expr {
        let function = self.template_function(callee, |this| this.expression(callee));
        let arguments = self.arguments(arguments);
        let call = self.at(id).call_with(Callee::Value(function), arguments);
        self.ir.with_sink(Sink::Discard, call)
    }

    /// The function of the `def` that `callee` names, if that has run, or else `otherwise`.
    pub(super) fn template_function(
        &mut self,
        callee: NodeId,
        otherwise: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let defined = match *self.tree.kind(callee) {
            Kind::Var(name) => self.defined_function(name),
            _ => None,
        };
        let Some((function, is_certain)) = defined else { return otherwise(self) };
        let function = self.ir.get(function);
        if is_certain {
            return function;
        }
        let otherwise = otherwise(self);
        self.ir.unset_or(function, otherwise)
    }

    /// Keywords that could collide are gathered in a dict first, since UL4 has its own error for that.
    pub(super) fn arguments(&mut self, arguments: &[NodeId]) -> Vec<Argument> {
        let mut gathered =
            self.may_repeat_keywords(arguments).then(|| self.ir.make(Collection::Dict, []));
        let mut lowered = Vec::with_capacity(arguments.len());
        for &id in arguments {
            let argument = self.argument(id);
            match (gathered, argument) {
                (Some(dict), Argument::Keyword(name, value)) => {
                    let arguments = [dict, self.ir.str(&name), value];
                    gathered = Some(self.native(id, &runtime::WITH_KEYWORD, &arguments));
                }
                (Some(dict), Argument::SpreadKeywords(pairs)) => {
                    gathered = Some(self.native(id, &runtime::WITH_KEYWORDS, &[dict, pairs]));
                }
                (_, argument) => lowered.push(argument),
            }
        }
        lowered.extend(gathered.map(Argument::SpreadKeywords));
        lowered
    }

    fn may_repeat_keywords(&self, arguments: &[NodeId]) -> bool {
        let mut seen = None;
        arguments.iter().any(|&id| match *self.tree.kind(id) {
            Kind::KeywordArgument(name, _) => {
                !seen.get_or_insert_with(HashSet::default).insert(name)
            }
            Kind::Element(kind, _) => kind == ElementKind::SpreadKeywords,
            _ => false,
        })
    }

    fn argument(&mut self, id: NodeId) -> Argument {
        match *self.tree.kind(id) {
            Kind::Element(ElementKind::Argument, value) => {
                Argument::Positional(self.expression(value))
            }
            Kind::Element(ElementKind::SpreadArguments, items) => {
                Argument::Spread(self.expression(items))
            }
            Kind::Element(ElementKind::SpreadKeywords, pairs) => {
                Argument::SpreadKeywords(self.expression(pairs))
            }
            Kind::KeywordArgument(name, value) => {
                Argument::Keyword(self.tree.spelling(name).into(), self.expression(value))
            }
            _ => Argument::Positional(self.misplaced(id)),
        }
    }
}
