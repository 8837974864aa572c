//! The grammar of spec units. Blocks become jumps as they are read, so nothing here recurses.

mod blocks;
mod field;

use std::iter::Peekable;

use blocks::Block;
use dialects_core::{Error, Result, Source, Span};

use super::token::{Keyword, Kind, Token};
use super::unit::{Plan, PrintOnly, Unit};
use crate::Engine;
use crate::context::Identifier;
use crate::eval::{Code, Compiler};
use crate::print::excerpt;
use crate::record::{Part, Separators};
use crate::syntax::{self, Passage};

pub(super) fn parse<'a>(
    engine: &'a Engine,
    source: &'a Source,
    tokens: &'a mut dyn Iterator<Item = Token>,
) -> Result<Plan> {
    engine.settings().patterns_ignore_case()?;
    let mut parser = Parser {
        engine,
        source,
        compiler: Compiler::new(engine, None),
        tokens: tokens.peekable(),
        previous: Span::default(),
        plan: Plan { reads_input: engine.settings().forces_input, ..Plan::default() },
        blocks: Vec::new(),
        open_break: None,
        follows_redo: false,
    };
    parser.specification()?;
    Ok(Plan { watched: parser.compiler.needs.watched, ..parser.plan })
}

struct Parser<'a> {
    engine: &'a Engine,
    source: &'a Source,
    compiler: Compiler<'a>,
    tokens: Peekable<&'a mut dyn Iterator<Item = Token>>,
    previous: Span,
    plan: Plan,
    blocks: Vec<Block>,
    /// The `BREAK` that does not yet know where its units end.
    open_break: Option<usize>,
    /// Whether ranges here read the line that `REDO` made, and so need no input.
    follows_redo: bool,
}

/// The rules.
impl Parser<'_> {
    /// specification = [ PRINTONLY ( identifier | EOF ) [ KEEP ] ] { unit }
    fn specification(&mut self) -> Result<()> {
        if self.eat(Keyword::PrintOnly) {
            let level = if self.eat(Keyword::Eof) { None } else { Some(self.level()?) };
            self.plan.print_only = Some(PrintOnly { level, keeps: self.eat(Keyword::Keep) });
        }
        while let Some(token) = self.advance() {
            let span = token.span;
            self.unit(token).map_err(|error| error.at(span))?;
            self.plan.reads_input |= std::mem::take(&mut self.compiler.needs.input) && !self.follows_redo;
        }
        self.close_all();
        Ok(())
    }

    fn unit(&mut self, token: Token) -> Result<()> {
        let start = token.span;
        let unit = match token.kind {
            Kind::Keyword(Keyword::If) => return self.open_if(start),
            Kind::Keyword(Keyword::ElseIf) => return self.next_branch(start, true),
            Kind::Keyword(Keyword::Else) => return self.next_branch(start, false),
            Kind::Keyword(Keyword::While) => return self.open_while(start),
            Kind::Keyword(end @ (Keyword::EndIf | Keyword::Done)) => return self.close(end),
            Kind::Keyword(Keyword::Requires) => return self.requirement(),
            Kind::Separator(part) => Unit::Separate(part, self.separators(part)?),
            Kind::Keyword(keyword) if let Some(unit) = self.command(keyword)? => unit,
            _ => self.field(token)?.into(),
        };
        self.emit(unit, start);
        Ok(())
    }

    /// The unit that a keyword starts, unless that is a data field.
    fn command(&mut self, keyword: Keyword) -> Result<Option<Unit>> {
        self.compiler.needs.input |= matches!(
            keyword,
            Keyword::Read | Keyword::ReadStop | Keyword::Eof | Keyword::SkipUntil | Keyword::SkipWhile
        );
        Ok(Some(match keyword {
            Keyword::Set => self.assignments()?,
            Keyword::Pad => self.pad()?,
            Keyword::Assert => self.assertion()?,
            Keyword::Abend => Unit::Abend(String::from_utf8_lossy(&self.operand("a message")?.text).into_owned()),
            Keyword::SkipUntil | Keyword::SkipWhile => self.skip(keyword == Keyword::SkipUntil)?,
            Keyword::Break => self.control_break()?,
            Keyword::Select => self.selection_of_record()?,
            Keyword::Eof => self.run_out(),
            Keyword::Read | Keyword::ReadStop => Unit::Read { stops: keyword == Keyword::ReadStop },
            Keyword::Unread => Unit::Unread,
            Keyword::Write => Unit::Write,
            Keyword::NoWrite => Unit::NoWrite,
            Keyword::Continue => Unit::Continue,
            Keyword::Redo => {
                self.follows_redo = true;
                Unit::Redo
            }
            Keyword::PrintOnly => return Err(Error::syntax("`PRINTONLY` must be the first unit")),
            _ => return Ok(None),
        }))
    }

    fn assignments(&mut self) -> Result<Unit> {
        let token = self.operand("an assignment")?;
        let statements = self.expression_parser(&token)?.assignments()?;
        self.compiler.effects(&statements).map(Unit::Set)
    }

    fn pad(&mut self) -> Result<Unit> {
        match self.operand("a pad")?.text[..] {
            [pad] => Ok(Unit::Pad(pad)),
            ref text => Err(Error::syntax(format!("a pad is one byte, not {}", excerpt(text))).at(self.previous)),
        }
    }

    fn assertion(&mut self) -> Result<Unit> {
        let token = self.operand("a condition")?;
        Ok(Unit::Assert { condition: self.watchful_expression(&token)?, text: excerpt(&token.text) })
    }

    fn skip(&mut self, until: bool) -> Result<Unit> {
        let token = self.operand("a condition")?;
        Ok(Unit::Skip { condition: self.expression(&token)?, until, tally: self.new_tally() })
    }

    fn selection_of_record(&mut self) -> Result<Unit> {
        if let Some(Kind::Column(_)) = self.peek() {
            return Err(Error::unsupported("secondary streams (`SELECT n`)"));
        }
        let second = self.eat(Keyword::Second);
        if second {
            self.plan.run_out = Some(0);
        } else if !self.eat(Keyword::First) {
            return Err(self.expected("`FIRST` or `SECOND`"));
        }
        Ok(Unit::Select { second })
    }

    fn requirement(&mut self) -> Result<()> {
        let key = self.operand("the key of a configured string")?;
        self.engine.settings().required(&key.text).map(drop).map_err(|error| error.at(key.span))
    }

    fn separators(&mut self, part: Part) -> Result<Separators> {
        Ok(match &self.operand("separators")?.text[..] {
            b"default" if part == Part::Word => self.engine.settings().word_separators,
            bytes => Separators::of(bytes),
        })
    }

    fn level(&mut self) -> Result<Identifier> {
        self.compiler.needs.watched.breaks = true;
        self.identifier()
    }

    fn identifier(&mut self) -> Result<Identifier> {
        let identifier = self.tokens.peek().and_then(|token| Identifier::named(&token.text));
        let identifier = identifier.ok_or_else(|| self.expected("a field identifier, which is one letter"))?;
        self.advance();
        Ok(identifier)
    }

    fn expression(&mut self, token: &Token) -> Result<Code> {
        let statement = self.expression_parser(token)?.single()?;
        self.compiler.valued(&[statement])
    }

    /// An expression in which `eof()` makes the run-out start from the first unit.
    fn watchful_expression(&mut self, token: &Token) -> Result<Code> {
        self.compiler.needs.run_out = false;
        let code = self.expression(token)?;
        if self.compiler.needs.run_out {
            self.plan.run_out = Some(0);
        }
        Ok(code)
    }
}

