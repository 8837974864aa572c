//! The record functions' entries, which hand each of them the current record.

use std::borrow::Cow;

use dialects_core::kit::{Entry, IntoDatum};
use dialects_core::{Library, Result};

use super::*;
use crate::Specs;
use crate::context::Context;
use crate::functions::adapter::{Hint, Reads};
use crate::record::{Index, Separators};
use crate::value::Datum;

/// The record, for a function whose work grows with its length.
fn scanned(context: &Context) -> Result<&Record> {
    let record = context.records.required()?;
    context.meter.scan(record.as_bytes().len()).map(|()| record)
}

fn by_number<'a, R: IntoDatum<Specs> + 'static>(
    library: &'a mut Library<Specs>,
    signature: &str,
    function: fn(&Record, i64) -> Result<R>,
) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, number: i64| {
        function(context.records.required()?, number)
    })
}

type Ranged = fn(&Record, Option<i64>, Option<i64>) -> Result<Cow<'_, [u8]>>;

fn by_range<'a>(library: &'a mut Library<Specs>, signature: &str, function: Ranged) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, first: Option<i64>, last: Option<i64>| {
        function(context.records.required()?, first, last).map(|text| Datum::from(&*text))
    })
}

fn by_needle<'a, R: IntoDatum<Specs> + 'static>(
    library: &'a mut Library<Specs>,
    signature: &str,
    function: fn(&Record, &[u8]) -> R,
) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, needle: &[u8]| {
        scanned(context).map(|record| function(record, needle))
    })
}

type Offset = for<'a> fn(&'a Record, &[u8], i64, Option<i64>) -> &'a [u8];

fn by_offset<'a>(library: &'a mut Library<Specs>, signature: &str, function: Offset) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, needle: &[u8], offset: i64, count: Option<i64>| {
        scanned(context).map(|record| Datum::from(function(record, needle, offset, count)))
    })
}

/// With any argument, the separators are the given or the `usual` ones, not those of the specification.
fn counting<'a>(
    library: &'a mut Library<Specs>,
    signature: &str,
    part: Part,
    usual: Separators,
) -> &'a mut Entry<Specs> {
    let count = move |context: &mut Context, text: Option<&[u8]>, given: Option<&[u8]>| -> Result<usize> {
        let text = match (text, given) {
            (None, None) => return Ok(context.records.required()?.count(part)),
            (None, _) => scanned(context)?.as_bytes(),
            (Some(text), _) => text,
        };
        Ok(Index::new(part, given.filter(|given| !given.is_empty()).map_or(usual, Separators::of)).count(text))
    };
    library.add_with_context(signature, count)
}

fn splitting<'a>(library: &'a mut Library<Specs>, signature: &str, part: Part) -> &'a mut Entry<Specs> {
    let split = move |context: &mut Context, given: Option<&[u8]>, header: Option<i64>, footer: Option<i64>| {
        let record = scanned(context)?;
        let usual = record.separators(part);
        record.separate(part, given.map_or(usual, Separators::of));
        let lines = on_lines(record, part, header, footer);
        record.separate(part, usual);
        lines
    };
    library.add_with_context(signature, split)
}

/// Describes a function that always needs input, with an example on `input`.
fn describe(entry: &mut Entry<Specs>, summary: &'static str, [input, source, result]: [&'static str; 3]) {
    entry.hinted(Hint::reading(Reads::Always)).about(summary).example_on(input, source, result);
}

pub(in crate::functions) fn register(library: &mut Library<Specs>) {
    library.family("The record");
    register_bytes(library);
    register_words(library);
    register_fields(library);
}

fn register_bytes(library: &mut Library<Specs>) {
    const INPUT: &str = "port=5432 ssl";
    let record = |context: &mut Context| context.records.required().map(|record| Datum::from(record.as_bytes()));
    describe(
        library.add_with_context("record()", record),
        "The whole record; `@@` is the same",
        [INPUT, "PRINT reverse(record()) 1", "lss 2345=trop"],
    );
    describe(
        by_range(library, "range(first=1, last=-1)", range),
        "Bytes of the record, from the first to the last",
        [INPUT, "PRINT \"range(6, -5)\" 1", "5432"],
    );
    describe(
        by_offset(library, "splus(needle, offset, length=1)", splus),
        "Bytes that start so far after the start of the needle",
        [INPUT, "PRINT \"splus('port', 5, 4)\" 1", "5432"],
    );
}

