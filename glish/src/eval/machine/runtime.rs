//! What the machine offers to the functions that it calls.

use std::sync::Arc;

use dialects_core::Source;
use dialects_core::kit::Meter;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::{Done, Machine};
use crate::Engine;
use crate::code::{Bank, Slot};
use crate::eval::symbols::Predefined;
use crate::functions::adapter::{Outcome, Runtime};
use crate::print::Style;
use crate::value::{Datum, Record};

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
