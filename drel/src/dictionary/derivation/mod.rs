//! Works out the value of an item in a row, and of all that it needs.

mod lookup;
mod rows;
mod store;

use std::rc::Rc;

use dialects_core::kit::with_stack;
use dialects_core::{Error, Result};
use foldhash::HashMap;

use super::cif::Raw;
use super::definitions::{Dictionary, Item};
use super::explanation::{Origin, Trace};
use super::stored::Stored;
use crate::eval::Method;
use crate::functions::adapter::{Context, Signal};
use crate::value::Datum;

/// An item and a row of its category.
type Cell = (u32, u32);

/// The work on one item that is asked for. It remembers each value that it finds.
pub struct Derivation<'a> {
    stored: &'a Stored<'a>,
    dictionary: &'a Dictionary,
    /// The item that is asked for, if it has a method: its stored values are not used.
    ignored: Option<u32>,
    cells: HashMap<Cell, Progress>,
    generated: HashMap<u32, rows::Generated>,
    indexes: HashMap<(u32, Vec<u32>), Rc<lookup::Index>>,
    /// The innermost method under way.
    running: Activation,
    /// How often something was needed while it was being worked out.
    circularities: usize,
    remembered_bytes: usize,
    pub trace: Trace,
    /// Whether a method may end as soon as its result is sure to be `missing`, and so pass over later faults.
    pub is_hasty: bool,
}

enum Progress {
    UnderWay,
    Done { value: Datum, origin: Origin, step: usize },
}

/// One run of a method.
#[derive(Default)]
struct Activation {
    category: u32,
    /// A category's own method has no row.
    row: Option<u32>,
    assigned: HashMap<Cell, Datum>,
    added_rows: Vec<Vec<(u32, Datum)>>,
}

impl<'a> Derivation<'a> {
    pub fn new(stored: &'a Stored<'a>, asked: u32, trace: Trace) -> Self {
        Self {
            stored,
            dictionary: stored.dictionary,
            ignored: stored.dictionary.item_at(asked).evaluation.map(|_| asked),
            cells: HashMap::default(),
            generated: HashMap::default(),
            indexes: HashMap::default(),
            running: Activation::default(),
            circularities: 0,
            remembered_bytes: 0,
            trace,
            is_hasty: false,
        }
    }

    /// The item's value, or for a Loop category the list of its values, or `missing` if that has no rows.
    pub fn all_values(&mut self, context: &mut Context, item: u32) -> Result<Datum> {
        let category = self.dictionary.item_at(item).category;
        if !self.dictionary.category_at(category).is_loop {
            return self.value(context, (item, 0));
        }
        match self.count_rows(context, category)? {
            0 => Ok(Datum::Missing),
            count => (0..count).map(|row| self.value(context, (item, row))).collect(),
        }
    }

    fn value(&mut self, context: &mut Context, cell: Cell) -> Result<Datum> {
        self.value_with_origin(context, cell).map(|(value, _)| value)
    }

    pub fn value_with_origin(&mut self, context: &mut Context, cell: Cell) -> Result<(Datum, Origin)> {
        let item = self.dictionary.item_at(cell.0);
        let row = self.dictionary.category_at(item.category).is_loop.then_some(cell.1);
        match self.cells.get(&cell) {
            Some(Progress::Done { value, origin, step }) => {
                self.trace.reuse(*step);
                return Ok((value.clone(), *origin));
            }
            Some(Progress::UnderWay) => {
                self.circularities += 1;
                self.trace.note(|| item.name.clone(), row, Origin::Circular);
                return Ok((Datum::Missing, Origin::Circular));
            }
            None => (),
        }
        context.meter.enter_call()?;
        self.cells.insert(cell, Progress::UnderWay);
        self.trace.open();
        let found = with_stack(|| self.work_out(context, item, cell));
        context.meter.leave_call();
        self.cells.remove(&cell);
        let (value, origin) = found?;
        self.remember(context, &value)?;
        let step = self.trace.close(&item.name, row, &value, origin);
        self.cells.insert(cell, Progress::Done { value: value.clone(), origin, step });
        Ok((value, origin))
    }

    /// The first of the item's sources that has a value.
    fn work_out(&mut self, context: &mut Context, item: &'a Item, cell: Cell) -> Result<(Datum, Origin)> {
        type Source<'a> = fn(&mut Derivation<'a>, &mut Context, &'a Item, Cell) -> Result<Datum>;
        let sources: [(Source, Origin); 8] = [
            (Self::stored_value, Origin::Stored),
            (Self::bracket, Origin::Stored),
            (Self::generated_value, Origin::Derived),
            (Self::parents_key, Origin::Derived),
            (Self::evaluated, Origin::Derived),
            (|this, _, item, _| Ok(this.dictionary.plain_default(item).unwrap_or(Datum::Missing)), Origin::Default),
            (Self::indexed_default, Origin::Default),
            (Self::defined_default, Origin::Default),
        ];
        for (source, origin) in sources {
            let value = source(self, context, item, cell)?;
            if !value.is_missing() {
                return Ok((value, origin));
            }
        }
        Ok((Datum::Missing, Origin::Missing))
    }

