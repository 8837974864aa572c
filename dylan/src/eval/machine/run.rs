//! The walk over compiled code.

use dialects_core::Span;
use dialects_core::kit::with_stack;

use super::variables::read;
use super::{Frame, Machine, Outcome};
use crate::code::{Binary, Call, Guard, Node, Unary};
use crate::value::{Datum, Object};

impl Machine {
    /// All the values of a node. Each arm is one call, which keeps this frame small and the jump cheap.
    pub(super) fn run(&mut self, node: &Node, frame: &Frame) -> Outcome {
        match node {
            Node::Boolean(truth) => Ok(Datum::boolean(*truth)),
            Node::Integer(integer) => Ok(Datum::integer(*integer)),
            Node::Class(class) => Ok(Datum::builtin(*class)),
            Node::Native(position) => Ok(Datum(Object::Native(*position))),
            Node::Constant(index) => Ok(frame.unit.constants[*index].copy()),
            Node::Local(slot) => Ok(read(&self.stack[frame.base + slot])),
            Node::Captured(index) => Ok(read(&frame.captures[*index])),
            Node::Global(position, span) => self.global(*position, *span),
            Node::Assign(assign) => self.assign(assign, frame),
            Node::Unary(unary) => self.run_unary(unary, frame),
            Node::Binary(binary) => self.run_binary(binary, frame),
            Node::Call(call) => self.run_call(call, frame),
            Node::Make(make) => self.run_make(make, frame),
            Node::Sequence(effects, last) => self.sequence(effects, last, frame),
            Node::Store(slot, value) => self.store(*slot, value, frame),
            Node::Let(statement) => self.run_let(statement, frame),
            Node::Recursive(methods, are_kept) => self.run_recursive(methods, *are_kept, frame),
            Node::Conditional(conditional) => self.conditional(conditional, frame),
            Node::Select(select) => self.select(select, frame),
            Node::Loop(repetition) => self.run_loop(repetition, frame),
            Node::Block(block) => self.block(block, frame),
            Node::Method(lambda) => self.run_lambda(lambda, frame),
            Node::Define(definition) => self.run_definition(definition, frame),
            Node::Guard(guard) => self.guarded(guard, frame),
        }
    }

    /// The first value of a node.
    #[inline(always)]
    pub(super) fn value(&mut self, node: &Node, frame: &Frame) -> Outcome {
        match node {
            Node::Local(slot) => Ok(read(&self.stack[frame.base + slot])),
            Node::Integer(integer) => Ok(Datum::integer(*integer)),
            Node::Binary(binary) => self.binary(binary, frame).map(Datum::first),
            _ => self.other_value(node, frame),
        }
    }

    #[inline(always)]
    fn other_value(&mut self, node: &Node, frame: &Frame) -> Outcome {
        if let Node::Call(call) = node { self.run_call(call, frame) } else { self.run(node, frame) }.map(Datum::first)
    }

    #[inline(never)]
    fn guarded(&mut self, guard: &Guard, frame: &Frame) -> Outcome {
        self.meter.steps(guard.steps)?;
        with_stack(|| self.run(&guard.node, frame))
    }

    #[inline(never)]
    fn global(&self, position: usize, span: Span) -> Outcome {
        match &self.globals[position].value {
            value if value.is_bound() => Ok(value.copy()),
            _ => self.undefined(position).map_err(|error| error.at(span).into()),
        }
    }

    #[inline(never)]
    fn sequence(&mut self, effects: &[Node], last: &Node, frame: &Frame) -> Outcome {
        for effect in effects {
            self.run(effect, frame)?.discard();
        }
        self.run(last, frame)
    }

    #[inline(never)]
    fn store(&mut self, slot: usize, value: &Node, frame: &Frame) -> Outcome {
        let value = self.value(value, frame)?;
        self.set_slot(slot, value, frame);
        Ok(Datum::FALSE)
    }

    #[inline(never)]
    fn run_unary(&mut self, unary: &Unary, frame: &Frame) -> Outcome {
        let operand = self.value(&unary.operand, frame)?;
        if let Some(result) = unary.shortcut.apply(&operand, self.rules) {
            operand.discard();
            return Ok(result);
        }
        let called = self.with_frame(|machine, base| {
            machine.stack.push(operand);
            machine.apply_native(unary.native, base, Some(&frame.unit.sites[unary.site]))
        });
        called.map_err(|signal| signal.at(unary.span))
    }

    #[inline(always)]
    fn binary(&mut self, binary: &Binary, frame: &Frame) -> Outcome {
        if frame.unit.sites[binary.site].expects_integers()
            && let Some(result) = self.try_integers(binary, frame)
        {
            return Ok(result);
        }
        self.general_binary(binary, frame)
    }

    #[inline(never)]
    fn run_binary(&mut self, binary: &Binary, frame: &Frame) -> Outcome {
        self.binary(binary, frame)
    }

    #[inline(never)]
    fn general_binary(&mut self, binary: &Binary, frame: &Frame) -> Outcome {
        let left = self.value(&binary.left, frame)?;
        let right = self.value(&binary.right, frame)?;
        let Some(result) = binary.primitive.apply(&left, &right, self.rules) else {
            return self.binary_call(binary, left, right, frame);
        };
        left.discard();
        right.discard();
        Ok(result)
    }

    #[inline(always)]
    fn binary_call(&mut self, binary: &Binary, left: Datum, right: Datum, frame: &Frame) -> Outcome {
        let called = self.with_frame(|machine, base| {
            machine.stack.push(left);
            machine.stack.push(right);
            machine.apply_native(binary.native, base, Some(&frame.unit.sites[binary.site]))
        });
        called.map_err(|signal| signal.at(binary.span))
    }

    #[inline(never)]
    fn run_call(&mut self, call: &Call, frame: &Frame) -> Outcome {
        match self.read_slot(call, frame, |value| value.is_bound().then(|| value.copy())) {
            Some(value) => Ok(value),
            None => self.full_call(call, frame),
        }
    }

    /// `variable.slot` as one load, where this call has seen the getter and the class before.
    #[inline(always)]
    pub(super) fn read_slot<T>(&self, call: &Call, frame: &Frame, read: impl FnOnce(&Datum) -> Option<T>) -> Option<T> {
        let (Node::Global(getter, _), [Node::Local(slot)]) = (&call.function, &*call.arguments) else { return None };
        let Object::Generic(getter) = &self.globals[*getter].value.0 else { return None };
        frame.unit.sites[call.site].slot(getter, &self.stack[frame.base + slot])?.with(read)
    }

    #[inline(never)]
    fn full_call(&mut self, call: &Call, frame: &Frame) -> Outcome {
        let function = self.value(&call.function, frame)?;
        let called = self.with_frame(|machine, base| {
            for argument in &call.arguments {
                let argument = machine.value(argument, frame)?;
                machine.stack.push(argument);
            }
            machine.apply(&function, base, Some(&frame.unit.sites[call.site]))
        });
        self.finally(called, |_| function.discard()).map_err(|signal| signal.at(call.span))
    }
}
