//! dREL's values.
//!
//! Assignment copies a value, so none is cyclic. The copies share their memory until one changes,
//! but each list and table knows the size and depth that it has written out in full. Holding those
//! two to the limits bounds every walk over a value.

mod extent;

mod integer;
mod list;
mod number;
mod table;
mod text;

use dialects_core::kit::{Meter, with_stack};
use dialects_core::{Limit, Result};

pub use integer::Integer;
pub use list::List;
pub use number::Number;
pub use table::Table;
pub use text::Text;

/// A complex number.
pub type Complex = num_complex::Complex64;

/// A dREL value. It displays as dREL writes it, and `==` is dREL's deep comparison.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Datum {
    /// `NULL`: the result outside a function's domain, or an item that does not apply.
    #[default]
    Null,
    /// `missing`, also written `?`: a value that is not known.
    Missing,
    /// `true` or `false`.
    Boolean(bool),
    /// An exact integer.
    Integer(Integer),
    /// A finite real number. `Datum::from` makes any other `f64` `NULL`.
    Real(f64),
    /// A complex number with finite parts.
    Complex(Complex),
    /// A string.
    Text(Text),
    /// A list, which may be a vector or a matrix.
    List(List),
    /// A table.
    Table(Table),
    /// A category or one of its rows. Only a dictionary's methods hold one.
    Reference(Reference),
}

/// A category of a dictionary, or one row of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub(crate) category: u32,
    pub(crate) row: Option<u32>,
}

impl Datum {
    /// The bytes that a value takes in a list or a variable, apart from what it points to.
    pub(crate) const SLOT: usize = size_of::<Self>();

    /// Whether this is `missing`.
    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Missing)
    }

    /// The number, for an integer or a real.
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Integer(integer) => Some(Number::Integer(integer.clone())),
            Self::Real(real) => Some(Number::Real(*real)),
            _ => None,
        }
    }

    /// The nearest `f64`, for an integer or a real.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Integer(integer) => Some(integer.to_f64()),
            Self::Real(real) => Some(*real),
            _ => None,
        }
    }

    /// The nearest complex number, for a number of any kind.
    pub fn as_complex(&self) -> Option<Complex> {
        match self {
            Self::Complex(complex) => Some(*complex),
            other => other.as_f64().map(Complex::from),
        }
    }

    /// The elements, for a list.
    pub fn as_list(&self) -> Option<&List> {
        match self {
            Self::List(list) => Some(list),
            _ => None,
        }
    }

    pub(crate) fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Real(_) | Self::Complex(_))
    }

    /// Whether this is `missing` or `NULL`.
    pub(crate) fn is_void(&self) -> bool {
        matches!(self, Self::Missing | Self::Null)
    }

    /// Whether this is `missing`, or a list that holds it at any depth.
    pub(crate) fn holds_missing(&self) -> bool {
        match self {
            Self::List(list) => with_stack(|| list.iter().any(Self::holds_missing)),
            other => other.is_missing(),
        }
    }

    /// The bytes that a copy which shared nothing would take.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        Self::SLOT.saturating_add(match self {
            Self::Integer(integer) => integer.size(),
            Self::Text(text) => text.size(),
            Self::List(list) => list.extent().size(),
            Self::Table(table) => table.extent().size(),
            _ => 0,
        })
    }

    /// The levels of lists and tables.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.extent().depth(),
            Self::Table(table) => table.extent().depth(),
            _ => 0,
        }
    }

    /// Refuses a value that is larger or deeper than the limits allow.
    #[inline]
    pub(crate) fn admit(&self, meter: &Meter) -> Result<()> {
        let nesting = meter.limits().nesting();
        if self.depth() > nesting { Err(Limit::Nesting(nesting).into()) } else { meter.admit(self.size()) }
    }

    /// Counts the steps of one pass over the value.
    #[inline]
    pub(crate) fn count_pass(&self, meter: &Meter) -> Result<()> {
        meter.scan(self.size())
    }

    /// What kind of value this is, in words for a message.
    pub(crate) fn describe(&self) -> &'static str {
        match self {
            Self::Null => "NULL",
            Self::Missing => "missing",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::Real(_) => "a real number",
            Self::Complex(_) => "a complex number",
            Self::Text(_) => "a string",
            Self::List(_) => "a list",
            Self::Table(_) => "a table",
            Self::Reference(Reference { row: None, .. }) => "a category",
            Self::Reference(_) => "a row",
        }
    }
}

/// Numbers are equal by value, and strings as [`Text::matches`] has it. Unlike dREL's operator,
/// this finds `missing` equal to itself.
impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) | (Self::Missing, Self::Missing) => true,
            (Self::Boolean(left), Self::Boolean(right)) => left == right,
            (Self::Text(left), Self::Text(right)) => left.matches(right),
            (Self::List(left), Self::List(right)) => with_stack(|| left == right),
            (Self::Table(left), Self::Table(right)) => with_stack(|| left == right),
            (Self::Reference(left), Self::Reference(right)) => left == right,
            (Self::Complex(left), Self::Complex(right)) => left == right,
            (Self::Complex(complex), other) | (other, Self::Complex(complex)) => {
                complex.im == 0.0 && *other == Self::Real(complex.re)
            }
            (left, right) => left.as_number().is_some_and(|left| Some(left) == right.as_number()),
        }
    }
}

impl From<f64> for Datum {
    #[inline]
    fn from(real: f64) -> Self {
        // Adding zero turns -0 into 0.
        if real.is_finite() { Self::Real(real + 0.0) } else { Self::Null }
    }
}

impl From<Complex> for Datum {
    fn from(complex: Complex) -> Self {
        if complex.is_finite() { Self::Complex(complex + Complex::ZERO) } else { Self::Null }
    }
}

impl From<Number> for Datum {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(integer) => Self::Integer(integer),
            Number::Real(real) => real.into(),
        }
    }
}

macro_rules! from_rust {
    ($($rust:ty => $variant:ident,)*) => {$(
        impl From<$rust> for Datum {
            #[inline]
            fn from(value: $rust) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from_rust! {
    bool => Boolean,
    i32 => Integer,
    i64 => Integer,
    usize => Integer,
    Integer => Integer,
    char => Text,
    &str => Text,
    String => Text,
    Text => Text,
    List => List,
    Table => Table,
}

/// `None` is `NULL`.
impl<T: Into<Datum>> From<Option<T>> for Datum {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Datum>> FromIterator<T> for Datum {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().collect())
    }
}

impl<T: Into<Datum>> From<Vec<T>> for Datum {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Datum>, const N: usize> From<[T; N]> for Datum {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_no_infinity_or_negative_zero() {
        assert!(matches!(Datum::from(f64::INFINITY), Datum::Null));
        assert!(matches!(Datum::from(-0.0), Datum::Real(zero) if zero.is_sign_positive()));
    }

    #[test]
    fn a_shared_value_counts_as_its_copies() {
        let doubled = (0..40).fold(Datum::from(1), |half, _| [half.clone(), half].into());
        assert!(doubled.size() > 1 << 40);
        assert!(doubled.admit(&Meter::default()).is_err());
    }
}
