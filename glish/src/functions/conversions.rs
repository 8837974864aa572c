//! The `as_` functions.

use dialects_core::kit::Meter;
use dialects_core::{Library, Result};

use super::adapter::{Context, Hint, Runtime, map_numbers};
use crate::Glish;
use crate::print::{Printer, Purpose, Style};
use crate::value::Datum;
use crate::vector::{Complex32, Complex64, Number, Slice, Strings, Text, Type, is_blank};

/// Numbers as booleans, or whether strings are not empty.
pub fn as_boolean(x: &Datum) -> Result<Datum> {
    convert::<bool, _>(x, |text| !text.is_empty())
}

/// Numbers truncated and wrapped to bytes, or the bytes of the text of strings.
pub fn as_byte(x: &Datum) -> Result<Datum> {
    bytes(x, &Meter::default())
}

/// Numbers truncated and wrapped to 16 bits. Strings are read as C's `atoi` reads them.
pub fn as_short(x: &Datum) -> Result<Datum> {
    convert::<i16, _>(x, read_integer)
}

/// Numbers truncated and wrapped to 32 bits. Strings are read as C's `atoi` reads them.
pub fn as_integer(x: &Datum) -> Result<Datum> {
    convert::<i32, _>(x, read_integer)
}

/// Numbers in single precision. Strings are read as C's `atof` reads them.
pub fn as_float(x: &Datum) -> Result<Datum> {
    convert::<f32, _>(x, |text| read_real(text).0)
}

/// Numbers in double precision. Strings are read as C's `atof` reads them.
pub fn as_double(x: &Datum) -> Result<Datum> {
    convert::<f64, _>(x, |text| read_real(text).0)
}

/// Complex numbers in single precision. Strings may be written as `2`, `3i` or `1-2i`.
pub fn as_complex(x: &Datum) -> Result<Datum> {
    convert::<Complex32, _>(x, read_complex)
}

/// Complex numbers in double precision. Strings may be written as `2`, `3i` or `1-2i`.
pub fn as_dcomplex(x: &Datum) -> Result<Datum> {
    convert::<Complex64, _>(x, read_complex)
}

/// One string for each element, with 12 digits for doubles. Bytes become one string.
pub fn as_string(x: &Datum) -> Result<Vec<Text>> {
    strings(x, Style::default(), &Meter::default())
}

/// The value as a text that `eval` reads.
pub fn as_evalstr(x: &Datum) -> Result<Text> {
    Printer::new(Style::default(), Purpose::Source, &Meter::default()).text_of(x).map(Text::from)
}

fn convert<T: Number, Read: Number>(x: &Datum, read: impl Fn(&[u8]) -> Read) -> Result<Datum> {
    match x.elements()? {
        Slice::String(strings) => Ok(strings.iter().map(|text| T::convert(read(text))).collect::<Vec<_>>().into()),
        numbers if numbers.element_type() == T::TYPE => Ok(x.clone()),
        numbers if numbers.len() == 1 => map_numbers(x, |number: T| number),
        numbers => Ok(Datum::from(T::converted(numbers).into_owned()).like(x)),
    }
}

fn bytes(x: &Datum, meter: &Meter) -> Result<Datum> {
    if x.element_type() != Some(Type::String) {
        return convert::<u8, _>(x.bare(), read_integer);
    }
    Printer::new(Style::default(), Purpose::Print, meter).text_of(x.bare()).map(Datum::from)
}

fn strings(x: &Datum, style: Style, meter: &Meter) -> Result<Vec<Text>> {
    const DOUBLE_DIGITS: usize = 12;
    let items = match x.slice() {
        Some(Slice::String(strings)) => return Ok(strings.to_vec()),
        Some(Slice::Byte(bytes)) => return Ok(vec![bytes.into()]),
        Some(items) => items,
        None => return Ok(vec![Printer::new(style, Purpose::Print, meter).text_of(x)?.into()]),
    };
    let mut style = style.overridden_by(x.attribute("print"));
    if matches!(items.element_type(), Type::Double | Type::DComplex) {
        style.precision.get_or_insert(DOUBLE_DIGITS);
    }
    let (mut printer, mut strings) = (Printer::new(style, Purpose::Print, meter), Strings::default());
    for position in 0..items.len() {
        printer.text.clear();
        printer.element(items, position)?;
        strings.push(&printer.text, meter)?;
    }
    Ok(strings.items)
}

fn without_blanks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| is_blank(byte)).count()..]
}

fn sign_length(text: &[u8]) -> usize {
    matches!(text.first(), Some(b'+' | b'-')).into()
}

fn digits_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

fn read_integer(text: &[u8]) -> i32 {
    let text = without_blanks(text);
    let (digits, sign) = (&text[sign_length(text)..], if text.starts_with(b"-") { -1 } else { 1 });
    let append = |number: i64, digit: &u8| number.saturating_mul(10).saturating_add(sign * i64::from(digit - b'0'));
    digits[..digits_length(digits)].iter().fold(0, append) as i32
}

