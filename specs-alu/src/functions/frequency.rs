//! How often each text was given to a field identifier, or found by `countocc`.

use std::cmp::Reverse;

use dialects_core::kit::{Entry, IntoDatum};
use dialects_core::{Library, Result};

use super::adapter::{Hint, Reads, Subject};
use super::dump::{DumpFormat, DumpOrder, dump_in};
use super::searching::pos;
use crate::Specs;
use crate::context::{Context, FrequencyMap, Identifier};
use crate::number::Extended;
use crate::value::Datum;

/// Takes a sample, and gives the count of its text.
pub fn fmap_sample(map: &mut FrequencyMap, text: &[u8]) -> u64 {
    map.add(text, 1)
}

/// Counts the needle once if it occurs in the haystack, and gives its count. It is listed even at 0.
pub fn countocc(map: &mut FrequencyMap, needle: &[u8], haystack: &[u8]) -> u64 {
    map.add(needle, u64::from(pos(needle, haystack) > 0))
}

/// The number of distinct texts.
pub fn fmap_nelem(map: &FrequencyMap) -> u64 {
    map.entries().len() as u64
}

/// The number of samples.
pub fn fmap_nsamples(map: &FrequencyMap) -> u64 {
    map.total()
}

/// The count of a text.
pub fn fmap_count(map: &FrequencyMap, text: &[u8]) -> u64 {
    map.count(text)
}

/// The fraction of the samples that are this text, or NaN if there are none.
pub fn fmap_frac(map: &FrequencyMap, text: &[u8]) -> Extended {
    Extended::from(map.count(text)) / map.total().into()
}

/// As [`fmap_frac`], in per cent.
pub fn fmap_pct(map: &FrequencyMap, text: &[u8]) -> Extended {
    Extended::from(100) * fmap_frac(map, text)
}

/// The most frequent text, and of several the one that sorts first.
pub fn fmap_common(map: &FrequencyMap) -> &[u8] {
    sampled(map).min_by_key(|&(key, count)| (Reverse(count), key)).unwrap_or_default().0
}

/// The least frequent text that occurred, and of several the one that sorts first.
pub fn fmap_rare(map: &FrequencyMap) -> &[u8] {
    sampled(map).min_by_key(|&(key, count)| (count, key)).unwrap_or_default().0
}

fn sampled(map: &FrequencyMap) -> impl Iterator<Item = (&[u8], u64)> {
    map.entries().filter(|(_, count)| *count > 0)
}

fn add_count<'a>(
    library: &'a mut Library<Specs>,
    signature: &str,
    function: fn(&FrequencyMap) -> u64,
) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, a: Identifier| {
        function(context.identifiers.frequencies(a))
    })
}

fn add_lookup<'a, R: IntoDatum<Specs> + 'static>(
    library: &'a mut Library<Specs>,
    signature: &str,
    function: fn(&FrequencyMap, &[u8]) -> R,
) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, a: Identifier, text: &[u8]| {
        function(context.identifiers.frequencies(a), text)
    })
}

fn add_search<'a>(
    library: &'a mut Library<Specs>,
    signature: &str,
    function: fn(&FrequencyMap) -> &[u8],
) -> &'a mut Entry<Specs> {
    library.add_with_context(signature, move |context: &mut Context, a: Identifier| {
        let map = context.identifiers.frequencies(a);
        context.meter.steps(fmap_nelem(map) / 16).map(|()| Datum::from(function(map)))
    })
}

fn sample_in(context: &mut Context, a: Identifier, text: &[u8]) -> Result<u64> {
    let map = context.identifiers.frequencies(a);
    map.admit(text, &context.meter).map(|()| fmap_sample(map, text))
}

