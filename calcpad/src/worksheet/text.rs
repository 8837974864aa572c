//! The note as plain text: comments without their HTML, and tables in columns.

use std::fmt::{self, Display, Formatter};

use super::linear::gap_before;
use super::markup::{self, Event, Markup};
use super::note::{Line, Note, Part};

/// Elements that stand on lines of their own.
const BLOCKS: &[&str] = &["p", "div", "br", "hr", "ul", "ol", "li", "blockquote", "pre", "article", "section", "table"];
const HEADINGS: &[&str] = &["h1", "h2", "h3", "h4", "h5", "h6"];
/// Elements whose content is not prose.
const UNSEEN: &[&str] = &["svg", "select", "button", "canvas", "template", "textarea", "head"];
/// A table with a wider cell is there for the layout, and its cells are written one below the other.
const WIDEST_CELL: usize = 60;

impl Display for Note {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut page = Page::default();
        self.lines.iter().for_each(|line| page.line(line));
        page.end_table();
        page.body.break_line();
        f.write_str(&page.body.0)
    }
}

/// Text in which blanks and line breaks do not pile up.
#[derive(Default)]
struct Flow(String);

impl Flow {
    fn push(&mut self, text: &str) {
        for next in text.chars() {
            match next {
                _ if next.is_whitespace() => self.space(),
                // Control characters could steer the reader's terminal.
                _ if next.is_control() => {}
                _ => self.0.push(next),
            }
        }
    }

    fn space(&mut self) {
        if !self.0.is_empty() && !self.0.ends_with([' ', '\n']) {
            self.0.push(' ');
        }
    }

    fn break_line(&mut self) {
        self.0.truncate(self.0.trim_end_matches(' ').len());
        if !self.0.is_empty() && !self.0.ends_with('\n') {
            self.0.push('\n');
        }
    }

    fn skip_line(&mut self) {
        self.break_line();
        if !self.0.is_empty() && !self.0.ends_with("\n\n") {
            self.0.push('\n');
        }
    }
}

#[derive(Default)]
struct Page {
    markup: Markup,
    body: Flow,
    /// The rows of the table that is open.
    table: Vec<Vec<Flow>>,
    is_in_cell: bool,
    /// The name of the unseen element that is open, and how many of that name are.
    unseen: Option<(String, usize)>,
    /// Where the subscript or superscript that is open starts in the flow.
    script: Option<usize>,
    /// Whether a formula came last, from which a word is to be parted.
    follows_formula: bool,
}

impl Page {
    fn flow(&mut self) -> &mut Flow {
        self.table.last_mut().and_then(|row| row.last_mut()).filter(|_| self.is_in_cell).unwrap_or(&mut self.body)
    }

    fn is_seen(&self) -> bool {
        self.markup.is_in_text() && self.unseen.is_none()
    }

    fn line(&mut self, line: &Line) {
        for part in &line.parts {
            match part {
                Part::Heading(html) => {
                    self.flow().skip_line();
                    self.html(html);
                    self.flow().break_line();
                }
                Part::Comment(html) => self.html(html),
                _ if !self.is_seen() => {}
                Part::Equation(equation) => self.formula(&equation.to_string()),
                Part::Value { number, unit: None } => self.formula(number),
                Part::Value { number, unit: Some(unit) } => {
                    self.formula(&format!("{number}{}{unit}", gap_before(unit)))
                }
                Part::Figure(figure) => self.formula(&format!("[{}]", figure.caption)),
            }
        }
        // A paragraph needs no closing tag, so a hidden one must not hide the rest of the note.
        self.unseen.take_if(|(name, _)| name == "p");
        if self.is_seen() {
            self.flow().break_line();
        }
    }

    fn formula(&mut self, text: &str) {
        let flow = self.flow();
        if !flow.0.ends_with(['(', '[']) {
            flow.space();
        }
        flow.push(text);
        self.follows_formula = true;
    }

    fn html(&mut self, mut html: &str) {
        while let Some(event) = self.markup.next(&mut html) {
            match event {
                Event::Text(_) if self.unseen.is_some() => {}
                Event::Text(text) => self.text(&html_escape::decode_html_entities(text)),
                Event::Tag(tag) if self.unseen.is_some() => self.unseen_tag(&tag),
                Event::Tag(tag) => self.tag(&tag),
            }
        }
    }

    fn text(&mut self, text: &str) {
        let is_attached = text.starts_with([',', '.', ';', ':', ')', ']']) || gap_before(text.trim()).is_empty();
        if std::mem::take(&mut self.follows_formula) && !is_attached {
            self.flow().space();
        }
        self.flow().push(text);
    }

    fn unseen_tag(&mut self, tag: &str) {
        let Some((open, depth)) = &mut self.unseen else { return };
        let name = markup::name(tag);
        *depth = *depth + usize::from(name == open) - usize::from(name.strip_prefix('/') == Some(open));
        self.unseen.take_if(|(_, depth)| *depth == 0);
    }

    fn tag(&mut self, tag: &str) {
        let name = markup::name(tag);
        let is_empty = tag.ends_with('/') || matches!(name, "img" | "input" | "br" | "hr");
        if !is_empty && (UNSEEN.contains(&name) || tag.replace(' ', "").contains("display:none")) {
            self.unseen = Some((name.to_owned(), 1));
            return;
        }
        match name {
            "table" | "/table" => self.end_table(),
            "tr" => self.table.push(Vec::new()),
            "td" | "th" => self.begin_cell(),
            "/td" | "/th" | "/tr" => self.is_in_cell = false,
            "sub" | "sup" => self.script = Some(self.flow().0.len()),
            "/sub" | "/sup" => self.end_script(name == "/sup"),
            _ if HEADINGS.contains(&name) => self.flow().skip_line(),
            _ if BLOCKS.iter().chain(HEADINGS).any(|block| *block == name.trim_start_matches('/')) => {
                self.flow().break_line()
            }
            _ => {}
        }
    }

    /// Writes `x<sub>1</sub>` as `x_1`, and `m<sup>2</sup>` as `m^2`.
    fn end_script(&mut self, is_raised: bool) {
        let start = self.script.take();
        let Flow(text) = self.flow();
        if let Some(start) = start.filter(|&start| start < text.len() && text.is_char_boundary(start)) {
            text.insert(start, if is_raised { '^' } else { '_' });
        }
    }

    fn begin_cell(&mut self) {
        if self.table.is_empty() {
            self.table.push(Vec::new());
        }
        self.table.last_mut().into_iter().for_each(|row| row.push(Flow::default()));
        self.is_in_cell = true;
    }

    fn end_table(&mut self) {
        self.is_in_cell = false;
        self.body.break_line();
        let table = std::mem::take(&mut self.table);
        let rows: Vec<Vec<_>> = table.iter().map(|row| row.iter().map(|cell| cell.0.trim()).collect()).collect();
        let is_layout = rows.iter().flatten().any(|cell| cell.contains('\n') || cell.chars().count() > WIDEST_CELL);
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(cell.chars().count());
        }
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            if is_layout || column == 0 {
                self.body.break_line();
            }
            self.body.0 += &if is_layout { (*cell).to_owned() } else { format!("{cell:0$}  ", widths[column]) };
        }
        self.body.break_line();
    }
}
