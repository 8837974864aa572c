//! Reading, binding and assigning variables.

use std::mem;
use std::rc::Rc;

use dialects_core::{Error, Result, Span};

use super::unknown::unknown;
use super::{Frame, Machine, Outcome};
use crate::classes::Builtin;
use crate::code::{Assign, Binding, Extent, Let, Node, Place};
use crate::eval::errors;
use crate::eval::names::Names;
use crate::value::{Datum, Object, Variable};

pub(in crate::eval) struct Global {
    pub value: Datum,
    pub declared: Option<Datum>,
    pub is_constant: bool,
}

impl Global {
    pub fn unbound() -> Self {
        Self::constant(Datum::UNBOUND)
    }

    pub fn constant(value: Datum) -> Self {
        Self { value, declared: None, is_constant: true }
    }
}

/// The value in a slot or capture.
#[inline(always)]
pub(super) fn read(variable: &Datum) -> Datum {
    match &variable.0 {
        Object::Variable(variable) => variable.value.get(),
        _ => variable.copy(),
    }
}

#[inline(always)]
pub(in crate::eval) fn check_type(name: &str, declared: Option<&Datum>, value: &Datum) -> Result<()> {
    match declared {
        Some(declared) if !value.is_instance(declared) => Err(errors::mistyped(name, declared, value)),
        _ => Ok(()),
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: usize, value: Datum, frame: &Frame) {
        mem::replace(&mut self.stack[frame.base + slot], value).discard();
    }

    /// Gives a local variable a fresh binding.
    #[inline(always)]
    pub(super) fn bind<T>(
        &mut self,
        binding: &Binding<T>,
        declared: Option<&Datum>,
        value: Datum,
        frame: &Frame,
    ) -> Result<()> {
        check_type(&binding.name, declared, &value)?;
        let value = if binding.is_boxed { Datum(Object::Variable(Variable::new(value, declared))) } else { value };
        self.set_slot(binding.slot, value, frame);
        Ok(())
    }

    /// Moves a slot's value into a box, for a closure to share.
    pub(super) fn share(&mut self, slot: usize, frame: &Frame) -> Rc<Variable> {
        let slot = &mut self.stack[frame.base + slot];
        if let Object::Variable(variable) = &slot.0 {
            return variable.clone();
        }
        let variable = Variable::new(slot.clone(), None);
        *slot = Datum(Object::Variable(variable.clone()));
        variable
    }

    pub(super) fn declared_type(&mut self, binding: &Binding<Node>, frame: &Frame) -> Outcome<Option<Datum>> {
        binding.declared.as_ref().map(|node| self.type_value(node, binding.span, frame)).transpose()
    }

    pub(super) fn type_value(&mut self, node: &Node, span: Span, frame: &Frame) -> Outcome {
        let value = self.value(node, frame)?;
        if value.is_a(Builtin::Type) { Ok(value) } else { Err(errors::expected("<type>", &value).at(span).into()) }
    }

    #[inline(never)]
    pub(super) fn run_let(&mut self, statement: &Let, frame: &Frame) -> Outcome {
        let Let { pattern, value, extent } = statement;
        let values = self.run(value, frame)?;
        let mut values = values.values().iter().cloned();
        for binding in &pattern.required {
            let declared = self.declared_type(binding, frame)?;
            self.introduce(binding, declared, values.next().unwrap_or(Datum::FALSE), *extent, frame)?;
        }
        if let Some(rest) = &pattern.rest {
            let declared = self.declared_type(rest, frame)?;
            let checked = values.clone().try_for_each(|value| check_type(&rest.name, declared.as_ref(), &value));
            checked.map_err(|error| error.at(rest.span))?;
            self.introduce(rest, None, Datum::vector(values), *extent, frame)?;
        }
        Ok(Datum::FALSE)
    }

    #[inline]
    fn introduce(
        &mut self,
        binding: &Binding<Node>,
        declared: Option<Datum>,
        value: Datum,
        extent: Extent,
        frame: &Frame,
    ) -> Result<()> {
        let introduced = match extent {
            Extent::Body => self.bind(binding, declared.as_ref(), value, frame),
            Extent::Session => self.bind(binding, declared.as_ref(), value, frame).map(|()| self.keep(binding, frame)),
            Extent::Constant | Extent::Variable => {
                check_type(&binding.name, declared.as_ref(), &value).and_then(|()| {
                    self.define(binding.slot, Global { value, declared, is_constant: extent == Extent::Constant })
                })
            }
        };
        introduced.map_err(|error| error.at(binding.span))
    }

    /// Lets later texts see a top-level variable.
    fn keep(&mut self, binding: &Binding<Node>, frame: &Frame) {
        let variable = self.share(binding.slot, frame);
        self.top_level.insert(binding.name.clone(), variable);
    }

    #[inline(never)]
    pub(super) fn run_recursive(
        &mut self,
        methods: &[(Binding<Node>, Node)],
        are_kept: bool,
        frame: &Frame,
    ) -> Outcome {
        for (binding, _) in methods {
            self.bind(binding, None, Datum::FALSE, frame)?;
        }
        for (binding, method) in methods {
            let (closure, variable) = (self.value(method, frame)?, self.share(binding.slot, frame));
            self.heap.store(&variable, &variable.value, closure);
            if are_kept {
                self.keep(binding, frame);
            }
        }
        Ok(Datum::FALSE)
    }

    #[inline(never)]
    pub(super) fn assign(&mut self, assign: &Assign, frame: &Frame) -> Outcome {
        let value = self.value(&assign.value, frame)?;
        let holder = match assign.place {
            Place::Local(slot) => &self.stack[frame.base + slot],
            Place::Captured(index) => &frame.captures[index],
            Place::Global(_) => &Datum::UNBOUND,
        };
        let assigned = match (&holder.0, assign.place) {
            (Object::Variable(variable), _) => check_type(&assign.name, variable.declared.as_deref(), &value)
                .map(|()| self.heap.store(variable, &variable.value, value.copy())),
            (_, Place::Global(global)) => self.assign_global(global, value.copy()),
            (_, Place::Local(slot)) => {
                self.set_slot(slot, value.copy(), frame);
                Ok(())
            }
            // A closure shares every variable that is assigned to, so this is only for the match to be whole.
            (_, Place::Captured(_)) => Err(Error::definition(format!("`{}` cannot be assigned here", assign.name))),
        };
        assigned.map_err(|error| error.at(assign.span))?;
        Ok(value)
    }

    pub(in crate::eval) fn assign_global(&mut self, position: usize, value: Datum) -> Result<()> {
        let (name, global) = (&self.names.all()[position], &mut self.globals[position]);
        if !global.value.is_bound() {
            return Err(unknown(name));
        }
        if global.is_constant {
            return Err(Error::definition(format!("`{name}` is a constant, and cannot be assigned")));
        }
        check_type(name, global.declared.as_ref(), &value)?;
        mem::replace(&mut global.value, value).discard();
        Ok(())
    }

    /// The position of a global that the host names.
    pub(in crate::eval) fn global_named(&mut self, name: &str) -> usize {
        let position = Names::intern(&mut self.names, name);
        self.globals.resize_with(self.names.all().len(), Global::unbound);
        position
    }

    pub(in crate::eval) fn define(&mut self, position: usize, global: Global) -> Result<()> {
        let name = &self.names.all()[position];
        if self.globals[position].value.is_bound() {
            return Err(errors::defined_twice(name));
        }
        self.top_level.remove(name);
        self.globals[position] = global;
        Ok(())
    }

    /// The value of a global that no program has defined.
    #[cold]
    pub(super) fn undefined(&self, position: usize) -> Result<Datum> {
        let name = &self.names.all()[position];
        Builtin::named(name).map(Datum::builtin).ok_or_else(|| unknown(name))
    }
}
