//! Buffered input and output. No line waits in the output while a read waits for input.

use std::io::{self, Read, Write};

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use crate::settings::{RecordFormat, Settings};

const BUFFER: usize = 64 << 10;

pub(super) struct Output<'a> {
    writer: &'a mut dyn Write,
    buffer: Vec<u8>,
    is_flushed: bool,
}

impl<'a> Output<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Self {
        Self { writer, buffer: Vec::new(), is_flushed: true }
    }

    #[inline]
    pub fn write_line(&mut self, line: &[u8]) -> Result<()> {
        self.is_flushed = false;
        if self.buffer.len() + line.len() >= 2 * BUFFER {
            self.drain()?;
        }
        if line.len() >= BUFFER {
            self.drain().and_then(|()| self.writer.write_all(line).map_err(unwritten))?;
        } else {
            self.buffer.extend_from_slice(line);
        }
        self.buffer.push(b'\n');
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_flushed, true) {
            return Ok(());
        }
        self.drain().and_then(|()| self.writer.flush().map_err(unwritten))
    }

    fn drain(&mut self) -> Result<()> {
        let written = self.writer.write_all(&self.buffer);
        self.buffer.clear();
        written.map_err(unwritten)
    }
}

fn unwritten(cause: io::Error) -> Error {
    Error::io("write the output", &cause)
}

pub(super) struct Input<'a> {
    /// It is gone once it has ended.
    reader: Option<&'a mut dyn Read>,
    format: RecordFormat,
    delimiter: u8,
    buffer: Vec<u8>,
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
            buffer: vec![0; if reader.is_some() { BUFFER } else { 0 }],
            has_run_dry: reader.is_none(),
            reader,
            format: settings.record_format,
            delimiter: settings.delimiter,
            unused: 0..0,
            pushed_back: None,
            count: 0,
        }
    }

    /// Fills an empty `record` with the next one, and tells whether there was one.
    #[inline]
    pub fn read(&mut self, record: &mut Vec<u8>, output: &mut Output, meter: &Meter) -> Result<bool> {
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

    #[inline]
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
        while let Some(reader) = self.reader.as_mut().filter(|_| self.unused.is_empty()) {
            meter.step()?;
            match reader.read(&mut self.buffer) {
                Ok(0) => self.reader = None,
                Ok(count) => self.unused = 0..count.min(BUFFER),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(Error::io("read the input", &cause)),
            }
        }
        Ok(self.reader.is_some())
    }
}
