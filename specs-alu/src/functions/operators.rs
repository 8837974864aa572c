//! The operators. NaN in gives NaN out, except for `&` and `|`.

use std::cmp::Ordering;

use dialects_core::{Library, Result};

use crate::Specs;
use crate::context::Context;
use crate::number::{Extended, Form};
use crate::syntax::{Binary, Unary};
use crate::value::{Datum, Kind};

/// `x + y`: an Int if neither is a Float and both are whole, else a Float.
#[inline]
pub fn add(x: &Datum, y: &Datum) -> Result<Datum> {
    arithmetic(x, y, |x, y| Datum::exact(i128::from(x) + i128::from(y)), |x, y| x + y)
}

/// `x - y`, typed as [`add`].
#[inline]
pub fn subtract(x: &Datum, y: &Datum) -> Result<Datum> {
    arithmetic(x, y, |x, y| Datum::exact(i128::from(x) - i128::from(y)), |x, y| x - y)
}

/// `x * y`, typed as [`add`].
#[inline]
pub fn multiply(x: &Datum, y: &Datum) -> Result<Datum> {
    arithmetic(x, y, |x, y| Datum::exact(i128::from(x) * i128::from(y)), |x, y| x * y)
}

/// `x / y`: an Int only where [`add`] would give one and the quotient is exact. NaN if `y` is 0.
pub fn divide(x: &Datum, y: &Datum) -> Result<Datum> {
    let on_floats = |x: Extended, y: Extended| if y.is_zero() { Extended::NAN } else { x / y };
    let on_integers = |x: i64, y: i64| match x.checked_rem(y) {
        Some(0) => (x / y).into(),
        _ => on_floats(x.into(), y.into()).into(),
    };
    arithmetic(x, y, on_integers, on_floats)
}

/// `x // y`: the quotient of the whole parts, truncated. NaN if that of `y` is 0.
pub fn quotient(x: &Datum, y: &Datum) -> Result<Datum> {
    division(x, y, |x, y| x.checked_div(y).map_or_else(|| Datum::exact(-i128::from(x)), Datum::from))
}

/// `x % y`: the remainder that goes with [`quotient`].
pub fn remainder(x: &Datum, y: &Datum) -> Result<Datum> {
    division(x, y, |x, y| x.wrapping_rem(y).into())
}

/// `x || y`: the two texts joined.
pub fn concatenate(x: Datum, y: &Datum) -> Datum {
    if x.is_nan() || y.is_nan() {
        return Datum::NAN;
    }
    let mut text = x.into_text();
    text.push(&y.to_text());
    Datum(Kind::Str(text))
}

/// The order that `=`, `<` and their kin test: that of floats if either is numeric, else that of the texts.
/// NaN has none.
#[inline]
pub fn order(x: &Datum, y: &Datum) -> Option<Ordering> {
    if let (Kind::Int(x), Kind::Int(y)) = (&x.0, &y.0) {
        return Some(x.cmp(y));
    }
    let (left, right) = (x.number(), y.number());
    if x.is_nan() || y.is_nan() || !left.is_numeric() && !right.is_numeric() {
        return strict_order(x, y);
    }
    left.value.partial_cmp(&right.value)
}

/// The order that `==`, `<<` and their kin test: that of the texts. NaN has none.
pub fn strict_order(x: &Datum, y: &Datum) -> Option<Ordering> {
    (!x.is_nan() && !y.is_nan()).then(|| x.to_text().cmp(&y.to_text()))
}

/// `x = y`, by their [`order`]: 1, 0 or NaN.
pub fn equal(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_eq))
}

/// `x != y`, by their [`order`]: 1, 0 or NaN.
pub fn not_equal(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_ne))
}

/// `x < y`, by their [`order`]: 1, 0 or NaN.
pub fn less(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_lt))
}

/// `x <= y`, by their [`order`]: 1, 0 or NaN.
pub fn less_or_equal(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_le))
}

/// `x > y`, by their [`order`]: 1, 0 or NaN.
pub fn greater(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_gt))
}

/// `x >= y`, by their [`order`]: 1, 0 or NaN.
pub fn greater_or_equal(x: &Datum, y: &Datum) -> Datum {
    verdict(order(x, y).map(Ordering::is_ge))
}

#[inline]
fn verdict(holds: Option<bool>) -> Datum {
    holds.map_or(Datum::NAN, Datum::from)
}

/// `x & y`
pub fn and(x: &Datum, y: &Datum) -> bool {
    x.is_true() && y.is_true()
}

/// `x | y`
pub fn or(x: &Datum, y: &Datum) -> bool {
    x.is_true() || y.is_true()
}

/// `!x`
pub fn not(x: &Datum) -> Datum {
    if x.is_nan() { Datum::NAN } else { (!x.is_true()).into() }
}

