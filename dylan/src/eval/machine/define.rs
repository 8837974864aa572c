//! Defining generic functions, methods and classes, for programs and for hosts.

use std::rc::Rc;

use dialects_core::{Error, Limit, NameKind, Result};
use foldhash::HashSet;

use super::variables::Global;
use super::{Frame, Machine, Outcome};
use crate::classes::Builtin;
use crate::code::{self, Definition, Home};
use crate::eval::errors;
use crate::eval::names::{Predefined, native_position};
use crate::settings::{HostMethod, Settings};
use crate::value::types::ClassRef;
use crate::value::{Body, Class, Datum, Field, Generic, Held, Method, Object, Slot, unique_id};

impl Machine {
    #[inline(never)]
    pub(super) fn run_definition(&mut self, definition: &Definition, frame: &Frame) -> Outcome {
        match definition {
            Definition::Method(home, lambda, span) => {
                let method = Method::of(self.close(lambda, frame)?);
                self.add_method(*home, method).map_err(|error| error.at(*span))?;
            }
            Definition::Generic(global, lambda, span) => {
                let declaration = Method::of(self.close(lambda, frame)?);
                let required = declaration.specializers.len();
                self.define_generic(*global, required, Some(declaration)).map_err(|error| error.at(*span))?;
            }
            Definition::Class(class) => self.define_class(class, frame).map_err(|signal| signal.at(class.span))?,
        }
        Ok(Datum::FALSE)
    }

    fn define_generic(&mut self, global: usize, required: usize, declaration: Option<Method>) -> Result<Rc<Generic>> {
        let generic = Rc::new(Generic::new(self.id, self.names.all()[global].clone(), required, declaration));
        self.define(global, Global::constant(Datum(Object::Generic(generic.clone())))).map(|()| generic)
    }

    fn add_method(&mut self, home: Home, method: Method) -> Result<()> {
        let generic = match home {
            Home::Native(position) => self.extend(position)?,
            Home::Global(global) => match &self.globals[global].value.0 {
                Object::Generic(generic) if generic.owner == self.id => generic.clone(),
                Object::Unbound => self.define_generic(global, method.specializers.len(), None)?,
                _ => return Err(not_generic(&self.names.all()[global])),
            },
        };
        generic.add(method)
    }

    /// The generic function behind a built-in one. It exists only once a method is added.
    fn extend(&mut self, position: usize) -> Result<Rc<Generic>> {
        if let Some(generic) = self.extension(position) {
            return Ok(generic.clone());
        }
        let entry = &self.natives[position];
        let name = entry.description().name();
        let generic = Generic::of_native(self.id, name, position, entry.hint()).ok_or_else(|| not_generic(name))?;
        self.extended.resize(self.extended.len().max(position + 1), None);
        Ok(self.extended[position].insert(Rc::new(generic)).clone())
    }

    fn define_class(&mut self, definition: &code::Class, frame: &Frame) -> Outcome<()> {
        if self.globals[definition.global].value.is_bound() {
            return Err(errors::defined_twice(&definition.name).into());
        }
        let superclasses = definition.superclasses.iter().map(|node| self.value(node, frame));
        let superclasses = superclasses.collect::<Outcome<Vec<_>>>()?;
        let mut class = Class { is_abstract: definition.is_abstract, ..self.inherit(definition, &superclasses)? };
        let inherited = class.slots.len();
        let mut names: HashSet<_> = class.slots.iter().map(|slot| slot.name.clone()).collect();
        for slot in &definition.slots {
            if !names.insert(slot.name.clone()) {
                let message = format!("`{}` already has a slot `{}`", class.name, slot.name);
                return Err(Error::definition(message).at(slot.span).into());
            }
            class.slots.push(self.slot(slot, frame)?);
        }
        let class = Rc::new(class);
        let datum = Datum(Object::Class(class.clone()));
        for (slot, made) in definition.slots.iter().zip(&class.slots[inherited..]) {
            self.add_accessors(slot, made.id, &datum).map_err(|error| error.at(slot.span))?;
        }
        self.define(definition.global, Global::constant(datum))?;
        self.evaluate_known_types(&class)
    }

