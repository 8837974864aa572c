//! Comments under `#md on`.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, TextMergeStream};

use super::escape;
use crate::worksheet::{Line, Part};

/// Calcpad's marks that CommonMark lacks or does not see inside a word, and their elements.
const MARKS: [(&str, &str); 4] = [("++", "ins"), ("==", "mark"), ("~", "sub"), ("^", "sup")];

/// What a line begins or continues, if that can span lines.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    List,
    Table,
    Quotation,
    Fence,
}

/// How many of the lines are to be read together. Any other line is a paragraph of its own, as everywhere in a note.
pub(super) fn block_length(lines: &[Line]) -> usize {
    let rest = lines.iter().skip(1).take_while(|line| line.is_markdown).map(block);
    match lines.first().and_then(block) {
        None => 1,
        Some(Block::Fence) => rest.take_while(|&next| next != Some(Block::Fence)).count().saturating_add(2),
        first => 1 + rest.take_while(|&next| next == first).count(),
    }
    .min(lines.len())
}

fn block(line: &Line) -> Option<Block> {
    let Some(Part::Comment(text)) = line.parts.first() else { return None };
    let text = text.trim_start();
    let is_numbered = text.starts_with(|first: char| first.is_ascii_digit())
        && matches!(text.trim_start_matches(|next: char| next.is_ascii_digit()).as_bytes(), [b'.' | b')', b' ', ..]);
    match text.as_bytes() {
        [b'-' | b'*' | b'+', b' ', ..] => Some(Block::List),
        [b'|', ..] => Some(Block::Table),
        [b'>', ..] => Some(Block::Quotation),
        [b'`', b'`', b'`', ..] => Some(Block::Fence),
        _ => is_numbered.then_some(Block::List),
    }
}

/// The HTML of a block. That of a lone paragraph comes without its `<p>`, like a line that is not Markdown.
pub(super) fn to_html(text: &str) -> String {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_SUBSCRIPT;
    let mut events: Vec<_> = TextMergeStream::new(Parser::new_ext(text.trim_start(), options)).collect();
    if !text.contains('\n') && events.first() == Some(&Event::Start(Tag::Paragraph)) {
        events.retain(|event| !matches!(event, Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph)));
    }
    let is_listing = matches!(events.first(), Some(Event::Start(Tag::CodeBlock(_))));
    let events = events.into_iter().map(|event| match event {
        Event::Text(text) if !is_listing => Event::InlineHtml(marked(&text).into()),
        Event::SoftBreak => Event::HardBreak,
        _ => event,
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    if text.trim_start().starts_with('|') { html.replacen("<table>", "<table class=\"bordered\">", 1) } else { html }
}

fn marked(text: &str) -> String {
    MARKS.iter().fold(escape(text).into_owned(), |html, (mark, element)| {
        let mut pieces = html.split(mark).peekable();
        let mut marked = pieces.next().unwrap_or_default().to_owned();
        while let Some(piece) = pieces.next() {
            let is_tight = !piece.is_empty() && piece.trim() == piece && (mark.len() > 1 || !piece.contains(' '));
            marked += &match pieces.next_if(|_| is_tight) {
                Some(after) => format!("<{element}>{piece}</{element}>{after}"),
                None => format!("{mark}{piece}"),
            };
        }
        marked
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_work_inside_words_and_only_in_pairs() {
        assert_eq!(to_html("H~2~O, m^2^, ++new++"), "H<sub>2</sub>O, m<sup>2</sup>, <ins>new</ins>");
        assert_eq!(to_html("a^2 + b^2 == c == d"), "a^2 + b^2 == c == d");
    }
}
