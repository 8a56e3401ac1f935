//! Calls from the host into a loaded script.

mod state;

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use polylect_core::interface::{Export, Shape, Signature};
use polylect_core::{Context, Value};
use polylect_stdlib::text::did_you_mean;

use crate::vm::Loaded;
use crate::{Engine, Error, FromValue, IntoValue, Library, Result, Vm};

/// A library whose top level has run. Its globals last from call to call.
///
/// ```
/// # #[cfg(feature = "lily")] {
/// let engine = polylect::Engine::new();
/// let source = "var sum = 0\ndefine add(n: Integer): Integer { sum += n return sum }";
/// let mut vm = engine.vm();
/// let script = vm.load(&engine.compile_library("sum.lily", source)?)?;
///
/// let add = script.function::<(i64,), i64>("add")?;
/// assert_eq!(add.call(&mut vm, (2,))?, 2);
/// assert_eq!(script.call::<i64>(&mut vm, "add", (3,))?, 5);
/// assert!(script.function::<(&str,), i64>("add").is_err());
/// # }
/// # Ok::<(), polylect::Error>(())
/// ```
#[derive(Clone)]
pub struct Script {
    library: Library,
    state: Rc<RefCell<State>>,
}

/// What the clones of a script share, and a reload replaces.
struct State {
    library: Library,
    loaded: Loaded,
    /// What the handles to each function call.
    handles: HashMap<String, Slot>,
}

type Slot = Rc<RefCell<Rc<Target>>>;

impl State {
    fn target(&self, name: &str) -> Option<Target> {
        let export = self.library.functions().iter().find(|export| export.name == name)?.clone();
        let checked = self.loaded.checked.get_str(name)?;
        let unchecked = self.loaded.unchecked.get_str(name)?;
        Some(Target { export, checked, unchecked, engine: self.library.0.engine.clone() })
    }

    fn slot(&mut self, name: &str) -> Result<Slot> {
        if let Some(slot) = self.handles.get(name) {
            return Ok(slot.clone());
        }
        let target = self.target(name).ok_or_else(|| {
            let names = self.library.functions().iter().map(|export| &export.name);
            let file = self.library.source().name();
            Error::usage(format!("{file} offers no function `{name}`"))
                .help(did_you_mean(name, names))
        })?;
        let slot = Rc::new(RefCell::new(Rc::new(target)));
        self.handles.insert(name.to_owned(), slot.clone());
        Ok(slot)
    }
}

impl Script {
    pub(crate) fn new(library: Library, loaded: Loaded) -> Script {
        let state = State { library: library.clone(), loaded, handles: HashMap::new() };
        Script { library, state: Rc::new(state.into()) }
    }

    /// The name and signature of each function that it offers.
    pub fn functions(&self) -> &[Export] {
        self.library.functions()
    }

    /// A handle to a function that takes the tuple `A` and gives an `R`.
    ///
    /// The types are checked now, as far as the dialect declares them, and otherwise at each call.
    pub fn function<A: IntoArguments, R: FromValue>(&self, name: &str) -> Result<Function<A, R>> {
        let slot = self.state.borrow_mut().slot(name)?;
        let target = slot.borrow().clone();
        let export = &target.export;
        match misfit(&export.signature, &A::shapes(), &R::shape()) {
            None => Ok(Function { slot, types: PhantomData }),
            Some(problem) => Err(Error::usage(format!("`{name}` {problem}"))
                .help(Some(format!("it is {name}{}", export.signature)))),
        }
    }

    /// Calls a function by name, with a tuple of arguments.
    pub fn call<R: FromValue>(
        &self,
        vm: &mut Vm,
        name: &str,
        arguments: impl IntoArguments,
    ) -> Result<R> {
        self.function(name)?.call(vm, arguments)
    }

    /// Calls a function with any number of values, in [`Vm::enter`] or in a host function.
    pub fn call_values(
        &self,
        cx: &mut Context,
        name: &str,
        arguments: &[Value],
    ) -> polylect_core::Result<Value> {
        let target = self.state.borrow_mut().slot(name)?.borrow().clone();
        target.call(cx, arguments)
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Script").field(&self.library.0).finish()
    }
}

/// Why no call with these shapes could succeed, if none could.
fn misfit(signature: &Signature, arguments: &[Shape], result: &Shape) -> Option<String> {
    let Signature { params, required, .. } = signature;
    if let Some((name, _)) = params.iter().take(*required).nth(arguments.len()) {
        return Some(format!("needs an argument for `{name}`"));
    }
    if arguments.len() > params.len() {
        return Some(format!("has no parameter for argument {}", params.len() + 1));
    }
    let mut pairs = params.iter().zip(arguments);
    if let Some(((name, wanted), given)) = pairs.find(|((_, wanted), given)| !fits(given, wanted)) {
        return Some(format!("takes {wanted} as `{name}`, not {given}"));
    }
    (!fits(&signature.result, result)).then(|| format!("gives {}, not {result}", signature.result))
}

