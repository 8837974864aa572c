#![no_main]

use dialects::Source;
use dialects::drel::dictionary::{Cif, Dictionary};

// The input is both the dictionary and the structure: each reader passes over what is the other's.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (engine, source) = (dialects_fuzz::engine(input), Source::decode(input));
    if let (Ok(file), Ok(dictionary)) = (Cif::parse(&engine, &source), Dictionary::parse(&engine, &source)) {
        dictionary.check();
        let structure = dictionary.bind(file.first_block());
        let _ = (structure.verify(), structure.explain("_cell.density"));
    }
});
