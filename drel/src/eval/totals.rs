//! Finds the running totals that decide a method's result.
//!
//! A structure factor sums over every atom and symmetry operator, for each reflection. Once such a
//! total is `missing` it stays so, and the minutes that the rest would take can be saved.

use dialects_core::kit::with_stack;
use foldhash::HashMap;

use super::code::{Action, Node, Operation, Root, Target};

/// Marks the updates of each variable that is set only once, and is an operand of the method's last
/// statement, where that is the only one to assign to an item.
pub fn mark(method: &mut [Action]) {
    let [before @ .., Action::Assign(Target { root: Root::Item(..), indices, .. }, result)] = method else { return };
    let (Operation::Chain(first, rest), []) = (&result.operation, &indices[..]) else { return };
    let mut survey = Survey::default();
    survey.block(before, false);
    let slot = |operand: &Node| if let Operation::Variable(read) = operand.operation { Some(read.slot) } else { None };
    for slot in rest.iter().map(|(_, operand)| operand).chain([&**first]).filter_map(slot) {
        if !survey.sets_item && survey.settings.get(&slot) == Some(&Setting::Once) {
            survey.marks.remove(&slot).into_iter().flatten().for_each(|is_decisive| *is_decisive = true);
        }
    }
}

#[derive(Default)]
struct Survey<'a> {
    sets_item: bool,
    settings: HashMap<usize, Setting>,
    /// The flag of each update of each variable.
    marks: HashMap<usize, Vec<&'a mut bool>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Once,
    Often,
}

impl<'a> Survey<'a> {
    fn block(&mut self, block: &'a mut [Action], repeats: bool) {
        with_stack(|| block.iter_mut().for_each(|action| self.action(action, repeats)));
    }

    fn action(&mut self, action: &'a mut Action, repeats: bool) {
        match action {
            Action::Assign(target, _) => self.target(target, repeats),
            Action::Update(Target { root: Root::Item(..), .. }, ..) => self.sets_item = true,
            Action::Update(Target { root: Root::Variable(total), is_decisive, .. }, ..) => {
                self.marks.entry(total.slot).or_default().push(is_decisive);
            }
            Action::Unpack(targets, _) => targets.iter().for_each(|target| self.target(target, repeats)),
            Action::If(branches, otherwise) => {
                branches.iter_mut().map(|(_, body)| body).chain([otherwise]).for_each(|body| self.block(body, repeats));
            }
            Action::With { alias, body, .. } => {
                self.set(*alias, true);
                self.block(body, repeats);
            }
            Action::For(each) => self.cycle(each.slots.iter().copied(), &mut each.body.actions),
            Action::Do(count) => self.cycle([count.counter], &mut count.body.actions),
            Action::Loop(rows) => self.cycle(rows.index.into_iter().chain([rows.row]), &mut rows.body.actions),
            Action::Repeat(body, _) => self.cycle([], &mut body.actions),
            Action::Evaluate(_) | Action::Break | Action::Next | Action::Define(..) => (),
        }
    }

    fn cycle(&mut self, slots: impl IntoIterator<Item = usize>, body: &'a mut [Action]) {
        slots.into_iter().for_each(|slot| self.set(slot, true));
        self.block(body, true);
    }

    fn target(&mut self, target: &Target, repeats: bool) {
        match target.root {
            Root::Variable(variable) => self.set(variable.slot, repeats),
            Root::Item(..) => self.sets_item = true,
        }
    }

    fn set(&mut self, slot: usize, repeats: bool) {
        let is_first = !repeats && !self.settings.contains_key(&slot);
        self.settings.insert(slot, if is_first { Setting::Once } else { Setting::Often });
    }
}
