//! What all functions share: how arguments and results are converted, and the rule "an error and F".

use std::borrow::Cow;

use dialects_core::kit::{BorrowDatum, Entry, FromDatum, IntoDatum, Language, Meter};
use dialects_core::{Error, Source};
use rand::rngs::Xoshiro256PlusPlus;

use super::fusion;
use crate::print::{Printer, Purpose, Style};
use crate::value::{Data, Datum, Function, Signal};
use crate::vector::chain::BlockFunction;
use crate::vector::{Complex64, Element, Stored, Text, pool};
use crate::{Engine, Glish};

pub type Context = <Glish as Language>::Context;
pub type Outcome = Result<Datum, Signal>;

/// What a function may ask of the machine that calls it.
pub trait Runtime {
    fn engine(&self) -> &Engine;
    fn meter(&self) -> &Meter;
    /// What `system.print` asks for.
    fn style(&self) -> Style;
    fn random(&mut self) -> &mut Xoshiro256PlusPlus;
    /// The argument that was given for a [`Keyword::Aside`].
    fn take_keyword(&mut self) -> Option<Datum>;
    /// Runs a text in global scope.
    fn evaluate(&mut self, source: &Source) -> Outcome;
    fn call_on(&mut self, function: &Function, argument: Datum) -> Outcome;
    /// The globals that have a value, the predefined functions among them.
    fn global_names(&self) -> Vec<Text>;
    fn global(&self, name: &str) -> Option<Datum>;
    fn set_global(&mut self, name: &str, value: Datum) -> Result<(), Signal>;
    fn delete_global(&mut self, name: &str);
    /// For each argument of the running function: whether its default was used.
    fn missing(&self) -> Vec<bool>;
    /// The running function's parameters, as a record.
    fn parameters(&self) -> Datum;

    fn printer(&self, purpose: Purpose) -> Printer<'_> {
        Printer::new(self.style(), purpose, self.meter())
    }
}

/// How the machine calls a function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint {
    pub fault: Fault,
    pub sight: Sight,
    pub keyword: Option<Keyword>,
    pub fusion: Option<Fusion>,
    /// The most bytes of result for each element of the arguments, for the limits.
    pub width: Width,
    /// Whether it gives the length of an only argument, which loops ask for at each turn.
    pub is_length: bool,
}

/// What a function's error becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    Fails,
    /// The manual's "an error and F", which in the original is a fail.
    ErrorAndFalse,
    /// As `ErrorAndFalse`, for a wrong number of arguments too.
    ErrorAndFalseAlways,
    /// A warning and `F`, in the original too.
    Warns,
}

/// What a function sees of an argument besides its value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sight {
    #[default]
    Value,
    /// It is given a fail too, which that handles.
    Fails,
    Constancy,
}

