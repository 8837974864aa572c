//! Cuts the HTML of comments into text and tags, when a tag may begin in one comment and end in another.

/// What the next piece of HTML is.
#[derive(Debug, PartialEq)]
pub(super) enum Event<'a> {
    /// Text that is not yet decoded.
    Text(&'a str),
    /// An opening or closing tag in lower case, without its angle brackets.
    Tag(String),
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Text,
    /// The tag so far, and the quote of an attribute value that is open.
    Tag(String, Option<char>),
    /// Inside a comment, script or style sheet, which this text ends.
    Until(&'static str),
}

#[derive(Debug, Default)]
pub(super) struct Markup(State);

impl Markup {
    /// Whether what comes now would be seen as text.
    pub fn is_in_text(&self) -> bool {
        matches!(self.0, State::Text)
    }

    /// Takes the next event off the front of `html`, unless that ends first.
    pub fn next<'a>(&mut self, html: &mut &'a str) -> Option<Event<'a>> {
        while !html.is_empty() {
            let event = match &mut self.0 {
                State::Text => self.text(html),
                State::Tag(..) => self.tag(html),
                State::Until(end) => {
                    let found =
                        html.as_bytes().windows(end.len()).position(|part| part.eq_ignore_ascii_case(end.as_bytes()));
                    *html = found.map_or("", |start| &html[start + end.len()..]);
                    self.0 = if found.is_some() { State::Text } else { State::Until(end) };
                    None
                }
            };
            if event.is_some() {
                return event;
            }
        }
        None
    }

    fn text<'a>(&mut self, html: &mut &'a str) -> Option<Event<'a>> {
        let start = html.match_indices('<').map(|(start, _)| start).find(|&start| opens_tag(&html[start + 1..]));
        // In `if a<b then`, nothing follows that a tag would have.
        let start = start.filter(|&start| html[start..].starts_with("<!") || html[start..].contains(['>', '=']));
        let (text, rest) = html.split_at(start.unwrap_or(html.len()));
        (*html, self.0) = match (rest.strip_prefix("<!--"), rest.strip_prefix('<')) {
            (Some(rest), _) => (rest, State::Until("-->")),
            (_, Some(rest)) => (rest, State::Tag(String::new(), None)),
            _ => (rest, State::Text),
        };
        (!text.is_empty()).then_some(Event::Text(text))
    }

    fn tag<'a>(&mut self, html: &mut &'a str) -> Option<Event<'a>> {
        let State::Tag(tag, quote) = &mut self.0 else { return None };
        let mut characters = html.chars();
        let is_closed = characters.by_ref().any(|next| {
            match (*quote, next) {
                (None, '>') => return true,
                (None, '"' | '\'') if tag.ends_with('=') => *quote = Some(next),
                (Some(open), _) if open == next => *quote = None,
                _ => {}
            }
            tag.push(next.to_ascii_lowercase());
            false
        });
        *html = characters.as_str();
        if !is_closed {
            tag.push(' ');
            return None;
        }
        let tag = std::mem::take(tag);
        self.0 = match name(&tag) {
            "script" => State::Until("</script>"),
            "style" => State::Until("</style>"),
            _ => State::Text,
        };
        Some(Event::Tag(tag))
    }
}

/// The name of a tag, with the slash of a closing one.
pub(super) fn name(tag: &str) -> &str {
    tag.split(char::is_whitespace).next().unwrap_or(tag).trim_end_matches('/')
}

/// Whether the text after a `<` is a tag, and not a comparison or a Markdown link.
fn opens_tag(rest: &str) -> bool {
    let named = rest.strip_prefix('/').unwrap_or(rest);
    let after_name = named.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '-');
    rest.starts_with('!')
        || named.starts_with(|first: char| first.is_ascii_alphabetic())
            && after_name.chars().next().is_none_or(|next| next.is_whitespace() || matches!(next, '>' | '/'))
}
