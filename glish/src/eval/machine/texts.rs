//! Whole texts: the main one, included files, and those of `eval`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dialects_core::{Error, ErrorKind, Result, Source};

use super::Machine;
use super::failures::as_final;
use crate::code::{Code, Slot};
use crate::eval::compile::{Ending, compile};
use crate::functions::adapter::Outcome;
use crate::syntax::parse;
use crate::value::{Datum, Signal};

impl Machine {
    fn compile(&mut self, source: &Source, ending: Ending) -> Result<Code> {
        let script = parse(source.text(), self.engine.limits()).map_err(|error| error.within(source))?;
        if script.runs_once {
            self.included.insert(source.text().to_owned());
        }
        let code = compile(&script, source, ending, Arc::make_mut(&mut self.symbols), &self.engine);
        self.add_new_globals();
        Ok(code)
    }

    pub(in crate::eval) fn compile_main(&mut self, source: &Source) -> Result<Code> {
        self.compile(source, Ending::Value)
    }

    pub(in crate::eval) fn run_text(&mut self, code: &Code) -> Outcome {
        self.base = self.open_frame(code.registers)?;
        let done = self.execute_with_stack(code);
        self.take_result(self.base, done)
    }

    /// Compiles a text that the running program has made or read, which is work like any other.
    fn compile_nested(&mut self, source: &Source, ending: Ending) -> Result<Code> {
        const BYTES_PER_CHARACTER: usize = 128;
        self.meter.reserve(source.text().len(), BYTES_PER_CHARACTER)?;
        self.compile(source, ending).map_err(as_final)
    }

    fn run_nested(&mut self, code: &Code) -> Outcome {
        let first = self.open_frame(code.registers)?;
        let done = self.run_at(code, first);
        self.take_result(first, done)
    }

    pub(super) fn evaluate_text(&mut self, source: &Source) -> Outcome {
        let code = self.compile_nested(source, Ending::Value)?;
        self.run_nested(&code).map(Datum::into_value)
    }

    pub(super) fn include(&mut self, file: Slot, includer: &Source) -> Outcome {
        let name = self.value(file)?.one_string()?.to_string();
        let source = self.find_file(Path::new(&name), includer)?;
        self.meter.reserve(source.text().len(), 1)?;
        if self.included.contains(source.text()) {
            return Ok(Datum::TRUE);
        }
        let code = self.compile_nested(&source, Ending::Dropped).map_err(Signal::from).inspect_err(|signal| {
            // The fail is usually dropped, and nothing else would tell why the file's functions are absent.
            if let Signal::Fail(error) = signal {
                self.engine.warn(error);
            }
        })?;
        self.run_nested(&code)?.unless_fail().map(|_| Datum::TRUE)
    }

    fn find_file(&self, name: &Path, includer: &Source) -> Result<Source> {
        let beside = includer.name().and_then(|includer| Path::new(includer).parent());
        let search_path = self.engine.settings().include_path().iter().map(PathBuf::as_path);
        for folder in [Path::new("")].into_iter().chain(beside).chain(search_path) {
            self.meter.step()?;
            let read = self.engine.read_source(&folder.join(name));
            match read.as_ref().map_err(Error::kind) {
                Err(ErrorKind::Io { kind: io::ErrorKind::NotFound | io::ErrorKind::NotADirectory, .. }) => {}
                Err(ErrorKind::Io { message, .. }) => return Err(Error::data(message)),
                _ => return read,
            }
        }
        Err(Error::data(format!("there is no file `{}` to include", name.display())))
    }
}
