#![no_main]

use dialects::Source;
use dialects::specs_alu::{Specification, Specs};

const RECORDS: &[u8] = b"alpha 12 -3.5\tb\n\n  caf\xe9 007 1e3 x\t\tlast";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    dialects_fuzz::evaluate::<Specs>(input);
    let engine = dialects_fuzz::engine(input);
    let command_line = Specification::from_arguments(&engine, input.split(|&byte| byte == b'\n'));
    for specification in [command_line, Specification::from_source(&engine, Source::decode(input))] {
        let _ = specification.and_then(|specification| specification.run(RECORDS, std::io::sink()));
    }
});
