//! The built-in constants.

use std::{f32, f64};

use crate::number::{Format, Real, Rules};

pub(super) fn constants(rules: Rules) -> [(&'static str, Real); 12] {
    let integer = |integer: i32| Real::Integer(integer.into());
    let single = |single: f32| Real::Float(single.into(), Format::Single);
    let double = |double| Real::Float(double, Format::Double);
    [
        ("$maximum-integer", Real::Integer(rules.maximum_integer())),
        ("$minimum-integer", Real::Integer(rules.minimum_integer())),
        ("$single-pi", single(f32::consts::PI)),
        ("$double-pi", double(f64::consts::PI)),
        ("$single-e", single(f32::consts::E)),
        ("$double-e", double(f64::consts::E)),
        ("$single-float-epsilon", single(f32::EPSILON)),
        ("$double-float-epsilon", double(f64::EPSILON)),
        ("$minimum-single-float-exponent", integer(f32::MIN_EXP)),
        ("$maximum-single-float-exponent", integer(f32::MAX_EXP)),
        ("$minimum-double-float-exponent", integer(f64::MIN_EXP)),
        ("$maximum-double-float-exponent", integer(f64::MAX_EXP)),
    ]
}
