//! What each function and operator does with units, apart from the numbers.
//!
//! The general evaluator applies a [`Plan`] at each call. The fast one works it out once, and
//! then runs on plain numbers.

use dialects_core::{Error, Result};
use smallvec::{SmallVec, smallvec};

use super::adapter::Mode;
use crate::settings::Angle;
use crate::units::{self, Naming, Scaled, Unit, conversion};
use crate::value::{Datum, as_real};

/// An argument's unit, and its number if that is known and real.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand<'a> {
    pub unit: Option<&'a Unit>,
    pub number: Option<f64>,
}

impl<'a> From<&'a Datum> for Operand<'a> {
    fn from(datum: &'a Datum) -> Self {
        Self { unit: datum.unit.as_ref(), number: as_real(datum.number) }
    }
}

/// Multiply each argument by its factor, compute with this angle unit, and the result has `unit`.
#[derive(Debug)]
pub(crate) struct Plan {
    pub factors: SmallVec<[f64; 4]>,
    pub angle: Angle,
    pub unit: Option<Unit>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule {
    /// No argument may have a unit.
    Plain,
    /// The argument may have an angle unit.
    Trigonometric,
    /// A plain number in, an angle out.
    Inverse,
    /// Like quantities in, an angle out.
    Direction,
    /// The result has the first argument's unit, and the others have none.
    Keep,
    /// Units are ignored.
    Drop,
    /// Like quantities in, and the first one's unit to this power out.
    Alike(f64),
    Product(Naming),
    Quotient(Naming),
    /// The base's unit to the power of the second argument.
    Power(Naming),
    /// The root of this index, or else of the second argument's.
    Root(Option<f64>),
    Mean,
    /// The unit of the value that the first argument picks.
    Pick,
    /// The unit of the value to the left of the first argument's place.
    Interpolate,
}

impl Rule {
    pub fn plan(self, operands: &[Operand], mode: Mode) -> Result<Plan> {
        let mut plan = Plan { factors: smallvec![1.0; operands.len()], angle: mode.angle, unit: None };
        let (first, others) = (operands[0].unit, &operands[1..]);
        let angle_unit = || mode.angle_units.then(|| Unit::built_in(mode.angle.unit_name())).flatten();
        plan.unit = match self {
            Self::Plain => refuse_units(operands).map(|()| None)?,
            Self::Trigonometric => plan.take_angle(first).map(|()| None)?,
            Self::Inverse => refuse_units(operands).map(|()| angle_unit())?,
            Self::Direction => plan.convert_all(operands).map(|()| angle_unit())?,
            Self::Keep => refuse_units(others).map(|()| first.cloned())?,
            Self::Drop => None,
            Self::Alike(exponent) => plan.alike(operands, exponent)?,
            Self::Product(naming) => plan.multiply(operands, naming),
            Self::Quotient(naming) => plan.absorb(units::quotient(first, others[0].unit, naming)),
            Self::Power(naming) => plan.raise(operands, others[0].number, naming)?,
            Self::Root(index) => {
                let index = index.or_else(|| others[0].number);
                plan.raise(operands, index.map(f64::recip), Naming::Computed)?
            }
            Self::Mean => {
                let product = plan.multiply(operands, Naming::Computed);
                units::power(product.as_ref(), 1.0 / operands.len() as f64, Naming::Computed).unit
            }
            Self::Pick => picked(operands, f64::round)?.and_then(|place| operands[place].unit.cloned()),
            Self::Interpolate => plan.interpolate(operands)?,
        };
        Ok(plan)
    }
}

impl Plan {
    fn take_angle(&mut self, unit: Option<&Unit>) -> Result<()> {
        let Some(unit) = unit else { return Ok(()) };
        let radians = unit.radians().ok_or_else(|| Error::wrong_type(format!("expected an angle, found `{unit}`")))?;
        (self.factors[0], self.angle) = (radians, Angle::Radians);
        Ok(())
    }

    fn convert_all(&mut self, operands: &[Operand]) -> Result<()> {
        for (factor, operand) in self.factors.iter_mut().zip(operands).skip(1) {
            *factor = conversion(operand.unit, operands[0].unit)?;
        }
        Ok(())
    }

    fn alike(&mut self, operands: &[Operand], exponent: f64) -> Result<Option<Unit>> {
        self.convert_all(operands)?;
        if exponent == 0.0 || exponent == 1.0 {
            return Ok(operands[0].unit.filter(|_| exponent == 1.0).cloned());
        }
        let Scaled { unit, factor } = units::power(operands[0].unit, exponent, Naming::Computed);
        self.factors.iter_mut().for_each(|each| *each *= factor);
        Ok(unit)
    }

    fn multiply(&mut self, operands: &[Operand], naming: Naming) -> Option<Unit> {
        let mut unit = operands[0].unit.cloned();
        for (factor, operand) in self.factors.iter_mut().zip(operands).skip(1) {
            Scaled { unit, factor: *factor } = units::product(unit.as_ref(), operand.unit, naming);
        }
        unit
    }

    fn absorb(&mut self, Scaled { unit, factor }: Scaled) -> Option<Unit> {
        self.factors[0] = factor;
        unit
    }

    fn raise(&mut self, operands: &[Operand], exponent: Option<f64>, naming: Naming) -> Result<Option<Unit>> {
        refuse_units(&operands[1..])?;
        let base = operands[0].unit;
        match (exponent.filter(|exponent| exponent.is_finite()), base) {
            (None, Some(unit)) if unit.ratio().is_none() => {
                Err(Error::wrong_type(format!("`{unit}` can be raised only to a finite real power")))
            }
            (exponent, _) => Ok(self.absorb(units::power(base, exponent.unwrap_or(1.0), naming))),
        }
    }

    fn interpolate(&mut self, operands: &[Operand]) -> Result<Option<Unit>> {
        let Some(left) = picked(operands, f64::floor)? else { return Ok(None) };
        let is_between = operands[0].number.is_none_or(|place| place.fract() != 0.0);
        if is_between {
            for (factor, operand) in self.factors.iter_mut().zip(operands).skip(1) {
                *factor = conversion(operand.unit, operands[left].unit)?;
            }
        }
        Ok(operands[left].unit.cloned())
    }
}

/// The operand that the first one points at. If all have one unit, any will do.
fn picked(operands: &[Operand], whole: fn(f64) -> f64) -> Result<Option<usize>> {
    if operands[1..].windows(2).all(|pair| pair[0].unit == pair[1].unit) {
        return Ok((operands.len() > 1).then_some(1));
    }
    let place = operands[0].number.ok_or_else(|| Error::wrong_type("the position must be a real number"))?;
    Ok(Some(whole(place) as usize).filter(|place| (1..operands.len()).contains(place)))
}

fn refuse_units(operands: &[Operand]) -> Result<()> {
    match operands.iter().find_map(|operand| operand.unit) {
        Some(unit) => Err(Error::wrong_type(format!("expected a plain number, found the unit `{unit}`"))),
        None => Ok(()),
    }
}
