//! Functions as values.
#![allow(unsafe_code)]

use super::block::Block;
use super::repr::{Tag, Value, handle};
use super::{Handle, Object, Tracer};
use crate::ir::FunctionId;
use crate::vm::Linked;
use crate::{Arguments, Context, Error, Fault, Instance, Native, Result};

handle! {
    /// A script's function with what it captured, or a native.
    pub Function: Tag::Closure | Tag::Native
}

impl Function {
    /// The function's name.
    pub fn name(&self) -> &str {
        match Closure::of(&self.0) {
            Some(closure) => &closure.linked().program().function_at(closure.entry()).name,
            None => self.as_native().map_or("", Native::name),
        }
    }

    /// The native, if this is one.
    #[inline]
    pub fn as_native(&self) -> Option<&'static Native> {
        // SAFETY: this tag's payload is the address of a static native.
        (self.0.tag() == Tag::Native).then(|| unsafe { &*self.0.pointer::<Native>() })
    }

    /// The instance that a script's function belongs to, and which of its functions it is.
    pub fn origin(&self) -> Option<(Instance, FunctionId)> {
        let closure = Closure::of(&self.0)?;
        let id = closure.linked().program().function_at(closure.entry()).id;
        Some((Instance::of(&closure.block().owner_value())?, id))
    }
}

impl From<&'static Native> for Value {
    #[inline]
    fn from(native: &'static Native) -> Value {
        // SAFETY: this tag's payload is the address of a static native.
        unsafe { Value::from_parts(Tag::Native, std::ptr::from_ref(native) as usize as u64) }
    }
}

handle!(pub(crate) Closure: Tag::Closure);

impl Closure {
    /// # Safety
    /// `entry` is where a function starts in the instance's code.
    #[inline(always)]
    pub unsafe fn make(
        instance: &Handle<Linked>,
        entry: u32,
        captures: u32,
        capture: impl FnMut(usize) -> Value,
    ) -> Value {
        Block::make(Tag::Closure, instance, entry, captures, capture)
    }

    #[inline(always)]
    fn block(&self) -> &Block {
        // SAFETY: a closure has that tag.
        unsafe { Block::of_unchecked(&self.0) }
    }

    #[inline(always)]
    pub fn linked(&self) -> &Linked {
        // SAFETY: `make` makes every closure, with an instance.
        unsafe { self.block().owner() }
    }

    #[inline(always)]
    pub fn entry(&self) -> usize {
        self.block().number() as usize
    }

    #[inline(always)]
    pub fn capture(&self, index: usize) -> Option<&Value> {
        // SAFETY: nothing stores into a closure, not even the collector.
        unsafe { self.block().peek(index) }
    }
}

#[cold]
pub(crate) fn not_callable(type_name: &str) -> Error {
    Error::new(Fault::Type, format!("a value of type {type_name} cannot be called"))
}

/// A method as a value: a function together with its first argument.
pub struct Bound {
    function: Value,
    receiver: Value,
}

impl Bound {
    /// Binds `receiver` as the first argument of `function`.
    pub fn new(function: impl Into<Value>, receiver: Value) -> Bound {
        Bound { function: function.into(), receiver }
    }

    /// What is called.
    pub fn function(&self) -> &Value {
        &self.function
    }

    /// Its first argument.
    pub fn receiver(&self) -> &Value {
        &self.receiver
    }
}

impl Object for Bound {
    fn type_name(&self) -> &str {
        "method"
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        let positional = [std::slice::from_ref(&self.receiver), arguments.positional].concat();
        cx.call_with(&self.function, Arguments::new(&positional, arguments.keywords))
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.function, &self.receiver]);
    }
}
