//! Answers what a running method asks about the data.

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result};

use super::{Cell, Derivation};
use crate::eval::data::{Object, Schema, Store};
use crate::functions::adapter::Context;
use crate::value::{Datum, Reference};

impl Store for Derivation<'_> {
    fn schema(&self) -> &dyn Schema {
        self.dictionary
    }

    fn is_hasty(&self) -> bool {
        self.is_hasty
    }

    fn row_count(&mut self, context: &mut Context, category: u32) -> Result<u32> {
        self.count_rows(context, category)
    }

    fn current_row(&mut self, context: &mut Context, owner: Reference) -> Result<Option<Reference>> {
        if owner.row.is_some() {
            return Ok(Some(owner));
        }
        let row = self.row_near(context, self.running.category, self.running.row, owner.category)?;
        Ok(row.map(|row| Reference { row: Some(row), ..owner }))
    }

    fn read(&mut self, context: &mut Context, owner: Reference, object: &Object) -> Result<Datum> {
        let Some(cell) = self.cell_of(context, owner, object)? else { return Ok(Datum::Missing) };
        self.running.assigned.get(&cell).cloned().map_or_else(|| self.value(context, cell), Ok)
    }

    fn write(&mut self, context: &mut Context, owner: Reference, object: &Object, value: Datum) -> Result<()> {
        refuse_rows(&value, context)?;
        if let Some(cell) = self.cell_of(context, owner, object)? {
            self.running.assigned.insert(cell, value);
        }
        Ok(())
    }

    fn find_by_key(&mut self, context: &mut Context, number: u32, key: Datum) -> Result<Datum> {
        let category = self.dictionary.category_at(number);
        if !category.is_loop || category.keys.len() != 1 {
            let error = Error::index(format!("`{}` has no single key", category.name));
            return Err(error.with_hint(format!("name the items, as in `{}[.a = x, .b = y]`", category.name)));
        }
        self.row_with(context, number, &category.keys, &[key])
    }

    fn find(&mut self, context: &mut Context, category: u32, fields: Vec<(&Object, Datum)>) -> Result<Datum> {
        let (items, values): (Vec<_>, Vec<_>) = self.items_of(category, fields)?.into_iter().unzip();
        self.row_with(context, category, &items, &values)
    }

    fn add_row(&mut self, context: &mut Context, category: u32, fields: Vec<(&Object, Datum)>) -> Result<()> {
        let name = &self.dictionary.category_at(category).name;
        if (self.running.category, self.running.row) != (category, None) {
            return Err(Error::definition(format!("only the method of `{name}` itself can add a row to it")));
        }
        let mut row = self.items_of(category, fields)?;
        for (number, value) in &mut row {
            let item = self.dictionary.item_at(*number);
            if item.category != category {
                return Err(Error::definition(format!("`{}` is not an item of `{name}` itself", item.name)));
            }
            refuse_rows(value, context)?;
            *value = item.contents.fit(value);
            self.remember(context, value)?;
        }
        self.running.added_rows.push(row);
        Ok(())
    }
}

impl Derivation<'_> {
    fn cell_of(&mut self, context: &mut Context, owner: Reference, object: &Object) -> Result<Option<Cell>> {
        let item = self.dictionary.item_of(owner.category, object)?;
        match self.current_row(context, owner)?.and_then(|current| current.row) {
            Some(row) => self.cell_near(context, owner.category, row, item),
            None => Ok(None),
        }
    }

    fn items_of(&self, category: u32, fields: Vec<(&Object, Datum)>) -> Result<Vec<(u32, Datum)>> {
        fields.into_iter().map(|(object, value)| Ok((self.dictionary.item_of(category, object)?, value))).collect()
    }

    fn row_with(&mut self, context: &mut Context, category: u32, items: &[u32], values: &[Datum]) -> Result<Datum> {
        let row = self.find_row(context, category, items, values)?;
        Ok(row.map_or(Datum::Missing, |row| Datum::Reference(Reference { category, row: Some(row) })))
    }
}

/// A row means something only within one derivation, so none may become an item's value.
fn refuse_rows(value: &Datum, context: &Context) -> Result<()> {
    fn holds_row(value: &Datum) -> bool {
        match value {
            Datum::List(list) => with_stack(|| list.iter().any(holds_row)),
            Datum::Table(table) => with_stack(|| table.iter().any(|(_, value)| holds_row(value))),
            other => matches!(other, Datum::Reference(_)),
        }
    }
    value.count_pass(&context.meter)?;
    if holds_row(value) { Err(Error::wrong_type("an item cannot hold a row or a category")) } else { Ok(()) }
}
