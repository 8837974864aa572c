//! A formula as one line of plain text.

use std::fmt::{self, Display, Formatter};

use dialects_core::kit::with_stack;

use super::math::{Binding, Bounds, Construct, Math, Number};
use super::note::Equation;

/// A formula, in brackets if it holds together less than this.
struct AtLeast<'a>(Binding, &'a Math);

impl Display for AtLeast<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(wanted, math) = *self;
        if math.binding() < wanted { write!(f, "({math})") } else { math.fmt(f) }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.digits)?;
        self.exponent.map_or(Ok(()), |exponent| write!(f, "×10^{exponent}"))
    }
}

impl Display for Equation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_joined(f, self.steps(), " = ")
    }
}

impl Display for Math {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        with_stack(|| match self {
            Self::Number(number) | Self::Input(number) => number.fmt(f),
            Self::Variable(text) | Self::Unit(text) | Self::Verbatim(text) => f.write_str(text),
            Self::Quantity(number, unit) => write!(f, "{number}{}{unit}", gap_before(unit)),
            Self::Group(inner) => write!(f, "({inner})"),
            Self::Negation(operand) => write!(f, "-{operand}"),
            Self::Factorial(operand) => write!(f, "{operand}!"),
            Self::Row(first, rest) => {
                first.fmt(f)?;
                rest.iter().try_for_each(|(sign, operand)| match sign.is_spaced() {
                    true => write!(f, " {} {operand}", sign.symbol),
                    false => write!(f, "{}{operand}", sign.symbol),
                })
            }
            Self::Fraction(over, under) => {
                write!(f, "{}/{}", AtLeast(Binding::Product, over), AtLeast(Binding::Power, under))
            }
            Self::Power(base, exponent) => write!(f, "{base}^{}", AtLeast(Binding::Negation, exponent)),
            Self::Root(radicand, None) => write!(f, "√{}", AtLeast(Binding::Whole, radicand)),
            Self::Root(radicand, Some(index)) => write!(f, "root({radicand}; {index})"),
            Self::Abs(operand) => write!(f, "|{operand}|"),
            Self::Call(name, arguments) => write_list(f, &format!("{name}("), arguments, ")"),
            Self::Command(construct, body, bounds) => write_command(f, *construct, body, bounds),
            Self::Block(statements) => write_list(f, "{", statements, "}"),
            Self::While(condition, block) => write!(f, "while {condition} {block}"),
        })
    }
}

/// What parts a number from this unit.
pub(super) fn gap_before(unit: &str) -> &'static str {
    if matches!(unit, "°" | "′" | "″") { "" } else { " " }
}

fn write_command(f: &mut Formatter<'_>, construct: Construct, body: &Math, bounds: &Bounds) -> fmt::Result {
    let Bounds { variable, from, to } = bounds;
    let Some(to) = to else { return write!(f, "d/d{variable}[{body}; {variable} = {from}]") };
    let name = match construct {
        Construct::Sum => return write!(f, "∑[{variable} = {from} … {to}] {body}"),
        Construct::Product => return write!(f, "∏[{variable} = {from} … {to}] {body}"),
        Construct::Integral | Construct::Derivative => return write!(f, "∫[{from} … {to}] {body} d{variable}"),
        Construct::Repeat => return write!(f, "for {variable} = {from} … {to} {body}"),
        Construct::Root => "root",
        Construct::Find => "find",
        Construct::Sup => "sup",
        Construct::Inf => "inf",
    };
    write!(f, "{name}{{{body}; {variable} ∈ [{from}; {to}]}}")
}

fn write_list(f: &mut Formatter<'_>, open: &str, items: &[Math], close: &str) -> fmt::Result {
    f.write_str(open)?;
    write_joined(f, items.iter(), "; ")?;
    f.write_str(close)
}

fn write_joined<'a>(f: &mut Formatter<'_>, items: impl Iterator<Item = &'a Math>, separator: &str) -> fmt::Result {
    items.enumerate().try_for_each(|(position, item)| write!(f, "{}{item}", if position == 0 { "" } else { separator }))
}
