//! What may stand at the cursor, from what the checker looked for there.

use polylect_core::analysis::{Definition, Kind};
use polylect_core::interface::Shape;
use polylect_core::{Frontend, Options};

use crate::Lily;
use crate::check::Checker;
use crate::check::import::folder_of;
use crate::check::symbols::{ClassId, ExternalId, ModuleId, Origin, Scope, Symbol, Symbols};
use crate::syntax::names::Name;
use crate::syntax::tree::{Access, Dispatch};

/// The words that mean something by themselves.
const BUILT_IN_WORDS: [&str; 3] = ["true", "false", "unit"];
/// The keywords that belong inside a class.
const CLASS_WORDS: [&str; 6] = ["public", "protected", "private", "static", "virtual", "self"];

#[derive(Clone)]
pub(in crate::check) enum Wanted {
    /// A name that needs no dot before it. The scopes are as they were at that point.
    Bare {
        scopes: [Scope; 3],
        inside: Option<ClassId>,
        is_type: bool,
    },
    InModule {
        module: ModuleId,
        is_type: bool,
    },
    InExternal(ExternalId),
    /// A member of an instance, or else of the class itself, for code `inside` a class or not.
    Member {
        class: ClassId,
        inside: Option<ClassId>,
        of_instance: bool,
    },
    Property(ClassId),
    Variant(ClassId),
    Keyword(Vec<Name>),
    /// A module: one of `builtin`, or a file in `folder`.
    Import {
        builtin: Vec<&'static str>,
        folder: String,
    },
}

impl Checker<'_> {
    pub(in crate::check) fn wanted_bare(&self, is_type: bool) -> Wanted {
        let module = &self.symbols.modules[self.module];
        let scopes = [module.values.clone(), module.classes.clone(), module.modules.clone()];
        Wanted::Bare { scopes, inside: self.class, is_type }
    }

    pub(in crate::check) fn wanted_member(&self, class: ClassId, of_instance: bool) -> Wanted {
        Wanted::Member { class, inside: self.class, of_instance }
    }

    pub(in crate::check) fn wanted_import(&self, path: &str) -> Wanted {
        let builtin = self.module_names().filter(|_| !path.contains('/')).collect();
        let folder = format!("{}{}", self.symbols.modules[self.module].root, folder_of(path));
        Wanted::Import { builtin, folder }
    }
}

impl Symbols {
    /// Those that hide others come first.
    pub(super) fn candidates(
        &mut self,
        wanted: Wanted,
        options: &Options,
        files: &[String],
    ) -> Vec<Definition> {
        let mut plain = Vec::new();
        let mut found = match wanted {
            Wanted::Bare { scopes, inside, is_type } => {
                let found = self.bare_names(&scopes, inside, options);
                if is_type {
                    return self.definitions(found, true);
                }
                let words = BUILT_IN_WORDS.into_iter().chain(inside.map(|_| "self"));
                plain.extend(words.map(|word| Definition::new(Kind::Keyword, word)));
                let mut keywords = Lily.keywords();
                keywords
                    .retain(|word| inside.is_some() || !CLASS_WORDS.contains(&word.name.as_str()));
                plain.extend(
                    keywords.iter().map(|word| Definition::of_builtin(Kind::Keyword, word)),
                );
                found
            }
            Wanted::InModule { module, is_type } => {
                let found = self.module_members(module);
                return self.definitions(found, is_type);
            }
            Wanted::InExternal(id) => {
                let external = self.externals[id].clone();
                let Shape::Module(members) = &external.shape else { return plain };
                let add = |(name, shape): &(String, Shape)| {
                    let path = [&external.path[..], std::slice::from_ref(name)].concat();
                    (name.clone(), self.add_external(path, shape.clone(), external.origin))
                };
                members.iter().map(add).collect()
            }
            Wanted::Member { class, inside, of_instance } => {
                let mut found = self.class_members(class, inside);
                found.retain(|&(_, member)| self.is_reached(member, class, of_instance));
                found
            }
            Wanted::Property(class) => {
                let mut found = self.class_members(class, Some(class));
                found.retain(|(_, member)| matches!(member, Symbol::Property(_)));
                found
            }
            Wanted::Variant(class) => {
                let mut found = self.class_members(class, None);
                found.retain(|(_, member)| matches!(member, Symbol::Variant(_)));
                found
            }
            Wanted::Keyword(names) => {
                return names
                    .iter()
                    .map(|&name| Definition::new(Kind::Variable, &self.names[name]))
                    .collect();
            }
            Wanted::Import { builtin, folder } => {
                let stems = files
                    .iter()
                    .filter_map(|file| file.strip_prefix(&folder)?.strip_suffix(".lily"));
                let names = stems.filter(|stem| !stem.contains('/')).chain(builtin);
                return names.map(|name| Definition::new(Kind::Module, name)).collect();
            }
        };
        found.retain(
            |(_, symbol)| !matches!(*symbol, Symbol::Variable(id) if !self.variables[id].is_ready),
        );
        let mut definitions = self.definitions(found, false);
        definitions.extend(plain);
        definitions
    }

