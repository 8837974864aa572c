//! Cutting the input into records. No line waits in the output while a read waits for input.

use std::io::{self, Read};
use std::sync::Arc;

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::output::Output;
use crate::record::{Head, Record};
use crate::settings::{RecordFormat, Settings};

const BUFFER: usize = 64 << 10;

/// Bytes after the buffer's last, so that a record at its end can be split in whole blocks too.
const SLACK: usize = Head::LENGTH;

/// An amount of whole lines.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    pub count: u64,
    pub bytes: usize,
}

pub(super) struct Input<'a> {
    /// It is gone once it has ended.
    reader: Option<&'a mut dyn Read>,
    format: RecordFormat,
    delimiter: u8,
    reads_lines: bool,
    buffer: Arc<Vec<u8>>,
    /// The buffer before, which records may still share.
    spare: Arc<Vec<u8>>,
    unused: std::ops::Range<usize>,
    pub pushed_back: Option<Vec<u8>>,
    /// Whether a record was asked for and there was none.
    pub has_run_dry: bool,
    /// The records that came from the reader.
    pub count: u64,
}

impl<'a> Input<'a> {
    pub fn new(reader: Option<&'a mut dyn Read>, settings: &Settings) -> Self {
        Self {
            buffer: Arc::default(),
            spare: Arc::default(),
            has_run_dry: reader.is_none(),
            reader,
            format: settings.record_format,
            delimiter: settings.delimiter,
            reads_lines: settings.record_format == RecordFormat::Delimited && settings.delimiter == b'\n',
            unused: 0..0,
            pushed_back: None,
            count: 0,
        }
    }

    /// Fills an empty `record` with the next one, and tells whether there was one.
    #[inline(always)]
    pub fn read(&mut self, record: &mut Record, output: &mut Output, meter: &Meter) -> Result<bool> {
        if self.reads_lines
            && self.pushed_back.is_none()
            && let Some(length) = memchr::memchr(b'\n', &self.buffer[self.unused.clone()])
        {
            meter.admit(length)?;
            record.share(&self.buffer, self.unused.start..self.unused.start + length);
            self.unused.start += length + 1;
            self.count += 1;
            return Ok(true);
        }
        record.fill(|bytes| self.copy(bytes, output, meter))
    }

    /// If the next records are lines in the buffer: all of it from there on, and how many of those bytes are input.
    pub fn buffered_lines(&self) -> Option<(&[u8], usize)> {
        (self.reads_lines && self.pushed_back.is_none()).then(|| (&self.buffer[self.unused.start..], self.unused.len()))
    }

    /// Passes over buffered lines that have been dealt with.
    pub fn pass(&mut self, lines: Lines) {
        self.unused.start += lines.bytes;
        self.count += lines.count;
    }

    /// Reads a record that is not a whole line in the buffer.
    #[inline(never)]
    fn copy(&mut self, record: &mut Vec<u8>, output: &mut Output, meter: &Meter) -> Result<bool> {
        if let Some(pushed_back) = self.pushed_back.take() {
            *record = pushed_back;
            return Ok(true);
        }
        let found = match self.format {
            RecordFormat::Delimited => self.read_delimited(record, output, meter)?,
            RecordFormat::Fixed(length) => self.read_block(record, length.get(), output, meter)?,
            RecordFormat::FixedDelimited(length) => {
                meter.reserve(length.get(), 1)?;
                let found = self.read_delimited(record, output, meter)?;
                record.resize(if found { length.get() } else { 0 }, b' ');
                found
            }
        };
        self.count += u64::from(found);
        self.has_run_dry = !found;
        Ok(found)
    }

    fn read_delimited(&mut self, record: &mut Vec<u8>, output: &mut Output, meter: &Meter) -> Result<bool> {
        loop {
            let unused = &self.buffer[self.unused.clone()];
            let end = memchr::memchr(self.delimiter, unused);
            let piece = &unused[..end.unwrap_or(unused.len())];
            meter.admit(record.len() + piece.len())?;
            record.extend_from_slice(piece);
            match end {
                Some(end) => self.unused.start += end + 1,
                None if self.refill(output, meter)? => continue,
                None if record.is_empty() => return Ok(false),
                None => {}
            }
            record.pop_if(|last| *last == b'\n');
            return Ok(true);
        }
    }

    fn read_block(&mut self, record: &mut Vec<u8>, length: usize, output: &mut Output, meter: &Meter) -> Result<bool> {
        meter.admit(length)?;
        loop {
            let taken = self.unused.len().min(length - record.len());
            record.extend_from_slice(&self.buffer[self.unused.start..][..taken]);
            self.unused.start += taken;
            if record.len() == length {
                return Ok(true);
            }
            if !self.refill(output, meter)? {
                record.clear();
                return Ok(false);
            }
        }
    }

    #[cold]
    fn refill(&mut self, output: &mut Output, meter: &Meter) -> Result<bool> {
        self.unused = 0..0;
        output.flush()?;
        std::mem::swap(&mut self.buffer, &mut self.spare);
        let buffer = Arc::make_mut(&mut self.buffer);
        buffer.resize(BUFFER + SLACK, 0);
        while let Some(reader) = self.reader.as_mut().filter(|_| self.unused.is_empty()) {
            meter.step()?;
            match reader.read(&mut buffer[..BUFFER]) {
                Ok(0) => self.reader = None,
                Ok(count) => self.unused = 0..count.min(BUFFER),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(Error::io("read the input", &cause)),
            }
        }
        Ok(self.reader.is_some())
    }
}
