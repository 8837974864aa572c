//! Reading records and writing lines.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;

use dialects_specs_alu::{Engine, ErrorKind, RecordFormat, Settings, Specification};

use crate::run_with;

fn compiled(units: &str) -> Specification {
    Specification::new(&Engine::new(), units).unwrap()
}

#[test]
fn any_bytes_and_long_lines_pass_through_whole() {
    let input = [&b"\xff\0a\r\n\n"[..], &b"0123456 ".repeat(100_000), b"\nend\n"].concat();
    for units in ["1-* 1", "PRINT record() 1"] {
        let mut output = Vec::new();
        compiled(units).run(&input[..], &mut output).unwrap();
        assert!(output == input, "{units}");
    }
    assert_eq!(crate::run("w2 1 w-1 nw", "a\0b c\0d e\n"), "c\0d e\n");
}

/// Gives a byte at a time, and notes each read in the log that the output goes to.
struct Trickle<'a>(&'a [u8], &'a RefCell<Vec<u8>>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.borrow_mut().push(b'.');
        self.0.read(&mut buffer[..1])
    }
}

impl Write for Trickle<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_line_is_written_before_the_next_read() {
    let log = RefCell::default();
    compiled("w1 ucase 1").run(Trickle(b"ab\nc", &log), io::BufWriter::new(Trickle(b"", &log))).unwrap();
    assert_eq!(*log.borrow(), b"...AB\n..C\n");
}

#[test]
fn a_failed_write_is_an_error() {
    let error = compiled("1-* 1").run(&b"too long\n"[..], &mut [0; 4][..]).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Io { .. }));
}

#[test]
fn lines_before_an_error_stay_and_the_pending_one_is_lost() {
    let mut output = Vec::new();
    assert!(compiled("w1 1 ASSERT word(1)<2").run(&b"1\n2\n"[..], &mut output).is_err());
    assert_eq!(output, b"1\n");
}

#[test]
fn the_format_decides_what_a_record_is() {
    let records = |settings, input| run_with(&Engine::new().with_settings(settings), "1-* 1 /|/ n", input).unwrap();
    let three = NonZeroUsize::new(3).unwrap();
    assert_eq!(records(Settings::new().with_record_format(RecordFormat::Fixed(three)), "ab\ncdefg"), "ab\n|\ncde|\n");
    assert_eq!(
        records(Settings::new().with_record_format(RecordFormat::FixedDelimited(three)), "a\nbcde"),
        "a  |\nbcd|\n"
    );
    assert_eq!(records(Settings::new().with_delimiter(b';'), "a\nb;c\n;\n"), "a\nb|\nc|\n|\n");
}
