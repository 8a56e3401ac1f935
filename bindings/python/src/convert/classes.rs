//! What the instances of a Python class are to a script. The bridge decides, once for each class.

use std::rc::Rc;

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::bridge;
use crate::gate::Gate;
use crate::thread;

/// The cache is emptied when it has this many classes, since a program can go on making them.
const CACHE_SIZE: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Kind {
    // These are converted.
    Int,
    Float,
    Str,
    Safe,
    Date,
    DateTime,
    TimeDelta,
    MonthDelta,
    Color,
    Slice,
    Undefined,
    Node,
    Handle,
    // These are proxied. The first three are the builtin classes themselves, not their subclasses.
    List,
    Tuple,
    Dict,
    Sequence,
    Map,
    Set,
    Function,
    Method,
    Template,
    /// A template of ll-xist's own.
    OriginalTemplate,
    BoundTemplate,
    /// The bridge has attributes for it, as for exceptions.
    Special,
    Other,
}

impl Kind {
    /// Whether its objects are copied, or at least most of them.
    #[inline]
    pub fn is_converted(self) -> bool {
        self <= Kind::Handle
    }

    fn named(name: &str) -> Kind {
        match name {
            "int" => Kind::Int,
            "float" => Kind::Float,
            "str" => Kind::Str,
            "safe" => Kind::Safe,
            "date" => Kind::Date,
            "datetime" => Kind::DateTime,
            "timedelta" => Kind::TimeDelta,
            "monthdelta" => Kind::MonthDelta,
            "color" => Kind::Color,
            "slice" => Kind::Slice,
            "undefined" => Kind::Undefined,
            "node" => Kind::Node,
            "handle" => Kind::Handle,
            "list" => Kind::List,
            "tuple" => Kind::Tuple,
            "dict" => Kind::Dict,
            "sequence" => Kind::Sequence,
            "map" => Kind::Map,
            "set" => Kind::Set,
            "function" => Kind::Function,
            "method" => Kind::Method,
            "template" => Kind::Template,
            "original template" => Kind::OriginalTemplate,
            "bound template" => Kind::BoundTemplate,
            "special" => Kind::Special,
            _ => Kind::Other,
        }
    }
}

pub struct Class {
    pub kind: Kind,
    pub name: String,
    pub is_iterable: bool,
    pub is_iterator: bool,
    pub is_sized: bool,
    /// That of the thread which has described it.
    pub gate: Rc<Gate>,
    /// Kept so that no other class gets its address.
    _class: Py<PyType>,
}

impl Class {
    #[inline]
    pub fn of(object: &Bound<PyAny>) -> PyResult<Rc<Class>> {
        let address = object.get_type_ptr().addr();
        match thread::with(|thread| thread.classes.borrow().get(&address).cloned()) {
            Some(known) => Ok(known),
            None => Class::learn(object.get_type(), address),
        }
    }

    #[cold]
    fn learn(class: Bound<PyType>, address: usize) -> PyResult<Rc<Class>> {
        let described = bridge::call(class.py(), "describe", (&class,))?;
        let (kind, name, is_iterable, is_iterator, is_sized): (String, _, _, _, _) =
            described.extract()?;
        let kind = Kind::named(&kind);
        let gate = thread::with(|thread| thread.gate.clone());
        let class = Rc::new(Class {
            kind,
            name,
            is_iterable,
            is_iterator,
            is_sized,
            gate,
            _class: class.unbind(),
        });
        thread::with(|thread| {
            if thread.classes.borrow().len() >= CACHE_SIZE {
                // Outside the borrow, since freeing a class can run any code.
                drop(thread.classes.take());
            }
            thread.classes.borrow_mut().insert(address, class.clone());
        });
        Ok(class)
    }
}
