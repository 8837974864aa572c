//! specs rearranges and summarises lines of text, and its ALU computes with 80-bit floats.
//!
//! ```
//! use dialects_specs_alu::{Engine, Session, Specification, Value, compile, functions, library};
//!
//! assert_eq!(functions::right(b"7", 3)?, b"  7");
//! assert_eq!(library().call("c2x", &["AB".into()])?, Value::from("4142"));
//!
//! let mut session = Session::new();
//! session.set("x", 3)?;
//! assert_eq!(session.eval_text("1/x*x")?, "0.999999999999999999");
//!
//! assert_eq!(compile("x * 0.1 + 0.2", &["x"])?.eval(&[1.0])?, 0.3);
//!
//! let total = Specification::new(&Engine::new(), "w1 1.6 a: w2 nw.5 right EOF /sum/ 1 PRINT sum(a) 8.5 right")?;
//! let mut output = Vec::new();
//! total.run("pear 3\nplum 14.5\n".as_bytes(), &mut output)?;
//! assert_eq!(output, b"pear       3\nplum    14.5\nsum     17.5\n");
//! # Ok::<(), dialects_specs_alu::Error>(())
//! ```
//!
//! A [`Specification`] runs from any reader to any writer, a [`RecordFormula`] gives a value for
//! each record that it is fed, and [`functions`] has each function as plain Rust.

mod context;
mod eval;
pub mod functions;
mod host;
mod number;
mod print;
mod record;
mod settings;
mod stream;
mod syntax;
mod time;
mod value;

pub use context::{FrequencyMap, Statistics};
use dialects_core::Dialect;
use dialects_core::kit::Language;
pub use eval::Interpreter;
pub use number::Extended;
pub use record::Record;
pub use settings::{RecordFormat, Settings};
pub use stream::{Feed, RecordFormula, Specification, read_configuration};
pub use value::Datum;

dialects_core::front!(Specs);

/// The specs dialect.
#[derive(Clone, Copy, Debug)]
pub struct Specs;

impl Language for Specs {
    type Datum = Datum;
    type Context = context::Context;
    type Signal = Error;
    type Hint = functions::Hint;
    type Settings = Settings;
    const CASELESS: bool = true;

    #[inline]
    fn is_omitted(datum: &Datum) -> bool {
        datum.is_omitted()
    }
}

impl Dialect for Specs {
    const NAME: &str = "specs";
    const TITLE: &str = "specs";
    type Interpreter = Interpreter;
    type Program = eval::Program;

    fn library() -> &'static Library<Self> {
        &functions::LIBRARY
    }

    fn run_on_input(engine: &Engine, example: &Example) -> Result<String> {
        let mut output = Vec::new();
        Specification::new(engine, example.source)?.run(example.input.unwrap_or_default().as_bytes(), &mut output)?;
        Ok(String::from_utf8_lossy(&output).into_owned())
    }
}
