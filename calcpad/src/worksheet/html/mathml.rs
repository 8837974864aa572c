//! Formulas as MathML.
//!
//! Browsers break no line inside a `<math>` element, so a formula is written as a run of them.

use dialects_core::kit::with_stack;

use super::escape;
use crate::worksheet::linear::gap_before;
use crate::worksheet::math::Binding;
use crate::worksheet::{Bounds, Construct, Equation, Math, Number, Sign};

/// About how many characters fit on a printed line.
const LINE_WIDTH: usize = 90;
/// A product is kept on one line up to this width.
const PRODUCT_WIDTH: usize = 40;

pub(super) fn equation(equation: &Equation) -> String {
    let mut run = Run { html: "<math>".to_owned() };
    for (position, step) in equation.steps().enumerate() {
        if position > 0 {
            run.break_before(&infix("="));
        }
        run.flow(step);
    }
    run.html + "</math>"
}

/// A unit in running text.
pub(super) fn unit_in_text(unit: &str) -> String {
    let factor = |(sign, name, power): Factor| match power {
        Some(power) => format!("{sign}{}<sup>{}</sup>", escape(name), signed(power)),
        None => format!("{sign}{}", escape(name)),
    };
    factors(unit).map(factor).collect()
}

struct Run {
    html: String,
}

impl Run {
    fn break_before(&mut self, sign: &str) {
        self.html.extend(["</math><wbr><math>", sign]);
    }

    /// Writes a formula so that lines can break in it. What is too wide for a line is taken apart.
    fn flow(&mut self, math: &Math) {
        let width = width(math);
        with_stack(|| match math {
            Math::Row(first, rest) if width > PRODUCT_WIDTH || math.binding() < Binding::Product => {
                self.flow(first);
                for (sign, operand) in rest {
                    self.break_before(&operator(*sign));
                    self.flow(operand);
                }
            }
            _ if width <= LINE_WIDTH => self.html += &set(math),
            Math::Group(inner) => self.enclose("(", std::slice::from_ref(inner), ")"),
            Math::Abs(inner) => self.enclose("|", std::slice::from_ref(inner), "|"),
            Math::Block(statements) => self.enclose("{", statements, "}"),
            Math::Root(radicand, None) => self.enclose("sqrt(", std::slice::from_ref(radicand), ")"),
            Math::Call(function, arguments) => {
                self.html += &name(function, false);
                self.enclose("(", arguments, ")");
            }
            Math::Negation(operand) => {
                self.html += MINUS;
                self.flow(operand);
            }
            Math::Fraction(over, under) => {
                self.operand(over);
                self.break_before(&infix("/"));
                self.operand(under);
            }
            Math::Command(construct, body, bounds) => {
                let (before, after) = command(*construct, bounds);
                self.html += &before;
                self.flow(body);
                self.break_before(&after);
            }
            _ => self.html += &set(math),
        });
    }

    fn operand(&mut self, math: &Math) {
        if math.binding() < Binding::Power {
            self.enclose("(", std::slice::from_ref(math), ")")
        } else {
            self.flow(math)
        }
    }

    fn enclose(&mut self, open: &str, items: &[Math], close: &str) {
        self.html += &format!("<mtext>{open}</mtext>");
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.html += SEPARATOR;
                self.break_before("");
            }
            self.flow(item);
        }
        self.html += &format!("<mtext>{close}</mtext>");
    }
}

/// About how many characters wide a formula is.
fn width(math: &Math) -> usize {
    with_stack(|| match math {
        Math::Number(number) | Math::Input(number) => number.digits.len() + number.exponent.map_or(0, |_| 5),
        Math::Variable(text) | Math::Unit(text) | Math::Verbatim(text) => text.chars().count(),
        Math::Quantity(number, unit) => width(number) + 1 + unit.chars().count(),
        Math::Group(inner) | Math::Abs(inner) | Math::Negation(inner) | Math::Factorial(inner) => width(inner) + 2,
        Math::Root(radicand, _) => width(radicand) + 2,
        Math::Row(first, rest) => {
            let link = |(sign, operand): &(Sign, Math)| width(operand) + if sign.is_spaced() { 3 } else { 1 };
            width(first) + rest.iter().map(link).sum::<usize>()
        }
        Math::Fraction(over, under) => width(over).max(width(under)) + 1,
        Math::Power(base, exponent) => width(base) + width(exponent),
        Math::Call(name, arguments) => {
            name.chars().count() + arguments.iter().map(|item| width(item) + 2).sum::<usize>()
        }
        Math::Command(_, body, bounds) => width(body) + width(&bounds.from) + bounds.to.as_ref().map_or(0, width) + 12,
        Math::Block(statements) => statements.iter().map(width).max().unwrap_or(0) + 2,
        Math::While(condition, block) => width(condition) + width(block) + 6,
    })
}

