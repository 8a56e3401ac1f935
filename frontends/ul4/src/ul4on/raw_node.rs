//! A syntax tree node as a dump spells it: a class and a row of values.

use std::cell::{Cell, OnceCell, RefCell};

use polylect_core::budget::Charge;
use polylect_core::{Handle, Object, Result, Tracer, Value};

use crate::objects::{Class, Document, Shape};
use crate::syntax::NodeId;

pub(super) struct RawNode {
    pub(super) class: &'static Class,
    pub(super) fields: RefCell<Vec<Value>>,
    /// Its place in the tree that was built from it.
    pub(super) id: Cell<Option<NodeId>>,
    pub(super) document: OnceCell<Handle<Document>>,
    /// What scripts get in its place.
    pub(super) finished: OnceCell<Value>,
    /// Whether it is the body of a `renderblock`, which has no parent and yet is no root.
    pub(super) is_body: Cell<bool>,
    charge: RefCell<Charge>,
}

impl RawNode {
    pub(super) fn new(class: &'static Class) -> RawNode {
        let (fields, id, document, finished, is_body, charge) = Default::default();
        RawNode { class, fields, id, document, finished, is_body, charge }
    }

    pub(super) fn add_field(&self, field: Value) -> Result<()> {
        let bytes = 2 * size_of_val(self.fields.borrow().as_slice());
        self.charge.borrow_mut().resize(bytes)?;
        self.fields.borrow_mut().push(field);
        Ok(())
    }

    /// Notes that the last field of this `renderblock` is its body.
    pub(super) fn mark_body(&self) {
        if let Some(body) = self.fields.borrow().last().and_then(Value::downcast::<RawNode>) {
            body.is_body.set(true);
        }
    }

    pub(super) fn is_outermost_template(&self) -> bool {
        const PARENT: usize = 7;
        let has_parent = self.fields.borrow().get(PARENT).is_some_and(|parent| !parent.is_none());
        self.class.shape == Shape::Template && !has_parent && !self.is_body.get()
    }
}

impl Object for RawNode {
    fn type_name(&self) -> &str {
        self.class.ty.name
    }

    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(fields) = self.fields.try_borrow() {
            tracer.visit_all(fields.iter());
        }
        tracer.visit_all(self.finished.get());
        tracer.visit_all(self.document.get().map(Handle::as_ref));
    }

    fn clear(&self) {
        self.fields.take();
    }
}
