//! Functions of any number of values.

use dialects_core::Library;

use super::adapter::Extension::{self, Whole};
use super::adapter::Kernel::Many;
use super::adapter::add;
use super::complex::{self, Branch};
use super::rules::Rule::{Alike, Mean, Product};
use crate::Calcpad;
use crate::units::Naming;

/// The smallest value. An Undefined one counts only in first place.
pub fn min(values: &[f64]) -> f64 {
    values.iter().copied().reduce(|least, value| if value < least { value } else { least }).unwrap_or(f64::NAN)
}

/// The greatest value. An Undefined one counts only in first place.
pub fn max(values: &[f64]) -> f64 {
    values.iter().copied().reduce(|most, value| if value > most { value } else { most }).unwrap_or(f64::NAN)
}

/// The sum.
pub fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

/// The sum of the squares.
pub fn sumsq(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

/// The square root of the sum of the squares.
pub fn srss(values: &[f64]) -> f64 {
    sumsq(values).sqrt()
}

/// The arithmetic mean.
pub fn average(values: &[f64]) -> f64 {
    sum(values) / values.len() as f64
}

/// The product.
pub fn product(values: &[f64]) -> f64 {
    values.iter().product()
}

/// The geometric mean, Undefined for a negative product of several values.
pub fn mean(values: &[f64]) -> f64 {
    product(values).powf(1.0 / values.len() as f64)
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Aggregates");
    add(library, "min(x; more...)", Alike(1.0), Many(|x, _| Ok(min(x))), Extension::None)
        .about("Smallest value").example("min(1m; 20cm)", "0.2 m");
    add(library, "max(x; more...)", Alike(1.0), Many(|x, _| Ok(max(x))), Extension::None)
        .about("Greatest value").example("max(3; 1; 2)", "3");
    add(library, "sum(x; more...)", Alike(1.0), Many(|x, _| Ok(sum(x))), Whole(|z, _| Ok(complex::sum(z))))
        .about("Sum").example("sum(1; 2; 3; 4)", "10");
    add(library, "sumsq(x; more...)", Alike(2.0), Many(|x, _| Ok(sumsq(x))), Whole(|z, _| Ok(complex::sumsq(z))))
        .about("Sum of the squares").example("sumsq(1; 2; 3)", "14");
    add(library, "srss(x; more...)", Alike(1.0), Many(|x, _| Ok(srss(x))),
        Whole(|z, mode| Ok(Branch::of(mode).sqrt(complex::sumsq(z)))))
        .about("Square root of the sum of the squares").example("srss(3; 4)", "5");
    add(library, "average(x; more...)", Alike(1.0), Many(|x, _| Ok(average(x))), Whole(|z, _| Ok(complex::average(z))))
        .about("Arithmetic mean").example("average(1; 2; 3; 4)", "2.5");
    add(library, "product(x; more...)", Product(Naming::Computed), Many(|x, _| Ok(product(x))),
        Whole(|z, _| Ok(complex::product(z))))
        .about("Product").example("product(2m; 3m; 4m)", "24 m^3");
    add(library, "mean(x; more...)", Mean, Many(|x, _| Ok(mean(x))), Whole(|z, mode| Ok(Branch::of(mode).mean(z))))
        .about("Geometric mean").example("mean(2; 8)", "4");
}
