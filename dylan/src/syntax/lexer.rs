//! Text → tokens. The longest token wins, so `a-b` is one name and `3-4` is two numbers.

use std::sync::Arc;

use dialects_core::kit::{Scanner, Token, unexpected_character};
use dialects_core::{Error, Result, Span};

use super::numeral;
use super::tree::Literal;
use crate::number::Rules;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    /// A name, in lower case.
    Name(Arc<str>),
    /// `name:`, without the colon.
    Keyword(Arc<str>),
    Literal(Literal),
    /// A reserved word, an operator or punctuation.
    Mark(&'static str),
}

const RESERVED: &[&str] = &[
    "begin",
    "block",
    "case",
    "define",
    "end",
    "for",
    "if",
    "let",
    "local",
    "method",
    "otherwise",
    "select",
    "unless",
    "until",
    "while",
];
/// Longer spellings come first.
const OPERATORS: &[&str] =
    &["~==", "~=", "==", "<=", ">=", ":=", "+", "-", "*", "/", "^", "=", "<", ">", "&", "|", "~"];
const PUNCTUATION: &[&str] = &["(", ")", "[", "]", ",", ";", ".", "::", "=>", "#(", "#["];
const HASH_WORDS: &[&str] = &["#next", "#rest", "#key", "#all-keys"];
const GRAPHICS: &str = "!&*<=>|^$%@_";

pub(super) fn lex(text: &str, start: usize, rules: Rules) -> Result<Vec<Token<Lexeme>>> {
    let mut lexer = Lexer { scanner: Scanner::over(text, Span::new(start, text.len())), rules, run: Run::default() };
    let mut tokens: Vec<Token<Lexeme>> = Vec::new();
    loop {
        lexer.skip_blanks()?;
        let start = lexer.scanner.position();
        let Some(first) = lexer.scanner.peek() else { return Ok(tokens) };
        let kind = lexer.token(first).map_err(|error| error.at(lexer.scanner.span_since(start)))?;
        let token = Token { kind, span: lexer.scanner.span_since(start) };
        tokens.last().map_or(Ok(()), |previous| refuse_unsupported(previous, &token))?;
        tokens.push(token);
    }
}

/// These definitions hold tokens of their own, so they are refused before those are misreported.
fn refuse_unsupported(previous: &Token<Lexeme>, token: &Token<Lexeme>) -> Result<()> {
    let (Lexeme::Mark("define"), Lexeme::Name(word)) = (&previous.kind, &token.kind) else { return Ok(()) };
    let feature = match &**word {
        "macro" => "macros",
        "module" => "modules",
        "library" => "libraries",
        _ => return Ok(()),
    };
    Err(Error::unsupported(format!("{feature} (`define {word}`)")).at(previous.span.to(token.span)))
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || GRAPHICS.contains(character) || "-+~?/".contains(character)
}

/// A run of name characters. It is examined once, though `1*2*3` holds many tokens.
#[derive(Default)]
struct Run {
    end: usize,
    last_letter: Option<usize>,
    last_two_letters: Option<usize>,
}

impl Run {
    fn at(mut scanner: Scanner) -> Self {
        let start = scanner.position();
        let run = scanner.take_while(is_name_character).as_bytes();
        let two_letters = run.windows(2).rposition(|pair| pair.iter().all(u8::is_ascii_alphabetic));
        Self {
            end: scanner.position(),
            last_letter: run.iter().rposition(u8::is_ascii_alphabetic).map(|offset| start + offset),
            last_two_letters: two_letters.map(|offset| start + offset),
        }
    }
}

struct Lexer<'a> {
    scanner: Scanner<'a>,
    rules: Rules,
    run: Run,
}

