//! Enums and their variants.

use foldhash::HashMap;
use polylect_core::Span;

use super::Checker;
use super::annotation::Owner;
use super::problem::Check;
use super::scope::Level;
use super::symbols::{Class, ClassId, ClassKind, Symbol, Variant, VariantId};
use crate::syntax::names::Name;
use crate::syntax::tree::{self, Enum, ExprKind, Literal};

impl Checker<'_> {
    pub(super) fn enum_declaration(
        &mut self,
        written: &Enum,
        span: Span,
        doc: Option<Span>,
    ) -> Check<()> {
        self.require_new_class(written.name, span)?;
        let declared = self.scoped(Level::Enum, |checker| {
            checker.class = Some(checker.declare_enum(written, doc)?);
            checker.statements(&written.methods);
            Ok(())
        });
        if declared.is_err() {
            let names =
                written.variants.iter().map(|variant| variant.name.name).chain([written.name.name]);
            self.symbols.modules[self.module]
                .classes
                .extend(names.map(|name| (name, Symbol::Broken)));
        }
        declared
    }

    pub(super) fn declare_enum(&mut self, written: &Enum, doc: Option<Span>) -> Check<ClassId> {
        self.add_generics(&written.generics)?;
        let parent = match written.parent {
            Some(parent) if parent.name != Name::INTEGER => {
                return self.refuse(parent.span, "an enum can inherit only from `Integer`");
            }
            Some(parent) if self.generics > 0 => {
                return self.refuse(parent.span, "an enum with generics cannot inherit");
            }
            parent => parent.map(|_| ClassId::INTEGER),
        };
        let kind = ClassKind::Enum { scoped: written.scoped };
        let class =
            Class::new(written.name.name, kind, self.module, self.site(written.name.span, doc));
        let class = self.symbols.add_class(Class { generics: self.generics, parent, ..class });
        let mut numbered = HashMap::default();
        for variant in &written.variants {
            let id = self.declare_variant(class, variant)?;
            if let Some(number) = self.symbols.variants[id].number
                && let Some(earlier) = numbered.insert(number, Symbol::Variant(id))
            {
                let problem = self
                    .problem(variant.name.span, format!("two variants have the value {number}"));
                return Err(problem.note(self.symbols.place_of(earlier), "this is the other"));
            }
        }
        if written.variants.len() < 2 {
            return self.refuse(written.variants_end, "an enum needs at least two variants");
        }
        Ok(class)
    }

    fn declare_variant(&mut self, class: ClassId, written: &tree::Variant) -> Check<VariantId> {
        let name = written.name;
        let is_bare = self.symbols.classes[class].kind == ClassKind::Enum { scoped: false };
        let sibling = self.symbols.classes[class].members.get(&name.name);
        let neighbour = self.symbols.modules[self.module]
            .classes
            .get(&name.name)
            .filter(|&&earlier| is_bare && !self.may_replace(earlier));
        if let Some(&earlier) = sibling.or(neighbour) {
            let help = sibling
                .is_none()
                .then_some("the variants of a `scoped enum` do not clash with other names");
            return Err(self.redeclared(name, earlier).help_if(help));
        }
        let result = self.symbols.own_type(class);
        let (ty, params) = self.signature(&written.params, None, result, Owner::Variant)?;
        let (number, tag) =
            (self.variant_number(class, written)?, self.symbols.classes[class].variants.len());
        let site = self.site(name.span, written.doc);
        let id = self.symbols.variants.add(Variant {
            name: name.name,
            class,
            site,
            ty,
            params,
            tag,
            number,
        });
        self.symbols.classes[class].variants.push(id);
        self.symbols.classes[class].add_member(name.name, Symbol::Variant(id));
        if is_bare {
            self.symbols.modules[self.module].classes.insert(name.name, Symbol::Variant(id));
        }
        Ok(id)
    }

    fn variant_number(&self, class: ClassId, written: &tree::Variant) -> Check<Option<i64>> {
        let class = &self.symbols.classes[class];
        let previous =
            class.variants.last().and_then(|&previous| self.symbols.variants[previous].number);
        match (class.parent, written.value.map(|value| &self.tree.exprs[value])) {
            (None, None) => Ok(None),
            (None, Some(value)) => self.refuse(
                value.span,
                "variants have numbers only in an enum declared with `< Integer`",
            ),
            _ if !written.params.is_empty() => {
                self.refuse(written.name.span, "a variant that is a number cannot hold values")
            }
            (_, None) => Ok(Some(previous.map_or(0, |previous| previous.wrapping_add(1)))),
            (_, Some(value)) => match value.kind {
                ExprKind::Literal(Literal::Integer(number)) => Ok(Some(number)),
                _ => self.refuse(value.span, "the value of a variant is an Integer literal"),
            },
        }
    }
}
