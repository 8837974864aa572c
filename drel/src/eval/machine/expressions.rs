//! Evaluates compiled expressions.

use dialects_core::kit::with_stack;
use dialects_core::{Error, NameKind, Result, Span};

use super::{Machine, Outcome};
use crate::eval::code::{Access, Node, Object, Operation, Selection, Variable};
use crate::functions::operators::{self, Binary, Connective, Selector};
use crate::value::{Datum, Reference, Table};

impl Machine<'_, '_> {
    #[inline]
    pub(super) fn evaluate(&mut self, node: &Node) -> Outcome<Datum> {
        match &node.operation {
            Operation::Constant(datum) => Ok(datum.clone()),
            Operation::Variable(variable) => Ok(self.read(variable)?),
            operation => with_stack(|| self.operate(operation)).map_err(|signal| signal.at(node.span)),
        }
    }

    fn operate(&mut self, operation: &Operation) -> Outcome<Datum> {
        match operation {
            Operation::Constant(datum) => Ok(datum.clone()),
            Operation::Variable(variable) => Ok(self.read(variable)?),
            Operation::List(elements) => self.list(elements),
            Operation::Table(entries) => self.table(entries),
            Operation::Call(callee, arguments) => self.call(callee, arguments),
            Operation::CurrentRow(owner) => self.current_row(owner),
            Operation::NewRow(category, fields) => self.add_row(category, fields),
            Operation::Unary(operator, operand) => Ok(operator(&self.evaluate(operand)?, &self.context.meter)?),
            Operation::Chain(first, rest) => self.chain(first, rest),
            Operation::Logic(connective, operands) => self.logic(*connective, operands),
            Operation::Path(start, accesses) => self.path(start, accesses),
        }
    }

