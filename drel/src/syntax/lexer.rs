//! Text → tokens. A newline is only white space.

use dialects_core::kit::{Meter, Scanner, Token, unexpected_character};
use dialects_core::{Error, Result, Span};

use super::tree::{Operator, Update};
use crate::value::{Complex, Datum, Integer};

#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme<'a> {
    Literal(Datum),
    Name(&'a str),
    /// A name or digits after a `.`.
    Attribute(&'a str),
    Keyword(Keyword),
    Operator(Operator),
    Update(Update),
    /// A bracket, `,`, `:`, `;` or `=`.
    Mark(char),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    Not,
    If,
    Else,
    ElseIf,
    For,
    Do,
    Repeat,
    Break,
    Next,
    With,
    Loop,
    As,
    Where,
    Function,
}

const WORDS: [(&str, Lexeme); 17] = [
    ("and", Lexeme::Operator(Operator::And)),
    ("or", Lexeme::Operator(Operator::Or)),
    ("in", Lexeme::Operator(Operator::In)),
    ("not", Lexeme::Keyword(Keyword::Not)),
    ("if", Lexeme::Keyword(Keyword::If)),
    ("else", Lexeme::Keyword(Keyword::Else)),
    ("elseif", Lexeme::Keyword(Keyword::ElseIf)),
    ("for", Lexeme::Keyword(Keyword::For)),
    ("do", Lexeme::Keyword(Keyword::Do)),
    ("repeat", Lexeme::Keyword(Keyword::Repeat)),
    ("break", Lexeme::Keyword(Keyword::Break)),
    ("next", Lexeme::Keyword(Keyword::Next)),
    ("with", Lexeme::Keyword(Keyword::With)),
    ("loop", Lexeme::Keyword(Keyword::Loop)),
    ("as", Lexeme::Keyword(Keyword::As)),
    ("where", Lexeme::Keyword(Keyword::Where)),
    ("function", Lexeme::Keyword(Keyword::Function)),
];

/// Each comes before those that it starts with.
static SYMBOLS: [(&str, Lexeme); 20] = [
    ("++=", Lexeme::Update(Update::Append)),
    ("--=", Lexeme::Update(Update::Remove)),
    ("+=", Lexeme::Update(Update::Add)),
    ("-=", Lexeme::Update(Update::Subtract)),
    ("*=", Lexeme::Update(Update::Multiply)),
    ("**", Lexeme::Operator(Operator::Power)),
    ("==", Lexeme::Operator(Operator::Equal)),
    ("!=", Lexeme::Operator(Operator::NotEqual)),
    ("<=", Lexeme::Operator(Operator::LessOrEqual)),
    (">=", Lexeme::Operator(Operator::GreaterOrEqual)),
    ("&&", Lexeme::Operator(Operator::And)),
    ("||", Lexeme::Operator(Operator::Or)),
    ("<", Lexeme::Operator(Operator::Less)),
    (">", Lexeme::Operator(Operator::Greater)),
    ("+", Lexeme::Operator(Operator::Add)),
    ("-", Lexeme::Operator(Operator::Subtract)),
    ("*", Lexeme::Operator(Operator::Multiply)),
    ("/", Lexeme::Operator(Operator::Divide)),
    ("^", Lexeme::Operator(Operator::Cross)),
    ("=", Lexeme::Mark('=')),
];

/// About what a token comes to take, with its share of the tree and of the code.
const BYTES_PER_TOKEN: usize = 160;

/// The tokens of one `part` of a text.
pub fn lex<'a>(text: &'a str, part: Span, meter: &Meter) -> Result<Vec<Token<Lexeme<'a>>>> {
    let mut scanner = Scanner::over(text, part);
    let mut tokens: Vec<Token<Lexeme>> = Vec::new();
    while let Some(next) = skip_blanks(&mut scanner) {
        let start = scanner.position();
        let follows_operand = tokens.last().is_some_and(|last| {
            last.span.end() == start
                && matches!(last.kind, Lexeme::Name(_) | Lexeme::Attribute(_) | Lexeme::Mark(']' | ')'))
        });
        let kind = lexeme(&mut scanner, next, follows_operand, meter);
        let span = scanner.span_since(start);
        tokens.push(Token { kind: kind.map_err(|error| error.at(span))?, span });
        meter.admit(tokens.len().saturating_mul(BYTES_PER_TOKEN)).map_err(|error| error.at(span))?;
    }
    Ok(tokens)
}

/// Whether the text is one name, which is no keyword.
pub fn is_name(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    scanner.peek().is_some_and(starts_name) && word(&mut scanner) == Lexeme::Name(text)
}

/// The name of the function whose definition the `part` of the text starts with. Reads no further.
#[cfg(feature = "dictionary")]
pub fn function_name(text: &str, part: Span) -> Option<&str> {
    let mut scanner = Scanner::over(text, part);
    let mut next_word = || skip_blanks(&mut scanner).filter(|&next| starts_name(next)).map(|_| word(&mut scanner));
    match (next_word()?, next_word()?) {
        (Lexeme::Keyword(Keyword::Function), Lexeme::Name(name)) => Some(name),
        _ => None,
    }
}

