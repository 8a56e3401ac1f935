//! Dynamic operations beyond the fast paths that the interpreter has inline.

use std::cmp::Ordering;

use super::operations::is_true;
use crate::compile::{Comparison, Instr, NativeId, Reg};
use crate::ir::Dynamic;
use crate::value::{Closure, Shared, Tag};
use crate::vm::{Context, Linked};
use crate::{Native, Result, Value, View, budget};

/// The largest magnitude up to which every integer is a float.
pub(in crate::vm) const EXACT_IN_FLOAT: u64 = 1 << 53;

impl Dynamic {
    /// Whether an exact sum, difference or product is within this operation's width.
    #[inline(always)]
    fn may_give(self, result: i64) -> bool {
        !matches!(self, Dynamic::Add32 | Dynamic::Sub32 | Dynamic::Mul32)
            || i32::try_from(result).is_ok()
    }
}

/// What `op` promises to do without its fallback.
#[inline(always)]
pub(super) fn fast(op: Dynamic, left: &Value, right: &Value) -> Option<Value> {
    if let (Some(a), Some(b)) = (left.as_int(), right.as_int()) {
        on_ints(op, a, b)
    } else {
        on_others(op, left, right)
    }
}

#[inline(always)]
pub(super) fn on_ints(op: Dynamic, a: i64, b: i64) -> Option<Value> {
    let rounds_down = |rest: i64| rest != 0 && (rest < 0) != (b < 0);
    let shift = u32::try_from(b).ok();
    let (narrow, fits) = (|number| i32::try_from(number).ok(), |&it: &i64| op.may_give(it));
    Some(Value::int(match op {
        Dynamic::Add | Dynamic::Add32 => a.checked_add(b).filter(fits)?,
        Dynamic::Sub | Dynamic::Sub32 => a.checked_sub(b).filter(fits)?,
        Dynamic::Mul | Dynamic::Mul32 => a.checked_mul(b).filter(fits)?,
        Dynamic::TruncDiv32 => narrow(a)?.checked_div(narrow(b)?)?.into(),
        Dynamic::TruncRem32 => narrow(a)?.checked_rem(narrow(b)?)?.into(),
        Dynamic::Shl32 => narrow(a)?.wrapping_shl(b as u32).into(),
        Dynamic::Shr32 => narrow(a)?.wrapping_shr(b as u32).into(),
        Dynamic::ShrZeros32 => ((narrow(a)? as u32).wrapping_shr(b as u32) as i32).into(),
        Dynamic::FloorDiv => a.checked_div(b)? - i64::from(rounds_down(a % b)),
        Dynamic::FloorMod => {
            a.checked_rem(b).map(|rest| if rounds_down(rest) { rest + b } else { rest })?
        }
        Dynamic::And => a & b,
        Dynamic::Or => a | b,
        Dynamic::Xor => a ^ b,
        Dynamic::Shl => a.checked_shl(shift?).filter(|shifted| shifted >> b == a)?,
        Dynamic::Shr => a.checked_shr(shift?)?,
        Dynamic::Div | Dynamic::Div32 => return on_floats(op, exact(a)?, exact(b)?),
        _ => return compare(op, a, b),
    }))
}

fn exact(number: i64) -> Option<f64> {
    (number.unsigned_abs() <= EXACT_IN_FLOAT).then_some(number as f64)
}

#[inline(always)]
fn compare<T: PartialOrd>(op: Dynamic, a: T, b: T) -> Option<Value> {
    Some(Value::bool(match op {
        Dynamic::Eq => a == b,
        Dynamic::Ne => a != b,
        Dynamic::Lt => a < b,
        Dynamic::Le => a <= b,
        Dynamic::Gt => a > b,
        Dynamic::Ge => a >= b,
        _ => return None,
    }))
}

