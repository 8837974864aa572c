//! Compiles assignments, and the other uses of a variable or a part of one.

use dialects_core::{Error, Span};

use super::Compiler;
use crate::code::{Bank, Instruction, Passing, Place, Selector, Slot};
use crate::syntax::tree::{Expression, Infix, Kind, Literal, Suffix};

/// A name with suffixes of which none is a call.
pub(super) struct TreePlace<'t, 'a> {
    name: &'a str,
    pub suffixes: Vec<&'t Suffix<'a>>,
    has_effects: bool,
}

impl<'t, 'a> TreePlace<'t, 'a> {
    pub fn of(expression: &'t Expression<'a>) -> Option<Self> {
        let (mut root, mut suffixes) = (expression, Vec::new());
        while let Kind::Postfix(base, own) = &root.kind {
            suffixes.extend(own.iter().rev().map(|(suffix, _)| suffix));
            root = base;
        }
        suffixes.reverse();
        let Kind::Name(name) = root.kind else { return None };
        let has_call = suffixes.iter().any(|suffix| matches!(suffix, Suffix::Call(_)));
        (!has_call).then_some(Self { name, suffixes, has_effects: expression.has_effects })
    }
}

/// The operand for a use that must leave a temporary as it is.
pub(super) fn pinned(operand: Slot) -> Slot {
    if operand.bank == Bank::Temporary { Slot { bank: Bank::Local, ..operand } } else { operand }
}

pub(super) fn select(target: Slot, value: Slot, selector: Selector) -> Instruction {
    match selector {
        Selector::Index(ref subscripts) if let [Some(subscript)] = **subscripts => {
            Instruction::Element { target, value, subscript }
        }
        selector => Instruction::Select { target, value, selector },
    }
}

