//! Determinants and what is made of them. A matrix is a slice of its rows.

use dialects_core::kit::FromDatum;
use dialects_core::{Library, Result};
use nalgebra::DMatrix;

use super::adapter::{Context, Signal, complete};
use super::sequences::dim;
use super::vectors::{holds_only_numbers, norm_original, scale_of};
use crate::Drel;
use crate::value::{Datum, Integer, List, Number};

/// A vector or matrix of integers and reals, with every element real.
pub fn matrix(array: &List) -> Option<List> {
    let vector = |list: &List| list.iter().map(Datum::as_f64).collect::<Option<List>>();
    match *dim(array)? {
        [(1..)] => vector(array),
        [(1..), (1..)] => array.iter().map(|row| vector(row.as_list()?)).collect(),
        _ => None,
    }
}

/// The columns of a matrix that has some, as rows.
pub fn transpose<T: Clone>(rows: &[Vec<T>]) -> Option<Vec<Vec<T>>> {
    let width = rows.first().map(Vec::len).filter(|&width| width > 0 && rows.iter().all(|row| row.len() == width))?;
    Some((0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect())
}

/// The determinant of a square matrix, exact if every element is an integer.
pub fn det(rows: &[Vec<Number>]) -> Option<Number> {
    Some(Square::new(rows)?.determinant_without(None))
}

/// For each element of a square matrix, the determinant without its row and column.
pub fn minor(rows: &[Vec<Number>]) -> Option<Vec<Vec<Number>>> {
    Some(Square::new(rows)?.minors(false))
}

/// The minors, with signs that alternate.
pub fn cofactor(rows: &[Vec<Number>]) -> Option<Vec<Vec<Number>>> {
    Some(Square::new(rows)?.minors(true))
}

/// The transposed cofactors.
pub fn adjoint(rows: &[Vec<Number>]) -> Option<Vec<Vec<Number>>> {
    transpose(&cofactor(rows)?)
}

/// The inverse of a square matrix. There is none if the size of the determinant is at most
/// 10⁻¹⁴ of the product of the rows' lengths.
pub fn inverse(rows: &[Vec<f64>]) -> Option<Vec<Vec<f64>>> {
    const SINGULAR: f64 = 1e-14;
    let order = order(rows)?;
    let scales: Vec<f64> = rows.iter().map(scale_of).collect();
    let factors = DMatrix::from_fn(order, order, |i, j| rows[i][j] / scales[i]).lu();
    let upper = factors.u();
    // One pivot over one length at a time, since either whole product could leave the range.
    let share = |i: usize| Some(upper[(i, i)].abs() / (norm_original(&rows[i])? / scales[i]));
    let is_regular = (0..order).map(share).product::<Option<f64>>()? > SINGULAR;
    let inverse = factors.try_inverse().filter(|_| is_regular)?;
    Some((0..order).map(|i| (0..order).map(|j| inverse[(i, j)] / scales[j]).collect()).collect())
}

/// The number of rows of a square matrix.
fn order<T>(rows: &[Vec<T>]) -> Option<usize> {
    (!rows.is_empty() && rows.iter().all(|row| row.len() == rows.len())).then_some(rows.len())
}

struct Square<'a> {
    rows: &'a [Vec<Number>],
    integers: Option<Vec<Vec<Integer>>>,
}

impl<'a> Square<'a> {
    fn new(rows: &'a [Vec<Number>]) -> Option<Self> {
        order(rows)?;
        let integers = rows.iter().map(|row| row.iter().map(|element| element.as_integer().cloned()).collect());
        Some(Self { rows, integers: integers.collect() })
    }

    fn minors(&self, alternating: bool) -> Vec<Vec<Number>> {
        let element = |i: usize, j: usize| {
            let minor = self.determinant_without(Some((i, j)));
            if alternating && (i + j) % 2 == 1 { -minor } else { minor }
        };
        (0..self.rows.len()).map(|i| (0..self.rows.len()).map(|j| element(i, j)).collect()).collect()
    }

    fn determinant_without(&self, struck: Option<(usize, usize)>) -> Number {
        let order = self.rows.len() - usize::from(struck.is_some());
        let (row, column) = struck.unwrap_or((order, order));
        let (row, column) = (|i| i + usize::from(i >= row), |j| j + usize::from(j >= column));
        match &self.integers {
            Some(rows) => {
                let kept = (0..order).map(|i| (0..order).map(|j| rows[row(i)][column(j)].clone()).collect());
                exact_determinant(kept.collect()).into()
            }
            None => DMatrix::from_fn(order, order, |i, j| self.rows[row(i)][column(j)].to_f64()).determinant().into(),
        }
    }
}