#[inline(always)]
fn on_floats(op: Dynamic, a: f64, b: f64) -> Option<Value> {
    Some(Value::float(match op {
        Dynamic::Add => a + b,
        Dynamic::Sub => a - b,
        Dynamic::Mul => a * b,
        Dynamic::Div if b != 0.0 => a / b,
        _ => on_singles(op, a as f32, b as f32).filter(|result| result.is_normal())?.into(),
    }))
}

fn on_singles(op: Dynamic, a: f32, b: f32) -> Option<f32> {
    match op {
        Dynamic::Add32 => Some(a + b),
        Dynamic::Sub32 => Some(a - b),
        Dynamic::Mul32 => Some(a * b),
        Dynamic::Div32 => Some(a / b),
        _ => None,
    }
}

#[inline(always)]
fn on_others(op: Dynamic, left: &Value, right: &Value) -> Option<Value> {
    if op == Dynamic::Index {
        let dict = left.as_dict()?;
        // A look-up takes far longer than the item of a list, by which the instruction is weighed.
        budget::spend(1);
        return dict.get(right).ok()?;
    }
    match (left.tag(), right.tag()) {
        (Tag::Float, Tag::Float) => {
            let (a, b) = (left.as_float()?, right.as_float()?);
            on_floats(op, a, b).or_else(|| compare(op, a, b))
        }
        (Tag::Float, Tag::Int) => on_floats(op, left.as_float()?, exact(right.as_int()?)?),
        (Tag::Int, Tag::Float) => on_floats(op, exact(left.as_int()?)?, right.as_float()?),
        _ if matches!(op, Dynamic::Eq | Dynamic::Ne) => {
            Some(Value::bool(same_text(left, right)? == (op == Dynamic::Eq)))
        }
        _ => None,
    }
}

/// Whether both are equal, if both are strings.
#[inline(always)]
fn same_text(left: &Value, right: &Value) -> Option<bool> {
    let (a, b) = (left.as_str()?, right.as_str()?);
    budget::spend(a.len().min(b.len()) / 64);
    Some(a == b)
}

/// How two floats compare, or two short strings in a test of equality. That costs no fuel.
#[inline(always)]
pub(super) fn quick_order(test: Comparison, left: &Value, right: &Value) -> Option<Ordering> {
    match (left.tag(), right.tag()) {
        (Tag::Float, Tag::Float) => left.as_float()?.partial_cmp(&right.as_float()?),
        (Tag::ShortStr, Tag::ShortStr) if test.is_equality() => {
            Some(order_of_equality(left.is(right)))
        }
        _ => None,
    }
}

#[inline(always)]
fn order_of_equality(is_same: bool) -> Ordering {
    if is_same { Ordering::Equal } else { Ordering::Greater }
}

impl Instr {
    /// Whether this puts register `result` in a variable, a field or an item.
    #[inline(always)]
    pub(super) fn stores(&self, result: Reg) -> bool {
        matches!(*self,
            Instr::SetGlobal { src, .. }
            | Instr::SetCell { src, .. }
            | Instr::SetCapturedCell { src, .. }
            | Instr::SetField { src, .. }
            | Instr::SetIndex { src, .. } if src == result)
    }
}

