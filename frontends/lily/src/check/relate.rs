//! How types relate: whether one fits another, what two have in common, and what a call's
//! arguments say about its generics.
//!
//! A value may be of a subclass of what is wanted. Inside brackets classes must be equal, and a
//! function's parameters vary the other way round. `?` fits everything.

use polylect_core::stack;

use super::symbols::ClassId;
use super::symbols::Symbols;
use super::types::{Head, Type, Types};

/// Generics are the letters `A` to `Z`.
pub(super) const MAX_GENERICS: usize = 26;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variance {
    Subclass,
    Superclass,
    Exact,
}

/// What is known so far about the generics of one call.
pub(super) struct Solution {
    /// None if the generics belong to the caller, and so are not to be solved.
    generics: Option<[Type; MAX_GENERICS]>,
    scooped: Vec<Type>,
}

impl Solution {
    pub fn open() -> Solution {
        Solution { generics: Some([Type::UNKNOWN; MAX_GENERICS]), scooped: Vec::new() }
    }

    /// Open, but for the first `count` generics, which stand for themselves.
    pub fn open_after(count: usize, types: &mut Types) -> Solution {
        let generics =
            std::array::from_fn(|at| if at < count { types.generic(at) } else { Type::UNKNOWN });
        Solution { generics: Some(generics), scooped: Vec::new() }
    }

    pub fn fixed() -> Solution {
        Solution { generics: None, scooped: Vec::new() }
    }

    /// `ty` as far as it is solved.
    pub fn apply(&self, types: &mut Types, ty: Type) -> Type {
        self.generics.as_ref().map_or(ty, |generics| types.substitute(ty, generics, None))
    }

    /// The result of the call.
    pub fn finish(&self, types: &mut Types, result: Type) -> Type {
        let solve = |generics: &[Type; _]| types.substitute(result, generics, Some(&self.scooped));
        self.generics.as_ref().map_or(result, solve)
    }
}

impl Symbols {
    /// Whether a value of type `found` may stand where `wanted` is asked for.
    pub(super) fn fits(&mut self, wanted: Type, found: Type) -> bool {
        wanted == found || self.solve(&mut Solution::fixed(), wanted, found)
    }

    /// As [`Symbols::fits`], but learns what the generics in `wanted` are.
    pub(super) fn solve(&mut self, solution: &mut Solution, wanted: Type, found: Type) -> bool {
        self.relate(solution, wanted, found, Variance::Subclass)
    }

    fn relate(
        &mut self,
        solution: &mut Solution,
        wanted: Type,
        found: Type,
        variance: Variance,
    ) -> bool {
        if wanted == found && !self.types[wanted].has_generic {
            return true;
        }
        stack::grow(|| match (self.types[wanted].head, self.types[found].head) {
            (Head::Scoop, _) => {
                solution.scooped.push(if found == Type::UNKNOWN { Type::UNIT } else { found });
                true
            }
            (Head::Unknown, _) => found != Type::RECEIVER,
            (_, Head::Unknown) => true,
            (Head::Generic(position), _) => match &mut solution.generics {
                Some(generics) => self.bind(&mut generics[usize::from(position)], found, variance),
                None => wanted == found,
            },
            (Head::Function { .. }, Head::Function { .. }) => {
                self.relate_functions(solution, wanted, found)
            }
            _ => {
                self.heads_agree(wanted, found, variance)
                    && (0..self.shared_parts(wanted, found)).all(|index| {
                        let (wanted, found) = self.parts_at(wanted, found, index);
                        self.relate(solution, wanted, found, Variance::Exact)
                    })
            }
        })
    }

    fn bind(&mut self, known: &mut Type, found: Type, variance: Variance) -> bool {
        if !self.types[*known].has_unknown {
            return self.relate(&mut Solution::fixed(), *known, found, variance);
        }
        self.unify(*known, found).map(|merged| *known = merged).is_some()
    }

