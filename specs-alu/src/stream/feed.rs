//! One expression, fed a record at a time.

use std::fmt;
use std::sync::Arc;

use dialects_core::{Result, Source, Value};

use crate::Engine;
use crate::context::{Context, Phase};
use crate::eval::{Code, Compiler};
use crate::record::{Part, Separators};
use crate::syntax::Passage;
use crate::value::Datum;

/// Statements compiled once, that give a value for each record. Cheap to clone, and shared freely between threads.
///
/// ```
/// use dialects_specs_alu::{Engine, RecordFormula, Value};
///
/// let total = RecordFormula::new(&Engine::new(), "#0 += field(2) * field(3)")?;
/// let mut feed = total.feed().with_field_separators(b",");
/// assert_eq!(feed.eval("bolt,40,2")?, Value::Integer(80));
/// assert_eq!(feed.eval("nut,3,0.5")?, Value::Real(81.5));
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone)]
pub struct RecordFormula {
    engine: Engine,
    source: Source,
    code: Arc<Code>,
}

impl RecordFormula {
    /// Compiles expressions and assignments that are parted by `;`.
    pub fn new(engine: &Engine, source: impl Into<Source>) -> Result<Self> {
        let source = source.into();
        let code =
            Compiler::new(engine, None).script(Passage::whole(&source)).map_err(|error| error.within(&source))?;
        Ok(Self { engine: engine.clone(), source, code: Arc::new(code) })
    }

    /// Starts a run, with counters and counts of its own.
    pub fn feed(&self) -> Feed {
        let mut context = Context::new(&self.engine);
        context.records.phase = Phase::Reading;
        Feed { formula: self.clone(), context, stack: Vec::new() }
    }
}

/// A run of a [`RecordFormula`]. Counters last from one record to the next, and each record has the whole of the limits.
pub struct Feed {
    formula: RecordFormula,
    context: Context,
    stack: Vec<Datum>,
}

impl Feed {
    /// Lets each of these bytes part words, as the unit `WS` does.
    #[must_use]
    pub fn with_word_separators(self, separators: &[u8]) -> Self {
        self.context.records.separate(Part::Word, Separators::of(separators));
        self
    }

    /// Lets each of these bytes end a field, as the unit `FS` does.
    #[must_use]
    pub fn with_field_separators(self, separators: &[u8]) -> Self {
        self.context.records.separate(Part::Field, Separators::of(separators));
        self
    }

    /// The value for the next record, which comes without its line end.
    pub fn eval(&mut self, record: impl AsRef<[u8]>) -> Result<Value> {
        self.eval_datum(record)?.try_into()
    }

    /// As [`eval`](Self::eval), with the dialect's own value.
    pub fn eval_datum(&mut self, record: impl AsRef<[u8]>) -> Result<Datum> {
        self.context.meter.restart();
        self.context.records.advance().fill(|bytes| bytes.extend_from_slice(record.as_ref()));
        self.context.records.cycles += 1;
        self.formula.code.run(&mut self.context, &mut self.stack).map_err(|error| error.within(&self.formula.source))
    }
}

impl fmt::Debug for RecordFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RecordFormula").field(&self.source.text()).finish()
    }
}

impl fmt::Debug for Feed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feed").field("formula", &self.formula).field("records", &self.context.records.cycles).finish()
    }
}
