//! Evaluating texts one after another, with variables that last.

use std::fmt;

use crate::dialect::{Dialect, Interpreter};
use crate::engine::{Engine, Follow};
use crate::error::{Error, NameKind, Result};
use crate::host::Capture;
use crate::library::{Description, Example, Library};
use crate::source::Source;
use crate::value::Value;

/// The variables and definitions of one user of a dialect, on one thread.
///
/// The methods whose names end in `datum` use the dialect's own value, which loses nothing and
/// is not copied. The others convert to and from [`Value`].
pub struct Session<D: Dialect> {
    interpreter: D::Interpreter,
}

impl<D: Dialect> Session<D> {
    /// A session of a default [`Engine`].
    pub fn new() -> Self {
        Engine::new().session()
    }

    /// Evaluates a text, and gives its last value, or [`Value::Null`] if it has none.
    pub fn eval(&mut self, source: impl Into<Source>) -> Result<Value> {
        self.eval_datum(source)?.map_or(Ok(Value::Null), TryInto::try_into)
    }

    /// Evaluates a text, and gives its last value as the dialect writes it, or nothing if it has none.
    pub fn eval_text(&mut self, source: impl Into<Source>) -> Result<String> {
        let Some(datum) = self.eval_datum(source)? else { return Ok(String::new()) };
        Ok(String::from_utf8_lossy(&self.show_datum(&datum)?).into_owned())
    }

    /// Evaluates a text, and gives its last value, if it has one.
    pub fn eval_datum(&mut self, source: impl Into<Source>) -> Result<Option<D::Datum>> {
        let source = source.into();
        self.interpreter.eval(&source).map_err(|error| error.within(&source))
    }

    /// Runs a text as the dialect runs a file, and gives the value that the dialect shows for a file.
    pub fn run(&mut self, source: impl Into<Source>) -> Result<Option<D::Datum>> {
        let source = source.into();
        self.interpreter.run(&source).map_err(|error| error.within(&source))
    }

    /// Calls a function of the library, the host or an earlier text.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value> {
        let arguments = arguments.iter().cloned().map(TryInto::try_into).collect::<Result<_>>()?;
        self.call_datum(name, arguments)?.try_into()
    }

    /// As [`call`](Self::call).
    pub fn call_datum(&mut self, name: &str, arguments: Vec<D::Datum>) -> Result<D::Datum> {
        self.interpreter.call(name, arguments)
    }

    /// Sets a global variable.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        self.set_datum(name, value.into().try_into()?)
    }

    /// As [`set`](Self::set).
    pub fn set_datum(&mut self, name: &str, datum: D::Datum) -> Result<()> {
        self.interpreter.set(name, datum)
    }

    /// Reads a global variable. One that is not set is an [`UnknownName`](crate::ErrorKind::UnknownName).
    pub fn get(&self, name: &str) -> Result<Value> {
        let unknown = || Error::unknown(NameKind::Variable, name, self.names());
        self.get_datum(name).ok_or_else(unknown)?.try_into()
    }

    /// Reads a global variable, if it is set.
    pub fn get_datum(&self, name: &str) -> Option<D::Datum> {
        self.interpreter.get(name)
    }

    /// A value as the dialect writes it.
    pub fn show_datum(&mut self, datum: &D::Datum) -> Result<Vec<u8>> {
        self.interpreter.show(datum)
    }

    /// The global variables and functions that texts or the host have defined.
    pub fn names(&self) -> Vec<String> {
        self.interpreter.names()
    }

    /// The status with which the last evaluation asked to end the program, as Glish's `exit` does.
    /// One other than 0 was an error too.
    pub fn exit_status(&self) -> Option<i32> {
        self.interpreter.exit_status()
    }

    /// The dialect's evaluator, for what only that dialect offers.
    pub fn interpreter(&mut self) -> &mut D::Interpreter {
        &mut self.interpreter
    }
}

impl<D: Dialect> Default for Session<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Dialect> fmt::Debug for Session<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("dialect", &D::NAME).field("names", &self.names()).finish()
    }
}

/// Evaluating.
impl<D: Dialect> Engine<D> {
    /// A session with no variables yet.
    pub fn session(&self) -> Session<D> {
        Session { interpreter: D::Interpreter::new(self) }
    }

    /// Evaluates a text in a session of its own.
    pub fn eval(&self, source: impl Into<Source>) -> Result<Value> {
        self.session().eval(source)
    }

    /// Calls a function of the library or the host in a session of its own.
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.session().call(name, arguments)
    }
}

impl<D: Dialect> Library<D> {
    /// Calls one of the dialect's functions by name, with a default [`Engine`].
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        Engine::<D>::new().call(name, arguments)
    }
}

/// A dialect that is chosen at run time.
pub trait AnyDialect: Sync + sealed::Sealed {
    /// The name that the command knows it by, such as `drel`.
    fn name(&self) -> &'static str;

    /// The name as its authors write it, such as `dREL`.
    fn title(&self) -> &'static str;

    /// Its functions, family by family.
    fn functions(&self) -> Vec<&'static Description>;

    /// Its function of that name or alias.
    fn function(&self, name: &str) -> Option<&'static Description>;

    /// Evaluates a text with the default limits: its last value, and that value as the dialect writes it.
    fn evaluate(&self, source: &str, follow: Follow) -> Result<(Value, String)>;

    /// What an example prints, with the random functions seeded.
    fn run_example(&self, example: &Example) -> Result<String>;
}

mod sealed {
    pub trait Sealed {}
    impl<D: crate::dialect::Dialect> Sealed for D {}
}

impl<D: Dialect> AnyDialect for D {
    fn name(&self) -> &'static str {
        D::NAME
    }

    fn title(&self) -> &'static str {
        D::TITLE
    }

    fn functions(&self) -> Vec<&'static Description> {
        D::library().descriptions().collect()
    }

    fn function(&self, name: &str) -> Option<&'static Description> {
        D::library().get(name).map(|entry| entry.description())
    }

    fn evaluate(&self, source: &str, follow: Follow) -> Result<(Value, String)> {
        let mut session = Engine::<D>::new().with_follow(follow).session();
        let Some(datum) = session.eval_datum(source)? else { return Ok((Value::Null, String::new())) };
        let text = String::from_utf8_lossy(&session.show_datum(&datum)?).into_owned();
        Ok((datum.try_into()?, text))
    }

    fn run_example(&self, example: &Example) -> Result<String> {
        let printed = Capture::new();
        let engine = Engine::<D>::new().with_seed(1).with_sink(printed.clone());
        let value = match example.input {
            Some(_) => D::run_on_input(&engine, example)?,
            None => engine.session().eval_text(example.source)?,
        };
        Ok((printed.take_text() + &value).trim_end_matches('\n').to_owned())
    }
}
