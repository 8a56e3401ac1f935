//! What the module keeps for JavaScript from one request to the next.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use polylect::Result;

use crate::request::{Request, usage_error};

thread_local! {
    static KEPT: RefCell<BTreeMap<u32, Rc<dyn Any>>> = const { RefCell::new(BTreeMap::new()) };
    static LAST: Cell<u32> = const { Cell::new(0) };
}

pub fn insert(item: impl Any) -> u32 {
    let handle = LAST.get().wrapping_add(1);
    LAST.set(handle);
    KEPT.with_borrow_mut(|kept| kept.insert(handle, Rc::new(item)));
    handle
}

/// What the request's `handle` stands for.
pub fn get<T: Any>(request: &Request) -> Result<Rc<T>> {
    let handle: u32 = request.get("handle")?;
    let item = KEPT.with_borrow(|kept| kept.get(&handle).cloned());
    item.and_then(|item| item.downcast().ok()).ok_or_else(|| usage_error("it has been disposed of"))
}

pub fn remove(handle: u32) {
    // Dropping it calls JavaScript, so the table must not be borrowed then.
    drop(KEPT.with_borrow_mut(|kept| kept.remove(&handle)));
}
