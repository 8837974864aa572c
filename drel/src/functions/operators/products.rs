//! Products of numbers, vectors and matrices.

use std::fmt;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::arithmetic::{elementwise, has_list};
use super::{scalar, void};
use crate::value::{Datum, List};

pub(crate) fn multiply(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    match (left, right) {
        (Datum::List(left), Datum::List(right)) => multiply_lists(left, right, meter),
        _ if has_list(left, right) => elementwise("*", scalar::multiply, left, right, meter),
        _ => scalar::multiply(left, right, meter),
    }
}

pub(crate) fn cross(left: &Datum, right: &Datum, meter: &Meter) -> Result<Datum> {
    let vectors = [left, right].map(|operand| operand.as_list().filter(|list| list.len() == 3 && is_vector(list)));
    let [Some(a), Some(b)] = vectors else {
        return void(left, right).ok_or_else(|| Error::wrong_type("`^` needs two vectors of three numbers"));
    };
    let component = |(i, j): (usize, usize)| {
        scalar::subtract(&scalar::multiply(&a[i], &b[j], meter)?, &scalar::multiply(&a[j], &b[i], meter)?, meter)
    };
    [(1, 2), (2, 0), (0, 1)].into_iter().map(component).collect()
}

fn is_vector(list: &List) -> bool {
    list.iter().all(|element| element.is_numeric() || element.is_void())
}

#[derive(Clone, Copy)]
enum Shape {
    Vector(usize),
    /// Rows and columns.
    Matrix(usize, usize),
    Other,
}

impl Shape {
    fn of(list: &List) -> Self {
        let is_row = |row: &Datum, width| row.as_list().is_some_and(|row| row.len() == width && is_vector(row));
        match list.first() {
            Some(Datum::List(first)) if !first.is_empty() && list.iter().all(|row| is_row(row, first.len())) => {
                Self::Matrix(list.len(), first.len())
            }
            Some(_) if is_vector(list) => Self::Vector(list.len()),
            _ => Self::Other,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vector(length) => write!(f, "a vector of length {length}"),
            Self::Matrix(rows, columns) => write!(f, "a {rows}×{columns} matrix"),
            Self::Other => f.write_str("a list that is no vector or matrix"),
        }
    }
}

fn multiply_lists(left: &List, right: &List, meter: &Meter) -> Result<Datum> {
    let rows = || left.iter().filter_map(Datum::as_list);
    match (Shape::of(left), Shape::of(right)) {
        (Shape::Vector(n), Shape::Vector(m)) if n == m => dot(left, right.iter(), meter),
        (Shape::Vector(n), Shape::Matrix(m, width)) if n == m => row_times_matrix(left, right, width, meter),
        (Shape::Matrix(_, n), Shape::Vector(m)) if n == m => {
            admitted(rows().map(|row| dot(row, right.iter(), meter)), meter)
        }
        (Shape::Matrix(height, n), Shape::Matrix(m, width)) if n == m => {
            meter.reserve(height.saturating_mul(width), Datum::SLOT)?;
            admitted(rows().map(|row| row_times_matrix(row, right, width, meter)), meter)
        }
        (left, right) => Err(Error::wrong_type(format!("`*` cannot multiply {left} by {right}"))),
    }
}

fn row_times_matrix(row: &List, matrix: &List, width: usize, meter: &Meter) -> Result<Datum> {
    let column = |j: usize| matrix.iter().filter_map(move |other| other.as_list()?.get(j));
    admitted((0..width).map(|j| dot(row, column(j), meter)), meter)
}

fn dot<'a>(left: &List, right: impl Iterator<Item = &'a Datum>, meter: &Meter) -> Result<Datum> {
    meter.steps(1 + left.len() as u64 / 4)?;
    let add_product = |sum, (left, right)| scalar::add(&sum, &scalar::multiply(left, right, meter)?, meter);
    left.iter().zip(right).try_fold(0.into(), add_product)
}

/// A list of results whose sizes are known only as they come, because integers grow.
fn admitted(elements: impl Iterator<Item = Result<Datum>>, meter: &Meter) -> Result<Datum> {
    let mut size = 0_usize;
    let admit = |element: Result<Datum>| {
        let element = element?;
        size = size.saturating_add(element.size());
        meter.admit(size).map(|()| element)
    };
    elements.map(admit).collect()
}
