//! `sprintf` and `printf`.

use dialects_core::kit::Meter;
use dialects_core::kit::digits::Digits;
use dialects_core::{Error, Library, Result};

use super::adapter::{Context, Outcome, Runtime};
use super::strings::text_of;
use crate::Glish;
use crate::print::general;
use crate::value::Datum;
use crate::vector::{Stored, Strings, Text};

/// C's `sprintf` once for each element, as often as the shortest argument has elements.
/// `%r` and `%R` write Roman numerals. Without arguments the format is returned as it is.
pub fn sprintf(format: &[u8], arguments: &[Datum]) -> Result<Vec<Text>> {
    format_all(format, arguments, &Meter::default())
}

fn format_all(format: &[u8], arguments: &[Datum], meter: &Meter) -> Result<Vec<Text>> {
    let Some(count) = arguments.iter().map(Datum::len).min() else { return Ok(vec![format.into()]) };
    let mut results = Strings::default();
    for position in 0..count {
        meter.reserve(format.len(), 1)?;
        let mut formatter = Formatter { format, arguments: arguments.iter(), position, text: Vec::new(), meter };
        formatter.run()?;
        results.push(&formatter.text, meter)?;
    }
    Ok(results.items)
}

/// What stands between `%` and the letter.
#[derive(Default)]
struct Specification {
    to_left: bool,
    with_zeros: bool,
    is_alternate: bool,
    /// What a number that is not negative begins with.
    plus: &'static str,
    width: usize,
    precision: Option<usize>,
}

struct Formatter<'a> {
    /// What is still to be read.
    format: &'a [u8],
    arguments: std::slice::Iter<'a, Datum>,
    position: usize,
    text: Vec<u8>,
    meter: &'a Meter,
}

impl<'a> Formatter<'a> {
    fn run(&mut self) -> Result<()> {
        while let Some(&byte) = self.format.split_off_first() {
            if byte != b'%' || self.eat(b'%') {
                self.text.push(byte);
            } else {
                let specification = self.specification()?;
                self.convert(specification)?;
            }
        }
        Ok(())
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.format.first() == Some(&byte) && self.format.split_off_first().is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.format) = self.format.split_at(self.format.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    fn specification(&mut self) -> Result<Specification> {
        let flags = self.take_while(|byte| b"-+ #0".contains(byte));
        let has = |flag| flags.contains(&flag);
        let width = self.count()?;
        let precision = if self.eat(b'.') { usize::try_from(self.count()?).ok() } else { None };
        let specification = Specification {
            to_left: has(b'-') || width < 0,
            with_zeros: has(b'0'),
            is_alternate: has(b'#'),
            plus: [(b'+', "+"), (b' ', " ")].into_iter().find(|&(flag, _)| has(flag)).map_or("", |(_, plus)| plus),
            width: usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX),
            precision,
        };
        self.meter.reserve(specification.width.max(precision.unwrap_or(0)), 1)?;
        Ok(specification)
    }

    fn count(&mut self) -> Result<i64> {
        if self.eat(b'*') {
            return Ok(self.number::<f64>()? as i64);
        }
        let digits = self.take_while(u8::is_ascii_digit);
        Ok(digits.iter().fold(0i64, |count, digit| count.saturating_mul(10).saturating_add((digit - b'0').into())))
    }

    fn argument(&mut self) -> Result<&'a Datum> {
        self.arguments.next().ok_or_else(|| Error::arguments("the format needs more arguments"))
    }

    fn number<T: Stored>(&mut self) -> Result<T> {
        Ok(T::converted_at(self.argument()?.numbers()?, self.position).unwrap_or_default())
    }

    fn convert(&mut self, mut specification: Specification) -> Result<()> {
        let letter = *self.format.split_off_first().ok_or_else(|| Error::domain("the format ends after `%`"))?;
        let (mut prefix, mut body) = match letter {
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => whole(self.number()?, letter, &mut specification),
            b'e' | b'E' | b'f' | b'g' | b'G' => floating(self.number()?, letter, &mut specification),
            b'r' | b'R' => (String::new(), roman(self.number()?)?),
            b'c' => return self.number().and_then(|byte| self.pad(b"", &[byte], &specification, false)),
            b's' => {
                let text = &self.argument()?.strings()?[self.position];
                let shown = &text[..specification.precision.unwrap_or(usize::MAX).min(text.len())];
                return self.pad(b"", shown, &specification, false);
            }
            other => return Err(Error::domain(format!("a format has no conversion `%{}`", other.escape_ascii()))),
        };
        if letter.is_ascii_uppercase() {
            prefix.make_ascii_uppercase();
            body.make_ascii_uppercase();
        }
        let with_zeros = specification.with_zeros && !letter.eq_ignore_ascii_case(&b'r');
        self.pad(prefix.as_bytes(), body.as_bytes(), &specification, with_zeros)
    }

    fn pad(&mut self, prefix: &[u8], body: &[u8], specification: &Specification, with_zeros: bool) -> Result<()> {
        let gap = specification.width.saturating_sub(prefix.len() + body.len());
        self.meter.admit(self.text.len() + prefix.len() + body.len() + gap)?;
        let (before, zeros, after) = match (specification.to_left, with_zeros) {
            (true, _) => (0, 0, gap),
            (_, true) => (0, gap, 0),
            _ => (gap, 0, 0),
        };
        self.text.resize(self.text.len() + before, b' ');
        self.text.extend_from_slice(prefix);
        self.text.resize(self.text.len() + zeros, b'0');
        self.text.extend_from_slice(body);
        self.text.resize(self.text.len() + after, b' ');
        Ok(())
    }
}

