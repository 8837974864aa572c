//! Formulas as trees to typeset.

/// A formula, or a part of one. It displays as one line of plain text.
///
/// Brackets are explicit: a [`Group`](Self::Group) stands wherever a typeset formula needs them, and
/// nowhere that a fraction bar, a radical or a raised exponent does their work. A tree is at most
/// 200 levels deep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Math {
    /// A number, which may be negative.
    Number(Number),
    /// The value of an input field, or `?`.
    Input(Number),
    /// A variable. What follows its first `_` is a subscript.
    Variable(String),
    /// A unit as plain text: `kN/m^2`, `m^(-1)·s`.
    Unit(String),
    /// A number and its unit.
    Quantity(Box<Math>, String),
    /// Round brackets.
    Group(Box<Math>),
    /// A minus sign and its operand.
    Negation(Box<Math>),
    /// An operand and `!`.
    Factorial(Box<Math>),
    /// Operands with signs between them.
    Row(Box<Math>, Vec<(Sign, Math)>),
    /// A numerator over a denominator.
    Fraction(Box<Math>, Box<Math>),
    /// A base and its exponent.
    Power(Box<Math>, Box<Math>),
    /// A radicand, and the index unless that is 2.
    Root(Box<Math>, Option<Box<Math>>),
    /// An operand between vertical bars.
    Abs(Box<Math>),
    /// A function and its arguments. What follows the name's first `_` is a subscript.
    Call(String, Vec<Math>),
    /// A `$` command: what it does, its body, and its variable. A body that is a sum is a `Group`
    /// under a sum, product, integral or derivative sign.
    Command(Construct, Box<Math>, Box<Bounds>),
    /// The statements of `$Block` or `$Inline`, or the body of `$Repeat` or `$While`.
    Block(Vec<Math>),
    /// `$While`: a condition and a block.
    While(Box<Math>, Box<Math>),
    /// Text to show as it is: a formula under `#noc` that cannot be parsed, or one that is too deep.
    Verbatim(String),
}

/// A number as it is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Number {
    /// The sign and digits, or `Undefined`, `+∞` or the like. An imaginary number ends in `i`.
    pub digits: String,
    /// The power of ten that they are to be multiplied by.
    pub exponent: Option<i32>,
}

/// What a `$` command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// `$Sum`.
    Sum,
    /// `$Product`.
    Product,
    /// `$Area` or `$Integral`.
    Integral,
    /// `$Slope` or `$Derivative`, which has no upper limit.
    Derivative,
    /// `$Root`, whose body is an equation.
    Root,
    /// `$Find`.
    Find,
    /// `$Sup`.
    Sup,
    /// `$Inf`.
    Inf,
    /// `$Repeat`, whose body is a block.
    Repeat,
}

/// The variable of a `$` command, and its limits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The variable.
    pub variable: String,
    /// The lower limit, or the place of a derivative.
    pub from: Math,
    /// The upper limit.
    pub to: Option<Math>,
}

/// A sign between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub(super) symbol: &'static str,
    pub(super) binding: Binding,
}

impl Sign {
    /// How it is written: one of `+ - · / \ mod ∠ < > ≤ ≥ ≡ ≠ and or xor = ←`.
    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// Whether it stands between blanks.
    pub fn is_spaced(self) -> bool {
        self.binding < Binding::Product || self.symbol == "mod"
    }
}

/// How tightly a formula holds together in a line of text, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Relation,
    Sum,
    Product,
    Quantity,
    Negation,
    Power,
    Whole,
}

impl Math {
    pub(super) fn binding(&self) -> Binding {
        match self {
            Self::Row(_, rest) => rest.iter().map(|(sign, _)| sign.binding).min().unwrap_or(Binding::Whole),
            Self::Fraction(..) | Self::Number(Number { exponent: Some(_), .. }) => Binding::Product,
            Self::Command(Construct::Sum | Construct::Product | Construct::Integral | Construct::Derivative, ..) => {
                Binding::Sum
            }
            Self::Quantity(..) => Binding::Quantity,
            Self::Unit(name) if name.contains(['·', '/', '^']) => Binding::Quantity,
            Self::Negation(_) => Binding::Negation,
            Self::Number(number) | Self::Input(number) if number.digits.starts_with(['-', '+']) => Binding::Negation,
            Self::Power(..) | Self::Factorial(_) | Self::Root(..) => Binding::Power,
            _ => Binding::Whole,
        }
    }

    /// Whether the first thing written is a sign.
    pub(super) fn is_signed(&self) -> bool {
        match self {
            Self::Quantity(first, _) | Self::Row(first, _) => first.is_signed(),
            Self::Number(number) | Self::Input(number) => number.digits.starts_with(['-', '+']),
            _ => matches!(self, Self::Negation(_)),
        }
    }

    pub(super) fn grouped_if(self, is_needed: bool) -> Self {
        if is_needed { Self::Group(Box::new(self)) } else { self }
    }

    pub(super) fn ungrouped(self) -> Self {
        if let Self::Group(inner) = self { *inner } else { self }
    }
}
