//! What each name means, and which names may be given a meaning.

use std::f64::consts::{PI, TAU};

use dialects_core::kit::wrong_arity;
use dialects_core::{Engine, Error, NameKind, Result, Span};
use foldhash::{HashMap, HashSet};

use super::{Compiler, Faults};
use crate::Drel;
use crate::eval::code::{Callee, Object, Slots, Variable};
use crate::eval::data::Schema;
use crate::functions::is_reserved;
use crate::syntax::is_name;
use crate::syntax::tree::{Expression, Kind, Name, key};
use crate::value::Datum;

/// The variables of one program, method or function.
#[derive(Default)]
pub(super) struct Scope<'text> {
    pub variables: Slots,
    /// The loops around the statement that is being compiled.
    pub loops: usize,
    /// How many of the variables the host sets.
    given: usize,
    assigned: HashSet<usize>,
    /// The category of each variable that only `With` and `Loop` have set so far.
    categories: HashMap<usize, u32>,
    /// Each use of a name that is no category, while faults are reported early.
    reads: Vec<(usize, Name<'text>)>,
}

impl Scope<'_> {
    pub fn with_variables(variables: Slots) -> Self {
        Self { given: variables.len(), variables, ..Self::default() }
    }

    fn is_ever_set(&self, slot: usize) -> bool {
        slot < self.given || self.assigned.contains(&slot)
    }
}

pub(super) fn constant(key: &str) -> Option<Datum> {
    Some(match key {
        "pi" => PI.into(),
        "twopi" => TAU.into(),
        "true" => true.into(),
        "false" => false.into(),
        "missing" => Datum::Missing,
        "null" => Datum::Null,
        _ => return None,
    })
}

/// The key of a variable, if one may have this name.
pub fn check_variable_name(engine: &Engine<Drel>, name: &str) -> Result<String> {
    let key = key(name);
    if !is_name(name) {
        Err(Error::definition(format!("`{name}` is not a name that a variable can have")))
    } else if constant(&key).is_some() {
        Err(Error::definition(format!("`{name}` is a constant")))
    } else if !engine.follows_original() && is_reserved(&key) {
        let error = Error::definition(format!("`{name}` is reserved for a function"));
        Err(error.with_hint("choose another name, or follow the original, which allows it"))
    } else {
        Ok(key)
    }
}

