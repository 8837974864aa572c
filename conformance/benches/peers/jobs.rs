//! The jobs that have a peer.

use std::{env, fs};

use serde::Deserialize;

use crate::Outcome;
use crate::formulas::{POINTS, Y};
use crate::measure::{Pair, Process};
use crate::target::Target;
use crate::workshop::{Workshop, dialects, job_file};

type Preparation = Box<dyn Fn(&Workshop) -> Outcome<Pair>>;

pub struct Job {
    pub name: String,
    pub peer: &'static str,
    pub target: Target,
    pub prepare: Preparation,
}

impl Job {
    pub fn new(
        name: String,
        peer: &'static str,
        target: Target,
        prepare: impl Fn(&Workshop) -> Outcome<Pair> + 'static,
    ) -> Self {
        Self { name, peer, target, prepare: Box::new(prepare) }
    }
}

pub fn all() -> Outcome<Vec<Job>> {
    let formulas = include_str!("../jobs/calcpad/formulas.txt").lines().zip(1..);
    let mut jobs: Vec<Job> = formulas.flat_map(|(formula, number)| calcpad(formula, number)).collect();
    jobs.push(worksheet());
    jobs.extend(specs()?);
    jobs.extend(
        [("formula", 1.5), ("mask", 1.5), ("sort", 2.0)]
            .map(|(name, ratio)| script("glish", name, "g", "numpy", Target::RatioWithinPeer(ratio))),
    );
    jobs.push(script("glish", "loop", "g", "CPython", Target::Ratio(3.0)));
    jobs.extend(["integer-loop", "dispatch"].map(|name| script("dylan", name, "dylan", "CPython", Target::Ratio(2.0))));
    jobs.push(drel());
    Ok(jobs)
}

fn calcpad(formula: &'static str, number: usize) -> [Job; 3] {
    let muparser = move |workshop: &Workshop| Outcome::Ok(workshop.muparser()?.with([formula, &POINTS.to_string()]));
    let library = move |way| Outcome::Ok(Process::new(env::current_exe()?).with(["--sum", way, formula]));
    let sheet = format!("y = {Y}\nn = {POINTS}\nf(x) = {formula}\nround($Sum{{f(k/n) @ k = 1 : n}}/n*10^4)");
    let for_columns = Target::Ratio(if formula.contains("sin") { 2.0 } else { 5.0 });
    [
        Job::new(format!("calcpad formula {number}, `$Sum`"), "muparser", Target::Ratio(1.5), move |workshop| {
            Ok(Pair::Twins(dialects("calcpad").with(["--rad", "-e", &sheet]), muparser(workshop)?))
        }),
        Job::new(format!("calcpad formula {number}, `eval_columns`"), "muparser", for_columns, move |workshop| {
            Ok(Pair::Twins(library("columns")?, muparser(workshop)?))
        }),
        Job::new(format!("calcpad formula {number}, `eval`"), "exmex", Target::Ratio(3.0), move |_| {
            Ok(Pair::Twins(library("eval")?, library("exmex")?))
        }),
    ]
}

fn worksheet() -> Job {
    Job::new("calcpad tee-section worksheet".to_owned(), "", Target::Seconds(0.19), |workshop| {
        let sheet = workshop.data("calcpad/scalar/reinforced-concrete-bending-capacity-of-tee-section.cpd")?;
        Ok(Pair::Alone(dialects("calcpad").with([sheet])))
    })
}

fn specs() -> Outcome<Vec<Job>> {
    #[derive(Clone, Deserialize)]
    struct Programs {
        name: String,
        specs: Vec<String>,
        awk: String,
    }
    let job = |programs: Programs, millions: usize| {
        let ratio = match programs.name.as_str() {
            "reformat" => 3.0,
            "regex" => 1.0,
            _ => 2.0,
        };
        let name = format!("specs {}, {millions}M lines", programs.name);
        Job::new(name, "mawk", Target::RatioWithin(ratio, 20.0), move |workshop| {
            let log = workshop.log(millions)?;
            let mawk = Process::new("mawk").with([&programs.awk]).reading(&log);
            Ok(Pair::Twins(dialects("specs").with(&programs.specs).reading(&log), mawk))
        })
    };
    let all: Vec<Programs> = serde_json::from_str(&fs::read_to_string(job_file("specs/jobs.json"))?)?;
    Ok(all.into_iter().flat_map(|programs| [job(programs.clone(), 1), job(programs, 10)]).collect())
}

fn script(dialect: &'static str, name: &'static str, ending: &'static str, peer: &'static str, target: Target) -> Job {
    Job::new(format!("{dialect} {name}"), peer, target, move |workshop| {
        let file = |ending| [job_file(&format!("{dialect}/{name}.{ending}"))];
        let python = workshop.python(if peer == "numpy" { "numpy" } else { "sys" }, peer)?;
        Ok(Pair::Twins(dialects(dialect).with(file(ending)), python.with(file("py"))))
    })
}

fn drel() -> Job {
    Job::new("drel load and derive".to_owned(), "PyCifRW, load only", Target::Ratio(100.0), |workshop| {
        let (dictionary, structure) = (workshop.data("drel/cif_core.dic")?, workshop.data("drel/cod-2000334.cif")?);
        let ours =
            dialects("drel").with(["derive", "--dictionary"]).with([&dictionary, &structure]).with(["_cell.volume"]);
        Ok(Pair::Unlike(ours, workshop.python("CifFile", "PyCifRW")?.with([job_file("drel/load.py"), dictionary])))
    })
}