/// `+x`: a number as it is. A Str becomes a Float if it is numeric with a point or fraction, else an Int.
pub fn plus(x: &Datum) -> Result<Datum> {
    if x.is_str() { signed(x, 1) } else { Ok(x.clone()) }
}

/// `-x`, typed as [`plus`].
pub fn negate(x: &Datum) -> Result<Datum> {
    if x.is_nan() { Ok(Datum::NAN) } else { signed(x, -1) }
}

fn signed(x: &Datum, sign: i64) -> Result<Datum> {
    let number = x.number();
    Ok(match number.form {
        Form::Whole | Form::Float => (number.value * sign.into()).into(),
        Form::Integer | Form::Text => Datum::exact(i128::from(x.to_integer()?) * i128::from(sign)),
    })
}

#[inline]
fn arithmetic(
    x: &Datum,
    y: &Datum,
    on_integers: impl Fn(i64, i64) -> Datum,
    on_floats: impl Fn(Extended, Extended) -> Extended,
) -> Result<Datum> {
    Ok(match (&x.0, &y.0) {
        (Kind::Int(x), Kind::Int(y)) => on_integers(*x, *y),
        (Kind::NaN, _) | (_, Kind::NaN) => Datum::NAN,
        _ => match (x.number(), y.number()) {
            (x, y) if x.is_whole() && y.is_whole() => on_integers(x.integer()?, y.integer()?),
            (x, y) => on_floats(x.value, y.value).into(),
        },
    })
}

fn division(x: &Datum, y: &Datum, divide: impl Fn(i64, i64) -> Datum) -> Result<Datum> {
    if x.is_nan() {
        return Ok(Datum::NAN);
    }
    Ok(match y.to_integer()? {
        0 => Datum::NAN,
        divisor => divide(x.to_integer()?, divisor),
    })
}

/// Applies an operator in a run, where the engine decides what is true.
pub(crate) fn apply_unary(context: &Context, operator: Unary, x: &Datum) -> Result<Datum> {
    match operator {
        Unary::Plus => plus(x),
        Unary::Minus => negate(x),
        Unary::Not if context.engine.follows_original() && !x.is_nan() => Ok((!context.holds(x)).into()),
        Unary::Not => Ok(not(x)),
    }
}

/// Replaces `x` by the result of an operator. After an error it is as it was.
#[inline]
pub(crate) fn apply_binary(context: &Context, operator: Binary, x: &mut Datum, y: &Datum) -> Result<()> {
    *x = match operator {
        Binary::Add => add(x, y)?,
        Binary::Subtract => subtract(x, y)?,
        Binary::Multiply => multiply(x, y)?,
        Binary::Divide => divide(x, y)?,
        Binary::Quotient => quotient(x, y)?,
        Binary::Remainder => remainder(x, y)?,
        Binary::Concatenate => {
            context.meter.admit(x.size() + y.size())?;
            concatenate(std::mem::replace(x, Datum::NAN), y)
        }
        Binary::Compare(relation) => verdict(order(x, y).map(|order| relation.holds(order))),
        Binary::CompareStrictly(relation) => verdict(strict_order(x, y).map(|order| relation.holds(order))),
        Binary::And | Binary::Or if context.engine.follows_original() => original_logic(context, operator, x, y),
        Binary::And => and(x, y).into(),
        Binary::Or => or(x, y).into(),
    };
    Ok(())
}

fn original_logic(context: &Context, operator: Binary, x: &Datum, y: &Datum) -> Datum {
    match operator {
        _ if x.is_nan() || y.is_nan() => Datum::NAN,
        Binary::And => (context.holds(x) && context.holds(y)).into(),
        _ => (context.holds(x) || context.holds(y)).into(),
    }
}

fn call_binary(context: &Context, operator: Binary, mut x: Datum, y: &Datum) -> Result<Datum> {
    apply_binary(context, operator, &mut x, y).map(|()| x)
}

