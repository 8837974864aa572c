//! Conversions to and from the value that a host uses.

use dialects_core::{Error, Result, Value};
use num_complex::Complex64;

use crate::units::{self, Unit};
use crate::value::{Datum, as_real};

impl TryFrom<Value> for Datum {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        match value {
            Value::Quantity(number, unit) => {
                Ok(Self::new(host_number(&number)?, Some(units::parse(&unit, &Unit::built_in)?)))
            }
            number => Ok(Self::new(host_number(&number)?, None)),
        }
    }
}

fn host_number(value: &Value) -> Result<Complex64> {
    match *value {
        Value::Boolean(truth) => Ok(f64::from(truth).into()),
        Value::Complex(re, im) => Ok(Complex64::new(re, im)),
        Value::List(_) => Err(Error::unsupported("vectors and matrices")),
        _ => (value.as_f64().map(Into::into))
            .ok_or_else(|| Error::wrong_type(format!("expected a number, found {}", value.describe()))),
    }
}

impl TryFrom<Datum> for Value {
    type Error = Error;

    fn try_from(datum: Datum) -> Result<Self> {
        let number = match as_real(datum.number) {
            _ if datum.number.is_nan() => Self::Real(f64::NAN),
            Some(real) => Self::Real(real),
            None => Self::Complex(datum.re(), datum.im()),
        };
        Ok(match datum.unit() {
            Some(unit) => Self::Quantity(Box::new(number), unit),
            None => number,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantity_goes_to_the_host_and_back() {
        for unit in ["kN/m^2", "J/(kg·K)", "m^(-1)/s", "%", "°C"] {
            let quantity = Value::Quantity(Box::new(2.5.into()), unit.into());
            assert_eq!(Value::try_from(Datum::try_from(quantity.clone()).unwrap()).unwrap(), quantity);
        }
    }
}
