//! dREL, the language in which crystallographic dictionaries say how one data item follows from others.
//!
//! ```
//! use dialects_drel::{self as drel, Value};
//!
//! assert_eq!(drel::functions::sind(30.0), 0.5);
//! assert_eq!(drel::library().call("Log", &[(-1).into()])?, Value::Null);
//!
//! let mut session = drel::Session::new();
//! session.set("shift", 1)?;
//! assert_eq!(session.eval("[1, ?] + shift")?, Value::List(vec![2.into(), Value::Missing]));
//!
//! let volume = drel::compile("a * b * c * Sind(beta)", &["a", "b", "c", "beta"])?;
//! assert_eq!(volume.eval(&[4.0, 5.0, 6.0, 150.0])?, 60.0);
//! # Ok::<(), drel::Error>(())
//! ```
//!
//! The feature `dictionary` adds a module of that name, which reads CIF files and DDLm dictionaries
//! and derives the values that a file lacks.

#[cfg(feature = "dictionary")]
pub mod dictionary;
mod eval;
pub mod functions;
mod host;
mod print;
mod syntax;
mod value;

use dialects_core::Dialect;
use dialects_core::kit::Language;

pub use value::{Complex, Datum, Integer, List, Number, Reference, Table, Text};

dialects_core::front!(Drel);

/// The dREL dialect.
#[derive(Clone, Copy, Debug)]
pub struct Drel;

impl Language for Drel {
    type Datum = Datum;
    type Context = functions::adapter::Context;
    type Signal = functions::adapter::Signal;
    type Hint = functions::adapter::Hint;
    type Settings = ();
    const CASELESS: bool = true;
}

impl Dialect for Drel {
    const NAME: &str = "drel";
    const TITLE: &str = "dREL";
    type Interpreter = eval::Interpreter;
    type Program = eval::Program;

    fn library() -> &'static Library<Self> {
        &functions::LIBRARY
    }
}
