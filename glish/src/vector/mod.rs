//! Typed vectors, and the loops that run over them.

pub mod chain;
mod element;
pub mod kernel;
mod operator;
pub mod pool;
mod regex;
mod text;

pub use element::{Element, Number, Stored, wrap_to_integer};
pub use num_complex::{Complex32, Complex64};
pub use operator::Operator;
pub use regex::{LazyRegex, Regex, RegexLiteral};
pub use text::{Strings, Text, is_blank, words};

/// The type of a vector's elements. The numeric ones are in the order in which they are promoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Boolean,
    Byte,
    Short,
    Integer,
    Float,
    Double,
    Complex,
    DComplex,
    String,
}

impl Type {
    pub fn name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Byte => "byte",
            Self::Short => "short",
            Self::Integer => "integer",
            Self::Float => "float",
            Self::Double => "double",
            Self::Complex => "complex",
            Self::DComplex => "dcomplex",
            Self::String => "string",
        }
    }

    pub fn is_numeric(self) -> bool {
        self != Self::String
    }

    pub fn is_real(self) -> bool {
        self <= Self::Double
    }

    pub fn is_complex(self) -> bool {
        matches!(self, Self::Complex | Self::DComplex)
    }

    /// The bytes of one element.
    pub fn width(self) -> usize {
        with_type!(self, T => size_of::<T>())
    }

    /// The type of a sum, product or comparison, in which complex with double loses no digits.
    pub fn widest(self, other: Self) -> Self {
        match (self.min(other), self.max(other)) {
            (Self::Double, Self::Complex) => Self::DComplex,
            (_, higher) => higher,
        }
    }
}

/// Elements of one type.
#[derive(Debug)]
pub enum Vector {
    Boolean(Vec<bool>),
    Byte(Vec<u8>),
    Short(Vec<i16>),
    Integer(Vec<i32>),
    Float(Vec<f32>),
    Double(Vec<f64>),
    Complex(Vec<Complex32>),
    DComplex(Vec<Complex64>),
    String(Vec<Text>),
}

/// A view of a vector's elements, or of a scalar as one element.
#[derive(Clone, Copy, Debug)]
pub enum Slice<'a> {
    Boolean(&'a [bool]),
    Byte(&'a [u8]),
    Short(&'a [i16]),
    Integer(&'a [i32]),
    Float(&'a [f32]),
    Double(&'a [f64]),
    Complex(&'a [Complex32]),
    DComplex(&'a [Complex64]),
    String(&'a [Text]),
}

/// Evaluates `body` with the numbers of a [`Vector`] or [`Slice`], and `other` for strings.
macro_rules! with_numbers {
    ($enum:ident, $value:expr, $items:pat => $body:expr, $strings:pat => $other:expr) => {
        match $value {
            $enum::Boolean($items) => $body,
            $enum::Byte($items) => $body,
            $enum::Short($items) => $body,
            $enum::Integer($items) => $body,
            $enum::Float($items) => $body,
            $enum::Double($items) => $body,
            $enum::Complex($items) => $body,
            $enum::DComplex($items) => $body,
            $enum::String($strings) => $other,
        }
    };
}

/// Evaluates `body` with the elements of a [`Vector`] or [`Slice`], whatever their type.
macro_rules! with_items {
    ($enum:ident, $value:expr, $items:pat => $body:expr) => {
        $crate::vector::with_numbers!($enum, $value, $items => $body, $items => $body)
    };
}

/// Evaluates `body` with `T` as the Rust type of a [`Type`].
macro_rules! with_type {
    ($type:expr, $T:ident => $body:expr) => {
        $crate::vector::with_type!(@ $type, $T => $body;
            Boolean bool, Byte u8, Short i16, Integer i32, Float f32, Double f64,
            Complex $crate::vector::Complex32, DComplex $crate::vector::Complex64, String $crate::vector::Text)
    };
    (@ $type:expr, $T:ident => $body:expr; $($variant:ident $rust:ty),*) => {
        match $type {
            $($crate::vector::Type::$variant => {
                type $T = $rust;
                $body
            })*
        }
    };
}

pub(crate) use {with_items, with_numbers, with_type};

impl Vector {
    #[inline]
    pub fn slice(&self) -> Slice<'_> {
        with_items!(Self, self, items => Stored::slice(items))
    }
}

impl Clone for Vector {
    fn clone(&self) -> Self {
        with_items!(Self, self, items => Stored::wrap(pool::copy(items)))
    }
}

impl Drop for Vector {
    fn drop(&mut self) {
        with_items!(Self, self, items => pool::recycle(items));
    }
}

impl Slice<'_> {
    #[inline]
    pub fn len(self) -> usize {
        with_items!(Self, self, items => items.len())
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn element_type(self) -> Type {
        fn type_of<T: Stored>(_: &[T]) -> Type {
            T::TYPE
        }
        with_items!(Self, self, items => type_of(items))
    }

    /// A number as a double, without its imaginary part.
    #[inline]
    pub fn real_at(self, position: usize) -> Option<f64> {
        with_numbers!(Self, self, items => items.get(position).map(|item| item.to_real()), _ => None)
    }
}
