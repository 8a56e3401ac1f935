//! What the instances of a Python class are to a script. The bridge decides, once for each class.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::bridge;
use crate::cache::Cache;
use crate::errors::Outcome;

/// All classes are forgotten when there are this many, since a program can go on making them.
const MOST_CLASSES: usize = 1024;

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

    #[inline]
    pub fn is_template(self) -> bool {
        matches!(self, Kind::Template | Kind::OriginalTemplate | Kind::BoundTemplate)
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
    /// Kept so that no other class gets its address.
    _class: Py<PyType>,
}

/// The classes that a thread has met, by their addresses.
#[derive(Default)]
pub struct Classes {
    all: RefCell<HashMap<usize, Rc<Class>>>,
    recent: Cache<(usize, Rc<Class>), 128>,
}

impl Classes {
    #[inline(always)]
    pub fn of(&self, object: &Bound<PyAny>) -> Outcome<Rc<Class>> {
        let address = object.get_type_ptr().addr();
        let recent = self
            .recent
            .find(address as u64, |(known, class)| (*known == address).then(|| class.clone()));
        recent.map_or_else(|| self.find_or_learn(object.get_type()), Ok)
    }

    #[cold]
    fn find_or_learn(&self, class: Bound<PyType>) -> Outcome<Rc<Class>> {
        let address = class.as_ptr().addr();
        let known = self.all.borrow().get(&address).cloned();
        let class = known.map_or_else(|| self.learn(class), Ok)?;
        self.recent.add(address as u64, (address, class.clone()));
        Ok(class)
    }

    fn learn(&self, class: Bound<PyType>) -> PyResult<Rc<Class>> {
        let address = class.as_ptr().addr();
        let class = Rc::new(Class::describe(class)?);
        if self.all.borrow().len() >= MOST_CLASSES {
            self.recent.clear();
            // Outside the borrow, since freeing a class can run any code.
            drop(self.all.take());
        }
        self.all.borrow_mut().insert(address, class.clone());
        Ok(class)
    }
}

impl Class {
    fn describe(class: Bound<PyType>) -> PyResult<Class> {
        let described = bridge::call(class.py(), "describe", (&class,))?;
        let (kind, name, is_iterable, is_iterator, is_sized): (String, _, _, _, _) =
            described.extract()?;
        let kind = Kind::named(&kind);
        Ok(Class { kind, name, is_iterable, is_iterator, is_sized, _class: class.unbind() })
    }
}
