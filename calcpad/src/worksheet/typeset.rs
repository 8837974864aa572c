//! Syntax trees → formulas to typeset.

use dialects_core::Source;
use dialects_core::kit::with_stack;

use super::format::literal;
use super::math::{Binding, Bounds, Construct, Math, Number, Sign};
use crate::functions::operators::Operator;
use crate::methods::{Counter, Method};
use crate::syntax::{Command, Expression, Kind, Level, Link, Task};

/// A level of syntax makes up to ten of a formula, if it has fractions.
const MOST_LEVELS: usize = 200;
/// Further divisions in one product stay on the line.
const MOST_FRACTIONS: usize = 4;

pub(super) const EQUALS: Sign = Sign { symbol: "=", binding: Binding::Relation };

/// What to put in place of a variable.
type Values<'a> = &'a dyn Fn(&str) -> Option<Math>;

#[derive(Clone, Copy)]
pub(super) struct Typesetter<'a> {
    source: &'a Source,
    values: Option<Values<'a>>,
    depth: usize,
}

impl<'a> Typesetter<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, values: None, depth: 0 }
    }

    pub fn with_values(self, values: Values<'a>) -> Self {
        Self { values: Some(values), ..self }
    }

    pub fn set(self, expression: &Expression) -> Math {
        let levels =
            if matches!(expression.kind, Kind::Chain(Level::Product, ..)) { 2 * MOST_FRACTIONS + 2 } else { 3 };
        if self.depth + levels + 4 > MOST_LEVELS {
            return Math::Verbatim(self.source.text().get(expression.span.range()).unwrap_or_default().to_owned());
        }
        with_stack(|| Self { depth: self.depth + levels, ..self }.kind(&expression.kind))
    }

    fn kind(self, kind: &Kind) -> Math {
        match kind {
            Kind::Number(number) => Math::Number(literal(*number)),
            Kind::Imaginary(number) => Math::Number(Number::from(literal(*number).digits + "i")),
            Kind::Input(value) => Math::Input(value.map_or_else(|| "?".to_owned().into(), literal)),
            Kind::Variable(name) => {
                self.values.and_then(|values| values(name)).unwrap_or_else(|| Math::Variable(name.clone()))
            }
            Kind::Unit(unit) => Math::Unit(unit.to_string()),
            Kind::Group(inner) => Math::Group(Box::new(self.set(inner))),
            Kind::Negation(operand) => Math::Negation(Box::new(self.operand(operand, Binding::Quantity, false))),
            Kind::Factorial(operand) => Math::Factorial(Box::new(self.operand(operand, Binding::Whole, false))),
            Kind::Power(base, exponent) => {
                Math::Power(Box::new(self.operand(base, Binding::Whole, false)), self.unbracketed(exponent))
            }
            Kind::Chain(level, first, links) => self.chain(*level, first, links),
            Kind::Call(name, arguments) => self.call(&name.text, arguments),
            Kind::Assignment(destination, value) => {
                let sign = if destination.is_update { Sign { symbol: "←", ..EQUALS } } else { EQUALS };
                Math::Row(Box::new(Math::Variable(destination.name.text.clone())), vec![(sign, self.set(value))])
            }
            Kind::Block(statements) => self.as_written().block(statements),
            Kind::While(statements) => {
                let inner = self.as_written();
                Math::While(Box::new(inner.set(&statements[0])), Box::new(inner.block(&statements[1..])))
            }
            Kind::Command(command) => self.as_written().command(command),
        }
    }

    /// Inside a `$` command the variables take many values, so none is put in.
    fn as_written(self) -> Self {
        Self { values: None, ..self }
    }

    fn unbracketed(self, expression: &Expression) -> Box<Math> {
        Box::new(self.set(expression).ungrouped())
    }

    /// An operand, in brackets if it is a value that would not hold together where it stands.
    fn operand(self, expression: &Expression, wanted: Binding, may_be_signed: bool) -> Math {
        let math = self.set(expression);
        let is_loose = math.binding() < wanted || math.is_signed() && !may_be_signed;
        math.grouped_if(is_loose)
    }

    fn block(self, statements: &[Expression]) -> Math {
        Math::Block(statements.iter().map(|statement| self.set(statement)).collect())
    }

    fn chain(self, level: Level, first: &Expression, links: &[Link]) -> Math {
        if level == Level::Quantity
            && let [Link { operand, .. }] = links
            && operand.is_bare_unit()
        {
            return Math::Quantity(Box::new(self.set(first)), self.as_written().set(operand).to_string());
        }
        let wanted = sign(links[0].operator).binding;
        let (mut left, mut rest, mut fractions) =
            (self.operand(first, wanted, true), Vec::with_capacity(links.len()), 0);
        for link in links {
            let sign = sign(link.operator);
            if level == Level::Product
                && link.operator == Operator::Divide
                && !link.is_inline
                && fractions < MOST_FRACTIONS
            {
                let numerator = row(left, std::mem::take(&mut rest)).ungrouped();
                (left, fractions) =
                    (Math::Fraction(Box::new(numerator), self.unbracketed(&link.operand)), fractions + 1);
                continue;
            }
            let wanted = match link.operator {
                Operator::Subtract => Binding::Product,
                Operator::Divide | Operator::IntegerDivide | Operator::Remainder => Binding::Power,
                _ => wanted,
            };
            rest.push((sign, self.operand(&link.operand, wanted, sign.binding == Binding::Relation)));
        }
        row(left, rest)
    }

    fn call(self, name: &str, arguments: &[Expression]) -> Math {
        match (name.to_ascii_lowercase().as_str(), arguments) {
            ("sqr" | "sqrt", [radicand]) => Math::Root(self.unbracketed(radicand), None),
            ("cbrt", [radicand]) => Math::Root(self.unbracketed(radicand), Some(Box::new(Math::Number(literal(3.0))))),
            ("root", [radicand, index]) => Math::Root(self.unbracketed(radicand), Some(self.unbracketed(index))),
            ("abs", [operand]) => Math::Abs(self.unbracketed(operand)),
            _ => Math::Call(name.to_owned(), arguments.iter().map(|argument| self.set(argument)).collect()),
        }
    }

    fn command(self, command: &Command) -> Math {
        let construct = match command.task {
            Task::Count(Counter::Sum) => Construct::Sum,
            Task::Count(Counter::Product) => Construct::Product,
            Task::Count(Counter::Repeat) => Construct::Repeat,
            Task::Solve(Method::Area | Method::Integral) => Construct::Integral,
            Task::Solve(Method::Slope | Method::Derivative) => Construct::Derivative,
            Task::Solve(Method::Root) => Construct::Root,
            Task::Solve(Method::Find) => Construct::Find,
            Task::Solve(Method::Sup) => Construct::Sup,
            Task::Solve(Method::Inf) => Construct::Inf,
        };
        let body = match construct {
            Construct::Root => {
                let level = command.level.as_ref().map_or(Math::Number(literal(0.0)), |level| self.set(level));
                row(self.set(&command.body), vec![(EQUALS, level)])
            }
            Construct::Find | Construct::Sup | Construct::Inf | Construct::Repeat => self.set(&command.body),
            _ => self.operand(&command.body, Binding::Product, true),
        };
        let (variable, to) = (command.variable.text.clone(), command.to.as_ref().map(|to| self.set(to)));
        Math::Command(construct, Box::new(body), Box::new(Bounds { variable, from: self.set(&command.from), to }))
    }
}