fn register_words(library: &mut Library<Specs>) {
    const INPUT: &str = "bolt hex 40";
    describe(
        by_number(library, "word(n)", |record, n| word(record, n).map(Datum::from)),
        "A word of the record; -1 is the last",
        [INPUT, "PRINT word(-1)*2 1", "80"],
    );
    describe(
        by_range(library, "wordrange(first=1, last=-1)", wordrange),
        "Words of the record, with what parts them",
        [INPUT, "PRINT wordrange(2) 1", "hex 40"],
    );
    describe(
        by_number(library, "wordstart(n)", wordstart),
        "Position of a word's first byte, or 0",
        [INPUT, "PRINT wordstart(2) 1", "6"],
    );
    describe(
        by_number(library, "wordend(n)", wordend),
        "Position of a word's last byte, or 0",
        [INPUT, "PRINT wordend(2) 1", "8"],
    );
    describe(by_number(library, "wordlen(n)", wordlen), "Length of a word, or 0", [INPUT, "PRINT wordlen(1) 1", "4"]);
    describe(
        by_needle(library, "wordwith(needle)", |record, needle| Datum::from(wordwith(record, needle))),
        "First word that contains the needle",
        [INPUT, "PRINT wordwith('x') 1", "hex"],
    );
    describe(
        by_needle(library, "wordwithidx(needle)", wordwithidx),
        "Number of the first word that contains the needle, or 0",
        [INPUT, "PRINT wordwithidx('x') 1", "2"],
    );
    describe(
        by_offset(library, "wplus(needle, offset, count=1)", wplus),
        "Words that start so far after the word that is the needle",
        [INPUT, "PRINT \"wplus('hex', 1)\" 1", "40"],
    );
    describe(
        splitting(library, "splitw([separators], header=0, footer=0)", Part::Word),
        "The words on lines of their own, less so many at each end",
        [INPUT, "PRINT splitw(,1) 1", "hex\n40"],
    );
    counting(library, "wordcount([text], [separators])", Part::Word, Separators::BLANK)
        .hinted(Hint::reading(Reads::UnlessText))
        .about("Number of words in the text or record; with any argument, the separator is a blank unless given")
        .example_on(INPUT, "PRINT wordcount() 1", "3")
        .example("wordcount('a,,b,', ',')", "2");
}

fn register_fields(library: &mut Library<Specs>) {
    const INPUT: &str = "bolt\thex\t40";
    describe(
        by_number(library, "field(n)", |record, n| field(record, n).map(Datum::from)),
        "A field of the record; -1 is the last",
        [INPUT, "PRINT field(-1)*2 1", "80"],
    );
    describe(
        by_range(library, "fieldrange(first=1, last=-1)", fieldrange),
        "Fields of the record, with what parts them",
        [INPUT, "PRINT fieldrange(2) 1", "hex\t40"],
    );
    describe(
        by_number(library, "fieldindex(n)", fieldindex),
        "Position of a field's first byte, or 0",
        [INPUT, "PRINT fieldindex(2) 1", "6"],
    );
    describe(
        by_number(library, "fieldend(n)", fieldend),
        "Position of a field's last byte, or 0",
        [INPUT, "PRINT fieldend(2) 1", "8"],
    );
    describe(
        by_number(library, "fieldlength(n)", fieldlength),
        "Length of a field, or 0",
        [INPUT, "PRINT fieldlength(1) 1", "4"],
    );
    describe(
        by_needle(library, "fieldwith(needle)", |record, needle| Datum::from(fieldwith(record, needle))),
        "First field that contains the needle",
        [INPUT, "PRINT fieldwith('x') 1", "hex"],
    );
    describe(
        by_needle(library, "fieldwithidx(needle)", fieldwithidx),
        "Number of the first field that contains the needle, or 0",
        [INPUT, "PRINT fieldwithidx('x') 1", "2"],
    );
    describe(
        by_offset(library, "fplus(needle, offset, count=1)", fplus),
        "Fields that start so far after the field that is the needle",
        [INPUT, "PRINT \"fplus('hex', 1)\" 1", "40"],
    );
    describe(
        splitting(library, "split([separators], header=0, footer=0)", Part::Field),
        "The fields on lines of their own, less so many at each end",
        [INPUT, "PRINT split(,1) 1", "hex\n40"],
    );
    counting(library, "fieldcount([text], [separators])", Part::Field, Separators::TAB)
        .hinted(Hint::reading(Reads::UnlessText))
        .about("Number of fields in the text or record; with any argument, the separator is a tab unless given")
        .example_on(INPUT, "PRINT fieldcount() 1", "3")
        .example("fieldcount('a,,b,', ',')", "3");
}
