//! Integration: adaptive Gauss-Lobatto after Gander and Gautschi, and tanh-sinh.

use std::iter::successors;
use std::sync::OnceLock;

use dialects_core::{Error, Result};

use super::Body;

type Rule = fn(&mut Body, f64, f64, f64) -> Result<f64>;

/// Applies a `rule` that wants its limits in order and apart.
pub(super) fn integrate(rule: Rule, body: &mut Body, from: f64, to: f64, precision: f64) -> Result<f64> {
    if (to - from).abs() <= 1e-14 * (from.abs() + to.abs()) {
        return Ok((to - from) * body(from.midpoint(to))?);
    }
    Ok((to - from).signum() * rule(body, from.min(to), from.max(to), precision)?)
}

fn diverges() -> Error {
    Error::domain("the integral does not converge")
}

/// Seven points of an interval, its ends among them, with the body's values.
struct Panel([(f64, f64); 7]);

impl Panel {
    fn new(body: &mut Body, left: (f64, f64), right: (f64, f64)) -> Result<Self> {
        let (middle, half) = (left.0.midpoint(right.0), (right.0 - left.0) / 2.0);
        let (outer, inner) = (f64::sqrt(2.0 / 3.0) * half, f64::sqrt(0.2) * half);
        let mut at = |x| body(x).map(|y| (x, y));
        let inside = [at(middle - outer)?, at(middle - inner)?, at(middle)?, at(middle + inner)?, at(middle + outer)?];
        Ok(Self([left, inside[0], inside[1], inside[2], inside[3], inside[4], right]))
    }

    /// The Kronrod estimate of the integral of `map(y)`, and its distance from the four-point estimate.
    fn estimate(&self, map: fn(f64) -> f64) -> (f64, f64) {
        let half = (self.0[6].0 - self.0[0].0) / 2.0;
        let y = self.0.map(|(_, y)| map(y));
        let (ends, outer, inner) = (y[0] + y[6], y[1] + y[5], y[2] + y[4]);
        let kronrod = half * (77.0 * ends + 432.0 * outer + 625.0 * inner + 672.0 * y[3]) / 1470.0;
        (kronrod, (kronrod - half * (ends + 5.0 * inner) / 6.0).abs())
    }

    /// The integral over the six parts, or nothing if more than `panels_left` are needed.
    fn refine(&self, body: &mut Body, tolerance: f64, depth: u8, panels_left: &mut u32) -> Result<Option<f64>> {
        const DEEPEST: u8 = 16;
        let mut total = 0.0;
        for ends in self.0.windows(2) {
            let Some(left) = panels_left.checked_sub(1) else { return Ok(None) };
            *panels_left = left;
            let part = Self::new(body, ends[0], ends[1])?;
            let (estimate, error) = part.estimate(|y| y);
            if error <= tolerance || depth == DEEPEST {
                total += estimate;
                continue;
            }
            let Some(refined) = part.refine(body, tolerance, depth + 1, panels_left)? else { return Ok(None) };
            total += refined;
        }
        Ok(Some(total))
    }
}

pub(super) fn lobatto(body: &mut Body, from: f64, to: f64, precision: f64) -> Result<f64> {
    let (left, right) = ((from, body(from)?), (to, body(to)?));
    let whole = Panel::new(body, left, right)?;
    let (accuracy, size) = (precision.clamp(1e-14, 1e-4) / 2.0, whole.estimate(f64::abs).0);
    // A body that carries rounding noise never meets a tolerance in proportion to a small
    // integral, so later attempts ask for less.
    let floor = size.max(1.0);
    for (scale, mut panels) in [(size, 5_000), (floor, 500_000), (1e3 * floor, 2_000_000), (1e6 * floor, 5_000_000)] {
        if let Some(integral) = whole.refine(body, accuracy * scale, 2, &mut panels)? {
            return Ok(integral);
        }
    }
    Err(diverges())
}

const LEVELS: usize = 11;

/// The points that halving the step for the `level`-th time adds: the distance from an end, and the weight.
fn nodes(level: usize) -> &'static [(f64, f64)] {
    static NODES: [OnceLock<Vec<(f64, f64)>>; LEVELS] = [const { OnceLock::new() }; LEVELS];
    NODES[level].get_or_init(|| {
        let first = 0.5_f64.powi(level as i32).exp();
        let ratio = if level == 0 { first } else { first * first };
        let node = |exp_t: f64| {
            let u = (exp_t.recip() - exp_t).exp();
            let gap = 2.0 * u / (1.0 + u);
            (gap, (exp_t.recip() + exp_t) * gap / (1.0 + u))
        };
        successors(Some(first), |exp_t| Some(exp_t * ratio)).map(node).take_while(|&(gap, _)| gap > 0.0).collect()
    })
}

pub(super) fn tanh_sinh(body: &mut Body, from: f64, to: f64, precision: f64) -> Result<f64> {
    let negligible = (precision / 10.0).clamp(1e-15, 1e-8);
    let (mut sum, mut change, mut step) = (body(from.midpoint(to))?, f64::INFINITY, 2.0);
    for level in 0..LEVELS {
        let added = level_sum(body, from, to, level, negligible)?;
        change = (sum - added).abs();
        sum += added;
        step /= 2.0;
        if change <= 10.0 * precision * sum.abs() {
            break;
        }
    }
    if change <= 100.0 * precision * sum.abs().max(1.0) {
        Ok((to - from) / 2.0 * sum * step)
    } else {
        Err(diverges().with_hint("$Area copes with kinks and jumps inside the interval"))
    }
}

/// The weighted values at one level's points, from the middle outwards until they no longer count.
fn level_sum(body: &mut Body, from: f64, to: f64, level: usize, negligible: f64) -> Result<f64> {
    const NEAR_AN_END: f64 = 1e-6;
    let half = (to - from) / 2.0;
    // A point that rounds to an end takes the value of the last one that did not.
    let (mut sum, mut near_from, mut near_to) = (0.0, 0.0, 0.0);
    for &(gap, weight) in nodes(level) {
        if from + gap * half > from {
            near_from = body(from + gap * half)?;
        }
        if to - gap * half < to {
            near_to = body(to - gap * half)?;
        }
        let term = weight * (near_from + near_to);
        sum += term;
        // A body that is zero in the middle may still have values further out.
        if term.abs() <= negligible * sum.abs() && (sum != 0.0 || gap < NEAR_AN_END) {
            break;
        }
    }
    Ok(sum)
}
