//! Statistics of all the numeric values that a field identifier has had. With none, all but the sum are NaN.

use dialects_core::Library;

use super::adapter::{Hint, Subject};
use crate::Specs;
use crate::context::{Context, Identifier, Statistics};
use crate::number::Extended;
use crate::value::Datum;

/// The sum: an Int unless a sample had a point or fraction.
pub fn sum(samples: &Statistics) -> Datum {
    let integers = samples.integers.map_or(0, |totals| totals.sum);
    samples.floats.map_or_else(|| Datum::exact(integers), |floats| (floats.sum + integers.into()).into())
}

/// The least sample, typed as the [`sum`].
pub fn min(samples: &Statistics) -> Datum {
    extreme(samples.integers.map(|totals| totals.least), samples.floats.map(|totals| totals.least), Extended::lt)
}

/// The greatest sample, typed as the [`sum`].
pub fn max(samples: &Statistics) -> Datum {
    extreme(samples.integers.map(|totals| totals.greatest), samples.floats.map(|totals| totals.greatest), Extended::gt)
}

fn extreme(integer: Option<i64>, float: Option<Extended>, beats: fn(&Extended, &Extended) -> bool) -> Datum {
    match float {
        Some(float) => integer.map(Extended::from).filter(|integer| beats(integer, &float)).unwrap_or(float).into(),
        None => integer.map_or(Datum::NAN, Datum::from),
    }
}

/// The arithmetic mean.
pub fn average(samples: &Statistics) -> Extended {
    if samples.count == 0 { Extended::NAN } else { samples.mean }
}

/// The variance of the samples as a whole population.
pub fn variance(samples: &Statistics) -> Extended {
    samples.squares / samples.count.into()
}

/// The square root of the [`variance`].
pub fn stddev(samples: &Statistics) -> Extended {
    variance(samples).sqrt()
}

/// The [`stddev`] divided by one less than the number of samples, as the manual defines it.
pub fn stderrmean(samples: &Statistics) -> Extended {
    if samples.count < 2 { Extended::NAN } else { stddev(samples) / (samples.count - 1).into() }
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Statistics");
    let mut add = |signature, function: fn(&Statistics) -> Datum, summary, example, result| {
        library
            .add_with_context(signature, move |context: &mut Context, a: Identifier| {
                context.identifiers.statistics(a).map(function)
            })
            .hinted(Hint::about(Subject::Statistics))
            .about(summary)
            .example_on("2\n4\nn/a\n9", example, result);
    };
    add("sum(a)", sum, "Sum of the numbers that a field identifier has held", "a: w1 . EOF PRINT sum(a) 1", "15");
    add("min(a)", min, "Least of those numbers", "a: w1 . EOF PRINT min(a) 1", "2");
    add("max(a)", max, "Greatest of those numbers", "a: w1 . EOF PRINT max(a) 1", "9");
    add(
        "average(a)",
        |samples| average(samples).into(),
        "Their arithmetic mean",
        "a: w1 . EOF PRINT average(a) 1",
        "5",
    );
    add(
        "variance(a)",
        |samples| variance(samples).into(),
        "Their variance as a whole population",
        "a: w1 . EOF PRINT variance(a) 1",
        "8.66666666666666667",
    );
    add(
        "stddev(a)",
        |samples| stddev(samples).into(),
        "Square root of their variance",
        "a: w1 . EOF PRINT round(stddev(a),3) 1",
        "2.944",
    );
    add(
        "stderrmean(a)",
        |samples| stderrmean(samples).into(),
        "Their standard deviation divided by one less than their number",
        "a: w1 . EOF PRINT round(stderrmean(a),3) 1",
        "1.472",
    );
}
