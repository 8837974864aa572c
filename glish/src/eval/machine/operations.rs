//! The instructions that compute a value from their operands.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::scalars::{self, Scalar};
use super::{Done, Machine};
use crate::code::{Argument, Constant, Field, Passing, Place, Slot};
use crate::functions::adapter::{Outcome, Runtime};
use crate::functions::sequences::span_of;
use crate::functions::{matching, operators};
use crate::print::Purpose;
use crate::value::{Concatenation, Data, Datum, Record, Signal};
use crate::vector::{Operator, Text};

pub(super) fn load(constant: &Constant) -> Datum {
    match constant {
        Constant::Boolean(boolean) => (*boolean).into(),
        Constant::Integer(integer) => (*integer).into(),
        Constant::Double(real) => (*real).into(),
        Constant::Complex(number) => (*number).into(),
        Constant::String(text) => text.clone().into(),
        Constant::Vector(vector) => Datum(Data::Vector(vector.clone())),
        Constant::Regex(regex) => Datum(Data::Regex(regex.clone())),
    }
}

impl Machine {
    pub(super) fn binary(&mut self, operator: Operator, left: Slot, right: Slot, defers: bool) -> Outcome {
        let ((one, other), mut result) = (self.values(left, right)?, Datum::UNSET);
        // Scalars come here from constants, references and the variables of closures.
        if scalars::apply(operator, Scalar::of(&one), Scalar::of(&other), &mut result).is_some() {
            return Ok(result);
        }
        let goes_by_identity = one.element_type().is_none() && other.element_type().is_none();
        let result = match operators::binary(operator, one, other, &self.meter)? {
            _ if goes_by_identity && self.are_two_variables(left, right) => (operator == Operator::NotEqual).into(),
            result => result,
        };
        Ok(if defers { result } else { result.forced() })
    }

    /// A copy shares its record or function until one of them changes, and yet is not the same.
    fn are_two_variables(&self, left: Slot, right: Slot) -> bool {
        left.bank.is_variable() && right.bank.is_variable() && !self.slot(left).is_same_variable(self.slot(right))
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

    pub(super) fn concatenate(&mut self, target: Slot, items: &[Argument]) -> Outcome {
        let mut items = self.items(items)?;
        if let Some(failure) = items.iter().find_map(Datum::failure) {
            return Err(Signal::Propagate(failure.clone()));
        }
        let plan = Concatenation::plan(&items, &self.meter)?;
        // In `x := [x, more]` the variable lets go of its vector, which can then grow in place.
        let holds_first = |variable: &Datum| match (&variable.0, items.first()) {
            (Data::Vector(own), Some(Datum(Data::Vector(first)))) => Arc::ptr_eq(own, first),
            _ => false,
        };
        let lets_go = match &self.slot(target).0 {
            Data::Captured(variable) => variable.with_variable(|variable| holds_first(variable)) == Some(true),
            _ => holds_first(self.slot(target)),
        };
        if lets_go {
            self.put(target, Datum::UNSET)?;
        }
        plan.build(&mut items, &self.meter).or_else(|error| {
            if lets_go {
                self.put(target, items.swap_remove(0))?;
            }
            Err(error.into())
        })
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
