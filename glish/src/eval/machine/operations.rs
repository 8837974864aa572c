//! The instructions that compute a value from their operands.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::registers::Scalar;
use super::{Done, Machine};
use crate::code::{Argument, Bank, Constant, Field, Operand, Passing, Place, Slot};
use crate::functions::adapter::{Outcome, Runtime};
use crate::functions::sequences::span_of;
use crate::functions::{matching, operators};
use crate::operator::Operator;
use crate::print::Purpose;
use crate::value::{Concatenation, Data, Datum, Record, Signal};
use crate::vector::{Text, kernel, wrap_to_integer};

impl Machine {
    #[inline(always)]
    pub(super) fn load(&mut self, target: Slot, constant: &Constant) -> Done {
        match constant {
            Constant::Boolean(boolean) => self.put_scalar(target, *boolean),
            Constant::Double(real) => self.put_scalar(target, *real),
            Constant::Complex(number) => self.put_scalar(target, *number),
            Constant::String(text) => self.put_scalar(target, text.clone()),
            Constant::Vector(vector) => self.put(target, Datum(Data::Vector(vector.clone()))),
            Constant::Regex(regex) => self.put(target, Datum(Data::Regex(regex.clone()))),
        }
    }

    #[inline(always)]
    pub(super) fn binary(
        &mut self,
        target: Slot,
        operator: Operator,
        left: Operand,
        right: Operand,
        defers: bool,
    ) -> Done {
        let done = match (self.scalar(left), self.scalar(right)) {
            (Some(left), Some(right)) => self.scalars(target, operator, left, right),
            _ => None,
        };
        done.unwrap_or_else(|| self.binary_any(target, operator, left, right, defers))
    }

    /// Leaves the errors to the general case.
    #[inline(always)]
    fn scalars(&mut self, target: Slot, operator: Operator, left: Scalar, right: Scalar) -> Option<Done> {
        let (a, b) = match (left, right) {
            (Scalar::Integer(a), Scalar::Integer(b)) => match operator {
                Operator::Add => return Some(self.put_scalar(target, a.wrapping_add(b))),
                Operator::Subtract => return Some(self.put_scalar(target, a.wrapping_sub(b))),
                Operator::Multiply => return Some(self.put_scalar(target, a.wrapping_mul(b))),
                Operator::Remainder => return Some(self.put_scalar(target, a.checked_rem(b)?)),
                _ => (a.into(), b.into()),
            },
            (Scalar::Integer(a), Scalar::Double(b)) => (a.into(), b),
            (Scalar::Double(a), Scalar::Integer(b)) => (a, b.into()),
            (Scalar::Double(a), Scalar::Double(b)) => (a, b),
        };
        Some(match operator {
            Operator::Add => self.put_scalar(target, a + b),
            Operator::Subtract => self.put_scalar(target, a - b),
            Operator::Multiply => self.put_scalar(target, a * b),
            Operator::Divide => self.put_scalar(target, a / b),
            Operator::Remainder => self.put_scalar(target, wrap_to_integer(a).checked_rem(wrap_to_integer(b))?),
            Operator::Power => self.put_scalar(target, kernel::power(a, b)),
            Operator::Equal => self.put_scalar(target, a == b),
            Operator::NotEqual => self.put_scalar(target, a != b),
            Operator::Less => self.put_scalar(target, a < b),
            Operator::LessOrEqual => self.put_scalar(target, a <= b),
            Operator::Greater => self.put_scalar(target, a > b),
            Operator::GreaterOrEqual => self.put_scalar(target, a >= b),
            Operator::And | Operator::Or => return None,
        })
    }

    #[inline(never)]
    fn binary_any(&mut self, target: Slot, operator: Operator, left: Operand, right: Operand, defers: bool) -> Done {
        let (one, other) = self.values(left, right)?;
        // Constants, references and the variables of closures have been read by now.
        if let (Some(one), Some(other)) = (Scalar::of(&one), Scalar::of(&other))
            && let Some(done) = self.scalars(target, operator, one, other)
        {
            return done;
        }
        let goes_by_identity = one.element_type().is_none() && other.element_type().is_none();
        let result = match operators::binary(operator, one, other, &self.meter)? {
            _ if goes_by_identity && self.are_two_variables(left, right) => (operator == Operator::NotEqual).into(),
            result => result,
        };
        self.put(target, if defers { result } else { result.forced() })
    }

    /// A copy shares its record or function until one of them changes, and yet is not the same.
    fn are_two_variables(&self, left: Operand, right: Operand) -> bool {
        let (Operand::Slot(left), Operand::Slot(right)) = (left, right) else { return false };
        left.bank != Bank::Temporary
            && right.bank != Bank::Temporary
            && !self.slot(left).is_same_variable(self.slot(right))
    }

    #[inline(always)]
    pub(super) fn negate(&mut self, target: Slot, value: Operand, defers: bool) -> Done {
        match self.scalar(value) {
            Some(Scalar::Integer(integer)) => self.put_scalar(target, integer.wrapping_neg()),
            Some(Scalar::Double(real)) => self.put_scalar(target, -real),
            None => self.negate_any(target, value, defers),
        }
    }

    fn negate_any(&mut self, target: Slot, value: Operand, defers: bool) -> Done {
        let result = operators::negate_fused(self.value(value)?, &self.meter)?;
        self.put(target, if defers { result } else { result.forced() })
    }

    pub(super) fn not(&mut self, value: Operand) -> Outcome {
        let value = self.value(value)?;
        self.meter.reserve(value.len(), size_of::<bool>())?;
        Ok(operators::not(&value)?)
    }

    pub(super) fn range(&mut self, first: Operand, last: Operand) -> Outcome {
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

    pub(super) fn seal(&mut self, value: Operand) -> Datum {
        let mut value = self.fetch(value);
        if let Data::Record(record) = &mut value.bare_mut().0 {
            Rc::make_mut(record).is_sealed = true;
        }
        value
    }

    pub(super) fn print(&mut self, arguments: &[Argument]) -> Done {
        let values = self.items(arguments)?;
        let mut printer = self.printer(Purpose::Print);
        printer.paste(&values, b" ")?;
        printer.write(b"\n")?;
        Ok(self.engine.print(&printer.text)?)
    }

    fn matched(&mut self, strings: Operand, regex: Operand) -> Result<(Datum, Option<Datum>), Signal> {
        let (strings, regex) = self.values(strings, regex)?;
        let matched = matching::apply(&strings, &regex, &self.meter)?;
        self.groups = Some(matched.groups);
        Ok((matched.found, matched.changed))
    }

    pub(super) fn apply(&mut self, strings: Operand, regex: Operand) -> Outcome {
        self.matched(strings, regex).map(|(found, changed)| changed.unwrap_or(found))
    }

    pub(super) fn match_in(&mut self, strings: Operand, regex: Operand, place: Option<&Place>) -> Outcome {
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
