//! Finds a row by its values, through an index.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use dialects_core::Result;
use dialects_core::kit::with_stack;
use foldhash::HashMap;
use foldhash::fast::RandomState;

use super::Derivation;
use crate::dictionary::explanation::Origin;
use crate::functions::adapter::Context;
use crate::value::Datum;

/// The rows of a category under a hash of some of their values.
///
/// dREL's equality is no equivalence, since a caseless string equals two that differ. So the hash is
/// coarser than it, and the rows under one are still compared.
#[derive(Default)]
pub struct Index {
    hasher: RandomState,
    rows: HashMap<u64, Vec<u32>>,
}

impl Index {
    fn hash(&self, values: &[Datum]) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        values.iter().for_each(|value| feed(value, &mut hasher));
        hasher.finish()
    }
}

fn feed(value: &Datum, hasher: &mut impl Hasher) {
    match value {
        Datum::Text(text) => text.folded().hash(hasher),
        Datum::List(list) => with_stack(|| list.iter().for_each(|element| feed(element, hasher))),
        other => other.as_complex().map(|number| number.re.to_bits()).hash(hasher),
    }
}

impl Derivation<'_> {
    /// The first row in which the items have these values. A child also has a row for each of its parent's.
    pub(super) fn find_row(
        &mut self,
        context: &mut Context,
        number: u32,
        items: &[u32],
        values: &[Datum],
    ) -> Result<Option<u32>> {
        if let Some(row) = self.find_listed(context, number, items, values)? {
            return Ok(Some(row));
        }
        let category = self.dictionary.category_at(number);
        let in_parent = category.join.as_ref().and_then(|join| {
            let parents_key = |item| Some(join.parent_keys[category.keys.iter().position(|key| key == item)?]);
            Some((join.parent, items.iter().map(parents_key).collect::<Option<Vec<u32>>>()?))
        });
        if let Some((parent, keys)) = in_parent {
            let parent_row = with_stack(|| self.find_row(context, parent, &keys, values))?;
            return parent_row.map(|parent_row| self.child_row(context, number, parent_row)).transpose();
        }
        let dictionary = self.dictionary;
        let condition = |(&item, value): (&u32, &Datum)| format!("{} = {value}", dictionary.item_at(item).name);
        let conditions = || items.iter().zip(values).map(condition).collect::<Vec<_>>().join(" and ");
        if !values.iter().any(Datum::is_missing) {
            self.trace.note(|| format!("a row with {}", conditions()), None, Origin::Missing);
        }
        Ok(None)
    }

    pub(super) fn find_listed(
        &mut self,
        context: &mut Context,
        category: u32,
        items: &[u32],
        values: &[Datum],
    ) -> Result<Option<u32>> {
        if values.iter().any(Datum::is_missing) {
            return Ok(None);
        }
        values.iter().try_for_each(|value| value.count_pass(&context.meter))?;
        let name = (category, items.to_vec());
        let (index, is_lasting) = match self.indexes.get(&name) {
            Some(index) => (index.clone(), false),
            None => self.build_index(context, category, items)?,
        };
        if is_lasting {
            self.indexes.insert(name, index.clone());
        }
        for &row in index.rows.get(&index.hash(values)).into_iter().flatten() {
            context.meter.step()?;
            if self.values_near(context, category, row, items)? == values {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// An index, and whether it may be kept: not if some value in it was still being worked out.
    fn build_index(&mut self, context: &mut Context, category: u32, items: &[u32]) -> Result<(Rc<Index>, bool)> {
        let (mut index, circularities) = (Index::default(), self.circularities);
        let count = self.count_rows(context, category)?;
        context.meter.steps(count.into())?;
        self.trace.open();
        for row in 0..count {
            let hash = index.hash(&self.values_near(context, category, row, items)?);
            index.rows.entry(hash).or_default().push(row);
        }
        self.trace.discard();
        Ok((index.into(), self.circularities == circularities))
    }
}