impl Context<'_> {
    /// Does what [`fast`] could not. After an error, the left operand is still there.
    #[inline(always)]
    pub(super) fn fall_back(
        &mut self,
        op: Dynamic,
        fallback: &Native,
        operands: &mut [Value; 2],
    ) -> Result<Value> {
        let [left, right] = operands;
        match (op, left.as_str_mut(), right.as_str()) {
            (Dynamic::Concat, Some(text), Some(more)) => text.push_str(more).map(|()| left.take()),
            _ => fallback.invoke(self, operands),
        }
    }

    /// Adds `operand` to the sum that `head` and `tail` stand for together.
    ///
    /// While `head` is a string, so is `tail`, and the frontend has promised that adding a string
    /// or a number to the whole is the same as adding it to `tail`.
    pub(super) fn join(
        &mut self,
        fallback: &Native,
        head: &mut Value,
        tail: &mut Value,
        operand: Value,
    ) -> Result<()> {
        if let (Some(start), Some(rest)) = (head.as_str_mut(), tail.as_str_mut()) {
            if let Some(more) = operand.as_str() {
                return rest.push_str(more);
            } else if matches!(operand.tag(), Tag::Int | Tag::Float) {
                *tail = fallback.invoke(self, &mut [tail.take(), operand])?;
                if tail.as_str().is_none() {
                    // The dialect's way to fail is a value.
                    *head = tail.take();
                }
                return Ok(());
            }
            start.push_str(&std::mem::take(rest))?;
        }
        *head = fallback.invoke(self, &mut [head.take(), operand])?;
        Ok(())
    }

    /// An operation whose result replaces its left operand in register `dst`, and which `store`
    /// then stores. If the operand came from that place, it lets go of it meanwhile, so that a
    /// string or list with no other owner can grow in place.
    ///
    /// `frame` starts with the running closure, one below register 0.
    #[inline(never)]
    pub(super) fn update(
        &mut self,
        linked: &Linked,
        frame: &mut [Value],
        (op, fallback): (Dynamic, NativeId),
        (dst, right): (Reg, Value),
        store: &Instr,
    ) -> Result<()> {
        let at = dst.index() + 1;
        let mut operands = [frame[at].take(), right];
        // An object's code may panic or pause, and must not find the place empty either.
        let has_object = operands.iter().any(|operand| operand.tag() == Tag::Object);
        let is_lent = !has_object && swap_stored(linked, frame, store, &operands[0], Value::UNSET);
        match self.fall_back(op, linked.native(fallback), &mut operands) {
            Ok(result) => frame[at] = result,
            Err(error) => {
                if is_lent {
                    swap_stored(linked, frame, store, &Value::UNSET, operands[0].take());
                } else {
                    frame[at] = operands[0].take();
                }
                return Err(error);
            }
        }
        Ok(())
    }

    /// Whether a branch on a dynamic comparison is taken.
    #[inline(always)]
    pub(super) fn jumps(
        &mut self,
        linked: &Linked,
        test: Comparison,
        fallback: NativeId,
        left: &Value,
        right: &Value,
    ) -> Result<bool> {
        if test.is_equality()
            && let Some(is_same) = same_text(left, right)
        {
            return Ok(test.jumps_on(order_of_equality(is_same)));
        }
        let result = linked.native(fallback).invoke(self, &mut [left.clone(), right.clone()])?;
        Ok(is_true(&result) == test.when())
    }
}

/// If `store` stores in a place that holds `old`, puts `new` there at once.
fn swap_stored(linked: &Linked, frame: &[Value], store: &Instr, old: &Value, new: Value) -> bool {
    let register = |reg: Reg| &frame[reg.index() + 1];
    let in_cell = |cell: &Shared, new| cell.get().is(old).then(|| cell.set(new));
    let is_old = |current: Option<Value>| current?.is(old).then_some(());
    let swap = || match *store {
        Instr::SetGlobal { global, .. } => in_cell(linked.global(global), new),
        Instr::SetCell { cell, .. } => in_cell(Shared::of(register(cell))?, new),
        Instr::SetCapturedCell { capture, .. } => {
            in_cell(Shared::of(Closure::of(&frame[0])?.capture(capture as usize)?)?, new)
        }
        Instr::SetField { a, field, .. } => {
            let record = register(a).as_record()?;
            is_old(record.get(field as usize))?;
            record.set(field as usize, new).map(drop)
        }
        Instr::SetIndex { a, key, .. } => match (register(a).view(), register(key)) {
            (View::List(list), index) => {
                let index = usize::try_from(index.as_int()?).ok()?;
                is_old(list.get(index))?;
                list.set(index, new).ok().map(drop)
            }
            (View::Dict(dict), key) if key.as_int().is_some() || key.as_str().is_some() => {
                is_old(dict.get(key).ok()?)?;
                dict.insert(key.clone(), new).ok().map(drop)
            }
            _ => None,
        },
        _ => None,
    };
    swap().is_some()
}
