//! Jobs whose peer is the same job at ten times the size.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use crate::Outcome;
use crate::jobs::Job;
use crate::measure::{Pair, Process};
use crate::target::Target;
use crate::workshop::{Workshop, dialects};

/// Ten, and room for the caches that the larger job outgrows.
const LINEAR: Target = Target::Linear(15.0);

pub fn jobs() -> Vec<Job> {
    vec![
        source("drel", &[], "v0 = 1", |line| format!("v{line} = Abs(v{} + 2) - 1", line - 1)),
        source("dylan", &[], "define variable v0 = 1;", |line| {
            format!("define variable v{line} = abs(v{} + 2) - 1;", line - 1)
        }),
        source("specs", &["-f"], "SET \"#0:=1\"", |line| format!("SET \"#{}:=abs(#0+{line})-1\"", line % 999 + 1)),
        source("calcpad", &[], "v0 = 1", |line| format!("v{line} = abs(v{} + 2) - 1", line - 1)),
        source("glish", &[], "v0 := 1", |line| format!("v{line} := abs(v{} + 2) - 1", line - 1)),
        Job::new("drel bond lengths, 5,000 atoms".to_owned(), "50,000 atoms", LINEAR, |workshop| {
            Ok(Pair::Unlike(bonds(workshop, 5000)?, bonds(workshop, 50_000)?))
        }),
    ]
}

fn source(dialect: &'static str, switches: &'static [&str], first: &'static str, line: fn(usize) -> String) -> Job {
    Job::new(format!("{dialect} source, 10,000 lines"), "100,000 lines", LINEAR, move |workshop| {
        let process = |count: usize| {
            let lines = [first.to_owned()].into_iter().chain((1..count).map(line));
            Outcome::Ok(dialects(dialect).with(switches).with([write(workshop, &format!("{count}.{dialect}"), lines)?]))
        };
        Ok(Pair::Unlike(process(10_000)?, process(100_000)?))
    })
}

/// Derives the bond lengths of a chain of atoms, each of which is looked up by its label.
fn bonds(workshop: &Workshop, atoms: usize) -> Outcome<Process> {
    const HEAD: &str = "data_chain _cell_length_a 10 _cell_length_b 11 _cell_length_c 12
        _cell_angle_alpha 90 _cell_angle_beta 100 _cell_angle_gamma 90
        loop_ _space_group_symop_operation_xyz x,y,z
        loop_ _atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z";
    const BONDS: &str = "loop_ _geom_bond_atom_site_label_1 _geom_bond_atom_site_label_2
        _geom_bond_site_symmetry_1 _geom_bond_site_symmetry_2";
    let sites = (0..atoms).map(|atom| format!("C{atom} 0.{:03} 0.{:03} 0.5", atom * 37 % 1000, atom * 91 % 1000));
    let links = (1..atoms).map(|atom| format!("C{} C{atom} . .", atom - 1));
    let lines = [HEAD.to_owned()].into_iter().chain(sites).chain([BONDS.to_owned()]).chain(links);
    let files = [workshop.data("drel/cif_core.dic")?, write(workshop, &format!("{atoms}.cif"), lines)?];
    Ok(dialects("drel").with(["derive", "--dictionary"]).with(files).with(["_geom_bond.distance"]))
}

/// Line by line, since a child's peak memory starts from this process's.
fn write(workshop: &Workshop, name: &str, mut lines: impl Iterator<Item = String>) -> Outcome<PathBuf> {
    let path = workshop.scratch().join(name);
    let mut file = BufWriter::new(File::create(&path)?);
    lines.try_for_each(|line| writeln!(file, "{line}"))?;
    file.flush()?;
    Ok(path)
}
