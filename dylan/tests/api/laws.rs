//! The manual's laws, over all number classes.

use dialects_dylan::functions::{self as f, abs, add, equal, less, multiply, subtract};
use dialects_dylan::{Datum, ErrorKind, Number, Result, Session};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

type Division = fn(Number, Number) -> Result<(i64, Number)>;
const DIVISIONS: [Division; 4] = [f::floor_divide, f::ceiling_divide, f::round_divide, f::truncate_divide];
const ZERO: Number = Number::Integer(0);

fn integer() -> impl Strategy<Value = i64> + Clone {
    let of_any_length = (any::<i64>(), 0..64).prop_map(|(bits, shift)| bits >> shift);
    prop_oneof![4 => -20_i64..20, 8 => of_any_length, 1 => Just(i64::MIN), 1 => Just(i64::MAX)]
}

fn rational() -> impl Strategy<Value = Number> {
    let ratio = (integer(), integer()).prop_filter_map("a ratio", |(above, below)| Number::ratio(above, below).ok());
    prop_oneof![integer().prop_map(Number::Integer), ratio]
}

fn real() -> impl Strategy<Value = Number> {
    use proptest::num::{f32, f64};
    prop_oneof![
        4 => rational(),
        1 => (f32::POSITIVE | f32::NEGATIVE | f32::NORMAL | f32::ZERO).prop_map(Number::Single),
        1 => (f64::POSITIVE | f64::NEGATIVE | f64::NORMAL | f64::ZERO).prop_map(Number::Double),
        2 => (-8000..8000).prop_map(|eighths| Number::Single(eighths as f32 / 8.0)),
        2 => (-1e6..1e6).prop_map(Number::Double),
    ]
}

fn number() -> impl Strategy<Value = Number> {
    prop_oneof![3 => real(), 1 => (real(), real()).prop_map(|(re, im)| f::make_rectangular(re, im).unwrap())]
}

/// The distance from 1 to the next number of this class.
fn epsilon(number: Number) -> f64 {
    match number {
        Number::Single(_) => f32::EPSILON.into(),
        Number::Double(_) => f64::EPSILON,
        _ => 0.0,
    }
}

