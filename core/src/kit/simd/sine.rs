//! Sines and cosines of whole blocks, with the very results of the C library at a fraction of its cost.
//!
//! Each is first computed with vector instructions to within 0.03 units in the last place. glibc's
//! own error is at most 0.55 units, so it can only give the nearest double, unless the true value
//! lies close to the middle between two. Only those elements are left to it.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use super::{has_fused_multiply_add, vectorized};

/// Writes the sine of each angle, in radians, to the same place in `results`.
pub fn sines(angles: &[f64], results: &mut [f64]) {
    of_block(angles, results, 0, f64::sin);
}

/// Writes the cosine of each angle, in radians, to the same place in `results`.
pub fn cosines(angles: &[f64], results: &mut [f64]) {
    of_block(angles, results, 1, f64::cos);
}

fn of_block(angles: &[f64], results: &mut [f64], quarter_turns: u64, library: fn(f64) -> f64) {
    const BLOCK: usize = 256;
    assert_eq!(angles.len(), results.len(), "each angle needs a place for its result");
    if !cfg!(all(target_os = "linux", target_env = "gnu")) || !has_fused_multiply_add() {
        return results.iter_mut().zip(angles).for_each(|(result, &angle)| *result = library(angle));
    }
    for (angles, results) in angles.chunks(BLOCK).zip(results.chunks_mut(BLOCK)) {
        vectorized(
            #[inline(always)]
            || {
                for (result, &angle) in results.iter_mut().zip(angles) {
                    *result = certain_sine(angle, quarter_turns);
                }
            },
        );
        // Listing the doubtful ones first spares a branch that the processor could not predict.
        let (mut doubtful, mut count) = ([0u8; BLOCK], 0);
        for (position, result) in results.iter().enumerate() {
            doubtful[count % BLOCK] = position as u8;
            count += usize::from(result.is_nan());
        }
        for position in doubtful[..count].iter().copied().map(usize::from) {
            results[position] = library(angles[position]);
        }
    }
}

/// What `FRAC_PI_2` lacks.
const QUARTER_TURN_TAIL: f64 = 6.123_233_995_736_766e-17;
/// What `-1.0 / 6.0` lacks.
const SIXTH_TAIL: f64 = -9.251_858_538_542_97e-18;
/// Adding it rounds to a whole number, and leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// Beyond these, two doubles are too few for a quarter turn.
const LARGEST_ANGLE: f64 = 1e7;
const SMALLEST_REMAINDER: f64 = 1e-6;
/// A tail that this factor takes past half a unit is more than 0.41 units from the nearest double.
const DOUBT: f64 = 1.22;

/// The Taylor coefficients from the power `first` on, in steps of two.
const fn coefficients(first: usize) -> [f64; 8] {
    let (mut terms, mut factorial, mut power) = ([0.0; 8], 1u128, 1);
    while power < first + 2 * terms.len() {
        factorial *= power as u128;
        if power >= first && (power - first).is_multiple_of(2) {
            let term = (power - first) / 2;
            terms[term] = if term.is_multiple_of(2) { 1.0 } else { -1.0 } / factorial as f64;
        }
        power += 1;
    }
    terms
}

const SINE_TERMS: [f64; 8] = coefficients(5);
const COSINE_TERMS: [f64; 8] = coefficients(4);

/// The correctly rounded sine of `angle` and that many quarter turns, or NaN where there is doubt.
#[inline(always)]
fn certain_sine(angle: f64, quarter_turns: u64) -> f64 {
    let rounded = angle.mul_add(FRAC_2_PI, ROUNDER);
    let (turns, quadrant) = (rounded - ROUNDER, rounded.to_bits().wrapping_add(quarter_turns));
    let rough = turns.mul_add(-FRAC_PI_2, angle);
    let x = turns.mul_add(-QUARTER_TURN_TAIL, rough);
    let x_tail = turns.mul_add(-QUARTER_TURN_TAIL, rough - x);

    // Both series have the form `factor * (1 + z * (second + z * rest))`, where z is x squared.
    let pick = |sine: f64, cosine: f64| if quadrant & 1 == 0 { sine } else { cosine };
    let z = (x * x, x.mul_add(x, -(x * x)));
    let mut rest = pick(SINE_TERMS[7], COSINE_TERMS[7]);
    for term in [6, 5, 4, 3, 2, 1, 0] {
        rest = rest.mul_add(z.0, pick(SINE_TERMS[term], COSINE_TERMS[term]));
    }
    let inner = sum((pick(-1.0 / 6.0, -0.5), pick(SIXTH_TAIL, 0.0)), scaled(z, rest));
    let (head, tail) = scaled(sum((1.0, 0.0), product(z, inner)), pick(x, 1.0));
    let slope = pick(z.0.mul_add(z.0.mul_add(1.0 / 24.0, -0.5), 1.0), x * z.0.mul_add(1.0 / 6.0, -1.0));
    let (head, tail) = sum((head, 0.0), (x_tail.mul_add(slope, tail), 0.0));

    let is_certain =
        (tail.mul_add(DOUBT, head) == head) & (angle.abs() < LARGEST_ANGLE) & (x.abs() > SMALLEST_REMAINDER);
    if is_certain { f64::from_bits(head.to_bits() ^ ((quadrant & 2) << 62)) } else { f64::NAN }
}

/// A number as a double and what that lacks.
type Pair = (f64, f64);

/// The first must be the larger.
#[inline(always)]
fn sum(a: Pair, b: Pair) -> Pair {
    let head = a.0 + b.0;
    (head, (a.0 - head) + b.0 + (a.1 + b.1))
}

#[inline(always)]
fn scaled(a: Pair, factor: f64) -> Pair {
    let head = a.0 * factor;
    (head, a.1.mul_add(factor, a.0.mul_add(factor, -head)))
}

#[inline(always)]
fn product(a: Pair, b: Pair) -> Pair {
    let (head, tail) = scaled(a, b.0);
    (head, a.0.mul_add(b.1, tail))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_is_that_of_the_library() {
        let steps = [1e-7, 1.3e-4, 0.37, FRAC_PI_2, 1001.0];
        let mut angles: Vec<f64> =
            steps.iter().flat_map(|step| (-10_000..10_000).map(move |n| f64::from(n) * step)).collect();
        angles.extend([-0.0, 5e-324, 1e300, f64::INFINITY, f64::NAN]);
        let (mut of_sine, mut of_cosine) = (angles.clone(), angles.clone());
        sines(&angles, &mut of_sine);
        cosines(&angles, &mut of_cosine);
        let is_same = |one: f64, other: f64| one.to_bits() == other.to_bits() || (one.is_nan() && other.is_nan());
        for ((&angle, sine), cosine) in angles.iter().zip(of_sine).zip(of_cosine) {
            assert!(is_same(sine, angle.sin()) && is_same(cosine, angle.cos()), "{angle}");
        }
    }
}
