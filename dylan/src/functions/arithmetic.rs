//! The operators, `negative` and `abs`.

use dialects_core::{Library, Result};

use super::adapter::{ONE_NUMBER, TWO_NUMBERS};
use crate::Dylan;
use crate::classes::Builtin::{self, Complex, Float, Integer, Ratio, Rational};
use crate::eval::Machine;
use crate::hint::{Hint, Primitive, Shortcut};
use crate::number::{Format, Number, Operation, Real};

/// `a + b`. As in all arithmetic, a rational that meets a float is first rounded to its format.
pub fn add(a: Number, b: Number) -> Result<Number> {
    a.combine(Operation::Add, b)
}

/// `a - b`.
pub fn subtract(a: Number, b: Number) -> Result<Number> {
    a.combine(Operation::Subtract, b)
}

/// `a * b`.
pub fn multiply(a: Number, b: Number) -> Result<Number> {
    a.combine(Operation::Multiply, b)
}

/// `a / b`, which is exact for rationals.
pub fn divide(a: Number, b: Number) -> Result<Number> {
    a.combine(Operation::Divide, b)
}

/// `base ^ exponent`. An exponent that is no integer needs a float on one side.
pub fn power(base: Number, exponent: Number) -> Result<Number> {
    base.power(exponent)
}

/// `-number`.
pub fn negative(number: Number) -> Result<Number> {
    match (number.as_real(), number.parts()) {
        (Some(real), _) => real.negated().map(Number::from),
        (None, (real, imaginary)) => Ok(Number::rectangular(real.negated()?, imaginary.negated()?)),
    }
}

/// The absolute value. That of a complex number is a float, and single if the parts are rational.
pub fn abs(number: Number) -> Result<Number> {
    let magnitude = match (number.as_real(), number.parts()) {
        (Some(Real::Float(float, format)), _) => format.result(float.abs()),
        (Some(rational), _) if rational.is_negative() => rational.negated(),
        (Some(rational), _) => Ok(rational),
        (None, (real, imaginary)) => {
            let length = real.rounded_to(Format::Double).hypot(imaginary.rounded_to(Format::Double));
            real.format().unwrap_or(Format::Single).result(length)
        }
    };
    magnitude.map(Number::from)
}

/// Counts the work on a complex number with rational parts, which is done in big integers.
fn count_exact(machine: &Machine, number: Number, steps: u64) -> Result<()> {
    let is_exact = matches!(number, Number::Complex(_)) && number.parts().0.format().is_none();
    if is_exact { machine.meter.steps(steps) } else { Ok(()) }
}

fn multiply_counted(machine: &mut Machine, a: Number, b: Number) -> Result<Number> {
    count_exact(machine, b, 16).and_then(|()| multiply(a, b))
}

fn divide_by_rules(machine: &mut Machine, a: Number, b: Number) -> Result<Number> {
    count_exact(machine, b, 64)?;
    if let (Number::Integer(_), Number::Integer(_)) = (a, b) {
        machine.rules.refuse_in_original("`/` on two integers")?;
    }
    divide(a, b)
}

fn power_by_rules(machine: &mut Machine, base: Number, exponent: Number) -> Result<Number> {
    count_exact(machine, base, 256)?;
    match (base, exponent) {
        _ if !machine.rules.are_original() => {}
        (Number::Integer(_), Number::Integer(..0)) => {
            machine.rules.refuse_in_original("negative powers of integers")?
        }
        (Number::Integer(_), Number::Single(_) | Number::Double(_)) => {
            machine.rules.refuse_in_original("float powers of integers")?;
        }
        _ if base.real()?.is_zero() && exponent.real()?.is_zero() => return add(add(base, exponent)?, 1.into()),
        _ => {}
    }
    power(base, exponent)
}

pub(super) fn register(library: &mut Library<Dylan>) {
    const POWERS: &[&[Builtin]] = &[&[Complex, Integer], &[Float, Float], &[Float, Ratio], &[Rational, Float]];
    let operator = |primitive| Hint::sealed(TWO_NUMBERS).with(primitive);
    library.family("Arithmetic");
    library
        .add("+(a, b)", add)
        .hinted(operator(Primitive::Add))
        .about("Sum; open, and sealed over the built-in numbers")
        .example("1 / 2 + 0.25", "0.75");
    library
        .add("-(a, b)", subtract)
        .hinted(operator(Primitive::Subtract))
        .about("Difference; open, and sealed over the built-in numbers")
        .example("1 / 2 - 1 / 3", "1/6");
    library
        .add_with_context("*(a, b)", multiply_counted)
        .hinted(operator(Primitive::Multiply))
        .about("Product; open, and sealed over the built-in numbers")
        .example("1.5 * 2.0d0", "3.0d0");
    library
        .add_with_context("/(a, b)", divide_by_rules)
        .hinted(operator(Primitive::Divide))
        .about("Quotient, exact for rationals; open, and sealed over the built-in numbers")
        .example("6 / -4", "-3/2");
    library
        .add_with_context("^(base, exponent)", power_by_rules)
        .hinted(Hint::open(POWERS, 2).with(Primitive::Power))
        .about("Power; open, and sealed over integer exponents and over two floats")
        .example("2 ^ -2", "1/4")
        .example("16.0 ^ 0.5", "4.0");
    library
        .add("negative(number)", negative)
        .hinted(Hint::sealed(ONE_NUMBER).with_shortcut(Shortcut::Negative))
        .about("Negation, which unary `-` calls; open")
        .example("negative(2 / 3)", "-2/3");
    library
        .add("abs(number)", abs)
        .hinted(Hint::sealed(ONE_NUMBER).with_shortcut(Shortcut::Abs))
        .about("Absolute value; open")
        .example("abs(make-rectangular(3, 4))", "5.0");
}
