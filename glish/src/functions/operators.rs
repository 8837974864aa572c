//! The operators that work element by element.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::Meter;
use dialects_core::{Error, ErrorKind, Library, Result};

use super::adapter::{Context, Fusion, Hint, Runtime, map_numbers};
use super::fusion;
use crate::Glish;
use crate::value::{Data, Datum, Record};
use crate::vector::chain::SHORTEST;
use crate::vector::kernel::{self, Side};
use crate::vector::{Complex32, Complex64, Number, Operator, Slice, Stored, Type, pool, with_numbers, with_type};

/// Applies an operator. The result may be a chain that has not been run, and so may the operands.
pub(crate) fn binary(operator: Operator, left: Datum, right: Datum, meter: &Meter) -> Result<Datum> {
    let (Some(left_type), Some(right_type)) = (left.element_type(), right.element_type()) else {
        return compare_identities(operator, &left.forced(), &right.forced());
    };
    let length = common_length(&left, &right)?;
    let result_type = result_type(operator, left_type, right_type).ok_or_else(|| mismatch(operator, &left, &right))?;
    meter.reserve(length, result_type.width())?;
    left.meter_strings(meter).and_then(|()| right.meter_strings(meter))?;
    let attributes = inherited(&left, &right, operator.is_comparison() || operator.is_logical());
    let result = if length >= SHORTEST && fusion::joins(operator, left_type, right_type) {
        fusion::binary(operator, left, right, length)
    } else {
        let (left, right) = (left.forced(), right.forced());
        Pairs { left: left.elements()?, right: right.elements()?, length, meter }.apply(operator, result_type)?
    };
    Ok(if attributes.is_some() { result.with_attributes(attributes) } else { result })
}

pub(super) fn common_length(left: &Datum, right: &Datum) -> Result<usize> {
    match (left.len(), right.len()) {
        (1, length) | (length, 1) => Ok(length),
        (one, other) if one == other => Ok(one),
        (one, other) => Err(Error::wrong_type(format!("the operands have different lengths: {one} and {other}"))),
    }
}

/// The left operand's attributes, or else the right's if `freely` or if the left is spread over it.
pub(super) fn inherited(left: &Datum, right: &Datum, freely: bool) -> Option<Rc<Record>> {
    left.attributes().or_else(|| right.attributes().filter(|_| freely || (left.len() == 1 && right.len() > 1))).cloned()
}

fn result_type(operator: Operator, left: Type, right: Type) -> Option<Type> {
    let highest = left.max(right);
    Some(match operator {
        _ if operator.is_comparison() => (left.is_numeric() == right.is_numeric()).then_some(Type::Boolean)?,
        _ if operator.is_logical() => (highest == Type::Boolean).then_some(highest)?,
        _ if highest == Type::String => return None,
        Operator::Divide => highest.max(Type::Double),
        Operator::Remainder => Type::Integer,
        Operator::Power if highest.is_complex() => Type::DComplex,
        Operator::Power => Type::Double,
        _ if highest == Type::Boolean => Type::Integer,
        _ => left.widest(right),
    })
}

fn compare_identities(operator: Operator, left: &Datum, right: &Datum) -> Result<Datum> {
    let is_same = match (&left.bare().0, &right.bare().0) {
        (Data::Record(one), Data::Record(other)) => Some(Rc::ptr_eq(one, other)),
        (Data::Function(one), Data::Function(other)) => Some(one.is_same(other)),
        (Data::Regex(one), Data::Regex(other)) => Some(Arc::ptr_eq(one, other)),
        _ => (left.numbers().is_err() && right.numbers().is_err()).then_some(false),
    };
    match (operator, is_same) {
        (Operator::Equal, Some(is_same)) => Ok(is_same.into()),
        (Operator::NotEqual, Some(is_same)) => Ok((!is_same).into()),
        _ => Err(mismatch(operator, left, right)),
    }
}

#[cold]
fn mismatch(operator: Operator, left: &Datum, right: &Datum) -> Error {
    let (symbol, left, right) = (operator.symbol(), left.type_name(), right.type_name());
    Error::wrong_type(format!("`{symbol}` does not apply to the types {left} and {right}"))
}

/// Two operands of one length, or of which one is a scalar.
pub(super) struct Pairs<'a> {
    pub left: Slice<'a>,
    pub right: Slice<'a>,
    pub length: usize,
    pub meter: &'a Meter,
}

