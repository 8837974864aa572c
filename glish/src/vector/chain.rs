//! Element-wise operations on long real vectors, put off until a whole expression can run in blocks
//! that stay in the cache. Every element gets exactly the operations that it would get one at a time.

use std::ops::Range;
use std::sync::Arc;

use super::kernel::{Side, map, power, zip};
use super::{Number, Operator, Slice, Stored, Vector, pool, with_numbers};

/// Shorter vectors fit the cache as they are.
pub const SHORTEST: usize = 4096;
/// Bounds the recursion over a chain, and the blocks that it has in the cache.
pub const MOST_OPERATIONS: usize = 24;
const BLOCK: usize = 512;

/// Replaces the second argument by a function of each element of the first.
pub type BlockFunction = fn(&[f64], &mut Vec<f64>);

/// Doubles that are still to be computed. Each operation owns the block that it writes.
#[derive(Clone, Debug)]
pub enum Reals {
    Scalar(f64),
    Stored(Arc<Vector>, Vec<f64>),
    Map(BlockFunction, Box<Reals>, Vec<f64>),
    Arithmetic(Operator, Box<[Reals; 2]>, Vec<f64>),
}

/// Booleans that are still to be computed.
#[derive(Clone, Debug)]
pub enum Flags {
    Scalar(bool),
    Stored(Arc<Vector>),
    Comparison(Operator, Box<[Reals; 2]>, Vec<bool>),
    Logic(Operator, Box<[Flags; 2]>, Vec<bool>),
}

/// The last operation of a chain.
#[derive(Clone, Debug)]
pub enum Root {
    Reals(Reals),
    Flags(Flags),
}

/// A vector that is still to be computed.
#[derive(Clone, Debug)]
pub struct Chain {
    pub root: Root,
    pub length: usize,
    pub operations: usize,
}

impl Chain {
    pub fn evaluate(self) -> Vector {
        match self.root {
            Root::Reals(mut reals) => {
                let mut items = pool::allocate(self.length);
                blocks(self.length).for_each(|block| append(&mut items, block.len(), reals.block(block)));
                Vector::Double(items)
            }
            Root::Flags(mut flags) => {
                let mut items = pool::allocate(self.length);
                blocks(self.length).for_each(|block| append(&mut items, block.len(), flags.block(block)));
                Vector::Boolean(items)
            }
        }
    }

    /// The sum from left to right, for which no vector is made.
    pub fn sum(mut self) -> f64 {
        blocks(self.length).fold(0.0, |total, block| match &mut self.root {
            Root::Reals(reals) => add(total, block.len(), reals.block(block)),
            Root::Flags(flags) => add(total, block.len(), flags.block(block)),
        })
    }
}

fn blocks(length: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(BLOCK).map(move |start| start..length.min(start + BLOCK))
}

fn append<T: Copy>(items: &mut Vec<T>, count: usize, block: Side<T>) {
    match block {
        Side::One(item) => items.resize(items.len() + count, item),
        Side::Many(block) => items.extend_from_slice(block),
    }
}

fn add<T: Number>(total: f64, count: usize, block: Side<T>) -> f64 {
    match block {
        Side::One(item) => (0..count).fold(total, |total, _| total + item.to_real()),
        Side::Many(block) => block.iter().fold(total, |total, item| total + item.to_real()),
    }
}

impl Reals {
    fn uses_of(&self, vector: &Arc<Vector>) -> usize {
        match self {
            Self::Scalar(_) => 0,
            Self::Stored(own, _) => Arc::ptr_eq(own, vector).into(),
            Self::Map(_, operand, _) => operand.uses_of(vector),
            Self::Arithmetic(_, operands, _) => operands.iter().map(|operand| operand.uses_of(vector)).sum(),
        }
    }

    fn block(&mut self, range: Range<usize>) -> Side<'_, f64> {
        match self {
            Self::Scalar(real) => Side::One(*real),
            Self::Stored(vector, results) => Side::Many(as_reals(vector.slice(), range, results)),
            Self::Map(function, operand, results) => match operand.block(range) {
                Side::One(real) => {
                    function(&[real], results);
                    Side::One(results[0])
                }
                Side::Many(block) => {
                    function(block, results);
                    Side::Many(results)
                }
            },
            Self::Arithmetic(operator, operands, results) => {
                let [left, right] = &mut **operands;
                arithmetic(*operator, left.block(range.clone()), right.block(range), results);
                Side::Many(results)
            }
        }
    }
}

impl Flags {
    /// Runs the chain beside as many `items`, and hands over each block of both.
    pub fn for_each_block<T>(&mut self, items: &[T], mut visit: impl FnMut(&[T], &[bool])) {
        for block in blocks(items.len()) {
            match self.block(block.clone()) {
                Side::One(flag) => visit(&items[block], &[flag; BLOCK]),
                Side::Many(mask) => visit(&items[block], mask),
            }
        }
    }

    /// How many of the vector's owners are in this chain.
    pub fn uses_of(&self, vector: &Arc<Vector>) -> usize {
        match self {
            Self::Scalar(_) => 0,
            Self::Stored(own) => Arc::ptr_eq(own, vector).into(),
            Self::Comparison(_, operands, _) => operands.iter().map(|operand| operand.uses_of(vector)).sum(),
            Self::Logic(_, operands, _) => operands.iter().map(|operand| operand.uses_of(vector)).sum(),
        }
    }

    fn block(&mut self, range: Range<usize>) -> Side<'_, bool> {
        match self {
            Self::Scalar(flag) => Side::One(*flag),
            Self::Stored(vector) => {
                bool::within(vector.slice()).map_or(Side::One(false), |all| Side::Many(&all[range]))
            }
            Self::Comparison(operator, operands, results) => {
                let [left, right] = &mut **operands;
                compare(*operator, left.block(range.clone()), right.block(range), results);
                Side::Many(results)
            }
            Self::Logic(operator, operands, results) => {
                let [left, right] = &mut **operands;
                let (left, right) = (left.block(range.clone()), right.block(range));
                match operator {
                    Operator::And => zip(left, right, results, |a, b| a & b),
                    _ => zip(left, right, results, |a, b| a | b),
                }
                Side::Many(results)
            }
        }
    }
}

fn as_reals<'a>(slice: Slice<'a>, range: Range<usize>, results: &'a mut Vec<f64>) -> &'a [f64] {
    if let Slice::Double(reals) = slice {
        return &reals[range];
    }
    with_numbers!(Slice, slice, items => map(&items[range], results, |item| item.to_real()), _ => ());
    results
}

fn arithmetic(operator: Operator, left: Side<f64>, right: Side<f64>, results: &mut Vec<f64>) {
    match operator {
        Operator::Add => zip(left, right, results, |a, b| a + b),
        Operator::Subtract => zip(left, right, results, |a, b| a - b),
        Operator::Multiply => zip(left, right, results, |a, b| a * b),
        Operator::Divide => zip(left, right, results, |a, b| a / b),
        _ => zip(left, right, results, |a, b| power(*a, *b)),
    }
}

fn compare(operator: Operator, left: Side<f64>, right: Side<f64>, results: &mut Vec<bool>) {
    match operator {
        Operator::Equal => zip(left, right, results, |a, b| a == b),
        Operator::Less => zip(left, right, results, |a, b| a < b),
        Operator::LessOrEqual => zip(left, right, results, |a, b| a <= b),
        Operator::Greater => zip(right, left, results, |a, b| a < b),
        Operator::GreaterOrEqual => zip(right, left, results, |a, b| a <= b),
        _ => zip(left, right, results, |a, b| a != b),
    }
}
