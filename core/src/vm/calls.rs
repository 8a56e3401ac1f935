//! Calls that need more than a jump: from Rust, with keywords or spreads, of natives and objects.

use super::execute::Position;
use super::registers::Stack;
use super::{Context, Cursor, Linked};
use crate::compile::CallSite;
use crate::interface::TypeDef;
use crate::internal::proxy::{self, Method};
use crate::ir::Passing;
use crate::native::Binder;
use crate::value::{Closure, not_callable};
use crate::{Arguments, Error, Fault, List, Native, Result, Str, Value, budget, stack};

const SPARE_STACKS: usize = 16;
const SPARE_REGISTERS: usize = 4096;
const ARGUMENTS_PER_STEP: usize = 8;
/// Objects can name each other as their callee without end.
const MAX_REDIRECTS: usize = 64;

/// A call's arguments before they are bound. The VM keeps one, to save allocating.
#[derive(Default)]
pub(super) struct Gathered {
    pub positional: Vec<Value>,
    keywords: Vec<(Str, Value)>,
}

impl Context<'_> {
    /// Calls a function, a native or an object.
    #[inline]
    pub fn call(&mut self, callee: &Value, arguments: &[Value]) -> Result<Value> {
        self.call_with(callee, Arguments::new(arguments, &[]))
    }

    /// Calls a function, a native or an object, with keywords too.
    #[inline]
    pub fn call_with(&mut self, callee: &Value, arguments: Arguments) -> Result<Value> {
        self.nested(|cx| cx.call_here(callee, &arguments))
    }

    /// Runs `level`, which a script can make come back here, with room for it on Rust's stack.
    #[inline(always)]
    pub(super) fn nested<R>(&mut self, level: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        // In a local, since reading the field back just after the store makes the processor wait.
        let outer = self.vm.nesting;
        self.vm.nesting = outer + 1;
        let result = stack::grow_charged(outer + 1, || level(self));
        self.vm.nesting = outer;
        result
    }

    /// `arguments` is borrowed: copying what the caller has only just stored is slow.
    #[inline(never)]
    fn call_here(&mut self, callee: &Value, arguments: &Arguments) -> Result<Value> {
        let is_due = budget::with_meter(budget::Meter::tick);
        self.sample_callee(callee);
        if is_due {
            self.checkpoint()?;
        }
        let mut stack = self.vm.spare_stacks.pop().unwrap_or_default();
        let result = match self.prepare(&mut stack, callee, *arguments)? {
            Some(result) => result,
            None => self.execute(&mut stack)?,
        };
        if self.vm.spare_stacks.len() < SPARE_STACKS && stack.values.len() <= SPARE_REGISTERS {
            stack.values.first_mut().map(Value::take);
            self.vm.spare_stacks.push(stack);
        }
        Ok(result)
    }

    /// Puts a closure and its arguments at the bottom of `stack`, or else makes the call.
    #[inline(always)]
    pub(super) fn prepare(
        &mut self,
        stack: &mut Stack,
        callee: &Value,
        arguments: Arguments,
    ) -> Result<Option<Value>> {
        let Arguments { positional, keywords } = arguments;
        stack.ensure(positional.len() + 1)?;
        if keywords.is_empty() && Position::takes_exactly(callee, positional.len()) {
            stack.values[0] = callee.clone();
            stack.values[1..].iter_mut().zip(positional).for_each(|(slot, it)| *slot = it.clone());
            return Ok(None);
        }
        self.prepare_by_binding(stack, callee, arguments)
    }

    #[inline(never)]
    fn prepare_by_binding(
        &mut self,
        stack: &mut Stack,
        callee: &Value,
        Arguments { positional, keywords }: Arguments,
    ) -> Result<Option<Value>> {
        self.gathering(|cx, gathered| {
            gathered.positional.extend_from_slice(positional);
            gathered.keywords.extend_from_slice(keywords);
            cx.dispatch(stack, 0, callee.clone(), gathered)
        })
    }

    fn gathering<R>(&mut self, action: impl FnOnce(&mut Self, &mut Gathered) -> R) -> R {
        let mut gathered = std::mem::take(&mut self.vm.spare_arguments);
        let result = action(self, &mut gathered);
        if gathered.positional.capacity() + gathered.keywords.capacity() <= SPARE_REGISTERS {
            gathered.positional.clear();
            gathered.keywords.clear();
            self.vm.spare_arguments = gathered;
        }
        result
    }

    /// Calls the value at `window` with the `count` arguments after it. If that is a closure, it
    /// is only made ready to be entered there, and the result is `None`.
    #[inline(never)]
    pub(super) fn call_window(
        &mut self,
        linked: &Linked,
        stack: &mut Stack,
        window: usize,
        count: usize,
        passing: Option<&[Passing]>,
    ) -> Result<Option<Value>> {
        let (callee, arguments) = stack.values[window..=window + count].split_at_mut(1);
        if passing.is_none() {
            if let Some(native) =
                callee[0].as_function().and_then(|it| it.as_native()).filter(|it| it.is_plain())
            {
                return self.invoke(native, arguments).map(Some);
            }
            let redirected = callee[0].as_object().and_then(|object| object.callee());
            if let Some(closure) = redirected.filter(|it| Position::takes_exactly(it, count)) {
                callee[0] = closure;
                return Ok(None);
            }
        }
        let callee = callee[0].take();
        self.gathering(|cx, gathered| {
            cx.gather(linked, &mut stack.values[window + 1..][..count], passing, gathered)?;
            cx.dispatch(stack, window, callee, gathered)
        })
    }

    /// Like [`Context::call_window`], but `window` holds the receiver of a method.
    #[inline(never)]
    pub(super) fn call_method(
        &mut self,
        linked: &Linked,
        stack: &mut Stack,
        window: usize,
        site: usize,
    ) -> Result<Option<Value>> {
        let CallSite { count, passing, method } = &linked.program().call_sites[site];
        let arguments = &mut stack.values[window..=window + count];
        if passing.is_none()
            && let Some(proxy) = proxy::of(&arguments[0])
            && let Some(outcome) = proxy.call_method(self, method, &arguments[1..])?
        {
            return match outcome {
                Method::Called(result) => {
                    arguments.iter_mut().for_each(super::registers::release);
                    budget::check_after(Ok(result)).map(Some)
                }
                Method::Found(callee) => {
                    arguments[0] = callee;
                    self.call_window(linked, stack, window, *count, None)
                }
            };
        }
        match linked.methods[site].find(linked.program().semantics, &arguments[0], method) {
            Some(native) if passing.is_none() && native.is_plain() => {
                // A host's object brings its own natives.
                budget::check_after(self.invoke(native, arguments)).map(Some)
            }
            Some(native) => self.gathering(|cx, gathered| {
                gathered.positional.push(arguments[0].take());
                cx.gather(linked, &mut arguments[1..], passing.as_deref(), gathered)?;
                budget::check_after(cx.invoke_gathered(native, gathered)).map(Some)
            }),
            None if passing.is_none()
                && let Some(def) = TypeDef::of(&arguments[0])
                && let Some(method) = def.description().method(method) =>
            {
                let result = method.invoke(self, arguments);
                arguments.iter_mut().for_each(super::registers::release);
                result.map(Some)
            }
            None => {
                let semantics = linked.program().semantics;
                arguments[0] = semantics.attribute(self, &arguments[0], &Str::new(method))?;
                self.call_window(linked, stack, window, *count, passing.as_deref())
            }
        }
    }

    /// Calls a native, and releases its arguments so that no dead register stays an owner.
    #[inline(always)]
    pub(super) fn invoke(&mut self, native: &Native, arguments: &mut [Value]) -> Result<Value> {
        let result = native.invoke(self, arguments);
        arguments.iter_mut().for_each(super::registers::release);
        result
    }

    fn gather(
        &mut self,
        linked: &Linked,
        arguments: &mut [Value],
        passing: Option<&[Passing]>,
        gathered: &mut Gathered,
    ) -> Result<()> {
        let keyword = |name: Value| {
            let problem = || format!("a keyword must be a string, not {}", name.type_name());
            name.as_str().cloned().ok_or_else(|| Error::new(Fault::Type, problem()))
        };
        for (at, argument) in arguments.iter_mut().map(Value::take).enumerate() {
            match passing.map_or(Passing::Positional, |all| all[at]) {
                Passing::Positional => gathered.positional.push(argument),
                Passing::Keyword(name) => {
                    gathered.keywords.push((keyword(linked.constant(name))?, argument))
                }
                Passing::Spread => {
                    let mut items = Cursor::new(&argument)?.collect(self)?;
                    budget::reserve_values(gathered.positional.len() + items.len())?;
                    gathered.positional.append(&mut items);
                }
                Passing::SpreadKeywords => {
                    let problem =
                        || format!("keywords come from a dict, not from {}", argument.type_name());
                    let dict =
                        argument.as_dict().ok_or_else(|| Error::new(Fault::Type, problem()))?;
                    budget::reserve_values(2 * (gathered.keywords.len() + dict.len()))?;
                    for (name, value) in dict.iter() {
                        gathered.keywords.push((keyword(name)?, value));
                    }
                }
            }
        }
        Ok(())
    }

    fn dispatch(
        &mut self,
        stack: &mut Stack,
        window: usize,
        mut callee: Value,
        gathered: &mut Gathered,
    ) -> Result<Option<Value>> {
        let count = gathered.positional.len() + gathered.keywords.len();
        budget::spend(count / ARGUMENTS_PER_STEP);
        for _ in 0..MAX_REDIRECTS {
            if let Some(closure) = Closure::of(&callee) {
                bind_closure(closure, stack, window + 1, gathered)?;
                stack.values[window] = callee;
                return Ok(None);
            } else if let Some(native) = callee.as_function().and_then(|it| it.as_native()) {
                return self.invoke_gathered(native, gathered).map(Some);
            }
            let object = callee.as_object().ok_or_else(|| not_callable(callee.type_name()))?;
            let Some(next) = object.callee() else {
                let arguments = Arguments::new(&gathered.positional, &gathered.keywords);
                return budget::check_after(object.call(self, &callee, arguments)).map(Some);
            };
            budget::spend(1);
            callee = next;
        }
        Err(not_callable(callee.type_name()))
    }

    fn invoke_gathered(&mut self, native: &Native, gathered: &mut Gathered) -> Result<Value> {
        if native.is_plain() && gathered.keywords.is_empty() {
            return native.invoke(self, &mut gathered.positional);
        }
        budget::spend(1);
        let mut slots = vec![Value::UNSET; native.params().len()];
        let mut binder = Binder { params: native, slots: &mut slots };
        if let Some((at, rest)) =
            binder.bind(gathered.positional.drain(..), gathered.keywords.drain(..))?
        {
            slots.truncate(at);
            slots.extend(rest);
        }
        native.invoke(self, &mut slots)
    }
}

fn bind_closure(
    closure: &Closure,
    stack: &mut Stack,
    base: usize,
    gathered: &mut Gathered,
) -> Result<()> {
    let params = closure.linked().program().function_at(closure.entry());
    budget::spend(params.params.len() / ARGUMENTS_PER_STEP);
    stack.ensure(base + params.registers)?;
    let slots = &mut stack.values[base..][..params.params.len()];
    slots.fill(Value::UNSET);
    let bound =
        Binder { params, slots }.bind(gathered.positional.drain(..), gathered.keywords.drain(..));
    match bound {
        Ok(rest) => {
            rest.into_iter().for_each(|(at, rest)| slots[at] = List::from_iter(rest).into())
        }
        Err(error) => {
            slots.fill(Value::UNSET);
            return Err(error);
        }
    }
    Ok(())
}
