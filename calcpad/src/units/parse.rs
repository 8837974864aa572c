//! Reads a unit that is written out, as after `|`: units, numbers, `* / ^` and brackets.

use dialects_core::kit::{Nesting, Scanner};
use dialects_core::{Error, Result};

use super::{Naming, Parts, Scaled, Unit, power, product, quotient};

/// The unit that `text` describes, named by that text.
pub(crate) fn parse(text: &str, find: &dyn Fn(&str) -> Option<Unit>) -> Result<Unit> {
    let mut parser = Parser { scanner: Scanner::new(text), name: String::new(), find };
    let Scaled { unit, factor } = parser.product(Nesting::default())?;
    if !parser.scanner.rest().is_empty() || !factor.is_normal() {
        return Err(malformed());
    }
    super::check_name(&parser.name)?;
    Ok(unit.map_or_else(|| Parts::coherent(&[]), |unit| unit.parts()).times(factor).named(&parser.name))
}

fn malformed() -> Error {
    Error::syntax("malformed unit").with_hint("write units and numbers with `*`, `/`, `^` and brackets")
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    name: String,
    find: &'a dyn Fn(&str) -> Option<Unit>,
}

impl Parser<'_> {
    /// product = power { ("*" | "/") power }
    fn product(&mut self, nesting: Nesting) -> Result<Scaled> {
        let mut left = self.power(nesting)?;
        loop {
            let multiplies = self.eat("*", "·") || self.eat("·", "·");
            if !multiplies && !self.eat("/", "/") {
                return Ok(left);
            }
            let right = self.power(nesting)?;
            let (combine, size): (fn(_, _, _) -> Scaled, _) =
                if multiplies { (product, left.factor * right.factor) } else { (quotient, left.factor / right.factor) };
            let Scaled { unit, factor } = combine(left.unit.as_ref(), right.unit.as_ref(), Naming::Computed);
            left = Scaled { unit, factor: size * factor };
        }
    }

    /// power = operand [ "^" exponent ]
    fn power(&mut self, nesting: Nesting) -> Result<Scaled> {
        let base = self.operand(nesting)?;
        if !self.eat("^", "^") {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        let Scaled { unit, factor } = power(base.unit.as_ref(), exponent, Naming::Computed);
        Ok(Scaled { unit, factor: (base.factor * factor).powf(exponent) })
    }

    /// exponent = [ "-" ] number | "(" [ "-" ] number [ "/" number ] ")"
    fn exponent(&mut self) -> Result<f64> {
        if self.eat("-", "(-") {
            let size = self.number()?;
            self.name.push(')');
            return Ok(-size);
        }
        if !self.eat("(", "(") {
            return self.number();
        }
        let numerator = if self.eat("-", "-") { -self.number()? } else { self.number()? };
        let exponent = if self.eat("/", "/") { numerator / self.number()? } else { numerator };
        if self.eat(")", ")") && exponent.is_finite() { Ok(exponent) } else { Err(malformed()) }
    }

    /// operand = "(" product ")" | number [ unit ] | unit
    fn operand(&mut self, nesting: Nesting) -> Result<Scaled> {
        if self.eat("(", "(") {
            let inner = nesting.descend(|nesting| self.product(nesting))?;
            return if self.eat(")", ")") { Ok(inner) } else { Err(malformed()) };
        }
        let has_number = self.scanner.peek().is_some_and(|next| next.is_ascii_digit());
        let factor = if has_number { self.number()? } else { 1.0 };
        let word = self.scanner.take_while(|next| !next.is_whitespace() && !"*·/^()".contains(next));
        let unit = match word.strip_prefix('.').unwrap_or(word) {
            "" if has_number => return Ok(Scaled { unit: None, factor }),
            "" => return Err(malformed()),
            name => (self.find)(name).ok_or_else(|| Unit::unknown(name))?,
        };
        self.name += &unit.to_string();
        Ok(Scaled { unit: Some(unit), factor })
    }

    fn number(&mut self) -> Result<f64> {
        self.scanner.take_while(char::is_whitespace);
        let digits = self.scanner.take_while(|next| next.is_ascii_digit() || next == '.');
        self.name += digits;
        digits.parse().map_err(|_| malformed())
    }

    /// Reads blanks, and `mark` if it comes next, which the name has as `written`.
    fn eat(&mut self, mark: &str, written: &str) -> bool {
        self.scanner.take_while(char::is_whitespace);
        let found = self.scanner.eat(mark);
        if found {
            self.name += written;
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tidied_text_is_the_name() {
        for (text, name) in [(" kN * m^2 ", "kN·m^2"), ("s^-1", "s^(-1)"), ("deg/s", "°/s"), ("m^(1/2)", "m^(1/2)")] {
            assert_eq!(parse(text, &Unit::built_in).unwrap().to_string(), name);
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["", "m*", "(m", "m s", "0*m", "m^s", "metre"] {
            assert!(parse(text, &Unit::built_in).is_err(), "{text}");
        }
        assert!(parse(&("m/".repeat(200) + "s"), &Unit::built_in).is_err());
    }
}
