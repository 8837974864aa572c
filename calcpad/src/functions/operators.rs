//! The operators.

use dialects_core::{Error, Library, Result};
use num_complex::Complex64;

use super::adapter::{Context, Mode};
use super::complex::{self, Branch};
use super::rules::Rule;
use super::{is_true, r#mod};
use crate::Calcpad;
use crate::settings::Angle;
use crate::units::Naming;
use crate::value::{Datum, as_real, scaled};

/// `a + b`.
#[inline]
pub fn add(a: f64, b: f64) -> f64 {
    a + b
}

/// `a - b`.
#[inline]
pub fn subtract(a: f64, b: f64) -> f64 {
    a - b
}

/// `-a`.
#[inline]
pub fn negate(a: f64) -> f64 {
    -a
}

/// `a*b`.
#[inline]
pub fn multiply(a: f64, b: f64) -> f64 {
    a * b
}

/// `a/b`, infinite for a zero `b`.
#[inline]
pub fn divide(a: f64, b: f64) -> f64 {
    a / b
}

/// `a\b`: the quotient without its fraction, Undefined for a zero `b`.
#[inline]
pub fn integer_divide(a: f64, b: f64) -> f64 {
    super::except_at_pole(b == 0.0, (a / b).trunc())
}

/// `a^b`, as C's `pow`.
#[inline]
pub fn power(a: f64, b: f64) -> f64 {
    if b == 2.0 { a * a } else { a.powf(b) }
}

/// `a ≡ b`: both are zero, or they are fewer than four doubles apart.
#[inline]
pub fn equal(a: f64, b: f64) -> bool {
    // Numbers of opposite signs differ in the top bit, so they are far apart.
    (a == b) | ((a.to_bits().abs_diff(b.to_bits()) < 4) & !a.is_nan() & !b.is_nan())
}

/// `a ≠ b`.
#[inline]
pub fn not_equal(a: f64, b: f64) -> bool {
    !equal(a, b)
}

/// `a < b`, and not [`equal`].
#[inline]
pub fn less(a: f64, b: f64) -> bool {
    (a < b) & !equal(a, b)
}

/// `a > b`, and not [`equal`].
#[inline]
pub fn greater(a: f64, b: f64) -> bool {
    less(b, a)
}

/// `a ≤ b`, or [`equal`].
#[inline]
pub fn less_or_equal(a: f64, b: f64) -> bool {
    (a < b) | equal(a, b)
}

/// `a ≥ b`, or [`equal`].
#[inline]
pub fn greater_or_equal(a: f64, b: f64) -> bool {
    less_or_equal(b, a)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Power,
    Polar,
    Multiply,
    Divide,
    IntegerDivide,
    Remainder,
    Subtract,
    Add,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Xor,
}

impl Operator {
    /// The operator on plain numbers in real mode, where `∠` has no value.
    #[inline(always)]
    pub fn on_reals(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Power => power(a, b),
            Self::Polar => f64::NAN,
            Self::Multiply => multiply(a, b),
            Self::Divide => divide(a, b),
            Self::IntegerDivide => integer_divide(a, b),
            Self::Remainder => r#mod(a, b),
            Self::Subtract => subtract(a, b),
            Self::Add => add(a, b),
            Self::Less => less(a, b).into(),
            Self::Greater => greater(a, b).into(),
            Self::LessOrEqual => less_or_equal(a, b).into(),
            Self::GreaterOrEqual => greater_or_equal(a, b).into(),
            Self::Equal => equal(a, b).into(),
            Self::NotEqual => not_equal(a, b).into(),
            Self::And => (is_true(a) & is_true(b)).into(),
            Self::Or => (is_true(a) | is_true(b)).into(),
            Self::Xor => (is_true(a) ^ is_true(b)).into(),
        }
    }

    #[inline]
    fn on_complex(self, a: Complex64, b: Complex64, mode: Mode) -> Complex64 {
        let are_equal = || equal(a.re, b.re) && equal(a.im, b.im);
        match self {
            Self::Power => Branch::of(mode).power(a, b),
            Self::Polar => complex::polar(a, b),
            Self::Multiply => complex::multiply(a, b),
            Self::Divide => complex::divide(a, b),
            Self::Subtract => a - b,
            Self::Add => a + b,
            Self::Equal => f64::from(are_equal()).into(),
            Self::NotEqual => f64::from(!are_equal()).into(),
            Self::And | Self::Or | Self::Xor => self.on_reals(a.re, b.re).into(),
            Self::IntegerDivide | Self::Remainder => {
                as_real(b).map_or(f64::NAN.into(), |b| Complex64::new(self.on_reals(a.re, b), self.on_reals(a.im, b)))
            }
            Self::Less | Self::Greater | Self::LessOrEqual | Self::GreaterOrEqual => {
                as_real(a).zip(as_real(b)).map_or(f64::NAN, |(a, b)| self.on_reals(a, b)).into()
            }
        }
    }

    /// What it does with units. `∠` is apart: each of its operands has a rule of its own.
    pub fn rule(self, naming: Naming) -> Rule {
        match self {
            Self::Power => Rule::Power(naming),
            Self::Multiply => Rule::Product(naming),
            Self::Divide => Rule::Quotient(naming),
            Self::IntegerDivide => Rule::Quotient(Naming::Computed),
            Self::Remainder | Self::Polar => Rule::Keep,
            Self::Subtract | Self::Add => Rule::Alike(1.0),
            Self::And | Self::Or | Self::Xor => Rule::Drop,
            _ => Rule::Alike(0.0),
        }
    }

    /// The operator on any two values.
    #[inline]
    pub fn apply(self, a: &Datum, b: &Datum, naming: Naming, mode: Mode) -> Result<Datum> {
        if a.unit.is_none() && b.unit.is_none() {
            return Ok(Datum::new(self.on_numbers(a.number, b.number, mode), None));
        }
        self.on_quantities(a, b, naming, mode)
    }

    #[inline]
    fn on_numbers(self, a: Complex64, b: Complex64, mode: Mode) -> Complex64 {
        if a.im == 0.0 && b.im == 0.0 && !mode.complex && self != Self::Polar {
            self.on_reals(a.re, b.re).into()
        } else {
            self.on_complex(a, b, mode)
        }
    }

    fn on_quantities(self, a: &Datum, b: &Datum, naming: Naming, mode: Mode) -> Result<Datum> {
        if self == Self::Polar {
            let radians = Rule::Trigonometric.plan(&[b.into()], Mode { angle: Angle::Radians, ..mode })?.factors[0];
            return Ok(Datum::new(complex::polar(a.number, scaled(b.number, radians)), a.unit.clone()));
        }
        let plan = self.rule(naming).plan(&[a.into(), b.into()], mode)?;
        let number = self.on_numbers(scaled(a.number, plan.factors[0]), scaled(b.number, plan.factors[1]), mode);
        Ok(Datum::new(number, plan.unit))
    }

    /// Refuses `∠` outside complex mode.
    pub fn check_mode(self, mode: Mode) -> Result<()> {
        if self == Self::Polar && !mode.complex {
            let hint = "use --complex, or write an imaginary number such as `0i` anywhere in the text";
            return Err(Error::wrong_type("`∠` needs complex mode").with_hint(hint));
        }
        Ok(())
    }
}

