//! What follows a dot, and what a call takes and gives, as far as a value is [`Known`].

use polylect_core::analysis::{Definition, DefinitionId, Kind};
use polylect_core::interface::{Callable, Shape};

use super::{Known, Resolver, declarations};
use crate::syntax::{NodeId, Tree};

/// The builtin types that a call of their name makes.
const TYPES: [&str; 11] = [
    "bool",
    "int",
    "float",
    "str",
    "list",
    "set",
    "dict",
    "date",
    "datetime",
    "timedelta",
    "monthdelta",
];

/// What the commonest builtins give. A method has its type before it.
const RESULTS: [(&str, &[&str]); 6] = [
    (
        "str",
        &[
            "repr",
            "ascii",
            "xmlescape",
            "csv",
            "asjson",
            "urlquote",
            "urlunquote",
            "chr",
            "hex",
            "format",
            "str.upper",
            "str.lower",
            "str.capitalize",
            "str.strip",
            "str.lstrip",
            "str.rstrip",
            "str.removeprefix",
            "str.removesuffix",
            "str.replace",
            "str.join",
            "Template.renders",
        ],
    ),
    ("list", &["sorted", "str.split", "str.rsplit", "str.splitlines"]),
    ("int", &["len", "ord"]),
    ("datetime", &["now", "utcnow"]),
    ("date", &["today"]),
    ("color", &["rgb", "hls", "hsv"]),
];

type Member = (Definition, Known);

impl Resolver<'_> {
    /// Those of the members of `owner` whose names are `wanted`.
    pub(super) fn members(&mut self, owner: &Known, wanted: &dyn Fn(&str) -> bool) -> Vec<Member> {
        let callables = |kind, all: &mut dyn Iterator<Item = &Callable>| -> Vec<Member> {
            all.filter(|callable| wanted(callable.name()))
                .map(|callable| member(kind, callable))
                .collect()
        };
        let mut found: Vec<Member> = match owner {
            Known::Library => {
                let modules = self.options.modules.iter();
                modules
                    .map(|module| (Definition::of_module(module), Known::Module(module)))
                    .collect()
            }
            Known::Module(module) => {
                let types = module.types().iter().filter(|def| wanted(def.name()));
                let types =
                    types.map(|&def| (Definition::of_type(def), Known::Shaped(Shape::Type(def))));
                types.chain(callables(Kind::Function, &mut module.functions().iter())).collect()
            }
            Known::Shaped(Shape::Module(members)) => members
                .iter()
                .map(|(name, shape)| (Definition::of_shape(name, shape), Known::of_shape(shape)))
                .collect(),
            Known::Shaped(Shape::Type(def)) => {
                let mut found = callables(Kind::Function, &mut def.description().functions.iter());
                found.extend(callables(Kind::Constant, &mut def.description().constants.iter()));
                found
            }
            Known::Shaped(Shape::Host(def)) => {
                let mut found = callables(Kind::Method, &mut def.description().methods.iter());
                found.extend(callables(
                    Kind::Field,
                    &mut def.description().fields.iter().map(|field| &field.get),
                ));
                found
            }
            Known::Group(folder) => {
                let entries =
                    self.neighbours.in_folder(folder).into_iter().filter(|(name, _)| wanted(name));
                entries.filter_map(|(name, known)| self.neighbour(&name, known)).collect()
            }
            Known::Neighbour(file, NodeId::ROOT) => self
                .neighbours
                .tree(file)
                .map(|tree| helpers(&tree, file, wanted))
                .unwrap_or_default(),
            Known::Dict(keys) => {
                keys.iter().map(|key| (Definition::new(Kind::Field, key), Known::Nothing)).collect()
            }
            _ => Vec::new(),
        };
        found.retain(|(definition, _)| wanted(&definition.name));
        // A datetime has a date's methods too. The module `color` and the type share their name.
        let (prefixes, is_module) = match (owner, owner.type_name()) {
            (Known::Global(name), _) => (vec![name.as_str()], true),
            (_, Some("datetime")) => (vec!["datetime", "date"], false),
            (_, name) => (Vec::from_iter(name), false),
        };
        for entry in &self.builtins {
            let Some((prefix, name)) = entry.name.split_once('.') else { continue };
            let is_method = entry.section.starts_with("Methods");
            if prefixes.contains(&prefix)
                && is_method != is_module
                && !name.contains('.')
                && wanted(name)
            {
                let kind = if is_method { Kind::Method } else { Kind::Function };
                found
                    .push((Definition::of_builtin(kind, entry), Known::Global(entry.name.clone())));
            }
        }
        found
    }

    /// For completion: a value of which nothing is known may have any method, and the attributes
    /// that the file reads from its `variable` elsewhere.
    pub(super) fn likely_members(
        &mut self,
        owner: &Known,
        variable: Option<DefinitionId>,
    ) -> Vec<Definition> {
        let mut found: Vec<_> =
            self.members(owner, &|_| true).into_iter().map(|member| member.0).collect();
        if matches!(owner, Known::Nothing | Known::Dict(_) | Known::Builtin("dict")) {
            let read = variable.and_then(|variable| self.attributes.get(&variable));
            found
                .extend(read.into_iter().flatten().map(|&name| Definition::new(Kind::Field, name)));
        }
        if matches!(owner, Known::Nothing) {
            let methods = self.builtins.iter().filter(|entry| entry.section.starts_with("Methods"));
            found.extend(methods.map(|entry| Definition::of_builtin(Kind::Method, entry)));
        }
        found
    }

    /// The parameters of `callee`, if it is a template with a signature.
    pub(super) fn parameters_of(&mut self, callee: &Known) -> Vec<Definition> {
        let found = match callee {
            Known::Def(template) => declarations::parameters(self.tree, *template),
            Known::Neighbour(file, template) if let Some(tree) = self.neighbours.tree(file) => {
                declarations::parameters(&tree, *template)
            }
            _ => Vec::new(),
        };
        found.into_iter().map(|(parameter, _)| parameter).collect()
    }
}

