//! Rewrites a pattern in the subset of syntax that both engines read alike.

use super::class::{Class, NEVER};
use super::{Options, Syntax, too_large};
use crate::error::{Error, Result};
use crate::limits::with_stack;

const MOST_LEVELS: usize = 250;
/// fancy-regex stops at 64 levels, and the translation adds some.
const MOST_BACKTRACKING_LEVELS: usize = 50;
const MOST_BYTES: usize = 1 << 16;

pub(super) struct Translation {
    pub text: String,
    pub groups: usize,
    /// The most levels of groups.
    pub depth: usize,
    pub backtracks: bool,
    /// Whether anything in it may match before a final newline, as Perl's `$` does.
    pub has_soft_end: bool,
}

/// What Perl's `$` comes to in the text at hand.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// The text has no final newline.
    Text,
    /// Its only newline is the final one.
    AnyLine,
    LastLine,
}

pub(super) fn translate(source: &[u8], options: Options, ending: Ending) -> Result<Translation> {
    if source.len() > MOST_BYTES {
        return Err(too_large());
    }
    let out = Translation { text: String::new(), groups: 0, depth: 0, backtracks: false, has_soft_end: false };
    let mode = Mode { caseless: options.caseless, ..Mode::default() };
    let mut translator = Translator { rest: source, options, ending, mode, levels: 0, highest_reference: 0, out };
    translator.pattern().map_err(|fault| {
        let shown = String::from_utf8_lossy(&source[..source.len().min(60)]);
        Error::syntax(format!("{fault} in the regular expression `{shown}`"))
    })?;
    Ok(translator.out)
}

type Fault = &'static str;

/// Perl's `(?imsx)`.
#[derive(Clone, Copy, Default)]
struct Mode {
    caseless: bool,
    multiline: bool,
    dot_all: bool,
    extended: bool,
}

enum Member {
    Byte(u8),
    Class(Box<Class>),
}

impl Member {
    fn into_class(self) -> Class {
        match self {
            Self::Byte(only) => Class::of(|byte| byte == only),
            Self::Class(class) => *class,
        }
    }
}

struct Translator<'a> {
    rest: &'a [u8],
    options: Options,
    ending: Ending,
    mode: Mode,
    levels: usize,
    highest_reference: usize,
    out: Translation,
}

