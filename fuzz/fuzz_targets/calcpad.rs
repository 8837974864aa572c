#![no_main]

use dialects::Source;
use dialects::calcpad::Calcpad;
use dialects::calcpad::worksheet::Worksheet;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    dialects_fuzz::evaluate::<Calcpad>(input);
    let note = Worksheet::parse(Source::decode(input))
        .and_then(|sheet| sheet.note_with_figures(&dialects_fuzz::engine(input)));
    let _ = note.map(|note| note.to_string());
});
