//! Joins comments, formulas and figures into the body of the page, which is not yet sanitised.

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::guard::Guard;
use super::{Comments, canvas, escape, map, markdown, mathml, plot};
use crate::worksheet::linear::gap_before;
use crate::worksheet::markup::{self, Event, Markup};
use crate::worksheet::{Drawing, Figure, Line, Note, Part};

/// Stands on both sides of a formula's index while the text around it is read. Unicode keeps it for such uses.
const MARK: char = '\u{FDD0}';
/// Elements that may stand in a paragraph, and those of them that have no content.
const INLINE: &str = "a abbr b big button cite code del dfn em font i ins kbd label mark q s samp small span strike \
    strong sub sup time tt u var";
const EMPTY: &str = "br img input wbr";
/// Elements in which there are no paragraphs, and formulas are plain text.
const LITERAL: &str = "svg math pre select textarea";

pub(super) struct Body<'a> {
    html: String,
    meter: &'a Meter,
    guard: Option<Guard>,
    markup: Markup,
    /// How many literal elements are open.
    literals: usize,
}

impl<'a> Body<'a> {
    pub fn write(note: &Note, meter: &'a Meter, comments: Comments) -> Result<String> {
        let guard = (comments == Comments::Sanitised).then(Guard::new);
        let mut body = Self { html: String::new(), meter, guard, markup: Markup::default(), literals: 0 };
        let mut lines = note.lines.as_slice();
        while let [first, ..] = lines {
            let is_markdown = first.is_markdown && body.is_in_prose();
            let (block, rest) = lines.split_at(if is_markdown { markdown::block_length(lines) } else { 1 });
            let placed = |error: Error| error.with_hint(format!("the HTML page had reached line {}", first.number));
            body.block(block, is_markdown).map_err(placed)?;
            lines = rest;
        }
        Ok(body.html)
    }

    fn is_in_prose(&self) -> bool {
        self.markup.is_in_text() && self.literals == 0
    }

    /// One line, or the lines of one Markdown list, table, quotation or listing.
    fn block(&mut self, lines: &[Line], is_markdown: bool) -> Result<()> {
        let mut formulas = Vec::new();
        let text = lines.iter().map(|line| outline(line, &mut formulas)).collect::<Vec<_>>().join("\n");
        let text = if is_markdown { markdown::to_html(&text) } else { text };
        let wrapper = match lines[0].parts.first() {
            _ if !self.is_in_prose() => None,
            Some(Part::Heading(_)) => Some("h3"),
            Some(Part::Figure(_)) => None,
            _ => (!lines[0].is_bare && is_paragraph(&text)).then_some("p"),
        };
        let text = wrapper.map_or_else(|| format!("{text}\n"), |name| format!("<{name}>{text}</{name}>\n"));
        let pieces: Vec<_> = text.split(MARK).collect();
        for (position, piece) in pieces.iter().enumerate() {
            if position % 2 == 0 {
                self.comment(piece)?;
            } else if let Some(part) = piece.parse().ok().and_then(|index: usize| formulas.get(index)) {
                self.formula(part, pieces[position - 1], pieces.get(position + 1).unwrap_or(&""))?;
            }
        }
        Ok(())
    }

    fn comment(&mut self, html: &str) -> Result<()> {
        let mut rest = html;
        while let Some(event) = self.markup.next(&mut rest) {
            match event {
                Event::Tag(tag) if is_among(LITERAL, &tag) => {
                    self.literals = self.literals.saturating_add_signed(depth_change(&tag));
                }
                _ => {}
            }
        }
        html.split_inclusive('>').try_for_each(|piece| self.push(piece))
    }

    /// A part that is no comment, between the comments `before` and `after`.
    fn formula(&mut self, part: &Part, before: &str, after: &str) -> Result<()> {
        let html = match part {
            Part::Figure(figure) if self.markup.is_in_text() => draw(figure, self.meter)?,
            Part::Equation(equation) if self.is_in_prose() => {
                let (lead, trail) = (gap_after(before), gap_ahead(after));
                format!("{lead}{}{trail}", mathml::equation(equation))
            }
            Part::Value { number, unit } if self.is_in_prose() => {
                let unit = unit.as_ref().map(|unit| format!("{}{}", gap_before(unit), mathml::unit_in_text(unit)));
                format!("{}{}{}{}", gap_after(before), escape(number), unit.unwrap_or_default(), gap_ahead(after))
            }
            Part::Equation(equation) => escape(&equation.to_string()).into_owned(),
            // In an attribute the unit touches its number, as CSS wants it.
            Part::Value { number, unit } => {
                let gap = unit.as_deref().filter(|_| self.markup.is_in_text()).map_or("", gap_before);
                escape(&format!("{number}{gap}{}", unit.as_deref().unwrap_or_default())).into_owned()
            }
            Part::Figure(_) | Part::Heading(_) | Part::Comment(_) => String::new(),
        };
        self.push(&html)
    }

