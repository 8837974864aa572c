//! Element-wise loops, compiled for the widest vector instructions that the processor has.

use std::cmp::Ordering;

use dialects_core::kit::simd::vectorized;

use super::{Operator, Stored};

/// One operand: a scalar that is spread, or as many elements as the result has.
pub enum Side<'a, T> {
    One(T),
    Many(&'a [T]),
}

/// Replaces `results` by `function` of each of `items`.
#[inline]
pub fn map<T, R: Clone + Default>(items: &[T], results: &mut Vec<R>, function: impl Fn(&T) -> R) {
    results.resize(items.len(), R::default());
    vectorized(
        #[inline(always)]
        || {
            for (result, item) in results.iter_mut().zip(items) {
                *result = function(item);
            }
        },
    );
}

/// Replaces `results` by `function` of each pair.
#[inline]
pub fn zip<T, R: Clone + Default>(left: Side<T>, right: Side<T>, results: &mut Vec<R>, function: impl Fn(&T, &T) -> R) {
    match (left, right) {
        (Side::One(left), Side::One(right)) => *results = vec![function(&left, &right)],
        (Side::One(left), Side::Many(right)) => map(right, results, move |right| function(&left, right)),
        (Side::Many(left), Side::One(right)) => map(left, results, move |left| function(left, &right)),
        (Side::Many(left), Side::Many(right)) => {
            results.resize(left.len(), R::default());
            vectorized(
                #[inline(always)]
                || {
                    for ((result, left), right) in results.iter_mut().zip(left).zip(right) {
                        *result = function(left, right);
                    }
                },
            );
        }
    }
}

/// C's `pow`. A square, the commonest case, is one exact multiplication.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

/// Whether a comparison holds for two elements in this order.
#[inline]
pub fn holds(comparison: Operator, order: Option<Ordering>) -> bool {
    match comparison {
        Operator::Equal => order.is_some_and(Ordering::is_eq),
        Operator::Less => order.is_some_and(Ordering::is_lt),
        Operator::LessOrEqual => order.is_some_and(Ordering::is_le),
        Operator::Greater => order.is_some_and(Ordering::is_gt),
        Operator::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        _ => order != Some(Ordering::Equal),
    }
}

pub fn count_true(mask: &[bool]) -> usize {
    // Blocks this short cannot overflow a narrow sum, which is many times faster than a wide one.
    const BLOCK: usize = 1 << 15;
    let count = |block: &[bool]| block.iter().fold(0u16, |count, &flag| count.wrapping_add(flag.into()));
    mask.chunks(BLOCK).map(|block| usize::from(count(block))).sum()
}

/// Appends the elements at which `mask` is true.
pub fn select_into<T: Stored>(selected: &mut Vec<T>, items: &[T], mask: &[bool]) {
    const BLOCK: usize = 64;
    let mut kept: [T; BLOCK] = std::array::from_fn(|_| T::default());
    for (items, mask) in items.chunks(BLOCK).zip(mask.chunks(BLOCK)) {
        // Writing every element spares a branch that the processor could not predict.
        let mut filled = 0;
        for (item, &flag) in items.iter().zip(mask) {
            kept[filled % BLOCK] = item.clone();
            filled += usize::from(flag);
        }
        selected.extend_from_slice(&kept[..filled]);
    }
}

/// Sets the elements at which `mask` is true.
pub fn fill_where<T: Stored>(items: &mut [T], mask: &[bool], value: T) {
    vectorized(
        #[inline(always)]
        move || {
            for (item, &flag) in items.iter_mut().zip(mask) {
                *item = if flag { value.clone() } else { item.clone() };
            }
        },
    );
}
