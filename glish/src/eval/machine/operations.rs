//! The instructions that compute a value from their operands.

use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::Meter;
use smallvec::SmallVec;

use super::scalars::{self, Scalar};
use super::{Done, Machine};
use crate::code::{Argument, Constant, Field, Passing, Place, Slot};
use crate::functions::adapter::{Outcome, Runtime};
use crate::functions::sequences::span_of;
use crate::functions::{matching, operators};
use crate::print::Purpose;
use crate::value::{Concatenation, Data, Datum, Identity, Record, Signal, Step};
use crate::vector::{Operator, Text};

pub(super) fn load(constant: &Constant, meter: &Meter) -> Outcome {
    Ok(match constant {
        Constant::Boolean(boolean) => (*boolean).into(),
        Constant::Integer(integer) => (*integer).into(),
        Constant::Double(real) => (*real).into(),
        Constant::Complex(number) => (*number).into(),
        Constant::String(text) => text.clone().into(),
        Constant::Vector(vector) => Datum(Data::Vector(vector.clone())),
        Constant::Regex(regex) => Datum(Data::Regex(regex.get(meter)?)),
    })
}

impl Machine {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Slot,
        right: Slot,
        defers: bool,
        places: Option<&[Place; 2]>,
    ) -> Outcome {
        let ((one, other), mut result) = (self.values(left, right)?, Datum::UNSET);
        // Scalars come here from constants, references and the variables of closures.
        if scalars::apply(operator, Scalar::of(&one), Scalar::of(&other), &mut result).is_some() {
            return Ok(result);
        }
        let goes_by_identity = one.element_type().is_none() && other.element_type().is_none();
        let result = match operators::binary(operator, one, other, &self.meter)? {
            _ if goes_by_identity && places.is_some_and(|places| self.are_apart(places)) => {
                (operator == Operator::NotEqual).into()
            }
            result => result,
        };
        Ok(if defers { result } else { result.forced() })
    }

    fn are_apart(&mut self, places: &[Place; 2]) -> bool {
        let identities = places.each_ref().map(|place| {
            let path = self.steps(&place.path).ok()?;
            Identity::of(self.slot(place.root), &path)
        });
        matches!(identities, [Some(one), Some(other)] if one != other)
    }

    pub(super) fn negate(&mut self, value: Slot, defers: bool) -> Outcome {
        let result = operators::negate_fused(self.value(value)?, &self.meter)?;
        Ok(if defers { result } else { result.forced() })
    }

    pub(super) fn not(&mut self, value: Slot) -> Outcome {
        let value = self.value(value)?;
        self.meter.reserve(value.len(), size_of::<bool>())?;
        Ok(operators::not(&value)?)
    }

    pub(super) fn range(&mut self, first: Slot, last: Slot) -> Outcome {
        let (first, last) = self.values(first, last)?;
        Ok(span_of(&first, &last, &self.meter)?)
    }

    /// The values of a list in which nothing may have a name.
    fn items(&mut self, arguments: &[Argument]) -> Result<SmallVec<[Datum; 4]>, Signal> {
        let arguments = self.gather(None, arguments)?.into_positional()?;
        Ok(arguments.into_iter().map(Datum::into_value).collect())
    }

    pub(super) fn concatenate(
        &mut self,
        target: Slot,
        items: &[Argument],
        destination: Option<&(Place, Option<Passing>)>,
    ) -> Outcome {
        let mut items = self.items(items)?;
        if let Some(failure) = items.iter().find_map(Datum::failure) {
            return Err(Signal::Propagate(failure.clone()));
        }
        let plan = Concatenation::plan(&items, &self.meter)?;
        // In `x := [x, more]` the place lets go of its vector, which can then grow in place.
        let variable = (Place { root: target, path: Vec::new() }, None);
        let (place, passing) = destination.unwrap_or(&variable);
        let path = self.steps(&place.path)?;
        let lets_go = items.first().is_some_and(|first| self.holds(place.root, &path, first))
            && self.store(place.root, &path, Datum::FALSE, *passing).is_ok();
        plan.build(&mut items, &self.meter).or_else(|error| {
            if lets_go {
                self.store(place.root, &path, items.swap_remove(0), *passing)?;
            }
            Err(error.into())
        })
    }

    /// Whether a variable or field holds this very vector.
    fn holds(&self, root: Slot, path: &[Step], vector: &Datum) -> bool {
        let Data::Vector(vector) = &vector.0 else { return false };
        let field = |value: Datum, step: &Step| value.record()?.get(step.field_name()?).map(Datum::read);
        let held = path.iter().try_fold(self.slot(root).read(), field);
        matches!(held, Some(Datum(Data::Vector(own))) if Arc::ptr_eq(&own, vector))
    }

    pub(super) fn record(&mut self, fields: &[Field]) -> Outcome {
        self.meter.reserve(fields.len(), Record::FIELD_BYTES)?;
        let field = |field: &Field| {
            let value = self.fetch(field.value);
            (field.name.clone(), if field.is_constant { value.into_constant() } else { value })
        };
        Ok(fields.iter().map(field).collect())
    }

    pub(super) fn seal(&mut self, value: Slot) -> Outcome {
        let mut value = self.fetch(value);
        if let Data::Record(record) = &mut value.bare_mut().0 {
            self.meter.reserve(record.len(), Record::FIELD_BYTES)?;
            Rc::make_mut(record).is_sealed = true;
        }
        Ok(value)
    }

    pub(super) fn print(&mut self, arguments: &[Argument]) -> Done {
        let values = self.items(arguments)?;
        let mut printer = self.printer(Purpose::Print);
        printer.paste(&values, b" ")?;
        printer.write(b"\n")?;
        Ok(self.engine.print(&printer.text)?)
    }

    fn matched(&mut self, strings: Slot, regex: Slot) -> Result<(Datum, Option<Datum>), Signal> {
        let (strings, regex) = self.values(strings, regex)?;
        let matched = matching::apply(&strings, &regex, &self.meter)?;
        self.groups = Some(matched.groups);
        Ok((matched.found, matched.changed))
    }

    pub(super) fn apply(&mut self, strings: Slot, regex: Slot) -> Outcome {
        self.matched(strings, regex).map(|(found, changed)| changed.unwrap_or(found))
    }

    pub(super) fn match_in(&mut self, strings: Slot, regex: Slot, place: Option<&Place>) -> Outcome {
        let (found, changed) = self.matched(strings, regex)?;
        if let Some((place, changed)) = place.zip(changed) {
            let path = self.steps(&place.path)?;
            self.store(place.root, &path, changed, Some(Passing::Value))?;
        }
        Ok(found)
    }

    pub(super) fn groups(&self) -> Datum {
        self.groups.clone().unwrap_or_else(|| Vec::<Text>::new().into())
    }
}
