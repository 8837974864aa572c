//! The rule for every library function: settle the units, then compute on real or complex numbers.

use std::sync::Arc;

use dialects_core::kit::{Entry, FromDatum, IntoDatum};
use dialects_core::{Error, Function, Library, Result, Value};
use num_complex::Complex64;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use smallvec::SmallVec;

use super::rules::{Operand, Rule};
use super::trigonometry::Sinusoid;
use crate::Calcpad;
use crate::settings::Angle;
use crate::value::{Datum, as_real, scaled};

/// The modes in force at a call.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Mode {
    pub angle: Angle,
    pub complex: bool,
    /// Whether the original's answers are wanted.
    pub original: bool,
    /// Whether inverse trigonometric functions give a unit.
    pub angle_units: bool,
}

/// What a function may need besides its arguments.
#[derive(Clone, Debug)]
pub struct Context {
    pub(crate) mode: Mode,
    generator: SmallRng,
}

impl Context {
    pub(crate) fn new(mode: Mode, seed: u64) -> Self {
        Self { mode, generator: SmallRng::seed_from_u64(seed) }
    }

    /// A uniform number in [0, 1).
    pub(crate) fn uniform(&mut self) -> f64 {
        self.generator.random()
    }
}

/// What the compiler knows about a function.
#[derive(Clone, Debug, Default)]
pub struct Hint(pub(crate) Form);

#[derive(Clone, Debug, Default)]
pub(crate) enum Form {
    /// A host's function, of which nothing is known.
    #[default]
    Opaque,
    Pure(Arc<Builtin>),
    Random,
    /// These two evaluate only the branch that they choose.
    If,
    Switch,
}

/// A function of real numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Simple(Simple),
    Sinusoid(Sinusoid),
    Unary(fn(f64, Mode) -> Result<f64>),
    Many(fn(&[f64], Mode) -> Result<f64>),
}

/// A function that is about one machine instruction, so that calling it would cost more than it does.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Simple {
    Negate,
    Square,
    Sqrt,
    Abs,
    Floor,
    Ceiling,
    Trunc,
}

impl Simple {
    #[inline(always)]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Negate => super::negate(x),
            Self::Square => x * x,
            Self::Sqrt => super::sqrt(x),
            Self::Abs => super::abs(x),
            Self::Floor => super::floor(x),
            Self::Ceiling => super::ceiling(x),
            Self::Trunc => super::trunc(x),
        }
    }
}

impl Kernel {
    #[inline]
    pub fn apply(self, arguments: &[f64], mode: Mode) -> Result<f64> {
        match self {
            Self::Simple(simple) => Ok(simple.apply(arguments[0])),
            Self::Sinusoid(sinusoid) => sinusoid.apply(arguments[0], mode),
            Self::Unary(function) => function(arguments[0], mode),
            Self::Many(function) => function(arguments, mode),
        }
    }
}

/// How a function goes on from the real numbers to the complex ones.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extension {
    /// It does not: the result is Undefined.
    None,
    /// It does not: that is an error.
    Refused,
    /// It looks at real parts only.
    RealParts,
    /// It treats each part of its first argument alone.
    EachPart,
    /// By a function that takes over where the real one has no value.
    Analytic(fn(Complex64, Mode) -> Complex64),
    /// By a function that takes over for arguments that are not real.
    OffAxis(fn(Complex64, Mode) -> Complex64),
    /// By a function that replaces the real one.
    Whole(fn(&[Complex64], Mode) -> Result<Complex64>),
}

/// A library function, in the three pieces that the evaluators use apart.
#[derive(Debug)]
pub(crate) struct Builtin {
    pub rule: Rule,
    pub kernel: Kernel,
    pub extension: Extension,
}

type Few<T> = SmallVec<[T; 4]>;

impl Builtin {
    pub fn apply(&self, arguments: &[Datum], mode: Mode) -> Result<Datum> {
        if !mode.complex
            && !mode.angle_units
            && let Some(reals) = arguments.iter().map(Datum::plain).collect::<Option<Few<_>>>()
        {
            return self.kernel.apply(&reals, mode).map(Datum::from);
        }
        if mode.complex && !mode.angle_units && arguments.iter().all(|argument| argument.unit.is_none()) {
            let numbers: Few<_> = arguments.iter().map(|argument| argument.number).collect();
            return Ok(Datum::new(self.on_complex(&numbers, mode)?, None));
        }
        let plan = self.rule.plan(&arguments.iter().map(Operand::from).collect::<Few<_>>(), mode)?;
        let numbers: Few<_> =
            arguments.iter().zip(&plan.factors).map(|(argument, &factor)| scaled(argument.number, factor)).collect();
        let is_real = numbers.iter().all(|number| number.im == 0.0);
        let mode = Mode { angle: plan.angle, ..mode };
        let number = if is_real && !mode.complex {
            self.on_real_parts(&numbers, mode)?.into()
        } else {
            self.on_complex(&numbers, mode)?
        };
        Ok(Datum::new(number, plan.unit))
    }

