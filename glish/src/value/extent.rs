//! How large a value is when each shared part is counted as often as it is met.

use std::rc::Rc;

use dialects_core::Result;
use dialects_core::kit::{Meter, Nesting};
use foldhash::HashMap;

use super::{Datum, Record};

/// The fields within each record that was counted, which is kept so that its address stays its own.
type Counted = HashMap<*const Record, (usize, Rc<Record>)>;

impl Datum {
    /// Refuses at once to write out a record that a few lines have doubled many times.
    pub(crate) fn admit_fields(&self, bytes_per_field: usize, meter: &Meter) -> Result<()> {
        let Some(record) = self.record() else { return Ok(()) };
        let fields = count_fields(record, &mut Counted::default(), Nesting::new(meter.limits()), meter)?;
        meter.admit(fields.saturating_mul(bytes_per_field))
    }
}

fn count_fields(record: &Rc<Record>, counted: &mut Counted, nesting: Nesting, meter: &Meter) -> Result<usize> {
    if let Some(&(fields, _)) = counted.get(&Rc::as_ptr(record)) {
        return Ok(fields);
    }
    meter.steps(record.len() as u64)?;
    // A record that holds itself adds nothing the second time.
    counted.insert(Rc::as_ptr(record), (0, record.clone()));
    let mut fields = record.len();
    for value in record.values().map(Datum::read) {
        if let Some(inner) = value.record() {
            fields = fields.saturating_add(nesting.descend(|nesting| count_fields(inner, counted, nesting, meter))?);
        }
    }
    counted.insert(Rc::as_ptr(record), (fields, record.clone()));
    Ok(fields)
}
