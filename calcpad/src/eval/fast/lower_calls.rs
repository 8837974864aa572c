//! Lowering calls: library functions become kernels, and custom functions are inlined.

use dialects_core::Span;
use dialects_core::kit::Entry;

use super::code::{Call, Code, Leaf};
use super::lower::{Lowerer, Term};
use crate::Calcpad;
use crate::eval::code::Node;
use crate::eval::memory::FunctionId;
use crate::functions::adapter::{Builtin, Form, Kernel, Mode};
use crate::functions::operators::Operator;
use crate::units::Stage;

impl Lowerer<'_> {
    pub fn library_call(&mut self, entry: &Entry<Calcpad>, arguments: &[Node], span: Span) -> Option<Term> {
        let mut arguments = self.all(arguments)?;
        match &entry.hint().0 {
            Form::Pure(builtin) => self.pure_call(builtin, arguments, span),
            Form::Random => {
                (self.is_random, self.effects) = (true, self.effects + 1);
                let Term { code, unit } = arguments.pop()?;
                Some(Term { code: Code::binary(Operator::Multiply, code, Code::Random), unit })
            }
            Form::Opaque | Form::If | Form::Switch => None,
        }
    }

    fn pure_call(&mut self, builtin: &Builtin, arguments: Vec<Term>, span: Span) -> Option<Term> {
        let plan =
            builtin.rule.plan(&arguments.iter().map(Term::operand).collect::<Vec<_>>(), self.machine.mode()).ok()?;
        let mut arguments: Vec<_> =
            arguments.into_iter().zip(plan.factors).map(|(term, factor)| term.code.times(factor)).collect();
        let (kernel, mode) = (builtin.kernel, Mode { angle: plan.angle, ..self.machine.mode() });
        // A constant call that fails stays a call, because it may stand in a branch that is never taken.
        let constants: Option<Vec<_>> = arguments.iter().map(Code::constant).collect();
        let code = match (constants.and_then(|constants| kernel.apply(&constants, mode).ok()), kernel) {
            (Some(constant), _) => constant.into(),
            (None, Kernel::Simple(simple)) => Code::simple(simple, arguments.pop()?),
            (None, _) => Code::Call(Call { kernel, mode, site: self.site(span) }, arguments),
        };
        Some(Term { code, unit: plan.unit })
    }

    pub fn custom_call(&mut self, id: FunctionId, arguments: &[Node]) -> Option<Term> {
        let function = self.machine.memory.function(id)?.clone();
        let meter = self.machine.meter();
        if arguments.len() != function.parameters.len() || meter.calls() + self.calls >= meter.limits().recursion() {
            return None;
        }
        let (arguments, mut steps) = (self.all(arguments)?, Vec::new());
        let bound =
            function.parameters.iter().zip(arguments).map(|(&slot, term)| self.bind(slot, term, &mut steps, false));
        let keys: Vec<_> = bound.filter(|leaf| !matches!(leaf, Leaf::Constant(_))).collect();

        let (effects, commands, outer) = (self.effects, self.commands, self.source.replace(function.source.clone()));
        self.calls += 1;
        let Term { code, unit } = self.lower(&function.body)?.settled(function.target.as_ref(), Stage::Call)?;
        (self.calls, self.source) = (self.calls - 1, outer);

        let is_worth_remembering = self.effects == effects && self.commands > commands;
        steps.push(if is_worth_remembering { Code::Remember(self.new_register(), keys, Box::new(code)) } else { code });
        Some(Term { code: Code::sequence(steps), unit })
    }
}