/// Reading tokens and writing units.
impl<'a> Parser<'a> {
    fn expression_parser<'t>(&self, token: &'t Token) -> Result<syntax::Parser<'t>>
    where
        'a: 't,
    {
        if token.text.trim_ascii().is_empty() {
            return Err(Error::syntax("the expression is empty").at(token.span));
        }
        syntax::Parser::new(Passage { bytes: &token.text, source: self.source, span: token.span }, self.engine.limits())
    }

    fn peek(&mut self) -> Option<Kind> {
        self.tokens.peek().map(|token| token.kind)
    }

    fn advance(&mut self) -> Option<Token> {
        self.tokens.next().inspect(|token| self.previous = token.span)
    }

    fn eat(&mut self, keyword: Keyword) -> bool {
        self.peek() == Some(Kind::Keyword(keyword)) && self.advance().is_some()
    }

    /// The next token, whatever it is.
    fn operand(&mut self, wanted: &str) -> Result<Token> {
        self.advance().ok_or_else(|| self.expected(wanted))
    }

    fn expected(&mut self, wanted: &str) -> Error {
        match self.tokens.peek() {
            Some(token) => unexpected(token, wanted),
            None => Error::incomplete(format!("expected {wanted}, but the specification ends")).at(self.previous),
        }
    }

    fn new_tally(&mut self) -> usize {
        self.plan.tallies += 1;
        self.plan.tallies - 1
    }

    /// Adds a unit that was written from `start` to here, and gives its position.
    fn emit(&mut self, unit: Unit, start: Span) -> usize {
        self.plan.units.push((unit, start.to(self.previous)));
        self.plan.units.len() - 1
    }
}

fn unexpected(token: &Token, wanted: &str) -> Error {
    let found = excerpt(&token.text);
    match token.kind {
        Kind::Unsupported(what) => Error::unsupported(format!("{what} ({found})")),
        _ => Error::syntax(format!("expected {wanted}, found {found}")),
    }
    .at(token.span)
}
