//! Physical units: a power and a scale for each dimension, and perhaps a name.

mod arithmetic;
mod names;
mod parse;
mod settle;
mod table;

use std::sync::Arc;

pub(crate) use arithmetic::{Naming, Scaled, conversion, power, product, quotient};
use dialects_core::{Error, Result};
pub(crate) use parse::parse;
pub(crate) use settle::{Settlement, Stage, settle};

const MASS: usize = 0;
const LENGTH: usize = 1;
const TIME: usize = 2;
const TEMPERATURE: usize = 4;
const ANGLE: usize = 7;
/// The one dimension that all custom base units share.
const CUSTOM: usize = 8;
const DIMENSIONS: usize = 9;

/// Mass is counted in grams, so the kilogram has the scale 1000.
const BASE_SCALES: [f64; DIMENSIONS] = [1000.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0];

/// A name of more bytes tells a reader nothing, and would be copied with each value that is shown.
const LONGEST_NAME: usize = 200;

/// Refuses a name that a text gives to a unit, if it is too long.
pub(crate) fn check_name(name: &str) -> Result<()> {
    if name.len() > LONGEST_NAME {
        return Err(Error::syntax(format!("the name of a unit may have at most {LONGEST_NAME} bytes")));
    }
    Ok(())
}

/// A unit. Cloning shares it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit(Arc<Parts>);

#[derive(Clone, Debug, PartialEq)]
struct Parts {
    powers: [f64; DIMENSIONS],
    scales: [f64; DIMENSIONS],
    /// The size of a unit that has no dimension, such as `%`.
    ratio: f64,
    name: Option<Arc<str>>,
    /// What its temperature dimension is called, since `°C` and `K` have the same scale.
    degree: &'static str,
    /// The name and scale of the custom base unit that it stems from.
    custom_base: Option<(Arc<str>, f64)>,
}

impl Parts {
    /// The unnamed unit of base scales with these powers of the first dimensions.
    fn coherent(first_powers: &[f64]) -> Self {
        let mut powers = [0.0; DIMENSIONS];
        powers[..first_powers.len()].copy_from_slice(first_powers);
        Self { powers, scales: BASE_SCALES, ratio: 1.0, name: None, degree: "°C", custom_base: None }
    }

    fn dimensions(&self) -> impl Iterator<Item = usize> {
        (0..DIMENSIONS).filter(|&dimension| self.powers[dimension] != 0.0)
    }

    /// Makes the unit `factor` times as large, in the scale of its first dimension.
    fn times(mut self, factor: f64) -> Self {
        let first = self.dimensions().next();
        match first {
            Some(first) => self.scales[first] *= factor.powf(1.0 / self.powers[first]),
            None => self.ratio *= factor,
        }
        self
    }

    fn named(self, name: &str) -> Unit {
        Self { name: Some(name.into()), ..self }.into()
    }
}

impl From<Parts> for Unit {
    fn from(parts: Parts) -> Self {
        Self(Arc::new(parts))
    }
}

impl Unit {
    /// The unit that `.name = size` defines: a multiple of the size's unit, or else a new base unit.
    pub fn custom(name: &str, size: f64, of: Option<&Self>) -> Self {
        let base = || {
            let mut base = Parts::coherent(&[]);
            base.powers[CUSTOM] = 1.0;
            Parts { custom_base: Some((name.into(), size)), ..base }
        };
        of.map_or_else(base, Self::parts).times(size).named(name)
    }

    /// The size of a unit that has no dimension.
    pub fn ratio(&self) -> Option<f64> {
        self.0.dimensions().next().is_none().then_some(self.0.ratio)
    }

    /// The size of an angle unit in radians.
    pub fn radians(&self) -> Option<f64> {
        (self.0.dimensions().eq([ANGLE]) && self.0.powers[ANGLE] == 1.0).then_some(self.0.scales[ANGLE])
    }

    fn parts(&self) -> Parts {
        Parts::clone(&self.0)
    }
}

/// Whether two scales differ by rounding alone.
fn same_scale(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-14 * a.abs()
}