    fn on_real_parts(&self, numbers: &[Complex64], mode: Mode) -> Result<f64> {
        self.kernel.apply(&numbers.iter().map(|number| number.re).collect::<Few<_>>(), mode)
    }

    fn on_complex(&self, numbers: &[Complex64], mode: Mode) -> Result<Complex64> {
        let (first, others) = (numbers[0], &numbers[1..]);
        let are_real = |numbers: &[Complex64]| numbers.iter().all(|&number| as_real(number).is_some());
        let real = || self.on_real_parts(numbers, mode);
        match self.extension {
            Extension::Whole(function) => function(numbers, mode),
            Extension::Analytic(function) if first.im == 0.0 => {
                real().map(|real| if real.is_nan() { function(first, mode) } else { real.into() })
            }
            Extension::Analytic(function) | Extension::OffAxis(function) if first.im != 0.0 => {
                Ok(function(first, mode))
            }
            Extension::EachPart if are_real(others) => {
                let turned: Few<_> = [first.im.into()].iter().chain(others).copied().collect();
                Ok(Complex64::new(real()?, if first.im == 0.0 { 0.0 } else { self.on_real_parts(&turned, mode)? }))
            }
            Extension::Refused if !are_real(numbers) => Err(Error::wrong_type("the argument must be a real number")),
            Extension::None | Extension::EachPart if !are_real(numbers) => Ok(f64::NAN.into()),
            _ => real().map(Into::into),
        }
    }
}

struct Adapted(Arc<Builtin>);

impl Function<Calcpad> for Adapted {
    fn call(&self, context: &mut Context, arguments: &[Datum]) -> Result<Datum> {
        self.0.apply(arguments, context.mode)
    }
}

/// Adds a function whose result depends on its arguments and the modes alone.
pub(super) fn add<'a>(
    library: &'a mut Library<Calcpad>,
    signature: &str,
    rule: Rule,
    kernel: Kernel,
    extension: Extension,
) -> &'a mut Entry<Calcpad> {
    let builtin = Arc::new(Builtin { rule, kernel, extension });
    library.add_raw(signature, Adapted(builtin.clone())).hinted(Hint(Form::Pure(builtin)))
}

impl FromDatum<Calcpad> for Datum {
    fn from_datum(datum: &Datum) -> Result<Self> {
        Ok(datum.clone())
    }
}

impl FromDatum<Calcpad> for f64 {
    fn from_datum(datum: &Datum) -> Result<Self> {
        datum.plain().map_or_else(|| Value::try_from(datum.clone())?.try_into(), Ok)
    }
}

impl FromDatum<Calcpad> for i64 {
    fn from_datum(datum: &Datum) -> Result<Self> {
        Value::try_from(datum.clone())?.try_into()
    }
}

impl FromDatum<Calcpad> for bool {
    fn from_datum(datum: &Datum) -> Result<Self> {
        Ok(super::is_true(datum.re()))
    }
}

/// Calcpad has no text, so a function that wants some gets the value as it is printed.
impl FromDatum<Calcpad> for String {
    fn from_datum(datum: &Datum) -> Result<Self> {
        Ok(datum.to_string())
    }
}

impl IntoDatum<Calcpad> for Datum {
    fn into_datum(self) -> Result<Datum> {
        Ok(self)
    }
}

/// Only text that is a number can become a value.
impl IntoDatum<Calcpad> for String {
    fn into_datum(self) -> Result<Datum> {
        self.trim().parse().map_or(Value::Text(self), Value::Real).try_into()
    }
}

macro_rules! numbers_into_datum {
    ($($number:ty),*) => {$(
        impl IntoDatum<Calcpad> for $number {
            fn into_datum(self) -> Result<Datum> {
                Value::from(self).try_into()
            }
        }
    )*};
}

numbers_into_datum!(f64, i64, i32, bool);