/// Whether `wanted` admits values of the shape `given`.
fn fits(given: &Shape, wanted: &Shape) -> bool {
    use Shape::{Any, Dict, Float, Int, List, Optional, Tuple};
    match (given, wanted) {
        (Any, _) | (_, Any | Shape::None) | (Int, Float) | (Shape::None, Optional(_)) => true,
        (Optional(given), Optional(wanted)) | (List(given), List(wanted)) => fits(given, wanted),
        (_, Optional(wanted)) => fits(given, wanted),
        (Tuple(given), List(wanted)) => given.iter().all(|given| fits(given, wanted)),
        (Tuple(given), Tuple(wanted)) => {
            given.len() == wanted.len() && given.iter().zip(wanted).all(|(a, b)| fits(a, b))
        }
        (Dict(key, value), Dict(wanted_key, wanted_value)) => {
            fits(key, wanted_key) && fits(value, wanted_value)
        }
        _ => given == wanted,
    }
}

/// A script's function that takes the tuple `A` and gives an `R`. See [`Script::function`].
pub struct Function<A, R> {
    slot: Slot,
    types: PhantomData<fn(A) -> R>,
}

struct Target {
    export: Export,
    checked: Value,
    unchecked: Value,
    engine: Engine,
}

impl Target {
    #[inline]
    fn call(&self, cx: &mut Context, arguments: &[Value]) -> polylect_core::Result<Value> {
        self.engine.install(cx)?;
        let Signature { params, result, .. } = &self.export.signature;
        let is_plain = params.len() == arguments.len()
            && params.iter().zip(arguments).all(|((_, shape), value)| shape.plainly_has(value));
        if !is_plain {
            return cx.call(&self.checked, arguments);
        }
        match cx.call(&self.unchecked, arguments)? {
            value if result.plainly_has(&value) => Ok(value),
            value => result.admit(&value, &format_args!("the result of `{}`", self.export.name)),
        }
    }
}

impl<A: IntoArguments, R: FromValue> Function<A, R> {
    /// Calls it, with the full fuel and time of one run. Use the VM that loaded its script.
    #[inline]
    pub fn call(&self, vm: &mut Vm, arguments: A) -> Result<R> {
        vm.enter(|cx| self.call_in(cx, arguments))
    }

    /// Calls it within a run that is under way: from a host function, or in [`Vm::enter`].
    #[inline]
    pub fn call_in(&self, cx: &mut Context, arguments: A) -> polylect_core::Result<R> {
        arguments.with_arguments(|values| self.call_with_values(cx, values))
    }

    /// The same function, as a type that borrows nothing.
    #[cfg(feature = "async")]
    pub(crate) fn without_argument_types(&self) -> Function<(), R> {
        Function { slot: self.slot.clone(), types: PhantomData }
    }

    #[inline]
    pub(crate) fn call_with_values(
        &self,
        cx: &mut Context,
        arguments: &[Value],
    ) -> polylect_core::Result<R> {
        let target = self.slot.borrow().clone();
        let result = target.call(cx, arguments)?;
        crate::data::convert(&result, &format_args!("the result of `{}`", target.export.name))
    }
}

impl<A, R> Clone for Function<A, R> {
    fn clone(&self) -> Function<A, R> {
        Function { slot: self.slot.clone(), types: PhantomData }
    }
}

impl<A, R> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Function").field(&self.slot.borrow().export.name).finish()
    }
}

/// The arguments of a call: a tuple of up to eight [`IntoValue`]s, such as `()` or `(1, "a")`.
#[diagnostic::on_unimplemented(note = "arguments are a tuple; write one argument as `(x,)`")]
pub trait IntoArguments {
    /// The shape of each.
    fn shapes() -> Vec<Shape>;

    /// Converts each.
    fn into_arguments(self) -> polylect_core::Result<Vec<Value>>;

    /// Converts each for the length of `action`, which saves a tuple the vector.
    #[doc(hidden)]
    fn with_arguments<R>(
        self,
        action: impl FnOnce(&[Value]) -> polylect_core::Result<R>,
    ) -> polylect_core::Result<R>
    where
        Self: Sized,
    {
        action(&self.into_arguments()?)
    }
}

macro_rules! into_arguments {
    ($count:literal $($type:ident $item:ident)*) => {
        impl<$($type: IntoValue),*> IntoArguments for ($($type,)*) {
            fn shapes() -> Vec<Shape> {
                vec![$($type::shape()),*]
            }

            fn into_arguments(self) -> polylect_core::Result<Vec<Value>> {
                self.with_arguments(|values| Ok(values.to_vec()))
            }

            #[inline]
            fn with_arguments<R>(
                self,
                action: impl FnOnce(&[Value]) -> polylect_core::Result<R>,
            ) -> polylect_core::Result<R> {
                let ($($item,)*) = self;
                action(&[$($item.into_value()?),*])
            }
        }
    };
}

into_arguments!(0);
crate::data::for_each_tuple!(into_arguments);
