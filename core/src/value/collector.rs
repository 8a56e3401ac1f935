//! Collects cycles by trial deletion.
//!
//! A new container can only refer to older ones, so every cycle has an edge that was stored into
//! an existing container. Only those containers (and objects, whose stores we cannot see) are
//! watched. A collection takes all that they reach, and subtracts the references inside that set
//! from the counts. What has references left is held from outside, as is all that it reaches; the
//! rest is garbage. So no roots are needed, and it can run at any time.
//!
//! The collector only empties garbage, and reference counts then free it. A wrong
//! [`Object::trace`](super::Object::trace) can therefore lose data, but not corrupt memory.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::heap::Header;
use super::repr::{Tag, Value};
use super::{Dict, List, Shared, block, pool};
use crate::budget;

/// Below this many survivors a collection is cheap enough to run whenever a VM is dropped.
const CHEAP_COLLECTION: usize = 2_000;

struct Collector {
    /// The watched containers, not counted. Each one's note is its position here, plus one.
    /// Has no destructor, so that values can be dropped while the thread ends.
    watched: RefCell<ManuallyDrop<Vec<ManuallyDrop<Value>>>>,
    is_running: Cell<bool>,
    survivors: Cell<usize>,
}

thread_local! {
    static COLLECTOR: Collector = const {
        Collector {
            watched: RefCell::new(ManuallyDrop::new(Vec::new())),
            is_running: Cell::new(false),
            survivors: Cell::new(0),
        }
    };
}

/// Notes that `item` is being stored into `container`.
#[inline(always)]
pub(super) fn storing(container: &Value, item: &Value) {
    if item.tag().holds_values() {
        watch(container);
    }
}

#[inline(always)]
pub(super) fn is_watched(container: &Value) -> bool {
    position(container).is_some()
}

/// Notes that `container` may now be part of a cycle.
#[inline(always)]
pub(super) fn watch(container: &Value) {
    if let Some(header) = container.header()
        && header.note.get() == 0
    {
        add(container, header);
    }
}

#[inline(never)]
fn add(container: &Value, header: &Header) {
    COLLECTOR.with(|collector| {
        let mut watched = collector.watched.borrow_mut();
        if watched.capacity() == 0 {
            pool::clean_up_at_exit();
        }
        if let Ok(note) = u32::try_from(watched.len() + 1) {
            header.note.set(note);
            budget::charge(size_of::<Value>());
            // SAFETY: the copy is never dropped, and `forget` removes it before it dangles.
            watched.push(ManuallyDrop::new(unsafe { std::ptr::read(container) }));
        }
    });
}

/// Stops watching a container. It must be called before one is freed.
#[inline(always)]
pub(super) fn forget(header: &Header) {
    if header.note.get() != 0 {
        remove(header);
    }
}

#[inline(never)]
fn remove(header: &Header) {
    COLLECTOR.with(|collector| {
        let mut watched = collector.watched.borrow_mut();
        let note = header.note.replace(0);
        budget::credit(size_of::<Value>());
        let _ = watched.swap_remove(note as usize - 1);
        if let Some(moved) = watched.get(note as usize - 1).and_then(|moved| moved.header()) {
            moved.note.set(note);
        }
    });
}

/// Receives the values that an [`Object`](super::Object) holds.
pub struct Tracer<'a>(&'a mut dyn FnMut(&Value));

impl Tracer<'_> {
    /// Reports one reference that the object owns.
    #[inline]
    pub fn visit(&mut self, value: &(impl AsRef<Value> + ?Sized)) {
        let value = value.as_ref();
        if value.tag().holds_values() {
            (self.0)(value);
        }
    }

    /// Reports several references.
    pub fn visit_all<'v, V>(&mut self, values: impl IntoIterator<Item = &'v V>)
    where
        V: AsRef<Value> + 'v,
    {
        values.into_iter().for_each(|value| self.visit(value));
    }
}

