//! The arithmetic of Dylan, and enough of the language to use it: `+`, `<`, `zero?` and their kin are
//! open generic functions, sealed over the built-in numbers. A class of yours can join in, and nobody
//! can change what 2 + 2 is.
//!
//! ```
//! use dialects_dylan::{self as dylan, Number, Value, functions};
//!
//! // As a typed function, by name, and from text.
//! assert_eq!(functions::floor_divide((-7).into(), 2.into())?, (-4, Number::Integer(1)));
//! assert_eq!(dylan::library().call("floor/", &[7.into(), 2.into()])?, Value::from([3, 1]));
//! assert_eq!(dylan::eval("1 / 2 - 1 / 3")?, Value::Ratio(1, 6));
//!
//! // With variables and definitions that last.
//! let mut session = dylan::Session::new();
//! session.set("x", 3)?;
//! session.eval(r"define method \* (text :: <string>, n :: <integer>) size(text) * n end")?;
//! assert_eq!(session.eval_text(r#""four" * x + 0.5"#)?, "12.5");
//!
//! // Compiled once, for any thread.
//! let area = dylan::compile("$double-pi * r ^ 2", &["r"])?;
//! assert_eq!(area.eval(&[1.0])?, std::f64::consts::PI);
//! # Ok::<(), dylan::Error>(())
//! ```
//!
//! [`Settings`] adds a host's own classes and methods.

mod classes;
mod code;
mod eval;
pub mod functions;
mod hint;
mod host;
mod number;
mod print;
mod settings;
mod syntax;
mod value;

use dialects_core::Dialect;
use dialects_core::kit::Language;

pub use eval::Interpreter;
pub use host::{Host, HostClass};
pub use number::{Complex, Number, Ratio};
pub use settings::Settings;
pub use value::Datum;

dialects_core::front!(Dylan);

/// The Dylan dialect.
#[derive(Clone, Copy, Debug)]
pub struct Dylan;

impl Language for Dylan {
    type Datum = Datum;
    type Context = eval::Machine;
    type Signal = eval::Signal;
    type Hint = hint::Hint;
    type Settings = Settings;
    const CASELESS: bool = true;
}

impl Dialect for Dylan {
    const NAME: &str = "dylan";
    const TITLE: &str = "Dylan";
    type Interpreter = Interpreter;
    type Program = eval::Program;

    fn library() -> &'static Library<Self> {
        &functions::LIBRARY
    }
}
