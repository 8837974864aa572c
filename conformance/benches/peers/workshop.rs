//! Finds the peers and makes the inputs. It installs nothing, and names what is missing.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use tempfile::TempDir;

use crate::Outcome;
use crate::measure::Process;

pub struct Workshop {
    scratch: TempDir,
    data: Option<PathBuf>,
}

/// A file of `benches/jobs`.
pub fn job_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/jobs").join(name)
}

/// The command under test.
pub fn dialects(dialect: &str) -> Process {
    Process::new(env!("CARGO_BIN_EXE_dialects-under-test")).with([dialect])
}

impl Workshop {
    pub fn new(data: Option<PathBuf>) -> Outcome<Self> {
        Ok(Self { scratch: TempDir::new_in(env!("CARGO_TARGET_TMPDIR"))?, data })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// One of the real files, which the project does not ship.
    pub fn data(&self, name: &str) -> Outcome<PathBuf> {
        let path = self.data.as_ref().and_then(|folder| folder.join(name).canonicalize().ok());
        Ok(path.ok_or_else(|| format!("needs `--data DIR`, an absolute path, with {name}"))?)
    }

    /// The interpreter itself, since a launcher's time would count against the peer.
    pub fn python(&self, module: &str, package: &str) -> Outcome<Process> {
        let answer = self.scratch().join("python");
        let question = Process::new("python3").with(["-c", &format!("import sys, {module}; print(sys.executable)")]);
        question.run(File::create(&answer)?).map_err(|_| format!("needs python3 with {package}"))?;
        Ok(Process::new(fs::read_to_string(answer)?.trim_end()))
    }

    pub fn muparser(&self) -> Outcome<Process> {
        let program = self.scratch().join("muparser");
        if !program.exists() {
            let compiler =
                Process::new("g++").with([job_file("calcpad/muparser.cpp")]).with(["-O2", "-lmuparser", "-o"]);
            compiler
                .with([&program])
                .run(Stdio::null())
                .map_err(|_| "needs g++ and muparser (Debian: libmuparser-dev)")?;
        }
        Ok(Process::new(program))
    }

    /// The generated log of a million lines, that many times over.
    pub fn log(&self, millions: usize) -> Outcome<PathBuf> {
        let path = self.scratch().join(format!("{millions}.log"));
        if path.exists() {
            return Ok(path);
        }
        if millions == 1 {
            self.python("sys", "its standard library")?
                .with([job_file("specs/gen_log.py")])
                .run(File::create(&path)?)?;
        } else {
            let (million, mut file) = (self.log(1)?, File::create(&path)?);
            (0..millions).try_for_each(|_| io::copy(&mut File::open(&million)?, &mut file).map(drop))?;
        }
        Ok(path)
    }
}
