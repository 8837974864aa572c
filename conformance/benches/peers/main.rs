//! The benchmark: runs each job beside its peer, checks that both print the same, and prints the
//! ratio of their CPU times and their peak memory. `docs/performance.md` has the method.

mod formulas;
mod jobs;
mod measure;
mod scaling;
mod target;
mod workshop;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::jobs::Job;
use crate::measure::Usage;
use crate::workshop::Workshop;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    /// Run only the jobs whose names hold one of these
    filters: Vec<String>,
    /// A folder with `drel/cif_core.dic` and the other real files that docs/performance.md names
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Timed runs of each side; the median counts
    #[arg(long, default_value = "5")]
    runs: std::num::NonZeroUsize,
    /// Act as one side of a job that uses the library
    #[arg(long, hide = true, num_args = 2, value_names = ["WAY", "FORMULA"])]
    sum: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Outcome<ExitCode> {
    let arguments = Arguments::parse();
    if let [way, formula] = &arguments.sum[..] {
        formulas::print_sum(way, formula)?;
        return Ok(ExitCode::SUCCESS);
    }
    let workshop = Workshop::new(arguments.data)?;
    let is_wanted =
        |job: &&Job| arguments.filters.is_empty() || arguments.filters.iter().any(|part| job.name.contains(part));
    println!("| Job | Peer | Ours, s | Peer, s | Ratio | Target | Ours, MB | Peer, MB |");
    println!("| --- | --- | ---: | ---: | ---: | --- | ---: | ---: |");
    let mut all_met = true;
    for job in jobs::all()?.iter().chain(&scaling::jobs()).filter(is_wanted) {
        match (job.prepare)(&workshop)
            .and_then(|pair| measure::compare(&pair, arguments.runs.get(), workshop.scratch()))
        {
            Ok((ours, peer)) => all_met &= print_row(job, ours, peer),
            Err(reason) => {
                println!("| {} | {} | not measured: {reason} | | | | | |", job.name, job.peer);
                all_met = false;
            }
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints a job's figures, and tells whether they meet its target.
fn print_row(job: &Job, ours: Usage, peer: Option<Usage>) -> bool {
    let is_met = job.target.is_met(ours, peer);
    let of_peer = |cell: &dyn Fn(Usage) -> String| peer.map(cell).unwrap_or_default();
    println!(
        "| {} | {} | {:.3} | {} | {} | {}{} | {:.0} | {} |",
        job.name,
        job.peer,
        ours.seconds,
        of_peer(&|peer| format!("{:.3}", peer.seconds)),
        of_peer(&|peer| format!("{:.1}×", peer.seconds / ours.seconds)),
        job.target,
        if is_met { "" } else { " **missed**" },
        ours.megabytes,
        of_peer(&|peer| format!("{:.0}", peer.megabytes)),
    );
    is_met
}