    fn relate_functions(&mut self, solution: &mut Solution, wanted: Type, found: Type) -> bool {
        let params_fit = self.arities_agree(wanted, found)
            && (1..self.types[wanted].parts.len()).all(|index| {
                let (wanted, found) = self.params_at(wanted, found, index);
                self.relate(solution, wanted, found, Variance::Superclass)
            });
        let (wanted, found) = self.parts_at(wanted, found, 0);
        // A caller that wants no result can ignore one.
        params_fit
            && (self.relate(solution, wanted, found, Variance::Subclass) || wanted == Type::UNIT)
    }

    /// The type that is `wanted`, completed by `found`, if that fits.
    pub(super) fn unify(&mut self, wanted: Type, found: Type) -> Option<Type> {
        self.merge(wanted, found, Variance::Subclass)
    }

    /// A type that covers both, whichever is the wider.
    pub(super) fn common(&mut self, one: Type, other: Type) -> Option<Type> {
        self.unify(one, other).or_else(|| self.unify(other, one))
    }

    fn merge(&mut self, wanted: Type, found: Type, variance: Variance) -> Option<Type> {
        if wanted == found || found == Type::UNKNOWN {
            return Some(wanted);
        }
        if wanted == Type::UNKNOWN {
            return (found != Type::RECEIVER && !self.types[found].has_scoop).then_some(found);
        }
        stack::grow(|| {
            if self.types.is_function(wanted) && self.types.is_function(found) {
                return self.merge_functions(wanted, found);
            }
            if !self.heads_agree(wanted, found, variance) {
                return None;
            }
            let mut parts = self.types[wanted].parts.clone();
            for index in 0..self.shared_parts(wanted, found) {
                parts[index] =
                    self.merge(parts[index], self.types[found].parts[index], Variance::Exact)?;
            }
            Some(self.types.make(self.types[wanted].head, &parts))
        })
    }

    fn merge_functions(&mut self, wanted: Type, found: Type) -> Option<Type> {
        if !self.arities_agree(wanted, found) {
            return None;
        }
        let (one, other) = self.parts_at(wanted, found, 0);
        let mut parts = vec![self.unify(one, other).unwrap_or(Type::UNIT)];
        for index in 1..self.types[wanted].parts.len() {
            let (wanted, found) = self.params_at(wanted, found, index);
            parts.push(self.merge(wanted, found, Variance::Superclass)?);
        }
        let variadic = self.types.is_variadic(wanted) && self.types.is_variadic(found);
        Some(self.types.make(Head::Function { variadic }, &parts))
    }

    fn heads_agree(&self, wanted: Type, found: Type, variance: Variance) -> bool {
        let (wanted, found) = (&self.types[wanted], &self.types[found]);
        match (wanted.head, found.head, variance) {
            (Head::Class(ClassId::TUPLE), ..) => {
                wanted.head == found.head && wanted.parts.len() == found.parts.len()
            }
            (Head::Class(base), Head::Class(derived), Variance::Subclass)
            | (Head::Class(derived), Head::Class(base), Variance::Superclass) => {
                self.inherits(derived, base)
            }
            _ => wanted.head == found.head,
        }
    }

    /// Whether function `found` has the parameters of `wanted`, and beyond them only optional ones.
    fn arities_agree(&self, wanted: Type, found: Type) -> bool {
        let extra = self.types.params(found).get(self.types.params(wanted).len()..);
        extra.is_some_and(|extra| extra.iter().all(|&param| self.types.is_optional(param)))
    }

    /// A subclass has the generics of its parent first, and may add more.
    fn shared_parts(&self, one: Type, other: Type) -> usize {
        self.types[one].parts.len().min(self.types[other].parts.len())
    }

    fn parts_at(&self, wanted: Type, found: Type, index: usize) -> (Type, Type) {
        (self.types[wanted].parts[index], self.types[found].parts[index])
    }

    /// An optional parameter can serve as a required one.
    fn params_at(&self, wanted: Type, found: Type, index: usize) -> (Type, Type) {
        let (wanted, found) = self.parts_at(wanted, found, index);
        (wanted, if self.types.is_optional(wanted) { found } else { self.types.required(found) })
    }
}
