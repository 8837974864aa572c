//! A frequency map as a table, CSV or JSON.

use dialects_core::kit::FromDatum;
use dialects_core::{Follow, Result};

use super::adapter::{clamped, room, wrong_option};
use crate::Specs;
use crate::context::{Context, FrequencyMap};
use crate::number::{Extended, Form};
use crate::print::{Notation, notated};
use crate::value::Datum;

/// The layout of a dump.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DumpFormat {
    /// `txt`: two columns.
    #[default]
    Text,
    /// A number: two columns, the first at least this wide.
    Width(usize),
    /// `lin`: two columns in a frame.
    Lines,
    /// `csv`
    Csv,
    /// `json`
    Json,
}

/// The order of a dump. Equal counts go by their keys, in the same direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DumpOrder {
    /// `s` or `sa`
    #[default]
    KeyAscending,
    /// `sd`
    KeyDescending,
    /// `c` or `ca`
    CountAscending,
    /// `cd`
    CountDescending,
}

impl FromDatum<Specs> for DumpFormat {
    fn from_datum(datum: &Datum) -> Result<Self> {
        match (&*datum.to_text(), datum.number().form) {
            (b"" | b"txt" | b"0", _) => Ok(Self::Text),
            (b"lin", _) => Ok(Self::Lines),
            (b"csv", _) => Ok(Self::Csv),
            (b"json", _) => Ok(Self::Json),
            (_, Form::Integer) => {
                Ok(Some(clamped(datum.to_integer()?)).filter(|width| *width > 0).map_or(Self::Text, Self::Width))
            }
            (other, _) => Err(wrong_option(other, "format of a dump", "`txt`, `lin`, `csv`, `json` or a width")),
        }
    }
}

impl FromDatum<Specs> for DumpOrder {
    fn from_datum(datum: &Datum) -> Result<Self> {
        match &*datum.to_text() {
            b"" | b"s" | b"sa" => Ok(Self::KeyAscending),
            b"sd" => Ok(Self::KeyDescending),
            b"c" | b"ca" => Ok(Self::CountAscending),
            b"cd" => Ok(Self::CountDescending),
            other => Err(wrong_option(other, "order of a dump", "`sa`, `sd`, `ca` or `cd`")),
        }
    }
}

/// The keys and counts, and with `shares` each count's share of the total. Every line ends in LF.
/// A map without samples gives nothing.
pub fn fmap_dump(map: &FrequencyMap, format: DumpFormat, order: DumpOrder, shares: bool) -> Result<Vec<u8>> {
    Dump::new(map, format, order, shares).write(Follow::Manual)
}

/// As [`fmap_dump`], by the engine's limits, configuration and choice of whom to follow.
pub(super) fn dump_in(
    context: &Context,
    map: &FrequencyMap,
    format: Option<DumpFormat>,
    order: Option<DumpOrder>,
    shares: Option<&Datum>,
) -> Result<Vec<u8>> {
    if map.total() == 0 {
        return Ok(context.engine.settings().value("EmptyFrequencyMapMessage").unwrap_or_default().to_vec());
    }
    context.meter.steps(map.entries().len() as u64)?;
    let shares = shares.is_some_and(|shares| context.holds(shares));
    let dump = Dump::new(map, format.unwrap_or_default(), order.unwrap_or_default(), shares);
    context.meter.admit(dump.least_length())?;
    dump.write(if context.engine.follows_original() { Follow::Original } else { Follow::Manual })
}

struct Dump<'a> {
    rows: Vec<(&'a [u8], u64)>,
    format: DumpFormat,
    /// The total, if shares of it are shown.
    total: Option<Extended>,
    key_width: usize,
    count_width: usize,
}

impl<'a> Dump<'a> {
    fn new(map: &'a FrequencyMap, format: DumpFormat, order: DumpOrder, shares: bool) -> Self {
        let mut rows: Vec<_> = map.entries().filter(|_| map.total() > 0).collect();
        match order {
            DumpOrder::KeyAscending | DumpOrder::KeyDescending => rows.sort_unstable(),
            DumpOrder::CountAscending | DumpOrder::CountDescending => {
                rows.sort_unstable_by_key(|&(key, count)| (count, key))
            }
        }
        if matches!(order, DumpOrder::KeyDescending | DumpOrder::CountDescending) {
            rows.reverse();
        }
        let key_width = match format {
            DumpFormat::Text | DumpFormat::Lines => rows.iter().map(|(key, _)| key.len()).max().unwrap_or(0),
            DumpFormat::Width(width) => width,
            DumpFormat::Csv | DumpFormat::Json => 0,
        };
        let count_width = rows.iter().map(|(_, count)| *count).max().unwrap_or(0).to_string().len();
        Self { rows, format, total: shares.then(|| map.total().into()), key_width, count_width }
    }

    fn least_length(&self) -> usize {
        self.rows.len().saturating_mul(self.key_width)
    }