    /// Each under the name by which it is found here, which an import may have changed.
    fn definitions(&mut self, found: Vec<(String, Symbol)>, only_types: bool) -> Vec<Definition> {
        let fits = |(name, symbol): &(String, Symbol)| {
            let is_hidden = name.is_empty() || matches!(&**name, "__main__" | "__module__");
            !is_hidden && (!only_types || matches!(symbol, Symbol::Class(_) | Symbol::Module(_)))
        };
        let define = |(name, symbol)| {
            let mut definition = self.definition(symbol);
            definition.name = name;
            definition
        };
        found.into_iter().filter(fits).map(define).collect()
    }

    fn bare_names(
        &mut self,
        scopes: &[Scope],
        inside: Option<ClassId>,
        options: &Options,
    ) -> Vec<(String, Symbol)> {
        let declared = scopes.iter().flatten();
        let mut found: Vec<_> =
            declared.map(|(&name, &symbol)| (self.names[name].into(), symbol)).collect();
        for (name, member) in
            inside.map(|class| self.class_members(class, inside)).unwrap_or_default()
        {
            match member {
                Symbol::Function(_) => found.push((name, member)),
                Symbol::Property(_) => found.push((format!("@{name}"), member)),
                _ => {}
            }
        }
        found.extend(self.module_members(ModuleId::PRELUDE));
        for (offers, origin) in
            [(&options.variables, Origin::Variable), (&options.externals, Origin::Offer)]
        {
            for (name, shape) in offers.iter() {
                found.push((
                    name.clone(),
                    self.add_external(vec![name.clone()], shape.clone(), origin),
                ));
            }
        }
        found
    }

    fn module_members(&mut self, module: ModuleId) -> Vec<(String, Symbol)> {
        let names: Vec<String> = self.names_in(module).map(String::from).collect();
        let find = |text: String| {
            let name = self.names.intern(&text);
            Some((text, self.find_in(module, name)?))
        };
        names.into_iter().filter_map(find).collect()
    }

    /// The members of `class` that code `inside` a class, or outside of all, may use.
    fn class_members(&mut self, class: ClassId, inside: Option<ClassId>) -> Vec<(String, Symbol)> {
        let names: Vec<String> = self.member_names(class).map(String::from).collect();
        let find = |text: String| {
            let name = self.names.intern(&text);
            let member = self.member(class, name)?;
            let (owner, access) = match member {
                Symbol::Function(id) => (self.functions[id].class?, self.functions[id].access),
                Symbol::Property(id) => (self.properties[id].class, self.properties[id].access),
                _ => (class, Access::Public),
            };
            self.may_access(inside, owner, access).then_some((text, member))
        };
        names.into_iter().filter_map(find).collect()
    }

    /// Whether `member` is one to offer after an instance of `class`, or else after the class.
    fn is_reached(&self, member: Symbol, class: ClassId, by_instance: bool) -> bool {
        match member {
            Symbol::Function(id) if by_instance => self.functions[id].dispatch != Dispatch::Static,
            Symbol::Function(id) => self.functions[id].class == Some(class),
            Symbol::Property(_) => by_instance,
            Symbol::Variant(_) => !by_instance,
            Symbol::External(id) => {
                by_instance
                    == matches!(self.externals[id].origin, Origin::Method(_) | Origin::Field(_))
            }
            _ => true,
        }
    }
}
