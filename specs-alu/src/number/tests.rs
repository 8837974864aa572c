//! The software floats, held against an independent implementation.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rustc_apfloat::ieee::{Double, X87DoubleExtended as Reference};
use rustc_apfloat::{Float, FloatConvert};

use super::*;

fn same(ours: Extended, reference: Reference) -> bool {
    let theirs = Extended::from_bits(reference.to_bits());
    ours.is_nan() && reference.is_nan() || ours == theirs && ours.negative == theirs.negative
}

/// Encodings that crowd where rounding is hard: runs of equal bits, near exponents, and the ends of the range.
fn encoding() -> impl Strategy<Value = u128> {
    let run = (0..64_u32, any::<u64>(), any::<bool>())
        .prop_map(|(length, bits, ones)| if ones { bits | u64::MAX << length } else { bits >> length << (length / 2) });
    let significand = prop_oneof![any::<u64>(), run, Just(0), Just(u64::MAX)];
    let biased = prop_oneof![6 => 16_310..16_450_u128, 1 => 0..70_u128, 1 => 32_700..32_768_u128, 1 => 0..32_768_u128];
    (any::<bool>(), biased, significand).prop_map(|(negative, biased, significand)| {
        u128::from(negative) << 79
            | biased << 64
            | u128::from(if biased == 0 { significand & !HALF } else { significand | HALF })
    })
}

fn numeral() -> impl Strategy<Value = String> {
    let exponent = prop_oneof![8 => -45..30, 1 => -4990..4950];
    (any::<u128>(), 1..30_u32, exponent)
        .prop_map(|(bits, length, exponent)| format!("{}e{exponent}", bits % 10_u128.pow(length)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(80), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn arithmetic_rounds_as_the_x87_does(left in encoding(), right in encoding()) {
        let (x, y) = (Extended::from_bits(left), Extended::from_bits(right));
        let (a, b) = (Reference::from_bits(left), Reference::from_bits(right));
        prop_assert!(same(x + y, (a + b).value));
        prop_assert!(same(x - y, (a - b).value));
        prop_assert!(same(x * y, (a * b).value));
        prop_assert!(same(x / y, (a / b).value));
        prop_assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        let narrow: Double = a.convert(&mut false).value;
        prop_assert!(x.is_nan() || u128::from(x.to_f64().to_bits()) == narrow.to_bits());
    }

    #[test]
    fn text_reads_as_the_nearest_float(text in numeral()) {
        prop_assert!(same(text.parse().unwrap(), text.parse().unwrap()));
    }

    #[test]
    fn a_root_lies_within_half_a_unit(bits in encoding()) {
        let x = Extended::from_bits(bits).with_sign(false);
        if x.significand != 0 {
            let root = x.sqrt();
            let square = num_bigint::BigUint::from(x.significand) << (x.exponent - 2 * root.exponent + 2);
            let twice = num_bigint::BigUint::from(root.significand) * 2_u8;
            prop_assert!((&twice - 1_u8).pow(2) < square && square < (twice + 1_u8).pow(2));
        }
    }
}

#[test]
fn powers_and_logarithms_use_the_whole_range() {
    let number = |text: &str| text.parse::<Extended>().unwrap();
    assert_eq!(number("10").pow(number("4000")), number("1e4000"));
    assert_eq!(number("10").pow(number("-4940")), number("1e-4940"));
    assert_eq!(number("-9").pow(number("5")), number("-59049"));
    assert_eq!(number("81").pow(number("0.25")), number("3"));
    assert!(number("10").pow(number("5000")).is_infinite());
    assert_eq!(number("1e4000").ln(), number("9210.340371976182736071965818737"));
    assert_eq!(number("0.75").ln(), number("-0.28768207245178092743921900599"));
}

#[test]
fn a_digit_far_down_breaks_a_tie() {
    let tie = "18446744073709551617";
    assert_eq!(tie.parse::<Extended>().unwrap(), Extended::from(1_i128 << 64));
    let above = format!("{tie}.{}1", "0".repeat(20_000));
    assert_eq!(above.parse::<Extended>().unwrap(), Extended::from((1_i128 << 64) + 2));
}