    fn write(&self, follow: Follow) -> Result<Vec<u8>> {
        let mut text = room(self.least_length())?;
        match self.format {
            _ if self.rows.is_empty() => {}
            DumpFormat::Text | DumpFormat::Width(_) => self.columns(&mut text),
            DumpFormat::Lines => self.frame(&mut text),
            DumpFormat::Csv => self.csv(&mut text),
            DumpFormat::Json => self.json(&mut text, follow == Follow::Manual),
        }
        Ok(text)
    }

    fn columns(&self, text: &mut Vec<u8>) {
        for &(key, count) in &self.rows {
            self.padded(key, text);
            let share = self.share(count, 100, 2, |percentage| format!("{percentage:>7}%"));
            text.extend(format!(" {count:width$}{share}\n", width = self.count_width).bytes());
        }
    }

    fn frame(&self, text: &mut Vec<u8>) {
        let [keys, counts] = [self.key_width, self.count_width].map(|width| "-".repeat(width + 2));
        let rule = format!("+{keys}+{counts}+{}\n", if self.total.is_some() { "--------+" } else { "" });
        text.extend(rule.bytes());
        for &(key, count) in &self.rows {
            text.extend(b"| ");
            self.padded(key, text);
            let share = self.share(count, 100, 2, |percentage| format!("{percentage:>6}% |"));
            text.extend(format!(" | {count:width$} |{share}\n", width = self.count_width).bytes());
        }
        text.extend(rule.bytes());
    }

    fn csv(&self, text: &mut Vec<u8>) {
        for &(key, count) in &self.rows {
            if key.iter().any(|byte| matches!(byte, b',' | b'"' | ..b' ')) {
                csv_string(key, text);
            } else {
                text.extend(key);
            }
            text.extend(format!(",{count}{}\n", self.share(count, 1, 6, |fraction| format!(",{fraction}"))).bytes());
        }
    }

    /// The original's is not `valid`: it lacks the outer braces and the commas, and quotes as CSV does.
    fn json(&self, text: &mut Vec<u8>, valid: bool) {
        let (open, close) = if valid { ("{", "}") } else { ("", "") };
        let string = if valid { json_string } else { csv_string };
        text.extend(format!("{open}\"frequencyMap\": {{\n\t\"Entries\": [\n").bytes());
        for (&(key, count), number) in self.rows.iter().zip(1..) {
            text.extend(b"\t\t{ \"Key\":");
            string(key, text);
            let share = self.share(count, 1, 6, |fraction| format!(", \"fraction\":\"{fraction}\""));
            let comma = if valid && number < self.rows.len() { "," } else { "" };
            text.extend(format!(", \"Samples\":\"{count}\"{share} }}{comma}\n").bytes());
        }
        text.extend(format!("\t]\n}}{close}\n").bytes());
    }

    fn padded(&self, key: &[u8], text: &mut Vec<u8>) {
        text.extend(key);
        text.resize(text.len() + self.key_width.saturating_sub(key.len()), b' ');
    }

    fn share(&self, count: u64, whole: i64, places: usize, dress: fn(String) -> String) -> String {
        let share = |total| dress(notated(Extended::from(count) * whole.into() / total, Notation::Fixed, places));
        self.total.map(share).unwrap_or_default()
    }
}

fn csv_string(key: &[u8], text: &mut Vec<u8>) {
    text.push(b'"');
    text.extend(key.iter().flat_map(|&byte| std::iter::repeat_n(byte, if byte == b'"' { 2 } else { 1 })));
    text.push(b'"');
}

/// A byte that is not UTF-8 becomes the character of the same number.
fn json_string(key: &[u8], text: &mut Vec<u8>) {
    let escaped = |byte: &u8| format!("\\u{byte:04x}").into_bytes();
    text.push(b'"');
    for chunk in key.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'"' | b'\\' => text.extend([b'\\', byte]),
                b'\t' => text.extend(b"\\t"),
                b'\n' => text.extend(b"\\n"),
                b'\r' => text.extend(b"\\r"),
                ..b' ' => text.extend(escaped(&byte)),
                _ => text.push(byte),
            }
        }
        text.extend(chunk.invalid().iter().flat_map(escaped));
    }
    text.push(b'"');
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dumped(format: DumpFormat) -> String {
        let mut map = FrequencyMap::new();
        map.add(b"a\"\\", 1);
        map.add(b"b", 11);
        String::from_utf8(fmap_dump(&map, format, DumpOrder::CountDescending, true).unwrap()).unwrap()
    }

    #[test]
    fn shares_are_percentages_in_tables_and_fractions_in_data() {
        assert_eq!(dumped(DumpFormat::Text), "b   11  91.67%\na\"\\  1   8.33%\n");
        assert_eq!(dumped(DumpFormat::Csv), "b,11,0.916667\n\"a\"\"\\\",1,0.083333\n");
        let rule = "+-----+----+--------+\n";
        assert_eq!(dumped(DumpFormat::Lines), format!("{rule}| b   | 11 | 91.67% |\n| a\"\\ |  1 |  8.33% |\n{rule}"));
    }

    #[test]
    fn any_key_is_a_valid_json_string() {
        let mut text = Vec::new();
        json_string(b"\"\\\x01\xff\xc3\xa9", &mut text);
        assert_eq!(String::from_utf8(text).unwrap(), r#""\"\\\u0001\u00ffé""#);
    }
}
