//! Sorting. It is stable, in the order of `<`, with NaNs last.

use std::cmp::Ordering;

use dialects_core::{Error, Library, Result};

use super::adapter::{Hint, Keyword};
use crate::Glish;
use crate::value::Datum;
use crate::vector::{Element, Number, Slice, Stored, Type, pool, with_items, with_numbers};

/// Below this length, making keys costs more than it saves.
const SHORTEST_KEYED: usize = 64;

/// The elements in ascending order.
pub fn sort<T: Element>(items: &[T]) -> Vec<T> {
    if let Some(reals) = f64::within(T::slice(items)).filter(|reals| reals.len() >= SHORTEST_KEYED)
        && let Some(sorted) = T::within_mut(&mut f64::wrap(sort_reals(reals)))
    {
        return std::mem::take(sorted);
    }
    let mut sorted = pool::copy(items);
    // Equal whole numbers cannot be told apart.
    if T::TYPE <= Type::Integer {
        sorted.sort_unstable_by(ascending);
    } else {
        sorted.sort_by(ascending);
    }
    sorted
}

/// The positions, from 1, of the elements in ascending order.
pub fn order<T: Element>(items: &[T]) -> Vec<i32> {
    if T::TYPE.is_real() && items.len() >= SHORTEST_KEYED {
        return with_numbers!(Slice, T::slice(items), reals => order_reals(reals), _ => Vec::new());
    }
    let mut positions: Vec<usize> = (0..items.len()).collect();
    positions.sort_by(|&one, &other| ascending(&items[one], &items[other]));
    positions.into_iter().map(|position| (position + 1) as i32).collect()
}

/// The `values` in the order that sorts the `keys`, which must be as many.
pub fn sort_pair<K: Element, V: Element>(keys: &[K], values: &[V]) -> Result<Vec<V>> {
    arrange(&order(keys), values)
}

/// The distinct elements in ascending order.
pub fn unique<T: Element>(items: &[T]) -> Vec<T> {
    without_repeats(sort(items))
}

fn without_repeats<T: Stored>(mut items: Vec<T>) -> Vec<T> {
    items.dedup();
    items.shrink_to_fit();
    items
}

fn arrange<V: Stored>(order: &[i32], values: &[V]) -> Result<Vec<V>> {
    if order.len() != values.len() {
        let (one, other) = (order.len(), values.len());
        return Err(Error::wrong_type(format!("the arguments have different lengths: {one} and {other}")));
    }
    Ok(pool::collect(order.iter().map(|&position| values[position as u32 as usize - 1].clone())))
}

#[inline]
fn ascending<T: Stored>(one: &T, other: &T) -> Ordering {
    let is_nan = |item: &T| item.compare(item).is_none();
    match (is_nan(one), is_nan(other)) {
        (false, false) => one.compare(other).unwrap_or(Ordering::Equal),
        (one, other) => one.cmp(&other),
    }
}

const SIGN: u64 = 1 << 63;

/// An integer in the same order. Both zeros have one key, and all NaNs the last.
#[inline]
fn key(real: f64) -> u64 {
    let bits = (real + 0.0).to_bits();
    match (real.is_nan(), bits & SIGN) {
        (true, _) => u64::MAX,
        (_, 0) => bits | SIGN,
        _ => !bits,
    }
}

fn sort_reals(reals: &[f64]) -> Vec<f64> {
    let mut keys: Vec<u64> = pool::copy(reals).into_iter().map(key).collect();
    keys.sort_unstable();
    let first_zero = keys.partition_point(|&other| other < key(0.0));
    let real = |key: u64| f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN });
    let mut sorted: Vec<f64> = keys.into_iter().map(real).collect();
    // The zeros get their signs back, in their first order.
    sorted[first_zero..].iter_mut().zip(reals.iter().filter(|&&real| real == 0.0)).for_each(|(to, from)| *to = *from);
    sorted
}

/// Sorts words that hold the top of a key above a position, and then the few runs whose tops are equal.
fn order_reals<T: Number>(reals: &[T]) -> Vec<i32> {
    let mask = (reals.len() as u64).next_power_of_two() - 1;
    let full_key = |word: &u64| key(reals[(word & mask) as usize].to_real());
    let mut words: Vec<u64> = reals.iter().zip(0..).map(|(real, at)| key(real.to_real()) & !mask | at).collect();
    words.sort_unstable();
    if reals.iter().any(|real| key(real.to_real().abs()) & mask != 0) {
        for run in words.chunk_by_mut(|one, other| one & !mask == other & !mask).filter(|run| run.len() > 1) {
            run.sort_by_key(full_key);
        }
    }
    pool::collect(words.iter().map(|word| ((word & mask) + 1) as i32))
}

fn sorted(x: &Datum) -> Result<Datum> {
    Ok(with_items!(Slice, x.elements()?, items => sort(items).into()))
}

fn order_of(x: &Datum) -> Result<Vec<i32>> {
    Ok(with_items!(Slice, x.elements()?, items => order(items)))
}

fn sorted_by(x: &Datum, y: &Datum) -> Result<Datum> {
    let order = order_of(x)?;
    with_items!(Slice, y.elements()?, values => arrange(&order, values).map(Datum::from))
}

fn distinct(x: &Datum, is_sorted: Option<bool>) -> Result<Datum> {
    let is_sorted = is_sorted.unwrap_or(false);
    Ok(with_items!(Slice, x.elements()?, items => {
        if is_sorted { without_repeats(items.to_vec()).into() } else { unique(items).into() }
    }))
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Sorting");
    library
        .add("sort(x)", sorted)
        .hinted(Hint::makes(1).with_keyword(Keyword::At("x", 0)))
        .about("The elements in ascending order")
        .example("sort([3, 1, 2])", "[1 2 3]");
    library
        .add("sort_pair(x, y)", sorted_by)
        .hinted(Hint::makes(8))
        .about("The elements of y in the order that sorts x")
        .example("sort_pair([3, 1, 2], \"a b c\")", "b c a");
    library
        .add("unique(x, sorted=F)", distinct)
        .hinted(Hint::makes(1).with_keyword(Keyword::At("sorted", 1)))
        .about("The distinct elements in ascending order; with sorted=T, only adjacent repeats are dropped")
        .example("unique([3, 1, 3, 2])", "[1 2 3]");
    library
        .add("order(x)", order_of)
        .hinted(Hint::makes(8))
        .about("The positions of the elements in ascending order")
        .example("order([30, 10, 20])", "[2 3 1]");
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn awkward_real() -> impl Strategy<Value = f64> {
        let near_one = (0u64..4).prop_map(|step| f64::from_bits(1f64.to_bits() + step));
        prop_oneof![any::<f64>(), near_one.clone(), near_one.prop_map(|x| -x), Just(0.0), Just(-0.0), Just(f64::NAN)]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn sorting_by_keys_is_the_stable_sort(reals in prop::collection::vec(awkward_real(), 64..300)) {
            let mut expected: Vec<i32> = (1..=reals.len() as i32).collect();
            expected.sort_by(|&a, &b| ascending(&reals[a as usize - 1], &reals[b as usize - 1]));
            prop_assert_eq!(order(&reals), expected.clone());
            prop_assert_eq!(format!("{:?}", sort(&reals)), format!("{:?}", arrange(&expected, &reals).unwrap()));
        }
    }
}
