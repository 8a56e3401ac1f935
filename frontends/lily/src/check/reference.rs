//! What a name, or a chain of names and dots, refers to.
//!
//! `a.b` may be a member of a module, a variant, a static method, a property or a method. Only
//! the symbols can tell, and some of these are not values until they are called.

use polylect_core::{Span, stack};

use super::editor::Wanted;
use super::problem::{Check, Problem};
use super::symbols::{
    ClassId, ConstantId, ExternalId, FunctionId, ModuleId, Progress, PropertyId, Symbol, VariantId,
};
use super::typed::{NodeId, NodeKind};
use super::types::{Head, Type};
use super::{Checker, import};

use crate::syntax::names::Name;
use crate::syntax::tree::{Access, Dispatch, ExprId, ExprKind, Ident, Literal};

#[derive(Clone, Copy)]
pub(super) enum Reference {
    Value(NodeId),
    Constant(ConstantId),
    Module(ModuleId),
    External(ExternalId),
    Class(ClassId),
    Variant(VariantId),
    Function(FunctionId),
    Method { receiver: NodeId, function: FunctionId },
    HostMethod { receiver: NodeId, method: ExternalId },
}

impl Checker<'_> {
    pub(super) fn reference(&mut self, expr: ExprId, expected: Type) -> Check<Reference> {
        let span = self.tree.exprs[expr].anchor;
        match self.tree.exprs[expr].kind {
            ExprKind::Name(name) => self.named(Ident { name, span }),
            ExprKind::Property(name) => {
                self.own_property(Ident { name, span }).map(Reference::Value)
            }
            ExprKind::Shorthand(name) => self.shorthand(Ident { name, span }, expected),
            ExprKind::Member(base, name) => {
                stack::grow(|| self.member(base, Ident { name, span }, expected))
            }
            _ => self.value(expr, expected).map(Reference::Value),
        }
    }

    fn named(&mut self, name: Ident) -> Check<Reference> {
        if let Some(symbol) = self.symbols.find_in(self.module, name.name) {
            return self.symbol(symbol, name.span);
        }
        if let Some(value) = self.magic_word(name)? {
            return Ok(Reference::Value(value));
        }
        let member = self.class.and_then(|class| self.symbols.member(class, name.name));
        if let Some(member @ (Symbol::Function(_) | Symbol::Broken)) = member {
            self.note(name.span, member);
        }
        match member {
            Some(Symbol::Function(function)) => return self.sibling_method(function, name.span),
            Some(Symbol::Property(_)) => {
                let text = self.text(name.name);
                return self.refuse(name.span, format!("`{text}` is a property; write `@{text}`"));
            }
            Some(Symbol::Broken) => return Err(Problem::REPORTED),
            _ => {}
        }
        match self
            .symbols
            .find_in(ModuleId::PRELUDE, name.name)
            .or_else(|| self.find_external(name.name))
        {
            Some(symbol) => self.symbol(symbol, name.span),
            None => {
                self.note_wanted(name.span, || self.wanted_bare(false));
                Err(self.undeclared(name))
            }
        }
    }

    fn symbol(&mut self, symbol: Symbol, span: Span) -> Check<Reference> {
        if !matches!(symbol, Symbol::Variable(_)) {
            self.note(span, symbol);
        }
        Ok(match symbol {
            Symbol::Variable(variable) => Reference::Value(self.use_variable(variable, span)?),
            Symbol::Constant(constant) => Reference::Constant(constant),
            Symbol::Function(function) => Reference::Function(self.usable(function, span)?),
            Symbol::Class(class) => Reference::Class(class),
            Symbol::Variant(variant) => Reference::Variant(variant),
            Symbol::Module(module) => Reference::Module(module),
            Symbol::External(external) => Reference::External(external),
            Symbol::Property(_) => {
                return self.refuse(span, "a property belongs to an instance, not to its class");
            }
            Symbol::Broken => return Err(Problem::REPORTED),
        })
    }

    pub(super) fn usable(&self, id: FunctionId, span: Span) -> Check<FunctionId> {
        let function = &self.symbols.functions[id];
        if function.progress == Progress::Starting {
            return self.refuse(
                span,
                format!("`{}` cannot be used in its own default values", self.symbols.title(id)),
            );
        }
        if let Some(class) = function.class {
            self.require_access(
                class,
                function.access,
                Symbol::Function(id),
                Ident { name: function.name, span },
            )?;
        }
        Ok(id)
    }

    fn require_access(
        &self,
        owner: ClassId,
        access: Access,
        member: Symbol,
        name: Ident,
    ) -> Check<()> {
        if self.symbols.may_access(self.class, owner, access) {
            return Ok(());
        }
        let rule = if access == Access::Private { "private to" } else { "protected in" };
        let message =
            format!("`{}` is {rule} `{}`", self.text(name.name), self.symbols.class_name(owner));
        Err(self.problem(name.span, message).note(self.symbols.place_of(member), "declared here"))
    }

    fn magic_word(&mut self, word: Ident) -> Check<Option<NodeId>> {
        let path = &self.symbols.modules[self.module].path;
        let literal = match word.name {
            Name::TRUE | Name::FALSE => Literal::Boolean(word.name == Name::TRUE),
            Name::UNIT => return Ok(Some(self.nothing(word.span))),
            Name::SELF => return self.receiver(word.span, "`self`", false).map(Some),
            Name::LINE => {
                Literal::Integer(self.place(word.span).map_or(0, |place| place.line() as i64))
            }
            Name::FILE => Literal::String(self.symbols.names.intern(path)),
            Name::DIR => {
                let folder = Some(import::folder_of(path)).filter(|folder| !folder.is_empty());
                Literal::String(self.symbols.names.intern(folder.unwrap_or("./")))
            }
            Name::FUNCTION => {
                let function = self.frame().function;
                Literal::String(self.symbols.functions[function].name)
            }
            _ => return Ok(None),
        };
        self.literal(literal, Type::UNKNOWN, word.span).map(Some)
    }

    /// A method of the current class, named without a receiver.
    fn sibling_method(&mut self, function: FunctionId, span: Span) -> Check<Reference> {
        self.usable(function, span)?;
        if self.symbols.functions[function].dispatch == Dispatch::Static {
            return Ok(Reference::Function(function));
        }
        Ok(Reference::Method {
            receiver: self.receiver(span, "an instance's method", false)?,
            function,
        })
    }

    fn undeclared(&self, name: Ident) -> Problem {
        let (symbols, text) = (&*self.symbols, self.text(name.name));
        let problem = self.problem(name.span, format!("`{text}` is not declared"));
        if self.module_names().any(|module| module == text) {
            return problem.help(format!("add `import {text}`"));
        }
        if let Some(hinted) = self.later(&problem, name, false).or(self.elsewhere(&problem, name)) {
            return hinted;
        }
        let members = self.class.into_iter().flat_map(|class| symbols.member_names(class));
        let visible =
            symbols.names_in(self.module).chain(symbols.names_in(ModuleId::PRELUDE)).chain(
                self.options
                    .externals
                    .keys()
                    .chain(self.options.variables.keys())
                    .map(String::as_str),
            );
        problem.near(
            text,
            visible.chain(members).chain(["true", "false", "self", "define", "return", "elif"]),
        )
    }

    /// `@name`
    fn own_property(&mut self, name: Ident) -> Check<NodeId> {
        let receiver = self.receiver(name.span, "a property", true)?;
        let class = self.symbols.types.class_of(self.type_of(receiver)).ok_or(Problem::REPORTED)?;
        self.note_wanted(name.span, || Wanted::Property(class));
        match self.noted_member(class, name) {
            Some(Symbol::Property(property)) => self.property(receiver, property, name),
            Some(Symbol::Broken) => Err(Problem::REPORTED),
            Some(_) => self.refuse(
                name.span,
                format!("`{}` is not a property; write it without `@`", self.text(name.name)),
            ),
            None => Err(self.no_member(class, name)),
        }
    }

    #[inline]
    fn noted_member(&mut self, class: ClassId, name: Ident) -> Option<Symbol> {
        self.symbols.member(class, name.name).inspect(|&member| self.note(name.span, member))
    }

    fn property(&mut self, receiver: NodeId, id: PropertyId, name: Ident) -> Check<NodeId> {
        let property = &self.symbols.properties[id];
        if !property.is_ready {
            return self.refuse(
                name.span,
                format!("`@{}` is used before it has a value", self.text(name.name)),
            );
        }
        self.require_access(property.class, property.access, Symbol::Property(id), name)?;
        self.out.reads_tracebacks |=
            property.site.is_none() && &self.symbols.names[name.name] == "traceback";
        let (field, owner) = (property.field, self.type_of(receiver));
        let ty = self.symbols.types.as_member_of(property.ty, owner);
        Ok(self.node(NodeKind::Field(receiver, field), ty, name.span))
    }

    /// `.Variant`
    fn shorthand(&mut self, name: Ident, expected: Type) -> Check<Reference> {
        match self
            .symbols
            .types
            .class_of(expected)
            .filter(|&class| self.symbols.classes[class].is_enum())
        {
            Some(class) => self.variant_named(class, name).map(Reference::Variant),
            None => {
                let text = self.text(name.name);
                let problem = self.problem(
                    name.span,
                    format!("`.{text}` names a variant, but no enum is expected here"),
                );
                Err(problem.help(format!("put the enum's name, or a value, before `.{text}`")))
            }
        }
    }

    pub(super) fn variant_named(&mut self, class: ClassId, name: Ident) -> Check<VariantId> {
        if let Some(&Symbol::Variant(variant)) = self.symbols.classes[class].members.get(&name.name)
        {
            self.note(name.span, Symbol::Variant(variant));
            return Ok(variant);
        }
        self.note_wanted(name.span, || Wanted::Variant(class));
        let text = self.text(name.name);
        let known = self.symbols.classes[class]
            .variants
            .iter()
            .map(|&variant| self.text(self.symbols.variants[variant].name));
        Err(self
            .problem(
                name.span,
                format!("`{}` has no variant `{text}`", self.symbols.class_name(class)),
            )
            .near(text, known))
    }

    fn member(&mut self, base: ExprId, name: Ident, expected: Type) -> Check<Reference> {
        match self.reference(base, Type::UNKNOWN)? {
            Reference::Module(module) => {
                let symbol = self.module_member(module, name)?;
                self.symbol(symbol, name.span)
            }
            Reference::Class(class) => match self.symbols.own_member(class, name.name) {
                Some(Symbol::Function(function)) if self.is_abstract(function) => self.refuse(
                    name.span,
                    format!(
                        "`{}` has no body; call it on an instance",
                        self.symbols.title(function)
                    ),
                ),
                Some(member) => self.symbol(member, name.span),
                None => {
                    self.note_wanted(name.span, || self.wanted_member(class, false));
                    Err(self.no_member(class, name))
                }
            },
            Reference::External(id) if let Some(member) = self.external_member(id, name)? => {
                self.symbol(member, name.span)
            }
            other => {
                let receiver = self.value_of(other, base, Type::UNKNOWN)?;
                self.instance_member(base, receiver, name, expected)
            }
        }
    }

    pub(super) fn module_member(&mut self, module: ModuleId, name: Ident) -> Check<Symbol> {
        self.symbols.find_in(module, name.name).ok_or_else(|| {
            self.note_wanted(name.span, || Wanted::InModule { module, is_type: false });
            if self.symbols.modules[module].is_broken {
                return Problem::REPORTED;
            }
            let text = self.text(name.name);
            let message = format!(
                "module `{}` has nothing called `{text}`",
                self.symbols.modules[module].name
            );
            let problem = self.problem(name.span, message);
            match self.other_module(module, text) {
                Some(help) => problem.help(help),
                None => problem.near(text, self.symbols.names_in(module)),
            }
        })
    }

    fn instance_member(
        &mut self,
        base: ExprId,
        receiver: NodeId,
        name: Ident,
        expected: Type,
    ) -> Check<Reference> {
        let Head::Class(class) = self.symbols.types[self.type_of(receiver)].head else {
            let message = format!(
                "a value of type {} has no member `{}`",
                self.show_type_of(receiver),
                self.text(name.name)
            );
            return self.refuse(name.span, message);
        };
        self.note_wanted(name.span, || self.wanted_member(class, true));
        match self.noted_member(class, name) {
            Some(Symbol::Property(_))
                if matches!(self.tree.exprs[base].kind, ExprKind::Name(Name::SELF))
                    && self.find_value(Name::SELF).is_none() =>
            {
                self.refuse(
                    name.span,
                    format!(
                        "inside its class, this property is written `@{}`",
                        self.text(name.name)
                    ),
                )
            }
            Some(Symbol::Property(property)) => {
                self.property(receiver, property, name).map(Reference::Value)
            }
            Some(Symbol::Function(function)) => {
                Ok(Reference::Method { receiver, function: self.usable(function, name.span)? })
            }
            Some(Symbol::Variant(_)) => {
                self.refuse(name.span, "a variant is named through its enum, not through a value")
            }
            Some(Symbol::External(member)) => self.host_reference(receiver, member, name, expected),
            Some(_) => Err(Problem::REPORTED),
            None => match self.as_list_for(receiver, name.name) {
                Some(list) => self.instance_member(base, list, name, expected),
                None => Err(self.no_member(class, name)),
            },
        }
    }

    fn no_member(&self, class: ClassId, name: Ident) -> Problem {
        if self.symbols.modules[self.symbols.classes[class].module].is_broken {
            return Problem::REPORTED;
        }
        let (owner, text) = (self.symbols.class_name(class), self.text(name.name));
        let problem = self.problem(name.span, format!("`{owner}` has no member `{text}`"));
        if Some(class) == self.symbols.any {
            return problem
                .help("say which type the value has: `var text: String = ...`, or `.@(String)`");
        }
        let ours = match text {
            "len" | "length" => "size",
            "append" | "add" => "push",
            "filter" => "select",
            "reduce" => "fold",
            "position" | "index" => "index_of",
            "distinct" | "uniq" => "unique",
            "contains" | "contains_key" => "has_key",
            "to_string" => "to_s",
            _ => text,
        };
        if self.class == Some(class)
            && let Some(hinted) = self.later(&problem, name, false)
        {
            return hinted;
        }
        match self.symbols.member_names(class).any(|known| known == ours && known != text) {
            true => problem.did_you_mean(text, ours),
            false => {
                problem.near(text, self.symbols.member_names(class).filter(|&known| known != text))
            }
        }
    }
}