/// The grammar.
impl Translator<'_> {
    fn pattern(&mut self) -> Result<(), Fault> {
        self.alternatives()?;
        if !self.rest.is_empty() {
            return Err("unmatched `)`");
        }
        if self.highest_reference > self.out.groups {
            return Err("a reference to a missing group");
        }
        if self.out.backtracks && self.out.depth > MOST_BACKTRACKING_LEVELS {
            return Err("more than 50 levels of groups, with a back-reference or look-around,");
        }
        if self.options.whole {
            self.out.text = format!(r"\A(?:{})\z", self.out.text);
        }
        Ok(())
    }

    /// alternatives = { assertion | atom quantifiers | "|" }
    fn alternatives(&mut self) -> Result<(), Fault> {
        while self.skip_comments().is_some_and(|next| next != b')') {
            let start = self.out.text.len();
            if self.eat("|") {
                self.write("|");
            } else if !self.assertion() {
                self.atom()?;
                self.quantifiers(start)?;
            }
        }
        Ok(())
    }

    fn assertion(&mut self) -> bool {
        let multiline = self.mode.multiline;
        if self.eat("^") {
            self.write(if self.options.not_line_start { NEVER } else { [r"\A", "(?m:^)"][usize::from(multiline)] });
        } else if self.eat("$") {
            match (self.options.not_line_end, multiline, self.is_perl()) {
                (true, ..) => self.write(NEVER),
                (_, true, _) => self.write("(?m:$)"),
                (.., true) => self.soft_end(),
                _ => self.write(r"\z"),
            }
        } else if self.eat(r"\b") {
            self.word_boundary(true);
        } else if self.eat(r"\B") {
            self.word_boundary(false);
        } else if self.eat_perl(r"\A") {
            self.write(r"\A");
        } else if self.eat_perl(r"\z") {
            self.write(r"\z");
        } else if self.eat_perl(r"\Z") {
            self.soft_end();
        } else {
            return false;
        }
        true
    }

    fn soft_end(&mut self) {
        self.out.has_soft_end = true;
        self.out.backtracks |= matches!(self.ending, Ending::LastLine);
        self.write(match self.ending {
            Ending::Text => r"\z",
            Ending::AnyLine => "(?m:$)",
            Ending::LastLine => r"(?=\n?\z)",
        });
    }

    fn word_boundary(&mut self, wanted: bool) {
        let excluded = match (self.options.not_word_start, self.options.not_word_end) {
            (false, false) => return self.write(if wanted { r"\b" } else { r"\B" }),
            (true, false) => r"\A",
            (false, true) => r"\z",
            (true, true) => r"\A|\z",
        };
        self.out.backtracks |= wanted;
        self.write(&if wanted { format!(r"(?!{excluded})\b") } else { format!(r"(?:\B|{excluded})") });
    }

    fn atom(&mut self) -> Result<(), Fault> {
        let (perl, dot_all) = (self.is_perl(), self.mode.dot_all);
        let class = match self.next().ok_or("a missing operand")? {
            b'(' => return self.group(),
            b'[' => return self.bracket(),
            b'*' | b'+' | b'?' => return Err("nothing to repeat"),
            b'{' if !perl => return Err("nothing to repeat"),
            b'.' => Class::of(|byte| dot_all || byte != b'\n' && (perl || byte != b'\r')),
            b'\\' if self.back_reference() => return Ok(()),
            b'\\' => self.escape()?.into_class(),
            byte => Member::Byte(byte).into_class(),
        };
        self.write_class(class, false);
        Ok(())
    }

    fn back_reference(&mut self) -> bool {
        let before = self.rest;
        let Some(group) = self.rest.first().filter(|digit| **digit != b'0').and_then(|_| self.number(10, 9)) else {
            return false;
        };
        // To Perl, `\12` is an octal byte unless that many groups came before.
        if self.is_perl() && group > 9 && group > self.out.groups {
            self.rest = before;
            return false;
        }
        self.highest_reference = self.highest_reference.max(group);
        self.out.backtracks = true;
        self.write(&format!(r"(?{}:\{group})", if self.mode.caseless { "i" } else { "" }));
        true
    }

    /// group = "(" [ "?" kind ] alternatives ")"
    fn group(&mut self) -> Result<(), Fault> {
        let outer = self.mode;
        let special = ["?=", "?!", "?<=", "?<!", "?>"];
        let known = &special[..if self.is_perl() { special.len() } else { 2 }];
        if let Some(kind) = known.iter().find(|kind| self.eat(kind)) {
            self.out.backtracks = true;
            self.write(&format!("({kind}"));
        } else if self.eat("?") {
            self.read_mode();
            if self.eat_perl(")") {
                return Ok(());
            }
            self.eat(":").then(|| self.write("(?:")).ok_or("an unknown kind of group")?;
        } else {
            self.out.groups += 1;
            self.write("(");
        }
        self.levels += 1;
        if self.levels > MOST_LEVELS {
            return Err("more than 250 levels of groups");
        }
        self.out.depth = self.out.depth.max(self.levels);
        with_stack(|| self.alternatives())?;
        self.levels -= 1;
        self.mode = outer;
        self.eat(")").then(|| self.write(")")).ok_or("unclosed `(`")
    }

    fn read_mode(&mut self) {
        let mut on = true;
        while self.is_perl() {
            match self.rest.first() {
                Some(b'i') => self.mode.caseless = on,
                Some(b'm') => self.mode.multiline = on,
                Some(b's') => self.mode.dot_all = on,
                Some(b'x') => self.mode.extended = on,
                Some(b'-') => on = false,
                _ => return,
            }
            self.next();
        }
    }

    /// quantifiers = { ( "*" | "+" | "?" | bounds ) [ "?" ] }, for what was written from `start` on
    fn quantifiers(&mut self, start: usize) -> Result<(), Fault> {
        let mut count = 0;
        while let Some(quantifier) = self.quantifier()? {
            if self.out.text.len() == start || count == 4 || count > 0 && self.is_perl() {
                return Err("nothing to repeat");
            }
            if count > 0 {
                self.enclose(start, "(?:");
            }
            self.write(&quantifier);
            if self.eat("?") {
                self.write("?");
            } else if self.eat_perl("+") {
                self.out.backtracks = true;
                self.enclose(start, "(?>");
            }
            count += 1;
        }
        Ok(())
    }

    fn quantifier(&mut self) -> Result<Option<String>, Fault> {
        self.skip_comments();
        if let Some(mark) = ["*", "+", "?"].into_iter().find(|mark| self.eat(mark)) {
            return Ok(Some(mark.to_owned()));
        }
        let before = self.rest;
        if !self.eat("{") {
            return Ok(None);
        }
        let least = self.number(10, 9);
        let most = if self.eat(",") { self.number(10, 9) } else { least };
        match (least.filter(|_| self.eat("}")), most) {
            (Some(least), None) => Ok(Some(format!("{{{least},}}"))),
            (Some(least), Some(most)) if least <= most => Ok(Some(format!("{{{least},{most}}}"))),
            (None, _) if self.is_perl() => {
                self.rest = before;
                Ok(None)
            }
            _ => Err("a malformed `{}`"),
        }
    }

    /// bracket = "[" [ "^" ] { member [ "-" member ] } "]"
    fn bracket(&mut self) -> Result<(), Fault> {
        let negated = self.eat("^");
        let leading_bracket = self.eat_perl("]");
        let mut class = Class::of(|byte| leading_bracket && byte == b']');
        while !self.eat("]") {
            let first = self.member()?;
            let is_range = matches!(first, Member::Byte(_)) && !self.rest.starts_with(b"-]") && self.eat("-");
            let last = if is_range { Some(self.member()?) } else { None };
            class = class.union(&match (first, last) {
                (only, None) => only.into_class(),
                (Member::Byte(low), Some(Member::Byte(high))) if low <= high => {
                    Class::of(|byte| (low..=high).contains(&byte))
                }
                (Member::Byte(low), Some(Member::Class(more))) if self.is_perl() => {
                    more.union(&Class::of(|byte| byte == low || byte == b'-'))
                }
                _ => return Err("a malformed range"),
            });
        }
        self.write_class(class, negated);
        Ok(())
    }

    fn member(&mut self) -> Result<Member, Fault> {
        if self.eat("[:") {
            let negated = self.eat_perl("^");
            let class = Class::named(self.take_through(b":]").ok_or("unclosed `[:`")?).ok_or("an unknown class")?;
            return Ok(Member::Class(Box::new(class.complement_if(negated))));
        }
        if let (false, [b'[', open @ (b'.' | b'='), byte, close, b']', rest @ ..]) = (self.is_perl(), self.rest)
            && open == close
        {
            self.rest = rest;
            return Ok(Member::Byte(*byte));
        }
        match self.next().ok_or("unclosed `[`")? {
            b'\\' => self.escape(),
            byte => Ok(Member::Byte(byte)),
        }
    }

    /// What follows a backslash, other than an assertion or a back-reference.
    fn escape(&mut self) -> Result<Member, Fault> {
        let perl = self.is_perl();
        if perl && let Some(octal) = self.number(8, 3) {
            return u8::try_from(octal).map(Member::Byte).map_err(|_| "an escape beyond a byte");
        }
        let letter = self.next().ok_or("a final `\\`")?;
        if let Some(class) = Class::named(&[letter]) {
            return Ok(Member::Class(Box::new(class.complement_if(letter.is_ascii_uppercase()))));
        }
        Ok(Member::Byte(match letter {
            b'0' => 0,
            b'a' if perl => 0x07,
            b'b' => 0x08,
            b'e' if perl => 0x1b,
            b'f' => 0x0c,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'v' => 0x0b,
            b'c' => self.next().ok_or("a final `\\c`")?.to_ascii_uppercase() ^ 0x40,
            b'x' => self.hexadecimal(2)?,
            b'u' if !perl => self.hexadecimal(4)?,
            b'G' | b'K' | b'Q' | b'p' | b'P' | b'g' | b'k' if perl => return Err("an unsupported escape"),
            other => other,
        }))
    }

    fn hexadecimal(&mut self, digits: usize) -> Result<u8, Fault> {
        let braced = self.eat_perl("{");
        let length = self.rest.len();
        let code = self.number(16, if braced { 6 } else { digits });
        let is_complete = if braced { self.eat("}") } else { self.is_perl() || length - self.rest.len() == digits };
        let code = code.filter(|_| is_complete).ok_or("a malformed hexadecimal escape")?;
        u8::try_from(code).map_err(|_| "an escape beyond a byte")
    }
}

