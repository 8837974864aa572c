//! What sums, products and powers do to units. The numbers are the caller's business.

use dialects_core::{Error, Result};

use super::{CUSTOM, DIMENSIONS, LONGEST_NAME, Parts, TEMPERATURE, Unit};

/// The unit of a result, and the factor that goes into its number.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub unit: Option<Unit>,
    pub factor: f64,
}

/// How the text wrote an operation, which decides whether its result gets a name.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Naming {
    /// The deciding operand is a computed value.
    #[default]
    Computed,
    /// It is a bare unit inside a function or a `$` command, where results get no names.
    Bare,
    /// It is a bare unit, and the result is named after the operands.
    Named,
}

/// The factor that turns a number of `from` into a number of `to`. Temperature offsets are not applied.
pub(crate) fn conversion(from: Option<&Unit>, to: Option<&Unit>) -> Result<f64> {
    let ratio = |unit: Option<&Unit>| unit.map_or(Some(1.0), Unit::ratio);
    match (from, to, ratio(from).zip(ratio(to))) {
        (_, _, Some((from, to))) => Ok(from / to),
        (Some(Unit(from)), Some(Unit(to)), _) if from.powers == to.powers => Ok(rescaling(from, to)),
        _ => Err(mismatch(to, from)),
    }
}

#[cold]
fn mismatch(first: Option<&Unit>, second: Option<&Unit>) -> Error {
    let describe = |unit: Option<&Unit>| unit.map_or("a plain number".to_owned(), |unit| format!("`{unit}`"));
    Error::wrong_type(format!("inconsistent units: {} and {}", describe(first), describe(second)))
}

/// The factor that takes `from` to the scales of `to`, in the dimensions that both have.
pub(super) fn rescaling(from: &Parts, to: &Parts) -> f64 {
    let shared = from.dimensions().filter(|&dimension| to.powers[dimension] != 0.0);
    shared.map(|dimension| raised(from.scales[dimension], to.scales[dimension], from.powers[dimension])).product()
}

/// `(from / to)^power`, with one rounding fewer for a negative power.
fn raised(from: f64, to: f64, power: f64) -> f64 {
    match power {
        _ if from == to => 1.0,
        ..0.0 => (to / from).powf(-power),
        _ => (from / to).powf(power),
    }
}

pub(crate) fn product(left: Option<&Unit>, right: Option<&Unit>, naming: Naming) -> Scaled {
    if left.is_none() && naming != Naming::Computed {
        return Scaled { unit: right.cloned(), factor: 1.0 };
    }
    let ((left, left_ratio), (right, right_ratio)) = (dimensioned(left), dimensioned(right));
    let Scaled { unit, factor } = match (left, right) {
        (Some(left), Some(right)) => combine(left, right, 1.0, naming),
        _ => Scaled { unit: left.or(right).cloned(), factor: 1.0 },
    };
    Scaled { unit, factor: factor * left_ratio * right_ratio }
}

pub(crate) fn quotient(left: Option<&Unit>, right: Option<&Unit>, naming: Naming) -> Scaled {
    let ((left, left_ratio), (right, right_ratio)) = (dimensioned(left), dimensioned(right));
    let Scaled { unit, factor } = match (left, right) {
        (Some(left), Some(right)) => combine(left, right, -1.0, naming),
        (_, None) => Scaled { unit: left.cloned(), factor: 1.0 },
        (None, right) => power(right, -1.0, Naming::Computed),
    };
    Scaled { unit, factor: factor * left_ratio / right_ratio }
}

/// The unit of a power. The factor goes into the base, before that is raised.
pub(crate) fn power(base: Option<&Unit>, exponent: f64, naming: Naming) -> Scaled {
    let (base, factor) = dimensioned(base);
    let unit = base.and_then(|base| {
        let parts = Parts { powers: base.0.powers.map(|power| tidy(power * exponent)), name: None, ..base.parts() };
        parts.dimensions().next()?;
        let name = if naming == Naming::Named { super::names::of_power(base, exponent) } else { None };
        Some(Parts { name: name.map(Into::into), ..parts }.into())
    });
    Scaled { unit, factor }
}

/// Parts a unit such as `%` into no unit and its factor.
fn dimensioned(unit: Option<&Unit>) -> (Option<&Unit>, f64) {
    unit.and_then(Unit::ratio).map_or((unit, 1.0), |ratio| (None, ratio))
}

/// Multiplies (`sign` 1) or divides (`sign` -1) two units that have dimensions.
fn combine(left: &Unit, right: &Unit, sign: f64, naming: Naming) -> Scaled {
    let mut parts = Parts { name: None, ..left.parts() };
    let mut factor = 1.0;
    for dimension in right.0.dimensions() {
        let (power, scale) = (sign * right.0.powers[dimension], right.0.scales[dimension]);
        if parts.powers[dimension] == 0.0 {
            adopt(&mut parts, &right.0, dimension);
        }
        factor *= raised(scale, parts.scales[dimension], power);
        parts.powers[dimension] = tidy(parts.powers[dimension] + power);
    }
    if parts.dimensions().next().is_none() {
        return Scaled { unit: None, factor };
    }
    let is_named = naming == Naming::Named && !are_alike(&left.0, &right.0);
    match is_named.then(|| super::names::of_product(left, right, sign)).filter(|name| name.len() <= LONGEST_NAME) {
        Some(name) => Scaled { unit: Some(parts.times(factor).named(&name)), factor: 1.0 },
        None => Scaled { unit: Some(parts.into()), factor },
    }
}

/// Takes over a dimension that only the right operand has.
fn adopt(parts: &mut Parts, right: &Parts, dimension: usize) {
    parts.scales[dimension] = right.scales[dimension];
    match dimension {
        TEMPERATURE => parts.degree = right.degree,
        CUSTOM => parts.custom_base.clone_from(&right.custom_base),
        _ => {}
    }
}

/// Whether both have the same dimensions, and all their unequal powers differ by one amount.
fn are_alike(left: &Parts, right: &Parts) -> bool {
    let mut gaps = (0..DIMENSIONS).map(|dimension| right.powers[dimension] - left.powers[dimension]);
    let first = gaps.find(|&gap| gap != 0.0);
    left.dimensions().eq(right.dimensions()) && gaps.all(|gap| gap == 0.0 || Some(gap) == first)
}

/// Rounds a power to the simple fraction that it stands for, so that `(m^(1/3))^3` is `m` again.
fn tidy(power: f64) -> f64 {
    const DENOMINATOR: f64 = 5040.0;
    let nearest = (power * DENOMINATOR).round() / DENOMINATOR;
    if (power - nearest).abs() < 1e-9 { nearest + 0.0 } else { power }
}
