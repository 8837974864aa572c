//! Specifications: spec units that turn each record of the input into lines of output.

mod conversion;
mod feed;
mod files;
mod parser;
mod pasted;
mod run;
mod split;
mod token;
mod unit;

use std::fmt;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use dialects_core::{Result, Source, Span};
pub use feed::{Feed, RecordFormula};
pub use files::read_configuration;
use split::Joined;
use token::Token;
use unit::Plan;

use crate::Engine;
use crate::syntax::shown;

/// Spec units, compiled once, to be run from any reader to any writer. Cheap to clone, and shared
/// freely between threads.
///
/// ```
/// use dialects_specs_alu::{Engine, Specification};
///
/// let swap = Specification::from_arguments(&Engine::new(), ["fs", ",", "f2", "1", "f1", "ucase", "nw"])?;
/// let mut output = Vec::new();
/// swap.run("oslo,12\nrome,8\n".as_bytes(), &mut output)?;
/// assert_eq!(output, b"12 OSLO\n8 ROME\n");
/// # Ok::<(), dialects_specs_alu::Error>(())
/// ```
#[derive(Clone)]
pub struct Specification {
    engine: Engine,
    source: Source,
    plan: Arc<Plan>,
}

impl Specification {
    /// Compiles units that are parted by blanks, as the command does with a lone argument.
    pub fn new(engine: &Engine, units: impl AsRef<[u8]>) -> Result<Self> {
        let units = units.as_ref();
        Self::compile(engine, shown(units), &mut Joined::line(units).tokens(engine))
    }

    /// Compiles a command line, in which each argument is a token. A lone argument is split as by [`new`](Self::new).
    pub fn from_arguments(engine: &Engine, arguments: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Self> {
        let arguments: Vec<_> = arguments.into_iter().collect();
        if let [lone] = arguments.as_slice() {
            return Self::new(engine, lone);
        }
        let (mut line, mut tokens) = (Vec::new(), Vec::new());
        for argument in arguments.iter().map(AsRef::as_ref) {
            let span = Span::new(line.len(), line.len() + argument.len());
            let (first, second) = Token::read(engine, argument, span);
            tokens.extend([first].into_iter().chain(second));
            line.extend(argument.iter().chain(b" "));
        }
        line.pop();
        Self::compile(engine, shown(&line), &mut tokens.into_iter().map(Ok))
    }

    /// Compiles the text of a spec file, which may have comments.
    pub fn from_source(engine: &Engine, source: impl Into<Source>) -> Result<Self> {
        let source = source.into();
        Self::compile_file(engine, source.clone(), source.text().as_bytes())
    }

    /// Compiles a spec file, if the engine may read files. It is sought as named, and then along `SPECSPATH`.
    ///
    /// It is [decoded](Source::decode), except that the original's reading keeps the bytes of a file
    /// without a byte-order mark.
    pub fn from_file(engine: &Engine, path: impl AsRef<Path>) -> Result<Self> {
        let (path, text) = files::find_specification(engine, path.as_ref())?;
        Self::compile_file(engine, shown(&text).named(path.display()), &text)
    }

    /// Whether a run reads its input. If not, the units run once.
    pub fn reads_input(&self) -> bool {
        self.plan.reads_input
    }

    /// Runs the units on the records of `input`, from a fresh state and with the whole of the limits.
    ///
    /// Neither side needs a buffer of its own. Whatever was written is flushed before each read
    /// of `input`, at the end, and before an error is returned.
    pub fn run(&self, mut input: impl Read, mut output: impl Write) -> Result<()> {
        run::run(self, &mut input, &mut output).map_err(|error| error.within(&self.source))
    }

    fn compile_file(engine: &Engine, source: Source, text: &[u8]) -> Result<Self> {
        let joined = Joined::file(text).map_err(|error| error.within(&source))?;
        Self::compile(engine, source, &mut joined.tokens(engine))
    }

    fn compile(engine: &Engine, source: Source, tokens: &mut dyn Iterator<Item = Result<Token>>) -> Result<Self> {
        let (mut fault, mut slip) = (None, None);
        let tokens = tokens.map_while(|token| token.map_err(|error| fault = Some(error)).ok()).fuse();
        let mut tokens = tokens.inspect(|token| slip = slip.take().or_else(|| pasted::slip(token)));
        let plan = parser::parse(engine, &source, &mut tokens);
        if let Some(warning) = slip {
            engine.warn(&warning.within(&source));
        }
        let plan = fault.map_or(plan, Err).map_err(|error| error.within(&source))?;
        Ok(Self { engine: engine.clone(), source, plan: Arc::new(plan) })
    }
}

impl fmt::Debug for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Specification").field(&self.source.text()).finish()
    }
}
