#![no_main]

use dialects::Source;
use dialects::calcpad::Calcpad;
use dialects::calcpad::worksheet::{Comments, Worksheet};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    dialects_fuzz::evaluate::<Calcpad>(input);
    let Ok(sheet) = Worksheet::parse(Source::decode(input)) else { return };
    let engine = dialects_fuzz::engine(input);
    let _ = sheet.note(&engine).map(|note| note.to_string());
    let _ = sheet.html(&engine, Comments::Sanitised);
});
