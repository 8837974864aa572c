//! Calcpad: engineers' worksheets and formulas, with units, complex numbers and numerical methods.
//!
//! ```
//! use dialects_calcpad as calcpad;
//!
//! // A typed function, and the same one by name.
//! assert_eq!(calcpad::functions::line(2.5, &[10.0, 20.0, 40.0]), 30.0);
//! assert_eq!(calcpad::library().call("sin", &[30.into()])?, 0.5.into());
//!
//! // Text, with variables that last.
//! let mut session = calcpad::Session::new();
//! session.set("n", 3)?;
//! assert_eq!(session.eval_text("n*2kN*1.5m")?, "9 kNm");
//!
//! // A formula that is compiled once, for any number of threads and rows.
//! let area = calcpad::compile("b*h/2", &["b", "h"])?;
//! assert_eq!(area.eval(&[3.0, 4.0])?, 6.0);
//!
//! // A worksheet and its calculation note.
//! let mut sheet = calcpad::worksheet::Worksheet::parse("b = ? {10}', 'h = 5\nA = b*h")?;
//! sheet.set_input("b", 20.0)?;
//! assert_eq!(sheet.note(&calcpad::Engine::new())?.to_string(), "b = 20, h = 5\nA = b·h = 20·5 = 100\n");
//! # Ok::<(), calcpad::Error>(())
//! ```

mod eval;
pub mod functions;
mod host;
mod methods;
mod print;
mod settings;
mod syntax;
mod units;
mod value;
pub mod worksheet;

use dialects_core::Dialect;
use dialects_core::kit::Language;
pub use settings::{Angle, Settings};
pub use value::Datum;

dialects_core::front!(Calcpad);

/// The Calcpad dialect.
#[derive(Clone, Copy, Debug)]
pub struct Calcpad;

impl Language for Calcpad {
    type Datum = Datum;
    type Context = functions::adapter::Context;
    type Signal = Error;
    type Hint = functions::adapter::Hint;
    type Settings = Settings;
    const CASELESS: bool = true;
}

impl Dialect for Calcpad {
    const NAME: &str = "calcpad";
    const TITLE: &str = "Calcpad";
    type Interpreter = eval::Interpreter;
    type Program = eval::Program;

    fn library() -> &'static Library<Self> {
        &functions::LIBRARY
    }
}
