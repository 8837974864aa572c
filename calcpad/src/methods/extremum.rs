//! Golden-section search.

use dialects_core::Result;

use super::{Body, Solution};

const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// A local extremum, or an end. `is_better` compares the values at two places.
pub(super) fn search(
    body: &mut Body,
    from: f64,
    to: f64,
    precision: f64,
    is_better: fn(f64, f64) -> bool,
) -> Result<Solution> {
    const NARROWEST: f64 = 1e-30;
    let mut at = |place| body(place).map(|value| Solution { value, place });
    let (start, end) = (from.min(to), from.max(to));
    let (mut lower, mut upper) = (start, end);
    let (mut left, mut right) = (at(end - GOLDEN * (end - start))?, at(start + GOLDEN * (end - start))?);
    while upper - lower > NARROWEST.max(precision * (left.place.abs() + right.place.abs())) {
        // Equal values far apart may flank the extremum; close together, they are as good as it gets.
        if left.value == right.value && upper - lower < (end - start) / 10.0 {
            break;
        }
        if is_better(left.value, right.value) {
            (upper, right) = (right.place, left);
            left = at(upper - GOLDEN * (upper - lower))?;
        } else {
            (lower, left) = (left.place, right);
            right = at(lower + GOLDEN * (upper - lower))?;
        }
    }
    at(match (lower == start, upper == end) {
        (true, _) => start,
        (_, true) => end,
        _ => lower.midpoint(upper),
    })
}
