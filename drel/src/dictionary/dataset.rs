//! A data block, read through a dictionary.

use std::fmt;

use dialects_core::Result;

use super::cif::Block;
use super::definitions::Dictionary;
use super::derivation::Derivation;
use super::explanation::{Explanation, Trace};
use super::stored::Stored;
use super::verification::{self, Verification};
use crate::functions::adapter::Context;
use crate::print::count_writing;
use crate::value::Datum;

/// A data block whose names a [`Dictionary`] gives meaning to.
///
/// Each question is worked out on its own, with the whole of the engine's limits.
pub struct Dataset<'a> {
    block: Block<'a>,
    stored: Stored<'a>,
}

impl Dictionary {
    /// Reads a data block through this dictionary. Names that it does not define are passed over.
    pub fn bind<'a>(&'a self, block: Block<'a>) -> Dataset<'a> {
        Dataset { block, stored: Stored::new(self, block) }
    }
}

impl Dataset<'_> {
    /// The value of the item with this data name or alias; in a Loop category, a list with one for each row.
    ///
    /// If the item has an Evaluation method, its own stored values are not used, but all others are.
    /// A lack of data gives `missing`, which is no error.
    pub fn derive(&self, name: &str) -> Result<Datum> {
        self.work_out(name, Trace::default()).map(|(value, _)| value)
    }

    /// As [`derive`](Self::derive), with each item that was used.
    pub fn explain(&self, name: &str) -> Result<Explanation> {
        self.work_out(name, Trace::recording()).map(|(value, trace)| trace.explain(value))
    }

    /// Derives each stored number that has a method, and compares the two.
    pub fn verify(&self) -> Result<Verification> {
        verification::verify(&self.stored)
    }

    fn work_out(&self, name: &str, trace: Trace) -> Result<(Datum, Trace)> {
        let dictionary = self.stored.dictionary;
        let item = dictionary.item_named(name).ok_or_else(|| dictionary.unknown_item(name))?;
        let (mut context, mut derivation) =
            (Context::new(&dictionary.engine), Derivation::new(&self.stored, item, trace));
        let value = derivation.all_values(&mut context, item)?;
        count_writing(&value, &context.meter)?;
        Ok((value, derivation.trace))
    }
}

impl fmt::Debug for Dataset<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dataset").field(&self.block).finish()
    }
}
