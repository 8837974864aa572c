//! Making instances, and using their slots.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use dialects_core::{Error, ErrorKind, Result};
use smallvec::SmallVec;

use super::variables::check_type;
use super::{Frame, Keywords, Machine, Outcome};
use crate::classes::Builtin;
use crate::code::Make;
use crate::eval::errors;
use crate::eval::names::KNOWN;
use crate::value::{Class, Datum, Field, Filling, Instance, Object, Slot};

impl Instance {
    pub(super) fn read(&self, position: usize) -> Result<Datum> {
        let unset = || Error::index(format!("the slot `{}` has no value yet", self.class.slots[position].name));
        Some(self.slots[position].get()).filter(Datum::is_bound).ok_or_else(unset)
    }
}

impl Slot {
    #[inline(always)]
    fn check(&self, value: &Datum) -> Result<()> {
        if self.declared.with(|declared| value.is_instance(declared)) || !value.is_bound() {
            return Ok(());
        }
        check_type(&self.name, Some(&self.declared.get()), value)
    }
}

impl Machine {
    #[inline(never)]
    pub(super) fn run_make(&mut self, make: &Make, frame: &Frame) -> Outcome {
        let class = self.value(&make.class, frame)?;
        let made = self.with_frame(|machine, base| {
            for value in &make.values {
                let value = machine.value(value, frame)?;
                machine.stack.push(value);
            }
            let filling = &frame.unit.fillings[make.filling];
            match &class.0 {
                Object::Class(class) if machine.is_planned(class, make, filling) => {
                    machine.fill(class, &filling.borrow(), base)
                }
                _ => machine.call_make(&class, make, base),
            }
        });
        self.finally(made, |_| drop(class)).map_err(|signal| signal.at(make.span))
    }

    /// Whether making an instance is no more than moving the values into its slots.
    #[inline(always)]
    fn is_planned(&self, class: &Class, make: &Make, filling: &RefCell<Filling>) -> bool {
        let is_plain =
            class.has_types.get() && [KNOWN.make, KNOWN.initialize].iter().all(|&open| self.extension(open).is_none());
        is_plain
            && (filling.borrow().class == class.id
                || Filling::plan(class, &make.keywords).map(|planned| filling.replace(planned)).is_some())
    }

    #[inline(always)]
    fn fill(&mut self, class: &Rc<Class>, filling: &Filling, base: usize) -> Outcome {
        self.reserve(class.slots.len(), size_of::<Datum>())?;
        // The slots are filled in place, which saves copying them into the allocation.
        let mut instance = Rc::new(Instance { class: class.clone(), slots: SmallVec::new() });
        if let Some(instance) = Rc::get_mut(&mut instance) {
            for (slot, source) in class.slots.iter().zip(&filling.sources) {
                let value = match source {
                    Some(position) => mem::replace(&mut self.stack[base + position], Datum::FALSE),
                    None => slot.initial.copy(),
                };
                slot.check(&value)?;
                instance.slots.push(Field::new(value));
            }
        }
        Ok(Datum(Object::Instance(instance)))
    }

    #[inline(never)]
    fn call_make(&mut self, class: &Datum, make: &Make, base: usize) -> Outcome {
        let values = self.stack.split_off(base);
        let pairs =
            make.keywords.iter().zip(values).flat_map(|(keyword, value)| [Datum::symbol(keyword.clone()), value]);
        self.stack.extend([class.clone()].into_iter().chain(pairs));
        self.apply_native(KNOWN.make, base, None)
    }

    /// Fills the slots of a new instance, and calls `initialize`.
    pub(crate) fn instantiate(&mut self, class: &Rc<Class>, arguments: &[Datum]) -> Outcome {
        if !class.has_types.get() {
            self.prepare(class)?;
        }
        let keywords = Keywords::new(arguments)?;
        self.reserve(class.slots.len(), size_of::<Datum>())?;
        self.meter.steps((class.slots.len() * keywords.count() / 16) as u64)?;
        let mut slots = SmallVec::with_capacity(class.slots.len());
        let mut used = 0_u64;
        for slot in &class.slots {
            let value = match slot.keyword.as_deref().and_then(|keyword| keywords.find(keyword)) {
                Some((position, value)) => {
                    used |= 1_u64.unbounded_shl(position as u32);
                    value.clone()
                }
                None => self.initial_value(class, slot)?,
            };
            slot.check(&value)?;
            slots.push(Field::new(value));
        }
        let instance = Datum(Object::Instance(Rc::new(Instance { class: class.clone(), slots })));
        if used.trailing_ones() as usize != keywords.count() {
            self.check_init_keywords(class, &instance, keywords)?;
        }
        if self.extension(KNOWN.initialize).is_some() {
            let initialize = Datum(Object::Native(KNOWN.initialize));
            self.call(&initialize, [&instance].into_iter().chain(arguments).cloned())?;
        }
        Ok(instance)
    }

    /// Checks that a class can have instances, and evaluates the slot types that had to wait.
    #[cold]
    fn prepare(&mut self, class: &Rc<Class>) -> Outcome<()> {
        if class.is_abstract || class.is_host {
            let reason = if class.is_host { "only the host makes its instances" } else { "it is abstract" };
            return Err(Error::arguments(format!("cannot make `{}`: {reason}", class.name)).into());
        }
        class.slots.iter().try_for_each(|slot| self.evaluate_type(class, slot))?;
        class.has_types.set(true);
        Ok(())
    }

    /// Evaluates the slot types of a new class, apart from those that name what is not defined yet.
    pub(super) fn evaluate_known_types(&mut self, class: &Rc<Class>) -> Outcome<()> {
        let is_early = |error: &Error| matches!(error.kind(), ErrorKind::UnknownName { .. });
        class.slots.iter().try_for_each(|slot| match self.evaluate_type(class, slot) {
            Err(signal) if signal.error().is_some_and(is_early) => Ok(()),
            outcome => outcome,
        })
    }

    fn evaluate_type(&mut self, class: &Rc<Class>, slot: &Slot) -> Outcome<()> {
        let declared = slot.declared.get();
        if !declared.is_a(Builtin::Type) {
            let declared = self.call_for_value(&declared, [])?;
            if !declared.is_a(Builtin::Type) {
                return Err(errors::expected("<type>", &declared).into());
            }
            self.heap.store(class, &slot.declared, declared);
        }
        Ok(())
    }

    fn initial_value(&mut self, class: &Class, slot: &Slot) -> Outcome {
        match &slot.keyword {
            Some(keyword) if slot.is_required => {
                Err(Error::arguments(format!("`make({})` needs the keyword `{keyword}:`", class.name)).into())
            }
            _ if slot.initial_is_function => self.call_for_value(&slot.initial, []),
            _ => Ok(slot.initial.0.clone()),
        }
    }

    fn check_init_keywords(&self, class: &Class, instance: &Datum, keywords: Keywords) -> Result<()> {
        let initialize = self.extension(KNOWN.initialize);
        let route = initialize.map(|generic| generic.route(instance.values(), None, &self.meter)).transpose()?;
        let methods = || route.iter().flat_map(|route| &route.methods).filter_map(|method| method.code());
        keywords.check(|keyword| {
            class.slots.iter().any(|slot| slot.keyword.as_deref() == Some(keyword))
                || methods().any(|code| code.accepts(keyword))
        })
    }

    pub(super) fn write_slot(&mut self, instance: &Rc<Instance>, position: usize, value: &Datum) -> Result<Datum> {
        instance.class.slots[position].check(value)?;
        self.heap.store(instance, &instance.slots[position], value.clone());
        Ok(value.clone())
    }
}
