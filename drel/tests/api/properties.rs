//! Laws that hold for any arguments.

use dialects_drel::{Datum, Number, functions};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() }
}

/// A slice by its definition: clip the bounds, then step from the start until the end is reached.
fn positions(length: i64, start: Option<i64>, end: Option<i64>, step: i64) -> Vec<i64> {
    let (low, high) = if step > 0 { (0, length) } else { (-1, length - 1) };
    let clip = |bound: i64| (if bound < 0 { bound + length } else { bound }).clamp(low, high);
    let start = start.map_or(if step > 0 { low } else { high }, clip);
    let end = end.map_or(if step > 0 { high } else { low }, clip);
    (0..).map(|turn| start + turn * step).take_while(|&next| if step > 0 { next < end } else { next > end }).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_slice_picks_the_positions_of_its_definition(
        start in proptest::option::of(-8..8_i64),
        end in proptest::option::of(-8..8_i64),
        step in (-3..4_i64).prop_filter("a step", |step| *step != 0),
    ) {
        let (letters, picked) = (['Å', 'b', 'γ', 'd', 'e'], positions(5, start, end, step));
        let text: String = picked.iter().map(|&position| letters[position as usize]).collect();
        prop_assert_eq!(functions::slice(&String::from_iter(letters).into(), start, end, Some(step))?, text.into());
        prop_assert_eq!(functions::slice(&(0..5).collect(), start, end, Some(step))?, picked.into());
    }

    #[test]
    fn a_matrix_times_its_adjoint_is_its_determinant(rows in prop::array::uniform4(prop::array::uniform4(any::<i64>()))) {
        let numbers = rows.map(|row| row.map(Number::from).to_vec());
        let determinant = Datum::from(functions::det(&numbers));
        let diagonal = (0..4).map(|i| (0..4).map(|j| if i == j { determinant.clone() } else { 0.into() }).collect::<Datum>());
        prop_assert_eq!(functions::multiply(&rows.into(), &functions::adjoint(&numbers).into())?, diagonal.collect());
    }

    #[test]
    fn a_symmetric_matrix_has_three_eigenpairs_in_order([a, b, c, d, e, f] in prop::array::uniform6(-1.0..1.0_f64)) {
        let rows = [[a, d, e], [d, b, f], [e, f, c]];
        let pairs = functions::eigen(&rows).unwrap();
        prop_assert!(pairs.is_sorted_by_key(|pair| -pair[0]));
        for [value, x, y, z] in pairs {
            for (row, component) in rows.iter().zip([x, y, z]) {
                prop_assert!((row[0] * x + row[1] * y + row[2] * z - value * component).abs() < 1e-13);
            }
        }
    }

    #[test]
    fn a_printed_real_reads_back(real in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        prop_assert_eq!(dialects_drel::eval(Datum::from(real).to_string())?, real.into());
    }
}
