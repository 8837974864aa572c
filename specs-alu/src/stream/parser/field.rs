//! The grammar of a data field.

use dialects_core::{Error, Result};

use super::{Parser, unexpected};
use crate::functions::{Alignment, TimeFormat};
use crate::record::{Interval, Part, Separators};
use crate::stream::conversion::{Conversion, Converter};
use crate::stream::token::{Keyword, Kind, Token};
use crate::stream::unit::{Composed, Field, Placement, Selection, Source, Start, Width};

/// The separators that `WS` and `FS` set for the one range after them.
#[derive(Clone, Copy, Default)]
struct Local {
    words: Option<Separators>,
    fields: Option<Separators>,
}

impl Field {
    /// `1-* nw`
    pub(super) fn whole_record() -> Self {
        Self {
            label: None,
            source: Source::Selection(Selection { part: None, interval: Interval::ALL, separators: None }),
            cuts: Vec::new(),
            strips: false,
            converter: None,
            placement: Placement::At(Start::NextWord, None),
            alignment: Alignment::Left,
        }
    }
}

impl Parser<'_> {
    /// field = [ label ] { SUBSTRING local range OF local } source [ STRIP ] [ conversion ] placement [ alignment ]
    pub(super) fn field(&mut self, first: Token) -> Result<Field> {
        let (label, mut token) = match first.kind {
            Kind::Label(label) => (Some(label), self.operand("a source")?),
            _ => (None, first),
        };
        let (mut cuts, mut local) = (Vec::new(), Local::default());
        while token.kind == Kind::Keyword(Keyword::Substring) {
            cuts.push(self.cut()?);
            local = self.local_separators()?;
            token = self.operand("a source")?;
        }
        cuts.reverse();
        Ok(Field {
            label,
            source: self.source(token, local)?,
            cuts,
            strips: self.eat(Keyword::Strip),
            converter: self.converter()?,
            placement: self.placement()?,
            alignment: self.alignment(),
        })
    }

    fn cut(&mut self) -> Result<Selection> {
        let local = self.local_separators()?;
        let token = self.operand("a range")?;
        let selection = self.selection(&token, local)?.ok_or_else(|| unexpected(&token, "a range"))?;
        if self.eat(Keyword::Of) { Ok(selection) } else { Err(self.expected("`OF`")) }
    }

    /// local = { ( WS | FS ) separators }
    fn local_separators(&mut self) -> Result<Local> {
        let mut local = Local::default();
        while let Some(Kind::Separator(part)) = self.peek() {
            self.advance();
            *(if part == Part::Word { &mut local.words } else { &mut local.fields }) = Some(self.separators(part)?);
        }
        Ok(local)
    }

    /// source = range | literal | PRINT expression | ID identifier | NUMBER
    fn source(&mut self, token: Token, local: Local) -> Result<Source> {
        let source = match token.kind {
            Kind::Literal => Source::Literal(token.text),
            Kind::Keyword(Keyword::Print) => {
                let expression = self.operand("an expression")?;
                Source::Print(self.watchful_expression(&expression)?)
            }
            Kind::Keyword(Keyword::Id) => {
                let identifier = self.identifier()?;
                self.compiler.needs.watched.values |= identifier.bit();
                Source::Id(identifier)
            }
            Kind::Keyword(Keyword::Number) => Source::Number { tally: self.new_tally() },
            _ => Source::Selection(self.selection(&token, local)?.ok_or_else(|| no_source(&token))?),
        };
        self.compiler.needs.input |= matches!(source, Source::Selection(_) | Source::Number { .. });
        Ok(source)
    }

    /// range = [ WORD | FIELD ] interval
    fn selection(&mut self, token: &Token, local: Local) -> Result<Option<Selection>> {
        let (part, interval) = match token.kind {
            Kind::Part(part) => {
                let next = self.operand("a range")?;
                let Some((None, interval)) = range(next.kind) else { return Err(unexpected(&next, "a range")) };
                (Some(part), interval)
            }
            kind if let Some(range) = range(kind) => range,
            _ => return Ok(None),
        };
        let separators = part.and_then(|part| if part == Part::Word { local.words } else { local.fields });
        Ok(Some(Selection { part, interval, separators }))
    }

    /// conversion = name [ format ]
    fn converter(&mut self) -> Result<Option<Converter>> {
        let Some(Kind::Conversion(conversion)) = self.peek() else { return Ok(None) };
        self.advance();
        Ok(Some(match conversion {
            Conversion::Text(conversion) => Converter::Text(conversion),
            Conversion::Time(conversion) => match self.operand("a time format")? {
                Token { kind: Kind::Literal, text, .. } => Converter::Time(conversion, TimeFormat::new(text)),
                other => return Err(unexpected(&other, "a time format")),
            },
        }))
    }

    /// placement = column | columns | next | "." | label | "(" ... ")", or nothing before the end of a group of fields
    fn placement(&mut self) -> Result<Placement> {
        use Keyword::{Done, Else, ElseIf, EndIf, Eof, If, Read, ReadStop, While, Write};
        let ends_group = |kind| {
            matches!(kind, Kind::Keyword(If | ElseIf | Else | EndIf | While | Done | Write | Read | ReadStop | Eof))
        };
        if self.peek().is_none_or(ends_group) {
            return Ok(Placement::At(Start::NextWord, None));
        }
        let token = self.operand("a placement")?;
        let size = |count: i64| usize::try_from(count).unwrap_or(usize::MAX);
        Ok(match token.kind {
            Kind::Column(column @ 1..) => Placement::At(Start::Offset(size(column - 1)), None),
            Kind::Range(None, Interval { first: first @ 1.., last }) if last >= first => {
                Placement::At(Start::Offset(size(first - 1)), Some(size(last - first + 1)))
            }
            Kind::Next(None, width) => Placement::At(Start::Next, width),
            Kind::Next(Some(Part::Word), width) => Placement::At(Start::NextWord, width),
            Kind::Next(Some(Part::Field), width) => Placement::At(Start::NextField, width),
            Kind::Keyword(Keyword::Period) => Placement::Nowhere,
            Kind::Label(label) => Placement::Label(label),
            Kind::Bracketed => Placement::Composed(Box::new(self.composed(&token)?)),
            _ => return Err(unexpected(&token, "a placement, such as `1`, `5.8`, `nw` or `.`")),
        })
    }

    /// composed = "(" [ start ] [ "," [ width ] [ "," alignment ] ] ")"
    fn composed(&mut self, token: &Token) -> Result<Composed> {
        let arguments = self.expression_parser(token)?.placement()?;
        if let Some(extra) = arguments.get(3) {
            return Err(Error::syntax("a placement has at most a start, a width and an alignment").at(extra.span));
        }
        let mut compile =
            |index: usize| arguments.get(index).map_or(Ok(None), |argument| self.compiler.argument(argument));
        let (start, width, alignment) = (compile(0)?, compile(1)?, compile(2)?);
        let unstated = if arguments.len() == 3 { Width::Rest } else { Width::Natural };
        Ok(Composed { start, width: width.map_or(unstated, Width::Computed), alignment })
    }

    fn alignment(&mut self) -> Alignment {
        let Some(Kind::Alignment(alignment)) = self.peek() else { return Alignment::Left };
        self.advance();
        alignment
    }
}

fn range(kind: Kind) -> Option<(Option<Part>, Interval)> {
    match kind {
        Kind::Column(only) => Some((None, Interval { first: only, last: only })),
        Kind::Range(part, interval) => Some((part, interval)),
        _ => None,
    }
}

fn no_source(token: &Token) -> Error {
    let text = String::from_utf8_lossy(&token.text[..token.text.len().min(20)]);
    unexpected(token, "a source, such as a range, a literal or `PRINT`")
        .with_hint(format!("as a literal, write `/{text}/`"))
}
