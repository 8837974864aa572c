//! Central differences with Richardson extrapolation.

use dialects_core::{Error, Result};

use super::Body;

const MOST_STEPS: usize = 7;

/// The derivative, with steps that suit numbers of size 1 and more.
pub(super) fn slope(body: &mut Body, x: f64, precision: f64) -> Result<f64> {
    let size = x.abs().max(1.0);
    extrapolate(body, x, 128.0 * (size.next_up() - size).cbrt(), precision)
}

/// As [`slope`], but where that fails near zero, with steps in proportion to x.
pub(super) fn derivative(body: &mut Body, x: f64, precision: f64) -> Result<f64> {
    match slope(body, x, precision) {
        Err(error) if !error.is_fatal() && x != 0.0 => extrapolate(body, x, x.abs() / 1024.0, precision),
        result => result,
    }
}

fn extrapolate(body: &mut Body, x: f64, mut step: f64, precision: f64) -> Result<f64> {
    let wanted = precision.sqrt().min(1e-3);
    // The last row of the tableau, with the best estimate first.
    let mut estimates = [0.0; MOST_STEPS];
    let mut change = f64::INFINITY;
    for count in 0..MOST_STEPS {
        let previous = estimates[0];
        let (left, right) = (x - step, x + step);
        estimates[count] = (body(right)? - body(left)?) / (right - left);
        let mut gain = 1.0;
        for index in (0..count).rev() {
            gain *= 4.0;
            estimates[index] = estimates[index + 1] + (estimates[index + 1] - estimates[index]) / (gain - 1.0);
        }
        let size = estimates[0].abs();
        change = (estimates[0] - previous).abs() / if size > wanted { size } else { 1.0 };
        if count > 0 && change < wanted {
            break;
        }
        step /= 2.0;
    }
    if change <= (50.0 * precision).max(1e-3) {
        Ok(estimates[0])
    } else {
        Err(Error::domain("the derivative does not converge"))
    }
}
