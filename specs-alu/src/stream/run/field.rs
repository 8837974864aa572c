//! Running a data field: fetch, store, convert, place.

use std::borrow::Cow;

use dialects_core::{Error, Result, Span};

use super::Run;
use super::output::elided;
use crate::context::Identifier;
use crate::eval::Code;
use crate::functions::{Alignment, Ends, strip};
use crate::record::{Index, Record};
use crate::stream::unit::{Composed, Field, Item, Placement, Position, Selection, Source, Start, Width};
use crate::value::Text;

impl Run<'_> {
    #[inline(always)]
    pub(super) fn item(&mut self, item: &Item, span: Span) -> Result<()> {
        self.check_unset(item.label, span)?;
        let text = self.context.records.selected_mut().item_text(item.part, item.number);
        if let Some(label) = item.label {
            self.context.meter.reserve(text.len(), 1)?;
            self.context.identifiers.set_text(label, text, &self.context.meter)?;
        }
        match &item.position {
            Some(position) => self.output.place(text, position, &mut self.context.next, &self.context.meter),
            None => Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn field(&mut self, field: &Field, span: Span) -> Result<()> {
        self.check_unset(field.label, span)?;
        let computed;
        let mut text = match &field.source {
            Source::Selection(selection) => selection.of_record(self.context.records.selected(), &mut self.index),
            Source::Literal(text) => Cow::Borrowed(&text[..]),
            Source::Print(code) => {
                computed = code.run(&mut self.context, &mut self.stack)?.into_text();
                Cow::Borrowed(&*computed)
            }
            Source::Id(identifier) => {
                computed = self.context.identifiers.get(*identifier)?.to_text();
                Cow::Borrowed(&*computed)
            }
            Source::Number { tally } => {
                computed = self.count(*tally);
                Cow::Borrowed(&*computed)
            }
        };
        self.context.meter.reserve(text.len(), 1)?;
        for cut in &field.cuts {
            self.context.meter.reserve(text.len(), 1)?;
            let record = self.context.records.selected();
            text = match text {
                Cow::Borrowed(text) => cut.of_text(text, record, &mut self.index),
                Cow::Owned(text) => Cow::Owned(cut.of_text(&text, record, &mut self.index).into_owned()),
            };
        }
        if let Some(label) = field.label {
            self.context.identifiers.set_text(label, &text, &self.context.meter)?;
        }
        let stripped = if field.strips { strip(&text, Ends::Both, None) } else { &text };
        let converted =
            field.converter.as_ref().map(|converter| converter.apply(stripped, &self.context)).transpose()?;
        let text = converted.as_deref().unwrap_or(stripped);
        match &field.placement {
            Placement::Nowhere => Ok(()),
            &Placement::At(start, width) => {
                let position = Position { start, width, alignment: field.alignment };
                self.output.place(text, &position, &mut self.context.next, &self.context.meter)
            }
            Placement::Label(label) => self.store(*label, &Text::from(text), span),
            Placement::Composed(composed) => self.place_composed(&Text::from(text), composed, field.alignment),
        }
    }

    /// How often a `NUMBER` has run, right-aligned in ten columns.
    fn count(&mut self, tally: usize) -> Text {
        self.tallies[tally].count += 1;
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(self.tallies[tally].count).as_bytes();
        let mut text = Text::from(&[b' '; 10][digits.len().min(10)..]);
        text.push(digits);
        text
    }

    fn store(&mut self, label: Identifier, text: &[u8], span: Span) -> Result<()> {
        self.check_unset(Some(label), span)?;
        self.context.identifiers.set_text(label, text, &self.context.meter)
    }

    #[inline(always)]
    fn check_unset(&mut self, label: Option<Identifier>, span: Span) -> Result<()> {
        match label {
            Some(label) if self.context.identifiers.is_set(label) => self.warn_of_second_setting(label, span),
            _ => Ok(()),
        }
    }

    #[cold]
    fn warn_of_second_setting(&mut self, label: Identifier, span: Span) -> Result<()> {
        let is_new = self.warned & label.bit() == 0;
        self.warned |= label.bit();
        if is_new && self.context.engine.settings().value("NO_WARN_REDEFINED_FID").is_none() {
            self.output.flush()?;
            let warning = Error::definition(format!("the field identifier `{label}` is set twice in one cycle"));
            self.context.engine.warn(&warning.at(span).within(self.source));
        }
        Ok(())
    }

    fn place_composed(&mut self, text: &[u8], composed: &Composed, usual: Alignment) -> Result<()> {
        let offset = match &composed.start {
            Some(code) => self.size(code, 1, "start")? - 1,
            None => self.context.next,
        };
        let width = match &composed.width {
            Width::Natural => 0,
            Width::Computed(code) => self.size(code, 0, "width")?,
            Width::Rest => self.rest(offset, composed.start.is_some())?,
        };
        let style = match &composed.alignment {
            Some(code) if width > 0 && width != text.len() => {
                Some(code.run(&mut self.context, &mut self.stack)?.into_text())
            }
            _ => None,
        };
        let alignment = match style.as_deref() {
            Some([b'c' | b'C', ..]) => Alignment::Centre,
            Some([b'r' | b'R', ..]) => Alignment::Right,
            Some(_) => Alignment::Left,
            None => usual,
        };
        let shortened = if let Some(&[_, style]) = style.as_deref() { elided(text, width, style) } else { None };
        let position =
            Position { start: Start::Offset(offset), width: Some(width).filter(|width| *width > 0), alignment };
        self.output.place(shortened.as_deref().unwrap_or(text), &position, &mut self.context.next, &self.context.meter)
    }

    fn size(&mut self, code: &Code, least: i64, name: &str) -> Result<usize> {
        match code.run(&mut self.context, &mut self.stack)?.to_integer()? {
            size if size < least => {
                Err(Error::domain(format!("the {name} of a placement must be at least {least}, not {size}")))
            }
            size => Ok(usize::try_from(size).unwrap_or(usize::MAX)),
        }
    }

    /// The columns from `offset` to the last one. A line that is just full takes the text at its own width.
    fn rest(&self, offset: usize, is_stated: bool) -> Result<usize> {
        let columns = self.context.engine.settings().columns()?;
        let rest = usize::try_from(columns).ok().and_then(|columns| columns.checked_sub(offset));
        rest.filter(|rest| *rest > 0 || !is_stated)
            .ok_or_else(|| Error::domain(format!("the placement starts past the last column, {columns}")))
    }
}

impl Selection {
    #[inline]
    fn of_record<'a>(&self, record: &'a Record, spare: &mut Index) -> Cow<'a, [u8]> {
        match (self.part, &self.separators) {
            (Some(part), None) => record.select(part, self.interval),
            (None, _) => self.interval.of_bytes(record.as_bytes()),
            _ => self.of_text(record.as_bytes(), record, spare),
        }
    }

    /// The record lends its separators to a selection that has none of its own.
    fn of_text<'a>(&self, text: &'a [u8], record: &Record, index: &mut Index) -> Cow<'a, [u8]> {
        let Some(part) = self.part else { return self.interval.of_bytes(text) };
        index.reset(part, self.separators.unwrap_or_else(|| record.separators(part)));
        self.interval.of_items(text, index)
    }
}
