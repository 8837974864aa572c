//! Splitting a lone argument or a spec file into tokens.

use dialects_core::kit::unexpected_character;
use dialects_core::{Error, Result, Span};
use memchr::memmem;

use super::token::{Kind, Token};
use crate::Engine;

/// A specification on one line, which remembers where its pieces stood.
pub(super) struct Joined {
    bytes: Vec<u8>,
    /// The offset of each piece here, and in the text that errors show.
    pieces: Vec<(usize, usize)>,
}

impl Joined {
    pub fn line(text: &[u8]) -> Self {
        Self { bytes: text.to_vec(), pieces: vec![(0, 0)] }
    }

    /// The lines of a file without their comments, joined by blanks.
    pub fn file(text: &[u8]) -> Result<Self> {
        let (mut joined, mut offset) = (Self { bytes: Vec::new(), pieces: Vec::new() }, 0);
        for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
            if let Some(nul) = memchr::memchr(0, line) {
                return Err(unexpected_character('\0', offset + nul));
            }
            if joined.bytes.is_empty() && line.starts_with(b"+") {
                let span = Span::new(offset, offset + line.len());
                return Err(Error::unsupported("directives that run shell commands, such as `+SET` and `+IN`").at(span));
            }
            let kept = without_comment(line);
            if !kept.trim_ascii().is_empty() {
                joined.pieces.push((joined.bytes.len(), offset));
                joined.bytes.extend(kept.iter().chain(b" "));
            }
            offset += line.len() + 1;
        }
        joined.bytes.pop();
        Ok(joined)
    }

    /// The tokens, made one at a time so that they need not all be kept. They are of no use after an error.
    pub fn tokens(&self, engine: &Engine) -> impl Iterator<Item = Result<Token>> {
        let (mut start, mut is_separator, mut second) = (0, false, None);
        std::iter::from_fn(move || {
            if let Some(token) = second.take() {
                return Some(Ok(token));
            }
            start += self.bytes[start..].iter().position(|byte| !is_blank(*byte))?;
            let rest = &self.bytes[start..];
            let form = Form::of(rest, is_separator);
            let Some((text, length)) = form.read(rest) else {
                let error = Error::incomplete(format!("this `{}` is not closed", char::from(rest[0])));
                return Some(Err(error.at(self.span(start, start + 1))));
            };
            let (span, token);
            (span, start) = (self.span(start, start + length), start + length);
            (token, second) = match form {
                Form::Delimited(_) => (Token::delimited(text, span), None),
                Form::Bare | Form::Bracketed => Token::read(engine, &text, span),
            };
            is_separator = matches!(token.kind, Kind::Separator(_));
            Some(Ok(token))
        })
    }

    fn span(&self, start: usize, end: usize) -> Span {
        let shown = |offset| {
            let (here, there) = self.pieces[self.pieces.partition_point(|(here, _)| *here <= offset) - 1];
            there + offset - here
        };
        Span::new(shown(start), shown(end - 1) + 1)
    }
}

/// A comment runs from the last `# ` of a line, if that starts the line or follows a blank.
fn without_comment(line: &[u8]) -> &[u8] {
    let line = &line[..line.len() - line.iter().rev().take_while(|byte| **byte < b' ').count()];
    let start_in = |text: &[u8]| memmem::rfind(text, b"# ").filter(|&start| start == 0 || is_blank(text[start - 1]));
    match line.trim_ascii() {
        b"#" => &[],
        _ => &line[..start_in(line.trim_ascii_end()).or_else(|| start_in(line)).unwrap_or(line.len())],
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[derive(Clone, Copy)]
enum Form {
    /// Up to a blank.
    Bare,
    /// Up to a blank outside all brackets.
    Bracketed,
    Delimited(u8),
}

impl Form {
    /// After `WS` or `FS`, `/`, `'` and `(` are more likely the separator itself.
    fn of(text: &[u8], is_separator: bool) -> Self {
        match *text {
            [b'"', ..] => Self::Delimited(b'"'),
            [open @ (b'/' | b'\''), byte, close, ..] if byte != open && close == open => Self::Delimited(open),
            [open @ (b'/' | b'\''), ..] if !is_separator => Self::Delimited(open),
            [b'(', ..] if !is_separator => Self::Bracketed,
            _ => Self::Bare,
        }
    }

    /// The token's text and the length that it was written in, or `None` if it is not closed.
    /// A backslash quotes the next byte.
    fn read(self, written: &[u8]) -> Option<(Vec<u8>, usize)> {
        let (mut text, mut brackets) = (Vec::new(), Brackets::default());
        let mut position = usize::from(matches!(self, Self::Delimited(_)));
        loop {
            match (self, &written[position..]) {
                (Self::Delimited(_), []) => return None,
                (Self::Delimited(delimiter), [byte, ..]) if *byte == delimiter => return Some((text, position + 1)),
                (_, []) => return (brackets.depth == 0).then_some((text, position)),
                (Self::Bare | Self::Bracketed, [byte, ..]) if is_blank(*byte) && brackets.depth == 0 => {
                    return Some((text, position));
                }
                (_, [b'\\', byte, ..]) => {
                    text.push(*byte);
                    position += 1;
                }
                (Self::Bracketed, [byte, ..]) => text.push(brackets.note(*byte)),
                (_, [byte, ..]) => text.push(*byte),
            }
            position += 1;
        }
    }
}

/// Counts the open brackets of an expression, outside its quotes.
#[derive(Default)]
struct Brackets {
    depth: usize,
    quote: Option<u8>,
}

impl Brackets {
    fn note(&mut self, byte: u8) -> u8 {
        match (self.quote, byte) {
            (Some(quote), _) => self.quote = (byte != quote).then_some(quote),
            (None, b'\'' | b'"') => self.quote = Some(byte),
            (None, b'(') => self.depth += 1,
            (None, b')') => self.depth = self.depth.saturating_sub(1),
            (None, _) => {}
        }
        byte
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<String> {
        let (joined, engine) = (Joined::file(text.as_bytes()).unwrap(), Engine::new());
        joined.tokens(&engine).map(|token| String::from_utf8(token.unwrap().text).unwrap()).collect()
    }

    #[test]
    fn delimiters_brackets_and_backslashes_keep_blanks() {
        assert_eq!(
            split(r#"/a b/1 "c\" d" e\ f (g(') '), 1)*2 h"#),
            ["a b", "1", "c\" d", "e f", "(g(') '), 1)*2", "h"]
        );
    }

    #[test]
    fn a_separator_may_be_a_delimiter() {
        assert_eq!(split("ws / w1 fs /,/ fs ( fs \"a b\""), ["ws", "/", "w1", "fs", ",", "fs", "(", "fs", "a b"]);
    }

    #[test]
    fn a_comment_starts_at_the_last_hash_that_stands_alone() {
        assert_eq!(
            split("#\n# note\n/# / 1 # why\r\n#0 a# b\n/two\n\nlines/"),
            ["# ", "1", "#0", "a#", "b", "two lines"]
        );
    }
}
