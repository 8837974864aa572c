//! Cuts a worksheet into lines, and those into comments and formulas.

use std::ops::Range;

use dialects_core::{Error, Result, Source, Span};

use super::inputs::{self, Field};
use super::keyword::{Keyword, starts_caseless};
use super::lexer;

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub source: Source,
    pub lines: Vec<Line>,
    pub fields: Vec<Field>,
    /// How many [`SegmentKind::Formula`] segments there are.
    pub formula_count: usize,
    /// Whether an imaginary literal stands outside the comments.
    pub has_imaginary: bool,
}

/// A line that is not empty, with the lines that continue it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    text: String,
    /// For each line that was joined, its offset in `text` and in the source.
    joints: Vec<(usize, usize)>,
    /// The number of its first line in the source, from 1.
    pub number: usize,
    pub keyword: Option<Keyword>,
    keyword_length: usize,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub kind: SegmentKind,
    range: Range<usize>,
    /// How many formulas and how many input fields come before it.
    pub index: usize,
    pub first_field: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SegmentKind {
    Heading,
    Comment,
    Formula,
    Figure,
}

/// A part of a line, which knows where its characters stand in the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage<'a> {
    pub text: &'a str,
    start: usize,
    joints: &'a [(usize, usize)],
}

impl Passage<'_> {
    /// The offset in the source of an offset in the text.
    pub fn locate(&self, offset: usize) -> usize {
        let offset = self.start + offset;
        let (joined, original) = self.joints[self.joints.partition_point(|&(joined, _)| joined <= offset) - 1];
        original + offset - joined
    }

    pub fn span_of(&self, part: Range<usize>) -> Span {
        let end = if part.is_empty() { 0 } else { self.locate(part.end - 1) + 1 };
        Span::new(self.locate(part.start), end)
    }

    pub fn span(&self) -> Span {
        self.span_of(0..self.text.len())
    }

    pub fn slice(self, part: Range<usize>) -> Self {
        Self { start: self.start + part.start, text: &self.text[part], ..self }
    }

    pub fn trimmed(self) -> Self {
        let start = self.text.len() - self.text.trim_start().len();
        self.slice(start..start + self.text.trim().len())
    }
}

impl Line {
    pub fn whole(&self) -> Passage<'_> {
        Passage { text: &self.text, start: 0, joints: &self.joints }
    }

    pub fn passage(&self, segment: &Segment) -> Passage<'_> {
        self.whole().slice(segment.range.clone())
    }

    /// What follows the keyword up to a comment, unless that is nothing or `default`.
    pub fn setting(&self) -> Option<&str> {
        let text = self.text[self.keyword_length..].split(QUOTES).next()?.trim();
        Some(text).filter(|text| !text.is_empty() && !text.eq_ignore_ascii_case("default"))
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Segment> {
        self.segments.iter().filter(|segment| segment.kind == SegmentKind::Formula)
    }
}

impl Segment {
    /// The text of a comment or heading, in which a doubled quote stands for one.
    pub fn prose(&self, line: &Line) -> String {
        let (doubled, single) = if self.kind == SegmentKind::Heading { ("\"\"", "\"") } else { ("''", "'") };
        line.passage(self).text.replace(doubled, single)
    }
}

const QUOTES: [char; 2] = ['\'', '"'];

impl Sheet {
    pub fn read(source: &Source) -> Result<Self> {
        let (text, stored) = inputs::split_stored(source.text());
        let mut sheet = Self {
            source: source.clone(),
            lines: Vec::new(),
            fields: Vec::new(),
            formula_count: 0,
            has_imaginary: false,
        };
        let (mut line, mut open_quote, mut offset) = (Line::default(), None, 0);
        for (index, raw) in text.split('\n').enumerate() {
            let (start, trimmed) = (offset + raw.len() - raw.trim_start().len(), raw.trim());
            offset += raw.len() + 1;
            if trimmed.is_empty() {
                // An empty line ends a continued comment, which would otherwise swallow the next formula.
                if open_quote.take().is_some() && !line.joints.is_empty() {
                    sheet.push(std::mem::take(&mut line))?;
                }
                continue;
            }
            if line.joints.is_empty() {
                (line.number, open_quote) = (index + 1, None);
            }
            let kept = trimmed.strip_suffix(" _");
            line.joints.push((line.text.len(), start));
            line.text += kept.unwrap_or(trimmed);
            open_quote = quote_open_after(trimmed, open_quote);
            if kept.is_none() && (open_quote.is_some() || !trimmed.ends_with([';', '|', '&', '@', ':', '(', '{', '[']))
            {
                sheet.push(std::mem::take(&mut line))?;
            }
        }
        if !line.joints.is_empty() {
            sheet.push_unfinished(line, open_quote.is_some())?;
        }
        inputs::fill(&mut sheet.fields, stored)?;
        sheet.check_closed()?;
        Ok(sheet)
    }

    /// A comment may ask for a next line in vain, but a formula may not.
    fn push_unfinished(&mut self, line: Line, is_in_comment: bool) -> Result<()> {
        if is_in_comment {
            return self.push(line);
        }
        let last = line.text.floor_char_boundary(line.text.len() - 1)..line.text.len();
        Err(Error::incomplete("the line continues, but the text ends").at(line.whole().span_of(last)))
    }

