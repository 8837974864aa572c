//! Cuts a text into tokens, and decides which newlines end a statement.

use dialects_core::kit::{Scanner, Token, unexpected_character};
use dialects_core::{Error, Result, Span};

use super::tree::{Infix, Literal};
use crate::vector::{Operator, RegexLiteral, Text};

#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme<'a> {
    Literal(Literal),
    Name(&'a str),
    /// A reserved word, a `$` variable or punctuation.
    Mark(&'a str),
    Infix(Infix),
    /// `:=`, with the operator before it.
    Assign(Option<Infix>),
    /// A newline that ends a statement.
    Newline,
}

pub struct Lexed<'a> {
    pub tokens: Vec<Token<Lexeme<'a>>>,
    pub runs_once: bool,
}

const RESERVED: &[&str] = &[
    "activate",
    "await",
    "break",
    "const",
    "continue",
    "deactivate",
    "do",
    "else",
    "except",
    "exit",
    "fail",
    "for",
    "func",
    "function",
    "global",
    "if",
    "in",
    "include",
    "link",
    "local",
    "next",
    "only",
    "print",
    "ref",
    "return",
    "subseq",
    "subsequence",
    "to",
    "unlink",
    "val",
    "whenever",
    "while",
    "wider",
];

/// Longer spellings come before their beginnings.
const OPERATORS: &[(&str, Infix)] = &[
    ("&&", Infix::AndThen),
    ("||", Infix::OrElse),
    ("=~", Infix::Match),
    ("!~", Infix::Mismatch),
    ("==", Infix::ElementWise(Operator::Equal)),
    ("!=", Infix::ElementWise(Operator::NotEqual)),
    ("<=", Infix::ElementWise(Operator::LessOrEqual)),
    (">=", Infix::ElementWise(Operator::GreaterOrEqual)),
    ("<", Infix::ElementWise(Operator::Less)),
    (">", Infix::ElementWise(Operator::Greater)),
    ("+", Infix::ElementWise(Operator::Add)),
    ("-", Infix::ElementWise(Operator::Subtract)),
    ("*", Infix::ElementWise(Operator::Multiply)),
    ("/", Infix::ElementWise(Operator::Divide)),
    ("%", Infix::ElementWise(Operator::Remainder)),
    ("^", Infix::ElementWise(Operator::Power)),
    ("&", Infix::ElementWise(Operator::And)),
    ("|", Infix::ElementWise(Operator::Or)),
    ("~", Infix::Apply),
    (":", Infix::Range),
];

const REGEX_DELIMITERS: &str = "/!#@%^&|~;`";

pub fn lex(text: &str) -> Result<Lexed<'_>> {
    let lexed = Lexed { tokens: Vec::new(), runs_once: false };
    let mut lexer =
        Lexer { scanner: Scanner::new(text), lexed, parentheses: 0, outside_braces: Vec::new(), open: Vec::new() };
    while let Some(next) = lexer.scanner.peek() {
        let start = lexer.scanner.position();
        if let Some(kind) = lexer.token(next)? {
            lexer.lexed.tokens.push(Token { kind, span: lexer.scanner.span_since(start) });
        }
    }
    Ok(lexer.lexed)
}

struct Lexer<'a> {
    scanner: Scanner<'a>,
    lexed: Lexed<'a>,
    /// Those that are open within the innermost braces.
    parentheses: usize,
    outside_braces: Vec<usize>,
    /// The open brackets of all three kinds.
    open: Vec<char>,
}

