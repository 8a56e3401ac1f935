//! Finds the native for a method call, and remembers it at the call site.

use std::cell::Cell;

use crate::compile::CallSite;
use crate::value::Tag;
use crate::{Native, Semantics, Value};

pub(super) struct MethodCache {
    /// The type of the last receiver, and that type's method.
    last: Cell<Option<(Tag, &'static Native)>>,
    /// The number of arguments with the receiver, if all are positional.
    plain_count: Option<usize>,
}

#[inline(always)]
fn type_of(receiver: &Value) -> Tag {
    if receiver.tag() == Tag::ShortStr { Tag::Str } else { receiver.tag() }
}

impl MethodCache {
    pub fn new(site: &CallSite) -> MethodCache {
        MethodCache {
            last: Cell::new(None),
            plain_count: site.passing.is_none().then_some(site.count + 1),
        }
    }

    #[inline(always)]
    fn remembered(&self, receiver: &Value) -> Option<&'static Native> {
        self.last.get().filter(|(known, _)| *known == type_of(receiver)).map(|(_, native)| native)
    }

    /// The remembered native and its number of arguments, if they need no binding.
    #[inline(always)]
    pub fn plain_for(&self, receiver: &Value) -> Option<(&'static Native, usize)> {
        self.remembered(receiver).filter(|native| native.is_plain()).zip(self.plain_count)
    }

    pub fn find(
        &self,
        semantics: &dyn Semantics,
        receiver: &Value,
        name: &str,
    ) -> Option<&'static Native> {
        self.remembered(receiver).or_else(|| {
            let found = semantics.method(receiver, name);
            if !matches!(receiver.tag(), Tag::Object | Tag::Record | Tag::Atom) {
                self.last.set(found.map(|native| (type_of(receiver), native)));
            }
            found.or_else(|| receiver.as_object()?.method(name))
        })
    }
}
