//! The field identifiers, with their control breaks and their samples.

use std::fmt;

use dialects_core::kit::Meter;
use dialects_core::{Error, NameKind, Result};

use super::{FrequencyMap, Statistics};
use crate::number::Number;
use crate::value::{Datum, Kind};

/// One of `a` to `z` and `A` to `Z`, which in that order are also the levels of control breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identifier(u8);

impl Identifier {
    pub fn named(name: &[u8]) -> Option<Self> {
        match name {
            [letter @ b'a'..=b'z'] => Some(Self(letter - b'a')),
            [letter @ b'A'..=b'Z'] => Some(Self(letter - b'A' + 26)),
            _ => None,
        }
    }

    #[inline]
    pub fn bit(self) -> u64 {
        1 << self.0
    }
}

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", char::from(if self.0 < 26 { b'a' + self.0 } else { b'A' + self.0 - 26 }))
    }
}

/// What a text asks of which identifiers, each as its bit. What is not asked costs no bookkeeping.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Watched {
    pub values: u64,
    pub statistics: u64,
    pub frequencies: u64,
    pub breaks: bool,
}

#[derive(Default)]
struct Slot {
    /// It outlasts the cycle, to be compared with the next.
    value: Option<Datum>,
    statistics: Option<Box<Statistics>>,
    frequencies: Option<Box<FrequencyMap>>,
}

#[derive(Default)]
pub(crate) struct Identifiers {
    pub watched: Watched,
    slots: Vec<Slot>,
    set: u64,
    changed: u64,
}

impl Identifiers {
    #[inline]
    pub fn start_cycle(&mut self) {
        (self.set, self.changed) = (0, 0);
    }

    #[inline]
    pub fn is_set(&self, identifier: Identifier) -> bool {
        self.set & identifier.bit() != 0
    }

    /// Whether this identifier, or a higher one, has changed in this cycle.
    #[inline]
    pub fn is_established(&self, level: Identifier) -> bool {
        self.changed >= level.bit()
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        (0..52).map(Identifier).filter(|identifier| self.is_set(*identifier)).map(|identifier| identifier.to_string())
    }

    #[inline]
    pub fn get(&self, identifier: Identifier) -> Result<&Datum> {
        let slot = self.slots.get(usize::from(identifier.0)).filter(|_| self.is_set(identifier));
        slot.and_then(|slot| slot.value.as_ref()).ok_or_else(|| unset(identifier))
    }

    /// Sets an identifier to a Str, in the room of its last value.
    #[inline]
    pub fn set_text(&mut self, identifier: Identifier, text: &[u8], meter: &Meter) -> Result<()> {
        self.observe(identifier, text, || Number::read(text), meter)?;
        if self.watched.values & identifier.bit() == 0 && !self.watched.breaks {
            return Ok(());
        }
        match &mut self.slot(identifier).value {
            Some(Datum(Kind::Str(last))) => last.assign(text),
            value => *value = Some(text.into()),
        }
        Ok(())
    }

    pub fn set(&mut self, identifier: Identifier, datum: Datum, meter: &Meter) -> Result<()> {
        let needs_text = self.watched.breaks || self.watched.frequencies & identifier.bit() != 0;
        let text = if needs_text { datum.to_bytes() } else { Default::default() };
        self.observe(identifier, &text, || datum.number(), meter)?;
        self.slot(identifier).value = Some(datum);
        Ok(())
    }

    pub fn statistics(&self, identifier: Identifier) -> Result<&Statistics> {
        let statistics = self.slots.get(usize::from(identifier.0)).and_then(|slot| slot.statistics.as_deref());
        statistics.ok_or_else(|| Error::domain(format!("the field identifier `{identifier}` has never been set")))
    }

    pub fn frequencies(&mut self, identifier: Identifier) -> &mut FrequencyMap {
        self.slot(identifier).frequencies.get_or_insert_default()
    }

    #[inline(always)]
    fn observe(
        &mut self,
        identifier: Identifier,
        text: &[u8],
        number: impl FnOnce() -> Number,
        meter: &Meter,
    ) -> Result<()> {
        let (watched, bit, slot) = (self.watched, identifier.bit(), self.slot(identifier));
        if watched.statistics & bit != 0 {
            slot.statistics.get_or_insert_default().add_number(number())?;
        }
        if watched.frequencies & bit != 0 {
            let frequencies = slot.frequencies.get_or_insert_default();
            frequencies.admit(text, meter)?;
            frequencies.add(text, 1);
        }
        if watched.breaks && slot.value.as_ref().is_none_or(|last| *last.to_bytes() != *text) {
            self.changed |= bit;
        }
        self.set |= bit;
        Ok(())
    }

    #[inline]
    fn slot(&mut self, identifier: Identifier) -> &mut Slot {
        let position = usize::from(identifier.0);
        if position >= self.slots.len() {
            self.slots.resize_with(position + 1, Slot::default);
        }
        &mut self.slots[position]
    }
}

#[cold]
fn unset(identifier: Identifier) -> Error {
    Error::unknown(NameKind::Variable, &identifier.to_string(), [""; 0])
        .with_hint(format!("one letter is a field identifier, which `{identifier}:` sets for one cycle"))
}
