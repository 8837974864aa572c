#![no_main]

use dialects::specs_alu::{Specification, Specs};

const RECORDS: &[u8] = b"alpha 12 -3.5\tb\n\n  caf\xe9 007 1e3 x\t\tlast";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    dialects_fuzz::evaluate::<Specs>(input);
    let arguments = input.split(|&byte| byte == b'\n');
    let specification = Specification::from_arguments(&dialects_fuzz::engine(input), arguments);
    let _ = specification.and_then(|specification| specification.run(RECORDS, std::io::sink()));
});