    fn push(&mut self, html: &str) -> Result<()> {
        self.meter.step()?;
        self.meter.admit(self.html.len() + html.len())?;
        self.html.push_str(html);
        self.guard.as_mut().map_or(Ok(()), |guard| guard.read(html, self.meter))
    }
}

/// The text of the first heading, up to its first rule or line break.
pub(super) fn title(note: &Note) -> String {
    let mut parts = note.lines.iter().flat_map(|line| &line.parts);
    let heading = parts.find_map(|part| if let Part::Heading(html) = part { Some(html.as_str()) } else { None });
    let events = events(heading.unwrap_or_default());
    let first_line = events.take_while(|event| !matches!(event, Event::Tag(tag) if !is_among(INLINE, tag)));
    let text: String = first_line.map(|event| if let Event::Text(text) = event { text } else { "" }).collect();
    let text = html_escape::decode_html_entities(text.trim());
    if text.is_empty() { "Calculation note".to_owned() } else { text.into_owned() }
}

/// The comments of a line, with a marked index into `formulas` for each other part.
fn outline<'a>(line: &'a Line, formulas: &mut Vec<&'a Part>) -> String {
    let outline = |(position, part): (usize, &'a Part)| match part {
        Part::Heading(html) if position > 0 => format!("<b>{}</b>", html.replace(MARK, "")),
        Part::Heading(html) | Part::Comment(html) => html.replace(MARK, ""),
        _ => {
            formulas.push(part);
            format!("{MARK}{}{MARK}", formulas.len() - 1)
        }
    };
    line.parts.iter().enumerate().map(outline).collect()
}

fn draw(figure: &Figure, meter: &Meter) -> Result<String> {
    let caption = canvas::with_subscripts(&figure.caption, "<sub>", "</sub>");
    Ok(match &figure.drawing {
        Drawing::Plot(curves) => {
            let (svg, legend) = (plot::draw(figure, curves), plot::legend(curves));
            format!("<figure>{svg}<figcaption>{caption}{legend}</figcaption></figure>")
        }
        Drawing::Map(grid) => {
            format!("<figure>{}<figcaption>{caption}</figcaption></figure>", map::draw(figure, grid, meter)?)
        }
        Drawing::Failed(reason) => format!("<p class=\"err\">{caption} cannot be drawn: {}</p>", escape(reason)),
        Drawing::NotSampled => format!("<p>{caption}</p>"),
    })
}

fn events(mut html: &str) -> impl Iterator<Item = Event<'_>> {
    let mut markup = Markup::default();
    std::iter::from_fn(move || markup.next(&mut html))
}

fn is_among(names: &str, tag: &str) -> bool {
    let name = markup::name(tag).trim_start_matches('/');
    names.split(' ').any(|known| known == name)
}

fn depth_change(tag: &str) -> isize {
    if tag.starts_with('/') { -1 } else { isize::from(!tag.ends_with('/')) }
}

/// Whether a line has text, and no element that a paragraph around it would cut short.
fn is_paragraph(mut html: &str) -> bool {
    let (mut markup, mut has_text, mut depth) = (Markup::default(), false, 0);
    while let Some(event) = markup.next(&mut html) {
        match event {
            Event::Text(text) => has_text |= !text.trim().is_empty(),
            Event::Tag(tag) if is_among(INLINE, &tag) => depth += depth_change(&tag),
            Event::Tag(tag) if is_among(EMPTY, &tag) => {}
            Event::Tag(_) => return false,
        }
    }
    has_text && depth <= 0 && markup.is_in_text()
}

/// What parts a formula from the comment before it. Authors leave that to the typesetter.
fn gap_after(comment: &str) -> &'static str {
    let tag = comment.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
    let is_opening = tag.is_some_and(|(_, tag)| !tag.starts_with('/'));
    if is_opening || comment.ends_with(['(', '[', ' ']) { "" } else { " " }
}

/// What parts a formula from the comment after it.
fn gap_ahead(comment: &str) -> &'static str {
    let attached = [",", ".", ";", ":", ")", "]", " ", "\n", "°", "&deg;", "</", "<su"];
    if attached.iter().any(|start| comment.starts_with(start)) { "" } else { " " }
}
