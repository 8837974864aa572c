//! Glish, the array scripting language of radio astronomy.
//!
//! ```
//! use dialects_glish::{self as glish, Value};
//!
//! assert_eq!(glish::functions::order(&[30.0, 10.0, 20.0]), [2, 3, 1]);
//! assert_eq!(glish::library().call("rep", &[7.into(), 2.into()])?, Value::from([7, 7]));
//!
//! let mut session = glish::Session::new();
//! session.set("x", [4, 8, 15, 16, 23, 42])?;
//! session.eval("func mean(v) sum(v) / len(v)")?;
//! assert_eq!(session.eval("mean(x[x > 15])")?, Value::Real(27.0));
//! assert_eq!(session.eval_text("[low=min(x), even=x[x % 2 == 0]]")?, "[low=4, even=[4 8 16 42] ]");
//!
//! let hypotenuse = glish::compile("sqrt(a^2 + b^2)", &["a", "b"])?;
//! assert_eq!(hypotenuse.eval(&[3.0, 4.0])?, 5.0);
//! # Ok::<(), glish::Error>(())
//! ```
//!
//! A text whose last statement yields a fail value gives that as an [`Error`]. Long vectors pass in
//! and out without a copy as a [`Datum`].

mod code;
mod eval;
pub mod functions;
mod host;

mod print;
mod settings;
mod syntax;
mod value;
mod vector;

use dialects_core::Dialect;
use dialects_core::kit::Language;

pub use settings::Settings;
pub use value::Datum;
pub use vector::{Complex32, Complex64, Element, Text};

dialects_core::front!(Glish);

/// The Glish dialect.
#[derive(Clone, Copy, Debug)]
pub struct Glish;

impl Language for Glish {
    type Datum = Datum;
    type Context = eval::Machine;
    type Signal = value::Signal;
    type Hint = functions::adapter::Hint;
    type Settings = Settings;
    const CASELESS: bool = false;
}

impl Dialect for Glish {
    const NAME: &str = "glish";
    const TITLE: &str = "Glish";
    type Interpreter = eval::Interpreter;
    type Program = eval::Program;

    fn library() -> &'static Library<Self> {
        &functions::LIBRARY
    }
}

/// Parses a text without running it, and gives its first syntax error.
pub fn check(source: impl Into<Source>, limits: &Limits) -> Result<()> {
    let source = source.into();
    syntax::parse(source.text(), limits).map(drop).map_err(|error| error.within(&source))
}