const MINUS: &str = "<mo form=\"prefix\" lspace=\"0\" rspace=\"0\">−</mo>";
const SEPARATOR: &str = "<mo lspace=\"0\" rspace=\"0.3em\">;</mo>";
const THIN_SPACE: &str = "<mspace width=\"0.2em\"></mspace>";

/// A formula as one element.
fn set(math: &Math) -> String {
    with_stack(|| match math {
        Math::Number(value) => number(value),
        Math::Input(value) => format!("<mrow class=\"input\">{}</mrow>", number(value)),
        Math::Variable(text) => name(text, true),
        Math::Unit(text) => unit(text),
        Math::Quantity(value, text) => {
            let gap = if gap_before(text).is_empty() { "" } else { THIN_SPACE };
            format!("<mrow>{}{gap}{}</mrow>", set(value), unit(text))
        }
        Math::Group(inner) => fenced('(', &set(inner), ')'),
        Math::Negation(operand) => format!("<mrow>{MINUS}{}</mrow>", set(operand)),
        Math::Factorial(operand) => format!("<mrow>{}<mo>!</mo></mrow>", set(operand)),
        Math::Row(first, rest) => {
            let rest: String = rest.iter().map(|(sign, operand)| operator(*sign) + &set(operand)).collect();
            format!("<mrow>{}{rest}</mrow>", set(first))
        }
        Math::Fraction(over, under) => format!("<mfrac>{}{}</mfrac>", set(over), set(under)),
        Math::Power(base, exponent) => format!("<msup>{}{}</msup>", set(base), set(exponent)),
        Math::Root(radicand, None) => format!("<msqrt>{}</msqrt>", set(radicand)),
        Math::Root(radicand, Some(index)) => format!("<mroot>{}{}</mroot>", set(radicand), set(index)),
        Math::Abs(operand) => fenced('|', &set(operand), '|'),
        Math::Call(function, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(set).collect();
            format!("<mrow>{}{}</mrow>", name(function, false), fenced('(', &arguments.join(SEPARATOR), ')'))
        }
        Math::Command(construct, body, bounds) => {
            let (before, after) = command(*construct, bounds);
            format!("<mrow>{before}{}{after}</mrow>", set(body))
        }
        Math::Block(statements) => {
            let rows: String = statements.iter().map(|row| format!("<mtr><mtd>{}</mtd></mtr>", set(row))).collect();
            format!("<mtable class=\"block\" displaystyle=\"true\">{rows}</mtable>")
        }
        Math::While(condition, block) => {
            format!("<mrow><mtext>while</mtext>{THIN_SPACE}{}{THIN_SPACE}{}</mrow>", set(condition), set(block))
        }
        Math::Verbatim(text) => format!("<mtext>{}</mtext>", escape(text)),
    })
}

/// What stands before and after the body of a `$` command.
fn command(construct: Construct, bounds: &Bounds) -> (String, String) {
    let (variable, from) = (name(&bounds.variable, true), set(&bounds.from));
    let to = bounds.to.as_ref().map_or_else(|| "<mrow></mrow>".to_owned(), set);
    let (start, differential) = (format!("<mrow>{variable}<mo>=</mo>{from}</mrow>"), upright("d"));
    let series = |sign| (format!("<munderover><mo>{sign}</mo>{start}{to}</munderover>"), String::new());
    let search = |word| {
        let interval = fenced('[', &format!("{from}{SEPARATOR}{to}"), ']');
        (
            format!("<mi>{word}</mi><mtext>{{</mtext>"),
            format!("{SEPARATOR}{variable}<mo>∈</mo>{interval}<mtext>}}</mtext>"),
        )
    };
    match construct {
        Construct::Sum => series('∑'),
        Construct::Product => series('∏'),
        Construct::Integral => {
            (format!("<msubsup><mo>∫</mo>{from}{to}</msubsup>"), format!("{THIN_SPACE}{differential}{variable}"))
        }
        Construct::Derivative => (
            format!("<mfrac>{differential}<mrow>{differential}{variable}</mrow></mfrac>{THIN_SPACE}"),
            format!("{THIN_SPACE}<msub><mo form=\"postfix\">|</mo>{start}</msub>"),
        ),
        Construct::Repeat => {
            (format!("<mtext>for</mtext>{THIN_SPACE}{start}{}{to}{THIN_SPACE}", infix("…")), String::new())
        }
        Construct::Root => search("root"),
        Construct::Find => search("find"),
        Construct::Sup => search("sup"),
        Construct::Inf => search("inf"),
    }
}