fn dump_of(
    context: &mut Context,
    a: Identifier,
    format: Option<DumpFormat>,
    order: Option<DumpOrder>,
    shares: Option<&Datum>,
) -> Result<Vec<u8>> {
    let map = std::mem::take(context.identifiers.frequencies(a));
    let dump = dump_in(context, &map, format, order, shares);
    *context.identifiers.frequencies(a) = map;
    dump
}

fn countocc_in(context: &mut Context, needle: &[u8], haystack: Option<&[u8]>) -> Result<u64> {
    context.occurrences.admit(needle, &context.meter)?;
    Ok(countocc(&mut context.occurrences, needle, context.records.or(haystack)?))
}

fn countocc_get(context: &mut Context, needle: &[u8]) -> Result<u64> {
    context.occurrences.admit(needle, &context.meter).map(|()| context.occurrences.add(needle, 0))
}

pub(super) fn register(library: &mut Library<Specs>) {
    const COLOURS: &str = "red\nblue\nred\nred";
    library.family("Frequency maps");
    let hint = Hint::about(Subject::Frequencies);
    add_count(library, "fmap_nelem(a)", fmap_nelem)
        .hinted(hint)
        .about("Number of distinct texts that a field identifier has held")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_nelem(a) 1", "2");
    add_count(library, "fmap_nsamples(a)", fmap_nsamples)
        .hinted(hint)
        .about("Number of times that a field identifier was set")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_nsamples(a) 1", "4");
    add_search(library, "fmap_common(a)", fmap_common)
        .hinted(hint)
        .about("The text that it held most often")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_common(a) 1", "red");
    add_search(library, "fmap_rare(a)", fmap_rare).hinted(hint).about("The text that it held least often").example_on(
        COLOURS,
        "a: w1 . EOF PRINT fmap_rare(a) 1",
        "blue",
    );
    add_lookup(library, "fmap_count(a, text)", fmap_count)
        .hinted(hint)
        .about("Number of times that it held the text")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_count(a,'red') 1", "3");
    add_lookup(library, "fmap_frac(a, text)", fmap_frac)
        .hinted(hint)
        .about("Fraction of the times that it held the text")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_frac(a,'red') 1", "0.75");
    add_lookup(library, "fmap_pct(a, text)", fmap_pct)
        .hinted(hint)
        .about("Percentage of the times that it held the text")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_pct(a,'red') 1", "75");
    library
        .add_with_context("fmap_sample(a, text)", sample_in)
        .hinted(hint)
        .about("Counts the text as one more sample of a field identifier, and gives its count")
        .example("fmap_sample(a, 'red'); fmap_sample(a, 'red')", "2");
    library
        .add_with_context("fmap_dump(a, format='txt', order='sa', shares=0)", dump_of)
        .hinted(hint)
        .about("The counts as `txt`, `lin`, `csv`, `json` or in a width; sorted by `s`tring or `c`ount, `a`scending or `d`escending")
        .example_on(COLOURS, "a: w1 . EOF PRINT fmap_dump(a,'csv','cd',1) 1", "red,3,0.750000\nblue,1,0.250000");
    library
        .add_with_context("countocc(needle, [haystack])", countocc_in)
        .hinted(Hint::reading(Reads::Always))
        .about("Counts the needle once if the haystack or record contains it, and gives its count")
        .example_on(COLOURS, "PRINT countocc('ed') 1", "1\n1\n2\n3");
    library
        .add_with_context("countocc_get(needle)", countocc_get)
        .about("The count that `countocc` has for the needle")
        .example("countocc('a', 'banana'); countocc_get('a')", "1");
    library
        .add_with_context(
            "countocc_dump(format='txt', order='sa', shares=0)",
            |context: &mut Context, format, order, shares: Option<&Datum>| {
                dump_in(context, &context.occurrences, format, order, shares)
            },
        )
        .about("The counts of `countocc`, as `fmap_dump` writes them")
        .example_on(COLOURS, "SET #0:=countocc('ed')+countocc('ink') EOF PRINT countocc_dump() 1", "ed  3\nink 0");
}
