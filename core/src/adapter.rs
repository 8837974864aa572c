//! Turns plain typed Rust functions into [`Function`]s.
//!
//! A dialect says how its values become each Rust type and back. That is the one place for a
//! dialect-wide rule such as "a wrong type gives NULL".

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::function::{Function, Language};
use crate::value::Value;

/// A type that a function can take by value.
pub trait FromDatum<L: Language>: Sized {
    /// Converts an argument.
    fn from_datum(datum: &L::Datum) -> Result<Self, L::Signal>;
}

/// A type that a function can take by reference, such as `str`.
pub trait BorrowDatum<L: Language>: ToOwned + 'static {
    /// Borrows from an argument, or converts it where it has another form.
    fn borrow_datum(datum: &L::Datum) -> Result<Cow<'_, Self>, L::Signal>;
}

/// A type that a function can return.
pub trait IntoDatum<L: Language> {
    /// Converts a result.
    fn into_datum(self) -> Result<L::Datum, L::Signal>;
}

impl<L: Language> FromDatum<L> for Value {
    fn from_datum(datum: &L::Datum) -> Result<Self, L::Signal> {
        Ok(datum.clone().try_into()?)
    }
}

impl<L: Language> IntoDatum<L> for Value {
    fn into_datum(self) -> Result<L::Datum, L::Signal> {
        Ok(L::Datum::try_from(self)?)
    }
}

impl<L: Language, T: IntoDatum<L>, E: Into<L::Signal>> IntoDatum<L> for Result<T, E> {
    #[inline]
    fn into_datum(self) -> Result<L::Datum, L::Signal> {
        self.map_err(Into::into)?.into_datum()
    }
}

/// As a function's last parameter, all the remaining arguments. The signature writes it as `name...`.
#[derive(Clone, Debug)]
pub struct Rest<T>(pub Vec<T>);

impl<T> Deref for Rest<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// A parameter type. `How` only tells the blanket implementations apart.
pub trait Parameter<L: Language, How> {
    type Passed<'a>;

    /// Hands the argument to `next`, so that a converted one can live on this frame.
    fn pass<R>(
        arguments: &[L::Datum],
        index: usize,
        next: impl FnOnce(Self::Passed<'_>) -> Result<R, L::Signal>,
    ) -> Result<R, L::Signal>;
}

pub struct ByValue;
pub struct ByReference;
pub struct Remaining;

#[inline]
fn given<L: Language>(arguments: &[L::Datum], index: usize) -> Option<&L::Datum> {
    arguments.get(index).filter(|datum| !L::is_omitted(datum))
}

#[cold]
fn absent(index: usize) -> Error {
    Error::arguments(format!("argument {} must be given", index + 1))
}

impl<L: Language, T: FromDatum<L>> Parameter<L, ByValue> for T {
    type Passed<'a> = T;

    #[inline]
    fn pass<R>(
        arguments: &[L::Datum],
        index: usize,
        next: impl FnOnce(T) -> Result<R, L::Signal>,
    ) -> Result<R, L::Signal> {
        next(T::from_datum(given::<L>(arguments, index).ok_or_else(|| absent(index))?)?)
    }
}

impl<L: Language, T: BorrowDatum<L> + ?Sized> Parameter<L, ByReference> for &T {
    type Passed<'a> = &'a T;

    #[inline]
    fn pass<R>(
        arguments: &[L::Datum],
        index: usize,
        next: impl FnOnce(&T) -> Result<R, L::Signal>,
    ) -> Result<R, L::Signal> {
        let borrowed = T::borrow_datum(given::<L>(arguments, index).ok_or_else(|| absent(index))?)?;
        next(&borrowed)
    }
}

impl<L: Language, How, T: Parameter<L, How>> Parameter<L, Option<How>> for Option<T> {
    type Passed<'a> = Option<T::Passed<'a>>;

    #[inline]
    fn pass<R>(
        arguments: &[L::Datum],
        index: usize,
        next: impl FnOnce(Self::Passed<'_>) -> Result<R, L::Signal>,
    ) -> Result<R, L::Signal> {
        match given::<L>(arguments, index) {
            Some(_) => T::pass(arguments, index, |passed| next(Some(passed))),
            None => next(None),
        }
    }
}

impl<L: Language, T: FromDatum<L>> Parameter<L, Remaining> for Rest<T> {
    type Passed<'a> = Self;

