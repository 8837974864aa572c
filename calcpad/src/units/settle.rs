//! The unit that a finished result is given in.

use std::sync::LazyLock;

use dialects_core::Result;

use super::arithmetic::rescaling;
use super::{LENGTH, MASS, TIME, Unit, conversion, parse, same_scale};

/// Where a result is finished.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    Call,
    TopLevel,
}

/// A settled result is `number * factor + offset` of `unit`.
#[derive(Clone, Debug)]
pub(crate) struct Settlement {
    pub unit: Option<Unit>,
    pub factor: f64,
    pub offset: f64,
}

fn units(names: &[&str]) -> Vec<Unit> {
    names.iter().filter_map(|name| parse(name, &Unit::built_in).ok()).collect()
}

static METRIC_FORCES: LazyLock<Vec<Unit>> = LazyLock::new(|| units(&["kN/m^4", "kN/m^3", "kPa", "kN/m", "kN", "kNm"]));
static IMPERIAL_FORCES: LazyLock<Vec<Unit>> =
    LazyLock::new(|| units(&["kip/in^4", "kip/in^3", "ksi", "kip/ft", "kip", "kip*ft"]));
static ELECTRICAL: LazyLock<Vec<Unit>> = LazyLock::new(|| units(&["W", "V", "Ω", "S", "F", "C", "T", "H", "Wb"]));

/// Converts to the `target`, or else to the customary unit for the dimension.
pub(crate) fn settle(unit: Option<&Unit>, target: Option<&Unit>, stage: Stage) -> Result<Settlement> {
    if let Some(target) = target {
        let factor = conversion(unit, Some(target))?;
        let offset = unit.and_then(|unit| temperature_offset(unit, target)).unwrap_or(0.0);
        return Ok(Settlement { unit: Some(target.clone()), factor, offset });
    }
    let Some(unit) = unit else { return Ok(Settlement { unit: None, factor: 1.0, offset: 0.0 }) };
    let settled = match as_force(unit).or_else(|| as_electrical(unit)) {
        Some(customary) => customary.clone(),
        None if stage == Stage::TopLevel && unit.0.name.is_none() => with_named_scales(unit),
        None => unit.clone(),
    };
    Ok(Settlement { factor: rescaling(&unit.0, &settled.0), unit: Some(settled), offset: 0.0 })
}

/// The reading on the scale `to` where the scale `from` reads zero.
fn temperature_offset(from: &Unit, to: &Unit) -> Option<f64> {
    const SCALES: [&str; 4] = ["°C", "K", "°F", "°R"];
    const OFFSETS: [[f64; 4]; 4] = [
        [0.0, 273.15, 32.0, 491.67],
        [-273.15, 0.0, -459.67, 0.0],
        [-160.0 / 9.0, 459.67 * 5.0 / 9.0, 0.0, 459.67],
        [-273.15, 0.0, -459.67, 0.0],
    ];
    let position = |name: &str| SCALES.iter().position(|scale| *scale == name);
    let to = position(to.0.name.as_deref()?)?;
    Some(OFFSETS[position(&from.to_string())?][to])
}

/// The structural engineer's unit for a force times a power of length.
fn as_force(Unit(unit): &Unit) -> Option<&'static Unit> {
    let is_spelled_out = |name: &str| name.split_once('s').is_some_and(|(_, after)| after.contains('2'));
    if unit.powers[MASS] != 1.0 || unit.powers[TIME] != -2.0 || !unit.name.as_deref().is_none_or(is_spelled_out) {
        return None;
    }
    let grams = unit.scales[MASS];
    let family = if same_scale(grams, grams.round()) { &METRIC_FORCES } else { &IMPERIAL_FORCES };
    family.get((unit.powers[LENGTH] + 3.0) as usize).filter(|force| force.0.powers == unit.powers)
}

fn as_electrical(Unit(unit): &Unit) -> Option<&'static Unit> {
    if unit.powers[TIME] == 0.0 || unit.name.as_deref().is_some_and(|name| name.starts_with("VA")) {
        return None;
    }
    ELECTRICAL.iter().find(|Unit(known)| {
        known.powers == unit.powers
            && known.dimensions().all(|dimension| same_scale(known.scales[dimension], unit.scales[dimension]))
    })
}

fn with_named_scales(unit: &Unit) -> Unit {
    let mut parts = unit.parts();
    for dimension in unit.0.dimensions().filter(|&dimension| unit.0.scale_name(dimension).is_none()) {
        parts.scales[dimension] = unit.0.base_scale(dimension).1;
    }
    parts.into()
}