/// Whether the two roundings of `x - q * y` lose nothing: always for rationals, and for floats in eighths.
fn is_exact(x: Number, y: Number) -> bool {
    let is_eighths =
        |number: Number| number.as_f64().is_some_and(|real| real.abs() < 1e3 && (real * 8.0).fract() == 0.0);
    epsilon(x) + epsilon(y) == 0.0 || (is_eighths(x) && is_eighths(y))
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn quotient_times_divisor_plus_remainder_is_the_dividend(x in real(), y in real()) {
        for divide in DIVISIONS {
            let (quotient, rest) = match divide(x, y) {
                Ok(values) => values,
                Err(error) => {
                    let is_about_zero = error.kind() == &ErrorKind::DivisionByZero;
                    prop_assert_eq!(is_about_zero, f::is_zero(y));
                    prop_assert!(!matches!(error.kind(), ErrorKind::Type(_)));
                    continue;
                }
            };
            let y = add(y, subtract(rest, rest)?)?;
            let Ok(again) = multiply(quotient.into(), y).and_then(|product| add(product, rest)) else { continue };
            if epsilon(rest) == 0.0 {
                prop_assert_eq!(again, x);
            } else {
                let [again, x, y] = [again, x, y].map(|number| number.as_f64().unwrap());
                prop_assert!((again - x).abs() <= 4.0 * epsilon(rest) * x.abs().max(y.abs()));
            }
        }
    }

    #[test]
    fn integers_divide_as_wide_arithmetic_does(x in integer(), y in integer()) {
        for divide in DIVISIONS.into_iter().filter(|_| y != 0 && (x, y) != (i64::MIN, -1)) {
            let (quotient, Number::Integer(rest)) = divide(x.into(), y.into())? else { panic!("the remainder is no integer") };
            prop_assert_eq!(i128::from(quotient) * i128::from(y) + i128::from(rest), x.into());
            prop_assert!(rest.unsigned_abs() < y.unsigned_abs());
        }
    }

    #[test]
    fn round_gives_the_nearest_quotient_and_the_even_one_on_a_tie(x in rational(), y in rational()) {
        if let Ok((quotient, rest)) = f::round_divide(x, y)
            && let (Ok(twice), Ok(size)) = (abs(rest).and_then(|rest| add(rest, rest)), abs(y))
        {
            prop_assert!(less(twice, size)? || (equal(twice, size) && f::is_even(quotient)));
        }
    }

    #[test]
    fn modulo_has_the_sign_of_the_divisor_and_remainder_that_of_the_dividend(x in real(), y in real()) {
        for (rest, signed) in [(f::modulo(x, y), y), (f::remainder(x, y), x)] {
            let Ok(rest) = rest else { continue };
            let noise = if is_exact(x, y) { 0.0 } else { 2.0 * epsilon(rest) * x.as_f64().unwrap().abs() };
            let is_noise = rest.as_f64().unwrap().abs() <= noise;
            prop_assert!(is_noise || less(rest, ZERO)? == less(signed, ZERO)?, "{rest}");
        }
    }

    #[test]
    fn gcd_times_lcm_is_the_size_of_the_product(a in integer(), b in integer()) {
        let product = (i128::from(a) * i128::from(b)).abs();
        let Ok(gcd) = f::gcd(a, b) else {
            prop_assert!([a, b].iter().all(|term| [0, i64::MIN].contains(term)));
            return Ok(());
        };
        prop_assert_eq!(i128::from(gcd), num_integer::gcd(i128::from(a), b.into()));
        match f::lcm(a, b) {
            Ok(lcm) => prop_assert_eq!(i128::from(gcd) * i128::from(lcm), product),
            Err(_) => prop_assert!(product / i128::from(gcd) > i64::MAX.into()),
        }
    }

    #[test]
    fn the_bit_identities_hold(a in integer(), b in integer(), index in 0_i64..70) {
        let (and, or, xor) = (f::logand(&[a, b]), f::logior(&[a, b]), f::logxor(&[a, b]));
        prop_assert_eq!(f::lognot(and), f::logior(&[f::lognot(a), f::lognot(b)]));
        prop_assert_eq!(xor, f::logand(&[or, f::lognot(and)]));
        prop_assert_eq!(i128::from(and) + i128::from(or), i128::from(a) + i128::from(b));
        prop_assert_eq!(Number::from(f::lognot(a)), subtract((-1).into(), a.into())?);
        prop_assert_eq!(f::is_logbit(index, a)?, f::is_odd(f::ash(a, -index)?));
        prop_assert!([0, -1].contains(&f::ash(a, -f::integer_length(a))?));
        if let Ok(power) = f::power(2.into(), index.into()) {
            prop_assert_eq!(f::ash(a, index).ok().map(Number::from), multiply(a.into(), power).ok());
            prop_assert_eq!(f::ash(a, -index)?, f::floor_divide(a.into(), power)?.0);
        }
    }

    #[test]
    fn a_printed_number_reads_back_as_itself(number in number()) {
        let text = number.to_string();
        prop_assert_eq!(text.parse::<Number>()?, number);
        prop_assert_eq!(text.parse::<Number>()?.to_string(), &*text);
        let source = match number {
            Number::Complex(complex) => format!("make-rectangular({}, {})", complex.real_part(), complex.imag_part()),
            _ => text,
        };
        prop_assert_eq!(Session::new().eval_datum(source)?.and_then(|datum| datum.as_number()), Some(number));
    }

    /// The evaluator computes the usual cases itself, and must agree with the functions.
    #[test]
    fn text_and_typed_functions_agree(a in number(), b in number()) {
        let mut session = Session::new();
        session.set_datum("a", a.try_into()?)?;
        session.set_datum("b", b.try_into()?)?;
        let truth = |truth: Result<bool>| truth.map(|truth| Number::Integer(truth.into()));
        for (text, typed) in [
            ("a + b", add(a, b)),
            ("a - b", subtract(a, b)),
            ("a * b", multiply(a, b)),
            ("a / b", f::divide(a, b)),
            ("a ^ b", f::power(a, b)),
            ("min(a, b)", f::min(a, &[b])),
            ("max(a, b)", f::max(a, &[b])),
            ("modulo(a, b)", f::modulo(a, b)),
            ("remainder(a, b)", f::remainder(a, b)),
            ("floor/(a, b) + 0", f::floor_divide(a, b).map(|values| values.0.into())),
            ("truncate/(a, b) + 0", f::truncate_divide(a, b).map(|values| values.0.into())),
            ("a = b & 1 | 0", truth(Ok(equal(a, b)))),
            ("a == b & 1 | 0", truth(Ok(a == b))),
            ("a < b & 1 | 0", truth(less(a, b))),
            ("a >= b & 1 | 0", truth(f::greater_or_equal(a, b))),
        ] {
            let evaluated = session.eval_datum(text).ok().flatten();
            prop_assert_eq!(evaluated.as_ref().and_then(Datum::as_number), typed.ok(), "{}", text);
        }
    }
}
