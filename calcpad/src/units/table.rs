//! The built-in units.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use dialects_core::{Error, NameKind};
use foldhash::HashMap;

use super::{Parts, Unit};

static TABLE: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
    let mut table = Table::default();
    for family in [mass, space, time, mechanics, energy, electricity, others] {
        family(&mut table);
    }
    table.0
});

impl Unit {
    /// The built-in unit of that name.
    pub fn built_in(name: &str) -> Option<Self> {
        // The micro and ohm signs look the same as the Greek letters, and keyboards offer them.
        const SIGNS: [char; 2] = ['\u{b5}', '\u{2126}'];
        if name.contains(SIGNS) {
            return TABLE.get(&name.replace(SIGNS[0], "μ").replace(SIGNS[1], "Ω")).cloned();
        }
        TABLE.get(name).cloned()
    }

    /// The error for a name that is no unit.
    pub fn unknown(name: &str) -> Error {
        Self::explain_power(name, Error::unknown(NameKind::Unit, name, TABLE.keys()))
    }

    /// Adds a hint to the error for an unknown name such as `m²` or `mm2`.
    pub fn explain_power(name: &str, error: Error) -> Error {
        let power =
            |(ending, power)| Some((name.strip_suffix(ending).filter(|stem| TABLE.contains_key(*stem))?, power));
        match [('²', 2), ('³', 3), ('⁴', 4), ('2', 2), ('3', 3), ('4', 4)].into_iter().find_map(power) {
            Some((stem, power)) => error.with_hint(format!("a power of a unit is written `{stem}^{power}`")),
            None => error,
        }
    }
}

#[rustfmt::skip]
const PREFIXES: [(&str, f64); 14] = [
    ("p", 1e-12), ("n", 1e-9), ("μ", 1e-6), ("m", 1e-3), ("c", 1e-2), ("d", 1e-1), ("da", 1e1), ("h", 1e2),
    ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12), ("P", 1e15), ("E", 1e18),
];
const USUAL: &str = "k M G T m μ n p";

#[derive(Default)]
struct Table(HashMap<String, Unit>);

impl Table {
    /// Adds multiples of `base`. Blanks part several names for one size.
    fn add(&mut self, base: &Parts, multiples: &[(&str, f64)]) {
        for (names, size) in multiples {
            self.0.extend(names.split(' ').map(|name| (name.to_owned(), base.clone().times(*size).named(name))));
        }
    }

    /// Adds a unit, and its forms with the listed prefixes.
    fn add_prefixed(&mut self, base: &Parts, name: &str, listed: &str) {
        self.add(base, &[(name, 1.0)]);
        for (prefix, size) in PREFIXES.iter().filter(|(prefix, _)| listed.split(' ').any(|wanted| wanted == *prefix)) {
            self.add(base, &[(&format!("{prefix}{name}"), *size)]);
        }
    }
}

/// The unit with these powers, in which some dimensions have other scales than the base ones.
fn scaled(powers: &[f64], scales: &[(usize, f64)]) -> Parts {
    let mut parts = Parts::coherent(powers);
    for &(dimension, scale) in scales {
        parts.scales[dimension] = scale;
    }
    parts
}

#[rustfmt::skip]
fn mass(table: &mut Table) {
    let gram = scaled(&[1.0], &[(super::MASS, 1.0)]);
    table.add_prefixed(&gram, "g", "da h k d c m μ n p");
    table.add(&gram, &[
        ("t", 1e6), ("kt", 1e9), ("Mt", 1e12), ("Gt", 1e15), ("u Da", 1.6605390666050505e-24), ("gr", 0.06479891),
        ("dr", 1.7718451953125), ("oz", 28.349523125), ("lb lbm lb_m", 453.59237), ("klb kipm kip_m", 453592.37),
        ("st", 6350.29318), ("qr", 12700.58636), ("cwt_US", 45359.237), ("cwt cwt_UK", 50802.34544),
        ("ton_US", 907184.74), ("ton ton_UK", 1016046.9088), ("slug", 14593.90294),
    ]);
}

