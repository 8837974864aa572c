//! Conditions and logical functions.

use dialects_core::{Library, Result};
use num_complex::Complex64;

use super::adapter::Extension::RealParts;
use super::adapter::Kernel::{Many, Unary};
use super::adapter::{Context, Form, Hint, add};
use super::rules::Rule::Drop;
use crate::Calcpad;
use crate::value::Datum;

const LEAST_TRUE: f64 = 1e-12;

/// Truth as the logical functions and operators see it.
#[inline]
pub(crate) fn is_true(x: f64) -> bool {
    x.abs() >= LEAST_TRUE
}

/// When a condition of `if` or `switch` holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Test {
    /// Whether Undefined holds, as it does for `if`.
    pub takes_undefined: bool,
    /// The original wants a real part that is true; the manual, any number but zero.
    pub original: bool,
}

impl Test {
    #[inline(always)]
    pub fn holds(self, condition: f64) -> bool {
        let least = if self.original { LEAST_TRUE } else { f64::from_bits(1) };
        (condition.abs() >= least) | (condition.is_nan() & self.takes_undefined)
    }

    #[inline]
    pub fn holds_complex(self, condition: Complex64) -> bool {
        self.holds(if self.original { condition.re } else { condition.l1_norm() })
    }
}

/// The first value if the condition is not zero, else the second.
pub fn r#if(condition: f64, if_true: f64, if_false: f64) -> f64 {
    if (Test { takes_undefined: true, original: false }).holds(condition) { if_true } else { if_false }
}

/// The value after the first condition that holds, or else a last value without a condition, or Undefined.
pub fn switch(conditions_and_values: &[f64]) -> f64 {
    let test = Test { takes_undefined: false, original: false };
    chosen(conditions_and_values, |&condition| test.holds(condition)).copied().unwrap_or(f64::NAN)
}

/// Whether x is smaller than 10⁻¹² in size.
pub fn not(x: f64) -> bool {
    x.abs() < LEAST_TRUE
}

/// Whether all values are true, which is at least 10⁻¹² in size.
pub fn and(values: &[f64]) -> bool {
    values.iter().copied().all(is_true)
}

/// Whether any value is true.
pub fn or(values: &[f64]) -> bool {
    values.iter().copied().any(is_true)
}

/// Whether an odd number of the values is true.
pub fn xor(values: &[f64]) -> bool {
    values.iter().fold(false, |odd, &value| odd ^ is_true(value))
}

fn chosen<T>(arguments: &[T], holds: impl Fn(&T) -> bool) -> Option<&T> {
    let (pairs, default) = arguments.as_chunks();
    pairs.iter().find(|[condition, _]| holds(condition)).map(|[_, value]| value).or(default.first())
}

/// A call by name, whose arguments are all evaluated already.
fn choose<const TAKES_UNDEFINED: bool>(context: &mut Context, arguments: &[Datum]) -> Result<Datum> {
    let test = Test { takes_undefined: TAKES_UNDEFINED, original: context.mode.original };
    Ok(chosen(arguments, |condition| test.holds_complex(condition.number)).cloned().unwrap_or(f64::NAN.into()))
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    library.family("Conditions");
    library.add_raw("if(condition; if_true; if_false)", choose::<true>).hinted(Hint(Form::If))
        .about("One of two values; the other is not evaluated").example("if(3 > 2; 10; 20)", "10");
    library.add_raw("switch(condition; values_and_conditions...)", choose::<false>).hinted(Hint(Form::Switch))
        .about("The value after the first condition that holds, or else the last, unpaired value")
        .example("switch(0; 1; 1; 2; 3)", "2").example("switch(0; 1)", "Undefined");
    add(library, "not(x)", Drop, Unary(|x, _| Ok(not(x).into())), RealParts)
        .about("1 if x is false, which is below 10^-12 in size").example("not(0)", "1");
    add(library, "and(x; more...)", Drop, Many(|x, _| Ok(and(x).into())), RealParts)
        .about("1 if all are true").example("and(1; 2; 0)", "0");
    add(library, "or(x; more...)", Drop, Many(|x, _| Ok(or(x).into())), RealParts)
        .about("1 if any is true").example("or(0; 2)", "1");
    add(library, "xor(x; more...)", Drop, Many(|x, _| Ok(xor(x).into())), RealParts)
        .about("1 if an odd number are true").example("xor(1; 1; 1)", "1");
}
