//! The numerical methods behind the `$` commands, on functions of one real number.

mod derivative;
mod extremum;
mod quadrature;
mod roots;
mod series;

use dialects_core::{Error, Result};
pub(crate) use series::{CompensatedSum, Counter};

use crate::print::shortest;

/// A function whose values are finite, or errors.
pub(crate) type Body<'a> = dyn FnMut(f64) -> Result<f64> + 'a;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Root,
    Find,
    Sup,
    Inf,
    Area,
    Integral,
    Slope,
    Derivative,
}

/// What a method is asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Problem {
    pub from: f64,
    pub to: f64,
    /// The value that `$Root` looks for.
    pub level: f64,
    /// The relative accuracy wanted.
    pub precision: f64,
}

/// A method's result, and for an extremum its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solution {
    pub value: f64,
    pub place: f64,
}

impl Method {
    pub fn solve(self, body: &mut Body, problem: Problem) -> Result<Solution> {
        let Problem { from, to, level, precision } = problem;
        if !(to - from).is_finite() {
            return Err(Error::domain("the limits must be finite numbers"));
        }
        let value = match self {
            Self::Sup => return extremum::search(body, from, to, precision, |a, b| a >= b),
            Self::Inf => return extremum::search(body, from, to, precision, |a, b| a < b),
            Self::Root => roots::root(body, from, to, level, precision),
            Self::Find => roots::find(body, from, to, precision),
            Self::Area => quadrature::integrate(quadrature::lobatto, body, from, to, precision),
            Self::Integral => quadrature::integrate(quadrature::tanh_sinh, body, from, to, precision),
            Self::Slope => derivative::slope(body, from, precision),
            Self::Derivative => derivative::derivative(body, from, precision),
        };
        value.map(|value| Solution { value, place: f64::NAN })
    }
}

/// The accuracy that the variable `Precision` asks for.
pub(crate) fn precision(setting: Option<f64>) -> f64 {
    setting.filter(|setting| !setting.is_nan()).map_or(1e-14, |setting| setting.clamp(1e-15, 1e-2))
}

/// The right side of `$Root{f = c @ …}`, given its values at both limits.
pub(crate) fn level(at_from: f64, at_to: f64) -> Result<f64> {
    if (at_from - at_to).abs() <= 1e-14 {
        Ok(at_from)
    } else {
        Err(Error::domain("the right side of the equation must be a constant").with_hint("move it to the left side"))
    }
}

/// The error for a body that has no finite value at `x`.
#[cold]
pub(crate) fn undefined_at(x: f64) -> Error {
    let place = if x.is_finite() { shortest(x) } else { x.to_string() };
    Error::domain(format!("the function has no finite real value at {place}"))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn solve(method: Method, function: fn(f64) -> f64, from: f64, to: f64) -> Result<Solution> {
        let mut body = |x| Some(function(x)).filter(|y| y.is_finite()).ok_or_else(|| undefined_at(x));
        method.solve(&mut body, Problem { from, to, level: 0.0, precision: 1e-14 })
    }

    #[track_caller]
    fn assert_near(method: Method, function: fn(f64) -> f64, (from, to): (f64, f64), wanted: f64, tolerance: f64) {
        let value = solve(method, function, from, to).unwrap().value;
        assert!((value / wanted - 1.0).abs() <= tolerance, "{value}");
    }

    #[test]
    fn a_jump_is_found_but_is_no_root() {
        assert_near(Method::Find, |x| (x - 1.3).signum(), (0.0, 2.0), 1.3, 1e-13);
        assert!(solve(Method::Root, |x| (x - 1.3).signum(), 0.0, 2.0).is_err());
    }

    #[test]
    fn lobatto_copes_with_kinks_and_with_tiny_integrals() {
        assert_near(Method::Area, |x| (x - 0.3).abs(), (0.0, 1.0), 0.29, 1e-13);
        assert_near(Method::Area, |x| 1e-20 * (20.0 * x).sin().powi(2), (0.0, PI), 1e-20 * PI / 2.0, 1e-13);
    }

    #[test]
    fn lobatto_ends_on_a_body_that_is_only_rounding_noise() {
        let noise = solve(Method::Area, |x| x.sin().powi(2) + x.cos().powi(2) - 1.0, 0.0, 3.0).unwrap();
        assert!(noise.value.abs() < 1e-14);
    }

    #[test]
    fn tanh_sinh_copes_with_singular_ends() {
        assert_near(Method::Integral, |x| x.sqrt().recip(), (1.0, 0.0), -2.0, 1e-14);
    }

    #[test]
    fn tanh_sinh_looks_beyond_a_middle_that_is_zero() {
        assert_near(Method::Integral, |x| (x - 0.95).max(0.0).powi(8), (0.0, 1.0), 0.05_f64.powi(9) / 9.0, 1e-9);
    }

    #[test]
    fn an_extremum_at_an_end_is_exact() {
        let Solution { value, place } = solve(Method::Sup, |x| 2.0 * x, 3.0, 1.0).unwrap();
        assert_eq!((value, place), (6.0, 3.0));
    }

    #[test]
    fn a_derivative_can_be_taken_near_the_edge_of_the_domain() {
        assert_near(Method::Derivative, f64::sqrt, (1e-6, 1e-6), 500.0, 1e-9);
    }
}
