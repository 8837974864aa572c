//! Inserting, deleting and replacing within a text.

use dialects_core::kit::FromDatum;
use dialects_core::{Error, Library, Result};
use memchr::memmem;

use super::adapter::{at_least, clamped, room};
use crate::Specs;
use crate::context::Context;
use crate::value::Datum;

/// The text without `length` bytes from `start` on, or without all of them if the length is 0.
pub fn delstr(text: &[u8], start: i64, length: Option<i64>) -> Vec<u8> {
    let (before, rest) = text.split_at(clamped(start).saturating_sub(1).min(text.len()));
    let after = length.filter(|length| *length > 0).and_then(|length| rest.get(clamped(length)..));
    [before, after.unwrap_or_default()].concat()
}

/// The target with `new` after `position` of its bytes. A `length` other than 0 cuts or pads `new`.
pub fn insert(
    new: &[u8],
    target: &[u8],
    position: Option<i64>,
    length: Option<i64>,
    pad: Option<u8>,
) -> Result<Vec<u8>> {
    let (before, after) = target.split_at(at_least(0, "position", position.unwrap_or(0))?.min(target.len()));
    let (new, length) = fitted(new, length)?;
    let mut text = room(target.len().saturating_add(length))?;
    text.extend_from_slice(before);
    text.extend_from_slice(new);
    text.resize(before.len() + length, pad.unwrap_or(b' '));
    text.extend_from_slice(after);
    Ok(text)
}

/// The target with `new` written over it from `start` on. A `length` other than 0 cuts or pads `new`.
pub fn overlay(new: &[u8], target: &[u8], start: Option<i64>, length: Option<i64>, pad: Option<u8>) -> Result<Vec<u8>> {
    if new.is_empty() {
        return Ok(target.to_vec());
    }
    let (offset, pad) = (at_least(1, "start", start.unwrap_or(1))? - 1, pad.unwrap_or(b' '));
    let (new, length) = fitted(new, length)?;
    let end = offset.saturating_add(length);
    let mut text = room(target.len().max(end))?;
    text.extend_from_slice(target);
    text.resize(target.len().max(end), pad);
    text[offset..end].fill(pad);
    text[offset..offset + new.len()].copy_from_slice(new);
    Ok(text)
}

fn fitted(new: &[u8], length: Option<i64>) -> Result<(&[u8], usize)> {
    Ok(match at_least(0, "length", length.unwrap_or(0))? {
        0 => (new, new.len()),
        length => (&new[..new.len().min(length)], length),
    })
}

/// The text with the first `most` occurrences of `needle` replaced.
pub fn substitute(text: &[u8], needle: &[u8], replacement: &[u8], most: usize) -> Result<Vec<u8>> {
    if needle.is_empty() {
        return Err(Error::domain("the text to replace is empty"));
    }
    let (mut result, mut end) = (room(substituted_length(text, needle, replacement, most))?, 0);
    for offset in memmem::find_iter(text, needle).take(most) {
        result.extend_from_slice(&text[end..offset]);
        result.extend_from_slice(replacement);
        end = offset + needle.len();
    }
    result.extend_from_slice(&text[end..]);
    Ok(result)
}

/// At least the length of the result.
fn substituted_length(text: &[u8], needle: &[u8], replacement: &[u8], most: usize) -> usize {
    match replacement.len().saturating_sub(needle.len()) {
        0 => text.len(),
        growth => memmem::find_iter(text, needle).take(most).count().saturating_mul(growth).saturating_add(text.len()),
    }
}

/// The text with each byte of `from` turned into the byte of `to` at the same place, or into the pad.
/// If both tables are empty, the text in upper case.
pub fn translate(text: &[u8], to: &[u8], from: &[u8], pad: Option<u8>) -> Vec<u8> {
    if to.is_empty() && from.is_empty() {
        return text.to_ascii_uppercase();
    }
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    for (place, byte) in from.iter().enumerate().rev() {
        table[usize::from(*byte)] = to.get(place).copied().or(pad).unwrap_or(b' ');
    }
    text.iter().map(|byte| table[usize::from(*byte)]).collect()
}

fn substitute_in(
    context: &mut Context,
    text: &[u8],
    needle: &[u8],
    new: &[u8],
    most: Option<&Datum>,
) -> Result<Vec<u8>> {
    let most = match most {
        Some(most) if *most.to_text() == *b"U" => usize::MAX,
        Some(most) => clamped(most.to_integer()?),
        None => 1,
    };
    context.meter.admit(substituted_length(text, needle, new, most))?;
    substitute(text, needle, new, most)
}

fn translate_by(text: &[u8], to: Option<&[u8]>, from: Option<&[u8]>, pad: Option<&Datum>) -> Result<Vec<u8>> {
    if to.is_some() != from.is_some() {
        return Err(Error::arguments("`translate` takes both tables or neither"));
    }
    let (to, from) = (to.unwrap_or_default(), from.unwrap_or_default());
    let pad = pad.filter(|_| !to.is_empty() || !from.is_empty()).map(u8::from_datum).transpose()?;
    Ok(translate(text, to, from, pad))
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("Editing");
    library
        .add("delstr(text, start, length=0)", delstr)
        .about("The text without so many bytes from the start on; 0 deletes the rest")
        .example("delstr('lighthouse', 3, 3)", "lihouse");
    library
        .add_with_context(
            "insert(new, target, position=0, length=0, [pad])",
            |context: &mut Context, new: &[u8], target: &[u8], position, length: Option<i64>, pad| {
                context.reserve(length.unwrap_or(0).saturating_add(target.len() as i64), 1)?;
                insert(new, target, position, length, pad)
            },
        )
        .about("The target with a new text, cut or padded to a length, after so many of its bytes")
        .example("insert('XY', 'abcd', 1, 4, '.')", "aXY..bcd");
    library
        .add_with_context(
            "overlay(new, target, start=1, length=0, [pad])",
            |context: &mut Context, new: &[u8], target: &[u8], start: Option<i64>, length: Option<i64>, pad| {
                context.reserve(start.unwrap_or(0).saturating_add(length.unwrap_or(0)), 1)?;
                overlay(new, target, start, length, pad)
            },
        )
        .about("The target with a new text, cut or padded to a length, written over it")
        .example("overlay('XY', 'abcdef', 3)", "abXYef");
    library
        .add_with_context("substitute(text, needle, replacement, most=1)", substitute_in)
        .about("The text with so many occurrences of the needle replaced; `U` replaces all")
        .example("substitute('a-b-c', '-', '+')", "a+b-c")
        .example("substitute('a-b-c', '-', '+', 'U')", "a+b+c");
    library
        .add("translate(text, [to], [from], [pad])", translate_by)
        .about("The text with the bytes of one table turned into those of another; without tables, in upper case")
        .example("translate('a-b_c', '+', '-_', '?')", "a+b?c");
}
