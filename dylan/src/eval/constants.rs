//! The built-in constants.

use std::{f32, f64};

use crate::number::{Number, Rules};

pub(super) fn constants(rules: Rules) -> [(&'static str, Number); 12] {
    [
        ("$maximum-integer", rules.maximum_integer().into()),
        ("$minimum-integer", rules.minimum_integer().into()),
        ("$single-pi", f32::consts::PI.into()),
        ("$double-pi", f64::consts::PI.into()),
        ("$single-e", f32::consts::E.into()),
        ("$double-e", f64::consts::E.into()),
        ("$single-float-epsilon", f32::EPSILON.into()),
        ("$double-float-epsilon", f64::EPSILON.into()),
        ("$minimum-single-float-exponent", f32::MIN_EXP.into()),
        ("$maximum-single-float-exponent", f32::MAX_EXP.into()),
        ("$minimum-double-float-exponent", f64::MIN_EXP.into()),
        ("$maximum-double-float-exponent", f64::MAX_EXP.into()),
    ]
}
