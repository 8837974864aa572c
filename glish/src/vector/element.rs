//! The Rust types of elements, and the conversions between them.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{Complex32, Complex64, Slice, Text, Type, Vector, pool, with_numbers};

/// A Rust type that a vector can hold.
///
/// | Glish | Rust |
/// | --- | --- |
/// | boolean, byte, short, integer | `bool`, `u8`, `i16`, `i32` |
/// | float, double | `f32`, `f64` |
/// | complex, dcomplex | [`Complex32`], [`Complex64`] |
/// | string | [`Text`] |
pub trait Element: Stored {}

impl<T: Stored> Element for T {}

/// How an element is kept. Hosts cannot name this trait, which seals [`Element`].
pub trait Stored: Clone + Default + PartialEq + Send + Sync + 'static {
    const TYPE: Type;

    fn slice(items: &[Self]) -> Slice<'_>;
    fn wrap(items: Vec<Self>) -> Vector;
    fn within(slice: Slice<'_>) -> Option<&[Self]>;
    fn within_mut(vector: &mut Vector) -> Option<&mut Vec<Self>>;

    /// The order of `<`, in which a NaN has no place.
    fn compare(&self, other: &Self) -> Option<Ordering>;

    /// The element at `position` as this type. Numbers and strings do not become each other.
    fn converted_at(slice: Slice<'_>, position: usize) -> Option<Self>;

    /// Appends elements as this type. Numbers and strings do not become each other, and add nothing.
    fn extend_converted(items: &mut Vec<Self>, slice: Slice<'_>);

    /// The elements as this type, borrowed where they have it already.
    fn converted(slice: Slice<'_>) -> Cow<'_, [Self]> {
        Self::within(slice).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut items = pool::allocate(slice.len());
            Self::extend_converted(&mut items, slice);
            Cow::Owned(items)
        })
    }
}

/// A numeric element.
pub trait Number: Stored + Copy {
    /// Truncates, and then wraps.
    fn to_integer(self) -> i32;
    fn to_real(self) -> f64;
    fn convert(number: impl Number) -> Self;

    #[inline]
    fn to_complex(self) -> Complex64 {
        Complex64::new(self.to_real(), 0.0)
    }

    #[inline]
    fn is_nonzero(self) -> bool {
        self != Self::default()
    }
}

/// Truncates, and keeps the low 32 bits. What is not finite gives 0.
#[inline]
pub fn wrap_to_integer(real: f64) -> i32 {
    const MODULUS: f64 = (1u64 << 32) as f64;
    (if real.abs() < MODULUS { real } else { real % MODULUS }) as i64 as i32
}

macro_rules! storage {
    ($variant:ident) => {
        const TYPE: Type = Type::$variant;

        #[inline]
        fn slice(items: &[Self]) -> Slice<'_> {
            Slice::$variant(items)
        }

        #[inline]
        fn wrap(items: Vec<Self>) -> Vector {
            Vector::$variant(items)
        }

        #[inline]
        fn within(slice: Slice<'_>) -> Option<&[Self]> {
            if let Slice::$variant(items) = slice { Some(items) } else { None }
        }

        #[inline]
        fn within_mut(vector: &mut Vector) -> Option<&mut Vec<Self>> {
            if let Vector::$variant(items) = vector { Some(items) } else { None }
        }
    };
}

macro_rules! numbers {
    ($($rust:ty: $variant:ident, ordered by |$item:ident| $key:expr;)*) => {$(
        impl Stored for $rust {
            storage!($variant);

            #[inline]
            fn compare(&self, other: &Self) -> Option<Ordering> {
                let key = |$item: &Self| $key;
                key(self).partial_cmp(&key(other))
            }

            #[inline]
            fn converted_at(slice: Slice<'_>, position: usize) -> Option<Self> {
                with_numbers!(Slice, slice, items => items.get(position).map(|&item| Self::convert(item)), _ => None)
            }

            fn extend_converted(items: &mut Vec<Self>, slice: Slice<'_>) {
                match Self::within(slice) {
                    Some(same) => items.extend_from_slice(same),
                    None => with_numbers!(
                        Slice, slice, others => items.extend(others.iter().map(|&other| Self::convert(other))), _ => ()
                    ),
                }
            }
        }
    )*};
}

numbers! {
    bool: Boolean, ordered by |item| *item;
    u8: Byte, ordered by |item| *item;
    i16: Short, ordered by |item| *item;
    i32: Integer, ordered by |item| *item;
    f32: Float, ordered by |item| *item;
    f64: Double, ordered by |item| *item;
    Complex32: Complex, ordered by |item| (item.re, item.im);
    Complex64: DComplex, ordered by |item| (item.re, item.im);
}

impl Stored for Text {
    storage!(String);

    fn compare(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    fn converted_at(slice: Slice<'_>, position: usize) -> Option<Self> {
        Self::within(slice)?.get(position).cloned()
    }

    fn extend_converted(items: &mut Vec<Self>, slice: Slice<'_>) {
        items.extend_from_slice(Self::within(slice).unwrap_or_default());
    }
}

macro_rules! real_numbers {
    ($($rust:ty: |$item:ident| $integer:expr, |$number:ident| $convert:expr;)*) => {$(
        impl Number for $rust {
            #[inline]
            fn to_integer(self) -> i32 {
                let $item = self;
                $integer
            }

            #[inline]
            fn to_real(self) -> f64 {
                self.into()
            }

            #[inline]
            fn convert($number: impl Number) -> Self {
                $convert
            }
        }
    )*};
}

real_numbers! {
    bool: |item| item.into(), |number| number.is_nonzero();
    u8: |item| item.into(), |number| number.to_integer() as u8;
    i16: |item| item.into(), |number| number.to_integer() as i16;
    i32: |item| item, |number| number.to_integer();
    f32: |item| wrap_to_integer(item.into()), |number| number.to_real() as f32;
    f64: |item| wrap_to_integer(item), |number| number.to_real();
}

macro_rules! complex_numbers {
    ($($rust:ty: $part:ty;)*) => {$(
        impl Number for $rust {
            #[inline]
            fn to_integer(self) -> i32 {
                self.re.to_integer()
            }

            #[inline]
            fn to_real(self) -> f64 {
                self.re.to_real()
            }

            #[inline]
            fn to_complex(self) -> Complex64 {
                Complex64::new(self.re.to_real(), self.im.to_real())
            }

            #[inline]
            fn convert(number: impl Number) -> Self {
                let wide = number.to_complex();
                Self::new(<$part>::convert(wide.re), <$part>::convert(wide.im))
            }
        }
    )*};
}

complex_numbers! {
    Complex32: f32;
    Complex64: f64;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_is_truncated_and_then_wrapped() {
        assert_eq!([-3.9, 3e9, 1e30, f64::NAN].map(wrap_to_integer), [-3, -1_294_967_296, 0, 0]);
        assert_eq!([300.5, -1.0].map(u8::convert), [44, 255]);
    }
}