impl<'a> Lexer<'a> {
    fn token(&mut self, next: char) -> Result<Option<Lexeme<'a>>> {
        let is_digit = |next: char| next.is_ascii_digit();
        Ok(match next {
            ' ' | '\t' | '\x0c' => self.skip(|next| matches!(next, ' ' | '\t' | '\x0c')),
            '#' => self.skip(|next| next != '\n'),
            '\n' => self.newline(),
            '\\' => self.continuation().map(|()| None)?,
            '\'' | '"' => Some(Lexeme::Literal(self.string(next)?)),
            '0'..='9' => Some(Lexeme::Literal(self.number())),
            '.' if self.scanner.peek_second().is_some_and(is_digit) => Some(Lexeme::Literal(self.number())),
            'a'..='z' | 'A'..='Z' | '_' => self.word(),
            '$' => Some(self.special_variable()?),
            _ => Some(self.punctuation(next)?),
        })
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) -> Option<Lexeme<'a>> {
        self.scanner.take_while(wanted);
        None
    }

    fn newline(&mut self) -> Option<Lexeme<'a>> {
        self.scanner.advance();
        let can_end = match self.lexed.tokens.as_slice() {
            [.., Token { kind: Lexeme::Mark("->"), .. }, Token { kind: Lexeme::Infix(_), .. }] => true,
            [.., Token { kind: Lexeme::Mark(mark), .. }] => {
                matches!(*mark, ")" | "]" | "}" | "::" | "break" | "next" | "continue" | "return" | "fail" | "exit")
                    || matches!(*mark, "activate" | "deactivate")
                    || mark.starts_with('$')
            }
            [.., last] => matches!(last.kind, Lexeme::Literal(_) | Lexeme::Name(_)),
            [] => false,
        };
        (can_end && self.parentheses == 0).then_some(Lexeme::Newline)
    }

    fn continuation(&mut self) -> Result<()> {
        let start = self.scanner.position();
        self.scanner.advance();
        self.scanner.take_while(|next| matches!(next, ' ' | '\t'));
        match self.scanner.advance() {
            Some('\n') if self.scanner.peek().is_some() => Ok(()),
            Some('\n') | None => Err(Error::incomplete("the text ends after `\\`").at(Span::new(start, start + 1))),
            Some(_) => Err(unexpected_character('\\', start)),
        }
    }

    fn number(&mut self) -> Literal {
        let start = self.scanner.position();
        let digits = |scanner: &mut Scanner| !scanner.take_while(|next| next.is_ascii_digit()).is_empty();
        digits(&mut self.scanner);
        if self.scanner.eat(".") {
            digits(&mut self.scanner);
        }
        let mut ahead = self.scanner;
        if ahead.eat("e") || ahead.eat("E") {
            ahead.eat_any(&[("+", ()), ("-", ())]);
            if digits(&mut ahead) {
                self.scanner = ahead;
            }
        }
        let written = self.scanner.since(start);
        let real = || written.parse().unwrap_or(f64::NAN);
        if self.scanner.eat("i") {
            return Literal::Imaginary(real());
        }
        written.parse().map_or_else(|_| Literal::Double(real()), Literal::Integer)
    }

    fn string(&mut self, quote: char) -> Result<Literal> {
        let start = self.scanner.position();
        self.scanner.advance();
        let mut text = String::new();
        loop {
            text.push_str(self.scanner.take_while(|next| next != quote && next != '\\' && next != '\n'));
            match self.scanner.advance() {
                Some('\\') if skip_line_break(&mut self.scanner) => {}
                Some('\\') => text.extend(self.scanner.advance().map(|escaped| control(escaped).unwrap_or(escaped))),
                Some('\'') => return Ok(Literal::String(text.into())),
                Some('"') => return Ok(Literal::Words(text.into())),
                _ => return Err(Error::syntax("the string is not closed on its line").at(Span::new(start, start + 1))),
            }
        }
    }

    fn word(&mut self) -> Option<Lexeme<'a>> {
        let is_field = matches!(self.lexed.tokens.last(), Some(Token { kind: Lexeme::Mark("." | "::" | "->"), .. }));
        if !is_field && let Some(regex) = self.regex() {
            return Some(Lexeme::Literal(Literal::Regex(Box::new(regex))));
        }
        let word = self.scanner.take_while(is_in_name);
        let rest = self.scanner.rest().trim_start_matches([' ', '\t']);
        let is_label = rest.starts_with('=') && !rest.starts_with("==") && !rest.starts_with("=~");
        Some(match word {
            _ if is_field || (is_label && self.open.last() == Some(&'[')) => Lexeme::Name(word),
            "T" | "F" => Lexeme::Literal(Literal::Boolean(word == "T")),
            "pragma" => return self.pragma(),
            _ if RESERVED.binary_search(&word).is_ok() => Lexeme::Mark(word),
            _ => Lexeme::Name(word),
        })
    }

    /// The other pragmas are about sharing clients between users, and mean nothing without clients.
    fn pragma(&mut self) -> Option<Lexeme<'a>> {
        let words = self.scanner.take_while(|next| !matches!(next, '\n' | ';' | '#')).split_ascii_whitespace();
        self.lexed.runs_once |= words.eq(["include", "once"]);
        None
    }

    /// `m` and `s` are names unless all the delimiters are on this line.
    fn regex(&mut self) -> Option<RegexLiteral> {
        let mut ahead = self.scanner;
        let letter = ahead.advance().filter(|letter| matches!(letter, 'm' | 's'))?;
        let delimiter = ahead.advance().filter(|&delimiter| REGEX_DELIMITERS.contains(delimiter))?;
        let pattern = regex_part(&mut ahead, delimiter)?;
        let replacement = if letter == 's' { Some(regex_part(&mut ahead, delimiter)?) } else { None };
        let flags = ahead.take_while(|flag| matches!(flag, 'g' | 'i'));
        let written = Text::from(ahead.since(self.scanner.position()));
        self.scanner = ahead;
        Some(RegexLiteral {
            written,
            pattern,
            replacement,
            is_global: flags.contains('g'),
            ignores_case: flags.contains('i'),
        })
    }

    fn special_variable(&mut self) -> Result<Lexeme<'a>> {
        let start = self.scanner.position();
        self.scanner.advance();
        self.scanner.take_while(is_in_name);
        match self.scanner.since(start) {
            known @ ("$m" | "$agent" | "$name" | "$value") => Ok(Lexeme::Mark(known)),
            other => Err(Error::syntax(format!("there is no variable `{other}`")).at(self.scanner.span_since(start))),
        }
    }

    fn punctuation(&mut self, next: char) -> Result<Lexeme<'a>> {
        let start = self.scanner.position();
        if self.scanner.eat("++") || self.scanner.eat("--") {
            let error = Error::syntax(format!("`{}` is not an operator", self.scanner.since(start)));
            return Err(error.at(self.scanner.span_since(start)).with_hint(format!("write `{next}:= 1`")));
        }
        if self.scanner.eat("::") || self.scanner.eat("->") || self.scanner.eat("...") {
            return Ok(Lexeme::Mark(self.scanner.since(start)));
        }
        if self.scanner.eat(":=") {
            return Ok(Lexeme::Assign(None));
        }
        if let Some(infix) = self.scanner.eat_any(OPERATORS) {
            let compounds = !matches!(next, '=' | '!' | '<' | '>' | ':');
            return Ok(if compounds && self.scanner.eat(":=") {
                Lexeme::Assign(Some(infix))
            } else {
                Lexeme::Infix(infix)
            });
        }
        match next {
            '(' => self.parentheses += 1,
            ')' => self.parentheses = self.parentheses.saturating_sub(1),
            '{' => self.outside_braces.push(std::mem::take(&mut self.parentheses)),
            '}' => self.parentheses = self.outside_braces.pop().unwrap_or(0),
            '[' | ']' | ',' | ';' | '.' | '=' | '!' => {}
            _ => return Err(unexpected_character(next, start)),
        }
        if matches!(next, '(' | '[' | '{') {
            self.open.push(next);
        } else if matches!(next, ')' | ']' | '}') {
            self.open.pop();
        }
        Ok(Lexeme::Mark(self.scanner.skip(1)))
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// After a `\`, a string goes on in the next line, without the blanks around the break.
fn skip_line_break(scanner: &mut Scanner) -> bool {
    let mut ahead = *scanner;
    ahead.take_while(|next| matches!(next, ' ' | '\t'));
    let breaks = ahead.eat("\n");
    if breaks {
        ahead.take_while(|next| matches!(next, ' ' | '\t'));
        *scanner = ahead;
    }
    breaks
}