#[rustfmt::skip]
fn space(table: &mut Table) {
    let metre = Parts::coherent(&[0.0, 1.0]);
    table.add_prefixed(&metre, "m", "k d c m μ n p");
    table.add(&metre, &[
        ("th", 2.54e-5), ("in", 0.0254), ("ft", 0.3048), ("yd", 0.9144), ("li", 0.201168), ("rod pole perch", 5.0292),
        ("ch", 20.1168), ("fur", 201.168), ("mi", 1609.344), ("lea", 4828.032), ("ftm ftm_US", 1.8288),
        ("ftm_UK", 1.852), ("cable", 182.88), ("cable_UK", 185.2), ("cable_US", 219.456), ("nmi", 1852.0),
        ("AU", 149597870700.0), ("ly", 9460730472580800.0),
    ]);
    table.add(&Parts::coherent(&[0.0, 2.0]), &[
        ("a", 100.0), ("daa", 1e3), ("ha", 1e4), ("rood", 1011.7141056), ("ac", 4046.8564224),
    ]);
    let litre = scaled(&[0.0, 3.0], &[(super::LENGTH, 0.1)]);
    table.add_prefixed(&litre, "L", "da h d c m μ n p");
    table.add(&litre, &[
        ("fl_dr_UK", 3.5516328125e-3), ("fl_oz fl_oz_UK", 0.0284130625), ("gi gi_UK", 0.1420653125),
        ("pt pt_UK", 0.56826125), ("qt qt_UK", 1.1365225), ("gal gal_UK", 4.54609), ("pk pk_UK", 9.09218),
        ("bu bu_UK", 36.36872), ("bbl bbl_UK", 163.65924), ("fl_dr_US", 3.6966911953125e-3),
        ("fl_oz_US", 0.0295735295625), ("gi_US", 0.11829411825), ("pt_US", 0.473176473), ("qt_US", 0.946352946),
        ("gal_US", 3.785411784), ("pk_US", 8.80976754172), ("bu_US", 35.23907016688), ("bbl_US", 119.240471196),
        ("pt_dry", 0.5506104713575), ("qt_dry", 1.101220942715), ("gal_dry", 4.40488377086),
        ("bbl_dry", 115.628198985075),
    ]);
}

fn time(table: &mut Table) {
    let second = Parts::coherent(&[0.0, 0.0, 1.0]);
    table.add_prefixed(&second, "s", "m μ n p");
    table.add(&second, &[("min", 60.0), ("h", 3600.0), ("d", 86400.0), ("w", 604800.0), ("y", 31536000.0)]);
    for (name, metres) in [("kmh", 1e3), ("mph", 1609.344), ("knot", 1852.0)] {
        table.add(&scaled(&[0.0, 1.0, -1.0], &[(super::LENGTH, metres), (super::TIME, 3600.0)]), &[(name, 1.0)]);
    }
    let hertz = Parts::coherent(&[0.0, 0.0, -1.0]);
    table.add_prefixed(&hertz, "Hz", USUAL);
    table.add_prefixed(&hertz, "Bq", USUAL);
    table.add(&hertz, &[("rpm", 1.0 / 60.0), ("Ci", 3.7e10), ("Rd", 1e6)]);
}

#[rustfmt::skip]
fn mechanics(table: &mut Table) {
    let newton = Parts::coherent(&[1.0, 1.0, -2.0]);
    table.add_prefixed(&newton, "N", "da h k M G T");
    table.add(&newton, &[
        ("gf", 0.00980665), ("kgf", 9.80665), ("tf", 9806.65), ("dyn", 1e-5), ("pdl", 0.138254954376),
        ("ozf oz_f", 0.278013851), ("lbf lb_f", 4.4482216153), ("kip kipf kip_f", 4448.2216153),
        ("tonf_US", 8896.443230521), ("tonf tonf_UK", 9964.01641818352),
    ]);
    let pascal = Parts::coherent(&[1.0, -1.0, -2.0]);
    table.add_prefixed(&pascal, "Pa", "da h k M G T d c m μ n p");
    table.add(&pascal, &[
        ("bar", 1e5), ("mbar", 100.0), ("μbar", 0.1), ("atm", 101325.0), ("at", 98066.5), ("Torr", 133.32236842),
        ("mmHg", 133.322387415), ("inHg", 3386.389), ("osi", 430.922330894662), ("osf", 2.99251618676848),
        ("psi", 6894.75729322959), ("ksi", 6894757.29322959), ("tsi", 15444256.3366971), ("psf", 47.880258980761),
        ("ksf", 47880.258980761), ("tsf", 107251.780115952),
    ]);
    table.add(&Parts::coherent(&[1.0, -1.0, -1.0]), &[("P", 0.1), ("cP", 1e-3)]);
    table.add(&Parts::coherent(&[0.0, 2.0, -1.0]), &[("St", 1e-4), ("cSt", 1e-6)]);
}