/// The one argument that can be given by name.
#[derive(Clone, Copy, Debug)]
pub enum Keyword {
    At(&'static str, usize),
    /// It has no position, as the function takes any number of arguments.
    Aside(&'static str),
}

/// How a function takes part in a chain of element-wise operations.
#[derive(Clone, Copy, Debug)]
pub enum Fusion {
    Map(BlockFunction),
    /// As `Map`, but only doubles give doubles.
    MapDoubles(BlockFunction),
    Sum,
}

#[derive(Clone, Copy, Debug, Default)]
pub enum Width {
    /// It does not walk its arguments, or meters itself.
    #[default]
    None,
    /// It walks its arguments and makes nothing large.
    Scan,
    /// Its result is as wide as the argument, and at least this many bytes for each element.
    AtLeast(usize),
}

impl Hint {
    pub const PLAIN: Self = Self {
        fault: Fault::Fails,
        sight: Sight::Value,
        keyword: None,
        fusion: None,
        width: Width::None,
        is_length: false,
    };
    pub const SCANS: Self = Self { width: Width::Scan, ..Self::PLAIN };

    pub const fn makes(bytes: usize) -> Self {
        Self { width: Width::AtLeast(bytes), ..Self::PLAIN }
    }

    pub const fn or(self, fault: Fault) -> Self {
        Self { fault, ..self }
    }

    pub const fn with_keyword(self, keyword: Keyword) -> Self {
        Self { keyword: Some(keyword), ..self }
    }

    pub const fn fusing(self, fusion: Fusion) -> Self {
        Self { fusion: Some(fusion), ..self }
    }
}

/// Calls a library or host function. The result may be a chain that has not been run.
pub fn call(entry: &Entry<Glish>, context: &mut Context, arguments: &mut [Datum]) -> Outcome {
    let hint = entry.hint();
    let warns = |context: &Context| hint.fault != Fault::Fails && !context.engine().follows_original();
    if let Err(error) = entry.description().check_arity(arguments.len()) {
        let is_warning = hint.fault == Fault::ErrorAndFalseAlways && warns(context);
        return Err(if is_warning { Signal::Warn(error) } else { Signal::Fail(error) });
    }
    if let (Some(fusion), [only]) = (hint.fusion, &mut *arguments)
        && let Some(result) = fusion::call(fusion, only, context.meter())?
    {
        return Ok(result);
    }
    for argument in arguments.iter_mut().filter(|argument| !argument.is_plain()) {
        prepare(argument, hint, context.meter())?;
    }
    let outcome = entry.call(context, arguments);
    outcome.map_err(|signal| if hint.fault == Fault::Warns || warns(context) { signal.into_warning() } else { signal })
}

fn prepare(argument: &mut Datum, hint: &Hint, meter: &Meter) -> Result<(), Signal> {
    if matches!(argument.0, Data::Deferred(_)) {
        *argument = argument.take().forced();
    }
    match (argument.failure(), hint.sight) {
        (Some(failure), Sight::Fails) => failure.is_handled.set(true),
        (Some(failure), _) => return Err(Signal::Propagate(failure.clone())),
        (None, _) => {}
    }
    let own_width = || argument.element_type().map_or(size_of::<Text>(), |element| element.width());
    match hint.width {
        Width::None => return Ok(()),
        Width::Scan => meter.reserve(argument.len(), 1)?,
        Width::AtLeast(bytes) => meter.reserve(argument.len(), bytes.max(own_width()))?,
    }
    Ok(argument.meter_strings(meter)?)
}

/// Applies `function` to each element as a `T`. The attributes stay.
#[inline]
pub fn map_numbers<T: Stored, R: Stored>(value: &Datum, function: impl Fn(T) -> R) -> Result<Datum, Error> {
    let numbers = value.numbers()?;
    let mapped: Datum = match T::converted_at(numbers, 0).filter(|_| numbers.len() == 1) {
        Some(only) => Datum::scalar(function(only)),
        None => pool::collect(T::converted(numbers).iter().cloned().map(function)).into(),
    };
    Ok(mapped.like(value))
}

impl BorrowDatum<Glish> for Datum {
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
        Ok(Cow::Borrowed(datum))
    }
}

impl<T: Element> BorrowDatum<Glish> for [T] {
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
        Ok(T::converted(if T::TYPE.is_numeric() { datum.numbers()? } else { Text::slice(datum.strings()?) }))
    }
}

impl BorrowDatum<Glish> for str {
    fn borrow_datum(datum: &Datum) -> Result<Cow<'_, Self>, Signal> {
        Ok(String::from_utf8_lossy(datum.one_string()?))
    }
}

impl FromDatum<Glish> for Datum {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        Ok(datum.clone())
    }
}

impl FromDatum<Glish> for f64 {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        if datum.element_type().is_some_and(|element| element.is_complex()) {
            return Err(datum.mismatch("a real number").into());
        }
        Ok(datum.one_real()?)
    }
}

/// Truncates, as a subscript does.
impl FromDatum<Glish> for i64 {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        Ok(dialects_core::Value::Real(f64::from_datum(datum)?.trunc()).try_into()?)
    }
}

impl FromDatum<Glish> for bool {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        Ok(datum.truth()?)
    }
}

impl FromDatum<Glish> for String {
    fn from_datum(datum: &Datum) -> Result<Self, Signal> {
        Ok(datum.one_string()?.to_string())
    }
}

macro_rules! results {
    ($($rust:ty),*) => {$(
        impl IntoDatum<Glish> for $rust {
            #[inline]
            fn into_datum(self) -> Outcome {
                Ok(Datum::from(self))
            }
        }
    )*};
}

results!(bool, i32, f64, Complex64, String, &str, Text);

impl IntoDatum<Glish> for Datum {
    #[inline]
    fn into_datum(self) -> Outcome {
        Ok(self)
    }
}

impl IntoDatum<Glish> for i64 {
    fn into_datum(self) -> Outcome {
        Ok(dialects_core::Value::Integer(self).try_into()?)
    }
}

impl<T: Element> IntoDatum<Glish> for Vec<T> {
    fn into_datum(self) -> Outcome {
        Ok(self.into())
    }
}