fn control(escaped: char) -> Option<char> {
    Some(match escaped {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'f' => '\x0c',
        'v' => '\x0b',
        'e' => '\x1b',
        'a' => '\x07',
        _ => return None,
    })
}

/// Reads up to the delimiter. Escapes other than those of control characters stay as they are.
fn regex_part(scanner: &mut Scanner, delimiter: char) -> Option<Vec<u8>> {
    let mut part = String::new();
    loop {
        part.push_str(scanner.take_while(|next| next != delimiter && next != '\\' && next != '\n'));
        match scanner.advance()? {
            '\n' => return None,
            '\\' if skip_line_break(scanner) => {}
            '\\' => match scanner.advance()? {
                escaped if let Some(control) = control(escaped) => part.push(control),
                escaped => part.extend(['\\', escaped]),
            },
            _ => return Some(part.into_bytes()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn newlines(text: &str) -> usize {
        lex(text).unwrap().tokens.iter().filter(|token| token.kind == Lexeme::Newline).count()
    }

    #[test]
    fn the_reserved_words_are_sorted_for_the_search() {
        assert!(RESERVED.is_sorted());
    }

    #[test]
    fn only_parentheses_protect_a_newline() {
        assert_eq!(["(a\n)", "[a\n]", "a +\nb", "a \\\nb", "({a\n})"].map(newlines), [0, 1, 0, 0, 1]);
    }

    #[test]
    fn an_unclosed_regex_is_a_name() {
        assert_eq!(lex("s/2/3\n/").unwrap().tokens[0].kind, Lexeme::Name("s"));
        assert!(matches!(lex("m/2/").unwrap().tokens[0].kind, Lexeme::Literal(Literal::Regex(_))));
    }
}
