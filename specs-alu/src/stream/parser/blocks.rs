//! Conditions, loops, control breaks and `EOF`, and the jumps that they become.

use dialects_core::{Error, Limit, Result, Span};

use super::Parser;
use crate::eval::Code;
use crate::stream::token::{Keyword, Kind, Token};
use crate::stream::unit::{Field, Unit};

/// An `IF` or `WHILE` that is still open.
pub(super) struct Block {
    end: Keyword,
    /// The unit that tests the latest condition. After `ELSE` there is none.
    test: Option<usize>,
    /// The jumps from the ends of earlier branches.
    exits: Vec<usize>,
    followed_redo: bool,
}

impl Parser<'_> {
    /// if = IF condition THEN ..., or at the very end IF condition, which prints the record
    pub(super) fn open_if(&mut self, start: Span) -> Result<()> {
        let condition = self.condition(Keyword::Then)?;
        let test = self.emit(Unit::If { condition, otherwise: 0 }, start);
        if !self.eat(Keyword::Then) {
            self.compiler.needs.input = true;
            self.emit(Field::whole_record().into(), start);
        }
        self.open(Keyword::EndIf, test)
    }

    /// branch = ELSEIF condition THEN ... | ELSE ...
    pub(super) fn next_branch(&mut self, start: Span, has_condition: bool) -> Result<()> {
        let name = if has_condition { "ELSEIF" } else { "ELSE" };
        let mut block = self.innermost(Keyword::EndIf, name)?;
        let test = block.test.take().ok_or_else(|| Error::syntax(format!("`{name}` cannot follow `ELSE`")))?;
        block.exits.push(self.emit(Unit::Jump(0), start));
        self.land(test);
        self.follows_redo = block.followed_redo;
        if has_condition {
            let condition = self.condition(Keyword::Then)?;
            self.eat(Keyword::Then).then_some(()).ok_or_else(|| self.expected("`THEN`"))?;
            block.test = Some(self.emit(Unit::If { condition, otherwise: 0 }, start));
        }
        self.blocks.push(block);
        Ok(())
    }

    /// while = WHILE condition DO ...
    pub(super) fn open_while(&mut self, start: Span) -> Result<()> {
        let condition = self.condition(Keyword::Do)?;
        self.eat(Keyword::Do).then_some(()).ok_or_else(|| self.expected("`DO`"))?;
        let (tally, most_turns) = (self.new_tally(), self.engine.settings().most_turns()?);
        let test = self.emit(Unit::While { condition, otherwise: 0, tally, most_turns }, start);
        self.open(Keyword::Done, test)
    }

    /// end = ENDIF | DONE
    pub(super) fn close(&mut self, end: Keyword) -> Result<()> {
        let block = self.innermost(end, if end == Keyword::Done { "DONE" } else { "ENDIF" })?;
        self.finish(block);
        Ok(())
    }

    /// break = BREAK identifier, which governs the units up to the next `BREAK` or `EOF`
    pub(super) fn control_break(&mut self) -> Result<Unit> {
        let level = self.level()?;
        if let Some(earlier) = self.open_break.replace(self.plan.units.len()) {
            self.land(earlier);
        }
        Ok(Unit::Break { level, otherwise: 0 })
    }

    pub(super) fn run_out(&mut self) -> Unit {
        self.close_all();
        self.plan.run_out.get_or_insert(self.plan.units.len());
        Unit::Eof
    }

    pub(super) fn close_all(&mut self) {
        while let Some(block) = self.blocks.pop() {
            self.finish(block);
        }
        if let Some(open) = self.open_break.take() {
            self.land(open);
        }
    }

    /// The tokens up to `end`, joined by blanks.
    fn condition(&mut self, end: Keyword) -> Result<Code> {
        let mut joined: Token = self.operand("a condition")?;
        let mut keyword_within = false;
        while let Some(token) = self.tokens.next_if(|token| token.kind != Kind::Keyword(end)) {
            joined.text.extend(b" ".iter().chain(&token.text));
            joined.span = joined.span.to(token.span);
            self.previous = token.span;
            keyword_within |= token.kind != Kind::Literal;
        }
        let lacks_end = keyword_within && self.peek().is_none();
        self.watchful_expression(&joined).map_err(|error| match (lacks_end, end) {
            (true, Keyword::Then) => error.with_hint("a condition ends at `THEN`"),
            (true, _) => error.with_hint("a condition ends at `DO`"),
            _ => error,
        })
    }

    fn open(&mut self, end: Keyword, test: usize) -> Result<()> {
        let limit = self.engine.limits().nesting();
        if self.blocks.len() >= limit {
            return Err(Limit::Nesting(limit).into());
        }
        self.blocks.push(Block { end, test: Some(test), exits: Vec::new(), followed_redo: self.follows_redo });
        Ok(())
    }

    /// Takes the innermost block, which must be one that `end` closes.
    fn innermost(&mut self, end: Keyword, name: &str) -> Result<Block> {
        let (own, other) = if end == Keyword::Done { ("WHILE", "ENDIF") } else { ("IF", "DONE") };
        match self.blocks.pop() {
            Some(block) if block.end == end => Ok(block),
            Some(_) => Err(Error::syntax(format!("expected `{other}` before this `{name}`"))),
            None => Err(Error::syntax(format!("`{name}` has no open `{own}`"))),
        }
    }

    fn finish(&mut self, block: Block) {
        if let (Keyword::Done, Some(test)) = (block.end, block.test) {
            self.emit(Unit::Jump(test), self.previous);
        }
        block.exits.into_iter().chain(block.test).for_each(|jump| self.land(jump));
        self.follows_redo = block.followed_redo;
    }

    /// Aims the unit at `jump` at the unit that comes next.
    fn land(&mut self, jump: usize) {
        let here = self.plan.units.len();
        if let Unit::Jump(target)
        | Unit::If { otherwise: target, .. }
        | Unit::While { otherwise: target, .. }
        | Unit::Break { otherwise: target, .. } = &mut self.plan.units[jump].0
        {
            *target = here;
        }
    }
}
