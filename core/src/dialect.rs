//! What a dialect implements. [`Session`](crate::Session) and [`Formula`](crate::Formula) are
//! built on it, which is why a host's code looks the same for every dialect.

use crate::engine::Engine;
use crate::error::{Error, NameKind, Result};
use crate::function::Language;
use crate::library::{Entry, Example, Library};
use crate::source::Source;
use crate::value::Value;

/// A language with its functions and its evaluator.
pub trait Dialect: Language {
    /// The name that the command knows it by, such as `drel`.
    const NAME: &'static str;
    /// The name as its authors write it, such as `dREL`.
    const TITLE: &'static str;

    /// The evaluator behind a [`Session`](crate::Session).
    type Interpreter: Interpreter<Self>;
    /// The compiled text behind a [`Formula`](crate::Formula).
    type Program: Program<Self>;

    /// The built-in functions.
    fn library() -> &'static Library<Self>;

    /// What an example with [`input`](Example::input) prints. Only a dialect that reads records has any.
    fn run_on_input(_engine: &Engine<Self>, _example: &Example) -> Result<String> {
        Err(Error::unsupported(format!("input for an example in {}", Self::TITLE)))
    }
}

/// An evaluator whose variables last from one text to the next.
///
/// Each method is an evaluation of its own, with the whole of the limits. After an error the
/// variables that were set stay, and the interpreter can be used again.
pub trait Interpreter<L: Language>: Sized {
    /// An interpreter with no variables yet.
    fn new(engine: &Engine<L>) -> Self;

    /// Evaluates a text, and gives the value to show for it, if there is one.
    fn eval(&mut self, source: &Source) -> Result<Option<L::Datum>>;

    /// Runs a text as the dialect runs a file, and gives the value to show for it, if there is one.
    fn run(&mut self, source: &Source) -> Result<Option<L::Datum>> {
        self.eval(source)
    }

    /// Calls a function as a text would.
    fn call(&mut self, name: &str, arguments: Vec<L::Datum>) -> Result<L::Datum>;

    /// Sets a global variable.
    fn set(&mut self, name: &str, datum: L::Datum) -> Result<()>;

    /// Reads a global variable.
    fn get(&self, name: &str) -> Option<L::Datum>;

    /// The global variables and functions that texts or the host have defined.
    fn names(&self) -> Vec<String>;

    /// A value as the dialect writes it, without a final newline.
    fn show(&mut self, datum: &L::Datum) -> Result<Vec<u8>>;

    /// The status with which the last evaluation asked to end the program, if it did.
    fn exit_status(&self) -> Option<i32> {
        None
    }
}

/// A text compiled once, to be run with different arguments from any thread.
///
/// Callers pass one argument for each parameter, and columns as long as the results.
pub trait Program<L: Language>: Send + Sync + Sized {
    /// Compiles a text in which `parameters` are variables.
    fn compile(engine: &Engine<L>, source: &Source, parameters: &[&str]) -> Result<Self>;

    /// Runs the text from a fresh state.
    fn call(&self, arguments: Vec<L::Datum>) -> Result<L::Datum>;

    /// Runs it on real numbers, for a real result.
    fn eval(&self, arguments: &[f64]) -> Result<f64> {
        let arguments = arguments.iter().map(|&real| Value::Real(real).try_into()).collect::<Result<_>>()?;
        let result: Value = self.call(arguments)?.try_into()?;
        result.try_into()
    }

    /// Runs it once for each row of the columns.
    fn eval_columns(&self, columns: &[&[f64]], results: &mut [f64]) -> Result<()> {
        let mut arguments = Vec::with_capacity(columns.len());
        for (row, result) in results.iter_mut().enumerate() {
            arguments.clear();
            arguments.extend(columns.iter().map(|column| column[row]));
            *result = self.eval(&arguments)?;
        }
        Ok(())
    }
}

/// Finding functions.
impl<D: Dialect> Engine<D> {
    /// The host's function of that name, or else the library's.
    pub fn function(&self, name: &str) -> Option<&Entry<D>> {
        self.host_functions.as_ref().and_then(|host| host.get(name)).or_else(|| D::library().get(name))
    }

    /// The names and aliases of the host's and the library's functions.
    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        let libraries = self.host_functions.as_deref().into_iter().chain([D::library()]);
        libraries.flat_map(Library::descriptions).flat_map(|description| description.names())
    }

    /// As [`function`](Self::function), with an error for an unknown name or a wrong number of arguments.
    pub fn resolve(&self, name: &str, argument_count: usize) -> Result<&Entry<D>> {
        let entry =
            self.function(name).ok_or_else(|| Error::unknown(NameKind::Function, name, self.function_names()))?;
        entry.description().check_arity(argument_count)?;
        Ok(entry)
    }
}
