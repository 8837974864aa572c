//! Worksheets: their input fields, their variables, and the calculation note as data.
//!
//! ```
//! use dialects_calcpad::Engine;
//! use dialects_calcpad::worksheet::{Part, Worksheet};
//!
//! let mut sheet = Worksheet::parse("'Span -'l = ? {6}m\nM = 10kN/m*l^2/8")?;
//! sheet.set_input("l", 4.0)?;
//!
//! let values = sheet.values(&Engine::new())?;
//! assert_eq!(format!("{} = {}", values[1].0, values[1].1), "M = 20 kNm");
//!
//! let note = sheet.note(&Engine::new())?;
//! assert!(matches!(&note.lines[0].parts[0], Part::Comment(text) if text == "Span -"));
//! assert_eq!(note.to_string(), "Span - l = 4 m\nM = (10 kN/m)·l^2/8 = (10 kN/m)·(4 m)^2/8 = 20 kNm\n");
//! # Ok::<(), dialects_calcpad::Error>(())
//! ```

mod figure;
mod format;
#[cfg(feature = "html")]
mod html;
mod linear;
mod markup;
mod math;
mod note;
mod recorder;
mod text;
mod typeset;

use dialects_core::{Error, NameKind, Result, Source};
#[cfg(feature = "html")]
pub use html::Comments;
pub use math::{Bounds, Construct, Math, Number, Sign};
pub use note::{Axis, Curve, Drawing, Equation, Figure, Line, Map, Note, Part, Plot};

use self::recorder::Recorder;
use crate::Engine;
use crate::eval::{Machine, run};
use crate::syntax::Sheet;
use crate::value::Datum;

/// A worksheet that has been cut into lines. It can be run many times, with other inputs each time.
#[derive(Clone, Debug)]
pub struct Worksheet {
    sheet: Sheet,
}

impl Worksheet {
    /// Reads the lines and the stored inputs. A fault in a formula shows only when a run reaches it.
    pub fn parse(source: impl Into<Source>) -> Result<Self> {
        let source = source.into();
        Sheet::read(&source).map(|sheet| Self { sheet }).map_err(|error| error.within(&source))
    }

    /// The variables that are assigned from an input field, with the field's value if it has one.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, Option<f64>)> {
        self.sheet.fields.iter().filter_map(|field| Some((field.name.as_deref()?, field.value)))
    }

    /// Replaces the value of the field in each formula that assigns `name`. A unit after the field stays.
    pub fn set_input(&mut self, name: &str, value: f64) -> Result<()> {
        if !self.inputs().any(|(known, _)| known == name) {
            let error = Error::unknown(NameKind::Item, name, self.inputs().map(|(known, _)| known));
            let hint = format!("no formula of the form `{name} = ?` is in the worksheet");
            return Err(if error.hint().is_some() { error } else { error.with_hint(hint) });
        }
        let fields = self.sheet.fields.iter_mut().filter(|field| field.name.as_deref() == Some(name));
        let fields: Vec<_> = fields.collect();
        if fields.iter().any(|field| !field.is_alone) {
            return Err(Error::arguments(format!("the formula for `{name}` has several input fields")));
        }
        fields.into_iter().for_each(|field| field.value = Some(value));
        Ok(())
    }

    /// Runs it, and gives the value of its last formula, if it has one.
    pub fn result(&self, engine: &Engine) -> Result<Option<Datum>> {
        run(&mut Machine::new(engine), &self.sheet, None)
    }

    /// Runs it, and gives the global variables in the order of their first assignment.
    pub fn values(&self, engine: &Engine) -> Result<Vec<(String, Datum)>> {
        let mut machine = Machine::new(engine);
        run(&mut machine, &self.sheet, None)?;
        Ok(machine.memory.values().map(|(name, value)| (name.to_owned(), value.clone())).collect())
    }

    /// Runs it, and gives its calculation note, in which figures are not drawn.
    pub fn note(&self, engine: &Engine) -> Result<Note> {
        self.record(engine, Recorder::new(false))
    }

    /// As [`note`](Self::note), with each `$Plot` and `$Map` sampled.
    pub fn note_with_figures(&self, engine: &Engine) -> Result<Note> {
        self.record(engine, Recorder::new(true))
    }

    fn record(&self, engine: &Engine, mut recorder: Recorder) -> Result<Note> {
        run(&mut Machine::new(engine), &self.sheet, Some(&mut recorder))?;
        Ok(recorder.note)
    }
}