impl Pairs<'_> {
    fn apply(&self, operator: Operator, result_type: Type) -> Result<Datum> {
        match (operator, result_type) {
            (Operator::And, _) => self.map(|a: &bool, b| a & b),
            (Operator::Or, _) => self.map(|a: &bool, b| a | b),
            (_, Type::Boolean) => self.compare(operator),
            (Operator::Remainder, _) => self.remainder(),
            (Operator::Divide, Type::Double) => self.map(|a: &f64, b| a / b),
            (Operator::Divide, Type::DComplex) => self.map(|a, b| complex_quotient(*a, *b)),
            (Operator::Divide, _) => self.map(|a, b| Complex32::convert(complex_quotient(*a, *b))),
            (Operator::Power, Type::Double) => self.map(|a, b| kernel::power(*a, *b)),
            (Operator::Power, _) => self.map(|a, b| complex_power(*a, *b)),
            (_, Type::Byte) => self.arithmetic(operator, u8::wrapping_add, u8::wrapping_sub, u8::wrapping_mul),
            (_, Type::Short) => self.arithmetic(operator, i16::wrapping_add, i16::wrapping_sub, i16::wrapping_mul),
            (_, Type::Integer) => self.arithmetic(operator, i32::wrapping_add, i32::wrapping_sub, i32::wrapping_mul),
            (_, Type::Float) => self.arithmetic(operator, f32::add, f32::sub, f32::mul),
            (_, Type::Double) => self.arithmetic(operator, f64::add, f64::sub, f64::mul),
            (_, Type::Complex) => self.arithmetic::<Complex32>(operator, Add::add, Sub::sub, Mul::mul),
            _ => self.arithmetic::<Complex64>(operator, Add::add, Sub::sub, Mul::mul),
        }
    }

    fn arithmetic<T: Number>(
        &self,
        operator: Operator,
        add: impl Fn(T, T) -> T,
        subtract: impl Fn(T, T) -> T,
        multiply: impl Fn(T, T) -> T,
    ) -> Result<Datum> {
        match operator {
            Operator::Add => self.map(|a, b| add(*a, *b)),
            Operator::Subtract => self.map(|a, b| subtract(*a, *b)),
            _ => self.map(|a, b| multiply(*a, *b)),
        }
    }

    fn compare(&self, comparison: Operator) -> Result<Datum> {
        let common = self.left.element_type().widest(self.right.element_type());
        with_type!(common, T => self.map(|a: &T, b| kernel::holds(comparison, a.compare(b))))
    }

    fn remainder(&self) -> Result<Datum> {
        let has_zero = with_numbers!(Slice, self.right, all => all.iter().any(|one| one.to_integer() == 0), _ => false);
        if has_zero && self.length > 0 {
            return Err(ErrorKind::DivisionByZero.into());
        }
        self.map(|a: &i32, b| a.checked_rem(*b).unwrap_or(0))
    }

    /// `function` of each pair, with both as a `T`.
    pub fn map<T: Stored, R: Stored>(&self, function: impl Fn(&T, &T) -> R) -> Result<Datum> {
        let only = |items: Slice| T::converted_at(items, 0).filter(|_| items.len() == 1);
        let (one_left, one_right) = (only(self.left), only(self.right));
        if let (Some(left), Some(right)) = (&one_left, &one_right) {
            return Ok(Datum::scalar(function(left, right)));
        }
        self.meter.admit(self.length.saturating_mul(size_of::<T>()))?;
        let (left, right) = (T::converted(self.left), T::converted(self.right));
        let mut results = pool::allocate(self.length);
        let (left, right) =
            (one_left.map_or(Side::Many(&left), Side::One), one_right.map_or(Side::Many(&right), Side::One));
        kernel::zip(left, right, &mut results, function);
        Ok(results.into())
    }
}

/// Smith's method, which does not overflow where the quotient does not.
fn complex_quotient(dividend: Complex64, divisor: Complex64) -> Complex64 {
    let (Complex64 { re: a, im: b }, Complex64 { re: c, im: d }) = (dividend, divisor);
    if c == 0.0 && d == 0.0 {
        Complex64::new(f64::INFINITY, f64::INFINITY)
    } else if c.abs() >= d.abs() {
        Complex64::new(a + b * (d / c), b - a * (d / c)) / (c + d * (d / c))
    } else {
        Complex64::new(a * (c / d) + b, b * (c / d) - a) / (c * (c / d) + d)
    }
}

pub(super) fn complex_power(base: Complex64, exponent: Complex64) -> Complex64 {
    match (base.is_nonzero(), exponent.is_nonzero()) {
        (true, _) => (exponent * base.ln()).exp(),
        (false, true) => Complex64::ZERO,
        (false, false) => Complex64::ONE,
    }
}

