//! Matches a call's arguments to parameters, for natives and scripts' functions alike.

use super::{Native, ParamKind};
use crate::{Dict, Error, Fault, Result, Str, Value};

/// The arguments of a call.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Arguments<'a> {
    /// Those given by position.
    pub positional: &'a [Value],
    /// Those given by name, in the order of the call.
    pub keywords: &'a [(Str, Value)],
}

impl<'a> Arguments<'a> {
    /// Arguments by position and by name.
    pub fn new(positional: &'a [Value], keywords: &'a [(Str, Value)]) -> Arguments<'a> {
        Arguments { positional, keywords }
    }
}

/// A list of parameters in which those that take one positional argument come first.
pub(crate) trait Params {
    fn function_name(&self) -> &str;
    fn count(&self) -> usize;
    fn param(&self, index: usize) -> (&str, ParamKind);
    /// The parameter that takes this keyword.
    fn find(&self, keyword: &str) -> Option<usize>;
    fn ignores_unknown_keywords(&self) -> bool;
    /// Whether the first parameter is a method's receiver, which its caller does not count.
    fn has_receiver(&self) -> bool {
        false
    }
}

impl Params for Native {
    fn function_name(&self) -> &str {
        self.name
    }

    fn count(&self) -> usize {
        self.params.len()
    }

    fn param(&self, index: usize) -> (&str, ParamKind) {
        (self.params[index].name, self.params[index].kind)
    }

    fn find(&self, keyword: &str) -> Option<usize> {
        self.params.iter().position(|param| {
            let collects = matches!(param.kind, ParamKind::Rest | ParamKind::Keywords);
            param.name == keyword && !param.is_positional_only && !collects
        })
    }

    fn ignores_unknown_keywords(&self) -> bool {
        false
    }

    fn has_receiver(&self) -> bool {
        self.params.first().is_some_and(|param| param.name == "this")
    }
}

/// Fills one slot for each parameter. The slots start unset.
pub(crate) struct Binder<'a, P> {
    pub params: &'a P,
    pub slots: &'a mut [Value],
}

impl<P: Params> Binder<'_, P> {
    fn position_of(&self, kind: ParamKind) -> Option<usize> {
        // Parameters that collect are the last two.
        (0..self.params.count()).rev().take(2).find(|&index| self.params.param(index).1 == kind)
    }

    /// Binds all arguments. If there is a rest parameter, returns it with the arguments for it.
    pub fn bind<I: ExactSizeIterator<Item = Value>>(
        &mut self,
        mut positional: I,
        keywords: impl Iterator<Item = (Str, Value)>,
    ) -> Result<Option<(usize, I)>> {
        let (name, given) = (self.params.function_name(), positional.len());
        let by_position = |&index: &usize| {
            matches!(self.params.param(index).1, ParamKind::Required | ParamKind::Optional)
        };
        let takes = (0..self.params.count()).take_while(by_position).count();
        let rest = self.position_of(ParamKind::Rest);
        if given > takes && rest.is_none() {
            return Err(too_many(self.params, takes, given));
        }
        for (slot, argument) in self.slots[..takes].iter_mut().zip(&mut positional) {
            *slot = argument;
        }
        self.bind_keywords(keywords)?;
        for index in 0..takes {
            if let (param, ParamKind::Required) = self.params.param(index)
                && self.slots[index].is_unset()
            {
                return Err(missing(name, param));
            }
        }
        Ok(rest.map(|rest| (rest, positional)))
    }

    fn bind_keywords(&mut self, keywords: impl Iterator<Item = (Str, Value)>) -> Result<()> {
        let name = self.params.function_name();
        let others = self.position_of(ParamKind::Keywords).map(|index| {
            let others = Dict::new();
            self.slots[index] = others.clone().into();
            others
        });
        for (keyword, value) in keywords {
            let is_repeated = match (self.params.find(&keyword), &others) {
                (Some(index), _) => !std::mem::replace(&mut self.slots[index], value).is_unset(),
                (None, Some(others)) => others.insert((&keyword).into(), value)?.is_some(),
                (None, None) if self.params.ignores_unknown_keywords() => false,
                (None, None) => {
                    return Err(misfit(format!("`{name}` takes no keyword `{keyword}`")));
                }
            };
            if is_repeated {
                return Err(misfit(format!("`{name}` got two values for `{keyword}`")));
            }
        }
        Ok(())
    }
}

fn misfit(message: String) -> Error {
    Error::new(Fault::Arguments, message)
}

#[cold]
pub(super) fn too_many(params: &impl Params, most: usize, given: usize) -> Error {
    let (function, unseen) = (params.function_name(), usize::from(params.has_receiver()));
    let (most, given) = (most.saturating_sub(unseen), given - unseen);
    let most = match most {
        0 => "no positional arguments".into(),
        1 => "at most 1 argument".into(),
        _ => format!("at most {most} arguments"),
    };
    misfit(format!("`{function}` takes {most}, but got {given}"))
}

#[cold]
pub(super) fn missing(function: &str, param: &str) -> Error {
    misfit(format!("`{function}` needs an argument for `{param}`"))
}
