//! The instructions that read, change or refer to a part of a value.

use smallvec::SmallVec;

use super::scalars::Scalar;
use super::{Done, Machine};
use crate::code::{Bank, Passing, Place, Selector, Slot};
use crate::functions::adapter::Outcome;
use crate::value::{Data, Datum, Signal, Step};

impl Machine {
    fn step(&mut self, selector: &Selector) -> Result<Step, Signal> {
        Ok(match selector {
            Selector::Field(name) => Step::Field(name.clone()),
            Selector::Index(subscripts) => {
                self.meter.reserve(subscripts.len(), size_of::<Datum>())?;
                let mut values = SmallVec::new();
                for subscript in subscripts {
                    values.push(subscript.map_or(Ok(Datum::UNSET), |subscript| self.value(subscript))?.forced());
                }
                Step::Index(values)
            }
            Selector::Attributes => Step::Attributes,
            Selector::Attribute(name) => {
                let name = self.value(*name)?;
                name.meter_strings(&self.meter)?;
                Step::Attribute(name)
            }
        })
    }

    pub(super) fn steps(&mut self, path: &[Selector]) -> Result<SmallVec<[Step; 2]>, Signal> {
        self.meter.reserve(path.len(), size_of::<Step>())?;
        path.iter().map(|selector| self.step(selector)).collect()
    }

    /// One element of a variable's own vector.
    #[inline(always)]
    fn plain_element(&self, variable: Slot, subscript: Slot) -> Option<Datum> {
        let Data::Vector(vector) = &self.slot(variable).0 else { return None };
        Datum::element_of(vector.slice(), self.scalar(subscript).position()?)
    }

    pub(super) fn element(&mut self, value: Slot, subscript: Slot) -> Outcome {
        let (value, mut subscript) = self.values(value, subscript)?;
        if let Some(selected) = value.select_by_chain(&mut subscript, &self.meter)? {
            return Ok(selected);
        }
        let position = Scalar::of(&subscript).position();
        match value.slice().zip(position).and_then(|(items, position)| Datum::element_of(items, position)) {
            Some(element) => Ok(element),
            None => Ok(value.index(&[subscript.forced()], &self.meter)?.into_value()),
        }
    }

    pub(super) fn select(&mut self, value: Slot, selector: &Selector) -> Outcome {
        let value = self.fetch(value).into_value();
        self.select_in(value, selector).map(Datum::into_value)
    }

    /// Of a fail, only the attributes can be read.
    fn select_in(&mut self, value: Datum, selector: &Selector) -> Outcome {
        Ok(match selector {
            Selector::Field(name) => value.unless_fail()?.kept_field(name)?.clone(),
            Selector::Index(_) => {
                self.step(selector).and_then(|step| Ok(value.unless_fail()?.select(&step, &self.meter)?))?
            }
            _ => value.select(&self.step(selector)?, &self.meter)?,
        })
    }

    /// The value at a place, and whether the place is constant.
    pub(super) fn read_place(&mut self, place: &Place) -> Result<(Datum, bool), Signal> {
        let mut is_constant = self.slot(place.root).is_constant();
        if let [Selector::Index(subscripts)] = place.path.as_slice()
            && let [Some(subscript)] = **subscripts
            && let Some(element) = self.plain_element(place.root, subscript)
        {
            return Ok((element, is_constant));
        }
        self.meter.reserve(place.path.len(), size_of::<Step>())?;
        let mut value = self.slot(place.root).read();
        for selector in &place.path {
            let kept = self.select_in(value, selector)?;
            is_constant |= kept.is_constant();
            value = kept.into_value();
        }
        Ok((value, is_constant))
    }

    pub(super) fn refer(&mut self, place: &Place) -> Outcome {
        let path = self.steps(&place.path)?;
        self.refer_to(place.root, path.into_vec())
    }

    pub(super) fn refer_to(&mut self, root: Slot, path: Vec<Step>) -> Outcome {
        self.heap.collect_if_due();
        let mut variable = self.slot_mut(root).take();
        let reference = variable.refer(path, &mut self.heap, &self.meter);
        *self.slot_mut(root) = variable;
        reference
    }

    /// The new value of `x` in `x[mask] := v`, if a copy can be made and changed in one pass.
    fn copy_by_mask(&mut self, place: &Place, value: &Datum) -> Result<Option<Datum>, Signal> {
        let [Selector::Index(subscripts)] = place.path.as_slice() else { return Ok(None) };
        let [Some(subscript @ Slot { bank: Bank::Temporary, .. })] = **subscripts else { return Ok(None) };
        let mut mask = self.fetch(subscript);
        let copy = self.slot(place.root).copy_by_chain(&mut mask, value, &self.meter)?;
        if copy.is_none() {
            self.put(subscript, mask)?;
        }
        Ok(copy)
    }

    pub(super) fn assign(
        &mut self,
        target: Option<Slot>,
        place: &Place,
        value: Slot,
        passing: Option<Passing>,
    ) -> Done {
        let value = self.fetch(value);
        let result = target.map(|target| (target, value.clone()));
        match self.copy_by_mask(place, &value)? {
            Some(copy) => self.put(place.root, copy)?,
            None => self.steps(&place.path).and_then(|path| self.store(place.root, &path, value, passing))?,
        }
        result.map_or(Ok(()), |(target, value)| self.put(target, value))
    }
}
