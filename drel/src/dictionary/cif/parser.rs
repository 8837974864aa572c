//! The grammar of CIF.

use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Error, Result, Span};

use super::folding::unfold;
use super::lexer::{Kind, Lexer, Token};
use super::{Column, Raw, Section};

/// The data blocks, and the values that their columns refer to.
pub fn parse(text: &str, meter: &Meter) -> Result<(Vec<Section>, Vec<Raw>)> {
    if u32::try_from(text.len()).is_err() {
        return Err(Error::unsupported("a CIF file of 4 GiB or more"));
    }
    let mut lexer = Lexer::new(text);
    let mut parser = Parser { text, token: lexer.next()?, lexer, meter, token_count: 0, values: Vec::new() };
    Ok((parser.file()?, parser.values))
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token,
    token_count: usize,
    meter: &'a Meter,
    values: Vec<Raw>,
}

impl Parser<'_> {
    /// file = block { block }
    fn file(&mut self) -> Result<Vec<Section>> {
        if self.token.kind != Kind::Block {
            return Err(Error::data("expected a data block, which starts with `data_NAME`").at(self.token.span));
        }
        let mut blocks = Vec::new();
        while self.token.kind == Kind::Block {
            blocks.push(self.block()?);
        }
        if self.token.kind == Kind::End { Ok(blocks) } else { Err(self.stray()) }
    }

    /// block = "data_NAME" { items | frame }
    fn block(&mut self) -> Result<Section> {
        let mut block = Section { name: self.advance()?, columns: Vec::new(), frames: Vec::new() };
        loop {
            self.items(&mut block.columns)?;
            if self.token.kind != Kind::Frame {
                return Ok(block);
            }
            block.frames.push(self.frame()?);
        }
    }

    /// frame = "save_NAME" items "save_"
    fn frame(&mut self) -> Result<Section> {
        let mut frame = Section { name: self.advance()?, columns: Vec::new(), frames: Vec::new() };
        self.items(&mut frame.columns)?;
        match self.token.kind {
            Kind::FrameEnd => self.advance().map(|_| frame),
            Kind::Block | Kind::Frame | Kind::End => {
                Err(Error::data("the save frame is not closed by `save_`").at(frame.name))
            }
            _ => Err(self.stray()),
        }
    }

    /// items = { name value | loop }
    fn items(&mut self, columns: &mut Vec<Column>) -> Result<()> {
        loop {
            match self.token.kind {
                Kind::Name => columns.push(self.item()?),
                Kind::Loop => self.rows(columns)?,
                _ => return Ok(()),
            }
        }
    }

    fn item(&mut self) -> Result<Column> {
        let name = self.advance()?;
        let no_value = || Error::data(format!("`{:.80}` has no value", &self.text[name.range()])).at(name);
        let value = self.value(Nesting::new(self.meter.limits()))?.ok_or_else(no_value)?;
        self.values.push(value);
        Ok(Column { name, count: 1, first: self.values.len() as u32 - 1, stride: 1 })
    }

    /// loop = "loop_" name { name } { value }
    fn rows(&mut self, columns: &mut Vec<Column>) -> Result<()> {
        let (keyword, first, mut names) = (self.advance()?, self.values.len(), Vec::new());
        while self.token.kind == Kind::Name {
            names.push(self.advance()?);
        }
        while let Some(value) = self.value(Nesting::new(self.meter.limits()))? {
            self.values.push(value);
        }
        let (width, total) = (names.len(), self.values.len() - first);
        let fault = match (width, total) {
            (0, _) => "the loop has no data names".to_owned(),
            // CIF forbids a loop without values, but programs write one for an empty table.
            (_, 0) => return Ok(()),
            _ if total % width != 0 => format!("the loop's {total} values do not fill rows of {width}"),
            _ => {
                let (count, stride) = ((total / width) as u32, width as u32);
                columns.extend(names.into_iter().zip(first as u32..).map(|(name, first)| Column {
                    name,
                    count,
                    first,
                    stride,
                }));
                return Ok(());
            }
        };
        Err(Error::data(fault).at(keyword))
    }

    /// value = bare | quoted | list | table
    fn value(&mut self, nesting: Nesting) -> Result<Option<Raw>> {
        let Token { kind, span } = self.token;
        let value = match (kind, &self.text[span.range()]) {
            (Kind::Bare, "?") => Raw::Unknown,
            (Kind::Bare, ".") => Raw::Inapplicable,
            (Kind::Bare | Kind::Quoted, _) => Raw::Text(span),
            (Kind::Field, field) => unfold(field, self.lexer.is_version_2)
                .map_or(Raw::Text(span), |text| Raw::Unfolded((span, text).into())),
            (Kind::Bracket(b'['), _) => nesting.descend(|inner| self.list(inner)).map_err(|error| error.at(span))?,
            (Kind::Bracket(b'{'), _) => nesting.descend(|inner| self.table(inner)).map_err(|error| error.at(span))?,
            _ => return Ok(None),
        };
        self.advance().map(|_| Some(value))
    }

    /// list = "[" { value } "]"
    fn list(&mut self, nesting: Nesting) -> Result<Raw> {
        self.advance()?;
        let elements = std::iter::from_fn(|| self.value(nesting).transpose()).collect::<Result<_>>()?;
        if self.token.kind == Kind::Bracket(b']') {
            Ok(Raw::List(elements))
        } else {
            Err(Error::data("the list is not closed by `]`"))
        }
    }

    /// table = "{" { key value } "}"
    fn table(&mut self, nesting: Nesting) -> Result<Raw> {
        self.advance()?;
        let mut entries = Vec::new();
        while self.token.kind == Kind::Key {
            let key = self.advance()?;
            entries.push((key, self.value(nesting)?.ok_or_else(|| Error::data("the key has no value").at(key))?));
        }
        match self.token.kind {
            Kind::Bracket(b'}') => Ok(Raw::Table(entries.into())),
            Kind::Bare | Kind::Quoted | Kind::Field => {
                Err(Error::data("expected a quoted key with a `:` after it").at(self.token.span))
            }
            _ => Err(Error::data("the table is not closed by `}`")),
        }
    }

    /// Reads a token, and gives its span.
    fn advance(&mut self) -> Result<Span> {
        let span = self.token.span;
        self.token_count += 1;
        self.meter.admit(self.token_count * size_of::<Raw>()).map_err(|error| error.at(span))?;
        self.token = self.lexer.next()?;
        Ok(span)
    }

    fn stray(&self) -> Error {
        match self.token.kind {
            Kind::FrameEnd => Error::data("`save_` closes no save frame"),
            Kind::Key => Error::data("a key stands outside a table"),
            Kind::Bracket(b']' | b'}') => Error::data("the bracket closes nothing"),
            _ => Error::data("a value has no data name").with_hint("a value with blanks in it needs quotes"),
        }
        .at(self.token.span)
    }
}
