//! Turns subscripts into the positions that they select.

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};
use smallvec::SmallVec;

use super::Datum;
use crate::vector::{Slice, Stored, kernel};

/// The lengths of an array's dimensions.
pub type Dimensions = SmallVec<[usize; 4]>;
type Positions = SmallVec<[usize; 2]>;

/// Bounds the work of reading a shape, which every subscript does.
const MOST_DIMENSIONS: usize = 256;

/// The elements of a flat vector that subscripts select, counted from 0.
pub enum Selection<'a> {
    /// A mask, and how many of its elements are true.
    Mask(&'a [bool], usize),
    /// Integers from 1 that have been checked.
    Integers(&'a [i32]),
    Listed(Positions),
}

/// Whether a single subscript may lie past the end.
#[derive(Clone, Copy, PartialEq)]
pub enum Bounds {
    Fixed,
    Growing,
}

impl Datum {
    /// The dimensions of an array. A shape that the elements cannot fill makes none.
    pub(crate) fn dimensions(&self) -> Option<Dimensions> {
        let shape = self.attribute("shape")?;
        let lengths = shape.numbers().ok().filter(|lengths| (2..=MOST_DIMENSIONS).contains(&lengths.len()))?;
        let length_at = |at| lengths.real_at(at).filter(|&length| length >= 1.0).map(|length| length as usize);
        let dimensions: Dimensions = (0..lengths.len()).map(length_at).collect::<Option<_>>()?;
        let size = dimensions.iter().try_fold(1usize, |size, &length| size.checked_mul(length))?;
        (size <= self.slice()?.len()).then_some(dimensions)
    }
}

impl<'a> Selection<'a> {
    /// What `subscripts` select in a vector or array, and the dimensions of that other than 1.
    pub fn of(value: &Datum, subscripts: &'a [Datum], bounds: Bounds, meter: &Meter) -> Result<(Self, Dimensions)> {
        let [subscript] = subscripts else { return Self::of_array(value, subscripts, meter) };
        if let Some(record) = subscript.record() {
            meter.reserve(record.len(), size_of::<Datum>())?;
            let all_if_empty = |field: Datum| if field.is_empty() { Datum::UNSET } else { field };
            let subscripts: Vec<_> = record.values().map(Datum::read).map(all_if_empty).collect();
            return Self::of_array(value, &subscripts, meter);
        }
        if let Some(&[rows, columns]) = subscript.dimensions().as_deref()
            && subscript.as_slice::<bool>().is_none()
            && let Some(dimensions) = value.dimensions()
        {
            return Ok((Self::of_rows(&dimensions, subscript.numbers()?, rows, columns, meter)?, Dimensions::new()));
        }
        Ok((Self::along(subscript, value.len(), bounds, meter)?, Dimensions::new()))
    }

    /// What one subscript selects among `length` elements.
    pub fn along(subscript: &'a Datum, length: usize, bounds: Bounds, meter: &Meter) -> Result<Self> {
        if subscript.is_unset() {
            meter.reserve(length, size_of::<usize>())?;
            return Ok(Self::Listed((0..length).collect()));
        }
        let last = if bounds == Bounds::Growing { usize::MAX } else { length };
        meter.reserve(subscript.len(), 1)?;
        match subscript.numbers().map_err(|_| subscript.mismatch("a numeric or boolean subscript"))? {
            Slice::Boolean(mask) if mask.len() == length => Ok(Self::Mask(mask, kernel::count_true(mask))),
            Slice::Boolean(mask) => {
                Err(Error::index(format!("the mask has {} elements, and the value has {length}", mask.len())))
            }
            Slice::Integer(indices) => match indices.iter().find(|&&index| index < 1 || index as usize > last) {
                Some(&index) => Err(out_of_range(index.into(), length)),
                None => Ok(Self::Integers(indices)),
            },
            numbers => {
                meter.reserve(numbers.len(), size_of::<usize>())?;
                let positions = (0..numbers.len()).map(|at| position(numbers, at, last, length));
                Ok(Self::Listed(positions.collect::<Result<_>>()?))
            }
        }
    }

    fn of_array(value: &Datum, subscripts: &[Datum], meter: &Meter) -> Result<(Selection<'static>, Dimensions)> {
        let dimensions = value.dimensions().unwrap_or_else(|| Dimensions::from_elem(value.len(), 1));
        if dimensions.len() != subscripts.len() {
            let (wanted, given) = (dimensions.len(), subscripts.len());
            return Err(Error::index(format!("expected one subscript for each dimension: {wanted}, not {given}")));
        }
        let (mut positions, mut shape, mut stride) = (Positions::from_elem(0, 1), Dimensions::new(), 1);
        for (subscript, &length) in subscripts.iter().zip(&dimensions) {
            let axis = Selection::along(subscript, length, Bounds::Fixed, meter)?;
            let count = positions.len().saturating_mul(axis.len());
            meter.reserve(count, size_of::<usize>())?;
            let mut longer = Positions::with_capacity(count);
            axis.for_each(|at| longer.extend(positions.iter().map(|position| position + at * stride)));
            shape.extend((axis.len() != 1).then_some(axis.len()));
            (positions, stride) = (longer, stride * length);
        }
        Ok((Selection::Listed(positions), shape))
    }

    /// One element for each row of a matrix of subscripts.
    fn of_rows(dimensions: &[usize], matrix: Slice, rows: usize, columns: usize, meter: &Meter) -> Result<Self> {
        if columns != dimensions.len() {
            let wanted = dimensions.len();
            return Err(Error::index(format!("expected a column for each dimension: {wanted}, not {columns}")));
        }
        meter.reserve(rows * columns, size_of::<usize>())?;
        let flat_position = |row| {
            dimensions.iter().enumerate().rev().try_fold(0, |flat, (column, &length)| {
                Ok(flat * length + position(matrix, row + column * rows, length, length)?)
            })
        };
        Ok(Self::Listed((0..rows).map(flat_position).collect::<Result<_>>()?))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Mask(_, count) => *count,
            Self::Integers(indices) => indices.len(),
            Self::Listed(positions) => positions.len(),
        }
    }

    /// The length that a vector needs to hold every position.
    pub fn extent(&self) -> usize {
        match self {
            Self::Mask(mask, _) => mask.len(),
            Self::Integers(indices) => indices.iter().max().map_or(0, |&last| last as usize),
            Self::Listed(positions) => positions.iter().max().map_or(0, |last| last + 1),
        }
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        match self {
            Self::Mask(mask, _) => (0..mask.len()).filter(|&position| mask[position]).for_each(visit),
            Self::Integers(indices) => indices.iter().for_each(|&index| visit(index as usize - 1)),
            Self::Listed(positions) => positions.iter().copied().for_each(visit),
        }
    }

    pub fn to_vec(&self) -> Vec<usize> {
        let mut positions = Vec::with_capacity(self.len());
        self.for_each(|position| positions.push(position));
        positions
    }

    /// The position, if exactly one is selected.
    pub fn only(&self) -> Option<usize> {
        let mut only = None;
        if self.len() == 1 {
            self.for_each(|position| only = Some(position));
        }
        only
    }

    /// Writes one value everywhere, or one for each position.
    pub fn scatter<T: Stored>(&self, items: &mut [T], values: Slice) {
        match (self, T::converted_at(values, 0).filter(|_| values.len() == 1)) {
            (Self::Mask(mask, _), Some(value)) => kernel::fill_where(items, mask, value),
            (_, Some(value)) => self.for_each(|position| items[position] = value.clone()),
            (_, None) => {
                let values = T::converted(values);
                let mut values = values.iter().cloned();
                self.for_each(|position| items[position] = values.next().unwrap_or_default());
            }
        }
    }
}

/// The position that an element of a subscript names, if it is no later than the index `last`.
fn position(subscript: Slice, at: usize, last: usize, length: usize) -> Result<usize> {
    let index = subscript.real_at(at).unwrap_or(f64::NAN).trunc();
    if index >= 1.0 && index as usize <= last { Ok(index as usize - 1) } else { Err(out_of_range(index, length)) }
}

#[cold]
fn out_of_range(index: f64, length: usize) -> Error {
    Error::index(format!("the index {index} is out of range for a length of {length}"))
}