    fn stored_value(&mut self, context: &mut Context, item: &Item, cell: Cell) -> Result<Datum> {
        if self.ignored == Some(cell.0) {
            return Ok(Datum::Missing);
        }
        let Some(written) = self.written(context, cell)? else { return Ok(Datum::Missing) };
        let default = if written.span().is_some() { None } else { self.dictionary.plain_default(item) };
        Ok(item.contents.convert(self.stored.file, written, &default.unwrap_or_default()))
    }

    /// What the file has in a cell.
    pub fn written(&mut self, context: &mut Context, (item, row): Cell) -> Result<Option<&'a Raw>> {
        let Stored { file, columns, contradictions, .. } = self.stored;
        let Some(&column) = columns.get(&item).filter(|column| !file.is_blank(**column)) else { return Ok(None) };
        if let Some(&repeat) = contradictions.get(&item) {
            return Err(file.contradiction(repeat));
        }
        let category = self.dictionary.item_at(item).category;
        let rows = self.count_rows(context, category)?;
        if column.count != rows {
            let (name, category) = (file.text(column.name), &self.dictionary.category_at(category).name);
            let message =
                format!("`{name}` needs one value for each row of `{category}`: {rows}, not {}", column.count);
            return Err(file.fault(column.name, message));
        }
        Ok(file.value(column, row))
    }

    /// A standard uncertainty, from the brackets of the number that it belongs to.
    fn bracket(&mut self, context: &mut Context, item: &Item, (_, row): Cell) -> Result<Datum> {
        let Some(measurand) = item.measurand else { return Ok(Datum::Missing) };
        let Some(cell) = self.cell_near(context, item.category, row, measurand)? else { return Ok(Datum::Missing) };
        let written = self.written(context, cell)?;
        Ok(written.map_or(Datum::Missing, |written| item.contents.uncertainty(self.stored.file, written)))
    }

    fn evaluated(&mut self, context: &mut Context, item: &Item, cell: Cell) -> Result<Datum> {
        let Some(method) = item.evaluation else { return Ok(Datum::Missing) };
        let (outcome, mut activation) = self.run(context, self.dictionary.method(method)?, item.category, Some(cell.1));
        result(item, outcome.map(|_| activation.assigned.remove(&cell)))
    }

    fn indexed_default(&mut self, context: &mut Context, item: &Item, (_, row): Cell) -> Result<Datum> {
        let defaults = self.dictionary.indexed_defaults(item);
        if defaults.is_empty() {
            return Ok(Datum::Missing);
        }
        let index = self.values_near(context, item.category, row, item.index_items())?;
        context.meter.steps(defaults.len() as u64 / 8)?;
        Ok(defaults.iter().find(|(other, _)| *other == index).map_or(Datum::Missing, |(_, value)| value.clone()))
    }

    fn defined_default(&mut self, context: &mut Context, item: &Item, (_, row): Cell) -> Result<Datum> {
        let method = item.definition.map(|method| self.dictionary.method(method)).transpose()?;
        let Some(method) = method.filter(|method| method.may_set_default()) else { return Ok(Datum::Missing) };
        result(item, self.run(context, method, item.category, Some(row)).0)
    }

    /// Runs a method, and gives its default and all else that it set.
    fn run(
        &mut self,
        context: &mut Context,
        method: &Method,
        category: u32,
        row: Option<u32>,
    ) -> (Result<Option<Datum>, Signal>, Activation) {
        let fresh = Activation { category, row, ..Activation::default() };
        let outer = std::mem::replace(&mut self.running, fresh);
        let outcome = method.run(context, self);
        (outcome, std::mem::replace(&mut self.running, outer))
    }

    /// Holds all that is remembered to the memory limit.
    fn remember(&mut self, context: &Context, value: &Datum) -> Result<()> {
        value.count_pass(&context.meter)?;
        self.remembered_bytes = self.remembered_bytes.saturating_add(value.size() + size_of::<Progress>());
        context.meter.admit(self.remembered_bytes)
    }
}

/// What a method assigned or stopped with, fitted to the item's type.
fn result(item: &Item, outcome: Result<Option<Datum>, Signal>) -> Result<Datum> {
    let value = outcome.map(|assigned| assigned.unwrap_or(Datum::Missing)).or_else(Signal::into_result);
    value.map(|value| item.contents.fit(&value)).map_err(|error| in_method_of(&item.name, error))
}

fn in_method_of(owner: &str, error: Error) -> Error {
    if error.hint().is_some() { error } else { error.with_hint(format!("this was met while working out `{owner}`")) }
}
