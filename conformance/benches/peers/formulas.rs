//! The sum that `muparser.cpp` prints, through the library and through exmex.

use dialects::calcpad;
use exmex::Express;

use crate::Outcome;

pub const POINTS: usize = 20_000_000;
pub const Y: f64 = 2.5;

/// Rows for each call of `eval_columns`.
const ROWS: usize = 4000;

pub fn print_sum(way: &str, formula: &str) -> Outcome {
    let ours = || calcpad::compile(format!("#rad\n{formula}"), &["x", "y"]);
    let sum = match way {
        "columns" => sum_columns(&ours()?)?,
        "eval" => {
            let formula = ours()?;
            sum_points(|x| formula.eval(&[x, Y]))?
        }
        _ => {
            let expression = exmex::parse::<f64>(formula)?;
            sum_points(|x| expression.eval(&[x, Y]))?
        }
    };
    println!("{:.0}", (sum / POINTS as f64 * 1e4).round());
    Ok(())
}

fn sum_points<E>(formula: impl Fn(f64) -> Result<f64, E>) -> Result<f64, E> {
    (1..=POINTS).try_fold(0.0, |sum, k| Ok(sum + formula(k as f64 / POINTS as f64)?))
}

fn sum_columns(formula: &calcpad::Formula) -> Outcome<f64> {
    let (mut xs, ys, mut results, mut sums) = ([0.0; ROWS], [Y; ROWS], [0.0; ROWS], [0.0; ROWS]);
    for done in (0..POINTS).step_by(ROWS) {
        xs.iter_mut().zip(1..).for_each(|(x, row): (_, i32)| *x = (done as f64 + f64::from(row)) / POINTS as f64);
        formula.eval_columns(&[&xs, &ys], &mut results)?;
        sums.iter_mut().zip(&results).for_each(|(sum, result)| *sum += result);
    }
    Ok(sums.iter().sum())
}