impl<'text> Compiler<'_, 'text> {
    /// The dictionary, without which `construct` is an error.
    pub fn schema(&self, construct: &str, span: Span) -> Result<&dyn Schema> {
        let refuse = || Error::definition(format!("{construct} works only in a dictionary's method")).at(span);
        self.unit.schema.ok_or_else(refuse)
    }

    pub fn read(&mut self, name: Name<'text>) -> Variable {
        let variable = self.variable(name.key(), name.span);
        if self.unit.faults == Faults::Early && variable.category.is_none() {
            self.scope.reads.push((variable.slot, name));
        }
        variable
    }

    pub fn assigned(&mut self, name: Name<'text>) -> Result<Variable> {
        let key = check_variable_name(&self.context.engine, name.written).map_err(|error| error.at(name.span))?;
        let variable = self.variable(key, name.span);
        self.scope.assigned.insert(variable.slot);
        self.scope.categories.remove(&variable.slot);
        Ok(variable)
    }

    fn variable(&mut self, key: String, span: Span) -> Variable {
        let category = self.unit.schema.and_then(|schema| schema.category(&key));
        Variable { slot: self.scope.variables.insert_full(key).0, category, span }
    }

    /// The slot that `With` or `Loop` sets, and the category that it names.
    pub fn alias(&mut self, keyword: &str, alias: Name<'text>, category: Name<'text>) -> Result<(usize, Variable)> {
        self.schema(keyword, alias.span.to(category.span))?;
        let known = self.category_named(category);
        let (category, alias) = (self.read(category), self.assigned(alias)?.slot);
        self.scope.categories.extend(known.map(|known| (alias, known)));
        Ok((alias, category))
    }

    /// The category that an expression is, or is a row of, where its name shows that.
    pub fn category_of(&self, owner: &Expression) -> Option<u32> {
        if let Kind::Name(name) = owner.kind { self.category_named(name) } else { None }
    }

    pub fn category_named(&self, name: Name) -> Option<u32> {
        let (schema, key) = (self.unit.schema?, name.key());
        match self.scope.variables.get_index_of(&key).filter(|&slot| self.scope.is_ever_set(slot)) {
            Some(slot) => self.scope.categories.get(&slot).copied(),
            None => schema.category(&key),
        }
    }

    pub fn object(&self, category: Option<u32>, name: Name) -> Result<Object> {
        let schema = self.schema("`category.object`", name.span)?;
        let object = Object { id: schema.object(&name.key()), name: name.written.to_owned() };
        match (self.unit.faults, category, object.id) {
            (Faults::Early, Some(category), _) => schema.check_object(category, &object),
            (Faults::Early, None, None) => Err(Error::unknown(NameKind::Item, name.written, [""; 0])),
            _ => Ok(()),
        }
        .map_err(|error| error.at(name.span))?;
        Ok(object)
    }

    /// The variable for an attribute of the definition itself, such as `_enumeration.default`.
    pub fn definition_attribute(&mut self, owner: &Expression, attribute: Name) -> Option<Variable> {
        let (Kind::Name(owner), Some(schema)) = (&owner.kind, self.unit.schema) else { return None };
        let group = owner.key();
        let is_attribute = matches!(&*group, "enumeration" | "units") || owner.written.eq_ignore_ascii_case("_type");
        (is_attribute && schema.category(&group).is_none() && !self.scope.variables.contains(&group))
            .then(|| self.variable(format!("{group}.{}", attribute.key()), owner.span.to(attribute.span)))
    }

    pub fn callee(&mut self, name: Name<'text>, argument_count: usize, span: Span) -> Callee {
        if self.unit.faults == Faults::Early {
            self.calls.push((name, argument_count, span));
        }
        let key = name.key();
        Callee {
            name: name.written.to_owned(),
            in_dictionary: self.unit.schema.and_then(|schema| schema.function(&key)),
            in_library: self.context.engine.function(&key).cloned(),
            slot: self.functions.insert_full(key).0,
        }
    }

    /// The slot that a `Function` statement fills.
    pub fn defined_function(&mut self, name: Name, parameter_count: usize) -> Result<usize> {
        let key = name.key();
        if is_reserved(&key) || constant(&key).is_some() {
            return Err(
                Error::definition(format!("`{}` is reserved, and cannot be defined", name.written)).at(name.span)
            );
        }
        let slot = self.functions.insert_full(key).0;
        self.definitions.push((slot, parameter_count));
        Ok(slot)
    }

    /// Finds a variable that nothing in its scope sets.
    pub fn check_reads(&self) -> Result<()> {
        let scope = &self.scope;
        let Some((_, name)) = scope.reads.iter().find(|(slot, _)| !scope.is_ever_set(*slot)) else { return Ok(()) };
        let variables = scope.variables.iter().enumerate().filter(|(slot, _)| scope.is_ever_set(*slot));
        let categories = self.unit.schema.map(Schema::category_names).unwrap_or_default();
        let known = variables.map(|(_, key)| key.as_str()).chain(categories);
        Err(Error::unknown(NameKind::Variable, name.written, known).at(name.span))
    }

    /// Finds a call that no function can take.
    pub fn check_calls(&self) -> Result<()> {
        let counts: HashMap<usize, usize> = self.definitions.iter().copied().collect();
        let definitions: HashSet<(usize, usize)> = self.definitions.iter().copied().collect();
        self.calls.iter().try_for_each(|&(name, count, span)| {
            let slot = self.functions.get_index_of(&name.key());
            match slot.and_then(|slot| counts.get_key_value(&slot)) {
                Some((&slot, _)) if definitions.contains(&(slot, count)) => Ok(()),
                Some((_, &wanted)) => Err(wrong_arity(name.written, wanted, Some(wanted), count)),
                None => self.check_outer_call(name, count),
            }
            .map_err(|error| error.at(span))
        })
    }

    fn check_outer_call(&self, name: Name, count: usize) -> Result<()> {
        match self.unit.schema.and_then(|schema| Some(schema.definition(schema.function(&name.key())?))) {
            Some(Ok(function)) if function.parameter_count != count => {
                Err(wrong_arity(name.written, function.parameter_count, Some(function.parameter_count), count))
            }
            // A fault in the function is not the caller's.
            Some(_) => Ok(()),
            None => {
                self.context.engine.resolve(name.written.strip_prefix('_').unwrap_or(name.written), count).map(drop)
            }
        }
    }
}
