//! Records (instances of classes, variants of enums) and their classes.
#![allow(unsafe_code)]

use super::block::Block;
use super::repr::{Tag, Value, handle};
use super::{Handle, Object, Str, Tracer};
use crate::{Context, Dict, Result, budget};

const ANCESTORS_PER_STEP: usize = 8;

/// What records of one kind have in common.
#[non_exhaustive]
pub struct Class {
    /// The name that programs know it by.
    pub name: Str,
    /// The class it inherits from. For a variant, its enum.
    pub parent: Option<Handle<Class>>,
    /// The names of all fields in order, the inherited ones first. May be empty if they have none.
    ///
    /// A very large class may leave out those of its parent. [`Record::field_names`] has them all.
    pub fields: Vec<Str>,
    /// A number to switch on, such as a variant's position in its enum.
    pub tag: u32,
    /// The virtual methods, by slot.
    pub methods: Vec<Value>,
    /// Whatever else the dialect keeps about the class. If it is an object, other dialects ask it
    /// for the [attributes](Record::attribute) and the [data](Record::to_data) of the records.
    pub data: Value,
}

impl Class {
    /// A class with nothing but a name. Set its other parts before it goes into a [`Handle`].
    pub fn new(name: impl Into<Str>) -> Class {
        let (fields, methods) = (Vec::new(), Vec::new());
        Class { name: name.into(), parent: None, fields, tag: 0, methods, data: Value::NONE }
    }

    /// Whether this is `ancestor`, or inherits from it.
    pub fn is_within(&self, ancestor: &Class) -> bool {
        let mut class = self;
        let mut walked = 0usize;
        while !std::ptr::eq(class, ancestor) {
            let Some(parent) = &class.parent else { return false };
            class = parent;
            walked += 1;
            if walked.is_multiple_of(ANCESTORS_PER_STEP) {
                crate::budget::spend(1);
            }
        }
        true
    }
}

impl Object for Class {
    fn type_name(&self) -> &str {
        "class"
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.name);
        tracer.visit_all(&self.fields);
        tracer.visit_all(&self.parent);
        tracer.visit_all(&self.methods);
        tracer.visit(&self.data);
    }
}

handle! {
    /// A class and a fixed number of mutable fields. Clones share them.
    pub Record: Tag::Record
}

impl Record {
    /// Makes a record of `class`.
    #[inline(always)]
    pub fn new<I>(class: &Handle<Class>, fields: I) -> Record
    where
        I: IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
    {
        let mut fields = fields.into_iter();
        let len = u32::try_from(fields.len()).unwrap_or(u32::MAX);
        Record::from_fn(class, len, |_| fields.next().unwrap_or(Value::UNSET))
    }

    #[inline(always)]
    pub(crate) fn from_fn(
        class: &Handle<Class>,
        len: u32,
        field: impl FnMut(usize) -> Value,
    ) -> Record {
        Record(Block::make(Tag::Record, class, class.tag, len, field))
    }

    #[inline(always)]
    fn block(&self) -> &Block {
        // SAFETY: a record has that tag.
        unsafe { Block::of_unchecked(&self.0) }
    }

    /// The record's class.
    #[inline(always)]
    pub fn class(&self) -> &Class {
        // SAFETY: `from_fn` makes every record, with a class.
        unsafe { self.block().owner() }
    }

    /// The record's class, to keep or to make another record with.
    pub fn class_handle(&self) -> Handle<Class> {
        // SAFETY: `from_fn` makes every record, with a class.
        unsafe { Handle::from_value_unchecked(self.block().owner_value()) }
    }

    /// The [`Class::tag`].
    #[inline(always)]
    pub fn tag(&self) -> u32 {
        self.block().number()
    }

    /// The number of fields.
    #[inline]
    pub fn field_count(&self) -> usize {
        self.block().len()
    }

    /// A field, if there are that many.
    #[inline(always)]
    pub fn get(&self, field: usize) -> Option<Value> {
        self.block().get(field)
    }

    /// Stores a field and returns its old value, if there are that many.
    #[inline(always)]
    pub fn set(&self, field: usize, value: Value) -> Option<Value> {
        self.block().set(field, value)
    }

    /// The names of the fields in order, if they have names.
    pub fn field_names(&self) -> impl Iterator<Item = &Str> {
        let own = &self.class().fields;
        let mut missing = self.field_count().saturating_sub(own.len());
        let mut inherited = Vec::new();
        let mut ancestor = self.class().parent.as_deref();
        while let Some(class) = ancestor.filter(|_| missing > 0) {
            inherited.push(&class.fields);
            missing = missing.saturating_sub(class.fields.len());
            ancestor = class.parent.as_deref();
        }
        inherited.into_iter().rev().flatten().chain(own)
    }

    /// The objects that its class and the ancestors have as their data, nearest first.
    fn describers(&self) -> impl Iterator<Item = &dyn Object> {
        std::iter::successors(Some(self.class()), |class| class.parent.as_deref())
            .filter_map(|class| class.data.as_object())
    }

    /// A field, or a method bound to the record, as another dialect sees it.
    pub fn attribute(&self, cx: &mut Context, name: &str) -> Result<Option<Value>> {
        for describer in self.describers() {
            budget::work(1)?;
            if let Some(found) = describer.attribute(cx, self.as_ref(), name)? {
                return Ok(Some(found));
            }
        }
        budget::spend(self.field_count() / 8);
        Ok(self.field_names().position(|field| field.as_str() == name).and_then(|at| self.get(at)))
    }

    /// The names of its attributes, for listings and suggestions.
    pub fn attribute_names(&self) -> Vec<String> {
        let methods = self.describers().flat_map(Object::attribute_names);
        self.field_names().map(|name| name.to_string()).chain(methods).collect()
    }

    /// What it holds as plain data, such as a dict of its fields. The parts may be records again.
    pub fn to_data(&self) -> Result<Value> {
        for describer in self.describers() {
            if let Some(data) = describer.record_data(self)? {
                return Ok(data);
            }
        }
        budget::reserve_values(2 * self.field_count())?;
        Dict::from_entries(self.field_names().zip(self.fields())).map(Value::from)
    }

    /// The fields in order.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = Value> + '_ {
        (0..self.field_count()).map(|field| self.get(field).unwrap_or(Value::UNSET))
    }
}
