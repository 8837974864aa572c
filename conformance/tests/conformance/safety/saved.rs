//! Text as people really save and paste it.

use dialects::{Dialect, Session, Source};

use super::Probes;

pub fn saved_files<D: Dialect>(probes: &Probes) {
    let (text, printed) = probes.file;
    assert!(text.lines().count() > 2 && !text.is_ascii(), "the probe must exercise line ends and encodings");
    let marked = format!("\u{feff}{text}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let variants: [(&str, Vec<u8>); 10] = [
        ("UTF-8", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|character| u8::try_from(character).unwrap()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("empty lines", format!("{text}\n\n \n").into()),
        ("no final newline", text.trim_end().into()),
    ];
    for (variant, bytes) in variants {
        let outcome = Session::<D>::new().eval_text(Source::decode(&bytes)).map_err(|error| error.to_string());
        assert_eq!(outcome.as_deref(), Ok(printed), "{variant}");
    }
}

pub fn pasted_text<D: Dialect>(_: &Probes) {
    for (pasted, typed, name) in [
        ("5\u{a0}+ 2", "5 + 2", "no-break space"),
        ("5 − 2", "5 - 2", "minus"),
        ("5 – 2", "5 - 2", "dash"),
        ("“a”", "\"a\"", "curly"),
        ("‘a’", "'a'", "curly"),
    ] {
        match Session::<D>::new().eval_text(pasted) {
            Ok(printed) => assert_eq!(printed, Session::<D>::new().eval_text(typed).unwrap()),
            Err(error) => assert!(error.to_string().contains(name), "{pasted}: {error}"),
        }
    }
}