impl Known {
    /// What a call of it gives.
    pub(super) fn result(&self) -> Known {
        match self {
            Known::Shaped(Shape::Function(signature)) => Known::of_shape(&signature.result),
            Known::Shaped(Shape::Type(def)) => Known::Shaped(Shape::Host(*def)),
            Known::Global(name) => {
                let made = TYPES.into_iter().find(|ty| ty == name);
                let listed = || RESULTS.iter().find(|(_, names)| names.contains(&name.as_str()));
                made.or_else(|| Some(listed()?.0)).map_or(Known::Nothing, Known::Builtin)
            }
            _ => Known::Nothing,
        }
    }

    /// What a loop over it gives.
    pub(super) fn item(&self) -> Known {
        match self {
            Known::Shaped(Shape::List(item)) => Known::of_shape(item),
            Known::Shaped(Shape::Host(def)) => {
                def.description().item.as_ref().map(Known::of_shape).unwrap_or_default()
            }
            _ => Known::Nothing,
        }
    }
}

fn member(kind: Kind, callable: &Callable) -> Member {
    let known = match kind {
        Kind::Field | Kind::Constant => Known::of_shape(&callable.signature().result),
        _ => Known::Shaped(Shape::Function(callable.signature().clone())),
    };
    (Definition::of_callable(kind, callable), known)
}

/// The `def`s at the top level of another file.
fn helpers(tree: &Tree, file: &str, wanted: &dyn Fn(&str) -> bool) -> Vec<Member> {
    let helper = |&id: &NodeId| {
        let name = tree.template_name(id).filter(|name| wanted(name))?;
        let place = tree.source.at(declarations::def_name(tree, id)?);
        Some((declarations::template(tree, id, name, place), Known::Neighbour(file.into(), id)))
    };
    tree.content(NodeId::ROOT).iter().filter_map(helper).collect()
}
