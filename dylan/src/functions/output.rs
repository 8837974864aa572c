//! Format strings: printing, making strings and raising errors.

use std::iter;

use dialects_core::kit::{FromDatum, Meter, Scanner};
use dialects_core::{Error, Library};

use super::adapter::require;
use super::conversion::integer_to_string;
use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::{Machine, Outcome, Signal};
use crate::print::show;
use crate::value::{Datum, Object};

/// Fills in the first argument's directives with the others.
fn format(arguments: &[Datum], meter: &Meter) -> Outcome<String> {
    let template = String::from_datum(&arguments[0])?;
    let (mut scanner, mut values, mut text) = (Scanner::new(&template), arguments[1..].iter(), String::new());
    meter.reserve(template.len(), 1)?;
    loop {
        text.push_str(scanner.take_while(|next| next != '%'));
        if !scanner.eat("%") {
            return Ok(text);
        }
        let is_flush_left = scanner.eat("-");
        let digits = scanner.take_while(|next| next.is_ascii_digit());
        let width = if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) };
        let piece = directive(scanner.advance(), &mut values, meter)?;
        let padding = width.saturating_sub(piece.chars().count());
        meter.reserve(padding.saturating_add(piece.len()), 1)?;
        meter.admit(text.len() + padding + piece.len())?;
        let (before, after) = if is_flush_left { (0, padding) } else { (padding, 0) };
        text.extend(iter::repeat_n(' ', before));
        text.push_str(&piece);
        text.extend(iter::repeat_n(' ', after));
    }
}

fn directive<'a>(letter: Option<char>, values: &mut impl Iterator<Item = &'a Datum>, meter: &Meter) -> Outcome<String> {
    let letter = letter.ok_or_else(|| Error::arguments("the format string ends within a directive"))?;
    let mut next = || values.next().ok_or_else(|| Error::arguments(format!("no argument is left for `%{letter}`")));
    let in_base = |value, base| -> Outcome<String> { Ok(integer_to_string(i64::from_datum(value)?, base)?) };
    Ok(match letter {
        '%' => "%".to_owned(),
        '=' => show(next()?, meter)?,
        'd' => show(require(Builtin::Number, next()?)?, meter)?,
        's' | 'c' => bare(next()?, meter)?,
        'b' => in_base(next()?, 2)?,
        'o' => in_base(next()?, 8)?,
        'x' => in_base(next()?, 16)?.to_ascii_lowercase(),
        'X' => in_base(next()?, 16)?,
        _ => return Err(Error::arguments(format!("`%{letter}` is not a format directive")).into()),
    })
}

fn bare(value: &Datum, meter: &Meter) -> Outcome<String> {
    Ok(match &value.0 {
        Object::Text(text) => text.characters().collect(),
        Object::Character(letter) => letter.get().into(),
        Object::Symbol(name) => name.to_string(),
        Object::Condition(condition) => condition.error.kind().to_string(),
        _ => show(value, meter)?,
    })
}

fn format_out(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    machine.engine.print(format(arguments, &machine.meter)?.as_bytes())?;
    Ok(Datum::several(Vec::new()))
}

fn format_to_string(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let text = format(arguments, &machine.meter)?;
    machine.reserve(text.len(), size_of::<char>())?;
    Ok(Datum::text(text.chars()))
}

fn error(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let first = &arguments[0];
    Err(match &first.0 {
        Object::Condition(caught) => Signal::raise(caught.error.clone(), first.clone()),
        _ if first.is_a(Builtin::Error) => Signal::raise(Error::raised(show(first, &machine.meter)?), first.clone()),
        _ => Error::raised(format(arguments, &machine.meter)?).into(),
    })
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Output and errors");
    library
        .add_raw("format-out(format, arguments...)", format_out)
        .about("Prints a string, with `%d %b %o %x %X %= %s %c` filled in; `%5d` and `%-5d` pad")
        .example("format-out(\"%d is %x, %= is %s\", 255, 255, \"a\", \"a\")", "255 is ff, \"a\" is a");
    library
        .add_raw("format-to-string(format, arguments...)", format_to_string)
        .about("What `format-out` would print, as a string")
        .example("format-to-string(\"%5d|\", 1 / 2)", "\"  1/2|\"");
    library
        .add_raw("error(format, arguments...)", error)
        .about("Raises a `<simple-error>` with a formatted message, or an instance of `<error>`")
        .example("block () error(\"no %d\", 7) exception (e :: <error>) format-to-string(\"%s\", e) end", "\"no 7\"");
}
