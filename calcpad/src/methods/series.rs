//! Counting and summing, for `$Sum`, `$Product` and `$Repeat`.

use std::ops::RangeInclusive;

use dialects_core::{Error, Result};

/// What is done with the body's value for each whole number between two limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    Sum,
    Product,
    Repeat,
}

impl Counter {
    /// The numbers to go through. A sum or product always takes the first.
    pub fn range(self, from: f64, to: f64) -> Result<RangeInclusive<i32>> {
        const MOST: f64 = 1e8;
        if !(from.abs() <= MOST && to.abs() <= MOST) {
            return Err(Error::domain("the limits must lie between -10^8 and 10^8"));
        }
        let (first, last) = (from.round() as i32, to.round() as i32);
        Ok(first..=if self == Self::Repeat { last } else { last.max(first) })
    }
}

/// Kahan's summation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CompensatedSum {
    sum: f64,
    excess: f64,
}

impl CompensatedSum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        // A sum that has overflowed stays infinite; compensating it would make it Undefined.
        if self.sum.is_finite() {
            let corrected = term - self.excess;
            let sum = self.sum + corrected;
            *self = Self { sum, excess: (sum - self.sum) - corrected };
        }
    }

    /// Adds many terms in several sums side by side, which need not wait for each other.
    /// Adds nothing, and says so, if any of these is not finite.
    #[inline(always)]
    pub fn add_all(&mut self, terms: &[f64]) -> bool {
        const WIDTH: usize = 8;
        let (mut sums, mut excesses) = ([0.0; WIDTH], [0.0; WIDTH]);
        let (rows, rest) = terms.as_chunks::<WIDTH>();
        for row in rows {
            for lane in 0..WIDTH {
                let corrected = row[lane] - excesses[lane];
                let sum = sums[lane] + corrected;
                (sums[lane], excesses[lane]) = (sum, (sum - sums[lane]) - corrected);
            }
        }
        let are_finite = sums.iter().chain(rest).all(|term| term.is_finite());
        if are_finite {
            self.excess += excesses.iter().sum::<f64>();
            sums.iter().chain(rest).for_each(|&term| self.add(term));
        }
        are_finite
    }

    pub fn total(self) -> f64 {
        self.sum
    }
}
