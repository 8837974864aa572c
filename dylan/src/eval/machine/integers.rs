//! A lane for integer arithmetic on variables and slots, in which no value is boxed, counted or copied.
//!
//! It only reads. So where it meets anything else it gives up, and the general walk starts over.

use super::Frame;
use super::Machine;
use crate::code::{Binary, Node};
use crate::value::{Datum, Object};

#[inline(always)]
fn as_integer(datum: &Datum) -> Option<i64> {
    if let Object::Integer(integer) = datum.0 { Some(integer) } else { None }
}

#[inline(always)]
fn in_variable(variable: &Datum) -> Option<i64> {
    if let Object::Variable(boxed) = &variable.0 { boxed.value.with(as_integer) } else { as_integer(variable) }
}

impl Machine {
    #[inline(never)]
    pub(super) fn try_integers(&self, binary: &Binary, frame: &Frame) -> Option<Datum> {
        let result = self.operands(binary, frame).and_then(|(a, b)| binary.primitive.on_integers(a, b, self.rules));
        if result.is_none() {
            frame.unit.sites[binary.site].note_miss();
        }
        result
    }

    #[inline(always)]
    fn operands(&self, binary: &Binary, frame: &Frame) -> Option<(i64, i64)> {
        Some((self.integer(&binary.left, frame)?, self.integer(&binary.right, frame)?))
    }

    #[inline(always)]
    fn integer(&self, node: &Node, frame: &Frame) -> Option<i64> {
        match node {
            Node::Local(slot) => in_variable(&self.stack[frame.base + slot]),
            Node::Integer(integer) => Some(*integer),
            Node::Binary(binary) => self.integer_operation(binary, frame),
            _ => self.distant_integer(node, frame),
        }
    }

    #[inline(never)]
    fn integer_operation(&self, binary: &Binary, frame: &Frame) -> Option<i64> {
        let (a, b) = self.operands(binary, frame)?;
        binary.primitive.integer_result(a, b, self.rules)
    }

    #[inline(never)]
    fn distant_integer(&self, node: &Node, frame: &Frame) -> Option<i64> {
        match node {
            Node::Call(call) => self.read_slot(call, frame, as_integer),
            Node::Captured(index) => in_variable(&frame.captures[*index]),
            Node::Global(position, _) => as_integer(&self.globals[*position].value),
            _ => None,
        }
    }
}
