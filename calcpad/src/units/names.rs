//! Writing units.

use std::f64::consts::{PI, TAU};
use std::fmt;

use dialects_core::kit::digits::Digits;

use super::{CUSTOM, Parts, TEMPERATURE, Unit, same_scale};

/// For each dimension, the scales that an unnamed unit can be written in.
#[rustfmt::skip]
const SCALES: [&[(&str, f64)]; 8] = [
    &[
        ("kg", 1e3), ("t", 1e6), ("g", 1.0), ("mg", 1e-3), ("μg", 1e-6), ("kt", 1e9), ("oz", 28.349523125),
        ("lb", 453.59237),
    ],
    &[
        ("m", 1.0), ("mm", 1e-3), ("cm", 1e-2), ("km", 1e3), ("μm", 1e-6), ("nm", 1e-9), ("in", 0.0254),
        ("ft", 0.3048), ("yd", 0.9144), ("mi", 1609.344), ("nmi", 1852.0),
    ],
    &[("s", 1.0), ("ms", 1e-3), ("μs", 1e-6), ("ns", 1e-9), ("min", 60.0), ("h", 3600.0), ("d", 86400.0)],
    &[("A", 1.0), ("mA", 1e-3), ("μA", 1e-6), ("kA", 1e3)],
    &[("°C", 1.0), ("°F", 5.0 / 9.0)],
    &[("mol", 1.0)],
    &[("cd", 1.0)],
    &[("rad", 1.0), ("deg", PI / 180.0), ("grad", PI / 200.0), ("rev", TAU)],
];

impl Parts {
    /// The name of one dimension's scale, if it has one.
    pub(super) fn scale_name(&self, dimension: usize) -> Option<&str> {
        let matches = |scale: f64| same_scale(scale, self.scales[dimension]);
        if dimension == CUSTOM {
            return self.custom_base.as_ref().filter(|(_, scale)| matches(*scale)).map(|(name, _)| &**name);
        }
        let (name, _) = SCALES[dimension].iter().find(|(_, scale)| matches(*scale))?;
        Some(match (*name, self.degree) {
            ("°C", "K") | ("°F", "°R") => self.degree,
            _ => name,
        })
    }

    /// The name and scale that a scale without a name is reduced to.
    pub(super) fn base_scale(&self, dimension: usize) -> (&str, f64) {
        match &self.custom_base {
            _ if dimension != CUSTOM => SCALES[dimension][0],
            Some((name, scale)) => (name, *scale),
            None => ("", 1.0),
        }
    }

    fn write_scale(&self, f: &mut fmt::Formatter<'_>, dimension: usize, is_first: bool) -> fmt::Result {
        match self.scale_name(dimension) {
            Some("°C" | "K") if dimension == TEMPERATURE && !is_first => f.write_str("Δ°C"),
            Some("°F" | "°R") if dimension == TEMPERATURE && !is_first => f.write_str("Δ°F"),
            Some(name) => f.write_str(name),
            None => {
                let (name, scale) = self.base_scale(dimension);
                write!(f, "({}·{name})", decimal(self.scales[dimension] / scale))
            }
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.0.name {
            return f.write_str(name);
        }
        for (position, dimension) in self.0.dimensions().enumerate() {
            let mut power = self.0.powers[dimension];
            if position > 0 {
                f.write_str(if power < 0.0 { "/" } else { "·" })?;
                power = power.abs();
            }
            self.0.write_scale(f, dimension, position == 0)?;
            if power != 1.0 {
                write!(f, "^{}", exponent(power))?;
            }
        }
        Ok(())
    }
}

/// The name of a product (`sign` 1) or quotient (`sign` -1).
pub(super) fn of_product(left: &Unit, right: &Unit, sign: f64) -> String {
    if sign > 0.0 { format!("{left}·{right}") } else { format!("{left}/{}", bracketed(right)) }
}

/// The name of a power, unless the base is a power already.
pub(super) fn of_power(base: &Unit, power: f64) -> Option<String> {
    let base = bracketed(base);
    (!base.contains('^')).then(|| format!("{base}^{}", exponent(power)))
}

fn bracketed(unit: &Unit) -> String {
    let name = unit.to_string();
    if name.contains(['·', '/']) { format!("({name})") } else { name }
}

fn exponent(power: f64) -> String {
    if power < 0.0 { format!("({})", decimal(power)) } else { decimal(power) }
}

fn decimal(number: f64) -> String {
    if number.is_finite() { Digits::rounded(number, 12).general(12) } else { number.to_string() }
}
