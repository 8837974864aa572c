//! What a name means at one point of the text.

use foldhash::HashMap;

use super::Compiler;
use crate::code::{Bank, Capture, Slot};

/// The names of one function, or of a text outside its functions.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub registers: u32,
    /// In the order of their own registers.
    pub captures: Vec<Capture>,
    /// Those that can be assigned, and that last to the end of the function.
    variables: HashMap<&'a str, Slot>,
    /// The `local` variables of the open blocks, outermost first.
    blocks: Vec<HashMap<&'a str, Slot>>,
    /// The own register for each captured register of the enclosing unit.
    captured: HashMap<u32, u32>,
}

impl<'a> Scope<'a> {
    pub fn new_register(&mut self) -> Slot {
        self.registers += 1;
        Slot { bank: Bank::Local, index: self.registers - 1 }
    }

    pub fn bind(&mut self, name: &'a str, slot: Slot) {
        self.variables.insert(name, slot);
    }

    pub fn open_block(&mut self) {
        self.blocks.push(HashMap::default());
    }

    pub fn close_block(&mut self) {
        self.blocks.pop();
    }

    fn find(&self, name: &str) -> Option<Slot> {
        self.blocks.iter().rev().chain([&self.variables]).find_map(|names| names.get(name)).copied()
    }

    fn capture(&mut self, outer: Slot) -> Slot {
        if outer.bank == Bank::Global {
            return outer;
        }
        let index = self.captured.get(&outer.index).copied().unwrap_or_else(|| {
            let own = self.new_register().index;
            self.captures.push(Capture { outer: outer.index, own });
            self.captured.insert(outer.index, own);
            own
        });
        Slot { bank: Bank::Local, index }
    }
}

impl<'a> Compiler<'a, '_> {
    pub(super) fn is_in_function(&self) -> bool {
        !self.enclosing.is_empty()
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        !self.is_in_function() && self.unit.scope.blocks.is_empty()
    }

    pub(super) fn global(&mut self, name: &str) -> Slot {
        Slot { bank: Bank::Global, index: self.symbols.intern(name, self.engine) as u32 }
    }

    /// The variable that reading the name reads.
    pub(super) fn resolve(&mut self, name: &str) -> Slot {
        self.unit.keeps_arguments |= matches!(name, "missing" | "parameters");
        self.unit.scope.find(name).or_else(|| self.outer_variable(name)).unwrap_or_else(|| self.global(name))
    }

    /// The variable that assigning to the name assigns. If it is new, the name means it only after
    /// [`commit`](Self::commit), so that the right side still reads the outer one.
    pub(super) fn assignable(&mut self, name: &str) -> Slot {
        match self.unit.scope.find(name) {
            Some(slot) => slot,
            None if self.is_in_function() => self.unit.scope.new_register(),
            None => self.global(name),
        }
    }

    pub(super) fn commit(&mut self, name: &'a str, slot: Slot) {
        if slot.bank == Bank::Local && self.unit.scope.find(name) != Some(slot) {
            self.unit.scope.bind(name, slot);
        }
    }

    /// The variable that `local` gives, if the innermost block has it already.
    pub(super) fn existing_local(&mut self, name: &str) -> Option<Slot> {
        if self.is_at_top_level() {
            return Some(self.global(name));
        }
        let scope = &self.unit.scope;
        let is_own = |slot: &Slot| {
            slot.bank == Bank::Local && scope.captures.binary_search_by_key(&slot.index, |capture| capture.own).is_err()
        };
        scope.blocks.last().unwrap_or(&scope.variables).get(name).copied().filter(is_own)
    }

    pub(super) fn declare_local(&mut self, name: &'a str, slot: Slot) {
        let scope = &mut self.unit.scope;
        scope.blocks.last_mut().unwrap_or(&mut scope.variables).insert(name, slot);
    }

    /// The variable of the nearest enclosing function that has one, captured by each function in between.
    pub(super) fn outer_variable(&mut self, name: &str) -> Option<Slot> {
        let mut owners = self.enclosing.iter().enumerate().rev();
        let (owner, slot) = owners.find_map(|(depth, unit)| Some((depth, unit.scope.find(name)?)))?;
        let between = self.enclosing[owner + 1..].iter_mut().chain([&mut self.unit]);
        Some(between.fold(slot, |slot, unit| unit.scope.capture(slot)))
    }
}
