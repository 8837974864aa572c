//! Eigenvalues and eigenvectors of a 3×3 matrix.

use dialects_core::Library;
use nalgebra::{Matrix3, Vector3};

use super::vectors::scale_of;
use crate::Drel;

/// Rounding splits a double root by about the square root of the precision. Roots and rows that
/// differ by less than this, in a matrix of size 1, are taken to be the same.
const INDISTINCT: f64 = 1e-7;
const MOST_ITERATIONS: usize = 1000;

/// The three eigenvalues, largest first, each followed by its right eigenvector; none unless all are real.
///
/// A vector has length 1, and its first component above 10⁻⁹ in size is positive.
pub fn eigen(rows: &[[f64; 3]; 3]) -> Option<[[f64; 4]; 3]> {
    let scale = scale_of(rows.as_flattened());
    let matrix = Matrix3::from_fn(|i, j| rows[i][j] / scale);
    if !matrix.iter().all(|element| element.is_finite()) {
        return None;
    }
    // A product such as A·U·Aᵀ is symmetric only to within rounding.
    let is_symmetric = (matrix - matrix.transpose()).amax() < 1e-14;
    let mut pairs = if is_symmetric { symmetric_pairs(matrix) } else { general_pairs(matrix) }?;
    pairs.sort_by(|left, right| right.0.total_cmp(&left.0));
    Some(pairs.map(|(value, vector)| {
        let is_reversed = vector.iter().find(|component| component.abs() > 1e-9).is_some_and(|first| *first < 0.0);
        let vector = if is_reversed { -vector } else { vector }.normalize();
        [value * scale, vector.x, vector.y, vector.z]
    }))
}

type Pairs = [(f64, Vector3<f64>); 3];

fn symmetric_pairs(matrix: Matrix3<f64>) -> Option<Pairs> {
    // The Schur form of a symmetric matrix is diagonal, and its basis is of eigenvectors.
    let (basis, triangle) = schur(matrix)?;
    Some([0, 1, 2].map(|i| (triangle[(i, i)], basis.column(i).into_owned())))
}

fn general_pairs(matrix: Matrix3<f64>) -> Option<Pairs> {
    let values = triple_eigenvalue(matrix).or_else(|| real_eigenvalues(&schur(matrix)?.1))?;
    Some([0, 1, 2].map(|i| {
        let repeats = values[..i].iter().filter(|earlier| (*earlier - values[i]).abs() < INDISTINCT).count();
        (values[i], null_vector(matrix - Matrix3::from_diagonal_element(values[i]), repeats))
    }))
}

/// Rounding would split a triple root widely, and into complex ones, so it is looked for first.
fn triple_eigenvalue(matrix: Matrix3<f64>) -> Option<[f64; 3]> {
    let mean = matrix.trace() / 3.0;
    let rest = matrix - Matrix3::from_diagonal_element(mean);
    ((rest * rest * rest).amax() <= 1e-15 * rest.amax().powi(3)).then_some([mean; 3])
}

/// The orthogonal Q and quasi-triangular T with `matrix` = Q·T·Qᵀ.
fn schur(matrix: Matrix3<f64>) -> Option<(Matrix3<f64>, Matrix3<f64>)> {
    if matrix.lower_triangle() == Matrix3::from_diagonal(&matrix.diagonal()) {
        return Some((Matrix3::identity(), matrix));
    }
    // The iteration stalls on some regular patterns, which a change of basis breaks up.
    [0.0, 0.6_f64].into_iter().find_map(|sine| {
        let cosine = (1.0 - sine * sine).sqrt();
        let turn = Matrix3::new(cosine, 0.0, sine, 0.0, 1.0, 0.0, -sine, 0.0, cosine);
        let (basis, triangle) = (turn.transpose() * matrix * turn).try_schur(f64::EPSILON, MOST_ITERATIONS)?.unpack();
        Some((turn * basis, triangle))
    })
}

/// The diagonal of a quasi-triangular matrix, unless a 2×2 block on it has complex roots.
fn real_eigenvalues(triangle: &Matrix3<f64>) -> Option<[f64; 3]> {
    let mut values = [0, 1, 2].map(|i| triangle[(i, i)]);
    for i in (0..2).filter(|&i| triangle[(i + 1, i)] != 0.0) {
        let (mean, half_gap) = ((values[i] + values[i + 1]) / 2.0, (values[i] - values[i + 1]) / 2.0);
        let discriminant = half_gap * half_gap + triangle[(i + 1, i)] * triangle[(i, i + 1)];
        if discriminant < -INDISTINCT * INDISTINCT {
            return None;
        }
        let spread = discriminant.max(0.0).sqrt();
        (values[i], values[i + 1]) = (mean + spread, mean - spread);
    }
    Some(values)
}

/// A vector at right angles to the rows of a singular matrix. Where there is a choice, `nth` makes it.
fn null_vector(matrix: Matrix3<f64>, nth: usize) -> Vector3<f64> {
    let longest = |vectors: [Vector3<f64>; 3]| {
        vectors.into_iter().fold(Vector3::zeros(), |best, next| if next.norm() > best.norm() { next } else { best })
    };
    let rows = [0, 1, 2].map(|i| matrix.row(i).transpose());
    let row = longest(rows);
    let normal = longest(rows.map(|other| row.cross(&other)));
    if normal.norm() > 1e-12 * row.norm_squared() {
        return normal;
    }
    let axes = [Vector3::x(), Vector3::y(), Vector3::z()];
    let first = longest(axes.map(|axis| row.cross(&axis)));
    match nth {
        _ if row.norm() < 1e-14 => axes[nth],
        0 => first,
        _ => row.cross(&first),
    }
}

fn eigen_of_rows(rows: &[Vec<f64>]) -> Option<[[f64; 4]; 3]> {
    let rows: Option<Vec<[f64; 3]>> = rows.iter().map(|row| row.as_slice().try_into().ok()).collect();
    eigen(&rows?.try_into().ok()?)
}

pub(super) fn register(library: &mut Library<Drel>) {
    library
        .add("Eigen(matrix)", eigen_of_rows)
        .about("Eigenvalues of a 3×3 matrix, largest first, each followed by its unit eigenvector")
        .example("Eigen([[1, 0, 0], [0, 3, 0], [0, 0, 2]])[0]", "[3.0, 0.0, 1.0, 0.0]");
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Matrices of the elements -1, 0 and 1, among which are repeated roots and other awkward patterns.
    fn small_matrices() -> impl Iterator<Item = [[f64; 3]; 3]> {
        let element = |code: u32, place: u32| f64::from(code / 3_u32.pow(place) % 3) - 1.0;
        (0..3_u32.pow(9)).step_by(11).map(move |code| [0, 3, 6].map(|i| [0, 1, 2].map(|j| element(code, i + j))))
    }

    #[test]
    fn pairs_are_given_exactly_where_the_roots_are_real() {
        for rows in small_matrices() {
            let matrix = Matrix3::from_fn(|i, j| rows[i][j]);
            let (b, d) = (-matrix.trace(), -matrix.determinant());
            let c = (b * b - (matrix * matrix).trace()) / 2.0;
            let discriminant = 18.0 * b * c * d - 4.0 * b.powi(3) * d + b * b * c * c - 4.0 * c.powi(3) - 27.0 * d * d;
            assert_eq!(eigen(&rows).is_some(), discriminant >= 0.0, "{rows:?}");
            for [value, x, y, z] in eigen(&rows).into_iter().flatten() {
                let vector = Vector3::new(x, y, z);
                assert!((matrix * vector - value * vector).norm() < 1e-6, "{rows:?}");
            }
        }
    }
}
