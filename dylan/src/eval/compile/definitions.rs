//! Compiling definitions.

use dialects_core::Result;

use super::expressions::setter_of;
use super::{Compiler, sequence};
use crate::code::{self, Extent, Home, Let, Node, Pattern};
use crate::eval::names::Predefined;
use crate::syntax::tree::{Class, Definition, Initial, Method, Name, Slot};

impl Compiler<'_> {
    pub(super) fn definition(&mut self, definition: &Definition) -> Result<Node> {
        let definition = match definition {
            Definition::Constant(bindings) => return self.bindings(bindings, Extent::Constant),
            Definition::Variable(bindings) => return self.bindings(bindings, Extent::Variable),
            Definition::Function(name, method) => return self.function(name, method),
            Definition::Domain(parts) => return self.operands(parts).map(sequence),
            Definition::Method(name, method) => {
                let span = name.span.to(method.span);
                code::Definition::Method(self.home(name)?, self.method(&name.text, method, true)?, span)
            }
            Definition::Generic(name, signature) => {
                code::Definition::Generic(self.new_global(name)?, self.method(&name.text, signature, false)?, name.span)
            }
            Definition::Class(class) => code::Definition::Class(self.class(class)?),
        };
        Ok(Node::Define(Box::new(definition)))
    }

    fn function(&mut self, name: &Name, method: &Method) -> Result<Node> {
        let global = self.new_global(name)?;
        let pattern = Pattern { required: vec![self.binding_with(name, global, None)], rest: None };
        Ok(Node::Let(Box::new(Let { pattern, value: self.method_node(&name.text, method)?, extent: Extent::Constant })))
    }

    fn home(&mut self, name: &Name) -> Result<Home> {
        match Predefined::find(&name.text, &self.machine.engine) {
            Some(Predefined::Native(position)) => Ok(Home::Native(position)),
            _ => self.new_global(name).map(Home::Global),
        }
    }

    fn class(&mut self, class: &Class) -> Result<code::Class> {
        Ok(code::Class {
            global: self.new_global(&class.name)?,
            name: class.name.text.clone(),
            is_abstract: class.is_abstract,
            superclasses: self.operands(&class.superclasses)?,
            slots: class.slots.iter().map(|slot| self.slot(slot)).collect::<Result<_>>()?,
            span: class.name.span,
        })
    }

    fn slot(&mut self, slot: &Slot) -> Result<code::Slot> {
        let name = &slot.name.text;
        let initial = match &slot.initial {
            Some(Initial::Value(value)) => Some((self.operand(value)?, false)),
            Some(Initial::Function(function)) => Some((self.operand(function)?, true)),
            Some(Initial::Expression(expression)) => Some((self.thunk(name, expression)?, true)),
            None => None,
        };
        Ok(code::Slot {
            name: name.clone(),
            getter: self.home(&slot.name)?,
            setter: (!slot.is_constant).then(|| self.home(&setter_of(&slot.name))).transpose()?,
            declared: slot.declared.as_ref().map(|declared| self.thunk(name, declared)).transpose()?,
            keyword: slot.keyword.as_ref().map(|keyword| self.symbol(keyword).0),
            is_required: slot.is_required,
            initial,
            span: slot.name.span,
        })
    }
}