/// The symbol, summary, example and result of each operator that is only binary.
const BINARY: [[&str; 4]; 19] = [
    ["*", "Product", "1/3 * 3", "0.999999999999999999"],
    ["/", "Quotient; NaN for a zero divisor", "22 / 7", "3.14285714285714286"],
    ["//", "Quotient of the whole parts, truncated toward zero", "-7 // 2", "-3"],
    ["%", "Remainder of the whole parts, with the sign of the dividend", "-7 % 2", "-1"],
    ["||", "The two texts joined", "'no. ' || 6 * 7", "no. 42"],
    ["<", "Whether less: as numbers if either is numeric, else as texts", "'9' < 10", "1"],
    ["<=", "Whether less or equal, compared as by `<`", "3 <= 3.0", "1"],
    [">", "Whether greater, compared as by `<`", "'pear' > 'Plum'", "1"],
    [">=", "Whether greater or equal, compared as by `<`", "2 >= 10", "0"],
    ["=", "Whether equal, compared as by `<`", "3 = 3.0", "1"],
    ["!=", "Whether unequal, compared as by `<`", "'abc' != 0", "0"],
    ["<<", "Whether the first text sorts before the second", "9 << 10", "0"],
    ["<<=", "Whether the first text does not sort after the second", "3 <<= 3.0", "1"],
    [">>", "Whether the first text sorts after the second", "9 >> 10", "1"],
    [">>=", "Whether the first text does not sort before the second", "100 >>= 20", "0"],
    ["==", "Whether the texts are the same", "3 == 3.0", "0"],
    ["!==", "Whether the texts differ", "07 !== 7", "1"],
    ["&", "Whether both are true; both are always evaluated", "2 & 'no'", "1"],
    ["|", "Whether either is true; both are always evaluated", "0.00 | ''", "0"],
];

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Operators");
    let sign = |unary, binary| {
        move |context: &mut Context, x: Datum, y: Option<&Datum>| match y {
            Some(y) => call_binary(context, binary, x, y),
            None => apply_unary(context, unary, &x),
        }
    };
    library
        .add_with_context("+(x, [y])", sign(Unary::Plus, Binary::Add))
        .about("Sum; alone, the number that a text reads as")
        .example("'12 apples' + 0.5", "12.5")
        .example("+'007'", "7");
    library
        .add_with_context("-(x, [y])", sign(Unary::Minus, Binary::Subtract))
        .about("Difference; alone, the negative")
        .example("100.1 - 100", "0.0999999999999999986");
    library
        .add_with_context("!(x)", |context: &mut Context, x: &Datum| apply_unary(context, Unary::Not, x))
        .about("Whether empty or zero")
        .example("!(3 - 3)", "1");
    for [symbol, summary, example, result] in BINARY {
        let Some(operator) = Binary::spelled(symbol) else { continue };
        let function = move |context: &mut Context, x: Datum, y: &Datum| call_binary(context, operator, x, y);
        library.add_with_context(&format!("{symbol}(x, y)"), function).about(summary).example(example, result);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rustc_apfloat::Float;
    use rustc_apfloat::ieee::X87DoubleExtended as Reference;

    use super::*;

    /// Rounds the reference's exact expansion to 18 digits, ties to even, and reads them back.
    fn through_text(x: Reference) -> Reference {
        let exact = format!("{:0.400}", x.abs());
        let (mantissa, exponent) = exact.split_once('E').unwrap_or((&exact, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let significant = format!("{whole}{fraction}").trim_start_matches('0').to_owned();
        let exponent = exponent.parse::<i32>().unwrap() - fraction.len() as i32 + significant.len() as i32 - 18;
        let digits = format!("{significant:0<18}");
        let (kept, rest) = (digits[..18].parse::<u64>().unwrap(), digits[18..].trim_end_matches('0'));
        let rounded = kept + u64::from(rest > "5" || rest == "5" && kept % 2 == 1);
        format!("{rounded}e{exponent}").parse::<Reference>().unwrap().copy_sign(x)
    }

    fn operand() -> impl Strategy<Value = String> {
        (any::<i64>(), 1..19_u32, prop_oneof![4 => -6..1, 1 => -22..12])
            .prop_map(|(bits, length, exponent)| format!("{}e{exponent}", (bits % 10_i64.pow(length)) | 1))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 600, rng_seed: RngSeed::Fixed(18), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn results_are_as_if_each_step_went_through_text(steps in prop::collection::vec((0..4, operand()), 1..5)) {
            let (mut ours, mut reference) = (Datum::from(0.7), "0.7".parse::<Reference>().unwrap());
            for (operator, text) in steps {
                let (x, y) = (Datum::from(text.as_str()), text.parse::<Reference>().unwrap());
                let (result, expected) = match operator {
                    0 => (add(&ours, &x), reference + y),
                    1 => (subtract(&ours, &x), reference - y),
                    2 => (multiply(&ours, &x), reference * y),
                    _ => (divide(&ours, &x), reference / y),
                };
                (ours, reference) = (result.unwrap(), through_text(expected.value));
                prop_assert_eq!(ours.to_string().parse::<Reference>().unwrap().to_bits(), reference.to_bits());
                prop_assert_eq!(ours.to_extended(), Extended::from_bits(reference.to_bits()));
            }
        }
    }

    #[test]
    fn an_integer_that_overflows_becomes_a_float() {
        let (least, minus_one) = (Datum::from(i64::MIN), Datum::from(-1));
        for result in
            [divide(&least, &minus_one), quotient(&least, &minus_one), multiply(&least, &minus_one), negate(&least)]
        {
            assert_eq!(result.unwrap().to_string(), "9.22337203685477581e+18");
        }
        assert_eq!(remainder(&least, &minus_one).unwrap().to_string(), "0");
    }
}