/// Bareiss's elimination, in which every division is exact.
fn exact_determinant(mut rows: Vec<Vec<Integer>>) -> Integer {
    let (mut previous_pivot, mut is_negated) = (Integer::ONE, false);
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&i| rows[i][k] != Integer::ZERO) else { return Integer::ZERO };
        rows.swap(k, found);
        is_negated ^= found != k;
        let pivot_row = std::mem::take(&mut rows[k]);
        for row in &mut rows[k + 1..] {
            for j in k + 1..row.len() {
                let product = &(&row[j] * &pivot_row[k]) - &(&row[k] * &pivot_row[j]);
                row[j] = product.divide_floored(&previous_pivot).map_or(Integer::ZERO, |(quotient, _)| quotient);
            }
        }
        previous_pivot = pivot_row[k].clone();
    }
    if is_negated { -&previous_pivot } else { previous_pivot }
}

/// Wraps a function that works out `determinants(order)` determinants, to count them first.
fn counted<T: Into<Datum>>(
    function: fn(&[Vec<Number>]) -> Option<T>,
    determinants: fn(u64) -> u64,
) -> impl Fn(&mut Context, &[Datum]) -> Result<Datum, Signal> {
    move |context, arguments| {
        let rows = &Vec::<Vec<Number>>::from_datum(&arguments[0])?;
        let square = Square::new(rows).ok_or(Signal::Null)?;
        // A determinant has about as many bits as the largest elements of all the rows together.
        let widest = |row: &Vec<Integer>| row.iter().map(Integer::bits).max().unwrap_or(0) + 1;
        let bits: u64 = square.integers.iter().flatten().map(widest).sum();
        let order = rows.len() as u64;
        Integer::admit_product(bits, &context.meter)?;
        context.meter.reserve(rows.len() * rows.len(), (bits / 8) as usize)?;
        let each = elimination_steps(order).saturating_mul(1 + Integer::product_steps(bits) + bits / 64);
        context.meter.steps(each.saturating_mul(determinants(order)))?;
        Ok(function(rows).into())
    }
}

fn elimination_steps(order: u64) -> u64 {
    order.saturating_pow(3) / 8
}

fn counted_inverse(context: &mut Context, rows: &[Vec<f64>]) -> Result<Option<Vec<Vec<f64>>>> {
    context.meter.steps(elimination_steps(order(rows).unwrap_or(0) as u64))?;
    Ok(inverse(rows))
}

fn transpose_numbers(array: &Datum) -> Result<Datum, Signal> {
    let list = complete(array)?.as_list().filter(|_| holds_only_numbers(array)).ok_or(Signal::Null)?;
    let rows = || list.iter().filter_map(Datum::as_list).map(|row| row.to_vec()).collect::<Vec<_>>();
    Ok(match dim(list).as_deref() {
        Some([(1..)]) => array.clone(),
        Some([_, _]) => transpose(&rows()).into(),
        _ => Datum::Null,
    })
}

pub(super) fn register(library: &mut Library<Drel>) {
    let one_per_element = |order: u64| order * order;
    library
        .add("Matrix(array)", |array: &Datum| complete(array).map(|array| array.as_list().and_then(matrix)))
        .about("The vector or matrix with real elements")
        .example("Matrix([1, 0])", "[1.0, 0.0]");
    library
        .add("Transpose(matrix)", transpose_numbers)
        .about("The columns as rows. A vector is unchanged")
        .example("Transpose([[1, 2], [3, 4]])", "[[1, 3], [2, 4]]");
    library
        .add_raw("Det(matrix)", counted(det, |_| 1))
        .about("Determinant, exact for integers")
        .example("Det([[1, 2], [3, 4]])", "-2");
    library
        .add_raw("Minor(matrix)", counted(minor, one_per_element))
        .about("For each element, the determinant without its row and column")
        .example("Minor([[1, 2], [3, 4]])", "[[4, 3], [2, 1]]");
    library
        .add_raw("Cofactor(matrix)", counted(cofactor, one_per_element))
        .about("The minors, with alternating signs")
        .example("Cofactor([[1, 2], [3, 4]])", "[[4, -3], [-2, 1]]");
    library
        .add_raw("Adjoint(matrix)", counted(adjoint, one_per_element))
        .about("The transposed cofactors")
        .example("Adjoint([[1, 2], [3, 4]])", "[[4, -2], [-3, 1]]");
    library
        .add_with_context("Inverse(matrix)", counted_inverse)
        .about("Inverse of a square matrix, or NULL if it is singular")
        .example("Inverse([[2, 0], [0, 4]])", "[[0.5, 0.0], [0.0, 0.25]]")
        .example("Inverse([[1, 2], [2, 4]])", "NULL");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_of_a_row_does_not_make_a_matrix_singular() {
        let inverse = inverse(&[vec![0.0, 1e-200], vec![1e-200, 0.0]]).unwrap();
        assert_eq!(inverse, [[0.0, 1e200], [1e200, 0.0]]);
    }

    #[test]
    fn the_minor_of_a_single_real_is_one() {
        assert_eq!(minor(&[vec![2.5.into()]]), Some(vec![vec![1.0.into()]]));
    }
}
