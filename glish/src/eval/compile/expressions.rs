//! Compiles expressions.

use std::sync::Arc;

use dialects_core::{Error, Span};

use super::Compiler;
use super::places::{TreePlace, pinned};
use crate::code::{Argument, Bank, Constant, Field, Instruction, Passing, Position, Slot};
use crate::eval::symbols::Predefined;
use crate::syntax::tree::{self, Expression, Function, Infix, Kind, Literal, Suffix};
use crate::vector::{Complex64, LazyRegex, Operator, RegexLiteral, Text, Vector, words};

impl<'a> Compiler<'a, '_> {
    /// Where the value is to be had: a variable as it is, and otherwise a new temporary.
    pub(super) fn operand(&mut self, expression: &Expression<'a>) -> Slot {
        self.ready_operand(expression).unwrap_or_else(|| {
            let target = self.temporary();
            self.evaluate_into(expression, target);
            target
        })
    }

    /// The slot of a value that needs no instruction.
    pub(super) fn ready_operand(&mut self, expression: &Expression<'a>) -> Option<Slot> {
        let number = match expression.kind {
            Kind::Name(name) => return Some(self.resolve(name)),
            Kind::Literal(Literal::Integer(integer)) => Predefined::Integer(integer),
            Kind::Literal(Literal::Double(real)) => Predefined::Double(real),
            _ => return None,
        };
        Some(Slot { bank: Bank::Number, index: self.symbols.intern_number(number)? as u32 })
    }

    /// As [`operand`](Self::operand), with a copy of a variable that later effects could change.
    pub(super) fn operand_before(&mut self, expression: &Expression<'a>, effects_follow: bool) -> Slot {
        let value = self.operand(expression);
        if !(effects_follow && value.bank.is_variable()) {
            return value;
        }
        let target = self.temporary();
        self.emit(Instruction::Move { target, value }, expression.span);
        target
    }

    /// Lets the instruction that has just computed `operand` leave it as a chain that has not been run.
    pub(super) fn defer(&mut self, operand: Slot) -> Slot {
        use Instruction::*;
        if operand.bank == Bank::Temporary
            && let Some(Binary { target, defers, .. } | Negate { target, defers, .. } | Call { target, defers, .. }) =
                self.unit.instructions.last_mut()
        {
            *defers |= *target == operand;
        }
        operand
    }

    fn deferred_operand(&mut self, expression: &Expression<'a>) -> Slot {
        let operand = self.operand(expression);
        self.defer(operand)
    }

    /// Only the last instruction writes `target`, so it may be a variable that the expression reads.
    pub(super) fn evaluate_into(&mut self, expression: &Expression<'a>, target: Slot) {
        self.scoped(|compiler| {
            if let Some(last) = compiler.last_instruction(expression, target) {
                compiler.emit(last, expression.span);
            }
        });
    }

    /// Emits all but the instruction that it gives.
    fn last_instruction(&mut self, expression: &Expression<'a>, target: Slot) -> Option<Instruction> {
        Some(match &expression.kind {
            _ if let Some(value) = self.ready_operand(expression) => Instruction::Move { target, value },
            Kind::Literal(literal) => Instruction::Load { target, constant: constant(literal) },
            Kind::Name(name) => Instruction::Move { target, value: self.resolve(name) },
            Kind::Groups => Instruction::Groups { target },
            Kind::Chain(first, links) => self.chain(first, links, target),
            Kind::Negate(value) => Instruction::Negate { target, value: self.deferred_operand(value), defers: false },
            Kind::Not(value) => Instruction::Not { target, value: self.operand(value) },
            Kind::Qualified(passing, value) => self.qualified(*passing, value, target),
            Kind::Include(file) => Instruction::Include { target, file: self.operand(file) },
            Kind::Postfix(base, suffixes) => self.postfix(base, suffixes, target),
            Kind::Assign(place, operator, value) => {
                self.assignment(place, *operator, value, Some(target), expression.span);
                return None;
            }
            Kind::Brackets(items) => self.brackets(items, target),
            Kind::EmptyRecord => Instruction::Record { target, fields: Box::default() },
            Kind::Function(function) => self.definition(function, target, expression.span),
            Kind::Unsupported(feature) => Instruction::Raise { target, error: Error::unsupported(*feature) },
        })
    }

    fn chain(&mut self, first: &Expression<'a>, links: &[(Infix, Expression<'a>)], target: Slot) -> Instruction {
        let (so_far, mut left) = (self.scratch(target), None);
        let [earlier @ .., last] = links else { return Instruction::Move { target, value: self.operand(first) } };
        for link in earlier {
            let instruction = self.scoped(|compiler| compiler.next_link(first, left, link, so_far));
            self.emit(instruction, first.span.to(link.1.span));
            left = Some(so_far);
        }
        self.next_link(first, left, last, target)
    }

    /// Without a `left` operand, this is the first link of its chain.
    fn next_link(
        &mut self,
        first: &Expression<'a>,
        left: Option<Slot>,
        link: &(Infix, Expression<'a>),
        target: Slot,
    ) -> Instruction {
        let (infix, right, span) = (link.0, &link.1, first.span.to(link.1.span));
        if let (None, Infix::Match | Infix::Mismatch) = (left, infix)
            && let Some(place) = TreePlace::of(first)
        {
            return self.match_in_place(&place, infix, right, target, span);
        }
        let compares_places =
            left.is_none() && matches!(infix, Infix::ElementWise(Operator::Equal | Operator::NotEqual));
        let left = left.unwrap_or_else(|| self.operand_before(first, right.has_effects));
        let mut instruction = self.link(left, infix, right, target, span);
        if compares_places && let Instruction::Binary { places, .. } = &mut instruction {
            *places = self.ready_place(first).zip(self.ready_place(right)).map(|both| Box::new(both.into()));
        }
        instruction
    }

    /// The instruction that applies an operator to a left operand that has just been computed.
    pub(super) fn link(
        &mut self,
        left: Slot,
        infix: Infix,
        right: &Expression<'a>,
        target: Slot,
        span: Span,
    ) -> Instruction {
        match infix {
            Infix::ElementWise(operator) => {
                let left = self.defer(left);
                let right = self.deferred_operand(right);
                Instruction::Binary { target, operator, left, right, defers: false, places: None }
            }
            Infix::Range => Instruction::Range { target, first: left, last: self.operand(right) },
            Infix::AndThen | Infix::OrElse => {
                let value = self.temporary();
                self.emit(Instruction::Move { target: value, value: left }, span);
                let decided =
                    self.emit(Instruction::ShortCircuit { value, goes_on_if: infix == Infix::AndThen, to: 0 }, span);
                self.evaluate_into(right, value);
                self.land(decided);
                Instruction::Move { target, value }
            }
            Infix::Apply => Instruction::Apply { target, strings: left, regex: self.operand(right) },
            Infix::Match | Infix::Mismatch => self.matching(left, None, infix, right, target, span),
        }
    }

    fn qualified(&mut self, passing: Passing, value: &Expression<'a>, target: Slot) -> Instruction {
        match (passing, TreePlace::of(value)) {
            (Passing::Reference, Some(place)) => Instruction::Refer { target, place: self.place(&place, false) },
            (Passing::Constant, _) => Instruction::Seal { target, value: self.operand(value) },
            (Passing::Reference, None) => Instruction::Move { target, value: self.operand(value) },
            (Passing::Value, _) => Instruction::Move { target, value: pinned(self.operand(value)) },
        }
    }

    fn postfix(&mut self, base: &Expression<'a>, suffixes: &[(Suffix<'a>, Span)], target: Slot) -> Instruction {
        let (mut value, so_far) = (self.operand(base), self.scratch(target));
        let [earlier @ .., (last, _)] = suffixes else { return Instruction::Move { target, value } };
        for (suffix, span) in earlier {
            let instruction = self.scoped(|compiler| compiler.suffix(value, suffix, so_far));
            self.emit(instruction, *span);
            value = so_far;
        }
        self.suffix(value, last, target)
    }

    fn suffix(&mut self, value: Slot, suffix: &Suffix<'a>, target: Slot) -> Instruction {
        match suffix {
            Suffix::Call(arguments) => {
                let arguments = self.arguments(arguments, Some(value));
                Instruction::Call { target, callee: value, arguments, defers: false }
            }
            _ => super::places::select(target, value, self.selector(suffix, false)),
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[tree::Argument<'a>], callee: Option<Slot>) -> Box<[Argument]> {
        let last_effect =
            arguments.iter().rposition(|argument| argument.value().is_some_and(|value| value.has_effects));
        let first_rest = arguments.iter().position(|argument| matches!(argument, tree::Argument::Rest));
        let compile = |(number, argument): (usize, &tree::Argument<'a>)| {
            let effects_follow = Some(number) < last_effect;
            match argument {
                tree::Argument::Positional(value) => {
                    let receiver = callee.filter(|_| first_rest.is_none_or(|rest| number < rest));
                    let operand = self.argument(value, receiver.zip(Some(Position::Number(number))), effects_follow);
                    Argument::Positional(if callee.is_some() && arguments.len() == 1 {
                        self.defer(operand)
                    } else {
                        operand
                    })
                }
                tree::Argument::Named { name, value, .. } => {
                    let receiver = callee.zip(Some(Position::Name((*name).into())));
                    Argument::Named(self.label(name), self.argument(value, receiver, effects_follow))
                }
                tree::Argument::Empty => Argument::Empty,
                tree::Argument::Rest => Argument::Rest,
            }
        };
        arguments.iter().enumerate().map(compile).collect()
    }

    /// Only the running call knows whether a parameter is `ref`. It sees to a plain variable by itself.
    fn argument(&mut self, value: &Expression<'a>, receiver: Option<(Slot, Position)>, effects_follow: bool) -> Slot {
        let place = TreePlace::of(value).filter(|place| effects_follow || !place.suffixes.is_empty());
        let Some(((callee, position), place)) = receiver.zip(place) else {
            return self.operand_before(value, effects_follow);
        };
        let target = self.temporary();
        let place = self.scoped(|compiler| compiler.place(&place, false));
        self.emit(Instruction::Pass { target, callee: pinned(callee), position, place }, value.span);
        target
    }

    fn brackets(&mut self, items: &[tree::Argument<'a>], target: Slot) -> Instruction {
        let named = items.iter().filter(|item| matches!(item, tree::Argument::Named { .. })).count();
        if named == 0 {
            return Instruction::Concatenate { target, items: self.arguments(items, None), destination: None };
        }
        if named < items.len() {
            return Instruction::Raise {
                target,
                error: Error::arguments("a record needs a name for each of its fields"),
            };
        }
        let field = |(item, argument)| match (item, argument) {
            (&tree::Argument::Named { is_constant, .. }, Argument::Named(name, value)) => {
                Some(Field { name, value, is_constant })
            }
            _ => None,
        };
        Instruction::Record {
            target,
            fields: items.iter().zip(self.arguments(items, None)).filter_map(field).collect(),
        }
    }

    fn definition(&mut self, function: &Function<'a>, target: Slot, span: Span) -> Instruction {
        let Some(name) = function.name else {
            return Instruction::Closure { target, code: Arc::new(self.function(function, span)) };
        };
        let variable = self.assignable(name);
        self.commit(name, variable);
        let closure = Instruction::Closure { target: variable, code: Arc::new(self.function(function, span)) };
        if self.is_at_top_level() {
            self.definitions.push((closure, span));
        } else {
            self.emit(closure, span);
        }
        Instruction::Move { target, value: variable }
    }
}

fn constant(literal: &Literal) -> Constant {
    match literal {
        Literal::Integer(integer) => Constant::Integer(*integer),
        Literal::Boolean(boolean) => Constant::Boolean(*boolean),
        Literal::Double(real) => Constant::Double(*real),
        Literal::Imaginary(imaginary) => Constant::Complex(Complex64::new(0.0, *imaginary)),
        Literal::String(text) => Constant::String(text.clone()),
        Literal::Words(text) => match <[Text; 1]>::try_from(words(text).map(Text::from).collect::<Vec<_>>()) {
            Ok([word]) => Constant::String(word),
            Err(words) => Constant::Vector(Arc::new(Vector::String(words))),
        },
        Literal::Regex(regex) => Constant::Regex(Box::new(LazyRegex::new(RegexLiteral::clone(regex)))),
    }
}