/// The sign or base, and the digits.
fn whole(integer: i32, letter: u8, specification: &mut Specification) -> (String, String) {
    let marks_base = specification.is_alternate && integer != 0;
    let (prefix, digits) = match letter {
        b'd' | b'i' => (if integer < 0 { "-" } else { specification.plus }, integer.unsigned_abs().to_string()),
        b'u' => ("", integer.cast_unsigned().to_string()),
        b'o' => ("", format!("{}{integer:o}", if marks_base { "0" } else { "" })),
        _ => (if marks_base { "0x" } else { "" }, format!("{integer:x}")),
    };
    specification.with_zeros &= specification.precision.is_none();
    let digits = match specification.precision {
        Some(0) if integer == 0 && !(letter == b'o' && specification.is_alternate) => String::new(),
        precision => "0".repeat(precision.unwrap_or(0).saturating_sub(digits.len())) + &digits,
    };
    (prefix.to_owned(), digits)
}

/// The sign, and the rest.
fn floating(real: f64, letter: u8, specification: &mut Specification) -> (String, String) {
    // No double has more digits after its point.
    const MOST_DECIMALS: usize = 1074;
    let sign = if real.is_sign_negative() && !real.is_nan() { "-" } else { specification.plus };
    let (magnitude, precision) = (real.abs(), specification.precision.unwrap_or(6));
    specification.with_zeros &= real.is_finite();
    let mut body = match letter.to_ascii_lowercase() {
        _ if !real.is_finite() => return (sign.to_owned(), general(magnitude, 1)),
        b'e' => Digits::rounded(magnitude, precision + 1).exponential(),
        b'f' => {
            let decimals = precision.min(MOST_DECIMALS);
            format!("{magnitude:.decimals$}") + &"0".repeat(precision - decimals)
        }
        _ if specification.is_alternate => {
            let digits = Digits::rounded(magnitude, precision);
            let is_plain = (-4..precision.max(1) as i64).contains(&digits.exponent.into());
            if is_plain { digits.plain() } else { digits.exponential() }
        }
        _ => general(magnitude, precision.min(MOST_DECIMALS)),
    };
    if specification.is_alternate && !body.contains('.') {
        body.insert(body.find('e').unwrap_or(body.len()), '.');
    }
    (sign.to_owned(), body)
}

fn roman(mut number: i32) -> Result<String> {
    const NUMERALS: [(i32, &str); 13] = [
        (1000, "m"),
        (900, "cm"),
        (500, "d"),
        (400, "cd"),
        (100, "c"),
        (90, "xc"),
        (50, "l"),
        (40, "xl"),
        (10, "x"),
        (9, "ix"),
        (5, "v"),
        (4, "iv"),
        (1, "i"),
    ];
    if number < 0 {
        return Err(Error::domain(format!("{number} has no Roman numeral")));
    }
    let mut text = String::new();
    for (value, numeral) in NUMERALS {
        text.push_str(&numeral.repeat((number / value) as usize));
        number %= value;
    }
    Ok(text)
}

fn formatted(context: &Context, arguments: &[Datum]) -> Result<Vec<Text>> {
    match (arguments[0].strings()?, &arguments[1..]) {
        (untouched, []) => Ok(untouched.to_vec()),
        (_, values) => format_all(&text_of(context, &arguments[0])?, values, context.meter()),
    }
}

fn printf(context: &mut Context, arguments: &[Datum]) -> Outcome {
    for text in formatted(context, arguments)? {
        context.meter().reserve(text.len(), 1)?;
        context.engine().print(&text)?;
    }
    Ok(Datum::TRUE)
}

pub(super) fn register(library: &mut Library<Glish>) {
    library
        .add_raw("sprintf(format, x...)", |context: &mut Context, arguments: &[Datum]| -> Outcome {
            Ok(formatted(context, arguments)?.into())
        })
        .about("C's sprintf, once for each element of the shortest argument; %r and %R write Roman numerals")
        .example("sprintf('%02d:%.1f', 1:2, [0.25, 7])", "01:0.2 02:7.0");
    library
        .add_raw("printf(format, x...)", printf)
        .about("Writes what sprintf gives, with nothing between or after")
        .example("ok := printf('%d;', 1:3)", "1;2;3;");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_widths_and_precisions_are_those_of_c() {
        for (format, real, text) in [
            ("%+08.2f|", -1.5, "-0001.50|"),
            ("%-6d|", 42.9, "42    |"),
            ("% d", 7.0, " 7"),
            ("%06.3d", 7.0, "   007"),
            ("%.0d", 0.0, ""),
            ("%#o", 8.0, "010"),
            ("%#06X", 255.0, "0X00FF"),
            ("%u", -1.0, "4294967295"),
            ("%#.0f", 3.0, "3."),
            ("%#.0e", 30.0, "3.e+01"),
            ("%#g", 1.5, "1.50000"),
            ("%.0g", 15.0, "2e+01"),
            ("%06f", f64::NEG_INFINITY, "  -inf"),
            ("%5R", 14.0, "  XIV"),
        ] {
            assert_eq!(sprintf(format.as_bytes(), &[real.into()]).unwrap(), [text.into()], "{format}");
        }
    }
}
