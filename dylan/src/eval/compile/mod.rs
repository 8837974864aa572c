//! Tree → compiled code: whole texts, bodies and names.

mod definitions;
mod expressions;
mod methods;
mod scopes;
mod statements;

use std::sync::Arc;

use dialects_core::kit::with_stack;
use dialects_core::{Result, Source};
use foldhash::{HashMap, HashSet};

use super::Machine;
use super::names::{Names, Predefined};
use crate::code::{Binding, Compiled, Constant, Extent, Guard, Let, Node, Pattern, Place};
use crate::number::Real;
use crate::settings::plain_name;
use crate::syntax::parse;
use crate::syntax::tree::{Bindings, Constituent, Literal, Method, Name, Variable};
use scopes::Scopes;

pub(super) enum Mode<'a> {
    /// Top-level variables last for later texts.
    Session,
    /// These parameters have the first slots.
    Formula(&'a [&'a str]),
}

/// Compiles `source` from the offset `start` on. Also gives the globals that it uses and does not define.
pub(super) fn compile(
    machine: &mut Machine,
    source: &Source,
    start: usize,
    mode: Mode,
) -> Result<(Compiled, Vec<Name>)> {
    let text = parse(source.text(), start, machine.rules, machine.meter.limits())?;
    let mut compiler = Compiler::new(machine, text.assigned);
    let (extent, parameters) = match mode {
        Mode::Session => (Extent::Session, &[][..]),
        Mode::Formula(parameters) => (Extent::Body, parameters),
    };
    for parameter in parameters {
        let slot = compiler.scopes.allocate();
        compiler.scopes.declare(&plain_name(parameter).into(), slot);
    }
    let body = compiler.text(text.body, extent)?;
    let Compiler { scopes, imports, constants, site_count, filling_count, mut mentioned, defined, .. } = compiler;
    mentioned.retain(|name| !defined.contains(&name.text));
    let (frame_size, local_names) = scopes.finish();
    Ok((
        Compiled {
            body,
            frame_size,
            imports,
            constants,
            site_count,
            filling_count,
            source: source.clone(),
            local_names,
        },
        mentioned,
    ))
}

struct Compiler<'a> {
    machine: &'a mut Machine,
    scopes: Scopes,
    assigned: HashSet<Arc<str>>,
    imports: Vec<Arc<str>>,
    constants: Vec<Constant>,
    /// Each symbol's one spelling, and its constant.
    symbols: HashMap<Arc<str>, usize>,
    site_count: usize,
    filling_count: usize,
    depth: usize,
    /// The operations so far that no guard counts as steps.
    uncounted: usize,
    mentioned: Vec<Name>,
    defined: HashSet<Arc<str>>,
}

impl<'a> Compiler<'a> {
    fn new(machine: &'a mut Machine, assigned: HashSet<Arc<str>>) -> Self {
        let (scopes, imports, constants, symbols, mentioned, defined) = Default::default();
        Self {
            machine,
            scopes,
            assigned,
            imports,
            constants,
            symbols,
            site_count: 0,
            filling_count: 0,
            depth: 0,
            uncounted: 0,
            mentioned,
            defined,
        }
    }

    /// A text that does not end in an expression has no values.
    /// The tree is freed as it is compiled, so that a long text is not held twice.
    fn text(&mut self, body: Vec<Constituent>, extent: Extent) -> Result<Node> {
        let has_values = matches!(body.last(), Some(Constituent::Expression(_)));
        let mut nodes = body.into_iter().map(|part| self.constituent(&part, extent)).collect::<Result<Vec<_>>>()?;
        if !has_values {
            nodes.push(self.constant(Constant::NoValues));
        }
        Ok(sequence(nodes))
    }

    fn body(&mut self, body: &[Constituent]) -> Result<Node> {
        let compile = |compiler: &mut Self| {
            body.iter().map(|part| compiler.constituent(part, Extent::Body)).collect::<Result<_>>().map(sequence)
        };
        self.counted(false, |compiler| compiler.scoped(compile))
    }

    fn constituent(&mut self, constituent: &Constituent, extent: Extent) -> Result<Node> {
        match constituent {
            Constituent::Expression(expression) => self.expression(expression),
            Constituent::Let(bindings) => self.bindings(bindings, extent),
            Constituent::Local(methods) => self.local_methods(methods, extent),
            Constituent::Definition(definition) => self.definition(definition),
        }
    }

    fn bindings(&mut self, Bindings { variables, value }: &Bindings, extent: Extent) -> Result<Node> {
        self.uncounted += variables.required.len();
        let is_local = matches!(extent, Extent::Body | Extent::Session);
        let mut binding = |variable: &Variable| {
            let slot = if is_local { self.scopes.allocate() } else { self.new_global(&variable.name)? };
            let binding = self.binding(variable, slot)?;
            // A later text may assign to it.
            Ok(Binding { is_boxed: binding.is_boxed || extent == Extent::Session, ..binding })
        };
        let mut required = variables.required.iter().map(&mut binding).collect::<Result<Vec<_>>>()?;
        required.shrink_to_fit();
        let rest = variables.rest.as_ref().map(binding).transpose()?;
        let value = if required.len() == 1 && rest.is_none() { self.operand(value) } else { self.expression(value) }?;
        for binding in required.iter().chain(&rest).filter(|_| is_local) {
            self.scopes.declare(&binding.name, binding.slot);
        }
        Ok(match (&required[..], &rest, extent) {
            ([only], None, Extent::Body) if only.declared.is_none() => Node::Store(only.slot, Box::new(value)),
            _ => Node::Let(Box::new(Let { pattern: Pattern { required, rest }, value, extent })),
        })
    }