impl Lexer<'_> {
    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.scanner.take_while(|next| next.is_ascii_whitespace());
            if self.scanner.eat("//") {
                self.scanner.take_while(|next| next != '\n');
            } else if self.scanner.rest().starts_with("/*") {
                self.skip_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        let start = self.scanner.position();
        let mut depth = 0_usize;
        loop {
            if self.scanner.eat("/*") {
                depth += 1;
            } else if self.scanner.eat("*/") {
                depth -= 1;
            } else if self.scanner.advance().is_none() {
                return Err(Error::incomplete("the comment has no closing `*/`").at(Span::new(start, start + 2)));
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Lexeme> {
        // No longer token starts with these.
        if matches!(first, '(' | ')' | '[' | ']' | ',' | ';')
            && let Some(mark) = self.mark(PUNCTUATION)
        {
            return Ok(Lexeme::Mark(mark));
        }
        if let Some(name) = self.name() {
            return Ok(self.word(name));
        }
        if let Some(number) = numeral::read(&mut self.scanner, self.rules) {
            return Ok(Lexeme::Literal(Literal::Number(number?.real()?)));
        }
        if let Some(mark) = self.mark(PUNCTUATION).or_else(|| self.mark(OPERATORS)) {
            return Ok(Lexeme::Mark(mark));
        }
        match first {
            '"' => Ok(Lexeme::Literal(Literal::Text(self.quoted('"')?.into()))),
            '\'' => self.character(),
            '#' => self.hash_word(),
            '\\' => self.escaped_name(),
            _ => Err(stray(first, self.scanner.position())),
        }
    }

    fn mark(&mut self, marks: &[&'static str]) -> Option<&'static str> {
        let first = *self.scanner.rest().as_bytes().first()?;
        marks.iter().copied().find(|mark| mark.as_bytes()[0] == first && self.scanner.eat(mark))
    }

    fn name(&mut self) -> Option<Arc<str>> {
        let (start, first) = (self.scanner.position(), self.scanner.peek()?);
        if start >= self.run.end {
            self.run = Run::at(self.scanner);
        }
        let proof = match first {
            '0'..='9' => self.run.last_two_letters,
            _ if first.is_ascii_alphabetic() || GRAPHICS.contains(first) => self.run.last_letter,
            _ => None,
        };
        (proof? >= start).then(|| self.scanner.skip(self.run.end - start).to_ascii_lowercase().into())
    }

    fn word(&mut self, name: Arc<str>) -> Lexeme {
        if !matches!(self.scanner.peek_second(), Some(':' | '=')) && self.scanner.eat(":") {
            return Lexeme::Keyword(name);
        }
        RESERVED.iter().find(|word| **word == &*name).map_or(Lexeme::Name(name), |word| Lexeme::Mark(word))
    }

    fn escaped_name(&mut self) -> Result<Lexeme> {
        self.scanner.advance();
        let name = self.name().or_else(|| self.mark(OPERATORS).map(Arc::from));
        name.map(Lexeme::Name).ok_or_else(|| Error::syntax("expected an operator or a name after `\\`"))
    }

    fn hash_word(&mut self) -> Result<Lexeme> {
        self.scanner.advance();
        if self.scanner.peek() == Some('"') {
            return Ok(Lexeme::Literal(Literal::Symbol(self.quoted('"')?.to_lowercase().into())));
        }
        let word = self.scanner.take_while(|next| next.is_ascii_alphanumeric() || next == '-');
        match format!("#{}", word.to_ascii_lowercase()).as_str() {
            "#t" => Ok(Lexeme::Literal(Literal::Boolean(true))),
            "#f" => Ok(Lexeme::Literal(Literal::Boolean(false))),
            word => (HASH_WORDS.iter().find(|known| **known == word).map(|known| Lexeme::Mark(known)))
                .ok_or_else(|| Error::syntax(format!("`{word}` is not a literal"))),
        }
    }

    fn character(&mut self) -> Result<Lexeme> {
        let character = self.quoted('\'')?.parse();
        let character = character.map_err(|_| Error::syntax("a character literal holds exactly one character"))?;
        Ok(Lexeme::Literal(Literal::Character(character)))
    }

    fn quoted(&mut self, quote: char) -> Result<String> {
        self.scanner.advance();
        let mut text = String::new();
        loop {
            match self.scanner.advance() {
                Some('\\') => text.push(self.escape()?),
                Some(next) if next == quote => return Ok(text),
                None | Some('\n') => return Err(Error::syntax(format!("the line ends before the closing `{quote}`"))),
                Some(next) => text.push(next),
            }
        }
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.scanner.position() - 1;
        match self.scanner.advance() {
            Some('n') => Ok('\n'),
            Some('t') => Ok('\t'),
            Some('r') => Ok('\r'),
            Some(itself @ ('\\' | '"' | '\'')) => Ok(itself),
            _ => Err(Error::syntax("unknown escape")
                .with_hint(r#"the escapes are \n \t \r \\ \" \'"#)
                .at(self.scanner.span_since(start))),
        }
    }
}

fn stray(character: char, offset: usize) -> Error {
    let error = unexpected_character(character, offset);
    match character {
        '%' => error.with_hint("use `modulo` or `remainder`"),
        '!' => error.with_hint("`~` is not, and `~=` is not equal"),
        _ => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spellings(text: &str) -> Vec<&str> {
        lex(text, 0, Rules::MANUAL).unwrap().iter().map(|token| &text[token.span.range()]).collect()
    }

    #[test]
    fn the_longest_token_wins() {
        assert_eq!(spellings("a-b floor/(2nd)"), ["a-b", "floor/", "(", "2nd", ")"]);
        assert_eq!(spellings("3-4 2*-3 1<2 *n*"), ["3", "-4", "2", "*", "-3", "1", "<", "2", "*n*"]);
        assert_eq!(spellings("21.5.double"), ["21.5", ".", "double"]);
    }

    #[test]
    fn comments_nest() {
        assert_eq!(spellings("1 /* a /* b */ c */ 2 // 3"), ["1", "2"]);
    }
}
