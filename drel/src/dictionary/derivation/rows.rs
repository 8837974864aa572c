//! The rows of a category: stored, made by its method, or shared with its parent.
//!
//! A child that lists n rows of its own also has an empty one for each row of its parent, numbered
//! from n. That one is used where no listed row matches the parent's.

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result};

use super::{Cell, Derivation, in_method_of};
use crate::dictionary::definitions::Item;
use crate::dictionary::explanation::Origin;
use crate::functions::adapter::{Context, Signal};
use crate::value::Datum;

/// What a category's method made.
pub enum Generated {
    UnderWay,
    Done { rows: Vec<Vec<(u32, Datum)>>, step: usize },
}

impl Derivation<'_> {
    pub fn count_rows(&mut self, context: &mut Context, category: u32) -> Result<u32> {
        let dictionary = self.dictionary;
        for owner in dictionary.lineage(category) {
            let Some(count) = self.listed_rows(context, owner)? else { continue };
            if !self.trace_generation(owner) && count == 0 {
                self.trace.note(|| format!("rows of {}", dictionary.category_at(owner).name), None, Origin::Missing);
            }
            return Ok(count);
        }
        Ok(0)
    }

    /// Records a use of what the category's method made, and says whether it has run.
    fn trace_generation(&mut self, category: u32) -> bool {
        let Some(Generated::Done { step, .. }) = self.generated.get(&category) else { return false };
        self.trace.reuse(*step);
        true
    }

    /// The number of the category's own rows, or none where it has its parent's.
    pub(super) fn listed_rows(&mut self, context: &mut Context, number: u32) -> Result<Option<u32>> {
        let category = self.dictionary.category_at(number);
        let has_keys =
            || !category.keys.is_empty() && category.keys.iter().all(|key| self.stored.columns.contains_key(key));
        Ok(match (self.stored.row_counts.get(&number), category.method) {
            _ if !category.is_loop => Some(1),
            (Some(&count), _) => (category.join.is_none() || has_keys()).then_some(count),
            (None, Some(_)) => Some(self.generated_rows(context, number)?.len() as u32),
            (None, None) => category.join.is_none().then_some(0),
        })
    }

    /// The rows that the category's method makes. It runs once, and only if the file has no item of the category.
    fn generated_rows(&mut self, context: &mut Context, category: u32) -> Result<&[Vec<(u32, Datum)>]> {
        let method = self.dictionary.category_at(category).method;
        let Some(method) = method.filter(|_| !self.stored.row_counts.contains_key(&category)) else { return Ok(&[]) };
        if !self.generated.contains_key(&category) {
            self.generated.insert(category, Generated::UnderWay);
            let generated = self.generate(context, category, method);
            self.generated.remove(&category);
            self.generated.insert(category, generated?);
        }
        if let Some(Generated::Done { rows, .. }) = self.generated.get(&category) {
            return Ok(rows);
        }
        self.circularities += 1;
        Ok(&[])
    }

    fn generate(&mut self, context: &mut Context, category: u32, method: u32) -> Result<Generated> {
        let (method, name) = (self.dictionary.method(method)?, &self.dictionary.category_at(category).name);
        context.meter.enter_call()?;
        self.trace.open();
        let (outcome, activation) = with_stack(|| self.run(context, method, category, None));
        context.meter.leave_call();
        let (count, rows, origin) = match outcome {
            Ok(_) => (activation.added_rows.len().into(), activation.added_rows, Origin::Derived),
            Err(Signal::Error(error)) => return Err(in_method_of(name, error)),
            Err(_) => (Datum::Missing, Vec::new(), Origin::Missing),
        };
        Ok(Generated::Done { rows, step: self.trace.close(&format!("rows of {name}"), None, &count, origin) })
    }

    pub(super) fn generated_value(&mut self, context: &mut Context, item: &Item, (number, row): Cell) -> Result<Datum> {
        let fields = self.generated_rows(context, item.category)?.get(row as usize);
        let field = fields.and_then(|fields| fields.iter().rfind(|(other, _)| *other == number));
        let Some((_, value)) = field.cloned() else { return Ok(Datum::Missing) };
        self.trace_generation(item.category);
        Ok(value)
    }

    /// The key of a child's row that is not listed is its parent's.
    pub(super) fn parents_key(&mut self, context: &mut Context, item: &Item, (number, row): Cell) -> Result<Datum> {
        let category = self.dictionary.category_at(item.category);
        let (Some(join), Some(position)) = (&category.join, category.keys.iter().position(|&key| key == number)) else {
            return Ok(Datum::Missing);
        };
        match row.checked_sub(self.listed_rows(context, item.category)?.unwrap_or(0)) {
            Some(parent_row) => self.value_near(context, join.parent, parent_row, join.parent_keys[position]),
            None => Ok(Datum::Missing),
        }
    }

    /// The cell of `item` as a row of a category sees it: in the matching row if the two categories
    /// are joined, and otherwise in the only row.
    pub(super) fn cell_near(
        &mut self,
        context: &mut Context,
        category: u32,
        row: u32,
        item: u32,
    ) -> Result<Option<Cell>> {
        let row = self.row_near(context, category, Some(row), self.dictionary.item_at(item).category)?;
        Ok(row.map(|row| (item, row)))
    }

    pub(super) fn value_near(&mut self, context: &mut Context, category: u32, row: u32, item: u32) -> Result<Datum> {
        self.cell_near(context, category, row, item)?.map_or(Ok(Datum::Missing), |cell| self.value(context, cell))
    }

    pub(super) fn values_near(
        &mut self,
        context: &mut Context,
        category: u32,
        row: u32,
        items: &[u32],
    ) -> Result<Vec<Datum>> {
        items.iter().map(|&item| self.value_near(context, category, row, item)).collect()
    }

    pub(super) fn row_near(
        &mut self,
        context: &mut Context,
        from: u32,
        row: Option<u32>,
        to: u32,
    ) -> Result<Option<u32>> {
        let (dictionary, target) = (self.dictionary, self.dictionary.category_at(to));
        let Some(row) = row.filter(|_| dictionary.category_at(from).root == target.root) else {
            return self.only_row(context, to);
        };
        with_stack(|| match (&target.join, &dictionary.category_at(from).join) {
            _ if from == to => Ok(Some(row)),
            (Some(join), _) if !dictionary.lineage(from).any(|above| above == to) => {
                let parent_row = self.row_near(context, from, Some(row), join.parent)?;
                parent_row.map(|parent_row| self.child_row(context, to, parent_row)).transpose()
            }
            (_, Some(join)) => match self.parent_row(context, from, row)? {
                Some(parent_row) => self.row_near(context, join.parent, Some(parent_row), to),
                None => Ok(None),
            },
            (_, None) => Ok(None),
        })
    }

    fn only_row(&mut self, context: &mut Context, category: u32) -> Result<Option<u32>> {
        match self.count_rows(context, category)? {
            0 => Ok(None),
            1 => Ok(Some(0)),
            count => {
                let name = &self.dictionary.category_at(category).name;
                Err(Error::index(format!("`{name}` has {count} rows, and nothing says which is meant")))
            }
        }
    }

    fn parent_row(&mut self, context: &mut Context, child: u32, row: u32) -> Result<Option<u32>> {
        let category = self.dictionary.category_at(child);
        let unlisted = row.checked_sub(self.listed_rows(context, child)?.unwrap_or(0));
        let (Some(join), None) = (&category.join, unlisted) else { return Ok(unlisted) };
        let keys = self.values_near(context, child, row, &category.keys)?;
        self.find_row(context, join.parent, &join.parent_keys, &keys)
    }

    pub(super) fn child_row(&mut self, context: &mut Context, child: u32, parent_row: u32) -> Result<u32> {
        let category = self.dictionary.category_at(child);
        let (Some(join), Some(listed)) = (&category.join, self.listed_rows(context, child)?) else {
            return Ok(parent_row);
        };
        let keys = self.values_near(context, join.parent, parent_row, &join.parent_keys)?;
        Ok(self.find_listed(context, child, &category.keys, &keys)?.unwrap_or(listed.saturating_add(parent_row)))
    }
}
