//! Arithmetic sequences, whose elements are computed when they are asked for.

use std::cmp::Ordering;

use dialects_core::Result;

use crate::number::{Operation, Real, Rules};
use crate::syntax::tree::Bound;

pub(crate) struct Range {
    pub from: Real,
    pub by: Real,
    /// `None` for more elements than an integer can count.
    size: Option<i64>,
    rules: Rules,
}

impl Range {
    pub fn new(from: Real, by: Real, bounds: &[(Bound, Real)], rules: Rules) -> Self {
        let mut range = Self { from, by, size: None, rules };
        range.size = bounds.iter().filter_map(|&(bound, limit)| range.count_within(bound, limit)).min();
        range
    }

    pub fn size(&self) -> Option<usize> {
        self.size.and_then(|size| size.try_into().ok())
    }

    pub fn get(&self, index: usize) -> Result<Option<Real>> {
        let index = i64::try_from(index).ok().filter(|index| self.size.is_none_or(|size| *index < size));
        index.map(|index| self.at(index)).transpose()
    }

    fn at(&self, index: i64) -> Result<Real> {
        let element = match (self.from, self.by) {
            _ if index == 0 => self.from,
            (Real::Integer(from), Real::Integer(by)) => {
                Real::fraction(i128::from(from) + i128::from(by) * i128::from(index), 1)?
            }
            (from, by) => from.combine(Operation::Add, by.combine(Operation::Multiply, Real::Integer(index))?)?,
        };
        self.rules.admit(element.into()).map(|()| element)
    }

    /// The index of the first element past the bound, by doubling and then halving.
    fn count_within(&self, bound: Bound, limit: Real) -> Option<i64> {
        let is_falling = self.by.is_negative();
        let is_past = |index| {
            let toward_the_end = if is_falling { Ordering::Less } else { Ordering::Greater };
            let order = self.at(index).ok().and_then(|element| element.compare(limit)).unwrap_or(toward_the_end);
            match bound {
                Bound::To => order == toward_the_end,
                Bound::Below => order.is_ge(),
                Bound::Above => order.is_le(),
            }
        };
        let probes = (0..64).map(|bits| i64::MAX >> (63 - bits));
        let mut past = probes.into_iter().find(|&index| is_past(index))?;
        let mut within = past / 2;
        while past - within > 1 {
            let middle = within + (past - within) / 2;
            *(if is_past(middle) { &mut past } else { &mut within }) = middle;
        }
        Some(past)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(from: i64, bound: Bound, limit: i64, by: i64) -> Option<usize> {
        Range::new(Real::Integer(from), Real::Integer(by), &[(bound, Real::Integer(limit))], Rules::MANUAL).size()
    }

    #[test]
    fn the_bounds_are_those_of_a_for_loop() {
        for limit in -3..40 {
            assert_eq!(size(0, Bound::To, limit, 3), Some((0..=limit).step_by(3).count()));
            assert_eq!(size(0, Bound::Below, limit, 1), Some((0..limit).count()));
            assert_eq!(size(limit, Bound::Above, 0, -2), Some((0..limit).step_by(2).count()));
        }
        assert_eq!(size(i64::MAX - 1, Bound::To, i64::MAX, 1), Some(2));
        assert_eq!(size(1, Bound::Above, 0, 1), None);
    }
}