impl<'a> Compiler<'a, '_> {
    pub(super) fn selector(&mut self, suffix: &Suffix<'a>, effects_follow: bool) -> Selector {
        match suffix {
            Suffix::Field(name) => Selector::Field(self.label(name)),
            Suffix::Index(subscripts) => {
                let last_effect = subscripts.iter().rposition(|one| one.as_ref().is_some_and(|one| one.has_effects));
                let compile = |(number, subscript): (usize, &Option<Expression<'a>>)| {
                    let subscript =
                        self.operand_before(subscript.as_ref()?, effects_follow || Some(number) < last_effect);
                    Some(self.defer(subscript))
                };
                Selector::Index(subscripts.iter().enumerate().map(compile).collect())
            }
            Suffix::Attribute(name) => Selector::Attribute(self.operand_before(name, effects_follow)),
            Suffix::Attributes | Suffix::Call(_) => Selector::Attributes,
        }
    }

    fn path(&mut self, place: &TreePlace<'_, 'a>, effects_follow: bool) -> Vec<Selector> {
        let effects_follow = effects_follow || (place.has_effects && place.suffixes.len() > 1);
        place.suffixes.iter().map(|suffix| self.selector(suffix, effects_follow)).collect()
    }

    /// A place within the variable that reading the name would read.
    pub(super) fn place(&mut self, place: &TreePlace<'_, 'a>, effects_follow: bool) -> Box<Place> {
        Box::new(Place { root: self.resolve(place.name), path: self.path(place, effects_follow) })
    }

    /// The place that an expression names, if its subscripts need no instruction.
    pub(super) fn ready_place(&mut self, expression: &Expression<'a>) -> Option<Place> {
        let tree = TreePlace::of(expression)?;
        let selector = |suffix: &&Suffix<'a>| match suffix {
            Suffix::Field(name) => Some(Selector::Field((*name).into())),
            Suffix::Index(subscripts) if let [Some(only)] = subscripts.as_slice() => match &only.kind {
                Kind::Literal(Literal::String(name) | Literal::Words(name)) => Some(Selector::Field(name.clone())),
                _ => Some(Selector::Index([Some(self.ready_operand(only)?)].into())),
            },
            _ => None,
        };
        let path = tree.suffixes.iter().map(selector).collect::<Option<_>>()?;
        Some(Place { root: self.resolve(tree.name), path })
    }

    /// Reads a place, and leaves its subscripts for the assignment that follows.
    fn peek(&mut self, place: &Place, effects_follow: bool, span: Span) -> Slot {
        let (mut value, target) = (place.root, self.temporary());
        if place.path.is_empty() && effects_follow {
            self.emit(Instruction::Move { target, value }, span);
            return target;
        }
        for selector in &place.path {
            let selector = match selector {
                Selector::Index(subscripts) => Selector::Index(subscripts.iter().map(|one| one.map(pinned)).collect()),
                Selector::Attribute(name) => Selector::Attribute(pinned(*name)),
                other => other.clone(),
            };
            self.emit(select(target, value, selector), span);
            value = target;
        }
        value
    }

    /// `result` takes the value that was assigned, or the fail.
    pub(super) fn assignment(
        &mut self,
        left: &Expression<'a>,
        operator: Option<Infix>,
        right: &Expression<'a>,
        result: Option<Slot>,
        span: Span,
    ) {
        let (passing, left) = match &left.kind {
            Kind::Qualified(passing @ (Passing::Value | Passing::Constant), left) => (Some(*passing), &**left),
            Kind::Qualified(Passing::Reference, left) => (None, &**left),
            _ => (None, left),
        };
        let Some(tree) = TreePlace::of(left) else { return self.refuse_assignment(right, result, left.span) };
        let root = self.assignable(tree.name);
        // A plain variable takes the result of the last instruction directly.
        let is_direct = tree.suffixes.is_empty() && passing.is_none() && result.is_none();
        let (value, path) = match operator {
            Some(infix) => {
                let target = if is_direct { root } else { self.temporary() };
                let place = self.place(&tree, right.has_effects);
                let current = self.peek(&place, right.has_effects, left.span);
                let update = self.link(current, infix, right, target, span);
                self.emit(update, span);
                (target, place.path)
            }
            None if is_direct => {
                self.evaluate_into(right, root);
                (root, Vec::new())
            }
            None => (self.operand_before(right, left.has_effects), self.path(&tree, false)),
        };
        if !is_direct {
            let place = Box::new(Place { root, path });
            self.announce(value, &place, passing);
            self.emit(Instruction::Assign { target: result, place, value, passing }, span);
        }
        self.commit(tree.name, root);
    }

    /// Tells the brackets that have just computed `value` where it goes, so that `r.v := [r.v, more]` grows in place.
    fn announce(&mut self, value: Slot, place: &Place, passing: Option<Passing>) {
        if let Some(Instruction::Concatenate { target, destination, .. }) = self.unit.instructions.last_mut()
            && *target == value
            && value.bank == Bank::Temporary
            && passing != Some(Passing::Constant)
            && place.path.iter().all(|selector| matches!(selector, Selector::Field(_)))
        {
            *destination = Some(Box::new((place.clone(), passing)));
        }
    }

    fn refuse_assignment(&mut self, right: &Expression<'a>, result: Option<Slot>, span: Span) {
        let scratch = self.temporary();
        self.evaluate_into(right, scratch);
        let error = Error::definition("only a variable or a part of one can be assigned to");
        self.emit(Instruction::Raise { target: result.unwrap_or(scratch), error }, span);
    }

    pub(super) fn make_constant(&mut self, root: Slot, span: Span) {
        let (place, value) = (Box::new(Place { root, path: Vec::new() }), root);
        self.emit(Instruction::Assign { target: None, place, value, passing: Some(Passing::Constant) }, span);
    }

    pub(super) fn match_in_place(
        &mut self,
        place: &TreePlace<'_, 'a>,
        infix: Infix,
        regex: &Expression<'a>,
        target: Slot,
        span: Span,
    ) -> Instruction {
        let place = self.place(place, regex.has_effects);
        let strings = self.peek(&place, regex.has_effects, span);
        self.matching(strings, Some(place), infix, regex, target, span)
    }

    /// `=~`, or its negation.
    pub(super) fn matching(
        &mut self,
        strings: Slot,
        place: Option<Box<Place>>,
        infix: Infix,
        regex: &Expression<'a>,
        target: Slot,
        span: Span,
    ) -> Instruction {
        let regex = self.operand(regex);
        if infix == Infix::Match {
            return Instruction::Match { target, strings, regex, place };
        }
        let found = self.temporary();
        self.emit(Instruction::Match { target: found, strings, regex, place }, span);
        Instruction::Not { target, value: found }
    }
}