#[rustfmt::skip]
pub(super) fn register(library: &mut Library<Calcpad>) {
    use Operator::*;
    library.family("Operators");
    for (operator, sign, aliases, summary, example, result) in [
        (Add, "+", &[][..], "Sum, in the unit of a", "1m + 20cm", "1.2 m"),
        (Subtract, "-", &[], "Difference, which binds tighter than +, or negation", "1 + 10^16 - 10^16", "1"),
        (Multiply, "*", &[], "Product", "2kN*3m", "6 kNm"),
        (Divide, "/", &["÷"], "Quotient", "7/2", "3.5"),
        (IntegerDivide, "\\", &[], "Quotient without its fraction", "-7\\2", "-3"),
        (Remainder, "⦼", &["%%"], "Remainder, with the sign of a", "17%%5", "2"),
        (Power, "^", &[], "Power, from right to left", "2^3^2", "512"),
        (Polar, "∠", &["<<"], "Complex number of size a and phase b, in complex mode", "2∠90° + 0i", "2i"),
        (Equal, "≡", &["=="], "1 if a and b are fewer than four doubles apart", "0.1 + 0.2 ≡ 0.3", "1"),
        (NotEqual, "≠", &["!="], "1 if a and b are not equal", "1m ≠ 100cm", "0"),
        (Less, "<", &[], "1 if a is less than b", "1 < 2", "1"),
        (Greater, ">", &[], "1 if a is greater than b", "1in > 2cm", "1"),
        (LessOrEqual, "≤", &["<="], "1 if a is less than b or equal to it", "2 ≤ 2", "1"),
        (GreaterOrEqual, "≥", &[">="], "1 if a is greater than b or equal to it", "1 >= 2", "0"),
        (And, "∧", &["&&"], "1 if both are true", "1 ∧ 0", "0"),
        (Or, "∨", &["||"], "1 if either is true", "1 ∨ 0", "1"),
        (Xor, "⊕", &[], "1 if just one is true", "1 ⊕ 1", "0"),
    ] {
        let call = move |context: &mut Context, operands: &[Datum]| match operands {
            [a, b] => operator.apply(a, b, Naming::Computed, context.mode),
            _ => Ok(Datum::new(-operands[0].number, operands[0].unit.clone())),
        };
        let parameters = if operator == Subtract { "a; [b]" } else { "a; b" };
        let entry = library.add_raw(&format!("{sign}({parameters})"), call).about(summary).example(example, result);
        for alias in aliases {
            entry.alias(alias);
        }
    }
}
