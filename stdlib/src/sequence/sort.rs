//! A stable merge sort whose comparison is a script's.
//!
//! The standard library's sorts may panic on an order that contradicts itself, and cannot stop
//! at an error. This one ends with some permutation whatever it is told. It sorts positions and
//! moves the items last, so a failure leaves them as they were.

use polylect_core::Result;

use crate::cost;

/// Runs of this length or less are sorted by insertion.
const SHORT_RUN: usize = 8;

/// Sorts `items`. `less(a, b)` says whether `a` must come before `b`, which is before it now.
pub fn sort_by<T>(items: &mut [T], mut less: impl FnMut(&T, &T) -> Result<bool>) -> Result<()> {
    let order = sorted_order(items.len(), |a, b| less(&items[a], &items[b]))?;
    permute(items, order);
    Ok(())
}

/// The positions `0..len` in sorted order, for items whose keys are kept apart from them.
pub fn sorted_order(
    len: usize,
    mut less: impl FnMut(usize, usize) -> Result<bool>,
) -> Result<Vec<usize>> {
    cost::allocate(len.saturating_mul(size_of::<usize>() * 3 / 2))?;
    let mut order: Vec<usize> = (0..len).collect();
    sort_run(&mut order, &mut Vec::new(), &mut less)?;
    Ok(order)
}

/// Puts the item at `order[i]` at position `i`, one cycle at a time.
fn permute<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut order[at], at);
            if from == start {
                break;
            }
            items.swap(at, from);
            at = from;
        }
    }
}

fn sort_run(
    run: &mut [usize],
    scratch: &mut Vec<usize>,
    less: &mut impl FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    if run.len() <= SHORT_RUN {
        return insertion_sort(run, less);
    }
    let middle = run.len() / 2;
    sort_run(&mut run[..middle], scratch, less)?;
    sort_run(&mut run[middle..], scratch, less)?;
    // Input that is already in order costs one comparison for each merge.
    if less(run[middle], run[middle - 1])? {
        merge(run, middle, scratch, less)?;
    }
    Ok(())
}

fn insertion_sort(
    run: &mut [usize],
    less: &mut impl FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    cost::work(run.len())?;
    for end in 1..run.len() {
        let mut at = end;
        while at > 0 && less(run[at], run[at - 1])? {
            run.swap(at, at - 1);
            at -= 1;
        }
    }
    Ok(())
}

fn merge(
    run: &mut [usize],
    middle: usize,
    left: &mut Vec<usize>,
    less: &mut impl FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    left.clear();
    left.extend_from_slice(&run[..middle]);
    let (mut taken, mut right) = (0, middle);
    while taken < middle && right < run.len() {
        cost::work(1)?;
        let from_right = less(run[right], left[taken])?;
        run[taken + right - middle] = if from_right { run[right] } else { left[taken] };
        right += usize::from(from_right);
        taken += usize::from(!from_right);
    }
    run[taken + right - middle..right].copy_from_slice(&left[taken..]);
    Ok(())
}