pub(super) fn row(first: Math, mut rest: Vec<(Sign, Math)>) -> Math {
    // Most rows have one sign, and a note keeps very many.
    rest.shrink_to_fit();
    if rest.is_empty() { first } else { Math::Row(Box::new(first), rest) }
}

fn sign(operator: Operator) -> Sign {
    let (symbol, binding) = match operator {
        Operator::Power => ("^", Binding::Power),
        Operator::Polar => ("∠", Binding::Product),
        Operator::Multiply => ("·", Binding::Product),
        Operator::Divide => ("/", Binding::Product),
        Operator::IntegerDivide => ("\\", Binding::Product),
        Operator::Remainder => ("mod", Binding::Product),
        Operator::Subtract => ("-", Binding::Sum),
        Operator::Add => ("+", Binding::Sum),
        Operator::Less => ("<", Binding::Relation),
        Operator::Greater => (">", Binding::Relation),
        Operator::LessOrEqual => ("≤", Binding::Relation),
        Operator::GreaterOrEqual => ("≥", Binding::Relation),
        Operator::Equal => ("≡", Binding::Relation),
        Operator::NotEqual => ("≠", Binding::Relation),
        Operator::And => ("and", Binding::Relation),
        Operator::Or => ("or", Binding::Relation),
        Operator::Xor => ("xor", Binding::Relation),
    };
    Sign { symbol, binding }
}