    /// A class with the precedence list and the slots that its superclasses give it.
    fn inherit(&mut self, definition: &code::Class, superclasses: &[Datum]) -> Result<Class> {
        let lists = superclasses.iter().map(precedence).collect::<Result<Vec<_>>>()?;
        let most = self.meter.limits().nesting();
        if lists.iter().flatten().collect::<HashSet<_>>().len() > most {
            return Err(Limit::Nesting(most).into());
        }
        let unordered =
            || Error::definition(format!("the superclasses of `{}` have no consistent order", definition.name));
        let mut class = Class::new(definition.name.clone(), &lists).ok_or_else(unordered)?;
        let mut seen = HashSet::default();
        for superclass in superclasses {
            if let Object::Class(superclass) = &superclass.0 {
                self.reserve(superclass.slots.len(), size_of::<Slot>())?;
                class.slots.extend(superclass.slots.iter().filter(|slot| seen.insert(slot.id)).cloned());
            }
        }
        Ok(class)
    }

    fn slot(&mut self, slot: &code::Slot, frame: &Frame) -> Outcome<Slot> {
        let declared =
            slot.declared.as_ref().map_or(Ok(Datum::builtin(Builtin::Object)), |node| self.value(node, frame))?;
        let initial = slot.initial.as_ref().map_or(Ok(Datum::UNBOUND), |(node, _)| self.value(node, frame))?;
        Ok(Slot {
            id: unique_id(),
            name: slot.name.clone(),
            keyword: slot.keyword.clone(),
            is_required: slot.is_required,
            declared: Field::new(declared),
            initial: Held(initial),
            initial_is_function: matches!(slot.initial, Some((_, true))),
        })
    }

    fn add_accessors(&mut self, slot: &code::Slot, id: u64, class: &Datum) -> Result<()> {
        self.add_method(slot.getter, Method { specializers: vec![class.clone()], body: Body::Getter(id) })?;
        let specializers = vec![Datum::builtin(Builtin::Object), class.clone()];
        slot.setter.map_or(Ok(()), |setter| self.add_method(setter, Method { specializers, body: Body::Setter(id) }))
    }

    /// Adds the host's classes and methods. One whose name a host function has taken since stays hidden.
    pub(super) fn install(&mut self, settings: &Settings) {
        for class in &settings.classes {
            let _hidden = self.add_host_class(class());
        }
        for method in &settings.methods {
            let _hidden = self.add_host_method(method);
        }
    }

    pub(in crate::eval) fn add_host_class(&mut self, class: Rc<Class>) -> Result<()> {
        Predefined::protect(&class.name, &self.engine)?;
        let global = self.global_named(&class.name);
        self.define(global, Global::constant(Datum(Object::Class(class))))
    }

    pub(in crate::eval) fn add_host_method(&mut self, method: &HostMethod) -> Result<()> {
        let specializers = method.classes.iter().map(|name| match self.look_up(name) {
            Some(class) if class.is_a(Builtin::Type) => Ok(class),
            Some(other) => Err(errors::expected("<type>", &other)),
            None => Err(self.unknown_name(NameKind::Any, name, &[])),
        });
        let specializers = specializers.collect::<Result<_>>()?;
        let home = match native_position(&method.function) {
            Some(position) => Home::Native(position),
            None => {
                Predefined::protect(&method.function, &self.engine)?;
                Home::Global(self.global_named(&method.function))
            }
        };
        self.add_method(home, Method { specializers, body: Body::Host(method.body.clone()) })
    }
}

fn not_generic(name: &str) -> Error {
    Error::definition(format!("`{name}` is not a generic function, so it takes no methods"))
}

fn precedence(superclass: &Datum) -> Result<Vec<u64>> {
    match superclass.as_class().ok_or_else(|| errors::expected("<class>", superclass))? {
        open @ ClassRef::Builtin(class) if class.is_open() => Ok(open.precedence().collect()),
        open @ ClassRef::Defined(class) if !class.is_host => Ok(open.precedence().collect()),
        sealed => Err(Error::definition(format!("`{}` is sealed, and cannot have subclasses", sealed.name()))),
    }
}