/// Passes white space and comments, and gives the character after them.
fn skip_blanks(scanner: &mut Scanner) -> Option<char> {
    loop {
        scanner.take_while(|next| next.is_ascii_whitespace());
        match scanner.peek()? {
            '#' => scanner.take_while(|next| next != '\n'),
            next => return Some(next),
        };
    }
}

fn lexeme<'a>(scanner: &mut Scanner<'a>, next: char, follows_operand: bool, meter: &Meter) -> Result<Lexeme<'a>> {
    let second = scanner.peek_second().unwrap_or(' ');
    Ok(match next {
        '.' if starts_name(second) || (follows_operand && second.is_ascii_digit()) => {
            scanner.advance();
            Lexeme::Attribute(scanner.take_while(continues_name))
        }
        '.' if second.is_ascii_digit() => Lexeme::Literal(number(scanner, meter)?),
        '0'..='9' => Lexeme::Literal(number(scanner, meter)?),
        '\'' | '"' => Lexeme::Literal(string(scanner, next)?.into()),
        '?' | '(' | ')' | '[' | ']' | '{' | '}' | ',' | ':' | ';' => {
            scanner.advance();
            if next == '?' { Lexeme::Literal(Datum::Missing) } else { Lexeme::Mark(next) }
        }
        _ if starts_name(next) => word(scanner),
        _ => scanner.eat_any(&SYMBOLS).ok_or_else(|| unexpected_character(next, scanner.position()))?,
    })
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character == '$'
}

fn word<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    let word = scanner.take_while(continues_name);
    WORDS
        .iter()
        .find(|(spelling, _)| spelling.eq_ignore_ascii_case(word))
        .map_or(Lexeme::Name(word), |found| found.1.clone())
}

fn number(scanner: &mut Scanner, meter: &Meter) -> Result<Datum> {
    const RADIXES: [(&str, u32); 6] = [("0x", 16), ("0X", 16), ("0o", 8), ("0O", 8), ("0b", 2), ("0B", 2)];
    let number = match scanner.eat_any(&RADIXES) {
        Some(radix) => Integer::parse(scanner.take_while(continues_name), radix).map(Datum::from),
        None => decimal(scanner, meter)?,
    };
    match (number, scanner.take_while(continues_name)) {
        (Some(number), "") => Ok(number),
        (Some(Datum::Integer(_)), rest) if rest.starts_with(['e', 'E']) => {
            Err(Error::syntax("malformed number").with_hint("a real needs its point, as in `1.0e5`"))
        }
        _ => Err(Error::syntax("malformed number")),
    }
}

fn decimal(scanner: &mut Scanner, meter: &Meter) -> Result<Option<Datum>> {
    let digits = |scanner: &mut Scanner| !scanner.take_while(|next| next.is_ascii_digit()).is_empty();
    let start = scanner.position();
    digits(scanner);
    let is_real = scanner.eat(".");
    if is_real {
        digits(scanner);
        let mut ahead = *scanner;
        if ahead.eat("e") || ahead.eat("E") {
            let _ = ahead.eat("+") || ahead.eat("-");
            if digits(&mut ahead) {
                *scanner = ahead;
            }
        }
    }
    let text = scanner.since(start);
    Ok(if scanner.eat("j") || scanner.eat("J") {
        text.parse().ok().map(|im| Complex::new(0.0, im).into())
    } else if is_real {
        text.parse::<f64>().ok().map(Datum::from)
    } else {
        Integer::admit_digits(text, meter)?;
        Integer::parse(text, 10).map(Datum::from)
    })
}

fn string<'a>(scanner: &mut Scanner<'a>, quote: char) -> Result<&'a str> {
    let triple = if quote == '"' { r#"""""# } else { "'''" };
    if scanner.eat(triple) {
        let length = scanner.rest().find(triple).ok_or_else(|| Error::incomplete("the string is never closed"))?;
        let characters = scanner.skip(length);
        scanner.eat(triple);
        return Ok(characters);
    }
    scanner.advance();
    let characters = scanner.take_while(|next| next != quote && next != '\n');
    if scanner.eat(&triple[..1]) {
        return Ok(characters);
    }
    let error = Error::syntax("the string is not closed on its line");
    Err(if characters.contains(['’', '”']) { error.with_hint("a curly quote does not close it") } else { error })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lexemes(text: &str) -> Vec<Lexeme<'_>> {
        lex(text, Span::new(0, text.len()), &Meter::default()).unwrap().into_iter().map(|token| token.kind).collect()
    }

    #[test]
    fn a_point_directly_after_a_name_starts_an_attribute() {
        assert_eq!(lexemes("t.11"), [Lexeme::Name("t"), Lexeme::Attribute("11")]);
        assert_eq!(lexemes("t .5"), [Lexeme::Name("t"), Lexeme::Literal(0.5.into())]);
    }

    #[test]
    fn a_string_has_no_escapes_or_comments() {
        assert_eq!(lexemes(r#"'\#' """a"b""" # c"#), [Lexeme::Literal(r"\#".into()), Lexeme::Literal("a\"b".into())]);
    }
}