/// Frees this thread's unreachable cycles now. Allocation does so by itself from time to time.
pub fn collect_cycles() {
    COLLECTOR.with(|collector| {
        if collector.is_running.replace(true) {
            return;
        }
        let visited = collector.collect();
        collector.is_running.set(false);
        budget::with_meter(|meter| meter.collected(visited));
    });
}

pub(crate) fn collect_cycles_if_cheap() {
    if COLLECTOR.with(|collector| collector.survivors.get()) < CHEAP_COLLECTION {
        collect_cycles();
    }
}

impl Collector {
    /// Returns how many containers it looked at.
    fn collect(&self) -> usize {
        let watched_before = self.watched.borrow().len();
        let (nodes, inside) = self.gather();
        let is_held = mark_held(&nodes, &inside);
        // What was only reached, not stored into, needs no watching afterwards.
        for node in nodes[watched_before..].iter().rev() {
            node.header().into_iter().for_each(forget);
        }
        let garbage = || nodes.iter().zip(&is_held).filter(|(_, held)| !**held);
        garbage().for_each(|(node, _)| clear(node));
        self.survivors.set(nodes.len() - garbage().count());
        let visited = nodes.len();
        drop(nodes);
        let mut watched = self.watched.borrow_mut();
        let wanted = watched.len() * 2;
        watched.shrink_to(wanted);
        visited
    }

    /// Takes a reference to all that the watched containers reach, in the order of their notes,
    /// and counts each one's references from inside that set.
    fn gather(&self) -> (Vec<Value>, Vec<u32>) {
        let mut nodes: Vec<Value> = self.watched.borrow().iter().map(|v| Value::clone(v)).collect();
        let mut inside = vec![0u32; nodes.len()];
        let mut next = 0;
        while let Some(node) = nodes.get(next).cloned() {
            trace(&node, &mut |child| {
                watch(child);
                if position(child) == Some(nodes.len()) {
                    nodes.push(child.clone());
                    inside.push(0);
                }
                if let Some(count) = position(child).and_then(|at| inside.get_mut(at)) {
                    *count = count.saturating_add(1);
                }
            });
            next += 1;
        }
        (nodes, inside)
    }
}

#[inline(always)]
fn position(node: &Value) -> Option<usize> {
    (node.header()?.note.get() as usize).checked_sub(1)
}

fn mark_held(nodes: &[Value], inside: &[u32]) -> Vec<bool> {
    // One reference is that of `nodes` itself.
    let from_outside = |(node, inside): (&Value, &u32)| {
        node.header().is_some_and(|header| header.count.get() - 1 != *inside)
    };
    let mut is_held: Vec<bool> = nodes.iter().zip(inside).map(from_outside).collect();
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&at| is_held[at]).collect();
    while let Some(at) = pending.pop() {
        trace(&nodes[at], &mut |child| {
            if let Some(at) = position(child).filter(|&at| is_held.get(at) == Some(&false)) {
                is_held[at] = true;
                pending.push(at);
            }
        });
    }
    is_held
}

fn trace(node: &Value, visit: &mut dyn FnMut(&Value)) {
    let tracer = &mut Tracer(visit);
    if let Some(list) = List::of(node) {
        tracer.visit_all(&*list.items());
    } else if let Some(dict) = Dict::of(node) {
        dict.trace(tracer);
    } else if let Some(shared) = Shared::of(node) {
        tracer.visit(&shared.get());
    } else if let Some(block) = block::Block::of(node) {
        block.trace(tracer);
    } else if let Some(object) = node.as_object() {
        object.trace(tracer);
    }
}

fn clear(node: &Value) {
    // A container that refuses is being read, so it was not garbage.
    if let Some(list) = List::of(node) {
        let _ = list.clear();
    } else if let Some(dict) = Dict::of(node) {
        let _ = dict.clear();
    } else if let Some(shared) = Shared::of(node) {
        shared.set(Value::UNSET);
    } else if let Some(record) = block::Block::of(node).filter(|_| node.tag() == Tag::Record) {
        (0..record.len()).for_each(|field| drop(record.set(field, Value::UNSET)));
    } else if let Some(object) = node.as_object() {
        object.clear();
    }
}
