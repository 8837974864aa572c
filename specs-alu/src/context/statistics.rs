//! Running statistics of the values that a field identifier is given.

use dialects_core::Result;

use crate::number::{Extended, Form, Number};
use crate::value::Datum;

/// The numeric samples so far, for the typed statistical functions. Its state stays in 80 bits.
///
/// ```
/// use dialects_specs_alu::{Statistics, functions};
///
/// let mut statistics = Statistics::new();
/// for sample in ["4", "n/a", "2.5"] {
///     statistics.add(&sample.into())?;
/// }
/// assert_eq!(functions::average(&statistics).to_string(), "3.25");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Statistics {
    pub(crate) count: u64,
    pub(crate) mean: Extended,
    /// The sum of the squared deviations from the mean.
    pub(crate) squares: Extended,
    pub(crate) integers: Option<Totals<i128, i64>>,
    pub(crate) floats: Option<Totals<Extended, Extended>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals<Sum, Sample> {
    pub sum: Sum,
    pub least: Sample,
    pub greatest: Sample,
}

impl<Sum: Copy + std::ops::Add<Output = Sum> + From<Sample>, Sample: Copy + PartialOrd> Totals<Sum, Sample> {
    #[inline]
    fn include(totals: &mut Option<Self>, sample: Sample) {
        let Some(totals) = totals else {
            *totals = Some(Self { sum: sample.into(), least: sample, greatest: sample });
            return;
        };
        totals.sum = totals.sum + sample.into();
        if sample < totals.least {
            totals.least = sample;
        }
        if sample > totals.greatest {
            totals.greatest = sample;
        }
    }
}

impl Statistics {
    /// No samples.
    pub fn new() -> Self {
        Self { count: 0, mean: Extended::ZERO, squares: Extended::ZERO, integers: None, floats: None }
    }

    /// Takes a sample, or skips it if it is not numeric. An integer beyond 64 bits is an error.
    pub fn add(&mut self, sample: &Datum) -> Result<()> {
        self.add_number(sample.number())
    }

    #[inline]
    pub(crate) fn add_number(&mut self, sample: Number) -> Result<()> {
        let x = sample.value;
        match sample.form {
            Form::Text => return Ok(()),
            Form::Integer => Totals::include(&mut self.integers, sample.integer()?),
            Form::Whole | Form::Float => Totals::include(&mut self.floats, x),
        }
        self.count += 1;
        if self.count == 1 {
            self.mean = x;
        } else {
            let deviation = x - self.mean;
            self.mean = self.mean + deviation / self.count.into();
            self.squares = self.squares + deviation * (x - self.mean);
        }
        Ok(())
    }
}

impl Default for Statistics {
    fn default() -> Self {
        Self::new()
    }
}
