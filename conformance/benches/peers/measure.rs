//! Runs processes, and reads their CPU time and peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::Outcome;

/// A command line, and the file that is its standard input.
#[derive(Clone)]
pub struct Process {
    words: Vec<OsString>,
    input: Option<PathBuf>,
}

/// What a job runs.
pub enum Pair {
    /// Ours and a peer, which must print the same.
    Twins(Process, Process),
    /// Ours and a yardstick that prints something else.
    Unlike(Process, Process),
    Alone(Process),
}

#[derive(Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Process {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self { words: vec![program.as_ref().to_owned()], input: None }
    }

    pub fn with(mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.words.extend(words.into_iter().map(|word| word.as_ref().to_owned()));
        self
    }

    pub fn reading(self, input: &Path) -> Self {
        Self { input: Some(input.to_owned()), ..self }
    }

    /// Runs it to its end, which must be a success.
    pub fn run(&self, output: impl Into<Stdio>) -> Outcome<Usage> {
        let program = self.words[0].display();
        let input = self.input.as_ref().map(File::open).transpose()?.map_or_else(Stdio::null, Stdio::from);
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stdin(input).stdout(output).stderr(Stdio::null());
        // numpy gets one thread, and its own choice of kernels.
        command.env("OPENBLAS_NUM_THREADS", "1").env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        let ended = command.spawn().map_err(|cause| format!("cannot start {program}: {cause}"))?.wait4()?;
        if !ended.status.success() {
            return Err(format!("{program} failed with {}", ended.status).into());
        }
        let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        Ok(Usage { seconds, megabytes: ended.rusage.maxrss as f64 / 1e6 })
    }
}

/// Runs both sides once for their output, then in turns for their time.
pub fn compare(pair: &Pair, runs: usize, scratch: &Path) -> Outcome<(Usage, Option<Usage>)> {
    let (ours, peer) = match pair {
        Pair::Twins(ours, peer) => {
            check_twins(ours, peer, scratch)?;
            (ours, Some(peer))
        }
        Pair::Unlike(ours, peer) => (ours, Some(peer)),
        Pair::Alone(ours) => (ours, None),
    };
    let (mut our_runs, mut peer_runs) = (Vec::new(), Vec::new());
    for _ in 0..runs {
        our_runs.push(ours.run(Stdio::null())?);
        peer_runs.extend(peer.map(|peer| peer.run(Stdio::null())).transpose()?);
    }
    Ok((median(our_runs).ok_or("no runs")?, median(peer_runs)))
}

fn check_twins(ours: &Process, peer: &Process, scratch: &Path) -> Outcome {
    let printed = |process: &Process, name: &str| -> Outcome<_> {
        process.run(File::create(scratch.join(name))?)?;
        Ok(BufReader::new(File::open(scratch.join(name))?).split(b'\n').map(Result::ok))
    };
    if printed(ours, "ours.out")?.eq(printed(peer, "peer.out")?) { Ok(()) } else { Err("the outputs differ".into()) }
}

/// The median time, and the highest peak.
fn median(mut runs: Vec<Usage>) -> Option<Usage> {
    runs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    let megabytes = runs.iter().map(|run| run.megabytes).fold(0.0, f64::max);
    runs.get(runs.len() / 2).map(|run| Usage { megabytes, ..*run })
}