    fn pass<R>(
        arguments: &[L::Datum],
        index: usize,
        next: impl FnOnce(Self) -> Result<R, L::Signal>,
    ) -> Result<R, L::Signal> {
        next(Rest(arguments.iter().skip(index).map(T::from_datum).collect::<Result<_, _>>()?))
    }
}

/// A Rust function or closure of up to six parameters that the dialect can supply.
///
/// A parameter is a [`FromDatum`] type, a reference to a [`BorrowDatum`] type, an `Option` of
/// either, or [`Rest`]. The result is an [`IntoDatum`] type. `Shape` is inferred.
pub trait IntoFunction<L: Language, Shape> {
    /// Wraps the function in its conversions.
    fn into_function(self) -> Arc<dyn Function<L>>;
}

/// As [`IntoFunction`], with `&mut L::Context` before the other parameters.
pub trait IntoContextFunction<L: Language, Shape> {
    /// Wraps the function in its conversions.
    fn into_function(self) -> Arc<dyn Function<L>>;
}

macro_rules! pass_each {
    ($arguments:ident, $call:expr;) => { $call.into_datum() };
    ($arguments:ident, $call:expr; $index:tt $name:ident $type:ident $(, $($later:tt)*)?) => {
        $type::pass($arguments, $index, |$name| pass_each!($arguments, $call; $($($later)*)?))
    };
}

// The first `Fn` bound lets the compiler infer the parameter types; the second lets them borrow.
// `apply` picks the second.
macro_rules! adapt {
    ($($index:tt $name:ident $type:ident $how:ident $life:lifetime),*) => {
        impl<L, F, R, $($type, $how),*> IntoFunction<L, (R, $(($type, $how)),*)> for F
        where
            L: Language,
            F: Fn($($type),*) -> R + for<$($life),*> Fn($($type::Passed<$life>),*) -> R + Send + Sync + 'static,
            R: IntoDatum<L>,
            $($type: Parameter<L, $how>,)*
        {
            fn into_function(self) -> Arc<dyn Function<L>> {
                fn apply<R, $($type),*>(function: &impl Fn($($type),*) -> R, ($($name,)*): ($($type,)*)) -> R {
                    function($($name),*)
                }
                Arc::new(move |_: &mut L::Context, _arguments: &[L::Datum]| {
                    pass_each!(_arguments, apply(&self, ($($name,)*)); $($index $name $type),*)
                })
            }
        }

        impl<L, F, R, $($type, $how),*> IntoContextFunction<L, (R, $(($type, $how)),*)> for F
        where
            L: Language,
            F: Fn(&mut L::Context, $($type),*) -> R + Send + Sync + 'static,
            F: for<$($life),*> Fn(&mut L::Context, $($type::Passed<$life>),*) -> R,
            R: IntoDatum<L>,
            $($type: Parameter<L, $how>,)*
        {
            fn into_function(self) -> Arc<dyn Function<L>> {
                fn apply<X, R, $($type),*>(
                    function: &impl Fn(&mut X, $($type),*) -> R,
                    context: &mut X,
                    ($($name,)*): ($($type,)*),
                ) -> R {
                    function(context, $($name),*)
                }
                Arc::new(move |context: &mut L::Context, _arguments: &[L::Datum]| {
                    pass_each!(_arguments, apply(&self, context, ($($name,)*)); $($index $name $type),*)
                })
            }
        }
    };
}

adapt!();
adapt!(0 p0 P0 H0 'p0);
adapt!(0 p0 P0 H0 'p0, 1 p1 P1 H1 'p1);
adapt!(0 p0 P0 H0 'p0, 1 p1 P1 H1 'p1, 2 p2 P2 H2 'p2);
adapt!(0 p0 P0 H0 'p0, 1 p1 P1 H1 'p1, 2 p2 P2 H2 'p2, 3 p3 P3 H3 'p3);
adapt!(0 p0 P0 H0 'p0, 1 p1 P1 H1 'p1, 2 p2 P2 H2 'p2, 3 p3 P3 H3 'p3, 4 p4 P4 H4 'p4);
adapt!(0 p0 P0 H0 'p0, 1 p1 P1 H1 'p1, 2 p2 P2 H2 'p2, 3 p3 P3 H3 'p3, 4 p4 P4 H4 'p4, 5 p5 P5 H5 'p5);
