//! Every type that core does not know: dates, colours, iterators, the host's own.
#![allow(unsafe_code)]

use std::alloc::Layout;
use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::panic::AssertUnwindSafe;

use super::collector::Tracer;
use super::heap::Header;
use super::repr::{Tag, Value};
use super::{pool, watch};
use crate::budget;
use crate::error::{Error, Fault, Result};
use crate::interface::{Operator, TypeDef};
use crate::{Arguments, Context, Native, Record};

/// A type that scripts can hold. Only the name is required.
///
/// Objects are shared, so one that changes uses `Cell` or `RefCell` inside. One that holds values
/// reports them in [`Object::trace`], or cycles through it are never freed.
pub trait Object: Any {
    /// The type's name in error messages.
    fn type_name(&self) -> &str;

    /// Its described type, if it has one. Typed dialects can then name it, and its fields and
    /// methods are its attributes.
    fn host_type(&self) -> Option<TypeDef> {
        None
    }

    /// Appends the object as text for people. By default, the type's name in angle brackets.
    fn write_text(&self, out: &mut String) -> Result<()> {
        out.extend(["<", self.type_name(), ">"]);
        Ok(())
    }

    /// Appends the object as it appears inside a container. By default, its text.
    fn write_repr(&self, out: &mut String) -> Result<()> {
        self.write_text(out)
    }

    /// Whether the object counts as true.
    fn is_true(&self) -> bool {
        true
    }

    /// Whether it equals a value other than itself. If that can be, define [`Object::key_hash`].
    fn equals(&self, _other: &Value) -> bool {
        false
    }

    /// A number that equal objects share, or `None` to be a key by identity. An object that
    /// equals an integer gives that integer.
    fn key_hash(&self) -> Option<u64> {
        None
    }

    /// Its order against another value, if they have one.
    fn compare(&self, _other: &Value) -> Option<Ordering> {
        None
    }

    /// How many items it has, if it is a collection.
    fn length(&self) -> Option<usize> {
        None
    }

    /// The attribute called `name`, if it has one. `this` is the object as a value.
    fn attribute(&self, cx: &mut Context, this: &Value, name: &str) -> Result<Option<Value>> {
        self.host_type().map_or(Ok(None), |def| def.attribute(cx, this, name))
    }

    /// The names of its attributes and methods, for listings and suggestions.
    fn attribute_names(&self) -> Vec<String> {
        let names = self.host_type().into_iter().flat_map(|def| def.description().member_names());
        names.map(String::from).collect()
    }

    /// Assigns an attribute.
    fn set_attribute(&self, name: &str, _value: Value) -> Result<()> {
        Err(Error::new(Fault::Type, format!("`{name}` of {} cannot be set", self.type_name())))
    }

    /// What a dialect calls to assign an attribute: the setter of a described field, or else
    /// [`Object::set_attribute`]. `this` is the object as a value.
    fn assign(&self, cx: &mut Context, this: &Value, name: &str, value: Value) -> Result<()> {
        match self.host_type().and_then(|def| def.description().field(name)?.set.as_ref()) {
            Some(setter) => setter.invoke(cx, &[this.clone(), value]).map(drop),
            None => self.set_attribute(name, value),
        }
    }

    /// The result of an operator of which it is an operand, if it defines that for the other.
    fn operate(&self, _operator: Operator, _left: &Value, _right: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// What it holds as plain data, such as a dict of its fields or a list of its items, if it
    /// stands for such. The parts may be objects again. JSON and typed code take this in its place.
    fn to_data(&self) -> Result<Option<Value>> {
        Ok(None)
    }

    /// As [`Object::to_data`], for a record whose class has this object as its
    /// [`data`](crate::Class::data). See [`Record::to_data`].
    fn record_data(&self, _record: &Record) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The native for a method, if it has one by that name. The object is its first argument.
    fn method(&self, _name: &str) -> Option<&'static Native> {
        None
    }

    /// The item under `key`, if it has one.
    fn item(&self, _key: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// Whether [`Object::next`] walks it.
    fn is_iterable(&self) -> bool {
        false
    }

    /// The next item of a walk, or `None` at its end. `position` starts at 0 in each walk and is
    /// the object's to use; an iterator that can be walked only once keeps its own state instead.
    fn next(&self, _cx: &mut Context, _position: &mut usize) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The integers that a walk gives, if they are consecutive. A loop then counts by itself.
    fn consecutive_ints(&self) -> Option<std::ops::Range<i64>> {
        None
    }

    /// A function to call in the object's place. Unlike [`Object::call`], it runs on the VM's stack.
    fn callee(&self) -> Option<Value> {
        None
    }

    /// Calls the object. `this` is the object as a value.
    fn call(&self, _cx: &mut Context, _this: &Value, _arguments: Arguments) -> Result<Value> {
        Err(super::function::not_callable(self.type_name()))
    }

    /// Calls a template so that it writes its text, which [`Object::call`] drops. Any other object
    /// gives `None`, and does nothing.
    fn call_with_output(&self, _cx: &mut Context, _arguments: Arguments) -> Result<Option<Value>> {
        Ok(None)
    }

    /// Itself, if it stands for an object of a dynamically typed host.
    #[doc(hidden)]
    fn as_proxy(&self) -> Option<&dyn crate::internal::proxy::Proxy> {
        None
    }

    /// Reports each value that the object owns, once. This may run at any allocation, so use
    /// `try_borrow`: leaving values out is always safe. Report strings too, so that they go on
    /// counting against the memory limit from run to run.
    fn trace(&self, _tracer: &mut Tracer) {}

    /// Drops the values that were stored after it was made: it is part of an unreachable cycle.
    fn clear(&self) {}
}

#[repr(C)]
pub(super) struct ObjectBox<T: ?Sized> {
    head: Head,
    pub content: T,
}

#[repr(C)]
struct Head {
    header: Header,
    /// The same allocation, with the content's vtable.
    whole: Option<std::ptr::NonNull<ObjectBox<dyn Object>>>,
}

/// A counted reference to an object of a known type.
#[repr(transparent)]
pub struct Handle<T>(Value, PhantomData<T>);

impl<T: Object> Handle<T> {
    /// Moves an object to the heap.
    pub fn new(content: T) -> Handle<T> {
        let handle = Handle::new_immutable(content);
        // A type without a destructor cannot own a value.
        if std::mem::needs_drop::<T>() {
            watch::watch(&handle.0);
        }
        handle
    }