/// Reading and writing.
impl<'a> Translator<'a> {
    fn is_perl(&self) -> bool {
        self.options.syntax == Syntax::Perl
    }

    fn next(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn eat(&mut self, expected: &str) -> bool {
        self.rest.strip_prefix(expected.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    fn eat_perl(&mut self, expected: &str) -> bool {
        self.is_perl() && self.eat(expected)
    }

    fn take_through(&mut self, end: &[u8]) -> Option<&'a [u8]> {
        let (taken, rest) = self.rest.split_at(self.rest.windows(end.len()).position(|window| window == end)?);
        self.rest = &rest[end.len()..];
        Some(taken)
    }

    fn number(&mut self, radix: u32, most_digits: usize) -> Option<usize> {
        let count = self.rest.iter().take(most_digits).take_while(|byte| char::from(**byte).is_digit(radix)).count();
        usize::from_str_radix(str::from_utf8(self.rest.split_off(..count)?).ok()?, radix).ok()
    }

    /// Gives the next byte that means something.
    fn skip_comments(&mut self) -> Option<u8> {
        loop {
            let end: &[u8] = match *self.rest.first()? {
                b'(' if self.eat_perl("(?#") => b")",
                b'#' if self.mode.extended => b"\n",
                blank if self.mode.extended && blank.is_ascii_whitespace() => &[blank],
                next => return Some(next),
            };
            if self.take_through(end).is_none() {
                self.rest = &[];
            }
        }
    }

    fn write(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn write_class(&mut self, class: Class, negated: bool) {
        let class = if self.mode.caseless { class.in_both_cases() } else { class };
        self.write(&class.complement_if(negated).to_string());
    }

    fn enclose(&mut self, start: usize, opening: &str) {
        self.out.text.insert_str(start, opening);
        self.write(")");
    }
}
