//! Number literals.

use std::str::FromStr;

use dialects_core::kit::Scanner;
use dialects_core::{Error, Result};

use crate::number::{Format, Number, Rules, integer};

/// Reads the number that comes next, if one does.
pub(super) fn read(scanner: &mut Scanner, rules: Rules) -> Option<Result<Number>> {
    let start = scanner.position();
    let mut ahead = *scanner;
    let number = if ahead.eat("#") { in_radix(&mut ahead) } else { decimal(&mut ahead, rules) }?;
    *scanner = ahead;
    let admitted = number.and_then(|number| rules.admit(number).map(|()| number));
    Some(admitted.map_err(|error| error.at(scanner.span_since(start))))
}

fn in_radix(scanner: &mut Scanner) -> Option<Result<Number>> {
    let radix = match scanner.advance()?.to_ascii_lowercase() {
        'x' => 16,
        'o' => 8,
        'b' => 2,
        _ => return None,
    };
    let start = scanner.position();
    digits(scanner, radix).then(|| whole(scanner.since(start), radix).map(Number::Integer))
}

fn decimal(scanner: &mut Scanner, rules: Rules) -> Option<Result<Number>> {
    let start = scanner.position();
    sign(scanner);
    let has_digits = digits(scanner, 10);
    let before = scanner.since(start);
    if has_digits && let Some(denominator) = denominator(scanner) {
        let ratio = || Number::ratio(whole(before, 10)?, whole(denominator, 10)?);
        return Some(rules.refuse_in_original("ratios").and_then(|()| ratio()));
    }
    let has_point = scanner.eat(".");
    let has_fraction = has_point && digits(scanner, 10);
    if !has_digits && !has_fraction {
        return None;
    }
    let mantissa = scanner.since(start);
    Some(match exponent(scanner) {
        Some((format, power)) => float(mantissa, power, format),
        None if has_point => float(mantissa, "0", Format::Single),
        None => whole(mantissa, 10).map(Number::Integer),
    })
}

fn denominator<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let mut ahead = *scanner;
    let start = ahead.position() + 1;
    (ahead.eat("/") && digits(&mut ahead, 10)).then(|| {
        *scanner = ahead;
        ahead.since(start)
    })
}

fn exponent<'a>(scanner: &mut Scanner<'a>) -> Option<(Format, &'a str)> {
    let mut ahead = *scanner;
    let format = match ahead.advance()?.to_ascii_lowercase() {
        'e' | 's' => Format::Single,
        'd' | 'x' => Format::Double,
        _ => return None,
    };
    let start = ahead.position();
    sign(&mut ahead);
    digits(&mut ahead, 10).then(|| {
        *scanner = ahead;
        (format, ahead.since(start))
    })
}

fn sign(scanner: &mut Scanner) {
    let _ = scanner.eat("+") || scanner.eat("-");
}

/// Reads digits, with single underscores between them, and tells whether there were any.
fn digits(scanner: &mut Scanner, radix: u32) -> bool {
    let is_digit = |next: char| next.is_digit(radix);
    if scanner.take_while(is_digit).is_empty() {
        return false;
    }
    while scanner.peek_second().is_some_and(is_digit) && scanner.eat("_") {
        scanner.take_while(is_digit);
    }
    true
}

fn whole(text: &str, radix: u32) -> Result<i64> {
    i64::from_str_radix(&text.replace('_', ""), radix).map_err(|_| integer::overflow())
}

fn float(mantissa: &str, power: &str, format: Format) -> Result<Number> {
    let text = format!("{mantissa}e{power}").replace('_', "");
    let value = match format {
        Format::Single => text.parse::<f32>().map(f64::from),
        Format::Double => text.parse(),
    };
    let value = value.map_err(|_| Error::syntax("malformed float"))?;
    let is_zero = !mantissa.contains(|digit| ('1'..='9').contains(&digit));
    if is_zero { format.result(value) } else { format.nonzero_result(value) }.map(Number::from)
}

impl FromStr for Number {
    type Err = Error;

    /// Reads a literal, or a complex number as it is printed.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = || Error::syntax(format!("`{text}` is not a number"));
        let mut scanner = Scanner::new(text);
        let mut number = read(&mut scanner, Rules::MANUAL).ok_or_else(malformed)??;
        if scanner.rest().starts_with(['+', '-']) {
            let imaginary = read(&mut scanner, Rules::MANUAL).filter(|_| scanner.eat("i")).ok_or_else(malformed)??;
            number = Self::rectangular(number.real()?, imaginary.real()?);
        }
        if scanner.rest().is_empty() { Ok(number) } else { Err(malformed()) }
    }
}
