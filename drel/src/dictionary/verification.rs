//! Compares a file's numbers with what the dictionary derives from its other values.

use dialects_core::kit::with_stack;
use dialects_core::{Error, ErrorKind, Result};

use super::cif::{Column, Raw};
use super::contents::{Contents, Measured};
use super::derivation::Derivation;
use super::explanation::{Origin, Trace};

use super::stored::Stored;
use crate::functions::adapter::Context;
use crate::value::Datum;

/// What [`Dataset::verify`](super::Dataset::verify) found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// How many stored numbers were compared with a derived one.
    pub compared: usize,
    /// Those of them that disagree, in the order of the file.
    pub disagreements: Vec<Disagreement>,
    /// The items with stored numbers that could not be derived.
    pub unchecked: Vec<Unchecked>,
}

/// A stored number that is further from the derived one than its precision allows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Disagreement {
    /// The data name, as the file writes it.
    pub name: String,
    /// The row, from 1, for an item of a Loop category.
    pub row: Option<usize>,
    /// The line of the stored number, from 1.
    pub line: usize,
    /// The stored number, as the file writes it.
    pub stored: String,
    /// The derived number.
    pub derived: f64,
    /// The difference allowed: the standard uncertainty, but for a real at least one in the last digit.
    pub tolerance: f64,
}

/// Stored numbers of one item for which its method gave no number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unchecked {
    /// The data name, as the file writes it.
    pub name: String,
    /// How many there are.
    pub count: usize,
    /// The first error in a method or its data, or the limit that was reached.
    /// If there was none, the results were `missing` or `NULL`.
    pub error: Option<Error>,
}

impl Unchecked {
    /// Only a cancellation ends the whole verification: each item has the limits to itself.
    fn note(&mut self, error: Error) -> Result<()> {
        if *error.kind() == ErrorKind::Cancelled {
            return Err(error);
        } else if self.error.is_none() || error.is_fatal() {
            self.error = Some(error);
        }
        Ok(())
    }
}

pub(super) fn verify(stored: &Stored) -> Result<Verification> {
    let has_method = |item: &u32| {
        let item = stored.dictionary.item_at(*item);
        item.evaluation.is_some() && item.contents.is_number()
    };
    let mut columns: Vec<(u32, Column)> =
        stored.columns.iter().filter(|(item, _)| has_method(item)).map(|(item, column)| (*item, *column)).collect();
    columns.sort_by_key(|(_, column)| column.name.start());
    let mut verifier = Verifier { stored, found: Vec::new(), verification: Verification::default() };
    columns.into_iter().try_for_each(|(item, column)| verifier.verify_item(item, column))?;
    Ok(verifier.finish())
}

struct Verifier<'a> {
    stored: &'a Stored<'a>,
    /// Each disagreement after the offset of its number, by which they are sorted.
    found: Vec<(usize, Disagreement)>,
    verification: Verification,
}

/// The stored value that is being compared.
struct Subject<'a> {
    name: &'a str,
    row: Option<usize>,
    contents: Contents,
}

impl Verifier<'_> {
    fn verify_item(&mut self, number: u32, column: Column) -> Result<()> {
        let Stored { dictionary, file, .. } = self.stored;
        let (item, name) = (dictionary.item_at(number), file.text(column.name));
        let is_loop = dictionary.category_at(item.category).is_loop;
        let mut context = Context::new(&dictionary.engine);
        let mut derivation = Derivation::new(self.stored, number, Trace::default());
        let mut unchecked = Unchecked { name: name.to_owned(), count: 0, error: None };
        let uncertainties = self.uncertainties(number);
        derivation.is_hasty = true;
        for (row, written) in (0..).zip(file.values(column)) {
            let cell = (number, row);
            let mut derive = || {
                derivation.written(&mut context, cell).and_then(|_| derivation.value_with_origin(&mut context, cell))
            };
            let is_at_a_limit = unchecked.error.as_ref().is_some_and(Error::is_fatal);
            let derived = match (!is_at_a_limit).then(&mut derive) {
                Some(Ok((derived, Origin::Derived))) => derived,
                Some(Err(error)) => unchecked.note(error).map(|()| Datum::Missing)?,
                _ => Datum::Missing,
            };
            let subject = Subject { name, row: is_loop.then_some(row as usize + 1), contents: item.contents };
            let uncertainty = uncertainties.and_then(|uncertainties| file.value(uncertainties, row));
            unchecked.count += self.compare(&subject, written, uncertainty, &derived);
        }
        self.verification.unchecked.extend((unchecked.count > 0).then_some(unchecked));
        Ok(())
    }

    /// The column that holds an item's standard uncertainties, where they are not in brackets.
    fn uncertainties(&self, measurand: u32) -> Option<Column> {
        let dictionary = self.stored.dictionary;
        let belongs = |item: u32| dictionary.item_at(item).measurand == Some(measurand);
        self.stored
            .columns
            .iter()
            .filter(|(item, _)| belongs(**item))
            .min_by_key(|(item, _)| **item)
            .map(|found| *found.1)
    }

    /// Compares a number, or each in a list, and gives how many had nothing to be compared with.
    fn compare(&mut self, subject: &Subject, written: &Raw, uncertainty: Option<&Raw>, derived: &Datum) -> usize {
        if let Raw::List(elements) = written {
            return with_stack(|| self.compare_each(subject, elements, uncertainty, derived));
        }
        let file = self.stored.file;
        let Some((span, text)) = written.span().zip(file.characters(written)) else { return 0 };
        let Some((stored, derived)) = Measured::read(text).zip(derived.as_f64()) else { return 1 };
        let apart = || Some(Measured::read(file.characters(uncertainty?)?)?.value.to_f64());
        let least = if subject.contents == Contents::Integer { 0.0 } else { stored.last_digit };
        let tolerance = stored.uncertainty.or_else(apart).map_or(least, |uncertainty| uncertainty.max(least));
        // Without this slack, rounding would decide a difference of exactly the tolerance.
        let slack = 1e-12 * derived.abs();
        self.verification.compared += 1;
        if (stored.value.to_f64() - derived).abs() > tolerance + slack {
            let (name, stored) = (subject.name.to_owned(), text.trim().to_owned());
            let line = file.source().locate(span.start()).line;
            self.found.push((span.start(), Disagreement { name, row: subject.row, line, stored, derived, tolerance }));
        }
        0
    }

    fn compare_each(
        &mut self,
        subject: &Subject,
        elements: &[Raw],
        uncertainty: Option<&Raw>,
        derived: &Datum,
    ) -> usize {
        let derived = derived.as_list().filter(|derived| derived.len() == elements.len());
        let uncertainties = if let Some(Raw::List(uncertainties)) = uncertainty { &uncertainties[..] } else { &[] };
        let compare = |(position, element)| {
            let derived = derived.map_or(&Datum::Missing, |derived| &derived[position]);
            self.compare(subject, element, uncertainties.get(position), derived)
        };
        elements.iter().enumerate().map(compare).sum()
    }

    fn finish(mut self) -> Verification {
        self.found.sort_by_key(|(offset, _)| *offset);
        self.verification.disagreements = self.found.into_iter().map(|(_, found)| found).collect();
        self.verification
    }
}
