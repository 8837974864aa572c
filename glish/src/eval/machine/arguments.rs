//! Gathers the arguments of a call, and matches them with parameters.

use dialects_core::Error;
use smallvec::SmallVec;

use super::Machine;
use crate::code::{Argument, Code, Passing, Place, Position, Slot};
use crate::functions::adapter::{Outcome, Sight};
use crate::value::{Data, Datum, Function, Signal};
use crate::vector::Text;

#[derive(Default)]
pub(super) struct Arguments {
    /// Unset at an empty position.
    pub positional: SmallVec<[Datum; 4]>,
    pub named: Vec<(Text, Datum)>,
}

/// What a function needs of a variable that is given as its argument.
#[derive(PartialEq)]
enum Need {
    Value,
    Reference,
    Constancy,
}

fn need(function: Option<&Function>, position: &Position) -> Need {
    let Some(Function::Closure(closure)) = function else {
        let sight = function.and_then(Function::entry).map(|entry| entry.hint().sight);
        return if sight == Some(Sight::Constancy) { Need::Constancy } else { Need::Value };
    };
    let code = &closure.code;
    let parameter = match position {
        Position::Number(number) if code.rest.is_some_and(|rest| *number >= rest) => None,
        Position::Number(number) => code.parameters.get_index(*number).map(|(_, parameter)| parameter),
        Position::Name(name) => code.parameters.get(name),
    };
    if parameter.is_some_and(|parameter| parameter.passing == Passing::Reference) {
        Need::Reference
    } else {
        Need::Value
    }
}

impl Machine {
    pub(super) fn gather(&mut self, function: Option<&Function>, arguments: &[Argument]) -> Result<Arguments, Signal> {
        self.meter.reserve(arguments.len(), size_of::<Datum>())?;
        let mut gathered = Arguments::default();
        for argument in arguments {
            match argument {
                Argument::Named(name, operand) => {
                    let need = need(function, &Position::Name(name.clone()));
                    gathered.named.push((name.clone(), self.argument(*operand, need)?));
                }
                _ if !gathered.named.is_empty() => {
                    return Err(Error::arguments("an argument without a name cannot follow a named one").into());
                }
                Argument::Positional(operand) => {
                    let need = need(function, &Position::Number(gathered.positional.len()));
                    gathered.positional.push(self.argument(*operand, need)?);
                }
                Argument::Empty => gathered.positional.push(Datum::UNSET),
                Argument::Rest => {
                    let activation = self.activation().filter(|activation| activation.code.rest.is_some());
                    let rest = &activation.ok_or_else(|| Error::arguments("there is no parameter `...` here"))?.rest;
                    self.meter.reserve(gathered.positional.len() + rest.len(), size_of::<Datum>())?;
                    gathered.positional.extend(rest.iter().cloned());
                }
            }
        }
        Ok(gathered)
    }

    fn argument(&mut self, operand: Slot, need: Need) -> Outcome {
        match need {
            Need::Reference if operand.bank.is_variable() => self.refer_to(operand, Vec::new()),
            Need::Constancy if self.slot(operand).is_constant() => Ok(self.fetch(operand).into_constant()),
            _ => Ok(self.fetch(operand)),
        }
    }

    pub(super) fn pass(&mut self, callee: Slot, position: &Position, place: &Place) -> Outcome {
        let callee = self.fetch(callee);
        let function = if let Data::Function(function) = &callee.bare().0 { Some(function) } else { None };
        match need(function, position) {
            Need::Reference => self.refer(place),
            need => {
                let (value, is_constant) = self.read_place(place)?;
                Ok(if is_constant && need == Need::Constancy { value.into_constant() } else { value })
            }
        }
    }
}

impl Arguments {
    /// For what takes no names and has no defaults.
    pub fn into_positional(self) -> Result<SmallVec<[Datum; 4]>, Error> {
        if let Some((name, _)) = self.named.first() {
            return Err(Error::arguments(format!("no argument can be named `{name}` here")));
        }
        match self.positional.iter().position(Datum::is_unset) {
            Some(empty) => Err(Error::arguments(format!("argument {} must be given", empty + 1))),
            None => Ok(self.positional),
        }
    }

    /// Fills the registers of the parameters that are given. Gives the values of `...`, and for each
    /// parameter or such value whether it needs its default.
    pub fn bind(self, code: &Code, registers: &mut [Datum]) -> Result<(Vec<Datum>, Vec<bool>), Signal> {
        let (given, ordered) = (self.positional.len(), code.rest.unwrap_or(code.parameters.len()));
        let mut positional = self.positional.into_iter().map(admitted);
        for (register, value) in registers[..ordered].iter_mut().zip(&mut positional) {
            *register = value?;
        }
        let rest = positional.collect::<Result<Vec<_>, _>>()?;
        match code.rest {
            Some(position) if !rest.iter().any(Datum::is_unset) => registers[position] = Datum::TRUE,
            None if !rest.is_empty() => {
                return Err(Error::arguments(format!(
                    "too many arguments: {given}, where the function takes {ordered}"
                ))
                .into());
            }
            _ => {}
        }
        for (name, value) in self.named {
            let position = code.parameters.get_index_of(&name);
            let position =
                position.ok_or_else(|| Error::arguments(format!("the function has no parameter `{name}`")))?;
            if !std::mem::replace(&mut registers[position], admitted(value)?).is_unset() {
                return Err(Error::arguments(format!("the parameter `{name}` is given twice")).into());
            }
        }
        let mut parameters = code.parameters.iter().zip(&*registers);
        if let Some(((absent, _), _)) =
            parameters.find(|((_, parameter), value)| value.is_unset() && !parameter.has_default)
        {
            return Err(Error::arguments(format!("the parameter `{absent}` has no argument and no default")).into());
        }
        let missing = if code.keeps_arguments { missing(code, registers, &rest) } else { Vec::new() };
        Ok((rest, missing))
    }
}

/// A function is not entered with a fail, even by reference.
fn admitted(value: Datum) -> Outcome {
    if matches!(value.0, Data::Reference(_)) {
        value.read().unless_fail()?;
    }
    value.forced().unless_fail()
}

fn missing(code: &Code, registers: &[Datum], rest: &[Datum]) -> Vec<bool> {
    let values = |position| if Some(position) == code.rest { rest } else { &registers[position..=position] };
    (0..code.parameters.len()).flat_map(values).map(Datum::is_unset).collect()
}
