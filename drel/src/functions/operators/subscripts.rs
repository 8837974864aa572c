//! Subscripts and slices.

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Error, Result};

use super::void;
use crate::value::{Datum, Text};

/// What stands between two commas in square brackets.
pub(crate) enum Selector {
    Index(Datum),
    /// Start, end and step.
    Slice([Option<Datum>; 3]),
}

/// Applies the selectors in turn. Those after a slice apply to each element of it.
pub(crate) fn select(container: &Datum, selectors: &[Selector], meter: &Meter) -> Result<Datum> {
    let mut selected = container.clone();
    for (position, selector) in selectors.iter().enumerate() {
        match (selector, &selectors[position + 1..]) {
            (Selector::Index(index), _) => selected = subscript(&selected, index, meter)?,
            (Selector::Slice(bounds), []) => selected = slice(&selected, bounds, meter)?,
            (Selector::Slice(bounds), rest) => return select_in_each(slice(&selected, bounds, meter)?, rest, meter),
        }
    }
    Ok(selected)
}

fn select_in_each(slice: Datum, selectors: &[Selector], meter: &Meter) -> Result<Datum> {
    match &slice {
        Datum::List(list) => {
            meter.steps((list.len() as u64).saturating_mul(selectors.len() as u64))?;
            with_stack(|| list.iter().map(|element| select(element, selectors, meter)).collect())
        }
        Datum::Text(_) => Err(Error::index("no subscript can follow a slice of a string")),
        _ => Ok(slice),
    }
}

pub(crate) fn subscript(container: &Datum, index: &Datum, meter: &Meter) -> Result<Datum> {
    if let Some(result) = void(container, index) {
        return Ok(result);
    }
    match container {
        Datum::List(list) => Ok(list[position(index, list.len())?].clone()),
        Datum::Text(text) => {
            meter.scan(text.bytes_to_scan())?;
            let tail = text.tail(position(index, text.length())?);
            Ok(text.part(&tail[..tail.ceil_char_boundary(1)]).into())
        }
        Datum::Table(table) => table.get(key(index, meter)?).cloned().ok_or_else(|| absent_key(index)),
        other => Err(no_elements(other)),
    }
}

/// The place that an index means in a list or string. A negative one counts from the end.
#[inline]
pub(crate) fn position(index: &Datum, length: usize) -> Result<usize> {
    let Datum::Integer(integer) = index else {
        return Err(Error::wrong_type(format!("a subscript must be an integer, not {}", index.describe())));
    };
    let index = integer.clamped();
    let position = usize::try_from(if index < 0 { index + length as i64 } else { index }).ok();
    position.filter(|&position| position < length).ok_or_else(|| match integer.to_i64() {
        Some(index) => Error::index(format!("the subscript {index} is out of range for a length of {length}")),
        None => Error::index("the subscript is far out of range"),
    })
}

pub(crate) fn key<'a>(index: &'a Datum, meter: &Meter) -> Result<&'a Text> {
    index.count_pass(meter)?;
    match index {
        Datum::Text(key) => Ok(key),
        other => Err(Error::wrong_type(format!("a table's key must be a string, not {}", other.describe()))),
    }
}

#[cold]
pub(crate) fn absent_key(key: &Datum) -> Error {
    Error::index(format!("the table has no key {:.100}", key.to_string()))
}

#[cold]
fn no_elements(container: &Datum) -> Error {
    Error::wrong_type(format!("{} cannot take this subscript", container.describe()))
}

pub(super) fn slice(container: &Datum, bounds: &[Option<Datum>; 3], meter: &Meter) -> Result<Datum> {
    let operands = || bounds.iter().flatten().chain([container]);
    if let Some(void) = operands().find(|operand| operand.is_missing()).or(operands().find(|other| other.is_void())) {
        return Ok(void.clone());
    }
    match container {
        Datum::List(list) => {
            let stride = Stride::new(bounds, list.len())?;
            meter.reserve(stride.count, Datum::SLOT)?;
            Ok(stride.pick(list[stride.lowest..stride.beyond].iter()).cloned().collect())
        }
        Datum::Text(text) => slice_text(text, &Stride::new(bounds, text.length())?, meter),
        other => Err(no_elements(other)),
    }
}

fn slice_text(text: &Text, stride: &Stride, meter: &Meter) -> Result<Datum> {
    meter.scan(text.bytes_to_scan() + stride.beyond - stride.lowest)?;
    let tail = text.tail(stride.lowest);
    let covered = &tail[..tail.len() - text.tail(stride.beyond).len()];
    Ok(text.part(stride.pick(covered.chars()).collect::<String>()).into())
}

/// The positions of a slice: every `step`th from `lowest` up to `beyond`, or from that end down.
struct Stride {
    lowest: usize,
    beyond: usize,
    step: usize,
    is_backwards: bool,
    count: usize,
}

impl Stride {
    fn new(bounds: &[Option<Datum>; 3], length: usize) -> Result<Self> {
        let [start, end, step] = bounds.each_ref().map(|bound| bound.as_ref().map(whole).transpose());
        let (start, end, step) = (start?, end?, step?.unwrap_or(1));
        if step == 0 {
            return Err(Error::domain("the step of a slice cannot be 0"));
        }
        // Going down, the start is included and the end is not, so both lie one further up.
        let is_backwards = step < 0;
        let place = |bound: i64| {
            let from_start = if bound < 0 { bound + length as i64 } else { bound };
            from_start.saturating_add(is_backwards.into()).clamp(0, length as i64) as usize
        };
        let (lowest, beyond) = if is_backwards { (end, start) } else { (start, end) };
        let lowest = lowest.map_or(0, place);
        let beyond = beyond.map_or(length, place).max(lowest);
        let step = usize::try_from(step.unsigned_abs()).unwrap_or(usize::MAX);
        Ok(Self { lowest, beyond, step, is_backwards, count: (beyond - lowest).div_ceil(step) })
    }

    /// Picks from the elements that the slice covers.
    fn pick<T>(&self, mut covered: impl DoubleEndedIterator<Item = T>) -> impl Iterator<Item = T> {
        let skips = std::iter::once(0).chain(std::iter::repeat(self.step - 1));
        skips.map_while(move |skip| if self.is_backwards { covered.nth_back(skip) } else { covered.nth(skip) })
    }
}

fn whole(bound: &Datum) -> Result<i64> {
    match bound {
        Datum::Integer(integer) => Ok(integer.clamped()),
        other => Err(Error::wrong_type(format!("a slice needs integers, not {}", other.describe()))),
    }
}
