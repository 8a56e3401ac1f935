//! Types, each stored once, so that equal types are equal numbers.

use foldhash::HashMap;

use super::symbols::{Class, ClassId};
use crate::arena::{Arena, Numbered, numbered};

numbered!(TypeData => Type);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// `?`: not inferred yet.
    Unknown,
    /// The type of a statement that never completes.
    Never,
    /// `$1`: any types, gathered from the arguments of a builtin.
    Scoop,
    /// The result `self`: whatever the receiver is.
    Receiver,
    Generic(u8),
    /// The one part is the type of a parameter that may be left out.
    Optional,
    /// The parts are the result, then the parameters. A variadic one's last is a List.
    Function {
        variadic: bool,
    },
    Class(ClassId),
}

#[derive(Clone)]
pub(crate) struct TypeData {
    pub head: Head,
    pub parts: Box<[Type]>,
    pub has_unknown: bool,
    pub has_generic: bool,
    pub has_scoop: bool,
    /// How many names it takes to write the type out.
    pub size: u32,
    /// How many of them nest.
    pub height: u32,
}

impl Type {
    pub const INTEGER: Type = Type(0);
    pub const DOUBLE: Type = Type(1);
    pub const BYTE: Type = Type(2);
    pub const BOOLEAN: Type = Type(3);
    pub const STRING: Type = Type(4);
    pub const BYTES: Type = Type(5);
    pub const UNIT: Type = Type(6);
    pub const UNKNOWN: Type = Type(7);
    pub const NEVER: Type = Type(8);
    pub const SCOOP: Type = Type(9);
    pub const RECEIVER: Type = Type(10);
}

#[derive(Clone, Default)]
pub(crate) struct Types {
    data: Arena<TypeData>,
    numbers: HashMap<Head, HashMap<Box<[Type]>, Type>>,
}

impl Types {
    pub fn new() -> Types {
        let mut types = Types::default();
        let plain = (0..=ClassId::UNIT.index()).map(|class| Head::Class(Class::id(class)));
        for head in plain.chain([Head::Unknown, Head::Never, Head::Scoop, Head::Receiver]) {
            types.make(head, &[]);
        }
        types
    }

    pub fn make(&mut self, head: Head, parts: &[Type]) -> Type {
        let known = self.numbers.entry(head).or_default();
        if let Some(&ty) = known.get(parts) {
            return ty;
        }
        let any = |test: fn(&TypeData) -> bool| parts.iter().any(|&part| test(&self.data[part]));
        let ty = self.data.add(TypeData {
            head,
            parts: parts.into(),
            has_unknown: head == Head::Unknown || any(|part| part.has_unknown),
            has_generic: matches!(head, Head::Generic(_)) || any(|part| part.has_generic),
            has_scoop: head == Head::Scoop || any(|part| part.has_scoop),
            size: parts.iter().fold(1, |size, &part| self.data[part].size.saturating_add(size)),
            height: 1 + parts.iter().map(|&part| self.data[part].height).max().unwrap_or(0),
        });
        known.insert(parts.into(), ty);
        ty
    }

    pub fn list(&mut self, item: Type) -> Type {
        self.make(Head::Class(ClassId::LIST), &[item])
    }

    pub fn generic(&mut self, position: usize) -> Type {
        self.make(Head::Generic(position as u8), &[])
    }

    /// The generic at `position`, if anything has used it.
    pub fn known_generic(&self, position: usize) -> Option<Type> {
        self.numbers.get(&Head::Generic(position as u8))?.values().next().copied()
    }

    pub fn class_of(&self, ty: Type) -> Option<ClassId> {
        match self[ty].head {
            Head::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The parts of `ty`, if it is of exactly this class.
    pub fn parts_of(&self, ty: Type, class: ClassId) -> Option<&[Type]> {
        (self[ty].head == Head::Class(class)).then(|| &*self[ty].parts)
    }

    pub fn is_function(&self, ty: Type) -> bool {
        matches!(self[ty].head, Head::Function { .. })
    }

    pub fn is_variadic(&self, ty: Type) -> bool {
        self[ty].head == Head::Function { variadic: true }
    }

    pub fn result(&self, function: Type) -> Type {
        self[function].parts.first().copied().unwrap_or(Type::UNIT)
    }

    pub fn params(&self, function: Type) -> &[Type] {
        self[function].parts.get(1..).unwrap_or_default()
    }

    pub fn is_optional(&self, param: Type) -> bool {
        self[param].head == Head::Optional
    }

    /// The type of a parameter's value, whether or not it may be left out.
    pub fn required(&self, param: Type) -> Type {
        if self.is_optional(param) { self[param].parts[0] } else { param }
    }

    /// `ty` with each generic replaced by its entry in `generics`, and `$1` by `scooped`.
    pub fn substitute(&mut self, ty: Type, generics: &[Type], scooped: Option<&[Type]>) -> Type {
        let TypeData { head, has_generic, has_scoop, .. } = self[ty];
        if !(has_generic || has_scoop) {
            return ty;
        }
        if let Head::Generic(position) = head {
            return generics.get(usize::from(position)).copied().unwrap_or(ty);
        }
        let mut parts = Vec::with_capacity(self[ty].parts.len());
        for index in 0..self[ty].parts.len() {
            match (self[ty].parts[index], scooped) {
                (Type::SCOOP, Some(scooped)) => parts.extend(scooped),
                (part, _) => parts
                    .push(polylect_core::stack::grow(|| self.substitute(part, generics, scooped))),
            }
        }
        self.make(head, &parts)
    }

    /// The type that a member declared as `ty` has in an instance of type `owner`.
    pub fn as_member_of(&mut self, ty: Type, owner: Type) -> Type {
        if !self[ty].has_generic {
            return ty;
        }
        let generics = self[owner].parts.clone();
        self.substitute(ty, &generics, None)
    }
}

impl std::ops::Index<Type> for Types {
    type Output = TypeData;

    fn index(&self, ty: Type) -> &TypeData {
        &self.data[ty]
    }
}
