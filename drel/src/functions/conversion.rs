//! Making one kind of value from another.

use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Hint, Signal};
use crate::Drel;
use crate::print::count_writing;
use crate::value::{Complex, Datum, Integer, List, Number, Table, Text};

/// The complex number with these parts.
pub fn complex(re: f64, im: f64) -> Complex {
    Complex::new(re, im)
}

/// The real part.
pub fn real(z: Complex) -> f64 {
    z.re
}

/// The imaginary part.
pub fn imag(z: Complex) -> f64 {
    z.im
}

/// The number rounded towards zero, if it is finite.
pub fn integer(x: Number) -> Option<Integer> {
    match x {
        Number::Integer(integer) => Some(integer),
        Number::Real(real) => Integer::truncating(real),
    }
}

/// The number as a real, if it is not too large for one.
pub fn float(x: Number) -> Option<f64> {
    Some(x.to_f64()).filter(|real| real.is_finite())
}

/// A list of the arguments.
pub fn list(elements: &[Datum]) -> List {
    elements.iter().cloned().collect()
}

/// The original's `List`, which gives a single list back as it is.
pub fn list_original(elements: &[Datum]) -> List {
    if let [Datum::List(only)] = elements { only.clone() } else { list(elements) }
}

/// A table of keys and values given in turn, if each key is a string and has a value.
pub fn table(keys_and_values: &[Datum]) -> Option<Table> {
    let entry = |pair: &[Datum]| match pair {
        [Datum::Text(key), value] => Some((key.clone(), value.clone())),
        _ => None,
    };
    keys_and_values.chunks(2).map(entry).collect()
}

/// The number that the whole string spells: an integer if it has only digits after its sign.
pub fn numb(text: &str) -> Option<Number> {
    let is_decimal = || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let real = || text.parse().ok().filter(|real: &f64| real.is_finite() && is_decimal());
    atoi(text).map(Number::Integer).or_else(|| real().map(Number::Real))
}

/// The integer that an optional sign and digits spell.
pub fn atoi(text: &str) -> Option<Integer> {
    Integer::parse(text, 10)
}

/// The string, compared from now on without regard to letter case.
pub fn caseless(text: &str) -> Text {
    Text::from(text).into_caseless()
}

/// The character with this code point.
pub fn char(code_point: i64) -> Option<char> {
    u32::try_from(code_point).ok().and_then(char::from_u32)
}

/// The integer's decimal digits.
pub fn repr(integer: &Integer) -> String {
    integer.to_string()
}

/// Whether the value is `missing`.
pub fn is_missing(value: &Datum) -> bool {
    value.is_missing()
}

fn list_as_followed(context: &mut Context, elements: &[Datum]) -> Result<Datum, Signal> {
    Ok(if context.engine.follows_original() { list_original(elements) } else { list(elements) }.into())
}

/// A wrong number of arguments comes before a missing one.
fn table_of_pairs(context: &mut Context, arguments: &[Datum]) -> Result<Datum, Signal> {
    if !arguments.len().is_multiple_of(2) {
        return Err(Error::arguments("`Table` takes a value for each key, so an even number of arguments").into());
    }
    arguments.iter().step_by(2).try_for_each(|key| key.count_pass(&context.meter))?;
    Ok(if arguments.iter().any(is_missing) { Datum::Missing } else { table(arguments).into() })
}

fn counted_numb(context: &mut Context, text: &str) -> Result<Option<Number>> {
    Integer::admit_digits(text, &context.meter).map(|()| numb(text))
}

fn counted_atoi(context: &mut Context, text: &str) -> Result<Option<Integer>> {
    Integer::admit_digits(text, &context.meter).map(|()| atoi(text))
}

fn counted_repr(context: &mut Context, integer: &Integer) -> Result<String> {
    Integer::count_division(integer.size(), &context.meter).map(|()| repr(integer))
}

fn print(context: &mut Context, value: &Datum) -> Result<Datum> {
    count_writing(value, &context.meter)?;
    context.engine.trace(&if let Datum::Text(text) = value { format!("{}\n", &**text) } else { format!("{value}\n") });
    Ok(Datum::Null)
}

pub(super) fn register(library: &mut Library<Drel>) {
    library.family("Conversion");
    library
        .add("Complex(re, im)", complex)
        .about("Complex number with these parts")
        .example("Complex(1, 2.5)", "1.0+2.5j");
    library.add("Real(z)", real).about("Real part").example("Real(3 + 4j)", "3.0");
    library.add("Imag(z)", imag).about("Imaginary part").example("Imag(3 + 4j)", "4.0");
    library.add("Integer(x)", integer).about("Rounds towards zero, to an integer").example("Integer(-2.7)", "-2");
    library.add("Float(x)", float).about("The number as a real").example("Float(3)", "3.0");
    library
        .add_raw("List(elements...)", list_as_followed)
        .hinted(Hint::Quick)
        .about("List of the arguments. The original gives a single list back as it is")
        .example("List(1, 'a')", r#"[1, "a"]"#);
    library
        .add_raw("Table(keys_and_values...)", table_of_pairs)
        .hinted(Hint::Unfiltered)
        .about("Table of string keys and values, given in turn")
        .example("Table('C', 6, 'O', 8)", r#"{"C": 6, "O": 8}"#);
    library
        .add_with_context("Numb(string)", counted_numb)
        .about("The decimal number that the whole string spells")
        .example("Numb('-1.5e3')", "-1500.0")
        .example("Numb('1.2(3)')", "NULL");
    library
        .add_with_context("AtoI(string)", counted_atoi)
        .about("The integer that an optional sign and digits spell")
        .example("AtoI('-12')", "-12");
    library
        .add("Caseless(string)", caseless)
        .about("The string, compared without regard to letter case")
        .example("Caseless('Uani') == 'UANI'", "true");
    library.add("Char(code_point)", char).about("Character with a Unicode code point").example("Char(197)", r#""Å""#);
    library
        .add_with_context("Repr(integer)", counted_repr)
        .about("Decimal digits of an integer")
        .example("Repr(0x1F)", r#""31""#);
    library
        .add("Is_missing(value)", is_missing)
        .hinted(Hint::Unfiltered)
        .about("Whether the value is missing, which no comparison can tell")
        .example("Is_missing(? + 1)", "true");
    library
        .add_with_context("print(value)", print)
        .about("Writes the value to standard error, and gives NULL")
        .example("print('checked')", "NULL");
}
