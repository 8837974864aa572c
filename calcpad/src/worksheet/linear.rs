//! A formula as one line of plain text.

use std::fmt::{self, Display, Formatter};

use dialects_core::kit::with_stack;

use super::math::{Binding, Bounds, Construct, Math, Number, Sign};
use super::note::Equation;

/// A formula, in brackets if it holds together less than this.
struct AtLeast<'a>(Binding, &'a Math);

impl Display for AtLeast<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(wanted, math) = *self;
        if math.binding() < wanted { write!(f, "({math})") } else { math.fmt(f) }
    }
}

/// A factor, in brackets if its own unit has signs that would mix with those around it.
struct Factor<'a>(&'a Math);

impl Display for Factor<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Math::Quantity(_, unit) if unit.contains(['/', '·']) => write!(f, "({})", self.0),
            other => AtLeast(Binding::Product, other).fmt(f),
        }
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
            Self::Row(first, rest) => write_row(f, first, rest),
            Self::Fraction(over, under) => {
                write!(f, "{}/{}", Factor(over), AtLeast(Binding::Power, under))
            }
            Self::Power(base, exponent) => write!(f, "{base}^{}", AtLeast(Binding::Negation, exponent)),
            Self::Root(radicand, None) => write!(f, "√({radicand})"),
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

fn write_row(f: &mut Formatter<'_>, first: &Math, rest: &[(Sign, Math)]) -> fmt::Result {
    if rest.first().is_some_and(|(sign, _)| !sign.is_spaced()) { Factor(first).fmt(f) } else { first.fmt(f) }?;
    rest.iter().try_for_each(|(sign, operand)| match sign.binding {
        _ if !sign.is_spaced() => write!(f, "{}{}", sign.symbol, Factor(operand)),
        Binding::Sum if starts_with_sign(operand) => write!(f, " {} ({operand})", sign.symbol),
        _ => write!(f, " {} {operand}", sign.symbol),
    })
}

/// On one line, the sign of a numerator comes first too.
fn starts_with_sign(math: &Math) -> bool {
    match math {
        Math::Fraction(first, _) | Math::Row(first, _) => starts_with_sign(first),
        other => other.is_signed(),
    }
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
