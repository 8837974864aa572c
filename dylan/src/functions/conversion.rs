//! From one class to another, and between integers and their digits.

use std::iter;

use dialects_core::kit::{FromDatum, IntoDatum};
use dialects_core::{Error, Library, Rest, Result};

use super::adapter::{optional, require};
use super::sequences::Kind;
use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::{Keywords, Machine, Outcome};
use crate::hint::Hint;
use crate::number::{Format, Number, integer};
use crate::print::brief;
use crate::value::{Datum, Object};

/// `as(<single-float>, real)`.
pub fn as_single_float(real: Number) -> Result<Number> {
    let real = real.real()?;
    let value = real.rounded_to(real.format().unwrap_or(Format::Single));
    Format::Single.result(value).map(Number::from)
}

/// `as(<double-float>, real)`.
pub fn as_double_float(real: Number) -> Result<Number> {
    Ok(Number::Double(real.real()?.rounded_to(Format::Double)))
}

fn radix(base: i64) -> Result<u32> {
    let radix = u32::try_from(base).ok().filter(|radix| (2..=36).contains(radix));
    radix.ok_or_else(|| Error::arguments(format!("the base must be from 2 to 36, not {base}")))
}

/// The sign and digits of an integer in a base from 2 to 36, in capitals.
pub fn integer_to_string(integer: i64, base: i64) -> Result<String> {
    let radix = radix(base)?;
    let wide = u64::from(radix);
    let quotients = iter::successors(Some(integer.unsigned_abs()), |rest| Some(rest / wide).filter(|rest| *rest > 0));
    let digits = quotients.filter_map(|rest| char::from_digit((rest % wide) as u32, radix));
    let backwards: String = digits.chain((integer < 0).then_some('-')).collect();
    Ok(backwards.to_ascii_uppercase().chars().rev().collect())
}

/// The integer that follows any blanks, and the count of characters read; `None` if there are no digits.
pub fn string_to_integer(text: &str, base: i64) -> Result<Option<(i64, usize)>> {
    let radix = radix(base)?;
    let signed = text.trim_start_matches(|next: char| next.is_ascii_whitespace());
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|next: char| next.is_digit(radix));
    if rest.len() == digits.len() {
        return Ok(None);
    }
    let integer = i64::from_str_radix(&signed[..signed.len() - rest.len()], radix).map_err(|_| integer::overflow())?;
    Ok(Some((integer, text.len() - rest.len())))
}

fn convert(machine: &mut Machine, target: &Datum, object: &Datum) -> Outcome {
    /// Up to here the original takes an integer as a single.
    const LARGEST_SINGLE: u64 = 16_777_214;
    if object.is_instance(require(Builtin::Type, target)?) {
        return Ok(object.clone());
    }
    let class = if let Object::Builtin(class) = target.0 { class } else { Builtin::Object };
    match (class, &object.0, object.as_number()) {
        (Builtin::Float, &Object::Integer(integer), Some(number)) if integer.unsigned_abs() <= LARGEST_SINGLE => {
            as_single_float(number).into_datum()
        }
        (Builtin::SingleFloat, _, Some(number)) => as_single_float(number).into_datum(),
        (Builtin::DoubleFloat, _, Some(number)) | (Builtin::Float, Object::Integer(_), Some(number)) => {
            as_double_float(number).into_datum()
        }
        (Builtin::Integer, Object::Character(letter), _) => Ok(Datum::integer(u32::from(letter.get()).into())),
        (Builtin::Character, &Object::Integer(code), _) => {
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            character.ok_or_else(|| Error::index(format!("no character has the code {code}"))).into_datum()
        }
        (Builtin::List, ..) => Kind::List.join(machine, object.values()),
        (Builtin::Vector, ..) => Kind::Vector.join(machine, object.values()),
        _ => Err(Error::wrong_type(format!("`as` cannot make `{}` of `{}`", brief(target), brief(object))).into()),
    }
}

fn write_integer(machine: &mut Machine, integer: i64, options: Rest<Datum>) -> Outcome {
    let [base, size, fill, lowercase] = Keywords::only(&options, ["base", "size", "fill", "lowercase?"])?;
    let mut text = integer_to_string(integer, optional(base)?.unwrap_or(10))?;
    if lowercase.is_some_and(Datum::is_true) {
        text.make_ascii_lowercase();
    }
    let size = optional::<i64>(size)?.map_or(0, |size| usize::try_from(size).unwrap_or(0));
    machine.reserve(size, size_of::<char>())?;
    let (sign, digits) = text.split_at(usize::from(integer < 0));
    let padding = iter::repeat_n(optional(fill)?.unwrap_or('0'), size.saturating_sub(text.len()));
    Ok(Datum::text(sign.chars().chain(padding).chain(digits.chars())))
}

fn read_integer(machine: &mut Machine, text: &Datum, options: Rest<Datum>) -> Outcome<(Datum, i64)> {
    let [base, start, end, default] = Keywords::only(&options, ["base", "start", "end", "default"])?;
    let characters = String::from_datum(text)?;
    machine.meter.reserve(characters.len(), 1)?;
    let size = characters.chars().count() as i64;
    let (start, end) = (optional(start)?.unwrap_or(0), optional(end)?.unwrap_or(size));
    if !(0 <= start && start <= end && end <= size) {
        return Err(Error::index(format!("a string of size {size} has no part from {start} to {end}")).into());
    }
    let part: String = characters.chars().take(end as usize).skip(start as usize).collect();
    match (string_to_integer(&part, optional(base)?.unwrap_or(10))?, default) {
        (Some((integer, count)), _) => Ok((Datum::integer(integer), start + count as i64)),
        (None, Some(default)) => Ok((default.clone(), start)),
        (None, None) => Err(Error::arguments(format!("`{}` holds no integer", brief(text))).into()),
    }
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Conversion");
    library
        .add_with_context("as(class, object)", convert)
        .hinted(Hint::open(&[&[Builtin::Type, Builtin::Object]], 0))
        .about("A real as a float, a character as its code and back, or a sequence as a list or vector; open")
        .example("as(<single-float>, 2 / 3)", "0.6666667")
        .example("as(<vector>, range(below: 3))", "#[0, 1, 2]");
    library
        .add_with_context("integer-to-string(integer, base:, size:, fill:, lowercase?:)", write_integer)
        .about("The digits of an integer, padded after the sign")
        .example("integer-to-string(-255, base: 16, size: 5)", "\"-00FF\"");
    library
        .add_with_context("string-to-integer(string, base:, start:, end:, default:)", read_integer)
        .about("The integer at the start of a string, and the index after it")
        .example("string-to-integer(\" 42 apples\")", "42, 3");
}