/// The number that a text begins with, or else 0, and the rest of the text.
pub(super) fn read_real(text: &[u8]) -> (f64, &[u8]) {
    let text = without_blanks(text);
    let mut end = sign_length(text);
    if let Some((magnitude, rest)) = read_hexadecimal(&text[end..]) {
        return (if text.starts_with(b"-") { -magnitude } else { magnitude }, rest);
    }
    let begins =
        |word: &&&str| text[end..].get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word.as_bytes()));
    if let Some(word) = ["infinity", "inf", "nan"].iter().find(begins) {
        end += word.len();
    } else {
        end += digits_length(&text[end..]);
        if text.get(end) == Some(&b'.') {
            end += 1 + digits_length(&text[end + 1..]);
        }
        if let [b'e' | b'E', exponent @ ..] = &text[end..]
            && let digits @ 1.. = digits_length(&exponent[sign_length(exponent)..])
        {
            end += 1 + sign_length(exponent) + digits;
        }
    }
    let number = str::from_utf8(&text[..end]).ok().and_then(|written| written.parse().ok());
    number.map_or((0.0, text), |number| (number, &text[end..]))
}

/// As `0x1.8p3`, whose point and binary exponent may be left out.
fn read_hexadecimal(text: &[u8]) -> Option<(f64, &[u8])> {
    let [b'0', b'x' | b'X', digits @ ..] = text else { return None };
    let digit = |text: &[u8]| char::from(*text.first()?).to_digit(16).map(f64::from);
    let (mut rest, mut number, mut weight) = (digits, 0.0, 1.0);
    while let Some(digit) = digit(rest) {
        (number, rest) = (number * 16.0 + digit, &rest[1..]);
    }
    rest = rest.strip_prefix(b".").unwrap_or(rest);
    while let Some(digit) = digit(rest) {
        weight /= 16.0;
        (number, rest) = (number + digit * weight, &rest[1..]);
    }
    if let [b'p' | b'P', exponent @ ..] = rest
        && let length @ 1.. = digits_length(&exponent[sign_length(exponent)..])
    {
        return Some((number * f64::from(read_integer(exponent)).exp2(), &exponent[sign_length(exponent) + length..]));
    }
    Some((number, rest))
}

fn read_complex(text: &[u8]) -> Complex64 {
    match read_real(text) {
        (imaginary, [b'i', ..]) => Complex64::new(0.0, imaginary),
        (real, rest) => match read_real(rest) {
            (imaginary, [b'i', ..]) => Complex64::new(real, imaginary),
            _ => real.into(),
        },
    }
}

pub(super) fn register(library: &mut Library<Glish>) {
    type Conversion = fn(&Datum) -> Result<Datum>;
    library.family("Conversions");
    let numeric: [(&str, Conversion, Type, &str, &str, &str); 7] = [
        (
            "as_boolean(x)",
            as_boolean,
            Type::Boolean,
            "Whether each element is not zero or empty",
            "as_boolean([3, 0])",
            "[T F]",
        ),
        (
            "as_short(x)",
            as_short,
            Type::Short,
            "Each element truncated and wrapped to 16 bits",
            "as_short(70000)",
            "4464",
        ),
        ("as_integer(x)", as_integer, Type::Integer, "Each element truncated to an integer", "as_integer(-3.9)", "-3"),
        ("as_float(x)", as_float, Type::Float, "Each element in single precision", "as_float('2e3')", "2000"),
        ("as_double(x)", as_double, Type::Double, "Each element in double precision", "as_double('1.5x')", "1.5"),
        ("as_complex(x)", as_complex, Type::Complex, "Each element as a complex number", "as_complex(2)", "2+0i"),
        (
            "as_dcomplex(x)",
            as_dcomplex,
            Type::DComplex,
            "Each element as a complex double",
            "as_dcomplex('3i')",
            "0+3i",
        ),
    ];
    for (signature, function, made, about, example, result) in numeric {
        library.add(signature, function).hinted(Hint::makes(made.width())).about(about).example(example, result);
    }
    library
        .add_with_context("as_byte(x)", |context: &mut Context, x: &Datum| bytes(x, context.meter()))
        .hinted(Hint::SCANS)
        .about("Each number wrapped to 8 bits, or the bytes of a text")
        .example("as_byte('ab')", "[97 98]");
    library
        .add_with_context("as_string(x)", |context: &mut Context, x: &Datum| {
            strings(x, context.style(), context.meter())
        })
        .hinted(Hint::makes(1))
        .about("One string for each element; bytes become one string")
        .example("as_string(1/3)", "0.333333333333");
    library
        .add_with_context("as_evalstr(x)", |context: &mut Context, x: &Datum| {
            context.printer(Purpose::Source).text_of(x).map(Text::from)
        })
        .about("The value as a text that eval reads")
        .example("as_evalstr([2.0, 0.5])", "[2.0, 0.5]");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_read_as_far_as_it_goes() {
        let read = |text: &str| read_real(text.as_bytes()).0;
        assert_eq!([" -.5e1x", "1e", "1e+", ".", "-", "INF"].map(read), [-5.0, 1.0, 1.0, 0.0, 0.0, f64::INFINITY]);
        assert_eq!(["0x10", "-0X1.8p3z", "0xg"].map(read), [16.0, -12.0, 0.0]);
        assert_eq!(read_complex(b"1.5-2e1i"), Complex64::new(1.5, -20.0));
    }
}