    #[inline]
    pub(super) fn read(&self, variable: &Variable) -> Result<Datum> {
        match (&self.frame.values[variable.slot], variable.category) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some(category)) => Ok(Datum::Reference(Reference { category, row: None })),
            (None, None) => Err(self.unset(variable)),
        }
    }

    #[cold]
    pub(super) fn unset(&self, variable: &Variable) -> Error {
        let name = self.frame.source.text().get(variable.span.range()).unwrap_or_default();
        let variables = self.frame.names.iter().zip(&*self.frame.values).filter(|(_, value)| value.is_some());
        let categories = self.store.as_ref().map(|store| store.schema().category_names()).unwrap_or_default();
        let known = variables.map(|(key, _)| key.as_str()).chain(categories).chain(["Pi", "TwoPi", "missing"]);
        Error::unknown(NameKind::Variable, name, known).at(variable.span)
    }

    /// The values of several nodes, which must fit the memory limit together.
    pub(super) fn evaluate_all(&mut self, nodes: &[Node]) -> Outcome<Vec<Datum>> {
        self.context.meter.reserve(nodes.len(), Datum::SLOT)?;
        let (mut values, mut size) = (Vec::with_capacity(nodes.len()), 0_usize);
        for node in nodes {
            size = size.saturating_add(values.push_mut(self.evaluate(node)?).size());
            self.context.meter.admit(size)?;
        }
        Ok(values)
    }

    fn list(&mut self, elements: &[Node]) -> Outcome<Datum> {
        let list = Datum::List(self.evaluate_all(elements)?.into());
        list.admit(&self.context.meter)?;
        Ok(list)
    }

    fn table(&mut self, entries: &[(Node, Node)]) -> Outcome<Datum> {
        let mut table = Table::default();
        for (key_node, value) in entries {
            let (key, value) = (self.evaluate(key_node)?, self.evaluate(value)?);
            if key.is_void() {
                return Ok(key);
            }
            let meter = &self.context.meter;
            table.insert(operators::key(&key, meter).map_err(|error| error.at(key_node.span))?.clone(), value);
            Datum::Table(table.clone()).admit(meter)?;
        }
        Ok(table.into())
    }

    fn chain(&mut self, first: &Node, rest: &[(Binary, Node)]) -> Outcome<Datum> {
        let mut result = self.evaluate(first)?;
        for (operator, operand) in rest {
            let right = self.evaluate(operand)?;
            result = operator(&result, &right, &self.context.meter)
                .map_err(|error| error.at(first.span.to(operand.span)))?;
        }
        Ok(result)
    }

    fn logic(&mut self, connective: Connective, operands: &[Node]) -> Outcome<Datum> {
        let mut result = Datum::Null;
        for operand in operands {
            result = self.evaluate(operand)?;
            if connective.is_settled_by(&result).map_err(|error| error.at(operand.span))? {
                break;
            }
        }
        Ok(result)
    }

    fn path(&mut self, start: &Node, accesses: &[(Access, Span)]) -> Outcome<Datum> {
        let start = self.evaluate(start)?;
        accesses
            .iter()
            .try_fold(start, |owner, (access, span)| self.access(owner, access).map_err(|signal| signal.at(*span)))
    }

    fn access(&mut self, owner: Datum, access: &Access) -> Outcome<Datum> {
        Ok(match (access, &owner) {
            (Access::Index(key), &Datum::Reference(Reference { category, row: None })) => match self.evaluate(key)? {
                key if key.is_void() => key,
                key => self.ask(|store, context| store.find_by_key(context, category, key))?,
            },
            (Access::Index(index), _) => operators::subscript(&owner, &self.evaluate(index)?, &self.context.meter)?,
            (Access::Selection(selections), _) => {
                let selectors: Vec<_> = selections.iter().map(|part| self.selector(part)).collect::<Outcome<_>>()?;
                operators::select(&owner, &selectors, &self.context.meter)?
            }
            (_, Datum::Missing | Datum::Null) => owner,
            (Access::Attribute(object), _) => {
                let owner = reference(&owner, object)?;
                self.ask(|store, context| store.read(context, owner, object))?
            }
            (Access::Keys(fields), &Datum::Reference(Reference { category, row: None })) => {
                let fields = self.fields(fields)?;
                self.ask(|store, context| store.find(context, category, fields))?
            }
            (Access::Keys(_), _) => Err(Error::wrong_type(format!("{} has no rows", owner.describe())))?,
        })
    }

    fn selector(&mut self, selection: &Selection) -> Outcome<Selector> {
        match selection {
            Selection::Index(index) => self.evaluate(index).map(Selector::Index),
            Selection::Slice(bounds) => {
                let mut bound = |position: usize| bounds[position].as_ref().map(|node| self.evaluate(node)).transpose();
                Ok(Selector::Slice([bound(0)?, bound(1)?, bound(2)?]))
            }
        }
    }

    fn fields<'code>(&mut self, fields: &'code [(Object, Node)]) -> Outcome<Vec<(&'code Object, Datum)>> {
        fields.iter().map(|(object, node)| Ok((object, self.evaluate(node)?))).collect()
    }

    fn current_row(&mut self, owner: &Node) -> Outcome<Datum> {
        let owner = self.evaluate(owner)?;
        let Datum::Reference(owner) = owner else { return Ok(owner) };
        Ok(self.ask(|store, context| store.current_row(context, owner))?.map_or(Datum::Missing, Datum::Reference))
    }

    fn add_row(&mut self, category: &Variable, fields: &[(Object, Node)]) -> Outcome<Datum> {
        let (category, fields) = (self.category(category)?, self.fields(fields)?);
        self.ask(|store, context| store.add_row(context, category, fields))?;
        Ok(Datum::Null)
    }
}

/// The category or row whose `object` is wanted.
pub(super) fn reference(owner: &Datum, object: &Object) -> Result<Reference> {
    match owner {
        Datum::Reference(reference) => Ok(*reference),
        other => Err(Error::wrong_type(format!("{} has no object `{}`", other.describe(), object.name))),
    }
}
