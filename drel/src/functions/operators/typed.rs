//! The operators as plain functions, and under their symbols in the library.

use dialects_core::kit::{Entry, Meter};
use dialects_core::{Library, Result};

use super::Binary;
use crate::Drel;
use crate::functions::adapter::{Context, Hint};
use crate::value::Datum;

macro_rules! with_default_limits {
    ($($(#[$doc:meta])* $name:ident = $metered:ident($($operand:ident),*);)*) => {$(
        $(#[$doc])*
        pub fn $name($($operand: &Datum),*) -> Result<Datum> {
            super::$metered($($operand,)* &Meter::default())
        }
    )*};
}

with_default_limits! {
    /// `+`: the sum of numbers or lists, or two strings joined.
    add = add(left, right);
    /// `-`: the difference of numbers or lists.
    subtract = subtract(left, right);
    /// `*`: the product of numbers, vectors or matrices.
    multiply = multiply(left, right);
    /// `/`: the quotient of numbers or lists, never an integer.
    divide = divide(left, right);
    /// `**`: a number to a power.
    power = power(base, exponent);
    /// `^`: the cross product. Unlike [`cross`](crate::functions::cross), it refuses other shapes.
    cross_product = cross(left, right);
    /// Unary `-`.
    negate = negate(operand);
    /// `==`.
    equal = equal(left, right);
    /// `!=`.
    not_equal = not_equal(left, right);
    /// `<`.
    less = less(left, right);
    /// `<=`.
    less_or_equal = less_or_equal(left, right);
    /// `>`.
    greater = greater(left, right);
    /// `>=`.
    greater_or_equal = greater_or_equal(left, right);
    /// `in`: whether it is an element of a list, a part of a string or a key of a table.
    is_in = is_in(member, container);
    /// `not in`.
    not_in = not_in(member, container);
    /// `and`.
    and = and(left, right);
    /// `or`.
    or = or(left, right);
    /// `not`.
    not = not(operand);
    /// `container[index]`.
    subscript = subscript(container, index);
}

/// `sequence[start:end:step]`.
pub fn slice(sequence: &Datum, start: Option<i64>, end: Option<i64>, step: Option<i64>) -> Result<Datum> {
    super::subscripts::slice(sequence, &[start, end, step].map(|bound| bound.map(Datum::from)), &Meter::default())
}

fn binary<'a>(library: &'a mut Library<Drel>, signature: &str, operator: Binary) -> &'a mut Entry<Drel> {
    let apply = move |context: &mut Context, left: &Datum, right: &Datum| operator(left, right, &context.meter);
    library.add_with_context(signature, apply).hinted(Hint::Unfiltered)
}

fn plus(context: &mut Context, left: &Datum, right: Option<&Datum>) -> Result<Datum> {
    right.map_or_else(|| super::affirm(left, &context.meter), |right| super::add(left, right, &context.meter))
}

fn minus(context: &mut Context, left: &Datum, right: Option<&Datum>) -> Result<Datum> {
    right.map_or_else(|| super::negate(left, &context.meter), |right| super::subtract(left, right, &context.meter))
}

pub(in crate::functions) fn register(library: &mut Library<Drel>) {
    library.family("Operators");
    library
        .add_with_context("+(left, [right])", plus)
        .about("Sum of numbers or lists, or two strings joined")
        .example("[1, ?] + 1", "[2, missing]");
    library.add_with_context("-(left, [right])", minus).about("Difference or negation").example("5 - [1, 2]", "[4, 3]");
    binary(library, "*(left, right)", super::multiply)
        .about("Product of numbers, vectors or matrices")
        .example("[[1, 2], [3, 4]] * [1, 1]", "[3, 7]");
    binary(library, "/(left, right)", super::divide).about("Quotient, never an integer").example("6 / 3", "2.0");
    binary(library, "**(base, exponent)", super::power).about("Power").example("2 ** 64", "18446744073709551616");
    binary(library, "^(left, right)", super::cross)
        .about("Cross product")
        .example("[1, 0, 0] ^ [0, 1, 0]", "[0, 0, 1]");
    binary(library, "==(left, right)", super::equal)
        .about("Equal, by value and deeply")
        .example("[1] == [1.0]", "true");
    binary(library, "!=(left, right)", super::not_equal).about("Not equal").example("1 != NULL", "true");
    binary(library, "<(left, right)", super::less).about("Less, of numbers or strings").example("'Z' < 'a'", "true");
    binary(library, "<=(left, right)", super::less_or_equal).about("Less or equal").example("1 <= 1.0", "true");
    binary(library, ">(left, right)", super::greater).about("Greater").example("? > 1", "missing");
    binary(library, ">=(left, right)", super::greater_or_equal).about("Greater or equal").example("1 >= 2", "false");
    binary(library, "in(member, container)", super::is_in)
        .about("Element of a list, part of a string or key of a table")
        .example("'y' in 'xyz'", "true");
    binary(library, "not in(member, container)", super::not_in)
        .about("Not a member")
        .example("3 not in [1, 2]", "true");
    binary(library, "and(left, right)", super::and).alias("&&").about("Both").example("false and ?", "false");
    binary(library, "or(left, right)", super::or).alias("||").about("Either").example("? or true", "missing");
    library
        .add_with_context("not(operand)", |context: &mut Context, operand: &Datum| super::not(operand, &context.meter))
        .about("The opposite of a boolean")
        .example("not 1 == 2", "true");
    binary(library, "[](container, index)", super::subscript)
        .about("Element of a list or string, from 0 or from the end, or value of a table")
        .example("[4, 5, 6][-1]", "6");
}