    fn binding(&mut self, variable: &Variable, slot: usize) -> Result<Binding<Node>> {
        let declared = variable.declared.as_ref().map(|declared| self.declared(declared)).transpose()?;
        Ok(self.binding_with(&variable.name, slot, declared))
    }

    /// An assignment checks the type of a variable in its box.
    fn binding_with<T>(&self, name: &Name, slot: usize, declared: Option<T>) -> Binding<T> {
        let is_boxed = declared.is_some() && self.assigned.contains(&name.text);
        Binding { slot, name: name.text.clone(), declared, is_boxed, span: name.span }
    }

    fn local_methods(&mut self, methods: &[(Name, Method)], extent: Extent) -> Result<Node> {
        self.uncounted += methods.len();
        let slots: Vec<usize> = methods.iter().map(|(name, _)| self.declare(name)).collect();
        let compiled = methods.iter().zip(slots).map(|((name, method), slot)| {
            let binding = Binding { is_boxed: true, ..self.binding_with(name, slot, None) };
            Ok((binding, self.guarded(|compiler| compiler.method_node(&name.text, method))?))
        });
        Ok(Node::Recursive(compiled.collect::<Result<_>>()?, extent == Extent::Session))
    }

    fn declare(&mut self, name: &Name) -> usize {
        let slot = self.scopes.allocate();
        self.scopes.declare(&name.text, slot);
        slot
    }

    fn local(&mut self, name: &Name) -> Option<Place> {
        let is_assigned = self.assigned.contains(&name.text);
        let place = self.scopes.resolve(&name.text, is_assigned);
        if place.is_some() || self.defined.contains(&name.text) || !self.machine.top_level.contains_key(&name.text) {
            return place;
        }
        self.scopes.import(&name.text, self.imports.len());
        self.imports.push(name.text.clone());
        self.scopes.resolve(&name.text, is_assigned)
    }

    fn name(&mut self, name: &Name) -> Node {
        match self.local(name) {
            Some(Place::Local(slot)) => return Node::Local(slot),
            Some(Place::Captured(index)) => return Node::Captured(index),
            _ => {}
        }
        match Predefined::find(&name.text, &self.machine.engine) {
            Some(Predefined::Native(position)) => Node::Native(position),
            Some(Predefined::Class(class)) => Node::Class(class),
            Some(Predefined::Number(number)) => self.literal(&Literal::Number(number)),
            Some(Predefined::HostFunction(entry)) => self.constant(Constant::HostFunction(entry.clone())),
            None => Node::Global(self.global(name), name.span),
        }
    }

    fn global(&mut self, name: &Name) -> usize {
        self.mentioned.push(name.clone());
        Names::intern(&mut self.machine.names, &name.text)
    }

    fn new_global(&mut self, name: &Name) -> Result<usize> {
        Predefined::protect(&name.text, &self.machine.engine).map_err(|error| error.at(name.span))?;
        self.defined.insert(name.text.clone());
        Ok(Names::intern(&mut self.machine.names, &name.text))
    }

    fn literal(&mut self, literal: &Literal) -> Node {
        match literal {
            Literal::Boolean(truth) => Node::Boolean(*truth),
            Literal::Number(Real::Integer(integer)) => Node::Integer(*integer),
            Literal::Symbol(name) => Node::Constant(self.symbol(name).1),
            _ => self.constant(Constant::Literal(literal.clone())),
        }
    }

    /// The shared spelling of a symbol, which lets keywords be matched by address, and its constant.
    fn symbol(&mut self, name: &Arc<str>) -> (Arc<str>, usize) {
        let entry = self.symbols.entry(name.clone());
        let spelling = entry.key().clone();
        let index = *entry.or_insert_with(|| {
            self.constants.push(Constant::Literal(Literal::Symbol(name.clone())));
            self.constants.len() - 1
        });
        (spelling, index)
    }

    fn constant(&mut self, constant: Constant) -> Node {
        self.constants.push(constant);
        Node::Constant(self.constants.len() - 1)
    }

    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.scopes.mark();
        let compiled = compile(self);
        self.scopes.release(mark);
        compiled
    }

    /// Compiles one level deeper, and every few levels has the code check its stack.
    fn guarded(&mut self, compile: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        const LEVELS_PER_GUARD: usize = 8;
        self.depth += 1;
        let node = with_stack(|| self.counted(self.depth.is_multiple_of(LEVELS_PER_GUARD), compile));
        self.depth -= 1;
        node
    }

    /// Has code count as steps if it is long, so that no turn of a loop and no call does unbounded work.
    fn counted(&mut self, needs_guard: bool, compile: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        const OPERATIONS_PER_STEP: usize = 64;
        let before = self.uncounted;
        let node = compile(self)?;
        let steps = (self.uncounted - before) / OPERATIONS_PER_STEP;
        self.uncounted -= steps * OPERATIONS_PER_STEP;
        if steps == 0 && !needs_guard {
            return Ok(node);
        }
        Ok(Node::Guard(Guard { node: Box::new(node), steps: steps as u64 }))
    }
}

/// Nodes that run in order, for the values of the last, or `#f`.
fn sequence(mut nodes: Vec<Node>) -> Node {
    match nodes.pop() {
        Some(last) if nodes.is_empty() => last,
        Some(last) => Node::Sequence(nodes.into(), Box::new(last)),
        None => Node::Boolean(false),
    }
}