#[rustfmt::skip]
fn energy(table: &mut Table) {
    let joule = Parts::coherent(&[1.0, 2.0, -2.0]);
    table.add_prefixed(&joule, "J", USUAL);
    table.add_prefixed(&joule, "Nm", "k");
    table.add_prefixed(&joule.clone().times(3600.0), "Wh", USUAL);
    table.add_prefixed(&joule.clone().times(1.6021773300241367e-19), "eV", "k M G T P E");
    table.add(&joule, &[
        ("cal", 4.1868), ("kcal", 4186.8), ("erg", 1e-7), ("BTU", 1055.05585262), ("therm_US", 1054.804e5),
        ("therm therm_UK", 1055.05585262e5), ("quad", 1055.05585262e15),
    ]);
    let watt = Parts::coherent(&[1.0, 2.0, -3.0]);
    for name in ["W", "VA", "VAR"] {
        table.add_prefixed(&watt, name, USUAL);
    }
    table.add(&watt, &[("hp", 745.6998715822702), ("hp_M ks", 735.49875), ("hp_E", 746.0), ("hp_S", 9812.5)]);
}

fn electricity(table: &mut Table) {
    for (name, powers) in [
        ("A", [0.0, 0.0, 0.0, 1.0]),
        ("C", [0.0, 0.0, 1.0, 1.0]),
        ("V", [1.0, 2.0, -3.0, -1.0]),
        ("F", [-1.0, -2.0, 4.0, 2.0]),
        ("Ω", [1.0, 2.0, -3.0, -2.0]),
        ("S", [-1.0, -2.0, 3.0, 2.0]),
        ("℧", [-1.0, -2.0, 3.0, 2.0]),
        ("Wb", [1.0, 2.0, -2.0, -1.0]),
        ("T", [1.0, 0.0, -2.0, -1.0]),
        ("H", [1.0, 2.0, -2.0, -2.0]),
    ] {
        table.add_prefixed(&Parts::coherent(&powers), name, USUAL);
    }
    const CURRENT: usize = 3;
    for (name, amperes) in [("Ah", 1.0), ("mAh", 1e-3)] {
        table.add(&scaled(&[0.0, 0.0, 1.0, 1.0], &[(super::TIME, 3600.0), (CURRENT, amperes)]), &[(name, 1.0)]);
    }
}

#[rustfmt::skip]
fn others(table: &mut Table) {
    let rankine = 5.0 / 9.0;
    for (degree, multiple) in [
        ("°C", ("°C Δ°C", 1.0)), ("K", ("K", 1.0)), ("°F", ("°F Δ°F", rankine)), ("°R", ("°R", rankine)),
    ] {
        table.add(&Parts { degree, ..Parts::coherent(&[0.0, 0.0, 0.0, 0.0, 1.0]) }, &[multiple]);
    }
    table.add(&Parts::coherent(&[0.0, 0.0, 0.0, 0.0, 0.0, 1.0]), &[("mol", 1.0)]);
    table.add(&Parts::coherent(&[0.0, 0.0, -1.0, 0.0, 0.0, 1.0]), &[("kat", 1.0)]);
    table.add(&Parts::coherent(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]), &[("cd lm", 1.0)]);
    table.add(&Parts::coherent(&[0.0, -2.0, 0.0, 0.0, 0.0, 0.0, 1.0]), &[("lx", 1.0)]);
    for name in ["Gy", "Sv"] {
        table.add_prefixed(&Parts::coherent(&[0.0, 2.0, -2.0]), name, USUAL);
    }
    let radian = Parts::coherent(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    table.add(&radian, &[
        ("rad", 1.0), ("°", PI / 180.0), ("′", PI / 10800.0), ("″", PI / 648000.0), ("grad", PI / 200.0), ("rev", TAU),
    ]);
    table.0.insert("deg".to_owned(), radian.times(PI / 180.0).named("°"));
    table.add(&Parts::coherent(&[]), &[
        ("%", 1e-2), ("‰", 1e-3), ("‱", 1e-4), ("pcm", 1e-5), ("ppm", 1e-6), ("ppb", 1e-9), ("ppt", 1e-12),
        ("ppq", 1e-15),
    ]);
}
