//! What the machine offers to the functions that it calls.

use std::collections::BTreeSet;
use std::sync::Arc;

use dialects_core::Source;
use dialects_core::kit::{Meter, with_stack};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::{Done, Machine};
use crate::Engine;
use crate::code::{Bank, Slot};
use crate::eval::symbols::{PREDEFINED_VARIABLES, Predefined};
use crate::functions::adapter::{Outcome, Runtime};
use crate::print::Style;
use crate::value::{Datum, Function, Record};
use crate::vector::Text;

impl Machine {
    fn global_slot(&mut self, name: &str) -> Slot {
        let known = self.symbols.slot(name);
        let index = known.unwrap_or_else(|| Arc::make_mut(&mut self.symbols).intern(name, &self.engine));
        self.add_new_globals();
        Slot { bank: Bank::Global, index: index as u32 }
    }
}

impl Runtime for Machine {
    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn meter(&self) -> &Meter {
        &self.meter
    }

    fn style(&self) -> Style {
        let system = self.symbols.slot("system").map(|slot| self.globals[slot].read());
        Style::default().overridden_by(system.and_then(|system| system.field("print")))
    }

    fn random(&mut self) -> &mut Xoshiro256PlusPlus {
        self.random.get_or_insert_with(|| Xoshiro256PlusPlus::seed_from_u64(self.engine.seed()))
    }

    fn take_keyword(&mut self) -> Option<Datum> {
        self.keyword.take()
    }

    fn evaluate(&mut self, source: &Source) -> Outcome {
        self.evaluate_text(source)
    }

    fn call_on(&mut self, function: &Function, argument: Datum) -> Outcome {
        // A library function can lead back to the one that calls it, with no call of the program between.
        self.meter.enter_call()?;
        let result = with_stack(|| self.call_with(function, vec![argument]));
        self.meter.leave_call();
        result
    }

    fn global_names(&self) -> Vec<Text> {
        let is_name = |name: &&str| name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        let interned = (0..self.symbols.len()).map(|slot| self.symbols.name(slot));
        let names = interned.chain(self.engine.function_names()).chain(PREDEFINED_VARIABLES).filter(is_name);
        let names: BTreeSet<&str> = names.filter(|name| self.global(name).is_some()).collect();
        names.into_iter().map(Text::from).collect()
    }

    fn global(&self, name: &str) -> Option<Datum> {
        match self.symbols.slot(name) {
            Some(slot) => Some(&self.globals[slot]).filter(|global| !global.is_unset()).map(Datum::read),
            None => Predefined::named(name, &self.engine).as_ref().map(Predefined::value),
        }
    }

    fn set_global(&mut self, name: &str, value: Datum) -> Done {
        self.meter.admit(self.globals.len() * Record::FIELD_BYTES)?;
        let slot = self.global_slot(name);
        self.put(slot, value)
    }

    fn delete_global(&mut self, name: &str) {
        if self.global(name).is_some() {
            let slot = self.global_slot(name);
            *self.slot_mut(slot) = Datum::UNSET;
        }
    }

    fn missing(&self) -> Vec<bool> {
        self.activation().map(|activation| activation.missing.clone()).unwrap_or_default()
    }

    fn parameters(&self) -> Datum {
        let mut record = Record::default();
        let Some(activation) = self.activation() else { return record.into() };
        for (position, name) in activation.code.parameters.keys().enumerate() {
            if Some(position) != activation.code.rest {
                record.insert(name.clone(), self.stack[self.base + position].read());
                continue;
            }
            for (number, value) in (1..).zip(&activation.rest) {
                record.insert(format!("...{number}").into(), value.read());
            }
        }
        record.into()
    }
}
