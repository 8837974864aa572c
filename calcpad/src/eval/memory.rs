//! The variables, functions and units that texts have defined.

use std::f64::consts::{E, PI};
use std::sync::{Arc, LazyLock};

use dialects_core::kit::Meter;
use dialects_core::{Error, NameKind, Result};
use foldhash::{HashMap, HashSet};
use num_complex::Complex64;

use super::code::Function;
use crate::syntax::{COMMA_HINT, Names};
use crate::units::Unit;
use crate::value::Datum;

/// The place of a global, a parameter or a local.
pub(super) type Slot = usize;
pub(super) type FunctionId = usize;

pub(super) const PRECISION: Slot = 0;
pub(super) const RETURN_ANGLE_UNITS: Slot = 1;

/// What the compiler knows. A formula's runs all share it.
#[derive(Clone, Debug, Default)]
struct Symbols {
    globals: HashMap<String, Slot>,
    slots: Vec<Symbol>,
    functions: HashMap<String, FunctionId>,
    units: HashMap<String, Unit>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Symbol {
    pub name: String,
    /// Whether an assignment to it has been read, so that its name no longer stands for a unit.
    pub is_declared: bool,
    /// Whether a `$` command assigns to it, so that it may change while one runs.
    pub is_volatile: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Variable {
    pub value: Option<Datum>,
    pub is_constant: bool,
    is_listed: bool,
}

#[derive(Clone, Debug, Default)]
struct FunctionSlot {
    definition: Option<Arc<Function>>,
    is_called: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    symbols: Arc<Symbols>,
    pub(super) variables: Vec<Variable>,
    /// The globals in the order of their first assignment.
    listed: Vec<Slot>,
    functions: Vec<FunctionSlot>,
}

static INITIAL: LazyLock<Memory> = LazyLock::new(|| {
    let mut memory = Memory::default();
    memory.global("Precision");
    memory.global("ReturnAngleUnits");
    for (name, value) in [("π", PI), ("pi", PI), ("e", E), ("Units", 1.0)] {
        let slot = memory.predefine(name, value.into());
        memory.variables[slot].is_constant = name == "π";
    }
    memory
});

/// Variables.
impl Memory {
    pub fn new() -> Self {
        INITIAL.clone()
    }

    /// Gives the names of complex mode their values, unless a text has.
    pub(super) fn predefine_imaginary(&mut self) {
        for (name, size) in [("i", 1.0), ("ei", E), ("πi", PI)] {
            if self.get(name).is_none() {
                self.predefine(name, Complex64::new(0.0, size));
            }
        }
    }

    fn predefine(&mut self, name: &str, value: Complex64) -> Slot {
        let slot = self.declare(name);
        self.variables[slot].value = Some(Datum::new(value, None));
        slot
    }

    /// The slot of a global, which need not have a value yet.
    pub(super) fn global(&mut self, name: &str) -> Slot {
        self.symbols.globals.get(name).copied().unwrap_or_else(|| {
            let slot = self.new_slot(name, None);
            Arc::make_mut(&mut self.symbols).globals.insert(name.to_owned(), slot);
            slot
        })
    }

    /// The slot of a global that an assignment names.
    pub(super) fn declare(&mut self, name: &str) -> Slot {
        let slot = self.global(name);
        if !self.symbol(slot).is_declared {
            Arc::make_mut(&mut self.symbols).slots[slot].is_declared = true;
        }
        slot
    }

    /// A new parameter or local, which starts at 0 and is never listed.
    pub(super) fn local(&mut self, name: &str) -> Slot {
        let slot = self.new_slot(name, Some(Datum::default()));
        self.variables[slot].is_listed = true;
        slot
    }

    fn new_slot(&mut self, name: &str, value: Option<Datum>) -> Slot {
        Arc::make_mut(&mut self.symbols).slots.push(Symbol { name: name.to_owned(), ..Symbol::default() });
        self.variables.push(Variable { value, ..Variable::default() });
        self.variables.len() - 1
    }

    pub(super) fn mark_volatile(&mut self, slot: Slot) {
        Arc::make_mut(&mut self.symbols).slots[slot].is_volatile = true;
    }

    pub(super) fn symbol(&self, slot: Slot) -> &Symbol {
        &self.symbols.slots[slot]
    }

    /// A variable's value. A name that has none is the unit of that name.
    #[inline]
    pub(super) fn load(&self, slot: Slot) -> Result<Datum> {
        self.variables[slot].value.clone().map_or_else(|| self.load_unit(slot), Ok)
    }

    #[cold]
    fn load_unit(&self, slot: Slot) -> Result<Datum> {
        let name = &self.symbol(slot).name;
        self.unit(name).map(|unit| Datum::new(1.0, Some(unit))).ok_or_else(|| self.unknown_variable(slot))
    }

    #[cold]
    pub(super) fn unknown_variable(&self, slot: Slot) -> Error {
        let name = &self.symbol(slot).name;
        let known = self.symbols.globals.iter().filter(|&(_, &slot)| self.symbol(slot).is_declared);
        let error = Error::unknown(NameKind::Variable, name, known.map(|(name, _)| name));
        match name.as_str() {
            "i" => error.with_hint("the imaginary unit is `1i`, or `i` with --complex"),
            _ if name.contains('%') => error.with_hint("`%` is part of a name; for the remainder, write `⦼` or `%%`"),
            _ if name.contains(',') && (error.hint().is_none() || !self.has_commas_in_names()) => {
                error.with_hint(COMMA_HINT)
            }
            _ if error.hint().is_none() => Unit::explain_power(name, error),
            _ => error,
        }
    }

    fn has_commas_in_names(&self) -> bool {
        self.values().any(|(name, _)| name.contains(','))
    }

    #[inline]
    pub(super) fn store(&mut self, slot: Slot, value: Datum) -> Result<()> {
        let variable = &mut self.variables[slot];
        if variable.is_constant {
            return Err(Error::definition(format!("`{}` is a constant", self.symbols.slots[slot].name)));
        }
        variable.value = Some(value);
        if !std::mem::replace(&mut variable.is_listed, true) {
            self.listed.push(slot);
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&Datum> {
        self.variables[*self.symbols.globals.get(name)?].value.as_ref()
    }

    /// The globals that were assigned, in the order of their first assignment.
    pub fn values(&self) -> impl Iterator<Item = (&str, &Datum)> {
        self.listed.iter().filter_map(|&slot| Some((&*self.symbol(slot).name, self.variables[slot].value.as_ref()?)))
    }

    pub(super) fn define_unit(&mut self, name: &str, unit: Unit) {
        Arc::make_mut(&mut self.symbols).units.insert(name.to_owned(), unit);
    }
}

/// Functions.
impl Memory {
    /// The place of a function, which need not be defined yet.
    pub(super) fn function_id(&mut self, name: &str) -> FunctionId {
        self.symbols.functions.get(name).copied().unwrap_or_else(|| {
            Arc::make_mut(&mut self.symbols).functions.insert(name.to_owned(), self.functions.len());
            self.functions.push(FunctionSlot::default());
            self.functions.len() - 1
        })
    }

    pub(super) fn find_function(&self, name: &str) -> Option<FunctionId> {
        self.symbols.functions.get(name).copied().filter(|&id| self.function(id).is_some())
    }

    #[inline]
    pub(super) fn function(&self, id: FunctionId) -> Option<&Arc<Function>> {
        self.functions[id].definition.as_ref()
    }

    #[cold]
    pub(super) fn function_name(&self, id: FunctionId) -> &str {
        self.symbols.functions.iter().find(|&(_, &known)| known == id).map_or("", |(name, _)| name)
    }

    pub(super) fn function_names(&self) -> impl Iterator<Item = &str> {
        self.symbols.functions.iter().filter(|&(_, &id)| self.function(id).is_some()).map(|(name, _)| name.as_str())
    }

    pub(super) fn define_function(&mut self, id: FunctionId, function: Arc<Function>, meter: &Meter) -> Result<()> {
        for &callee in &function.callees {
            self.functions[callee].is_called = true;
        }
        // What the present definition calls cannot lead back to it, so a definition in a loop needs no search.
        let known: HashSet<_> = self.function(id).iter().flat_map(|present| &present.callees).collect();
        let added = function.callees.iter().filter(|callee| !known.contains(callee)).copied();
        if self.functions[id].is_called && self.reaches(added.collect(), id, meter)? {
            let message = format!("`{}` would call itself, and Calcpad has no recursion", self.function_name(id));
            return Err(Error::definition(message).with_hint("use $Repeat, $While or $Product").at(function.span));
        }
        self.functions[id].definition = Some(function);
        Ok(())
    }

    fn reaches(&self, mut waiting: Vec<FunctionId>, wanted: FunctionId, meter: &Meter) -> Result<bool> {
        let mut seen = HashSet::default();
        while let Some(id) = waiting.pop() {
            meter.step()?;
            if id == wanted {
                return Ok(true);
            }
            if let Some(function) = self.function(id).filter(|_| seen.insert(id)) {
                waiting.extend(&function.callees);
            }
        }
        Ok(false)
    }

    /// Undoes all definitions of functions, so that a text that has been compiled can be run from its start.
    pub(super) fn forget_functions(&mut self) {
        self.functions.fill(FunctionSlot::default());
    }
}

impl Names for Memory {
    fn is_variable(&self, name: &str) -> bool {
        self.symbols.globals.get(name).is_some_and(|&slot| self.symbol(slot).is_declared)
    }

    fn unit(&self, name: &str) -> Option<Unit> {
        self.symbols.units.get(name).cloned().or_else(|| Unit::built_in(name))
    }
}
