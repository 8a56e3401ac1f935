//! Turns written types and parameter lists into types.

use foldhash::HashMap;
use polylect_core::interface::Shape;
use polylect_core::{Span, stack};

use super::Checker;

use super::editor::Wanted;
use super::problem::{Check, Problem, count};
use super::relate::MAX_GENERICS;
use super::symbols::{ClassId, ModuleId, Parameter, Symbol};
use super::types::{Head, Type};
use crate::syntax::names::Name;
use crate::syntax::tree::{Annotation, AnnotationId, Form, Ident, Param, Slot};

/// What a parameter list belongs to, which decides what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Function,
    Forward,
    Variant,
    Builtin,
}

impl Checker<'_> {
    pub(super) fn annotation(&mut self, id: AnnotationId) -> Check<Type> {
        let Annotation { modules, name, form, span } = &self.tree.annotations[id];
        match form {
            Form::Scoop if self.source.is_none() => return Ok(Type::SCOOP),
            Form::Scoop => return self.refuse(*span, "only builtins can use the type `$1`"),
            Form::Plain if modules.is_empty() => {
                if let Some(position) = self.generic_position(name.name) {
                    return Ok(self.symbols.types.generic(position));
                }
            }
            _ => {}
        }
        let class = self.class_named(modules, *name)?;
        stack::grow(|| match (class, form) {
            (ClassId::FUNCTION, Form::Function(slots, result)) => {
                let result = result.map_or(Ok(Type::UNIT), |result| self.annotation(result))?;
                self.function_type(vec![result], slots.iter().copied())
            }
            (ClassId::FUNCTION, _) | (_, Form::Function(..)) => self
                .refuse(*span, "a function's type is written like `Function(Integer => String)`"),
            (_, Form::Generic(parts)) => self.class_type(class, parts, *span),
            _ => self.class_type(class, &[], *span),
        })
    }

    pub(super) fn generic_position(&self, name: Name) -> Option<usize> {
        let &[letter @ b'A'..=b'Z'] = self.text(name).as_bytes() else { return None };
        Some(usize::from(letter - b'A')).filter(|&position| position < self.generics)
    }

    fn class_type(&mut self, class: ClassId, parts: &[AnnotationId], span: Span) -> Check<Type> {
        let parts = parts.iter().map(|&part| self.annotation(part)).collect::<Check<Vec<_>>>()?;
        let wanted = if class == ClassId::TUPLE {
            parts.len().max(1)
        } else {
            self.symbols.classes[class].generics
        };
        if parts.len() != wanted {
            let name = self.symbols.class_name(class);
            return self.refuse(
                span,
                format!(
                    "`{name}` takes {} in brackets, not {}",
                    count(wanted, "type"),
                    parts.len()
                ),
            );
        }
        if class == ClassId::HASH && !matches!(self.symbols.types[parts[0]].head, Head::Generic(_))
        {
            self.require_hash_key(parts[0], span)?;
        }
        Ok(self.symbols.types.make(Head::Class(class), &parts))
    }

    pub(super) fn require_hash_key(&self, key: Type, span: Span) -> Check<()> {
        match key {
            Type::INTEGER | Type::STRING => Ok(()),
            _ => self.refuse(
                span,
                format!(
                    "the keys of a Hash are Integers or Strings, not {}",
                    self.symbols.show(key)
                ),
            ),
        }
    }

    /// The class or enum that a name stands for, after any modules before it.
    pub(super) fn class_named(&mut self, modules: &[Ident], name: Ident) -> Check<ClassId> {
        let mut module = self.module;
        for step in modules {
            module = match self.symbols.modules[module].modules.get(&step.name) {
                Some(&Symbol::Module(inner)) => {
                    self.note(step.span, Symbol::Module(inner));
                    inner
                }
                Some(_) => return Err(Problem::REPORTED),
                None => {
                    return self.refuse(
                        step.span,
                        format!("no module `{}` is imported", self.text(step.name)),
                    );
                }
            };
        }
        let found = if modules.is_empty() {
            // The host's types come last, so that a program's class may have the name of one.
            self.find_class(name.name).or_else(|| {
                self.find_external(name.name).filter(|found| matches!(found, Symbol::Class(_)))
            })
        } else {
            self.symbols.find_class_in(module, name.name)
        };
        found.inspect(|&symbol| self.note(name.span, symbol));
        match found {
            Some(Symbol::Class(class)) => Ok(class),
            Some(Symbol::Variant(variant)) => {
                let owner = self.symbols.class_name(self.symbols.variants[variant].class);
                self.refuse(
                    name.span,
                    format!(
                        "`{}` is a variant, not a type; its type is `{owner}`",
                        self.text(name.name)
                    ),
                )
            }
            Some(_) => Err(Problem::REPORTED),
            None => {
                self.note_wanted(name.span, || match modules.is_empty() {
                    true => self.wanted_bare(true),
                    false => Wanted::InModule { module, is_type: true },
                });
                let is_lost = self.symbols.modules[module].is_broken;
                Err(if is_lost { Problem::REPORTED } else { self.unknown_class(module, name) })
            }
        }
    }

    pub(super) fn find_class(&mut self, name: Name) -> Option<Symbol> {
        let own = self.symbols.modules[self.module].classes.get(&name).copied();
        match own {
            Some(Symbol::Class(_)) => own,
            _ => self
                .symbols
                .find_class_in(ModuleId::PRELUDE, name)
                .or_else(|| self.symbols.find_class_in(self.module, name)),
        }
    }

    fn unknown_class(&self, module: ModuleId, name: Ident) -> Problem {
        let text = self.text(name.name);
        let problem = self.problem(name.span, format!("there is no class or enum `{text}`"));
        if module == self.module
            && text.starts_with(char::is_uppercase)
            && let Some(hinted) =
                self.later(&problem, name, true).or(self.in_imported_module(&problem, name))
        {
            return hinted;
        }
        let ours = match text.to_ascii_lowercase().as_str() {
            "int" | "i64" | "long" => "Integer",
            "float" | "f64" | "number" => "Double",
            "bool" => "Boolean",
            "str" => "String",
            "map" | "dict" => "Hash",
            "array" | "vec" => "List",
            _ if text.len() == 1 => {
                return problem.help("a generic is declared after the name: `define f[A](a: A)`");
            }
            _ => {
                let known = [module, ModuleId::PRELUDE]
                    .into_iter()
                    .flat_map(|module| self.symbols.names_in(module));
                let offers = self
                    .options
                    .externals
                    .iter()
                    .filter(|(_, shape)| matches!(shape, Shape::Type(_)));
                let known = known.filter(|name| name.starts_with(char::is_uppercase));
                return problem.near(text, known.chain(offers.map(|(name, _)| name.as_str())));
            }
        };
        problem.help(format!("Lily calls it `{ours}`")).suggest(ours)
    }

    /// Brings the generics of a declaration into scope, after those around it.
    pub(super) fn add_generics(&mut self, letters: &[Ident]) -> Check<()> {
        for letter in letters {
            if self.generics == MAX_GENERICS {
                return self.refuse(letter.span, "there are no generics after `Z`");
            }
            self.symbols.types.generic(self.generics);
            self.generics += 1;
            if self.generic_position(letter.name) != Some(self.generics - 1) {
                let next = char::from(b'A' + self.generics as u8 - 1);
                return self.refuse(
                    letter.span,
                    format!(
                        "generics are named in the order of the alphabet, so this one is `{next}`"
                    ),
                );
            }
        }
        Ok(())
    }

    pub(super) fn result_type(
        &mut self,
        written: Option<AnnotationId>,
        allows_self: bool,
    ) -> Check<Type> {
        let Some(written) = written else { return Ok(Type::UNIT) };
        let Annotation { name, span, .. } = self.tree.annotations[written];
        match name.name {
            Name::SELF if allows_self => Ok(Type::RECEIVER),
            Name::SELF => {
                self.refuse(span, "only a class's method that is not static can return `self`")
            }
            _ => match self.annotation(written)? {
                Type::UNIT if self.source.is_some() => {
                    self.refuse(span, "a function that returns nothing leaves out `: Unit`")
                }
                ty => Ok(ty),
            },
        }
    }

    /// The type of a function that has `parts` so far, and then `slots`.
    fn function_type(
        &mut self,
        mut parts: Vec<Type>,
        slots: impl Iterator<Item = Slot>,
    ) -> Check<Type> {
        let mut previous: Option<Slot> = None;
        for slot in slots {
            let span = self.tree.annotations[slot.annotation].span;
            if previous.is_some_and(|previous| previous.variadic) {
                return self.refuse(span, "no parameter can follow one with `...`");
            }
            if previous.is_some_and(|previous| previous.optional) && !slot.optional {
                return self.refuse(span, "a required parameter cannot follow an optional one");
            }
            let mut ty = self.annotation(slot.annotation)?;
            if slot.variadic {
                ty = self.symbols.types.list(ty);
            }
            parts.push(if slot.optional {
                self.symbols.types.make(Head::Optional, &[ty])
            } else {
                ty
            });
            previous = Some(slot);
        }
        let variadic = previous.is_some_and(|last| last.variadic);
        Ok(self.symbols.types.make(Head::Function { variadic }, &parts))
    }

    /// The type and the parameters of a function, a constructor or a variant.
    pub(super) fn signature(
        &mut self,
        params: &[Param],
        receiver: Option<ClassId>,
        result: Type,
        owner: Owner,
    ) -> Check<(Type, Vec<Parameter>)> {
        let parts = [Some(result), receiver.map(|class| self.symbols.own_type(class))]
            .into_iter()
            .flatten()
            .collect();
        let ty = self.function_type(parts, params.iter().map(|param| param.slot))?;
        let mut described = Vec::from_iter(receiver.map(|_| Parameter::default()));
        let mut keywords = HashMap::default();
        for param in params {
            let span = self.tree.annotations[param.slot.annotation].span;
            match owner {
                Owner::Variant if param.slot.optional => {
                    return self.refuse(span, "a variant cannot have optional values");
                }
                Owner::Function if param.slot.optional && param.default.is_none() => {
                    return self
                        .refuse(span, "an optional parameter needs `=` and a default value");
                }
                _ => {}
            }
            let keyword = self.keyword_of(param, owner)?;
            if let Some(Ident { name, span }) = keyword
                && let Some(earlier) = keywords.insert(name, span)
            {
                let problem =
                    self.problem(span, format!("the keyword `:{}` is used twice", self.text(name)));
                return Err(problem.note(self.place(earlier), "first used here"));
            }
            let span = self.source.map(|_| param.name.map_or(span, |name| name.span.to(span)));
            described.push(Parameter {
                name: param.name.map(|it| it.name),
                keyword: keyword.map(|it| it.name),
                span,
            });
        }
        Ok((ty, described))
    }

    fn keyword_of(&self, param: &Param, owner: Owner) -> Check<Option<Ident>> {
        let Some(keyword) = param.keyword else { return Ok(None) };
        match (keyword.name, param.name) {
            _ if owner == Owner::Forward => self.refuse(
                keyword.span,
                "a forward declaration has no keywords; give them where it is defined",
            ),
            (Name::UNDERSCORE, None) => self.refuse(
                keyword.span,
                "`:_` takes a parameter's name, and a variant's values have none",
            ),
            (Name::UNDERSCORE, name) => Ok(name),
            _ => Ok(Some(keyword)),
        }
    }
}
