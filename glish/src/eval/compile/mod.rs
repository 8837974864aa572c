//! Compiles a tree to instructions, and settles in text order what each name means.

mod expressions;
mod leaves;
mod places;
mod scopes;
mod statements;

use dialects_core::{Source, Span};
use scopes::Scope;

use super::symbols::Symbols;
use crate::Engine;
use crate::code::{Address, Bank, Code, Instruction, Parameter, Parameters, Passing, Slot};
use crate::syntax::tree::{Function, REST, Script, Statement};
use crate::vector::Text;

/// What becomes of the value of a statement.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// It is the result of the text or function.
    Value,
    Dropped,
}

pub fn compile(script: &Script, source: &Source, ending: Ending, symbols: &mut Symbols, engine: &Engine) -> Code {
    let mut compiler =
        Compiler { unit: Unit::default(), enclosing: Vec::new(), definitions: Vec::new(), source, symbols, engine };
    // The definitions of the named functions run first, and are known only at the end.
    let to_definitions = compiler.jump();
    compiler.body(&script.statements, ending);
    compiler.land(to_definitions);
    for (definition, span) in std::mem::take(&mut compiler.definitions) {
        compiler.emit(definition, span);
    }
    compiler.emit(Instruction::Jump { to: 1 }, Span::default());
    compiler.unit.finish(source, Parameters::default())
}

struct Compiler<'a, 'c> {
    unit: Unit<'a>,
    /// The text and the functions around the present unit, outermost first.
    enclosing: Vec<Unit<'a>>,
    definitions: Vec<(Instruction, Span)>,
    source: &'c Source,
    symbols: &'c mut Symbols,
    engine: &'c Engine,
}

/// The text or function that is being compiled.
#[derive(Default)]
struct Unit<'a> {
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    scope: Scope<'a>,
    /// The registers that serve as temporaries, of which the first `busy` are in use.
    temporaries: Vec<u32>,
    busy: usize,
    loops: Vec<Loop>,
    keeps_arguments: bool,
}

/// Longer runs of instructions count as more steps, so that a step is little work in any text.
const INSTRUCTIONS_PER_STEP: usize = 64;

/// The jumps of `next` and `break` that wait for their addresses.
#[derive(Default)]
struct Loop {
    nexts: Vec<usize>,
    breaks: Vec<usize>,
}

impl Unit<'_> {
    fn finish(self, source: &Source, parameters: Parameters) -> Code {
        let rest = parameters.get_index_of(REST.as_bytes());
        let keeps_arguments = self.keeps_arguments || rest.is_some();
        let is_direct =
            !keeps_arguments && parameters.values().all(|parameter| parameter.passing != Passing::Reference);
        let fewest = parameters.values().rposition(|parameter| !parameter.has_default).map_or(0, |last| last + 1);
        Code {
            instructions: self.instructions,
            spans: self.spans,
            source: source.clone(),
            // The first register takes the result.
            registers: (self.scope.registers as usize).max(1),
            captures: self.scope.captures,
            parameters,
            rest,
            keeps_arguments,
            fewest_direct: is_direct.then_some(fewest),
            leaf: None,
        }
    }
}

impl<'a> Compiler<'a, '_> {
    fn body(&mut self, statements: &[Statement<'a>], ending: Ending) {
        self.statements(statements, ending);
        self.emit(Instruction::Return { value: None }, Span::default());
    }

    fn function(&mut self, function: &Function<'a>, span: Span) -> Code {
        self.enclosing.push(std::mem::take(&mut self.unit));
        self.unit.scope.registers = function.parameters.len() as u32;
        for (index, parameter) in (0..).zip(&function.parameters) {
            let slot = Slot { bank: Bank::Local, index };
            if let Some(default) = &parameter.default {
                let given = self.emit(Instruction::JumpIfGiven { parameter: slot, to: 0 }, span);
                self.evaluate_into(default, slot);
                if parameter.name == REST {
                    self.emit(Instruction::FillRest { default: slot }, span);
                }
                self.land(given);
            }
            if parameter.passing == Passing::Constant {
                self.make_constant(slot, span);
            }
            self.unit.scope.bind(parameter.name, slot);
        }
        self.body(&function.body, Ending::Value);
        let parameters = function.parameters.iter().map(|parameter| {
            (parameter.name.into(), Parameter { passing: parameter.passing, has_default: parameter.default.is_some() })
        });
        let unit = std::mem::replace(&mut self.unit, self.enclosing.pop().unwrap_or_default());
        let code = unit.finish(self.source, parameters.collect());
        Code { leaf: leaves::leaf_of(&code), ..code }
    }

    fn emit(&mut self, instruction: Instruction, span: Span) -> usize {
        if self.unit.instructions.len() % INSTRUCTIONS_PER_STEP == INSTRUCTIONS_PER_STEP - 1 {
            self.count_step(span);
        }
        self.unit.instructions.push(instruction);
        self.unit.spans.push(span);
        self.unit.instructions.len() - 1
    }

    fn count_step(&mut self, span: Span) {
        self.unit.instructions.push(Instruction::Step { to: self.here() + 1 });
        self.unit.spans.push(span);
    }

    /// The name of a field or an argument, which is hashed each time that it is reached.
    fn label(&mut self, name: &str) -> Text {
        const BYTES_PER_STEP: usize = 1024;
        let span = self.unit.spans.last().copied().unwrap_or_default();
        (0..name.len() / BYTES_PER_STEP).for_each(|_| self.count_step(span));
        name.into()
    }

    fn here(&self) -> Address {
        self.unit.instructions.len() as Address
    }

    /// A jump whose address [`land`](Self::land) fills in.
    fn jump(&mut self) -> usize {
        self.emit(Instruction::Jump { to: 0 }, Span::default())
    }

    /// Makes an earlier instruction jump to the next one that is emitted.
    fn land(&mut self, jump: usize) {
        use Instruction::*;
        let here = self.here();
        if let Jump { to } | JumpUnless { to, .. } | ShortCircuit { to, .. } | JumpIfGiven { to, .. } =
            &mut self.unit.instructions[jump]
        {
            *to = here;
        }
    }

    /// Makes earlier instructions go on with the next one that is emitted, if they fail.
    fn land_broken(&mut self, instructions: &[usize]) {
        use Instruction::*;
        let here = self.here();
        for &instruction in instructions {
            if let JumpUnless { broken, .. } | StartCounting { broken, .. } | StartWalking { broken, .. } =
                &mut self.unit.instructions[instruction]
            {
                *broken = here;
            }
        }
    }

    fn temporary(&mut self) -> Slot {
        if self.unit.busy == self.unit.temporaries.len() {
            let register = self.unit.scope.new_register().index;
            self.unit.temporaries.push(register);
        }
        self.unit.busy += 1;
        Slot { bank: Bank::Temporary, index: self.unit.temporaries[self.unit.busy - 1] }
    }

    /// A slot for what is computed on the way to `target`, which no other operand reads if it is a temporary.
    fn scratch(&mut self, target: Slot) -> Slot {
        if target.bank == Bank::Temporary { target } else { self.temporary() }
    }

    /// Runs `work`, after which the temporaries that it took are free again.
    fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let busy = self.unit.busy;
        let result = dialects_core::kit::with_stack(|| work(self));
        self.unit.busy = busy;
        result
    }
}