    /// The same for an object into which nothing is stored later. A cycle through it has an edge
    /// in another container, so the collector need not watch it.
    #[inline]
    pub(crate) fn new_immutable(content: T) -> Handle<T> {
        let head = Head { header: Header::new(), whole: None };
        // With nothing to drop if allocating unwinds, it can stay in machine registers meanwhile.
        let content = std::mem::ManuallyDrop::new(content);
        let whole = pool::take_any(Layout::new::<ObjectBox<T>>()).cast::<ObjectBox<T>>();
        budget::charge(size_of::<ObjectBox<T>>());
        // SAFETY: the allocation is fresh, and has the layout that the tag promises.
        let value = unsafe {
            whole.write(ObjectBox { head, content: std::mem::ManuallyDrop::into_inner(content) });
            (*whole).head.whole = std::ptr::NonNull::new(whole);
            Value::from_parts(Tag::Object, whole as usize as u64)
        };
        Handle(value, PhantomData)
    }

    /// # Safety
    /// The value is an object of type `T`.
    pub(super) unsafe fn from_value_unchecked(value: Value) -> Handle<T> {
        Handle(value, PhantomData)
    }

    /// # Safety
    /// The value is an object of type `T`.
    #[inline(always)]
    pub(crate) unsafe fn of_unchecked(value: &Value) -> &Handle<T> {
        // SAFETY: the handle is a transparent wrapper.
        unsafe { &*std::ptr::from_ref(value).cast::<Handle<T>>() }
    }

    /// Another reference to an object, from its content.
    ///
    /// # Safety
    /// `content` is that of a handle.
    #[inline]
    pub(crate) unsafe fn from_content(content: &T) -> Handle<T> {
        let address =
            std::ptr::from_ref(content) as usize - std::mem::offset_of!(ObjectBox<T>, content);
        // SAFETY: that is where its allocation starts; the borrowed copy is never dropped.
        let borrowed = unsafe { Value::from_parts(Tag::Object, address as u64) };
        Handle(Value::clone(&std::mem::ManuallyDrop::new(borrowed)), PhantomData)
    }
}

/// # Safety
/// `bits` is the payload of an object of type `T` that lives for `'a`.
#[inline(always)]
pub(super) unsafe fn content_at<'a, T: Object>(bits: u64) -> &'a T {
    // SAFETY: by the caller's promise.
    unsafe { &(*(bits as usize as *const ObjectBox<T>)).content }
}

impl<T: Object> Deref for Handle<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: a handle is only made for an object of its type, and keeps it alive.
        unsafe { content_at(self.0.bits()) }
    }
}

impl<T> Clone for Handle<T> {
    #[inline]
    fn clone(&self) -> Handle<T> {
        Handle(self.0.clone(), PhantomData)
    }
}

impl<T> AsRef<Value> for Handle<T> {
    #[inline]
    fn as_ref(&self) -> &Value {
        &self.0
    }
}

impl<T> From<Handle<T>> for Value {
    #[inline]
    fn from(handle: Handle<T>) -> Value {
        handle.0
    }
}

impl<T> From<&Handle<T>> for Value {
    #[inline]
    fn from(handle: &Handle<T>) -> Value {
        handle.0.clone()
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Value {
    /// Moves an object to the heap.
    pub fn object(object: impl Object) -> Value {
        budget::spend(budget::STEPS_PER_RESULT);
        Handle::new(object).into()
    }

    /// The object, if this is one.
    #[inline]
    pub fn as_object(&self) -> Option<&dyn Object> {
        if self.tag() != Tag::Object {
            return None;
        }
        // SAFETY: this tag points to a head, whose `whole` is the same live allocation.
        unsafe { (*self.pointer::<Head>()).whole.map(|whole| &(*whole.as_ptr()).content) }
    }

    /// The object, if this is one of type `T`.
    #[inline]
    pub fn downcast<T: Object>(&self) -> Option<&T> {
        self.as_handle().map(|handle| &**handle)
    }

    /// A reference to the object that can be cloned and kept, if this is one of type `T`.
    #[inline]
    pub fn as_handle<T: Object>(&self) -> Option<&Handle<T>> {
        let object: &dyn Any = self.as_object()?;
        // SAFETY: the type was just checked.
        object.is::<T>().then(|| unsafe { Handle::of_unchecked(self) })
    }
}

/// # Safety
/// `block` is an object to which nothing refers.
pub(super) unsafe fn free(block: *mut u8) {
    // SAFETY: `whole` is the block, which we own. It was taken with the layout of its type.
    unsafe {
        let Some(whole) = (*block.cast::<Head>()).whole else { return };
        let layout = Layout::for_value(whole.as_ref());
        budget::credit(layout.size());
        if let Err(panic) = std::panic::catch_unwind(AssertUnwindSafe(|| whole.drop_in_place())) {
            super::heap::hold_back(panic);
        }
        pool::give_back_any(block, layout);
    }
}

pub(super) fn allocated_bytes(object: &dyn Object) -> usize {
    (size_of::<Head>() + size_of_val(object)).next_multiple_of(align_of::<Head>())
}
