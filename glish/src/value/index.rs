//! Reads a part of a value.

use std::rc::Rc;

use dialects_core::kit::Meter;
use dialects_core::{Error, NameKind, Result};
use smallvec::SmallVec;

use super::subscripts::{Bounds, Selection};
use super::{Data, Datum, Record};
use crate::vector::{Slice, Stored, Text, kernel, pool, with_items};

/// One step from a value to a part of it, with its subscripts evaluated.
#[derive(Clone)]
pub enum Step {
    Field(Text),
    /// An omitted subscript is unset.
    Index(SmallVec<[Datum; 2]>),
    Attributes,
    Attribute(Datum),
}

impl Step {
    /// The name in `.name` or `['name']`.
    pub fn field_name(&self) -> Option<&Text> {
        match self {
            Self::Field(name) => Some(name),
            Self::Index(subscripts) => match subscripts.as_slice() {
                [subscript] => {
                    subscript.as_slice().and_then(|names| if let [name] = names { Some(name) } else { None })
                }
                _ => None,
            },
            Self::Attributes | Self::Attribute(_) => None,
        }
    }

    pub(super) fn is_same_field(&self, other: &Self) -> bool {
        self.field_name().is_some_and(|name| other.field_name() == Some(name))
    }
}

impl Datum {
    /// A part of the value. A single field comes as it is kept, and has still to be [`read`](Self::read).
    pub(crate) fn select(&self, step: &Step, meter: &Meter) -> Result<Self> {
        match step {
            Step::Field(name) => self.kept_field(name).cloned(),
            Step::Index(subscripts) => self.index(subscripts, meter),
            Step::Attributes => Ok(Self(Data::Record(self.attributes().cloned().unwrap_or_default()))),
            Step::Attribute(numbers) if numbers.numbers().is_ok() => {
                index_record(&self.attributes().cloned().unwrap_or_default(), numbers, meter)
            }
            Step::Attribute(names) => self.select_attributes(names.strings()?, meter),
        }
    }

    pub(crate) fn kept_field(&self, name: &[u8]) -> Result<&Self> {
        field(self.record().ok_or_else(|| self.mismatch("a record"))?, name)
    }

    pub(crate) fn index(&self, subscripts: &[Self], meter: &Meter) -> Result<Self> {
        match (&self.bare().0, subscripts) {
            (Data::Record(record), [subscript]) => index_record(record, subscript, meter),
            (Data::Record(_), _) => Err(Error::index("a record takes one subscript")),
            (Data::Regex(regexes), [subscript]) => {
                let positions = Selection::along(subscript, regexes.len(), Bounds::Fixed, meter)?.to_vec();
                Ok(Self(Data::Regex(positions.into_iter().map(|position| regexes[position].clone()).collect())))
            }
            _ => self.index_vector(subscripts, meter),
        }
    }

    fn index_vector(&self, subscripts: &[Self], meter: &Meter) -> Result<Self> {
        let items = self.elements()?;
        let (selection, shape) = Selection::of(self, subscripts, Bounds::Fixed, meter)?;
        if let Some(element) = selection.only().and_then(|position| Self::element_of(items, position)) {
            return Ok(element);
        }
        meter.reserve(selection.len(), items.element_type().width())?;
        let selected = with_items!(Slice, items, items => Self::from(gather(items, &selection)));
        Ok(if shape.len() >= 2 { selected.shaped(&shape) } else { selected })
    }

    fn select_attributes(&self, names: &[Text], meter: &Meter) -> Result<Self> {
        let attribute = |name: &Text| self.attributes().and_then(|all| all.get(name)).map_or(Self::FALSE, Self::clone);
        if let [name] = names {
            return Ok(attribute(name));
        }
        meter.reserve(names.len(), Record::FIELD_BYTES)?;
        Ok(names.iter().map(|name| (name.clone(), attribute(name).into_value())).collect::<Record>().into())
    }
}

fn gather<T: Stored>(items: &[T], selection: &Selection) -> Vec<T> {
    match selection {
        Selection::Mask(mask, count) => {
            let mut selected = pool::allocate(*count);
            kernel::select_into(&mut selected, items, mask);
            selected
        }
        Selection::Integers(indices) => pool::collect(indices.iter().map(|&index| items[index as usize - 1].clone())),
        Selection::Listed(positions) => pool::collect(positions.iter().map(|&position| items[position].clone())),
    }
}

fn index_record(record: &Rc<Record>, subscript: &Datum, meter: &Meter) -> Result<Datum> {
    meter.reserve(subscript.len(), Record::FIELD_BYTES)?;
    subscript.meter_strings(meter)?;
    let fields: SmallVec<[(&Text, &Datum); 1]> = match subscript.as_slice::<Text>() {
        Some(names) => names.iter().map(|name| Ok((name, field(record, name)?))).collect::<Result<_>>()?,
        None => {
            let mut fields = SmallVec::new();
            Selection::along(subscript, record.len(), Bounds::Fixed, meter)?
                .for_each(|at| fields.extend(record.at(at)));
            fields
        }
    };
    Ok(match fields.as_slice() {
        [(_, only)] => Datum::clone(only),
        fields => fields.iter().map(|&(name, value)| (name.clone(), value.clone())).collect::<Record>().into(),
    })
}

#[inline]
fn field<'a>(record: &'a Record, name: &[u8]) -> Result<&'a Datum> {
    // Scripts probe for fields in loops, so the search for a near name stays short.
    const MOST_CANDIDATES: usize = 32;
    const LONGEST_NAME: usize = 20;
    record.get(name).ok_or_else(|| {
        let candidates = if name.len() <= LONGEST_NAME { MOST_CANDIDATES } else { 0 };
        let known = record.names().take(candidates).map(|known| String::from_utf8_lossy(known));
        Error::unknown(NameKind::Item, &String::from_utf8_lossy(name), known)
    })
}
