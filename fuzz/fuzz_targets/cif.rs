#![no_main]

use dialects::Source;
use dialects::drel::dictionary::{Cif, Dictionary};

// The input is the dictionary, the file that it imports from, and the structure: each reader passes
// over what is another's.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (engine, source) = (dialects_fuzz::engine(input), Source::decode(input).named("templates.cif"));
    let Ok(file) = Cif::parse(&engine, &source) else { return };
    let block = file.first_block();
    block.names().take(8).for_each(|name| drop(block.values(name)));
    let Ok(dictionary) = Dictionary::parse(&engine, &source) else { return };
    let structure = dictionary.bind(block);
    let _ = structure.verify();
    dictionary.check().iter().take(8).for_each(|method| drop(structure.explain(&method.owner)));
});