    fn push(&mut self, mut line: Line) -> Result<()> {
        if let Some((keyword, length)) = Keyword::starting(&line.text) {
            if let Keyword::Preprocessor(name) = keyword {
                return Err(Error::unsupported(name).at(line.whole().span_of(0..length)));
            }
            (line.keyword, line.keyword_length) = (Some(keyword), length);
        }
        let mut position = line.keyword_length;
        while position < line.text.len() {
            let (kind, range, next) = next_segment(&line.text, position);
            let segment = Segment { kind, range, index: self.formula_count, first_field: self.fields.len() };
            let passage = line.passage(&segment);
            position = next;
            if matches!(kind, SegmentKind::Formula | SegmentKind::Figure) {
                if passage.text.trim().is_empty() {
                    continue;
                }
                self.formula_count += usize::from(kind == SegmentKind::Formula);
                self.has_imaginary |= lexer::has_imaginary(passage.text);
                self.fields.extend(inputs::fields_in(passage));
            }
            line.segments.push(segment);
        }
        self.lines.push(line);
        Ok(())
    }

    /// Refuses a block that is never closed, before anything runs, unless a `#break` may end the worksheet first.
    fn check_closed(&self) -> Result<()> {
        let (mut open, mut loops) = (Vec::new(), 0_usize);
        for line in &self.lines {
            match line.keyword {
                Some(Keyword::If) => open.push(line),
                Some(Keyword::Repeat | Keyword::For | Keyword::While) => {
                    open.push(line);
                    loops += 1;
                }
                Some(closer @ (Keyword::EndIf | Keyword::Loop)) => {
                    let opens_condition = open.pop().map(|opener| opener.keyword == Some(Keyword::If));
                    if opens_condition != Some(closer == Keyword::EndIf) {
                        // The run reports this fault where it comes to it.
                        return Ok(());
                    }
                    loops -= usize::from(closer == Keyword::Loop);
                }
                Some(Keyword::Break) if loops == 0 => return Ok(()),
                _ => {}
            }
        }
        open.pop().map_or(Ok(()), |line| Err(Error::incomplete(line.unclosed()).at(line.whole().span())))
    }
}

impl Line {
    /// The message for a block that this line opens and nothing closes.
    pub fn unclosed(&self) -> &'static str {
        if self.keyword == Some(Keyword::If) { "this `#if` has no `#end if`" } else { "this loop has no `#loop`" }
    }
}

/// The quote of the comment that is open at the end of `text`. A doubled quote closes and opens again.
fn quote_open_after(text: &str, open: Option<char>) -> Option<char> {
    text.chars().filter(|next| QUOTES.contains(next)).fold(open, |open, quote| match open {
        None => Some(quote),
        Some(opener) => (opener != quote).then_some(opener),
    })
}

/// The segment that starts at `start`: its kind, its text, and where the next one starts.
fn next_segment(text: &str, start: usize) -> (SegmentKind, Range<usize>, usize) {
    let rest = &text[start..];
    let Some(quote) = rest.chars().next().filter(|first| QUOTES.contains(first)) else {
        let end = start + rest.find(QUOTES).unwrap_or(rest.len());
        let is_figure = ["$plot", "$map"].iter().any(|name| starts_caseless(rest.trim_start(), name));
        return (if is_figure { SegmentKind::Figure } else { SegmentKind::Formula }, start..end, end);
    };
    let kind = if quote == '"' { SegmentKind::Heading } else { SegmentKind::Comment };
    let mut position = start + 1;
    while let Some(found) = text[position..].find(quote).map(|distance| position + distance) {
        if !text[found + 1..].starts_with(quote) || found == start + 1 {
            return (kind, start + 1..found, found + 1);
        }
        position = found + 2;
    }
    (kind, start + 1..text.len(), text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn segments(text: &str) -> Vec<String> {
        let sheet = Sheet::read(&text.into()).unwrap();
        let texts = |line: &Line| line.segments.iter().map(|segment| segment.prose(line)).collect::<Vec<_>>();
        sheet.lines.iter().flat_map(texts).collect()
    }

    #[test]
    fn a_doubled_quote_in_a_comment_is_text() {
        assert_eq!(segments("'It''s \"so\"'a = 1''b = 2"), ["It's \"so\"", "a = 1", "", "b = 2"]);
    }

    #[test]
    fn a_bracket_continues_a_formula_but_not_a_comment() {
        assert_eq!(segments("max(\n  1;\n2)\n'see (\n'one _\ntwo"), ["max(1;2)", "see (", "onetwo"]);
    }

    #[test]
    fn an_empty_line_ends_a_continued_comment() {
        assert_eq!(segments("'one _\n\na = 1 + _\n\n2"), ["one", "a = 1 +2"]);
    }

    #[test]
    fn a_joined_line_keeps_its_places() {
        let sheet = Sheet::read(&"a + _\n  b".into()).unwrap();
        assert_eq!(sheet.lines[0].whole().span_of(3..4), Span::new(8, 9));
    }
}
