//! Instructions on collections and records.

use super::machine::{At, Machine};
use super::{emit, operations};
use crate::compile::{ConstId, Jump, KeyRole, NativeId, Reg};
use crate::internal::proxy;
use crate::ir::{Collection, Dynamic};
use crate::{Record, Result, Str, View};

impl Machine<'_> {
    #[inline(always)]
    pub(super) unsafe fn index(&mut self, at: At, fallback: NativeId, [dst, a, b]: [Reg; 3]) -> At {
        let list = at.regs.get(a).as_list().filter(|_| at.regs.are_ints(b, b));
        match list.and_then(|list| list.get(usize::try_from(at.regs.int(b) as u64).ok()?)) {
            Some(item) => at.give(dst, item),
            None => self.apart(at, move |this, at| {
                this.operate(at, Dynamic::Index, fallback, [dst, a], at.regs.get(b))
            }),
        }
    }

    #[inline(never)]
    pub(super) unsafe fn byte_at(
        &mut self,
        at: At,
        fallback: NativeId,
        [dst, a, b]: [Reg; 3],
    ) -> At {
        match operations::byte_at(at.regs.get(a), at.regs.get(b)) {
            Some(byte) => at.give(dst, byte),
            None => self.apart(at, move |this, at| {
                this.operate(at, Dynamic::Fallback, fallback, [dst, a], at.regs.get(b))
            }),
        }
    }

    #[inline(always)]
    pub(super) unsafe fn key<const ONCE: bool>(
        &mut self,
        at: At,
        role: KeyRole,
        fallback: NativeId,
        [dst, a]: [Reg; 2],
        site: u32,
    ) -> At {
        let (key, hint) = self.linked.keys.get_unchecked(site as usize);
        match at.regs.get(a).as_dict().and_then(|dict| dict.get_hinted(key, hint)) {
            Some(item) => at.give(dst, item),
            None if role == KeyRole::Item => self.apart(at, move |this, at| {
                this.operate(at, Dynamic::Fallback, fallback, [dst, a], key.as_ref())
            }),
            // Machine code, which asks for one step, goes on at the very next instruction.
            None if role == KeyRole::Printed && !ONCE => {
                self.apart(at, move |this, at| this.attribute(at, true, fallback, [dst, a], key))
            }
            None => {
                self.apart(at, move |this, at| this.attribute(at, false, fallback, [dst, a], key))
            }
        }
    }

    /// If `may_print`, this may do the work of the next instruction too, and skip it.
    #[inline(always)]
    unsafe fn attribute(
        &mut self,
        at: At,
        may_print: bool,
        fallback: NativeId,
        [dst, a]: [Reg; 2],
        name: &Str,
    ) -> Result<At> {
        self.go_outside(at)?;
        let (owner, linked) = (at.regs.get(a), self.linked);
        let reader = || {
            linked
                .native(fallback)
                .attribute_reader
                .ok_or_else(|| operations::mistyped("an attribute"))
        };
        let found = if let Some(proxy) = proxy::of(owner) {
            let print = if may_print { emit::filter_of(linked, &*at.pc) } else { None };
            match proxy.constant_attribute(&mut self.cx, owner, name, print)? {
                Some(printed) if printed.is_unset() && print.is_some() => {
                    return Ok(at.jump(Jump(1)));
                }
                found => found,
            }
        } else {
            (reader()?.read)(&mut self.cx, owner, name)?
        };
        Ok(match found {
            Some(found) => at.give(dst, found),
            None => at.give(dst, (reader()?.absent)(owner, name)),
        })
    }

    #[inline(always)]
    pub(super) unsafe fn make(
        &mut self,
        at: At,
        collection: Collection,
        [dst, first]: [Reg; 2],
        count: u32,
    ) -> At {
        self.apart(at, move |_, at| {
            Ok(at.give(dst, operations::make(collection, at.regs.range(first, count as usize))?))
        })
    }

    #[inline(never)]
    pub(super) unsafe fn make_record(
        &mut self,
        at: At,
        class: ConstId,
        [dst, first]: [Reg; 2],
        count: u16,
    ) -> At {
        let Some(class) = self.linked.class_operand(class) else { return self.miss(at, "a class") };
        at.give(
            dst,
            Record::from_fn(class, count.into(), |it| at.regs.take(first.after(it as u32))).into(),
        )
    }

    #[inline(always)]
    pub(super) unsafe fn set_field(
        &mut self,
        at: At,
        a: Reg,
        field: u32,
        src: Reg,
        takes: bool,
    ) -> At {
        // Taking from the record's own register would free the record first.
        let record =
            at.regs.get(a).as_record().filter(|it| it.field_count() > field as usize && a != src);
        let Some(record) = record else {
            return self.apart(at, move |_, at| {
                operations::set_field(at.regs.get(a), field, at.regs.get(src).clone()).map(|()| at)
            });
        };
        record.set(field as usize, at.regs.fetch(src, takes));
        at
    }

    #[inline(always)]
    pub(super) unsafe fn set_index(
        &mut self,
        at: At,
        fallback: NativeId,
        [a, key, src]: [Reg; 3],
        takes: bool,
    ) -> At {
        // Taking from the list's own register would free the list first.
        if let Some(list) = at.regs.get(a).as_list().filter(|list| !list.is_tuple() && a != src)
            && let Some(index) = at.regs.get(key).as_int()
            && let Some(old) = list.try_set(index as u64, || at.regs.fetch(src, takes))
        {
            drop(old);
            return at;
        }
        self.apart(at, move |this, at| {
            this.go_outside(at)?;
            let value = at.regs.fetch(src, takes);
            let (target, key) = (at.regs.get(a), at.regs.get(key));
            match (target.view(), key.view()) {
                (View::List(list), View::Int(index)) if (index as u64) < list.len() as u64 => {
                    drop(list.set(index as usize, value)?)
                }
                (View::Dict(dict), View::Int(_) | View::Str(_)) => {
                    drop(dict.insert(key.clone(), value)?)
                }
                _ => drop(
                    this.linked
                        .native(fallback)
                        .invoke(&mut this.cx, &mut [target.clone(), key.clone(), value])?,
                ),
            }
            Ok(at)
        })
    }

    #[inline(always)]
    pub(super) unsafe fn append(&mut self, at: At, a: Reg, src: Reg, takes: bool) -> At {
        // Taking from the list's own register would leave nothing to append to.
        let list = at.regs.get(a).as_list().filter(|list| !list.is_tuple() && a != src);
        let holds_values = at.regs.get(src).tag().holds_values();
        if list.is_some_and(|list| list.push_in_place(holds_values, || at.regs.fetch(src, takes))) {
            return at;
        }
        self.apart(at, move |_, at| {
            let item = at.regs.fetch(src, takes);
            operations::append(at.regs.get(a), item).map(|()| at)
        })
    }
}