/// `-x`, in the same type. Booleans give integers.
pub fn negate(x: &Datum) -> Result<Datum> {
    match x.numbers()?.element_type() {
        Type::Byte => map_numbers(x, u8::wrapping_neg),
        Type::Short => map_numbers(x, i16::wrapping_neg),
        Type::Boolean | Type::Integer => map_numbers(x, i32::wrapping_neg),
        Type::Float => map_numbers(x, |x: f32| -x),
        Type::Double => map_numbers(x, |x: f64| -x),
        Type::Complex => map_numbers(x, |x: Complex32| -x),
        _ => map_numbers(x, |x: Complex64| -x),
    }
}

/// As [`negate`], with chains in and out.
pub(crate) fn negate_fused(mut x: Datum, meter: &Meter) -> Result<Datum> {
    let negation = Fusion::MapDoubles(|block, results| kernel::map(block, results, |x| -x));
    if let Some(chain) = fusion::call(negation, &mut x, meter)? {
        return Ok(chain);
    }
    meter.reserve(x.len(), x.element_type().map_or(0, |element| element.max(Type::Integer).width()))?;
    negate(&x.forced())
}

/// `!x`: whether each element is zero.
pub fn not(x: &Datum) -> Result<Datum> {
    map_numbers(x, |flag: bool| !flag)
}

macro_rules! operators {
    ($($name:ident: $operator:ident, $symbol:literal, $about:literal, $example:literal => $result:literal;)*) => {
        $(
            #[doc = concat!("`a ", $symbol, " b`. ", $about, ".")]
            pub fn $name(a: &Datum, b: &Datum) -> Result<Datum> {
                binary(Operator::$operator, a.clone(), b.clone(), &Meter::default()).map(Datum::forced)
            }
        )*

        fn register_binary(library: &mut Library<Glish>) {
            $(register_one(library, Operator::$operator, $about, $example, $result);)*
        }
    };
}

operators! {
    add: Add, "+", "Sums in the higher type, where whole numbers wrap", "[1, 2] + 0.5" => "[1.5 2.5]";
    subtract: Subtract, "-", "Differences in the higher type", "10 - 1:3" => "[9 8 7]";
    multiply: Multiply, "*", "Products in the higher type", "[1, 2, 6] * [5, 0, 3]" => "[5 0 18]";
    divide: Divide, "/", "Quotients, as doubles or complex numbers", "7 / 2" => "3.5";
    remainder: Remainder, "%", "Remainders of the truncated operands, with the sign of the left", "-7 % 3" => "-1";
    power: Power, "^", "Powers, as doubles or complex numbers", "2 ^ (1:3)" => "[2 4 8]";
    equal: Equal, "==", "Whether elements are equal, or two records or functions are one", "1:3 == 2" => "[F T F]";
    not_equal: NotEqual, "!=", "Whether elements differ", "\"a b\" != 'a'" => "[F T]";
    less: Less, "<", "Whether elements come earlier; complex numbers go by real part first", "1:3 < 2" => "[T F F]";
    less_or_equal: LessOrEqual, "<=", "Whether elements come no later", "1:3 <= 2" => "[T T F]";
    greater: Greater, ">", "Whether elements come later", "1:3 > 2" => "[F F T]";
    greater_or_equal: GreaterOrEqual, ">=", "Whether elements come no earlier", "1:3 >= 2" => "[F T T]";
    and: And, "&", "Whether both booleans are true", "[T, F] & T" => "[T F]";
    or: Or, "|", "Whether either boolean is true", "[T, F] | F" => "[T F]";
}

fn register_one(
    library: &mut Library<Glish>,
    operator: Operator,

    about: &'static str,
    example: &'static str,
    result: &'static str,
) {
    if operator == Operator::Subtract {
        library
            .add_with_context("-(a, [b])", minus)
            .about(about)
            .example(example, result)
            .example("-[1, -2]", "[-1 2]");
    } else {
        let apply = move |context: &mut Context, a: Datum, b: Datum| binary(operator, a, b, context.meter());
        library.add_with_context(&format!("{}(a, b)", operator.symbol()), apply).about(about).example(example, result);
    }
}

fn minus(context: &mut Context, a: Datum, b: Option<Datum>) -> Result<Datum> {
    match b {
        Some(b) => binary(Operator::Subtract, a, b, context.meter()),
        None => negate_fused(a, context.meter()),
    }
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Operators");
    register_binary(library);

    library.add("!(x)", not).hinted(Hint::SCANS).about("Whether each element is zero").example("![2, 0]", "[F T]");
    library
        .add_with_context(":(first, last)", |context: &mut Context, first: &Datum, last: &Datum| {
            super::sequences::span_of(first, last, context.meter())
        })
        .about("The integers from one number up or down to another")
        .example("3:1", "[3 2 1]");
}
