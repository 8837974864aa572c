//! Picking from and interpolating in a list of values that stand at 1, 2, … n.

use std::ops::{Add, Mul, Sub};

use dialects_core::Library;

use super::adapter::Extension::{RealParts, Whole};
use super::adapter::Kernel::Many;
use super::adapter::add;
use super::rules::Rule::{Interpolate, Pick};
use super::{complex, sign};
use crate::Calcpad;

/// The n-th value, counted from 1, or Undefined. n is rounded.
pub fn take(n: f64, values: &[f64]) -> f64 {
    nth(n, values).unwrap_or(f64::NAN)
}

/// Linear interpolation, Undefined outside [1, n].
pub fn line(x: f64, values: &[f64]) -> f64 {
    linear(x, values).unwrap_or(f64::NAN)
}

/// Hermite interpolation, with slopes that are damped at a turning point. Undefined outside [1, n].
pub fn spline(x: f64, values: &[f64]) -> f64 {
    let Some((k, t)) = locate(x, values.len()) else { return f64::NAN };
    if t == 0.0 {
        return values[k];
    }
    let (left, right) = (values[k], values[k + 1]);
    let rise = right - left;
    let weight = |next_rise: f64| if sign(next_rise) == sign(rise) { 0.5 } else { 0.25 };
    let (before, after) = (k.checked_sub(1).map(|before| values[before]), values.get(k + 2));
    let mut a = before.map_or(rise, |before| (right - before) * weight(left - before));
    let mut b = after.map_or(rise, |after| (after - left) * weight(after - right));
    if before.is_none() {
        a += (a - b) / 2.0;
    }
    if after.is_none() {
        b += (b - a) / 2.0;
    }
    left + (rise * (3.0 - 2.0 * t) * t + ((a + b) * t - a) * (t - 1.0)) * t
}

pub(super) fn nth<T: Copy>(n: f64, values: &[T]) -> Option<T> {
    values.get((n.round() as usize).checked_sub(1)?).copied()
}

pub(super) fn linear<T>(x: f64, values: &[T]) -> Option<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    let (k, t) = locate(x, values.len())?;
    Some(if t == 0.0 { values[k] } else { values[k] + (values[k + 1] - values[k]) * t })
}

/// The index of the value at or before x, and the fraction of the way to the next.
fn locate(x: f64, count: usize) -> Option<(usize, f64)> {
    const SLACK: f64 = 1.0 + 1e-14;
    let last = count as f64;
    (1.0..=last * SLACK).contains(&x).then(|| (x.min(last) as usize - 1, x.min(last).fract()))
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Interpolation");
    add(library, "take(n; values...)", Pick, Many(|x, _| Ok(take(x[0], &x[1..]))),
        Whole(|z, _| Ok(complex::take(z[0].re, &z[1..]))))
        .about("The n-th value").example("take(2; 10; 20; 30)", "20");
    add(library, "line(x; values...)", Interpolate, Many(|x, _| Ok(line(x[0], &x[1..]))),
        Whole(|z, _| Ok(complex::line(z[0].re, &z[1..]))))
        .about("Linear interpolation among values that stand at 1, 2, 3 and so on")
        .example("line(2.5; 10; 20; 40)", "30");
    add(library, "spline(x; values...)", Interpolate, Many(|x, _| Ok(spline(x[0], &x[1..]))), RealParts)
        .about("Hermite interpolation among values that stand at 1, 2, 3 and so on")
        .example("spline(2.5; 1; 4; 9; 16)", "6.25");
}