/// Brackets grow only around what is taller than a line, since browsers space those that may grow too widely.
fn fenced(open: char, inner: &str, close: char) -> String {
    let is_tall = ["<mfrac", "<munderover", "<msubsup", "<mtable"].iter().any(|element| inner.contains(element));
    let fence = |form, sign| match is_tall {
        true => format!("<mo form=\"{form}\">{sign}</mo>"),
        false => format!("<mtext>{sign}</mtext>"),
    };
    format!("<mrow>{}{inner}{}</mrow>", fence("prefix", open), fence("postfix", close))
}

fn infix(symbol: &str) -> String {
    format!("<mo form=\"infix\">{symbol}</mo>")
}

fn operator(sign: Sign) -> String {
    match sign.is_spaced() {
        true => infix(&signed(sign.symbol())),
        false => format!("<mo lspace=\"0.1em\" rspace=\"0.1em\">{}</mo>", sign.symbol()),
    }
}

/// Escaped, with a true minus sign.
fn signed(text: &str) -> String {
    escape(text).replace('-', "−")
}

fn number(number: &Number) -> String {
    let digits = format!("<mn>{}</mn>", signed(&number.digits));
    let Some(exponent) = number.exponent else { return digits };
    let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", signed(&exponent.to_string()));
    format!("<mrow>{digits}<mo lspace=\"0.1em\" rspace=\"0.1em\">×</mo>{power}</mrow>")
}

fn upright(text: &str) -> String {
    format!("<mi mathvariant=\"normal\">{}</mi>", escape(text))
}

/// A name with its subscript. Browsers slant a single letter themselves, and a longer variable is told to follow.
fn name(text: &str, is_variable: bool) -> String {
    let parts = text.split_once('_').filter(|(_, subscript)| !subscript.is_empty());
    let stem = parts.map_or(text, |(stem, _)| stem);
    let letters = stem.trim_end_matches(|last| "′″‴⁗₀₁₂₃₄₅₆₇₈₉".contains(last));
    let class = if is_variable && letters.chars().count() > 1 { " class=\"word\"" } else { "" };
    let base = match &stem[letters.len()..] {
        "" => format!("<mi{class}>{}</mi>", escape(letters)),
        marks => format!("<mrow><mi{class}>{}</mi><mtext class=\"marks\">{marks}</mtext></mrow>", escape(letters)),
    };
    parts.map_or_else(|| base.clone(), |(_, subscript)| format!("<msub>{base}{}</msub>", upright(subscript)))
}

/// The sign before a factor of a unit, its name, and its power.
type Factor<'a> = (&'a str, &'a str, Option<&'a str>);

fn factors(mut unit: &str) -> impl Iterator<Item = Factor<'_>> {
    std::iter::from_fn(move || {
        let (sign, rest) = unit.split_at(unit.len() - unit.trim_start_matches(['·', '/', '(', ')']).len());
        let (name, rest) = rest.split_at(rest.find(['·', '/', '(', ')', '^']).unwrap_or(rest.len()));
        let (power, rest) = match rest.strip_prefix('^') {
            None => (None, rest),
            Some(raised) => {
                let bracketed = raised.strip_prefix('(').map(|inner| inner.split_once(')').unwrap_or((inner, "")));
                let (power, rest) =
                    bracketed.unwrap_or_else(|| raised.split_at(raised.find(['·', '/', ')']).unwrap_or(raised.len())));
                (Some(power), rest)
            }
        };
        (!std::mem::replace(&mut unit, rest).is_empty()).then_some((sign, name, power))
    })
}

fn unit(text: &str) -> String {
    let factor = |(sign, name, power): Factor| {
        let base = format!("<mtext>{sign}{}</mtext>", escape(name));
        power.map_or_else(|| base.clone(), |power| format!("<msup>{base}<mn>{}</mn></msup>", signed(power)))
    };
    format!("<mrow class=\"unit\">{}</mrow>", factors(text).map(factor).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_powers_of_a_unit_are_raised() {
        assert_eq!(unit_in_text("kN/(m^2·s)"), "kN/(m<sup>2</sup>·s)");
        assert_eq!(unit_in_text("m^(-1)/s^0.5"), "m<sup>−1</sup>/s<sup>0.5</sup>");
    }
}
