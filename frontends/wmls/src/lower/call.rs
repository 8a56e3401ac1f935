//! Lowers calls: within the unit, to a library, to another unit, and out of the language.

use polylect_core::ir::{Dynamic, Expr};
use polylect_core::{Diagnostic, Error, Fault, Result, Span, Value, native};

use super::link::Target;
use super::statement::Body;
use crate::entry::FAIL;
use crate::library::Library;
use crate::syntax::tree::{Call, ExprId, Owner};
use crate::value::{INWARD, OUTWARD};

impl Body<'_, '_> {
    pub fn call(&mut self, call: &Call, whole: ExprId) -> Expr {
        let arguments: Vec<_> =
            call.arguments.iter().map(|&argument| self.value(argument)).collect();
        let name = self.unit.text(call.name);
        match call.owner {
            Owner::ThisUnit => self.plain_call(name, &arguments, whole),
            Owner::Library(owner) => {
                let owner = self.unit.text(owner);
                match Library::named(owner).and_then(|library| library.function(name)) {
                    Some(native) => self.at(whole).call_native(native, &arguments),
                    None => self.host_call(owner, Some(name), &arguments, whole),
                }
            }
            Owner::Link(owner) => self.linked_call(owner, name, arguments, whole),
        }
    }

    fn plain_call(&mut self, name: &str, arguments: &[Expr], whole: ExprId) -> Expr {
        let prompt = self.all.prompt.as_ref().filter(|_| self.position == 0);
        if prompt.is_some_and(|defined| defined.functions.contains_key(name)) {
            let global = self.all.function_global(name);
            let function = self.at(whole).get(global);
            return self.ir().call(function, arguments);
        }
        match self.unit.functions.get(name) {
            Some(&at) => {
                let function = self.all.function(self.position, at);
                self.at(whole).call_function(function, arguments)
            }
            None => self.host_call(name, None, arguments, whole),
        }
    }

    fn linked_call(&mut self, link: Span, name: &str, arguments: Vec<Expr>, whole: ExprId) -> Expr {
        let place = self.unit.source.at(self.unit.tree.span(whole));
        match self.all.target(self.unit, self.unit.text(link), name, arguments.len(), place) {
            Ok(Target::Function(function)) => self.at(whole).call_function(function, &arguments),
            Ok(Target::Module(module)) => self.host_call(&module, Some(name), &arguments, whole),
            Err(failure) => self.failing_call(failure, arguments, whole),
        }
    }

    fn failing_call(
        &mut self,
        failure: Diagnostic,
        mut arguments: Vec<Expr>,
        whole: ExprId,
    ) -> Expr {
        let number = self.all.ir.int(self.all.failures.len() as i64);
        self.all.failures.push(failure);
        arguments.push(self.at(whole).call_native(&FAIL, &[number]));
        self.ir().block(arguments)
    }

    /// Calls what the host offers under `offer`, or a member of that.
    fn host_call(
        &mut self,
        offer: &str,
        member: Option<&str>,
        arguments: &[Expr],
        whole: ExprId,
    ) -> Expr {
        let externals = self.all.externals.entry(offer.to_owned());
        let (offer, ir) =
            (*externals.or_insert_with(|| self.all.ir.external(offer)), self.at(whole));
        let mut function = ir.constant(offer);
        if let Some(member) = member.map(|name| ir.str(name)) {
            function = ir.dynamic(Dynamic::Index, &NO_MEMBER, function, member);
        }
        let arguments: Vec<_> =
            arguments.iter().map(|&it| ir.call_native(&OUTWARD, &[it])).collect();
        let result = ir.call(function, &arguments);
        ir.call_native(&INWARD, &[result])
    }
}

#[native]
fn no_member(_module: &Value, name: &str) -> Result<()> {
    Err(Error::new(Fault::Name, format!("the module does not offer `{name}` now")))
}
