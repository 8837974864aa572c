//! Where a specification reads and writes.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use dialects::specs_alu::{Engine, Specification};
use dialects::{Error, Result};
use same_file::Handle;

use super::switches::Switches;

/// With `holds_output`, what would go to standard output goes to the engine's sink.
pub fn run(engine: &Engine, specification: &Specification, switches: &Switches, holds_output: bool) -> Result<()> {
    let file = switches.input.map(open).transpose()?;
    refuse_to_overwrite(file.as_ref(), specification.reads_input(), switches.output)?;
    let input: Box<dyn Read> = match file {
        Some(file) => Box::new(file),
        None => Box::new(io::stdin().lock()),
    };
    match switches.output {
        Some(path) => {
            let file =
                File::create(path).map_err(|cause| Error::io(format_args!("write {}", path.display()), &cause))?;
            specification.run(input, file)
        }
        None if holds_output => specification.run(input, Printed(engine)),
        None => specification.run(input, io::stdout().lock()),
    }
}

fn open(path: &Path) -> Result<File> {
    let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map_err(|cause| Error::io(format_args!("read {}", path.display()), &cause))
}

/// Creating the output would empty the input, under whatever name or link; appending to it would never end.
fn refuse_to_overwrite(input: Option<&File>, reads_input: bool, output: Option<&Path>) -> Result<()> {
    let input = match input {
        Some(file) => file.try_clone().and_then(Handle::from_file).ok(),
        None => reads_input.then(Handle::stdin).and_then(io::Result::ok),
    };
    let output = match output {
        // Opening a pipe to look at it could block.
        Some(path) => fs::metadata(path).is_ok_and(|known| known.is_file()).then(|| Handle::from_path(path)),
        None => Some(Handle::stdout()),
    };
    let is_plain_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|known| known.is_file());
    if output.and_then(io::Result::ok).filter(is_plain_file).is_some_and(|output| Some(output) == input) {
        return Err(
            Error::arguments("the output file is the input file").with_hint("write another file, and then rename it")
        );
    }
    Ok(())
}

struct Printed<'a>(&'a Engine);

impl Write for Printed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.print(bytes).map(|()| bytes.len()).map_err(|_| io::Error::other("it is too large for --json; use -o"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
